#include <gecode/graph/tree.hh>

#include "core/actor/reify-one.hh"

namespace Gecode {

void acyclic(Home home, GraphVar x, Reify control) {
  const auto post = [](Home own, GraphVar y, const IntVarArgs&) { acyclic(own, y); };
  Graphs::reifyOnGraph(home, x, {}, control, post, GraphCondition::Monotony::Shrinking);
}

void tree(Home home, GraphVar x, Reify control) {
  Graphs::reifyOnGraph(home, x, {}, control, [](Home own, GraphVar y, const IntVarArgs&) { tree(own, y); });
}

void arborescence(Home home, GraphVar x, IntOrVar root, Reify control) {
  Graphs::reifyOnGraph(home, x, {Graphs::nodeVariable(home, x, root, "arborescence")}, control,
                       [](Home own, GraphVar y, const IntVarArgs& ints) { arborescence(own, y, ints[0]); });
}

}  // namespace Gecode
