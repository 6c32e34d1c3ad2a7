#pragma once

#include <functional>

#include "bio/query/extract/shrinking-graph.hh"
#include "core/algorithm/spanning-tree.hh"
#include "core/tree/heuristic.hh"

namespace Gecode::Graphs {

/// Shrinks the problem and looks for light trees. Afterwards the best of these is optimal, or else what is left has an
/// optimal tree.
class SteinerReducer {
 public:
  struct Tree {
    /// infiniteWeight until one is found.
    long long weight = infiniteWeight;
    /// Original edges.
    std::vector<int> edges;
  };

  explicit SteinerReducer(ShrinkingGraph& graph) : graph(graph) {}

  /// Ends early if `stopped` says so. It is first asked once there is a tree.
  void run(const std::function<bool()>& stopped);

  const Tree& best() const { return bestTree; }
  /// Whether nothing is left that could be better than best().
  bool settled() const { return bound >= bestTree.weight; }
  /// No tree that is better than best() weighs less.
  long long lowerBound() const { return bound; }

 private:
  /// A node's place in the region of its nearest terminal.
  struct Place {
    /// Without the node's own weight.
    long long distance;
    int terminal, firstEdge, lastEdge;
  };

  void applyLocalTests(const std::function<bool()>& stopped);
  void testDegrees();
  void findRegions();
  long long linkLength(const ShrinkingGraph::Edge& edge) const;
  void removeLongEdges();
  void contractShortLinks();
  void testBounds();
  void guess(const std::function<bool()>& stopped);
  void dropUnpromisingNodes();
  void keepIfBetter(int root, TreeHeuristic::Arcs usable);
  void removeDearEdges(long long gap);

  ShrinkingGraph& graph;
  Tree bestTree;
  long long bound = 0;
  int nextRoot = 0;
  std::vector<Place> places;
  DistanceQueue queue;
  SpanningTree terminalTree;
  SteinerGraph compact;
  DualAscent ascent;
  TreeHeuristic heuristic;
};

}  // namespace Gecode::Graphs
