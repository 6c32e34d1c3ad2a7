#pragma once

#include <gecode/graph/exception.hh>
#include <gecode/graph/var.hh>

/// The checks of post functions' arguments. `location` names the post function.
namespace Gecode::Graphs {

inline void checkNode(const GraphVar& x, int node, const char* location) {
  if (node < 0 || node >= x.topology().nodeCount()) throw OutOfLimits(location, "The reference graph has no such node");
}

inline void checkEdge(const GraphVar& x, int edge, const char* location) {
  if (edge < 0 || edge >= x.topology().edgeCount()) throw OutOfLimits(location, "The reference graph has no such edge");
}

inline void checkSameGraph(const GraphVar& x, const GraphVar& y, const char* location) {
  if (x.graph() != y.graph()) throw GraphMismatch(location);
}

}  // namespace Gecode::Graphs
