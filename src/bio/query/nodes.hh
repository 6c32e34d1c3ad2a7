#pragma once

#include <gecode/graph/bio/network.hh>

/// The nodes that a query names.
namespace Gecode::Graphs {

/// The node, which the network must have. Throws InputError.
inline int checkedNode(const Network& network, int node) {
  if (node >= 0 && node < network.nodeCount()) return node;
  throw InputError((network.title().empty() ? "the network" : network.title()) + " has no node " +
                   std::to_string(node));
}

/// Whether a selection is one node, or the two directions of one reaction.
inline bool isSingle(const Network& network, const std::vector<int>& nodes) {
  return nodes.size() == 1 || (nodes.size() == 2 && network.twin(nodes[0]) == nodes[1]);
}

}  // namespace Gecode::Graphs
