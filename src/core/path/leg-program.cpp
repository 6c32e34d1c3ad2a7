#include "core/path/leg-program.hh"

#include <cmath>
#include <map>
#include <numeric>

#include "core/path/subtours.hh"
#include "core/path/tuning.hh"

namespace Gecode::Graphs::Path {

namespace {

/// A row is added if it is broken by more than this; less would hardly move the bound.
constexpr double violation = 1e-3;
/// The ceiling as the simplex method sees it, at most.
constexpr double moderateCost = 1e5;

}  // namespace

LegProgram::LegProgram(const LegGraph& graph, const Views& path, const Conditions& conditions, long long ceiling)
    : graph(graph),
      path(path),
      conditions(conditions),
      ceiling(static_cast<double>(ceiling)),
      costUnit(std::max(1.0, this->ceiling / moderateCost)),
      weights(graph.weigh(conditions.weights)),
      pricer(graph) {
  for (const Conditions::Budget& budget : conditions.budgets) {
    if (budget.weights && budget.weights->anyNegative()) continue;
    const double unit = std::max(budget.most, 1);
    budgets.push_back({graph.weigh(budget.weights), budget.most / unit});
    for (double& weight : budgets.back().weights) weight /= unit;
  }
  for (const LegGraph::Arc& arc : graph.arcs()) {
    const int node = graph.nodeOf(arc.head);
    capacityOf.push_back(node < 0 ? -1 : representative(node, conditions.atMostOne));
  }
}

long long LegProgram::bound() const { return static_cast<long long>(std::ceil(std::min(proved, ceiling + 1))); }

LegProgram::Row LegProgram::subtourRow(const std::vector<bool>& clusters) const {
  Row row{Row::Kind::Subtour, -1, 1, Simplex::infinity, std::vector<bool>(graph.stopCount(), false)};
  for (int stop = sink + 1; stop < graph.stopCount(); stop++) row.inside[stop] = clusters[graph.clusterOfStop(stop)];
  return row;
}

void LegProgram::load(const LegSolution* start) {
  simplex = makeSimplex();
  rows.clear();
  columns.clear();
  knownLegs.clear();
  std::vector<Row> first;
  for (int stop = 0; stop < graph.stopCount(); stop++) {
    const double flow = stop <= sink ? 1 : 0;
    first.push_back({Row::Kind::Flow, stop, flow, flow});
  }
  const std::size_t clusters = graph.clusters().size();
  for (std::size_t cluster = 0; cluster < clusters; cluster++) {
    std::vector<bool> alone(clusters, false);
    alone[cluster] = true;
    first.push_back(subtourRow(alone));
    if (graph.clusters()[cluster].isChain) first.back().most = 1;
  }
  for (std::size_t budget = 0; budget < budgets.size(); budget++)
    first.push_back({Row::Kind::Budget, static_cast<int>(budget), -Simplex::infinity, budgets[budget].most});
  if (start == nullptr) {
    std::vector<std::vector<int>> legs = firstLegs();
    addRows(std::move(first));
    addLegs(std::move(legs));
    return;
  }

  for (const std::vector<int>& nodes : start->subtours) {
    std::vector<bool> inside(clusters, false);
    for (const int node : nodes)
      if (graph.clusterOfNode(node) >= 0) inside[graph.clusterOfNode(node)] = true;
    if (std::count(inside.begin(), inside.end(), true) > 1) first.push_back(subtourRow(inside));
  }
  for (const int node : start->capacities) first.push_back({Row::Kind::Capacity, node, -Simplex::infinity, 1});
  addRows(std::move(first));
  addLegs(piecesOf(start->legs));
}

/// The shortest legs from each stop. They also give the first penalty.
std::vector<std::vector<int>> LegProgram::firstLegs() {
  const int stops = graph.stopCount();
  prices = {weights, std::vector<double>(stops * stops, 0), std::vector<double>(stops, 0)};
  forbidImpossibleLegs();
  pricer.setPrices(prices);
  std::vector<std::vector<int>> legs;
  penalty = 1;
  for (int from = 0; from < stops && !stopRequested(); from++) {
    pricer.searchFrom(from, ceiling);
    if (const double least = takeBestLegs(ceiling, Tuning::firstLegsPerStop, legs); least < endless) penalty += least;
  }
  return legs;
}

/// What is left of another domain's legs: cut at the new stops, and without the pieces that have lost an arc.
std::vector<std::vector<int>> LegProgram::piecesOf(const std::vector<std::vector<int>>& namedLegs) const {
  std::vector<std::vector<int>> legs;
  std::vector<int> piece;
  for (const std::vector<int>& names : namedLegs) {
    piece.clear();
    for (const int name : names) {
      const int arc = graph.arcNamed(name);
      if (arc < 0 || (!piece.empty() && graph.arcs()[piece.back()].head != graph.arcs()[arc].tail)) piece.clear();
      if (arc < 0 || (piece.empty() && graph.arcs()[arc].tail >= graph.stopCount())) continue;
      piece.push_back(arc);
      if (graph.arcs()[arc].head >= graph.stopCount()) continue;
      if (graph.mayFollow(graph.arcs()[piece.front()].tail, graph.arcs()[arc].head)) legs.push_back(piece);
      piece.clear();
    }
  }
  return legs;
}

double LegProgram::entry(const Row& row, const Column& leg) const {
  double sum = 0;
  switch (row.kind) {
    case Row::Kind::Flow:
      return (leg.to == row.index ? 1 : 0) + (leg.from != row.index ? 0 : row.index == source ? 1 : -1);
    case Row::Kind::Subtour: return row.inside[leg.to] && !row.inside[leg.from] ? 1 : 0;
    case Row::Kind::Capacity:
      for (const int arc : leg.arcs) sum += capacityOf[arc] == row.index ? 1 : 0;
      break;
    case Row::Kind::Budget:
      for (const int arc : leg.arcs) sum += budgets[row.index].weights[arc];
  }
  return sum;
}

void LegProgram::addRows(std::vector<Row> more) {
  Simplex::Lines lines, slacks;
  for (Row& row : more) {
    for (std::size_t column = 0; column < columns.size(); column++)
      if (const double value = columns[column].arcs.empty() ? 0 : entry(row, columns[column]); value != 0)
        lines.put(static_cast<int>(column), value);
    lines.close(row.least, row.most);
    if (row.least != 0) {
      slacks.put(static_cast<int>(rows.size()), row.least > 0 ? 1 : -1);
      slacks.close(0, Simplex::infinity, penalty / costUnit);
    }
    rows.push_back(std::move(row));
  }
  simplex->addRows(lines);
  simplex->addColumns(slacks);
  columns.resize(columns.size() + slacks.size());
}

bool LegProgram::addLegs(std::vector<std::vector<int>> legs) {
  Simplex::Lines lines;
  for (std::vector<int>& arcs : legs) {
    if (!knownLegs.insert(arcs).second) continue;
    Column& leg = columns.emplace_back();
    leg.from = graph.arcs()[arcs.front()].tail;
    leg.to = graph.arcs()[arcs.back()].head;
    for (const int arc : arcs) leg.weight += weights[arc];
    leg.arcs = std::move(arcs);
    for (std::size_t row = 0; row < rows.size(); row++)
      if (const double value = entry(rows[row], leg); value != 0) lines.put(static_cast<int>(row), value);
    lines.close(0, Simplex::infinity, leg.weight / costUnit);
  }
  simplex->addColumns(lines);
  return lines.size() > 0;
}

bool LegProgram::solve(const LegSolution* start) {
  if (start != nullptr) penalty = start->penalty;
  load(start);
  for (Outcome outcome = optimise(true); outcome == Outcome::Solved; outcome = optimise(true)) {
    if (!breaksRows() || penalty > Tuning::highestPenalty * (ceiling + 1)) return true;
    penalty *= Tuning::penaltyGrowth;
    const LegSolution reached = solution();
    load(&reached);
  }
  return false;
}

LegProgram::Outcome LegProgram::optimise(bool proving) {
  Simplex::Method method = Simplex::Method::Dual;
  for (int round = 0; round < Tuning::mostRounds; round++) {
    StopToken::current().countNodes(1);
    if (stopRequested() ||
        simplex->solve(method, Simplex::infinity, Tuning::mostPivots, StopToken::current()) != Simplex::Result::Optimal)
      return Outcome::Failed;
    if (separate()) {
      method = Simplex::Method::Dual;
      continue;
    }
    std::vector<std::vector<int>> legs;
    if (!price(legs)) return Outcome::Failed;
    // The legs that a dive has fixed count in the value, and the prices are only of those that are free.
    const double least = proving ? proved = std::max(proved, lagrangian - error)
                                 : std::accumulate(leastReduced.begin(), leastReduced.end(), value());
    if (least > ceiling) return Outcome::TooHeavy;
    if (std::ceil(least) >= value() - LegSolution::nearly * costUnit || !addLegs(std::move(legs)))
      return Outcome::Solved;
    method = Simplex::Method::Primal;
  }
  return Outcome::Failed;
}

bool LegProgram::breaksRows() const {
  const double* const point = simplex->point();
  for (std::size_t column = 0; column < columns.size(); column++)
    if (columns[column].arcs.empty() && point[column] > LegSolution::nearly) return true;
  return false;
}

bool LegProgram::separate() {
  const double* const point = simplex->point();
  // Vertex 0 is the source, and the others are the clusters.
  const int size = static_cast<int>(graph.clusters().size()) + 1;
  std::vector<double> flows(size * size, 0);
  std::map<int, double> loads;
  for (std::size_t column = 0; column < columns.size(); column++) {
    const Column& leg = columns[column];
    if (leg.arcs.empty() || point[column] <= 0) continue;
    if (leg.to != sink)
      flows[(graph.clusterOfStop(leg.from) + 1) * size + graph.clusterOfStop(leg.to) + 1] += point[column];
    for (const int arc : leg.arcs)
      if (capacityOf[arc] >= 0) loads[capacityOf[arc]] += point[column];
  }
  // A row that is there already is broken through its slack.
  for (const Row& row : rows)
    if (row.kind == Row::Kind::Capacity) loads.erase(row.index);
  std::vector<Row> broken;
  for (const auto [node, load] : loads)
    if (load > 1 + violation) broken.push_back({Row::Kind::Capacity, node, -Simplex::infinity, 1});
  for (const std::vector<bool>& set : findSubtours(flows, size, 1 - violation)) {
    Row row = subtourRow({set.begin() + 1, set.end()});
    if (std::none_of(rows.begin(), rows.end(), [&](const Row& known) { return known.inside == row.inside; }))
      broken.push_back(std::move(row));
  }
  if (broken.empty()) return false;
  addRows(std::move(broken));
  return true;
}

void LegProgram::forbidImpossibleLegs() {
  for (int from = 0; from < graph.stopCount(); from++)
    for (int to = 0; to < graph.stopCount(); to++)
      if (!graph.mayFollow(from, to)) prices.rewards[from * graph.stopCount() + to] = -endless;
}

double LegProgram::readPrices() {
  const int stops = graph.stopCount();
  prices = {weights, std::vector<double>(stops * stops, 0), std::vector<double>(stops, 0)};
  std::vector<double> tolls(path.x.topology().nodeCount() + 1, 0), forEntering(stops, 0);
  double sum = 0, magnitude = ceiling;
  const double* const duals = simplex->duals();
  for (std::size_t index = 0; index < rows.size(); index++) {
    const Row& row = rows[index];
    const double dual = duals[index] * costUnit, side = dual > 0 ? row.least : row.most;
    if (dual == 0 || !std::isfinite(dual) || std::abs(side) == Simplex::infinity) continue;
    sum += dual * side;
    magnitude += std::abs(dual) * std::max(1.0, std::abs(side));
    switch (row.kind) {
      case Row::Kind::Flow:
        forEntering[row.index] = dual;
        prices.forLeaving[row.index] = row.index == source ? dual : -dual;
        break;
      case Row::Kind::Subtour:
        for (int to = 0; to < stops; to++)
          for (int from = 0; row.inside[to] && from < stops; from++)
            if (!row.inside[from]) prices.rewards[from * stops + to] += dual;
        break;
      case Row::Kind::Capacity: tolls[row.index + 1] -= dual; break;
      case Row::Kind::Budget:
        for (std::size_t arc = 0; arc < weights.size(); arc++)
          prices.lengths[arc] -= dual * budgets[row.index].weights[arc];
    }
  }
  for (std::size_t arc = 0; arc < weights.size(); arc++) prices.lengths[arc] += tolls[capacityOf[arc] + 1];
  for (int from = 0; from < stops; from++)
    for (int to = 0; to < stops; to++) prices.rewards[from * stops + to] += prices.forLeaving[from] + forEntering[to];
  forbidImpossibleLegs();
  // Each leg of interest is a sum of fewer terms than there are vertices and rows, none of them beyond `magnitude`.
  error = 4.0 * stops * static_cast<double>(graph.vertexCount() + rows.size()) * magnitude *
          std::numeric_limits<double>::epsilon();
  return sum;
}

double LegProgram::takeBestLegs(double most, std::size_t count, std::vector<std::vector<int>>& legs) const {
  std::vector<std::pair<double, int>> ranked;
  ranked.reserve(graph.stopCount());
  for (int to = 0; to < graph.stopCount(); to++) ranked.emplace_back(pricer.reducedCost(to), to);
  std::sort(ranked.begin(), ranked.end());
  for (std::size_t at = 0; at < std::min(count, ranked.size()) && ranked[at].first <= most; at++)
    legs.push_back(pricer.trace(ranked[at].second));
  return ranked.front().first;
}

bool LegProgram::price(std::vector<std::vector<int>>& legs) {
  lagrangian = readPrices();
  pricer.setPrices(prices);
  leastReduced.clear();
  // A path leaves each stop at most once.
  for (int from = 0; from < graph.stopCount(); from++) {
    if (stopRequested()) return false;
    pricer.searchFrom(from, 0);
    leastReduced.push_back(std::min(0.0, takeBestLegs(-LegSolution::nearly * costUnit, Tuning::newLegsPerStop, legs)));
    lagrangian += leastReduced.back();
  }
  return true;
}

void LegProgram::filter(GraphEdit& edit) {
  Bitset usable(static_cast<int>(weights.size())), edges;
  for (int from = 0; from < graph.stopCount(); from++) {
    if (stopRequested()) return;
    pricer.searchFrom(from, ceiling - lagrangian + leastReduced[from] + 2 * error);
    pricer.markArcs(usable);
  }
  edges.assign(path.x.glb().edges());
  for (const int arc : usable)
    if (graph.edgeOf(arc) >= 0) edges.add(graph.edgeOf(arc));
  edit.keepEdges(edges);
}

}  // namespace Gecode::Graphs::Path
