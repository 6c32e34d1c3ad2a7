#pragma once

#include <vector>

namespace Gecode::Graphs {

/// Picks arcs from a left to a right copy of some nodes so that each copy gets exactly the number that it needs, and
/// finds the arcs on which all such picks agree (as Regin's filter does for a matching). O(n m) at worst, but nearly
/// linear on most graphs. An object reuses its memory.
class DegreeFactor {
 public:
  struct Arc {
    int left, right;
    /// The caller's number for it.
    int name;
    bool taken = false;
  };

  /// The input: the left copies are numbered apart from the right ones, and `needs` has an entry for each of both.
  std::vector<Arc> arcs;
  std::vector<int> needs;

  /// Whether there is a pick; false too if the stop token ends the search for one. `needs` is spent.
  bool solve();
  /// Whether every pick agrees with Arc::taken.
  bool isFixed(const Arc& arc) const { return copies[arc.left].component != copies[arc.right].component; }

 private:
  struct Copy {
    int first = 0, next = 0;
    /// In a search for an augmenting path: its start, and the arc that led here.
    int start = -1, reachedBy = -1;
    int position = -1, low = 0, parent = -1, component = -1;
  };
  void index();
  /// Where the arc leads from this end in the residual graph, or -1 if it leads the other way.
  int across(int arc, int from) const {
    const Arc& at = arcs[arc];
    return at.taken == (from == at.right) ? at.left ^ at.right ^ from : -1;
  }
  bool augment(int start);
  void findComponents(int root);

  std::vector<Copy> copies;
  std::vector<int> incident, queue;
  int searches = 0, visited = 0;
};

}  // namespace Gecode::Graphs
