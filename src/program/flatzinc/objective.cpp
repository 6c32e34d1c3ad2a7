#include "program/flatzinc/objective.hh"

#include <cstdlib>
#include <gecode/flatzinc/registry.hh>
#include <map>

namespace Gecode::Graphs {

namespace {

using FlatZinc::FlatZincSpace;
using Global = GraphGlobals::Global;
using Shape = GraphGlobals::Shape;

/// A factor, and the number of one of the model's integer variables.
struct Term {
  int factor, variable;
};

/// The terms add up to the constant.
struct Equation {
  std::vector<Term> terms;
  int constant;
};

/// The registry takes plain functions only.
std::vector<Equation> equations;
FlatZinc::Registry standardRegistry;

void recordAndPost(FlatZincSpace& home, const FlatZinc::ConExpr& call, FlatZinc::AST::Node*) {
  standardRegistry.post(home, call);
  const IntArgs factors = home.arg2intargs(call[0]);
  const std::vector<FlatZinc::AST::Node*>& variables = call[1]->getArray()->a;
  Equation equation{{}, call[2]->getInt()};
  for (int i = 0; i < factors.size(); i++) {
    if (!variables[i]->isIntVar()) return;
    equation.terms.push_back({factors[i], variables[i]->getIntVar()});
  }
  equations.push_back(std::move(equation));
}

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
    const int boolean = home.aliasBool2Int(term.variable);
    const auto weight = boolean < 0 ? weightOf.end() : weightOf.find(home.bv[boolean].varimp());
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
bool weighBy(FlatZincSpace& home, Equation equation, const IntVar& objective, int goal, std::vector<Global>& globals) {
  std::vector<Term>& terms = equation.terms;
  const auto own = std::find_if(terms.begin(), terms.end(), [&](const Term& term) {
    return std::abs(term.factor) == 1 && home.iv[term.variable].varimp() == objective.varimp();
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
    variables << home.iv[term.variable];
  }
  linear(home, factors, variables, IRT_EQ, sign * equation.constant);
  return true;
}

void negateCost(Space& home, Global& global) {
  std::vector<int> edges(global.edges.size());
  for (int edge = 0; edge < global.edges.size(); edge++) edges[edge] = -global.weights->edge(edge);
  global.weights = GraphWeights(std::vector<int>(), std::move(edges));
  const IntVar negated(home, -global.cost.max(), -global.cost.min());
  linear(home, IntVarArgs{global.cost, negated}, IRT_EQ, 0);
  global.cost = negated;
}

}  // namespace

void recordEquations() {
  standardRegistry = FlatZinc::registry();
  FlatZinc::registry().add("int_lin_eq", recordAndPost);
}

void weighByObjective(FlatZincSpace& home, std::vector<Global>& globals) {
  const std::vector<Equation> recorded = std::exchange(equations, {});
  if (home.method() == FlatZincSpace::SAT || !home.optVarIsInt() || home.failed()) return;
  const IntVar objective = home.iv[home.optVar()];
  const int goal = home.method() == FlatZincSpace::MIN ? 1 : -1;
  for (Global& global : globals) {
    if (!global.weights || global.cost.varimp() != objective.varimp()) continue;
    if (goal < 0) negateCost(home, global);
    global.isObjective = true;
    return;
  }
  for (const Equation& equation : recorded)
    if (weighBy(home, equation, objective, goal, globals)) return;
}

}  // namespace Gecode::Graphs
