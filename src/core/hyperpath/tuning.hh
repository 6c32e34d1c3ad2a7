#pragma once

/// The tuning constants of hyperpaths. None affects which solutions there are.
namespace Gecode::Graphs::HyperpathTuning {

/// How many times more than its cost a step's reduced cost counts in the heuristic's second try: enough for a detour of
/// a few steps that meet landmarks to win.
constexpr long long reducedCostEmphasis = 4;
/// The landmarks that one separation looks for. Each solve of the LP costs more than a few of them.
constexpr int landmarksPerRound = 24;
/// Less is the LP's rounding noise.
constexpr double leastViolation = 1e-4;

}  // namespace Gecode::Graphs::HyperpathTuning
