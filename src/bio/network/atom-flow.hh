#pragma once

#include <vector>

#include "bio/network/chemistry.hh"

namespace Gecode::Graphs {

/// A number for each pair of a substrate and a product of one reaction.
class PairTable {
 public:
  void reset(int substrates, int products) {
    width = products;
    values.assign(static_cast<size_t>(substrates) * products, 0);
  }
  double& operator()(int substrate, int product) { return values[substrate * width + product]; }
  double operator()(int substrate, int product) const { return values[substrate * width + product]; }

 private:
  std::vector<double> values;
  int width = 0;
};

/// One substrate or product. It takes no part if its amount is 0.
struct Reactant {
  /// Null if unknown.
  const Formula* formula;
  double amount;
};

/// Guesses how much matter goes from each substrate to each product, and returns whether formulas told. `meetings` has
/// the number of the network's reactions, at least 1, in which the two compounds face each other.
///
/// With all formulas known, the most similar pair exchanges the atoms that it has in common, until none are left; the
/// flow is in carbon atoms, and other atoms count for little. Otherwise a compound goes mostly to the one that it meets
/// most often, which pairs ATP with ADP and leaves the other reactants to each other.
bool estimateFlow(const std::vector<Reactant>& substrates, const std::vector<Reactant>& products,
                  const PairTable& meetings, PairTable& flow);

}  // namespace Gecode::Graphs
