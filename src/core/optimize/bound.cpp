#include "core/optimize/bound.hh"

namespace Gecode::Graphs::Optimize {

namespace {

class RelaxationBound : public Propagator {
 public:
  RelaxationBound(Home home, const ClaimViews& given, const Kept<Problem>& problem,
                  const Kept<SharedRelaxation>& relaxation)
      : Propagator(home), problem(problem), relaxation(relaxation) {
    views = {{home, given.graphs}, {home, given.integers}, {home, given.booleans}};
    eachArray([&](auto& array, PropCond when) { array.subscribe(home, *this, when); });
  }
  RelaxationBound(Space& home, RelaxationBound& other)
      : Propagator(home, other), problem(home, other.problem), relaxation(home, other.relaxation) {
    views.update(home, other.views);
  }
  Actor* copy(Space& home) override { return new (home) RelaxationBound(home, *this); }
  PropCost cost(const Space&, const ModEventDelta&) const override {
    return PropCost::crazy(PropCost::HI, Int::Limits::max);
  }
  void reschedule(Space& home) override {
    eachArray([&](auto& array, PropCond when) { array.reschedule(home, *this, when); });
  }
  size_t dispose(Space& home) override {
    eachArray([&](auto& array, PropCond when) { array.cancel(home, *this, when); });
    (void)Propagator::dispose(home);
    return sizeof(*this);
  }

  ExecStatus propagate(Space& home, const ModEventDelta&) override {
    if (views.graphs.assigned() && views.integers.assigned() && views.booleans.assigned())
      return home.ES_SUBSUMED(*this);
    if (stopRequested()) return ES_FIX;
    Worker& worker = relaxation->worker();
    const Columns& columns = problem->recording.columns;
    columns.read(views, worker.domains);
    if (!worker.relaxation.filter(worker.domains)) return ES_FAILED;
    GECODE_ES_CHECK(columns.narrow(home, views, worker.domains));
    return ES_FIX;
  }

 private:
  template <class Visit>
  void eachArray(Visit visit) {
    visit(views.graphs, PC_GRAPH_ANY);
    visit(views.integers, Int::PC_INT_BND);
    visit(views.booleans, Int::PC_BOOL_VAL);
  }

  ClaimViews views;
  Kept<Problem> problem;
  Kept<SharedRelaxation> relaxation;
};

}  // namespace

SharedRelaxation::SharedRelaxation(const Problem& problem, const ClaimViews& views) : size(undecidedElements(views)) {
  Domains root;
  problem.recording.columns.read(views, root);
  program =
      std::make_shared<const Program>(problem.recording, std::move(root), problem.objectiveColumn(), problem.sign);
}

std::shared_ptr<const SharedRelaxation> SharedRelaxation::make(const Problem& problem, const ClaimViews& views) {
  if (undecidedElements(views) > mostElementsToRelax || stopRequested()) return nullptr;
  try {
    return std::make_shared<const SharedRelaxation>(problem, views);
  } catch (const Stopped&) {
    return nullptr;
  }
}

void postRelaxation(Space& home, const ClaimViews& views, const Kept<Problem>& problem,
                    const Kept<SharedRelaxation>& relaxation) {
  (void)new (home) RelaxationBound(Home(home)(problem->relaxationGroup), views, problem, relaxation);
}

}  // namespace Gecode::Graphs::Optimize
