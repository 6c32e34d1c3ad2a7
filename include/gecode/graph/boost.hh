#pragma once

/// \file
/// ReferenceGraph and Subgraph as Boost graphs, without a copy: vertex list, edge list, incidence, bidirectional and
/// adjacency graphs with vertex and edge index maps. A vertex is a node's number, and the index of an edge its number.
///
/// Boost fixes direction at compile time, so both types are directed graphs to it. An undirected edge then shows as two
/// opposite arcs with one index, in every list; that keeps distances, components and spanning trees right.
/// asUndirected() gives a graph that Boost knows to be undirected, with each edge once.
///
/// As in boost::filtered_graph, num_vertices() and num_edges() of a Subgraph are those of the whole graph.

#include <boost/graph/graph_traits.hpp>
#include <boost/graph/properties.hpp>
#include <boost/iterator/iterator_facade.hpp>
#include <gecode/graph/subgraph.hh>
#include <map>

namespace Gecode::Graphs::Boost {

/// A whole graph or a part of it.
class Scope {
 public:
  Scope() = default;
  Scope(const ReferenceGraph& graph) : whole(&graph.topology()) {}
  Scope(const Subgraph& graph) : whole(&graph.topology()), nodeSet(graph.nodes()), edgeSet(graph.edges()), part(true) {}

  const Topology& topology() const { return *whole; }
  bool hasEdge(int edge) const { return !part || edgeSet.contains(edge); }
  /// The first member from `from` on, or the size of the whole graph.
  int nextNode(int from) const { return part ? nodeSet.next(from) : from; }
  int nextEdge(int from) const { return part ? edgeSet.next(from) : from; }

 private:
  const Topology* whole = nullptr;
  BitSpan nodeSet, edgeSet;
  bool part = false;
};

/// What asUndirected() returns.
struct UndirectedGraph : Scope {
  explicit UndirectedGraph(const Scope& scope) : Scope(scope) {}
};

template <class G>
constexpr bool isUndirected = std::is_same_v<G, UndirectedGraph>;
template <class G, class Result>
using IfModel =
    std::enable_if_t<std::is_base_of_v<ReferenceGraph, G> || std::is_same_v<G, Subgraph> || isUndirected<G>, Result>;

/// An edge descriptor. The two ways along an edge are equal only in a graph that Boost takes for undirected.
template <bool undirected>
struct Edge {
  int from = -1, to = -1, index = -1;

  std::pair<int, int> key() const { return {index, undirected ? 0 : from}; }
  friend bool operator==(const Edge& a, const Edge& b) { return a.key() == b.key(); }
  friend bool operator!=(const Edge& a, const Edge& b) { return a.key() != b.key(); }
  friend bool operator<(const Edge& a, const Edge& b) { return a.key() < b.key(); }
};
template <class G>
using EdgeOf = Edge<isUndirected<G>>;

/// Makes an iterator of a cursor, which has value(), advance() and place().
template <class Cursor, class Value = decltype(std::declval<Cursor>().value())>
class Iterator : public boost::iterator_facade<Iterator<Cursor>, Value, std::forward_iterator_tag, Value> {
 public:
  Iterator() = default;
  explicit Iterator(const Cursor& cursor) : cursor(cursor) {}

 private:
  friend class boost::iterator_core_access;
  Value dereference() const { return cursor.value(); }
  void increment() { cursor.advance(); }
  bool equal(const Iterator& other) const { return cursor.place() == other.cursor.place(); }

  Cursor cursor{};
};
template <class Cursor>
using Range = std::pair<Iterator<Cursor>, Iterator<Cursor>>;

struct NodeCursor {
  Scope scope;
  int node;

  int value() const { return node; }
  int place() const { return node; }
  void advance() { node = scope.nextNode(node + 1); }
};

template <bool undirected>
struct EdgeCursor {
  Scope scope;
  int edge;
  bool backwards;

  Edge<undirected> value() const {
    const auto [from, to] = scope.topology().edgeList()[edge];
    return {backwards ? to : from, backwards ? from : to, edge};
  }
  std::pair<int, bool> place() const { return {edge, backwards}; }
  void advance() {
    const Topology& graph = scope.topology();
    backwards = !backwards && !undirected && !graph.isDirected() && graph.source(edge) != graph.target(edge);
    if (!backwards) edge = scope.nextEdge(edge + 1);
  }
};

enum class Around { Leaving, Entering, Adjacent };

template <bool undirected, Around what>
struct NeighbourCursor {
  Scope scope;
  int node;
  const Neighbour *at, *end;

  static auto range(const Scope& scope, int node) {
    const Topology& graph = scope.topology();
    const Neighbours list = undirected                 ? graph.incident(node)
                            : what == Around::Entering ? graph.in(node)
                                                       : graph.out(node);
    NeighbourCursor first{scope, node, list.begin(), list.end()};
    first.skipAbsent();
    return std::pair(Iterator<NeighbourCursor>(first),
                     Iterator<NeighbourCursor>({scope, node, list.end(), list.end()}));
  }

  std::conditional_t<what == Around::Adjacent, int, Edge<undirected>> value() const {
    if constexpr (what == Around::Adjacent)
      return at->node;
    else
      return {what == Around::Leaving ? node : at->node, what == Around::Leaving ? at->node : node, at->edge};
  }
  const Neighbour* place() const { return at; }
  void advance() {
    ++at;
    skipAbsent();
  }
  void skipAbsent() {
    while (at != end && !scope.hasEdge(at->edge)) ++at;
  }
};
template <class G, Around what>
using CursorAround = NeighbourCursor<isUndirected<G>, what>;

template <bool undirected>
struct EdgeIndexMap {
  using key_type = Edge<undirected>;
  using value_type = int;
  using reference = int;
  using category = boost::readable_property_map_tag;

  int operator[](const key_type& edge) const { return edge.index; }
  friend int get(EdgeIndexMap, const key_type& edge) { return edge.index; }
};
using VertexIndexMap = boost::typed_identity_property_map<int>;

struct Traversal : virtual boost::bidirectional_graph_tag,
                   virtual boost::adjacency_graph_tag,
                   virtual boost::vertex_list_graph_tag,
                   virtual boost::edge_list_graph_tag {};

template <bool undirected>
struct Traits {
  using vertex_descriptor = int;
  using edge_descriptor = Edge<undirected>;
  using directed_category = std::conditional_t<undirected, boost::undirected_tag, boost::bidirectional_tag>;
  using edge_parallel_category = boost::allow_parallel_edge_tag;
  using traversal_category = Traversal;
  using vertex_iterator = Iterator<NodeCursor>;
  using edge_iterator = Iterator<EdgeCursor<undirected>>;
  using out_edge_iterator = Iterator<NeighbourCursor<undirected, Around::Leaving>>;
  using in_edge_iterator = Iterator<NeighbourCursor<undirected, Around::Entering>>;
  using adjacency_iterator = Iterator<NeighbourCursor<undirected, Around::Adjacent>>;
  using vertices_size_type = std::size_t;
  using edges_size_type = std::size_t;
  using degree_size_type = std::size_t;

  static int null_vertex() { return -1; }
};

template <class G>
IfModel<G, Range<NodeCursor>> vertices(const G& graph) {
  const Scope scope(graph);
  return {Iterator<NodeCursor>({scope, scope.nextNode(0)}),
          Iterator<NodeCursor>({scope, graph.topology().nodeCount()})};
}
template <class G>
IfModel<G, Range<EdgeCursor<isUndirected<G>>>> edges(const G& graph) {
  using EdgeIterator = Iterator<EdgeCursor<isUndirected<G>>>;
  const Scope scope(graph);
  return {EdgeIterator({scope, scope.nextEdge(0), false}), EdgeIterator({scope, graph.topology().edgeCount(), false})};
}
template <class G>
IfModel<G, std::size_t> num_vertices(const G& graph) {
  return graph.topology().nodeCount();
}
template <class G>
IfModel<G, std::size_t> num_edges(const G& graph) {
  const Topology& whole = graph.topology();
  if (isUndirected<G> || whole.isDirected() || whole.nodeCount() == 0) return whole.edgeCount();
  return whole.out(whole.nodeCount() - 1).end() - whole.out(0).begin();
}
template <class G>
IfModel<G, int> vertex(std::size_t number, const G&) {
  return static_cast<int>(number);
}
template <class G>
IfModel<G, int> source(const EdgeOf<G>& edge, const G&) {
  return edge.from;
}
template <class G>
IfModel<G, int> target(const EdgeOf<G>& edge, const G&) {
  return edge.to;
}

template <class G>
IfModel<G, Range<CursorAround<G, Around::Leaving>>> out_edges(int node, const G& graph) {
  return CursorAround<G, Around::Leaving>::range(graph, node);
}
template <class G>
IfModel<G, Range<CursorAround<G, Around::Entering>>> in_edges(int node, const G& graph) {
  return CursorAround<G, Around::Entering>::range(graph, node);
}
template <class G>
IfModel<G, Range<CursorAround<G, Around::Adjacent>>> adjacent_vertices(int node, const G& graph) {
  return CursorAround<G, Around::Adjacent>::range(graph, node);
}
template <class G>
IfModel<G, std::size_t> out_degree(int node, const G& graph) {
  const auto [first, last] = out_edges(node, graph);
  return std::distance(first, last);
}
template <class G>
IfModel<G, std::size_t> in_degree(int node, const G& graph) {
  const auto [first, last] = in_edges(node, graph);
  return std::distance(first, last);
}
template <class G>
IfModel<G, std::size_t> degree(int node, const G& graph) {
  return out_degree(node, graph) + (isUndirected<G> ? 0 : in_degree(node, graph));
}
/// The first edge from one node to another, and whether there is one.
template <class G>
IfModel<G, std::pair<EdgeOf<G>, bool>> edge(int from, int to, const G& graph) {
  for (auto [at, end] = out_edges(from, graph); at != end; ++at)
    if (target(*at, graph) == to) return {*at, true};
  return {{}, false};
}

template <class G>
IfModel<G, VertexIndexMap> get(boost::vertex_index_t, const G&) {
  return {};
}
template <class G>
IfModel<G, int> get(boost::vertex_index_t, const G&, int node) {
  return node;
}
template <class G>
IfModel<G, EdgeIndexMap<isUndirected<G>>> get(boost::edge_index_t, const G&) {
  return {};
}
template <class G>
IfModel<G, int> get(boost::edge_index_t, const G&, const EdgeOf<G>& edge) {
  return edge.index;
}

template <class Map>
struct MapTypes {
  using type = Map;
  using const_type = Map;
};
template <class Property, bool undirected>
struct PropertyMap {};
template <bool undirected>
struct PropertyMap<boost::vertex_index_t, undirected> : MapTypes<VertexIndexMap> {};
template <bool undirected>
struct PropertyMap<boost::edge_index_t, undirected> : MapTypes<EdgeIndexMap<undirected>> {};

}  // namespace Gecode::Graphs::Boost

/// \cond
namespace boost {

#define GECODE_GRAPH_BOOST_MODEL(Model, undirected)                          \
  template <>                                                                \
  struct graph_traits<Model> : Gecode::Graphs::Boost::Traits<undirected> {}; \
  template <class Property>                                                  \
  struct property_map<Model, Property> : Gecode::Graphs::Boost::PropertyMap<Property, undirected> {};

GECODE_GRAPH_BOOST_MODEL(Gecode::ReferenceGraph, false)
GECODE_GRAPH_BOOST_MODEL(const Gecode::ReferenceGraph, false)
GECODE_GRAPH_BOOST_MODEL(Gecode::Subgraph, false)
GECODE_GRAPH_BOOST_MODEL(const Gecode::Subgraph, false)
GECODE_GRAPH_BOOST_MODEL(Gecode::Graphs::Boost::UndirectedGraph, true)
GECODE_GRAPH_BOOST_MODEL(const Gecode::Graphs::Boost::UndirectedGraph, true)
#undef GECODE_GRAPH_BOOST_MODEL

using Gecode::Graphs::Boost::adjacent_vertices, Gecode::Graphs::Boost::degree, Gecode::Graphs::Boost::edge,
    Gecode::Graphs::Boost::edges, Gecode::Graphs::Boost::get, Gecode::Graphs::Boost::in_degree,
    Gecode::Graphs::Boost::in_edges, Gecode::Graphs::Boost::num_edges, Gecode::Graphs::Boost::num_vertices,
    Gecode::Graphs::Boost::out_degree, Gecode::Graphs::Boost::out_edges, Gecode::Graphs::Boost::source,
    Gecode::Graphs::Boost::target, Gecode::Graphs::Boost::vertex, Gecode::Graphs::Boost::vertices;

}  // namespace boost
/// \endcond

namespace Gecode {

/// The graph as an undirected Boost graph; arcs lose their direction. A loop is listed once at its node. The view must
/// not outlive the reference graph or the variable.
inline Graphs::Boost::UndirectedGraph asUndirected(const ReferenceGraph& graph) {
  return Graphs::Boost::UndirectedGraph(graph);
}
inline Graphs::Boost::UndirectedGraph asUndirected(const Subgraph& graph) {
  return Graphs::Boost::UndirectedGraph(graph);
}

namespace Graphs::Boost {

/// Numbers the vertices and edges in the order of their lists.
template <class BoostGraph>
ReferenceGraph copyOf(const BoostGraph& graph, bool directed) {
  using namespace boost;
  std::map<typename graph_traits<BoostGraph>::vertex_descriptor, int> numbers;
  for (auto [at, end] = vertices(graph); at != end; ++at)
    numbers.emplace_hint(numbers.end(), *at, static_cast<int>(numbers.size()));
  ReferenceGraph::EdgeList list;
  for (auto [at, end] = edges(graph); at != end; ++at)
    list.emplace_back(numbers.at(source(*at, graph)), numbers.at(target(*at, graph)));
  return (directed ? ReferenceGraph::directed : ReferenceGraph::undirected)(static_cast<int>(numbers.size()),
                                                                            std::move(list));
}
template <class BoostGraph>
ReferenceGraph copyOf(const BoostGraph& graph) {
  return copyOf(graph, boost::is_directed_graph<BoostGraph>::value);
}
inline ReferenceGraph copyOf(const Subgraph& graph) {
  return copyOf(asUndirected(graph), graph.topology().isDirected());
}

}  // namespace Graphs::Boost

template <class BoostGraph, class>
ReferenceGraph::ReferenceGraph(const BoostGraph& graph) : ReferenceGraph(Graphs::Boost::copyOf(graph)) {}

}  // namespace Gecode
