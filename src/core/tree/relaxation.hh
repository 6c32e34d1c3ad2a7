#pragma once

#include <gecode/graph/tree.hh>
#include <gecode/graph/view.hh>
#include <gecode/graph/weights.hh>
#include <gecode/int.hh>

#include "core/algorithm/disjoint-sets.hh"
#include "core/tree/steiner-graph.hh"

namespace Gecode::Graphs {

using TreeShape = TreeGuide::Shape;

/// The domain of a variable as a SteinerGraph: every value of the shape has a spanning tree that, as a solution of that
/// graph, weighs no more than the value. Unless direction counts, each component of the lower bound becomes one node.
/// An object reuses its memory.
class TreeRelaxation {
 public:
  /// `root` is used only for an Arborescence. Values that weigh more than `limit` may be lost.
  void build(GraphView x, const GraphWeights& weights, TreeShape shape, Int::IntView root, long long limit);
  /// Marks the nodes that may be leaves without being required.
  void allowLeaves(BitSpan leaves);

  const SteinerGraph& graph() const { return problem; }
  /// The node of graph() that stands for a possible node, and one that it stands for.
  int imageOf(int node) const { return images[node]; }
  int originalOf(int image) const { return originals[image]; }
  /// The root for a dual ascent, which may be DualAscent::anyRoot.
  int root() const { return start; }
  /// Whether all that is left is to find a spanning tree of an undirected graph.
  bool isSpanning() const { return spanning; }

 private:
  void addNodes(GraphView x, const GraphWeights& weights);
  void addLinks(GraphView x, const GraphWeights& weights, TreeShape shape);
  void chooseRoot(GraphView x, Int::IntView root);
  void rootAtPrizes(long long limit);

  SteinerGraph problem;
  DisjointSets pieces;
  std::vector<int> images, originals;
  int start = 0;
  bool spanning = false;
};

}  // namespace Gecode::Graphs
