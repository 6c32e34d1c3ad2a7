#pragma once

#include <functional>
#include <gecode/graph/export.hh>
#include <memory>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

namespace Gecode {

namespace Graphs {

namespace Boost {
/// A base that leads argument-dependent lookup to the functions of boost.hh, which thus stay out of a model's way.
struct Model {};
}  // namespace Boost

/// An edge as seen from one of its ends: the node at the other end, and the edge's number.
struct Neighbour {
  int node;
  int edge;
};

/// A contiguous list of neighbours.
class Neighbours {
 public:
  Neighbours(const Neighbour* first, const Neighbour* last) : first(first), last(last) {}
  const Neighbour* begin() const { return first; }
  const Neighbour* end() const { return last; }
  int size() const { return static_cast<int>(last - first); }
  bool empty() const { return first == last; }
  const Neighbour& operator[](int i) const { return first[i]; }

 private:
  const Neighbour* first;
  const Neighbour* last;
};

/// The immutable adjacency of a reference graph, in compressed rows. Each list holds a loop once. In an undirected
/// graph out(), in() and incident() are the same list.
class GECODE_GRAPH_EXPORT Topology {
 public:
  /// Throws OutOfLimits if an edge has an end outside 0 to `nodes` - 1.
  Topology(int nodes, std::vector<std::pair<int, int>> edges, bool directed);

  bool isDirected() const { return oriented; }
  int nodeCount() const { return static_cast<int>(rows.size()); }
  int edgeCount() const { return static_cast<int>(ends.size()); }
  int source(int edge) const { return ends[edge].first; }
  int target(int edge) const { return ends[edge].second; }
  int opposite(int edge, int node) const { return ends[edge].first ^ ends[edge].second ^ node; }
  const std::vector<std::pair<int, int>>& edgeList() const { return ends; }

  Neighbours out(int node) const { return range(rows[node].outBegin, rows[node].outEnd); }
  Neighbours in(int node) const { return range(rows[node].inBegin, rows[node].inEnd); }
  /// Every edge at the node, whatever its direction.
  Neighbours incident(int node) const { return range(rows[node].outBegin, rows[node].inEnd); }

  bool operator==(const Topology& other) const;

 private:
  /// A directed row is laid out as leaving arcs, loops, entering arcs; out and in overlap in the loops.
  struct Row {
    int outBegin, inBegin, outEnd, inEnd;
  };
  Neighbours range(int first, int last) const { return {neighbours.data() + first, neighbours.data() + last}; }

  bool oriented;
  std::vector<std::pair<int, int>> ends;
  std::vector<Row> rows;
  std::vector<Neighbour> neighbours;
};

}  // namespace Graphs

/// The largest value of a graph variable. Nodes and edges are numbered from 0 in input order; loops and parallel edges
/// are allowed. Immutable, cheap to copy, and safe to share between threads.
class GECODE_GRAPH_EXPORT ReferenceGraph : public Graphs::Boost::Model {
 public:
  using EdgeList = std::vector<std::pair<int, int>>;
  using NodeNamer = std::function<std::string(int node)>;

  /// The undirected graph without nodes.
  ReferenceGraph();
  /// A copy of any Boost graph that lists its vertices and edges. Defined in <gecode/graph/boost.hh>.
  template <class BoostGraph, class = std::enable_if_t<!std::is_base_of_v<ReferenceGraph, BoostGraph>>>
  explicit ReferenceGraph(const BoostGraph& graph);

  static ReferenceGraph directed(int nodes, EdgeList edges);
  static ReferenceGraph undirected(int nodes, EdgeList edges);

  /// The same graph, whose nodes are printed by these names.
  ReferenceGraph withNames(std::vector<std::string> names) const;
  ReferenceGraph withNames(NodeNamer namer) const;
  /// The node's name, or its number if the graph has no names.
  std::string nodeName(int node) const;
  /// "a->b" or "a-b", followed by "#" and the edge's number if it has a parallel edge.
  std::string edgeName(int edge) const;

  /// The adjacency, which lives as long as any copy of this graph or any variable over it.
  const Graphs::Topology& topology() const { return *adjacency; }
  bool isDirected() const { return adjacency->isDirected(); }
  int nodeCount() const { return adjacency->nodeCount(); }
  int edgeCount() const { return adjacency->edgeCount(); }
  int source(int edge) const { return adjacency->source(edge); }
  int target(int edge) const { return adjacency->target(edge); }
  int opposite(int edge, int node) const { return adjacency->opposite(edge, node); }
  /// Whether another edge has the same ends, and if directed, the same direction.
  bool hasParallel(int edge) const;
  Graphs::Neighbours out(int node) const { return adjacency->out(node); }
  Graphs::Neighbours in(int node) const { return adjacency->in(node); }
  Graphs::Neighbours incident(int node) const { return adjacency->incident(node); }

  /// Same direction, nodes and edges, in the same order; names play no part.
  bool operator==(const ReferenceGraph& other) const { return *adjacency == *other.adjacency; }
  bool operator!=(const ReferenceGraph& other) const { return !(*this == other); }

 private:
  ReferenceGraph(int nodes, EdgeList edges, bool directed);

  std::shared_ptr<const Graphs::Topology> adjacency;
  std::shared_ptr<const NodeNamer> namer;
};

}  // namespace Gecode
