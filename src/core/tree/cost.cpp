#include <gecode/graph/basic.hh>
#include <gecode/graph/connectivity.hh>
#include <gecode/graph/tree.hh>

#include "core/actor/cost-propagator.hh"
#include "core/algorithm/scratch.hh"
#include "core/algorithm/spanning-tree.hh"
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

/// Bounds the weight of a tree by dual ascent, or by the lightest spanning tree once the nodes are known.
class TreeCost : public CostPropagator {
 public:
  TreeCost(Home home, GraphView x, const GraphWeights& weights, IntView total, TreeShape shape, IntView start)
      : CostPropagator(home, x, weights, total), shape(shape), root(start) {
    root.subscribe(home, *this, Int::PC_INT_DOM);
  }
  TreeCost(Space& home, TreeCost& other) : CostPropagator(home, other), shape(other.shape) {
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
    memory.relaxation.build(x, weights, shape, root);
    return memory.relaxation.isSpanning() ? boundBySpanningTree(home, edit, memory) : boundByAscent(home, edit, memory);
  }

  ExecStatus boundBySpanningTree(Space& home, GraphEdit& edit, TreeCostMemory& memory) {
    const SteinerGraph& graph = memory.relaxation.graph();
    SpanningTree& spanning = memory.spanning;
    spanning.edges.clear();
    for (const auto& link : graph.links) spanning.edges.push_back({link.weight, link.tail, link.head, link.edge});
    const long long least = graph.constant + spanning.span(graph.nodeCount());
    GECODE_ME_CHECK(total.gq(home, least));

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
    const std::vector<long long>* below = shape == TreeShape::SteinerTree ? &ascent.toRequired(graph, gap) : nullptr;
    memory.affordable.assign(graph.links.size(), 0);
    for (int node = 0; node < graph.nodeCount(); node++) {
      const long long left = gap - (below != nullptr && node != start ? (*below)[node] : 0);
      if (above[node] > left)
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
};

/// Each node that is not a terminal has at least two edges. O(n + m).
class NoOtherLeaves : public UnaryPropagator<GraphView, PC_GRAPH_ANY> {
 public:
  NoOtherLeaves(Home home, GraphView x, const std::shared_ptr<const Bitset>& set)
      : UnaryPropagator(home, x), terminals(home, set) {}
  NoOtherLeaves(Space& home, NoOtherLeaves& other) : UnaryPropagator(home, other), terminals(home, other.terminals) {}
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
      if (!terminals->contains(node) && x0.nodePossible(node)) visit(node, edit, memory);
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

  Kept<Bitset> terminals;
};

void postCost(Home home, const GraphVar& x, const GraphWeights& table, const IntVar& cost, TreeShape shape,
              const IntVar& root) {
  weights(home, x, table, cost);
  GECODE_POST;
  (void)new (home) TreeCost(home, x, table, cost, shape, root);
}

void postCost(Home home, const GraphVar& x, const GraphWeights& table, const IntVar& cost, TreeShape shape) {
  postCost(home, x, table, cost, shape, IntVar(home, 0, 0));
}

}  // namespace
}  // namespace Graphs

using Graphs::TreeShape;

void connected(Home home, GraphVar x, const GraphWeights& weights, IntVar cost) {
  weights.check(x.graph(), "connected");
  connected(home, x);
  Graphs::postCost(home, x, weights, cost, TreeShape::Connected);
}

void tree(Home home, GraphVar x, const GraphWeights& weights, IntVar cost) {
  weights.check(x.graph(), "tree");
  tree(home, x);
  Graphs::postCost(home, x, weights, cost, TreeShape::Tree);
}

void steinerTree(Home home, GraphVar x, const IntSet& terminals, const GraphWeights& weights, IntVar cost) {
  weights.check(x.graph(), "steinerTree");
  if (terminals.size() == 0) throw Graphs::IllegalArgument("steinerTree", "There is no terminal");
  Graphs::checkNode(x, terminals.min(), "steinerTree");
  Graphs::checkNode(x, terminals.max(), "steinerTree");
  GECODE_POST;
  const auto set = std::make_shared<Graphs::Bitset>(x.topology().nodeCount());
  for (IntSetValues terminal(terminals); terminal(); ++terminal) set->add(terminal.val());
  GECODE_ME_FAIL(GraphView(x).includeNodes(home, *set));
  (void)new (home) Graphs::NoOtherLeaves(home, x, set);
  tree(home, x);
  Graphs::postCost(home, x, weights, cost, TreeShape::SteinerTree);
}

void arborescence(Home home, GraphVar x, int root, const GraphWeights& weights, IntVar cost) {
  Graphs::checkNode(x, root, "arborescence");
  arborescence(home, x, IntVar(home, root, root), weights, cost);
}

void arborescence(Home home, GraphVar x, IntVar root, const GraphWeights& weights, IntVar cost) {
  weights.check(x.graph(), "arborescence");
  arborescence(home, x, root);
  Graphs::postCost(home, x, weights, cost, x.topology().isDirected() ? TreeShape::Arborescence : TreeShape::Tree, root);
}

}  // namespace Gecode
