#include "core/path/bound.hh"

#include <tuple>

#include "core/path/leg-program.hh"
#include "core/path/tuning.hh"

namespace Gecode::Graphs::Path {

class Bound::State : public LocalObject {
 public:
  State(Home home, const PathGuide& guide, Effort effort, bool deferred)
      : LocalObject(home),
        path{guide.x, guide.source, guide.target},
        limit(guide.options.weights ? guide.options.cost
                                    : guide.options.maxLength.value_or(Int::Limits::max).asVariable(home)),
        full(BoolVar(home, effort == Effort::Full ? 1 : 0, 1)),
        programmed(BoolVar(home, 0, 1)),
        conditions(home, conditionsOf(home, guide.options)),
        findings(std::make_shared<Findings>()),
        guiding(effort != Effort::Default),
        deferred(deferred) {
    home.notice(*this, AP_DISPOSE);
  }
  State(Space& home, State& other)
      : LocalObject(home, other),
        conditions(home, other.conditions),
        findings(other.findings),
        guiding(other.guiding),
        deferred(other.deferred) {
    path.update(home, other.path);
    limit.update(home, other.limit);
    full.update(home, other.full);
    programmed.update(home, other.programmed);
  }
  Actor* copy(Space& home) override { return new (home) State(home, *this); }
  size_t dispose(Space& home) override {
    home.ignore(*this, AP_DISPOSE);
    findings.~shared_ptr();
    return sizeof(*this);
  }

  Views path;
  Int::IntView limit;
  /// A variable, so that setting it wakes the propagator.
  Int::BoolView full;
  /// Whether the linear programme has taken over, which filters by the cost better than the distances do.
  Int::BoolView programmed;
  Kept<Conditions> conditions;
  std::shared_ptr<const Findings> findings;
  bool guiding, deferred;

 private:
  static Conditions conditionsOf(Space& home, const PathOptions& options) {
    Conditions conditions{options.weights, options.atMostOne, options.atLeastOne, {}, options.hurry, options.proved};
    for (const PathOptions::Budget& budget : options.budgets)
      conditions.budgets.push_back({budget.weights, budget.most.asVariable(home).max()});
    if (options.maxLength) conditions.budgets.push_back({std::nullopt, options.maxLength->asVariable(home).max()});
    return conditions;
  }
};

/// Each run is one round of the state-space relaxation, after which the cheaper propagators have their turn, or one
/// solution of the linear programme. That takes over where the rounds get nowhere, or cannot see the budget that binds.
class Bound::Relaxations : public PathPropagator {
 public:
  Relaxations(Home home, const Bound& bound)
      : PathPropagator(home, bound.path(), PropCost::crazy(PropCost::HI, 4)), bound(bound) {
    bound.state().limit.subscribe(home, *this, Int::PC_INT_BND);
    bound.state().full.subscribe(home, *this, Int::PC_BOOL_VAL);
  }
  Relaxations(Space& home, Relaxations& other)
      : PathPropagator(home, other), bound(home, other.bound), rested(other.rested), workedOn(other.workedOn) {}
  Actor* copy(Space& home) override { return new (home) Relaxations(home, *this); }
  void reschedule(Space& home) override {
    PathPropagator::reschedule(home);
    bound.state().limit.reschedule(home, *this, Int::PC_INT_BND);
  }
  size_t dispose(Space& home) override {
    bound.state().limit.cancel(home, *this, Int::PC_INT_BND);
    bound.state().full.cancel(home, *this, Int::PC_BOOL_VAL);
    PathPropagator::dispose(home);
    return sizeof(*this);
  }

  ExecStatus propagate(Space& home, const ModEventDelta&) override {
    if (path.x.assigned()) return home.ES_SUBSUMED(*this);
    const State& state = bound.state();
    const Findings& known = bound.findings();
    const Inputs inputs{path.x.undecidedCount(), path.source.size() + path.target.size(), state.limit.max(),
                        state.full.one()};
    if (rested == inputs || (bound.isSupported() && !wantsProgramme())) return ES_FIX;
    const HurryScope hurry(bound.conditions().hurry);
    if (stopRequested()) return ES_FIX;
    if (known.legs) {
      const bool sameLimit = std::get<2>(std::exchange(rested, inputs)) == state.limit.max();
      return sameLimit && known.legs->fits(path.x) ? ES_FIX : solveProgramme(home);
    }
    bool more = false;
    if (!bound.isSupported()) GECODE_ES_CHECK(relaxOnce(home, more));
    if (more) return home.ES_NOFIX_PARTIAL(*this, Int::IntView::med(Int::ME_INT_BND));
    rested = inputs;
    return wantsProgramme() ? solveProgramme(home) : ES_FIX;
  }

  Bound bound;

 private:
  using Inputs = std::tuple<int, unsigned, int, bool>;

  bool canUseProgramme() const {
    const std::optional<GraphWeights>& weights = bound.conditions().weights;
    return bound.state().full.one() && weights && !weights->anyNegative();
  }

  /// A budget is worth the programme only when there is a cost to beat: listing paths gains nothing from it.
  bool wantsProgramme() const {
    if (!canUseProgramme()) return false;
    if (!bound.isSupported()) return !bound.findings().missesList;
    return !bound.findings().support.keepsTo(bound.conditions().budgets) &&
           lengthBudget(path.x, bound.conditions().weights, bound.limit().max()).tight;
  }

  /// Sets `more` if another round is due.
  ExecStatus relaxOnce(Space& home, bool& more) {
    State& state = bound.state();
    const auto next = std::make_shared<Findings>();
    next->refinement = state.findings->refinement;
    if (std::exchange(workedOn, path.x.undecidedCount()) == workedOn) next->work = state.findings->work;
    const bool brief = !state.full.one() || canUseProgramme();
    const RoundLimits limits{state.limit.max(), state.guiding ? 0 : 1,
                             state.full.one() ? Tuning::mostChains : Tuning::fewChains,
                             brief ? Tuning::fewStates : Tuning::mostStates};
    Relaxed relaxed = relax(path, limits, *state.conditions, next->refinement);
    StopToken::current().countNodes(relaxed.work / Tuning::workPerNode + (next->work > 0 ? 1 : 0));
    if (relaxed.verdict == Relaxed::Verdict::Impossible) return ES_FAILED;
    GECODE_ME_CHECK(state.limit.gq(home, relaxed.bound));
    next->work += relaxed.work;
    next->support = std::move(relaxed.path);
    next->relaxed = std::move(relaxed.hint);
    next->candidate = relaxed.candidate;
    next->missesList = relaxed.missesList;
    state.findings = next;
    if (next->refinement.critical.size() >= Tuning::criticalToFilter) bound.postFilters(home);
    more = relaxed.verdict == Relaxed::Verdict::Tightened && next->support.empty() &&
           !(brief && next->work > Tuning::patience);
    return ES_OK;
  }

  ExecStatus solveProgramme(Space& home) {
    State& state = bound.state();
    LegGraph graph;
    if (!graph.build(path, *state.conditions)) return ES_FIX;
    const LengthBudget budget = lengthBudget(path.x, state.conditions->weights, state.limit.max());
    LegProgram programme(graph, path, *state.conditions, budget.longest);
    const bool solved = programme.solve(state.findings->legs.get());
    if (programme.bound() > budget.longest) return ES_FAILED;
    GECODE_ME_CHECK(state.limit.gq(home, programme.bound()));
    if (!solved) return ES_FIX;

    const auto next = std::make_shared<Findings>();
    next->legs = std::make_shared<LegSolution>(programme.solution());
    next->relaxed = programme.walk();
    if (next->relaxed.solves(path, state.limit.max(), *state.conditions))
      next->support = next->relaxed;
    else if (const std::vector<int>* list = missedList(next->relaxed, path.x, *state.conditions);
             list != nullptr && !next->relaxed.empty())
      next->candidate = *std::max_element(list->begin(), list->end(), [&](int one, int other) {
        return !path.x.nodePossible(one) && path.x.nodePossible(other);
      });
    state.findings = next;
    GECODE_ME_CHECK(state.programmed.one(home));
    bound.postFilters(home);
    if (!budget.tight) return ES_FIX;
    GraphEdit edit(path.x);
    programme.filter(edit);
    GECODE_ME_CHECK(edit.commit(home));
    return ES_NOFIX;
  }

  /// The inputs with which there was no more to do.
  Inputs rested{-1, 0, 0, false};
  /// The number of undecided nodes and edges to which Findings::work applies.
  int workedOn = -1;
};

Bound::Bound(State* state) : LocalHandle(state) {}

Bound::Bound(Home home, const PathGuide& guide, Effort effort, bool deferred)
    : Bound(new (home) State(home, guide, effort, deferred)) {
  (void)new (home) Relaxations(home, *this);
}

Bound Bound::guiding(Home home, const PathGuide& guide) {
  for (Propagators posted(home, PropagatorGroup::all); posted(); ++posted) {
    const auto* const found = dynamic_cast<const Relaxations*>(&posted.propagator());
    if (found == nullptr) continue;
    State& state = found->bound.state();
    if (state.path.x.varimp() == guide.x.varimp() && state.path.source.varimp() == guide.source.varimp() &&
        state.path.target.varimp() == guide.target.varimp() &&
        (state.conditions->weights ? state.limit.varimp() : nullptr) == guide.options.cost.varimp()) {
      state.guiding = true;
      return Bound(&state);
    }
  }
  return {home, guide, Effort::Guiding, guide.options.deferFiltering};
}

Bound::State& Bound::state() const { return *static_cast<State*>(object()); }
const Views& Bound::path() const { return state().path; }
Int::IntView Bound::limit() const { return state().limit; }
const Conditions& Bound::conditions() const { return *state().conditions; }
const Findings& Bound::findings() const { return *state().findings; }

bool Bound::isSupported() const {
  return findings().support.fits(path()) && findings().support.weight(conditions().weights) <= limit().max();
}

ModEvent Bound::intensify(Space& home) { return state().full.one(home); }

void Bound::postFilters(Home home, bool lazy) {
  if (!std::exchange(state().deferred, false)) return;
  if (conditions().weights)
    postDistances(home, path(), conditions().weights, limit(), lazy, conditions().hurry, state().programmed);
  postCuts(home, path(), conditions().atMostOne);
}

Walk diveForPath(const Views& path, int limit, const Conditions& conditions, const LegSolution& start,
                 unsigned variation) {
  LegGraph graph;
  if (!graph.build(path, conditions)) return {};
  LegProgram programme(graph, path, conditions, lengthBudget(path.x, conditions.weights, limit).longest);
  if (!programme.solve(&start)) return {};
  Walk walk = programme.dive(variation);
  return walk.solves(path, limit, conditions) ? walk : Walk();
}

}  // namespace Gecode::Graphs::Path
