#pragma once

#include "core/path/leg-graph.hh"

namespace Gecode::Graphs::Path {

/// The duals of a programme over legs, as they apply to one leg: its reduced cost is its length less its reward.
struct LegPrices {
  /// Of each arc; never negative.
  std::vector<double> lengths;
  /// By the first stop (row) and the last; -`endless` where there may be no leg.
  std::vector<double> rewards;
  /// The part of the rewards that depends on the first stop alone. It only guides the searches.
  std::vector<double> forLeaving;
};

/// Finds legs by their reduced cost, with a search from each stop that one backward search keeps narrow.
class LegPricer {
 public:
  explicit LegPricer(const LegGraph& graph) : graph(graph) {}

  /// Must come before the searches. The prices must outlive them.
  void setPrices(const LegPrices& given);
  /// Searches for the legs from a stop whose reduced cost is at most `most`.
  void searchFrom(int stop, double most);

  /// These three follow searchFrom(). The least reduced cost of a leg to a stop, if it is within the limit.
  double reducedCost(int to) const { return forward.distances[to] - reward(from, to); }
  /// The arcs of that leg.
  std::vector<int> trace(int to) const;
  /// Adds the arcs of all legs within the limit.
  void markArcs(Bitset& arcs);

 private:
  /// Dijkstra's algorithm in real numbers.
  struct Search {
    void start(int vertices);
    bool arrive(int vertex, double distance);
    int settle();

    std::vector<double> distances;
    std::vector<int> reached;
    std::vector<std::pair<double, int>> heap;
  };
  double reward(int first, int last) const { return prices->rewards[first * graph.stopCount() + last]; }

  const LegGraph& graph;
  const LegPrices* prices = nullptr;
  /// From each vertex, the least that the rest of a leg adds to its reduced cost, but for LegPrices::forLeaving.
  Search onward;
  Search forward, backward;
  std::vector<int> entries;
  int from = source;
  double limit = 0;
};

}  // namespace Gecode::Graphs::Path
