#pragma once

#include "bio/query/match/instance.hh"

namespace Gecode::Graphs {

/// Compares the answer's count, which is whole, with those in the query's random networks. Throws Stopped.
void addSignificance(MatchAnswer& answer, const MatchInstance& instance,
                     const std::function<void(MapModel&)>& sideConstraints, SearchRun& run);

}  // namespace Gecode::Graphs
