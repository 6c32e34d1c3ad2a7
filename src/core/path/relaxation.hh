#pragma once

#include "core/path/walk.hh"

namespace Gecode::Graphs::Path {

/// What the relaxation has learnt on the way down the search tree.
struct Lessons {
  /// A node at which a relaxed path clashed, and how the bound accounts for it.
  struct Contested {
    int node;
    TourSolver::Toll toll;
  };
  std::vector<Contested> contested;
  /// When there are too many required nodes to order them all: those that a relaxed path missed.
  std::vector<int> missed;
  /// No path is shorter.
  double shortest = 0;
};

/// The result of one round of the relaxation.
struct Relaxed {
  enum class Verdict {
    Impossible,  ///< No path is within the limit
    Tightened,   ///< The lessons grew, so that another round will tell more
    Exhausted    ///< Another round would tell nothing new
  };
  Verdict verdict = Verdict::Exhausted;
  /// No path weighs less.
  long long bound = Int::Limits::min;
  /// A path that meets all conditions, if one came up.
  Walk path;
  /// The relaxed path, if there is one.
  Walk hint;
  /// A node to branch on, or -1: the most promising of a list that the relaxed path misses, or the most contested.
  int candidate = -1;
};

/// Finds the lightest walk through the required nodes that visits no contested node twice, and adds its clashes to the
/// lessons: decremental state-space relaxation. Rounds repeated this way end in the lightest path or in a proof that
/// there is none, unless they outgrow their limits. The propagator of degrees must be at its fixpoint.
Relaxed relax(const Views& path, int limit, const Conditions& conditions, Lessons& lessons);

}  // namespace Gecode::Graphs::Path
