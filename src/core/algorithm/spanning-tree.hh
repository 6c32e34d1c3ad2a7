#pragma once

#include <vector>

#include "core/algorithm/distance-queue.hh"

namespace Gecode::Graphs {

/// A lightest spanning forest by Kruskal's method, and what it would cost to differ from it. O(m log m). An object
/// reuses its memory.
class SpanningTree {
 public:
  struct Edge {
    long long weight;
    int one, other;
    /// The caller's number for it.
    int name;
    /// Taken before all others, and never replaced.
    bool forced = false;
    /// Set by span().
    bool taken = false;
    /// Set by price(): how much heavier the lightest forest is that lacks this edge if it was taken, or has it if it
    /// was not; infiniteWeight if there is none.
    long long regret = 0;
  };

  /// The input, which span() reorders.
  std::vector<Edge> edges;

  /// The weight of the forest. The ends of the edges are below `nodes`.
  long long span(int nodes);
  int takenCount() const { return taken; }
  void price();

 private:
  /// A node of the forest, once that is rooted.
  struct Rooted {
    int parent, edge, depth;
    /// The nearest node, from this one upward, whose edge to its parent has no replacement yet.
    int open;
  };
  /// How Kruskal's method put one component under another. There is no path compression, so the edge that joined two
  /// nodes can be found again.
  struct Merge {
    int above, edge, size;
  };
  int top(int node) const;
  long long takeFrom(std::vector<Edge>::iterator first, std::vector<Edge>::iterator last);
  int heaviestBetween(int one, int other) const;
  void root();
  int firstOpen(int node);

  std::vector<Merge> merges;
  std::vector<Rooted> rooted;
  std::vector<int> degrees, edgeSums, order;
  int taken = 0;
};

}  // namespace Gecode::Graphs
