#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <unordered_map>
#include <vector>

#include "bio/network/chemistry.hh"

namespace Gecode::Graphs {

/// Whether a reaction has too many pairs of a substrate and a product to price each.
inline bool isWide(const Sides& sides) {
  constexpr std::size_t mostPairs = 100;
  return sides.substrates.size() * sides.products.size() > mostPairs;
}

/// What the whole network tells of its compounds, each taken over all compartments, and of its genes.
class Census {
 public:
  explicit Census(const Network& network);

  bool isBiomass(int node) const { return biomass[node]; }
  bool sameCompound(int first, int second) const { return compound[first] == compound[second]; }
  /// Null if unknown.
  const Formula* formula(int node) const { return formulas[node] ? &*formulas[node] : nullptr; }
  /// The reactions that make or use up the compound; at least the 2 of a compound inside a chain.
  double degree(int node) const { return std::max(conversions[compound[node]], 2); }
  /// The reactions that have the two on opposite sides; at least 1.
  int meetings(int first, int second) const;

  /// The thiol that carries the compound's acyl group, such as coenzyme A, also for that thiol itself; or -1.
  int carrier(int node) const { return carriers[node]; }
  /// The formula without that of its carrier.
  const Formula* load(int node) const { return carriers[node] >= 0 ? &loads.at(node) : formula(node); }

  /// The number of a transform's catalysts, such as isoenzymes.
  int catalysts(int transform) const { return catalystCounts[transform]; }
  /// The number of reactions of its most specialised gene; 1 without any.
  int promiscuity(int transform) const { return fewestReactions[transform]; }
  /// Whether over a third of the transforms have a catalyst, so that the lack of one means something.
  bool knowsCatalysts() const { return oftenCatalysed; }

 private:
  std::uint64_t key(int first, int second) const;
  std::vector<int> converted(const std::vector<Neighbour>& side, const std::vector<Neighbour>& other) const;
  void count(const Sides& sides);
  void findCarriers();
  void countGenes(const Network& network);

  std::vector<int> compound, conversions, carriers, catalystCounts, fewestReactions;
  std::vector<bool> biomass;
  std::vector<std::optional<Formula>> formulas;
  std::unordered_map<int, Formula> loads;
  std::unordered_map<std::uint64_t, int> met;
  bool oftenCatalysed = false;
};

}  // namespace Gecode::Graphs
