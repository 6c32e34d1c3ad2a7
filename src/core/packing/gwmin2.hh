#pragma once

#include <algorithm>
#include <gecode/graph/stop.hh>
#include <gecode/kernel.hh>
#include <vector>

#include "core/algorithm/scratch.hh"
#include "core/packing/selection.hh"
#include "core/var/space-array.hh"

namespace Gecode::Graphs::Packing {

/// The items that are not rejected and share a resource with some given items. Only one is valid at a time.
class Rivals {
 public:
  Rivals(const Selection& selection, std::initializer_list<int> items) : memory(scratch<Memory>()) {
    const SetPacking& packing = selection.packing;
    if (static_cast<int>(memory.marked.size()) < packing.itemCount()) memory.marked.resize(packing.itemCount());
    for (const int item : items) {
      for (const int resource : packing.item(item).resources) {
        for (const int rival : packing.users(resource)) {
          if (rival == item || selection.states[rival] == ItemState::Rejected || contains(rival)) continue;
          memory.marked[rival] = 1;
          memory.list.push_back(rival);
        }
      }
    }
  }
  Rivals(const Rivals&) = delete;
  Rivals& operator=(const Rivals&) = delete;
  ~Rivals() {
    for (const int rival : memory.list) memory.marked[rival] = 0;
    memory.list.clear();
  }

  const std::vector<int>& list() const { return memory.list; }
  bool contains(int item) const { return memory.marked[item] != 0; }

 private:
  struct Memory {
    std::vector<int> list;
    std::vector<char> marked;
  };
  Memory& memory;
};

/// The conflict graph of CAMPways. Its nodes are links, and two are adjacent if an item of one is a rival of an item of
/// the other. The edges are far too many to store.
struct LinkConflicts {
  const Selection& selection;

  int size() const { return selection.packing.linkCount(); }
  int weight(int link) const { return selection.packing.link(link).merit; }
  bool either(int link, ItemState state) const {
    const SetPacking::Link& ends = selection.packing.link(link);
    return selection.states[ends.one] == state || selection.states[ends.other] == state;
  }
  bool isRemoved(int link) const { return either(link, ItemState::Rejected); }
  bool isOpen(int link) const { return !isRemoved(link) && either(link, ItemState::Open); }
  void addItems(int link, std::vector<int>& items) const {
    items.insert(items.end(), {selection.packing.link(link).one, selection.packing.link(link).other});
  }

  template <class Visit>
  void forEachNeighbour(int link, const Visit& visit) const {
    const Rivals rivals(selection, {selection.packing.link(link).one, selection.packing.link(link).other});
    for (const int rival : rivals.list()) {
      for (const auto& [other, neighbour] : selection.packing.linksAt(rival)) {
        const bool seenFromOtherEnd = other < rival && rivals.contains(other);
        if (!seenFromOtherEnd && selection.states[other] != ItemState::Rejected) visit(neighbour);
      }
    }
  }
};

/// The conflict graph of the expansion, whose nodes are the items that do no harm.
struct ItemConflicts {
  const Selection& selection;

  int size() const { return selection.packing.itemCount(); }
  int weight(int item) const { return selection.packing.item(item).score < 0 ? 0 : selection.packing.item(item).merit; }
  bool isRemoved(int item) const { return selection.states[item] == ItemState::Rejected; }
  bool isOpen(int item) const { return selection.states[item] == ItemState::Open && weight(item) > 0; }
  static void addItems(int item, std::vector<int>& items) { items.push_back(item); }

  template <class Visit>
  void forEachNeighbour(int item, const Visit& visit) const {
    const Rivals rivals(selection, {item});
    for (const int rival : rivals.list()) visit(rival);
  }
};

/// The greedy rule for a heavy independent set (Sakai, Togasaki and Yamazaki): take the node that has the largest share
/// of the weight of itself and its neighbours. It follows a space's conflict graph as it shrinks, but only saves work:
/// its answer is a function of the items' states.
class Gwmin2 {
 public:
  void update(Space& home, const Gwmin2& other) {
    if (other.count <= 0) {
      count = other.count;
      return;
    }
    allocate(home, other.size);
    count = other.count;
    std::copy_n(other.nodes, count, nodes);
    std::copy_n(other.around, size, around);
  }

  /// The items of the best open node (the first, of equals), or of all open nodes without neighbours. None if no node
  /// is open.
  template <class Conflicts>
  std::vector<int> next(Space& home, const Conflicts& graph) {
    if (count < 0) start(home, graph);
    dropClosedNodes(graph);
    std::vector<int> items;
    int best = -1;
    double bestShare = 0;
    for (int at = 0; at < count; at++) {
      const int node = nodes[at];
      if (around[node] == 0) graph.addItems(node, items);
      const double share = graph.weight(node) / static_cast<double>(graph.weight(node) + around[node]);
      if (best < 0 || share > bestShare) {
        best = node;
        bestShare = share;
      }
    }
    if (items.empty() && best >= 0) graph.addItems(best, items);
    return items;
  }

 private:
  /// A node may have many thousand neighbours.
  static constexpr int nodesPerPoll = 64;

  void allocate(Space& home, int nodeCount) {
    size = nodeCount;
    nodes = spaceArray<int>(home, size);
    around = spaceArray<long long>(home, size);
  }

  template <class Conflicts>
  void start(Space& home, const Conflicts& graph) {
    allocate(home, graph.size());
    std::fill_n(around, size, 0);
    count = 0;
    StopPoll poll(nodesPerPoll);
    for (int node = 0; node < size; node++) {
      if (!graph.isOpen(node)) continue;
      // After a stop the engine will not follow the choice, so a poor one does no harm.
      if (poll()) return;
      nodes[count++] = node;
      long long sum = 0;
      graph.forEachNeighbour(node, [&](int neighbour) { sum += graph.weight(neighbour); });
      around[node] = sum;
    }
  }

  template <class Conflicts>
  void dropClosedNodes(const Conflicts& graph) {
    StopPoll poll(nodesPerPoll);
    const auto isClosed = [&](int node) {
      if (graph.isOpen(node)) return false;
      const int weight = graph.weight(node);
      if (graph.isRemoved(node) && !poll())
        graph.forEachNeighbour(node, [&](int neighbour) { around[neighbour] -= weight; });
      return true;
    };
    count = static_cast<int>(std::remove_if(nodes, nodes + count, isClosed) - nodes);
  }

  int size = 0;
  /// The open nodes; `count` is negative until they are first needed.
  int* nodes = nullptr;
  int count = -1;
  /// The weight of each open node's neighbours.
  long long* around = nullptr;
};

}  // namespace Gecode::Graphs::Packing
