#pragma once

#include <gecode/graph/weights.hh>

#include "core/tree/steiner-graph.hh"

namespace Gecode::Graphs {

/// An undirected Steiner tree problem without negative weights that can shrink. It remembers which of the original
/// edges each of its own stands for, and which have become part of every solution.
class ShrinkingGraph {
 public:
  struct Node {
    /// Zero at a terminal, whose weight is among the fixed().
    long long weight;
    bool terminal;
    /// May list edges that are gone.
    std::vector<int> edges;
  };
  struct Edge {
    int one, other;
    long long weight;
    bool alive;
    /// The two edges that this one replaces; -1 for an original edge, which keeps its number.
    int firstPart = -1, secondPart = -1;

    int opposite(int node) const { return one ^ other ^ node; }
  };

  ShrinkingGraph(const Topology& graph, BitSpan usable, const GraphWeights& weights, const std::vector<int>& terminals);

  int nodeCount() const { return static_cast<int>(nodes.size()); }
  int terminalCount() const { return terminals; }
  /// The edges that are alive.
  int edgeCount() const { return alive; }
  const Node& node(int node) const { return nodes[node]; }
  const std::vector<Edge>& allEdges() const { return edges; }
  /// The node's edges, of which parallel ones have been cut down to the lightest.
  const std::vector<int>& edgesAt(int node);
  /// The weight of what every solution has.
  long long fixed() const { return fixedWeight; }

  void remove(int edge);
  /// Replaces the two edges of a node that is no terminal by one.
  void bypass(int node);
  /// Makes the edge part of every solution, and its ends one terminal, which is returned.
  int contract(int edge);

  /// The original edges of the solution that has these edges.
  std::vector<int> expand(std::vector<int> chosen) const;
  /// What is left, with its nodes numbered anew. Each link names its edge.
  void copyTo(SteinerGraph& graph) const;

 private:
  void makeTerminal(int node);

  std::vector<Node> nodes;
  std::vector<Edge> edges;
  std::vector<int> fixedEdges, edgeTo;
  long long fixedWeight = 0;
  int terminals = 0, alive = 0;
};

}  // namespace Gecode::Graphs
