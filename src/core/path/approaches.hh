#pragma once

#include <gecode/graph/bits.hh>
#include <vector>

namespace Gecode::Graphs::Path {

/// What short backward searches from the stops have found. A forward search that meets one knows the rest of its leg,
/// and so can end long before it would reach the stop. An object reuses its memory.
class Approaches {
 public:
  /// A way from a node to a stop.
  struct Way {
    int stop;
    /// Its first edge, or -1 if the node is where the stop is entered.
    int edge;
    /// With the stop's length, and without the node's.
    long long length;
    int next;
  };

  void reset(int nodes, int stops) {
    known.reset(nodes);
    if (static_cast<int>(firstWays.size()) < nodes) firstWays.resize(nodes);
    ways.clear();
    radii.assign(stops, 0);
  }

  void add(int node, int stop, int edge, long long length) {
    ways.push_back({stop, edge, length, known.contains(node) ? firstWays[node] : -1});
    firstWays[node] = static_cast<int>(ways.size()) - 1;
    known.add(node);
  }

  template <class Visit>
  void forEachWay(int node, Visit visit) const {
    if (!known.contains(node)) return;
    for (int at = firstWays[node]; at >= 0; at = ways[at].next) visit(ways[at]);
  }

  /// The first edge of the way from the node to the stop, which must be known.
  int edgeToward(int node, int stop) const {
    int at = firstWays[node];
    while (ways[at].stop != stop) at = ways[at].next;
    return ways[at].edge;
  }

  /// For each stop: a way to it that is better than the known one, or starts at a node without one, is this long at
  /// least.
  std::vector<long long> radii;

 private:
  Bitset known;
  std::vector<int> firstWays;
  std::vector<Way> ways;
};

}  // namespace Gecode::Graphs::Path
