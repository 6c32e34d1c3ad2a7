#pragma once

#include "core/relaxation/flow-cuts.hh"
#include "core/relaxation/program.hh"

namespace Gecode::Graphs {

/// Writes the rows and separators of all shapes of one graph variable. They are written together because they
/// strengthen each other: a limit on the hops from a tree's root, or an order among a path's nodes.
void formulate(const RecordedGraph& graph, ProgramWriter& program);

/// What orient() states: the graph holds an arborescence, whose arcs are new columns where they have to be.
struct Orientation {
  /// If there is none, any node.
  Endpoint root;
  /// Whether the arborescence follows the arcs of a directed graph, or ignores their direction.
  bool followsArcs = true;
  /// Whether it has all edges of the graph, and all nodes.
  bool hasAllEdges = false, hasAllNodes = false;
  /// Whether the graph is induced and no other fact is about its edges, so that only the arborescence's matter.
  bool ignoresOtherEdges = false;
  /// Nodes that it holds, each with its greatest depth.
  std::vector<std::pair<int, int>> targets;
  /// Sets of nodes that it meets, if it has all nodes.
  std::vector<NodeQuota> quotas;
  /// The greatest depth of any node.
  int depth = Int::Limits::max;
  /// Whether only the targets may be leaves.
  bool endsInTargets = false;
};

/// The arcs of an arborescence at each node.
struct OrientedArcs {
  std::vector<LinearTerms> entering, leaving;
  /// Null if depths are limited.
  std::shared_ptr<const FlowNetwork> network;
};

OrientedArcs orient(const GraphColumns& columns, const Orientation& orientation, ProgramWriter& program);

}  // namespace Gecode::Graphs
