#include "core/tree/dual-ascent.hh"

namespace Gecode::Graphs {

long long DualAscent::run(const SteinerGraph& graph, int root) {
  theRoot = root;
  round = 0;
  visits.assign(graph.nodeCount(), Visit{0, 0, 0, false});
  if (!shiftCosts(graph)) return infiniteWeight;

  // Raising a narrow cut uses up few arcs, so the narrowest goes first. Some leeway saves switching back and forth.
  std::make_heap(waiting.begin(), waiting.end(), std::greater<>());
  while (!waiting.empty()) {
    std::pop_heap(waiting.begin(), waiting.end(), std::greater<>());
    const int terminal = waiting.back().second;
    waiting.pop_back();
    const long long widestCut = waiting.empty() ? infiniteWeight : waiting.front().first * 5LL / 4;
    if (!grow(graph, terminal, widestCut)) return infiniteWeight;
  }
  return root != anyRoot || chargeRootChoice() ? bound : infiniteWeight;
}

/// Moves node weights onto the entering arcs, and makes them all non-negative: a node is entered at most once.
bool DualAscent::shiftCosts(const SteinerGraph& graph) {
  bound = graph.constant;
  residuals.resize(graph.arcCount());
  nodes.resize(graph.nodeCount());
  waiting.clear();
  for (int node = 0; node < graph.nodeCount(); node++) {
    const auto [weight, required, mayBeRoot] = graph.nodes[node];
    const auto [first, last] = graph.in(node);
    if (node == theRoot) {
      std::fill(residuals.begin() + first, residuals.begin() + last, infiniteWeight);
      nodes[node] = {infiniteWeight, 0, node, false};
      continue;
    }
    const bool candidate = theRoot == anyRoot && mayBeRoot;
    long long cheapest = candidate ? weight : infiniteWeight;
    for (int arc = first; arc < last; arc++) cheapest = std::min(cheapest, residuals[arc] = graph.weight(arc) + weight);
    if (required && cheapest == infiniteWeight) return false;

    const long long shift = required ? cheapest : std::min(cheapest, 0LL);
    if (shift != 0)
      for (int arc = first; arc < last; arc++) residuals[arc] -= shift;
    bound += shift;
    nodes[node] = {required ? infiniteWeight : -shift, candidate ? weight - shift : infiniteWeight, node,
                   !required && shift < 0};
    if (nodes[node].budget > 0) waiting.emplace_back(last - first, node);
  }
  return true;
}

/// Raises the nested sets around the terminal, which is Dijkstra's method backward on the residuals, until they meet a
/// node that is cared for, the budget is spent, or the cut is too wide. False if the root is out of reach.
bool DualAscent::grow(const SteinerGraph& graph, int terminal, long long widestCut) {
  const long long budget = nodes[terminal].budget;
  const bool required = graph.nodes[terminal].required;
  round++;
  members.clear();
  queue.clear();
  visits[terminal] = {0, round, 0, false};
  queue.push(0, terminal);
  for (int cut = 0;; queue.advance()) {
    for (int node = queue.take(); node >= 0; node = queue.take()) {
      if (visits[node].inside) continue;
      if (endsGrowth(graph, terminal, node)) {
        charge(graph, terminal, queue.level());
        return true;
      }
      cut += absorb(graph, node);
    }
    if (cut > widestCut) {
      waiting.emplace_back(cut, terminal);
      std::push_heap(waiting.begin(), waiting.end(), std::greater<>());
      charge(graph, terminal, queue.level());
      return true;
    }
    if (cut == 0 || (!required && queue.nextLevel() >= budget)) {
      charge(graph, terminal, required ? queue.level() : budget);
      return !required || theRoot == anyRoot;
    }
  }
}

bool DualAscent::endsGrowth(const SteinerGraph& graph, int terminal, int node) {
  if (!graph.nodes[node].required) return false;
  while (nodes[node].leader != node) node = nodes[node].leader = nodes[nodes[node].leader].leader;
  if (node == terminal) return false;
  nodes[terminal].leader = node;
  return true;
}

/// Adds the node to the set, and gives the change in the size of the cut.
int DualAscent::absorb(const SteinerGraph& graph, int node) {
  const long long level = queue.level();
  visits[node].inside = true;
  members.push_back(node);
  int change = -visits[node].arcsIntoSet;
  for (auto [arc, last] = graph.in(node); arc < last; arc++) {
    const int tail = graph.arcs[arc].tail;
    Visit& visit = visits[tail];
    if (visit.round != round) visit = {infiniteWeight, round, 0, false};
    if (visit.inside) continue;
    change++;
    visit.arcsIntoSet++;
    if (level + residuals[arc] < visit.level) queue.push(visit.level = level + residuals[arc], tail);
  }
  return change;
}

/// An arc pays for the levels at which its head was in the set and its tail was not.
void DualAscent::charge(const SteinerGraph& graph, int terminal, long long level) {
  bound += level;
  nodes[terminal].budget -= level;
  for (const int node : members) {
    const long long since = visits[node].level;
    if (since == level) break;
    nodes[node].rootResidual -= level - since;
    for (auto [arc, last] = graph.in(node); arc < last; arc++)
      residuals[arc] -= std::max(0LL, std::min(visits[graph.arcs[arc].tail].level, level) - since);
  }
}

/// A solution need not enter the sets that hold its root, so the most that any root saves comes off the bound.
bool DualAscent::chargeRootChoice() {
  long long least = infiniteWeight;
  for (const Node& node : nodes) least = std::min(least, node.rootResidual);
  if (least > infiniteWeight / 2) return false;
  for (Node& node : nodes) node.rootResidual -= least;
  bound += least;
  return true;
}

const std::vector<long long>& DualAscent::fromRoot(const SteinerGraph& graph, long long limit) {
  forward.assign(graph.nodeCount(), infiniteWeight);
  queue.clear();
  const auto reach = [&](int node, long long distance) {
    if (distance <= limit && distance < forward[node]) queue.push(forward[node] = distance, node);
  };
  for (int node = 0; node < graph.nodeCount(); node++) reach(node, rootResidual(node));
  for (int node = queue.pop(); node >= 0; node = queue.pop())
    if (forward[node] == queue.level())
      for (auto [at, last] = graph.out(node); at < last; at++)
        reach(graph.leaving[at].head, forward[node] + residuals[graph.leaving[at].arc]);
  return forward;
}

const std::vector<long long>& DualAscent::toRequired(const SteinerGraph& graph, long long limit) {
  backward.assign(graph.nodeCount(), infiniteWeight);
  queue.clear();
  const auto reach = [&](int node, long long distance) {
    if (distance <= limit && distance < backward[node]) queue.push(backward[node] = distance, node);
  };
  for (int node = 0; node < graph.nodeCount(); node++)
    if (graph.nodes[node].required && node != theRoot) reach(node, 0);
  for (int node = queue.pop(); node >= 0; node = queue.pop())
    if (backward[node] == queue.level())
      for (auto [arc, last] = graph.in(node); arc < last; arc++)
        reach(graph.arcs[arc].tail, backward[node] + residuals[arc]);
  return backward;
}

}  // namespace Gecode::Graphs
