#include "bio/query/path/obstacle.hh"
#include "bio/query/path/search.hh"

namespace Gecode {

namespace {

using Graphs::PathSearch;

/// Whether the query has any path without some nodes, if all others may be used.
Question questionOf(const PathNetwork& network, const PathQuery& query,
                    const PathSearch::SideConstraints& sideConstraints) {
  return [&](const std::vector<int>& leftOut, const SearchSettings& settings) {
    PathQuery any = query;
    any.goal = PathQuery::Goal::Any;
    any.running = {};
    any.running.keepBlocked = true;
    any.avoid.insert(any.avoid.end(), leftOut.begin(), leftOut.end());
    SearchRun run(settings);
    const PathSearch::Result found = PathSearch(network, any, run, false, sideConstraints).solve(1);
    return Witness{run.finish(found.proof.settled, found.paths.size(), SearchStatus::Found),
                   found.paths.empty() ? std::vector<int>() : found.paths.front().nodes};
  };
}

std::string whyNoPath(const PathAnswer& answer, const SearchSettings& settings,
                      const PathSearch::SideConstraints& sideConstraints) {
  const IdleNodes idle = Graphs::idleOf(answer.network, answer.query);
  std::string obstacle = Graphs::findObstacle(answer.network, answer.query, idle.all());
  // Another shard may have a path.
  if (settings.shard.count > 1) return obstacle;
  const std::string cause =
      explainIdle(answer.network.network(), idle, questionOf(answer.network, answer.query, sideConstraints), settings,
                  answer.outcome);
  return obstacle + (obstacle.empty() || cause.empty() ? "" : "; ") + cause;
}

/// The cheapest path, then the cheapest that differs enough from it, and so on.
PathSearch::Result findDifferent(PathSearch& search, std::size_t wanted) {
  PathSearch::Result all = search.solve(1);
  for (bool more = !all.paths.empty(); more && all.proof.settled && all.paths.size() < wanted;) {
    search.differFrom(all.paths.back());
    PathSearch::Result next = search.solve(1);
    more = !next.paths.empty();
    if (more) all.paths.push_back(std::move(next.paths.front()));
    all.proof.settled = next.proof.settled;
    all.proof.tolerance = std::max(all.proof.tolerance, next.proof.tolerance);
  }
  return all;
}

}  // namespace

PathAnswer findPaths(const PathNetwork& network, const PathQuery& query, const SearchSettings& settings,
                     const std::function<void(PathModel&)>& sideConstraints) {
  SearchRun run(settings);
  const Graphs::PathGraph& data = Graphs::PathGraph::of(network);
  const bool optimises = query.goal == PathQuery::Goal::Best, differs = optimises && query.differ > 0;
  if (query.best < 1 || settings.solutionLimit < 1) throw InputError("the number of paths sought must be at least 1");
  if (!(query.differ >= 0 && query.differ <= 1)) throw InputError("the share by which paths differ is from 0 to 1");
  if (differs && settings.shard.count > 1) throw InputError("a search for paths that differ cannot be cut into shards");
  const std::size_t wanted = std::min<std::uint64_t>(query.best, settings.solutionLimit);
  PathSearch search(network, query, run, true, sideConstraints);
  PathSearch::Result found = differs ? findDifferent(search, wanted) : search.solve(wanted);
  if (optimises && found.paths.size() == wanted && wanted < static_cast<std::size_t>(query.best))
    found.proof.settled = false;

  PathAnswer answer(network, query);
  answer.paths = std::move(found.paths);
  SearchOutcome& outcome = answer.outcome = run.finish(found.proof.settled, found.count + answer.paths.size(),
                                                       optimises ? SearchStatus::Optimal : SearchStatus::Complete);
  if (outcome.bound) outcome.bound = data.shown(*outcome.bound);
  found.proof.addTo(outcome);
  if (outcome.bound && !answer.paths.empty())
    outcome.bound = std::min(*outcome.bound, data.shown(answer.paths.front().cost));
  if (outcome.bound) outcome.bound = data.shown(*outcome.bound);
  if (outcome.status == SearchStatus::None) outcome.note = whyNoPath(answer, settings, sideConstraints);
  if (!found.proof.settled && outcome.note.empty() && query.goal != PathQuery::Goal::Any)
    outcome.note = "stopped by the limit on solutions";
  answer.warnings = network.warnings();
  for (const PathQuery::Budget& budget : query.budgets)
    for (const std::string& warning : Graphs::costNumbers(data.network, budget.attribute).warnings)
      answer.warnings.push_back(warning);
  return answer;
}

EssentialAnswer findEssential(const PathNetwork& network, const PathQuery& query, const SearchSettings& settings) {
  const PathSearch::SideConstraints none;
  EssentialAnswer answer =
      findEssential(network.network(), Graphs::runningOf(query), questionOf(network, query, none), settings);
  answer.warnings = network.warnings();
  return answer;
}

}  // namespace Gecode
