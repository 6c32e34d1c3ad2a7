#include <gecode/graph/connectivity.hh>

#include "core/actor/reify-one.hh"

namespace Gecode {

void existsPath(Home home, GraphVar x, IntOrVar source, IntOrVar target, Reify control) {
  existsPath(home, x, source, target, x.topology().nodeCount(), control);
}

void existsPath(Home home, GraphVar x, IntOrVar source, IntOrVar target, IntOrVar maxLength, Reify control) {
  if (maxLength.isConstant()) maxLength = std::clamp(maxLength.min(), -1, x.topology().nodeCount());
  const IntVarArgs arguments{Graphs::nodeVariable(home, x, source, "existsPath"),
                             Graphs::nodeVariable(home, x, target, "existsPath"), maxLength.asVariable(home)};
  const auto post = [](Home own, GraphVar y, const IntVarArgs& ints) { existsPath(own, y, ints[0], ints[1], ints[2]); };
  Graphs::reifyOnGraph(home, x, arguments, control, post, GraphCondition::Monotony::Growing);
}

void reachable(Home home, GraphVar x, IntOrVar root, Reify control) {
  Graphs::reifyOnGraph(home, x, {Graphs::nodeVariable(home, x, root, "reachable")}, control,
                       [](Home own, GraphVar y, const IntVarArgs& ints) { reachable(own, y, ints[0]); });
}

void stronglyConnected(Home home, GraphVar x, Reify control) {
  if (!x.topology().isDirected()) return connected(home, x, control);
  Graphs::reifyOnGraph(home, x, {}, control,
                       [](Home own, GraphVar y, const IntVarArgs&) { stronglyConnected(own, y); });
}

}  // namespace Gecode
