#pragma once

#include <algorithm>
#include <array>
#include <functional>
#include <gecode/graph/bits.hh>
#include <utility>
#include <vector>

namespace Gecode::Graphs {

/// A priority queue for Dijkstra's algorithm: no key may be below the last one popped. Keys in a window get a bucket
/// each (Dial), and those beyond it wait in a heap, so that small weights are fast and large ones still work.
class BucketQueue {
 public:
  using Entry = std::pair<int, int>;  ///< A key and its node

  void clear() {
    for (; occupiedWords != 0; occupiedWords &= occupiedWords - 1) occupied[lowestBit(occupiedWords)] = 0;
    links.clear();
    beyond.clear();
    base = 0;
  }
  bool empty() const { return occupiedWords == 0 && beyond.empty(); }

  void push(int key, int node) {
    const int bucket = key - base;
    if (bucket >= window) {
      beyond.emplace_back(key, node);
      std::push_heap(beyond.begin(), beyond.end(), std::greater<>());
      return;
    }
    Word& word = occupied[wordOf(bucket)];
    links.push_back({node, (word & maskOf(bucket)) != 0 ? heads[bucket] : -1});
    heads[bucket] = static_cast<int>(links.size()) - 1;
    word |= maskOf(bucket);
    occupiedWords |= Word{1} << wordOf(bucket);
  }

  Entry pop() {
    if (occupiedWords == 0) moveWindow();
    const int at = lowestBit(occupiedWords), bucket = at * wordBits + lowestBit(occupied[at]);
    const Link link = links[heads[bucket]];
    heads[bucket] = link.next;
    if (link.next < 0 && (occupied[at] &= ~maskOf(bucket)) == 0) occupiedWords &= ~maskOf(at);
    return {base + bucket, link.node};
  }

 private:
  static constexpr int window = wordBits * wordBits;
  struct Link {
    int node, next;
  };

  void moveWindow() {
    links.clear();
    base = beyond.front().first;
    while (!beyond.empty() && beyond.front().first - base < window) {
      std::pop_heap(beyond.begin(), beyond.end(), std::greater<>());
      const Entry entry = beyond.back();
      beyond.pop_back();
      push(entry.first, entry.second);
    }
  }

  std::array<int, window> heads{};
  std::array<Word, wordBits> occupied{};
  Word occupiedWords = 0;
  std::vector<Link> links;
  std::vector<Entry> beyond;
  int base = 0;
};

}  // namespace Gecode::Graphs
