#include "core/match/look-ahead.hh"

#include <gecode/graph/stop.hh>

#include "core/algorithm/kernels.hh"
#include "core/algorithm/scratch.hh"
#include "core/match/candidate-sets.hh"
#include "core/match/distinct-sets.hh"
#include "core/match/tuning.hh"
#include "core/match/value-order.hh"

namespace Gecode::Graphs {

namespace {

/// A depth-first search of bounded work that copies its domains from level to level.
template <class Rows>
class LookAhead {
 public:
  void run(const MatchProblem& given, MapView variable, const LookAheadSettings& asked, Frontier& frontier) {
    start(given, variable, asked);
    frontier.end = explore();
    frontier.count = levels[0].count;
    report(frontier);
    if (asked.seed != 0) remember();
    StopToken::current().countNodes(trials);
    if constexpr (Rows::lazy) occupancy.finish();
  }

 private:
  using CandidateSet = typename Rows::CandidateSet;

  /// What a list was made of: the candidates, the domain's bitset, and the number of placed neighbours.
  using Source = std::tuple<const int*, const Word*, int>;

  /// A node whose images are being tried. Level 0 has no node and only collects the count.
  struct Level {
    int node = -1;
    /// The sets of the other nodes; the next level's follow them.
    std::size_t setsBegin = 0, setsEnd = 0;
    /// The images in `values`; those before `next` are settled.
    std::size_t valuesBegin = 0, next = 0, valuesEnd = 0;
    std::size_t rowsTop = 0, followedTop = 0;
    std::uint64_t count = 0;
  };

  [[gnu::noinline]] void start(const MatchProblem& given, MapView variable, const LookAheadSettings& asked) {
    problem = &given;
    f = variable;
    settings = asked;
    rows.start(given);
    constraints.reset(given);
    levels.assign(given.nodeCount() + 1, Level());
    distinct.start(given);
    conflicts.assign(given.nodeCount(), 0);
    // So that some restarts begin with the part of the pattern that keeps failing. Without it some small refutations
    // take a hundred times as long.
    recalls = asked.seed != 0 && (asked.seed >> 8) % 4 == 1;
    for (int node = 0; recalls && node < given.nodeCount(); node++) conflicts[node] = recalled(node);
    depth = 0;
    work = 0;
    trials = 0;
    memory = MatchTuning::lookAheadMemory + MatchTuning::lookAheadMemoryPerValue * given.valueCount();
    outOfMemory = false;
    hallCredit = MatchTuning::hallSetCredit;
    sets.top = values.top = newSets = 0;
    remaining = given.nodeCount() - (settings.propagated ? f.fixedCount() : 0);
    independenceCounts = !given.induced && !given.hasRivals();
    byPromise = settings.seed != 0 &&
                4 * given.targetNeighbours.degreeSum() >= std::int64_t{given.valueCount()} * given.valueCount();
    if constexpr (Rows::lazy) {
      occupancy.start(given);
      isFollowed.assign(given.nodeCount(), 0);
      followed.clear();
      for (int node = 0; node < given.nodeCount(); node++)
        if (wasFixed(node)) occupancy.place(node, f.image(node));
    }
  }

  int recalled(int node) const {
    return static_cast<int>(problem->failures[node].load(std::memory_order_relaxed) / 16);
  }

  /// Adds the conflicts to the problem's moving average, which only random look-aheads use.
  [[gnu::noinline]] void remember() {
    for (int node = 0; node < problem->nodeCount(); node++) {
      const int before = recalled(node), own = std::max(0, conflicts[node] - (recalls ? before : 0));
      problem->failures[node].fetch_add(own - before, std::memory_order_relaxed);
    }
  }

  bool wasFixed(int node) const { return settings.propagated && f.fixed(node); }
  MapDomain domainOf(int node) const {
    return node == settings.assumedNode ? MapDomain(&settings.assumedImage, 1) : f.domain(node);
  }

  bool memoryIsFull() { return outOfMemory = outOfMemory || rows.bytes() + sets.bytes() + values.bytes() > memory; }

  /// Makes the first sets. Returns false if one is empty.
  [[gnu::noinline]] bool load() {
    sets.reserve(problem->nodeCount());
    lastSource = {};
    for (int node = 0; node < problem->nodeCount(); node++) {
      if (wasFixed(node)) continue;
      const std::vector<Link>& links = problem->links(node);
      work += static_cast<std::int64_t>(links.size()) / 4 + rows.cost();
      if constexpr (Rows::lazy) {
        const bool related = std::any_of(links.begin(), links.end(), [&](const Link& link) {
          return link.constraint.relation() != 0 && occupancy.placed(link.node);
        });
        if ((related || domainOf(node).isList()) && !follow(node, domainOf(node), -1, PairConstraint(), 0))
          return false;
      } else {
        CandidateSet& set = *sets.at(sets.top++);
        set.node = node;
        set.open = static_cast<int>(std::count_if(links.begin(), links.end(), [&](const Link& link) {
          return link.constraint.binding() && !wasFixed(link.node);
        }));
        rows.load(set, domainOf(node));
        if (memoryIsFull()) return false;
      }
    }
    return true;
  }

  /// Gives a node its first set, out of `candidates`, which already heed the image `value` that is being tried for the
  /// node `by` (if any) but for their order. Returns false if the set is empty or the memory is full.
  bool follow(int node, const MapDomain& candidates, int by, PairConstraint constraint, int value) {
    CandidateSet& set = *sets.at(sets.top++);
    set.node = node;
    set.open = 0;
    int neighbours = 0;
    bool ordered = false;
    for (const Link& link : problem->links(node)) {
      if (!link.constraint.binding() || link.node == by) continue;
      if (!occupancy.placed(link.node)) {
        set.open++;
        continue;
      }
      neighbours += link.constraint.adjacent() ? 1 : 0;
      ordered = ordered || link.constraint.ordered();
    }
    isFollowed[node] = 1;
    followed.push_back(node);
    work += static_cast<std::int64_t>(problem->links(node).size()) / 2;
    const MapDomain domain = domainOf(node);
    // The leaves of a hub all have the same long list.
    const bool plain = !ordered && !constraint.ordered() && !domain.isList();
    const Source source{candidates.list(), plain ? domain.bits().words() : nullptr, neighbours};
    if (plain && source == lastSource) {
      set.row = (&set - 1)->row;
      set.size = (&set - 1)->size;
      return true;
    }
    lastSource = source;
    if (memoryIsFull()) return false;
    work += candidates.size();
    const auto inOrder = [&](int candidate) {
      return std::all_of(problem->links(node).begin(), problem->links(node).end(), [&](const Link& link) {
        return !link.constraint.ordered() || !occupancy.placed(link.node) ||
               problem->inOrder(link.constraint, candidate, occupancy.image(link.node));
      });
    };
    return rows.load(set, candidates, [&](int candidate) {
      return occupancy.admits(candidate, neighbours) && domain.contains(candidate) &&
             (!constraint.ordered() || problem->inOrder(constraint, value, candidate)) &&
             (!ordered || inOrder(candidate));
    }) > 0;
  }

  void forgetFollowed(std::size_t kept) {
    for (; followed.size() > kept; followed.pop_back()) isFollowed[followed.back()] = 0;
  }

  /// Forward checking: makes the sets that follow from an image. Returns false if one is empty or the memory is full.
  bool narrow(const Level& level, int value) {
    CandidateSet *const first = sets.at(level.setsBegin), *const last = sets.at(level.setsEnd), *to = first;
    // The last image needs the level's sets no more, and may overwrite them.
    if (level.next + 1 < level.valuesEnd) to = last;
    newSets = to - sets.at(0);
    rows.top() = level.rowsTop;
    const PairConstraint* const constraintTo = constraints.from(level.node);
    const typename Rows::Trial trial = rows.trial(value, static_cast<int>(last - first));
    for (CandidateSet* from = first; from != last; from++, to++) {
      const PairConstraint constraint = constraintTo[from->node];
      const int size = rows.narrow(trial, *from, constraint, *to);
      if (size == 0) {
        work += (from - first + 4) * rows.cost();
        conflicts[from->node]++;
        // What failed is likely to fail again, so it goes first.
        std::swap(*first, *from);
        return false;
      }
      if (Rows::lazy && memoryIsFull()) return false;
      to->size = size;
      to->node = from->node;
      to->open = from->open - (constraint.binding() ? 1 : 0);
    }
    work += (last - first + 4) * rows.cost();
    sets.top = newSets + (last - first);
    if constexpr (Rows::lazy) {
      forgetFollowed(level.followedTop);
      lastSource = {};
      for (const Link& link : problem->links(level.node))
        if (link.constraint.relation() != 0 && isFollowed[link.node] == 0 && !occupancy.placed(link.node) &&
            !follow(link.node, rows.allowed(trial, link.constraint.relation()), level.node, link.constraint, value))
          return false;
    }
    return true;
  }

  /// The smallest domain for its constraints and conflicts. A node that is only bound to differ from the rest can wait.
  CandidateSet* select(CandidateSet* first, CandidateSet* last) const {
    CandidateSet* best = first;
    float bestScore = -1;
    for (CandidateSet* set = first; set != last; set++) {
      if (set->size == 1) return set;
      const float weight = weigh(*set);
      const float score = weight / static_cast<float>(set->size);
      if (score > bestScore) {
        bestScore = score;
        best = set;
      }
    }
    return best;
  }
  float weigh(const CandidateSet& set) const {
    if (set.open == 0 && !problem->induced) return 1e-9F;
    // Constraints that only break a symmetry do not make a node harder to place.
    const int edges = std::min(set.open, problem->patternNeighbours.degree(set.node));
    return static_cast<float>(4 + 4 * edges + conflicts[set.node]);
  }

  /// Gives a set to the node with the smallest domain of those that have none.
  [[gnu::noinline]] bool followSmallest() {
    int best = -1;
    const auto score = [&](int node) { return (problem->patternNeighbours.degree(node) + 1e-9) / f.size(node); };
    for (int node = 0; node < problem->nodeCount(); node++)
      if (isFollowed[node] == 0 && !occupancy.placed(node) && (best < 0 || score(node) > score(best))) best = node;
    work += problem->nodeCount();
    lastSource = {};
    return follow(best, domainOf(best), -1, PairConstraint(), 0);
  }

  void listValues(const CandidateSet& set) {
    values.reserve(set.size);
    std::uint64_t *const first = values.at(values.top), *last = first;
    values.top += set.size;
    work += set.size;
    if (settings.counting || set.size == 1)
      return rows.forEach(set, [&](int value) {
        if constexpr (Rows::lazy) __builtin_prefetch(problem->targetNeighbours.begin(value));
        *last++ = value;
      });
    rows.forEach(set, [&](int value) {
      std::uint64_t key = std::min(problem->targetNeighbours.degree(value), 1 << 26) * keyScale;
      if (settings.seed != 0) key += drawNoise(settings.seed);
      *last++ = keyedValue(key, value);
    });
    if (set.size > 8) return sortValues(first, last);
    for (std::uint64_t* next = first + 1; next != last; next++)
      for (std::uint64_t* at = next; at != first && at[0] < at[-1]; at--) std::swap(at[0], at[-1]);
  }

  /// Opens a level on the new sets, unless they can be settled at once.
  bool descend() {
    Level& parent = levels[depth];
    const int unplaced = remaining - depth;
    CandidateSet *first = sets.at(newSets), *last = sets.at(sets.top);
    CandidateSet* best = select(first, last);
    if constexpr (Rows::lazy) {
      if (last - first < unplaced && (first == last || (best->open == 0 && best->size > 1))) {
        if (!followSmallest()) return false;
        best = select(first, ++last);
      }
    }
    const int count = static_cast<int>(last - first);
    if (settings.counting && unplaced == 1) {
      parent.count = saturatingSum(parent.count, best->size);
      return false;
    }
    if (best->size > 1) {
      std::uint64_t matches = 0;
      if (settings.counting && best->open == 0 && independenceCounts && count == unplaced) {
        work += 4 * count * rows.cost();
        if (distinct.countIndependent(rows, first, count, matches)) {
          parent.count = saturatingSum(parent.count, matches);
          return false;
        }
      }
      // Where Hall sets rarely cause a failure, they are looked for only now and then.
      if (best->size < count && (--hallCredit > 0 || hallCredit % MatchTuning::rareHallSets == 0)) {
        work += count * rows.cost();
        if (const CandidateSet* const failed = distinct.removeHallSets(rows, first, count)) {
          hallCredit = MatchTuning::hallSetCredit;
          conflicts[failed->node]++;
          return false;
        }
        best = select(first, last);
      }
    }
    if (resuming()) best = resumedSet(first, last, best);
    std::swap(*best, last[-1]);
    Level& level = levels[++depth];
    level.node = last[-1].node;
    level.setsBegin = newSets;
    level.setsEnd = sets.top - 1;
    level.valuesBegin = level.next = values.top = parent.valuesEnd;
    listValues(last[-1]);
    level.valuesEnd = values.top;
    level.rowsTop = rows.top();
    level.followedTop = followed.size();
    level.count = 0;
    sets.reserve(unplaced);
    if (resuming()) resumeValues(level);
    if constexpr (!Rows::lazy) {
      if (rows.cost() > 2 && level.valuesEnd - level.next > 1) putRelatedFirst(level);
      if (byPromise && level.valuesEnd - level.next >= MatchTuning::leastRankedImages) rankByPromise(level);
    }
    return true;
  }

  bool resuming() const { return settings.resumed != settings.resumedEnd; }
  void stopResuming() { settings.resumed = settings.resumedEnd; }

  /// The set of the next resumed step, or else `best`.
  [[gnu::noinline]] CandidateSet* resumedSet(CandidateSet* first, CandidateSet* last, CandidateSet* best) {
    const auto taken = [&](const Frontier::Step& step) {
      return wasFixed(step.node) && f.image(step.node) == step.image;
    };
    while (resuming() && taken(*settings.resumed)) settings.resumed++;
    for (; resuming() && first != last; first++)
      if (first->node == settings.resumed->node) return first;
    stopResuming();
    return best;
  }

  /// Passes over the images that the resumed step has settled, and goes on with its own.
  [[gnu::noinline]] void resumeValues(Level& level) {
    const Frontier::Step& step = *settings.resumed++;
    const MapDomain settled(settings.settled + step.settledBegin, step.settledEnd - step.settledBegin);
    std::uint64_t *const first = values.at(level.next), *const last = values.at(level.valuesEnd);
    std::uint64_t* const open =
        std::stable_partition(first, last, [&](std::uint64_t keyed) { return settled.contains(valueOf(keyed)); });
    level.next += open - first;
    std::uint64_t* const own =
        std::find_if(open, last, [&](std::uint64_t keyed) { return valueOf(keyed) == step.image; });
    if (own == last) return stopResuming();
    std::rotate(open, own, own + 1);
  }

  /// Only they are likely to fail, and long rows are worth the sorting.
  void putRelatedFirst(const Level& level) {
    std::partition(sets.at(level.setsBegin), sets.at(level.setsEnd),
                   [constraintTo = constraints.from(level.node)](const CandidateSet& set) {
                     return !constraintTo[set.node].apart();
                   });
  }

  /// Draws the images by the fourth power of the product of the domains that they leave. In a dense target that
  /// foretells the matches below them better than their degrees do. Those that fail are settled.
  void rankByPromise(Level& level) {
    std::size_t failed = 0;
    for (std::size_t place = level.next; place < level.valuesEnd; place++) {
      const int value = valueAt(place);
      std::uint64_t key = UINT32_MAX;
      if (narrow(level, value)) {
        int promise = 0;
        for (const CandidateSet* set = sets.at(newSets); set != sets.at(sets.top); set++)
          promise += logarithms[std::min<int>(set->size, logarithms.size() - 1)];
        key = 4 * promise / (logScale / keyScale) + drawNoise(settings.seed);
      } else {
        failed++;
      }
      *values.at(place) = keyedValue(key, value);
    }
    std::sort(values.at(level.next), values.at(level.valuesEnd));
    level.next += failed;
  }

  int valueAt(std::size_t place) { return valueOf(*values.at(place)); }

  /// Counts the trials so far against the limits.
  [[gnu::noinline]] bool stopped() {
    const StopToken& token = StopToken::current();
    token.countNodes(std::exchange(trials, 0));
    return token.stopped();
  }

  Frontier::End explore() {
    if (remaining == 0) {
      levels[0].count = 1;
      return settings.counting ? Frontier::End::Exhausted : Frontier::End::Solved;
    }
    if (!load() || !descend()) return outOfMemory ? Frontier::End::Open : Frontier::End::Exhausted;
    const std::int64_t limit = settings.budget + 4 * work;
    std::int64_t nextPoll = std::min(limit, MatchTuning::workBetweenPolls);
    while (depth > 0) {
      Level& level = levels[depth];
      if constexpr (Rows::lazy)
        if (occupancy.placed(level.node)) occupancy.leave(level.node);
      if (level.next == level.valuesEnd) {
        Level& parent = levels[--depth];
        parent.count = saturatingSum(parent.count, level.count);
        parent.next++;
        stopResuming();
        continue;
      }
      if (depth == remaining) return Frontier::End::Solved;
      if ((work += rows.takeWork()) > nextPoll) {
        if (work > limit || stopped() || memoryIsFull()) return Frontier::End::Open;
        nextPoll = std::min(limit, work + MatchTuning::workBetweenPolls);
      }
      trials++;
      const int value = valueAt(level.next);
      if (narrow(level, value)) {
        if constexpr (Rows::lazy) occupancy.place(level.node, value);
        if (descend()) continue;
      }
      if (Rows::lazy && outOfMemory) return Frontier::End::Open;
      stopResuming();
      level.next++;
    }
    return Frontier::End::Exhausted;
  }

  [[gnu::noinline]] void report(Frontier& frontier) {
    frontier.outOfMemory = outOfMemory;
    frontier.steps.clear();
    frontier.settled.clear();
    for (int at = 1; at <= depth; at++) {
      const Level& level = levels[at];
      const int begin = static_cast<int>(frontier.settled.size());
      for (std::size_t place = level.valuesBegin; place < level.next; place++)
        frontier.settled.push_back(valueAt(place));
      std::sort(frontier.settled.begin() + begin, frontier.settled.end());
      frontier.steps.push_back({level.node, valueAt(level.next), begin, static_cast<int>(frontier.settled.size()),
                                level.count, level.next + 1 == level.valuesEnd});
    }
  }

  const MatchProblem* problem = nullptr;
  MapView f;
  LookAheadSettings settings;
  Rows rows;
  ConstraintRow constraints;
  std::vector<Level> levels;
  Arena<CandidateSet> sets;
  /// Where the sets that were made last begin.
  std::size_t newSets = 0;
  /// Each image below the key by which it is sorted.
  Arena<std::uint64_t> values;
  DistinctSets<Rows> distinct;
  std::vector<int> conflicts;
  /// The nodes that had no image at the start.
  int remaining = 0;
  int depth = 0, hallCredit = 0;
  bool independenceCounts = false, byPromise = false, recalls = false;
  std::int64_t work = 0;
  std::uint64_t trials = 0;
  std::size_t memory = 0;
  bool outOfMemory = false;

  Occupancy occupancy;
  /// The nodes that have or had a set on the way here.
  std::vector<int> followed;
  std::vector<char> isFollowed;
  Source lastSource;
};

}  // namespace

void lookAhead(const MatchProblem& problem, MapView f, const LookAheadSettings& settings, Frontier& frontier) {
  const auto portably = [&](auto& search) { search.run(problem, f, settings, frontier); };
  const auto widely = [&](auto& search) { withWideKernels([&] { search.run(problem, f, settings, frontier); }); };
  if (problem.isSparse()) return portably(scratch<LookAhead<ListRows>>());
  if (!hasWideKernels()) return portably(scratch<LookAhead<BitRows<0>>>());
  switch (wordsFor(problem.valueCount())) {
    case 1: return widely(scratch<LookAhead<BitRows<1>>>());
    case 2: return widely(scratch<LookAhead<BitRows<2>>>());
    case 3: return widely(scratch<LookAhead<BitRows<3>>>());
    case 4: return widely(scratch<LookAhead<BitRows<4>>>());
    default: return widely(scratch<LookAhead<BitRows<0>>>());
  }
}

}  // namespace Gecode::Graphs
