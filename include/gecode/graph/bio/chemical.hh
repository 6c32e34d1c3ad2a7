#pragma once

#include <gecode/graph/bio/network.hh>
#include <vector>

namespace Gecode {

/// The cost of passing through a transform, from the substrate of one edge to the product of another.
///
/// A transform with more than 100 such pairs, such as a biomass reaction, has half steps instead: one for each
/// substrate edge, with `productEdge` -1, and one for each product edge, with `substrateEdge` -1. Passing through it
/// costs the sum of the two halves, so they can serve as weights of the edges to and from a single node.
struct ReactionStep {
  static constexpr int maxCost = 10000;

  int substrateEdge;
  int productEdge;
  /// From 1 to maxCost.
  int cost;
};

/// A step for every pair of a substrate and a product of every transform node, grouped by node in increasing order. A
/// transform without substrates or without products has none. A path's chemical cost is the sum of its steps.
///
/// A step is cheap if it carries the atoms of the reaction's main substrate on, and dear if it leads into or out of a
/// cofactor or a by-product. That is judged from formulas and degrees, and from degrees alone where formulas lack.
GECODE_GRAPH_EXPORT std::vector<ReactionStep> chemicalSteps(const Network& network);

}  // namespace Gecode
