#include "core/match/look-ahead.hh"

#include "core/algorithm/kernels.hh"
#include "core/algorithm/scratch.hh"
#include "core/match/distinct-sets.hh"
#include "core/match/candidate-sets.hh"
#include "core/match/value-order.hh"

namespace Gecode::Graphs {

namespace {

/// A depth-first search of bounded work that copies its domains from level to level.
template <class Rows>
class LookAhead {
 public:
  void run(const MatchProblem& given, MapView variable, const LookAheadSettings& asked, Outlook& outlook) {
    start(given, variable, asked);
    outlook.end = explore();
    outlook.count = levels[0].count;
    report(outlook);
    if (asked.seed != 0) remember();
    if constexpr (Rows::lazy) occupancy.finish();
  }

 private:
  using Cell = typename Rows::Cell;

  /// A node whose images are being tried. Level 0 has no node and only collects the count.
  struct Level {
    int node = -1;
    /// The cells of the other nodes; the next level's follow them.
    std::size_t cellsBegin = 0, cellsEnd = 0;
    /// The images in `values`; those before `next` are settled.
    std::size_t valuesBegin = 0, next = 0, valuesEnd = 0;
    std::size_t rowsTop = 0, followedTop = 0;
    std::uint64_t count = 0;
  };

  [[gnu::noinline]] void start(const MatchProblem& given, MapView variable, const LookAheadSettings& asked) {
    problem = &given;
    f = variable;
    settings = asked;
    firstSeed = asked.seed;
    rows.start(given);
    bonds.reset(given);
    levels.assign(given.nodeCount() + 1, Level());
    distinct.start(given.nodeCount());
    conflicts.assign(given.nodeCount(), 0);
    // So that some restarts begin with the part of the pattern that keeps failing.
    for (int node = 0; recalls() && node < given.nodeCount(); node++) conflicts[node] = recalled(node);
    depth = 0;
    work = 0;
    hallCredit = fullHallCredit;
    cells.top = values.top = newCells = 0;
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

  /// One in four biased look-aheads starts from the conflicts of the last few.
  bool recalls() const { return (firstSeed >> 8) % 4 == 1; }
  int recalled(int node) const {
    return static_cast<int>(problem->failures[node].load(std::memory_order_relaxed) / 16);
  }

  /// Adds the conflicts to the problem's moving average.
  [[gnu::noinline]] void remember() {
    for (int node = 0; node < problem->nodeCount(); node++) {
      const int before = recalled(node), own = std::max(0, conflicts[node] - (recalls() ? before : 0));
      problem->failures[node].fetch_add(own - before, std::memory_order_relaxed);
    }
  }

  bool wasFixed(int node) const { return settings.propagated && f.fixed(node); }

  /// Makes the first cells. Returns false if one is empty.
  [[gnu::noinline]] bool load() {
    cells.reserve(problem->nodeCount());
    for (int node = 0; node < problem->nodeCount(); node++) {
      if (wasFixed(node)) continue;
      const std::vector<Link>& links = problem->links(node);
      work += static_cast<std::int64_t>(links.size()) / 4 + rows.cost();
      if constexpr (Rows::lazy) {
        const bool related = std::any_of(links.begin(), links.end(), [&](const Link& link) {
          return link.bond.relation() != 0 && occupancy.placed(link.node);
        });
        if ((related || f.domain(node).isList()) && !follow(node, f.domain(node), -1, Bond(), 0)) return false;
      } else {
        Cell& cell = *cells.at(cells.top++);
        cell.node = node;
        cell.open = static_cast<int>(std::count_if(
            links.begin(), links.end(), [&](const Link& link) { return link.bond.binding() && !wasFixed(link.node); }));
        rows.load(cell, f.domain(node));
      }
    }
    return true;
  }

  /// Gives a node its first cell, out of `candidates`, which already heed the image `value` that is being tried for the
  /// node `by` (if any) but for their order. Returns false if the cell is empty.
  bool follow(int node, const MapDomain& candidates, int by, Bond bond, int value) {
    Cell& cell = *cells.at(cells.top++);
    cell.node = node;
    cell.open = 0;
    int neighbours = 0;
    bool ordered = false;
    for (const Link& link : problem->links(node)) {
      if (!link.bond.binding() || link.node == by) continue;
      if (!occupancy.placed(link.node)) {
        cell.open++;
        continue;
      }
      neighbours += link.bond.adjacent() ? 1 : 0;
      ordered = ordered || link.bond.ordered();
    }
    isFollowed[node] = 1;
    followed.push_back(node);
    work += candidates.size() + static_cast<std::int64_t>(problem->links(node).size()) / 2;
    const MapDomain domain = f.domain(node);
    const auto inOrder = [&](int candidate) {
      return std::all_of(problem->links(node).begin(), problem->links(node).end(), [&](const Link& link) {
        return !link.bond.ordered() || !occupancy.placed(link.node) ||
               problem->inOrder(link.bond, candidate, occupancy.image(link.node));
      });
    };
    return rows.load(cell, candidates, [&](int candidate) {
      return occupancy.admits(candidate, neighbours) && domain.contains(candidate) &&
             (!bond.ordered() || problem->inOrder(bond, value, candidate)) && (!ordered || inOrder(candidate));
    }) > 0;
  }

  void forgetFollowed(std::size_t kept) {
    for (; followed.size() > kept; followed.pop_back()) isFollowed[followed.back()] = 0;
  }

  /// Forward checking: makes the cells that follow from an image. Returns false if one is empty.
  bool narrow(const Level& level, int value) {
    Cell *const first = cells.at(level.cellsBegin), *const last = cells.at(level.cellsEnd), *to = first;
    // The last image needs the level's cells no more, and may overwrite them.
    if (level.next + 1 < level.valuesEnd) to = last;
    newCells = to - cells.at(0);
    rows.top() = level.rowsTop;
    const Bond* const bondTo = bonds.from(level.node);
    const typename Rows::Aim aim = rows.aim(value, static_cast<int>(last - first));
    for (Cell* from = first; from != last; from++, to++) {
      const Bond bond = bondTo[from->node];
      const int size = rows.narrow(aim, *from, bond, *to);
      if (size == 0) {
        work += (from - first + 4) * rows.cost();
        conflicts[from->node]++;
        // What failed is likely to fail again, so it goes first.
        std::swap(*first, *from);
        return false;
      }
      to->size = size;
      to->node = from->node;
      to->open = from->open - (bond.binding() ? 1 : 0);
    }
    work += (last - first + 4) * rows.cost();
    cells.top = newCells + (last - first);
    if constexpr (Rows::lazy) {
      forgetFollowed(level.followedTop);
      for (const Link& link : problem->links(level.node))
        if (link.bond.relation() != 0 && isFollowed[link.node] == 0 && !occupancy.placed(link.node) &&
            !follow(link.node, aim.reach->allowed(link.bond.relation()), level.node, link.bond, value))
          return false;
    }
    return true;
  }

  /// The smallest domain for its bonds and conflicts. A node that is only bound to differ from the rest can wait.
  Cell* select(Cell* first, Cell* last) const {
    Cell* best = first;
    float bestScore = -1;
    for (Cell* cell = first; cell != last; cell++) {
      if (cell->size == 1) return cell;
      const float weight = weigh(*cell);
      const float score = weight / static_cast<float>(cell->size);
      if (score > bestScore) {
        bestScore = score;
        best = cell;
      }
    }
    return best;
  }
  float weigh(const Cell& cell) const {
    if (cell.open == 0 && !problem->induced) return 1e-9F;
    // Bonds that only break a symmetry do not make a node harder to place.
    const int edges = std::min(cell.open, problem->patternNeighbours.degree(cell.node));
    return static_cast<float>(4 + 4 * edges + conflicts[cell.node]);
  }

  /// Gives a cell to the node with the smallest domain of those that have none.
  [[gnu::noinline]] bool followSmallest() {
    int best = -1;
    const auto score = [&](int node) { return (problem->patternNeighbours.degree(node) + 1e-9) / f.size(node); };
    for (int node = 0; node < problem->nodeCount(); node++)
      if (isFollowed[node] == 0 && !occupancy.placed(node) && (best < 0 || score(node) > score(best))) best = node;
    work += problem->nodeCount();
    return follow(best, f.domain(best), -1, Bond(), 0);
  }

  void listValues(const Cell& cell) {
    values.reserve(cell.size);
    std::uint64_t *const first = values.at(values.top), *last = first;
    values.top += cell.size;
    work += cell.size;
    if (settings.counting || cell.size == 1) return rows.forEach(cell, [&](int value) { *last++ = value; });
    rows.forEach(cell, [&](int value) {
      std::uint64_t key = std::min(problem->targetNeighbours.degree(value), 1 << 26) * keyScale;
      if (settings.seed != 0) key += drawNoise(settings.seed);
      *last++ = keyedValue(key, value);
    });
    if (cell.size > 8) return sortValues(first, last);
    for (std::uint64_t* next = first + 1; next != last; next++)
      for (std::uint64_t* at = next; at != first && at[0] < at[-1]; at--) std::swap(at[0], at[-1]);
  }

  /// Opens a level on the new cells, unless they can be settled at once.
  bool descend() {
    Level& parent = levels[depth];
    const int unplaced = remaining - depth;
    Cell *first = cells.at(newCells), *last = cells.at(cells.top);
    Cell* best = select(first, last);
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
      if (settings.counting && best->open == 0 && independenceCounts && count == unplaced &&
          distinct.countIndependent(rows, first, count, matches)) {
        parent.count = saturatingSum(parent.count, matches);
        return false;
      }
      // Where Hall sets rarely cause a failure, they are looked for only now and then.
      if (best->size < count && (--hallCredit > 0 || hallCredit % 8 == 0)) {
        work += count * rows.cost();
        if (const Cell* const failed = distinct.removeHallSets(rows, first, count)) {
          hallCredit = fullHallCredit;
          conflicts[failed->node]++;
          return false;
        }
        best = select(first, last);
      }
    }
    std::swap(*best, last[-1]);
    Level& level = levels[++depth];
    level.node = last[-1].node;
    level.cellsBegin = newCells;
    level.cellsEnd = cells.top - 1;
    level.valuesBegin = level.next = values.top = parent.valuesEnd;
    listValues(last[-1]);
    level.valuesEnd = values.top;
    level.rowsTop = rows.top();
    level.followedTop = followed.size();
    level.count = 0;
    cells.reserve(unplaced);
    if constexpr (!Rows::lazy) {
      if (rows.cost() > 2 && level.valuesEnd - level.next > 1) putRelatedFirst(level);
      if (byPromise && level.valuesEnd - level.next >= 8) rankByPromise(level);
    }
    return true;
  }

  /// Only they are likely to fail, and long rows are worth the sorting.
  void putRelatedFirst(const Level& level) {
    std::partition(cells.at(level.cellsBegin), cells.at(level.cellsEnd),
                   [bondTo = bonds.from(level.node)](const Cell& cell) { return !bondTo[cell.node].apart(); });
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
        for (const Cell* cell = cells.at(newCells); cell != cells.at(cells.top); cell++)
          promise += logarithms[std::min<int>(cell->size, logarithms.size() - 1)];
        key = 4 * promise / (logScale / keyScale) + drawNoise(settings.seed);
      } else {
        failed++;
      }
      *values.at(place) = keyedValue(key, value);
    }
    std::sort(values.at(level.next), values.at(level.valuesEnd));
    level.next += failed;
  }

  int valueAt(std::size_t place) { return static_cast<int>(static_cast<unsigned>(*values.at(place))); }

  Outlook::End explore() {
    if (remaining == 0) {
      levels[0].count = 1;
      return settings.counting ? Outlook::End::Exhausted : Outlook::End::Solved;
    }
    if (!load() || !descend()) return Outlook::End::Exhausted;
    const std::int64_t limit = settings.budget + 4 * work;
    while (depth > 0) {
      Level& level = levels[depth];
      if constexpr (Rows::lazy)
        if (occupancy.placed(level.node)) occupancy.leave(level.node);
      if (level.next == level.valuesEnd) {
        Level& parent = levels[--depth];
        parent.count = saturatingSum(parent.count, level.count);
        parent.next++;
        continue;
      }
      if (depth == remaining) return Outlook::End::Solved;
      if (work > limit) return Outlook::End::Open;
      const int value = valueAt(level.next);
      if (narrow(level, value)) {
        if constexpr (Rows::lazy) occupancy.place(level.node, value);
        if (descend()) continue;
      }
      level.next++;
    }
    return Outlook::End::Exhausted;
  }

  [[gnu::noinline]] void report(Outlook& outlook) {
    outlook.steps.clear();
    outlook.settled.clear();
    for (int at = 1; at <= depth; at++) {
      const Level& level = levels[at];
      const int begin = static_cast<int>(outlook.settled.size());
      for (std::size_t place = level.valuesBegin; place < level.next; place++)
        outlook.settled.push_back(valueAt(place));
      std::sort(outlook.settled.begin() + begin, outlook.settled.end());
      outlook.steps.push_back({level.node, valueAt(level.next), begin, static_cast<int>(outlook.settled.size()),
                               level.count, level.next + 1 == level.valuesEnd});
    }
  }

  static constexpr int fullHallCredit = 32;

  const MatchProblem* problem = nullptr;
  MapView f;
  LookAheadSettings settings;
  std::uint64_t firstSeed = 0;
  Rows rows;
  BondRow bonds;
  std::vector<Level> levels;
  Pile<Cell> cells;
  /// Where the cells that were made last begin.
  std::size_t newCells = 0;
  /// Each image below the key by which it is sorted.
  Pile<std::uint64_t> values;
  DistinctCells<Rows> distinct;
  std::vector<int> conflicts;
  /// The nodes that had no image at the start.
  int remaining = 0;
  int depth = 0, hallCredit = 0;
  bool independenceCounts = false, byPromise = false;
  std::int64_t work = 0;

  Occupancy occupancy;
  /// The nodes that have or had a cell on the way here.
  std::vector<int> followed;
  std::vector<char> isFollowed;
};

}  // namespace

void lookAhead(const MatchProblem& problem, MapView f, const LookAheadSettings& settings, Outlook& outlook) {
  const auto portably = [&](auto& search) { search.run(problem, f, settings, outlook); };
  const auto widely = [&](auto& search) { withWideKernels([&] { search.run(problem, f, settings, outlook); }); };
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
