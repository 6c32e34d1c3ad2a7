#pragma once

#include <climits>
#include <gecode/graph/subgraph.hh>

#include "core/algorithm/bucket-queue.hh"
#include "core/algorithm/direction.hh"

namespace Gecode::Graphs {

constexpr int unreachable = INT_MAX;

/// Lengths of nodes and edges. A negative weight counts as 0.
class Lengths {
 public:
  /// Every edge has length 1, and every node 0.
  Lengths() = default;
  /// The arrays, which must outlive this view, may be empty for zeros.
  Lengths(const std::vector<int>& nodes, const std::vector<int>& edges)
      : nodes(nodes.empty() ? nullptr : nodes.data()), edges(edges.empty() ? nullptr : edges.data()), plainEdge(0) {}

  /// The same edges, with other nodes.
  Lengths withNodes(const std::vector<int>& others) const {
    Lengths changed = *this;
    changed.nodes = others.data();
    return changed;
  }

  int node(int node) const { return nodes != nullptr ? std::max(nodes[node], 0) : 0; }
  int edge(int edge) const { return edges != nullptr ? std::max(edges[edge], 0) : plainEdge; }

 private:
  const int* nodes = nullptr;
  const int* edges = nullptr;
  int plainEdge = 1;
};

/// Dijkstra's algorithm, a step at a time, so that the caller decides which nodes are passed through and when to stop.
/// A distance includes the length of the node itself. An object reuses its memory, and a search costs only what it
/// touches.
class ShortestPaths {
 public:
  /// Starts a search that ignores distances above `limit`.
  void start(const Subgraph& graph, Lengths given, Direction direction, long long limit) {
    for (const int node : touched) labels[node].distance = unreachable;
    touched.clear();
    if (labels.size() < static_cast<std::size_t>(graph.nodes().size())) labels.resize(graph.nodes().size());
    queue.clear();
    topology = &graph.topology();
    edges = graph.edges();
    lengths = given;
    forward = direction == Direction::Forward;
    most = std::min<long long>(limit, unreachable - 1);
  }

  /// Offers a way to the node, over `edge` or, with -1, from nowhere. Returns whether it is the best so far.
  bool arrive(int node, long long distance, int edge = -1) {
    Label& label = labels[node];
    if (distance >= label.distance || distance > most) return false;
    if (label.distance == unreachable) touched.push_back(node);
    label = {static_cast<int>(distance), edge};
    queue.push(label.distance, node);
    return true;
  }

  /// Offers the ways onward from a node that is left at `distance`, and calls `nearer` on the nodes that they improve.
  template <class Nearer>
  void leave(int node, long long distance, Nearer nearer) {
    const Lengths length = lengths;
    const BitSpan usable = edges;
    for (const Neighbour next : forward ? topology->out(node) : topology->in(node))
      if (usable.contains(next.edge) &&
          arrive(next.node, distance + length.edge(next.edge) + length.node(next.node), next.edge))
        nearer(next.node);
  }
  void leave(int node, long long distance) {
    leave(node, distance, [](int) {});
  }

  /// The nearest node that has not been settled yet, or -1.
  int settle() {
    while (!queue.empty()) {
      const auto [key, node] = queue.pop();
      if (key == labels[node].distance) return node;
    }
    return -1;
  }

  int distance(int node) const { return labels[node].distance; }
  /// The edge by which a reached node was entered, or -1.
  int entry(int node) const { return labels[node].edge; }
  const std::vector<int>& reached() const { return touched; }

 private:
  struct Label {
    int distance = unreachable;
    int edge = -1;
  };

  const Topology* topology = nullptr;
  BitSpan edges;
  Lengths lengths;
  bool forward = true;
  long long most = 0;
  std::vector<Label> labels;
  std::vector<int> touched;
  BucketQueue queue;
};

}  // namespace Gecode::Graphs
