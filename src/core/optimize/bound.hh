#pragma once

#include "core/optimize/problem.hh"
#include "core/relaxation/relaxation.hh"

namespace Gecode::Graphs::Optimize {

/// One thread's solver of an LP.
struct Worker {
  explicit Worker(const std::shared_ptr<const Program>& program) : relaxation(program) {}

  Relaxation relaxation;
  /// Work memory.
  Domains domains;
};

/// The LP of one subtree.
class SharedRelaxation {
 public:
  /// For the subtree whose root has these views; null if that is too large, or if the stop token ends the work.
  static std::shared_ptr<const SharedRelaxation> make(const Problem& problem, const ClaimViews& views);
  SharedRelaxation(const Problem& problem, const ClaimViews& views);
  Worker& worker() const { return workers.get(program); }

  /// The undecided nodes and edges at its root.
  const long long size;

 private:
  std::shared_ptr<const Program> program;
  PerThread<Worker> workers;
};

/// Posts the propagator that solves the LP, last in the queue, and filters by its bound and its reduced costs. How much
/// it filters depends on the cuts that its thread has, so it is only weakly monotonic (Schulte and Tack 2009).
void postRelaxation(Space& home, const ClaimViews& views, const Kept<Problem>& problem,
                    const Kept<SharedRelaxation>& relaxation);

}  // namespace Gecode::Graphs::Optimize
