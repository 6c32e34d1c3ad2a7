#pragma once

#include "core/tree/dual-ascent.hh"

namespace Gecode::Graphs {

/// Builds light solutions of a SteinerGraph: it joins the nearest missing node by a shortest path until none is missing
/// (Takahashi and Matsuyama), spans the nodes anew if the graph is symmetric, and cuts off the branches that do not
/// pay. If the root is not required, it may be cut off too. An object reuses its memory.
class TreeHeuristic {
 public:
  /// Which arcs the paths may use, after an ascent.
  enum class Arcs { Saturated, AmongReached, All };

  /// The solution's weight, or infiniteWeight if these arcs do not lead from `root` to every required node, or
  /// the stop token ends the search before they do.
  long long run(const SteinerGraph& graph, const DualAscent& ascent, int root, Arcs usable);

  /// The solution's nodes, the root first and each after its parent.
  const std::vector<int>& nodes() const { return order; }
  /// The arc that enters one of these nodes; -1 at the root.
  int entry(int node) const { return entries[node]; }

 private:
  void markReached(const SteinerGraph& graph, const DualAscent& ascent, int root);
  bool joinByPaths(const SteinerGraph& graph, const DualAscent& ascent, int root, Arcs usable);
  void spanAnew(const SteinerGraph& graph);
  long long cutBranches(const SteinerGraph& graph);
  void push(long long distance, int node);
  int popNearest();

  bool rooted = true;
  std::vector<int> order, entries;
  std::vector<char> inTree, reached, needed;
  std::vector<long long> distances;
  std::vector<std::pair<long long, int>> heap;
};

}  // namespace Gecode::Graphs
