#pragma once

#include <algorithm>
#include <functional>
#include <utility>
#include <vector>

namespace Gecode::Graphs {

/// More than any sum of weights, and small enough to add up a few times.
constexpr long long infiniteWeight = 1LL << 60;

/// The queue of Dijkstra's method for graphs in which many arcs cost nothing: nodes at the current distance bypass the
/// heap. A node may be queued more than once.
class DistanceQueue {
 public:
  void clear() {
    now.clear();
    later.clear();
    ordered = false;
    current = 0;
  }

  /// `distance` is at least level().
  void push(long long distance, int node) {
    if (distance == current) {
      now.push_back(node);
      return;
    }
    later.emplace_back(distance, node);
    if (ordered) std::push_heap(later.begin(), later.end(), Farther());
  }

  long long level() const { return current; }
  /// Removes a node at the current level, or gives -1.
  int take() {
    if (now.empty()) return -1;
    const int node = now.back();
    now.pop_back();
    return node;
  }

  /// The least distance beyond the current level, or infiniteWeight.
  long long nextLevel() {
    if (!std::exchange(ordered, true)) std::make_heap(later.begin(), later.end(), Farther());
    return later.empty() ? infiniteWeight : later.front().first;
  }
  /// Moves on to nextLevel(), unless there is none.
  bool advance() {
    if (later.empty()) return false;
    for (current = nextLevel(); !later.empty() && later.front().first == current; later.pop_back()) {
      now.push_back(later.front().second);
      std::pop_heap(later.begin(), later.end(), Farther());
    }
    return true;
  }

  /// Removes a nearest node, which is then at level(), or gives -1.
  int pop() { return now.empty() && !advance() ? -1 : take(); }

 private:
  using Entry = std::pair<long long, int>;
  struct Farther {
    bool operator()(const Entry& one, const Entry& other) const { return one.first > other.first; }
  };

  std::vector<int> now;
  std::vector<Entry> later;
  bool ordered = false;
  long long current = 0;
};

}  // namespace Gecode::Graphs
