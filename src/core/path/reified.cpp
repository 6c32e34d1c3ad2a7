#include <gecode/graph/path.hh>

#include "core/actor/reify-one.hh"

namespace Gecode {

void Graphs::reifyPath(Home home, GraphVar x, IntOrVar source, IntOrVar target, Reify control) {
  reifyOnGraph(home, x, {nodeVariable(home, x, source, "path"), nodeVariable(home, x, target, "path")}, control,
               [](Home own, GraphVar y, const IntVarArgs& ends) { path(own, y, ends[0], ends[1]); });
}

}  // namespace Gecode
