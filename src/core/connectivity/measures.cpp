#include <gecode/graph/basic.hh>
#include <gecode/graph/exception.hh>
#include <gecode/graph/facts.hh>
#include <gecode/graph/stop.hh>
#include <gecode/graph/structure.hh>

#include "core/algorithm/disjoint-sets.hh"
#include "core/algorithm/hops.hh"
#include "core/algorithm/scratch.hh"
#include "core/algorithm/strong-components.hh"

namespace Gecode {

namespace Graphs {
namespace {

struct MeasureMemory {
  StrongComponents strong;
  DisjointSets pieces;
  Hops hops;
  Bitset marked;
  std::vector<int> sizes;
};

struct Interval {
  int least, most;
};

/// Bounds a number of `x`, exactly if that is assigned. It may remove what would take the number above `limit`.
using Measure = Interval (*)(GraphView x, int limit, GraphEdit& edit);

class Measured : public MixBinaryPropagator<GraphView, PC_GRAPH_ANY, Int::IntView, Int::PC_INT_BND>, public Relaxable {
 public:
  Measured(Home home, GraphView x, Measure measure, Int::IntView number)
      : MixBinaryPropagator(home, x, number), measure(measure) {}
  Measured(Space& home, Measured& other) : MixBinaryPropagator(home, other), measure(other.measure) {}
  Actor* copy(Space& home) override { return new (home) Measured(home, *this); }
  PropCost cost(const Space&, const ModEventDelta&) const override {
    return PropCost::linear(PropCost::HI, x0.possibleNodeCount());
  }
  size_t dispose(Space& home) override {
    MixBinaryPropagator::dispose(home);
    return sizeof(*this);
  }
  void record(Facts& facts) const override {
    facts.columns(x0);
    facts.column(x1);
  }

  ExecStatus propagate(Space& home, const ModEventDelta&) override {
    const bool exact = x0.assigned();
    GraphEdit edit(x0);
    const auto [least, most] = measure(x0, x1.max(), edit);
    GECODE_ME_CHECK(edit.commit(home));
    GECODE_ME_CHECK(x1.gq(home, least));
    GECODE_ME_CHECK(x1.lq(home, most));
    return exact ? home.ES_SUBSUMED(*this) : ES_NOFIX;
  }

 private:
  Measure measure;
};

void postMeasure(Home home, const GraphVar& x, Measure measure, const IntVar& number) {
  GECODE_POST;
  (void)new (home) Measured(home, x, measure, number);
}

Interval countStrongComponents(GraphView x, int /*limit*/, GraphEdit& /*edit*/) {
  auto& memory = scratch<MeasureMemory>();
  memory.strong.find(x.lub());
  memory.marked.reset(memory.strong.count());
  for (const int node : x.glb().nodes()) memory.marked.add(memory.strong.of(node));
  memory.strong.find(x.glb());
  return {memory.marked.span().count(), memory.strong.count() + x.possibleNodeCount() - x.requiredNodeCount()};
}

/// The smallest and the largest of the graph's components that have one of `nodes`; 0 if there are none.
Interval componentSizes(const Subgraph& graph, BitSpan nodes) {
  auto& memory = scratch<MeasureMemory>();
  const Topology& whole = graph.topology();
  memory.pieces.reset(whole.nodeCount());
  for (const int edge : graph.edges()) memory.pieces.unite(whole.source(edge), whole.target(edge));
  memory.sizes.assign(whole.nodeCount(), 0);
  for (const int node : graph.nodes()) memory.sizes[memory.pieces.find(node)]++;
  Interval sizes{nodes.empty() ? 0 : whole.nodeCount(), 0};
  for (const int node : nodes) {
    const int size = memory.sizes[memory.pieces.find(node)];
    sizes = {std::min(sizes.least, size), std::max(sizes.most, size)};
  }
  return sizes;
}

Interval sizeSmallestComponent(GraphView x, int /*limit*/, GraphEdit& /*edit*/) {
  if (x.requiredNodeCount() == 0) return {0, componentSizes(x.lub(), x.lub().nodes()).most};
  const bool nodesKnown = x.requiredNodeCount() == x.possibleNodeCount();
  return {nodesKnown ? componentSizes(x.glb(), x.glb().nodes()).least : 1,
          componentSizes(x.lub(), x.glb().nodes()).least};
}

Interval sizeLargestComponent(GraphView x, int /*limit*/, GraphEdit& /*edit*/) {
  return {componentSizes(x.glb(), x.glb().nodes()).most, componentSizes(x.lub(), x.lub().nodes()).most};
}

Interval measureDiameter(GraphView x, int limit, GraphEdit& edit) {
  Hops& hops = scratch<MeasureMemory>().hops;
  const int apart = x.topology().nodeCount();
  const auto distance = [&](int node) { return static_cast<int>(std::min<long long>(hops.at(node), apart)); };
  const bool nodesKnown = x.requiredNodeCount() == x.possibleNodeCount();
  Interval length{0, nodesKnown ? 0 : apart};
  for (const int start : x.glb().nodes()) {
    if (!x.assigned() && stopRequested()) return {length.least, apart};
    hops.find(x.lub(), {start}, Direction::Forward);
    for (const int node : x.lub().nodes())
      if (x.nodeRequired(node))
        length.least = std::max(length.least, distance(node));
      else if (distance(node) > limit)
        edit.excludeNode(node);
    if (length.most == apart) continue;
    hops.find(x.glb(), {start}, Direction::Forward);
    for (const int node : x.glb().nodes()) length.most = std::max(length.most, distance(node));
  }
  return length;
}

/// The edges of the closure: what the lower bound of `x` joins has one, and what its upper bound does not join has
/// none.
class ClosureEdges : public BinaryPropagator<GraphView, PC_GRAPH_ANY>, public Relaxable {
 public:
  ClosureEdges(Home home, GraphView x, GraphView closure) : BinaryPropagator(home, x, closure) {}
  ClosureEdges(Space& home, ClosureEdges& other) : BinaryPropagator(home, other) {}
  Actor* copy(Space& home) override { return new (home) ClosureEdges(home, *this); }
  PropCost cost(const Space&, const ModEventDelta&) const override {
    return PropCost::quadratic(PropCost::HI, x0.possibleNodeCount());
  }
  size_t dispose(Space& home) override {
    BinaryPropagator::dispose(home);
    return sizeof(*this);
  }
  void record(Facts& facts) const override {
    facts.columns(x0);
    facts.columns(x1);
  }

  ExecStatus propagate(Space& home, const ModEventDelta&) override {
    const bool exact = x0.assigned() && x1.assigned();
    GraphEdit edit(x1);
    for (const int start : x1.lub().nodes()) {
      if (edit.failed() || (!exact && stopRequested())) break;
      filterRow(start, edit);
    }
    GECODE_ME_CHECK(edit.commit(home));
    return exact ? home.ES_SUBSUMED(*this) : ES_NOFIX;
  }

 private:
  void filterRow(int start, GraphEdit& edit) const {
    auto& memory = scratch<MeasureMemory>();
    const Neighbours row = x1.topology().out(start);
    memory.hops.find(x0.lub(), {start}, Direction::Forward);
    memory.sizes.assign(x0.topology().nodeCount(), 0);
    for (const Neighbour next : row) {
      if (next.node == start || memory.hops.at(next.node) == Hops::unreached) edit.excludeEdge(next.edge);
      if (x1.edgePossible(next.edge)) memory.sizes[next.node]++;
    }
    memory.hops.find(x0.glb(), {start}, Direction::Forward);
    const auto joined = [&](int node) { return node != start && memory.hops.at(node) != Hops::unreached; };
    for (const int node : x0.glb().nodes())
      if (joined(node) && memory.sizes[node] == 0) edit.fail();
    for (const Neighbour next : row)
      if (joined(next.node) && memory.sizes[next.node] == 1 && x1.edgePossible(next.edge)) edit.includeEdge(next.edge);
  }
};

}  // namespace
}  // namespace Graphs

void strongComponents(Home home, GraphVar x, IntVar count) {
  Graphs::postMeasure(home, x, Graphs::countStrongComponents, count);
}
void smallestComponent(Home home, GraphVar x, IntVar size) {
  Graphs::postMeasure(home, x, Graphs::sizeSmallestComponent, size);
}
void largestComponent(Home home, GraphVar x, IntVar size) {
  Graphs::postMeasure(home, x, Graphs::sizeLargestComponent, size);
}
void diameter(Home home, GraphVar x, IntVar length) { Graphs::postMeasure(home, x, Graphs::measureDiameter, length); }

void transitiveClosure(Home home, GraphVar x, GraphVar closure) {
  if (x.topology().nodeCount() != closure.topology().nodeCount() ||
      x.topology().isDirected() != closure.topology().isDirected())
    throw Graphs::GraphMismatch("transitiveClosure", "The reference graphs must have the same nodes and kind of edges");
  GECODE_POST;
  const BoolVarArgs nodes(home, x.topology().nodeCount(), 0, 1);
  channelNodes(home, x, nodes);
  channelNodes(home, closure, nodes);
  if (!home.failed()) (void)new (home) Graphs::ClosureEdges(home, x, closure);
}

}  // namespace Gecode
