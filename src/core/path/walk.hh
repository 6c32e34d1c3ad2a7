#pragma once

#include <vector>

#include "core/path/stops.hh"

namespace Gecode::Graphs::Path {

/// The part of PathOptions that is the same in every space.
struct Conditions {
  std::optional<GraphWeights> weights;
  NodeGroups atMostOne;
  std::vector<std::vector<int>> atLeastOne;
  /// With the limits as they were when the path was posted. One without weights counts edges.
  struct Budget {
    std::optional<GraphWeights> weights;
    int most;
  };
  std::vector<Budget> budgets;
  Hurry hurry;
  std::function<void(int)> proved;
};

/// A walk in the reference graph. Edge i joins nodes i and i + 1. Without nodes it is no walk at all.
struct Walk {
  std::vector<int> nodes, edges;

  bool empty() const { return nodes.empty(); }
  void append(const Topology& graph, int edge) {
    nodes.push_back(graph.opposite(edge, nodes.back()));
    edges.push_back(edge);
  }
  /// Without weights, the number of edges.
  long long weight(const std::optional<GraphWeights>& weights) const;
  /// For a simple path: whether it is a value of the variable, with its ends.
  bool fits(const Views& path) const;
  bool keepsTo(const std::vector<Conditions::Budget>& budgets) const;
  /// Whether it is a simple path that fits, weighs at most `limit` and meets all conditions but the budgets.
  bool solves(const Views& path, int limit, const Conditions& conditions) const;
};

/// The node that stands for this one's group, or the node itself.
inline int representative(int node, const NodeGroups& groups) {
  return groups.groupOf(node) < 0 ? node : groups[groups.groupOf(node)].front();
}

inline bool anyRequired(GraphView x, const std::vector<int>& nodes) {
  return std::any_of(nodes.begin(), nodes.end(), [&](int node) { return x.nodeRequired(node); });
}

/// A list of which the path needs a node, and of which none is required or on the walk; or null.
const std::vector<int>* missedList(const Walk& walk, GraphView x, const Conditions& conditions);

/// The nodes that the walk visits twice, or together with another of their group.
std::vector<int> clashesOf(const Walk& walk, const NodeGroups& atMostOne, int nodeCount);

/// Tries to make a simple path of a walk by keeping the nodes at the positions `anchors`, which include its ends, and
/// leading the stretches between them around each other. Returns no walk, or one that clashes, if that fails. If
/// `thorough` it tries longer, and then makes each stretch as short as the others allow.
Walk untangle(const Walk& walk, const std::vector<int>& anchors, GraphView x, const Conditions& conditions,
              long long longest, bool thorough = false);

}  // namespace Gecode::Graphs::Path
