#include "bio/query/align/selection.hh"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/var/space-array.hh"

namespace Gecode::Graphs::Align {
namespace {

thread_local const SearchRun* watchedRun = nullptr;

/// A propagator over a selection and its objective, which it follows with the condition `OnObjective`.
template <PropCond OnObjective>
class SelectionPropagator : public Propagator {
 public:
  /// Does not schedule it, since that asks for its cost.
  SelectionPropagator(Space& home, Selection& selection, Int::IntView objective)
      : Propagator(home), selection(selection), objective(objective) {
    selection.x.subscribe(home, *this, Int::PC_BOOL_VAL, false);
    objective.subscribe(home, *this, OnObjective, false);
  }
  SelectionPropagator(Space& home, SelectionPropagator& other)
      : Propagator(home, other), selection(*static_cast<Selection*>(other.selection.fwd(home))) {
    objective.update(home, other.objective);
  }

  void reschedule(Space& home) final { Int::IntView::schedule(home, *this, Int::ME_INT_BND); }
  std::size_t dispose(Space& home) override {
    selection.x.cancel(home, *this, Int::PC_BOOL_VAL);
    objective.cancel(home, *this, OnObjective);
    Propagator::dispose(home);
    return sizeof(*this);
  }

 protected:
  Selection& selection;
  Int::IntView objective;
};

/// Rejects every item that shares a resource with a chosen one, which is complete for the conflicts. Keeps the
/// objective above what is certain, and fixes it at the end.
class Conflicts : public SelectionPropagator<Int::PC_INT_VAL> {
 public:
  using SelectionPropagator::SelectionPropagator;
  Actor* copy(Space& home) override { return new (home) Conflicts(home, *this); }
  PropCost cost(const Space&, const ModEventDelta&) const override {
    return PropCost::linear(PropCost::LO, selection.openCount);
  }

  ExecStatus propagate(Space& home, const ModEventDelta&) override {
    GECODE_ES_CHECK(selection.settle(home));
    GECODE_ME_CHECK(objective.gq(home, selection.guaranteed()));
    if (selection.openCount > 0) return ES_FIX;
    GECODE_ME_CHECK(objective.eq(home, selection.value));
    return home.ES_SUBSUMED(*this);
  }
};

/// Keeps the objective below the linear relaxation, and decides each item whose other value would take the relaxation
/// below the objective. It rests while every completion is good enough.
class UpperBound : public SelectionPropagator<Int::PC_INT_BND> {
 public:
  using SelectionPropagator::SelectionPropagator;
  Actor* copy(Space& home) override { return new (home) UpperBound(home, *this); }
  PropCost cost(const Space&, const ModEventDelta&) const override {
    return PropCost::crazy(PropCost::HI, selection.x.size());
  }

  ExecStatus propagate(Space& home, const ModEventDelta&) override {
    GECODE_ES_CHECK(selection.settle(home));
    if (selection.openCount == 0) return home.ES_SUBSUMED(*this);
    if (objective.min() <= selection.guaranteed() || isFresh()) return ES_FIX;

    const double needed = static_cast<double>(objective.min()) - selection.value;
    const Relaxation& relaxation = relax(needed);
    const double slack = relaxation.bound() - needed;
    if (slack < 0) return ES_FAILED;
    const double most = std::floor(selection.value + relaxation.bound());
    if (most < objective.max()) GECODE_ME_CHECK(objective.lq(home, static_cast<int>(most)));
    int undecided = selection.openCount;
    for (int position = 0; position < selection.openCount; position++) {
      const double reducedCost = relaxation.reducedCost(position);
      if (std::abs(reducedCost) <= slack) continue;
      GECODE_ME_CHECK(selection.x[relaxation.items()[position]].eq(home, reducedCost > 0 ? 1 : 0));
      undecided--;
    }
    return undecided == 0 ? home.ES_SUBSUMED(*this) : ES_FIX;
  }

 private:
  /// Within one search node, solving again pays only once much was decided.
  bool isFresh() const {
    constexpr double mostLeft = 0.7;
    return selection.relaxation && !selection.branched &&
           selection.openCount > mostLeft * static_cast<double>(selection.relaxation->items().size());
  }

  const Relaxation& relax(double needed) {
    const auto relaxation =
        selection.relaxation ? std::make_shared<Relaxation>(selection.packing, selection.states, *selection.relaxation)
                             : std::make_shared<Relaxation>(selection.packing, selection.states);
    relaxation->tighten(needed, watchedRun);
    selection.relaxation = relaxation;
    selection.branched = false;
    return *relaxation;
  }
};

}  // namespace

StopWatching::StopWatching(const SearchRun& run) : outer(std::exchange(watchedRun, &run)) {}
StopWatching::~StopWatching() { watchedRun = outer; }
const SearchRun* StopWatching::run() { return watchedRun; }

Selection::Selection(Space& home, const Packing& packing, const BoolVarArgs& chosen)
    : LocalObject(home),
      packing(packing),
      x(home, chosen),
      states(spaceArray<ItemState>(home, x.size())),
      open(spaceArray<int>(home, x.size())),
      openCount(x.size()) {
  home.notice(*this, AP_DISPOSE);
  for (int item = 0; item < x.size(); item++) {
    states[item] = ItemState::Open;
    open[item] = item;
    losses += std::min(packing.items[item].score, 0);
  }
}

Selection::Selection(Space& home, Selection& other)
    : LocalObject(home, other),
      packing(other.packing),
      states(spaceArray<ItemState>(home, other.x.size())),
      open(spaceArray<int>(home, other.openCount)),
      openCount(other.openCount),
      value(other.value),
      losses(other.losses),
      relaxation(other.relaxation),
      branched(other.branched) {
  x.update(home, other.x);
  std::copy_n(other.states, x.size(), states);
  std::copy_n(other.open, openCount, open);
}

std::size_t Selection::dispose(Space& home) {
  home.ignore(*this, AP_DISPOSE);
  relaxation.~shared_ptr();
  return sizeof(*this);
}

ExecStatus Selection::settle(Space& home) {
  for (int at = 0; at < openCount; at++) {
    const int item = open[at];
    if (!x[item].one()) continue;
    for (const int resource : packing.items[item].resources) {
      for (const int rival : packing.users[resource]) {
        if (rival != item) GECODE_ME_CHECK(x[rival].zero(home));
      }
    }
    value += gainOf(packing, item, states);
    states[item] = ItemState::Chosen;
  }
  const auto isDecided = [&](int item) {
    if (x[item].none()) return false;
    if (x[item].zero()) states[item] = ItemState::Rejected;
    losses -= std::min(packing.items[item].score, 0);
    return true;
  };
  openCount = static_cast<int>(std::remove_if(open, open + openCount, isDecided) - open);
  return ES_OK;
}

void postPacking(Space& home, const Packing& packing, BoolVarArray& chosen, IntVar& objective) {
  chosen = BoolVarArray(home, packing.itemCount(), 0, 1);
  Selection& selection = *new (home) Selection(home, packing, chosen);
  objective = IntVar(home, selection.guaranteed(), static_cast<int>(packing.ceiling()));
  for (const int item : packing.required) rel(home, chosen[item], IRT_EQ, 1);
  (new (home) Conflicts(home, selection, objective))->reschedule(home);
  (new (home) UpperBound(home, selection, objective))->reschedule(home);
  branchOnSelection(home, selection);
}

std::vector<int> chosenItems(const BoolVarArray& chosen) {
  std::vector<int> items;
  for (int item = 0; item < chosen.size(); item++) {
    if (chosen[item].one()) items.push_back(item);
  }
  return items;
}

}  // namespace Gecode::Graphs::Align
