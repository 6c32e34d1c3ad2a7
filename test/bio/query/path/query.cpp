#include <gmock/gmock.h>

#include <gecode/graph/bio/chemical.hh>
#include <gecode/graph/bio/path.hh>
#include <gecode/graph/bio/select.hh>
#include <map>
#include <random>
#include <set>

#include "support/folders.hh"
#include "support/program.hh"

namespace {

using namespace Gecode;
using namespace Testing;
using testing::ElementsAre;
using testing::HasSubstr;
using Goal = PathQuery::Goal;

const char* const genomeScaleModel = "/usr/lib/python3/dist-packages/cobra/data/iJO1366.xml.gz";

Network randomReactions(std::mt19937& random) {
  constexpr int compounds = 8, reactions = 9;
  NetworkBuilder builder(true);
  for (int i = 0; i < compounds; i++) builder.addNode("c" + std::to_string(i), NodeType::Compound);
  for (int i = 0; i < reactions; i++) {
    std::array<std::vector<NetworkBuilder::Participant>, 2> sides;
    for (auto& side : sides)
      for (const int compound :
           std::set<int>{static_cast<int>(random() % compounds), static_cast<int>(random() % compounds)})
        side.push_back({compound});
    builder.addTransform("r" + std::to_string(i), NodeType::Reaction, sides[0], sides[1],
                         static_cast<NetworkBuilder::Direction>(random() % 3));
  }
  return builder.build();
}

/// The sorted costs of all paths between compounds, by trying every one on the network itself.
class BruteForce {
 public:
  BruteForce(const Network& network, const PathQuery& query, bool chemical)
      : network(network), query(query), degrees(degreeCosts(network)) {
    if (chemical)
      for (const ReactionStep& step : chemicalSteps(network)) steps[{step.substrateEdge, step.productEdge}] = step.cost;
    for (const int start : query.from.nodes) visit(start, chemical ? 0 : degrees[start]);
    std::sort(costs.begin(), costs.end());
  }
  std::vector<double> costs;

 private:
  std::ptrdiff_t countOf(const std::vector<int>& nodes) const {
    return std::count_if(nodes.begin(), nodes.end(), [&](int node) { return on.count(node) > 0; });
  }
  bool valid() const {
    const int length = static_cast<int>(on.size()) - 1;
    return countOf(query.avoid) == 0 && length >= query.minLength.value_or(0) &&
           length <= query.maxLength.value_or(length) &&
           std::all_of(query.via.begin(), query.via.end(),
                       [&](const NodeChoice& via) { return countOf(via.nodes) > 0; }) &&
           std::all_of(query.atMost.begin(), query.atMost.end(),
                       [&](const auto& quota) { return countOf(quota.among.nodes) <= quota.count; });
  }
  void visit(int compound, int cost) {
    if (!on.insert(compound).second) return;
    if (std::count(query.to.nodes.begin(), query.to.nodes.end(), compound) > 0 && valid()) costs.push_back(cost);
    for (const Graphs::Neighbour in : network.graph().out(compound)) {
      if (on.count(network.twin(in.node)) > 0 || !on.insert(in.node).second) continue;
      for (const Graphs::Neighbour out : network.graph().out(in.node))
        visit(out.node, cost + (steps.empty() ? 1 + degrees[out.node] : steps.at({in.edge, out.edge})));
      on.erase(in.node);
    }
    on.erase(compound);
  }

  const Network& network;
  const PathQuery& query;
  std::vector<int> degrees;
  std::map<std::pair<int, int>, int> steps;
  std::set<int> on;
};

std::vector<double> costsOf(const PathAnswer& answer) {
  std::vector<double> costs;
  costs.reserve(answer.paths.size());
  for (const NetworkPath& path : answer.paths) costs.push_back(path.cost);
  return costs;
}

PathQuery randomQuery(const Network& network, std::mt19937& random) {
  const auto any = [&](const char* prefix) { return prefix + std::to_string(random() % 8); };
  PathRequest request{any("c"), any("c"), {}, {}, {}};
  for (const char* prefix : {"c", "r", "r"})
    if (random() % 3 == 0) request.via.push_back(any(prefix));
  if (random() % 4 == 0) request.avoid.push_back(any("r"));
  if (random() % 4 == 0) request.atMost.emplace_back("3:type:reaction");
  PathQuery query = resolve(network, request);
  if (random() % 4 == 0) query.from.nodes = {0, 1, 2};
  if (random() % 4 == 0) query.to.nodes = {2, 3};
  if (random() % 4 == 0) query.maxLength = 6;
  if (random() % 4 == 0) query.minLength = 5;
  return query;
}

TEST(PathQuery, EveryGoalAgreesWithBruteForceOnReactionNetworks) {
  int solvable = 0;
  for (unsigned seed = 0; seed < 150; seed++) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    const Network network = randomReactions(random);
    const bool chemical = seed % 3 == 0;
    const PathNetwork routes(network, {chemical ? "chemical" : "", false});
    PathQuery query = randomQuery(network, random);
    const std::vector<double> expected = BruteForce(network, query, chemical).costs;
    solvable += expected.empty() ? 0 : 1;
    SearchSettings settings;
    settings.threads = seed % 4 == 0 ? 2 : 1;

    for (const int best : {1, 7}) {
      query.best = best;
      const PathAnswer answer = findPaths(routes, query, settings);
      ASSERT_EQ(costsOf(answer),
                std::vector(expected.begin(), expected.begin() + std::min<std::ptrdiff_t>(best, expected.size())));
      ASSERT_EQ(answer.outcome.status, expected.empty() ? SearchStatus::None : SearchStatus::Optimal);
    }
    query.goal = Goal::Any;
    ASSERT_EQ(findPaths(routes, query, settings).outcome.status,
              expected.empty() ? SearchStatus::None : SearchStatus::Found);
    if (expected.size() > 150) continue;
    query.goal = Goal::All;
    ASSERT_EQ(costsOf(findPaths(routes, query, settings)), expected);
    query.goal = Goal::Count;
    ASSERT_EQ(findPaths(routes, query, settings).outcome.count, expected.size());
  }
  EXPECT_GT(solvable, 70);
}

PathAnswer ask(const std::string& edges, const PathRequest& request, int best = 1,
               const SearchSettings& settings = {}) {
  const Network network = parseNetwork(edges, "test.edges", {});
  PathQuery query = resolve(network, request);
  query.best = best;
  return findPaths(PathNetwork(network), query, settings);
}

TEST(PathQuery, TakesFractionalAndNegativeWeights) {
  EXPECT_THAT(costsOf(ask("a b 0.5\nb d 0.25\na c 3\nc d -2.5\na d 1\n", {"a", "d", {}, {}, {}}, 5)),
              ElementsAre(0.5, 0.75, 1));
}

TEST(PathQuery, ALeastLengthBoundsTheCost) {
  const Network network = readNetwork(genomeScaleModel);
  const PathNetwork routes(network, {"unit", false});
  PathQuery query = resolve(network, {"g6p_c", "pyr_c", {}, {}, {}});
  SearchSettings settings;
  settings.nodeLimit = 2000;
  // A path between compounds has an even length.
  for (const int length : {11, 12}) {
    query.minLength = length;
    const PathAnswer answer = findPaths(routes, query, settings);
    EXPECT_EQ(answer.outcome.status, SearchStatus::Optimal);
    EXPECT_THAT(costsOf(answer), ElementsAre(12));
  }
}

TEST(PathQuery, ALeastLengthLosesNoPathOfAPlainGraph) {
  std::mt19937 random(1);
  for (int round = 0; round < 300; round++) {
    NetworkBuilder builder(round % 2 == 0);
    for (int node = 0; node < 7; node++) builder.addNode(std::to_string(node));
    for (int edge = 0; edge < 11; edge++) {
      const int from = static_cast<int>(random() % 7), to = static_cast<int>(random() % 7);
      if (round % 4 < 2 && from % 2 == to % 2) continue;
      builder.setEdgeWeight(builder.addEdge(from, to), static_cast<int>(random() % 6) - round % 3);
    }
    const PathNetwork routes(builder.build());
    PathQuery query;
    query.from.nodes = {0, static_cast<int>(random() % 3)};
    query.to.nodes = {6, static_cast<int>(4 + random() % 3)};
    query.goal = Goal::All;
    const int length = 1 + round % 5;
    std::vector<double> expected;
    for (const NetworkPath& path : findPaths(routes, query).paths)
      if (static_cast<int>(path.edges.size()) >= length) expected.push_back(path.cost);
    query.minLength = length;
    ASSERT_EQ(costsOf(findPaths(routes, query)), expected) << round;
  }
}

TEST(PathQuery, SaysWhyThereIsNoPath) {
  const std::string edges = "s a\na t\na m\nx y\nt z\n";
  const auto why = [&](const PathRequest& request) { return ask(edges, request).outcome.note; };
  EXPECT_EQ(why({"s", "x", {}, {}, {}}), "x cannot be reached from s");
  EXPECT_EQ(why({"s", "t", {"z"}, {}, {}}), "z cannot be reached from s before t");
  EXPECT_THAT(why({"s", "t", {"m"}, {}, {}}), HasSubstr("m is a dead end"));
  EXPECT_EQ(why({"s", "t", {}, {"a"}, {}}), "t cannot be reached from s without the avoided nodes");
  EXPECT_EQ(why({"s", "t", {"a"}, {"a"}, {}}), "a is both required and avoided");
}

TEST(PathQuery, AStoppedSearchIsUnknownAndNotNone) {
  const std::atomic<bool> interrupted{true};
  std::array<SearchSettings, 3> limits;
  limits[0].timeLimit = 0;
  limits[1].nodeLimit = 0;
  limits[2].interrupt = &interrupted;
  for (const SearchSettings& settings : limits) {
    const PathAnswer answer = ask("a b\nb c\na c\n", {"a", "c", {}, {}, {}}, 1, settings);
    EXPECT_EQ(answer.outcome.status, SearchStatus::Unknown);
    EXPECT_LE(answer.outcome.bound.value_or(0), 1);
    EXPECT_GE(answer.outcome.bound.value_or(0), 0);
  }
}

TEST(PathQuery, ALongChainNeedsNoDeepStack) {
  constexpr int nodes = 200000;
  for (const bool directed : {false, true}) {
    NetworkBuilder builder(directed);
    for (int node = 0; node < nodes; node++) builder.addNode(std::to_string(node));
    for (int node = 1; node < nodes; node++) builder.addEdge(node - 1, node);
    builder.addEdge(0, 2);
    const Network network = builder.build();
    PathQuery query = resolve(network, {"0", std::to_string(nodes - 1), {"100000"}, {}, {}});
    query.best = 3;
    EXPECT_THAT(costsOf(findPaths(PathNetwork(network), query)), ElementsAre(nodes - 2, nodes - 1));
  }
}

TEST(PathQuery, ASetToAvoidSparesTheEnds) {
  const Network network = readNetwork(sourceFile("data/glycolysis.xml"));
  const PathAnswer answer =
      findPaths(PathNetwork(network), resolve(network, {"g6p_c", "atp_c", {}, {"class:currency"}, {}}));
  EXPECT_EQ(answer.outcome.status, SearchStatus::Optimal);
}

TEST(PathQuery, FollowsControlsOnlyOnRequest) {
  const Network network = parseNetwork(
      "bionet 1\ngene g\ncompound a\ncompound b\nreaction r: a -> b\ncatalysis c: g -> r\n", "test.bionet");
  const PathQuery query = resolve(network, {"type:gene", "b", {}, {}, {}});
  EXPECT_EQ(findPaths(PathNetwork(network), query).outcome.status, SearchStatus::None);
  EXPECT_THAT(costsOf(findPaths(PathNetwork(network, {"unit", true}), query)), ElementsAre(3));
  EXPECT_THROW(findPaths(PathNetwork(network), resolve(network, {"a", "b", {"c"}, {}, {}})), InputError);
}

TEST(PathTable, KeepsCommasInsideNames) {
  const Network network = readNetwork(sourceFile("data/glycolysis.xml"));
  const TemporaryFolder folder;
  const std::string name(network.name(network.find("fdp_c")));
  ASSERT_THAT(name, HasSubstr(","));
  const auto queries =
      readPathQueries(network, folder.write("q.tsv", "Note\tFrom\tTo\tVia\nx\tg6p_c\tpyr_c\tPGI, " + name + ",ENO\n"));
  ASSERT_EQ(queries.size(), 1U);
  ASSERT_EQ(queries[0].via.size(), 3U);
  EXPECT_THAT(queries[0].via[1].nodes, ElementsAre(network.find("fdp_c")));
}

TEST(PathTable, RefusesAHeaderAlone) {
  const TemporaryFolder folder;
  EXPECT_THROW(readPathQueries(Network(), folder.write("q.tsv", "from\tto\n")), InputError);
}

TEST(PathCommand, FindsGlycolysisInTheGenomeScaleModel) {
  const Finished run =
      runProgram({"path", genomeScaleModel, "--from", "g6p_c", "--to", "pyr_c", "--via", "PFK", "--via", "PYK"});
  EXPECT_EQ(run.status, 0);
  for (const char* part : {"proved optimal", "Cost 153 ", "Enolase"}) EXPECT_THAT(run.out, HasSubstr(part));
}

TEST(PathCommand, PointsOutAShortCutThroughBiomass) {
  std::vector<std::string> arguments{"path", "data/glycolysis.xml", "--from", "g6p_c", "--to", "pyr_c"};
  EXPECT_THAT(runProgram(arguments).out, HasSubstr("leads through Biomass"));
  arguments.insert(arguments.end(), {"--avoid", "class:currency", "--avoid", "class:biomass"});
  EXPECT_THAT(runProgram(arguments).out, testing::Not(HasSubstr("leads through")));
}

TEST(PathCommand, TellsParallelEdgesApart) {
  const std::vector<std::string> arguments{"path",   "-", "--format", "edges", "--directed",
                                           "--from", "a", "--to",     "b",     "--all"};
  EXPECT_THAT(runProgram(arguments, "a b\na b\n").out,
              testing::AllOf(HasSubstr("(by edge 0)"), HasSubstr("(by edge 1)")));
}

TEST(PathCommand, ExitsByTheContract) {
  const auto run = [](std::vector<std::string> more) {
    more.insert(more.begin(), {"path", "data/glycolysis.xml", "--from", "g6p_c"});
    return runProgram(more);
  };
  EXPECT_EQ(run({"--to", "pyr_c"}).status, 0);
  EXPECT_EQ(run({"--to", "pyr_c", "--max-length", "1"}).status, 1);
  EXPECT_EQ(run({"--to", "pyr_c", "--time-limit", "0"}).status, 3);
  const std::vector<std::pair<std::vector<std::string>, const char*>> faults{
      {{}, "--to"},
      {{"--to", "pyrc"}, "M_pyr_c"},
      {{"--to", "pyr_c", "--cost", "price"}, "unknown cost"},
      {{"--to", "pyr_c", "--at-most", "ec:2.7"}, "N:NODES"},
      {{"--to", "pyr_c", "--min-length", "3", "--max-length", "2"}, "--min-length"},
      {{"--to", "PYK", "--cost", "chemical"}, "compounds"}};
  for (const auto& [arguments, cause] : faults) {
    const Finished failed = run(arguments);
    EXPECT_EQ(failed.status, 2);
    EXPECT_THAT(failed.err, HasSubstr(cause));
  }
}

TEST(PathCommand, ABadRowStopsATableBeforeAnyAnswer) {
  const TemporaryFolder folder;
  const Finished run = runProgram(
      {"path", "data/glycolysis.xml", "--queries", folder.write("q.tsv", "from\tto\ng6p_c\tpyr_c\ng6p_c\tnothing\n")});
  EXPECT_EQ(run.status, 2);
  EXPECT_EQ(run.out, "");
  EXPECT_THAT(run.err, HasSubstr("q.tsv:3"));
}

}  // namespace
