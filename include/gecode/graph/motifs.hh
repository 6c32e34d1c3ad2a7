#pragma once

#include <cstdint>
#include <gecode/graph/reference.hh>
#include <vector>

namespace Gecode {

/// The isomorphic subgraphs of a census.
struct SubgraphClass {
  /// Sorted. Nodes are numbered from 0 so that isomorphic graphs have equal lists.
  ReferenceGraph::EdgeList edges;
  std::uint64_t count = 0;
};

/// Counts the connected induced subgraphs of 3, 4 or 5 nodes, without regard to loops and repeated edges. The classes
/// that occur are in the order of their edges. Throws Graphs::OutOfLimits and Graphs::Stopped.
GECODE_GRAPH_EXPORT std::vector<SubgraphClass> subgraphCensus(const ReferenceGraph& graph, int size);

/// Draws random graphs in which every node keeps its in-, out- and mutual degree (Milo et al. 2002). All edges between
/// two nodes move together, and never to nodes that are already joined. Loops stay.
class GECODE_GRAPH_EXPORT GraphRewirer {
 public:
  /// With types, each edge keeps its own and those of its ends, and each node its degrees by type. Throws
  /// Graphs::ArgumentSizeMismatch and Graphs::Stopped.
  explicit GraphRewirer(const ReferenceGraph& graph, const std::vector<int>& nodeTypes = {},
                        const std::vector<int>& edgeTypes = {});

  /// The new ends of each edge, which depend only on the seed. Any thread may call it. Throws Graphs::Stopped.
  ReferenceGraph::EdgeList draw(std::uint64_t seed) const;

 private:
  struct Dyads;
  std::shared_ptr<const Dyads> dyads;
};

}  // namespace Gecode
