#pragma once

#include <map>
#include <mutex>
#include <thread>

#include "core/relaxation/recording.hh"

namespace Gecode::Graphs::Optimize {

/// One T for each thread that asks.
template <class T>
class PerThread {
 public:
  template <class... Arguments>
  T& get(const Arguments&... arguments) const {
    const std::lock_guard<std::mutex> lock(mutex);
    return own.try_emplace(std::this_thread::get_id(), arguments...).first->second;
  }

 private:
  mutable std::mutex mutex;
  mutable std::map<std::thread::id, T> own;
};

/// What all spaces below one call of minimize() share.
struct Problem : std::enable_shared_from_this<Problem> {
  Column objectiveColumn() const { return recording.integers[objective]; }

  Recording recording;
  /// The place of the objective among the integers, and 1 to minimise it or -1 to maximise.
  int objective = 0, sign = 1;
  /// The LP's propagator is the only one in this group.
  PropagatorGroup relaxationGroup;
  /// The last solution that each thread saw; empty before the first.
  PerThread<Domains> lastSolution;
};

/// The variables of a ClaimViews, as the constructor of a ProposingBrancher takes them.
struct Variables {
  std::vector<GraphView> graphs;
  IntVarArgs integers;
  BoolVarArgs booleans;
};

/// Posts the branchers of the families, each for the weights by which the objective sees its graph.
void branchByFamilies(Home home, const Problem& problem, const Variables& variables);
/// Posts them for other weights of each graph, and says whether any graph has a shape that these can steer.
bool branchByFamilies(Home home, const Problem& problem, const Variables& variables,
                      const std::vector<GraphWeights>& weights);
/// Assigns whatever is left, and notes each solution in the problem.
void branchToCompletion(Home home, const std::shared_ptr<const Problem>& problem, const Variables& variables);
/// Posts the brancher that tries the others first, and follows the LP if they do not settle the problem.
void branchByRelaxation(Home home, const std::shared_ptr<const Problem>& problem, const Variables& variables);

}  // namespace Gecode::Graphs::Optimize
