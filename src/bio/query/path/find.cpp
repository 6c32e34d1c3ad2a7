#include <gecode/graph/bio/path.hh>
#include <gecode/search.hh>
#include <map>

#include "bio/query/path/obstacle.hh"

namespace Gecode {

namespace {

/// Branch and bound that seeks not a better path than the last but any within a ceiling, which the caller lowers.
class CeilingModel : public PathModel {
 public:
  CeilingModel(PathModel& other, const std::atomic<int>& ceiling) : PathModel(other), ceiling(ceiling) {}
  CeilingModel(const PathNetwork& network, const PathQuery& query, SearchRun& run, const std::atomic<int>& ceiling)
      : PathModel(network, query, &run), ceiling(ceiling) {}
  Space* copy() override { return new CeilingModel(*this, ceiling); }
  void constrain(const Space& best) override {
    if (ceiling.load() == none) return PathModel::constrain(best);
    rel(*this, cost(), IRT_LQ, ceiling.load());
  }

  static constexpr int none = Int::Limits::infinity;

 private:
  const std::atomic<int>& ceiling;
};

class PathSearch {
 public:
  PathSearch(const PathNetwork& network, const PathQuery& query, const SearchSettings& settings,
             const std::function<void(PathModel&)>& sideConstraints)
      : run(settings), answer(network, query), root(network, query, run, ceiling) {
    if (query.best < 1 || settings.solutionLimit < 1) throw InputError("the number of paths sought must be at least 1");
    if (sideConstraints) sideConstraints(root);
    wanted = std::min<std::uint64_t>(query.best, settings.solutionLimit);
  }

  PathAnswer solve() {
    const PathQuery::Goal goal = answer.query.goal;
    if (goal == PathQuery::Goal::Best && root.status() != SS_FAILED)
      run.reportBound(root.cost().min() / answer.network.scale());
    const bool tries =
        run.settings().shard.count > 1 && (goal == PathQuery::Goal::Best || goal == PathQuery::Goal::Any);
    const std::optional<bool> tried = tries ? trial() : std::nullopt;
    bool settled = tried ? *tried : searchWith(run);
    if (goal == PathQuery::Goal::Best && kept.size() == wanted && wanted < static_cast<std::size_t>(answer.query.best))
      settled = false;
    const SearchStatus status = goal == PathQuery::Goal::Best ? SearchStatus::Optimal : SearchStatus::Complete;
    for (auto& [weight, path] : kept) answer.paths.push_back(std::move(path));
    const std::string obstacle =
        settled && count + kept.size() == 0 ? Graphs::findObstacle(answer.network, answer.query) : "";
    answer.outcome = run.finish(settled, count + kept.size(), status);
    answer.outcome.searchNodes += trialNodes;
    if (answer.outcome.bound && !kept.empty())
      answer.outcome.bound = std::min(*answer.outcome.bound, answer.paths.front().cost);
    if (!obstacle.empty()) answer.outcome.note = obstacle;
    if (!settled && answer.outcome.note.empty() && goal != PathQuery::Goal::Any)
      answer.outcome.note = "stopped by the limit on solutions";
    answer.warnings = answer.network.warnings();
    return std::move(answer);
  }

 private:
  using Paths = std::multimap<int, NetworkPath>;

  /// Cutting the tree into pieces can take far longer than the whole search, above all without a cap on the weight. So
  /// all shards make the same short search first. If that answers the query, the paths are the first shard's, and the
  /// result tells whether this shard is settled. If not, it shuts out what is dearer than enough paths that it found.
  std::optional<bool> trial() {
    constexpr std::uint64_t fixedNodes = 200, nodesPerPath = 20;
    const bool anyWillDo = answer.query.goal == PathQuery::Goal::Any;
    SearchSettings settings;
    settings.timeLimit = run.settings().timeLimit;
    settings.interrupt = run.settings().interrupt;
    settings.nodeLimit = fixedNodes + nodesPerPath * wanted;
    SearchRun brief(settings);
    // A model that was told to hurry searches differently, and may finish where the other shards go on to cut.
    const bool settled = searchWith(brief) && !run.stopped();
    trialNodes = brief.finish(settled, kept.size(), SearchStatus::Optimal).searchNodes;
    if (anyWillDo && !kept.empty()) return false;
    if (settled && run.settings().shard.owns(0)) return true;
    if (kept.size() == wanted) rel(root, root.cost(), IRT_LQ, kept.rbegin()->first);
    kept.clear();
    if (settled) return true;
    pieces.clear();
    cheapest.reset();
    ceiling = CeilingModel::none;
    return std::nullopt;
  }

  /// This and the searches below return whether they settled what they were given.
  bool searchWith(SearchRun& engines) {
    options = engines.options();
    // A search node costs far more than a clone.
    options.c_d = 1;
    bool settled =
        engines.eachPiece(root, [&](Space& piece) { return search(engines, static_cast<PathModel&>(piece)); });
    if (cheapest) {
      settled = settled && (wanted == 1 || listUpward(engines, cheapest->first));
      if (kept.empty()) admit(std::move(*cheapest));
    }
    return settled;
  }

  bool search(SearchRun& engines, PathModel& piece) {
    switch (answer.query.goal) {
      case PathQuery::Goal::Best: return findCheapest(engines, piece);
      case PathQuery::Goal::Any: return list(engines, piece, 1);
      case PathQuery::Goal::All: return list(engines, piece, run.settings().solutionLimit);
      case PathQuery::Goal::Count: break;
    }
    return engines.depthFirst(
        piece, [&](Space&) { return ++count > 0; }, options);
  }

  static Paths::value_type entryOf(const Space& solution) {
    const auto& model = static_cast<const PathModel&>(solution);
    return {model.cost().val(), model.solution()};
  }

  bool list(SearchRun& engines, PathModel& piece, std::uint64_t most) {
    const auto keep = [&](Space& solution) {
      if (kept.size() == most) return false;
      kept.insert(entryOf(solution));
      return answer.query.goal != PathQuery::Goal::Any;
    };
    return engines.depthFirst(piece, keep, options);
  }

  /// The most that a path may weigh and still be one of the best.
  int admission() const {
    return kept.size() < wanted ? Int::Limits::max : std::max(kept.rbegin()->first - 1, Int::Limits::min);
  }

  void admit(Paths::value_type entry) {
    kept.insert(std::move(entry));
    if (kept.size() > wanted) kept.erase(std::prev(kept.end()));
  }

  bool findCheapest(SearchRun& engines, PathModel& piece) {
    if (wanted == 1 && cheapest) rel(piece, piece.cost(), IRT_LE, cheapest->first);
    std::optional<int> least;
    const auto improve = [&](Space& solution) {
      least = static_cast<PathModel&>(solution).cost().val();
      if (cheapest && cheapest->first <= least) return true;
      cheapest.emplace(entryOf(solution));
      engines.reportBest(cheapest->second.cost);
      return true;
    };
    const bool proved = engines.branchAndBound(piece, improve, options);
    if (least && wanted > 1) pieces.emplace(*least, piece.clone());
    return proved;
  }

  /// Lists the paths in bands of weight, which rise until there are enough, and whose top then sinks to shut out the
  /// dearest. Depth first without a top would wander among paths that are far too dear.
  bool listUpward(SearchRun& engines, int least) {
    constexpr double slowRise = 1.4, fastRise = 3;
    const int most = root.cost().max();
    double slack = 0;
    for (int floor = least; floor <= std::min(admission(), most);) {
      const int top = static_cast<int>(std::min<double>(least + slack, admission()));
      ceiling = top;
      bool found = false;
      const auto keep = [&](Space& solution) {
        admit(entryOf(solution));
        ceiling = std::min(top, admission());
        found = true;
        return true;
      };
      for (const auto& [lightest, piece] : pieces) {
        if (lightest > ceiling) break;
        const std::unique_ptr<PathModel> band(static_cast<PathModel*>(piece->clone()));
        dom(*band, band->cost(), floor, ceiling);
        if (!engines.branchAndBound(*band, keep, options)) return false;
      }
      floor = top + 1;
      slack = slack * (found ? slowRise : fastRise) + 1;
    }
    return true;
  }

  SearchRun run;
  PathAnswer answer;
  std::atomic<int> ceiling{CeilingModel::none};
  CeilingModel root;
  Search::Options options;
  /// This shard's subtrees by the weight of their cheapest path. Each band goes through all that reach into it.
  std::multimap<int, std::unique_ptr<Space>> pieces;
  std::optional<Paths::value_type> cheapest;
  Paths kept;
  /// How many of the best paths are sought.
  std::size_t wanted = 1;
  std::uint64_t count = 0, trialNodes = 0;
};

}  // namespace

PathAnswer findPaths(const PathNetwork& network, const PathQuery& query, const SearchSettings& settings,
                     const std::function<void(PathModel&)>& sideConstraints) {
  return PathSearch(network, query, settings, sideConstraints).solve();
}

}  // namespace Gecode
