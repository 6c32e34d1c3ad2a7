#include "core/path/step.hh"

#include <ostream>

#include "core/var/space-array.hh"

namespace Gecode::Graphs::Path {

namespace {

/// The graph lacks at least one of some edges.
class NotAllEdges : public UnaryPropagator<GraphView, PC_GRAPH_ANY> {
 public:
  NotAllEdges(Home home, GraphView x, SpaceNumbers edges) : UnaryPropagator(home, x), edges(edges) {}
  NotAllEdges(Space& home, NotAllEdges& other) : UnaryPropagator(home, other), edges(home, other.edges) {}
  Actor* copy(Space& home) override { return new (home) NotAllEdges(home, *this); }
  size_t dispose(Space& home) override {
    UnaryPropagator::dispose(home);
    return sizeof(*this);
  }

  ExecStatus propagate(Space& home, const ModEventDelta&) override {
    int open = 0;
    for (const int edge : edges) {
      if (!x0.edgePossible(edge)) return home.ES_SUBSUMED(*this);
      if (!x0.edgeRequired(edge)) edges[open++] = edge;
    }
    edges.shrink(open);
    if (open > 1) return ES_FIX;
    if (open == 0) return ES_FAILED;
    GECODE_ME_CHECK(x0.excludeEdge(home, edges[0]));
    return home.ES_SUBSUMED(*this);
  }

 private:
  SpaceNumbers edges;
};

template <class Items>
ExecStatus decide(Space& home, Views path, Step::Kind kind, const Items& items, bool holds) {
  switch (kind) {
    case Step::Kind::DeadEnd: return ES_FAILED;
    case Step::Kind::Tighten: break;
    case Step::Kind::Source:
    case Step::Kind::Target: {
      Int::IntView end = kind == Step::Kind::Source ? path.source : path.target;
      GECODE_ME_CHECK(holds ? end.eq(home, items[0]) : end.nq(home, items[0]));
      break;
    }
    case Step::Kind::Node:
      GECODE_ME_CHECK(holds ? path.x.includeNode(home, items[0]) : path.x.excludeNode(home, items[0]));
      break;
    case Step::Kind::Edges:
      if (holds) {
        GraphEdit edit(path.x);
        for (const int edge : items) edit.includeEdge(edge);
        GECODE_ME_CHECK(edit.commit(home));
      } else if (items.size() == 1) {
        GECODE_ME_CHECK(path.x.excludeEdge(home, items[0]));
      } else {
        (void)new (home) NotAllEdges(home, path.x, SpaceNumbers(home, items));
      }
  }
  return ES_OK;
}

/// The statement of a step with two alternatives.
class StepLiteral : public NGL {
 public:
  StepLiteral(Space& home, Views path, const Step& step)
      : NGL(home), path(path), kind(step.kind), items(home, step.items) {}
  StepLiteral(Space& home, StepLiteral& other) : NGL(home, other), kind(other.kind), items(home, other.items) {
    path.update(home, other.path);
  }
  NGL* copy(Space& home) override { return new (home) StepLiteral(home, *this); }
  size_t dispose(Space&) override { return sizeof(*this); }

  void subscribe(Space& home, Propagator& p) override {
    onEnd() ? end().subscribe(home, p, Int::PC_INT_DOM) : path.x.subscribe(home, p, PC_GRAPH_ANY);
  }
  void cancel(Space& home, Propagator& p) override {
    onEnd() ? end().cancel(home, p, Int::PC_INT_DOM) : path.x.cancel(home, p, PC_GRAPH_ANY);
  }
  void reschedule(Space& home, Propagator& p) override {
    onEnd() ? end().reschedule(home, p, Int::PC_INT_DOM) : path.x.reschedule(home, p, PC_GRAPH_ANY);
  }

  Status status(const Space&) const override {
    if (onEnd()) return !end().in(items[0]) ? FAILED : end().assigned() ? SUBSUMED : NONE;
    const auto within = [&](const Subgraph& bound) {
      const BitSpan set = kind == Step::Kind::Node ? bound.nodes() : bound.edges();
      return std::all_of(items.begin(), items.end(), [&](int item) { return set.contains(item); });
    };
    return !within(path.x.lub()) ? FAILED : within(path.x.glb()) ? SUBSUMED : NONE;
  }
  ExecStatus prune(Space& home) override { return decide(home, path, kind, items, false); }

 private:
  bool onEnd() const { return kind == Step::Kind::Source || kind == Step::Kind::Target; }
  Int::IntView end() const { return kind == Step::Kind::Source ? path.source : path.target; }

  Views path;
  Step::Kind kind;
  SpaceNumbers items;
};

}  // namespace

ExecStatus Step::commit(Space& home, Views path, unsigned alternative) const {
  return decide(home, path, kind, items, alternative == 0);
}

NGL* Step::literal(Space& home, Views path, unsigned alternative) const {
  return alternative + 1 == alternatives() ? nullptr : new (home) StepLiteral(home, path, *this);
}

void Step::print(std::ostream& out, const ReferenceGraph& graph, unsigned alternative) const {
  const bool holds = alternative == 0;
  switch (kind) {
    case Kind::DeadEnd: out << "no path within the bound"; break;
    case Kind::Tighten: out << "tighten the bound"; break;
    case Kind::Source: out << (holds ? "from " : "not from ") << graph.nodeName(items.front()); break;
    case Kind::Target: out << (holds ? "to " : "not to ") << graph.nodeName(items.front()); break;
    case Kind::Node: out << graph.nodeName(items.front()) << (holds ? " in" : " out"); break;
    case Kind::Edges:
      if (items.size() == 1)
        out << graph.edgeName(items.front()) << (holds ? " in" : " out");
      else
        out << (holds ? "all of " : "not all of ") << graph.edgeName(items.front()) << " ... "
            << graph.edgeName(items.back());
  }
}

}  // namespace Gecode::Graphs::Path
