#pragma once

#include <gecode/int.hh>
#include <memory>

#include "bio/query/align/packing.hh"
#include "bio/query/align/relaxation.hh"

namespace Gecode::Graphs::Align {

/// Makes `chosen` a solution of the packing whose worth is `objective`, and branches on it. Both variables are created
/// here. The packing must outlive the space and its clones, and its ceiling must be within Gecode's integers.
void postPacking(Space& home, const Packing& packing, BoolVarArray& chosen, IntVar& objective);

/// While it lives, the long steps of this thread's propagators and branchers end early once `run` has stopped.
class StopWatching {
 public:
  explicit StopWatching(const SearchRun& run);
  StopWatching(const StopWatching&) = delete;
  StopWatching& operator=(const StopWatching&) = delete;
  ~StopWatching();

  /// The run that is watched, if any.
  static const SearchRun* run();

 private:
  const SearchRun* outer;
};

std::vector<int> chosenItems(const BoolVarArray& chosen);

/// What the propagators and the brancher of one packing share within a space.
class Selection : public LocalObject {
 public:
  Selection(Space& home, const Packing& packing, const BoolVarArgs& chosen);
  Selection(Space& home, Selection& other);
  Actor* copy(Space& home) override { return new (home) Selection(home, *this); }
  std::size_t dispose(Space& home) override;

  /// Rejects the rivals of the items that were chosen since the last call, and brings the members below up to date.
  ExecStatus settle(Space& home);
  /// What every completion is worth at least.
  int guaranteed() const { return value + losses; }

  const Packing& packing;
  ViewArray<Int::BoolView> x;
  ItemState* states;
  /// The first `openCount` entries are the open items, in increasing order.
  int* open;
  int openCount;
  /// The worth of the chosen items, and the sum of the negative scores of the open ones.
  int value = 0, losses = 0;
  /// The last relaxation on the way to this space, if any.
  std::shared_ptr<const Relaxation> relaxation;
  /// Whether the search has taken a step since it was made.
  bool branched = false;
};

/// Tries the packing's start, and then follows the relaxation if there is one and GWMIN2 if not.
void branchOnSelection(Space& home, Selection& selection);

}  // namespace Gecode::Graphs::Align
