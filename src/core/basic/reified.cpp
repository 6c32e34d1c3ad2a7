#include <gecode/graph/relation.hh>

#include "core/actor/reify-one.hh"

namespace Gecode {

void induced(Home home, GraphVar x, Reify control) {
  Graphs::reifyOnGraph(home, x, {}, control, [](Home own, GraphVar y, const IntVarArgs&) { induced(own, y); });
}

}  // namespace Gecode
