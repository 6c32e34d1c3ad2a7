#include <gecode/graph/basic.hh>
#include <gecode/graph/facts.hh>

#include "core/algorithm/scratch.hh"
#include "core/var/arguments.hh"
#include "core/var/elements.hh"

namespace Gecode {

namespace {

using namespace Graphs;
using Int::BoolView;
using Int::IntView;

/// Whether x has the node or edge `index`, or lacks it, reified. Complete but for the ends of a variable edge; linear
/// in the domain of `index`.
template <class IndexView>
class Membership
    : public MixTernaryPropagator<GraphView, PC_GRAPH_ANY, IndexView, Int::PC_INT_DOM, BoolView, Int::PC_BOOL_VAL>,
      public Relaxable {
  using Base = MixTernaryPropagator<GraphView, PC_GRAPH_ANY, IndexView, Int::PC_INT_DOM, BoolView, Int::PC_BOOL_VAL>;

 public:
  Membership(Home home, GraphView x, Elements elements, IndexView index, bool has, Reify reify)
      : Base(home, x, index, reify.var()), elements(elements), has(has), mode(reify.mode()) {}
  Membership(Space& home, Membership& other)
      : Base(home, other), elements(other.elements), has(other.has), mode(other.mode) {}
  Actor* copy(Space& home) override { return new (home) Membership(home, *this); }
  PropCost cost(const Space&, const ModEventDelta&) const override { return PropCost::unary(PropCost::LO); }
  size_t dispose(Space& home) override {
    (void)Base::dispose(home);
    return sizeof(*this);
  }

  void record(Facts& facts) const override {
    const GraphColumns graph = facts.columns(this->x0);
    const Column control = facts.column(this->x2);
    if constexpr (std::is_same_v<IndexView, IntView>) facts.column(this->x1);
    const IndexView index = this->x1;
    if (!index.assigned() || index.val() < 0 || index.val() >= elements.size(this->x0)) return;
    // The statement's truth less the control is at least 0 if the control implies it, and at most 0 for the reverse.
    const long long offset = has ? 0 : -1;
    const LinearRow row{
        {{elements.areNodes() ? graph.node(index.val()) : graph.edge(index.val()), has ? 1 : -1}, {control, -1}},
        mode == RM_PMI ? -LinearRow::unlimited : offset,
        mode == RM_IMP ? LinearRow::unlimited : offset};
    facts.addRow(row);
  }

  ExecStatus propagate(Space& home, const ModEventDelta&) override {
    BoolView control = this->x2;
    if (control.assigned()) {
      if (mode == (control.one() ? RM_PMI : RM_IMP)) return home.ES_SUBSUMED(*this);
      return enforce(home, control.one() == has);
    }
    if (!canBe(has)) {
      if (mode != RM_PMI) GECODE_ME_CHECK(control.zero(home));
    } else if (!canBe(!has)) {
      if (mode != RM_IMP) GECODE_ME_CHECK(control.one(home));
    } else {
      return ES_FIX;
    }
    return home.ES_SUBSUMED(*this);
  }

 private:
  struct Scratch {
    std::vector<int> values;
  };

  /// Whether some value of the index can be in x, or out of it.
  bool canBe(bool inside) const {
    const IndexView index = this->x1;
    const BitSpan required = elements.required(this->x0), possible = elements.possible(this->x0);
    if (!inside && (index.min() < 0 || index.max() >= possible.size())) return true;
    for (Int::ViewRanges<IndexView> range(index); range(); ++range)
      for (int i = std::max(range.min(), 0); i <= std::min(range.max(), possible.size() - 1); i++)
        if (inside ? possible.contains(i) : !required.contains(i)) return true;
    return false;
  }

  ExecStatus enforce(Space& home, bool inside) {
    IndexView index = this->x1;
    const BitSpan bound = inside ? elements.possible(this->x0) : elements.required(this->x0);
    std::vector<int>& values = scratch<Scratch>().values;
    values.clear();
    for (int i = bound.next(std::max(index.min(), 0)); i < bound.size() && i <= index.max(); i = bound.next(i + 1))
      values.push_back(i);
    Iter::Values::Array members(values.data(), static_cast<int>(values.size()));
    GECODE_ME_CHECK(inside ? index.inter_v(home, members, false) : index.minus_v(home, members, false));
    if (index.assigned() && index.val() >= 0 && index.val() < bound.size())
      GECODE_ME_CHECK(elements.decide(home, this->x0, index.val(), inside));
    return canBe(!inside) ? ES_FIX : home.ES_SUBSUMED(*this);
  }

  Elements elements;
  bool has;
  ReifyMode mode;
};

/// One of hasNode, hasEdge, lacksNode and lacksEdge.
struct Statement {
  Elements elements;
  bool has;
  const char* location;

  void check(const GraphVar& x, int index) const { (elements.areNodes() ? checkNode : checkEdge)(x, index, location); }
  void post(Home home, const GraphVar& x, int index) const {
    check(x, index);
    GECODE_POST;
    GECODE_ME_FAIL(elements.decide(home, x, index, has));
  }
  void post(Home home, const GraphVar& x, int index, Reify reify) const {
    check(x, index);
    GECODE_POST;
    (void)new (home) Membership<Int::ConstIntView>(home, x, elements, index, has, reify);
  }
  void post(Home home, const GraphVar& x, const IntVar& index) const {
    if (!home.failed()) post(home, x, index, BoolVar(home, 1, 1));
  }
  void post(Home home, const GraphVar& x, const IntVar& index, Reify reify) const {
    GECODE_POST;
    (void)new (home) Membership<IntView>(home, x, elements, index, has, reify);
  }
};

constexpr Statement nodeIn{Elements::nodes(), true, "hasNode"}, nodeOut{Elements::nodes(), false, "lacksNode"};
constexpr Statement edgeIn{Elements::edges(), true, "hasEdge"}, edgeOut{Elements::edges(), false, "lacksEdge"};

}  // namespace

void hasNode(Home home, GraphVar x, int node) { nodeIn.post(home, x, node); }
void hasNode(Home home, GraphVar x, int node, Reify reify) { nodeIn.post(home, x, node, reify); }
void hasNode(Home home, GraphVar x, IntVar node) { nodeIn.post(home, x, node); }
void hasNode(Home home, GraphVar x, IntVar node, Reify reify) { nodeIn.post(home, x, node, reify); }

void hasEdge(Home home, GraphVar x, int edge) { edgeIn.post(home, x, edge); }
void hasEdge(Home home, GraphVar x, int edge, Reify reify) { edgeIn.post(home, x, edge, reify); }
void hasEdge(Home home, GraphVar x, IntVar edge) { edgeIn.post(home, x, edge); }
void hasEdge(Home home, GraphVar x, IntVar edge, Reify reify) { edgeIn.post(home, x, edge, reify); }

void lacksNode(Home home, GraphVar x, int node) { nodeOut.post(home, x, node); }
void lacksNode(Home home, GraphVar x, int node, Reify reify) { nodeOut.post(home, x, node, reify); }
void lacksNode(Home home, GraphVar x, IntVar node) { nodeOut.post(home, x, node); }
void lacksNode(Home home, GraphVar x, IntVar node, Reify reify) { nodeOut.post(home, x, node, reify); }

void lacksEdge(Home home, GraphVar x, int edge) { edgeOut.post(home, x, edge); }
void lacksEdge(Home home, GraphVar x, int edge, Reify reify) { edgeOut.post(home, x, edge, reify); }
void lacksEdge(Home home, GraphVar x, IntVar edge) { edgeOut.post(home, x, edge); }
void lacksEdge(Home home, GraphVar x, IntVar edge, Reify reify) { edgeOut.post(home, x, edge, reify); }

}  // namespace Gecode
