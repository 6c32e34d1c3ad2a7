#include <algorithm>
#include <cmath>
#include <gecode/graph/bio/chemical.hh>
#include <gecode/graph/bio/select.hh>
#include <unordered_map>

#include "bio/network/atom-flow.hh"

namespace Gecode {

namespace {

using Graphs::Neighbour;
using Graphs::Reactant;
using Graphs::Sides;

/// Costs are negative logarithms of how likely a step is, times this.
constexpr double scale = 100;
/// Every step, so that of two equally plausible routes the shorter wins.
constexpr double stepCost = 0.1;
/// For each other substrate, divided by the root of its degree: a common cofactor is at hand, a rare one is not.
constexpr double cosubstrateCost = 1;
/// Likewise, times the part of the product that it supplies. Salvage reactions take in half a molecule ready-made.
constexpr double readyMadeCost = 10;
/// A step along which no atom passes.
constexpr double unrelatedCost = 50;
/// A reaction with more pairs has half steps.
constexpr size_t mostPairs = 100;

int rounded(double cost) {
  return static_cast<int>(std::clamp(std::round(scale * cost), 1.0, 1.0 * ReactionStep::maxCost));
}

bool isWide(const Sides& sides) { return sides.substrates.size() * sides.products.size() > mostPairs; }

/// What the whole network tells of its compounds, each taken over all compartments.
class Census {
 public:
  explicit Census(const Network& network)
      : compound(Graphs::sameCompounds(network)), conversions(network.nodeCount()), biomass(network.nodeCount()) {
    for (const int node : biomassReactions(network)) biomass[node] = true;
    formulas.reserve(network.nodeCount());
    Sides sides;
    for (int node = 0; node < network.nodeCount(); node++) {
      formulas.push_back(Graphs::parseFormula(network.attribute(node, Attribute::formula)));
      if (!network.isA(node, NodeType::Transform) || network.twin(node) > node || biomass[node]) continue;
      Graphs::findSides(network, node, sides);
      if (!isWide(sides) && !sides.substrates.empty() && !sides.products.empty()) count(sides);
    }
  }

  bool isBiomass(int node) const { return biomass[node]; }
  bool sameCompound(int first, int second) const { return compound[first] == compound[second]; }
  const Graphs::Formula* formula(int node) const { return formulas[node] ? &*formulas[node] : nullptr; }
  /// The reactions that make or use up the compound; at least the 2 of a compound inside a chain.
  double degree(int node) const { return std::max(conversions[compound[node]], 2); }
  /// The reactions that have the two on opposite sides; at least 1.
  int meetings(int first, int second) const {
    const auto found = met.find(key(first, second));
    return found == met.end() ? 1 : found->second;
  }

 private:
  std::uint64_t key(int first, int second) const {
    const auto [low, high] = std::minmax(compound[first], compound[second]);
    return static_cast<std::uint64_t>(low) * compound.size() + high;
  }

  /// The compounds of `side`, each once, that the other side lacks.
  void findConverted(const std::vector<Neighbour>& side, const std::vector<Neighbour>& other,
                     std::vector<int>& found) const {
    found.clear();
    for (auto one = side.begin(); one != side.end(); ++one) {
      const auto same = [&](Neighbour another) { return sameCompound(one->node, another.node); };
      if (std::none_of(side.begin(), one, same) && std::none_of(other.begin(), other.end(), same))
        found.push_back(one->node);
    }
  }

  void count(const Sides& sides) {
    findConverted(sides.substrates, sides.products, used);
    findConverted(sides.products, sides.substrates, made);
    for (const int product : made) conversions[compound[product]]++;
    for (const int substrate : used) {
      conversions[compound[substrate]]++;
      for (const int product : made) met[key(substrate, product)]++;
    }
  }

  std::vector<int> compound, conversions, used, made;
  std::vector<bool> biomass;
  std::vector<std::optional<Graphs::Formula>> formulas;
  std::unordered_map<std::uint64_t, int> met;
};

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
  double hubCost(int node) const { return std::log(census.degree(node) / 2) / 2; }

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

  /// What a reaction is about is a large flow between rare compounds.
  double significance(int s, int p) const {
    return flow(s, p) / census.degree(sides.substrates[s].node) / census.degree(sides.products[p].node);
  }

  double passageCost(int s, int p) const {
    if (isUnchanged(s, p)) return stepCost + supplyCost(s, p);
    if (flow(s, p) <= 0) return unrelatedCost;
    return std::min(stepCost - std::log(significance(s, p) / totalSignificance) + supplyCost(s, p), unrelatedCost);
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
  const Census census;
  Sides sides;
  int rows = 0, columns = 0;
  std::vector<Reactant> substrates, products;
  Graphs::PairTable meetings, flow;
  bool byFormulas = false;
  double totalSignificance = 0;
};

}  // namespace

std::vector<ReactionStep> chemicalSteps(const Network& network) {
  std::vector<ReactionStep> steps;
  StepPricer pricer(network);
  for (int node = 0; node < network.nodeCount(); node++)
    if (network.isA(node, NodeType::Transform)) pricer.addSteps(node, steps);
  return steps;
}

}  // namespace Gecode
