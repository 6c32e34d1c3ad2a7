#include "core/algorithm/blocks.hh"
#include "core/algorithm/dominators.hh"
#include "core/algorithm/scratch.hh"
#include "core/algorithm/strong-components.hh"
#include "core/path/ends.hh"
#include "core/path/propagators.hh"
#include "core/path/tuning.hh"

namespace Gecode::Graphs::Path {

namespace {

struct CutMemory {
  EndSet sources, targets;
  Blocks blocks;
  Dominators forward, backward;
  StrongComponents components;
  std::vector<int> roots, counts;
  Bitset holdsRequired, holdsEnd;
};

/// Filters by what every path must pass: blocks when undirected, and dominators and strong components when directed.
/// O(m log n).
class Cuts : public PathPropagator {
 public:
  Cuts(Home home, Views views, const NodeGroups& exclusive)
      : PathPropagator(home, views, PropCost::quadratic(PropCost::HI, 4)), exclusive(home, exclusive) {}
  Cuts(Space& home, Cuts& other) : PathPropagator(home, other), exclusive(home, other.exclusive) {}
  Actor* copy(Space& home) override { return new (home) Cuts(home, *this); }
  size_t dispose(Space& home) override {
    PathPropagator::dispose(home);
    return sizeof(*this);
  }

  ExecStatus propagate(Space& home, const ModEventDelta&) override {
    if (path.x.assigned()) return home.ES_SUBSUMED(*this);
    if (stopRequested()) return ES_FIX;
    CutMemory& memory = scratch<CutMemory>();
    memory.sources.read(path.source, graph().nodeCount());
    memory.targets.read(path.target, graph().nodeCount());
    GraphEdit edit(path.x);
    if (graph().isDirected()) {
      applyDominators(edit, memory);
      if (!edit.failed()) visitComponentsInOrder(edit, memory);
    } else if (path.x.requiredNodeCount() > 0) {
      applyBlocks(edit, memory);
    } else {
      findDominators(edit, memory);
    }
    GECODE_ME_CHECK(edit.commit(home));
    return ES_NOFIX;
  }

 private:
  const Topology& graph() const { return path.x.topology(); }

  /// Keeps what can be reached from a source and can reach a target.
  void findDominators(GraphEdit& edit, CutMemory& memory) const {
    const auto search = [&](Dominators& dominators, const EndSet& ends, Direction direction) {
      memory.roots.clear();
      ends.forEach([&](int node) {
        if (path.x.nodePossible(node)) memory.roots.push_back(node);
      });
      dominators.find(path.x.lub(), memory.roots, direction);
      edit.keepNodes(dominators.reached());
    };
    search(memory.forward, memory.sources, Direction::Forward);
    if (!edit.failed()) search(memory.backward, memory.targets, Direction::Backward);
  }

  void applyDominators(GraphEdit& edit, CutMemory& memory) const {
    findDominators(edit, memory);
    if (edit.failed()) return;
    const Dominators &forward = memory.forward, &backward = memory.backward;
    for (const Dominators* tree : {&forward, &backward})
      for (auto node = tree->order().rbegin(); node != tree->order().rend(); ++node)
        if (path.x.nodeRequired(*node) && tree->immediate(*node) >= 0) edit.includeNode(tree->immediate(*node));
    for (const int node : path.x.lub().nodes())
      if (comesBackThroughDominator(node, forward, backward)) edit.excludeNode(node);
    for (const int edge : path.x.lub().edges()) {
      const int from = graph().source(edge), to = graph().target(edge);
      if (forward.dominates(to, from) || backward.dominates(from, to)) edit.excludeEdge(edge);
    }
  }

  /// Whether some node, or two that exclude each other, would have to come both before and after this one.
  bool comesBackThroughDominator(int node, const Dominators& forward, const Dominators& backward) const {
    const auto leadsOn = [&](int later) {
      return backward.reached().contains(later) && backward.dominates(later, node);
    };
    int above = forward.immediate(node);
    for (int step = 0; step < Tuning::dominatorDepth && above >= 0; step++, above = forward.immediate(above)) {
      const int group = exclusive->groupOf(above);
      if (group < 0 ? leadsOn(above) : std::any_of((*exclusive)[group].begin(), (*exclusive)[group].end(), leadsOn))
        return true;
    }
    return false;
  }

  /// A path meets strong components in topological order, so no arc may jump over one that has a required node.
  void visitComponentsInOrder(GraphEdit& edit, CutMemory& memory) const {
    StrongComponents& components = memory.components;
    components.find(path.x.lub());
    std::vector<int>& requiredUpTo = memory.counts;
    requiredUpTo.assign(components.count(), 0);
    for (const int node : path.x.glb().nodes()) requiredUpTo[components.of(node)] = 1;
    for (int component = 1; component < components.count(); component++)
      requiredUpTo[component] += requiredUpTo[component - 1];
    for (const int edge : path.x.lub().edges()) {
      const int from = components.of(graph().source(edge)), to = components.of(graph().target(edge));
      if (from < to && requiredUpTo[to - 1] > requiredUpTo[from]) edit.excludeEdge(edge);
    }
  }

  /// Bridges and cut nodes between required nodes are required. A block is of use only if it lies between the ends.
  void applyBlocks(GraphEdit& edit, CutMemory& memory) const {
    const int end = std::max(memory.sources.node(), memory.targets.node());
    const int root = end >= 0 ? end : path.x.glb().firstNode();
    if (!path.x.nodeRequired(root)) return;
    Blocks& blocks = memory.blocks;
    blocks.find(path.x.lub(), root);
    edit.keepNodes(blocks.reached());

    // From the leaves up: which subtrees hold a required node, and which an end other than the root.
    Bitset &holdsRequired = memory.holdsRequired, &holdsEnd = memory.holdsEnd;
    holdsRequired.assign(path.x.glb().nodes());
    holdsEnd.reset(graph().nodeCount());
    for (const EndSet* ends : {&memory.sources, &memory.targets}) ends->forEach([&](int node) { holdsEnd.add(node); });
    for (auto node = blocks.order().rbegin(); *node != root; ++node) {
      const int parent = blocks.parent(*node);
      if (holdsEnd.contains(*node)) holdsEnd.add(parent);
      if (!holdsRequired.contains(*node)) continue;
      holdsRequired.add(parent);
      if (blocks.startsBlock(*node)) edit.includeNode(parent);
      if (blocks.belowBridge(*node)) edit.includeEdge(blocks.parentEdge(*node));
    }
    for (const int node : blocks.order())
      if (node != root && !holdsEnd.contains(blocks.blockOf(node))) edit.excludeNode(node);
  }

  Kept<NodeGroups> exclusive;
};

}  // namespace

void postCuts(Home home, Views path, const NodeGroups& exclusive) { (void)new (home) Cuts(home, path, exclusive); }

}  // namespace Gecode::Graphs::Path
