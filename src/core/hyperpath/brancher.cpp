#include "core/hyperpath/brancher.hh"

#include <gecode/graph/stop.hh>

#include "core/actor/proposing-brancher.hh"
#include "core/algorithm/scratch.hh"
#include "core/hyperpath/landmarks.hh"
#include "core/hyperpath/tuning.hh"
#include "core/var/elements.hh"

namespace Gecode {

namespace {

using namespace Graphs;

/// Finds light plans within the limit on depth.
class Planner {
 public:
  /// Tries the steps' own costs, and those that the landmarks have left, which favour the steps that meet them.
  std::vector<int> lightPlan(const Steps& steps, const std::vector<long long>& reduced, int maxDepth) {
    std::vector<int> best;
    costs.resize(steps.count());
    for (const long long emphasis : {0LL, HyperpathTuning::reducedCostEmphasis}) {
      for (int step = 0; step < steps.count(); step++) costs[step] = steps[step].cost + emphasis * reduced[step];
      derivation.findCheapest(steps, costs);
      std::vector<int> plan = withoutNeedlessSteps(steps, derivation.planOf(steps), maxDepth);
      if (best.empty() || (!plan.empty() && costOf(steps, plan) < costOf(steps, best))) best = std::move(plan);
    }
    if (!best.empty()) return best;
    derivation.findShallowest(steps, maxDepth, [](int) { return true; });
    return withoutNeedlessSteps(steps, derivation.planOf(steps), maxDepth);
  }

 private:
  static long long costOf(const Steps& steps, const std::vector<int>& plan) {
    long long cost = 0;
    for (const int step : plan) cost += steps[step].cost;
    return cost;
  }

  /// Steps that cost nothing may take their place. Empty if the plan is too deep.
  std::vector<int> withoutNeedlessSteps(const Steps& steps, std::vector<int> plan, int maxDepth) {
    Bitset bought(steps.count());
    for (const int step : plan) bought.add(step);
    const auto suffices = [&] {
      derivation.findShallowest(steps, maxDepth,
                                [&](int step) { return steps[step].cost == 0 || bought.contains(step); });
      return derivation.has(steps.goal);
    };
    if (!suffices()) return {};
    std::stable_sort(plan.begin(), plan.end(), [&](int a, int b) { return steps[a].cost > steps[b].cost; });
    StopPoll stopped;
    for (const int step : plan) {
      if (steps[step].cost == 0 || stopped(steps.count())) break;
      bought.remove(step);
      if (!suffices()) bought.add(step);
    }
    suffices();
    return derivation.planOf(steps);
  }

  Derivation derivation;
  std::vector<long long> costs;
};

class HyperpathBrancher : public ProposingBrancher {
 public:
  HyperpathBrancher(Home home, GraphView x, const IntVarArgs& cost, const std::shared_ptr<const Hypergraph>& shared)
      : ProposingBrancher(home, {x}, cost), hypergraph(home, shared) {}
  HyperpathBrancher(Space& home, HyperpathBrancher& other)
      : ProposingBrancher(home, other), hypergraph(home, other.hypergraph), refused(other.refused) {}
  Actor* copy(Space& home) override { return new (home) HyperpathBrancher(home, *this); }
  size_t dispose(Space& home) override {
    (void)ProposingBrancher::dispose(home);
    return sizeof(*this);
  }

  bool status(const Space&) const override { return !views.graphs[0].assigned(); }

 private:
  struct Memory {
    Steps steps;
    LandmarkCuts cuts;
    Planner planner;
  };

  Branching plan(Space&) override {
    const GraphView x = views.graphs[0];
    auto& [steps, cuts, planner] = scratch<Memory>();
    steps.assign(*hypergraph, x.glb(), x.lub());
    if (cuts.run(steps, infiniteWeight) == infiniteWeight) return Branching::Kind::DeadEnd;
    const std::vector<int> light = planner.lightPlan(steps, cuts.reducedCosts(), hypergraph->maxDepth);
    if (!refused) {
      const Proposal value = valueOf(steps, light);
      Branching proposal;
      proposal.addValue(0, value);
      if (views.integers.size() == 0 || weightOf(value) <= views.integers[0].max()) return proposal;
    }
    const int step = stepToDecide(steps, cuts.landmarks(), light);
    if (step >= 0) return claimOf(steps[step]);
    const int node = Elements::nodes().firstUndecided(x);
    return node < x.topology().nodeCount() ? Claim::node(0, node, false)
                                           : Claim::edge(0, Elements::edges().firstUndecided(x), false);
  }

  ExecStatus committed(Space&, const Branching& branching, unsigned int) override {
    refused = branching.isProposal();
    return ES_OK;
  }

  /// The plan's step in the smallest landmark, whose exclusion comes nearest to a failure; or -1 if the plan is free.
  static int stepToDecide(const Steps& steps, const std::vector<std::vector<int>>& landmarks,
                          const std::vector<int>& plan) {
    Bitset planned(steps.count());
    int chosen = -1;
    for (const int step : plan) {
      planned.add(step);
      if (steps[step].cost > 0) chosen = step;
    }
    std::size_t smallest = SIZE_MAX;
    for (const std::vector<int>& landmark : landmarks)
      for (const int step : landmark)
        if (planned.contains(step) && landmark.size() < smallest) chosen = step, smallest = landmark.size();
    return chosen;
  }

  /// A step that costs something has an undecided part.
  Claim claimOf(const Step& step) const {
    const GraphView x = views.graphs[0];
    if (step.edge >= 0) return Claim::edge(0, step.edge);
    if (x.nodeUndecided(step.head)) return Claim::node(0, step.head);
    const Neighbours entering = x.topology().in(step.head);
    return Claim::edge(0, std::find_if(entering.begin(), entering.end(), [&](Neighbour from) {
                            return x.edgeUndecided(from.edge);
                          })->edge);
  }

  Proposal valueOf(const Steps& steps, const std::vector<int>& plan) const {
    const Subgraph lower = views.graphs[0].glb();
    Proposal value{{lower.nodes().begin(), lower.nodes().end()}, {lower.edges().begin(), lower.edges().end()}};
    for (const int step : plan) {
      const int head = steps[step].head;
      if (head == steps.goal) continue;
      value.nodes.push_back(head);
      if (steps[step].edge >= 0) value.edges.push_back(steps[step].edge);
      for (const Neighbour from : lower.topology().in(head))
        if (hypergraph->tails.contains(from.edge)) value.edges.push_back(from.edge);
    }
    value.complete(lower.topology());
    return value;
  }

  long long weightOf(const Proposal& value) const {
    long long weight = 0;
    for (const int node : value.nodes) weight += hypergraph->weights.node(node);
    for (const int edge : value.edges) weight += hypergraph->weights.edge(edge);
    return weight;
  }

  Kept<Hypergraph> hypergraph;
  /// Whether the last choice was a proposal.
  bool refused = false;
};

}  // namespace

void Graphs::branchOnHyperpath(Home home, GraphVar x, const IntVarArgs& cost,
                               const std::shared_ptr<const Hypergraph>& hypergraph) {
  if (!home.failed()) (void)new (home) HyperpathBrancher(home, x, cost, hypergraph);
}

void branch(Home home, const HyperpathGuide& guide) {
  branchOnHyperpath(home, guide.x, guide.options.weights ? IntVarArgs{guide.options.cost} : IntVarArgs(),
                    std::make_shared<const Hypergraph>(guide));
}

}  // namespace Gecode
