#include "program/flatzinc/objective.hh"

#include <cstdlib>
#include <gecode/graph/optimize.hh>
#include <gecode/graph/steiner.hh>
#include <map>

namespace Gecode::Graphs {

namespace {

using FlatZinc::FlatZincSpace;
using Global = GraphGlobals::Global;
using Shape = GraphGlobals::Shape;
using Term = ModelRow::Term;

bool takesWeights(const Global& global) {
  return global.shape == Shape::Path || global.shape == Shape::Tree || global.shape == Shape::Connected ||
         (global.shape == Shape::Reachable && !global.directed);
}

/// The global, weighed by the terms on its Booleans, which leave `terms`. Nothing if there are none, or if their sum
/// could exceed Gecode's integers.
std::optional<Global> takeTerms(FlatZincSpace& home, Global global, std::vector<Term>& terms) {
  std::vector<int> nodes(global.nodes.size()), edges(global.edges.size());
  std::map<const void*, int*> weightOf;
  for (int i = 0; i < global.edges.size(); i++) weightOf.emplace(global.edges[i].varimp(), &edges[i]);
  for (int i = 0; i < global.nodes.size(); i++) weightOf.emplace(global.nodes[i].varimp(), &nodes[i]);

  std::vector<Term> others;
  long long least = 0, most = 0;
  for (const Term& term : terms) {
    const auto weight = term.isBoolean ? weightOf.find(home.bv[term.variable].varimp()) : weightOf.end();
    if (weight == weightOf.end()) {
      others.push_back(term);
      continue;
    }
    (term.factor < 0 ? least : most) += term.factor;
    if (most - least >= Int::Limits::max) return std::nullopt;
    *weight->second += term.factor;
  }
  if (least == most) return std::nullopt;
  terms = std::move(others);
  global.weights = GraphWeights(std::move(nodes), std::move(edges));
  global.cost = IntVar(home, static_cast<int>(least), static_cast<int>(most));
  global.isObjective = true;
  return global;
}

/// If the equation defines `goal` * `objective`, restates it with the weights of graphs in place of their terms.
bool weighBy(FlatZincSpace& home, ModelRow equation, const IntVar& objective, int goal, std::vector<Global>& globals) {
  std::vector<Term>& terms = equation.terms;
  const auto own = std::find_if(terms.begin(), terms.end(), [&](const Term& term) {
    return !term.isBoolean && std::abs(term.factor) == 1 && home.iv[term.variable].varimp() == objective.varimp();
  });
  if (own == terms.end()) return false;
  const int sign = -goal * own->factor;
  terms.erase(own);
  for (Term& term : terms) term.factor *= sign;

  IntArgs factors{-goal};
  IntVarArgs variables{objective};
  for (std::size_t i = 0, given = globals.size(); i < given; i++) {
    const std::optional<Global> weighed = takesWeights(globals[i]) ? takeTerms(home, globals[i], terms) : std::nullopt;
    if (!weighed) continue;
    factors << 1;
    variables << weighed->cost;
    (globals[i].weights ? globals.emplace_back() : globals[i]) = *weighed;
  }
  if (variables.size() == 1) return false;
  for (const Term& term : terms) {
    factors << term.factor;
    variables << (term.isBoolean ? IntVar(home, 0, 1) : home.iv[term.variable]);
    if (term.isBoolean) linearRow(home, BoolVarArgs{home.bv[term.variable]}, IRT_EQ, variables[variables.size() - 1]);
  }
  linearRow(home, factors, variables, IRT_EQ, static_cast<int>(sign * equation.constant));
  return true;
}

void negateCost(Space& home, Global& global) {
  std::vector<int> edges(global.edges.size());
  for (int edge = 0; edge < global.edges.size(); edge++) edges[edge] = -global.weights->edge(edge);
  global.weights = GraphWeights(std::vector<int>(), std::move(edges));
  const IntVar negated(home, -global.cost.max(), -global.cost.min());
  linearRow(home, IntVarArgs{global.cost, negated}, IRT_EQ, 0);
  global.cost = negated;
}

}  // namespace

void weighByObjective(FlatZincSpace& home, const std::vector<ModelRow>& rows, std::vector<Global>& globals) {
  if (home.method() == FlatZincSpace::SAT || !home.optVarIsInt() || home.failed()) return;
  const IntVar objective = home.iv[home.optVar()];
  const int goal = home.method() == FlatZincSpace::MIN ? 1 : -1;
  for (Global& global : globals) {
    if (!global.weights || global.cost.varimp() != objective.varimp()) continue;
    if (goal < 0) negateCost(home, global);
    global.isObjective = true;
    return;
  }
  for (const ModelRow& row : rows)
    if (row.relation == IRT_EQ && Int::Limits::valid(row.constant) && weighBy(home, row, objective, goal, globals))
      return;
}

void startFromReductions(Space& home, const Global& global) {
  if (!global.isObjective || global.directed || global.shape == Shape::Path || home.failed()) return;
  IntArgs terminals, avoided;
  for (int node = 0; node < global.nodes.size(); node++)
    if (global.nodes[node].assigned()) (global.nodes[node].one() ? terminals : avoided) << node;
  const SteinerProblem problem{ReferenceGraph::undirected(global.nodes.size(), global.edgeList), global.weights.value(),
                               IntSet(terminals), IntSet(avoided)};
  if (!problem.isReducible()) return;
  const SteinerReduction reduction(problem);
  if (!reduction.best()) return;
  if (Int::Limits::valid(reduction.lowerBound()))
    rel(home, global.cost, IRT_GQ, static_cast<int>(reduction.lowerBound()));

  const SteinerSolution& best = *reduction.best();
  IntArgs signs = IntArgs::create(global.nodes.size() + global.edges.size(), -1, 0);
  for (const int node : best.nodes) signs[node] = 1;
  for (const int edge : best.edges) signs[global.nodes.size() + edge] = 1;
  const BoolVar taken(home, 0, 1);
  linear(home, signs, global.nodes + global.edges, IRT_GQ, static_cast<int>(best.nodes.size() + best.edges.size()),
         imp(taken));
  branch(home, taken, BOOL_VAL_MAX());
}

}  // namespace Gecode::Graphs
