#include "core/optimize/trial.hh"

#include <gecode/graph/stop.hh>
#include <gecode/search.hh>

#include "core/optimize/tuning.hh"

namespace Gecode::Graphs::Optimize {

namespace {

long long spentOn(const Search::Statistics& statistics) {
  return static_cast<long long>(statistics.fail + statistics.node / nodesPerFailure +
                                statistics.propagate / propagationsPerFailure);
}

class Allowance : public Search::Stop {
 public:
  explicit Allowance(long long failures) : failures(failures) {}
  bool stop(const Search::Statistics& statistics, const Search::Options&) override {
    StopToken::current().countNodes(1);
    return spentOn(statistics) > failures || stopRequested();
  }

 private:
  long long failures;
};

}  // namespace

Trial tryToSolve(std::unique_ptr<Space> space, long long failures) {
  if (space->status() == SS_FAILED) return {Trial::End::Exhausted, 1};
  Allowance allowance(failures);
  Search::Options options;
  options.stop = &allowance;
  options.clone = false;
  DFS<Space> engine(space.release(), options);
  const std::unique_ptr<Space> solution(engine.next());
  const long long spent = spentOn(engine.statistics());
  if (solution) return {Trial::End::Solved, spent + failuresPerSolution};
  return {engine.stopped() ? Trial::End::GivenUp : Trial::End::Exhausted, spent};
}

}  // namespace Gecode::Graphs::Optimize
