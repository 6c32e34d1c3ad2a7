#include "bio/query/extract/scores.hh"

#include <cmath>
#include <gecode/graph/bio/chemical.hh>
#include <gecode/graph/bio/select.hh>

#include "bio/network/prize.hh"
#include "bio/network/text.hh"

namespace Gecode::Graphs {
namespace {

/// Gives the edges of one reaction weights that add up to its steps, exactly for each step that shares an edge with the
/// main one. So changing over from the main substrate to a cofactor stays as dear as it is on a path.
void spreadOverEdges(const ReactionStep* first, const ReactionStep* last, const ReactionStep& main,
                     std::vector<double>& edges) {
  for (const ReactionStep* step = first; step != last; step++) {
    if (step->substrateEdge < 0 || step->productEdge < 0) {
      edges[std::max(step->substrateEdge, step->productEdge)] = step->cost;
      continue;
    }
    const double rest = std::max(step->cost - main.cost / 2.0, 0.5);
    if (step->productEdge == main.productEdge) edges[step->substrateEdge] = rest;
    if (step->substrateEdge == main.substrateEdge) edges[step->productEdge] = rest;
  }
}

CostNumbers chemicalCosts(const Network& network) {
  if (!network.isReactionNetwork()) throw InputError("the chemical cost needs a network with reactions");
  std::vector<double> edges(network.edgeCount(), ReactionStep::maxCost);
  const auto reactionOf = [&graph = network.graph()](const ReactionStep& step) {
    return step.substrateEdge >= 0 ? graph.target(step.substrateEdge) : graph.source(step.productEdge);
  };
  // A cofactor's own step is cheap too, so the main step is the cheapest once currency and hubs are marked down.
  std::vector<int> penalties = degreeCosts(network);
  for (const int node : currencyMetabolites(network)) penalties[node] += ReactionStep::maxCost;
  const auto rank = [&, &graph = network.graph()](const ReactionStep& step) {
    if (step.substrateEdge < 0 || step.productEdge < 0) return 0LL;
    return 0LL + step.cost + penalties[graph.source(step.substrateEdge)] + penalties[graph.target(step.productEdge)];
  };
  const std::vector<ReactionStep> steps = chemicalSteps(network);
  for (std::size_t first = 0, last = 0; first < steps.size(); first = last) {
    while (last < steps.size() && reactionOf(steps[last]) == reactionOf(steps[first])) last++;
    const ReactionStep *const begin = steps.data() + first, *const end = steps.data() + last;
    const auto before = [&](const ReactionStep& one, const ReactionStep& other) { return rank(one) < rank(other); };
    spreadOverEdges(begin, end, *std::min_element(begin, end, before), edges);
  }
  return {{}, std::move(edges), "chemical", {}};
}

[[noreturn]] void refuseScores(const Network& network, const std::string& name) {
  const std::vector<std::string> keys = network.nodeAttributeKeys();
  throw InputError("no node has the attribute " + inQuotes(name) +
                   (keys.empty() ? "; --node-table adds attributes" : " (there are: " + joined(keys) + ")"));
}

bool isGeneOrProtein(const Network& network, int node) {
  return network.isA(node, NodeType::Gene) || network.isA(node, NodeType::Protein);
}

/// A reaction without a score of its own gets that of its best catalysis, and a catalysis has that of its worst gene:
/// "or" is the greatest and "and" the least. Genes without a score are passed over. Says whether any reaction got one.
bool passToReactions(const Network& network, std::vector<double>& scores) {
  const std::vector<double> own = scores;
  bool passed = false;
  for (int control = 0; control < network.nodeCount(); control++) {
    if (!network.isA(control, NodeType::Catalysis)) continue;
    double worst = NAN;
    for (const Neighbour gene : network.graph().in(control))
      if (isGeneOrProtein(network, gene.node)) worst = std::fmin(worst, own[gene.node]);
    for (const Neighbour reaction : network.graph().out(control)) {
      if (std::isnan(worst) || !std::isnan(own[reaction.node])) continue;
      scores[reaction.node] = std::fmax(scores[reaction.node], worst);
      passed = true;
    }
  }
  return passed;
}

BetaUniformFit scorePValues(const Network& network, double fdr, std::vector<double>& values) {
  std::vector<double> measured;
  for (int node = 0; node < network.nodeCount(); node++)
    if (!std::isnan(values[node]) && network.forwardTwin(node) == node) measured.push_back(values[node]);
  const BetaUniformFit fit = fitBetaUniform(measured, fdr);
  for (double& value : values)
    if (!std::isnan(value)) value = fit.score(value);
  return fit;
}

/// Nodes of a kind that has scores, but without one, get `missing`; all others, such as compounds, get 0.
void fillScores(const Network& network, const std::string& name, double missing, bool passed,
                std::vector<double>& scores, std::vector<std::string>& warnings) {
  std::vector<bool> scoredTypes(static_cast<int>(NodeType::Regulation) + 1);
  for (int node = 0; node < network.nodeCount(); node++)
    if (!std::isnan(scores[node]) && !(passed && isGeneOrProtein(network, node)))
      scoredTypes[static_cast<int>(network.type(node))] = true;
  int expected = 0, gaps = 0;
  for (int node = 0; node < network.nodeCount(); node++) {
    const bool ofScoredType = scoredTypes[static_cast<int>(network.type(node))], gap = std::isnan(scores[node]);
    if (gap) scores[node] = ofScoredType ? missing : 0;
    if (!ofScoredType || network.forwardTwin(node) != node) continue;
    expected++;
    gaps += gap ? 1 : 0;
  }
  if (gaps > 0 && name != prizeAttribute)
    warnings.push_back(std::to_string(gaps) + " of " + std::to_string(expected) + (passed ? " reactions" : " nodes") +
                       " have no \"" + name + "\" and " + (missing == 0 ? "score 0" : "count as having the p-value 1"));
}

/// Without a cost, a plain graph's edges cost their weights, unless those are the scores.
CostNumbers costsBesideScores(const Network& network, const ExtractQuery& query) {
  if (query.cost == "none") return {};
  if (!query.cost.empty()) return subnetworkCosts(network, query.cost);
  if (network.isReactionNetwork() || equalsIgnoringCase(query.maximize, Attribute::weight)) return {};
  CostNumbers costs = costNumbers(network, "");
  return costs.name == Attribute::weight ? costs : CostNumbers();
}

void subtract(const std::vector<double>& scores, std::vector<double>& costs) {
  costs.resize(std::max(costs.size(), scores.size()));
  for (std::size_t at = 0; at < scores.size(); at++) costs[at] -= std::isnan(scores[at]) ? 0 : scores[at];
}

}  // namespace

CostNumbers subnetworkCosts(const Network& network, const std::string& name) {
  return name == "chemical" ? chemicalCosts(network) : costNumbers(network, name);
}

ModuleCosts moduleCosts(const Network& network, const ExtractQuery& query, bool genesAreNodes) {
  if (!query.maximize.empty() && !query.pValues.empty())
    throw InputError("the scores are either an attribute to maximise or made from p-values, not both");
  const bool fromPValues = !query.pValues.empty();
  const std::string& name = fromPValues ? query.pValues : query.maximize;
  std::vector<double> scores = network.nodeNumbers(name);
  const std::vector<double> edgeScores = fromPValues ? std::vector<double>() : network.edgeNumbers(name);
  if (scores.empty() && edgeScores.empty()) refuseScores(network, name);

  ModuleCosts result{costsBesideScores(network, query), {}, false};
  CostNumbers& costs = result.numbers;
  if (fromPValues) result.fit = scorePValues(network, query.fdr, scores);
  if (fromPValues && result.fit->significant == 0)
    costs.warnings.push_back("no p-value is significant at the false discovery rate " + numberText(query.fdr) +
                             ", so no node has a positive score");
  if (!scores.empty()) {
    result.passedToReactions = !genesAreNodes && network.isReactionNetwork() && passToReactions(network, scores);
    fillScores(network, name, fromPValues ? result.fit->score(1) : 0, result.passedToReactions, scores, costs.warnings);
  }
  subtract(scores, costs.nodes);
  subtract(edgeScores, costs.edges);
  costs.name =
      (fromPValues ? "from the p-values in " + name : name) + (costs.name.empty() ? "" : " less " + costs.name);
  return result;
}

}  // namespace Gecode::Graphs
