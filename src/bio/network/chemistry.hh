#pragma once

#include <array>
#include <gecode/graph/bio/network.hh>
#include <optional>
#include <string>

/// What the node sets and the chemical cost both need to know about compounds.
namespace Gecode::Graphs {

/// The atoms of a compound other than hydrogen, whose number depends on the charge that a model assumes.
struct Formula {
  /// Residue counts the R and X that stand for a protein, a tRNA or a side chain.
  enum Kind { Carbon, Nitrogen, Oxygen, Phosphorus, Sulfur, OtherElement, Residue, Kinds };
  std::array<double, Kinds> atoms{};

  bool isOrganic() const { return atoms[Carbon] > 0 || atoms[Residue] > 0; }
  bool operator==(const Formula& other) const { return atoms == other.atoms; }
};

/// Reads such formulas as C6H12O6, C11H21N2O7PRS and (C6H10O5)n. Nothing if the text is not one.
std::optional<Formula> parseFormula(std::string_view text);

/// A species' id in lower case, without `M_` and without its compartment: "atp" for M_atp_c and for ATP[c].
std::string bareId(const Network& network, int node);
/// A species' name in lower case, without its compartment: "atp" for "ATP [cytoplasm]".
std::string bareName(const Network& network, int node);

/// For each node, the first node that is the same compound in another compartment, or else itself.
std::vector<int> sameCompounds(const Network& network);

/// The substrate and product edges of a transform node.
struct Sides {
  std::vector<Neighbour> substrates, products;
};
/// Fills `sides`, reusing its memory.
void findSides(const Network& network, int transform, Sides& sides);

/// How much of its entity a substrate or product edge stands for.
double stoichiometry(const Network& network, int edge);

}  // namespace Gecode::Graphs
