#include <algorithm>
#include <array>
#include <gecode/graph/exception.hh>
#include <gecode/graph/motifs.hh>
#include <gecode/graph/stop.hh>
#include <map>
#include <tuple>

namespace Gecode {

namespace Graphs {

namespace {

/// The switches that are tried for each pair of joined nodes, which so takes part in over 60. Small graphs, where most
/// tries fail, get more.
constexpr std::uint64_t switchesPerDyad = 30, leastSwitches = 1000;

using NodePair = std::pair<int, int>;

/// SplitMix64, whose numbers are the same on every platform.
class SplitMix {
 public:
  explicit SplitMix(std::uint64_t seed) : state(seed) { state = next(); }
  int below(int bound) { return static_cast<int>((next() >> 32) * static_cast<std::uint64_t>(bound) >> 32); }

 private:
  std::uint64_t next() {
    std::uint64_t mixed = state += 0x9e3779b97f4a7c15;
    mixed = (mixed ^ (mixed >> 30)) * 0xbf58476d1ce4e5b9;
    mixed = (mixed ^ (mixed >> 27)) * 0x94d049bb133111eb;
    return mixed ^ (mixed >> 31);
  }
  std::uint64_t state;
};

bool joinSameNodes(NodePair one, NodePair other) { return one == other || one == NodePair(other.second, other.first); }

/// A set of unordered pairs of different nodes, in open addressing.
class PairSet {
 public:
  explicit PairSet(std::size_t size) {
    while (std::size_t{1} << bits < 4 * size) bits++;
    slots.resize(std::size_t{1} << bits);
  }
  bool contains(NodePair ends) const { return slots[placeOf(keyOf(ends))] != 0; }
  void add(NodePair ends) { slots[placeOf(keyOf(ends))] = keyOf(ends); }
  void remove(NodePair ends) {
    std::size_t hole = placeOf(keyOf(ends));
    for (std::size_t at = wrapped(hole + 1); slots[at] != 0; at = wrapped(at + 1))
      if (wrapped(at - homeOf(slots[at])) >= wrapped(at - hole)) slots[std::exchange(hole, at)] = slots[at];
    slots[hole] = 0;
  }

 private:
  static std::uint64_t keyOf(NodePair ends) {
    return static_cast<std::uint64_t>(std::min(ends.first, ends.second)) << 32 | std::max(ends.first, ends.second);
  }
  std::size_t wrapped(std::size_t place) const { return place & (slots.size() - 1); }
  std::size_t homeOf(std::uint64_t key) const { return key * 0x9e3779b97f4a7c15 >> (64 - bits); }
  std::size_t placeOf(std::uint64_t key) const {
    std::size_t at = homeOf(key);
    while (slots[at] != 0 && slots[at] != key) at = wrapped(at + 1);
    return at;
  }

  int bits = 1;
  std::vector<std::uint64_t> slots;
};

}  // namespace

}  // namespace Graphs

/// The pairs of joined nodes. Those of one kind look alike from their first node, and may trade their second.
struct GECODE_GRAPH_HIDDEN GraphRewirer::Dyads {
  struct Kind {
    std::vector<int> members;
    /// Whether they also look so from their second node.
    bool symmetric;
  };
  /// An edge's dyad, or -1 for a loop, and whether the edge starts at its first node.
  struct Place {
    int dyad;
    bool forward;
  };

  /// One step of a Markov chain whose steps are as likely as their reverses, so that it tends to the uniform
  /// distribution.
  /// Some dyads of one kind pass their second nodes on in a circle: mostly two, but two alone could never turn a
  /// directed triangle round.
  void trySwitch(std::vector<Graphs::NodePair>& now, Graphs::PairSet& joined, Graphs::SplitMix& random) const {
    const int size = random.below(4) == 0 ? 3 : 2;
    std::array<int, 3> chosen{random.below(static_cast<int>(now.size()))};
    const Kind& kind = kinds[kindOf[chosen[0]]];
    std::array<Graphs::NodePair, 3> before, after;
    for (int at = 0; at < size; at++) {
      if (at > 0) chosen[at] = kind.members[random.below(static_cast<int>(kind.members.size()))];
      if (std::count(chosen.begin(), chosen.begin() + at, chosen[at]) != 0) return;
      before[at] = now[chosen[at]];
      if (kind.symmetric && random.below(2) == 1) std::swap(before[at].first, before[at].second);
    }
    for (int at = 0; at < size; at++) {
      const Graphs::NodePair ends = after[at] = {before[at].first, before[at + 1 < size ? at + 1 : 0].second};
      const auto same = [&](Graphs::NodePair other) { return Graphs::joinSameNodes(ends, other); };
      if (ends.first == ends.second || std::any_of(after.begin(), after.begin() + at, same) ||
          (joined.contains(ends) && std::none_of(before.begin(), before.begin() + size, same)))
        return;
    }
    for (int at = 0; at < size; at++) joined.remove(before[at]);
    for (int at = 0; at < size; at++) joined.add(now[chosen[at]] = after[at]);
  }

  ReferenceGraph graph;
  std::vector<Graphs::NodePair> ends;
  std::vector<int> kindOf;
  std::vector<Kind> kinds;
  std::vector<Place> places;
};

GraphRewirer::GraphRewirer(const ReferenceGraph& graph, const std::vector<int>& nodeTypes,
                           const std::vector<int>& edgeTypes) {
  if ((!nodeTypes.empty() && static_cast<int>(nodeTypes.size()) != graph.nodeCount()) ||
      (!edgeTypes.empty() && static_cast<int>(edgeTypes.size()) != graph.edgeCount()))
    throw Graphs::ArgumentSizeMismatch("GraphRewirer");
  const auto typeOf = [](const std::vector<int>& types, int item) { return types.empty() ? 0 : types[item]; };
  // The types of a dyad's nodes, and the type of each edge with whether it enters the first.
  using Look = std::tuple<int, int, std::vector<std::pair<int, bool>>>;
  const auto lookFrom = [&](int node, int other, auto first, auto last) {
    Look look{typeOf(nodeTypes, node), typeOf(nodeTypes, other), {}};
    for (; first != last; ++first)
      std::get<2>(look).emplace_back(typeOf(edgeTypes, first->second),
                                     graph.isDirected() && graph.target(first->second) == node);
    std::sort(std::get<2>(look).begin(), std::get<2>(look).end());
    return look;
  };

  Dyads all{graph, {}, {}, {}, std::vector(graph.edgeCount(), Dyads::Place{-1, true})};
  std::map<Look, int> kindNumbers;
  std::vector<std::pair<int, int>> around;
  Graphs::StopPoll poll;
  for (int node = 0; node < graph.nodeCount(); node++) {
    poll.throwIfStopped(1 + graph.incident(node).size());
    around.clear();
    for (const auto [other, edge] : graph.incident(node))
      if (other > node) around.emplace_back(other, edge);
    std::sort(around.begin(), around.end());
    for (auto first = around.begin(); first != around.end();) {
      const int other = first->first, dyad = static_cast<int>(all.ends.size());
      const auto last = std::find_if(first, around.end(), [&](const auto& each) { return each.first != other; });
      const Look here = lookFrom(node, other, first, last), there = lookFrom(other, node, first, last);
      const auto [kind, isNew] = kindNumbers.try_emplace(std::min(here, there), static_cast<int>(all.kinds.size()));
      if (isNew) all.kinds.push_back({{}, here == there});
      all.kinds[kind->second].members.push_back(dyad);
      all.kindOf.push_back(kind->second);
      all.ends.push_back(there < here ? std::pair(other, node) : std::pair(node, other));
      for (; first != last; ++first)
        all.places[first->second] = {dyad, graph.source(first->second) == all.ends.back().first};
    }
  }
  dyads = std::make_shared<const Dyads>(std::move(all));
}

ReferenceGraph::EdgeList GraphRewirer::draw(std::uint64_t seed) const {
  std::vector<Graphs::NodePair> now = dyads->ends;
  Graphs::PairSet joined(now.size());
  Graphs::StopPoll poll;
  for (const Graphs::NodePair& ends : now) {
    poll.throwIfStopped();
    joined.add(ends);
  }
  Graphs::SplitMix random(seed);
  for (std::uint64_t left = std::max(Graphs::switchesPerDyad * now.size(), Graphs::leastSwitches);
       left > 0 && !now.empty(); left--) {
    poll.throwIfStopped();
    dyads->trySwitch(now, joined, random);
  }
  ReferenceGraph::EdgeList edges = dyads->graph.topology().edgeList();
  for (std::size_t edge = 0; edge < edges.size(); edge++)
    if (const auto [dyad, forward] = dyads->places[edge]; dyad >= 0)
      edges[edge] = forward ? now[dyad] : std::pair(now[dyad].second, now[dyad].first);
  return edges;
}

}  // namespace Gecode
