#include <gecode/graph/facts.hh>
#include <gecode/graph/reify.hh>
#include <gecode/graph/stop.hh>
#include <gecode/graph/view.hh>
#include <gecode/search.hh>

namespace Gecode {

namespace Graphs {
namespace {

using Monotony = GraphCondition::Monotony;

/// What is left of a GraphCondition without its variables.
struct ConditionRules {
  GraphCondition::Poster post;
  Monotony monotony;
  bool readsInts;
};

ModEvent narrowGraph(Space& home, GraphView x, const Subgraph& lower, const Subgraph& upper) {
  GraphEdit edit(x);
  edit.keepNodes(upper.nodes());
  edit.keepEdges(upper.edges());
  edit.includeNodes(lower.nodes());
  edit.includeEdges(lower.edges());
  return edit.commit(home);
}

/// Narrows variables of `home` to the domains of those of another space, and returns false if that fails.
template <class OwnGraphs, class OwnInts, class OtherGraphs, class OtherInts>
bool narrowAll(Space& home, OwnGraphs& graphs, OwnInts& ints, const OtherGraphs& otherGraphs,
               const OtherInts& otherInts) {
  for (int i = 0; i < graphs.size(); i++)
    if (me_failed(narrowGraph(home, graphs[i], otherGraphs[i].glb(), otherGraphs[i].lub()))) return false;
  for (int i = 0; i < ints.size(); i++) {
    Int::ViewRanges<Int::IntView> values(otherInts[i]);
    if (me_failed(Int::IntView(ints[i]).inter_r(home, values, false))) return false;
  }
  return true;
}

/// The first of the views that has the same variable as this one.
template <class Views>
int firstAlias(const Views& views, int index) {
  int first = 0;
  while (views[first].varimp() != views[index].varimp()) first++;
  return first;
}

/// A space in which the condition is assumed to hold, on copies of its variables.
class Assumption : public Space {
 public:
  /// Which bounds of the graphs the copies lie between.
  enum class Bounds { Both, Lower, Upper };

  Assumption(const ConditionRules& rules, const ViewArray<GraphView>& x, const ViewArray<Int::IntView>& y,
             Bounds bounds)
      : graphs(*this, x.size()), ints(*this, y.size()) {
    for (int i = 0; i < x.size(); i++) {
      const int first = firstAlias(x, i);
      graphs[i] = first < i ? graphs[first] : GraphVar(*this, x[i].graph());
      (void)narrowGraph(*this, graphs[i], bounds == Bounds::Upper ? x[i].lub() : x[i].glb(),
                        bounds == Bounds::Lower ? x[i].glb() : x[i].lub());
    }
    for (int i = 0; i < y.size(); i++) {
      const int first = firstAlias(y, i);
      Int::ViewRanges<Int::IntView> values(y[i]);
      ints[i] = first < i ? ints[first] : IntVar(*this, IntSet(values));
    }
    rules.post(*this, graphs, ints);
  }
  Assumption(Assumption& other) : Space(other) {
    graphs.update(*this, other.graphs);
    ints.update(*this, other.ints);
  }
  Space* copy() override { return new Assumption(*this); }

  /// Whether the variables that the condition added have values; nothing if the stop token ended the search.
  std::optional<bool> hasSolution() {
    if (const SpaceStatus state = status(); state != SS_BRANCH) return state == SS_SOLVED;
    struct TokenStop : Search::Stop {
      bool stop(const Search::Statistics&, const Search::Options&) override {
        StopToken::current().countNodes(1);
        return stopRequested();
      }
    } stop;
    Search::Options options;
    options.stop = &stop;
    DFS<Assumption> engine(this, options);
    if (std::unique_ptr<Assumption>(engine.next())) return true;
    return engine.stopped() ? std::nullopt : std::optional(false);
  }

  GraphVarArray graphs;
  IntVarArray ints;
};

/// Propagates the condition in an Assumption that follows the domains and is cloned with them. So nothing is
/// posted during search, and a condition may have variables and branchers of its own.
class Reified : public Propagator, public Relaxable {
 public:
  Reified(Home home, ViewArray<GraphView>& x, ViewArray<Int::IntView>& y, ConditionRules given, Reify reify,
          std::unique_ptr<Assumption> assumption)
      : Propagator(home),
        graphs(x),
        ints(y),
        control(reify.var()),
        mode(reify.mode()),
        rules(home, std::move(given)),
        assumed(assumption.release()) {
    home.notice(*this, AP_DISPOSE);
    graphs.subscribe(home, *this, PC_GRAPH_ANY);
    ints.subscribe(home, *this, Int::PC_INT_DOM);
    control.subscribe(home, *this, Int::PC_BOOL_VAL);
    Int::IntView::schedule(home, *this, Int::ME_INT_VAL);
  }
  Reified(Space& home, Reified& other)
      : Propagator(home, other),
        mode(other.mode),
        rules(home, other.rules),
        assumed(other.assumed == nullptr ? nullptr : static_cast<Assumption*>(other.assumed->clone())),
        testedSize(other.testedSize) {
    graphs.update(home, other.graphs);
    ints.update(home, other.ints);
    control.update(home, other.control);
  }
  Actor* copy(Space& home) override { return new (home) Reified(home, *this); }
  PropCost cost(const Space&, const ModEventDelta&) const override { return PropCost::quadratic(PropCost::HI, 4); }
  void reschedule(Space& home) override { Int::IntView::schedule(home, *this, Int::ME_INT_VAL); }
  size_t dispose(Space& home) override {
    home.ignore(*this, AP_DISPOSE);
    graphs.cancel(home, *this, PC_GRAPH_ANY);
    ints.cancel(home, *this, Int::PC_INT_DOM);
    control.cancel(home, *this, Int::PC_BOOL_VAL);
    delete assumed;
    Propagator::dispose(home);
    return sizeof(*this);
  }

  /// It knows nothing linear, but minimize() must assign its variables.
  void record(Facts& facts) const override {
    for (const GraphView& x : graphs) facts.columns(x);
    for (const Int::IntView& y : ints) facts.column(y);
    facts.column(control);
  }

  ExecStatus propagate(Space& home, const ModEventDelta&) override {
    if (control.assigned() && mode == (control.one() ? RM_PMI : RM_IMP)) return home.ES_SUBSUMED(*this);
    if (rules->readsInts && !ints.assigned()) return ES_FIX;
    if (control.zero() || mode == RM_PMI) {
      delete std::exchange(assumed, nullptr);
    } else {
      if (assumed == nullptr) assumed = new Assumption(*rules, graphs, ints, Assumption::Bounds::Both);
      if (!narrowAll(*assumed, assumed->graphs, assumed->ints, graphs, ints) || assumed->status() == SS_FAILED)
        return conclude(home, false);
      if (control.one() && !narrowAll(home, graphs, ints, assumed->graphs, assumed->ints)) return ES_FAILED;
    }
    if (!ints.assigned()) return ES_FIX;
    if (graphs.assigned()) {
      const std::optional<bool> holds = assumed != nullptr ? assumed->hasSolution() : holdsOf(Assumption::Bounds::Both);
      return holds ? conclude(home, *holds) : ES_FAILED;
    }
    return !control.one() && mode != RM_IMP && isEntailed() ? conclude(home, true) : ES_FIX;
  }

 private:
  std::optional<bool> holdsOf(Assumption::Bounds bounds) const {
    return Assumption(*rules, graphs, ints, bounds).hasSolution();
  }

  /// Whether a monotone condition holds of the bounds at which it is hardest to meet.
  bool isEntailed() {
    if (rules->monotony == Monotony::None) return false;
    const bool growing = rules->monotony == Monotony::Growing;
    long long size = 0;
    for (const GraphView& x : graphs)
      size += growing ? x.requiredNodeCount() + x.requiredEdgeCount() : x.possibleNodeCount() + x.possibleEdgeCount();
    return std::exchange(testedSize, size) != size &&
           holdsOf(growing ? Assumption::Bounds::Lower : Assumption::Bounds::Upper).value_or(false);
  }

  ExecStatus conclude(Space& home, bool holds) {
    if (mode != (holds ? RM_IMP : RM_PMI)) GECODE_ME_CHECK(control.eq(home, holds ? 1 : 0));
    return home.ES_SUBSUMED(*this);
  }

  ViewArray<GraphView> graphs;
  ViewArray<Int::IntView> ints;
  Int::BoolView control;
  ReifyMode mode;
  Kept<ConditionRules> rules;
  /// Owned. Null while only the negation matters, or until the integers are known.
  Assumption* assumed;
  /// The size of the bounds at the last test of isEntailed().
  long long testedSize = -1;
};

}  // namespace
}  // namespace Graphs

void reify(Home home, const GraphCondition& condition, Reify control) {
  GECODE_POST;
  using Graphs::Assumption;
  ViewArray<GraphView> graphs(home, condition.graphs);
  ViewArray<Int::IntView> ints(home, condition.ints);
  Graphs::ConditionRules rules{condition.post, condition.monotony, condition.readsInts};
  // Posting now lets the condition throw for wrong arguments here, and not in the middle of a search.
  std::unique_ptr<Assumption> assumption;
  if (!rules.readsInts) assumption = std::make_unique<Assumption>(rules, graphs, ints, Assumption::Bounds::Both);
  if (assumption && assumption->status() == SS_FAILED) {
    if (control.mode() != RM_PMI) GECODE_ME_FAIL(Int::BoolView(control.var()).zero(home));
    return;
  }
  (void)new (home) Graphs::Reified(home, graphs, ints, std::move(rules), control, std::move(assumption));
}

}  // namespace Gecode
