#pragma once

#include <cstddef>

/// The numbers that steer minimize() and satisfy(). None of them bears on which solutions there are.
namespace Gecode::Graphs::Optimize {

/// The failures for which the families' own branchers are tried before an LP is made: about what its root costs. A
/// solution counts as some failures, and so do some search nodes and some runs of propagators.
constexpr long long firstTrial = 100, failuresPerSolution = 5, nodesPerFailure = 16, propagationsPerFailure = 200;
/// With more open nodes and edges a single step of the simplex method would take too long to be stopped in time.
constexpr long long mostElementsToRelax = 250000;
/// The LP is dropped if its bound is behind the propagators' by this share of their gap.
constexpr double mostLag = 0.25;
/// A subtree gets an LP of its own once it has this many times fewer open elements, unless the LP is small already.
constexpr int shrinkage = 2;
constexpr std::size_t leastRowsToShrink = 150;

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

/// Probing takes time in the square of the graph's size, so even the root tries no more nodes and edges than this.
constexpr std::size_t mostProbesAtRoot = 10000;
/// Below it, so many of those with the most failures, and of the edges beside the last decisions.
constexpr std::size_t probesByFailures = 30, probesNearby = 60;
/// Each failure weighs this much more than the one before; what followed from a probe shares about so much blame.
constexpr double failureGrowth = 1.05, sharedBlame = 10;
/// The unit of Luby's sequence. After the last restart the engine's own tree goes on, which threads and shards can cut.
constexpr unsigned failuresPerRestart = 200;
constexpr int mostRestarts = 63;

}  // namespace Gecode::Graphs::Optimize
