#include <gecode/graph/basic.hh>
#include <gecode/graph/connectivity.hh>
#include <gecode/graph/tree.hh>
#include <gecode/graph/view.hh>

#include "core/actor/cost-propagator.hh"
#include "core/actor/level.hh"
#include "core/algorithm/blocks.hh"
#include "core/algorithm/scratch.hh"
#include "core/cycle/chains.hh"
#include "core/cycle/degree-factor.hh"
#include "core/cycle/relaxation.hh"
#include "core/relaxation/shape.hh"

namespace Gecode {

namespace Graphs {
namespace {

struct CycleMemory {
  std::vector<int> copies;
  Blocks blocks;
  DegreeFactor factor;
};

/// A cycle lies within one block, which holds all required nodes and is not a bridge, and it gives all its nodes their
/// degrees at once.
class CycleStructure : public UnaryPropagator<GraphView, PC_GRAPH_ANY> {
 public:
  CycleStructure(Home home, GraphView x, const Pace& pace) : UnaryPropagator(home, x), pace(pace) {}
  CycleStructure(Space& home, CycleStructure& other) : UnaryPropagator(home, other), pace(home, other.pace) {}
  Actor* copy(Space& home) override { return new (home) CycleStructure(home, *this); }
  PropCost cost(const Space&, const ModEventDelta&) const override {
    return PropCost::linear(PropCost::HI, x0.possibleNodeCount());
  }
  size_t dispose(Space& home) override {
    UnaryPropagator::dispose(home);
    return sizeof(*this);
  }

  ExecStatus propagate(Space& home, const ModEventDelta&) override {
    if (!pace.due(x0) || stopRequested()) return ES_FIX;
    const int before = x0.undecidedCount();
    GraphEdit edit(x0);
    auto& memory = scratch<CycleMemory>();
    if (x0.requiredNodeCount() == 0)
      excludeBridges(edit, memory.blocks);
    else
      keepBlockOfRequired(edit, memory.blocks);
    if (!edit.failed()) keepWhatDegreesAllow(edit, memory);
    GECODE_ME_CHECK(edit.commit(home));
    pace.checked(x0);
    if (x0.assigned()) return home.ES_SUBSUMED(*this);
    return x0.undecidedCount() < before ? ES_NOFIX : ES_FIX;
  }

 private:
  /// Each open node has a left copy for leaving and a right one for entering. An undirected edge is taken both ways,
  /// and a node that is absent is matched to itself.
  void keepWhatDegreesAllow(GraphEdit& edit, CycleMemory& memory) const {
    const Topology& whole = x0.topology();
    const int needed = whole.isDirected() ? 1 : 2;
    DegreeFactor& factor = memory.factor;
    factor.arcs.clear();
    factor.needs.clear();
    memory.copies.assign(whole.nodeCount(), -1);
    const auto leftOf = [&](int node) {
      if (memory.copies[node] >= 0) return memory.copies[node];
      for (const Neighbours edges : {whole.out(node), whole.in(node)}) {
        int missing = needed;
        for (const Neighbour next : edges)
          if (x0.edgeRequired(next.edge)) missing -= next.node == node ? needed : 1;
        factor.needs.push_back(missing);
      }
      return memory.copies[node] = static_cast<int>(factor.needs.size()) - 2;
    };
    for (const int edge : x0.lub().edges()) {
      if (x0.edgeRequired(edge)) continue;
      const int from = leftOf(whole.source(edge)), to = leftOf(whole.target(edge));
      factor.arcs.push_back({from, to + 1, edge});
      if (!whole.isDirected()) factor.arcs.push_back({to, from + 1, edge});
    }
    if (x0.requiredNodeCount() < x0.possibleNodeCount())
      for (const int node : x0.lub().nodes())
        if (!x0.nodeRequired(node))
          factor.arcs.insert(factor.arcs.end(), needed, {leftOf(node), leftOf(node) + 1, ~node});
    if (!factor.solve()) return stopRequested() ? void() : edit.fail();

    for (const DegreeFactor::Arc& arc : factor.arcs) {
      if (!factor.isFixed(arc)) continue;
      if (arc.name < 0)
        arc.taken ? edit.excludeNode(~arc.name) : edit.includeNode(~arc.name);
      else
        arc.taken ? edit.includeEdge(arc.name) : edit.excludeEdge(arc.name);
    }
  }

  void excludeBridges(GraphEdit& edit, Blocks& blocks) const {
    blocks.findAll(x0.lub());
    for (const int node : blocks.order())
      if (blocks.belowBridge(node)) edit.excludeEdge(blocks.parentEdge(node));
  }

  void keepBlockOfRequired(GraphEdit& edit, Blocks& blocks) const {
    const int first = x0.glb().firstNode();
    blocks.find(x0.lub(), first);
    edit.keepNodes(blocks.reached());
    if (edit.failed()) return;
    const int onlyBlock = x0.requiredNodeCount() > 1 ? blocks.blockOf(x0.glb().nodes().next(first + 1)) : -1;
    for (const int node : blocks.order()) {
      if (node == first) continue;
      const int block = blocks.blockOf(node);
      if (blocks.parent(block) != first || blocks.belowBridge(block) || (onlyBlock >= 0 && block != onlyBlock))
        edit.excludeNode(node);
    }
  }

  Pace pace;
};

/// Bounds the weight of a cycle, and keeps each part of the relaxed optimum that is too dear to change.
class CycleCost : public CostPropagator {
 public:
  CycleCost(Home home, GraphView x, const GraphWeights& weights, Int::IntView total)
      : CostPropagator(home, x, weights, total), relaxation(home, x) {}
  CycleCost(Space& home, CycleCost& other) : CostPropagator(home, other), relaxation(home, other.relaxation) {}
  Actor* copy(Space& home) override { return new (home) CycleCost(home, *this); }
  size_t dispose(Space& home) override {
    CostPropagator::dispose(home);
    return sizeof(*this);
  }

 private:
  ExecStatus bound(Space& home, GraphEdit& edit) override {
    const int before = x.undecidedCount();
    long long rival = -infiniteWeight;
    if (relaxation.hasAssignment(x)) {
      const RelaxedCycle& assignment = CycleRelaxation::assignment(x, weights);
      if (stopRequested()) return ES_OK;
      rival = assignment.bound;
      GECODE_ES_CHECK(apply(home, edit, assignment));
    }
    if (!relaxation.hasOneTree(x) || edit.failed() || worthRepeating(before)) return ES_OK;
    return apply(home, edit, relaxation.oneTree(x, weights, total.max(), rival));
  }

  ExecStatus apply(Space& home, GraphEdit& edit, const RelaxedCycle& relaxed) {
    constexpr long long scale = RelaxedCycle::scale;
    GECODE_ME_CHECK(total.gq(home, relaxed.bound / scale + (relaxed.bound % scale > 0 ? 1 : 0)));
    const long long gap = total.max() * scale - relaxed.bound;
    for (const auto [index, isAbsence, taken, regret] : relaxed.parts) {
      if (regret <= gap) continue;
      if (isAbsence)
        taken ? edit.excludeNode(index) : edit.includeNode(index);
      else
        taken ? edit.includeEdge(index) : edit.excludeEdge(index);
    }
    return ES_OK;
  }

  CycleRelaxation relaxation;
};

}  // namespace
}  // namespace Graphs

void cycle(Home home, GraphVar x) { cycle(home, x, IPL_DEF); }

void cycle(Home home, GraphVar x, IntPropLevel level) {
  GECODE_POST;
  Graphs::recordShape(home, x, Graphs::ShapeKind::Cycle);
  const Graphs::Pace pace(home);
  GECODE_ES_FAIL(Graphs::postCycleChains(home, x, pace));
  if (Graphs::isCheap(level)) return;
  (void)new (home) Graphs::CycleStructure(home, x, pace);
  if (x.topology().isDirected()) stronglyConnected(home, x);
}

CycleGuide cycle(Home home, GraphVar x, const GraphWeights& weights, IntVar cost, IntPropLevel level) {
  weights.check(x.graph(), "cycle");
  cycle(home, x, level);
  recordShape(home, x, Graphs::ShapeConstraint(Graphs::ShapeKind::Cycle).weighing(weights, cost));
  Gecode::weights(home, x, weights, cost);
  if (!home.failed() && !Graphs::isCheap(level)) {
    const PostInfo posting(home);
    (void)new (home) Graphs::CycleCost(home, x, weights, cost);
  }
  return {x, weights, cost};
}

}  // namespace Gecode
