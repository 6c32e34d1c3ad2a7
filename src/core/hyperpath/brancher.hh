#pragma once

#include <memory>

#include "core/hyperpath/steps.hh"

namespace Gecode::Graphs {

/// `cost` holds the weight of `x`, or nothing.
void branchOnHyperpath(Home home, GraphVar x, const IntVarArgs& cost,
                       const std::shared_ptr<const Hypergraph>& hypergraph);

}  // namespace Gecode::Graphs
