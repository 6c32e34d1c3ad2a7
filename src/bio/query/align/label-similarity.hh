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
  /// Of an enzyme of the first network and one of the second.
  double ofEnzymes(int first, int second) const;
  /// The enzymes of the other network with this number, or that a table calls alike.
  const std::vector<int>& sameEnzymes(int side, int label) const { return equalEnzymes[side][label]; }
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
  static double sharedLevels(const Enzyme& one, const Enzyme& other);

  Partners compounds;
  /// What the table says, which may be 0.
  Partners listedEnzymes;
  std::array<std::vector<Enzyme>, 2> enzymes;
  std::array<std::vector<std::vector<int>>, 2> equalEnzymes;
  /// By the code of the first level.
  std::array<std::vector<std::vector<Enzyme>>, 2> classes;
};

}  // namespace Gecode::Graphs::Align
