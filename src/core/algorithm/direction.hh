#pragma once

#include <gecode/graph/reference.hh>

namespace Gecode::Graphs {

/// How a search follows arcs. In an undirected graph the three are the same.
enum class Direction { Forward, Backward, Either };

/// The edges by which a search leaves the node.
inline Neighbours leaving(const Topology& graph, int node, Direction direction) {
  return direction == Direction::Forward    ? graph.out(node)
         : direction == Direction::Backward ? graph.in(node)
                                            : graph.incident(node);
}

/// The edges by which a search enters the node.
inline Neighbours entering(const Topology& graph, int node, Direction direction) {
  return direction == Direction::Forward    ? graph.in(node)
         : direction == Direction::Backward ? graph.out(node)
                                            : graph.incident(node);
}

}  // namespace Gecode::Graphs
