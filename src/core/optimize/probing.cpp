// The search for a first solution of a hard problem: it looks one decision ahead, turns to where it has failed before,
// and restarts.
#include <gecode/graph/stop.hh>
#include <gecode/search.hh>

#include "core/optimize/problem.hh"
#include "core/optimize/trial.hh"
#include "core/optimize/tuning.hh"
#include "core/var/elements.hh"

namespace Gecode::Graphs::Optimize {

namespace {

/// What one thread has learnt about the nodes and edges, by their columns.
class History {
 public:
  explicit History(int columns) : activity(columns), lastValue(columns), wasOpen(columns) {}

  /// Later failures weigh more.
  void blame(Column column, double share) {
    if (activity[column] == 0) blamed.push_back(column);
    activity[column] += share * increment;
  }
  void endFailure() {
    constexpr double rescaleAt = 1e100;
    if ((increment *= failureGrowth) < rescaleAt) return;
    for (const Column column : blamed) activity[column] = std::max(activity[column] / increment, 1 / rescaleAt);
    increment = 1;
  }

  std::vector<double> activity;
  std::vector<Column> blamed;
  std::vector<std::optional<bool>> lastValue;
  /// At the last choice.
  std::vector<bool> wasOpen;

 private:
  double increment = 1;
};

struct Element {
  int graph;
  Elements elements;
  int index;

  bool isOpenIn(const ClaimViews& views) const {
    return elements.areNodes() ? views.graphs[graph].nodeUndecided(index) : views.graphs[graph].edgeUndecided(index);
  }
  Claim claim(bool in) const { return (elements.areNodes() ? Claim::node : Claim::edge)(graph, index, in); }
};

/// The restarts so far, if a choice changes that number.
struct Restarts : Branching::Note {
  explicit Restarts(int count) : count(count) {}
  void write(Archive& archive) const override { archive << count; }
  int count;
};

class ProbingBrancher : public ProposingBrancher {
 public:
  ProbingBrancher(Home home, const std::shared_ptr<const Problem>& problem, const Variables& variables)
      : ProposingBrancher(home, variables.graphs, variables.integers, variables.booleans),
        problem(home, problem),
        histories(home, std::shared_ptr<const PerThread<History>>(new PerThread<History>)) {}
  ProbingBrancher(Space& home, ProbingBrancher& other)
      : ProposingBrancher(home, other),
        problem(home, other.problem),
        histories(home, other.histories),
        restarts(other.restarts) {}
  Actor* copy(Space& home) override { return new (home) ProbingBrancher(home, *this); }
  size_t dispose(Space& home) override {
    (void)ProposingBrancher::dispose(home);
    return sizeof(*this);
  }

  bool status(const Space&) const override { return restarts != finished && !views.graphs.assigned(); }

  void print(const Space& home, const Choice& choice, unsigned int alternative, std::ostream& out) const override {
    const Branching& branching = branchingOf(choice);
    if (branching.kind != Branching::Kind::Forced) return ProposingBrancher::print(home, choice, alternative, out);
    branching.claims.empty() ? out << "restart" : out << "probing decides " << branching.claims.size();
  }

 private:
  /// Values of `restarts`: before the first, all elements are probed; after the last, the search goes on in this tree.
  static constexpr int atRoot = -1, finished = mostRestarts + 1;

  /// What probing found.
  struct Probes {
    Branching forced = Branching::Kind::Forced;
    /// The decision that narrows most, both ways together.
    std::optional<Claim> best;
  };

  Column columnOf(const Element& element) const {
    const GraphColumns& columns = problem->recording.graphs[element.graph].columns;
    return element.elements.areNodes() ? columns.node(element.index) : columns.edge(element.index);
  }
  Element elementOf(Column column) const {
    const Claim claim = problem->recording.columns.atLeast(column, 1);
    return {claim.variable, claim.kind == Claim::Kind::Node ? Elements::nodes() : Elements::edges(), claim.value};
  }
  template <class Visit>
  void eachElement(Visit visit) const {
    for (int graph = 0; graph < views.graphs.size(); graph++)
      for (const Elements elements : {Elements::edges(), Elements::nodes()})
        for (int index = 0, size = elements.size(views.graphs[graph]); index < size; index++)
          visit(Element{graph, elements, index});
  }

  static Branching noting(Branching branching, int restarts) {
    branching.note = std::make_shared<const Restarts>(restarts);
    return branching;
  }

  Branching plan(Space& home) override {
    if (stopRequested()) return noting(Branching::Kind::Forced, finished);
    if (restarts > atRoot && restarts < mostRestarts) return restart(home);
    History& history = histories->get(problem->recording.columns.size());
    const Probes probes = probe(home, restarts == atRoot ? firstOpen(mostProbesAtRoot) : candidates(history), history);
    if (probes.forced.kind == Branching::Kind::DeadEnd || !probes.forced.claims.empty()) return probes.forced;
    if (restarts == atRoot) return noting(Branching::Kind::Forced, 0);
    return probes.best ? Branching(*probes.best) : noting(Branching::Kind::Forced, finished);
  }

  Branching restart(Space& home) const {
    Search::CutoffLuby limit(failuresPerRestart);
    for (int earlier = 0; earlier < restarts; earlier++) ++limit;
    Sandbox<ProbingBrancher> box(home, *this);
    box.brancher.restarts = mostRestarts;
    switch (tryToSolve(std::move(box.space), static_cast<long long>(limit())).end) {
      case Trial::End::Solved:
        return noting(problem->recording.columns.assignment(problem->lastSolution.get()), mostRestarts);
      case Trial::End::Exhausted: return Branching::Kind::DeadEnd;
      case Trial::End::GivenUp: break;
    }
    return noting(Branching::Kind::Forced, restarts + 1);
  }

  std::vector<Element> firstOpen(std::size_t most) const {
    std::vector<Element> open;
    eachElement([&](const Element& element) {
      if (open.size() < most && element.isOpenIn(views)) open.push_back(element);
    });
    return open;
  }

  /// The open elements with the most failures, and the edges beside what has just been decided.
  std::vector<Element> candidates(History& history) const {
    std::vector<Column> chosen;
    std::copy_if(history.blamed.begin(), history.blamed.end(), std::back_inserter(chosen),
                 [&](Column column) { return elementOf(column).isOpenIn(views); });
    std::stable_sort(chosen.begin(), chosen.end(),
                     [&](Column a, Column b) { return history.activity[a] > history.activity[b]; });
    chosen.resize(std::min(chosen.size(), probesByFailures));

    eachElement([&](const Element& element) {
      const Column column = columnOf(element);
      const bool wasOpen = history.wasOpen[column];
      if ((history.wasOpen[column] = element.isOpenIn(views))) return;
      const GraphView x = views.graphs[element.graph];
      history.lastValue[column] = element.elements.required(x).contains(element.index);
      if (!wasOpen || element.elements.areNodes()) return;
      for (const int end : {x.topology().source(element.index), x.topology().target(element.index)})
        for (const Neighbour next : x.topology().incident(end)) {
          if (chosen.size() == probesByFailures + probesNearby) return;
          const Column beside = columnOf({element.graph, Elements::edges(), next.edge});
          if (x.edgeUndecided(next.edge) && std::count(chosen.begin(), chosen.end(), beside) == 0)
            chosen.push_back(beside);
        }
    });
    std::vector<Element> elements;
    elements.reserve(chosen.size());
    for (const Column column : chosen) elements.push_back(elementOf(column));
    return elements.empty() ? firstOpen(probesNearby) : elements;
  }

  /// Probes see only the propagators that work near a change, which find most at a fraction of the time.
  void dropDearPropagators(Space& space) const {
    std::vector<const Propagator*> dear;
    for (Propagators all(space, PropagatorGroup::all); all(); ++all)
      if (all.propagator().cost(space, 0).ac < PropCost::ternary(PropCost::HI).ac) dear.push_back(&all.propagator());
    killPropagators(space, dear, problem->relaxationGroup);
  }

  Probes probe(Space& home, const std::vector<Element>& elements, History& history) const {
    Sandbox<ProbingBrancher> base(home, *this);
    const ClaimViews& known = base.brancher.views;
    dropDearPropagators(*base.space);
    const auto holds = [](Sandbox<ProbingBrancher>& box, const Element& element, bool in) {
      const ModEvent event =
          element.elements.decide(*box.space, box.brancher.views.graphs[element.graph], element.index, in);
      return !me_failed(event) && box.space->status() != SS_FAILED;
    };
    Probes found;
    double bestScore = 0;
    for (const Element& element : elements) {
      if (stopRequested()) break;
      std::array<long long, 2> narrowed{};
      for (const bool in : {false, true}) {
        if (!element.isOpenIn(known)) break;
        Sandbox<ProbingBrancher> trial(*base.space, base.brancher);
        const bool isPossible = holds(trial, element, in);
        narrowed[in] = undecidedElements(known) - undecidedElements(trial.brancher.views);
        if (isPossible) continue;
        blame(element, known, trial.brancher.views, narrowed[in], history);
        found.forced.claims.push_back(element.claim(!in));
        if (!holds(base, element, !in)) return {Branching::Kind::DeadEnd, {}};
      }
      const double score = static_cast<double>(narrowed[0]) * static_cast<double>(narrowed[1]);
      if (score <= bestScore) continue;
      found.best = element.claim(history.lastValue[columnOf(element)].value_or(narrowed[1] < narrowed[0]));
      bestScore = score;
    }
    return found;
  }

  /// The probe is to blame, and what followed from it in part: the less, the more there was.
  void blame(const Element& probed, const ClaimViews& before, const ClaimViews& after, long long narrowed,
             History& history) const {
    history.blame(columnOf(probed), 1);
    const GraphView x = before.graphs[probed.graph], y = after.graphs[probed.graph];
    for (const int edge : x.lub().edges())
      if (!x.edgeRequired(edge) && !y.edgeUndecided(edge))
        history.blame(columnOf({probed.graph, Elements::edges(), edge}),
                      sharedBlame / (sharedBlame + static_cast<double>(narrowed)));
    history.endFailure();
  }

  ExecStatus committed(Space&, const Branching& branching, unsigned int) override {
    if (branching.note) restarts = static_cast<const Restarts&>(*branching.note).count;
    return ES_OK;
  }
  std::shared_ptr<const Branching::Note> readNote(Archive& archive) const override {
    return std::make_shared<const Restarts>(static_cast<int>(archive.get()));
  }

  Kept<Problem> problem;
  Kept<PerThread<History>> histories;
  int restarts = atRoot;
};

}  // namespace

void branchByProbing(Home home, const std::shared_ptr<const Problem>& problem, const Variables& variables) {
  (void)new (home) ProbingBrancher(home(problem->probingGroup), problem, variables);
}

}  // namespace Gecode::Graphs::Optimize
