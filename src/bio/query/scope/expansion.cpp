#include "bio/query/scope/expansion.hh"

#include <algorithm>
#include <gecode/graph/bio/select.hh>

#include "bio/query/nodes.hh"
#include "core/algorithm/sort-unique.hh"

namespace Gecode {

namespace Graphs {

namespace {

std::vector<int> neighboursWithRole(const Network& network, Neighbours neighbours, EdgeRole role) {
  std::vector<int> nodes;
  for (const Neighbour other : neighbours)
    if (network.role(other.edge) == role) nodes.push_back(other.node);
  return nodes;
}

/// The targets, and backwards from each node what first made it or what it needs.
std::vector<int> earliestWay(const Network& network, const std::vector<int>& targets,
                             const std::vector<int>& firstStep) {
  Bitset seen(network.nodeCount());
  std::vector<int> way;
  const auto add = [&](int node) {
    if (!seen.contains(node)) way.push_back(node);
    seen.add(node);
  };
  std::for_each(targets.begin(), targets.end(), add);
  for (std::size_t at = 0; at < way.size(); at++)
    for (const Neighbour from : network.graph().in(way[at])) {
      const EdgeRole role = network.role(from.edge);
      const bool made = role == EdgeRole::Product && firstStep[from.node] == firstStep[way[at]];
      if (made || role == EdgeRole::Substrate) add(from.node);
      if (made) break;
    }
  return way;
}

}  // namespace

std::vector<int> substratesOf(const Network& network, int transform) {
  return neighboursWithRole(network, network.graph().in(transform), EdgeRole::Substrate);
}

std::vector<int> productsOf(const Network& network, int transform) {
  return neighboursWithRole(network, network.graph().out(transform), EdgeRole::Product);
}

Bitset usableNodes(const Network& network, const ScopeQuery& query, const std::vector<int>& idle) {
  if (!network.isReactionNetwork())
    throw InputError("scope needs reactions, and " + (network.title().empty() ? "the network" : network.title()) +
                     " has none");
  if (query.steps && *query.steps < 0) throw InputError("the number of steps is negative");
  for (const std::vector<int>* nodes : {&query.seeds, &query.targets})
    for (const int node : *nodes)
      if (!network.isA(checkedNode(network, node), NodeType::Entity))
        throw InputError(std::string(network.id(node)) + " is of the type " + typeName(network.type(node)) +
                         ", but seeds and targets are compounds, genes or proteins");
  Bitset usable(network.nodeCount());
  for (int node = 0; node < network.nodeCount(); node++)
    if (network.isA(node, NodeType::Entity) || network.isA(node, NodeType::Transform)) usable.add(node);
  for (const std::vector<int>* nodes : {&query.avoid, &idle})
    for (const int node : *nodes) usable.remove(checkedNode(network, node));
  return usable;
}

std::vector<int> expand(const Network& network, const ScopeQuery& query, BitSpan usable) {
  const ReferenceGraph& graph = network.graph();
  std::vector<int> firstStep(graph.nodeCount(), -1), missing(graph.nodeCount()), running, made;
  for (int edge = 0; edge < graph.edgeCount(); edge++)
    if (network.role(edge) == EdgeRole::Substrate) missing[graph.target(edge)]++;
  for (const int node : usable)
    if (query.medium && missing[node] == 0 && network.isA(node, NodeType::Transform)) running.push_back(node);
  const auto make = [&](int entity, int step) {
    if (firstStep[entity] >= 0 || !usable.contains(entity)) return;
    firstStep[entity] = step;
    made.push_back(entity);
  };
  for (const int seed : query.seeds) make(seed, 0);
  for (int step = 1; step <= query.steps.value_or(step) && !(made.empty() && running.empty()); step++) {
    for (const int entity : made)
      for (const Neighbour next : graph.out(entity))
        if (network.role(next.edge) == EdgeRole::Substrate && --missing[next.node] == 0 && usable.contains(next.node))
          running.push_back(next.node);
    made.clear();
    for (const int transform : running) {
      firstStep[transform] = step;
      for (const Neighbour next : graph.out(transform))
        if (network.role(next.edge) == EdgeRole::Product) make(next.node, step);
    }
    running.clear();
  }
  return firstStep;
}

std::vector<int> inOrderOfSteps(const Network& network, const std::vector<int>& firstStep) {
  std::vector<int> nodes;
  for (int node = 0; node < static_cast<int>(firstStep.size()); node++)
    if (firstStep[node] >= 0) nodes.push_back(node);
  const auto place = [&](int node) { return std::pair(firstStep[node], network.isA(node, NodeType::Entity)); };
  std::stable_sort(nodes.begin(), nodes.end(), [&](int a, int b) { return place(a) < place(b); });
  return nodes;
}

Question questionOf(const Network& network, const ScopeQuery& query) {
  return [&network, &query](const std::vector<int>& leftOut, const SearchSettings&) {
    const std::vector<int> firstStep = expand(network, query, usableNodes(network, query, leftOut));
    Witness witness;
    const bool made =
        std::all_of(query.targets.begin(), query.targets.end(), [&](int target) { return firstStep[target] >= 0; });
    witness.outcome.status = made ? SearchStatus::Found : SearchStatus::None;
    witness.outcome.count = made ? 1 : 0;
    if (made) witness.nodes = earliestWay(network, query.targets, firstStep);
    return witness;
  };
}

}  // namespace Graphs

ScopeQuery resolve(const Network& network, const ScopeRequest& request) {
  ScopeQuery query;
  query.running = request.running;
  // Of a set, such as a compartment, only the entities are meant.
  const auto addEntities = [&](const std::vector<std::string>& texts, std::vector<int>& nodes) {
    for (const std::string& text : texts) {
      const std::vector<int> selected = selectNodes(network, text);
      const auto isEntity = [&](int node) { return network.isA(node, NodeType::Entity); };
      const bool anyEntity = std::any_of(selected.begin(), selected.end(), isEntity);
      for (const int node : selected)
        if (!anyEntity || isEntity(node)) nodes.push_back(node);
    }
    Graphs::sortUnique(nodes);
  };
  addEntities(request.from, query.seeds);
  addEntities(request.to, query.targets);
  for (const std::string& text : request.avoid) {
    const std::vector<int>& avoided = query.running.avoided.emplace_back(selectNodes(network, text));
    query.avoid.insert(query.avoid.end(), avoided.begin(), avoided.end());
  }
  return query;
}

ScopeAnswer findScope(const Network& network, const ScopeQuery& query) {
  const SearchRun run({});
  ScopeAnswer answer;
  answer.network = network;
  answer.firstStep =
      Graphs::expand(network, query, Graphs::usableNodes(network, query, idleNodes(network, query.running).all()));
  answer.outcome = run.finish(true, 1, SearchStatus::Complete);
  return answer;
}

EssentialAnswer findEssential(const Network& network, const ScopeQuery& query, const SearchSettings& settings) {
  if (query.targets.empty()) throw InputError("what is essential depends on a target");
  return findEssential(network, query.running, Graphs::questionOf(network, query), settings);
}

}  // namespace Gecode
