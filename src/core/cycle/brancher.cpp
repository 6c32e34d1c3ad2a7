#include <gecode/graph/tree.hh>

#include "core/actor/cost-brancher.hh"
#include "core/algorithm/disjoint-sets.hh"
#include "core/cycle/relaxation.hh"

namespace Gecode {

namespace Graphs {
namespace {

struct CycleBrancherMemory {
  std::vector<int> degrees, sizes;
  DisjointSets pieces;
};

/// Proposes the optimum of the stronger relaxation if that is a cycle, and otherwise branches where it is not: at a
/// node with too many edges, or in its smallest piece. The edge that would be dearest to lose is tried first.
class CycleBrancher : public CostBrancher {
 public:
  CycleBrancher(Home home, GraphView x, const GraphWeights& weights, Int::IntView total)
      : CostBrancher(home, x, weights, total), relaxation(home, x) {}
  CycleBrancher(Space& home, CycleBrancher& other) : CostBrancher(home, other), relaxation(home, other.relaxation) {}
  Actor* copy(Space& home) override { return new (home) CycleBrancher(home, *this); }
  size_t dispose(Space& home) override {
    CostBrancher::dispose(home);
    return sizeof(*this);
  }

 private:
  GraphDecision decide(Proposal& proposal, std::shared_ptr<const Branching::Note>& note) override {
    const auto learnt = std::make_shared<Multipliers>();
    const RelaxedCycle& relaxed = strongerRelaxation(*learnt);
    if (!learnt->values.empty()) note = learnt;
    if (relaxed.bound == infiniteWeight || stopRequested()) return heaviestOut();
    auto& memory = scratch<CycleBrancherMemory>();
    const bool isCycle = measure(relaxed, memory, proposal);
    if (!isCycle) proposal = {};

    const RelaxedCycle::Part* best = nullptr;
    for (const RelaxedCycle::Part& part : relaxed.parts) {
      if (!part.taken) continue;
      if (part.isAbsence && memory.degrees[part.index] > 0) return GraphDecision::onNode(part.index, false);
      if (part.isAbsence || x.edgeRequired(part.index)) continue;
      if (best == nullptr || merit(part, memory) > merit(*best, memory)) best = &part;
    }
    return best != nullptr ? GraphDecision::onEdge(best->index) : lightestEdge();
  }

  void remember(const Branching::Note& note) override { relaxation.adopt(static_cast<const Multipliers&>(note)); }
  std::shared_ptr<const Branching::Note> readNote(Archive& archive) const override {
    return std::make_shared<Multipliers>(archive);
  }

  const RelaxedCycle& strongerRelaxation(Multipliers& learnt) const {
    if (!relaxation.hasAssignment(x)) return relaxation.oneTree(x, *weights, total.max(), -infiniteWeight, learnt);
    const RelaxedCycle& assignment = CycleRelaxation::assignment(x, *weights);
    if (!relaxation.hasOneTree(x)) return assignment;
    const RelaxedCycle& oneTree = relaxation.oneTree(x, *weights, total.max(), assignment.bound, learnt);
    return assignment.bound >= oneTree.bound ? assignment : oneTree;
  }

  /// Finds the degrees and pieces of the relaxed edges, lists them, and says whether they form one cycle.
  bool measure(const RelaxedCycle& relaxed, CycleBrancherMemory& memory, Proposal& proposal) const {
    const Topology& whole = x.topology();
    memory.degrees.assign(whole.nodeCount(), 0);
    memory.sizes.assign(whole.nodeCount(), 0);
    memory.pieces.reset(whole.nodeCount());
    for (const RelaxedCycle::Part& part : relaxed.parts) {
      if (!part.taken || part.isAbsence) continue;
      proposal.edges.push_back(part.index);
      memory.degrees[whole.source(part.index)]++;
      memory.degrees[whole.target(part.index)]++;
      memory.pieces.unite(whole.source(part.index), whole.target(part.index));
    }
    int pieces = 0;
    bool regular = true;
    for (const int node : x.lub().nodes()) {
      if (memory.degrees[node] == 0) continue;
      regular = regular && memory.degrees[node] == 2;
      pieces += memory.sizes[memory.pieces.find(node)]++ == 0 ? 1 : 0;
    }
    return regular && pieces == 1;
  }

  std::tuple<int, int, long long> merit(const RelaxedCycle::Part& part, CycleBrancherMemory& memory) const {
    const int one = x.topology().source(part.index), other = x.topology().target(part.index);
    return {std::max(memory.degrees[one], memory.degrees[other]), -memory.sizes[memory.pieces.find(one)], part.regret};
  }

  GraphDecision lightestEdge() const {
    int best = -1;
    for (const int edge : x.lub().edges())
      if (!x.edgeRequired(edge) && (best < 0 || weights->edge(edge) < weights->edge(best))) best = edge;
    return best >= 0 ? GraphDecision::onEdge(best) : heaviestOut();
  }

  CycleRelaxation relaxation;
};

}  // namespace
}  // namespace Graphs

void branch(Home home, const CycleGuide& guide) {
  guide.weights.check(guide.x.graph(), "branch");
  GECODE_POST;
  (void)new (home) Graphs::CycleBrancher(home, guide.x, guide.weights, guide.cost);
}

void branchCycle(Home home, GraphVar x, const GraphWeights& weights, IntVar cost) {
  branch(home, CycleGuide{x, weights, cost});
}

}  // namespace Gecode
