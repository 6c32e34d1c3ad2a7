#include <cmath>
#include <ostream>

#include "core/optimize/bound.hh"
#include "core/optimize/guidance.hh"
#include "core/optimize/pseudo-costs.hh"
#include "core/optimize/trial.hh"
#include "core/optimize/tuning.hh"

namespace Gecode::Graphs::Optimize {

namespace {

enum class Stage {
  /// Proposes what the later branchers find in a short search.
  Trying,
  /// Follows the LP, and runs heuristics beside it.
  Relaxed,
  /// In the clone that a heuristic searches: follows the LP for a proof, or straight to a solution.
  Nearby,
  Diving,
  /// Leaves the rest to the later branchers.
  Done
};

/// What one thread has learnt about branches and heuristics.
struct Experience {
  /// When a heuristic is next due, in search nodes.
  struct Schedule {
    long long due = 0, wait = 0;
    /// When it last found a solution.
    double cutoff = Simplex::infinity;
  };

  explicit Experience(int columns) : pseudoCosts(columns) {}

  PseudoCosts pseudoCosts;
  long long nodes = 0;
  std::array<Schedule, 3> heuristics;
};

/// What a choice changes in the brancher.
struct Progress : Branching::Note {
  void write(Archive& archive) const override {
    archive << static_cast<int>(stage) << static_cast<int>(spent) << isPoint << startsRelaxation;
  }

  Stage stage = Stage::Trying;
  long long spent = 0;
  /// Whether the choice proposes the LP's point.
  bool isPoint = false;
  /// Whether an LP starts here, and which. An archive cannot hold it, and it is then made again.
  bool startsRelaxation = false;
  std::shared_ptr<const SharedRelaxation> relaxation;
  /// For the pseudo-costs.
  std::optional<Split> split;
  double parentValue = 0;
};

class RelaxationBrancher : public ProposingBrancher {
 public:
  RelaxationBrancher(Home home, const std::shared_ptr<const Problem>& shared, const Variables& variables)
      : ProposingBrancher(home, variables.graphs, variables.integers, variables.booleans),
        problem(home, shared),
        experiences(home, std::shared_ptr<const PerThread<Experience>>(new PerThread<Experience>)) {}
  RelaxationBrancher(Space& home, RelaxationBrancher& other)
      : ProposingBrancher(home, other),
        problem(home, other.problem),
        experiences(home, other.experiences),
        relaxation(home, other.relaxation),
        state(other.state) {}
  Actor* copy(Space& home) override { return new (home) RelaxationBrancher(home, *this); }
  size_t dispose(Space& home) override {
    (void)ProposingBrancher::dispose(home);
    return sizeof(*this);
  }

  bool status(const Space& home) const override {
    return state.stage != Stage::Done && ProposingBrancher::status(home);
  }

  void print(const Space& home, const Choice& choice, unsigned int alternative, std::ostream& out) const override {
    const Branching& branching = branchingOf(choice);
    if (branching.kind != Branching::Kind::Forced) return ProposingBrancher::print(home, choice, alternative, out);
    out << (progressOf(branching).stage == Stage::Done ? "without the LP" : "with the LP");
  }

 private:
  using Box = Sandbox<RelaxationBrancher>;

  static const Progress& progressOf(const Branching& branching) {
    return static_cast<const Progress&>(*branching.note);
  }

  Progress unchanged() const {
    Progress progress;
    progress.stage = state.stage;
    progress.spent = state.spent;
    return progress;
  }
  static Branching noting(Branching branching, Progress progress) {
    branching.note = std::make_shared<const Progress>(std::move(progress));
    return branching;
  }
  Branching moveTo(Stage stage, std::shared_ptr<const SharedRelaxation> started = nullptr) const {
    Progress progress = unchanged();
    progress.stage = stage;
    progress.startsRelaxation = started != nullptr;
    progress.relaxation = std::move(started);
    return noting(Branching::Kind::Forced, std::move(progress));
  }
  Branching proposeLastSolution(long long spent = 0) const {
    Progress progress = unchanged();
    progress.spent += spent;
    return noting(columns().assignment(problem->lastSolution.get()), std::move(progress));
  }

  Experience& experience() const { return experiences->get(columns().size()); }
  const Columns& columns() const { return problem->recording.columns; }
  /// The objective's bounds, as if it were minimised.
  double floor() const { return std::min(signedEnd(false), signedEnd(true)); }
  double cutoff() const { return std::max(signedEnd(false), signedEnd(true)); }
  double signedEnd(bool upper) const {
    const Int::IntView objective = views.integers[problem->objective];
    return 1.0 * problem->sign * (upper ? objective.max() : objective.min());
  }

  Box sandbox(Space& home, Stage stage) const {
    Box box(home, *this);
    box.brancher.state.stage = stage;
    box.brancher.state.split.reset();
    BrancherGroup(problem->probingGroup).kill(*box.space);
    if (stage == Stage::Done) PropagatorGroup(problem->relaxationGroup).kill(*box.space);
    return box;
  }

  Branching plan(Space& home) override {
    return state.stage == Stage::Trying ? tryFamilies(home) : followRelaxation(home);
  }

  Branching tryFamilies(Space& home) {
    if (state.spent < problem->policy.firstTrial) {
      const Trial trial = tryToSolve(sandbox(home, Stage::Done).space, problem->policy.firstTrial - state.spent);
      if (trial.end == Trial::End::Solved) return proposeLastSolution(trial.spent);
      if (trial.end == Trial::End::Exhausted) return Branching::Kind::DeadEnd;
    }
    if (views.integers[problem->objective].assigned()) return moveTo(Stage::Done);
    auto started = SharedRelaxation::make(*problem, views);
    if (!started) return moveTo(Stage::Done);
    Worker& worker = started->worker();
    columns().read(views, worker.domains);
    if (!worker.relaxation.filter(worker.domains)) return Branching::Kind::DeadEnd;
    return isWorthFollowing(worker.relaxation) ? moveTo(Stage::Relaxed, std::move(started)) : moveTo(Stage::Done);
  }

  /// Not if its rows do nothing for the bound, or if the propagators know much more.
  bool isWorthFollowing(const Relaxation& lp) const {
    if (problem->policy.alwaysRelaxes) return lp.hasPoint();
    const double gap = std::min(cutoff() - floor(), std::abs(floor()));
    return lp.hasPoint() && lp.value() > lp.program().boundWithoutRows() + 1e-3 &&
           lp.value() >= floor() - mostLag * gap - 1;
  }

  Branching followRelaxation(Space& home) {
    Worker& worker = relaxation->worker();
    Relaxation& lp = worker.relaxation;
    if (undecidedElements(views) * shrinkage < relaxation->size &&
        lp.workingSet().rowCount() >= problem->policy.leastRowsToShrink)
      if (auto smaller = SharedRelaxation::make(*problem, views)) return moveTo(state.stage, std::move(smaller));
    Domains domains;
    const auto solve = [&] {
      columns().read(views, domains);
      return lp.filter(worker.domains = domains);
    };
    if (!solve()) return Branching::Kind::DeadEnd;
    if (lp.hasPoint() && state.split)
      experience().pseudoCosts.observe(state.split->column, state.split->value, state.split->upFirst,
                                       lp.value() - state.parentValue);
    if (lp.hasPoint() && state.stage == Stage::Relaxed &&
        !(state.mayProposePoint && fractionalColumns(lp, columns(), domains).empty())) {
      experience().nodes++;
      for (std::size_t heuristic = 0; heuristic < experience().heuristics.size() && lp.hasPoint(); heuristic++) {
        if (experience().nodes < experience().heuristics[heuristic].due) continue;
        if (improves(home, heuristic, worker, domains)) return proposeLastSolution();
        if (!solve()) return Branching::Kind::DeadEnd;
      }
    }
    if (!lp.hasPoint()) return moveTo(Stage::Done);
    const std::vector<Column> fractional = fractionalColumns(lp, columns(), domains);
    return fractional.empty() ? followWholePoint(lp, domains) : split(fractional, worker, domains);
  }

  Branching followWholePoint(const Relaxation& lp, const Domains& domains) const {
    Progress progress = unchanged();
    if (state.mayProposePoint) {
      progress.isPoint = true;
      if (Branching point = wholePoint(problem->recording, lp, domains); !point.claims.empty())
        return noting(std::move(point), std::move(progress));
    }
    const Column column = columnInUse(problem->recording, lp, domains);
    if (column < 0) return moveTo(Stage::Done);
    const double value = std::min<double>(std::rint(lp.point()[column]), domains.most[column]);
    const Claim claim = value > domains.least[column] ? columns().atLeast(column, static_cast<int>(value))
                                                      : columns().atLeast(column, domains.least[column] + 1).negated();
    return noting(claim.negated(), unchanged());
  }

  Branching split(const std::vector<Column>& fractional, Worker& worker, const Domains& domains) const {
    const std::vector<double>& point = worker.relaxation.point();
    Progress progress = unchanged();
    progress.parentValue = worker.relaxation.value();
    if (state.stage == Stage::Diving) {
      const auto part = [&](Column column) { return point[column] - std::floor(point[column]); };
      const Column nearest = *std::max_element(fractional.begin(), fractional.end(),
                                               [&](Column a, Column b) { return part(a) < part(b); });
      progress.split = {nearest, point[nearest], true};
    } else {
      progress.split = experience().pseudoCosts.choose(fractional, worker.relaxation, domains, cutoff() + 1);
    }
    const Claim up = columns().atLeast(progress.split->column, static_cast<int>(std::ceil(progress.split->value)));
    const Claim first = progress.split->upFirst ? up : up.negated();
    return noting(first, std::move(progress));
  }

  /// Runs one heuristic, and sets when it is next due.
  bool improves(Space& home, std::size_t heuristic, Worker& worker, const Domains& domains) const {
    constexpr int firstWaits[] = {waitToSteer, waitToDive, waitToSearchNearby};
    const bool found = heuristic == 0   ? steer(home, worker.relaxation)
                       : heuristic == 1 ? solves(sandbox(home, Stage::Diving), failuresToDive)
                                        : searchNearby(home, worker.relaxation, domains);
    Experience::Schedule& schedule = experience().heuristics[heuristic];
    const long long first = firstWaits[heuristic];
    // An engine that lists solutions asks for no better ones, and would keep a heuristic busy for ever.
    const bool isProgress = found && cutoff() < std::exchange(schedule.cutoff, cutoff());
    schedule.wait = isProgress ? 0 : std::clamp(2 * schedule.wait, first, longestWait * first);
    schedule.due = experience().nodes + schedule.wait;
    return found;
  }

  static bool solves(Box box, long long failures) {
    return tryToSolve(std::move(box.space), failures).end == Trial::End::Solved;
  }

  /// The families' heuristics on weights from the LP; their branchers repair what the other constraints refuse.
  bool steer(Space& home, const Relaxation& lp) const {
    Box box = sandbox(home, Stage::Done);
    const ClaimViews& own = box.brancher.views;
    Variables variables{{own.graphs.begin(), own.graphs.end()}, {}, {}};
    for (const Int::IntView integer : own.integers) variables.integers << IntVar(integer);
    for (const Int::BoolView boolean : own.booleans) variables.booleans << BoolVar(boolean);
    BrancherGroup::all.kill(*box.space);
    if (!branchByFamilies(*box.space, *problem, variables, steeringWeights(problem->recording, lp, cutoff())))
      return false;
    branchToCompletion(*box.space, problem->shared_from_this(), variables);
    return solves(std::move(box), failuresToSteer);
  }

  bool searchNearby(Space& home, const Relaxation& lp, Domains domains) const {
    fixAgreed(problem->recording, lp, problem->lastSolution.get(), cutoff(), domains);
    Box box = sandbox(home, Stage::Nearby);
    return columns().narrow(*box.space, box.brancher.views, domains) != ES_FAILED &&
           solves(std::move(box), failuresNearby);
  }

  ExecStatus committed(Space& home, const Branching& branching, unsigned int alternative) override {
    const Progress& progress = progressOf(branching);
    // The families have shown that they find solutions, and they list them faster.
    if (state.stage == Stage::Trying && branching.kind == Branching::Kind::Split)
      BrancherGroup(problem->probingGroup).kill(home);
    const bool isRefused = alternative == 1 && (progress.isPoint || (branching.isProposal() && !state.mayProposePoint));
    state = {progress.stage, progress.spent, !isRefused, progress.split, progress.parentValue};
    if (state.split && alternative == 1) state.split->upFirst = !state.split->upFirst;
    if (progress.startsRelaxation)
      start(home, progress.relaxation ? progress.relaxation : SharedRelaxation::make(*problem, views));
    return ES_OK;
  }

  void start(Space& home, const std::shared_ptr<const SharedRelaxation>& started) {
    PropagatorGroup(problem->relaxationGroup).kill(home);
    if (!started) {
      state.stage = Stage::Done;
      return;
    }
    relaxation = {home, started};
    postRelaxation(home, views, problem, relaxation);
  }

  std::shared_ptr<const Branching::Note> readNote(Archive& archive) const override {
    Progress progress;
    progress.stage = static_cast<Stage>(archive.get());
    progress.spent = archive.get();
    archive >> progress.isPoint >> progress.startsRelaxation;
    return std::make_shared<const Progress>(progress);
  }

  struct State {
    Stage stage = Stage::Trying;
    long long spent = 0;
    /// Not right after it has been refused.
    bool mayProposePoint = true;
    /// The branch that led here, with `upFirst` for its direction.
    std::optional<Split> split;
    double parentValue = 0;
  };

  Kept<Problem> problem;
  Kept<PerThread<Experience>> experiences;
  Kept<SharedRelaxation> relaxation;
  State state;
};

}  // namespace

void branchByRelaxation(Home home, const std::shared_ptr<const Problem>& problem, const Variables& variables) {
  (void)new (home) RelaxationBrancher(home, problem, variables);
}

}  // namespace Gecode::Graphs::Optimize
