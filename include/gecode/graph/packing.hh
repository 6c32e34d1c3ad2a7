#pragma once

#include <functional>
#include <gecode/graph/search.hh>
#include <gecode/int.hh>
#include <vector>

#include "bio/query/align/neighbourhoods.hh"
#include "bio/query/align/packing.hh"

namespace Gecode::Graphs::Align {

/// A packing as a space.
class PackingModel : public Space {
 public:
  explicit PackingModel(const Packing& packing, Neighbourhoods* neighbourhoods = nullptr);
  PackingModel(PackingModel& other);
  Space* copy() override { return new PackingModel(*this); }
  void constrain(const Space& best) override;
  bool master(const MetaInfo& info) override;
  bool slave(const MetaInfo& info) override;

  BoolVarArray chosen;
  IntVar objective;

 private:
  Neighbourhoods* neighbourhoods;
};

/// The first leaf of the packing's brancher. If the run stops before it, just the required items.
std::vector<int> firstLeaf(const Packing& packing, SearchRun& run);

/// The packing's start, improved by large neighbourhood search from these seeds.
std::vector<int> improveStart(const Packing& packing, const std::vector<int>& seeds, const Effort& effort,
                              SearchRun& run);

struct Optimum {
  std::vector<int> items;
  std::int64_t value = 0;
  /// What no solution exceeds; above `value` only if the run stopped.
  std::int64_t bound = 0;
};

/// The best solution, by branch and bound on each independent part. The packing's start must be a solution. Values and
/// bounds are reported to the run.
Optimum maximise(const Packing& packing, SearchRun& run);

}  // namespace Gecode::Graphs::Align
