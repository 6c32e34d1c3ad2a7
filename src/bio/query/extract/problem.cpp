#include "bio/query/extract/problem.hh"

#include <gecode/graph/bio/chemical.hh>
#include <gecode/graph/bio/select.hh>

#include "bio/query/costs.hh"
#include "bio/query/nodes.hh"
#include "core/algorithm/sort-unique.hh"

namespace Gecode {

namespace Graphs {
namespace {

/// Gives the edges of one reaction weights that add up to its steps, exactly for each step that shares an edge with the
/// main one. So changing over from the main substrate to a cofactor stays as dear as it is on a path.
void spreadOverEdges(const ReactionStep* first, const ReactionStep* last, const ReactionStep& main,
                     std::vector<double>& edges) {
  for (const ReactionStep* step = first; step != last; step++) {
    if (step->substrateEdge < 0 || step->productEdge < 0) {
      edges[std::max(step->substrateEdge, step->productEdge)] = step->cost;
      continue;
    }
    const double rest = std::max(step->cost - main.cost / 2.0, 0.5);
    if (step->productEdge == main.productEdge) edges[step->substrateEdge] = rest;
    if (step->substrateEdge == main.substrateEdge) edges[step->productEdge] = rest;
  }
}

NetworkCosts chemicalCosts(const Network& network) {
  if (!network.isReactionNetwork()) throw InputError("the chemical cost needs a network with reactions");
  std::vector<double> edges(network.edgeCount(), ReactionStep::maxCost);
  const auto reactionOf = [&graph = network.graph()](const ReactionStep& step) {
    return step.substrateEdge >= 0 ? graph.target(step.substrateEdge) : graph.source(step.productEdge);
  };
  // A cofactor's own step is cheap too, so the main step is the cheapest once currency and hubs are marked down.
  std::vector<int> penalties = degreeCosts(network);
  for (const int node : currencyMetabolites(network)) penalties[node] += ReactionStep::maxCost;
  const auto rank = [&, &graph = network.graph()](const ReactionStep& step) {
    if (step.substrateEdge < 0 || step.productEdge < 0) return 0LL;
    return 0LL + step.cost + penalties[graph.source(step.substrateEdge)] + penalties[graph.target(step.productEdge)];
  };
  const std::vector<ReactionStep> steps = chemicalSteps(network);
  for (std::size_t first = 0, last = 0; first < steps.size(); first = last) {
    while (last < steps.size() && reactionOf(steps[last]) == reactionOf(steps[first])) last++;
    const ReactionStep *const begin = steps.data() + first, *const end = steps.data() + last;
    const auto before = [&](const ReactionStep& one, const ReactionStep& other) { return rank(one) < rank(other); };
    spreadOverEdges(begin, end, *std::min_element(begin, end, before), edges);
  }
  IntegerWeights whole = toIntegerWeights(edges);
  NetworkCosts costs{{}, std::move(whole.values), whole.scale, "chemical", {}};
  if (!whole.warning.empty()) costs.warnings.push_back(whole.warning);
  return costs;
}

bool isLinkedOnlyByControls(const Network& network, int node) {
  const Neighbours links = network.graph().incident(node);
  return network.isA(node, NodeType::Control) ||
         (!links.empty() && std::all_of(links.begin(), links.end(),
                                        [&](Neighbour next) { return network.isA(next.node, NodeType::Control); }));
}

}  // namespace

ExtractProblem::ExtractProblem(Network whole, const ExtractQuery& query)
    : network(std::move(whole)), wanted(query.nodes), from(query.from), closure(query.closure) {
  using Closure = ExtractQuery::Closure;
  if (from) wanted.push_back(*from);
  for (int& node : wanted) node = network.forwardTwin(checkedNode(network, node));
  sortUnique(wanted);
  if (from && closure != Closure::None)
    throw InputError("a tree from one node cannot also be closed: other substrates of its reactions are not reached");
  if (closure != Closure::None && !network.isReactionNetwork())
    throw InputError("the network has no reactions, so there is nothing to close it under");

  NetworkCosts costs = query.cost == "chemical" ? chemicalCosts(network) : networkCosts(network, query.cost);
  weights = GraphWeights(std::move(costs.nodes), std::move(costs.edges));
  scale = costs.scale;
  costName = std::move(costs.name);
  warnings = std::move(costs.warnings);
  if (wanted.empty() && !weights.anyNegative())
    throw InputError("no node is asked for, and the network marks no terminals");

  const bool controls =
      query.throughControls || closure == Closure::Controls ||
      std::any_of(wanted.begin(), wanted.end(), [&](int node) { return isLinkedOnlyByControls(network, node); });
  usable.reset(network.nodeCount());
  for (int node = 0; node < network.nodeCount(); node++)
    if (controls || !network.isA(node, NodeType::Control)) usable.add(node);
  for (const int node : query.avoid) {
    usable.remove(checkedNode(network, node));
    if (network.twin(node) >= 0) usable.remove(network.twin(node));
  }
}

void ExtractProblem::dropMirrorTwins() {
  if (from) return;
  const auto linksOf = [this](int node) {
    std::vector<std::pair<int, int>> links;
    for (const Neighbour next : network.graph().incident(node)) links.emplace_back(next.node, weights.edge(next.edge));
    std::sort(links.begin(), links.end());
    return links;
  };
  for (const int node : usable) {
    const int forward = network.forwardTwin(node);
    if (forward != node && weights.node(node) == weights.node(forward) && linksOf(node) == linksOf(forward))
      usable.remove(node);
  }
}

std::vector<int> ExtractProblem::alternatives(int node) const {
  std::vector<int> nodes;
  for (const int candidate : {node, network.twin(node)})
    if (candidate >= 0 && usable.contains(candidate)) nodes.push_back(candidate);
  return nodes;
}

bool ExtractProblem::runsBothWays(const std::vector<int>& nodes) const {
  return std::any_of(nodes.begin(), nodes.end(),
                     [&](int node) { return std::binary_search(nodes.begin(), nodes.end(), network.twin(node)); });
}

}  // namespace Graphs

ExtractQuery resolve(const Network& network, const ExtractRequest& request) {
  ExtractQuery query;
  std::vector<bool> spared(network.nodeCount());
  const auto spare = [&](int node) {
    spared[node] = true;
    if (network.twin(node) >= 0) spared[network.twin(node)] = true;
  };
  if (!request.from.empty()) spare(query.from.emplace(network.find(request.from)));
  for (const std::string& text : request.nodes) {
    const std::vector<int> nodes = selectNodes(network, text);
    if (Graphs::isSingle(network, nodes)) spare(nodes.front());
    query.nodes.insert(query.nodes.end(), nodes.begin(), nodes.end());
  }
  for (int node = 0; node < network.nodeCount(); node++)
    if (!network.attributes(node, Attribute::terminal).empty()) {
      spare(node);
      query.nodes.push_back(node);
      if (!query.from && network.graph().isDirected() && !network.attribute(node, Attribute::root).empty())
        query.from = node;
    }
  for (const std::string& text : request.avoid) {
    const std::vector<int> nodes = selectNodes(network, text);
    for (const int node : nodes)
      if (Graphs::isSingle(network, nodes) || !spared[node]) query.avoid.push_back(node);
  }
  return query;
}

}  // namespace Gecode
