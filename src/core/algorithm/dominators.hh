#pragma once

#include <gecode/graph/subgraph.hh>
#include <vector>

#include "core/algorithm/direction.hh"

namespace Gecode::Graphs {

/// A node dominates another if every path from a root to the other has it. Lengauer and Tarjan's method with path
/// compression, O(m log n). An object reuses its memory. Queries are for reached nodes only.
class Dominators {
 public:
  /// With Direction::Backward the paths lead to the root. Roots must be nodes of the graph.
  void find(const Subgraph& graph, int root, Direction direction = Direction::Forward);
  /// Paths may start at any of the roots.
  void find(const Subgraph& graph, const std::vector<int>& roots, Direction direction = Direction::Forward);

  BitSpan reached() const { return seen; }
  /// The reached nodes, each after its dominators.
  const std::vector<int>& order() const { return preorder; }
  /// The nearest other node that dominates this one, or -1 if there is none.
  int immediate(int node) const {
    const int above = places[placeOf[node]].dominator;
    return above == 0 ? -1 : preorder[above - 1];
  }
  /// Constant time. A node dominates itself.
  bool dominates(int above, int below) const {
    const Place &upper = places[placeOf[above]], &lower = places[placeOf[below]];
    return upper.first <= lower.first && lower.first < upper.first + upper.size;
  }
  /// The edge by which every path from a root first enters the node, or -1 if there is a choice or it is a root.
  /// Linear in the node's degree; `graph` is as it was in find(), or has lost edges since.
  int onlyEntry(const Subgraph& graph, int node) const;

 private:
  /// A node by its depth-first number. Place 0 is a virtual node with an arc to each root.
  struct Place {
    int parent, semi, dominator;
    /// The forest of places that are done, and the place of least semi on the way up to `ancestor`.
    int ancestor, least;
    /// A list of the places whose semidominator is this one.
    int bucket, nextInBucket;
    /// The interval of the dominated places, in a preorder of the dominator tree.
    int first, size;
    const Neighbour* next;
  };
  void run(const Subgraph& graph, const int* firstRoot, const int* lastRoot);
  void search(const Subgraph& graph, int root);
  void findImmediate(const Subgraph& graph);
  int leastAbove(int place, int done);
  void numberTree();

  std::vector<Place> places;
  std::vector<int> placeOf, preorder, trail;
  Bitset seen, isRoot;
  Direction way = Direction::Forward;
};

}  // namespace Gecode::Graphs
