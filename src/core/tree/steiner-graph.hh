#pragma once

#include <vector>

namespace Gecode::Graphs {

/// The problem of a lightest arborescence that holds the required nodes. Weights have any sign. An object reuses its
/// memory: clear(), add the nodes and links, then finish().
class SteinerGraph {
 public:
  struct Node {
    /// Zero if the node is required.
    long long weight;
    bool required;
    bool mayBeRoot;
    /// Whether it may be a leaf although it is not required.
    bool mayBeLeaf = false;
  };
  /// An arc, or in a symmetric graph two opposite ones. Never a loop. `edge` is the caller's number for it.
  struct Link {
    int tail, head;
    long long weight;
    int edge;
  };
  /// An arc as seen from its head, under whose in() it is numbered.
  struct Entering {
    int tail, link;
  };
  struct Leaving {
    int head, arc;
  };
  /// The numbers from `first` up to, but not including, `last`.
  struct Range {
    int first, last;
    int size() const { return last - first; }
  };

  void clear(bool bothWays);
  void finish();
  /// Whether the node is a prize that outweighs one of its entering arcs. Any other leaf adds to a tree's weight.
  bool paysAsLeaf(int node) const;

  int nodeCount() const { return static_cast<int>(nodes.size()); }
  int arcCount() const { return static_cast<int>(arcs.size()); }
  /// Indices into `arcs`.
  Range in(int node) const { return {firstIn[node], firstIn[node + 1]}; }
  /// Indices into `leaving`.
  Range out(int node) const { return {firstOut[node], firstOut[node + 1]}; }
  long long weight(int arc) const { return links[arcs[arc].link].weight; }

  bool symmetric = false;
  /// What every solution weighs besides.
  long long constant = 0;
  std::vector<Node> nodes;
  std::vector<Link> links;
  std::vector<Entering> arcs;
  std::vector<Leaving> leaving;

 private:
  std::vector<int> firstIn, firstOut;
};

}  // namespace Gecode::Graphs
