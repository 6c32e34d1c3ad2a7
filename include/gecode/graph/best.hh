#pragma once

#include <gecode/graph/search.hh>
#include <gecode/int.hh>
#include <gecode/search.hh>
#include <memory>
#include <type_traits>
#include <utility>
#include <vector>

/// \file
/// The K best solutions of any model.
namespace Gecode {

/// What findBest() found.
template <class Record>
struct BestSolutions {
  /// Each solution's objective and what was read from it, best first.
  std::vector<std::pair<int, Record>> solutions;
  /// Whether they are proved to be the best, or all if there are fewer than were sought.
  bool settled = false;
};

namespace Graphs {
/// The part of findBest() that does not depend on the types.
GECODE_GRAPH_EXPORT BestSolutions<std::shared_ptr<void>> findBestRecords(
    SearchRun& run, Space& root, std::size_t count, const std::function<IntVar(const Space&)>& objective,
    const std::function<std::shared_ptr<void>(const Space&)>& read, const Search::Options& options);
}  // namespace Graphs

/// Finds the `count` solutions of least objective in the run's shard; ties are broken arbitrarily. `objective(model)`
/// gives the IntVar that the model's constrain() makes smaller. `read(model)` gives what is to be kept of a solution,
/// and is called for each that is among the best so far. The options may have no cutoff.
///
/// It finds the best by branch and bound, and then lists the others in bands of the objective that rise until there are
/// enough: depth first without a top would wander among solutions that are far too bad.
template <class Model, class Objective, class Read>
auto findBest(SearchRun& run, Model& root, std::size_t count, Objective objective, Read read,
              const Search::Options& options) {
  using Record = std::decay_t<std::invoke_result_t<Read, const Model&>>;
  const BestSolutions<std::shared_ptr<void>> found = Graphs::findBestRecords(
      run, root, count, [&](const Space& space) { return std::invoke(objective, static_cast<const Model&>(space)); },
      [&](const Space& space) { return std::make_shared<Record>(std::invoke(read, static_cast<const Model&>(space))); },
      options);
  BestSolutions<Record> best{{}, found.settled};
  for (const auto& [value, record] : found.solutions)
    best.solutions.emplace_back(value, std::move(*static_cast<Record*>(record.get())));
  return best;
}

template <class Model, class Objective, class Read>
auto findBest(SearchRun& run, Model& root, std::size_t count, Objective objective, Read read) {
  return findBest(run, root, count, objective, read, run.options());
}

}  // namespace Gecode
