#pragma once

#include <array>
#include <vector>

#include "bio/query/align/label-similarity.hh"
#include "bio/query/align/sets.hh"

namespace Gecode::Graphs::Align {

/// What a set of reactions uses up and makes. Each list is in increasing order.
struct Conversion {
  std::vector<int> used, made;

  /// Both together; with `turned`, the other runs from its products to its substrates.
  Conversion plus(const Conversion& other, bool turned) const;
  /// Without what is both used and made.
  Conversion net() const;
  bool operator==(const Conversion& other) const { return used == other.used && made == other.made; }
};

/// The reactions of two networks in terms of substances, which both number alike: a substance is a compound together
/// with all that count as equal to it.
class Conversions {
 public:
  Conversions(const ReactionPair& networks, const LabelSimilarity& labels);

  int substanceOf(int side, int compound) const { return substances[side][compound]; }
  /// The reactions of one network that use or make it.
  const std::vector<int>& holders(int side, int substance) const { return holdersOf[side][substance]; }
  bool inBothNetworks(int substance) const { return !holders(0, substance).empty() && !holders(1, substance).empty(); }
  /// Whether either network has it as currency.
  bool isCurrency(int substance) const { return currency[substance]; }

  /// The reaction as its file writes it.
  const Conversion& whole(int side, int reaction) const { return wholes[side][reaction]; }
  /// The same without currency.
  const Conversion& main(int side, int reaction) const { return mains[side][reaction]; }
  /// Whether the set of a mapping, each member run one way or the other, has the net conversion of its partner.
  /// Currency counts only where the partner has nothing else.
  bool areEqual(const Candidate& mapping) const;

 private:
  std::array<std::vector<int>, 2> substances;
  std::array<std::vector<std::vector<int>>, 2> holdersOf;
  std::vector<bool> currency;
  std::array<std::vector<Conversion>, 2> wholes, mains;
};

}  // namespace Gecode::Graphs::Align
