#include <gmock/gmock.h>

#include <cmath>
#include <gecode/graph/bio/extract.hh>
#include <gecode/graph/bio/read.hh>
#include <gecode/graph/bio/select.hh>
#include <gecode/graph/branch.hh>
#include <gecode/search.hh>
#include <random>

#include "support/program.hh"

namespace Testing {
namespace {

using namespace Gecode;
using testing::ElementsAre;
using testing::HasSubstr;

std::string membersOf(const ExtractAnswer& answer, std::size_t number = 0) {
  std::string ids;
  for (const int node : answer.solution(number).nodes) ids += answer.network.id(node);
  return ids;
}

/// The nodes a, b, c and so on in a row, with these values of "s"; an empty one is absent.
NetworkBuilder row(const std::vector<std::string>& values) {
  NetworkBuilder builder(false);
  for (const std::string& value : values) {
    const int node = builder.addNode(std::string(1, static_cast<char>('a' + builder.nodeCount())));
    if (!value.empty()) builder.addAttribute(node, "s", value);
    if (node > 0) builder.addEdge(node - 1, node);
  }
  return builder;
}

ExtractQuery maximizing() {
  ExtractQuery query;
  query.maximize = "s";
  return query;
}

TEST(Modules, CrossALowScoreOnlyWhereThatPays) {
  const Network network = row({"3", "-1", "2.5", "-9", "4", "", "-1"}).build();
  ExtractQuery query = maximizing();
  query.best = 2;
  const ExtractAnswer answer = extract(network, query);
  EXPECT_EQ(answer.outcome.status, SearchStatus::Optimal);
  EXPECT_EQ(membersOf(answer), "abc");
  EXPECT_EQ(answer.best.value().cost, -4.5);
  EXPECT_EQ(membersOf(answer, 1), "e");
  EXPECT_THAT(answer.warnings, ElementsAre("1 of 7 nodes have no \"s\" and score 0"));
  query.best = 9;
  EXPECT_EQ(extract(network, query).solutionCount(), 5);
}

TEST(Modules, PayForWeightedEdgesUnlessToldNotTo) {
  NetworkBuilder builder = row({"3", "1", "2"});
  builder.addEdge(0, 2);
  for (int edge = 0; edge < 3; edge++) builder.setEdgeWeight(edge, 1.5);
  const Network network = builder.build();
  ExtractQuery query = maximizing();
  EXPECT_EQ(membersOf(extract(network, query)), "ac");
  query.cost = "none";
  EXPECT_EQ(extract(network, query).best.value().edges.size(), 2);
  query.induced = true;
  EXPECT_THAT(extract(network, query).best.value().edges, ElementsAre(0, 1, 2));
}

/// Every connected subgraph of a small network is a solution of the model without limits.
TEST(Modules, KeepLimitsAsTheBestOfAllSubgraphsDo) {
  for (unsigned seed = 0; seed < 60; seed++) {
    std::mt19937 random(seed);
    const auto below = [&](int count) { return static_cast<int>(random() % count); };
    NetworkBuilder builder(false);
    for (int node = 0; node < 8; node++) {
      builder.addAttribute(builder.addNode(std::to_string(node)), "s", std::to_string(below(15) - 6));
      builder.addAttribute(node, "mass", std::to_string(below(9)));
    }
    for (int edge = 0; edge < 10; edge++) builder.setEdgeWeight(builder.addEdge(edge % 8, below(8)), below(3));
    const Network network = builder.build();
    const std::vector<double> masses = network.nodeNumbers("mass");
    ExtractQuery query = maximizing();
    ExtractModel all(network, query, false);
    branch(all, all.graph());
    if (seed % 2 == 0) query.maxNodes = 3 + below(3);
    if (seed % 3 == 0) query.minNodes = query.maxNodes.value_or(7) - below(3);
    if (seed % 4 != 0) query.budgets = {{"mass", 4.5 + below(15)}};

    std::optional<double> least;
    for (DFS<ExtractModel> search(&all); const std::unique_ptr<ExtractModel> solved{search.next()};) {
      const Subnetwork found = solved->solution();
      const int size = static_cast<int>(found.nodes.size());
      double mass = 0;
      for (const int node : found.nodes) mass += masses[node];
      if (size >= query.minNodes.value_or(0) && size <= query.maxNodes.value_or(size) &&
          (query.budgets.empty() || mass <= query.budgets[0].limit))
        least = std::min(found.cost, least.value_or(found.cost));
    }
    const ExtractAnswer answer = extract(network, query);
    ASSERT_EQ(answer.outcome.status, least ? SearchStatus::Optimal : SearchStatus::None) << seed;
    EXPECT_EQ(answer.best ? std::optional(answer.best->cost) : std::nullopt, least) << seed;
  }
}

TEST(Modules, KeepABudgetThatMustBeRounded) {
  NetworkBuilder builder = row({"1", "1", "1"});
  for (int node = 0; node < 3; node++) builder.addAttribute(node, "mass", "0.333333333333334");
  ExtractQuery query = maximizing();
  query.budgets = {{"mass", 1}};
  EXPECT_EQ(extract(builder.build(), query).best.value().cost, -2);
}

TEST(Modules, PassGeneScoresToReactionsByTheirRules) {
  NetworkBuilder builder(true);
  for (const char* id : {"a", "b", "c", "d"}) builder.addNode(id, NodeType::Compound);
  for (const char* score : {"9", "-2", "3", "4"})
    builder.addAttribute(builder.addNode("g" + std::to_string(builder.nodeCount()), NodeType::Gene), "s", score);
  const auto react = [&](const char* id, int from, const std::vector<std::vector<int>>& rule) {
    const int node =
        builder.addTransform(id, NodeType::Reaction, {{from}}, {{from + 1}}, NetworkBuilder::Direction::Both);
    for (const std::vector<int>& genes : rule)
      builder.addControl("k" + std::to_string(builder.nodeCount()), NodeType::Catalysis, genes, node);
  };
  react("R", 0, {{4, 5}, {6}});
  react("S", 1, {{4, 5}});
  react("T", 2, {{7}});
  const ExtractAnswer answer = extract(builder.build(), maximizing());
  EXPECT_EQ(membersOf(answer), "bcRST");
  EXPECT_EQ(answer.best.value().cost, -(3 - 2 + 4));
}

TEST(BetaUniform, RecoversTheMixtureAndItsFalseDiscoveryRate) {
  // The quantiles of 70 % noise and 30 % of Beta(0.2, 1).
  std::vector<double> pValues;
  pValues.reserve(10000);
  for (int at = 0; at < 7000; at++) pValues.push_back((at + 0.5) / 7000);
  for (int at = 0; at < 3000; at++) pValues.push_back(std::pow((at + 0.5) / 3000, 1 / 0.2));
  const BetaUniformFit fit = fitBetaUniform(pValues, 0.05);
  EXPECT_NEAR(fit.lambda, 0.7, 0.002);
  EXPECT_NEAR(fit.shape, 0.2, 0.002);
  EXPECT_NEAR((0.7 + 0.3 * 0.2) * fit.threshold * 10000 / static_cast<double>(fit.significant), 0.05, 0.001);
  EXPECT_NEAR(fit.score(fit.threshold / 10), 0.8 * std::log(10), 0.01);

  for (const std::vector<double>& odd : {std::vector<double>{0, 0.5, 1}, {1, 1}, {0}, {0.2, 0.5, 0.8}})
    for (const double p : odd) EXPECT_TRUE(std::isfinite(fitBetaUniform(odd, 0.05).score(p)));
  EXPECT_THROW(fitBetaUniform({0.5, 1.5}, 0.05), InputError);
  EXPECT_THROW(fitBetaUniform({0.5}, 1), InputError);
}

TEST(Modules, FromPValuesTreatAnUnmeasuredNodeAsNoise) {
  ExtractQuery query;
  query.pValues = "s";
  const ExtractAnswer answer = extract(row({"1e-9", "", "1e-8", "0.9", "0.4", "0.7", "0.2", "0.001"}).build(), query);
  const BetaUniformFit& fit = answer.fit.value();
  EXPECT_EQ(membersOf(answer), "abc");
  EXPECT_NEAR(-answer.best.value().cost, fit.score(1e-9) + fit.score(1) + fit.score(1e-8), 1e-9);
  EXPECT_EQ(fit.count, 7);
}

TEST(NodeSets, CompareNumbers) {
  NetworkBuilder builder = row({"2", "1", "-3", ""});
  builder.setName(3, "(1->4)-glucan>2");
  const Network network = builder.build();
  EXPECT_THAT(selectNodes(network, "s>1"), ElementsAre(0));
  EXPECT_THAT(selectNodes(network, "S >= 1"), ElementsAre(0, 1));
  EXPECT_THAT(selectNodes(network, "abs(s)>1 & !s<-1e0"), ElementsAre(0));
  EXPECT_THAT(selectNodes(network, "(1->4)-glucan>2"), ElementsAre(3));
  for (const char* text : {"s>2", "s>high", "t>1"}) EXPECT_THROW(selectNodes(network, text), InputError) << text;
}

ExtractAnswer joining(const std::string& edges, const std::vector<std::string>& nodes, const std::string& from = "") {
  const Network network = parseNetwork(edges, "weights.edges");
  return extract(network, resolve(network, ExtractRequest{nodes, {}, from}));
}

TEST(ExtractWeights, AreNotRoundedAwayByAHugeOneElsewhere) {
  for (const char* from : {"", "s"}) {
    const ExtractAnswer answer = joining("s t 40\ns a 1\na t 1\nt z 1e12\n", {"s", "t"}, from);
    EXPECT_EQ(answer.best.value().cost, 2);
    EXPECT_EQ(answer.outcome.status, SearchStatus::Optimal);
    EXPECT_FALSE(answer.outcome.tolerance);
  }
}

TEST(ExtractWeights, GiveAToleranceWhereTheOptimumDoesNotFit) {
  const ExtractAnswer answer = joining("s t 40\ns a 1\na t 1\nt z 1e12\n", {"s", "z"});
  EXPECT_EQ(answer.outcome.status, SearchStatus::Optimal);
  EXPECT_LE(answer.best.value().cost - answer.outcome.tolerance.value(), 1e12 + 2);
  EXPECT_THAT(answer.best.value().cost, testing::AnyOf(1e12 + 2, 1e12 + 40));
}

std::string gridEdges(int side, int least, int most, std::vector<std::array<int, 3>>& edges) {
  std::mt19937 random(1);
  std::string text;
  for (int node = 0; node < side * side; node++)
    for (const int next : {node + side, node + 1}) {
      if (next >= side * side || (next == node + 1 && next % side == 0)) continue;
      edges.push_back({node, next, least + static_cast<int>(random() % (most - least + 1))});
      text += std::to_string(node) + " " + std::to_string(next) + " " + std::to_string(edges.back()[2]) + "\n";
    }
  return text;
}

TEST(ExtractWeights, AreExactWhereOnlyTheirSumIsTooLarge) {
  std::vector<std::array<int, 3>> edges;
  const ExtractAnswer answer = joining(gridEdges(60, 1, 3000001, edges), {"0", "3599"});
  std::vector<long long> distances(3600, 1LL << 50);
  distances[0] = 0;
  for (bool changed = true; std::exchange(changed, false);)
    for (const auto [one, other, weight] : edges)
      for (const auto& [from, to] : {std::pair(one, other), {other, one}}) {
        changed = changed || distances[from] + weight < distances[to];
        distances[to] = std::min(distances[to], distances[from] + weight);
      }
  EXPECT_EQ(answer.best.value().cost, distances.back());
  EXPECT_FALSE(answer.outcome.tolerance);
}

TEST(ExtractLimits, LeaveAnAnswerInALargeGridWithNegativeEdges) {
  std::vector<std::array<int, 3>> edges;
  const Network network = parseNetwork(gridEdges(200, -4, 20, edges), "negative.edges");
  SearchSettings settings;
  settings.nodeLimit = 1;
  const ExtractAnswer answer = extract(network, {}, settings);
  EXPECT_EQ(answer.outcome.status, SearchStatus::Found);
  EXPECT_EQ(answer.outcome.searchNodes, 2);
  EXPECT_LE(answer.outcome.bound.value(), answer.best.value().cost);
  EXPECT_LT(answer.best.value().cost, 0);
}

std::string stp(const std::string& edges, const std::string& terminals) {
  return "33D32945 STP File\nSECTION Graph\nNodes 3\n" + edges + "END\nSECTION Terminals\n" + terminals + "END\nEOF\n";
}

TEST(ModulesCommand, SolvesStpFilesWithPrizes) {
  const std::string weighted = "E 1 2 4\nE 2 3 1\n";
  for (const auto& [file, expected] : std::vector<std::pair<std::string, std::string>>{
           {stp("E 1 2\nE 2 3\n", "Terminals 3\nT 1 2.5\nT 2 -1\nT 3 2\n"), R"("score":3.5,"nodes":["1","2","3"])"},
           {stp(weighted, "TP 1 3\nTP 2 2\nTP 3 3\n"), R"("cost":-4,"score":4,"nodes":["2","3"])"},
           {stp(weighted, "Terminals 2\nRootP 1\nTP 3 4\n"), R"("score":0,"nodes":["1"])"}})
    EXPECT_THAT(runProgram({"extract", "-", "--json"}, file).out, HasSubstr(expected));
  for (const auto& [file, cause] : std::vector<std::pair<std::string, std::string>>{
           {stp("E 1 2\nE 2 3\n", "T 1\n"), ":4: a weight is missing"},
           {stp("E 1 2 4\nE 2 3\n", "TP 1 2\n"), ":5: a weight is missing"},
           {stp(weighted, "TP 1\n"), "a weight is missing"},
           {stp(weighted, "TP 1 2\nTP 1 3\n"), "already has a prize"}})
    EXPECT_THAT(runProgram({"extract", "-"}, file).err, HasSubstr(cause));
}

TEST(ModulesCommand, NamesTheCauseOfBadUsage) {
  for (auto [arguments, cause] : std::vector<std::pair<std::vector<std::string>, std::string>>{
           {{"--maximize", "mass"}, "no node has the attribute 'mass'"},
           {{"--p-values", "steiner_prize"}, "a p-value must lie between 0 and 1"},
           {{"--fdr", "0.1"}, "needs --p-values"},
           {{"--best", "2", "--node", "1"}, "share no node"},
           {{"--min-nodes", "3", "--max-nodes", "2"}, "above the greatest"},
           {{"--budget", "weight"}, "ATTRIBUTE:LIMIT"}}) {
    arguments.insert(arguments.begin(), {"extract", "-"});
    const Finished finished = runProgram(arguments, stp("E 1 2 4\n", "TP 1 3\n"));
    EXPECT_EQ(finished.status, 2) << cause;
    EXPECT_THAT(finished.err, HasSubstr(cause));
  }
}

}  // namespace
}  // namespace Testing
