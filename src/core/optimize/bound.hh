#pragma once

#include "core/optimize/problem.hh"
#include "core/optimize/pseudo-costs.hh"

namespace Gecode::Graphs::Optimize {

/// When a heuristic is next due, in search nodes.
struct Schedule {
  long long due = 0, wait = 0;
  /// When it last found a solution.
  double cutoff = Simplex::infinity;
};

/// What one thread knows of an LP.
struct Worker {
  explicit Worker(const std::shared_ptr<const Program>& program)
      : relaxation(program), pseudoCosts(program->columnCount()) {}

  Relaxation relaxation;
  PseudoCosts pseudoCosts;
  long long nodes = 0;
  std::array<Schedule, 3> heuristics;
  /// Work memory.
  Domains domains;
};

/// The LP of one subtree.
class SharedRelaxation {
 public:
  /// For the subtree whose root has these views.
  SharedRelaxation(const Problem& problem, const ClaimViews& views);
  Worker& worker() const { return workers.get(program); }

 private:
  std::shared_ptr<const Program> program;
  PerThread<Worker> workers;
};

/// Posts the propagator that solves the LP, last in the queue, and filters by its bound and its reduced costs. How much
/// it filters depends on the cuts that its thread has, so it is only weakly monotonic (Schulte and Tack 2009).
void postRelaxation(Space& home, const ClaimViews& views, const Kept<Problem>& problem,
                    const Kept<SharedRelaxation>& relaxation);

}  // namespace Gecode::Graphs::Optimize
