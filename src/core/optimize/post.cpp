#include <gecode/graph/map-branch.hh>
#include <gecode/graph/optimize.hh>

#include "core/optimize/problem.hh"

namespace Gecode {

namespace {

void optimize(Home home, const IntVar& objective, int sign) {
  using namespace Graphs::Optimize;
  GECODE_POST;
  Graphs::Recorder recorder(home);
  const auto problem = std::make_shared<Problem>();
  problem->objective = recorder.placeOf(objective);
  problem->sign = sign;
  problem->recording = std::move(recorder.recording);
  const Variables variables{recorder.graphs, recorder.integers, recorder.booleans};

  branchByRelaxation(home, problem, variables);
  for (const auto& [f, pattern] : recorder.maps)
    pattern.varimp() != nullptr ? branch(home, f, pattern) : branch(home, f);
  branchByFamilies(home, *problem, variables);
  branchToCompletion(home, problem, variables);
}

}  // namespace

void minimize(Home home, IntVar objective) { optimize(home, objective, 1); }
void maximize(Home home, IntVar objective) { optimize(home, objective, -1); }
void satisfy(Home home) {
  if (!home.failed()) optimize(home, IntVar(home, 0, 0), 1);
}

}  // namespace Gecode
