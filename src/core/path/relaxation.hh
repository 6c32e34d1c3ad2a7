#pragma once

#include "core/path/walk.hh"

namespace Gecode::Graphs::Path {

/// How far the state-space relaxation has been tightened on the way down the search tree.
struct Refinement {
  /// A node at which a relaxed path clashed, and how the bound accounts for it.
  struct Critical {
    int node;
    TourSolver::Multiplier multiplier;
  };
  std::vector<Critical> critical;
  /// When there are too many required nodes to order them all: those that a relaxed path missed.
  std::vector<int> missed;
  /// No path is shorter.
  double shortest = 0;
};

/// The result of one round of the relaxation.
struct Relaxed {
  enum class Verdict {
    Impossible,  ///< No path is within the limit
    Tightened,   ///< The refinement grew, so that another round will tell more
    Exhausted    ///< Another round would tell nothing new
  };
  Verdict verdict = Verdict::Exhausted;
  /// No path weighs less.
  long long bound = Int::Limits::min;
  /// A path that meets all conditions, if one came up.
  Walk path;
  /// The relaxed path, if there is one.
  Walk hint;
  /// A node to branch on, or -1: the most promising of a list that the relaxed path misses, or the dearest critical
  /// one.
  int candidate = -1;
  bool missesList = false;
  /// The steps that it took.
  long long work = 0;
};

struct RoundLimits {
  /// The greatest weight of a path.
  int weight;
  /// Nothing is done unless there are so many chains besides those of the ends; a list counts towards the least.
  int leastChains, mostChains;
  int states;
};

/// Finds the lightest walk through the required nodes that visits no critical node twice, and makes the nodes at which
/// it clashes critical: decremental state-space relaxation (Righini and Salani 2008). Rounds repeated this way end in
/// the lightest path or in a proof that there is none, unless they outgrow their limits. The walk's legs are also led
/// around each other, which often gives a path early. The propagator of degrees must be at its fixpoint.
Relaxed relax(const Views& path, const RoundLimits& limits, const Conditions& conditions, Refinement& refinement);

}  // namespace Gecode::Graphs::Path
