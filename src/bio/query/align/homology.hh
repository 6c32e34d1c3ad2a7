#pragma once

#include <array>
#include <cstdint>
#include <gecode/graph/bits.hh>
#include <vector>

#include "bio/query/align/question.hh"

namespace Gecode::Graphs::Align {

/// A cell of a sparse matrix of positive weights.
struct Cell {
  int row, column;
  double weight;
};

/// The weight of a heaviest matching between rows and columns. No two cells have the same place.
double heaviestMatching(const std::vector<Cell>& cells);

/// How many labels of each kind a set of reactions has.
struct LabelCounts {
  /// Without the intermediates, if they are cancelled; at most 255.
  std::array<std::uint8_t, labelKinds> certain{};
  /// Bit `kind` is set if it has any, intermediates included.
  std::uint8_t kinds = 0;
};

/// The homology of one reaction, the focus, with sets of reactions of the other network.
class Homology {
 public:
  explicit Homology(const Question& question);

  LabelCounts countLabels(int side, const ReactionSet& set);

  void focus(int side, int reaction);
  /// In units of 1 / homologyScale, as are the next two.
  int of(const ReactionSet& set);
  /// At least of(set), and much quicker.
  int bound(const ReactionSet& set, const LabelCounts& counts) const;

  struct Lead {
    int reaction;
    /// What no set of this reaction, later ones and unrelated ones exceeds.
    int limit;
    /// False if the focus matches a currency compound, and this reaction matches no other compound. Such leads come
    /// last.
    bool leadsSets;
  };
  /// The reactions that are not `skipped` and have a label like one of the focus, in an order in which the limit falls
  /// fast.
  const std::vector<Lead>& leads(const std::vector<char>& skipped);

  /// Needs no focus, whose move takes time linear in the networks.
  int of(const Candidate& candidate);

 private:
  /// A label of the focus, by its position.
  struct Match {
    int position;
    double similarity;
  };

  /// How far some reactions match the focus.
  struct Reach {
    /// For each kind, the sum of their labels' best matches, and a bit for each position that is matched (modulo 32).
    std::array<float, labelKinds> sums{};
    std::array<std::uint32_t, labelKinds> positions{};
    float bestEnzyme = 0;
    /// The part of the sums that is due to compounds other than currency.
    float rareCompounds = 0;

    void add(const Reach& other);
  };

  int bound(const Reach& matched, const LabelCounts& counts) const;
  void collectLabels(int side, const ReactionSet& set);
  /// Whether a collected label counts only if it is matched: a compound that one member makes and another uses.
  bool isCancelled(int kind, int label) const;
  void matchLabels(int kind);
  /// Of a reaction and the collected labels. `addCells(kind, label)` adds to `cells` what the label matches.
  template <class AddCells>
  int compare(const Reactions::Reaction& single, const AddCells& addCells);

  const ReactionPair& networks;
  const LabelSimilarity& labels;
  const std::array<double, labelKinds> weights;
  const bool cancels;
  /// LabelCounts::kinds of each reaction.
  std::array<std::vector<std::uint8_t>, 2> kindsOf;

  int focusSide = 0;
  bool matchesCurrency = false;
  const Reactions::Reaction* focused = nullptr;
  /// For each label of the other network, what it matches in the focus; and the labels that match anything.
  std::array<std::vector<std::vector<Match>>, labelKinds> matches;
  std::array<std::vector<int>, labelKinds> matchedLabels;
  /// For each reaction of the other network; the related ones are `touched`.
  std::vector<Reach> reach;
  std::vector<int> touched;
  /// By the kinds that a set has: the weight of each kind, scaled.
  std::array<std::array<float, labelKinds>, 1U << labelKinds> shares{};
  std::array<float, labelKinds> focusCounts{};

  /// The labels of the set that was collected last; and for every label, a bit for each member that has it.
  std::array<std::vector<int>, labelKinds> setLabels;
  std::array<std::vector<std::uint8_t>, labelKinds> holderBits;
  std::vector<Cell> cells;
  std::vector<Lead> orderedLeads;
};

inline void Homology::Reach::add(const Reach& other) {
  for (int kind = 0; kind < labelKinds; kind++) {
    sums[kind] += other.sums[kind];
    positions[kind] |= other.positions[kind];
  }
  bestEnzyme = std::max(bestEnzyme, other.bestEnzyme);
}

inline int Homology::bound(const Reach& matched, const LabelCounts& counts) const {
  // A little more than one half, since of() rounds in a higher precision.
  float sum = 0.55F;
  for (int kind = 0; kind < labelKinds; kind++) {
    if (matched.positions[kind] == 0) continue;
    const float partners =
        focusCounts[kind] > 32 ? focusCounts[kind] : static_cast<float>(countBits(matched.positions[kind]));
    sum += shares[counts.kinds][kind] *
           std::min(matched.sums[kind], kind == Enzymes ? partners * matched.bestEnzyme : partners) /
           std::max(focusCounts[kind], static_cast<float>(counts.certain[kind]));
  }
  return static_cast<int>(sum);
}

inline int Homology::bound(const ReactionSet& set, const LabelCounts& counts) const {
  Reach matched;
  for (const int member : set) matched.add(reach[member]);
  return bound(matched, counts);
}

}  // namespace Gecode::Graphs::Align
