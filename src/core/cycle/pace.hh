#pragma once

#include <gecode/graph/view.hh>
#include <gecode/int.hh>

#include "core/cycle/tuning.hh"

namespace Gecode::Graphs {

/// Says when a check of the whole graph is due; the propagators of one cycle share it. On a large graph it waits for
/// many decisions, or until an edge is excluded by anything but the cycle's own rules. That is how search steps back,
/// so the check runs at each step until search has left a dead end. It depends only on the way to its space.
class Pace : LocalHandle {
 public:
  explicit Pace(Space& home) : LocalHandle(new (home) State(home)) {}
  Pace(Space& home, Pace& other) { update(home, other); }

  bool due(GraphView x) const { return x.undecidedCount() <= std::max(state().dueAt, CycleTuning::alwaysCheckedUpTo); }
  void hurry() { state().dueAt = Int::Limits::max; }
  void checked(GraphView x) {
    const int undecided = x.undecidedCount();
    state().checkedAt = undecided;
    state().dueAt = undecided - undecided / CycleTuning::shareToWaitFor;
  }
  /// Whether nothing has changed since the last check ended.
  bool isAsChecked(GraphView x) const { return x.undecidedCount() == state().checkedAt; }

 private:
  struct State : LocalObject {
    explicit State(Space& home) : LocalObject(home) {}
    State(Space& home, State& other) : LocalObject(home, other), dueAt(other.dueAt), checkedAt(other.checkedAt) {}
    Actor* copy(Space& home) override { return new (home) State(home, *this); }

    int dueAt = Int::Limits::max, checkedAt = -1;
  };
  State& state() const { return *static_cast<State*>(object()); }
};

}  // namespace Gecode::Graphs
