#pragma once

#include <gecode/graph/bits.hh>
#include <gecode/graph/reference.hh>

namespace Gecode {

/// A view of some nodes and edges of a reference graph, such as a bound of a graph variable. It copies nothing: it
/// follows the changes of what it views, and must not outlive it. Nodes and edges keep the reference graph's numbers.
class Subgraph : public Graphs::Boost::Model {
 public:
  Subgraph(const Graphs::Topology& whole, Graphs::BitSpan nodes, Graphs::BitSpan edges)
      : whole(&whole), nodeSet(nodes), edgeSet(edges) {}

  const Graphs::Topology& topology() const { return *whole; }
  Graphs::BitSpan nodes() const { return nodeSet; }
  Graphs::BitSpan edges() const { return edgeSet; }
  bool hasNode(int node) const { return nodeSet.contains(node); }
  bool hasEdge(int edge) const { return edgeSet.contains(edge); }
  bool empty() const { return nodeSet.empty(); }
  /// The smallest node; the subgraph must not be empty.
  int firstNode() const { return nodeSet.first(); }

 private:
  const Graphs::Topology* whole;
  Graphs::BitSpan nodeSet;
  Graphs::BitSpan edgeSet;
};

}  // namespace Gecode
