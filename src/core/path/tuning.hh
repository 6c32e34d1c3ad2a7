#pragma once

#include <cstddef>

/// The constants that decide how the path family spends its time. None of them changes which solutions there are.
namespace Gecode::Graphs::Path::Tuning {

// Ordering chains by Held and Karp's recursion takes twice as long with each further one.

/// So many are ordered in about the time of a graph search. Of more, the filter of distances orders a sample, and the
/// state-space relaxation only those that a relaxed path missed.
constexpr int fewChains = 10;
/// The goals of one relaxation, and with those that track a resource exactly: tables of a few megabytes.
constexpr int mostGoals = 14, mostGoalsWithExact = 15;
/// Missed chains become goals a few at a time, since the detour to one often passes others.
constexpr int missedPerRound = 3;
/// Beyond this many chains, the order of a few says little and is not worth a search from each.
constexpr int mostChains = 40;
/// Each node of a list is a stop, and costs a graph search.
constexpr int mostInList = 16;

// Work is counted in steps of a dynamic programme, which take a few nanoseconds.

/// As much as a search node, about a millisecond.
constexpr long long workPerNode = 200'000;
/// What the state-space relaxation may spend on one domain while the linear programme could take over, or where no
/// brancher follows it. Nearly all that it ever settles it settles in this.
constexpr long long patience = 50 * workPerNode;
/// The states of one round in those cases, and otherwise: some 50 MB.
constexpr int fewStates = 1 << 15, mostStates = 1 << 20;
/// With this many critical nodes, filtering the graph costs less than the rounds that it saves.
constexpr std::size_t criticalToFilter = 24;

// The tour solver.

/// The states of its first attempt; each further one has three times as many.
constexpr int firstStates = 1000;
/// The subgradient steps after the first attempt, and after later ones.
constexpr int firstPriceSteps = 10, laterPriceSteps = 40;
/// A resource is tracked exactly, which doubles the table of orders, once the states far outnumber its rows.
constexpr int statesPerOrder = 8;
/// Where distances are short, two searches meet after some root of the graph; a backward one sees so many roots.
constexpr double rootsOfApproach = 4;
/// Only the nearest dominators of a node are compared, which keeps that rule linear.
constexpr int dominatorDepth = 8;

// The heuristics.

/// The orders in which the stretches of a walk are led around each other, within a bound and within a heuristic.
constexpr int quickReroutings = 3, thoroughReroutings = 10;
/// Negotiation is for so many stops: with fewer the relaxation is quick, and a round takes the cube of the number.
constexpr std::size_t leastToNegotiate = 13, mostToNegotiate = 300;
/// The rounds that are tried for a first path, and for each better one.
constexpr int roundsForFirst = 100, roundsForBetter = 30;
/// What a clash adds to a node's length, as a share of the mean leg, and how that grows while there is no path.
constexpr double surcharge = 0.3, surchargeGrowth = 1.05;

// The linear programme over legs.

/// A round costs a graph search for each stop.
constexpr int mostStops = 250;
/// The legs from each stop with which it starts, and that a round adds: more save rounds, and slow the simplex.
constexpr std::size_t firstLegsPerStop = 12, newLegsPerStop = 4;
/// The legs that are handed down the search tree, for each row.
constexpr std::size_t legsKeptPerRow = 4;
/// Breaking a row is first priced like a whole path, which keeps the duals calm. While that is not enough the price
/// grows by this factor, up to so many times the greatest cost.
constexpr double penaltyGrowth = 8, highestPenalty = 64;
/// The dives before the first split, the legs that one may take back, and the noise on the shares of all but the first.
constexpr int mostDives = 4, diveRetreats = 6;
constexpr double diveNoise = 0.4;
/// Against cycling on numerical noise. A programme converges in a few dozen rounds.
constexpr int mostRounds = 1000, mostPivots = 20'000;

}  // namespace Gecode::Graphs::Path::Tuning
