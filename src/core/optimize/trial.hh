#pragma once

#include <gecode/kernel.hh>
#include <memory>

namespace Gecode::Graphs::Optimize {

/// The outcome of a short search for one solution.
struct Trial {
  enum class End { Solved, Exhausted, GivenUp };

  End end;
  /// In failures.
  long long spent;
};

/// Runs Gecode's depth-first engine on a space until its first solution, or until it has spent about so many failures.
/// It asks the stop token, and counts its nodes against the limit.
Trial tryToSolve(std::unique_ptr<Space> space, long long failures);

}  // namespace Gecode::Graphs::Optimize
