#include "bio/language/compiler.hh"

#include <gecode/graph/basic.hh>
#include <gecode/graph/connectivity.hh>
#include <gecode/graph/optimize.hh>
#include <gecode/graph/relation.hh>
#include <gecode/graph/view.hh>

#include "bio/language/words.hh"
#include "bio/network/text.hh"

namespace Gecode::Graphs::Language {

namespace {

using FormulaKind = Formula::Kind;

void addConjuncts(const Formula& formula, bool holds, std::vector<Literal>& conjuncts) {
  if (formula.kind == FormulaKind::Not) return addConjuncts(formula.parts[0], !holds, conjuncts);
  if (formula.kind != (holds ? FormulaKind::And : FormulaKind::Or)) return conjuncts.push_back({&formula, holds});
  for (const Formula& part : formula.parts) addConjuncts(part, holds, conjuncts);
}

std::string textOf(const Formula& formula) {
  if (formula.kind == FormulaKind::Comparison) return formula.text;
  if (formula.kind == FormulaKind::Call) return formula.call->text;
  if (formula.kind == FormulaKind::Not) return "not (" + textOf(formula.parts[0]) + ")";
  if (formula.parts.empty()) return formula.kind == FormulaKind::And ? "true" : "false";
  std::vector<std::string> parts;
  for (const Formula& part : formula.parts)
    parts.push_back(part.parts.size() > 1 ? "(" + textOf(part) + ")" : textOf(part));
  return Graphs::joined(parts, formula.kind == FormulaKind::And ? " and " : " or ");
}

}  // namespace

Plan::Plan(std::shared_ptr<const Program> given) : program(std::move(given)), leftOut(program->idle.all()) {
  for (const Statement& statement : program->statements) statements.push_back(&statement);
}

std::vector<Literal> conjunctsOf(const std::vector<const Statement*>& statements) {
  std::vector<Literal> conjuncts;
  for (const Statement* statement : statements) addConjuncts(statement->formula, true, conjuncts);
  return conjuncts;
}

Compiler::Compiler(QueryModel& model, Search search, bool extended)
    : home(model),
      plan(*model.plan),
      program(*plan.program),
      network(program.network),
      search(search),
      extended(extended),
      twins(twinsOf(network)),
      shapes(program.graphs.size()),
      derived(program.graphs.size()) {}

void Compiler::postConstraints() {
  std::vector<Literal> conjuncts = conjunctsOf(plan.statements);
  leaveOut();
  chooseShapes(conjuncts);
  // Domains first, so that whatever is posted later finds them small.
  std::stable_partition(conjuncts.begin(), conjuncts.end(), [](const Literal& literal) {
    return literal.call() != nullptr && (literal.call()->word == Word::Member || literal.call()->word == Word::Lacks);
  });
  postObjective();
  for (const Literal& literal : conjuncts) {
    if (stopRequested()) throw Stopped();
    if (!home.failed()) require(literal);
  }
  inheritCosts(conjuncts);
  for (int graph = 0; graph < home.graphs.size() && !home.failed(); graph++) postShape(graph);
  if (home.failed()) tell("fail(): posting has shown that there is no solution");
}

void Compiler::leaveOut() {
  Bitset usable(network.nodeCount());
  usable.fill();
  for (const std::vector<int>* nodes : {&plan.leftOut, &program.avoided})
    for (const int node : *nodes) usable.remove(node);
  const int gone = network.nodeCount() - usable.span().count();
  tell(counted(home.graphs.size(), "graph variable") + " and " + counted(home.nodes.size(), "node variable") +
       " over " + counted(network.nodeCount(), "node") + " and " + counted(network.edgeCount(), "edge") +
       (gone == 0 ? "" : ", without " + counted(gone, "node") + " that cannot run or are avoided"));
  for (const GraphVar& x : home.graphs) (void)GraphView(x).keepNodes(home, usable);
  if (home.nodes.size() == 0) return;
  for (const int node : usable)
    if (network.forwardTwin(node) != node) usable.remove(node);
  dom(home, home.nodes, intSetOf(usable));
}

void Compiler::require(const Literal& literal) {
  const Formula& formula = *literal.formula;
  if (const Call* const call = literal.call()) return requireCall(*call);
  if (formula.kind == FormulaKind::Comparison)
    return compare(formula, literal.holds ? formula.relation : neg(formula.relation), std::nullopt);
  folded = false;
  if (literal.holds && !formula.parts.empty()) {
    BoolVarArgs parts;
    for (const Formula& part : formula.parts) parts << truthOf(part);
    linearRow(home, parts, IRT_GQ, 1);
  } else {
    rel(home, truthOf(formula), IRT_EQ, literal.holds ? 1 : 0);
  }
  tell((literal.holds ? textOf(formula) : "not (" + textOf(formula) + ")") + ": with reified conditions");
}

void Compiler::requireCall(const Call& call) {
  if (!call.graphs.empty() && shapes[call.graphs[0]].call == &call) return;
  if (requireMembers(call)) return;
  folded = false;
  tell(call.text);
  if (call.word == Word::Has || call.word == Word::HasAll || call.word == Word::Lacks || call.word == Word::Member)
    return rel(home, truthOfCall(call), IRT_EQ, 1);
  if (call.graphs.size() == 3) derived[call.graphs[2]] = true;
  const GraphCondition condition = conditionFor(call);
  // A cheap graph with a rare motif is found by placing the motif first. That gives a graph once for each place.
  const std::optional<Budget>& cost = shapes[call.graphs[0]].cost;
  const bool placedFirst = call.word == Word::Occurs && search == Search::One && !(cost && cost->weights.anyNegative());
  if (placedFirst) explanation.back() += ": as match(), whose images are decided first";
  if (placedFirst || !needsOwnSpace(call)) return condition.post(home, condition.graphs, condition.ints);
  reify(home, condition, BoolVar(home, 1, 1));
}

/// Posts a condition on the members of a set as domains and counts, if it is that simple.
bool Compiler::requireMembers(const Call& call) {
  if (call.word == Word::Member && call.sets[0]->isFixed()) {
    dom(home, variableOf(call.nodes[0]), intSetOf(call.sets[0]->base));
    tell(call.text + ": as the variable's domain");
    return true;
  }
  if ((call.word != Word::Has && call.word != Word::HasAll && call.word != Word::Lacks) || !call.sets[0]->isList())
    return false;
  const NodeSet& set = *call.sets[0];
  const int graph = call.graphs[0];
  const GraphVar x = home.graphs[graph];
  const auto oneOf = [&](std::vector<int> nodes) {
    if (nodes.empty())
      home.fail();
    else if (nodes.size() == 1)
      hasNode(home, x, nodes[0]);
    else
      shapes[graph].atLeastOne.push_back(std::move(nodes));
  };
  if (call.word == Word::Has && set.isFixed()) {
    oneOf(membersOf(set.base));
    tell(call.text + ": one of " + counted(set.base.span().count(), "node"));
    return true;
  }
  if (call.word == Word::Has && set.kind != NodeSet::Kind::Variable) return false;
  const bool lacks = call.word == Word::Lacks;
  if (lacks && me_failed(GraphView(x).excludeNodes(home, set.base))) home.fail();
  for (const int node : set.base)
    if (!lacks && network.twin(node) < node)
      oneOf(network.twin(node) < 0 ? std::vector{node} : std::vector{network.twin(node), node});
  for (const int variable : set.variables) {
    const IntVar node = nodeIn(graph, {variable, -1});
    lacks ? lacksNode(home, x, node) : hasNode(home, x, node);
    folded = false;
  }
  tell(call.text + (lacks ? ": lacksNode() for " : ": hasNode() for ") +
       counted(set.base.span().count() + set.variables.size(), "node"));
  return true;
}

BoolVar Compiler::truthOf(const Formula& formula) {
  if (stopRequested()) throw Stopped();
  if (home.failed()) return {home, 0, 0};
  if (formula.kind == FormulaKind::Call) return truthOfCall(*formula.call);
  BoolVarArgs parts;
  for (const Formula& part : formula.parts) parts << truthOf(part);
  if (formula.kind == FormulaKind::And || formula.kind == FormulaKind::Or)
    return joined(formula.kind == FormulaKind::And ? BOT_AND : BOT_OR, parts);
  const BoolVar truth(home, 0, 1);
  if (formula.kind == FormulaKind::Not)
    linearRow(home, BoolVarArgs{truth, parts[0]}, IRT_EQ, 1);
  else
    compare(formula, formula.relation, truth);
  return truth;
}

BoolVar Compiler::joined(BoolOpType operation, const BoolVarArgs& parts) {
  const BoolVar truth(home, 0, 1);
  if (parts.size() == 0)
    rel(home, truth, IRT_EQ, operation == BOT_AND ? 1 : 0);
  else
    rel(home, operation, parts, truth);
  return truth;
}

BoolVar Compiler::truthOfCall(const Call& call) {
  if (call.word == Word::Member) return membership(variableOf(call.nodes[0]), *call.sets[0]);
  const BoolVar truth(home, 0, 1);
  const GraphVar x = home.graphs[call.graphs[0]];
  switch (call.word) {
    case Word::Has:
    case Word::Lacks: {
      const NodeSet& set = *call.sets[0];
      if (set.isFixed() && set.base.span().count() == 1)
        call.word == Word::Has ? hasNode(home, x, *set.base.begin(), truth)
                               : lacksNode(home, x, *set.base.begin(), truth);
      else
        rel(home, countOf(set, call.graphs[0]), call.word == Word::Has ? IRT_GR : IRT_LQ, 0, truth);
      break;
    }
    case Word::HasAll:
      rel(home, countOf(*call.sets[0], call.graphs[0]), IRT_GQ, countOf(*call.sets[0], std::nullopt), truth);
      break;
    case Word::Subgraph: rel(home, x, GRT_SUB, home.graphs[call.graphs[1]], truth); break;
    case Word::SameGraph: rel(home, x, GRT_EQ, home.graphs[call.graphs[1]], truth); break;
    case Word::Connected: connected(home, x, truth); break;
    default: reify(home, conditionFor(call), truth); cases << truth;
  }
  return truth;
}

BoolVar Compiler::membership(IntVar node, const NodeSet& set) {
  BoolVarArgs parts;
  for (const SetRef& part : set.parts) parts << membership(node, *part);
  if (set.kind == NodeSet::Kind::And || set.kind == NodeSet::Kind::Or)
    return joined(set.kind == NodeSet::Kind::And ? BOT_AND : BOT_OR, parts);
  const BoolVar truth(home, 0, 1);
  if (set.isFixed())
    dom(home, node, intSetOf(set.base), truth);
  else if (set.kind == NodeSet::Kind::Not)
    rel(home, truth, IRT_NQ, parts[0]);
  else
    rel(home, node, IRT_EQ, home.nodes[set.variables[0]], truth, IPL_DOM);
  return truth;
}

GraphCondition Compiler::conditionFor(const Call& call) {
  GraphVarArgs graphs;
  IntVarArgs nodes;
  for (const int graph : call.graphs) graphs << home.graphs[graph];
  for (const NodeRef node : call.nodes) nodes << variableOf(node);
  for (const SetRef& set : call.sets)
    for (const int variable : set->variables) nodes << home.nodes[variable];
  return conditionOf(plan.program, call, graphs, nodes);
}

IntVar Compiler::variableOf(NodeRef node) {
  return node.isVariable() ? home.nodes[node.variable] : IntVar(home, node.node, node.node);
}

IntVar Compiler::nodeIn(int graph, NodeRef node) {
  return directionIn(home, network, home.graphs[graph], variableOf(node));
}

}  // namespace Gecode::Graphs::Language
