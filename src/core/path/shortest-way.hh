#pragma once

#include "core/algorithm/shortest-paths.hh"

namespace Gecode::Graphs {

/// A shortest way between two different nodes, by searching from both. An object reuses its memory.
class ShortestWay {
 public:
  /// Finds the edges, in order, of a way of at most `limit` that passes only nodes which `passable` accepts; its ends
  /// do not count. Returns whether there is one.
  template <class Passable>
  bool find(const Subgraph& graph, Lengths lengths, int from, int to, long long limit, Passable passable,
            std::vector<int>& edges) {
    const Topology& whole = graph.topology();
    forward.start(graph, lengths, Direction::Forward, limit + lengths.node(to));
    backward.start(graph, lengths, Direction::Backward, limit + lengths.node(from));
    long long best = limit + 1;
    int meeting = -1;
    const auto meet = [&](int node) {
      const bool isEnd = node == from || node == to;
      if (!isEnd && !passable(node)) return;
      if (forward.distance(node) == unreachable || backward.distance(node) == unreachable) return;
      const long long length = 0LL + forward.distance(node) + backward.distance(node) - lengths.node(node);
      if (length < best) best = length, meeting = node;
    };
    forward.arrive(from, 0);
    backward.arrive(to, 0);
    long long work = 0;
    for (int ahead = forward.settle(), behind = backward.settle(); ahead >= 0 && behind >= 0;) {
      if (0LL + forward.distance(ahead) + backward.distance(behind) >= best) break;
      if (work <= 0) {
        if (ahead == from || (ahead != to && passable(ahead))) forward.leave(ahead, forward.distance(ahead), meet);
        work += 1 + whole.out(ahead).size();
        ahead = forward.settle();
      } else {
        if (behind == to || (behind != from && passable(behind)))
          backward.leave(behind, backward.distance(behind), meet);
        work -= 1 + whole.in(behind).size();
        behind = backward.settle();
      }
    }
    if (meeting < 0) return false;
    edges.clear();
    for (int node = meeting; node != from; node = whole.opposite(edges.back(), node))
      edges.push_back(forward.entry(node));
    std::reverse(edges.begin(), edges.end());
    for (int node = meeting; node != to; node = whole.opposite(edges.back(), node))
      edges.push_back(backward.entry(node));
    return true;
  }

 private:
  ShortestPaths forward, backward;
};

}  // namespace Gecode::Graphs
