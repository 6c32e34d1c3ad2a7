#pragma once

#include <cstdint>
#include <functional>
#include <utility>
#include <vector>

namespace Gecode::Graphs {

/// A graph with a colour on each node and arc. Each node's arcs are (head, colour), by increasing head, and every arc
/// has a reverse.
struct ColouredGraph {
  std::vector<int> colours;
  std::vector<std::vector<std::pair<int, int>>> arcs;
};

/// A node and the others to which it can be mapped by an automorphism that fixes the nodes of all earlier orbits.
struct Orbit {
  int node;
  std::vector<int> others;
};

/// The non-trivial orbits of a chain of stabilisers along `base`. If `base` has all nodes, then of the injective maps
/// that differ by an automorphism exactly one gives each orbit's node a smaller image than its others (Grochow and
/// Kellis 2007). Any prefix of the chain keeps one map in (the product of its orbits' sizes); a prefix is returned once
/// `stop`, which is told the work so far, returns true.
std::vector<Orbit> stabiliserChain(const ColouredGraph& graph, const std::vector<int>& base,
                                   const std::function<bool(std::int64_t work)>& stop);

}  // namespace Gecode::Graphs
