#include <cmath>
#include <gecode/graph/basic.hh>
#include <gecode/graph/connectivity.hh>
#include <gecode/graph/steiner.hh>
#include <gecode/graph/stop.hh>
#include <queue>

#include "core/algorithm/distance-queue.hh"
#include "core/algorithm/sort-unique.hh"
#include "core/tree/leaves.hh"
#include "core/tree/tuning.hh"

namespace Gecode {

namespace Graphs {
namespace {

/// The sum of the magnitudes of `scale` times the weights plus `price` times the amounts.
double spanOf(const SteinerProblem& problem, int scale, const GraphWeights& amounts, int price) {
  double span = 0;
  for (int node = 0; node < problem.graph.nodeCount(); node++)
    span += std::abs(1.0 * scale * problem.weights.node(node) + 1.0 * price * amounts.node(node));
  for (int edge = 0; edge < problem.graph.edgeCount(); edge++)
    span += std::abs(1.0 * scale * problem.weights.edge(edge) + 1.0 * price * amounts.edge(edge));
  return span;
}

/// Half of Gecode's range, which leaves room for rounding.
constexpr double roomForSums = 1 << 30;

}  // namespace
}  // namespace Graphs

SteinerPricing::SteinerPricing(SteinerProblem given, GraphWeights table, int limit)
    : problem(std::move(given)), amounts(std::move(table)), most(limit), bound(-Graphs::infiniteWeight) {
  using namespace Graphs;
  problem.weights.check(problem.graph, "SteinerPricing");
  amounts.check(problem.graph, "SteinerPricing");
  const double weightSpan = std::max(spanOf(problem, 1, amounts, 0), 1.0);
  scale = static_cast<int>(std::clamp<double>(roomForSums / weightSpan, 1, TreeTuning::finestPrice));

  // A weight and an amount: of the last solution above the limit, and of the last within it.
  std::optional<std::pair<double, double>> above, within;
  std::vector<int> tried;
  for (double next = 0; tried.size() < TreeTuning::mostPrices && !stopRequested();) {
    const int price = static_cast<int>(std::clamp<double>(std::round(next), 0, Int::Limits::max));
    if (std::find(tried.begin(), tried.end(), price) != tried.end()) break;
    tried.push_back(price);
    const std::optional<SteinerSolution> relaxed = solveAt(price);
    if (!relaxed) break;
    const long long amount = relaxed->weightBy(amounts);
    (amount > most ? above : within) = {relaxed->weightBy(problem.weights), amount};
    (amount > most ? nodesAbove : nodesWithin) = relaxed->nodes;
    trim(*relaxed);
    if (!above) break;
    // Where the two are equally good. Until there are two, the price rises fast.
    next = within
               ? scale * (within->first - above->first) / (above->second - within->second)
               : std::max({4.0 * price, 1.0, scale * weightSpan / std::max(spanOf(problem, 0, amounts, 1), 1.0) / 8});
  }
}

std::optional<SteinerSolution> SteinerPricing::solveAt(int price) try {
  const double divisor = std::max(std::ceil(Graphs::spanOf(problem, scale, amounts, price) / Graphs::roomForSums), 1.0);
  if (divisor > Graphs::roomForSums) return {};
  const auto whole = static_cast<long long>(divisor);
  const auto combined = [&](long long weight, long long amount) {
    const long long sum = scale * weight + price * amount;
    return static_cast<int>(sum / whole - (sum % whole < 0 ? 1 : 0));
  };
  std::vector<int> nodes(problem.graph.nodeCount()), edges(problem.graph.edgeCount());
  for (int node = 0; node < problem.graph.nodeCount(); node++)
    nodes[node] = combined(problem.weights.node(node), amounts.node(node));
  for (int edge = 0; edge < problem.graph.edgeCount(); edge++)
    edges[edge] = combined(problem.weights.edge(edge), amounts.edge(edge));
  const SteinerProblem relaxed{problem.graph, {std::move(nodes), std::move(edges)}, problem.terminals, problem.avoided};
  if (!relaxed.isReducible()) return {};

  const SteinerReduction reduction(relaxed);
  if (!reduction.best()) return {};
  const long long scaled = whole * reduction.lowerBound() - 1LL * price * most;
  if (const long long least = scaled / scale + (scaled % scale > 0 ? 1 : 0); least > bound) {
    bound = least;
    priced = {relaxed.weights, price, static_cast<int>(whole)};
  }
  return reduction.best();
} catch (const Graphs::Stopped&) {
  return {};
}

/// Takes off the heaviest leaf again and again, and keeps the best on the way that is within the limit.
void SteinerPricing::trim(const SteinerSolution& solution) {
  const GraphWeights& weights = problem.weights;
  Graphs::Leaves leaves(problem.graph.topology(), solution.nodes, solution.edges);
  std::priority_queue<std::pair<long long, int>> heaviest;
  const auto offer = [&](int node) {
    if (leaves.isLeaf(node) && !problem.terminals.in(node))
      heaviest.emplace(0LL + weights.node(node) + weights.edge(leaves.edgeOf(node)), node);
  };
  for (const int node : solution.nodes) offer(node);
  long long weight = solution.weightBy(weights), amount = solution.weightBy(amounts);
  std::vector<int> removed;
  std::pair<long long, std::size_t> lightest = {amount <= most ? weight : Graphs::infiniteWeight, 0};
  while (!heaviest.empty()) {
    const auto [saved, leaf] = heaviest.top();
    heaviest.pop();
    if (!leaves.isLeaf(leaf)) continue;
    weight -= saved;
    amount -= 0LL + amounts.node(leaf) + amounts.edge(leaves.edgeOf(leaf));
    removed.push_back(leaf);
    offer(leaves.remove(leaf));
    if (amount <= most) lightest = std::min(lightest, std::pair(weight, removed.size()));
  }
  if (lightest.first >= (found ? found->weight : Graphs::infiniteWeight)) return;
  Graphs::Leaves kept(problem.graph.topology(), solution.nodes, solution.edges);
  for (std::size_t at = 0; at < lightest.second; at++) kept.remove(removed[at]);
  found = {lightest.first, kept.nodes(), kept.edges()};
}

std::vector<int> SteinerPricing::promisingNodes() const {
  std::vector<int> nodes = nodesAbove;
  nodes.insert(nodes.end(), nodesWithin.begin(), nodesWithin.end());
  if (found) nodes.insert(nodes.end(), found->nodes.begin(), found->nodes.end());
  Graphs::sortUnique(nodes);
  return nodes;
}

TreeGuide SteinerPricing::post(Home home, GraphVar x, IntVar cost) const {
  const IntVar amount(home, Int::Limits::min, most);
  weights(home, x, amounts, amount);
  if (!priced || priced->price == 0) return {TreeGuide::Shape::Connected, x, problem.weights, cost, IntVar(home, 0, 0)};
  const IntVar total(home, Int::Limits::min, Int::Limits::max);
  linear(home, {priced->divisor, -scale, -priced->price}, IntVarArgs({total, cost, amount}), IRT_LQ, 0);
  return connected(home, x, priced->weights, total);
}

}  // namespace Gecode
