#include "core/match/symmetry.hh"

#include <algorithm>
#include <numeric>

namespace Gecode::Graphs {

namespace {

/// A hash for each node that no automorphism changes. Collisions only make the search longer, since every automorphism
/// is verified.
using Colouring = std::vector<std::uint64_t>;

std::uint64_t mix(std::uint64_t x) {
  x = (x + 0x9e3779b97f4a7c15) * 0xbf58476d1ce4e5b9;
  x = (x ^ (x >> 29)) * 0x94d049bb133111eb;
  return x ^ (x >> 32);
}

Colouring sorted(Colouring colouring) {
  std::sort(colouring.begin(), colouring.end());
  return colouring;
}

/// Finds automorphisms by individualising nodes and refining colours.
class ChainSearch {
 public:
  ChainSearch(const ColouredGraph& graph, const std::function<bool(std::int64_t)>& stop)
      : graph(graph), size(static_cast<int>(graph.colours.size())), stop(stop), identity(size) {
    std::iota(identity.begin(), identity.end(), 0);
  }

  std::vector<Orbit> run(const std::vector<int>& base) {
    std::vector<Orbit> chain;
    Colouring colouring = refined(Colouring(graph.colours.begin(), graph.colours.end()));
    for (const int node : base) {
      work += size;
      if (halted()) break;
      if (std::count(colouring.begin(), colouring.end(), colouring[node]) == 1) continue;
      Colouring next = singledOut(colouring, node);
      Orbit orbit = orbitOf(node, colouring, next);
      if (halted()) break;
      if (!orbit.others.empty()) chain.push_back(std::move(orbit));
      fixedNodes.push_back(node);
      colouring = std::move(next);
    }
    return chain;
  }

 private:
  bool halted() { return stopped = stopped || stop(work); }

  Colouring refined(Colouring colouring) {
    Colouring next(size);
    for (long sets = 0; !halted();) {
      for (int node = 0; node < size; node++) {
        std::uint64_t around = 0;
        for (const auto& [head, colour] : graph.arcs[node]) around += mix(colouring[head] + mix(colour));
        next[node] = mix(mix(colouring[node]) + around);
        work += static_cast<std::int64_t>(graph.arcs[node].size()) + 8;
      }
      colouring = next;
      std::sort(next.begin(), next.end());
      const long now = std::unique(next.begin(), next.end()) - next.begin();
      if (now <= std::exchange(sets, now) || now == size) break;
    }
    return colouring;
  }

  Colouring singledOut(Colouring colouring, int node) {
    colouring[node] = mix(~colouring[node]);
    return refined(std::move(colouring));
  }

  /// Whether the permutation keeps the colour and the arcs of `node`.
  bool keeps(const std::vector<int>& map, int node) {
    const auto &from = graph.arcs[node], &to = graph.arcs[map[node]];
    work += static_cast<std::int64_t>(from.size());
    return graph.colours[node] == graph.colours[map[node]] && from.size() == to.size() &&
           std::all_of(from.begin(), from.end(), [&](const std::pair<int, int>& arc) {
             return std::binary_search(to.begin(), to.end(), std::pair(map[arc.first], arc.second));
           });
  }

  bool canSwap(int node, int other) {
    std::swap(identity[node], identity[other]);
    bool kept = keeps(identity, node) && keeps(identity, other);
    for (const auto& arc : graph.arcs[node]) {
      const auto& back = graph.arcs[arc.first];
      const auto colourTo = [&](int head) {
        return std::lower_bound(back.begin(), back.end(), std::pair(head, 0))->second;
      };
      kept = kept && (arc.first == other || colourTo(node) == colourTo(other));
    }
    std::swap(identity[node], identity[other]);
    return kept;
  }

  /// A permutation that takes one colouring to the other and moves as few nodes as it can.
  std::vector<int> guess(const Colouring& from, const Colouring& to) const {
    std::vector<std::pair<std::uint64_t, int>> leaving, arriving;
    for (int node = 0; node < size; node++) {
      if (from[node] == to[node]) continue;
      leaving.emplace_back(from[node], node);
      arriving.emplace_back(to[node], node);
    }
    std::sort(leaving.begin(), leaving.end());
    std::sort(arriving.begin(), arriving.end());
    std::vector<int> map = identity;
    for (std::size_t at = 0; at < leaving.size(); at++) map[leaving[at].second] = arriving[at].second;
    return map;
  }

  /// A node that shares its colour, if possible one that `to` colours differently; or -1.
  int undecidedNode(const Colouring& from, const Colouring& to) const {
    const Colouring all = sorted(from);
    int found = -1;
    for (int node = 0; node < size; node++) {
      const auto [first, last] = std::equal_range(all.begin(), all.end(), from[node]);
      if (last - first == 1) continue;
      found = node;
      if (from[node] != to[node]) break;
    }
    return found;
  }

  /// An automorphism that fixes the earlier nodes of the base and takes `node` to `other`, or nothing.
  std::vector<int> findAutomorphism(int node, int other, Colouring from, Colouring to) {
    struct Frame {
      Colouring from, to;
      std::uint64_t colour;
      int next;
    };
    std::vector<Frame> stack;
    while (!halted()) {
      if (sorted(from) == sorted(to)) {
        std::vector<int> map = guess(from, to);
        if (map[node] == other &&
            std::all_of(fixedNodes.begin(), fixedNodes.end(), [&](int v) { return map[v] == v; }) &&
            std::all_of(map.begin(), map.end(), [&](int v) { return keeps(map, v); }))
          return map;
        if (const int split = undecidedNode(from, to); split >= 0)
          stack.push_back({singledOut(from, split), to, from[split], 0});
      }
      for (; !stack.empty(); stack.pop_back()) {
        Frame& top = stack.back();
        while (top.next < size && top.to[top.next] != top.colour) top.next++;
        if (top.next < size) break;
      }
      if (stack.empty()) break;
      from = stack.back().from;
      to = singledOut(stack.back().to, stack.back().next++);
    }
    return {};
  }

  Orbit orbitOf(int node, const Colouring& colouring, const Colouring& withNode) {
    Orbit orbit{node, {}};
    std::vector<char> reached(size);
    reached[node] = 1;
    for (int other = 0; other < size && !halted(); other++) {
      if (reached[other] != 0 || colouring[other] != colouring[node]) continue;
      if (canSwap(node, other)) {
        reached[other] = 1;
        orbit.others.push_back(other);
        continue;
      }
      const std::vector<int> map = findAutomorphism(node, other, withNode, singledOut(colouring, other));
      for (std::size_t at = 0; !map.empty() && at <= orbit.others.size(); at++) {
        const int image = map[at == 0 ? node : orbit.others[at - 1]];
        if (std::exchange(reached[image], 1) == 0) orbit.others.push_back(image);
      }
    }
    return orbit;
  }

  const ColouredGraph& graph;
  const int size;
  const std::function<bool(std::int64_t)>& stop;
  std::vector<int> identity, fixedNodes;
  std::int64_t work = 0;
  bool stopped = false;
};

}  // namespace

std::vector<Orbit> stabiliserChain(const ColouredGraph& graph, const std::vector<int>& base,
                                   const std::function<bool(std::int64_t work)>& stop) {
  return ChainSearch(graph, stop).run(base);
}

}  // namespace Gecode::Graphs
