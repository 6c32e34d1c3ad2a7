#pragma once

#include <cstddef>

/// The numbers that steer the shared relaxation. None of them bears on which solutions there are.
namespace Gecode::Graphs::Tuning {

/// A value this near a whole number counts as that number; Clp's own tolerance is 1e-7.
constexpr double integrality = 1e-5;
/// A cut that is violated by less moves the bound too little to pay for its row.
constexpr double leastViolation = 0.01;
/// Cuts around one sink in one round. Later ones save rounds, but are ever denser.
constexpr int nestedCuts = 2;
/// Rivals of a column that are tried for one clique, so that merging stays linear in the conflicts.
constexpr int cliqueCandidates = 64;
/// How many times as many terms the rows may have once the defined columns are substituted.
constexpr long long growthBySubstitution = 16;
/// Edges times layers, beyond which a limit on depths is left to the propagators.
constexpr long long mostLayeredEdges = 400000;

/// The LP starts with the cheapest columns of each equation: all of a sparse graph, and the near neighbours in a dense.
constexpr std::size_t firstColumnsPerRow = 8;
/// At least so many columns may enter in one round, and as many as there are rows.
constexpr std::size_t leastColumnsPerRound = 100;
/// Solves after which a row that stays slack, or a column that stays at 0, leaves the LP.
constexpr int rowAge = 8, columnAge = 40;
/// Terms of the cuts outside the LP that are kept to be checked, for each term of the program's own rows.
constexpr std::size_t poolGrowth = 20, leastPool = 100000;

/// Separation ends once so many rounds in a row have each closed less than `leastProgress` of the gap.
constexpr int patienceAtRoot = 6, patience = 1;
constexpr double leastProgress = 0.02;
/// Only against cycling: pivots in one solve for each row, and rounds for one search node.
constexpr int pivotsPerRow = 50, mostRounds = 1000;
/// Pivots for an estimate of a branch.
constexpr int trialPivots = 25;

}  // namespace Gecode::Graphs::Tuning
