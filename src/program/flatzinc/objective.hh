#pragma once

#include "program/flatzinc/globals.hh"

namespace Gecode::Graphs {

/// Makes the parser show each linear equation to weighByObjective() before it posts it.
void recordEquations();

/// Gives the globals the weights that the objective puts on their nodes and edges, so that their bounds and branchers
/// work on it: the negated weights of a cost that is maximised, or the terms of a sum that the model states itself.
/// The solutions stay the same.
void weighByObjective(FlatZinc::FlatZincSpace& home, std::vector<GraphGlobals::Global>& globals);

}  // namespace Gecode::Graphs
