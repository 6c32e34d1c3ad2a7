#include <gecode/graph/bio/chemical.hh>
#include <gecode/graph/bio/path.hh>
#include <numeric>

#include "bio/query/costs.hh"
#include "bio/query/nodes.hh"
#include "core/algorithm/sort-unique.hh"

namespace Gecode {

namespace {

/// The graph of a reaction network's paths while it is put together. Nodes are added in the network's order.
struct Draft {
  std::vector<int> networkNodes, networkEdges;
  /// The copies of network node v are the nodes from firstCopy[v] up to firstCopy[v + 1].
  std::vector<int> firstCopy;
  ReferenceGraph::EdgeList edges;
  std::vector<int> nodeWeights, edgeWeights;

  void addNodes(const std::vector<int>& copies) {
    firstCopy.assign(1, 0);
    for (std::size_t node = 0; node < copies.size(); node++) {
      networkNodes.insert(networkNodes.end(), copies[node], static_cast<int>(node));
      firstCopy.push_back(static_cast<int>(networkNodes.size()));
    }
  }
  void addEdge(int from, int to, int networkEdge) {
    edges.emplace_back(from, to);
    networkEdges.push_back(networkEdge);
  }
};

Draft plainDraft(const Network& network, const Graphs::NetworkCosts& costs, bool throughControls) {
  const ReferenceGraph& graph = network.graph();
  std::vector<int> copies(network.nodeCount());
  for (int node = 0; node < network.nodeCount(); node++)
    copies[node] = throughControls || !network.isA(node, NodeType::Control) ? 1 : 0;
  Draft draft;
  draft.addNodes(copies);
  for (int edge = 0; edge < network.edgeCount(); edge++)
    if (copies[graph.source(edge)] + copies[graph.target(edge)] == 2)
      draft.addEdge(draft.firstCopy[graph.source(edge)], draft.firstCopy[graph.target(edge)], edge);
  if (!costs.nodes.empty())
    for (const int node : draft.networkNodes) draft.nodeWeights.push_back(costs.nodes[node]);
  if (!costs.edges.empty())
    for (const int edge : draft.networkEdges) draft.edgeWeights.push_back(costs.edges[edge]);
  return draft;
}

/// A step's cost depends on both of its edges, so a transform gets a copy for each substrate.
Draft chemicalDraft(const Network& network) {
  const ReferenceGraph& graph = network.graph();
  const std::vector<ReactionStep> steps = chemicalSteps(network);
  const auto transformOf = [&](const ReactionStep& step) {
    return step.substrateEdge >= 0 ? graph.target(step.substrateEdge) : graph.source(step.productEdge);
  };
  std::vector<int> copies(network.nodeCount()), copyOfEdge(network.edgeCount(), -1), dearest(network.nodeCount(), 0);
  for (int node = 0; node < network.nodeCount(); node++) copies[node] = network.isA(node, NodeType::Entity) ? 1 : 0;
  for (const ReactionStep& step : steps) {
    const int transform = transformOf(step);
    const bool half = step.substrateEdge < 0 || step.productEdge < 0;
    dearest[transform] = std::max(dearest[transform], half ? 2 * step.cost : step.cost);
    if (half)
      copies[transform] = 1;
    else if (copyOfEdge[step.substrateEdge] < 0)
      copyOfEdge[step.substrateEdge] = copies[transform]++;
  }
  if (std::accumulate(dearest.begin(), dearest.end(), 0LL) > Int::Limits::max)
    throw InputError("the network has too many reactions for the chemical cost, whose sum must fit Gecode's integers");

  Draft draft;
  draft.addNodes(copies);
  Graphs::Bitset entered(static_cast<int>(draft.networkNodes.size()));
  for (const ReactionStep& step : steps) {
    const bool half = step.substrateEdge < 0 || step.productEdge < 0;
    const int copy = draft.firstCopy[transformOf(step)] + (half ? 0 : copyOfEdge[step.substrateEdge]);
    if (half ? step.substrateEdge >= 0 : !entered.contains(copy)) {
      entered.add(copy);
      draft.addEdge(draft.firstCopy[graph.source(step.substrateEdge)], copy, step.substrateEdge);
      draft.edgeWeights.push_back(half ? step.cost : 0);
    }
    if (step.productEdge >= 0) {
      draft.addEdge(copy, draft.firstCopy[graph.target(step.productEdge)], step.productEdge);
      draft.edgeWeights.push_back(step.cost);
    }
  }
  return draft;
}

std::vector<std::vector<int>> groupsOf(const Network& network, const Draft& draft) {
  std::vector<std::vector<int>> groups;
  std::vector<int> group;
  for (int node = 0; node < network.nodeCount(); node++) {
    if (network.twin(node) > node) continue;
    group.clear();
    for (const int direction : {network.twin(node), node})
      if (direction >= 0)
        for (int copy = draft.firstCopy[direction]; copy < draft.firstCopy[direction + 1]; copy++)
          group.push_back(copy);
    if (group.size() > 1) groups.push_back(group);
  }
  return groups;
}

}  // namespace

struct PathNetwork::Data {
  Network network;
  ReferenceGraph graph;
  /// Empty if the graph is the network's own.
  Draft numbering;
  NodeGroups alternatives;
  std::optional<GraphWeights> weights;
  Graphs::NetworkCosts costs;
};

PathNetwork::PathNetwork(Network network, const Options& options) {
  const auto made = std::make_shared<Data>();
  const bool chemical = options.cost == "chemical";
  if (chemical && !network.isReactionNetwork()) throw InputError("the chemical cost needs a network with reactions");
  if (chemical && options.throughControls)
    throw InputError("the chemical cost cannot follow controls, which carry no atoms");
  Graphs::NetworkCosts& costs = made->costs;
  if (chemical)
    costs.name = options.cost;
  else
    costs = Graphs::networkCosts(network, options.cost);

  if (network.isReactionNetwork()) {
    Draft& draft = made->numbering =
        chemical ? chemicalDraft(network) : plainDraft(network, costs, options.throughControls);
    made->graph = ReferenceGraph::directed(static_cast<int>(draft.networkNodes.size()), std::move(draft.edges))
                      .withNames([named = network.graph(), nodes = draft.networkNodes](int node) {
                        return named.nodeName(nodes[node]);
                      });
    made->alternatives = NodeGroups(made->graph, groupsOf(network, draft));
    made->weights.emplace(std::move(draft.nodeWeights), std::move(draft.edgeWeights));
  } else {
    made->graph = network.graph();
    made->weights.emplace(std::move(costs.nodes), std::move(costs.edges));
  }
  made->network = std::move(network);
  data = made;
}

const Network& PathNetwork::network() const { return data->network; }
const ReferenceGraph& PathNetwork::graph() const { return data->graph; }
const NodeGroups& PathNetwork::alternatives() const { return data->alternatives; }
const GraphWeights& PathNetwork::weights() const { return *data->weights; }
double PathNetwork::scale() const { return data->costs.scale; }
const std::string& PathNetwork::costName() const { return data->costs.name; }
const std::vector<std::string>& PathNetwork::warnings() const { return data->costs.warnings; }

int PathNetwork::networkNode(int node) const {
  return data->numbering.firstCopy.empty() ? node : data->numbering.networkNodes[node];
}
int PathNetwork::networkEdge(int edge) const {
  return data->numbering.firstCopy.empty() ? edge : data->numbering.networkEdges[edge];
}

std::vector<int> PathNetwork::graphNodes(const std::vector<int>& networkNodes) const {
  const std::vector<int>& firstCopy = data->numbering.firstCopy;
  std::vector<int> nodes;
  for (const int node : networkNodes) {
    Graphs::checkedNode(network(), node);
    if (firstCopy.empty())
      nodes.push_back(node);
    else
      for (int copy = firstCopy[node]; copy < firstCopy[node + 1]; copy++) nodes.push_back(copy);
  }
  Graphs::sortUnique(nodes);
  return nodes;
}

}  // namespace Gecode
