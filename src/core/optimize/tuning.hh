#pragma once

/// The numbers that steer minimize() and satisfy(). None of them bears on which solutions there are.
namespace Gecode::Graphs::Optimize {

/// The failures for which the families' own branchers are tried before an LP is made: about what its root costs. A
/// solution counts as some failures, and so do some search nodes.
constexpr long long firstTrial = 100, failuresPerSolution = 5, nodesPerFailure = 16;
/// The LP is dropped if its bound is behind the propagators' by this share of their gap.
constexpr double mostLag = 0.25;

/// A heuristic runs at the root, and then after so many search nodes. The wait doubles each time that it finds nothing,
/// up to `longestWait` times the first.
constexpr int waitToSteer = 4, waitToDive = 8, waitToSearchNearby = 16, longestWait = 32;
/// The failures that each may spend.
constexpr long long failuresToSteer = 4, failuresToDive = 4, failuresNearby = 30;
/// The weights that steer a family's heuristic range up to twice this.
constexpr double steeringScale = 100;

/// A column's pseudo-costs are trusted after so many observations; until then its branches are tried on the LP.
constexpr int reliability = 2;
/// Such trials at one node, and how many in a row may fail to beat the best.
constexpr int mostTrials = 12, mostIdleTrials = 4;

}  // namespace Gecode::Graphs::Optimize
