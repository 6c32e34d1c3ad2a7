#pragma once

#include <gecode/graph/subgraph.hh>
#include <vector>

namespace Gecode::Graphs {

/// The strong components of a subgraph by Tarjan's method; of an undirected one, its components. O(n + m). An object
/// reuses its memory.
class StrongComponents {
 public:
  void find(const Subgraph& graph);

  int count() const { return components; }
  /// The component of a node of the graph. They are numbered from 0 so that no arc leads to a lower number.
  int of(int node) const { return components - 1 - nodes[node].finished; }
  /// The graph's nodes by increasing component.
  const std::vector<int>& order() const { return sorted; }

 private:
  struct Node {
    int position, low, parent;
    /// How many components were finished before this node's, or -1 while that is open.
    int finished;
    const Neighbour* next;
  };
  void search(const Subgraph& graph, int root);

  std::vector<Node> nodes;
  std::vector<int> open, sorted;
  int components = 0, visited = 0;
};

}  // namespace Gecode::Graphs
