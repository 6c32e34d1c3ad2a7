#pragma once

#include "core/match/problem.hh"
#include "core/var/space-array.hh"

namespace Gecode::Graphs {

/// Narrows the domains at the root, as far as the problem's filter asks, and breaks symmetries.
ExecStatus prepareMatch(Space& home, MatchProblem& problem, MapView f, const MatchOptions& options);

/// Posts forward checking, C1 and the problem's filter. Returns how many propagators those are.
unsigned postMatchPropagators(Home home, const std::shared_ptr<const MatchProblem>& problem, MapView f,
                              IntPropLevel allDifferent);

void postDistinct(Home home, MapView f, IntPropLevel level);

/// Posts the propagator for graphs that are variables.
void postVariableMatch(Home home, const GraphVar& pattern, const GraphVar& target, MapView f,
                       const MatchOptions& options);

/// A propagator on one map variable.
template <PropCond Condition>
class MapPropagator : public Propagator {
 public:
  PropCost cost(const Space&, const ModEventDelta&) const override { return price; }
  void reschedule(Space& home) override { MapView::schedule(home, *this, ME_MAP_FIXED); }
  size_t dispose(Space& home) override {
    f.cancel(home, *this, Condition);
    Propagator::dispose(home);
    return sizeof(*this);
  }

 protected:
  MapPropagator(Home home, MapView f, PropCost price) : Propagator(home), f(f), price(price) {
    this->f.subscribe(home, *this, Condition);
    MapView::schedule(home, *this, ME_MAP_FIXED);
  }
  MapPropagator(Space& home, MapPropagator& other) : Propagator(home, other), price(other.price) {
    f.update(home, other.f);
  }

  MapView f;

 private:
  PropCost price;
};

}  // namespace Gecode::Graphs
