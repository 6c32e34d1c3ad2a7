#pragma once

#include <vector>

#include "core/algorithm/distance-queue.hh"

namespace Gecode::Graphs {

/// A cheapest perfect matching of rows to columns by shortest augmenting paths, for sparse costs of any sign.
/// O(n m log n). An object reuses its memory.
class Assignment {
 public:
  struct Entry {
    long long cost;
    int row, column;
    /// The caller's number for it.
    int name;
  };

  /// The input, by increasing row.
  std::vector<Entry> entries;

  /// The least total, or infiniteWeight if the `size` rows cannot all be matched, or if it `mayStop` and the stop token
  /// ends it.
  long long solve(int size, bool mayStop = false);
  bool taken(int entry) const { return columns[entries[entry].column].matched == entry; }
  /// How much dearer, at least, a matching with this entry is.
  long long reducedCost(int entry) const {
    const Entry& at = entries[entry];
    return at.cost - rows[at.row].price - columns[at.column].price;
  }

 private:
  struct Row {
    long long price;
    int firstEntry, matched;
  };
  struct Column {
    long long price, distance;
    int matched, reachedBy;
  };
  bool augment(int start);

  std::vector<Row> rows;
  std::vector<Column> columns;
  std::vector<int> touched;
  DistanceQueue queue;
};

}  // namespace Gecode::Graphs
