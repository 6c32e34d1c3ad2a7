#include "core/cycle/chains.hh"

#include "core/algorithm/scratch.hh"
#include "core/var/elements.hh"
#include "core/var/space-array.hh"

namespace Gecode::Graphs {
namespace {

struct CycleChainsMemory {
  std::vector<int> pending;
};

/// The local rules of a cycle, which alone decide the constraint. A node of an undirected cycle has one port with two
/// edges; one of a directed cycle has two ports, for leaving and entering, with one arc each. The required edges form
/// chains, and a node without any is a chain of its own. Only the surroundings of a change are visited.
class CycleChains : public UnaryPropagator<GraphView, PC_GRAPH_ANY> {
 public:
  CycleChains(Home home, GraphView x, const Pace& pace)
      : UnaryPropagator(home, x),
        pace(pace),
        directed(x.topology().isDirected()),
        openNodes(home, x.topology().nodeCount()),
        openEdges(home, x.topology().edgeCount()) {
    allocate(home, *this);
    openNodes.watchAll();
    openEdges.watchAll();
    for (int node = 0; node < x.topology().nodeCount(); node++) chains[node] = {node, 1};
    std::fill_n(ports, portCount(), Port{0, 0});
    for (const auto& [from, to] : x.topology().edgeList()) {
      exitOf(from).possible++;
      entryOf(to).possible++;
    }
  }
  CycleChains(Space& home, CycleChains& other)
      : UnaryPropagator(home, other),
        pace(home, other.pace),
        directed(other.directed),
        openNodes(home, other.openNodes),
        openEdges(home, other.openEdges),
        requiredSeen(other.requiredSeen),
        closableEnd(other.closableEnd) {
    allocate(home, other);
    std::copy_n(other.ports, other.portCount(), ports);
    std::copy_n(other.chains, other.x0.topology().nodeCount(), chains);
  }
  Actor* copy(Space& home) override { return new (home) CycleChains(home, *this); }
  PropCost cost(const Space&, const ModEventDelta&) const override { return PropCost::ternary(PropCost::HI); }
  size_t dispose(Space& home) override {
    UnaryPropagator::dispose(home);
    return sizeof(*this);
  }

  ExecStatus propagate(Space& home, const ModEventDelta&) override {
    GraphEdit edit(x0);
    Run run = {edit, scratch<CycleChainsMemory>().pending};
    run.pending.clear();
    noticeChanges(run);
    while (!run.pending.empty() && !edit.failed() && run.closedSize == 0) {
      const int node = run.pending.back();
      run.pending.pop_back();
      if (x0.nodePossible(node)) visit(run, node);
    }
    if (run.closedSize > 0) {
      if (run.closedSize < x0.requiredNodeCount()) return ES_FAILED;
      edit.keepNodes(x0.glb().nodes());
      edit.keepEdges(x0.glb().edges());
    }
    GECODE_ME_CHECK(edit.commit(home));
    if (run.closedSize > 0) return home.ES_SUBSUMED(*this);
    if (x0.possibleNodeCount() == 0) return ES_FAILED;
    return x0.requiredNodeCount() == requiredSeen ? ES_FIX : ES_NOFIX;
  }

 private:
  struct Port {
    int possible, required;
  };
  /// Up to date at both ends of a chain.
  struct Chain {
    int otherEnd, size;
  };
  struct Run {
    GraphEdit& edit;
    std::vector<int>& pending;
    /// The number of nodes of a chain that has closed.
    int closedSize = 0;
  };

  int portCount() const { return (directed ? 2 : 1) * x0.topology().nodeCount(); }
  Port& exitOf(int node) { return ports[directed ? 2 * node : node]; }
  Port& entryOf(int node) { return ports[directed ? 2 * node + 1 : node]; }
  int needed() const { return directed ? 1 : 2; }
  void allocate(Space& home, const CycleChains& like) {
    ports = spaceArray<Port>(home, like.portCount());
    chains = spaceArray<Chain>(home, like.x0.topology().nodeCount());
  }

  void noticeChanges(Run& run) {
    const bool afterCheck = pace.isAsChecked(x0);
    openEdges.takeDecided(x0, Elements::edges(), [&](int edge, bool in) {
      in ? link(run, edge) : unlink(run, edge);
      if (!in && !afterCheck) pace.hurry();
    });
    openNodes.takeDecided(x0, Elements::nodes(), [&](int node, bool) { run.pending.push_back(node); });
    if (requiredSeen == x0.requiredNodeCount()) return;
    // A newly required node bars what could close before: any loop at first, and later one chain.
    if (requiredSeen <= 0) run.pending.assign(x0.lub().nodes().begin(), x0.lub().nodes().end());
    if (closableEnd >= 0) run.pending.push_back(std::exchange(closableEnd, -1));
    requiredSeen = x0.requiredNodeCount();
  }

  void visit(Run& run, int node) {
    keepChainOpen(run, node);
    if (exitOf(node).possible < needed() || entryOf(node).possible < needed()) {
      for (const Neighbour next : x0.topology().incident(node))
        if (x0.edgeUndecided(next.edge)) exclude(run, next.edge);
      run.edit.excludeNode(node);
      return;
    }
    settle(run, node, exitOf(node), x0.topology().out(node));
    if (directed) settle(run, node, entryOf(node), x0.topology().in(node));
  }

  /// No edge may close a cycle that leaves out a required node.
  void keepChainOpen(Run& run, int node) {
    if (exitOf(node).required == needed() && entryOf(node).required == needed()) return;
    const int others = x0.requiredNodeCount() - (x0.nodeRequired(node) ? 1 : 0);
    const bool mayClose = chains[node].size > others;
    if (mayClose) closableEnd = node;
    if (others == 0) return;
    for (const Neighbour next : x0.topology().incident(node))
      if ((next.node == node || (!mayClose && next.node == chains[node].otherEnd)) && x0.edgeUndecided(next.edge))
        exclude(run, next.edge);
  }

  /// A full port takes no more edges, and a required node's port takes all if it has none to spare.
  void settle(Run& run, int node, const Port& port, Neighbours edges) {
    if (port.required == port.possible) return;
    const bool full = port.required == needed();
    if (!full && (port.possible != needed() || !x0.nodeRequired(node))) return;
    for (const Neighbour next : edges)
      if (x0.edgeUndecided(next.edge)) full ? exclude(run, next.edge) : include(run, next.edge);
  }

  void exclude(Run& run, int edge) {
    run.edit.excludeEdge(edge);
    openEdges.forget(edge);
    unlink(run, edge);
  }

  void include(Run& run, int edge) {
    run.edit.includeEdge(edge);
    openEdges.forget(edge);
    link(run, edge);
  }

  void unlink(Run& run, int edge) {
    const int from = x0.topology().source(edge), to = x0.topology().target(edge);
    exitOf(from).possible--;
    entryOf(to).possible--;
    run.pending.insert(run.pending.end(), {from, to});
  }

  void link(Run& run, int edge) {
    const int from = x0.topology().source(edge), to = x0.topology().target(edge);
    if (++exitOf(from).required > needed() || ++entryOf(to).required > needed()) run.edit.fail();
    if (run.edit.failed()) return;
    const Chain before = chains[from], after = chains[to];
    if (before.otherEnd == to) {
      run.closedSize = before.size;
      return;
    }
    chains[before.otherEnd] = {after.otherEnd, before.size + after.size};
    chains[after.otherEnd] = {before.otherEnd, before.size + after.size};
    run.pending.insert(run.pending.end(), {from, to, before.otherEnd});
  }

  Pace pace;
  bool directed;
  Watchlist openNodes, openEdges;
  Port* ports = nullptr;
  Chain* chains = nullptr;
  int requiredSeen = -1;
  /// An end of the chain that had all required nodes when it was last visited, or -1.
  int closableEnd = -1;
};

}  // namespace

ExecStatus postCycleChains(Home home, GraphView x, const Pace& pace) {
  if (x.possibleEdgeCount() == 0) return ES_FAILED;
  (void)new (home) CycleChains(home, x, pace);
  return ES_OK;
}

}  // namespace Gecode::Graphs
