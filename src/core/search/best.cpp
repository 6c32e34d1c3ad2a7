#include <gecode/graph/best.hh>
#include <gecode/graph/exception.hh>
#include <map>

namespace Gecode::Graphs {

namespace {

/// How the width of the bands grows after one that had solutions, and after one that had none.
constexpr double slowRise = 1.4, fastRise = 3;

/// Keeps a variable below a ceiling that sinks during the search. It looks whenever the variable's bounds move, which
/// they do on the way to any solution.
class BelowCeiling : public UnaryPropagator<Int::IntView, Int::PC_INT_BND> {
 public:
  BelowCeiling(Home home, Int::IntView x, const std::atomic<int>& ceiling)
      : UnaryPropagator(home, x), ceiling(ceiling) {}
  BelowCeiling(Space& home, BelowCeiling& other) : UnaryPropagator(home, other), ceiling(other.ceiling) {}
  Actor* copy(Space& home) override { return new (home) BelowCeiling(home, *this); }
  size_t dispose(Space& home) override {
    UnaryPropagator::dispose(home);
    return sizeof(*this);
  }
  ExecStatus propagate(Space& home, const ModEventDelta&) override {
    GECODE_ME_CHECK(x0.lq(home, ceiling.load()));
    return x0.assigned() ? home.ES_SUBSUMED(*this) : ES_FIX;
  }

 private:
  const std::atomic<int>& ceiling;
};

class BestSearch {
 public:
  using Record = std::shared_ptr<void>;

  BestSearch(SearchRun& run, std::size_t count, const std::function<IntVar(const Space&)>& objective,
             const std::function<Record(const Space&)>& read, const Search::Options& options)
      : run(run), count(count), objective(objective), read(read), options(options) {}

  BestSolutions<Record> solve(Space& root) {
    bool settled = run.eachPiece(root, [this](Space& piece) { return optimise(piece); });
    if (settled && count > 1 && best) settled = listUpward(objective(root).max());
    if (best && (kept.empty() || kept.begin()->first > best->first)) admit(best->first, best->second);
    return {{kept.begin(), kept.end()}, settled};
  }

 private:
  bool optimise(Space& piece) {
    if (count == 1 && best) rel(piece, objective(piece), IRT_LE, best->first);
    std::optional<int> least;
    const auto improve = [&](Space& solution) {
      least = objective(solution).val();
      if (!best || least < best->first) best.emplace(*least, read(solution));
      return true;
    };
    const bool proved = run.branchAndBound(piece, improve, options);
    if (proved && least && count > 1) pieces.emplace(*least, piece.clone());
    return proved;
  }

  /// The greatest objective with which a solution is still one of the best.
  long long admission() const { return kept.size() < count ? Int::Limits::max : kept.rbegin()->first - 1LL; }

  void admit(int value, Record record) {
    kept.emplace(value, std::move(record));
    if (kept.size() > count) kept.erase(std::prev(kept.end()));
  }

  bool listUpward(long long most) {
    const int least = best->first;
    double width = 0;
    for (long long floor = least; floor <= std::min(admission(), most);) {
      const int top = static_cast<int>(std::min(least + width, static_cast<double>(admission())));
      std::atomic<int> ceiling{top};
      bool found = false;
      const auto keep = [&](Space& solution) {
        if (const int value = objective(solution).val(); value <= admission()) admit(value, read(solution));
        ceiling = static_cast<int>(std::min<long long>(top, admission()));
        found = true;
        return ceiling >= floor;
      };
      for (const auto& [lightest, piece] : pieces) {
        if (lightest > ceiling) break;
        const std::unique_ptr<Space> band(piece->clone());
        dom(*band, objective(*band), static_cast<int>(floor), ceiling);
        if (!band->failed()) (void)new (*band) BelowCeiling(*band, objective(*band), ceiling);
        if (!run.depthFirst(*band, keep, options) || ceiling < floor) return ceiling < floor;
      }
      floor = top + 1LL;
      width = width * (found ? slowRise : fastRise) + 1;
    }
    return true;
  }

  SearchRun& run;
  const std::size_t count;
  const std::function<IntVar(const Space&)>& objective;
  const std::function<Record(const Space&)>& read;
  const Search::Options& options;
  /// This shard's subtrees by their least objective. Each band goes through all that reach into it.
  std::multimap<int, std::unique_ptr<Space>> pieces;
  std::optional<std::pair<int, Record>> best;
  std::multimap<int, Record> kept;
};

}  // namespace

BestSolutions<std::shared_ptr<void>> findBestRecords(SearchRun& run, Space& root, std::size_t count,
                                                     const std::function<IntVar(const Space&)>& objective,
                                                     const std::function<std::shared_ptr<void>(const Space&)>& read,
                                                     const Search::Options& options) {
  if (count == 0) throw IllegalArgument("findBest", "At least one solution must be sought");
  if (options.cutoff != nullptr) throw IllegalArgument("findBest", "Listing cannot restart");
  return BestSearch(run, count, objective, read, options).solve(root);
}

}  // namespace Gecode::Graphs
