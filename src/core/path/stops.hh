#pragma once

#include <optional>

#include "core/algorithm/shortest-paths.hh"
#include "core/path/approaches.hh"
#include "core/path/chains.hh"
#include "core/path/ends.hh"
#include "core/path/tour.hh"

namespace Gecode::Graphs::Path {

/// The stops of the path's ends.
constexpr int source = TourProblem::source, sink = TourProblem::sink;

Lengths lengthsOf(const std::optional<GraphWeights>& weights);

/// A limit on a path's weight, in terms of lengths, which are never negative.
struct LengthBudget {
  /// No path within the limit is longer. Distances are ints, so they tell nothing if this is `unreachable` or more.
  long long longest;
  /// What a path may weigh less than its length.
  long long rebate;
  /// Whether the upper bound as a whole exceeds the limit.
  bool tight;
};
LengthBudget lengthBudget(GraphView x, const std::optional<GraphWeights>& weights, int limit);

/// A path problem as a TourProblem. Its stops are the ends, chains of the lower bound, and single nodes. A leg is the
/// shortest way from one stop to another that passes no third, so a path gives a tour that is no longer.
/// An object reuses its memory.
class Stops {
 public:
  struct Stop {
    /// Where it is entered and left; -1 for an end that is not assigned.
    int entry = -1, exit = -1;
    /// Its chain, or -1.
    int chain = -1;
    /// The length of its nodes and edges.
    long long length = 0;
  };

  /// Starts with the two ends. False if the lower bound is part of no path.
  bool start(const Views& path, Lengths lengths);
  /// Whether the lower bound already joins the ends, so that there is no leg to find.
  bool joined() const { return chainList.ofSource() >= 0 && chainList.ofSource() == chainList.ofTarget(); }
  /// The chains that hold no assigned end.
  const std::vector<int>& innerChains() const { return inner; }

  /// Adds a stop that meets the goal; when undirected, one for each way through the chain.
  void addChain(int chain, unsigned goal);
  /// The stop of an undecided node, which is added if it is new.
  int addNode(int node);

  /// Finds all legs that are no longer than `limit`, and calls `found` with each stop while its legs can be traced.
  /// Returns false, with nothing of use, if it was stopped.
  [[nodiscard]] bool findLegs(long long limit, const std::function<void(int from)>& found = {});
  /// Appends the edges of a leg, and returns the node where they start.
  int trace(int from, int to, std::vector<int>& edges) const;

  /// Starts a search at a stop: forward from its exit, without its own length, or backward from its entry, with it.
  /// The length of the source always counts.
  void leave(int stop, Direction direction, long long limit);
  /// Goes on from the nodes that are no stops and that `wanted` accepts, as far as it can.
  template <class Wanted>
  void flood(Wanted wanted) {
    for (int node = paths.settle(); node >= 0; node = paths.settle())
      if (!isBarrier(node) && wanted(node)) paths.leave(node, paths.distance(node));
  }
  /// After findLegs(): searches from a stop through the nodes of those legs to each stop `to` that are at most
  /// `longest[to]` long. Other nodes may be missed, or get too great a distance.
  void floodLegs(int from, const double* longest, long long limit);

  int size() const { return static_cast<int>(list.size()); }
  const Stop& operator[](int stop) const { return list[stop]; }
  /// Whether a stop is entered or left at this node.
  bool isBarrier(int node) const { return barriers.contains(node); }
  const Chains& chains() const { return chainList; }
  long long lengthOf(int chain) const { return chainList.lengthOf(x.topology(), chain, lengths); }
  EndSet& sources() { return sourceSet; }
  EndSet& targets() { return targetSet; }
  ShortestPaths& search() { return paths; }
  TourProblem& tours() { return problem; }

 private:
  void add(Stop stop, unsigned goals);
  void approach(int to, long long limit, int effort);
  void findLegsFrom(int from, long long limit);

  GraphView x;
  Lengths lengths;
  Chains chainList;
  EndSet sourceSet, targetSet;
  std::vector<int> inner;
  std::vector<Stop> list;
  Bitset barriers;
  ShortestPaths paths;
  TourProblem problem;
  Approaches approaches;
  /// For each leg from the stop that was searched last, the node at which that search met the approach.
  std::vector<int> meetings;
};

}  // namespace Gecode::Graphs::Path
