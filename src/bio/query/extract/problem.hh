#pragma once

#include <gecode/graph/bio/extract.hh>

#include "bio/query/costs.hh"

namespace Gecode::Graphs {

/// A query that has been checked and priced.
struct ExtractProblem {
  struct Budget {
    std::shared_ptr<const Costs> costs;
    double limit;
    bool rounded;
  };

  /// A limit in whole numbers: by `amounts`, an answer weighs at most `most`.
  struct Limit {
    GraphWeights amounts;
    int most;
  };

  ExtractProblem(Network network, const ExtractQuery& query);

  /// Leaves out both directions of a reaction.
  void leaveOut(int node);
  /// Leaves out the backward twin wherever the forward one is as good, which keeps an optimum if direction plays no
  /// part.
  void dropMirrorTwins();
  /// The one or two usable nodes that can stand for a wanted node; none if it is to be avoided.
  std::vector<int> alternatives(int node) const;
  bool mayRunBothWays() const;
  /// Whether a subgraph, whose nodes are sorted, keeps the limits and has at most one direction of each reaction.
  bool admits(const std::vector<int>& nodes, const std::vector<int>& edges) const;

  Network network;
  /// Of twins the forward one, each once, `from` included.
  std::vector<int> wanted;
  std::optional<int> from;
  /// None if the network has no reactions.
  ExtractQuery::Closure closure;
  std::optional<int> minNodes, maxNodes;
  std::vector<Budget> budgets;
  /// The sizes and the budgets, of which some may be rounded so as to let a little more pass.
  std::vector<Limit> limits;
  Bitset usable;
  IdleNodes idle;
  std::shared_ptr<const Costs> costs;
  std::string costName;
  std::optional<BetaUniformFit> fit;
  std::vector<std::string> warnings;

 private:
  /// Keeps the warnings, and drops from `mirrors` the twins that differ by these numbers.
  std::shared_ptr<const Costs> take(CostNumbers numbers);

  /// The backward twins that are no better than the forward ones.
  Bitset mirrors;
};

}  // namespace Gecode::Graphs
