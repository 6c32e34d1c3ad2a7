#pragma once

/// \file
/// What the connectivity and tree constraints mean, written for clarity and without the library's algorithms.

#include <algorithm>
#include <gecode/graph/subgraph.hh>
#include <vector>

namespace Testing {

using Gecode::Subgraph;

constexpr int farAway = 1 << 20;

/// The fewest edges from `start` to each node, or farAway.
inline std::vector<int> hopsFrom(const Subgraph& x, int start, bool followDirection) {
  const auto& whole = x.topology();
  std::vector<int> hops(whole.nodeCount(), farAway);
  if (start < 0 || start >= whole.nodeCount() || !x.hasNode(start)) return hops;
  hops[start] = 0;
  for (bool changed = true; changed;) {
    changed = false;
    const auto relax = [&](int from, int to) {
      if (hops[from] + 1 >= hops[to]) return;
      hops[to] = hops[from] + 1;
      changed = true;
    };
    for (const int edge : x.edges()) {
      relax(whole.source(edge), whole.target(edge));
      if (!followDirection || !whole.isDirected()) relax(whole.target(edge), whole.source(edge));
    }
  }
  return hops;
}

inline bool hasPath(const Subgraph& x, int from, int to, int maxLength = farAway - 1) {
  return to >= 0 && to < x.topology().nodeCount() && hopsFrom(x, from, true)[to] <= maxLength;
}

inline bool reachesAll(const Subgraph& x, int root) {
  const std::vector<int> hops = hopsFrom(x, root, true);
  return !x.empty() && std::all_of(x.nodes().begin(), x.nodes().end(), [&](int node) { return hops[node] < farAway; });
}

inline int componentCount(const Subgraph& x) {
  std::vector<bool> seen(x.topology().nodeCount());
  int count = 0;
  for (const int start : x.nodes()) {
    if (seen[start]) continue;
    count++;
    const std::vector<int> hops = hopsFrom(x, start, false);
    for (const int node : x.nodes()) seen[node] = seen[node] || hops[node] < farAway;
  }
  return count;
}

inline bool isConnected(const Subgraph& x) { return componentCount(x) == 1; }

inline bool isStronglyConnected(const Subgraph& x) {
  return !x.empty() && std::all_of(x.nodes().begin(), x.nodes().end(), [&](int node) { return reachesAll(x, node); });
}

inline bool isAcyclic(const Subgraph& x) {
  const auto& whole = x.topology();
  if (!whole.isDirected()) return x.edges().count() == x.nodes().count() - componentCount(x);
  return std::none_of(x.edges().begin(), x.edges().end(),
                      [&](int arc) { return hasPath(x, whole.target(arc), whole.source(arc)); });
}

inline bool isTree(const Subgraph& x) { return x.edges().count() == x.nodes().count() - 1 && isConnected(x); }

inline bool isArborescence(const Subgraph& x, int root) { return isTree(x) && reachesAll(x, root); }

inline int degreeIn(const Subgraph& x, int node) {
  int ends = 0;
  for (const int edge : x.edges()) ends += (x.topology().source(edge) == node) + (x.topology().target(edge) == node);
  return ends;
}

inline bool isCycle(const Subgraph& x) {
  return std::all_of(x.nodes().begin(), x.nodes().end(), [&](int node) { return degreeIn(x, node) == 2; }) &&
         isStronglyConnected(x);
}

}  // namespace Testing
