#include "bio/query/extract/problem.hh"

#include <gecode/graph/bio/select.hh>

#include "bio/network/prize.hh"
#include "bio/network/text.hh"
#include "bio/query/extract/scores.hh"
#include "bio/query/nodes.hh"
#include "core/algorithm/sort-unique.hh"

namespace Gecode {

namespace Graphs {
namespace {

bool isLinkedOnlyByControls(const Network& network, int node) {
  const Neighbours links = network.graph().incident(node);
  return network.isA(node, NodeType::Control) ||
         (!links.empty() && std::all_of(links.begin(), links.end(),
                                        [&](Neighbour next) { return network.isA(next.node, NodeType::Control); }));
}

void checkOptions(const Network& network, const ExtractQuery& query) {
  const bool closed = query.closure != ExtractQuery::Closure::None;
  if (query.from && closed)
    throw InputError("a tree from one node cannot also be closed: other substrates of its reactions are not reached");
  if (closed && !network.isReactionNetwork())
    throw InputError("the network has no reactions, so there is nothing to close it under");
  if (query.best < 1) throw InputError("at least one sub-network must be asked for");
  if (query.best > 1 && (query.from || !query.nodes.empty()))
    throw InputError("the best sub-networks share no node, so they cannot all hold a node that is asked for");
  if (query.minNodes && query.maxNodes && *query.minNodes > *query.maxNodes)
    throw InputError("the least number of nodes is above the greatest");
}

/// The pairs of a neighbour and the cost of the edge to it.
std::vector<std::pair<int, double>> linksOf(const Network& network, const CostNumbers& costs, int node) {
  std::vector<std::pair<int, double>> links;
  for (const Neighbour next : network.graph().incident(node))
    links.emplace_back(next.node, costs.edges.empty() ? 0 : costs.edges[next.edge]);
  std::sort(links.begin(), links.end());
  return links;
}

}  // namespace

ExtractProblem::ExtractProblem(Network whole, const ExtractQuery& query)
    : network(std::move(whole)),
      wanted(query.nodes),
      from(query.from),
      closure(query.closure),
      minNodes(query.minNodes),
      maxNodes(query.maxNodes),
      mirrors(network.nodeCount()) {
  using Closure = ExtractQuery::Closure;
  if (from) wanted.push_back(*from);
  for (int& node : wanted) node = network.forwardTwin(checkedNode(network, node));
  sortUnique(wanted);
  checkOptions(network, query);
  const bool controls =
      query.throughControls || closure == Closure::Controls ||
      std::any_of(wanted.begin(), wanted.end(), [&](int node) { return isLinkedOnlyByControls(network, node); });

  for (int node = 0; node < network.nodeCount(); node++)
    if (!from && network.forwardTwin(node) != node) mirrors.add(node);
  ModuleCosts priced = query.hasScores() ? moduleCosts(network, query, controls)
                                         : ModuleCosts{subnetworkCosts(network, query.cost), {}, false};
  costName = priced.numbers.name;
  fit = priced.fit;
  costs = take(std::move(priced.numbers));
  if (wanted.empty() && !query.hasScores() && !costs->forAll().weights.anyNegative())
    throw InputError("no node is asked for, and the network marks no terminals");
  const auto limitSize = [this](int sign, int size) {
    limits.push_back({{std::vector<int>(network.nodeCount(), sign), {}}, sign * std::clamp(size, 0, Int::Limits::max)});
  };
  if (maxNodes) limitSize(1, *maxNodes);
  if (minNodes) limitSize(-1, *minNodes);
  for (const auto& [attribute, limit] : query.budgets) {
    const std::shared_ptr<const Costs> amounts = take(subnetworkCosts(network, attribute));
    const ScaledCosts scaled = amounts->upTo(limit);
    budgets.push_back({amounts, limit, !scaled.exact});
    limits.push_back({scaled.weights, scaled.weightOf(limit)});
  }

  usable.reset(network.nodeCount());
  for (int node = 0; node < network.nodeCount(); node++)
    if (controls ||
        !(priced.passedToReactions ? isLinkedOnlyByControls(network, node) : network.isA(node, NodeType::Control)))
      usable.add(node);
  for (const int node : query.avoid) leaveOut(checkedNode(network, node));
  if (!network.isReactionNetwork() && query.running.knockedOut.empty()) return;
  RunningOptions running = query.running;
  if (running.named.empty())
    for (const int node : wanted) running.named.push_back({node});
  idle = idleNodes(network, running);
  // A closure would bring a lost isoenzyme, which would then bar its reaction.
  for (const int node : closure == Closure::Controls ? idle.reactions() : idle.all()) leaveOut(node);
}

std::shared_ptr<const Costs> ExtractProblem::take(CostNumbers numbers) {
  warnings.insert(warnings.end(), numbers.warnings.begin(), numbers.warnings.end());
  for (const int node : mirrors) {
    const int forward = network.forwardTwin(node);
    if ((!numbers.nodes.empty() && numbers.nodes[node] != numbers.nodes[forward]) ||
        linksOf(network, numbers, node) != linksOf(network, numbers, forward))
      mirrors.remove(node);
  }
  return std::make_shared<const Costs>(std::move(numbers.nodes), std::move(numbers.edges));
}

void ExtractProblem::leaveOut(int node) {
  usable.remove(node);
  if (network.twin(node) >= 0) usable.remove(network.twin(node));
}

void ExtractProblem::dropMirrorTwins() {
  for (const int node : mirrors) usable.remove(node);
}

std::vector<int> ExtractProblem::alternatives(int node) const {
  std::vector<int> nodes;
  for (const int candidate : {node, network.twin(node)})
    if (candidate >= 0 && usable.contains(candidate)) nodes.push_back(candidate);
  return nodes;
}

bool ExtractProblem::mayRunBothWays() const {
  return std::any_of(usable.begin(), usable.end(),
                     [this](int node) { return network.twin(node) >= 0 && usable.contains(network.twin(node)); });
}

bool ExtractProblem::admits(const std::vector<int>& nodes, const std::vector<int>& edges) const {
  const int size = static_cast<int>(nodes.size());
  const auto hasTwin = [&](int node) {
    return network.twin(node) >= 0 && std::binary_search(nodes.begin(), nodes.end(), network.twin(node));
  };
  const auto holds = [&](const Budget& budget) { return budget.costs->of(nodes, edges) <= budget.limit; };
  return size >= minNodes.value_or(size) && size <= maxNodes.value_or(size) &&
         std::none_of(nodes.begin(), nodes.end(), hasTwin) && std::all_of(budgets.begin(), budgets.end(), holds);
}

}  // namespace Graphs

ExtractQuery resolve(const Network& network, const ExtractRequest& request) {
  ExtractQuery query;
  std::vector<bool> spared(network.nodeCount());
  const auto spare = [&](int node) {
    spared[node] = true;
    if (network.twin(node) >= 0) spared[network.twin(node)] = true;
  };
  query.running = request.running;
  if (!request.from.empty()) {
    spare(query.from.emplace(network.find(request.from)));
    query.running.named.push_back({*query.from});
  }
  for (const std::string& text : request.nodes) {
    const std::vector<int> nodes = selectNodes(network, text);
    if (Graphs::isSingle(network, nodes)) spare(nodes.front());
    query.nodes.insert(query.nodes.end(), nodes.begin(), nodes.end());
    query.running.named.push_back(nodes);
  }
  const std::vector<std::string> keys = network.nodeAttributeKeys();
  const auto hasKey = [&](std::string_view key) {
    return std::any_of(keys.begin(), keys.end(),
                       [&](const std::string& own) { return Graphs::equalsIgnoringCase(own, key); });
  };
  if (hasKey(Graphs::prizeAttribute)) query.maximize = Graphs::prizeAttribute;
  for (int node = 0, end = hasKey(Attribute::terminal) ? network.nodeCount() : 0; node < end; node++)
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
    query.running.avoided.push_back(nodes);
  }
  for (const std::string& text : request.budgets) {
    const std::size_t colon = text.rfind(':');
    const std::optional<double> limit = Graphs::toFiniteNumber(std::string_view(text).substr(colon + 1));
    if (colon == std::string::npos || colon == 0 || !limit)
      throw InputError("a budget is ATTRIBUTE:LIMIT, such as length:100, not " + Graphs::inQuotes(text));
    query.budgets.push_back({text.substr(0, colon), *limit});
  }
  return query;
}

}  // namespace Gecode
