#pragma once

#include <gecode/graph/facts.hh>

#include "core/hyperpath/steps.hh"

namespace Gecode::Graphs {

/// The LM-cut bound (Helmert and Domshlak 2009). A landmark is a set of steps of which every plan has one. Each is cut
/// from the graph in which a step hangs on its dearest input alone, and its least cost is taken from all its steps.
class LandmarkCuts {
 public:
  /// What any plan costs at least, or infiniteWeight. It ends early once that is above `enough`, or if it is stopped.
  long long run(const Steps& steps, long long enough);

  /// What is left of each step's cost.
  const std::vector<long long>& reducedCosts() const { return reduced; }
  /// What a plan that derives the node costs at least above the bound.
  long long surcharge(int node) const { return distance[node]; }
  const std::vector<std::vector<int>>& landmarks() const { return found; }

 private:
  enum class Zone : char { None, Goal, Start };

  void findDistances(const Steps& steps);
  void lowerDistances(const Steps& steps, const std::vector<int>& cheaper);
  void offer(const Steps& steps, int step);
  std::vector<int> findCut(const Steps& steps);

  std::vector<long long> reduced;
  /// The cost of the dearest chain in a node's best derivation.
  std::vector<long long> distance;
  /// For each step, its dearest input, or -1 if it cannot be taken.
  std::vector<int> dearest;
  std::vector<int> missing, pending;
  std::vector<Zone> zone;
  std::vector<std::vector<int>> found;
  DistanceQueue queue;
};

/// Tells the LP what each node needs, and separates the landmarks of the required nodes.
void writeHyperpath(const std::shared_ptr<const Hypergraph>& hypergraph, const GraphColumns& columns,
                    LinearProgram& program);

}  // namespace Gecode::Graphs
