#include <gecode/graph/basic.hh>
#include <gecode/graph/connectivity.hh>
#include <gecode/graph/exception.hh>
#include <gecode/graph/facts.hh>

#include "core/actor/cost-brancher.hh"
#include "core/actor/cost-propagator.hh"
#include "core/actor/level.hh"
#include "core/algorithm/scratch.hh"
#include "core/tree/landmarks.hh"
#include "core/var/elements.hh"

namespace Gecode {

namespace Graphs {
namespace {

void checkOwners(const Topology& graph, const IntArgs& owners) {
  if (owners.size() != graph.edgeCount()) throw ArgumentSizeMismatch("connectedAndClosed");
  for (int edge = 0; edge < graph.edgeCount(); edge++)
    if (owners[edge] != -1 && owners[edge] != graph.source(edge) && owners[edge] != graph.target(edge))
      throw IllegalArgument("connectedAndClosed", "An owner is neither -1 nor an end of its edge");
}

Bundles bundlesOf(const Subgraph& possible, const IntArgs& owners, const GraphWeights& weights) {
  const Topology& graph = possible.topology();
  Bundles bundles{{owners.begin(), owners.end()}, {}, {}};
  if (weights.anyNegative()) return bundles;
  std::vector<std::vector<int>> brought(graph.nodeCount());
  for (int node = 0; node < graph.nodeCount(); node++) bundles.weights.push_back(weights.node(node));
  for (int edge = 0; edge < graph.edgeCount(); edge++) {
    if (owners[edge] < 0) continue;
    bundles.weights[owners[edge]] += weights.edge(edge);
    brought[owners[edge]].push_back(graph.opposite(edge, owners[edge]));
  }
  bundles.members.resize(graph.nodeCount());
  std::vector<int> lastBundle(graph.nodeCount(), -1);
  for (const int node : possible.nodes()) {
    std::vector<int>& bundle = bundles.members[node];
    bundle.push_back(lastBundle[node] = node);
    for (std::size_t at = 0; at < bundle.size(); at++)
      for (const int next : brought[bundle[at]]) {
        if (bundle.size() == TreeTuning::largestBundle) break;
        if (std::exchange(lastBundle[next], node) != node) bundle.push_back(next);
      }
  }
  return bundles;
}

/// A required node brings its edges, and a node goes with any of them. Complete; it visits only what changed.
class Closed : public UnaryPropagator<GraphView, PC_GRAPH_ANY>, public Relaxable {
 public:
  Closed(Home home, GraphView x, const std::shared_ptr<const Bundles>& table)
      : UnaryPropagator(home, x),
        bundles(home, table),
        openNodes(home, x.topology().nodeCount()),
        openEdges(home, x.topology().edgeCount()) {
    openNodes.watchAll();
    openEdges.watchAll();
  }
  Closed(Space& home, Closed& other)
      : UnaryPropagator(home, other),
        bundles(home, other.bundles),
        openNodes(home, other.openNodes),
        openEdges(home, other.openEdges) {}
  Actor* copy(Space& home) override { return new (home) Closed(home, *this); }
  size_t dispose(Space& home) override {
    UnaryPropagator::dispose(home);
    return sizeof(*this);
  }

  void record(Facts& facts) const override {
    facts.add([graph = facts.columns(x0), owners = bundles->owners](LinearProgram& program) {
      for (int edge = 0; edge < static_cast<int>(owners.size()); edge++)
        if (owners[edge] >= 0)
          program.addRow(LinearRow::equal({{graph.edge(edge)}, {graph.node(owners[edge]), -1}}, 0));
    });
  }

  ExecStatus propagate(Space& home, const ModEventDelta&) override {
    const int before = x0.undecidedCount();
    GraphEdit edit(x0);
    openNodes.takeDecided(x0, Elements::nodes(), [&](int node, bool in) {
      if (!in) return;
      for (const Neighbour next : x0.topology().incident(node))
        if (bundles->owners[next.edge] == node) edit.includeEdge(next.edge);
    });
    openEdges.takeDecided(x0, Elements::edges(), [&](int edge, bool in) {
      if (!in && bundles->owners[edge] >= 0) edit.excludeNode(bundles->owners[edge]);
    });
    GECODE_ME_CHECK(edit.commit(home));
    if (x0.undecidedCount() < before) return ES_NOFIX;
    return x0.assigned() ? home.ES_SUBSUMED(*this) : ES_FIX;
  }

 private:
  Kept<Bundles> bundles;
  Watchlist openNodes, openEdges;
};

/// Builds a closed solution: it joins the nearest piece that is missing by a path of free nodes, until none is.
class ClosedHeuristic {
 public:
  void run(GraphView view, const Bundles& table, const Landmarks& landmarks, Proposal& proposal) {
    x = view;
    bundles = &table;
    chosen.assign(x.glb().nodes());
    free.reset(x.topology().nodeCount());
    for (const int node : x.lub().nodes())
      if (landmarks.surcharge(node) == 0) free.add(node);
    links.reset(x.topology().edgeCount());
    while (!stopRequested() && joinNearest(proposal)) {
    }
    for (const int node : proposal.nodes)
      for (const Neighbour next : x.topology().incident(node))
        if (bundles->owners[next.edge] == node) proposal.edges.push_back(next.edge);
  }

 private:
  /// What it costs to go on from `from` to `to`.
  long long stepWeight(int from, Neighbour to) const {
    if (bundles->owners[to.edge] == from) return 0;
    long long sum = 0;
    for (const int member : bundles->members[to.node])
      if (member != from && !chosen.contains(member)) sum += bundles->weights[member];
    return sum;
  }

  /// A required node is joined if it is the first, or if a path to it has been added.
  bool joinNearest(Proposal& proposal) {
    const Topology& whole = x.topology();
    distances.assign(whole.nodeCount(), infiniteWeight);
    entries.resize(whole.nodeCount());
    queue.clear();
    queue.push(distances[x.glb().firstNode()] = 0, x.glb().firstNode());
    for (int node = queue.pop(); node >= 0; node = queue.pop()) {
      if (distances[node] != queue.level()) continue;
      if (chosen.contains(node) && queue.level() > 0) return addPathTo(node, proposal);
      for (const Neighbour next : whole.incident(node)) {
        if (!x.edgePossible(next.edge) || !free.contains(next.node)) continue;
        // Each step that adds something costs a little, so that level 0 is exactly what is joined already.
        const long long step = isChosen(next.edge) ? 0 : 1 + 4 * stepWeight(node, next);
        if (queue.level() + step >= distances[next.node]) continue;
        entries[next.node] = next.edge;
        queue.push(distances[next.node] = queue.level() + step, next.node);
      }
    }
    return false;
  }

  bool isChosen(int edge) const {
    const int owner = bundles->owners[edge];
    return owner >= 0 ? chosen.contains(owner) : x.edgeRequired(edge) || links.contains(edge);
  }

  bool addPathTo(int end, Proposal& proposal) {
    for (int node = end; distances[node] > 0; node = x.topology().opposite(entries[node], node)) {
      if (bundles->owners[entries[node]] < 0) links.add(entries[node]);
      proposal.edges.push_back(entries[node]);
      for (const int member : bundles->members[node])
        if (!chosen.contains(member)) {
          chosen.add(member);
          proposal.nodes.push_back(member);
        }
    }
    return true;
  }

  GraphView x;
  const Bundles* bundles = nullptr;
  /// `links` are the chosen edges that no node brings.
  Bitset chosen, free, links;
  std::vector<long long> distances;
  std::vector<int> entries;
  DistanceQueue queue;
};

class ClosedCost : public CostPropagator {
 public:
  ClosedCost(Home home, GraphView x, const GraphWeights& weights, Int::IntView total,
             const std::shared_ptr<const Bundles>& table)
      : CostPropagator(home, x, weights, total), bundles(home, table) {}
  ClosedCost(Space& home, ClosedCost& other) : CostPropagator(home, other), bundles(home, other.bundles) {}
  Actor* copy(Space& home) override { return new (home) ClosedCost(home, *this); }
  size_t dispose(Space& home) override {
    CostPropagator::dispose(home);
    return sizeof(*this);
  }

 private:
  ExecStatus bound(Space& home, GraphEdit& edit) override {
    auto& landmarks = scratch<Landmarks>();
    const long long least = landmarks.run(x, *bundles);
    GECODE_ME_CHECK(total.gq(home, least));
    for (const int node : x.lub().nodes())
      if (least + landmarks.surcharge(node) > total.max()) edit.excludeNode(node);
    return ES_OK;
  }

  Kept<Bundles> bundles;
};

/// Proposes the heuristic's solution, and then branches on its heaviest undecided node, which many bundles may share.
class ClosedBrancher : public CostBrancher {
 public:
  ClosedBrancher(Home home, GraphView x, const GraphWeights& weights, Int::IntView total,
                 const std::shared_ptr<const Bundles>& table)
      : CostBrancher(home, x, weights, total), bundles(home, table) {}
  ClosedBrancher(Space& home, ClosedBrancher& other) : CostBrancher(home, other), bundles(home, other.bundles) {}
  Actor* copy(Space& home) override { return new (home) ClosedBrancher(home, *this); }
  size_t dispose(Space& home) override {
    CostBrancher::dispose(home);
    return sizeof(*this);
  }

 private:
  GraphDecision decide(Proposal& proposal, std::shared_ptr<const Branching::Note>&) override {
    auto& landmarks = scratch<Landmarks>();
    if (x.requiredNodeCount() == 0 || landmarks.run(x, *bundles) == infiniteWeight) return heaviestOut();
    scratch<ClosedHeuristic>().run(x, *bundles, landmarks, proposal);
    int best = -1;
    for (const int node : proposal.nodes)
      if (x.nodeUndecided(node) && (best < 0 || bundles->weights[node] > bundles->weights[best])) best = node;
    return best < 0 ? heaviestOut() : GraphDecision::onNode(best);
  }

  Kept<Bundles> bundles;
};

void postClosed(Home home, const ClosureGuide& guide, IntPropLevel level) {
  GECODE_POST;
  (void)new (home) Closed(home, guide.x, guide.bundles);
  if (!guide.weights.anyNegative() && !isCheap(level))
    (void)new (home) ClosedCost(home, guide.x, guide.weights, guide.cost, guide.bundles);
}

}  // namespace
}  // namespace Graphs

ClosureGuide connectedAndClosed(Home home, GraphVar x, const IntArgs& owners, const GraphWeights& weights, IntVar cost,
                                IntPropLevel level) {
  weights.check(x.graph(), "connectedAndClosed");
  Graphs::checkOwners(x.topology(), owners);
  ClosureGuide guide{x, weights, cost,
                     std::make_shared<const Graphs::Bundles>(Graphs::bundlesOf(x.lub(), owners, weights))};
  // The landmarks see neither negative weights nor that of an edge without an owner; a dual ascent does.
  const Graphs::BitSpan edges = x.lub().edges();
  const auto unseen = [&](int edge) { return owners[edge] < 0 && weights.edge(edge) > 0; };
  connected(home, x, weights, cost,
            weights.anyNegative() || std::any_of(edges.begin(), edges.end(), unseen) ? level : IPL_BASIC);
  Graphs::postClosed(home, guide, level);
  return guide;
}

void branch(Home home, const ClosureGuide& guide) {
  if (guide.weights.anyNegative()) return branchConnected(home, guide.x, guide.weights, guide.cost);
  GECODE_POST;
  (void)new (home) Graphs::ClosedBrancher(home, guide.x, guide.weights, guide.cost, guide.bundles);
}

}  // namespace Gecode
