#pragma once

#include <vector>

namespace Gecode::Graphs::Path {

/// Sets of vertices without vertex 0 that less than `least` flows into, by a minimum cut between vertex 0 and each
/// other. `flows` has a row (from) and a column (to) for each of `size` vertices.
std::vector<std::vector<bool>> findSubtours(const std::vector<double>& flows, int size, double least);

}  // namespace Gecode::Graphs::Path
