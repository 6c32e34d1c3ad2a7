#include <gtest/gtest.h>

#include <gecode/graph/exception.hh>
#include <gecode/graph/motifs.hh>
#include <gecode/graph/stop.hh>
#include <map>
#include <numeric>
#include <set>

#include "support/harness.hh"

namespace Testing {
namespace {

using namespace Gecode;
using Arcs = std::set<std::pair<int, int>>;

Arcs arcsOf(const ReferenceGraph::EdgeList& edges, bool directed) {
  Arcs arcs(edges.begin(), edges.end());
  for (const auto& [from, to] : edges)
    if (!directed) arcs.emplace(to, from);
  return arcs;
}

/// The greatest adjacency matrix of these nodes in any order; empty unless they are connected.
std::vector<bool> formOf(std::vector<int> nodes, const Arcs& arcs) {
  std::set<int> reached{nodes[0]};
  for (std::size_t round = 0; round < nodes.size(); round++)
    for (const int from : nodes)
      for (const int to : nodes)
        if (reached.count(from) != 0 && arcs.count({from, to}) + arcs.count({to, from}) != 0) reached.insert(to);
  std::vector<bool> best;
  if (reached.size() < nodes.size()) return best;
  do {
    std::vector<bool> matrix;
    for (const int from : nodes)
      for (const int to : nodes) matrix.push_back(from != to && arcs.count({from, to}) != 0);
    best = std::max(best, matrix);
  } while (std::next_permutation(nodes.begin(), nodes.end()));
  return best;
}

TEST(Census, AgreesWithBruteForce) {
  for (unsigned seed = 0; seed < 18; seed++) {
    const int nodes = 8, size = 3 + static_cast<int>(seed % 3);
    const bool directed = seed % 2 == 0;
    const ReferenceGraph graph = randomGraph(nodes, 8 + static_cast<int>(seed), directed, seed);
    const Arcs arcs = arcsOf(graph.topology().edgeList(), directed);
    std::map<std::vector<bool>, std::uint64_t> expected, counted;
    for (unsigned subset = 0; subset < 1U << nodes; subset++) {
      std::vector<int> chosen;
      for (int node = 0; node < nodes; node++)
        if ((subset >> node & 1) != 0) chosen.push_back(node);
      if (static_cast<int>(chosen.size()) == size) expected[formOf(chosen, arcs)]++;
    }
    expected.erase(std::vector<bool>());
    std::vector<int> own(size);
    std::iota(own.begin(), own.end(), 0);
    for (const SubgraphClass& found : subgraphCensus(graph, size))
      counted[formOf(own, arcsOf(found.edges, directed))] = found.count;
    ASSERT_EQ(counted, expected) << seed;
  }
}

TEST(Census, RejectsOtherSizesAndHeedsTheStopToken) {
  EXPECT_THROW(subgraphCensus(completeGraph(7), 6), Graphs::OutOfLimits);
  const StopWhen always([] { return true; });
  const StopScope scope(always);
  EXPECT_THROW(subgraphCensus(completeGraph(100), 5), Graphs::Stopped);
}

/// The single arcs out and in, and the mutual ones, of each node.
std::vector<int> degreesOf(const Arcs& arcs, int nodes) {
  std::vector<int> degrees(3 * static_cast<std::size_t>(nodes), 0);
  for (const auto& [from, to] : arcs) {
    const bool mutual = arcs.count({to, from}) != 0;
    degrees[3 * from + (mutual ? 2 : 0)]++;
    if (!mutual) degrees[3 * to + 1]++;
  }
  return degrees;
}

/// Draws each of the simple graphs with the same degrees about equally often, and no other.
void expectUniform(const ReferenceGraph& graph, std::size_t leastGraphs) {
  const int nodes = graph.nodeCount();
  const bool directed = graph.isDirected();
  const ReferenceGraph::EdgeList pairs = completeGraph(nodes, directed).topology().edgeList();
  const std::vector<int> degrees = degreesOf(arcsOf(graph.topology().edgeList(), directed), nodes);
  std::map<Arcs, int> draws;
  std::vector<char> chosen(pairs.size(), 0);
  std::fill_n(chosen.rbegin(), graph.edgeCount(), 1);
  do {
    ReferenceGraph::EdgeList edges;
    for (std::size_t at = 0; at < pairs.size(); at++)
      if (chosen[at] != 0) edges.push_back(pairs[at]);
    if (const Arcs arcs = arcsOf(edges, directed); degreesOf(arcs, nodes) == degrees) draws[arcs] = 0;
  } while (std::next_permutation(chosen.begin(), chosen.end()));
  ASSERT_GE(draws.size(), leastGraphs);

  constexpr double each = 60;
  const GraphRewirer rewirer(graph);
  for (std::uint64_t seed = 0; seed < static_cast<std::uint64_t>(each) * draws.size(); seed++)
    draws.at(arcsOf(rewirer.draw(seed), directed))++;
  double chiSquared = 0;
  for (const auto& [arcs, times] : draws) chiSquared += (times - each) * (times - each) / each;
  const auto freedom = static_cast<double>(draws.size() - 1);
  EXPECT_LT(chiSquared, freedom + 4 * std::sqrt(2 * freedom) + 2);
}

TEST(GraphRewirer, IsUniform) {
  expectUniform(graphOf(false, 6, {{0, 1}, {0, 2}, {0, 3}, {1, 2}, {3, 4}, {4, 5}}), 20);
  expectUniform(graphOf(true, 3, {{0, 1}, {1, 2}, {2, 0}}), 2);
  expectUniform(graphOf(true, 5, {{0, 1}, {1, 2}, {2, 3}, {3, 4}, {4, 0}}), 24);
  expectUniform(graphOf(true, 5, {{0, 1}, {1, 0}, {2, 3}, {3, 2}, {0, 4}, {4, 2}}), 2);
}

TEST(GraphRewirer, KeepsTypesLoopsAndParallelEdges) {
  const ReferenceGraph graph = randomGraph(30, 150, true, 1);
  std::vector<int> nodeTypes, edgeTypes;
  for (int node = 0; node < 30; node++) nodeTypes.push_back(node % 2);
  for (int edge = 0; edge < graph.edgeCount(); edge++) edgeTypes.push_back(edge % 3 / 2);
  const auto profile = [&](const ReferenceGraph::EdgeList& edges) {
    std::multiset<std::vector<int>> all;
    for (std::size_t edge = 0; edge < edges.size(); edge++) {
      const auto [from, to] = edges[edge];
      const int copies = static_cast<int>(std::count(edges.begin(), edges.end(), edges[edge]));
      all.insert({0, from, nodeTypes[to], edgeTypes[edge], copies, from == to ? 1 : 0});
      all.insert({1, to, nodeTypes[from], edgeTypes[edge], copies, from == to ? 1 : 0});
    }
    return all;
  };
  const ReferenceGraph::EdgeList drawn = GraphRewirer(graph, nodeTypes, edgeTypes).draw(1);
  EXPECT_NE(drawn, graph.topology().edgeList());
  EXPECT_EQ(profile(drawn), profile(graph.topology().edgeList()));
  EXPECT_THROW(GraphRewirer(graph, {1}), Graphs::ArgumentSizeMismatch);
}

}  // namespace
}  // namespace Testing
