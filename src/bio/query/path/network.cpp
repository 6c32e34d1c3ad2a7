#include <gecode/graph/bio/chemical.hh>

#include "bio/network/text.hh"
#include "bio/query/nodes.hh"
#include "bio/query/path/graph.hh"
#include "core/algorithm/sort-unique.hh"

namespace Gecode {

namespace {

using Graphs::PathGraph;

/// The graph of a network's paths while it is put together. Nodes are added in the network's order.
struct Draft : PathGraph::Numbering {
  ReferenceGraph::EdgeList edges;
  /// Empty for zeros.
  std::vector<double> nodeCosts, edgeCosts;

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

Draft plainDraft(const Network& network, const Graphs::CostNumbers& costs, bool throughControls) {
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
    for (const int node : draft.networkNodes) draft.nodeCosts.push_back(costs.nodes[node]);
  if (!costs.edges.empty())
    for (const int edge : draft.networkEdges) draft.edgeCosts.push_back(costs.edges[edge]);
  return draft;
}

/// A step's cost depends on both of its edges, so a transform gets a copy for each substrate.
Draft chemicalDraft(const Network& network) {
  const ReferenceGraph& graph = network.graph();
  const std::vector<ReactionStep> steps = chemicalSteps(network);
  const auto transformOf = [&](const ReactionStep& step) {
    return step.substrateEdge >= 0 ? graph.target(step.substrateEdge) : graph.source(step.productEdge);
  };
  std::vector<int> copies(network.nodeCount()), copyOfEdge(network.edgeCount(), -1);
  for (int node = 0; node < network.nodeCount(); node++) copies[node] = network.isA(node, NodeType::Entity) ? 1 : 0;
  for (const ReactionStep& step : steps) {
    const int transform = transformOf(step);
    const bool half = step.substrateEdge < 0 || step.productEdge < 0;
    if (half)
      copies[transform] = 1;
    else if (copyOfEdge[step.substrateEdge] < 0)
      copyOfEdge[step.substrateEdge] = copies[transform]++;
  }

  Draft draft;
  draft.addNodes(copies);
  Graphs::Bitset entered(static_cast<int>(draft.networkNodes.size()));
  for (const ReactionStep& step : steps) {
    const bool half = step.substrateEdge < 0 || step.productEdge < 0;
    const int copy = draft.firstCopy[transformOf(step)] + (half ? 0 : copyOfEdge[step.substrateEdge]);
    if (half ? step.substrateEdge >= 0 : !entered.contains(copy)) {
      entered.add(copy);
      draft.addEdge(draft.firstCopy[graph.source(step.substrateEdge)], copy, step.substrateEdge);
      draft.edgeCosts.push_back(half ? step.cost : 0);
    }
    if (step.productEdge >= 0) {
      draft.addEdge(copy, draft.firstCopy[graph.target(step.productEdge)], step.productEdge);
      draft.edgeCosts.push_back(step.cost);
    }
  }
  return draft;
}

/// Substrates, products and catalysts raise what they lead to, unless the edge says otherwise.
std::optional<PathSign> signOf(const Network& network, int edge) {
  const std::string_view sign = network.edgeAttribute(edge, Attribute::sign);
  if (sign == "+" || sign == "-") return sign == "+" ? PathSign::Up : PathSign::Down;
  const EdgeRole role = network.role(edge);
  const int from = network.graph().source(edge);
  if (role == EdgeRole::Controlled && network.isA(from, NodeType::Inhibition)) return PathSign::Down;
  if (role == EdgeRole::Plain || (role == EdgeRole::Controlled && !network.isA(from, NodeType::Catalysis))) return {};
  return PathSign::Up;
}

/// Two copies of each node, between which the negative edges change over.
Draft signedDraft(const Network& network, const Draft& plain, PathGraph& made) {
  Draft draft;
  for (const int node : plain.networkNodes) draft.networkNodes.insert(draft.networkNodes.end(), 2, node);
  for (const double cost : plain.nodeCosts) draft.nodeCosts.insert(draft.nodeCosts.end(), 2, cost);
  for (const int first : plain.firstCopy) draft.firstCopy.push_back(2 * first);
  for (std::size_t edge = 0; edge < plain.edges.size(); edge++) {
    const std::optional<PathSign> sign = signOf(network, plain.networkEdges[edge]);
    if (!sign && made.options.signs == PathNetwork::Signs::Known) {
      made.unsignedEdges++;
      continue;
    }
    const auto [from, to] = plain.edges[edge];
    const int flip = sign == PathSign::Down ? 1 : 0;
    // Both copies of a negative loop would be the same undirected edge.
    for (int side = 0; side < (from == to && !network.graph().isDirected() ? 1 : 2); side++) {
      draft.addEdge(2 * from + side, 2 * to + (side ^ flip), plain.networkEdges[edge]);
      if (!plain.edgeCosts.empty()) draft.edgeCosts.push_back(plain.edgeCosts[edge]);
    }
  }
  if (made.unsignedEdges > 0)
    made.warnings.push_back(std::to_string(made.unsignedEdges) + " of " + Graphs::counted(plain.edges.size(), "edge") +
                            " have no known sign and are not followed (--unsigned-as-positive)");
  return draft;
}

std::vector<std::vector<int>> groupsOf(const Network& network, const PathGraph::Numbering& draft) {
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

/// Gives it its graph and costs.
void complete(PathGraph& made, Draft draft) {
  const ReferenceGraph& whole = made.network.graph();
  if (draft.firstCopy.empty()) {
    made.graph = whole;
  } else {
    made.graph = (whole.isDirected() ? ReferenceGraph::directed : ReferenceGraph::undirected)(
                     static_cast<int>(draft.networkNodes.size()), std::move(draft.edges))
                     .withNames([whole, nodes = draft.networkNodes](int node) { return whole.nodeName(nodes[node]); });
    made.alternatives = NodeGroups(made.graph, groupsOf(made.network, draft));
  }
  made.costs.emplace(std::move(draft.nodeCosts), std::move(draft.edgeCosts));
  made.numbering = std::move(draft);
}

}  // namespace

PathNetwork::PathNetwork(Network network, const Options& options) {
  const bool chemical = options.cost == "chemical", signs = options.signs != Signs::Ignored;
  if (chemical && !network.isReactionNetwork()) throw InputError("the chemical cost needs a network with reactions");
  if (chemical && options.throughControls)
    throw InputError("the chemical cost cannot follow controls, which carry no atoms");
  Graphs::CostNumbers costs{{}, {}, options.cost, {}};
  if (!chemical) costs = Graphs::costNumbers(network, options.cost);
  const auto made = std::make_shared<PathGraph>();
  made->network = network;
  made->options = options;
  made->costName = costs.name;
  made->warnings = costs.warnings;
  made->idle = idleNodes(network);

  Draft draft;
  if (chemical) {
    draft = chemicalDraft(network);
  } else if (network.isReactionNetwork() || signs) {
    draft = plainDraft(network, costs, options.throughControls || !network.isReactionNetwork());
  } else {
    draft.nodeCosts = std::move(costs.nodes);
    draft.edgeCosts = std::move(costs.edges);
  }
  if (signs) draft = signedDraft(network, draft, *made);
  for (std::vector<double>* numbers : {&draft.nodeCosts, &draft.edgeCosts})
    for (double& cost : *numbers) cost = made->shown(cost);
  complete(*made, std::move(draft));
  made->firstClosing = made->graph.nodeCount();
  made->firstClosingEdge = made->graph.edgeCount();
  data = made;
}

PathNetwork PathGraph::forQuery(const PathNetwork& network, const PathQuery& query) {
  const PathGraph& open = of(network);
  if (!query.cycle || !open.closed.empty()) return network;
  if (!isSingle(open.network, query.from.nodes))
    throw InputError("a cycle starts at a single node, and " + query.from.text + " is a set");
  const auto made = std::make_shared<PathGraph>(open);
  Draft draft{open.numbering, open.graph.topology().edgeList(), open.costs->nodeCosts(), open.costs->edgeCosts()};
  if (draft.firstCopy.empty()) {
    draft.addNodes(std::vector<int>(open.graph.nodeCount(), 1));
    for (int edge = 0; edge < open.graph.edgeCount(); edge++) draft.networkEdges.push_back(edge);
  }
  made->closed = network.graphNodes(query.from.nodes);
  for (const int node : made->closed) {
    for (const Neighbour before : open.graph.in(node)) {
      draft.addEdge(before.node, static_cast<int>(draft.networkNodes.size()), network.networkEdge(before.edge));
      if (!draft.edgeCosts.empty()) draft.edgeCosts.push_back(open.costs->edgeCosts()[before.edge]);
    }
    draft.networkNodes.push_back(network.networkNode(node));
    if (!draft.nodeCosts.empty()) draft.nodeCosts.push_back(0);
  }
  complete(*made, std::move(draft));
  PathNetwork result = network;
  result.data = made;
  return result;
}

Graphs::Costs PathGraph::onGraph(const std::vector<double>& nodes, const std::vector<double>& edges) const {
  if (numbering.firstCopy.empty()) return {nodes, edges};
  std::vector<double> ofNodes, ofEdges;
  for (int node = 0; !nodes.empty() && node < graph.nodeCount(); node++)
    ofNodes.push_back(node < firstClosing ? nodes[numbering.networkNodes[node]] : 0);
  for (int edge = 0; !edges.empty() && edge < graph.edgeCount(); edge++)
    ofEdges.push_back(edges[numbering.networkEdges[edge]]);
  return {std::move(ofNodes), std::move(ofEdges)};
}

RunningOptions Graphs::runningOf(const PathQuery& query) {
  RunningOptions running = query.running;
  running.named.insert(running.named.end(), {query.from.nodes, query.to.nodes});
  for (const NodeChoice& choice : query.via) running.named.push_back(choice.nodes);
  return running;
}

/// Finding it anew would take as long as an easy query.
IdleNodes Graphs::idleOf(const PathNetwork& network, const PathQuery& query) {
  const RunningOptions running = runningOf(query);
  const auto anyIs = [&](const std::vector<std::vector<int>>& selections, NodeType type) {
    return std::any_of(selections.begin(), selections.end(), [&](const std::vector<int>& nodes) {
      return !nodes.empty() && network.network().isA(checkedNode(network.network(), nodes.front()), type);
    });
  };
  if (!running.knockedOut.empty() || anyIs(running.avoided, NodeType::Gene) || anyIs(running.named, NodeType::Reaction))
    return idleNodes(network.network(), running);
  return running.keepBlocked ? IdleNodes() : PathGraph::of(network).idle;
}

const Network& PathNetwork::network() const { return data->network; }
const ReferenceGraph& PathNetwork::graph() const { return data->graph; }
const NodeGroups& PathNetwork::alternatives() const { return data->alternatives; }
const GraphWeights& PathNetwork::weights() const { return data->costs->forAll().weights; }
double PathNetwork::scale() const { return data->shown(data->costs->forAll().scale()); }
const std::string& PathNetwork::costName() const { return data->costName; }
const std::vector<std::string>& PathNetwork::warnings() const { return data->warnings; }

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
