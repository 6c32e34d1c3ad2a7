#include <gmock/gmock.h>

#include <gecode/graph/basic.hh>
#include <gecode/graph/connectivity.hh>
#include <gecode/graph/exception.hh>
#include <gecode/graph/tree.hh>
#include <gecode/search.hh>
#include <optional>
#include <random>

#include "core/tree/definitions.hh"
#include "support/harness.hh"

namespace Testing {
namespace {

using namespace Gecode;
using testing::ElementsAre;
using testing::IsEmpty;

using WeightedPost = std::function<void(Home, GraphVar, const GraphWeights&, IntVar)>;

struct Shape {
  const char* name;
  std::function<bool(const Subgraph&)> holds;
  WeightedPost post, branch;
};

bool isSteinerTree(const Subgraph& x, const IntSet& terminals) {
  for (IntSetValues terminal(terminals); terminal(); ++terminal)
    if (!x.hasNode(terminal.val())) return false;
  return isTree(x) && std::all_of(x.nodes().begin(), x.nodes().end(),
                                  [&](int node) { return terminals.in(node) || degreeIn(x, node) >= 2; });
}

Shape steinerShape(const IntSet& terminals) {
  return {"steinerTree", [=](const Subgraph& x) { return isSteinerTree(x, terminals); },
          [=](Home home, GraphVar x, const GraphWeights& w, IntVar c) { steinerTree(home, x, terminals, w, c); },
          branchTree};
}

Shape arborescenceShape(int root) {
  return {"arborescence", [=](const Subgraph& x) { return isArborescence(x, root); },
          [=](Home home, GraphVar x, const GraphWeights& w, IntVar c) { arborescence(home, x, root, w, c); },
          [=](Home home, GraphVar x, const GraphWeights& w, IntVar c) { branchArborescence(home, x, root, w, c); }};
}

const Shape connectedShape = {"connected", isConnected, [](auto... arguments) { connected(arguments...); },
                              branchConnected};
const Shape treeShape = {"tree", isTree, [](auto... arguments) { tree(arguments...); }, branchTree};
const Shape cycleShape = {"cycle", isCycle, [](auto... arguments) { cycle(arguments...); }, branchCycle};

const Coverage fewerGraphs = {true, true, 1, 0, 15};

Constraint weighted(Instance& instance, const Shape& shape) {
  const GraphWeights weights = instance.weights(instance.flag() ? -4 : 0, 6);
  Constraint constraint;
  constraint.holds = [=](const Values& v) { return shape.holds(v.x()); };
  constraint.result = [=](const Values& v) { return weights.of(v.x()); };
  constraint.post = [=](Space& home, const Variables& v) { shape.post(home, v.x(), weights, v.result); };
  constraint.branch = [=](Space& home, const Variables& v) { shape.branch(home, v.x(), weights, v.result); };
  return constraint;
}

TEST(WeightedBruteForce, Connected) {
  checkConstraint([](Instance& instance) { return weighted(instance, connectedShape); }, fewerGraphs);
}

TEST(WeightedBruteForce, Tree) {
  checkConstraint([](Instance& instance) { return weighted(instance, treeShape); }, fewerGraphs);
}

TEST(WeightedBruteForce, SteinerTree) {
  checkConstraint(
      [](Instance& instance) {
        return weighted(instance, steinerShape(IntSet({instance.node(), instance.node(), instance.node()})));
      },
      fewerGraphs);
}

TEST(WeightedBruteForce, Arborescence) {
  checkConstraint([](Instance& instance) { return weighted(instance, arborescenceShape(instance.node())); },
                  fewerGraphs);
}

TEST(WeightedBruteForce, ArborescenceWithAVariableRoot) {
  checkConstraint(
      [](Instance& instance) {
        const GraphWeights weights = instance.weights(-4, 6);
        Constraint constraint;
        constraint.ints = {instance.flag() ? instance.nodes() : IntSet(-1, 1)};
        constraint.holds = [](const Values& v) { return isArborescence(v.x(), v.ints[0]); };
        constraint.result = [=](const Values& v) { return weights.of(v.x()); };
        constraint.post = [=](Space& home, const Variables& v) {
          arborescence(home, v.x(), v.ints[0], weights, v.result);
        };
        constraint.branch = [=](Space& home, const Variables& v) {
          branchArborescence(home, v.x(), v.ints[0], weights, v.result);
        };
        return constraint;
      },
      fewerGraphs);
}

TEST(WeightedBruteForce, Cycle) {
  checkConstraint(
      [](Instance& instance) {
        Constraint constraint = weighted(instance, cycleShape);
        constraint.stableFixpoint = false;
        return constraint;
      },
      fewerGraphs);
}

TEST(WeightedBruteForce, SteinerTreeWithOtherLeaves) {
  checkConstraint(
      [](Instance& instance) {
        const IntSet terminals = instance.flag() ? IntSet::empty : IntSet({instance.node()}),
                     leaves = instance.someNodes();
        const GraphWeights weights = instance.weights(-4, 6);
        const IntPropLevel level = instance.number(0, 3) == 0 ? IPL_BASIC : IPL_DEF;
        Constraint constraint;
        constraint.holds = [=](const Values& v) {
          const auto fits = [&](int node) {
            return terminals.in(node) || leaves.in(node) || degreeIn(v.x(), node) >= 2;
          };
          return (terminals.size() == 0 || v.x().hasNode(terminals.min())) && isTree(v.x()) &&
                 std::all_of(v.x().nodes().begin(), v.x().nodes().end(), fits);
        };
        constraint.result = [=](const Values& v) { return weights.of(v.x()); };
        constraint.post = [=](Space& home, const Variables& v) {
          steinerTree(home, v.x(), terminals, leaves, weights, v.result, level);
        };
        return constraint;
      },
      fewerGraphs);
}

TEST(WeightedBruteForce, ConnectedAndClosed) {
  checkConstraint(
      [](Instance& instance) {
        const GraphWeights weights = instance.weights(instance.number(0, 3) == 0 ? -2 : 0, 6);
        const ReferenceGraph& graph = instance.graph();
        IntArgs owners = IntArgs::create(graph.edgeCount(), -1, 0);
        const IntSet owned = instance.someEdges();
        for (IntSetValues edge(owned); edge(); ++edge)
          owners[edge.val()] = instance.flag() ? graph.source(edge.val()) : graph.target(edge.val());
        Constraint constraint;
        constraint.holds = [=](const Values& v) {
          for (int edge = 0; edge < owners.size(); edge++)
            if (owners[edge] >= 0 && v.x().hasNode(owners[edge]) && !v.x().hasEdge(edge)) return false;
          return isConnected(v.x());
        };
        constraint.result = [=](const Values& v) { return weights.of(v.x()); };
        constraint.post = [=](Space& home, const Variables& v) {
          connectedAndClosed(home, v.x(), owners, weights, v.result);
        };
        constraint.branch = [=](Space& home, const Variables& v) {
          branch(home, connectedAndClosed(home, v.x(), owners, weights, v.result, IPL_BASIC));
        };
        return constraint;
      },
      fewerGraphs);
}

class CostSpace : public GraphSpace {
 public:
  explicit CostSpace(const ReferenceGraph& graph)
      : GraphSpace(graph), cost(*this, Int::Limits::min, Int::Limits::max) {}
  CostSpace(CostSpace& other) : GraphSpace(other) { cost.update(*this, other.cost); }
  Space* copy() override { return new CostSpace(*this); }
  void constrain(const Space& best) override {
    rel(*this, cost, IRT_LE, static_cast<const CostSpace&>(best).cost.val());
  }

  int leastCost() { return consistent() ? cost.min() : Int::Limits::max; }
  CostSpace& atMost(int limit) {
    rel(*this, cost, IRT_LQ, limit);
    return *this;
  }
  void requireAll() { nodeCount(*this, x, IntVar(*this, x.graph().nodeCount(), x.graph().nodeCount())); }

  IntVar cost;
};

template <class Engine>
std::optional<int> lastCost(Engine&& engine) {
  std::optional<int> cost;
  while (const std::unique_ptr<CostSpace> solution{engine.next()}) cost = solution->cost.val();
  return cost;
}

GraphWeights randomWeights(const ReferenceGraph& graph, int low, int high, std::mt19937& random) {
  const auto draw = [&](int size) {
    std::vector<int> values(random() % 4 == 0 ? 0 : size);
    for (int& value : values) value = low + static_cast<int>(random() % (high - low + 1));
    return values;
  };
  std::vector<int> nodes = draw(graph.nodeCount());
  return {std::move(nodes), draw(graph.edgeCount())};
}

/// On graphs too large for brute force, the shapes without weights, which have passed it, are the oracle.
TEST(Optimum, EqualsThatOfTheShapeWithAPlainSum) {
  const std::vector<std::pair<Shape, std::function<void(Home, GraphVar)>>> shapes = {
      {connectedShape, [](Home home, GraphVar x) { connected(home, x); }},
      {treeShape, [](Home home, GraphVar x) { tree(home, x); }},
      {arborescenceShape(0), [](Home home, GraphVar x) { arborescence(home, x, 0); }},
      {cycleShape, [](Home home, GraphVar x) { cycle(home, x); }}};
  for (unsigned seed = 0; seed < 160; seed++) {
    const auto& [shape, unweighted] = shapes[seed % shapes.size()];
    std::mt19937 random(seed);
    const bool directed = random() % 2 == 0, dense = &shape == &shapes[3].first || (directed && seed % 4 == 2);
    const ReferenceGraph graph = randomGraph(9, dense ? 24 : 14, directed, seed);
    const GraphWeights table = randomWeights(graph, random() % 2 == 0 ? -9 : 0, 20, random);
    CostSpace bounded(graph), plain(graph);
    for (unsigned required = random() % 6; required > 0; required--) {
      const int node = static_cast<int>(random() % 9);
      hasNode(bounded, bounded.x, node);
      hasNode(plain, plain.x, node);
    }
    shape.post(bounded, bounded.x, table, bounded.cost);
    shape.branch(bounded, bounded.x, table, bounded.cost);
    unweighted(plain, plain.x);
    weights(plain, plain.x, table, plain.cost);
    branchRandomly(plain, plain.x, seed);

    const std::optional<int> optimum = lastCost(BAB<CostSpace>(&plain));
    EXPECT_EQ(lastCost(BAB<CostSpace>(&bounded)), optimum) << shape.name << ", seed " << seed;
    if (!optimum) continue;
    Search::Options restarts;
    restarts.cutoff = Search::Cutoff::geometric(1, 2);
    restarts.nogoods_limit = 100;
    EXPECT_EQ(lastCost(RBS<CostSpace, BAB>(&bounded, restarts)), optimum) << shape.name << ", seed " << seed;
  }
}

TEST(Connected, HasAHeaviestSubgraphThatLeavesOutALightNode) {
  CostSpace space(ReferenceGraph::undirected(4, {{0, 2}, {2, 3}, {3, 1}}));
  const GraphWeights negated(IntArgs({3, 2, -1, -1}), IntArgs({-2, -3, 3}));
  connected(space, space.x, negated, space.cost);
  branchConnected(space, space.x, negated, space.cost);
  EXPECT_EQ(lastCost(BAB<CostSpace>(&space)), -5);
}

TEST(SpanningTree, BoundsExactlyAndPricesEachEdge) {
  CostSpace space(ReferenceGraph::undirected(4, {{0, 1}, {1, 2}, {2, 3}, {3, 0}, {0, 2}}));
  space.requireAll();
  tree(space, space.x, GraphWeights::onEdges({-2, 3, 4, 5, 6}), space.cost);
  EXPECT_EQ(space.leastCost(), 5);
  EXPECT_THAT(space.atMost(7).excludedEdges(), ElementsAre(4));
  EXPECT_THAT(space.requiredEdges(), ElementsAre(0));
}

// The terminals 0, 1 and 2 form a triangle of edges of 5. Node 3 joins them by edges of 3, and node 4 by edges of 4.
const ReferenceGraph twoStars =
    ReferenceGraph::undirected(5, {{0, 1}, {1, 2}, {2, 0}, {3, 0}, {3, 1}, {3, 2}, {4, 0}, {4, 1}, {4, 2}});
const GraphWeights starWeights = GraphWeights::onEdges({5, 5, 5, 3, 3, 3, 4, 4, 4});

TEST(DualAscent, BoundsASteinerTreeAndRemovesADearNode) {
  CostSpace space(twoStars);
  tree(space, space.x, starWeights, space.cost);
  space.requireNodes({0, 1, 2});
  EXPECT_EQ(space.leastCost(), 9);
  EXPECT_THAT(space.atMost(9).excludedNodes(), ElementsAre(4));
  EXPECT_THAT(space.requiredEdges(), ElementsAre(3, 4, 5));
}

TEST(DualAscent, KeepsALeafThatOnlyASteinerTreeForbids) {
  const ReferenceGraph graph = ReferenceGraph::undirected(3, {{0, 1}, {0, 2}, {2, 1}});
  const GraphWeights table = GraphWeights::onEdges({2, 1, 5});
  CostSpace any(graph), steiner(graph);
  tree(any, any.x, table, any.cost);
  EXPECT_THAT(any.atMost(3).requireNodes({0, 1}).excludedNodes(), IsEmpty());
  steinerTree(steiner, steiner.x, IntSet(0, 1), table, steiner.cost);
  EXPECT_THAT(steiner.atMost(3).excludedNodes(), ElementsAre(2));
}

TEST(DualAscent, RequiresAPrizeThatTheLimitDependsOn) {
  CostSpace space(ReferenceGraph::directed(4, {{0, 1}, {1, 2}, {0, 3}}));
  arborescence(space, space.x, 0, GraphWeights(IntArgs({0, 0, -9, -2}), IntArgs({4, 1, 5})), space.cost);
  EXPECT_EQ(space.leastCost(), -4);
  EXPECT_THAT(space.atMost(-1).requiredNodes(), ElementsAre(0, 1, 2));
}

TEST(DualAscent, BoundsPrizesWithoutARoot) {
  // Three prizes of 5 around a centre, at a distance of 2 each, and a fourth that is too far away.
  CostSpace space(ReferenceGraph::undirected(5, {{0, 3}, {1, 3}, {2, 3}, {3, 4}}));
  tree(space, space.x, GraphWeights(IntArgs({-5, -5, -5, 0, -6}), IntArgs({2, 2, 2, 20})), space.cost);
  EXPECT_EQ(space.atMost(-1).leastCost(), -9);
  EXPECT_THAT(space.atMost(-7).requiredNodes(), ElementsAre(0, 1, 2, 3));
}

TEST(DualAscent, IsLeftOutAtTheCheapLevel) {
  CostSpace space(twoStars);
  const TreeGuide guide = steinerTree(space, space.x, IntSet(0, 2), starWeights, space.cost, IPL_BASIC);
  EXPECT_EQ(space.leastCost(), 0);
  branch(space, guide);
  EXPECT_EQ(lastCost(BAB<CostSpace>(&space)), 9);
}

TEST(Landmarks, CountWhatANodeBrings) {
  // 2 and 3 each join 0 and 1, but 2 brings 4, and 3 brings 5.
  CostSpace space(ReferenceGraph::undirected(6, {{0, 2}, {2, 1}, {0, 3}, {3, 1}, {2, 4}, {3, 5}}));
  const GraphWeights table = GraphWeights::onNodes({0, 0, 0, 0, 7, 9});
  connectedAndClosed(space, space.x, {2, 2, 3, 3, 2, 3}, table, space.cost);
  space.requireNodes({0, 1});
  EXPECT_EQ(space.leastCost(), 7);
  EXPECT_THAT(space.atMost(8).requiredNodes(), ElementsAre(0, 1, 2, 4));
  EXPECT_THROW(connectedAndClosed(space, space.x, {2, 2, 3, 3, 2, 0}, table, space.cost), Graphs::IllegalArgument);
}

TEST(Landmarks, StayValidBeyondTheLargestBundle) {
  // Node 2 brings a chain of 1,500 nodes; node 3 is dearer than a part of that, but not than the whole.
  ReferenceGraph::EdgeList edges = {{0, 2}, {2, 1}, {0, 3}, {3, 1}, {2, 4}};
  IntArgs owners = {2, 2, 3, 3, 2}, table = IntArgs::create(1504, 1, 0);
  for (int node = 4; node < 1503; node++) {
    edges.emplace_back(node, node + 1);
    owners << node;
  }
  table[3] = 1200;
  CostSpace space(ReferenceGraph::undirected(1504, edges));
  space.requireNodes({0, 1});
  branch(space, connectedAndClosed(space, space.x, owners, GraphWeights::onNodes(table), space.cost));
  EXPECT_EQ(lastCost(BAB<CostSpace>(&space)), 1202);
}

/// Two triangles of edges of 1, joined by three edges of 10 and one of 30.
CostSpace& twoTriangles(CostSpace& space) {
  space.requireAll();
  cycle(space, space.x, GraphWeights::onEdges({1, 1, 1, 1, 1, 1, 10, 10, 10, 30}), space.cost);
  return space;
}

TEST(OneTree, SeesThatACycleMustCrossTwice) {
  CostSpace space(
      ReferenceGraph::undirected(6, {{0, 1}, {1, 2}, {2, 0}, {3, 4}, {4, 5}, {5, 3}, {0, 3}, {1, 4}, {2, 5}, {0, 5}}));
  EXPECT_EQ(twoTriangles(space).leastCost(), 24);
  EXPECT_THAT(space.atMost(30).excludedEdges(), ElementsAre(9));
}

TEST(Assignment, HeedsDirection) {
  // An arc costs ten times its tail plus its head, so every cycle through all nodes costs the same.
  const ReferenceGraph graph = completeGraph(4, true);
  IntArgs table;
  for (int arc = 0; arc < graph.edgeCount(); arc++) table << 10 * graph.source(arc) + graph.target(arc);
  CostSpace space(graph);
  space.requireAll();
  cycle(space, space.x, GraphWeights::onEdges(table), space.cost);
  EXPECT_EQ(space.leastCost(), 66);
}

TEST(Weighted, TakesTheLargestWeightsWithoutWrapping) {
  for (const Shape& shape : {connectedShape, treeShape, arborescenceShape(0), cycleShape}) {
    CostSpace space(completeGraph(4));
    const int big = Int::Limits::max;
    const GraphWeights table(IntArgs({big, -big, big, -big}), IntArgs({big, big, big, big, big, big}));
    space.requireAll();
    shape.post(space, space.x, table, space.cost);
    EXPECT_FALSE(space.consistent()) << shape.name;
  }
}

TEST(Weighted, RejectsMisuse) {
  CostSpace space(twoStars);
  const GraphWeights tooFew = GraphWeights::onEdges({1, 2});
  for (const Shape& shape : {connectedShape, treeShape, steinerShape(IntSet(0, 1)), arborescenceShape(0), cycleShape}) {
    EXPECT_THROW(shape.post(space, space.x, tooFew, space.cost), Graphs::ArgumentSizeMismatch);
    EXPECT_THROW(shape.branch(space, space.x, tooFew, space.cost), Graphs::ArgumentSizeMismatch);
  }
  EXPECT_THROW(steinerTree(space, space.x, IntSet::empty, starWeights, space.cost), Graphs::IllegalArgument);
  EXPECT_THROW(steinerTree(space, space.x, IntSet(0, 5), starWeights, space.cost), Graphs::OutOfLimits);
  EXPECT_THROW(branchArborescence(space, space.x, 5, starWeights, space.cost), Graphs::OutOfLimits);
}

}  // namespace
}  // namespace Testing
