#pragma once

#include <utility>
#include <vector>

namespace Gecode::Graphs {

/// A partition of the numbers below some size, with union by size and path halving.
class DisjointSets {
 public:
  /// Makes each number a set of its own, reusing the memory.
  void reset(int size) { above.assign(size, -1); }

  /// The member that stands for the set.
  int find(int member) {
    while (above[member] >= 0) {
      const int next = above[member];
      if (above[next] < 0) return next;
      member = above[member] = above[next];
    }
    return member;
  }

  /// Whether the two were in different sets.
  bool unite(int one, int other) {
    one = find(one);
    other = find(other);
    if (one == other) return false;
    if (above[one] > above[other]) std::swap(one, other);
    above[one] += above[other];
    above[other] = one;
    return true;
  }

 private:
  /// The parent, or minus the size of the set.
  std::vector<int> above;
};

}  // namespace Gecode::Graphs
