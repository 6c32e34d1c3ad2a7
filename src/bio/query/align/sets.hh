#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <exception>
#include <gecode/graph/search.hh>
#include <vector>

#include "bio/query/align/reactions.hh"

namespace Gecode::Graphs::Align {

/// Thrown out of the work that precedes a search when the run has stopped.
struct Stopped : std::exception {};

inline void throwIfStopped(const SearchRun& run) {
  if (run.stopped()) throw Stopped();
}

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
  /// Whether its set is a chain, as Homology::isChain() says.
  bool isChain = false;

  int reactionCount() const { return sides[0].size() + sides[1].size(); }
  bool operator<(const Candidate& other) const { return sides < other.sides; }
  bool operator==(const Candidate& other) const { return sides == other.sides; }
};

constexpr int homologyScale = 10000;

}  // namespace Gecode::Graphs::Align
