#include "bio/network/chemical-census.hh"

#include <algorithm>
#include <functional>
#include <gecode/graph/bio/select.hh>

#include "core/algorithm/sort-unique.hh"

namespace Gecode::Graphs {

Census::Census(const Network& network)
    : compound(sameCompounds(network)), conversions(network.nodeCount()), biomass(network.nodeCount()) {
  for (const int node : biomassReactions(network)) biomass[node] = true;
  formulas.reserve(network.nodeCount());
  Sides sides;
  for (int node = 0; node < network.nodeCount(); node++) {
    formulas.push_back(parseFormula(network.attribute(node, Attribute::formula)));
    if (!network.isA(node, NodeType::Transform) || network.twin(node) > node || biomass[node]) continue;
    findSides(network, node, sides);
    if (!isWide(sides) && !sides.substrates.empty() && !sides.products.empty()) count(sides);
  }
  findCarriers();
  countGenes(network);
}

std::uint64_t Census::key(int first, int second) const {
  const auto [low, high] = std::minmax(compound[first], compound[second]);
  return static_cast<std::uint64_t>(low) * compound.size() + high;
}

int Census::meetings(int first, int second) const {
  const auto found = met.find(key(first, second));
  return found == met.end() ? 1 : found->second;
}

/// The compounds of `side`, each once, that the other side lacks.
std::vector<int> Census::converted(const std::vector<Neighbour>& side, const std::vector<Neighbour>& other) const {
  std::vector<int> found;
  for (auto one = side.begin(); one != side.end(); ++one) {
    const auto same = [&](Neighbour another) { return sameCompound(one->node, another.node); };
    if (std::none_of(side.begin(), one, same) && std::none_of(other.begin(), other.end(), same))
      found.push_back(one->node);
  }
  return found;
}

void Census::count(const Sides& sides) {
  const std::vector<int> made = converted(sides.products, sides.substrates);
  for (const int product : made) conversions[compound[product]]++;
  for (const int substrate : converted(sides.substrates, sides.products)) {
    conversions[compound[substrate]]++;
    for (const int product : made) met[key(substrate, product)]++;
  }
}

/// A carrier is a large and busy compound with sulfur and phosphorus, whose atoms many others contain. The busiest
/// claims first, so that a precursor of coenzyme A is left without any.
void Census::findCarriers() {
  constexpr int leastCarbons = 10, leastReactions = 8;
  constexpr std::size_t leastForms = 8, mostTried = 8;
  const int nodes = static_cast<int>(formulas.size());
  std::vector<int> thiols;
  for (int node = 0; node < nodes; node++)
    if (const Formula* own = formula(node); own != nullptr && conversions[node] >= leastReactions &&
                                            own->atoms[Formula::Carbon] >= leastCarbons &&
                                            own->atoms[Formula::Sulfur] > 0 && own->atoms[Formula::Phosphorus] > 0)
      thiols.push_back(node);
  std::stable_sort(thiols.begin(), thiols.end(), [&](int a, int b) { return conversions[a] > conversions[b]; });
  carriers.assign(nodes, -1);
  std::size_t tried = 0;
  for (const int thiol : thiols) {
    if (carriers[thiol] >= 0 || tried++ >= mostTried) continue;
    const auto& atoms = formula(thiol)->atoms;
    std::vector<int> forms, distinct;
    for (int node = 0; node < nodes; node++)
      if (carriers[node] < 0 && formula(node) != nullptr &&
          std::equal(atoms.begin(), atoms.end(), formula(node)->atoms.begin(), std::less_equal())) {
        forms.push_back(node);
        distinct.push_back(compound[node]);
      }
    sortUnique(distinct);
    if (distinct.size() < leastForms) continue;
    for (const int node : forms) {
      carriers[node] = thiol;
      const auto& whole = formula(node)->atoms;
      std::transform(whole.begin(), whole.end(), atoms.begin(), loads[node].atoms.begin(), std::minus());
    }
  }
}

void Census::countGenes(const Network& network) {
  const ReferenceGraph& graph = network.graph();
  catalystCounts.assign(network.nodeCount(), 0);
  fewestReactions.assign(network.nodeCount(), 0);
  std::vector<int> transforms;
  for (int node = 0; node < network.nodeCount(); node++) {
    if (network.isA(node, NodeType::Catalysis))
      for (const Neighbour& transform : graph.out(node)) catalystCounts[transform.node]++;
    transforms.clear();
    for (const Neighbour& control : graph.out(node))
      if (network.isA(control.node, NodeType::Catalysis))
        for (const Neighbour& transform : graph.out(control.node)) transforms.push_back(transform.node);
    sortUnique(transforms);
    const auto reactions = static_cast<int>(
        std::count_if(transforms.begin(), transforms.end(), [&](int one) { return network.forwardTwin(one) == one; }));
    for (const int transform : transforms)
      if (int& fewest = fewestReactions[transform]; fewest == 0 || reactions < fewest) fewest = reactions;
  }
  int balance = 0;
  for (int node = 0; node < network.nodeCount(); node++) {
    fewestReactions[node] = std::max(fewestReactions[node], 1);
    if (network.isA(node, NodeType::Transform) && network.forwardTwin(node) == node)
      balance += catalystCounts[node] > 0 ? 2 : -1;
  }
  oftenCatalysed = balance > 0;
}

}  // namespace Gecode::Graphs
