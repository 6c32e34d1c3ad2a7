#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <gecode/graph/stop.hh>
#include <vector>

#include "bio/query/align/reactions.hh"

namespace Gecode::Graphs::Align {

/// While it lives, no stop reaches this thread: for the little work that a stopped query still needs for its answer.
class Unstoppable : StopToken {
  bool stopped() const override { return false; }
  const StopScope scope{*this};
};

/// One side of a mapping: reactions in increasing order.
class ReactionSet {
 public:
  ReactionSet() = default;
  explicit ReactionSet(int reaction) : members{reaction}, count(1) {}

  int size() const { return count; }
  const int* begin() const { return members.data(); }
  const int* end() const { return members.data() + count; }
  int front() const { return members[0]; }
  bool contains(int reaction) const { return std::find(begin(), end(), reaction) != end(); }
  std::vector<int> list() const { return {begin(), end()}; }

  /// For a reaction that is no member, and a set that is not full.
  ReactionSet with(int reaction) const {
    ReactionSet larger = *this;
    int at = larger.count++;
    for (; at > 0 && members[at - 1] > reaction; at--) larger.members[at] = members[at - 1];
    larger.members[at] = reaction;
    return larger;
  }
  ReactionSet without(int reaction) const {
    ReactionSet smaller;
    for (const int member : *this) {
      if (member != reaction) smaller.members[smaller.count++] = member;
    }
    return smaller;
  }

  bool operator==(const ReactionSet& other) const { return count == other.count && members == other.members; }
  bool operator<(const ReactionSet& other) const {
    return count != other.count ? count < other.count : members < other.members;
  }

 private:
  std::array<int, AlignmentOptions::largestK> members{};
  int count = 0;
};

/// A mapping that may be chosen.
struct Candidate {
  std::array<ReactionSet, 2> sides;
  /// In units of 1 / homologyScale.
  int homology = 0;
  /// Whether its set is a chain, as Question::chainNeighbours says.
  bool isChain = false;
  /// Whether its two reactions have one id that means the same in both networks.
  bool hasOneId = false;
  /// Whether its labels are evidence only together with a conserved edge.
  bool needsEdge = false;

  /// The mapping of a reaction of one side to a set of the other.
  static Candidate of(int side, int reaction, const ReactionSet& set) {
    Candidate mapping;
    mapping.sides[side] = ReactionSet(reaction);
    mapping.sides[1 - side] = set;
    return mapping;
  }
  /// A side that has just one reaction.
  int singleSide() const { return sides[0].size() == 1 ? 0 : 1; }
  int reactionCount() const { return sides[0].size() + sides[1].size(); }
  bool operator<(const Candidate& other) const { return sides < other.sides; }
  bool operator==(const Candidate& other) const { return sides == other.sides; }
};

constexpr int homologyScale = 10000;

}  // namespace Gecode::Graphs::Align
