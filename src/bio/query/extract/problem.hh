#pragma once

#include <gecode/graph/bio/extract.hh>

namespace Gecode::Graphs {

/// A query that has been checked and priced.
struct ExtractProblem {
  ExtractProblem(Network network, const ExtractQuery& query);

  /// Leaves out the backward twin wherever the forward one is as good, which keeps an optimum if direction plays no
  /// part.
  void dropMirrorTwins();
  /// The one or two usable nodes that can stand for a wanted node; none if it is to be avoided.
  std::vector<int> alternatives(int node) const;
  /// Whether a subgraph with these nodes, which are sorted, has both directions of a reaction.
  bool runsBothWays(const std::vector<int>& nodes) const;
  bool mayRunBothWays() const { return runsBothWays({usable.begin(), usable.end()}); }

  Network network;
  /// Of twins the forward one, each once, `from` included.
  std::vector<int> wanted;
  std::optional<int> from;
  /// None if the network has no reactions.
  ExtractQuery::Closure closure;
  Bitset usable;
  GraphWeights weights = GraphWeights(std::vector<int>(), std::vector<int>());
  double scale = 1;
  std::string costName;
  std::vector<std::string> warnings;
};

}  // namespace Gecode::Graphs
