#pragma once

#include <utility>
#include <vector>

namespace Gecode::Graphs {

/// A maximum bipartite matching whose left nodes come in kinds that accept the same right nodes. It stores no edges,
/// and takes O(kinds * rights) unless the greedy choice must be mended: so it suits thousands of parallel edges.
class KindMatching {
 public:
  /// Left nodes of one kind should be listed together. Returns the size of the matching.
  template <class Accepts>
  int run(const std::vector<int>& kinds, int rightCount, Accepts accepts) {
    owners.assign(rightCount, -1);
    lefts.clear();
    int size = 0, firstFree = 0, next = 0;
    bool exhausted = false;
    for (int left = 0; left < static_cast<int>(kinds.size()); left++) {
      const bool newKind = left == 0 || kinds[left] != kinds[left - 1];
      lefts.push_back({-1, newKind ? left : lefts.back().firstOfKind, -1, -1});
      while (firstFree < rightCount && owners[firstFree] >= 0) firstFree++;
      if (newKind) next = firstFree;
      while (next < rightCount && (owners[next] >= 0 || !accepts(left, next))) next++;
      if (next < rightCount)
        augment(left, next);
      else if ((exhausted && !newKind) || !reroute(left, accepts))
        exhausted = true;
      if (lefts[left].mate < 0) continue;
      exhausted = false;
      size++;
    }
    return size;
  }

  /// The right node of `left`, or -1.
  int mate(int left) const { return lefts[left].mate; }

 private:
  struct Left {
    int mate, firstOfKind, parent, seenFor;
  };

  void augment(int left, int right) {
    for (; right >= 0; left = lefts[left].parent) {
      owners[right] = left;
      std::swap(lefts[left].mate, right);
    }
  }

  /// Looks for an augmenting path that meets each kind once.
  template <class Accepts>
  bool reroute(int added, Accepts accepts) {
    const auto isNew = [&](int left) { return std::exchange(lefts[lefts[left].firstOfKind].seenFor, added) != added; };
    isNew(added);
    queue.assign(1, added);
    for (std::size_t at = 0; at < queue.size(); at++) {
      const int left = queue[at];
      for (int right = 0; right < static_cast<int>(owners.size()); right++) {
        if (!accepts(left, right)) continue;
        const int owner = owners[right];
        if (owner < 0) {
          augment(left, right);
          return true;
        }
        if (!isNew(owner)) continue;
        lefts[owner].parent = left;
        queue.push_back(owner);
      }
    }
    return false;
  }

  std::vector<Left> lefts;
  std::vector<int> owners, queue;
};

}  // namespace Gecode::Graphs
