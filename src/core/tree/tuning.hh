#pragma once

/// The tuning constants of the tree family. None affects which solutions there are.
namespace Gecode::Graphs::TreeTuning {

/// A set goes on growing until its cut is this much wider than the narrowest. The leeway saves switching back and
/// forth.
constexpr long long widestCut(long long narrowest) { return narrowest * 5 / 4; }

/// Arcs that an ascent or a search visits between two looks at the stop token: about a millisecond.
constexpr int arcsPerPoll = 1 << 16;
/// The same for the heuristic, so that on all but large graphs even a stopped run ends with a tree.
constexpr int heuristicArcsPerPoll = 1 << 18;
/// From this many edges on an ascent may outlast a short time limit, so a tree is built before it.
constexpr int edgesForEarlyTree = 150000;

/// A round of reductions is repeated while it removes at least one edge in so many.
constexpr int worthwhileShare = 50;
/// The most roots that one round tries; it runs the prune heuristic half as often. Beyond that, branching gains more.
constexpr int greatestEffort = 8;
/// The share of the nodes outside its tree that each step of the prune heuristic drops.
constexpr int percentPruned = 30;

/// The prices that are tried for a limit. The secant method mostly needs under ten.
constexpr unsigned mostPrices = 20;
/// Small weights are multiplied by up to this, so that a whole price can be a fraction of them.
constexpr int finestPrice = 1024;

/// The most nodes of a bundle that the landmarks know, which keeps their memory linear in the graph.
constexpr int largestBundle = 1024;

}  // namespace Gecode::Graphs::TreeTuning
