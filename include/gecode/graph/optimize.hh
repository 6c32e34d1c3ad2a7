#pragma once

#include <gecode/graph/export.hh>
#include <gecode/int.hh>

/// \file
/// One search for any model of graph constraints and side constraints.
namespace Gecode {

/// Branches so as to make `objective` small, for a branch-and-bound engine whose space constrains that variable. Call
/// it after the constraints: it tries the bounds and heuristics of their families first, and where these do not settle
/// the problem it solves their linear facts together, as one LP with connectivity cuts.
///
/// It assigns the objective and every variable of a graph constraint or a linearRow(); post further branchers after it
/// for any others. It reaches each solution once under DFS, BAB, restarts, threads and shards. Its choices depend on
/// what it has learnt, so LDS, which needs the same tree in each probe, may miss solutions.
GECODE_GRAPH_EXPORT void minimize(Home home, IntVar objective);
GECODE_GRAPH_EXPORT void maximize(Home home, IntVar objective);
/// The same for a model without an objective.
GECODE_GRAPH_EXPORT void satisfy(Home home);

/// Gecode's linear(), which also records its row for minimize(). Without `a` the coefficients are 1.
GECODE_GRAPH_EXPORT void linearRow(Home home, const IntArgs& a, const IntVarArgs& x, IntRelType relation, int c,
                                   IntPropLevel level = IPL_DEF);
GECODE_GRAPH_EXPORT void linearRow(Home home, const IntArgs& a, const IntVarArgs& x, IntRelType relation, IntVar y,
                                   IntPropLevel level = IPL_DEF);
GECODE_GRAPH_EXPORT void linearRow(Home home, const IntArgs& a, const BoolVarArgs& x, IntRelType relation, int c,
                                   IntPropLevel level = IPL_DEF);
GECODE_GRAPH_EXPORT void linearRow(Home home, const IntArgs& a, const BoolVarArgs& x, IntRelType relation, IntVar y,
                                   IntPropLevel level = IPL_DEF);
template <class Variables, class Total>
void linearRow(Home home, const Variables& x, IntRelType relation, const Total& total) {
  linearRow(home, IntArgs::create(x.size(), 1, 0), x, relation, total);
}

/// Records, and does not post, that the sum of `a` times `x` and of `b` times `y` is in the relation to `c`: for a row
/// that other constraints imply. If they do not, solutions are lost.
GECODE_GRAPH_EXPORT void impliedRow(Home home, const IntArgs& a, const IntVarArgs& x, const IntArgs& b,
                                    const BoolVarArgs& y, IntRelType relation, int c);

}  // namespace Gecode
