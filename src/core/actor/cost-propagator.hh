#pragma once

#include <gecode/graph/stop.hh>
#include <gecode/graph/view.hh>
#include <gecode/graph/weights.hh>
#include <gecode/int.hh>

namespace Gecode::Graphs {

/// The base of propagators that bound the weight of `x` from below, which is dear. The constraint itself is decided by
/// others: one for the shape, and weights() for the sum.
class CostPropagator : public Propagator {
 public:
  PropCost cost(const Space&, const ModEventDelta&) const override {
    return PropCost::cubic(PropCost::HI, std::max(x.possibleNodeCount(), 4));
  }
  void reschedule(Space& home) override {
    x.reschedule(home, *this, PC_GRAPH_ANY);
    total.reschedule(home, *this, Int::PC_INT_BND);
  }

  ExecStatus propagate(Space& home, const ModEventDelta&) override {
    if (x.assigned()) return home.ES_SUBSUMED(*this);
    const int before = x.undecidedCount();
    if (boundedAt == std::pair(openChoices(), total.max()) || stopRequested()) return ES_FIX;
    GraphEdit edit(x);
    GECODE_ES_CHECK(bound(home, edit));
    GECODE_ME_CHECK(edit.commit(home));
    if (x.assigned()) return home.ES_SUBSUMED(*this);
    if (worthRepeating(before)) return ES_NOFIX;
    boundedAt = {openChoices(), total.max()};
    return ES_FIX;
  }

  size_t dispose(Space& home) override {
    home.ignore(*this, AP_DISPOSE);
    x.cancel(home, *this, PC_GRAPH_ANY);
    total.cancel(home, *this, Int::PC_INT_BND);
    weights.~GraphWeights();
    Propagator::dispose(home);
    return sizeof(*this);
  }

 protected:
  CostPropagator(Home home, GraphView graph, GraphWeights table, Int::IntView sum)
      : Propagator(home), x(graph), total(sum), weights(std::move(table)) {
    home.notice(*this, AP_DISPOSE);
    x.subscribe(home, *this, PC_GRAPH_ANY);
    total.subscribe(home, *this, Int::PC_INT_BND);
  }
  CostPropagator(Space& home, CostPropagator& other)
      : Propagator(home, other), weights(other.weights), boundedAt(other.boundedAt) {
    x.update(home, other.x);
    total.update(home, other.total);
  }

  /// Raises the least total, and removes what would exceed the greatest.
  virtual ExecStatus bound(Space& home, GraphEdit& edit) = 0;
  /// A number that falls with each change that bound() should see, but for those of the total.
  virtual long long openChoices() const { return x.undecidedCount(); }

  /// Whether enough has been decided, since there were `before` undecided nodes and edges, to hope for a better bound.
  bool worthRepeating(int before) const { return (before - x.undecidedCount()) * worthwhileShare >= before; }

  GraphView x;
  Int::IntView total;
  GraphWeights weights;

 private:
  /// A bound is computed again while that decides one in so many. The fixpoint thus depends on the order of
  /// propagation.
  static constexpr long long worthwhileShare = 20;

  /// The open choices and the greatest total at the end of the last run.
  std::pair<long long, int> boundedAt = {-1, 0};
};

}  // namespace Gecode::Graphs
