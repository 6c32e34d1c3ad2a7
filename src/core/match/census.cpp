#include <algorithm>
#include <array>
#include <atomic>
#include <gecode/graph/exception.hh>
#include <gecode/graph/motifs.hh>
#include <gecode/graph/stop.hh>
#include <map>
#include <numeric>

namespace Gecode {

namespace Graphs {

namespace {

constexpr int largestCensus = 5;

/// The arcs between one node and those before it: for each a bit for the arc from it, and then one for the arc to it.
using Ties = unsigned;
/// A small graph as the ties of its nodes, one after the other.
using GraphCode = unsigned;
constexpr int codeOffset(int node) { return node * (node - 1); }

/// An adjacency matrix by rows, with the first entry as the highest bit.
using Matrix = std::uint32_t;
constexpr Matrix matrixBit(int from, int to) {
  return Matrix{1} << (largestCensus * largestCensus - 1 - from * largestCensus - to);
}

/// The greatest matrix of any numbering of the nodes. Connected graphs of different sizes have different codes.
Matrix canonicalMatrix(GraphCode code, int size) {
  static std::array<std::atomic<Matrix>, std::size_t{1} << codeOffset(largestCensus)> known;
  Matrix best = known[code].load(std::memory_order_relaxed);
  if (best != 0) return best;
  std::array<int, largestCensus> number{0, 1, 2, 3, 4};
  do {
    Matrix matrix = 0;
    for (int node = 1; node < size; node++)
      for (int earlier = 0; earlier < node; earlier++) {
        const Ties ties = code >> (codeOffset(node) + 2 * earlier);
        if ((ties & 1) != 0) matrix |= matrixBit(number[earlier], number[node]);
        if ((ties & 2) != 0) matrix |= matrixBit(number[node], number[earlier]);
      }
    best = std::max(best, matrix);
  } while (std::next_permutation(number.begin(), number.begin() + size));
  known[code].store(best, std::memory_order_relaxed);
  return best;
}

/// The enumeration ESU (Wernicke 2006): a subgraph grows from its first node, each time by a node that is later in the
/// list of the neighbours seen so far. The last node is not enumerated: those in the list are counted by their ties,
/// and only the neighbours of the last node but one are looked at. Hubs come first, so that this is seldom a hub.
class Census {
 public:
  Census(const Topology& graph, int size)
      : size(size), ties(graph.nodeCount(), 0), places(graph.nodeCount(), 0), counts(1U << codeOffset(size - 1)) {
    index(graph);
    for (root = 0; root < graph.nodeCount(); root++) grow(root, 0, 0, 0);
  }

  std::map<Matrix, std::uint64_t> classes() const {
    std::map<Matrix, std::uint64_t> found;
    for (GraphCode code = 0; code < counts.size(); code++)
      for (Ties last = 0; last < counts[code].size(); last++)
        if (counts[code][last] != 0)
          found[canonicalMatrix(code | last << codeOffset(size - 1), size)] += counts[code][last];
    return found;
  }

 private:
  struct Arc {
    int node;
    Ties ties;
  };

  /// Numbers the nodes by falling degree, and lists the neighbours of each from the last to the first.
  void index(const Topology& graph) {
    std::vector<int> order(graph.nodeCount()), number(graph.nodeCount());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(),
                     [&](int one, int other) { return graph.incident(one).size() > graph.incident(other).size(); });
    for (int at = 0; at < graph.nodeCount(); at++) number[order[at]] = at;
    for (const int node : order) {
      poll.throwIfStopped(1 + graph.incident(node).size());
      starts.push_back(arcs.size());
      const auto tie = [&](Neighbours around, Ties bit) {
        for (const Neighbour neighbour : around)
          if (neighbour.node != node && std::exchange(ties[neighbour.node], ties[neighbour.node] | bit) == 0)
            arcs.push_back({neighbour.node, 0});
      };
      tie(graph.out(node), 1);
      tie(graph.in(node), 2);
      const auto first = arcs.begin() + static_cast<std::ptrdiff_t>(starts.back());
      for (auto arc = first; arc != arcs.end(); ++arc) *arc = {number[arc->node], std::exchange(ties[arc->node], 0)};
      std::sort(first, arcs.end(), [](const Arc& one, const Arc& other) { return one.node > other.node; });
      arcs.push_back({-1, 0});
    }
  }

  /// Makes `node` the subgraph's node number `depth`. The others are to come from the list, from `next` on.
  void grow(int node, int depth, GraphCode code, int next) {  // NOLINT(misc-no-recursion): at most three deep
    const std::size_t listed = list.size();
    const Arc *const first = &arcs[starts[node]], *last = first;
    for (; last->node > root; last++) {
      if (std::exchange(ties[last->node], ties[last->node] | last->ties << 2 * depth) != 0) continue;
      places[last->node] = static_cast<int>(list.size());
      list.push_back(last->node);
    }
    poll.throwIfStopped(1 + (last - first));
    if (depth + 3 == size) {
      countLastTwo(code, next);
    } else {
      for (int at = next, end = static_cast<int>(list.size()); at < end; at++)
        grow(list[at], depth + 1, code | (ties[list[at]] << codeOffset(depth + 1)), at + 1);
    }
    for (const Arc* arc = first; arc != last; arc++) ties[arc->node] &= ~(3U << 2 * depth);
    list.resize(listed);
  }

  void countLastTwo(GraphCode code, int next) {
    const int shift = 2 * (size - 2);
    // How many of the nodes that are later in the list have each ties, and which those are.
    std::array<std::uint64_t, 1U << 2 * (largestCensus - 2)> later{};
    kinds.clear();
    for (int at = static_cast<int>(list.size()) - 1; at >= next; at--) {
      const int node = list[at];
      std::vector<std::uint64_t>& row = counts[code | ties[node] << codeOffset(size - 2)];
      if (row.empty()) row.resize(4U << shift);
      for (const Ties kind : kinds) row[kind] += later[kind];
      const Arc *const first = &arcs[starts[node]], *arc = first;
      for (; arc->node > root; arc++) {
        const Ties own = ties[arc->node];
        if (own != 0 && places[arc->node] < at) continue;
        row[own | arc->ties << shift]++;
        if (own != 0) row[own]--;
      }
      if (later[ties[node]]++ == 0) kinds.push_back(ties[node]);
      poll.throwIfStopped(1 + (arc - first));
    }
  }

  const int size;
  /// Each node's row ends with node -1.
  std::vector<Arc> arcs;
  std::vector<std::size_t> starts;
  int root = 0;
  /// The neighbours of the subgraph after the root, and for each node its ties to the subgraph and its place in the
  /// list.
  std::vector<int> list;
  std::vector<Ties> ties, kinds;
  std::vector<int> places;
  /// By the code of all nodes but the last, and then by the ties of that.
  std::vector<std::vector<std::uint64_t>> counts;
  StopPoll poll;
};

}  // namespace

}  // namespace Graphs

std::vector<SubgraphClass> subgraphCensus(const ReferenceGraph& graph, int size) {
  if (size < 3 || size > Graphs::largestCensus)
    throw Graphs::OutOfLimits("subgraphCensus", "The size must be 3, 4 or 5");
  std::vector<SubgraphClass> classes;
  for (const auto& [matrix, count] : Graphs::Census(graph.topology(), size).classes()) {
    classes.push_back({{}, count});
    for (int from = 0; from < size; from++)
      for (int to = graph.isDirected() ? 0 : from; to < size; to++)
        if ((matrix & Graphs::matrixBit(from, to)) != 0) classes.back().edges.emplace_back(from, to);
  }
  std::sort(classes.begin(), classes.end(),
            [](const SubgraphClass& one, const SubgraphClass& other) { return one.edges < other.edges; });
  return classes;
}

}  // namespace Gecode
