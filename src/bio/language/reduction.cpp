#include "bio/language/reduction.hh"

#include "bio/language/words.hh"

namespace Gecode::Graphs::Language {

namespace {

/// Leaves out the backward twins, if each has the neighbours and weights of its forward one.
bool dropBackwardTwins(const Network& network, const GraphWeights& weights, const GraphWeights& amounts,
                       Bitset& avoided) {
  for (int node = 0; network.isReactionNetwork() && node < network.nodeCount(); node++) {
    if (network.forwardTwin(node) == node) continue;
    std::vector<std::tuple<int, int, int>> links[2];
    for (const int side : {0, 1}) {
      const int direction = side == 0 ? node : network.twin(node);
      links[side].emplace_back(-1, weights.node(direction), amounts.node(direction));
      for (const Neighbour next : network.graph().incident(direction))
        links[side].emplace_back(next.node, weights.edge(next.edge), amounts.edge(next.edge));
    }
    if (!std::is_permutation(links[0].begin(), links[0].end(), links[1].begin(), links[1].end())) return false;
    avoided.add(node);
  }
  return true;
}

}  // namespace

std::optional<LimitedSteinerProblem> asSteinerProblem(const Plan& plan) {
  const Program& program = *plan.program;
  const Network& network = program.network;
  if (program.graphs.size() != 1 || !program.nodes.empty()) return std::nullopt;
  Bitset terminals(network.nodeCount()), avoided(network.nodeCount());
  std::optional<GraphWeights> amounts;
  int most = 0;
  bool isConnected = false, isTree = false;
  for (const Literal& literal : conjunctsOf(plan.statements)) {
    if (literal.holds && literal.formula->kind == Formula::Kind::Comparison && !amounts) {
      const WholeComparison limit = wholeComparison(network, literal.formula->sum, literal.formula->relation, true);
      if (limit.base > 0 || limit.rounded || limit.relation != IRT_LQ || limit.low.graphs.empty() ||
          !limit.low.others.empty() || spanOf(limit.low).least < 0)
        return std::nullopt;
      amounts.emplace(limit.low.graphs.at(0).nodes, limit.low.graphs.at(0).edges);
      most = static_cast<int>(limit.bound);
      continue;
    }
    const Call* const call = literal.call();
    if (call == nullptr) return std::nullopt;
    if (call->word == Word::Tree || call->word == Word::Connected) {
      isConnected = true;
      isTree = isTree || call->word == Word::Tree;
    } else if (call->word == Word::Lacks) {
      for (const int node : call->sets[0]->base) avoided.add(node);
    } else if (call->word == Word::HasAll || (call->word == Word::Has && call->sets[0]->base.span().count() == 1)) {
      for (const int node : call->sets[0]->base) terminals.add(network.forwardTwin(node));
    } else {
      return std::nullopt;
    }
  }
  if (!isConnected) return std::nullopt;
  const WholeSum sum = plan.objective->whole(plan.scaled);
  if (sum.graphs.empty() || !sum.others.empty()) return std::nullopt;
  const WholeSum::Weights& own = sum.graphs.begin()->second;
  const GraphWeights weights(own.nodes, own.edges);
  // A negative edge may close a cycle.
  if (isTree && spanOf(WholeSum::Weights{{}, own.edges}).least < 0) return std::nullopt;
  for (const std::vector<int>* nodes : {&plan.leftOut, &program.avoided})
    for (const int node : *nodes) avoided.add(node);
  if (!dropBackwardTwins(network, weights, amounts.value_or(weights), avoided)) return std::nullopt;
  if (std::any_of(terminals.begin(), terminals.end(), [&](int node) { return avoided.contains(node); }))
    return std::nullopt;
  SteinerProblem problem{network.graph(), weights, intSetOf(terminals), intSetOf(avoided)};
  if (!problem.isReducible()) return std::nullopt;
  return LimitedSteinerProblem{std::move(problem), std::move(amounts), most};
}

}  // namespace Gecode::Graphs::Language
