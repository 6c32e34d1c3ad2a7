#include "core/packing/selection.hh"

#include <algorithm>
#include <cmath>
#include <gecode/graph/exception.hh>
#include <gecode/graph/facts.hh>
#include <gecode/graph/stop.hh>

#include "core/packing/tuning.hh"
#include "core/var/space-array.hh"

namespace Gecode::Graphs::Packing {
namespace {

/// A row for each resource, and a column for each link that is 1 just if both its items are.
void writeRows(LinearProgram& program, const SetPacking& packing, const std::vector<Column>& items, Column worth) {
  for (int resource = 0; resource < packing.resourceCount(); resource++) {
    LinearTerms users;
    for (const int user : packing.users(resource)) users.push_back({items[user]});
    if (users.size() > 1) program.addRow(LinearRow::atMost(std::move(users), 1));
  }
  LinearTerms sum;
  for (int item = 0; item < packing.itemCount(); item++) sum.push_back({items[item], packing.item(item).score});
  for (int link = 0; link < packing.linkCount(); link++) {
    const Column both = program.addColumn(0, 1), one = items[packing.link(link).one],
                 other = items[packing.link(link).other];
    for (const Column end : {one, other}) program.addRow(LinearRow::atMost({{both}, {end, -1}}, 0));
    program.addRow(LinearRow::atMost({{one}, {other}, {both, -1}}, 1));
    sum.push_back({both, packing.link(link).score});
  }
  program.define(worth, std::move(sum));
}

/// A propagator over a selection and its objective, which it follows with the condition `OnObjective`.
template <PropCond OnObjective>
class SelectionPropagator : public Propagator {
 public:
  /// Does not schedule it, since that asks for its cost.
  SelectionPropagator(Home home, Selection& selection, Int::IntView objective)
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
class Conflicts : public SelectionPropagator<Int::PC_INT_VAL>, public Relaxable {
 public:
  using SelectionPropagator::SelectionPropagator;
  Actor* copy(Space& home) override { return new (home) Conflicts(home, *this); }
  PropCost cost(const Space&, const ModEventDelta&) const override {
    return PropCost::linear(PropCost::LO, selection.openCount);
  }
  std::size_t dispose(Space& home) override {
    SelectionPropagator::dispose(home);
    return sizeof(*this);
  }

  void record(Facts& facts) const override {
    std::vector<Column> items;
    for (const Int::BoolView x : selection.x) items.push_back(facts.column(x));
    facts.add([packing = selection.packing, items, worth = facts.column(objective)](LinearProgram& program) {
      writeRows(program, packing, items, worth);
    });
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
/// below the objective. It rests while every completion is good enough. Each relaxation starts from the one before it,
/// which belongs to the space: the same steps give the same space, wherever it was cloned on the way.
class UpperBound : public SelectionPropagator<Int::PC_INT_BND> {
 public:
  using SelectionPropagator::SelectionPropagator;
  UpperBound(Space& home, UpperBound& other) : SelectionPropagator(home, other), lastSeen(other.lastSeen) {}
  Actor* copy(Space& home) override { return new (home) UpperBound(home, *this); }
  PropCost cost(const Space&, const ModEventDelta&) const override {
    return PropCost::crazy(PropCost::HI, selection.x.size());
  }
  std::size_t dispose(Space& home) override {
    SelectionPropagator::dispose(home);
    return sizeof(*this);
  }

  ExecStatus propagate(Space& home, const ModEventDelta&) override {
    GECODE_ES_CHECK(selection.settle(home));
    if (lastSeen == progress()) return ES_FIX;
    for (bool again = true; again && selection.openCount > 0 && objective.min() > selection.guaranteed();) {
      const int before = selection.openCount;
      const double needed = static_cast<double>(objective.min()) - selection.value;
      if (!relax(needed)) break;
      GECODE_ES_CHECK(prune(home, selection.relaxation->bound() - needed));
      GECODE_ES_CHECK(selection.settle(home));
      again = selection.openCount <= Tuning::mostLeftToSolveAgain * before;
    }
    lastSeen = progress();
    return selection.openCount == 0 ? home.ES_SUBSUMED(*this) : ES_FIX;
  }

 private:
  std::pair<int, int> progress() const { return {selection.openCount, objective.min()}; }

  /// Says whether the search left time for it.
  bool relax(double needed) {
    try {
      const auto relaxation = selection.relaxation ? std::make_shared<Relaxation>(selection.packing, selection.states,
                                                                                  *selection.relaxation)
                                                   : std::make_shared<Relaxation>(selection.packing, selection.states);
      relaxation->tighten(needed);
      selection.relaxation = relaxation;
      return true;
    } catch (const Stopped&) {
      return false;
    }
  }

  ExecStatus prune(Space& home, double slack) {
    if (slack < 0) return ES_FAILED;
    const Relaxation& relaxation = *selection.relaxation;
    const double most = std::floor(selection.value + relaxation.bound());
    if (most < objective.max()) GECODE_ME_CHECK(objective.lq(home, static_cast<int>(most)));
    for (int position = 0; position < selection.openCount; position++) {
      const double reducedCost = relaxation.reducedCost(position);
      if (std::abs(reducedCost) > slack)
        GECODE_ME_CHECK(selection.x[relaxation.items()[position]].eq(home, reducedCost > 0 ? 1 : 0));
    }
    return ES_OK;
  }

  /// What the last run left, so that the others' answers to it do not start another.
  std::pair<int, int> lastSeen{-1, 0};
};

}  // namespace

Selection::Selection(Space& home, const SetPacking& packing, const BoolVarArgs& chosen)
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
    losses += std::min(packing.item(item).score, 0);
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
      relaxation(other.relaxation) {
  x.update(home, other.x);
  std::copy_n(other.states, x.size(), states);
  std::copy_n(other.open, openCount, open);
}

std::size_t Selection::dispose(Space& home) {
  home.ignore(*this, AP_DISPOSE);
  relaxation.~shared_ptr();
  packing.~SetPacking();
  return sizeof(*this);
}

ExecStatus Selection::settle(Space& home) {
  for (int at = 0; at < openCount; at++) {
    const int item = open[at];
    if (!x[item].one()) continue;
    for (const int resource : packing.item(item).resources) {
      for (const int rival : packing.users(resource)) {
        if (rival != item) GECODE_ME_CHECK(x[rival].zero(home));
      }
    }
    value += gainOf(packing, item, states);
    states[item] = ItemState::Chosen;
  }
  const auto isDecided = [&](int item) {
    if (x[item].none()) return false;
    if (x[item].zero()) states[item] = ItemState::Rejected;
    losses -= std::min(packing.item(item).score, 0);
    return true;
  };
  openCount = static_cast<int>(std::remove_if(open, open + openCount, isDecided) - open);
  return ES_OK;
}

}  // namespace Gecode::Graphs::Packing

namespace Gecode {

void PackingGuide::update(Space& home, PackingGuide& other) {
  if (other.object() != nullptr) LocalHandle::update(home, other);
}

PackingGuide pack(Home home, const SetPacking& packing, const BoolVarArgs& chosen, IntVar worth, IntPropLevel level) {
  namespace Packing = Graphs::Packing;
  if (chosen.size() != packing.itemCount()) throw Graphs::ArgumentSizeMismatch("pack");
  for (int item = 0; item < packing.itemCount(); item++)
    if (packing.item(item).required) rel(home, chosen[item], IRT_EQ, 1);
  rel(home, worth, IRT_LQ, packing.ceiling());
  if (home.failed()) return {};
  const PostInfo posting(home);
  Packing::Selection& selection = *new (home) Packing::Selection(home, packing, chosen);
  (new (home) Packing::Conflicts(home, selection, worth))->reschedule(home);
  if (vbd(level) != IPL_VAL && ba(level) != IPL_BASIC)
    (new (home) Packing::UpperBound(home, selection, worth))->reschedule(home);
  return Packing::Access::guideOf(selection);
}

}  // namespace Gecode
