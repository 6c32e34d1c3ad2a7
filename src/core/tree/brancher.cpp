#include <gecode/graph/connectivity.hh>
#include <gecode/graph/tree.hh>

#include "core/actor/cost-brancher.hh"
#include "core/algorithm/scratch.hh"
#include "core/tree/heuristic.hh"
#include "core/tree/relaxation.hh"
#include "core/var/arguments.hh"

namespace Gecode {

namespace Graphs {
namespace {

using Int::IntView;

struct TreeBrancherMemory {
  TreeRelaxation relaxation;
  DualAscent ascent;
  TreeHeuristic heuristic;
  std::vector<long long> merits;
  Bitset members;
};

/// Proposes a tree that is built on the arcs that the dual ascent saturated, and then branches on the undecided node
/// that has the most edges in it. Once the nodes are known, the lightest tree is easy.
class TreeBrancher : public CostBrancher {
 public:
  TreeBrancher(Home home, GraphView x, const GraphWeights& weights, IntView total, TreeShape shape, IntView root)
      : CostBrancher(home, x, weights, total), shape(shape), root(root) {}
  TreeBrancher(Space& home, TreeBrancher& other) : CostBrancher(home, other), shape(other.shape) {
    root.update(home, other.root);
  }
  Actor* copy(Space& home) override { return new (home) TreeBrancher(home, *this); }
  size_t dispose(Space& home) override {
    CostBrancher::dispose(home);
    return sizeof(*this);
  }

 private:
  GraphDecision decide(Proposal& proposal) override {
    auto& memory = scratch<TreeBrancherMemory>();
    memory.relaxation.build(x, *weights, shape, root);
    if (!buildTree(memory)) return heaviestOut();

    const SteinerGraph& graph = memory.relaxation.graph();
    for (const int node : memory.heuristic.nodes()) {
      proposal.nodes.push_back(memory.relaxation.originalOf(node));
      if (const int arc = memory.heuristic.entry(node); arc >= 0)
        proposal.edges.push_back(graph.links[graph.arcs[arc].link].edge);
    }
    if (shape == TreeShape::Connected && weights->anyNegative()) addNegativeEdges(proposal, memory.members);

    if (const int node = busiestUndecided(memory); node >= 0) return GraphDecision::onNode(node);
    if (x.requiredNodeCount() == x.possibleNodeCount())
      for (const int edge : proposal.edges)
        if (x.edgeUndecided(edge)) return GraphDecision::onEdge(edge);
    return heaviestOut();
  }

  static bool buildTree(TreeBrancherMemory& memory) {
    const SteinerGraph& graph = memory.relaxation.graph();
    int start = memory.relaxation.root();
    if (memory.ascent.run(graph, start) == infiniteWeight) return false;
    if (start == DualAscent::anyRoot)
      for (start = 0; memory.ascent.rootResidual(start) > 0;) start++;
    using Arcs = TreeHeuristic::Arcs;
    return memory.heuristic.run(graph, memory.ascent, start, Arcs::Saturated) < infiniteWeight ||
           memory.heuristic.run(graph, memory.ascent, start, Arcs::All) < infiniteWeight;
  }

  void addNegativeEdges(Proposal& proposal, Bitset& members) const {
    members.reset(x.topology().nodeCount());
    for (const int node : proposal.nodes) members.add(node);
    for (const int edge : x.lub().edges())
      if (weights->edge(edge) < 0 && members.contains(x.topology().source(edge)) &&
          members.contains(x.topology().target(edge)))
        proposal.edges.push_back(edge);
  }

  /// By edges in the tree and then by saturated arcs; -1 if no undecided node has either.
  static int busiestUndecided(TreeBrancherMemory& memory) {
    const SteinerGraph& graph = memory.relaxation.graph();
    const long long treeEdge = graph.arcCount() + 1;
    std::vector<long long>& merits = memory.merits;
    merits.assign(graph.nodeCount(), 0);
    for (const int node : memory.heuristic.nodes()) {
      merits[node] += treeEdge;
      if (const int arc = memory.heuristic.entry(node); arc >= 0) merits[graph.arcs[arc].tail] += treeEdge;
    }
    for (int arc = 0; arc < graph.arcCount(); arc++) merits[graph.arcs[arc].tail] += memory.ascent.residual(arc) == 0;
    int best = -1;
    for (int node = 0; node < graph.nodeCount(); node++)
      if (!graph.nodes[node].required && merits[node] > (best < 0 ? 0 : merits[best])) best = node;
    return best < 0 ? -1 : memory.relaxation.originalOf(best);
  }

  TreeShape shape;
  IntView root;
};

}  // namespace
}  // namespace Graphs

using Graphs::TreeShape;

void branchConnected(Home home, GraphVar x, const GraphWeights& weights, IntVar cost) {
  weights.check(x.graph(), "branchConnected");
  GECODE_POST;
  (void)new (home) Graphs::TreeBrancher(home, x, weights, cost, TreeShape::Connected, IntVar(home, 0, 0));
}

void branchTree(Home home, GraphVar x, const GraphWeights& weights, IntVar cost) {
  weights.check(x.graph(), "branchTree");
  GECODE_POST;
  (void)new (home) Graphs::TreeBrancher(home, x, weights, cost, TreeShape::Tree, IntVar(home, 0, 0));
}

void branchArborescence(Home home, GraphVar x, int root, const GraphWeights& weights, IntVar cost) {
  Graphs::checkNode(x, root, "branchArborescence");
  branchArborescence(home, x, IntVar(home, root, root), weights, cost);
}

void branchArborescence(Home home, GraphVar x, IntVar root, const GraphWeights& weights, IntVar cost) {
  weights.check(x.graph(), "branchArborescence");
  GECODE_POST;
  const TreeShape shape = x.topology().isDirected() ? TreeShape::Arborescence : TreeShape::Tree;
  (void)new (home) Graphs::TreeBrancher(home, x, weights, cost, shape, root);
}

}  // namespace Gecode
