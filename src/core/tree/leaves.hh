#pragma once

#include <gecode/graph/bits.hh>
#include <gecode/graph/reference.hh>

namespace Gecode::Graphs {

/// A subgraph whose leaves can be taken off, each in constant time.
class Leaves {
 public:
  Leaves(const Topology& graph, const std::vector<int>& nodes, const std::vector<int>& edges)
      : graph(graph),
        nodeSet(graph.nodeCount()),
        edgeSet(graph.edgeCount()),
        degrees(graph.nodeCount()),
        edgeSums(graph.nodeCount()) {
    for (const int node : nodes) nodeSet.add(node);
    for (const int edge : edges) {
      edgeSet.add(edge);
      count(edge, 1);
    }
  }

  bool isLeaf(int node) const { return degrees[node] == 1; }
  int edgeOf(int leaf) const { return edgeSums[leaf]; }
  /// Gives the leaf's neighbour.
  int remove(int leaf) {
    const int edge = edgeOf(leaf);
    nodeSet.remove(leaf);
    edgeSet.remove(edge);
    count(edge, -1);
    return graph.opposite(edge, leaf);
  }

  /// What is left, in increasing order.
  std::vector<int> nodes() const { return {nodeSet.begin(), nodeSet.end()}; }
  std::vector<int> edges() const { return {edgeSet.begin(), edgeSet.end()}; }

 private:
  void count(int edge, int change) {
    for (const int end : {graph.source(edge), graph.target(edge)}) {
      degrees[end] += change;
      edgeSums[end] ^= edge;
    }
  }

  const Topology& graph;
  Bitset nodeSet, edgeSet;
  /// A leaf's one edge is the exclusive-or of those that it has left.
  std::vector<int> degrees, edgeSums;
};

}  // namespace Gecode::Graphs
