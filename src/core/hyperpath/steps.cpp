#include "core/hyperpath/steps.hh"

#include <numeric>

#include "core/var/arguments.hh"

namespace Gecode::Graphs {

Hypergraph::Hypergraph(const HyperpathGuide& guide)
    : graph(guide.x.graph()),
      sources(graph.nodeCount()),
      hyperarcs(graph.nodeCount()),
      tails(graph.edgeCount()),
      weights(guide.options.weights.value_or(GraphWeights(std::vector<int>(), std::vector<int>()))),
      maxDepth(guide.options.maxDepth) {
  if (!graph.isDirected()) throw GraphMismatch("hyperpath");
  if (maxDepth < 0) throw OutOfLimits("hyperpath", "The depth is negative");
  if (guide.options.weights && guide.options.cost.varimp() == nullptr)
    throw IllegalArgument("hyperpath", "Weights need a cost variable");
  weights.check(graph, "hyperpath");
  for (IntSetValues source(guide.sources); source(); ++source) {
    checkNode(guide.x, source.val(), "hyperpath");
    sources.add(source.val());
  }
  for (IntSetValues tail(guide.tails); tail(); ++tail) {
    checkEdge(guide.x, tail.val(), "hyperpath");
    if (sources.contains(graph.target(tail.val()))) continue;
    tails.add(tail.val());
    hyperarcs.add(graph.target(tail.val()));
  }
}

void NumberLists::assign(int keys, const std::vector<std::pair<int, int>>& pairs) {
  starts.assign(keys + 2, 0);
  for (const auto& [key, number] : pairs) starts[key + 2]++;
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  numbers.resize(pairs.size());
  for (const auto& [key, number] : pairs) numbers[starts[key + 1]++] = number;
}

void Steps::assign(const Hypergraph& hypergraph, const Subgraph& lower, const Subgraph& upper) {
  const Topology& graph = hypergraph.graph.topology();
  start = graph.nodeCount();
  goal = start + 1;
  steps.clear();
  pairs.clear();
  const auto nodeCost = [&](int node) {
    return lower.hasNode(node) ? 0LL : std::max(hypergraph.weights.node(node), 0);
  };
  const auto edgeCost = [&](int edge) {
    return lower.hasEdge(edge) ? 0LL : std::max(hypergraph.weights.edge(edge), 0);
  };
  const auto need = [&](int node) {
    if (!hypergraph.sources.contains(node) || nodeCost(node) > 0) pairs.emplace_back(count(), node);
  };
  const auto add = [&](Step step) {
    if (pairs.empty() || pairs.back().first != count()) pairs.emplace_back(count(), start);
    steps.push_back(step);
  };
  for (const int node : upper.nodes()) {
    const Neighbours entering = graph.in(node);
    if (hypergraph.sources.contains(node)) {
      add({node, -1, nodeCost(node), false});
    } else if (!hypergraph.hyperarcs.contains(node)) {
      for (const Neighbour from : entering) {
        if (!upper.hasEdge(from.edge)) continue;
        need(from.node);
        add({node, from.edge, nodeCost(node) + edgeCost(from.edge), false});
      }
    } else if (std::all_of(entering.begin(), entering.end(), [&](Neighbour from) {
                 return upper.hasEdge(from.edge) || !hypergraph.tails.contains(from.edge);
               })) {
      long long cost = nodeCost(node);
      for (const Neighbour from : entering) {
        if (!hypergraph.tails.contains(from.edge)) continue;
        need(from.node);
        cost += edgeCost(from.edge);
      }
      add({node, -1, cost, true});
    }
  }
  for (const int node : lower.nodes()) need(node);
  add({goal, -1, 0, false});

  inputs.assign(count(), pairs);
  for (auto& [step, node] : pairs) std::swap(step, node);
  users.assign(nodeCount(), pairs);
  pairs.clear();
  for (int step = 0; step < count(); step++) pairs.emplace_back(steps[step].head, step);
  makers.assign(nodeCount(), pairs);
}

void Derivation::reset(const Steps& steps) {
  stepOf.assign(steps.nodeCount(), none);
  missing.resize(steps.count());
  for (int step = 0; step < steps.count(); step++) missing[step] = steps.inputs[step].size();
}

void Derivation::findCheapest(const Steps& steps, const std::vector<long long>& costs) {
  reset(steps);
  distance.assign(steps.nodeCount(), infiniteWeight);
  inputSum.assign(steps.count(), 0);
  queue.clear();
  queue.push(distance[steps.start] = 0, steps.start);
  for (int node = queue.pop(); node >= 0 && node != steps.goal; node = queue.pop()) {
    if (distance[node] < queue.level()) continue;
    for (const int step : steps.users[node]) {
      // Shared inputs count once for each use, so that sums can double at each depth.
      inputSum[step] = std::min(inputSum[step] + distance[node], infiniteWeight / 2);
      const int head = steps[step].head;
      const long long total = std::min(inputSum[step] + costs[step], infiniteWeight / 2);
      if (--missing[step] > 0 || total >= distance[head]) continue;
      stepOf[head] = step;
      queue.push(distance[head] = total, head);
    }
  }
}

std::vector<int> Derivation::planOf(const Steps& steps) const {
  std::vector<int> plan{stepOf[steps.goal]};
  Bitset seen(steps.nodeCount());
  seen.add(steps.start);
  for (std::size_t at = 0; at < plan.size(); at++)
    for (const int input : steps.inputs[plan[at]]) {
      if (!seen.contains(input)) plan.push_back(stepOf[input]);
      seen.add(input);
    }
  return plan;
}

}  // namespace Gecode::Graphs
