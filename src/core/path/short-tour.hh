#pragma once

#include "core/path/tour.hh"

namespace Gecode::Graphs {

/// Makes `tour` a short one from the source to the sink through one stop of each of `choices`, by insertion and by
/// exchanging neighbouring parts. Goals and resources play no part. It starts from `tour` unless that is empty, and
/// returns the length, which is `endless` if it found no tour.
double shortenTour(const TourProblem& problem, const std::vector<std::vector<int>>& choices, std::vector<int>& tour);

}  // namespace Gecode::Graphs
