#pragma once

#include <gecode/graph/var.hh>
#include <gecode/int.hh>
#include <memory>
#include <vector>

namespace Gecode {

/// A weight, of any sign, for each node and edge of a reference graph. A subgraph weighs the sum over its nodes and
/// edges. Immutable and cheap to copy.
class GECODE_GRAPH_EXPORT GraphWeights {
 public:
  /// An empty array stands for zeros.
  GraphWeights(std::vector<int> nodes, std::vector<int> edges);
  GraphWeights(const IntArgs& nodes, const IntArgs& edges);
  static GraphWeights onNodes(const IntArgs& nodes) { return {nodes, IntArgs()}; }
  static GraphWeights onEdges(const IntArgs& edges) { return {IntArgs(), edges}; }

  int node(int node) const { return tables->nodes.empty() ? 0 : tables->nodes[node]; }
  int edge(int edge) const { return tables->edges.empty() ? 0 : tables->edges[edge]; }
  /// The arrays as given, empty or not.
  const std::vector<int>& nodeTable() const { return tables->nodes; }
  const std::vector<int>& edgeTable() const { return tables->edges; }
  bool anyNegative() const { return tables->anyNegative; }
  long long of(const Subgraph& subgraph) const;

  /// Throws Graphs::ArgumentSizeMismatch unless these are weights of `graph`.
  void check(const ReferenceGraph& graph, const char* location) const;

 private:
  struct Tables {
    std::vector<int> nodes, edges;
    bool anyNegative;
  };
  std::shared_ptr<const Tables> tables;
};

}  // namespace Gecode
