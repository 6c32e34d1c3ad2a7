#pragma once

#include "core/path/relaxation.hh"

namespace Gecode::Graphs::Path {

struct LegSolution;

/// What the bound has found out about a domain, which may have shrunk since.
struct Findings {
  /// The lightest path that came up and met all conditions.
  Walk support;
  /// The walk of the state-space relaxation, and a node to branch on or -1; see Relaxed.
  Walk relaxed;
  int candidate = -1;
  bool missesList = false;
  Refinement refinement;
  /// What that relaxation has spent since the domain last changed.
  long long work = 0;
  /// Set once the linear programme has taken over.
  std::shared_ptr<const LegSolution> legs;
};

/// The propagator that bounds a path by its relaxations, as a brancher sees it. It works until it knows a path within
/// the limit, its *support*, or proves that there is none; so any brancher stays out of the subtrees that it can
/// refute. Its state is part of the space.
class Bound : private LocalHandle {
 public:
  enum class Effort {
    Default,  ///< Only while there are few chains, and briefly
    Guiding,  ///< The same, but a brancher wants a path even where the bound can tell nothing new
    Full
  };

  /// Posts the propagator. If `deferred`, the filters that search the whole graph are yet to be posted.
  Bound(Home home, const PathGuide& guide, Effort effort, bool deferred);
  Bound(Space& home, Bound& other) { update(home, other); }
  /// The one that path() posted, or else a new one, with at least Effort::Guiding.
  static Bound guiding(Home home, const PathGuide& guide);

  const Views& path() const;
  /// The cost, or without weights a limit on the length.
  Int::IntView limit() const;
  const Conditions& conditions() const;
  const Findings& findings() const;
  /// Whether the support is a solution as far as the bound knows.
  bool isSupported() const;

  /// Raises the effort to Effort::Full.
  ModEvent intensify(Space& home);
  /// Posts the deferred filters, if there are any. If `lazy`, the one on the cost sleeps until there is a cost to beat.
  void postFilters(Home home, bool lazy = true);

 private:
  class State;
  class Relaxations;
  explicit Bound(State* state);
  State& state() const;
};

/// A path of at most `limit` by a dive in the programme that `start` solves, or no walk.
Walk diveForPath(const Views& path, int limit, const Conditions& conditions, const LegSolution& start,
                 unsigned variation);

}  // namespace Gecode::Graphs::Path
