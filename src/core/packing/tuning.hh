#pragma once

#include <cstddef>

/// The constants that trade the packing's time against its strength. None affects which solutions exist.
namespace Gecode::Graphs::Packing::Tuning {

/// The relaxation runs epochs of doubling length. Longer ones gain little, and the search below resumes from the same
/// multipliers anyway.
constexpr int firstEpoch = 10, lastEpoch = 80;
/// It gives up if an epoch of this length closes less than this share of the gap: shorter ones are too erratic to
/// judge.
constexpr int shortestJudgedEpoch = 40;
constexpr double leastProgress = 0.1;
/// The ratio of the dual to the primal steps, in typical costs.
constexpr float stepBalance = 1.5F;
/// After its own pruning, solving the relaxation again pays only if at most this share of its items is left.
constexpr double mostLeftToSolveAgain = 0.7;

/// A component with more items first gets a better start by neighbourhood search, against which the bound decides more.
constexpr int mostItemsUnpolished = 200;
/// Starting threads takes longer than searching a component of this size.
constexpr int mostItemsForOneThread = 60;
/// A component is split again if its largest piece has at most this share of its items, which keeps the depth of the
/// splitting logarithmic.
constexpr double largestPiece = 0.9;
/// The items that a neighbourhood frees last lie at its rim, where the fixed ones hem them in. So only this share stops
/// being seeds.
constexpr std::size_t centralPercent = 70;

}  // namespace Gecode::Graphs::Packing::Tuning
