#include <gecode/graph/basic.hh>
#include <gecode/graph/bio/rules.hh>
#include <gecode/graph/branch.hh>
#include <gecode/graph/connectivity.hh>
#include <gecode/graph/trace.hh>
#include <gecode/graph/view.hh>
#include <ostream>

#include "bio/query/extract/problem.hh"

namespace Gecode {

using Graphs::ExtractProblem;

namespace {

/// A wanted reversible reaction is in one way or the other.
void requireWanted(Space& home, const GraphVar& x, const ExtractProblem& problem) {
  for (const int node : problem.wanted) {
    const std::vector<int> nodes = problem.alternatives(node);
    if (nodes.size() == 2)
      nodeCount(home, x, IntSet({nodes[0], nodes[1]}), IntVar(home, 1, 1));
    else
      hasNode(home, x, nodes.empty() ? node : nodes.front());
  }
}

/// No bound sees that one of two directions is wanted, so that is decided first.
void branchOnDirections(Space& home, const GraphVar& x, const ExtractProblem& problem) {
  std::vector<int> undirected;
  std::copy_if(problem.wanted.begin(), problem.wanted.end(), std::back_inserter(undirected),
               [&](int node) { return problem.alternatives(node).size() == 2; });
  if (undirected.empty()) return;
  branchNodes(home, x, GRAPH_ELEM_NONE(), GRAPH_VAL_IN(), [undirected](const Space&, GraphVar, int node) {
    return std::binary_search(undirected.begin(), undirected.end(), node);
  });
}

void postLimits(Space& home, const GraphVar& x, const ExtractProblem& problem) {
  // The bound of a connected graph removes what is too far away to fit.
  for (const auto& [amounts, most] : problem.limits)
    connected(home, x, amounts, IntVar(home, Int::Limits::min, most), amounts.anyNegative() ? IPL_BASIC : IPL_DEF);
  for (const ExtractProblem::Budget& budget : problem.budgets) {
    if (!budget.rounded) continue;
    // Weights that are rounded down let a little too much pass.
    wait(home, x, [costs = budget.costs, limit = budget.limit](Space& solved) {
      if (costs->of(static_cast<const ExtractModel&>(solved).graph().glb()) > limit) solved.fail();
    });
  }
}

/// For each edge, the node that brings it under the closure, or -1.
IntArgs ownersOf(const ExtractProblem& problem) {
  const Network& network = problem.network;
  IntArgs owners(network.edgeCount());
  for (int edge = 0; edge < network.edgeCount(); edge++) {
    const EdgeRole role = network.role(edge);
    const bool byTarget =
        role == EdgeRole::Substrate || (role != EdgeRole::Plain && problem.closure == ExtractQuery::Closure::Controls);
    owners[edge] = role == EdgeRole::Product ? network.graph().source(edge)
                   : byTarget                ? network.graph().target(edge)
                                             : -1;
  }
  return owners;
}

}  // namespace

ExtractModel::ExtractModel(const Network& network, const ExtractQuery& query, bool branching)
    : problem(std::make_shared<const ExtractProblem>(network, query)),
      scaled(problem->costs, &problem->costs->forAll()) {
  postConstraints();
  if (branching) postBrancher();
}

ExtractModel::ExtractModel(std::shared_ptr<const ExtractProblem> prepared,
                           std::shared_ptr<const Graphs::ScaledCosts> costs)
    : problem(std::move(prepared)), scaled(std::move(costs)) {
  postConstraints();
}

void ExtractModel::postConstraints() {
  x = GraphVar(*this, network().graph());
  weight = IntVar(*this, Int::Limits::min, scaled->most);
  const int from = problem->from.value_or(0), twin = problem->from ? network().twin(from) : -1;
  root = IntVar(*this, IntSet({from, twin < 0 ? from : twin}));
  (void)GraphView(x).keepNodes(*this, problem->usable);
  requireWanted(*this, x, *problem);
  postLimits(*this, x, *problem);
  if (network().isReactionNetwork()) oneDirection(*this, x, network());
  if (problem->from)
    arborescence(*this, x, root, weights(), weight);
  else if (problem->closure == ExtractQuery::Closure::None)
    connected(*this, x, weights(), weight);
  else
    bundles = connectedAndClosed(*this, x, ownersOf(*problem), weights(), weight).bundles;
}

void ExtractModel::postBrancher() {
  branchOnDirections(*this, x, *problem);
  if (problem->from)
    branchArborescence(*this, x, root, weights(), weight);
  else if (bundles)
    branch(*this, ClosureGuide{x, weights(), weight, bundles});
  else
    branchConnected(*this, x, weights(), weight);
}

ExtractModel::ExtractModel(ExtractModel& other)
    : Space(other), problem(other.problem), scaled(other.scaled), bundles(other.bundles) {
  x.update(*this, other.x);
  weight.update(*this, other.weight);
  root.update(*this, other.root);
}

Space* ExtractModel::copy() { return new ExtractModel(*this); }

void ExtractModel::constrain(const Space& best) {
  rel(*this, weight, IRT_LE, static_cast<const ExtractModel&>(best).weight.val());
}

void ExtractModel::print(std::ostream& out) const { out << "cost " << weight << ": " << x << '\n'; }

const Network& ExtractModel::network() const { return problem->network; }
const GraphWeights& ExtractModel::weights() const { return scaled->weights; }
double ExtractModel::scale() const { return scaled->scale(); }

Subnetwork ExtractModel::solution() const {
  const Subgraph value = x.glb();
  return {problem->costs->of(value), std::vector<int>(value.nodes().begin(), value.nodes().end()),
          std::vector<int>(value.edges().begin(), value.edges().end())};
}

}  // namespace Gecode
