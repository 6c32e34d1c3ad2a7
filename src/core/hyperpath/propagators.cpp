#include <gecode/graph/basic.hh>

#include "core/algorithm/scratch.hh"
#include "core/hyperpath/brancher.hh"
#include "core/hyperpath/landmarks.hh"
#include "core/relaxation/guiding.hh"

namespace Gecode {

namespace {

using namespace Graphs;

/// Removes the nodes that cannot be derived. A required node brings its tails, or its only entering edge.
class Derivable : public UnaryPropagator<GraphView, PC_GRAPH_ANY>, public Relaxable {
 public:
  Derivable(Home home, GraphView x, const std::shared_ptr<const Hypergraph>& shared)
      : UnaryPropagator(home, x), hypergraph(home, shared) {}
  Derivable(Space& home, Derivable& other) : UnaryPropagator(home, other), hypergraph(home, other.hypergraph) {}
  Actor* copy(Space& home) override { return new (home) Derivable(home, *this); }
  PropCost cost(const Space&, const ModEventDelta&) const override {
    return PropCost::linear(PropCost::HI, x0.topology().edgeCount());
  }
  size_t dispose(Space& home) override {
    (void)UnaryPropagator::dispose(home);
    return sizeof(*this);
  }

  void record(Facts& facts) const override {
    facts.add([shared = std::make_shared<const Hypergraph>(*hypergraph),
               columns = facts.columns(x0)](LinearProgram& program) { writeHyperpath(shared, columns, program); });
  }

  ExecStatus propagate(Space& home, const ModEventDelta&) override {
    auto& [steps, derivation, pending] = scratch<Memory>();
    steps.assign(*hypergraph, x0.glb(), x0.lub());
    derivation.findShallowest(steps, hypergraph->maxDepth, [](int) { return true; });
    GraphEdit edit(x0);
    for (const int node : x0.lub().nodes())
      if (!derivation.has(node)) edit.excludeNode(node);
    pending.assign(x0.glb().nodes().begin(), x0.glb().nodes().end());
    while (!pending.empty() && !edit.failed()) {
      const int node = pending.back();
      pending.pop_back();
      if (!hypergraph->sources.contains(node)) supply(edit, node, pending);
    }
    GECODE_ME_CHECK(edit.commit(home));
    return x0.assigned() ? home.ES_SUBSUMED(*this) : ES_FIX;
  }

 private:
  struct Memory {
    Steps steps;
    Derivation derivation;
    std::vector<int> pending;
  };

  void supply(GraphEdit& edit, int node, std::vector<int>& pending) const {
    const Neighbours entering = x0.topology().in(node);
    const auto canSupply = [&](Neighbour from) { return from.node != node && x0.edgePossible(from.edge); };
    const bool isHyperarc = hypergraph->hyperarcs.contains(node);
    if (!isHyperarc && std::count_if(entering.begin(), entering.end(), canSupply) > 1) return;
    for (const Neighbour from : entering) {
      if (isHyperarc ? !hypergraph->tails.contains(from.edge) : !canSupply(from)) continue;
      if (!x0.nodeRequired(from.node)) pending.push_back(from.node);
      edit.includeEdge(from.edge);
    }
  }

  Kept<Hypergraph> hypergraph;
};

/// Lifts the cost to the landmarks' bound, and removes the nodes whose derivation would exceed it.
class LandmarkBound : public MixBinaryPropagator<GraphView, PC_GRAPH_ANY, Int::IntView, Int::PC_INT_BND>,
                      public Guiding {
 public:
  LandmarkBound(Home home, GraphView x, Int::IntView total, const std::shared_ptr<const Hypergraph>& shared)
      : MixBinaryPropagator(home, x, total), hypergraph(home, shared) {}
  LandmarkBound(Space& home, LandmarkBound& other)
      : MixBinaryPropagator(home, other), hypergraph(home, other.hypergraph) {}
  Actor* copy(Space& home) override { return new (home) LandmarkBound(home, *this); }
  PropCost cost(const Space&, const ModEventDelta&) const override {
    return PropCost::quadratic(PropCost::HI, x0.topology().edgeCount());
  }
  size_t dispose(Space& home) override {
    (void)MixBinaryPropagator::dispose(home);
    return sizeof(*this);
  }

  void postBrancher(Home home) const override {
    branchOnHyperpath(home, x0, {IntVar(x1)}, std::make_shared<const Hypergraph>(*hypergraph));
  }

  ExecStatus propagate(Space& home, const ModEventDelta&) override {
    if (x0.assigned()) return home.ES_SUBSUMED(*this);
    auto& [steps, cuts] = scratch<Memory>();
    steps.assign(*hypergraph, x0.glb(), x0.lub());
    const long long least = leastWeight(), bound = least + cuts.run(steps, x1.max() - least);
    GECODE_ME_CHECK(x1.gq(home, bound));
    GraphEdit edit(x0);
    for (const int node : x0.lub().nodes())
      if (bound + cuts.surcharge(node) > x1.max()) edit.excludeNode(node);
    for (const std::vector<int>& landmark : cuts.landmarks()) {
      const Step& only = steps[landmark[0]];
      if (landmark.size() == 1) only.edge >= 0 ? edit.includeEdge(only.edge) : edit.includeNode(only.head);
    }
    const ModEvent event = edit.commit(home);
    GECODE_ME_CHECK(event);
    return event == ME_GRAPH_NONE ? ES_FIX : ES_NOFIX;
  }

 private:
  struct Memory {
    Steps steps;
    LandmarkCuts cuts;
  };

  /// The lower bound with everything undecided that is negative.
  long long leastWeight() const {
    const GraphWeights& weights = hypergraph->weights;
    long long least = weights.of(x0.glb());
    if (!weights.anyNegative()) return least;
    for (const int node : x0.lub().nodes()) least += x0.nodeRequired(node) ? 0 : std::min(weights.node(node), 0);
    for (const int edge : x0.lub().edges()) least += x0.edgeRequired(edge) ? 0 : std::min(weights.edge(edge), 0);
    return least;
  }

  Kept<Hypergraph> hypergraph;
};

}  // namespace

HyperpathGuide hyperpath(Home home, GraphVar x, const IntSet& sources, const IntSet& tails,
                         const HyperpathOptions& options) {
  HyperpathGuide guide{x, sources, tails, options};
  const auto hypergraph = std::make_shared<const Hypergraph>(guide);
  if (options.weights) weights(home, x, *options.weights, options.cost);
  if (home.failed()) return guide;
  const PostInfo posting(home);
  (void)new (home) Derivable(home, x, hypergraph);
  if (options.weights) (void)new (home) LandmarkBound(home, x, options.cost, hypergraph);
  return guide;
}

}  // namespace Gecode
