#include "core/optimize/guidance.hh"

#include <cmath>

#include "core/optimize/tuning.hh"
#include "core/relaxation/tuning.hh"

namespace Gecode::Graphs::Optimize {

namespace {

/// What a good solution may cost more than the point. Before the first one the cutoff says nothing of it.
double gapOf(const Relaxation& relaxation, double cutoff) {
  return std::max(1.0, std::min(cutoff - relaxation.value(), std::abs(relaxation.value()) / 20));
}

Column endOf(const GraphColumns& graph) { return graph.edge(graph.graph.edgeCount()); }

}  // namespace

std::vector<GraphWeights> steeringWeights(const Recording& recording, const Relaxation& relaxation, double cutoff) {
  const double gap = gapOf(relaxation, cutoff);
  std::vector<GraphWeights> weights;
  for (const RecordedGraph& graph : recording.graphs) {
    const auto weigh = [&](Column first, int count, double least) {
      std::vector<int> table(count);
      for (int at = 0; at < count; at++) {
        const double absence = std::clamp(1 - relaxation.point()[first + at], 0.0, 1.0);
        const double price = std::clamp(relaxation.reducedCost(first + at) / gap, 0.0, 1.0);
        table[at] = static_cast<int>(least + steeringScale * absence * (1 + price));
      }
      return table;
    };
    const ReferenceGraph& reference = graph.columns.graph;
    weights.emplace_back(std::vector<int>(), weigh(graph.columns.edge(0), reference.edgeCount(), 1));
  }
  return weights;
}

void fixAgreed(const Recording& recording, const Relaxation& relaxation, const Domains& solution, double cutoff,
               Domains& domains) {
  const double cheap = gapOf(relaxation, cutoff) / 8;
  const bool hasSolution = !solution.least.empty();
  for (const RecordedGraph& graph : recording.graphs)
    for (Column column = graph.columns.first; column < endOf(graph.columns); column++) {
      if (domains.fixed(column) || relaxation.program().isUnderestimated[column]) continue;
      const double value = relaxation.point()[column];
      const bool isInSolution = hasSolution && solution.least[column] == 1;
      if (isInSolution && value > 1 - Tuning::integrality) domains.fix(column, 1);
      if (!isInSolution && value < Tuning::integrality && (hasSolution || relaxation.reducedCost(column) > cheap))
        domains.fix(column, 0);
    }
}

Branching wholePoint(const Recording& recording, const Relaxation& relaxation, const Domains& domains) {
  const std::vector<double>& point = relaxation.point();
  const Program& program = relaxation.program();
  Branching branching;
  for (std::size_t at = 0; at < recording.graphs.size(); at++) {
    const GraphColumns& graph = recording.graphs[at].columns;
    if (std::equal(&domains.least[graph.first], domains.least.data() + endOf(graph), &domains.most[graph.first]))
      continue;
    const auto has = [&](Column column) { return point[column] > 0.5; };
    Proposal value;
    for (int node = 0; node < graph.graph.nodeCount(); node++)
      if (has(graph.node(node))) value.nodes.push_back(node);
    for (int edge = 0; edge < graph.graph.edgeCount(); edge++)
      if (program.isUnderestimated[graph.edge(edge)]
              ? has(graph.node(graph.graph.source(edge))) && has(graph.node(graph.graph.target(edge)))
              : has(graph.edge(edge)))
        value.edges.push_back(edge);
    value.complete(graph.graph.topology());
    branching.addValue(static_cast<int>(at), value);
  }
  if (!branching.claims.empty()) return branching;
  for (Column column = 0; column < recording.columns.size(); column++) {
    if (domains.fixed(column) || !program.isUsed[column]) continue;
    const auto value =
        static_cast<int>(std::clamp<double>(std::rint(point[column]), domains.least[column], domains.most[column]));
    if (value > domains.least[column]) branching.claims.push_back(recording.columns.atLeast(column, value));
    if (value < domains.most[column])
      branching.claims.push_back(recording.columns.atLeast(column, value + 1).negated());
  }
  return branching;
}

Column columnInUse(const Recording& recording, const Relaxation& relaxation, const Domains& domains) {
  Column best = -1;
  std::pair<bool, long long> bestRank;
  for (Column column = 0; column < recording.columns.size(); column++) {
    const Program& program = relaxation.program();
    if (domains.fixed(column) || !program.isUsed[column] || program.isUnderestimated[column]) continue;
    const std::pair rank(relaxation.point()[column] > domains.least[column] + 0.5,
                         0LL + domains.least[column] - domains.most[column]);
    if (best < 0 || rank > bestRank) std::tie(best, bestRank) = std::pair(column, rank);
  }
  return best;
}

}  // namespace Gecode::Graphs::Optimize
