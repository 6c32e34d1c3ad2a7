#include <algorithm>
#include <cmath>
#include <gecode/graph/bio/chemical.hh>

#include "bio/network/atom-flow.hh"
#include "bio/network/chemical-census.hh"
#include "bio/network/chemical-detour.hh"

namespace Gecode {

namespace {

using Graphs::Formula;
using Graphs::Neighbour;
using Graphs::Reactant;
using Graphs::Sides;

/// Costs are negative logarithms of how likely a step is, times this.
constexpr double scale = 100;
/// Every step, so that of two equally plausible routes the shorter wins.
constexpr double stepCost = 0.1;
/// Times the logarithm of a compound's degree. It is small, since central metabolites are both busy and the main road.
constexpr double hubWeight = 0.2;
/// Times the logarithm of the pair's share of its reaction, against following a cofactor or a by-product.
constexpr double shareWeight = 1.4;
/// A pair that recurs in the network is a cofactor's two forms, however rare they are.
constexpr double recurrenceExponent = 0.75;
/// For each other substrate, divided by the root of its degree: a common cofactor is at hand, a rare one is not.
constexpr double cosubstrateCost = 0.5;
/// Likewise, times the part of the product that it supplies. Salvage reactions take in half a molecule ready-made.
constexpr double readyMadeCost = 20;
/// A step along which no atom passes.
constexpr double unrelatedCost = 50;

/// Cells have paid for a phosphate group, and main routes get that back as ATP. Side routes drop it by hydrolysis, or
/// worse by elimination, as on the way to methylglyoxal.
constexpr double recoveryGain = 1;
constexpr double hydrolysisCost = 2;
constexpr double eliminationCost = 2.5;
/// A reaction that is marked reversible has a direction in the cell all the same, more often the one in which it is
/// written.
constexpr double reversibleCost = 0.2;
constexpr double backwardCost = 0.15;
/// It hardly runs so as to fix carbon dioxide without ATP, to give off oxygen, or to use the pyrophosphate that cells
/// destroy at once.
constexpr double gasCost = 4;
constexpr double pyrophosphateCost = 2;

/// A reaction without a gene is often spontaneous, or was added to fill a gap.
constexpr double orphanCost = 1;
/// Divided by the number of catalysts: main routes have isoenzymes.
constexpr double singleEnzymeCost = 0.15;
/// Times the logarithm of the number of reactions of its most specialised gene: the many of one gene are side
/// activities.
constexpr double promiscuityWeight = 0.25;

/// A step that costs this much more than the cheapest of its reaction is beside the point of it. The two halves of a
/// cleavage differ by less.
constexpr double detourCost = 5;

int rounded(double cost) {
  return static_cast<int>(std::clamp(std::round(scale * cost), 1.0, 1.0 * ReactionStep::maxCost));
}

/// Small compounds and ATP, by their carbon, nitrogen, oxygen and phosphorus.
constexpr Formula water{{0, 0, 1}}, oxygen{{0, 0, 2}}, carbonDioxide{{1, 0, 2}}, phosphate{{0, 0, 4, 1}},
    pyrophosphate{{0, 0, 7, 2}}, atp{{10, 5, 13, 3}}, gtp{{10, 5, 14, 3}};

/// Prices the steps of one transform after another.
class StepPricer {
 public:
  explicit StepPricer(const Network& network) : network(network), census(network) {}

  void addSteps(int transform, std::vector<ReactionStep>& steps) {
    Graphs::findSides(network, transform, sides);
    if (isWide(sides)) return addHalfSteps(steps);
    rows = static_cast<int>(sides.substrates.size());
    columns = static_cast<int>(sides.products.size());
    const bool traced = !census.isBiomass(transform);
    if (traced) traceAtoms();
    reactionCost = directionCost(transform) + geneCost(transform);
    for (int s = 0; s < rows; s++)
      for (int p = 0; p < columns; p++) {
        const Neighbour from = sides.substrates[s], to = sides.products[p];
        const double cost = hubCost(from.node) + hubCost(to.node) + (traced ? passageCost(s, p) : unrelatedCost);
        steps.push_back({from.edge, to.edge, rounded(cost)});
      }
  }

 private:
  void addHalfSteps(std::vector<ReactionStep>& steps) const {
    const auto half = [&](Neighbour end) { return rounded(unrelatedCost / 2 + hubCost(end.node)); };
    for (const Neighbour from : sides.substrates) steps.push_back({from.edge, -1, half(from)});
    for (const Neighbour to : sides.products) steps.push_back({-1, to.edge, half(to)});
  }

  /// The choice of ways on from a compound, half charged on entering it and half on leaving.
  double hubCost(int node) const { return hubWeight * std::log(census.degree(node) / 2) / 2; }

  void describe(const std::vector<Neighbour>& side, std::vector<Reactant>& reactants) const {
    reactants.clear();
    for (const Neighbour one : side)
      reactants.push_back({census.formula(one.node), Graphs::stoichiometry(network, one.edge)});
  }

  void traceAtoms() {
    describe(sides.substrates, substrates);
    describe(sides.products, products);
    meetings.reset(rows, columns);
    for (int s = 0; s < rows; s++)
      for (int p = 0; p < columns; p++) {
        meetings(s, p) = census.meetings(sides.substrates[s].node, sides.products[p].node);
        // A carrier on both sides only looks on, though it is most of both compounds.
        const int from = sides.substrates[s].node, to = sides.products[p].node;
        if (census.carrier(from) >= 0 && census.carrier(from) == census.carrier(to)) {
          substrates[s].formula = census.load(from);
          products[p].formula = census.load(to);
        }
        if (!isUnchanged(s, p)) continue;
        const double unchanged = std::min(substrates[s].amount, products[p].amount);
        substrates[s].amount -= unchanged;
        products[p].amount -= unchanged;
      }
    byFormulas = Graphs::estimateFlow(substrates, products, meetings, flow);
    totalSignificance = 0;
    for (int s = 0; s < rows; s++)
      for (int p = 0; p < columns; p++) totalSignificance += significance(s, p);
  }

  /// A cargo or a catalyst.
  bool isUnchanged(int s, int p) const { return census.sameCompound(sides.substrates[s].node, sides.products[p].node); }

  /// What a reaction is about is a large flow between rare compounds that meet nowhere else.
  double significance(int s, int p) const {
    return flow(s, p) / std::pow(meetings(s, p), recurrenceExponent) / census.degree(sides.substrates[s].node) /
           census.degree(sides.products[p].node);
  }

  double passageCost(int s, int p) const {
    if (isUnchanged(s, p)) return stepCost + supplyCost(s, p);
    if (flow(s, p) <= 0) return unrelatedCost;
    const double cost = stepCost - shareWeight * std::log(significance(s, p) / totalSignificance) + supplyCost(s, p) +
                        reactionCost + (byFormulas ? skeletonCost(s, p) + phosphateCost(s, p) : 0);
    return std::min(cost, unrelatedCost);
  }

  /// How unlikely a carbon atom of the substrate is to reach the product, and one of the product to come from it.
  double skeletonCost(int s, int p) const {
    const double kept = std::max(1.0, flow(s, p) / std::min(substrates[s].amount, products[p].amount));
    double cost = 0;
    for (const int node : {sides.substrates[s].node, sides.products[p].node}) {
      const auto& atoms = census.load(node)->atoms;
      cost += std::log(std::max(1.0, (atoms[Formula::Carbon] + atoms[Formula::Residue]) / kept));
    }
    return cost;
  }

  bool has(const std::vector<Neighbour>& side, const Formula& wanted) const {
    return std::any_of(side.begin(), side.end(), [&](Neighbour one) {
      return census.formula(one.node) != nullptr && *census.formula(one.node) == wanted;
    });
  }

  /// 1 if the reaction makes ATP or GTP, and -1 if it spends them.
  int energyYield() const {
    const auto isCharged = [&](const std::vector<Neighbour>& side) { return has(side, atp) || has(side, gtp) ? 1 : 0; };
    return isCharged(sides.products) - isCharged(sides.substrates);
  }

  double phosphateCost(int s, int p) const {
    if (substrates[s].formula->atoms[Formula::Phosphorus] <= products[p].formula->atoms[Formula::Phosphorus]) return 0;
    // Nucleotides gain their phosphates from ATP, so for them this is a kinase run backward.
    if (energyYield() > 0) return substrates[s].formula->atoms[Formula::Nitrogen] > 1 ? hydrolysisCost : -recoveryGain;
    if (!has(sides.products, phosphate)) return 0;
    return has(sides.substrates, water) ? hydrolysisCost : eliminationCost;
  }

  double directionCost(int transform) const {
    if (network.twin(transform) < 0) return 0;
    const bool againstGas = has(sides.products, oxygen) || (has(sides.substrates, carbonDioxide) && energyYield() >= 0);
    return reversibleCost + (network.isBackward(transform) ? backwardCost : 0) + (againstGas ? gasCost : 0) +
           (has(sides.substrates, pyrophosphate) ? pyrophosphateCost : 0);
  }

  double geneCost(int transform) const {
    if (!census.knowsCatalysts()) return 0;
    if (census.catalysts(transform) == 0) return orphanCost + singleEnzymeCost;
    return singleEnzymeCost / census.catalysts(transform) + promiscuityWeight * std::log(census.promiscuity(transform));
  }

  double supplyCost(int s, int p) const {
    double intoProduct = 0, cost = 0;
    for (int other = 0; other < rows; other++) intoProduct += flow(other, p);
    for (int other = 0; other < rows; other++) {
      if (other == s) continue;
      const double supplied = byFormulas && intoProduct > 0 ? flow(other, p) / intoProduct : 0;
      cost += (cosubstrateCost + readyMadeCost * supplied) / std::sqrt(census.degree(sides.substrates[other].node));
    }
    return cost;
  }

  const Network& network;
  const Graphs::Census census;
  Sides sides;
  int rows = 0, columns = 0;
  std::vector<Reactant> substrates, products;
  Graphs::PairTable meetings, flow;
  bool byFormulas = false;
  double totalSignificance = 0, reactionCost = 0;
};

}  // namespace

std::vector<ReactionStep> chemicalSteps(const Network& network) {
  std::vector<ReactionStep> steps;
  StepPricer pricer(network);
  for (int node = 0; node < network.nodeCount(); node++)
    if (network.isA(node, NodeType::Transform)) pricer.addSteps(node, steps);
  return steps;
}

std::vector<Graphs::Detour> Graphs::findDetours(const Network& network, const std::vector<int>& edges) {
  const ReferenceGraph& graph = network.graph();
  StepPricer pricer(network);
  std::vector<Detour> detours;
  std::vector<ReactionStep> steps;
  for (std::size_t at = 1; at < edges.size(); at++) {
    const int in = edges[at - 1], out = edges[at], transform = graph.target(in);
    if (network.role(in) != EdgeRole::Substrate || network.role(out) != EdgeRole::Product) continue;
    steps.clear();
    pricer.addSteps(transform, steps);
    int taken = 0, ofSubstrate = ReactionStep::maxCost, ofAll = ReactionStep::maxCost;
    for (const ReactionStep& step : steps) {
      ofAll = std::min(ofAll, step.cost);
      if (step.substrateEdge == in) ofSubstrate = std::min(ofSubstrate, step.cost);
      if (step.substrateEdge == in && step.productEdge == out) taken = step.cost;
    }
    if (taken - ofAll <= scale * detourCost) continue;
    const bool isCosubstrate = ofSubstrate - ofAll > scale * detourCost;
    detours.push_back({isCosubstrate ? graph.source(in) : graph.target(out), transform, isCosubstrate});
  }
  return detours;
}

}  // namespace Gecode
