#pragma once

#include <gecode/graph/subgraph.hh>
#include <limits>
#include <vector>

#include "core/algorithm/direction.hh"

namespace Gecode::Graphs {

/// The fewest edges from any of some nodes to each other node, by breadth-first search. An object reuses its memory.
class Hops {
 public:
  static constexpr int unreached = std::numeric_limits<int>::max();

  void find(const Subgraph& graph, const std::vector<int>& starts, Direction direction) {
    hops.assign(graph.topology().nodeCount(), unreached);
    queue = starts;
    for (const int start : starts) hops[start] = 0;
    for (std::size_t at = 0; at < queue.size(); at++)
      for (const Neighbour next : leaving(graph.topology(), queue[at], direction))
        if (hops[next.node] == unreached && graph.hasEdge(next.edge)) {
          hops[next.node] = hops[queue[at]] + 1;
          queue.push_back(next.node);
        }
  }

  /// Wide enough to add up, also if unreached.
  long long at(int node) const { return hops[node]; }

 private:
  std::vector<int> hops, queue;
};

}  // namespace Gecode::Graphs
