#include "bio/query/extract/closure.hh"

#include <gecode/graph/basic.hh>
#include <gecode/graph/connectivity.hh>

#include "core/actor/cost-brancher.hh"
#include "core/actor/cost-propagator.hh"
#include "core/algorithm/disjoint-sets.hh"
#include "core/algorithm/distance-queue.hh"
#include "core/algorithm/scratch.hh"

namespace Gecode::Graphs {
namespace {

/// What each node brings with it under a closure.
struct Bundles {
  explicit Bundles(const ExtractProblem& problem);

  /// The node that brings each edge, or -1.
  std::vector<int> owners;
  /// A node's weight with that of the edges that it brings.
  std::vector<long long> weights;
  /// The nodes that a node brings, however indirectly, itself included.
  std::vector<std::vector<int>> members;
};

int ownerOf(const ExtractProblem& problem, int edge) {
  const EdgeRole role = problem.network.role(edge);
  if (role == EdgeRole::Product) return problem.network.graph().source(edge);
  const bool brought =
      role == EdgeRole::Substrate || (role != EdgeRole::Plain && problem.closure == ExtractQuery::Closure::Controls);
  return brought ? problem.network.graph().target(edge) : -1;
}

Bundles::Bundles(const ExtractProblem& problem) : members(problem.network.nodeCount()) {
  const ReferenceGraph& graph = problem.network.graph();
  for (int node = 0; node < graph.nodeCount(); node++) weights.push_back(problem.weights.node(node));
  for (int edge = 0; edge < graph.edgeCount(); edge++) {
    owners.push_back(ownerOf(problem, edge));
    if (owners[edge] >= 0) weights[owners[edge]] += problem.weights.edge(edge);
  }
  std::vector<int> lastBundle(graph.nodeCount(), -1);
  for (const int node : problem.usable) {
    std::vector<int>& bundle = members[node];
    bundle.push_back(lastBundle[node] = node);
    for (std::size_t at = 0; at < bundle.size(); at++) {
      if (problem.network.isA(bundle[at], NodeType::Entity)) continue;
      for (const Neighbour next : graph.incident(bundle[at]))
        if (owners[next.edge] == bundle[at] && std::exchange(lastBundle[next.node], node) != node)
          bundle.push_back(next.node);
    }
  }
}

/// A bound from landmarks. A piece of the lower bound is joined to the others only through a node at the border of what
/// it reaches for free. Each of these names the member of its bundle with the most weight left, so a solution has one
/// of the named nodes: the least weight among them is added to the bound and taken off each, once.
class Landmarks {
 public:
  /// The bound, or infiniteWeight if the pieces cannot be joined.
  long long run(GraphView view, const Bundles& table) {
    x = view;
    bundles = &table;
    start();
    while (waiting.size() > 1) {
      std::pop_heap(waiting.begin(), waiting.end(), std::greater<>());
      const int piece = waiting.back().second;
      waiting.pop_back();
      if (!grow(piece, waiting.front().first * 5LL / 4)) return infiniteWeight;
    }
    return bound;
  }

  /// What a solution with this node pays beyond the bound.
  long long surcharge(int node) const {
    long long sum = 0;
    for (const int member : bundles->members[node]) sum += residuals[member];
    return sum;
  }

 private:
  void start() {
    const Topology& whole = x.topology();
    residuals = bundles->weights;
    seenIn.assign(whole.nodeCount(), 0);
    namedIn.assign(whole.nodeCount(), 0);
    round = raise = 0;
    bound = 0;
    pieces.reset(whole.nodeCount());
    for (const int edge : x.glb().edges()) pieces.unite(whole.source(edge), whole.target(edge));
    waiting.clear();
    for (const int node : x.glb().nodes()) {
      bound += std::exchange(residuals[node], 0);
      if (pieces.find(node) == node) waiting.emplace_back(0, node);
    }
  }

  /// Goes on until the piece meets another, or its border is too wide. False if it is cut off.
  bool grow(int piece, long long widestBorder) {
    seenIn[piece] = ++round;
    border.assign(1, piece);
    while (absorbFreeNodes(piece)) {
      if (border.empty()) return false;
      if (static_cast<long long>(border.size()) > widestBorder) {
        waiting.emplace_back(static_cast<int>(border.size()), piece);
        std::push_heap(waiting.begin(), waiting.end(), std::greater<>());
        break;
      }
      chargeBorder();
    }
    return true;
  }

  /// False if that meets another piece, which then stands for both.
  bool absorbFreeNodes(int piece) {
    std::size_t kept = 0;
    for (std::size_t at = 0; at < border.size(); at++) {
      const int node = border[at];
      if (x.nodeRequired(node) && pieces.unite(node, piece)) return false;
      if (surcharge(node) > 0) {
        border[kept++] = node;
        continue;
      }
      for (const Neighbour next : x.topology().incident(node))
        if (x.edgePossible(next.edge) && std::exchange(seenIn[next.node], round) != round) border.push_back(next.node);
    }
    border.resize(kept);
    return true;
  }

  void chargeBorder() {
    raise++;
    named.clear();
    long long least = infiniteWeight;
    for (const int node : border) {
      const std::vector<int>& members = bundles->members[node];
      const int payer = *std::max_element(members.begin(), members.end(),
                                          [this](int one, int other) { return residuals[one] < residuals[other]; });
      if (std::exchange(namedIn[payer], raise) != raise) named.push_back(payer);
      least = std::min(least, residuals[payer]);
    }
    for (const int payer : named) residuals[payer] -= least;
    bound += least;
  }

  GraphView x;
  const Bundles* bundles = nullptr;
  std::vector<long long> residuals;
  /// The width of a piece's border when it was last seen, and a node of it; a heap.
  std::vector<std::pair<int, int>> waiting;
  std::vector<int> border, named, seenIn, namedIn;
  DisjointSets pieces;
  long long bound = 0;
  int round = 0, raise = 0;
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
    while (joinNearest(proposal)) {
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
    links.clear();
    return false;
  }

  bool isChosen(int edge) const {
    const int owner = bundles->owners[edge];
    return owner >= 0 ? chosen.contains(owner)
                      : x.edgeRequired(edge) || std::find(links.begin(), links.end(), edge) != links.end();
  }

  bool addPathTo(int end, Proposal& proposal) {
    for (int node = end; distances[node] > 0; node = x.topology().opposite(entries[node], node)) {
      if (bundles->owners[entries[node]] < 0) links.push_back(entries[node]);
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
  Bitset chosen, free;
  std::vector<long long> distances;
  /// `links` are the chosen edges that no node brings.
  std::vector<int> entries, links;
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
  GraphDecision decide(Proposal& proposal) override {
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

}  // namespace

void minimiseClosed(Home home, GraphVar x, IntVar cost, const ExtractProblem& problem) {
  const auto bundles = std::make_shared<const Bundles>(problem);
  // The landmarks do not see the weight of an edge that no node brings.
  const BitSpan edges = x.lub().edges();
  if (std::any_of(edges.begin(), edges.end(),
                  [&](int edge) { return bundles->owners[edge] < 0 && problem.weights.edge(edge) > 0; })) {
    connected(home, x, problem.weights, cost);
  } else {
    connected(home, x);
    weights(home, x, problem.weights, cost);
  }
  GECODE_POST;
  (void)new (home) ClosedCost(home, x, problem.weights, cost, bundles);
  (void)new (home) ClosedBrancher(home, x, problem.weights, cost, bundles);
}

}  // namespace Gecode::Graphs
