#pragma once

#include "core/relaxation/relaxation.hh"

/// What the heuristics make of a point of the LP.
namespace Gecode::Graphs::Optimize {

/// For each graph, weights that are low where the point is high or reduced costs are small.
std::vector<GraphWeights> steeringWeights(const Recording& recording, const Relaxation& relaxation, double cutoff);

/// Fixes the nodes and edges on which the point and the solution agree (Danna, Rothberg and Le Pape 2005), but for
/// absent ones that would cost little. Without a solution, which is then empty, only absent ones are fixed.
void fixAgreed(const Recording& recording, const Relaxation& relaxation, const Domains& solution, double cutoff,
               Domains& domains);

/// Claims that the undecided graphs, or if there are none the numbers, are as in a point that is whole.
Branching wholePoint(const Recording& recording, const Relaxation& relaxation, const Domains& domains);

/// For a whole point that is no solution: an open column that it uses, or any that the LP knows. -1 if there is none.
Column columnInUse(const Recording& recording, const Relaxation& relaxation, const Domains& domains);

}  // namespace Gecode::Graphs::Optimize
