#include <algorithm>
#include <gecode/graph/bio/network.hh>
#include <gecode/graph/bio/running.hh>
#include <gecode/graph/bits.hh>

#include "bio/network/text.hh"
#include "core/algorithm/sort-unique.hh"

namespace Gecode {

namespace {

/// Follows the loss of some nodes along the gene rules, which a network holds as controls and assemblies.
class Losses {
 public:
  explicit Losses(const Network& network) : network(network), lost(network.nodeCount()) {}

  void knockOut(int node) {
    lose(node);
    while (!pending.empty()) {
      const int gone = pending.back();
      pending.pop_back();
      for (const Graphs::Neighbour next : network.graph().out(gone))
        if (!lost.contains(next.node) && follows(gone, next)) lose(next.node);
    }
  }

  const Graphs::Bitset& nodes() const { return lost; }

 private:
  void lose(int node) {
    for (const int direction : {node, network.twin(node)}) {
      if (direction < 0 || lost.contains(direction)) continue;
      lost.add(direction);
      pending.push_back(direction);
    }
  }

  /// Whether the node at the end of an edge goes with the one at its start.
  bool follows(int gone, Graphs::Neighbour next) {
    switch (network.role(next.edge)) {
      case EdgeRole::Controller: return true;
      case EdgeRole::Substrate:
        return network.isA(next.node, NodeType::Expression) || network.isA(next.node, NodeType::Assembly);
      case EdgeRole::Controlled:
        return network.isA(gone, NodeType::Catalysis) && network.isA(next.node, NodeType::Transform) &&
               wasLast(next.node, NodeType::Catalysis);
      case EdgeRole::Product:
        return network.type(next.node) != NodeType::Compound && wasLast(next.node, NodeType::Transform);
      case EdgeRole::Plain: break;
    }
    return false;
  }

  /// Counts off one of the node's edges from nodes of a type.
  bool wasLast(int node, NodeType type) {
    if (left.empty()) left.assign(network.nodeCount(), 0);
    if (left[node] == 0)
      for (const Graphs::Neighbour from : network.graph().in(node)) left[node] += network.isA(from.node, type) ? 1 : 0;
    return --left[node] == 0;
  }

  const Network& network;
  Graphs::Bitset lost;
  std::vector<int> pending, left;
};

void checkSelection(const Network& network, const std::vector<int>& nodes) {
  for (const int node : nodes)
    if (node < 0 || node >= network.nodeCount()) throw InputError("the network has no node " + std::to_string(node));
}

/// `--avoid type:gene` keeps a path off the genes; nobody means it to stop every reaction.
bool avoidsAsKnockOut(const Network& network, const std::vector<int>& nodes) {
  if (!std::all_of(nodes.begin(), nodes.end(), [&](int node) { return network.isA(node, NodeType::Gene); }))
    return false;
  if (nodes.size() <= 1) return true;
  std::size_t genes = 0;
  for (int node = 0; node < network.nodeCount(); node++) genes += network.isA(node, NodeType::Gene) ? 1 : 0;
  return nodes.size() < genes;
}

bool hasZeroBounds(const Network& network, int node) {
  return network.isA(node, NodeType::Transform) &&
         Graphs::toNumber(network.attribute(node, Attribute::upperBound)) == 0.0 &&
         Graphs::toNumber(network.attribute(node, Attribute::lowerBound)) == 0.0;
}

std::vector<int> merged(const std::vector<int>& first, const std::vector<int>& second) {
  std::vector<int> nodes;
  std::set_union(first.begin(), first.end(), second.begin(), second.end(), std::back_inserter(nodes));
  return nodes;
}

}  // namespace

std::vector<int> IdleNodes::reactions() const { return merged(stopped, blocked); }
std::vector<int> IdleNodes::all() const { return merged(reactions(), missing); }

IdleNodes idleNodes(const Network& network, const RunningOptions& options) {
  Losses losses(network);
  checkSelection(network, options.knockedOut);
  for (const int node : options.knockedOut) losses.knockOut(node);
  for (const std::vector<int>& nodes : options.avoided) {
    checkSelection(network, nodes);
    if (avoidsAsKnockOut(network, nodes))
      for (const int gene : nodes) losses.knockOut(gene);
  }
  std::vector<int> spared;
  for (const std::vector<int>& nodes : options.named) {
    checkSelection(network, nodes);
    if (nodes.size() == 1 || (nodes.size() == 2 && network.twin(nodes[0]) == nodes[1]))
      spared.push_back(network.forwardTwin(nodes[0]));
  }
  Graphs::sortUnique(spared);

  IdleNodes idle;
  for (const int node : losses.nodes())
    (network.isA(node, NodeType::Transform) ? idle.stopped : idle.missing).push_back(node);
  if (options.keepBlocked || !network.isReactionNetwork()) return idle;
  for (int node = 0; node < network.nodeCount(); node++)
    if (hasZeroBounds(network, node) && !losses.nodes().contains(node) &&
        !std::binary_search(spared.begin(), spared.end(), network.forwardTwin(node)))
      idle.blocked.push_back(node);
  return idle;
}

}  // namespace Gecode
