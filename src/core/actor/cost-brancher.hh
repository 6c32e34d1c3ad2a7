#pragma once

#include <gecode/graph/stop.hh>
#include <gecode/graph/weights.hh>

#include "core/actor/proposing-brancher.hh"
#include "core/algorithm/scratch.hh"

namespace Gecode::Graphs {

/// The base of branchers on one graph variable with a heuristic for light values. Proposals and decisions take turns.
class CostBrancher : public ProposingBrancher {
 public:
  size_t dispose(Space& home) override {
    ProposingBrancher::dispose(home);
    return sizeof(*this);
  }

 protected:
  CostBrancher(Home home, GraphView graph, const GraphWeights& table, Int::IntView sum)
      : ProposingBrancher(home, {graph}), x(graph), total(sum), weights(home, table) {}
  CostBrancher(Space& home, CostBrancher& other)
      : ProposingBrancher(home, other),
        x(views.graphs[0]),
        weights(home, other.weights),
        lastRefused(other.lastRefused),
        mayPropose(other.mayPropose) {
    total.update(home, other.total);
  }

  /// Picks an undecided node or edge. It may also fill in `proposal`, which starts as the lower bound and need not be
  /// complete(). The proposal is tried if `total` allows its weight.
  virtual GraphDecision decide(Proposal& proposal, std::shared_ptr<const Branching::Note>& note) = 0;
  /// Takes the note of a choice that is committed.
  virtual void remember(const Branching::Note& /*note*/) {}

  /// For when the heuristic has no opinion: leaves out the heaviest undecided node, or else edge.
  GraphDecision heaviestOut() const {
    int best = -1;
    for (const int node : x.lub().nodes())
      if (!x.nodeRequired(node) && (best < 0 || weights->node(node) > weights->node(best))) best = node;
    if (best >= 0) return GraphDecision::onNode(best, weights->node(best) < 0);
    for (const int edge : x.lub().edges())
      if (!x.edgeRequired(edge) && (best < 0 || weights->edge(edge) > weights->edge(best))) best = edge;
    return GraphDecision::onEdge(best, weights->edge(best) < 0);
  }

  GraphView x;
  Int::IntView total;
  Kept<GraphWeights> weights;

 private:
  Branching plan(Space&) final {
    Proposal& proposal = scratch<Proposal>();
    proposal.nodes.assign(x.glb().nodes().begin(), x.glb().nodes().end());
    proposal.edges.assign(x.glb().edges().begin(), x.glb().edges().end());
    if (stopRequested()) return Claim::of(0, heaviestOut());
    std::shared_ptr<const Branching::Note> note;
    Branching branching = proposalOr(Claim::of(0, decide(proposal, note)), proposal);
    branching.note = std::move(note);
    return branching;
  }

  Branching proposalOr(Claim decision, Proposal& proposal) const {
    if (!mayPropose) return decision;

    proposal.complete(x.topology());
    long long weight = 0;
    for (const int node : proposal.nodes) weight += weights->node(node);
    for (const int edge : proposal.edges) weight += weights->edge(edge);
    if (proposal.nodes.empty() || !total.in(weight)) return decision;
    Branching whole;
    whole.addValue(0, proposal);
    return hashOf(whole) == lastRefused ? decision : whole;
  }

  ExecStatus committed(Space&, const Branching& branching, unsigned int alternative) final {
    if (branching.note) remember(*branching.note);
    mayPropose = !branching.isProposal();
    if (branching.isProposal() && alternative == 1) lastRefused = hashOf(branching);
    return ES_OK;
  }

  static std::size_t hashOf(const Branching& proposal) {
    std::size_t hash = 0;
    for (const Claim& claim : proposal.claims) hash = hash * 1000003 + claim.value + 1;
    return hash;
  }

  /// The hash of the last proposal that was turned down, and whether a decision has been made since.
  std::size_t lastRefused = 0;
  bool mayPropose = true;
};

}  // namespace Gecode::Graphs
