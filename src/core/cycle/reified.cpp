#include <gecode/graph/tree.hh>

#include "core/actor/reify-one.hh"

namespace Gecode {

void cycle(Home home, GraphVar x, Reify control) {
  Graphs::reifyOnGraph(home, x, {}, control, [](Home own, GraphVar y, const IntVarArgs&) { cycle(own, y); });
}

}  // namespace Gecode
