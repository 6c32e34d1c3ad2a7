#include "core/cycle/bounds.hh"

#include <cmath>
#include <gecode/graph/stop.hh>

#include "core/cycle/tuning.hh"

namespace Gecode::Graphs {

const RelaxedCycle& AssignmentBound::find(const Subgraph& lower, const Subgraph& upper, const GraphWeights& weights) {
  const Topology& whole = upper.topology();
  auto& entries = assignment.entries;
  entries.clear();
  for (int node = 0; node < whole.nodeCount(); node++) {
    if (!lower.hasNode(node)) entries.push_back({0, node, node, ~node});
    if (!upper.hasNode(node)) continue;
    for (const Neighbour next : whole.out(node))
      if (upper.hasEdge(next.edge))
        entries.push_back({0LL + weights.edge(next.edge) + weights.node(next.node), node, next.node, next.edge});
  }
  const long long total = assignment.solve(whole.nodeCount(), true);
  result.bound = total == infiniteWeight ? infiniteWeight : total * RelaxedCycle::scale;
  result.parts.clear();
  if (total == infiniteWeight) return result;

  partOfEdge.assign(whole.edgeCount(), -1);
  for (int entry = 0; entry < static_cast<int>(entries.size()); entry++) {
    const int name = entries[entry].name;
    const RelaxedCycle::Part part = {name < 0 ? ~name : name, name < 0, assignment.taken(entry),
                                     assignment.reducedCost(entry) * RelaxedCycle::scale};
    if (name >= 0 && partOfEdge[name] >= 0) {
      RelaxedCycle::Part& otherWay = result.parts[partOfEdge[name]];
      otherWay.taken = otherWay.taken || part.taken;
      otherWay.regret = std::min(otherWay.regret, part.regret);
      continue;
    }
    if (name >= 0) partOfEdge[name] = static_cast<int>(result.parts.size());
    result.parts.push_back(part);
  }
  return result;
}

const RelaxedCycle& OneTreeBound::find(const Subgraph& lower, const Subgraph& upper, const GraphWeights& weights,
                                       long long* multipliers, bool warm, long long ceiling) {
  const int nodeCount = upper.topology().nodeCount();
  using namespace CycleTuning;
  const Schedule schedule = warm ? warmSchedule : coldSchedule;
  const long long limit = ceiling * RelaxedCycle::scale;
  trial.assign(multipliers, multipliers + nodeCount);
  heading.assign(nodeCount, 0);
  long long value = result.bound = evaluate(lower, upper, weights, multipliers);
  if (value == infiniteWeight) return result;
  const double hope = std::max<double>(RelaxedCycle::scale, schedule.ambition * static_cast<double>(magnitude()));

  double length = 1;
  for (int step = 0, idle = 0; step < schedule.steps && result.bound <= limit && !stopRequested(); step++) {
    const long long norm = measureExcess(upper);
    if (norm == 0) break;
    const double target = std::min<double>(limit + RelaxedCycle::scale, result.bound + hope);
    const double stride = length * (target - static_cast<double>(value)) / static_cast<double>(norm);
    for (const int node : upper.nodes()) {
      heading[node] = excess[node] + momentum * heading[node];
      trial[node] =
          std::llround(std::clamp(trial[node] + stride * heading[node], -largestMultiplier, largestMultiplier));
    }
    value = evaluate(lower, upper, weights, trial.data());
    if (value >= result.bound) std::copy(trial.begin(), trial.end(), multipliers);
    idle = value > result.bound ? 0 : idle + 1;
    if (idle % schedule.patience == schedule.patience - 1) length /= 2;
    result.bound = std::max(result.bound, value);
  }
  result.parts.clear();
  if (stopRequested()) return result;
  if (value != result.bound) evaluate(lower, upper, weights, multipliers);
  listParts();
  return result;
}

long long OneTreeBound::evaluate(const Subgraph& lower, const Subgraph& upper, const GraphWeights& weights,
                                 const long long* multipliers) {
  const Topology& whole = upper.topology();
  const int leftOut = lower.firstNode(), anchor = lower.nodes().next(leftOut + 1);
  tree.edges.clear();
  closing.clear();
  long long value = 0;
  int nodes = 0;
  for (const int node : upper.nodes()) {
    const long long presence = RelaxedCycle::scale * weights.node(node) - 2 * multipliers[node];
    value += presence;
    nodes++;
    if (!lower.hasNode(node)) tree.edges.push_back({-presence, node, anchor, ~node});
  }
  for (const int edge : upper.edges()) {
    const int one = whole.source(edge), other = whole.target(edge);
    if (one == other) continue;
    const long long weight = RelaxedCycle::scale * weights.edge(edge) + multipliers[one] + multipliers[other];
    (one == leftOut || other == leftOut ? closing : tree.edges)
        .push_back({weight, one, other, edge, lower.hasEdge(edge)});
  }
  value += tree.span(whole.nodeCount());
  if (tree.takenCount() < nodes - 2 || closing.size() < 2) return infiniteWeight;
  std::sort(closing.begin(), closing.end(), [](const SpanningTree::Edge& one, const SpanningTree::Edge& other) {
    return std::pair(!one.forced, one.weight) < std::pair(!other.forced, other.weight);
  });
  closing[0].taken = closing[1].taken = true;
  return value + closing[0].weight + closing[1].weight;
}

/// Finds by how much each degree exceeds two, and gives the sum of the squares.
long long OneTreeBound::measureExcess(const Subgraph& upper) {
  excess.assign(upper.topology().nodeCount(), -2);
  for (const auto* edges : {&tree.edges, &closing})
    for (const SpanningTree::Edge& edge : *edges) {
      if (!edge.taken) continue;
      excess[edge.one]++;
      excess[edge.name < 0 ? edge.one : edge.other]++;
    }
  long long norm = 0;
  for (const int node : upper.nodes()) norm += static_cast<long long>(excess[node]) * excess[node];
  return norm;
}

long long OneTreeBound::magnitude() const {
  long long sum = std::abs(closing[0].weight) + std::abs(closing[1].weight);
  for (const SpanningTree::Edge& edge : tree.edges) sum += edge.taken ? std::abs(edge.weight) : 0;
  return sum;
}

void OneTreeBound::listParts() {
  tree.price();
  for (SpanningTree::Edge& edge : closing) {
    const bool swappable = edge.taken ? closing.size() > 2 && !edge.forced : !closing[1].forced;
    edge.regret = !swappable   ? infiniteWeight
                  : edge.taken ? closing[2].weight - edge.weight
                               : edge.weight - closing[1].weight;
  }
  result.parts.clear();
  for (const auto* edges : {&tree.edges, &closing})
    for (const SpanningTree::Edge& edge : *edges)
      result.parts.push_back({edge.name < 0 ? edge.one : edge.name, edge.name < 0, edge.taken, edge.regret});
}

}  // namespace Gecode::Graphs
