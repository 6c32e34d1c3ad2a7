// A propagator and a brancher of one's own: the most edges that 7 nodes can have without a triangle.
#include <gecode/graph.hh>
#include <gecode/minimodel.hh>
#include <gecode/search.hh>
#include <iostream>

using namespace Gecode;

/// No three edges form a triangle.
class TriangleFree : public UnaryPropagator<GraphView, Graphs::PC_GRAPH_GLB> {
 public:
  TriangleFree(Home home, GraphView x) : UnaryPropagator(home, x) {}
  TriangleFree(Space& home, TriangleFree& other) : UnaryPropagator(home, other) {}
  Actor* copy(Space& home) override { return new (home) TriangleFree(home, *this); }

  ExecStatus propagate(Space& home, const ModEventDelta&) override {
    Graphs::GraphEdit edit(x0);
    for (const int corner : x0.glb().nodes())
      for (const Graphs::Neighbour one : x0.graph().incident(corner))
        for (const Graphs::Neighbour other : x0.graph().incident(corner))
          if (one.node < other.node && x0.edgeRequired(one.edge) && x0.edgeRequired(other.edge))
            for (const Graphs::Neighbour closing : x0.graph().incident(one.node))
              if (closing.node == other.node && one.node != corner && other.node != corner)
                edit.excludeEdge(closing.edge);
    GECODE_ME_CHECK(edit.commit(home));
    return x0.assigned() ? home.ES_SUBSUMED(*this) : ES_FIX;
  }
};

void triangleFree(Home home, GraphVar x) {
  GECODE_POST;
  (void)new (home) TriangleFree(home, x);
}

/// Includes the last undecided edge, and then the nodes that are left.
class LastEdgeFirst : public GraphBrancher {
 public:
  LastEdgeFirst(Home home, GraphView x) : GraphBrancher(home, x) {}
  LastEdgeFirst(Space& home, LastEdgeFirst& other) : GraphBrancher(home, other) {}
  Actor* copy(Space& home) override { return new (home) LastEdgeFirst(home, *this); }

  GraphDecision decide(Space&) override {
    for (int edge = x.graph().edgeCount() - 1; edge >= 0; edge--)
      if (x.edgeUndecided(edge)) return GraphDecision::onEdge(edge);
    int node = 0;
    while (!x.nodeUndecided(node)) node++;
    return GraphDecision::onNode(node);
  }
};

class Densest : public IntMaximizeSpace {
 public:
  explicit Densest(const ReferenceGraph& graph) : x(*this, graph), size(*this, 0, graph.edgeCount()) {
    triangleFree(*this, x);
    edgeCount(*this, x, size);
    (void)new (*this) LastEdgeFirst(*this, x);
  }
  Densest(Densest& other) : IntMaximizeSpace(other) {
    x.update(*this, other.x);
    size.update(*this, other.size);
  }
  Space* copy() override { return new Densest(*this); }
  IntVar cost() const override { return size; }

  GraphVar x;
  IntVar size;
};

int main() {
  ReferenceGraph::EdgeList pairs;
  for (int a = 0; a < 7; a++)
    for (int b = a + 1; b < 7; b++) pairs.emplace_back(a, b);
  Densest model(ReferenceGraph::undirected(7, pairs));
  const std::unique_ptr<Densest> best(bab(&model));
  std::cout << best->size << " edges: " << best->x << '\n';
}
