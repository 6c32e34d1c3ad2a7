#include "bio/network/atom-flow.hh"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "core/algorithm/scratch.hh"

namespace Gecode::Graphs {

namespace {

using Atoms = std::array<double, Formula::Kinds>;

/// How much an atom says of a compound's identity, in the order of Formula::Kind. Oxygen comes and goes with water.
constexpr Atoms weights = {1, 0.4, 0.2, 0.4, 0.4, 0.4, 1};
/// Atoms other than carbon count just enough to trace sulfate or nitrate, which have no carbon to follow.
constexpr double heteroatomShare = 0.05;
/// How much the similarity of a pair that recurs, such as glutamate and 2-oxoglutarate, is raised.
constexpr double recurrenceBonus = 0.5;
constexpr double negligible = 1e-9;

Atoms weighted(const Reactant& reactant) {
  Atoms atoms{};
  for (int kind = 0; reactant.amount > 0 && kind < Formula::Kinds; kind++)
    atoms[kind] = reactant.formula->atoms[kind] * weights[kind] * reactant.amount;
  return atoms;
}

/// The Jaccard index of two multisets of atoms.
double similarity(const Atoms& first, const Atoms& second) {
  double common = 0, either = 0;
  for (int kind = 0; kind < Formula::Kinds; kind++) {
    common += std::min(first[kind], second[kind]);
    either += std::max(first[kind], second[kind]);
  }
  return common > negligible ? common / either : 0;
}

/// Moves the atoms that are left on both sides, up to `limit`, and returns their flow.
double transfer(Atoms& from, Atoms& to, const Atoms& limit) {
  double moved = 0;
  for (int kind = 0; kind < Formula::Kinds; kind++) {
    const double atoms = std::min({from[kind], to[kind], limit[kind]});
    from[kind] -= atoms;
    to[kind] -= atoms;
    moved += kind == Formula::Carbon || kind == Formula::Residue ? atoms : heteroatomShare * atoms;
  }
  return moved;
}

/// What the two have in common molecule for molecule.
Atoms sharedOneToOne(const Reactant& substrate, const Reactant& product) {
  Atoms atoms;
  for (int kind = 0; kind < Formula::Kinds; kind++)
    atoms[kind] = std::min(substrate.formula->atoms[kind], product.formula->atoms[kind]) * weights[kind] *
                  std::min(substrate.amount, product.amount);
  return atoms;
}

void flowByFormulas(const std::vector<Reactant>& substrates, const std::vector<Reactant>& products,
                    const PairTable& meetings, PairTable& flow) {
  struct Memory {
    std::vector<Atoms> given, wanted;
    PairTable turns;
  };
  auto& [given, wanted, turns] = scratch<Memory>();
  const int rows = static_cast<int>(substrates.size()), columns = static_cast<int>(products.size());
  given.resize(rows);
  wanted.resize(columns);
  std::transform(substrates.begin(), substrates.end(), given.begin(), weighted);
  std::transform(products.begin(), products.end(), wanted.begin(), weighted);
  turns.reset(rows, columns);

  while (true) {
    double best = 0;
    int from = -1, to = -1;
    for (int s = 0; s < rows; s++)
      for (int p = 0; p < columns; p++) {
        double score = similarity(given[s], wanted[p]);
        if (score > 0 && meetings(s, p) > 1) score *= 1 + recurrenceBonus * score * std::log(meetings(s, p));
        if (score > best) std::tie(best, from, to) = std::tuple(score, s, p);
      }
    if (from < 0) return;
    // Six AMP must not swallow three adenylates whole. A pair's second turn has no limit, and so is its last.
    const Atoms limit = turns(from, to)++ == 0 ? sharedOneToOne(substrates[from], products[to]) : given[from];
    flow(from, to) += transfer(given[from], wanted[to], limit);
  }
}

void flowByMeetings(const std::vector<Reactant>& substrates, const std::vector<Reactant>& products,
                    const PairTable& meetings, PairTable& flow) {
  const int rows = static_cast<int>(substrates.size()), columns = static_cast<int>(products.size());
  for (int s = 0; s < rows; s++)
    for (int p = 0; p < columns; p++) {
      if (substrates[s].amount == 0 || products[p].amount == 0) continue;
      double mostOfSubstrate = 1, mostOfProduct = 1;
      for (int other = 0; other < columns; other++) mostOfSubstrate = std::max(mostOfSubstrate, meetings(s, other));
      for (int other = 0; other < rows; other++) mostOfProduct = std::max(mostOfProduct, meetings(other, p));
      flow(s, p) = meetings(s, p) / mostOfSubstrate * meetings(s, p) / mostOfProduct;
    }
}

bool allKnown(const std::vector<Reactant>& side) {
  return std::all_of(side.begin(), side.end(), [](Reactant one) { return one.formula != nullptr || one.amount == 0; });
}

}  // namespace

bool estimateFlow(const std::vector<Reactant>& substrates, const std::vector<Reactant>& products,
                  const PairTable& meetings, PairTable& flow) {
  flow.reset(static_cast<int>(substrates.size()), static_cast<int>(products.size()));
  const bool known = allKnown(substrates) && allKnown(products);
  (known ? flowByFormulas : flowByMeetings)(substrates, products, meetings, flow);
  return known;
}

}  // namespace Gecode::Graphs
