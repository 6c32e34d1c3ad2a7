#pragma once

#include "bio/query/extract/problem.hh"

namespace Gecode::Graphs {

/// Posts a bound on `cost` that counts what each node brings with it, and a brancher that goes with it. The problem has
/// a closure, which is posted apart, and no negative weight.
void minimiseClosed(Home home, GraphVar x, IntVar cost, const ExtractProblem& problem);

}  // namespace Gecode::Graphs
