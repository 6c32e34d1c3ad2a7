#include <gecode/graph/exception.hh>
#include <gecode/graph/match.hh>
#include <gecode/graph/view.hh>

namespace Gecode {

namespace Graphs {
namespace {

/// Limits what the matched part lacks of the pattern: nodes, and edges between nodes that it has.
class MissingLimit : public UnaryPropagator<GraphView, PC_GRAPH_ANY> {
 public:
  MissingLimit(Home home, GraphView part, const MissingLimits& most) : UnaryPropagator(home, part), most(most) {
    GraphView::schedule(home, *this, ME_GRAPH_BB);
  }
  MissingLimit(Space& home, MissingLimit& other) : UnaryPropagator(home, other), most(other.most) {}
  Actor* copy(Space& home) override { return new (home) MissingLimit(home, *this); }

  ExecStatus propagate(Space& home, const ModEventDelta&) override {
    const Topology& whole = x0.topology();
    const auto counts = [&](int edge) {
      return x0.nodeRequired(whole.source(edge)) && x0.nodeRequired(whole.target(edge));
    };
    const int lostNodes = whole.nodeCount() - x0.possibleNodeCount();
    int lostEdges = 0;
    for (int edge = 0; edge < whole.edgeCount(); edge++) lostEdges += !x0.edgePossible(edge) && counts(edge) ? 1 : 0;
    const int spare = most.both - lostNodes - lostEdges;
    if (spare < 0 || lostNodes > most.nodes || lostEdges > most.edges) return ES_FAILED;
    if (x0.assigned()) return home.ES_SUBSUMED(*this);
    GraphEdit edit(x0);
    if (spare == 0 || lostNodes == most.nodes) edit.includeNodes(x0.lub().nodes());
    if (spare == 0 || lostEdges == most.edges)
      for (const int edge : x0.lub().edges())
        if (counts(edge)) edit.includeEdge(edge);
    GECODE_ME_CHECK(edit.commit(home));
    return ES_NOFIX;
  }

 private:
  MissingLimits most;
};

}  // namespace
}  // namespace Graphs

GraphVar matchInexactly(Home home, const ReferenceGraph& pattern, const ReferenceGraph& target, MapVar f,
                        const MissingLimits& missing, const MatchOptions& options) {
  if (std::min({missing.nodes, missing.edges, missing.both}) < 0)
    throw Graphs::OutOfLimits("matchInexactly", "A limit is negative");
  if (f.valueCount() != target.nodeCount() + 1)
    throw Graphs::GraphMismatch("matchInexactly", "The map needs one value more than the target has nodes");
  const GraphVar part(home, pattern);
  match(home, part, target, f, options);
  if (!home.failed()) (void)new (home) Graphs::MissingLimit(home, part, missing);
  return part;
}

}  // namespace Gecode
