#include <gecode/graph/connectivity.hh>

#include "core/algorithm/hops.hh"
#include "core/algorithm/scratch.hh"
#include "core/relaxation/shape.hh"

namespace Gecode {

namespace Graphs {
namespace {

struct DepthMemory {
  Hops fromRoot;
  /// For each required node, the depth that it must not exceed; and those nodes by that depth.
  std::vector<int> latest;
  std::vector<std::vector<int>> byLatest;
};

/// Removes the nodes that are too deep. A required node that only one edge reaches in time needs that edge, and the
/// node before it must then be reached one step earlier. O(n + m).
class Depth : public UnaryPropagator<GraphView, PC_GRAPH_ANY> {
 public:
  Depth(Home home, GraphView x, int root, int most) : UnaryPropagator(home, x), root(root), most(most) {}
  Depth(Space& home, Depth& other) : UnaryPropagator(home, other), root(other.root), most(other.most) {}
  Actor* copy(Space& home) override { return new (home) Depth(home, *this); }
  PropCost cost(const Space&, const ModEventDelta&) const override {
    return PropCost::linear(PropCost::LO, x0.possibleNodeCount());
  }
  size_t dispose(Space& home) override {
    UnaryPropagator::dispose(home);
    return sizeof(*this);
  }

  ExecStatus propagate(Space& home, const ModEventDelta&) override {
    auto& memory = scratch<DepthMemory>();
    memory.fromRoot.find(x0.lub(), {root}, Direction::Forward);
    GraphEdit edit(x0);
    for (const int node : x0.lub().nodes())
      if (memory.fromRoot.at(node) > most) edit.excludeNode(node);
    if (edit.failed()) return ES_FAILED;

    memory.latest.assign(x0.topology().nodeCount(), most);
    memory.byLatest.resize(most + 1);
    for (std::vector<int>& nodes : memory.byLatest) nodes.clear();
    memory.byLatest[most].assign(x0.glb().nodes().begin(), x0.glb().nodes().end());
    for (int depth = most; depth > 0; depth--)
      for (const int node : memory.byLatest[depth])
        if (node != root && memory.latest[node] == depth) requireOnlyEntry(node, edit, memory);
    GECODE_ME_CHECK(edit.commit(home));
    return x0.assigned() ? home.ES_SUBSUMED(*this) : ES_FIX;
  }

 private:
  void requireOnlyEntry(int node, GraphEdit& edit, DepthMemory& memory) const {
    const int before = memory.latest[node] - 1;
    const Neighbour* only = nullptr;
    for (const Neighbour& from : x0.topology().in(node))
      if (from.node != node && x0.edgePossible(from.edge) && memory.fromRoot.at(from.node) <= before &&
          std::exchange(only, &from) != nullptr)
        return;
    edit.includeEdge(only->edge);
    if (memory.latest[only->node] > before) memory.byLatest[memory.latest[only->node] = before].push_back(only->node);
  }

  int root, most;
};

}  // namespace
}  // namespace Graphs

void reachable(Home home, GraphVar x, int root, int maxDepth) {
  reachable(home, x, root);
  GECODE_POST;
  if (maxDepth < 0) return home.fail();
  if (maxDepth >= x.topology().nodeCount() - 1) return;
  (void)new (home) Graphs::Depth(home, x, root, maxDepth);
  Graphs::ShapeConstraint shape = Graphs::ShapeKind::Depth;
  recordShape(home, x, shape.rootedAt(IntVar(home, root, root)).limitedTo(IntVar(home, maxDepth, maxDepth)));
}

}  // namespace Gecode
