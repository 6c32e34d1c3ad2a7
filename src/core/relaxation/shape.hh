#pragma once

#include <gecode/graph/facts.hh>
#include <gecode/graph/map.hh>
#include <optional>

/// How the families record the constraints that no single propagator of theirs stands for.
namespace Gecode::Graphs {

enum class ShapeKind {
  /// Nothing linear is known; the search only has to assign the variables.
  Other,
  /// The graph weighs at most `limit`.
  Budget,
  Induced,
  ExistsPath,
  /// Every node is within `limit` edges of `source`.
  Depth,
  StronglyConnected,
  // Shapes of the whole graph, from the weakest to the strongest.
  Connected,
  Reachable,
  Tree,
  SteinerTree,
  Arborescence,
  Cycle,
  Path
};

/// A constraint on one graph variable. What it does not have stays null.
struct ShapeConstraint {
  ShapeConstraint(ShapeKind kind) : kind(kind) {}

  ShapeConstraint& between(const IntVar& from, const IntVar& to) { return source = from, target = to, *this; }
  ShapeConstraint& rootedAt(const IntVar& root) { return source = root, *this; }
  ShapeConstraint& limitedTo(const IntVar& most) { return limit = most, *this; }
  ShapeConstraint& weighing(const GraphWeights& table, const IntVar& total) {
    return weights = table, cost = total, *this;
  }

  ShapeKind kind;
  IntVar source, target;
  /// On the edges of a path.
  IntVar limit;
  std::optional<GraphWeights> weights;
  IntVar cost;
  /// The only nodes that may be leaves of a Steiner tree.
  std::vector<int> terminals;
};

/// Leaves a propagator that never filters, for minimize() to find.
void recordShape(Home home, GraphVar x, const ShapeConstraint& constraint);

}  // namespace Gecode::Graphs
