#pragma once

#include <gecode/graph/path.hh>
#include <gecode/graph/stop.hh>
#include <gecode/graph/view.hh>

/// The propagators of path(). The first is enough to decide the constraint; the others only filter.
namespace Gecode::Graphs::Path {

/// A path variable and its ends.
struct Views {
  GraphView x;
  Int::IntView source, target;

  void update(Space& home, Views& other) {
    x.update(home, other.x);
    source.update(home, other.source);
    target.update(home, other.target);
  }
  bool assigned() const { return x.assigned() && source.assigned() && target.assigned(); }
};

using Hurry = std::function<bool()>;

/// Adds PathOptions::hurry, if there is one, to the stop token until the end of a scope.
class HurryScope {
 public:
  explicit HurryScope(const Hurry& hurry) {
    if (hurry) scope.emplace(token.emplace(std::cref(hurry)));
  }

 private:
  std::optional<StopWhen> token;
  std::optional<StopScope> scope;
};

/// A propagator that runs on any change of a path or its ends.
class PathPropagator : public Propagator {
 public:
  PropCost cost(const Space&, const ModEventDelta&) const override { return expense; }
  void reschedule(Space& home) override;
  size_t dispose(Space& home) override;

 protected:
  /// `expense` only orders them, whatever the size of the graph: degrees, distances, cuts, and last the bound.
  PathPropagator(Home home, Views views, PropCost expense);
  PathPropagator(Space& home, PathPropagator& other) : Propagator(home, other), expense(other.expense) {
    path.update(home, other.path);
  }

  Views path;

 private:
  PropCost expense;
};

void postDegrees(Home home, Views path);
void postCuts(Home home, Views path, const NodeGroups& exclusive);
/// The path weighs at most `limit`; without weights, it has at most that many edges. If `lazy`, nothing is done until
/// the limit is below the weight of the whole upper bound. It ends once `superseded`, if given, is true.
void postDistances(Home home, Views path, const std::optional<GraphWeights>& weights, Int::IntView limit, bool lazy,
                   const Hurry& hurry, Int::BoolView superseded = {});

}  // namespace Gecode::Graphs::Path
