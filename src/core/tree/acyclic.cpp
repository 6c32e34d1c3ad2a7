#include <gecode/graph/connectivity.hh>
#include <gecode/graph/tree.hh>

#include "core/algorithm/disjoint-sets.hh"
#include "core/algorithm/scratch.hh"
#include "core/algorithm/strong-components.hh"
#include "core/connectivity/rooted.hh"
#include "core/relaxation/shape.hh"
#include "core/var/arguments.hh"

namespace Gecode {

namespace Graphs {
namespace {

struct AcyclicMemory {
  DisjointSets trees;
  StrongComponents strong;
  /// The tails of the arcs in doubt that are being checked, and for each node, as bits, those of them that it reaches.
  std::vector<int> tails;
  std::vector<Word> reaches;
};

/// Excludes the edges whose ends the lower bound joins, ignoring direction. Complete; nearly O(n + m).
class Forest : public UnaryPropagator<GraphView, PC_GRAPH_GLB> {
 public:
  Forest(Home home, GraphView x) : UnaryPropagator(home, x) {}
  Forest(Space& home, Forest& other) : UnaryPropagator(home, other), checkedEdges(other.checkedEdges) {}
  Actor* copy(Space& home) override { return new (home) Forest(home, *this); }
  PropCost cost(const Space&, const ModEventDelta&) const override {
    return PropCost::linear(PropCost::LO, x0.possibleNodeCount());
  }
  size_t dispose(Space& home) override {
    UnaryPropagator::dispose(home);
    return sizeof(*this);
  }

  ExecStatus propagate(Space& home, const ModEventDelta&) override {
    if (std::exchange(checkedEdges, x0.requiredEdgeCount()) != x0.requiredEdgeCount()) {
      const Topology& whole = x0.topology();
      DisjointSets& trees = scratch<AcyclicMemory>().trees;
      trees.reset(whole.nodeCount());
      for (const int edge : x0.glb().edges())
        if (!trees.unite(whole.source(edge), whole.target(edge))) return ES_FAILED;

      GraphEdit edit(x0);
      for (const int edge : x0.lub().edges())
        if (!x0.edgeRequired(edge) && trees.find(whole.source(edge)) == trees.find(whole.target(edge)))
          edit.excludeEdge(edge);
      GECODE_ME_CHECK(edit.commit(home));
    }
    return x0.requiredEdgeCount() == x0.possibleEdgeCount() ? home.ES_SUBSUMED(*this) : ES_FIX;
  }

 private:
  /// The number of required edges at the last run; a new node alone changes nothing.
  int checkedEdges = -1;
};

/// Excludes the arcs whose head reaches their tail in the lower bound. Complete; O(n + m) for each 64 tails.
class Dag : public UnaryPropagator<GraphView, PC_GRAPH_GLB> {
 public:
  Dag(Home home, GraphView x) : UnaryPropagator(home, x) {}
  Dag(Space& home, Dag& other) : UnaryPropagator(home, other) {}
  Actor* copy(Space& home) override { return new (home) Dag(home, *this); }
  PropCost cost(const Space&, const ModEventDelta&) const override {
    return PropCost::quadratic(PropCost::LO, x0.requiredNodeCount());
  }

  static ExecStatus post(Home home, GraphView x) {
    GraphEdit edit(x);
    for (const int arc : x.lub().edges())
      if (x.topology().source(arc) == x.topology().target(arc)) edit.excludeEdge(arc);
    GECODE_ME_CHECK(edit.commit(home));
    (void)new (home) Dag(home, x);
    return ES_OK;
  }

  ExecStatus propagate(Space& home, const ModEventDelta&) override {
    auto& memory = scratch<AcyclicMemory>();
    memory.strong.find(x0.glb());
    if (memory.strong.count() < x0.requiredNodeCount()) return ES_FAILED;

    GraphEdit edit(x0);
    memory.tails.clear();
    for (const int node : memory.strong.order()) {
      if (hasArcBack(node, memory.strong)) memory.tails.push_back(node);
      if (memory.tails.size() == wordBits) excludeClosingArcs(edit, memory);
    }
    if (!memory.tails.empty()) excludeClosingArcs(edit, memory);
    GECODE_ME_CHECK(edit.commit(home));
    return x0.requiredEdgeCount() == x0.possibleEdgeCount() ? home.ES_SUBSUMED(*this) : ES_FIX;
  }

 private:
  /// Only an arc against the topological order can close a cycle.
  bool hasArcBack(int node, const StrongComponents& order) const {
    const Neighbours arcs = x0.topology().out(node);
    return std::any_of(arcs.begin(), arcs.end(), [&](Neighbour to) {
      return x0.edgePossible(to.edge) && x0.nodeRequired(to.node) && order.of(to.node) < order.of(node);
    });
  }

  void excludeClosingArcs(GraphEdit& edit, AcyclicMemory& memory) const {
    const Topology& whole = x0.topology();
    const int tails = static_cast<int>(memory.tails.size());
    memory.reaches.assign(whole.nodeCount(), 0);
    for (int bit = 0; bit < tails; bit++) memory.reaches[memory.tails[bit]] = maskOf(bit);
    for (int at = memory.strong.of(memory.tails.back()); at >= 0; at--) {
      const int node = memory.strong.order()[at];
      for (const Neighbour to : whole.out(node))
        if (x0.edgeRequired(to.edge)) memory.reaches[node] |= memory.reaches[to.node];
    }
    for (int bit = 0; bit < tails; bit++)
      for (const Neighbour to : whole.out(memory.tails[bit]))
        if ((memory.reaches[to.node] & maskOf(bit)) != 0) edit.excludeEdge(to.edge);
    memory.tails.clear();
  }
};

}  // namespace
}  // namespace Graphs

void acyclic(Home home, GraphVar x) {
  GECODE_POST;
  Graphs::recordShape(home, x, Graphs::ShapeKind::Other);
  if (x.topology().isDirected())
    GECODE_ES_FAIL(Graphs::Dag::post(home, x));
  else
    (void)new (home) Graphs::Forest(home, x);
}

void tree(Home home, GraphVar x) {
  GECODE_POST;
  (void)new (home) Graphs::Forest(home, x);
  connected(home, x);
  Graphs::recordShape(home, x, Graphs::ShapeKind::Tree);
}

void arborescence(Home home, GraphVar x, int root) {
  Graphs::checkNode(x, root, "arborescence");
  arborescence(home, x, IntVar(home, root, root));
}

void arborescence(Home home, GraphVar x, IntVar root) {
  GECODE_POST;
  recordShape(home, x, Graphs::ShapeConstraint(Graphs::ShapeKind::Arborescence).rootedAt(root));
  // From a known root, dominators already exclude every arc that closes a cycle.
  if (!x.topology().isDirected() || !root.assigned()) (void)new (home) Graphs::Forest(home, x);
  if (x.topology().isDirected())
    GECODE_ES_FAIL(Graphs::postRooted(home, x, root, Graphs::Entries::One));
  else
    reachable(home, x, root);
}

}  // namespace Gecode
