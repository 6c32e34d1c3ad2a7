// Which of the families' own branchers serve a model.
#include <gecode/graph/branch.hh>
#include <gecode/graph/connectivity.hh>
#include <gecode/graph/path.hh>
#include <gecode/graph/tree.hh>

#include "core/optimize/problem.hh"

namespace Gecode::Graphs::Optimize {

namespace {

/// The sign with which each column enters the objective, as far as the recorded equations tell.
std::map<Column, int> signsInObjective(const Problem& problem) {
  std::map<Column, int> signs{{problem.objectiveColumn(), problem.sign}};
  // Later equations are mostly about the totals of earlier ones.
  for (auto row = problem.recording.rows.rbegin(); row != problem.recording.rows.rend(); ++row) {
    const auto known = std::find_if(row->terms.begin(), row->terms.end(),
                                    [&](const LinearTerm& term) { return signs.count(term.column) != 0; });
    if (row->least != row->most || known == row->terms.end()) continue;
    const int sign = signs[known->column];
    for (const LinearTerm& term : row->terms)
      signs.emplace(term.column, (term.coefficient > 0) == (known->coefficient > 0) ? -sign : sign);
  }
  return signs;
}

/// The path's own bound orders a few sets of nodes far faster than the LP does, if it is told of them.
void branchOnPath(Home home, PathGuide guide, const std::vector<NodeQuota>& quotas, bool isPosted) {
  if (isPosted && quotas.empty()) return branch(home, guide);
  std::vector<std::vector<int>> groups;
  Bitset grouped(guide.x.graph().nodeCount());
  for (const auto& [nodes, isExactlyOne] : quotas) {
    guide.options.atLeastOne.push_back(nodes);
    if (!isExactlyOne || std::any_of(nodes.begin(), nodes.end(), [&](int node) { return grouped.contains(node); }))
      continue;
    groups.push_back(nodes);
    for (const int node : nodes) grouped.add(node);
  }
  guide.options.atMostOne = NodeGroups(guide.x.graph(), std::move(groups));
  // A cost of its own tells this path's bound from the first one's.
  if (const IntVar cost = guide.options.cost; isPosted && guide.options.weights)
    rel(home, guide.options.cost = IntVar(home, cost.min(), cost.max()), IRT_EQ, cost, IPL_BND);
  branch(home, path(home, guide.x, guide.source, guide.target, guide.options));
}

PathGuide guideOf(const Problem& problem, const Variables& variables, std::size_t graph) {
  const RecordedShape& shape = *problem.recording.graphs[graph].wholeShape();
  return {
      variables.graphs[graph], variables.integers[shape.source.integer], variables.integers[shape.target.integer], {}};
}

/// The brancher of a graph's shape for these weights, and unless it `isPosted` with them, its bound.
void branchOnShape(Home home, const Problem& problem, const Variables& variables, std::size_t graph,
                   const GraphWeights& weights, const IntVar& cost, bool isPosted) {
  const RecordedShape& shape = *problem.recording.graphs[graph].wholeShape();
  const GraphVar x = variables.graphs[graph];
  const auto variable = [&](const Endpoint& end) { return variables.integers[end.integer]; };
  switch (shape.kind) {
    case ShapeKind::Path: {
      PathGuide guide = guideOf(problem, variables, graph);
      guide.options.weights = weights;
      guide.options.cost = cost;
      return branchOnPath(home, guide, problem.recording.graphs[graph].quotas, isPosted);
    }
    case ShapeKind::Cycle:
      if (!isPosted) cycle(home, x, weights, cost);
      return branchCycle(home, x, weights, cost);
    case ShapeKind::Arborescence:
      if (!isPosted) arborescence(home, x, variable(shape.source), weights, cost);
      return branchArborescence(home, x, variable(shape.source), weights, cost);
    case ShapeKind::Tree:
    case ShapeKind::SteinerTree:
      if (!isPosted) tree(home, x, weights, cost);
      return branchTree(home, x, weights, cost);
    default:
      if (!isPosted) connected(home, x, weights, cost);
      return branchConnected(home, x, weights, cost);
  }
}

}  // namespace

void branchByFamilies(Home home, const Problem& problem, const Variables& variables) {
  const std::map<Column, int> signs = signsInObjective(problem);
  const auto isMinimised = [&](const RecordedGraph::Sum& sum) {
    const auto sign = signs.find(problem.recording.integers[sum.integer]);
    return sign != signs.end() && sign->second > 0;
  };
  for (std::size_t at = 0; at < variables.graphs.size(); at++) {
    const RecordedGraph& graph = problem.recording.graphs[at];
    const RecordedShape* const shape = graph.wholeShape();
    if (shape == nullptr) continue;
    const auto sum = std::find_if(graph.sums.begin(), graph.sums.end(), isMinimised);
    if (sum != graph.sums.end())
      branchOnShape(home, problem, variables, at, sum->weights, variables.integers[sum->integer],
                    shape->cost == sum->integer);
    else if (shape->kind == ShapeKind::Path)
      branch(home, guideOf(problem, variables, at));
  }
}

bool branchByFamilies(Home home, const Problem& problem, const Variables& variables,
                      const std::vector<GraphWeights>& weights) {
  bool steered = false;
  for (std::size_t at = 0; at < variables.graphs.size() && !home.failed(); at++)
    if (problem.recording.graphs[at].wholeShape() != nullptr) {
      const IntVar cost(home, 0, Int::Limits::max);
      branchOnShape(home, problem, variables, at, weights[at], cost, false);
      steered = true;
    }
  return steered;
}

}  // namespace Gecode::Graphs::Optimize
