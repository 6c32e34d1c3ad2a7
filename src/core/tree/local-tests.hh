#pragma once

#include "core/algorithm/disjoint-sets.hh"
#include "core/algorithm/spanning-tree.hh"
#include "core/tree/shrinking-graph.hh"

namespace Gecode::Graphs {

/// The reductions that need no bound, after Duin and Volgenant, Polzin and Vahdati Daneshmand, and for prizes Ljubic et
/// al. (2006) and Rehfeldt, Koch and Maher (2019). Each keeps an optimum, unless the lightest single node is one.
class LocalTests {
 public:
  explicit LocalTests(ShrinkingGraph& graph) : graph(graph) {}

  /// Those that take about one pass over the graph.
  void applyCheapest();
  /// All of them, for as long as that pays and the stop token allows.
  void applyAll();

  /// Whether a round that has brought the edges from `before` to `after` is worth another.
  static bool shrankEnough(int before, int after);

 private:
  /// A node's place in the region of its nearest terminal.
  struct Place {
    /// Without the node's own weight.
    long long distance;
    int terminal, firstEdge, lastEdge;
  };

  void testDegrees();
  void mergeWorthyNeighbours();
  bool findRegions();
  long long passingWeight(int node) const { return std::max(graph.node(node).weight, 0LL); }
  long long linkLength(const ShrinkingGraph::Edge& edge) const;
  void removeLongEdges();
  void contractShortLinks();
  void requireNearPrizes();

  ShrinkingGraph& graph;
  std::vector<Place> places;
  DistanceQueue queue;
  SpanningTree terminalTree;
  DisjointSets lighter;
};

}  // namespace Gecode::Graphs
