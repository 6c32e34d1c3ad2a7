#include "bio/query/extract/extraction.hh"

#include <gecode/graph/basic.hh>
#include <gecode/graph/bio/select.hh>
#include <gecode/search.hh>

namespace Gecode::Graphs {

CostProof Extraction::solve() {
  const Costs& costs = *problem->costs;
  if (run.settings().shard.count > 1) return proofOf(costs.forAll(), searchAt(costs.forAll()));
  return minimiseCost(costs, 1, [this](const ScaledCosts& weights) { return searchAt(weights); });
}

ScaledSearch Extraction::searchAt(const ScaledCosts& costs) {
  scaled = std::make_shared<const ScaledCosts>(costs);
  lightest.reset();
  if (best) keep(best->nodes, best->edges);
  const std::optional<SteinerProblem> relaxed = relaxation();
  ScaledSearch result;
  result.settled = (relaxed && searchReduced(*relaxed)) || (!run.stopped() && searchWhole());
  if (lightest) result.lightest.push_back(*lightest);
  return result;
}

/// The query without its limits, and with reactions that may run both ways, if the reductions can take that.
std::optional<SteinerProblem> Extraction::relaxation() const {
  if (sideConstraints || problem->from || problem->closure != ExtractQuery::Closure::None) return {};
  const auto hasOneWay = [this](int node) { return problem->alternatives(node).size() == 1; };
  if (!std::all_of(problem->wanted.begin(), problem->wanted.end(), hasOneWay)) return {};
  std::vector<int> avoided;
  for (int node = 0; node < problem->network.nodeCount(); node++)
    if (!problem->usable.contains(node)) avoided.push_back(node);
  SteinerProblem relaxed{problem->network.graph(), scaled->weights, toIntSet(problem->wanted), toIntSet(avoided)};
  if (!relaxed.isReducible()) return {};
  return relaxed;
}

/// Whether the answer is settled, which it is not if the relaxation's optimum is no answer.
bool Extraction::searchReduced(const SteinerProblem& relaxed) {
  long long relaxedCeiling = ceiling();
  const auto offer = [&](SteinerSolution found) {
    relaxedCeiling = std::min(relaxedCeiling, found.weight - 1);
    if (problem->admits(found.nodes, found.edges)) keep(std::move(found.nodes), std::move(found.edges));
  };
  const SteinerReduction reduction(relaxed);
  if (reduction.best()) offer(*reduction.best());
  reportBound(reduction.lowerBound());
  if (reduction.lowerBound() > ceiling()) {
    if (run.settings().explorer && best) showBest();
    return true;
  }
  // Shards must all cut the same tree, so none may start on one that it might have to give up.
  const bool mayGiveUp = problem->hasLimits() || problem->mayRunBothWays();
  if (reduction.settled() || run.stopped() || (run.settings().shard.count > 1 && mayGiveUp)) return false;
  if (problem->hasLimits() && relaxedCeiling < ceiling()) return false;
  // Only the last resort of minimiseCost() has prizes whose sum does not fit.
  if (scaled->weights.anyNegative() && scaled->most == Int::Limits::max) return false;

  SteinerModel model(reduction);
  if (relaxedCeiling - model.offset() > Int::Limits::max) return false;
  model.limit(relaxedCeiling);
  branch(model, model.guide());
  const auto visit = [&](Space& solved) {
    offer(static_cast<const SteinerModel&>(solved).solution());
    return true;
  };
  const auto searchPiece = [&](Space& piece) {
    static_cast<SteinerModel&>(piece).limit(relaxedCeiling);
    return run.branchAndBound(piece, visit, options());
  };
  if (!run.eachPiece(model, searchPiece)) return false;
  reportBound(relaxedCeiling + 1);
  return relaxedCeiling == ceiling();
}

/// Whether the answer is settled.
bool Extraction::searchWhole() {
  ExtractModel model(problem, scaled);
  model.postBrancher();
  if (sideConstraints) sideConstraints(model);
  const auto limit = [this](ExtractModel& space) {
    if (lightest) rel(space, space.cost(), IRT_LE, static_cast<int>(lightest->weight));
  };
  limit(model);
  if (!run.settings().explorer && model.status() != SS_FAILED) reportBound(model.cost().min());
  const auto visit = [this](Space& solved) {
    Subnetwork found = static_cast<const ExtractModel&>(solved).solution();
    keep(std::move(found.nodes), std::move(found.edges));
    return true;
  };
  return run.eachPiece(model, [&](Space& piece) {
    limit(static_cast<ExtractModel&>(piece));
    return run.branchAndBound(piece, visit, options());
  });
}

/// Where the reductions leave nothing to search, the explorer gets a tree of one node: the answer.
void Extraction::showBest() {
  ExtractModel model(problem, scaled);
  for (const int node : best->nodes) hasNode(model, model.graph(), node);
  for (const int edge : best->edges) hasEdge(model, model.graph(), edge);
  const auto exactly = [&](std::size_t count) {
    return IntVar(model, static_cast<int>(count), static_cast<int>(count));
  };
  nodeCount(model, model.graph(), exactly(best->nodes.size()));
  edgeCount(model, model.graph(), exactly(best->edges.size()));
  run.branchAndBound(model, [](Space&) { return true; });
}

/// A clone costs far less than a bound, so nothing is recomputed.
Search::Options Extraction::options() const {
  Search::Options options = run.options();
  options.c_d = 1;
  return options;
}

void Extraction::reportBound(long long weight) {
  const double cost = scaled->costOf(std::min(weight, ceiling() + 1));
  bound = std::max(cost, bound.value_or(cost));
  run.reportBound(*bound);
}

void Extraction::keep(std::vector<int> nodes, std::vector<int> edges) {
  ScaledSearch::Found found{0, problem->costs->of(nodes, edges)};
  for (const int node : nodes) found.weight += scaled->weights.node(node);
  for (const int edge : edges) found.weight += scaled->weights.edge(edge);
  if (found.weight <= ceiling() && found.weight >= Int::Limits::min) lightest = found;
  if (best && best->cost <= found.cost) return;
  run.reportBest(found.cost);
  best = Subnetwork{found.cost, std::move(nodes), std::move(edges)};
}

}  // namespace Gecode::Graphs
