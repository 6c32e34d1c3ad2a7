#pragma once

#include <gecode/kernel.hh>
#include <memory>
#include <vector>

namespace Gecode::Graphs::Optimize {

/// A clone of a stable space for a heuristic to work on, and in it the counterpart of one of its branchers.
template <class OwnBrancher>
struct Sandbox {
  Sandbox(Space& home, const OwnBrancher& original) : space(home.clone()), brancher(find(*space, original.id())) {}

  std::unique_ptr<Space> space;
  OwnBrancher& brancher;

 private:
  static OwnBrancher& find(const Space& space, unsigned id) {
    Branchers all(space, BrancherGroup::all);
    while (all.brancher().id() != id) ++all;
    return static_cast<OwnBrancher&>(const_cast<Brancher&>(all.brancher()));
  }
};

/// Removes propagators from a space, by way of a group whose members there go too.
inline void killPropagators(Space& home, const std::vector<const Propagator*>& propagators, PropagatorGroup group) {
  for (const Propagator* const propagator : propagators) group.move(home, const_cast<Propagator&>(*propagator));
  group.kill(home);
}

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
