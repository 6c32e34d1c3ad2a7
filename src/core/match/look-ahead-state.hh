#pragma once

#include <optional>

#include "core/match/propagators.hh"

namespace Gecode::Graphs {

/// Posts the look-ahead of problemOf(f) as a propagator. It starts from `witness` if that is solved.
void postLookAhead(Home home, MapView f, const Frontier& witness);

/// What the look-ahead propagator knows in one space: the steps of its last Frontier that are still to be taken. They
/// are a match that supports the domains, or the place at which it will go on. Branchers read them, and a brancher that
/// takes the steps says so, which saves the propagator all work until it leaves them.
class LookAheadState : public LocalObject {
 public:
  using Step = Frontier::Step;

  /// Null if `f` has no look-ahead.
  static LookAheadState* of(MapView f) { return static_cast<LookAheadState*>(f.varimp()->lookAhead()); }

  explicit LookAheadState(Space& home) : LocalObject(home) {}
  LookAheadState(Space& home, LookAheadState& other);
  Actor* copy(Space& home) override { return new (home) LookAheadState(home, *this); }

  const Step* begin() const { return step; }
  const Step* end() const { return stepsEnd; }
  bool empty() const { return step == stepsEnd; }
  MapDomain settledAt(const Step& at) const { return {settled + at.settledBegin, at.settledEnd - at.settledBegin}; }
  /// Whether the steps complete a match.
  bool isWitness() const { return solved && !empty(); }
  /// Whether settled images may have matches, which the steps then count.
  bool isCounted() const { return counted; }
  /// The matches of the whole space if all were counted, or else 0.
  std::uint64_t total() const { return whole; }

  /// Announces a brancher that takes the steps. If it is `random`, there is a look-ahead only for each seed that it
  /// gives, and no clone inherits one: so each restart begins differently.
  void addFollower(bool random);
  /// Announces a follower that takes counts. They are made while mayCount().
  void addCounter(Space& home, const Brancher& counter);
  /// Whether the solutions of the space are just those of the match: no other constraint is left, and no brancher comes
  /// after the counter. A constraint that is not on `f` may yet post one that is.
  bool mayCount(const Space& home, MapView f) const;

  /// A follower has given the node this image, in a choice that has `more` steps below it.
  void took(Space& home, int node, int image, bool more);
  /// A follower has taken any other alternative.
  void left(Space& home);
  /// A follower has taken a count for the whole space, which is thus solved.
  void close();
  void setSeed(std::uint64_t given) { seed = given; }

  /// How many of the fixed nodes forward checking has dealt with.
  int checkedCount = 0;

 private:
  friend class LookAheadPropagator;
  /// What the last commit did.
  enum class Move {
    Other,
    Step,   ///< It took the first step
    Replay  ///< Recomputation took a step that this space does not know, and more will follow
  };

  void keep(Space& home, const Frontier& frontier, bool counting);
  void keepSteps(Space& home, const Step* first, const Step* last, const int* images);
  void forget();
  void wake(Space& home);

  /// Null once it is subsumed.
  Propagator* propagator = nullptr;
  const Step *step = nullptr, *stepsEnd = nullptr;
  const int* settled = nullptr;
  std::uint64_t whole = 0, seed = 0;
  std::optional<unsigned> counterId;
  /// How many nodes were fixed when the propagator last ran.
  int fixedCount = 0;
  Move move = Move::Other;
  bool solved = false, counted = false, followed = false, seeded = false, closed = false;
};

}  // namespace Gecode::Graphs
