#pragma once

#include <vector>

namespace Gecode::Graphs {

/// A bipartite matching that must cover its whole left side, grown one left node at a time by augmenting paths.
/// An object reuses its memory, and reset() costs only as much as the last use.
class SaturatingMatching {
 public:
  /// Starts anew, with no left nodes and `rightCount` right ones.
  void reset(int rightCount) {
    for (const Left& left : lefts) owners[left.mate] = -1;
    if (static_cast<int>(owners.size()) < rightCount) owners.resize(rightCount, -1);
    lefts.clear();
    options.clear();
  }

  /// Joins the next left node to `right`.
  void offer(int right) { options.push_back(right); }

  /// Adds the next left node. If it cannot be covered with the others, returns false and leaves it out.
  bool add() {
    const int added = static_cast<int>(lefts.size()), first = lefts.empty() ? 0 : lefts.back().end;
    lefts.push_back({first, static_cast<int>(options.size()), -1, -1, added});
    queue.assign(1, added);
    for (std::size_t next = 0; next < queue.size(); next++) {
      const int left = queue[next];
      for (int at = lefts[left].begin; at < lefts[left].end; at++) {
        const int owner = owners[options[at]];
        if (owner < 0) return augment(left, options[at]);
        if (lefts[owner].seenFor == added) continue;
        lefts[owner].seenFor = added;
        lefts[owner].parent = left;
        queue.push_back(owner);
      }
    }
    for (const int left : queue) lefts[left].seenFor = -1;
    lefts.pop_back();
    options.resize(first);
    return false;
  }

  int mateOfLeft(int left) const { return lefts[left].mate; }
  /// The left node that has `right`, or -1.
  int mateOfRight(int right) const { return owners[right]; }

 private:
  struct Left {
    int begin, end, mate, parent, seenFor;
  };

  bool augment(int left, int right) {
    for (; left >= 0; left = right < 0 ? -1 : lefts[left].parent) {
      owners[right] = left;
      std::swap(lefts[left].mate, right);
    }
    return true;
  }

  std::vector<Left> lefts;
  std::vector<int> options, owners, queue;
};

}  // namespace Gecode::Graphs
