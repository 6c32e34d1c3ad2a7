#include <gtest/gtest.h>

#include <numeric>
#include <random>

#include "core/algorithm/assignment.hh"
#include "core/algorithm/blocks.hh"
#include "core/algorithm/disjoint-sets.hh"
#include "core/algorithm/dominators.hh"
#include "core/algorithm/spanning-tree.hh"
#include "core/algorithm/strong-components.hh"
#include "core/cycle/degree-factor.hh"
#include "core/tree/definitions.hh"
#include "core/tree/heuristic.hh"
#include "support/harness.hh"

namespace Testing {
namespace {

using namespace Gecode;
using namespace Gecode::Graphs;

template <class Check>
void forRandomGraphs(Check check) {
  for (unsigned seed = 0; seed < 40; seed++) {
    SCOPED_TRACE(seed);
    check(randomGraph(12, 10 + static_cast<int>(seed % 15), seed % 4 != 0, seed));
  }
}

TEST(Blocks, FindWhatSplitsAComponent) {
  Blocks blocks;
  forRandomGraphs([&](const ReferenceGraph& graph) {
    const int components = componentCount(Whole(graph));
    blocks.findAll(Whole(graph));
    std::vector<int> parts(graph.nodeCount(), 0);
    std::vector<bool> bridge(graph.edgeCount());
    for (const int node : blocks.order()) {
      if (blocks.parent(node) >= 0) parts[node]++;
      if (blocks.startsBlock(node)) parts[blocks.parent(node)]++;
      if (blocks.belowBridge(node)) bridge[blocks.parentEdge(node)] = true;
    }
    for (int node = 0; node < graph.nodeCount(); node++)
      EXPECT_EQ(componentCount(Whole(graph).butNode(node)), components - 1 + parts[node]);
    for (int edge = 0; edge < graph.edgeCount(); edge++)
      EXPECT_EQ(componentCount(Whole(graph).butEdge(edge)) > components, bridge[edge]);
  });
}

TEST(Dominators, AreTheNodesWithoutWhichNoPathIsLeft) {
  Dominators dominators;
  forRandomGraphs([&](const ReferenceGraph& graph) {
    for (const Direction direction : {Direction::Forward, Direction::Backward}) {
      const Whole whole(graph);
      const auto joined = [&](const Subgraph& x, int node) {
        return direction == Direction::Forward ? hasPath(x, 0, node) : hasPath(x, node, 0);
      };
      dominators.find(whole, 0, direction);
      for (int node = 0; node < graph.nodeCount(); node++) {
        ASSERT_EQ(dominators.reached().contains(node), joined(whole, node));
        if (!joined(whole, node)) continue;
        for (const int other : dominators.order())
          EXPECT_EQ(dominators.dominates(other, node), !joined(Whole(graph).butNode(other), node));
        const int entry = dominators.onlyEntry(whole, node);
        EXPECT_TRUE(entry < 0 || !joined(Whole(graph).butEdge(entry), node));
      }
    }
  });
}

TEST(StrongComponents, AreNumberedInTopologicalOrder) {
  StrongComponents strong;
  forRandomGraphs([&](const ReferenceGraph& graph) {
    const Whole whole(graph);
    strong.find(whole);
    for (int one = 0; one < graph.nodeCount(); one++)
      for (int other = 0; other < graph.nodeCount(); other++) {
        const bool forth = hasPath(whole, one, other);
        EXPECT_EQ(strong.of(one) == strong.of(other), forth && hasPath(whole, other, one));
        EXPECT_TRUE(!forth || strong.of(one) <= strong.of(other));
      }
  });
}

/// By the plainest Kruskal; infiniteWeight unless the forced edges are in a spanning tree.
long long lightestTree(int nodes, std::vector<SpanningTree::Edge> edges) {
  std::sort(edges.begin(), edges.end(), [](const auto& a, const auto& b) {
    return std::pair(!a.forced, a.weight) < std::pair(!b.forced, b.weight);
  });
  DisjointSets sets;
  sets.reset(nodes);
  long long weight = 0;
  for (const SpanningTree::Edge& edge : edges) {
    const bool joins = sets.unite(edge.one, edge.other);
    if (!joins && edge.forced) return infiniteWeight;
    weight += joins ? edge.weight : 0;
    nodes -= joins ? 1 : 0;
  }
  return nodes == 1 ? weight : infiniteWeight;
}

TEST(SpanningTree, PricesEachEdgeAsSolvingAgainWould) {
  SpanningTree tree;
  for (unsigned seed = 0; seed < 20; seed++) {
    std::mt19937 random(seed);
    const int nodes = 8, count = seed % 2 == 0 ? 12 : 70;
    tree.edges.clear();
    for (int at = 0; at < count; at++) {
      // The lightest edges lie among a few nodes, so that one batch of them does not span the graph.
      const int one = at < nodes - 1 ? at + 1 : static_cast<int>(random() % nodes);
      const int other = static_cast<int>(random() % (at < nodes - 1 ? one : nodes));
      tree.edges.push_back({static_cast<int>(random() % 9) - 20 + 5 * std::max(one, other), one, other, at, at == 3});
    }
    const long long weight = tree.span(nodes);
    ASSERT_EQ(weight, lightestTree(nodes, tree.edges));
    tree.price();
    for (int at = 0; at < count; at++) {
      std::vector<SpanningTree::Edge> changed = tree.edges;
      changed[at].forced = true;
      if (changed[at].taken) changed.erase(changed.begin() + at);
      const long long other = tree.edges[at].forced ? infiniteWeight : lightestTree(nodes, changed);
      EXPECT_EQ(tree.edges[at].regret, other == infiniteWeight ? other : other - weight) << seed;
    }
  }
}

TEST(Matchings, AgreeWithAllPermutations) {
  constexpr int size = 5;
  Assignment assignment;
  DegreeFactor factor;
  for (unsigned seed = 0; seed < 60; seed++) {
    std::mt19937 random(seed);
    assignment.entries.clear();
    factor.arcs.clear();
    factor.needs.assign(2 * size, 1);
    std::vector<long long> costs(size * size, infiniteWeight / size);
    for (int cell = 0; cell < size * size; cell++) {
      if (random() % 2 == 0) continue;
      costs[cell] = static_cast<int>(random() % 20) - 8;
      assignment.entries.push_back({costs[cell], cell / size, cell % size, cell});
      factor.arcs.push_back({cell / size, size + cell % size, cell});
    }
    std::vector<int> columns(size), uses(size * size);
    std::iota(columns.begin(), columns.end(), 0);
    long long least = infiniteWeight;
    int matchings = 0;
    do {
      long long total = 0;
      for (int row = 0; row < size; row++) total += costs[row * size + columns[row]];
      if (total > 1000) continue;
      least = std::min(least, total);
      matchings++;
      for (int row = 0; row < size; row++) uses[row * size + columns[row]]++;
    } while (std::next_permutation(columns.begin(), columns.end()));

    EXPECT_EQ(assignment.solve(size), least) << seed;
    ASSERT_EQ(factor.solve(), matchings > 0) << seed;
    if (matchings == 0) continue;
    for (const DegreeFactor::Arc& arc : factor.arcs)
      EXPECT_EQ(factor.isFixed(arc), uses[arc.name] == (arc.taken ? matchings : 0)) << seed;
  }
}

TEST(DualAscent, IsExactOnSpanningTreesAndNeverAboveTheHeuristic) {
  SteinerGraph graph;
  DualAscent ascent;
  TreeHeuristic heuristic;
  for (unsigned seed = 0; seed < 40; seed++) {
    std::mt19937 random(seed);
    const int nodes = 30;
    const bool spanning = seed % 2 == 0;
    std::vector<SpanningTree::Edge> edges;
    graph.clear(true);
    for (int node = 0; node < nodes; node++) graph.nodes.push_back({0, spanning || node % 3 == 0, true});
    for (int at = 0; at < 80; at++) {
      const int one = 1 + at % (nodes - 1), other = static_cast<int>(random() % one);
      graph.links.push_back({one, other, static_cast<int>(random() % 50) - 5, at});
      edges.push_back({graph.links.back().weight, one, other, at});
    }
    graph.finish();
    const long long bound = ascent.run(graph, 0);
    for (int arc = 0; arc < graph.arcCount(); arc++) ASSERT_GE(ascent.residual(arc), 0);
    const long long found = heuristic.run(graph, ascent, 0, TreeHeuristic::Arcs::Saturated);
    EXPECT_LE(bound, found) << seed;
    if (!spanning) continue;
    EXPECT_EQ(bound, lightestTree(nodes, edges)) << seed;
    EXPECT_EQ(found, bound) << seed;
  }
}

}  // namespace
}  // namespace Testing
