#pragma once

/// The tuning constants of the cycle family. None affects which solutions there are.
namespace Gecode::Graphs::CycleTuning {

/// With at most this many undecided nodes and edges, a check of the whole graph is cheap enough for every change.
constexpr int alwaysCheckedUpTo = 200;
/// With more it waits until one in so many has been decided, as most single decisions change too little.
constexpr int shareToWaitFor = 16;

/// How a subgradient ascent spends its time.
struct Schedule {
  int steps;
  /// The steps without gain after which their length is halved.
  int patience;
  /// The gain that a step aims at, as a share of the tree's weight.
  double ambition;
};
/// The first ascent starts from nothing; later ones start from multipliers that are nearly right.
constexpr Schedule coldSchedule = {300, 12, 0.1}, warmSchedule = {30, 4, 0.01};
/// The share of the last direction that a step keeps, against zigzagging.
constexpr double momentum = 0.4;
/// Keeps sums from overflowing where the bound rises without end.
constexpr double largestMultiplier = 1LL << 41;

}  // namespace Gecode::Graphs::CycleTuning
