#pragma once

#include <gecode/graph/view.hh>

#include "core/cycle/pace.hh"

namespace Gecode::Graphs {

/// `x` is a cycle, by the rules that look only at a node's degree and at the ends of chains of required edges.
ExecStatus postCycleChains(Home home, GraphView x, const Pace& pace);

}  // namespace Gecode::Graphs
