#pragma once

#include <deque>
#include <gecode/graph/search.hh>
#include <gecode/int.hh>
#include <random>
#include <vector>

#include "core/packing/packing.hh"

namespace Gecode::Graphs::Packing {

/// Large neighbourhood search for a packing, on Gecode's restart engine. Each restart frees the items around one seed
/// and keeps the rest of the best solution. An item stops being a seed once it was near the middle of a neighbourhood,
/// and becomes one again when the solution changes beside it in a later one. The search ends when no seed is left.
class Neighbourhoods {
 public:
  /// `solution` is where it starts.
  Neighbourhoods(const SetPacking& packing, const std::vector<int>& solution, const PackingNeighbourhoods& shape,
                 SearchRun& run);

  /// Returns the best solution.
  std::vector<int> search(PackingModel& root);

  /// The root's master() and slave() call these.
  bool master(Space& home, const MetaInfo& info);
  bool slave(Space& home, const BoolVarArray& chosen, const IntVar& objective);

 private:
  void adopt(const std::vector<int>& solution);
  void addSeed(int item);
  void addSeedsAround(int item);
  /// The next seed, or -1.
  int takeSeed();
  /// Which resources the next restart may give out anew.
  std::vector<bool> freeResources();

  const SetPacking& packing;
  SearchRun& run;
  const PackingNeighbourhoods& shape;
  std::mt19937 random;
  std::vector<bool> inBest, isSeed;
  /// The items near the middle of the present neighbourhood.
  std::vector<bool> isCentral;
  /// The item of the best solution that uses each resource, or -1.
  std::vector<int> owner;
  std::vector<int> best;
  int bestValue = 0;
  /// Holds every seed, and perhaps former ones.
  std::deque<int> queue;
  std::uint64_t searches = 0;
};

}  // namespace Gecode::Graphs::Packing
