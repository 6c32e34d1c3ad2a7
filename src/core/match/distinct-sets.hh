#pragma once

#include "core/match/look-ahead.hh"

namespace Gecode::Graphs {

/// What follows for the sets of a look-ahead from their images being distinct.
template <class Rows>
class DistinctSets {
 public:
  using CandidateSet = typename Rows::CandidateSet;

  void start(int mostSets) {
    buckets.resize(mostSets + 2);
    sorted.resize(mostSets);
  }

  /// Looks for Hall sets among the sets in order of size, and removes their values from the larger sets. Returns a
  /// set that fails, or null.
  const CandidateSet* removeHallSets(Rows& rows, CandidateSet* first, int count) {
    std::fill_n(buckets.begin(), count + 2, 0);
    for (int at = 0; at < count; at++) buckets[std::min(first[at].size, count) + 1]++;
    for (int size = 1; size <= count; size++) buckets[size] += buckets[size - 1];
    for (int at = 0; at < count; at++) sorted[buckets[std::min(first[at].size, count)]++] = at;
    rows.startUnion();
    bool closed = false;
    for (int seen = 1, united = 0; seen <= count && (closed || united < count); seen++) {
      CandidateSet& set = first[sorted[seen - 1]];
      if (closed) rows.strip(set);
      if (united < count) united = rows.unite(set);
      if (set.size == 0 || united < seen) return &set;
      if (united == seen && seen < count) {
        rows.closeUnion();
        closed = true;
      }
    }
    return nullptr;
  }

  /// Counts the matches of nodes that are only bound to differ, if their domains are equal or disjoint, or just two.
  bool countIndependent(Rows& rows, CandidateSet* first, int count, std::uint64_t& matches) {
    if (count == 2) {
      matches = std::uint64_t{1} * first[0].size * first[1].size - rows.commonCount(first[0], first[1]);
      return true;
    }
    // `sorted` holds one set for each different domain, and `buckets` how many of its values are left.
    int groups = 0;
    matches = 1;
    for (int at = 0; at < count; at++) {
      int group = 0;
      for (; group < groups; group++) {
        const CandidateSet& other = first[sorted[group]];
        const int common = rows.commonCount(first[at], other);
        if (common == first[at].size && common == other.size) break;
        if (common != 0) return false;
      }
      if (group == groups) {
        sorted[groups] = at;
        buckets[groups++] = first[at].size;
      }
      matches = saturatingProduct(matches, std::max(buckets[group]--, 0));
    }
    return true;
  }

 private:
  std::vector<int> buckets, sorted;
};

}  // namespace Gecode::Graphs
