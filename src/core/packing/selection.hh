#pragma once

#include <gecode/int.hh>
#include <memory>

#include "core/packing/packing.hh"
#include "core/packing/relaxation.hh"

namespace Gecode::Graphs::Packing {

/// What the propagators and the brancher of one packing share within a space.
class Selection : public LocalObject {
 public:
  Selection(Space& home, const SetPacking& packing, const BoolVarArgs& chosen);
  Selection(Space& home, Selection& other);
  Actor* copy(Space& home) override { return new (home) Selection(home, *this); }
  std::size_t dispose(Space& home) override;

  /// Rejects the rivals of the items that were chosen since the last call, and brings the members below up to date.
  ExecStatus settle(Space& home);
  /// What every completion is worth at least.
  int guaranteed() const { return value + losses; }

  const SetPacking packing;
  ViewArray<Int::BoolView> x;
  ItemState* states;
  /// The first `openCount` entries are the open items, in increasing order.
  int* open;
  int openCount;
  /// The worth of the chosen items, and the sum of the negative scores of the open ones.
  int value = 0, losses = 0;
  /// The last relaxation on the way to this space, if any.
  std::shared_ptr<const Relaxation> relaxation;
};

/// The private parts of the public classes.
struct Access {
  static Selection& selectionOf(const PackingGuide& guide) { return *static_cast<Selection*>(guide.object()); }
  static bool isPosted(const PackingGuide& guide) { return guide.object() != nullptr; }
  static PackingGuide guideOf(Selection& selection) {
    PackingGuide guide;
    guide.object(&selection);
    return guide;
  }
  static Neighbourhoods*& neighbourhoodsOf(PackingModel& model) { return model.neighbourhoods; }
};

}  // namespace Gecode::Graphs::Packing
