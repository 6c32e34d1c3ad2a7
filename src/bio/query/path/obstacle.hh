#pragma once

#include <gecode/graph/bio/path.hh>
#include <string>

namespace Gecode::Graphs {

/// Why a query that has no path has none, as far as two breadth-first searches can tell. `idle` is sorted.
std::string findObstacle(const PathNetwork& network, const PathQuery& query, const std::vector<int>& idle);

}  // namespace Gecode::Graphs
