// Propagators that only hold a fact until minimize() asks for it.
#include <array>
#include <gecode/graph/exception.hh>
#include <gecode/graph/optimize.hh>

#include "core/relaxation/recording.hh"

namespace Gecode {

namespace {

using namespace Graphs;

/// Never filters, and goes once the variable that it is about is assigned.
template <class View, PropCond assignment>
class Dormant : public UnaryPropagator<View, assignment>, public Relaxable {
 public:
  ExecStatus propagate(Space& home, const ModEventDelta&) override {
    return this->x0.assigned() ? home.ES_SUBSUMED(*this) : ES_FIX;
  }

 protected:
  using UnaryPropagator<View, assignment>::UnaryPropagator;
};

class ShapeFact : public Dormant<GraphView, PC_GRAPH_VAL> {
 public:
  ShapeFact(Home home, GraphView x, const ShapeConstraint& given) : Dormant(home, x), constraint(home, given) {
    for (std::size_t at = 0; at < members.size(); at++) integers[at] = given.*members[at];
  }
  ShapeFact(Space& home, ShapeFact& other) : Dormant(home, other), constraint(home, other.constraint) {
    for (std::size_t at = 0; at < members.size(); at++)
      if (other.integers[at].varimp() != nullptr) integers[at].update(home, other.integers[at]);
  }
  Actor* copy(Space& home) override { return new (home) ShapeFact(home, *this); }
  size_t dispose(Space& home) override {
    (void)Dormant::dispose(home);
    return sizeof(*this);
  }

  void record(Facts& facts) const override {
    ShapeConstraint own = *constraint;
    for (std::size_t at = 0; at < members.size(); at++) own.*members[at] = integers[at];
    static_cast<Recorder&>(facts).addShape(x0, own);
  }

 private:
  static constexpr std::array members = {&ShapeConstraint::source, &ShapeConstraint::target, &ShapeConstraint::limit,
                                         &ShapeConstraint::cost};
  /// Its variables are those of the space in which it was posted; `integers` are this space's.
  Kept<ShapeConstraint> constraint;
  std::array<IntVar, members.size()> integers;
};

/// Its row's columns are places in `integers`, and after those in `booleans`. It watches one variable at a time, only
/// to go once all are assigned.
class RowFact : public Propagator, public Relaxable {
 public:
  RowFact(Home home, const IntVarArgs& x, const BoolVarArgs& y, LinearRow given)
      : Propagator(home), integers(home, x), booleans(home, y), row(home, std::move(given)) {
    onWatched([&](auto view, PropCond when) { view.subscribe(home, *this, when); });
  }
  RowFact(Space& home, RowFact& other) : Propagator(home, other), row(home, other.row), watched(other.watched) {
    integers.update(home, other.integers);
    booleans.update(home, other.booleans);
  }
  Actor* copy(Space& home) override { return new (home) RowFact(home, *this); }
  PropCost cost(const Space&, const ModEventDelta&) const override { return PropCost::unary(PropCost::LO); }
  void reschedule(Space& home) override {
    onWatched([&](auto view, PropCond when) { view.reschedule(home, *this, when); });
  }
  size_t dispose(Space& home) override {
    onWatched([&](auto view, PropCond when) { view.cancel(home, *this, when); });
    (void)Propagator::dispose(home);
    return sizeof(*this);
  }

  ExecStatus propagate(Space& home, const ModEventDelta&) override {
    const int before = watched;
    while (watched < integers.size() && integers[watched].assigned()) watched++;
    while (watched >= integers.size() && watched < size() && booleans[watched - integers.size()].assigned()) watched++;
    if (watched == size()) return home.ES_SUBSUMED(*this);
    if (watched != before) onWatched([&](auto view, PropCond when) { view.subscribe(home, *this, when, false); });
    return ES_FIX;
  }

  void record(Facts& facts) const override {
    LinearRow own = *row;
    for (LinearTerm& term : own.terms)
      term.column = term.column < integers.size() ? facts.column(integers[term.column])
                                                  : facts.column(booleans[term.column - integers.size()]);
    auto& recorder = static_cast<Recorder&>(facts);
    recorder.addRow(std::move(own));
    recorder.rowFacts.push_back(this);
  }

 private:
  int size() const { return integers.size() + booleans.size(); }
  template <class Visit>
  void onWatched(Visit visit) {
    if (watched < integers.size())
      visit(integers[watched], Int::PC_INT_VAL);
    else if (watched < size())
      visit(booleans[watched - integers.size()], Int::PC_BOOL_VAL);
  }

  ViewArray<Int::IntView> integers;
  ViewArray<Int::BoolView> booleans;
  Kept<LinearRow> row;
  int watched = 0;
};

LinearRow rowOf(LinearTerms terms, IntRelType relation, long long c) {
  switch (relation) {
    case IRT_EQ: return LinearRow::equal(std::move(terms), c);
    case IRT_LQ: return LinearRow::atMost(std::move(terms), c);
    case IRT_LE: return LinearRow::atMost(std::move(terms), c - 1);
    case IRT_GQ: return LinearRow::atLeast(std::move(terms), c);
    case IRT_GR: return LinearRow::atLeast(std::move(terms), c + 1);
    default: return LinearRow::atMost(std::move(terms), LinearRow::unlimited);
  }
}

}  // namespace

void Graphs::recordShape(Home home, GraphVar x, const ShapeConstraint& constraint) {
  if (!home.failed()) (void)new (home) ShapeFact(home, x, constraint);
}

void impliedRow(Home home, const IntArgs& a, const IntVarArgs& x, const IntArgs& b, const BoolVarArgs& y,
                IntRelType relation, int c) {
  if (a.size() != x.size() || b.size() != y.size()) throw ArgumentSizeMismatch("impliedRow");
  GECODE_POST;
  LinearTerms terms;
  for (const int coefficient : a + b) terms.push_back({static_cast<Column>(terms.size()), coefficient});
  if (terms.empty()) return;
  (void)new (home) RowFact(home, x, y, rowOf(std::move(terms), relation, c));
}

void linearRow(Home home, const IntArgs& a, const IntVarArgs& x, IntRelType relation, int c, IntPropLevel level) {
  linear(home, a, x, relation, c, level);
  impliedRow(home, a, x, {}, {}, relation, c);
}

void linearRow(Home home, const IntArgs& a, const IntVarArgs& x, IntRelType relation, IntVar y, IntPropLevel level) {
  linear(home, a, x, relation, y, level);
  impliedRow(home, a + -1, x + y, {}, {}, relation, 0);
}

void linearRow(Home home, const IntArgs& a, const BoolVarArgs& x, IntRelType relation, int c, IntPropLevel level) {
  linear(home, a, x, relation, c, level);
  impliedRow(home, {}, {}, a, x, relation, c);
}

void linearRow(Home home, const IntArgs& a, const BoolVarArgs& x, IntRelType relation, IntVar y, IntPropLevel level) {
  linear(home, a, x, relation, y, level);
  impliedRow(home, {-1}, {y}, a, x, relation, 0);
}

}  // namespace Gecode
