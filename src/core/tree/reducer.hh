#pragma once

#include "core/tree/heuristic.hh"
#include "core/tree/local-tests.hh"

namespace Gecode::Graphs {

/// Shrinks the problem and looks for light trees. Afterwards the best of these is optimal, or else what is left has an
/// optimal tree.
class SteinerReducer {
 public:
  explicit SteinerReducer(ShrinkingGraph& graph) : graph(graph), local(graph) {}

  /// Ends early if the stop token says so. Each dual ascent counts as a search node.
  void run();

  /// Of infiniteWeight until one is found.
  const ShrinkingGraph::Tree& best() const { return bestTree; }
  /// Whether nothing is left that could be better than best().
  bool settled() const { return bound >= bestTree.weight; }
  /// No tree that is better than best() weighs less.
  long long lowerBound() const { return bound; }

 private:
  int takeSnapshot();
  void testBounds();
  void prune();
  void dropUnpromisingNodes();
  void keepIfBetter(TreeHeuristic::Arcs usable);
  void testReducedCosts(long long gap);

  ShrinkingGraph& graph;
  LocalTests local;
  ShrinkingGraph::Tree bestTree;
  long long bound = -infiniteWeight;
  int nextRoot = 0;
  /// The graph as it was at the last ascent, and the numbers that its nodes have in `graph`.
  SteinerGraph snapshot;
  std::vector<int> sources;
  DualAscent ascent;
  TreeHeuristic heuristic;
};

}  // namespace Gecode::Graphs
