#pragma once

#include <algorithm>
#include <array>
#include <gecode/graph/bio/align.hh>
#include <optional>
#include <string>
#include <vector>

namespace Gecode::Graphs::Align {

/// The parts of homology, which index a reaction's labels.
enum LabelKind { Enzymes, Inputs, Outputs };
constexpr int labelKinds = 3;

/// A network's reactions, numbered from 0 with twins as one, and its reaction graph.
class Reactions {
 public:
  struct Reaction {
    int node = 0;
    /// Enzymes are indices into `enzymeNumbers`, and compounds are nodes. Each list is in increasing order.
    std::array<std::vector<int>, labelKinds> labels;
    /// The arcs that do not need a currency compound, in increasing order.
    std::vector<int> successors, predecessors;
  };

  /// Throws InputError for a plain graph.
  Reactions(Network network, const AlignmentOptions& options);

  int size() const { return static_cast<int>(all.size()); }
  const Reaction& operator[](int reaction) const { return all[reaction]; }
  /// The reaction of a node. Throws InputError if it is none.
  int at(int node) const;
  /// The reactions that have a label.
  const std::vector<int>& holders(int kind, int label) const { return holdersOf[kind][label]; }
  int labelCount(int kind) const { return static_cast<int>(holdersOf[kind].size()); }
  /// Whether arcs, through any compound and in either direction, connect these reactions.
  bool areConnected(const std::vector<int>& reactions) const;
  std::vector<int> nodesOf(const std::vector<int>& reactions) const;

  const Network network;
  std::vector<std::string> enzymeNumbers;
  /// The nodes of the currency compounds.
  std::vector<int> currency;

 private:
  void addEnzymes(const EnzymeLinks& links);
  void addArcs(std::optional<int> currencyDegree);

  std::vector<Reaction> all;
  std::vector<int> reactionOfNode;
  std::array<std::vector<std::vector<int>>, labelKinds> holdersOf;
};

/// The two networks of an alignment; a `side` is an index into this.
using ReactionPair = std::array<Reactions, 2>;

/// Whether two lists, of which the second is in increasing order, have a number in common.
inline bool intersect(const std::vector<int>& a, const std::vector<int>& b) {
  return std::any_of(a.begin(), a.end(), [&](int value) { return std::binary_search(b.begin(), b.end(), value); });
}

/// Whether the arcs for which `hasArc(from, to)` holds connect these few reactions, in either direction.
template <class HasArc>
bool areConnectedBy(std::vector<int> reactions, const HasArc& hasArc) {
  auto reachedEnd = reactions.begin() + (reactions.empty() ? 0 : 1);
  for (auto next = reactions.begin(); next != reachedEnd; ++next) {
    reachedEnd = std::partition(reachedEnd, reactions.end(),
                                [&](int other) { return hasArc(*next, other) || hasArc(other, *next); });
  }
  return reachedEnd == reactions.end();
}

}  // namespace Gecode::Graphs::Align
