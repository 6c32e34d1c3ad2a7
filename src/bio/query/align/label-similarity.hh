#pragma once

#include "bio/query/align/reactions.hh"

namespace Gecode::Graphs::Align {

/// How alike the labels of two networks are.
class LabelSimilarity {
 public:
  struct Partner {
    int label;
    double similarity;
  };

  LabelSimilarity(const ReactionPair& networks, const AlignmentOptions& options);

  /// The compounds of the other network that are at all like this one, in increasing order.
  const std::vector<Partner>& ofCompound(int side, int label) const { return compounds[side][label]; }
  /// The same for an enzyme. A sixth of all pairs share their first level, which is too many to store.
  std::vector<Partner> ofEnzyme(int side, int label) const;
  bool anyCompoundShared() const;

 private:
  static constexpr int levels = 4;
  /// An EC number, with a code for each of its beginnings that is equal in both networks; -1 from a dash on.
  struct Enzyme {
    int label;
    std::array<int, levels> prefixes;
  };
  using Partners = std::array<std::vector<std::vector<Partner>>, 2>;

  void addEnzymes(const ReactionPair& networks);

  Partners compounds;
  /// What the table says, which may be 0.
  Partners listedEnzymes;
  std::array<std::vector<Enzyme>, 2> enzymes;
  /// By the code of the first level.
  std::array<std::vector<std::vector<Enzyme>>, 2> classes;
};

}  // namespace Gecode::Graphs::Align
