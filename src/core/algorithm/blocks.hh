#pragma once

#include <gecode/graph/subgraph.hh>
#include <vector>

namespace Gecode::Graphs {

/// The blocks (biconnected components), bridges and cut nodes of a subgraph, ignoring direction, as a depth-first
/// forest with Hopcroft and Tarjan's low points. Loops belong to no block, and parallel edges are not bridges.
/// O(n + m). An object reuses its memory. Queries are for reached nodes only.
class Blocks {
 public:
  /// Searches the component of `root`, which must be a node of the graph.
  void find(const Subgraph& graph, int root);
  /// Also searches the component of `root`, unless it has been reached.
  void extend(const Subgraph& graph, int root);
  /// Searches every component.
  void findAll(const Subgraph& graph);

  BitSpan reached() const { return seen; }
  /// The reached nodes, each after its parent. A subtree, and so a component, is contiguous.
  const std::vector<int>& order() const { return preorder; }
  /// The node's index in order().
  int position(int node) const { return nodes[node].position; }
  /// Both are -1 at a root.
  int parent(int node) const { return nodes[node].parent; }
  int parentEdge(int node) const { return nodes[node].parentEdge; }

  /// Whether removing the node's parent cuts the node's subtree off the rest. A cut node is the parent of such a node,
  /// except that a root needs two.
  bool startsBlock(int node) const { return parent(node) >= 0 && nodes[node].low >= position(parent(node)); }
  /// Whether parentEdge(node) is a bridge.
  bool belowBridge(int node) const { return parent(node) >= 0 && nodes[node].low == position(node); }
  /// The block of parentEdge(node), or -1 at a root. A block is named by the node that starts it. It consists of the
  /// nodes that give this name and of parent(name).
  int blockOf(int node) const { return nodes[node].block; }

 private:
  struct Node {
    int position, low, parent, parentEdge, block;
    const Neighbour* next;
  };
  void clear(const Subgraph& graph);

  std::vector<Node> nodes;
  std::vector<int> preorder;
  Bitset seen;
};

}  // namespace Gecode::Graphs
