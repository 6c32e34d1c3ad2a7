#pragma once

#include <map>
#include <mutex>
#include <thread>

#include "core/optimize/tuning.hh"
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

/// Tests change this, so that small problems reach what is meant for large ones.
struct Policy {
  long long firstTrial = Optimize::firstTrial;
  std::size_t leastRowsToShrink = Optimize::leastRowsToShrink;
  bool alwaysRelaxes = false;
};

/// minimize() with sign 1, maximize() with -1, or without an objective satisfy().
void postSearch(Home home, const std::optional<IntVar>& objective, int sign, const Policy& policy = {});

/// What all spaces below one call of minimize() share.
struct Problem : std::enable_shared_from_this<Problem> {
  Column objectiveColumn() const { return recording.integers[objective]; }

  Recording recording;
  Policy policy;
  /// The place of the objective among the integers, and 1 to minimise it or -1 to maximise.
  int objective = 0, sign = 1;
  /// The LP's propagator is the only one in this group.
  PropagatorGroup relaxationGroup;
  /// The probing brancher, if there is one, is the only one in this.
  BrancherGroup probingGroup;
  /// The last solution that each thread saw; empty before the first.
  PerThread<Domains> lastSolution;
};

/// The variables of a ClaimViews, as the constructor of a ProposingBrancher takes them.
struct Variables {
  std::vector<GraphView> graphs;
  IntVarArgs integers;
  BoolVarArgs booleans;
};

inline long long undecidedElements(const ClaimViews& views) {
  long long count = 0;
  for (const GraphView x : views.graphs) count += x.undecidedCount();
  return count;
}

/// Posts the branchers of the families, each for the weights by which the objective sees its graph.
void branchByFamilies(Home home, const Problem& problem, const Variables& variables);
/// Posts them for other weights of each graph, and says whether any graph has a shape that these can steer.
bool branchByFamilies(Home home, const Problem& problem, const Variables& variables,
                      const std::vector<GraphWeights>& weights);
/// Posts the brancher for problems in which the others find no solution.
void branchByProbing(Home home, const std::shared_ptr<const Problem>& problem, const Variables& variables);
/// Assigns whatever is left, and notes each solution in the problem.
void branchToCompletion(Home home, const std::shared_ptr<const Problem>& problem, const Variables& variables);
/// Posts the brancher that tries the others first, and follows the LP if they do not settle the problem.
void branchByRelaxation(Home home, const std::shared_ptr<const Problem>& problem, const Variables& variables);

}  // namespace Gecode::Graphs::Optimize
