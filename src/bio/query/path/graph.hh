#pragma once

#include <gecode/graph/bio/path.hh>

#include "bio/query/costs.hh"

namespace Gecode::Graphs {

/// What a PathNetwork holds.
struct PathGraph {
  /// How the nodes and edges of a graph stand for those of a network. Empty if the graph is the network's own.
  struct Numbering {
    std::vector<int> networkNodes, networkEdges;
    /// The copies of network node v are the nodes from firstCopy[v] up to firstCopy[v + 1].
    std::vector<int> firstCopy;
  };

  static const PathGraph& of(const PathNetwork& network) { return *network.data; }
  /// The network in which a query's paths are sought. A cycle is a path to a *closing* copy of its first node.
  static PathNetwork forQuery(const PathNetwork& network, const PathQuery& query);

  /// Of a path that reaches the node. With signs, each node has a copy for either, and the even one is up.
  std::optional<PathSign> signAt(int node) const {
    if (!hasSigns()) return {};
    return (node < firstClosing ? node : closed[node - firstClosing]) % 2 == 0 ? PathSign::Up : PathSign::Down;
  }
  bool hasSigns() const { return options.signs != PathNetwork::Signs::Ignored; }
  /// From costs, which are minimised, to the user's numbers, and back.
  double shown(double cost) const { return options.maximize ? 0 - cost : cost; }
  /// Costs of the network's nodes and edges as those of the graph.
  Costs onGraph(const std::vector<double>& nodes, const std::vector<double>& edges) const;

  Network network;
  PathNetwork::Options options;
  ReferenceGraph graph;
  Numbering numbering;
  NodeGroups alternatives;
  /// The closing copies come last, of the nodes and of the edges. `closed` has the nodes that they are copies of.
  int firstClosing = 0, firstClosingEdge = 0;
  std::vector<int> closed;
  /// How many edges are left out as their sign is unknown.
  std::size_t unsignedEdges = 0;

  std::optional<Costs> costs;
  std::string costName;
  std::vector<std::string> warnings;
  /// What is idle unless a query says more.
  IdleNodes idle;
};

/// One node, with its twin.
inline NodeChoice choiceOf(const Network& network, int node) {
  NodeChoice choice{{node}, std::string(network.id(node))};
  if (network.twin(node) >= 0) choice.nodes.push_back(network.twin(node));
  return choice;
}

/// The query's options, with the selections that it names.
RunningOptions runningOf(const PathQuery& query);
/// What the query leaves out besides the nodes that it avoids.
IdleNodes idleOf(const PathNetwork& network, const PathQuery& query);

}  // namespace Gecode::Graphs
