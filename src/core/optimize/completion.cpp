#include <gecode/graph/branch.hh>

#include "core/optimize/problem.hh"

namespace Gecode::Graphs::Optimize {

namespace {

/// Gives the numbers that are left their least values, and last of all the objective its best.
class Completion : public ProposingBrancher {
 public:
  Completion(Home home, const std::shared_ptr<const Problem>& problem, const Variables& variables)
      : ProposingBrancher(home, variables.graphs, variables.integers, variables.booleans), problem(home, problem) {}
  Completion(Space& home, Completion& other) : ProposingBrancher(home, other), problem(home, other.problem) {}
  Actor* copy(Space& home) override { return new (home) Completion(home, *this); }
  size_t dispose(Space& home) override {
    (void)ProposingBrancher::dispose(home);
    return sizeof(*this);
  }

  bool status(const Space& home) const override {
    if (ProposingBrancher::status(home)) return true;
    problem->recording.columns.read(views, problem->lastSolution.get());
    return false;
  }

 private:
  Branching plan(Space&) override {
    for (int at = 0; at < views.booleans.size(); at++)
      if (!views.booleans[at].assigned()) return Claim::boolean(at, false);
    for (int at = 0; at < views.integers.size(); at++)
      if (at != problem->objective && !views.integers[at].assigned()) return halve(at, true);
    return halve(problem->objective, problem->sign > 0);
  }

  Claim halve(int integer, bool lowerFirst) const {
    const Int::IntView x = views.integers[integer];
    return Claim::atMost(integer, static_cast<int>(x.min() + (0LL + x.max() - x.min()) / 2), lowerFirst);
  }

  Kept<Problem> problem;
};

}  // namespace

void branchToCompletion(Home home, const std::shared_ptr<const Problem>& problem, const Variables& variables) {
  for (const GraphView x : variables.graphs) branch(home, GraphVar(x));
  if (!home.failed()) (void)new (home) Completion(home, problem, variables);
}

}  // namespace Gecode::Graphs::Optimize
