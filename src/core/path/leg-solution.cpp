// What is read from a solved LegProgram.
#include <map>
#include <random>

#include "core/path/leg-program.hh"
#include "core/path/tuning.hh"

namespace Gecode::Graphs::Path {

bool LegSolution::fits(GraphView x) const {
  int covered = required;
  for (const Share share : nodes) {
    if (!x.nodePossible(share.index)) return false;
    covered += share.isWhole() && x.nodeRequired(share.index) ? 1 : 0;
  }
  for (const Share share : edges) {
    if (!x.edgePossible(share.index)) return false;
    covered += share.isWhole() && x.edgeRequired(share.index) ? 1 : 0;
  }
  return covered == x.requiredNodeCount() + x.requiredEdgeCount();
}

LegSolution LegProgram::solution() const {
  LegSolution kept;
  kept.penalty = penalty;
  kept.required = path.x.requiredNodeCount() + path.x.requiredEdgeCount();
  const double* const point = simplex->point();
  std::map<int, double> nodes, edges;
  std::vector<std::pair<double, std::size_t>> ranked;
  for (std::size_t column = 0; column < columns.size(); column++) {
    const Column& leg = columns[column];
    if (leg.arcs.empty()) continue;
    const bool used = point[column] > LegSolution::nearly;
    double reduced = -prices.rewards[leg.from * graph.stopCount() + leg.to];
    for (const int arc : leg.arcs) {
      reduced += prices.lengths[arc];
      if (const int node = graph.nodeOf(graph.arcs()[arc].head); used && node >= 0) nodes[node] += point[column];
      if (used && graph.edgeOf(arc) >= 0) edges[graph.edgeOf(arc)] += point[column];
    }
    ranked.emplace_back(used ? -endless : reduced, column);
  }
  for (const auto [node, value] : nodes) kept.nodes.push_back({node, value});
  for (const auto [edge, value] : edges) kept.edges.push_back({edge, value});

  std::sort(ranked.begin(), ranked.end());
  ranked.resize(std::min(ranked.size(), Tuning::legsKeptPerRow * rows.size()));
  for (const auto& [reduced, column] : ranked) {
    std::vector<int>& names = kept.legs.emplace_back();
    for (const int arc : columns[column].arcs) names.push_back(graph.arcs()[arc].name);
  }
  for (std::size_t index = 0; index < rows.size(); index++) {
    const Row& row = rows[index];
    if (simplex->rowIsBasic(static_cast<int>(index))) continue;
    if (row.kind == Row::Kind::Capacity) kept.capacities.push_back(row.index);
    if (row.kind != Row::Kind::Subtour) continue;
    std::vector<int>& members = kept.subtours.emplace_back();
    for (int stop = 0; stop < graph.stopCount(); stop++)
      if (row.inside[stop]) members.push_back(graph.clusters()[graph.clusterOfStop(stop)].node);
  }
  return kept;
}

Walk LegProgram::walk() const {
  const double* const point = simplex->point();
  std::vector<const Column*> leaving(graph.stopCount(), nullptr);
  for (std::size_t column = 0; column < columns.size(); column++) {
    if (point[column] <= LegSolution::nearly) continue;
    if (columns[column].arcs.empty() || point[column] < 1 - LegSolution::nearly) return {};
    leaving[columns[column].from] = &columns[column];
  }
  std::vector<int> route;
  for (int stop = source; stop != sink;) {
    const Column* const leg = std::exchange(leaving[stop], nullptr);
    if (leg == nullptr) return {};
    route.insert(route.end(), leg->arcs.begin(), leg->arcs.end());
    stop = leg->to;
  }
  return graph.follow(route);
}

Walk LegProgram::dive(unsigned variation) {
  std::minstd_rand random(variation);
  std::vector<int> fixed;
  for (int retreats = 0; !stopRequested();) {
    if (Walk whole = walk(); !whole.empty()) return whole;
    const double* const point = simplex->point();
    std::pair<double, int> best{0, -1};
    for (std::size_t column = 0; column < columns.size(); column++)
      if (!columns[column].arcs.empty() && point[column] > LegSolution::nearly &&
          point[column] < 1 - LegSolution::nearly) {
        const double noise = variation == 0 ? 0 : Tuning::diveNoise * static_cast<double>(random()) / random.max();
        best = std::max(best, {point[column] + noise, static_cast<int>(column)});
      }
    if (best.second < 0) break;
    simplex->setColumnBounds(fixed.emplace_back(best.second), 1, Simplex::infinity);
    while (optimise(false) != Outcome::Solved || breaksRows()) {
      if (fixed.empty() || ++retreats > Tuning::diveRetreats) return {};
      simplex->setColumnBounds(fixed.back(), 0, 0);
      fixed.pop_back();
    }
  }
  return {};
}

}  // namespace Gecode::Graphs::Path
