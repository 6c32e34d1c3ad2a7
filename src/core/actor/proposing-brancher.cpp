#include "core/actor/proposing-brancher.hh"

#include <ostream>

#include "core/actor/archive.hh"
#include "core/algorithm/scratch.hh"
#include "core/algorithm/sort-unique.hh"

namespace Gecode::Graphs {

namespace {

/// Either a proposal, or a decision as the base class made it.
class PlanChoice : public Choice {
 public:
  PlanChoice(const Brancher& brancher, Proposal proposal) : Choice(brancher, 2), proposal(std::move(proposal)) {}
  PlanChoice(const Brancher& brancher, const Choice* decision) : Choice(brancher, 2), decision(decision) {}

  void archive(Archive& archive) const override {
    Choice::archive(archive);
    archive << (decision != nullptr);
    if (decision) return decision->archive(archive);
    for (const std::vector<int>* list : {&proposal.nodes, &proposal.edges}) writeList(archive, *list);
  }

  Proposal proposal;
  std::unique_ptr<const Choice> decision;
};

const PlanChoice& planOf(const Choice& choice) { return static_cast<const PlanChoice&>(choice); }

std::size_t hashOf(const Proposal& proposal) {
  std::size_t hash = proposal.nodes.size();
  for (const std::vector<int>* list : {&proposal.nodes, &proposal.edges})
    for (const int member : *list) hash = hash * 1000003 + member + 1;
  return hash;
}

ModEvent assign(Space& home, GraphView x, const Proposal& proposal) {
  Bitset nodes(x.topology().nodeCount()), edges(x.topology().edgeCount());
  for (const int node : proposal.nodes) nodes.add(node);
  for (const int edge : proposal.edges) edges.add(edge);
  GraphEdit edit(x);
  edit.includeNodes(nodes);
  edit.includeEdges(edges);
  edit.keepEdges(edges);
  edit.keepNodes(nodes);
  return edit.commit(home);
}

/// A proposal, with sorted lists, that a space and its clones share.
class SharedProposal {
 public:
  SharedProposal(Space& home, const Proposal& proposal) : value(home, proposal) {}
  SharedProposal(Space& home, SharedProposal& other) : value(home, other.value) {}

  bool equals(const Subgraph& graph) const {
    return std::equal(value->nodes.begin(), value->nodes.end(), graph.nodes().begin(), graph.nodes().end()) &&
           std::equal(value->edges.begin(), value->edges.end(), graph.edges().begin(), graph.edges().end());
  }

 private:
  Kept<Proposal> value;
};

/// Fails when the variable is assigned the proposal.
class Refusal : public UnaryPropagator<GraphView, PC_GRAPH_VAL> {
 public:
  Refusal(Home home, GraphView x, const SharedProposal& refused) : UnaryPropagator(home, x), refused(refused) {}
  Refusal(Space& home, Refusal& other) : UnaryPropagator(home, other), refused(home, other.refused) {}
  Actor* copy(Space& home) override { return new (home) Refusal(home, *this); }
  size_t dispose(Space& home) override {
    UnaryPropagator::dispose(home);
    return sizeof(*this);
  }
  ExecStatus propagate(Space& home, const ModEventDelta&) override {
    if (!x0.assigned()) return ES_FIX;
    return refused.equals(x0.glb()) ? ES_FAILED : home.ES_SUBSUMED(*this);
  }

 private:
  SharedProposal refused;
};

/// "x is the proposal".
class ProposalLiteral : public NGL {
 public:
  ProposalLiteral(Space& home, GraphView x, const Proposal& proposal) : NGL(home), x(x), value(home, proposal) {}
  ProposalLiteral(Space& home, ProposalLiteral& other) : NGL(home, other), value(home, other.value) {
    x.update(home, other.x);
  }

  NGL* copy(Space& home) override { return new (home) ProposalLiteral(home, *this); }
  void subscribe(Space& home, Propagator& p) override { x.subscribe(home, p, PC_GRAPH_VAL); }
  void cancel(Space& home, Propagator& p) override { x.cancel(home, p, PC_GRAPH_VAL); }
  void reschedule(Space& home, Propagator& p) override { x.reschedule(home, p, PC_GRAPH_VAL); }
  Status status(const Space&) const override {
    if (!x.assigned()) return NONE;
    return value.equals(x.glb()) ? SUBSUMED : FAILED;
  }
  ExecStatus prune(Space& home) override {
    (void)new (home) Refusal(home, x, value);
    return ES_OK;
  }
  size_t dispose(Space&) override { return sizeof(*this); }

 private:
  GraphView x;
  SharedProposal value;
};

}  // namespace

ProposingBrancher::ProposingBrancher(Home home, GraphView x, GraphWeights weights, Int::IntView total)
    : GraphBrancher(home, x), weights(std::move(weights)), total(total) {
  home.notice(*this, AP_DISPOSE);
}

ProposingBrancher::ProposingBrancher(Space& home, ProposingBrancher& other)
    : GraphBrancher(home, other), weights(other.weights), lastRefused(other.lastRefused), mayPropose(other.mayPropose) {
  total.update(home, other.total);
}

size_t ProposingBrancher::dispose(Space& home) {
  home.ignore(*this, AP_DISPOSE);
  weights.~GraphWeights();
  GraphBrancher::dispose(home);
  return sizeof(*this);
}

GraphDecision ProposingBrancher::heaviestOut() const {
  int best = -1;
  for (const int node : x.lub().nodes())
    if (!x.nodeRequired(node) && (best < 0 || weights.node(node) > weights.node(best))) best = node;
  if (best >= 0) return GraphDecision::onNode(best, weights.node(best) < 0);
  for (const int edge : x.lub().edges())
    if (!x.edgeRequired(edge) && (best < 0 || weights.edge(edge) > weights.edge(best))) best = edge;
  return GraphDecision::onEdge(best, weights.edge(best) < 0);
}

/// Also completes and sorts the proposal.
bool ProposingBrancher::worthTrying(Proposal& proposal) const {
  for (const int edge : proposal.edges)
    proposal.nodes.insert(proposal.nodes.end(), {x.topology().source(edge), x.topology().target(edge)});
  for (std::vector<int>* list : {&proposal.nodes, &proposal.edges}) sortUnique(*list);
  long long weight = 0;
  for (const int node : proposal.nodes) weight += weights.node(node);
  for (const int edge : proposal.edges) weight += weights.edge(edge);
  return !proposal.nodes.empty() && total.in(weight) && hashOf(proposal) != lastRefused;
}

const Choice* ProposingBrancher::choice(Space& home) {
  Proposal& proposal = scratch<Proposal>();
  proposal.nodes.assign(x.glb().nodes().begin(), x.glb().nodes().end());
  proposal.edges.assign(x.glb().edges().begin(), x.glb().edges().end());
  planned = plan(home, proposal);
  if (mayPropose && worthTrying(proposal)) return new PlanChoice(*this, proposal);
  return new PlanChoice(*this, GraphBrancher::choice(home));
}

const Choice* ProposingBrancher::choice(const Space& home, Archive& archive) {
  bool isDecision = false;
  archive >> isDecision;
  if (isDecision) {
    unsigned int brancherId = 0;
    archive >> brancherId;
    return new PlanChoice(*this, GraphBrancher::choice(home, archive));
  }
  Proposal proposal;
  for (std::vector<int>* list : {&proposal.nodes, &proposal.edges}) *list = readList(archive);
  return new PlanChoice(*this, std::move(proposal));
}

ExecStatus ProposingBrancher::commit(Space& home, const Choice& choice, unsigned int alternative) {
  const Proposal& proposal = planOf(choice).proposal;
  const Choice* const decision = planOf(choice).decision.get();
  mayPropose = decision != nullptr;
  if (decision) return GraphBrancher::commit(home, *decision, alternative);
  if (alternative == 0) return me_failed(assign(home, x, proposal)) ? ES_FAILED : ES_OK;
  lastRefused = hashOf(proposal);
  (void)new (home) Refusal(home, x, SharedProposal(home, proposal));
  return ES_OK;
}

NGL* ProposingBrancher::ngl(Space& home, const Choice& choice, unsigned int alternative) const {
  if (planOf(choice).decision) return GraphBrancher::ngl(home, *planOf(choice).decision, alternative);
  if (alternative != 0) return nullptr;
  return new (home) ProposalLiteral(home, x, planOf(choice).proposal);
}

void ProposingBrancher::print(const Space& home, const Choice& choice, unsigned int alternative,
                              std::ostream& out) const {
  if (planOf(choice).decision) return GraphBrancher::print(home, *planOf(choice).decision, alternative, out);
  const Proposal& proposal = planOf(choice).proposal;
  out << (alternative == 0 ? "the" : "not the") << " proposal of " << proposal.nodes.size() << " nodes and "
      << proposal.edges.size() << " edges";
}

}  // namespace Gecode::Graphs
