#pragma once

#include "core/match/look-ahead.hh"
#include "core/var/space-array.hh"

namespace Gecode::Graphs {

/// Narrows the domains at the root, as far as the problem's filter asks, and breaks symmetries. Unless it is
/// `thorough` it compares only labels, loops and degrees. A match that it comes across is left in `witness`.
/// Throws Stopped.
ExecStatus prepareMatch(Space& home, MatchProblem& problem, MapView f, const MatchOptions& options, bool thorough,
                        Frontier& witness);

/// Posts forward checking, C1 and the problem's filter.
void postMatchPropagators(Home home, const std::shared_ptr<const MatchProblem>& problem, MapView f,
                          IntPropLevel allDifferent, IntPropLevel level);

void postDistinct(Home home, MapView f, IntPropLevel level);

/// Posts the propagator for graphs that are variables.
void postVariableMatch(Home home, const GraphVar& pattern, const GraphVar& target, MapView f,
                       const MatchOptions& options);

/// For an induced match of a pattern that is itself induced and has `size` nodes. The target is assigned, and f has a
/// value for absent nodes. Returns false, and posts nothing, if a graph has more than 256 nodes.
bool postCommonSubgraphBound(Home home, const GraphVar& pattern, const GraphVar& target, MapView f, const IntVar& size,
                             bool connected);

/// The problem of the first match() of a fixed pattern on `f`, or null.
inline const MatchProblem* problemOf(MapView f) {
  const MapContext* const context = f.varimp()->context();
  return context == nullptr ? nullptr : context->problem.get();
}

/// A propagator on one map variable.
class MapPropagator : public Propagator {
 public:
  PropCost cost(const Space&, const ModEventDelta&) const override { return price; }
  void reschedule(Space& home) override { MapView::schedule(home, *this, ME_MAP_FIXED); }
  size_t dispose(Space& home) override {
    f.cancel(home, *this, condition);
    Propagator::dispose(home);
    return sizeof(*this);
  }

  /// Whether every solution of problemOf(map) meets this constraint in exactly one way.
  bool followsFromMatchOn(MapView map) const { return map.varimp() == f.varimp() && followsFromMatch(); }

 protected:
  MapPropagator(Home home, MapView f, PropCond condition, PropCost price)
      : Propagator(home), f(f), condition(condition), price(price) {
    this->f.subscribe(home, *this, condition);
    MapView::schedule(home, *this, ME_MAP_FIXED);
  }
  MapPropagator(Space& home, MapPropagator& other)
      : Propagator(home, other), condition(other.condition), price(other.price) {
    f.update(home, other.f);
  }

  virtual bool followsFromMatch() const { return false; }

  MapView f;

 private:
  PropCond condition;
  PropCost price;
};

}  // namespace Gecode::Graphs
