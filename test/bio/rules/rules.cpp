#include <gmock/gmock.h>

#include <gecode/graph/bio/read.hh>
#include <gecode/graph/bio/rules.hh>
#include <gecode/graph/exception.hh>
#include <set>

#include "support/harness.hh"

namespace Testing {
namespace {

using namespace Gecode;
using Graphs::Neighbour;
using testing::ElementsAre;
using testing::IsEmpty;
using testing::UnorderedElementsAre;

/// The instance's graph with random types and twins, whether or not they make biological sense.
Network randomlyTyped(Instance& instance) {
  constexpr NodeType types[] = {NodeType::Compound,  NodeType::Protein,   NodeType::Reaction,  NodeType::Expression,
                                NodeType::Catalysis, NodeType::Catalysis, NodeType::Inhibition};
  const int nodes = instance.graph().nodeCount();
  NetworkBuilder builder(true);
  while (builder.nodeCount() < nodes) {
    const NodeType type = types[instance.number(0, std::size(types) - 1)];
    builder.addNode(std::to_string(builder.nodeCount()), type);
    if (isA(type, NodeType::Transform) && builder.nodeCount() < nodes && instance.flag()) builder.addTwin({}, {});
  }
  builder.addEdges(instance.graph().topology().edgeList());
  return builder.build();
}

/// What must hold at one node of a value.
using Definition = std::function<bool(const Network&, const Subgraph&, int node)>;
using Rule = std::function<void(Home, GraphVar, const Network&)>;

enum class Complete { Always, WithoutParallelEdges, NotClaimed };

bool hasParallelEdges(const ReferenceGraph& graph) {
  const ReferenceGraph::EdgeList& edges = graph.topology().edgeList();
  return std::set(edges.begin(), edges.end()).size() < edges.size();
}

void checkRule(const Rule& rule, const Definition& definition, Complete complete = Complete::Always) {
  checkConstraint(
      [&](Instance& instance) {
        const Network network = randomlyTyped(instance);
        Constraint constraint;
        constraint.holds = [=](const Values& v) {
          for (const int node : v.x().nodes())
            if (!definition(network, v.x(), node)) return false;
          return true;
        };
        constraint.post = [=](Space& home, const Variables& v) { rule(home, v.x(), network); };
        constraint.complete = complete == Complete::Always ||
                              (complete == Complete::WithoutParallelEdges && !hasParallelEdges(network.graph()));
        return constraint;
      },
      Coverage::onlyDirected());
}

/// How many of these edges lead to a node of the type, and how many of those the value has.
struct Tally {
  Tally(const Network& network, const Subgraph& x, Graphs::Neighbours edges, NodeType type) {
    for (const Neighbour next : edges) {
      if (!network.isA(next.node, type)) continue;
      all++;
      present += x.hasEdge(next.edge) ? 1 : 0;
    }
  }
  bool whole() const { return present == all; }
  int all = 0, present = 0;
};

bool hasParticipants(const Network& n, const Subgraph& x, int node) {
  return !n.isA(node, NodeType::Transform) || Tally(n, x, n.graph().incident(node), NodeType::Entity).whole();
}

bool hasControls(const Network& n, const Subgraph& x, int node) {
  if (n.isA(node, NodeType::Entity)) return true;
  return Tally(n, x, n.graph().in(node), NodeType::Control).whole() &&
         (n.isA(node, NodeType::Transform) || Tally(n, x, n.graph().in(node), NodeType::Entity).whole());
}

/// Whether, for everything that the control acts on, `test` holds of an edge to it or to its twin.
bool eachTarget(const Network& n, int control, const std::function<bool(Neighbour)>& test) {
  const Graphs::Neighbours out = n.graph().out(control);
  return std::all_of(out.begin(), out.end(), [&](Neighbour target) {
    return n.isA(target.node, NodeType::Entity) || std::any_of(out.begin(), out.end(), [&](Neighbour other) {
             return (other.node == target.node || other.node == n.twin(target.node)) && test(other);
           });
  });
}

TEST(Rules, ClosuresAgreeWithBruteForce) {
  checkRule(allSubsProds, hasParticipants);
  checkRule(allControls, hasControls);
  checkRule(allSubsProdsControls, [](const Network& n, const Subgraph& x, int node) {
    return hasParticipants(n, x, node) && hasControls(n, x, node);
  });
}

TEST(Rules, ControlsNeedParticipantsAgreesWithBruteForce) {
  for (const NodeType type : {NodeType::Control, NodeType::Catalysis})
    checkRule([=](Home home, GraphVar x, const Network& n) { controlsNeedParticipants(home, x, n, type); },
              [=](const Network& n, const Subgraph& x, int node) {
                return !n.isA(node, type) || (Tally(n, x, n.graph().in(node), NodeType::Entity).whole() &&
                                              eachTarget(n, node, [&](Neighbour to) { return x.hasEdge(to.edge); }));
              },
              Complete::WithoutParallelEdges);
}

TEST(Rules, CatalysisRulesAgreeWithBruteForce) {
  const auto runs = [](const Network& n, const Subgraph& x, int node) {
    for (const Neighbour from : n.graph().in(node))
      if (n.isA(from.node, NodeType::Entity) && !x.hasNode(from.node)) return true;
    return !n.isA(node, NodeType::Catalysis) ||
           eachTarget(n, node, [&](Neighbour to) { return n.isA(to.node, NodeType::Control) || x.hasNode(to.node); });
  };
  checkRule(catalysedReactionsRun, runs, Complete::NotClaimed);
  checkRule(
      reactionsNeedCatalysis,
      [](const Network& n, const Subgraph& x, int node) {
        const Tally catalyses(n, x, n.graph().in(node), NodeType::Catalysis);
        return !n.isA(node, NodeType::Transform) || catalyses.all == 0 || catalyses.present > 0;
      },
      Complete::WithoutParallelEdges);
}

TEST(Rules, ProducersAndDirectionsAgreeWithBruteForce) {
  checkRule([](Home home, GraphVar x, const Network& n) { entitiesNeedProducers(home, x, n, IntSet(0, 0)); },
            [](const Network& n, const Subgraph& x, int node) {
              return node == 0 || !n.isA(node, NodeType::Entity) ||
                     Tally(n, x, n.graph().in(node), NodeType::Transform).present > 0;
            },
            Complete::WithoutParallelEdges);
  checkRule(oneDirection,
            [](const Network& n, const Subgraph& x, int node) { return n.twin(node) < 0 || !x.hasNode(n.twin(node)); });
}

/// a + b <-> c by the enzyme e with mg, or by f; i inhibits the first catalysis; then c -> d.
class Pruning : public testing::Test {
 protected:
  const Network network = parseNetwork(R"(bionet 1
compound a
compound b
compound c
compound d
compound i
compound mg
protein e
protein f
reaction r: a + b <-> c
reaction s: c -> d
catalysis byE: e + mg -> r
catalysis byF: f -> r
inhibition block: i -> byE
)",
                                       "pruning.bionet");
  GraphSpace space{network.graph()};

  /// r' is the backward twin of r.
  std::vector<int> nodes(const std::vector<std::string>& ids) const {
    std::vector<int> found;
    found.reserve(ids.size());
    for (const std::string& id : ids) found.push_back(id == "r'" ? network.twin(network.find("r")) : network.find(id));
    return found;
  }
  std::vector<std::string> ids(const std::vector<int>& nodes) const {
    std::vector<std::string> found;
    found.reserve(nodes.size());
    for (const int node : nodes) found.push_back(std::string(network.id(node)) + (network.isBackward(node) ? "'" : ""));
    return found;
  }
  std::vector<std::string> required() { return ids(space.requiredNodes()); }
  std::vector<std::string> excluded() { return ids(space.excludedNodes()); }
};

TEST_F(Pruning, AReactionBringsItsParticipantsAndGoesWithThem) {
  allSubsProds(space, space.x, network);
  space.requireNodes(nodes({"s"})).excludeNodes(nodes({"b"}));
  EXPECT_THAT(required(), UnorderedElementsAre("c", "d", "s"));
  EXPECT_THAT(space.requiredEdges(), testing::SizeIs(2));
  EXPECT_THAT(excluded(), UnorderedElementsAre("b", "r", "r'"));
}

TEST_F(Pruning, TheClosureBringsControlsOfControlsButNotTheTwin) {
  allSubsProdsControls(space, space.x, network);
  space.requireNodes(nodes({"r'"}));
  EXPECT_THAT(required(), UnorderedElementsAre("a", "b", "c", "r'", "byE", "byF", "e", "f", "mg", "block", "i"));
}

TEST_F(Pruning, ALostInhibitorTakesWhatItControlsAlong) {
  allControls(space, space.x, network);
  space.excludeNodes(nodes({"i"}));
  EXPECT_THAT(excluded(), UnorderedElementsAre("i", "block", "byE", "r", "r'"));
}

TEST_F(Pruning, AControlNeedsItsControllersAndOneDirection) {
  controlsNeedParticipants(space, space.x, network);
  space.requireNodes(nodes({"block"}));
  EXPECT_THAT(required(), UnorderedElementsAre("block", "i", "byE", "e", "mg"));
  space.excludeNodes(nodes({"r"}));
  EXPECT_THAT(required(), testing::Contains("r'"));
}

TEST_F(Pruning, ACatalysisWithAllItsCatalystsStartsItsReaction) {
  catalysedReactionsRun(space, space.x, network);
  space.excludeNodes(nodes({"r'"})).requireNodes(nodes({"byE", "e"}));
  EXPECT_THAT(required(), UnorderedElementsAre("byE", "e"));
  space.requireNodes(nodes({"mg"}));
  EXPECT_THAT(required(), testing::Contains("r"));
}

TEST_F(Pruning, AReactionNeedsOneCatalysisIfItHasAny) {
  reactionsNeedCatalysis(space, space.x, network);
  space.excludeNodes(nodes({"byE"}));
  EXPECT_THAT(excluded(), ElementsAre("byE"));
  space.excludeNodes(nodes({"byF"}));
  EXPECT_THAT(excluded(), UnorderedElementsAre("byE", "byF", "r", "r'"));
}

TEST_F(Pruning, AnEntityIsGivenOrMade) {
  entitiesNeedProducers(space, space.x, network, IntSet(IntArgs(nodes({"e", "mg"}))));
  EXPECT_THAT(excluded(), UnorderedElementsAre("i", "f"));
  space.requireNodes(nodes({"d"}));
  EXPECT_THAT(required(), UnorderedElementsAre("d", "s"));
}

TEST_F(Pruning, ADirectionExcludesItsTwin) {
  oneDirection(space, space.x, network);
  EXPECT_THAT(excluded(), IsEmpty());
  space.requireNodes(nodes({"r"}));
  EXPECT_THAT(excluded(), ElementsAre("r'"));
}

TEST_F(Pruning, MisuseIsReported) {
  GraphSpace other(completeGraph(3, true));
  EXPECT_THROW(allSubsProdsControls(other, other.x, network), Graphs::GraphMismatch);
  const Network plain = parseNetwork("a b\n", "plain.edges");
  GraphSpace undirected(plain.graph());
  EXPECT_THROW(oneDirection(undirected, undirected.x, plain), Graphs::GraphMismatch);
  EXPECT_THROW(entitiesNeedProducers(space, space.x, network, IntSet(0, network.nodeCount())), Graphs::OutOfLimits);
  EXPECT_THROW(entitiesNeedProducers(space, space.x, network, IntSet(-1, 0)), Graphs::OutOfLimits);
}

}  // namespace
}  // namespace Testing
