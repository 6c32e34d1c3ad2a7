#pragma once

/// \file
/// One-to-many alignment of the reactions of two networks. A reaction is named by its node (of twins, either one;
/// results give the forward one).

#include <cstdint>
#include <gecode/graph/bio/answer.hh>
#include <gecode/graph/bio/read.hh>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace Gecode {

/// Reactions of the first network that correspond to reactions of the second. One side is a single reaction, and the
/// other a connected set. Each side is in increasing order.
struct ReactionMapping {
  std::vector<int> first, second;
  /// From 0 to 1, to four decimals.
  double homology = 0;
};

/// What speaks for a mapping.
struct MappingEvidence {
  /// Whether its two reactions have one id, and ids mean the same in both networks. Method::Improve tells.
  bool sameId = false;
  /// The EC numbers that both sides have, or their classes, such as 2.7.1.-.
  std::vector<std::string> enzymes;
  /// The compounds of its first side that the second has too.
  std::vector<int> compounds;
  /// Whether both sides have the same net substrates and products, apart from currency.
  bool sameConversion = false;
  std::vector<std::string> pathways;
  /// Those of Alignment::conserved that start or end there.
  int conservedEdges = 0;
  /// How much of the objective is lost if the mapping is forbidden, and the candidates near it are chosen anew. 0 says
  /// that another choice is as good. Method::Improve gives it, without side constraints and if the limits leave time.
  std::optional<double> loss;
};

/// Mappings that use no reaction twice.
struct Alignment {
  struct Labels {
    std::vector<int> compounds;
    std::vector<std::string> enzymes;
  };

  std::vector<ReactionMapping> mappings;
  /// The number of ordered pairs of mappings that are joined by an arc in both networks.
  std::int64_t conservedEdges = 0;
  /// Those pairs, as indices into `mappings`, without the ones that need a currency compound.
  std::vector<std::pair<int, int>> conserved;
  /// What the method maximises.
  double objective = 0;
  std::vector<int> unalignedFirst, unalignedSecond;
  /// For each mapping.
  std::vector<MappingEvidence> evidence = {};
  /// The compounds and complete EC numbers that the other network lacks.
  Labels onlyFirst = {}, onlySecond = {};
};

/// The EC numbers of reactions or genes, by their ids.
using EnzymeLinks = std::map<std::string, std::vector<std::string>>;
/// The similarity, from 0 to 1, of two compounds or of two EC numbers. The order within a pair does not matter.
using SimilarityTable = std::map<std::pair<std::string, std::string>, double>;

/// Adds the rows of a table that pairs reactions or genes with EC numbers, in either order, as KEGG's `link` does.
/// Throws InputError.
GECODE_GRAPH_EXPORT void readEnzymeLinks(const std::string& path, EnzymeLinks& links, const ReadOptions& options = {});
/// Reads a table whose rows are two ids and a number from 0 to 1. Throws InputError.
GECODE_GRAPH_EXPORT SimilarityTable readSimilarityTable(const std::string& path, const ReadOptions& options = {});

struct AlignmentOptions {
  enum class Method {
    Improve,   ///< Raises a sum of homology and conserved edges, among mappings that evidence supports
    Campways,  ///< The CAMPways heuristic
    Exact      ///< The most conserved edges that the similarity graph allows, by branch and bound
  };
  /// How CAMPways weighs a pair of mappings: by homology and arcs, or by the sizes of the mappings.
  enum class Weighting { W1, W2 };
  static constexpr int largestK = 6;

  Method method = Method::Improve;
  /// The most reactions on one side of a mapping.
  int k = 3;
  /// A compound that takes part in more reactions than this is currency: the search ignores the arcs through it. If
  /// unset, a network has currency only if some compound is in more than 50 reactions, and then the degree is 20.
  std::optional<int> currencyDegree;
  /// Each is in the alignment as it stands. Their homology is ignored.
  std::vector<ReactionMapping> forced;
  /// No mapping holds all the reactions of one of these.
  std::vector<ReactionMapping> forbidden;

  /// The parts of homology; only their ratios matter.
  double enzymeWeight = 0.4, inputWeight = 0.3, outputWeight = 0.3;
  /// Whether a compound that one reaction of a set makes and another uses counts only if the other side has it too.
  /// If unset, this holds for Method::Improve alone.
  std::optional<bool> cancelIntermediates;
  EnzymeLinks enzymes;
  /// These replace the built-in similarity of the pairs that they list.
  SimilarityTable compoundSimilarity, enzymeSimilarity;

  /// The most partners, in the similarity graph, of a set of reactions of the first and of the second network.
  int k1 = 3, k2 = 3;
  Weighting weighting = Weighting::W1;
  /// The share of homology in W1.
  double alpha = 0.3;
  /// The factors of W2 for mappings of 1, 2, 3, ... reactions; the last also serves for larger ones.
  std::vector<double> sizeWeights = {0.4, 0.5, 0.1};

  /// Method::Improve maximises the sum, over the mappings, of homology - `mappingCost` - `lumpCost` * (reactions - 2),
  /// plus `edgeWeight` for each conserved edge. A chain, whose intermediates occur nowhere else in either network,
  /// earns the lump cost instead of paying it. A mapping whose labels need an edge to count as evidence adds at most
  /// -0.4 * `edgeWeight`.
  double edgeWeight = 0.25, mappingCost = 0.2, lumpCost = 0.02;
  /// What Method::Improve adds for two reactions with one id, if most such pairs are alike. With 0, ids play no role.
  double sameIdBonus = 1;
};

/// The result of aligning two networks.
class GECODE_GRAPH_EXPORT AlignmentAnswer : public Answer {
 public:
  Network first, second;
  AlignmentOptions::Method method = AlignmentOptions::Method::Improve;
  /// Absent if the constraints allow none, or if a limit came before any met the side constraints.
  std::optional<Alignment> alignment;

  std::size_t solutionCount() const override { return alignment ? 1 : 0; }
  void writeText(std::ostream& out) const override;
  void writeJson(std::ostream& out) const override;
  /// One row for each mapping, and then one for each unaligned reaction.
  std::vector<std::vector<std::string>> table() const override;
  Figure figure(std::size_t solution) const override;
};

/// Aligns two reaction networks. The status is SearchStatus::Optimal only for Method::Exact, and then says that no
/// alignment of the AlignmentProblem's candidates has a higher objective. Throws InputError for a plain graph, an
/// option out of range, or a forced mapping that is not legal.
GECODE_GRAPH_EXPORT AlignmentAnswer align(const Network& first, const Network& second,
                                          const AlignmentOptions& options = {}, const SearchSettings& settings = {});

/// How several networks compare.
class GECODE_GRAPH_EXPORT MultipleAlignmentAnswer : public Answer {
 public:
  std::vector<Network> networks;
  /// A distinct name for each network, without blanks or folders.
  std::vector<std::string> names;
  /// For each two networks, 1 less the mean over the reactions of both of their mappings' homology, which is 0 for an
  /// unaligned one. NaN for a pair that a limit kept from being aligned.
  std::vector<std::vector<double>> distances;
  /// The groups of reactions that every pair of networks aligns among themselves: for each, its reactions in each
  /// network. Empty unless all pairs were aligned.
  std::vector<std::vector<std::vector<int>>> core;

  std::size_t solutionCount() const override { return outcome.count; }
  void writeText(std::ostream& out) const override;
  void writeJson(std::ostream& out) const override;
  /// The distances as a square, with the names above and before it.
  std::vector<std::vector<std::string>> table() const override;
  /// The core, in the first two networks.
  Figure figure(std::size_t solution) const override;
};

/// Aligns each two of the networks; the limits hold for all pairs together. Throws as align() does, and InputError for
/// fewer than two networks or for forced or forbidden mappings.
GECODE_GRAPH_EXPORT MultipleAlignmentAnswer alignAll(const std::vector<Network>& networks,
                                                     const AlignmentOptions& options = {},
                                                     const SearchSettings& settings = {});

}  // namespace Gecode
