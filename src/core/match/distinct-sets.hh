#pragma once

#include "core/match/look-ahead.hh"

namespace Gecode::Graphs {

/// What follows for the cells of a look-ahead from their images being distinct.
template <class Rows>
class DistinctCells {
 public:
  using Cell = typename Rows::Cell;

  void start(int mostCells) {
    buckets.resize(mostCells + 2);
    sorted.resize(mostCells);
  }

  /// Looks for Hall sets among the cells in order of size, and removes their values from the larger cells. Returns a
  /// cell that fails, or null.
  const Cell* removeHallSets(Rows& rows, Cell* first, int count) {
    std::fill_n(buckets.begin(), count + 2, 0);
    for (int at = 0; at < count; at++) buckets[std::min(first[at].size, count) + 1]++;
    for (int size = 1; size <= count; size++) buckets[size] += buckets[size - 1];
    for (int at = 0; at < count; at++) sorted[buckets[std::min(first[at].size, count)]++] = at;
    rows.startUnion();
    bool closed = false;
    for (int seen = 1, united = 0; seen <= count && (closed || united < count); seen++) {
      Cell& cell = first[sorted[seen - 1]];
      if (closed) rows.strip(cell);
      if (united < count) united = rows.unite(cell);
      if (cell.size == 0 || united < seen) return &cell;
      if (united == seen && seen < count) {
        rows.closeUnion();
        closed = true;
      }
    }
    return nullptr;
  }

  /// Counts the matches of nodes that are only bound to differ, if their domains are equal or disjoint, or just two.
  bool countIndependent(Rows& rows, Cell* first, int count, std::uint64_t& matches) {
    if (count == 2) {
      matches = std::uint64_t{1} * first[0].size * first[1].size - rows.commonCount(first[0], first[1]);
      return true;
    }
    // `sorted` holds one cell for each different domain, and `buckets` how many of its values are left.
    int groups = 0;
    matches = 1;
    for (int at = 0; at < count; at++) {
      int group = 0;
      for (; group < groups; group++) {
        const Cell& other = first[sorted[group]];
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
