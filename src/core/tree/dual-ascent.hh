#pragma once

#include "core/algorithm/distance-queue.hh"
#include "core/tree/steiner-graph.hh"

namespace Gecode::Graphs {

/// Wong's dual ascent. Every solution enters each set that holds a required node and not the root, so the cheapest
/// entering arc is added to the bound and taken off them all. A node that can be entered at a negative cost is a prize:
/// the bound counts it as won, and its sets are then raised by at most that much. A solution weighs at least the bound,
/// plus the residuals of its arcs, plus the forfeits of the prizes that it lacks. An object reuses its memory.
class DualAscent {
 public:
  /// As a root: any node that may be one.
  static constexpr int anyRoot = -1;

  /// The bound, or infiniteWeight if there is no solution. `root` is a required node or anyRoot.
  long long run(const SteinerGraph& graph, int root);

  long long residual(int arc) const { return residuals[arc]; }
  /// What a solution pays beyond the bound for having this root.
  long long rootResidual(int node) const { return nodes[node].rootResidual; }
  /// What a solution pays beyond the bound for lacking the node; infiniteWeight or near it if that is required.
  long long forfeit(int node) const { return nodes[node].budget; }
  bool isPrize(int node) const { return nodes[node].prize; }

  /// Finds the least residual cost from the root to each node. Costs beyond `limit` become infiniteWeight.
  const std::vector<long long>& fromRoot(const SteinerGraph& graph, long long limit);
  /// The same from each node to a required node that is not the root.
  const std::vector<long long>& toRequired(const SteinerGraph& graph, long long limit);

 private:
  struct Node {
    long long budget, rootResidual;
    /// A required node that reaches this required one without cost; itself until there is one.
    int leader;
    bool prize;
  };
  /// A node's part in the growth of one set, valid if `round` is the current one.
  struct Visit {
    long long level;
    int round, arcsIntoSet;
    bool inside;
  };
  /// The size of a set's cut when it was last seen, and its terminal.
  using Waiting = std::pair<int, int>;

  bool shiftCosts(const SteinerGraph& graph);
  bool grow(const SteinerGraph& graph, int terminal, long long widestCut);
  bool endsGrowth(const SteinerGraph& graph, int terminal, int node);
  int absorb(const SteinerGraph& graph, int node);
  void charge(const SteinerGraph& graph, int terminal, long long level);
  bool chargeRootChoice();

  std::vector<long long> residuals, forward, backward;
  std::vector<Node> nodes;
  std::vector<Visit> visits;
  std::vector<Waiting> waiting;
  std::vector<int> members;
  DistanceQueue queue;
  long long bound = 0;
  int theRoot = anyRoot, round = 0;
};

}  // namespace Gecode::Graphs
