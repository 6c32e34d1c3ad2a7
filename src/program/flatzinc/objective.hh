#pragma once

#include "program/flatzinc/globals.hh"

namespace Gecode::Graphs {

/// Gives the globals the weights that the objective puts on their nodes and edges, so that their bounds and branchers
/// work on it: the negated weights of a cost that is maximised, or the terms of a sum that the model states itself.
/// The solutions stay the same.
void weighByObjective(FlatZinc::FlatZincSpace& home, const std::vector<ModelRow>& rows,
                      std::vector<GraphGlobals::Global>& globals);

/// If the objective is the weight of an undirected tree or connected graph, bounds it by the Steiner reductions and
/// posts a brancher that tries their solution first. Both hold whatever else the model says.
void startFromReductions(Space& home, const GraphGlobals::Global& global);

}  // namespace Gecode::Graphs
