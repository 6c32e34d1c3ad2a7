#include "core/algorithm/scratch.hh"
#include "core/path/chains.hh"
#include "core/path/ends.hh"

namespace Gecode::Graphs::Path {

PathPropagator::PathPropagator(Home home, Views views, PropCost expense)
    : Propagator(home), path(views), expense(expense) {
  path.x.subscribe(home, *this, PC_GRAPH_ANY);
  path.source.subscribe(home, *this, Int::PC_INT_DOM);
  path.target.subscribe(home, *this, Int::PC_INT_DOM);
}

void PathPropagator::reschedule(Space& home) {
  path.x.reschedule(home, *this, PC_GRAPH_ANY);
  path.source.reschedule(home, *this, Int::PC_INT_DOM);
  path.target.reschedule(home, *this, Int::PC_INT_DOM);
}

size_t PathPropagator::dispose(Space& home) {
  path.x.cancel(home, *this, PC_GRAPH_ANY);
  path.source.cancel(home, *this, Int::PC_INT_DOM);
  path.target.cancel(home, *this, Int::PC_INT_DOM);
  Propagator::dispose(home);
  return sizeof(*this);
}

namespace {

struct DegreeMemory {
  EndSet sources, targets;
  Chains chains;
  Bitset unchecked;
  std::vector<int> again;
};

/// The rules about single nodes. A node is looked at again whenever one of its edges is decided.
class DegreeRules {
 public:
  DegreeRules(GraphView x, GraphEdit& edit, DegreeMemory& memory)
      : x(x), graph(x.topology()), edit(edit), memory(memory), sources(memory.sources), targets(memory.targets) {}

  void apply() {
    memory.unchecked.assign(x.lub().nodes());
    memory.again.clear();
    for (const int next : memory.unchecked) {
      check(next);
      while (!memory.again.empty()) {
        const int node = memory.again.back();
        memory.again.pop_back();
        check(node);
      }
      if (edit.failed()) return;
    }
  }

 private:
  struct Tally {
    int required = 0, possible = 0;
  };

  void check(int node) {
    memory.unchecked.remove(node);
    if (!x.nodePossible(node)) return;
    if (graph.isDirected()) {
      checkSide(node, graph.in(node), sources);
      if (x.nodePossible(node)) checkSide(node, graph.out(node), targets);
    } else {
      checkUndirected(node);
    }
  }

  /// Each node but the source is entered once, and each but the target is left once.
  void checkSide(int node, Neighbours side, EndSet& ends) {
    const int mayEnd = ends.contains(node) ? 1 : 0;
    if (!x.nodeRequired(node)) return requireRoom(node, side, 1 - mayEnd);
    const Tally edges = tally(side);
    const int least = 1 - mayEnd, most = ends.node() == node ? 0 : 1;
    if (edges.required > 0) ends.remove(node);
    if (edges.possible == 0) ends.fix(node);
    keepBetween(side, edges, least, most);
  }

  /// A node has two edges, less one for each end that it is.
  void checkUndirected(int node) {
    const Neighbours side = graph.incident(node);
    const int least = 2 - (sources.contains(node) ? 1 : 0) - (targets.contains(node) ? 1 : 0);
    if (!x.nodeRequired(node)) return requireRoom(node, side, least);
    const Tally edges = tally(side);
    const int most = 2 - (sources.node() == node ? 1 : 0) - (targets.node() == node ? 1 : 0);
    for (EndSet* ends : {&sources, &targets}) {
      if (!ends->contains(node) || ends->node() == node) continue;
      if (edges.required == most) ends->remove(node);
      if (edges.possible == least) ends->fix(node);
    }
    keepBetween(side, edges, least, most);
  }

  Tally tally(Neighbours side) const {
    Tally edges;
    for (const Neighbour next : side) {
      edges.required += x.edgeRequired(next.edge) ? 1 : 0;
      edges.possible += x.edgePossible(next.edge) ? 1 : 0;
    }
    return edges;
  }

  void requireRoom(int node, Neighbours side, int needed) {
    for (const Neighbour* next = side.begin(); needed > 0 && next != side.end(); next++)
      needed -= x.edgePossible(next->edge) ? 1 : 0;
    if (needed == 0) return;
    for (const Neighbour next : graph.incident(node))
      if (x.edgePossible(next.edge)) revisit(next.node);
    edit.excludeNode(node);
  }

  void keepBetween(Neighbours side, Tally edges, int least, int most) {
    if (edges.required > most || edges.possible < least) return edit.fail();
    if (edges.required == edges.possible || (edges.required < most && edges.possible > least)) return;
    for (const Neighbour next : side) {
      if (!x.edgeUndecided(next.edge)) continue;
      edges.required == most ? edit.excludeEdge(next.edge) : edit.includeEdge(next.edge);
      revisit(next.node);
    }
  }

  void revisit(int node) {
    if (memory.unchecked.contains(node)) return;
    memory.unchecked.add(node);
    memory.again.push_back(node);
  }

  GraphView x;
  const Topology& graph;
  GraphEdit& edit;
  DegreeMemory& memory;
  EndSet &sources, &targets;
};

/// Degree 1 at the ends and 2 inside, and no edge that closes a chain or finishes the path too soon. O(n + m).
class Degrees : public PathPropagator {
 public:
  Degrees(Home home, Views views) : PathPropagator(home, views, PropCost::linear(PropCost::LO, 4)) {}
  Degrees(Space& home, Degrees& other) : PathPropagator(home, other) {}
  Actor* copy(Space& home) override { return new (home) Degrees(home, *this); }

  ExecStatus propagate(Space& home, const ModEventDelta&) override {
    DegreeMemory& memory = scratch<DegreeMemory>();
    const unsigned endsBefore = path.source.size() + path.target.size();
    GraphEdit edit(path.x);
    for (const Int::IntView end : {path.source, path.target})
      if (end.assigned()) edit.includeNode(end.val());
    memory.sources.read(path.source, path.x.topology().nodeCount());
    memory.targets.read(path.target, path.x.topology().nodeCount());

    StopPoll poll(1 << 18);
    for (bool first = true;; first = false) {
      const int undecided = path.x.undecidedCount();
      if (edit.failed() || !memory.chains.find(path)) return ES_FAILED;
      keepChainsOpen(edit, memory.chains);
      if (!first && !edit.failed() && undecided == path.x.undecidedCount()) break;
      DegreeRules(path.x, edit, memory).apply();
      if (!path.x.assigned() && poll(path.x.possibleEdgeCount())) break;
    }

    for (EndSet* ends : {&memory.sources, &memory.targets})
      ends->keepIf([&](int node) { return path.x.nodePossible(node); });
    GECODE_ME_CHECK(edit.commit(home));
    GECODE_ME_CHECK(memory.sources.write(home, path.source));
    GECODE_ME_CHECK(memory.targets.write(home, path.target));
    if (path.source.size() + path.target.size() != endsBefore) return ES_NOFIX;
    return path.assigned() ? home.ES_SUBSUMED(*this) : ES_FIX;
  }

 private:
  void keepChainsOpen(GraphEdit& edit, const Chains& chains) const {
    if (chains.ofSource() >= 0 && chains.ofSource() == chains.ofTarget()) {
      if (chains.count() > 1) edit.fail();
      edit.keepNodes(path.x.glb().nodes());
      edit.keepEdges(path.x.glb().edges());
      return;
    }
    for (const Chain& chain : chains.all())
      if (chain.first != chain.last) forbidEdges(edit, chain.last, chain.first);
    if (chains.ofSource() >= 0 && chains.ofTarget() >= 0 && chains.count() > 2)
      forbidEdges(edit, chains.all()[chains.ofSource()].last, chains.all()[chains.ofTarget()].first);
  }

  void forbidEdges(GraphEdit& edit, int from, int to) const {
    const Topology& graph = path.x.topology();
    const bool leaving = graph.out(from).size() <= graph.in(to).size();
    for (const Neighbour next : leaving ? graph.out(from) : graph.in(to))
      if (next.node == (leaving ? to : from) && !path.x.edgeRequired(next.edge)) edit.excludeEdge(next.edge);
  }
};

}  // namespace

void postDegrees(Home home, Views path) {
  const Topology& graph = path.x.topology();
  for (Int::IntView end : {path.source, path.target}) {
    GECODE_ME_FAIL(end.gq(home, 0));
    GECODE_ME_FAIL(end.le(home, graph.nodeCount()));
  }
  GraphEdit edit(path.x);
  for (int edge = 0; edge < graph.edgeCount(); edge++)
    if (graph.source(edge) == graph.target(edge)) edit.excludeEdge(edge);
  GECODE_ME_FAIL(edit.commit(home));
  (void)new (home) Degrees(home, path);
}

}  // namespace Gecode::Graphs::Path
