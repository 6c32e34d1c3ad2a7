#pragma once

#include <gecode/graph/var.hh>
#include <vector>

namespace Gecode::Graphs {

/// Rules of the form "if all these nodes and edges are in a graph, so is one of those", posted as one propagator.
class Clauses {
 public:
  /// A node or an edge. The nodes come first.
  using Element = int;

  explicit Clauses(const Topology& graph) : firstEdge(graph.nodeCount()) {}

  static Element node(int node) { return node; }
  Element edge(int edge) const { return firstEdge + edge; }

  /// All of `conditions` imply one of `consequences`. No element may appear twice.
  void add(const std::vector<Element>& conditions, const std::vector<Element>& consequences);
  void imply(Element condition, Element consequence);

  /// Posts unit propagation, and spends the clauses.
  void post(Home home, GraphVar x);

 private:
  /// Twice the element, plus 1 if the clause wants it present.
  std::vector<int> literals;
  /// Clause i has the literals from starts[i] up to starts[i + 1].
  std::vector<int> starts{0};
  Element firstEdge;
};

}  // namespace Gecode::Graphs
