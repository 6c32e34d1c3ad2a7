#include "bio/language/clash.hh"

#include <numeric>

namespace Gecode::Graphs::Language {

namespace {

/// A trial may take this multiple of the search nodes of the first proof, and all together of its time.
constexpr int effortFactor = 4;
/// It may also visit this many nodes and edges of the network, at one visit each for a search node.
constexpr std::uint64_t leastWork = 1000000;
constexpr double leastSeconds = 1;
constexpr int mostSubsets = 300;

class ClashSearch {
 public:
  using Subset = std::vector<int>;

  ClashSearch(Plan whole, const Trial& trial, const SearchSettings& settings, const SearchOutcome& spent)
      : plan(std::move(whole)),
        all(plan.statements),
        trial(trial),
        clock(limitsFor(settings, spent)),
        limits(clock.settings()) {
    const Network& network = plan.program->network;
    const std::uint64_t size = 1ULL + network.nodeCount() + network.edgeCount();
    limits.nodeLimit = std::min(settings.nodeLimit, effortFactor * spent.searchNodes + leastWork / size);
  }

  /// Drops each statement that the others clash without. No statement of the rest is then needless, but other
  /// statements may clash that are fewer still, so it tries the small subsets too.
  std::vector<const Statement*> find() {
    Subset clash(all.size());
    std::iota(clash.begin(), clash.end(), 0);
    for (std::size_t at = clash.size(); at-- > 0;) {
      Subset rest = clash;
      rest.erase(rest.begin() + static_cast<std::ptrdiff_t>(at));
      if (clashes(rest)) clash = std::move(rest);
    }
    for (std::size_t size = 1; size < clash.size(); size++) {
      Subset subset(size);
      std::iota(subset.begin(), subset.end(), 0);
      do {
        if (subsets++ >= mostSubsets) return statementsOf(clash);
        if (clashes(subset)) return statementsOf(subset);
      } while (advance(subset));
    }
    return statementsOf(clash);
  }

 private:
  static SearchSettings limitsFor(const SearchSettings& settings, const SearchOutcome& spent) {
    SearchSettings limits;
    limits.interrupt = settings.interrupt;
    limits.timeLimit = std::min(settings.timeLimit - spent.seconds, leastSeconds + effortFactor * spent.seconds);
    return limits;
  }

  bool advance(Subset& subset) const {
    for (std::size_t at = subset.size(); at-- > 0;)
      if (subset[at] + subset.size() - at < all.size()) {
        std::iota(subset.begin() + static_cast<std::ptrdiff_t>(at), subset.end(), subset[at] + 1);
        return true;
      }
    return false;
  }

  std::vector<const Statement*> statementsOf(const Subset& subset) const {
    std::vector<const Statement*> statements;
    for (const int index : subset) statements.push_back(all[index]);
    return statements;
  }

  bool clashes(const Subset& subset) {
    const auto holdsIt = [&](const Subset& other) {
      return std::includes(other.begin(), other.end(), subset.begin(), subset.end());
    };
    if (subset.empty() || clock.stopped() || std::any_of(unproved.begin(), unproved.end(), holdsIt)) return false;
    plan.statements = statementsOf(subset);
    // No one trial may use up the time of all.
    limits.timeLimit = (clock.settings().timeLimit - clock.seconds()) / 2;
    if (trial(plan, limits).outcome.status == SearchStatus::None) return true;
    unproved.push_back(subset);
    return false;
  }

  Plan plan;
  const std::vector<const Statement*> all;
  const Trial& trial;
  const SearchRun clock;
  SearchSettings limits;
  /// Subsets that were not shown to clash, so that theirs are not worth a trial.
  std::vector<Subset> unproved;
  int subsets = 0;
};

}  // namespace

std::vector<const Statement*> findClash(Plan plan, const Trial& trial, const SearchSettings& settings,
                                        const SearchOutcome& spent) {
  return ClashSearch(std::move(plan), trial, settings, spent).find();
}

}  // namespace Gecode::Graphs::Language
