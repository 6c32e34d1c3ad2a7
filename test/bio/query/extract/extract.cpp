#include <gmock/gmock.h>

#include <gecode/graph/basic.hh>
#include <gecode/graph/bio/extract.hh>
#include <gecode/graph/bio/read.hh>
#include <numeric>
#include <random>

#include "core/tree/definitions.hh"
#include "support/folders.hh"
#include "support/program.hh"

namespace Testing {
namespace {

using namespace Gecode;
using Closure = ExtractQuery::Closure;
using testing::HasSubstr;

class Dice {
 public:
  explicit Dice(unsigned seed) : random(seed) {}
  int operator()(int low, int high) { return low + static_cast<int>(random() % (high - low + 1)); }

 private:
  std::mt19937 random;
};

/// With the attribute "w" from `low` to `high` on the edges, and perhaps on the nodes.
Network plainNetwork(int nodes, int edges, int low, int high, Dice& dice) {
  NetworkBuilder builder(dice(0, 3) == 0);
  const bool nodeWeights = dice(0, 1) == 0;
  for (int node = 0; node < nodes; node++) {
    builder.addNode("n" + std::to_string(node));
    if (nodeWeights) builder.addAttribute(node, "w", std::to_string(dice(low, high)));
  }
  for (int edge = 0; edge < edges; edge++) {
    const int source = edge < nodes ? edge : dice(0, nodes - 1);
    builder.setEdgeAttribute(builder.addEdge(source, dice(0, nodes - 1)), "w", std::to_string(dice(low, high)));
  }
  return builder.build();
}

/// With the attribute "w" on the nodes. The compounds come first.
Network reactionNetwork(int compounds, int reactions, int controls, int low, Dice& dice) {
  NetworkBuilder builder(true);
  const auto weigh = [&](int node) {
    builder.addAttribute(node, "w", std::to_string(dice(low, 9)));
    return node;
  };
  const auto side = [&] {
    std::vector<NetworkBuilder::Participant> participants = {{dice(0, compounds - 1)}};
    if (const int second = dice(0, 2 * compounds); second < participants[0].entity) participants.push_back({second});
    return participants;
  };
  for (int at = 0; at < compounds; at++) weigh(builder.addNode("c" + std::to_string(at), NodeType::Compound));
  std::vector<int> targets;
  for (int at = 0; at < reactions; at++) {
    const auto substrates = side(), products = side();
    const auto direction = dice(0, 3) == 0 ? NetworkBuilder::Direction::Both : NetworkBuilder::Direction::Forward;
    targets.push_back(
        weigh(builder.addTransform("r" + std::to_string(at), NodeType::Reaction, substrates, products, direction)));
  }
  for (int at = 0; at < controls; at++) {
    const int target = targets[dice(0, static_cast<int>(targets.size()) - 1)];
    targets.push_back(
        weigh(builder.addControl("k" + std::to_string(at), NodeType::Catalysis, {dice(0, compounds - 1)}, target)));
  }
  return builder.build();
}

/// A query on a small network, and its definition.
struct Definition {
  Definition(Network whole, ExtractQuery asked)
      : network(std::move(whole)), query(std::move(asked)), weights(ExtractModel(network, query).weights()) {}

  bool isBrought(int edge, Graphs::BitSpan nodes) const {
    const EdgeRole role = network.role(edge);
    if (query.closure == Closure::None || role == EdgeRole::Plain) return false;
    if (role == EdgeRole::Product) return nodes.contains(network.graph().source(edge));
    return (role == EdgeRole::Substrate || query.closure == Closure::Controls) &&
           nodes.contains(network.graph().target(edge));
  }

  bool allows(const Subgraph& x) const {
    const auto has = [&](int node) {
      return x.hasNode(node) || (network.twin(node) >= 0 && x.hasNode(network.twin(node)));
    };
    for (const int node : x.nodes())
      if (network.twin(node) >= 0 && x.hasNode(network.twin(node))) return false;
    for (int edge = 0; edge < network.edgeCount(); edge++)
      if (x.hasEdge(edge) ? !x.hasNode(x.topology().source(edge)) || !x.hasNode(x.topology().target(edge))
                          : isBrought(edge, x.nodes()))
        return false;
    return std::all_of(query.nodes.begin(), query.nodes.end(), has) &&
           std::none_of(query.avoid.begin(), query.avoid.end(), has) && isConnected(x);
  }

  /// Tries every set of nodes, with the edges that are brought or pay, and then Kruskal's.
  std::optional<long long> optimum() const {
    const ReferenceGraph& graph = network.graph();
    std::vector<int> byWeight(graph.edgeCount()), labels(graph.nodeCount());
    std::iota(byWeight.begin(), byWeight.end(), 0);
    std::sort(byWeight.begin(), byWeight.end(), [&](int a, int b) { return weights.edge(a) < weights.edge(b); });
    std::optional<long long> best;
    for (Graphs::Word members = 1; members >> graph.nodeCount() == 0; members++) {
      const Graphs::BitSpan nodes(&members, graph.nodeCount());
      const auto lacks = [&](int node) { return network.twin(node) < 0 && !nodes.contains(node); };
      if (std::any_of(query.nodes.begin(), query.nodes.end(), lacks)) continue;
      Graphs::Bitset edges(graph.edgeCount());
      std::iota(labels.begin(), labels.end(), 0);
      for (const bool joining : {false, true})
        for (const int edge : byWeight) {
          if (!nodes.contains(graph.source(edge)) || !nodes.contains(graph.target(edge))) continue;
          const int one = labels[graph.source(edge)], other = labels[graph.target(edge)];
          if (joining ? one == other : !isBrought(edge, nodes) && weights.edge(edge) >= 0) continue;
          edges.add(edge);
          std::replace(labels.begin(), labels.end(), one, other);
        }
      const Subgraph x(graph.topology(), nodes, edges);
      if ((!best || weights.of(x) < *best) && allows(x)) best = weights.of(x);
    }
    return best;
  }

  void expect(const ExtractAnswer& answer, std::optional<long long> cost) const {
    ASSERT_EQ(answer.outcome.status, cost ? SearchStatus::Optimal : SearchStatus::None);
    if (!cost) return;
    Graphs::Bitset nodes(network.nodeCount()), edges(network.edgeCount());
    for (const int node : answer.best.value().nodes) nodes.add(node);
    for (const int edge : answer.best.value().edges) edges.add(edge);
    const Subgraph x(network.graph().topology(), nodes, edges);
    EXPECT_TRUE(allows(x));
    EXPECT_EQ(weights.of(x), *cost);
    EXPECT_EQ(answer.best.value().cost, *cost);
  }

  Network network;
  ExtractQuery query;
  GraphWeights weights;
};

ExtractQuery randomQuery(const Network& network, int wanted, Dice& dice) {
  ExtractQuery query;
  query.cost = "w";
  query.throughControls = true;
  while (wanted-- > 0) query.nodes.push_back(dice(0, network.nodeCount() - 1));
  if (dice(0, 3) == 0) query.avoid.push_back(dice(0, network.nodeCount() - 1));
  return query;
}

ExtractAnswer extractUnreduced(const Network& network, const ExtractQuery& query) {
  return extract(network, query, {}, [](ExtractModel&) {});
}

void expectBruteForce(const Network& network, const ExtractQuery& query) {
  const Definition definition(network, query);
  const std::optional<long long> optimum = definition.optimum();
  definition.expect(extract(network, query), optimum);
  definition.expect(extractUnreduced(network, query), optimum);
}

TEST(Extract, AgreesWithBruteForceOnPlainGraphs) {
  for (unsigned seed = 0; seed < 120; seed++) {
    SCOPED_TRACE(seed);
    Dice dice(seed);
    const Network network = plainNetwork(9, dice(7, 18), seed % 3 == 0 ? -3 : 0, 6, dice);
    expectBruteForce(network, randomQuery(network, dice(1, 5), dice));
  }
}

TEST(Extract, AgreesWithBruteForceUnderEachClosure) {
  for (unsigned seed = 0; seed < 120; seed++) {
    SCOPED_TRACE(seed);
    Dice dice(seed);
    const Network network = reactionNetwork(4, 4, dice(0, 2), seed % 7 == 0 ? -2 : 0, dice);
    ExtractQuery query = randomQuery(network, dice(2, 4), dice);
    query.closure = static_cast<Closure>(seed % 3);
    if (seed % 5 == 0) query.cost = "unit";
    expectBruteForce(network, query);
  }
}

TEST(Extract, ReductionsKeepTheOptimumOfTheWholeModel) {
  for (unsigned seed = 0; seed < 150; seed++) {
    SCOPED_TRACE(seed);
    Dice dice(seed);
    // Near-equal weights defeat the bound, so that the other reductions and the search get their turn.
    const int low = seed % 3 == 0 ? dice(0, 1) : 8;
    const Network network = plainNetwork(40, dice(60, 110), low, low + dice(0, 4), dice);
    const ExtractQuery query = randomQuery(network, dice(6, 24), dice);
    const std::optional<Subnetwork> whole = extractUnreduced(network, query).best;
    Definition(network, query)
        .expect(extract(network, query), whole ? std::optional<long long>(whole->cost) : std::nullopt);
  }
}

Network bionet(const std::string& text) { return parseNetwork("bionet 1\n" + text, "test.bionet"); }

std::string idsOf(const ExtractAnswer& answer) {
  std::string ids;
  for (const int node : answer.best.value().nodes)
    ids += (ids.empty() ? "" : " ") + std::string(answer.network.id(node));
  return ids;
}

TEST(Extract, TakesADetourThatIsCheaperOnceClosed) {
  const Network network = bionet(
      "compound a\ncompound b\ncompound m\ncompound x\ncompound y\ncompound z\n"
      "reaction direct: a + x -> b + y + z\nreaction r1: a -> m\nreaction r2: m -> b\n");
  ExtractQuery query = resolve(network, ExtractRequest{{"a", "b"}, {}, ""});
  query.cost = "unit";
  EXPECT_EQ(idsOf(extract(network, query)), "a b direct");
  query.closure = Closure::Participants;
  EXPECT_EQ(idsOf(extract(network, query)), "a b m r1 r2");
}

TEST(Extract, JoinsByASharedGeneOnlyIfAskedOrNeeded) {
  const Network network = bionet(
      "compound a\ncompound b\ngene g\nreaction r: a ->\nreaction s: b ->\ncatalysis kr: g -> r\ncatalysis ks: g -> "
      "s\n");
  ExtractQuery query = resolve(network, ExtractRequest{{"a", "b"}, {}, ""});
  EXPECT_EQ(extract(network, query).outcome.note, "nothing joins a and b");
  query.throughControls = true;
  EXPECT_EQ(extract(network, query).outcome.status, SearchStatus::Optimal);
  EXPECT_EQ(idsOf(extract(network, resolve(network, ExtractRequest{{"a", "g"}, {}, ""}))), "a g r kr");
}

TEST(Extract, FollowsDirectionFromANodeAndRunsAReactionOneWay) {
  const Network network = bionet("compound a\ncompound b\ncompound c\nreaction r: a + b <-> c\n");
  const ExtractAnswer backward = extract(network, resolve(network, ExtractRequest{{"a", "b", "r"}, {}, "c"}));
  EXPECT_TRUE(network.isBackward(backward.best.value().nodes.back()));
  // From a, only running r forward and then backward would reach b.
  EXPECT_EQ(extract(network, resolve(network, ExtractRequest{{"b"}, {}, "a"})).outcome.status, SearchStatus::None);
}

TEST(Extract, ByChemicalCostTakesNoShortcutThroughACofactor) {
  const Network network = readNetwork(sourceFile("data/glycolysis.xml"));
  ExtractQuery query = resolve(network, ExtractRequest{{"pyr_c"}, {}, "f6p_c"});
  query.cost = "chemical";
  const std::string ids = idsOf(extract(network, query));
  for (const char* cofactor : {"M_adp_c", "M_atp_c", "M_h_c"}) EXPECT_THAT(ids, testing::Not(HasSubstr(cofactor)));
}

TEST(Extract, LeavesOutReactionsThatCannotRun) {
  const Network network = bionet("compound a\ncompound b\ngene g\nreaction r: a -> b\ncatalysis k: g -> r\n");
  const ExtractAnswer answer = extract(network, resolve(network, ExtractRequest{{"a", "b"}, {"g"}, ""}));
  EXPECT_EQ(answer.outcome.status, SearchStatus::None);
  EXPECT_THAT(answer.outcome.note, HasSubstr("nothing joins a and b; "));
  const ExtractQuery query = resolve(network, ExtractRequest{{"a", "b"}, {}, ""});
  EXPECT_THAT(findEssential(network, {}, questionOf(network, query)).genes, testing::ElementsAre(2));
}

TEST(Extract, KeepsOneDirectionOfTwinsThatDiffer) {
  // Merged maps can give a reaction other compounds in each direction. Both together would be the cheapest link.
  NetworkBuilder builder(true);
  for (const char* id : {"a", "b", "c", "d"}) builder.addNode(id, NodeType::Compound);
  builder.addTransform("r", NodeType::Reaction, {{0}}, {{1}});
  builder.addTwin({{1}}, {{2}});
  builder.addTransform("s", NodeType::Reaction, {{1}}, {{3}});
  builder.addTransform("t", NodeType::Reaction, {{3}}, {{2}});
  const Network network = builder.build();
  ExtractQuery query = resolve(network, ExtractRequest{{"a", "c"}, {}, ""});
  query.cost = "unit";
  EXPECT_EQ(idsOf(extract(network, query)), "a b c d r s t");
  query.avoid = {3};
  EXPECT_EQ(extract(network, query).outcome.status, SearchStatus::None);
}

TEST(Extract, HeedsSideConstraintsThatNeedACycle) {
  const Network network = parseNetwork("a b 1\nb c 2\nc a 4\n", "triangle.edges");
  const ExtractAnswer answer =
      extract(network, resolve(network, ExtractRequest{{"a"}, {}, ""}), {},
              [](ExtractModel& model) { edgeCount(model, model.graph(), IntVar(model, 3, 3)); });
  EXPECT_EQ(answer.best.value().cost, 7);
}

TEST(Extract, IsNeverNoneOrOptimalWhenStoppedEarly) {
  Dice dice(5);
  const Network network = plainNetwork(150, 600, 10, 11, dice);
  const ExtractQuery query = randomQuery(network, 50, dice);
  const std::atomic<bool> interrupt{true};
  SearchSettings settings;
  settings.interrupt = &interrupt;
  const ExtractAnswer reduced = extract(network, query, settings);
  EXPECT_EQ(reduced.outcome.status, SearchStatus::Found);
  EXPECT_LT(reduced.outcome.bound.value(), reduced.best.value().cost);
  EXPECT_EQ(extract(network, query, settings, [](ExtractModel&) {}).outcome.status, SearchStatus::Unknown);
}

TEST(Extract, RejectsANodeThatTheNetworkLacks) {
  ExtractQuery query;
  query.nodes = {2};
  EXPECT_THROW(extract(parseNetwork("a b\n", "pair.edges"), query), InputError);
}

const std::string star =
    "33D32945 STP File, STP Format Version 1.0\nSECTION Graph\nNodes 4\nEdges 5\nE 1 2 5\nE 2 3 5\nE 1 4 3\nE 2 4 3\n"
    "E 3 4 3\nEND\nSECTION Terminals\nTerminals 3\nT 1\nT 2\nT 3\nEND\nEOF\n";

TEST(ExtractCommand, TakesTheTerminalsOfAnStpFile) {
  const Finished all = runProgram({"extract", "-", "--json", "--threads", "2"}, star);
  EXPECT_EQ(all.status, 0) << all.err;
  EXPECT_THAT(all.out, HasSubstr(R"({"status":"optimal","solutions":[{"cost":9,"nodes":["1","2","3","4"],)"
                                 R"("edges":[["1","4"],["2","4"],["3","4"]],"edge_numbers":[2,3,4]}])"));
  EXPECT_THAT(runProgram({"extract", "-", "--avoid", "4"}, star).out, HasSubstr("(proved): cost 10 "));
  const Finished none = runProgram({"extract", "-", "--avoid", "2"}, star);
  EXPECT_EQ(none.status, 1);
  EXPECT_THAT(none.out, HasSubstr("2 is both wanted and avoided"));
}

TEST(ExtractCommand, FollowsTheArcsFromTheRootOfADirectedStpFile) {
  const std::string arcs =
      "33D32945 STP File, STP Format Version 1.0\nSECTION Graph\nNodes 2\nArcs 2\nA 1 2 5\nA 2 1 1\nEND\n"
      "SECTION Terminals\nTerminals 1\nRoot 1\nT 2\nEND\nEOF\n";
  EXPECT_THAT(runProgram({"extract", "-"}, arcs).out, HasSubstr("(proved): cost 5 "));
}

TEST(ExtractCommand, KeepsFractionsAndTellsParallelEdgesApart) {
  const std::string out = runProgram({"extract", "-", "--node", "a", "--node", "b"}, "a b 0.5\na b 0.25\n").out;
  EXPECT_THAT(out, HasSubstr("cost 0.25 "));
  EXPECT_THAT(out, HasSubstr("a - b #1"));
}

TEST(ExtractCommand, NamesTheCauseOfBadUsage) {
  const std::string reactions = sourceFile("data/tim-per.bionet");
  const std::vector<std::pair<std::vector<std::string>, std::string>> cases = {
      {{"extract", "-"}, "no node is asked for"},
      {{"extract", "-", "--node", "zz"}, "zz"},
      {{"extract", "-", "--node", "a", "--cost", "mass"}, "mass"},
      {{"extract", "-", "--node", "a", "--cost", "chemical"}, "reactions"},
      {{"extract", "-", "--node", "a", "--closure", "controls"}, "no reactions"},
      {{"extract", reactions, "--from", "tim", "--closure", "controls"}, "cannot also be closed"}};
  for (const auto& [arguments, cause] : cases) {
    const Finished finished = runProgram(arguments, "a b\n");
    EXPECT_EQ(finished.status, 2) << cause;
    EXPECT_THAT(finished.err, HasSubstr(cause));
  }
}

}  // namespace
}  // namespace Testing
