#include <gecode/graph/basic.hh>
#include <gecode/graph/connectivity.hh>
#include <gecode/graph/tree.hh>

#include "core/actor/cost-propagator.hh"
#include "core/actor/level.hh"
#include "core/algorithm/scratch.hh"
#include "core/algorithm/spanning-tree.hh"
#include "core/relaxation/shape.hh"
#include "core/tree/dual-ascent.hh"
#include "core/tree/relaxation.hh"
#include "core/var/arguments.hh"

namespace Gecode {

namespace Graphs {
namespace {

using Int::IntView;

struct TreeCostMemory {
  TreeRelaxation relaxation;
  DualAscent ascent;
  SpanningTree spanning;
  std::vector<char> affordable;
  std::vector<int> degrees, pending;
};

/// Bounds the weight of a tree by dual ascent, or by the lightest spanning tree once the nodes are known. An ascent
/// takes O(k m log n) for k required nodes and prizes, and typically a few passes over the graph.
class TreeCost : public CostPropagator {
 public:
  TreeCost(Home home, GraphView x, const GraphWeights& weights, IntView total, TreeShape shape, IntView start,
           const Kept<Bitset>& leaves)
      : CostPropagator(home, x, weights, total), shape(shape), root(start), leaves(leaves) {
    root.subscribe(home, *this, Int::PC_INT_DOM);
  }
  TreeCost(Space& home, TreeCost& other) : CostPropagator(home, other), shape(other.shape), leaves(home, other.leaves) {
    root.update(home, other.root);
  }
  Actor* copy(Space& home) override { return new (home) TreeCost(home, *this); }
  void reschedule(Space& home) override {
    CostPropagator::reschedule(home);
    root.reschedule(home, *this, Int::PC_INT_DOM);
  }
  size_t dispose(Space& home) override {
    root.cancel(home, *this, Int::PC_INT_DOM);
    CostPropagator::dispose(home);
    return sizeof(*this);
  }

 private:
  long long openChoices() const override { return 0LL + x.undecidedCount() + root.size(); }

  ExecStatus bound(Space& home, GraphEdit& edit) override {
    auto& memory = scratch<TreeCostMemory>();
    memory.relaxation.build(x, weights, shape, root, total.max());
    if (leaves) memory.relaxation.allowLeaves(*leaves);
    return memory.relaxation.isSpanning() ? boundBySpanningTree(home, edit, memory) : boundByAscent(home, edit, memory);
  }

  ExecStatus boundBySpanningTree(Space& home, GraphEdit& edit, TreeCostMemory& memory) {
    const SteinerGraph& graph = memory.relaxation.graph();
    SpanningTree& spanning = memory.spanning;
    spanning.edges.clear();
    for (const auto& link : graph.links) spanning.edges.push_back({link.weight, link.tail, link.head, link.edge});
    const long long least = graph.constant + spanning.span(graph.nodeCount());
    GECODE_ME_CHECK(total.gq(home, least));
    if (stopRequested()) return ES_OK;

    spanning.price();
    for (const SpanningTree::Edge& edge : spanning.edges) {
      if (edge.regret <= total.max() - least) continue;
      if (edge.taken)
        edit.includeEdge(edge.name);
      else
        edit.excludeEdge(edge.name);
    }
    excludeDearChords(edit, memory.relaxation, total.max() - least);
    return ES_OK;
  }

  /// An arc needs a path from the root to it and, in a Steiner tree, one from it to a leaf.
  ExecStatus boundByAscent(Space& home, GraphEdit& edit, TreeCostMemory& memory) {
    const int start = memory.relaxation.root();
    const SteinerGraph& graph = memory.relaxation.graph();
    DualAscent& ascent = memory.ascent;
    const long long least = ascent.run(graph, start), gap = total.max() - least;
    GECODE_ME_CHECK(total.gq(home, least));

    const std::vector<long long>& above = ascent.fromRoot(graph, gap);
    const std::vector<long long>* below = leaves ? &ascent.toLeaves(graph, gap) : nullptr;
    if (stopRequested()) return ES_OK;
    memory.affordable.assign(graph.links.size(), 0);
    for (int node = 0; node < graph.nodeCount(); node++) {
      const long long left = gap - (below != nullptr && node != start ? (*below)[node] : 0);
      if (above[node] > left || ascent.excludesAsRoot(graph, node, gap))
        edit.excludeNode(memory.relaxation.originalOf(node));
      else if (ascent.forfeit(node) > gap)
        edit.includeNode(memory.relaxation.originalOf(node));
      for (auto [arc, last] = graph.in(node); arc < last; arc++)
        if (above[graph.arcs[arc].tail] + ascent.residual(arc) <= left) memory.affordable[graph.arcs[arc].link] = 1;
    }
    for (std::size_t link = 0; link < graph.links.size(); link++)
      if (memory.affordable[link] == 0) edit.excludeEdge(graph.links[link].edge);
    excludeDearChords(edit, memory.relaxation, gap);
    return ES_OK;
  }

  /// An edge within a component of the lower bound joins nothing, so its weight comes on top of the bound.
  void excludeDearChords(GraphEdit& edit, const TreeRelaxation& relaxation, long long gap) const {
    if (shape != TreeShape::Connected) return;
    for (const int edge : x.lub().edges())
      if (weights.edge(edge) > gap && !x.edgeRequired(edge) &&
          relaxation.imageOf(x.topology().source(edge)) == relaxation.imageOf(x.topology().target(edge)))
        edit.excludeEdge(edge);
  }

  TreeShape shape;
  IntView root;
  /// If set, no other node is a leaf.
  Kept<Bitset> leaves;
};

/// Each node that is not among the leaves has at least two edges. O(n + m).
class NoOtherLeaves : public UnaryPropagator<GraphView, PC_GRAPH_ANY> {
 public:
  NoOtherLeaves(Home home, GraphView x, const Kept<Bitset>& leaves) : UnaryPropagator(home, x), leaves(leaves) {}
  NoOtherLeaves(Space& home, NoOtherLeaves& other) : UnaryPropagator(home, other), leaves(home, other.leaves) {}
  Actor* copy(Space& home) override { return new (home) NoOtherLeaves(home, *this); }
  PropCost cost(const Space&, const ModEventDelta&) const override {
    return PropCost::linear(PropCost::LO, x0.possibleNodeCount());
  }
  size_t dispose(Space& home) override {
    UnaryPropagator::dispose(home);
    return sizeof(*this);
  }

  ExecStatus propagate(Space& home, const ModEventDelta&) override {
    auto& memory = scratch<TreeCostMemory>();
    memory.degrees.assign(x0.topology().nodeCount(), 0);
    for (const int edge : x0.lub().edges())
      for (const int end : {x0.topology().source(edge), x0.topology().target(edge)}) memory.degrees[end]++;
    memory.pending.assign(x0.lub().nodes().begin(), x0.lub().nodes().end());

    GraphEdit edit(x0);
    while (!memory.pending.empty() && !edit.failed()) {
      const int node = memory.pending.back();
      memory.pending.pop_back();
      if (!leaves->contains(node) && x0.nodePossible(node)) visit(node, edit, memory);
    }
    GECODE_ME_CHECK(edit.commit(home));
    return x0.assigned() ? home.ES_SUBSUMED(*this) : ES_FIX;
  }

 private:
  void visit(int node, GraphEdit& edit, TreeCostMemory& memory) const {
    const bool deadEnd = memory.degrees[node] < 2;
    if (!deadEnd && (memory.degrees[node] > 2 || !x0.nodeRequired(node))) return;
    for (const Neighbour next : x0.topology().incident(node)) {
      if (!x0.edgeUndecided(next.edge)) continue;
      memory.pending.push_back(next.node);
      if (deadEnd)
        memory.degrees[next.node]--;
      else
        edit.includeEdge(next.edge);
    }
    if (deadEnd) edit.excludeNode(node);
  }

  Kept<Bitset> leaves;
};

TreeGuide postCost(Home home, ShapeConstraint shape, const TreeGuide& guide, IntPropLevel level,
                   const Kept<Bitset>& leaves = {}) {
  recordShape(home, guide.x, shape.weighing(guide.weights, guide.cost));
  weights(home, guide.x, guide.weights, guide.cost);
  if (home.failed() || isCheap(level)) return guide;
  const PostInfo posting(home);
  (void)new (home) TreeCost(home, guide.x, guide.weights, guide.cost, guide.shape, guide.root, leaves);
  return guide;
}

void addNodes(const GraphVar& x, const IntSet& given, Bitset& nodes) {
  for (IntSetValues node(given); node(); ++node) {
    checkNode(x, node.val(), "steinerTree");
    nodes.add(node.val());
  }
}

void postLeaves(Home home, GraphView x, BitSpan terminals, const Kept<Bitset>& leaves) {
  GECODE_POST;
  GECODE_ME_FAIL(x.includeNodes(home, terminals));
  (void)new (home) NoOtherLeaves(home, x, leaves);
}

}  // namespace
}  // namespace Graphs

using Graphs::ShapeKind;
using Graphs::TreeShape;

TreeGuide connected(Home home, GraphVar x, const GraphWeights& weights, IntVar cost, IntPropLevel level) {
  weights.check(x.graph(), "connected");
  connected(home, x);
  return Graphs::postCost(home, ShapeKind::Connected, {TreeShape::Connected, x, weights, cost, IntVar(home, 0, 0)},
                          level);
}

TreeGuide tree(Home home, GraphVar x, const GraphWeights& weights, IntVar cost, IntPropLevel level) {
  weights.check(x.graph(), "tree");
  tree(home, x);
  return Graphs::postCost(home, ShapeKind::Tree, {TreeShape::Tree, x, weights, cost, IntVar(home, 0, 0)}, level);
}

TreeGuide steinerTree(Home home, GraphVar x, const IntSet& terminals, const GraphWeights& weights, IntVar cost,
                      IntPropLevel level) {
  if (terminals.size() == 0) throw Graphs::IllegalArgument("steinerTree", "There is no terminal");
  return steinerTree(home, x, terminals, IntSet::empty, weights, cost, level);
}

TreeGuide steinerTree(Home home, GraphVar x, const IntSet& terminals, const IntSet& otherLeaves,
                      const GraphWeights& weights, IntVar cost, IntPropLevel level) {
  weights.check(x.graph(), "steinerTree");
  Graphs::Bitset required(x.topology().nodeCount());
  Graphs::addNodes(x, terminals, required);
  Graphs::Bitset allowed = required;
  Graphs::addNodes(x, otherLeaves, allowed);
  const Graphs::Kept<Graphs::Bitset> leaves(home, std::move(allowed));
  Graphs::postLeaves(home, x, required, leaves);
  tree(home, x);
  Graphs::ShapeConstraint shape = otherLeaves.size() == 0 ? ShapeKind::SteinerTree : ShapeKind::Tree;
  shape.terminals.assign(required.begin(), required.end());
  return Graphs::postCost(home, shape, {TreeShape::Tree, x, weights, cost, IntVar(home, 0, 0)}, level, leaves);
}

TreeGuide arborescence(Home home, GraphVar x, int root, const GraphWeights& weights, IntVar cost, IntPropLevel level) {
  Graphs::checkNode(x, root, "arborescence");
  return arborescence(home, x, IntVar(home, root, root), weights, cost, level);
}

TreeGuide arborescence(Home home, GraphVar x, IntVar root, const GraphWeights& weights, IntVar cost,
                       IntPropLevel level) {
  weights.check(x.graph(), "arborescence");
  arborescence(home, x, root);
  const TreeShape shape = x.topology().isDirected() ? TreeShape::Arborescence : TreeShape::Tree;
  return Graphs::postCost(home, Graphs::ShapeConstraint(ShapeKind::Arborescence).rootedAt(root),
                          {shape, x, weights, cost, root}, level);
}

}  // namespace Gecode
