#include "core/match/problem.hh"

#include <cstring>
#include <numeric>

#include "core/algorithm/kernels.hh"
#include "core/algorithm/scratch.hh"

namespace Gecode::Graphs {

namespace {

/// More common neighbours than this are rarely what refutes a pair.
constexpr int mostCommonNeighbours = 8;
constexpr int largestTabledPattern = 256;
/// Bitsets may take this many bytes.
constexpr double denseMemory = 4e8;
/// Walks of two steps that may be listed.
constexpr std::int64_t mostWalks = 20000000;

struct ReachMemory {
  Bundles bundles;
  std::vector<std::pair<int, int>> common;
  std::vector<int> ball, numbers, sharedWithNeighbour;
  std::vector<Word> atLeast;
};

/// row |= first & second, four words at a time.
inline void addCommon(Word* row, const Word* first, const Word* second, int words) {
  using Block = Word __attribute__((vector_size(32), aligned(8), may_alias));
  int at = 0;
  for (; at + 4 <= words; at += 4)
    *reinterpret_cast<Block*>(row + at) |=
        *reinterpret_cast<const Block*>(first + at) & *reinterpret_cast<const Block*>(second + at);
  for (; at < words; at++) row[at] |= first[at] & second[at];
}

}  // namespace

MatchProblem::MatchProblem(const ReferenceGraph& pattern, const ReferenceGraph& target, const MatchOptions& options)
    : pattern(pattern),
      target(target),
      patternNeighbours(pattern.topology()),
      targetNeighbours(target.topology()),
      nodeLabels(options.nodes, pattern.nodeCount(), target.nodeCount()),
      edgeLabels(options.edges, pattern.edgeCount(), target.edgeCount()),
      induced(options.induced),
      filter(options.filter),
      failures(pattern.nodeCount()),
      rivals(options.rivals),
      words(wordsFor(target.nodeCount())),
      reaches(target.nodeCount()) {
  plainEdges = !target.isDirected() && edgeLabels.acceptsAll() && !patternNeighbours.hasParallelEdges() &&
               !(induced && targetNeighbours.hasParallelEdges());
  relationNumber({});
  linkPattern(filter == MatchFilter::Auto ? usefulCommonNeighbours() : 0);
  if (filter == MatchFilter::C5) addBalls(options.radius);
  sparse = prefersLists();
  tabulate();
}

MatchProblem::~MatchProblem() {
  for (const auto& known : reaches) delete known.load();
}

int MatchProblem::relationNumber(const Relation& relation) {
  const auto known = relationNumbers.find(relation);
  if (known != relationNumbers.end()) return known->second;
  relationList.push_back(relation);
  return relationNumbers[relation] = static_cast<int>(relationList.size()) - 1;
}

bool MatchProblem::prefersLists() const {
  if (words <= 4) return false;
  const double rowsPerValue = static_cast<double>(relationList.size()) + 2;
  if (rowsPerValue * valueCount() * words * sizeof(Word) > denseMemory) return true;
  // The degree at the end of a random edge is what a list of candidates is likely to hold.
  return targetNeighbours.walkCount() <= std::max(12, words / 2) * targetNeighbours.degreeSum();
}

/// Counts of common neighbours are left out where they cost too much, or where any two target nodes have many.
int MatchProblem::usefulCommonNeighbours() const {
  const bool bitsetsFit = (2.0 * mostCommonNeighbours + 2) * valueCount() * words * sizeof(Word) <= denseMemory;
  if (patternNeighbours.walkCount() > mostWalks || (!bitsetsFit && targetNeighbours.walkCount() > mostWalks)) return 0;
  double least = valueCount();
  for (int value = 0; value < valueCount(); value++) least = std::min<double>(least, targetNeighbours.degree(value));
  return least * least > 1.2 * mostCommonNeighbours * valueCount() ? 0 : mostCommonNeighbours;
}

void MatchProblem::linkPattern(int mostCommon) {
  linkLists.resize(nodeCount());
  Bundles bundles;
  std::vector<std::pair<int, int>> related;
  // Most patterns have one kind of edge, and then a relation's number can be remembered by its count.
  std::vector<int> plainNumbers(2 * (mostCommon + 1), -1);
  for (int node = 0; node < nodeCount(); node++) {
    related.clear();
    if (mostCommon > 0) patternNeighbours.commonNeighbours(node, related);
    for (const int neighbour : patternNeighbours.of(node)) related.emplace_back(neighbour, -1);
    std::sort(related.begin(), related.end());
    bundles.gather(pattern.topology(), node);
    linkLists[node].reserve(related.size());
    for (std::size_t at = 0; at < related.size(); at++) {
      const int other = related[at].first;
      const bool adjacent = related[at].second < 0;
      if (adjacent && at + 1 < related.size() && related[at + 1].first == other) at++;
      const int common = std::clamp(related[at].second, 0, mostCommon);
      commonLimit = std::max(commonLimit, common);
      int& number = plainNumbers[2 * common + (adjacent ? 1 : 0)];
      if (number < 0 || (adjacent && !plainEdges))
        number = relationNumber(
            {edgeLabels.kindsOf(bundles.to(other, false)), edgeLabels.kindsOf(bundles.to(other, true)), common, 0});
      linkLists[node].push_back({other, Bond(number, adjacent ? Bond::adjacentFlag : 0)});
    }
  }
}

void MatchProblem::addBalls(int radius) {
  // Past the pattern's diameter a larger radius only allows more.
  std::vector<int> ball;
  std::size_t before = patternNeighbours.degreeSum();
  for (int steps = 2; steps <= radius; steps++) {
    std::size_t pairs = 0;
    for (int node = 0; node < nodeCount(); node++) {
      patternNeighbours.ball(node, steps, ball);
      pairs += ball.size();
    }
    if (pairs == std::exchange(before, pairs)) break;
    balls.push_back(relationNumber({{}, {}, 0, steps}));
  }
}

void MatchProblem::tabulate() {
  if (nodeCount() <= largestTabledPattern) {
    bondTable.resize(linkLists.size() * linkLists.size());
    for (int node = 0; node < nodeCount(); node++)
      for (const Link& link : links(node)) bondTable[node * nodeCount() + link.node] = link.bond;
  }
  if (sparse) return;
  adjacencyRows.resize(static_cast<std::size_t>(valueCount()) * words);
  for (int value = 0; value < valueCount(); value++)
    for (const int neighbour : targetNeighbours.of(value))
      adjacencyRows[static_cast<std::size_t>(value) * words + wordOf(neighbour)] |= maskOf(neighbour);
}

void MatchProblem::addFlag(int node, int other, unsigned flag) {
  std::vector<Link>& list = linkLists[node];
  auto link = std::partition_point(list.begin(), list.end(), [&](const Link& each) { return each.node < other; });
  if (link == list.end() || link->node != other) link = list.insert(link, {other, Bond()});
  link->bond.add(flag);
  if (!bondTable.empty()) bondTable[node * nodeCount() + other] = link->bond;
}

void MatchProblem::addOrder(int node, const std::vector<int>& others) {
  for (const int other : others) {
    addFlag(node, other, Bond::laterFlag);
    addFlag(other, node, Bond::earlierFlag);
  }
  if (sparse || !successorRows.empty()) return;
  std::vector<int> lastFirst(valueCount());
  std::iota(lastFirst.begin(), lastFirst.end(), 0);
  std::sort(lastFirst.begin(), lastFirst.end(), [&](int one, int other) { return precedes(other, one); });
  successorRows.resize(static_cast<std::size_t>(valueCount()) * words);
  Bitset later(valueCount());
  for (const int value : lastFirst) {
    std::copy_n(later.words(), words, &successorRows[static_cast<std::size_t>(value) * words]);
    later.add(value);
  }
}

bool MatchProblem::edgesFit(const Relation& relation, const Bundles& bundles, int other) const {
  return plainEdges || (edgeLabels.fits(relation.leaving, bundles.to(other, false), induced) &&
                        edgeLabels.fits(relation.entering, bundles.to(other, true), induced));
}

/// Row k of `atLeast` becomes the nodes that share k or more neighbours with `value`.
void MatchProblem::countCommonNeighbours(int value, Word* atLeast) const {
  fillBits(atLeast, valueCount());
  int seen = 0;
  for (const int* middle = targetNeighbours.begin(value); middle != targetNeighbours.end(value); middle++)
    for (int count = std::min(++seen, commonLimit); count > 0; count--)
      addCommon(atLeast + count * words, atLeast + (count - 1) * words,
                &adjacencyRows[static_cast<std::size_t>(*middle) * words], words);
}

void MatchProblem::fillBitsets(int value, Reach& reach) const {
  ReachMemory& memory = scratch<ReachMemory>();
  memory.atLeast.assign(static_cast<std::size_t>(commonLimit + 1) * words, 0);
  withBestKernels([&] { countCommonNeighbours(value, memory.atLeast.data()); });

  reach.universe = valueCount();
  reach.bits.resize(relationList.size() * words);
  reach.numbers.assign(relationList.size() + 1, 0);
  const Word* const neighbours = &adjacencyRows[static_cast<std::size_t>(value) * words];
  for (std::size_t number = 0; number < relationList.size(); number++) {
    const Relation& relation = relationList[number];
    Word* const row = &reach.bits[number * words];
    const Word* const sharing = &memory.atLeast[static_cast<std::size_t>(relation.common) * words];
    const auto remove = [&](int other) { row[wordOf(other)] &= ~maskOf(other); };
    if (relation.radius > 0) {
      targetNeighbours.ball(value, relation.radius, memory.ball);
      for (const int other : memory.ball) row[wordOf(other)] |= maskOf(other);
    } else if (relation.adjacent()) {
      addCommon(row, sharing, neighbours, words);
      if (!plainEdges)
        for (const int other : BitSpan(row, valueCount()))
          if (!edgesFit(relation, memory.bundles, other)) remove(other);
    } else {
      for (int at = 0; at < words; at++) row[at] = induced ? sharing[at] & ~neighbours[at] : sharing[at];
    }
    remove(value);
    if (rival(value) >= 0) remove(rival(value));
    reach.numbers[number + 1] =
        reach.numbers[number] + withBestKernels([&] { return BitSpan(row, valueCount()).count(); });
  }
}

void MatchProblem::fillLists(int value, Reach& reach) const {
  ReachMemory& memory = scratch<ReachMemory>();
  const MapDomain neighbours = targetNeighbours.of(value);
  memory.common.clear();
  if (commonLimit > 0) targetNeighbours.commonNeighbours(value, memory.common);
  std::sort(memory.common.begin(), memory.common.end());
  memory.sharedWithNeighbour.assign(neighbours.size(), 0);
  auto far = memory.common.begin();
  for (int at = 0; at < neighbours.size(); at++) {
    while (far != memory.common.end() && far->first < neighbours.list()[at]) ++far;
    if (far == memory.common.end() || far->first != neighbours.list()[at]) continue;
    memory.sharedWithNeighbour[at] = far->second;
    if (induced) far->second = 0;
  }

  std::vector<int>& numbers = memory.numbers;
  numbers.assign(relationList.size() + 1, 0);
  numbers[0] = static_cast<int>(numbers.size());
  const auto allow = [&](int other) {
    if (other != rival(value)) numbers.push_back(other);
  };
  for (std::size_t number = 0; number < relationList.size(); number++) {
    const Relation& relation = relationList[number];
    if (number == 0) {
      if (induced) std::for_each(neighbours.begin(), neighbours.end(), allow);
      numbers.push_back(value);
      if (rival(value) >= 0) numbers.push_back(rival(value));
      std::sort(numbers.begin() + numbers[0], numbers.end());
    } else if (relation.radius > 0) {
      targetNeighbours.ball(value, relation.radius, memory.ball);
      std::sort(memory.ball.begin(), memory.ball.end());
      std::for_each(memory.ball.begin(), memory.ball.end(), allow);
    } else if (relation.adjacent()) {
      for (int at = 0; at < neighbours.size(); at++)
        if (memory.sharedWithNeighbour[at] >= relation.common &&
            edgesFit(relation, memory.bundles, neighbours.list()[at]))
          allow(neighbours.list()[at]);
    } else {
      for (const auto& [other, count] : memory.common)
        if (count >= relation.common) allow(other);
    }
    numbers[number + 1] = static_cast<int>(numbers.size());
  }
  reach.numbers = numbers;
}

const Reach& MatchProblem::computeReach(int value) const {
  auto reach = std::make_unique<Reach>();
  if (!plainEdges) scratch<ReachMemory>().bundles.gather(target.topology(), value);
  if (sparse)
    fillLists(value, *reach);
  else
    fillBitsets(value, *reach);
  const Reach* known = nullptr;
  return reaches[value].compare_exchange_strong(known, reach.get(), std::memory_order_acq_rel) ? *reach.release()
                                                                                               : *known;
}

}  // namespace Gecode::Graphs
