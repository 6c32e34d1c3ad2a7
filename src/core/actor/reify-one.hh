#pragma once

#include <gecode/graph/reify.hh>

#include "core/var/arguments.hh"

namespace Gecode::Graphs {

/// A node as a variable. Throws OutOfLimits if it is a constant that the reference graph lacks.
inline IntVar nodeVariable(Space& home, const GraphVar& x, const IntOrVar& node, const char* location) {
  if (node.isConstant()) checkNode(x, node.min(), location);
  return node.asVariable(home);
}

/// Reifies `post(home, x, ints)`, which adds no brancher, and posts it directly if the control variable demands it.
template <class Post>
void reifyOnGraph(Home home, GraphVar x, const IntVarArgs& ints, Reify control, Post post,
                  GraphCondition::Monotony monotony = GraphCondition::Monotony::None) {
  if (home.failed()) return;
  if (control.var().one() && control.mode() != RM_PMI) return post(home, x, ints);
  const auto onCopies = [post](Home own, const GraphVarArgs& graphs, const IntVarArgs& y) { post(own, graphs[0], y); };
  reify(home, {{x}, ints, onCopies, monotony}, control);
}

}  // namespace Gecode::Graphs
