#pragma once

#include <deque>
#include <gecode/graph/search.hh>
#include <gecode/int.hh>
#include <random>
#include <vector>

#include "bio/query/align/packing.hh"

namespace Gecode::Graphs::Align {

/// How each neighbourhood is searched.
struct Effort {
  /// About `items` items are freed, around this many seeds.
  std::size_t seeds;
  std::size_t items;
  /// The search restarts after more failures than this. With 0 it only rounds the relaxation, once.
  unsigned failures;
  /// What a better solution must gain.
  int leastGain;
};

/// Large neighbourhood search for a packing, on Gecode's restart engine. Each restart frees the items around one seed
/// and keeps the rest of the best solution. An item stops being a seed once it was near the middle of a neighbourhood,
/// and becomes one again when the solution changes beside it in a later one. The search ends when no seed is left.
class Neighbourhoods {
 public:
  /// `solution` is where it starts.
  Neighbourhoods(const Packing& packing, const std::vector<int>& solution, const Effort& effort, SearchRun& run);

  /// Searches from these seeds. The root's master() and slave() must call those below; `visit` gets each better
  /// solution, and returns its items.
  void search(Space& root, const std::vector<int>& seeds, const std::function<std::vector<int>(Space&)>& visit);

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

  const Packing& packing;
  SearchRun& run;
  const Effort effort;
  std::mt19937 random;
  std::vector<bool> inBest, isSeed;
  /// The items near the middle of the present neighbourhood.
  std::vector<bool> isCentral;
  /// The item of the best solution that uses each resource, or -1.
  std::vector<int> owner;
  std::int64_t bestValue = 0;
  /// Holds every seed, and perhaps former ones.
  std::deque<int> queue;
  std::uint64_t searches = 0;
};

}  // namespace Gecode::Graphs::Align
