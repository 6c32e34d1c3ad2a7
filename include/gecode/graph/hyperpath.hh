#pragma once

/// \file
/// Hyperpaths: what can be derived from sources when some nodes need all their inputs, as a reaction does.

#include <gecode/graph/weights.hh>
#include <optional>

namespace Gecode {

/// Further conditions on a hyperpath.
struct HyperpathOptions {
  /// If set, `x` weighs `cost`.
  std::optional<GraphWeights> weights;
  IntVar cost;
  /// Each node has a derivation in which no chain has more hyperarcs than this.
  int maxDepth = Int::Limits::max;
};

/// What the brancher needs to know of a hyperpath.
struct HyperpathGuide {
  GraphVar x;
  IntSet sources, tails;
  HyperpathOptions options;
};

/// Each node of `x` is derived within `x`, so that no cycle feeds itself. A source is derived. Any other node that one
/// of the edges `tails` enters is a hyperarc, and is derived if `x` has all those edges, from derived nodes. Each other
/// node needs one edge from a derived node. For a hyperpath to some targets, require these with hasNode().
///
/// It removes what cannot be derived, in linear time. With weights it bounds the cost by landmark cuts (Helmert and
/// Domshlak 2009), in linear time for each. Throws Graphs::GraphMismatch unless the graph is directed, and
/// Graphs::OutOfLimits for a source or tail that it does not have.
GECODE_GRAPH_EXPORT HyperpathGuide hyperpath(Home home, GraphVar x, const IntSet& sources, const IntSet& tails,
                                             const HyperpathOptions& options = {});

/// Assigns the guide's variable. It proposes light hyperpaths to the required nodes, and branches on their landmarks.
GECODE_GRAPH_EXPORT void branch(Home home, const HyperpathGuide& guide);

}  // namespace Gecode
