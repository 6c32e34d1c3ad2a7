#include <gecode/graph/map-branch.hh>
#include <gecode/graph/optimize.hh>

#include "core/optimize/problem.hh"
#include "core/optimize/trial.hh"
#include "core/relaxation/guiding.hh"
#include "core/relaxation/induced-match.hh"

namespace Gecode {

namespace {

using namespace Graphs;

/// The total of the sum whose limit leaves the smallest share of its range, with 1 if that is an upper limit. To make
/// it small, or large, is a way to meet the limit.
std::optional<std::pair<IntVar, int>> tightestBudget(const Recorder& recorder) {
  std::optional<std::pair<IntVar, int>> tightest;
  double smallestShare = 1;
  for (const RecordedGraph& graph : recorder.recording.graphs)
    for (const RecordedGraph::Sum& sum : graph.sums) {
      double least = 0, most = 0;
      for (const LinearTerm& term : weighedTerms(graph.columns, sum.weights))
        (term.coefficient < 0 ? least : most) += static_cast<double>(term.coefficient);
      const IntVar total = recorder.integers[sum.integer];
      for (const auto& [room, sign] : {std::pair(total.max() - least, 1), std::pair(most - total.min(), -1)}) {
        if (room >= smallestShare * (most - least) || most == least || total.assigned()) continue;
        tightest = {total, sign};
        smallestShare = room / (most - least);
      }
    }
  return tightest;
}

/// Returns whether the objective is to make a common induced subgraph large. Its bound is then far better than the
/// LP's.
bool boundCommonSubgraphs(Home home, Recorder& recorder, int objective, int sign) {
  std::vector<const InducedMatch*> matches;
  for (Propagators all(home, PropagatorGroup::all); all(); ++all)
    if (!all.propagator().disabled()) matches.push_back(dynamic_cast<const InducedMatch*>(&all.propagator()));
  bool boundsObjective = false;
  for (const InducedMatch* match : matches) {
    const std::optional<GraphView> pattern = match == nullptr ? std::nullopt : match->inducedPattern();
    if (!pattern) continue;
    const RecordedGraph& graph = recorder.recording.graphs[recorder.placeOf(*pattern)];
    if (std::none_of(graph.shapes.begin(), graph.shapes.end(),
                     [](const RecordedShape& shape) { return shape.kind == ShapeKind::Induced; }))
      continue;
    for (const RecordedGraph::Sum& sum : graph.sums) {
      const std::vector<int>&nodes = sum.weights.nodeTable(), &edges = sum.weights.edgeTable();
      const bool countsNodes =
          !nodes.empty() && nodes == std::vector(nodes.size(), 1) && edges == std::vector(edges.size(), 0);
      if (countsNodes && match->postSizeBound(home, recorder.integers[sum.integer], graph.wholeShape() != nullptr))
        boundsObjective = boundsObjective || (sum.integer == objective && sign < 0);
    }
  }
  return boundsObjective;
}

}  // namespace

void Graphs::Optimize::postSearch(Home home, const std::optional<IntVar>& objective, int sign, const Policy& policy) {
  GECODE_POST;
  Recorder recorder(home);
  const auto problem = std::make_shared<Problem>();
  const auto goal =
      objective ? std::pair(*objective, sign) : tightestBudget(recorder).value_or(std::pair(IntVar(home, 0, 0), 1));
  problem->objective = recorder.placeOf(goal.first);
  problem->sign = goal.second;
  const bool mapsFirst = boundCommonSubgraphs(home, recorder, problem->objective, problem->sign);
  problem->recording = std::move(recorder.recording);
  problem->policy = policy;
  const Variables variables{recorder.graphs, recorder.integers, recorder.booleans};
  killPropagators(home, recorder.rowFacts, problem->relaxationGroup);

  if (!mapsFirst) branchByRelaxation(home, problem, variables);
  if (!objective && recorder.maps.empty()) branchByProbing(home, problem, variables);
  for (const auto& [f, pattern] : recorder.maps)
    pattern.varimp() != nullptr ? branch(home, f, pattern) : branch(home, f);
  branchByFamilies(home, *problem, variables);
  for (Propagators all(home, PropagatorGroup::all); all(); ++all)
    if (const auto* guiding = dynamic_cast<const Guiding*>(&all.propagator())) guiding->postBrancher(home);
  branchToCompletion(home, problem, variables);
}

void minimize(Home home, IntVar objective) { Optimize::postSearch(home, objective, 1); }
void maximize(Home home, IntVar objective) { Optimize::postSearch(home, objective, -1); }
void satisfy(Home home) { Optimize::postSearch(home, std::nullopt, 1); }

}  // namespace Gecode
