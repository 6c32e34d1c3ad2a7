#include "program/flatzinc/linear.hh"

#include <gecode/flatzinc/registry.hh>
#include <gecode/graph/optimize.hh>
#include <utility>

namespace Gecode::Graphs {

namespace {

using FlatZinc::ConExpr;
using FlatZinc::FlatZincSpace;
using Argument = FlatZinc::AST::Node;
using Arguments = std::vector<Argument*>;

/// The registry takes plain functions only.
std::vector<ModelRow> recorded;
FlatZinc::Registry unrecorded;

/// Adds `factor` times a variable or a constant to the left side.
void addTerm(ModelRow& row, int factor, Argument* argument) {
  if (argument->isIntVar())
    row.terms.push_back({factor, argument->getIntVar(), false});
  else if (argument->isBoolVar())
    row.terms.push_back({factor, argument->getBoolVar(), true});
  else
    row.constant -= 1LL * factor * (argument->isBool() ? static_cast<int>(argument->getBool()) : argument->getInt());
}

/// The sum of `added`, less that of `subtracted`, is in the relation to the constant.
void note(const Arguments& added, const Arguments& subtracted, IntRelType relation, long long constant) {
  ModelRow row{{}, relation, constant};
  for (Argument* argument : added) addTerm(row, 1, argument);
  for (Argument* argument : subtracted) addTerm(row, -1, argument);
  if (!row.terms.empty()) recorded.push_back(std::move(row));
}

const Arguments& listOf(Argument* array) { return array->getArray()->a; }

template <IntRelType relation>
void noteSum(const ConExpr& call) {
  ModelRow row{{}, relation, 0};
  for (std::size_t at = 0; at < listOf(call[0]).size(); at++)
    addTerm(row, listOf(call[0])[at]->getInt(), listOf(call[1]).at(at));
  addTerm(row, -1, call[2]);
  recorded.push_back(std::move(row));
}

template <IntRelType relation>
void noteComparison(const ConExpr& call) {
  note({call[0]}, {call[1]}, relation, 0);
}

void notePlus(const ConExpr& call) { note({call[0], call[1]}, {call[2]}, IRT_EQ, 0); }
void noteNegation(const ConExpr& call) { note({call[0], call[1]}, {}, IRT_EQ, 1); }

/// `holds` is whether one of `positive` is true or one of `negative` is false.
void noteDisjunction(const Arguments& positive, Arguments negative, Argument* holds) {
  if (!holds->isBool() || !holds->getBool()) {
    for (Argument* literal : positive) note({literal}, {holds}, IRT_LQ, 0);
    for (Argument* literal : negative) note({literal, holds}, {}, IRT_GQ, 1);
  }
  negative.push_back(holds);
  note(positive, negative, IRT_GQ, 1 - static_cast<long long>(negative.size()));
}

void noteConjunction(const Arguments& parts, Argument* holds) {
  for (Argument* part : parts) note({holds}, {part}, IRT_LQ, 0);
  note(parts, {holds}, IRT_LQ, static_cast<long long>(parts.size()) - 1);
}

void noteClause(const ConExpr& call) {
  FlatZinc::AST::BoolLit always(true);
  noteDisjunction(listOf(call[0]), listOf(call[1]), call.size() > 2 ? call[2] : &always);
}
void noteAny(const ConExpr& call) {
  FlatZinc::AST::BoolLit always(true);
  noteDisjunction(listOf(call[0]), {}, call.size() > 1 ? call[1] : &always);
}
void noteAll(const ConExpr& call) {
  FlatZinc::AST::BoolLit always(true);
  noteConjunction(listOf(call[0]), call.size() > 1 ? call[1] : &always);
}
void noteOr(const ConExpr& call) { noteDisjunction({call[0], call[1]}, {}, call[2]); }
void noteAnd(const ConExpr& call) { noteConjunction({call[0], call[1]}, call[2]); }
void noteImplication(const ConExpr& call) { noteDisjunction({call[1]}, {call[0]}, call[2]); }

void noteMaximum(const ConExpr& call) {
  for (const int part : {0, 1}) note({call[part]}, {call[2]}, IRT_LQ, 0);
}
void noteMinimum(const ConExpr& call) {
  for (const int part : {0, 1}) note({call[part]}, {call[2]}, IRT_GQ, 0);
}
template <IntRelType relation>
void noteExtreme(const ConExpr& call) {
  for (Argument* part : listOf(call[1])) note({part}, {call[0]}, relation, 0);
}

/// Gecode's own function comes first, as it rejects arguments of the wrong type.
template <void (*noteRows)(const ConExpr&)>
void postAndNote(FlatZincSpace& home, const ConExpr& call, Argument*) {
  unrecorded.post(home, call);
  noteRows(call);
}

void imply(FlatZincSpace& model, const ModelRow& row) {
  if (!Int::Limits::valid(row.constant)) return;
  IntArgs onIntegers, onBooleans;
  IntVarArgs integers;
  BoolVarArgs booleans;
  for (const ModelRow::Term& term : row.terms) {
    (term.isBoolean ? onBooleans : onIntegers) << term.factor;
    if (term.isBoolean)
      booleans << model.bv[term.variable];
    else
      integers << model.iv[term.variable];
  }
  impliedRow(model, onIntegers, integers, onBooleans, booleans, row.relation, static_cast<int>(row.constant));
}

}  // namespace

void recordRows() {
  FlatZinc::Registry& registry = FlatZinc::registry();
  unrecorded = registry;
  for (const std::string type : {"int", "bool"}) {
    registry.add(type + "_lin_eq", postAndNote<noteSum<IRT_EQ>>);
    registry.add(type + "_lin_le", postAndNote<noteSum<IRT_LQ>>);
    registry.add(type + "_eq", postAndNote<noteComparison<IRT_EQ>>);
    registry.add(type + "_le", postAndNote<noteComparison<IRT_LQ>>);
    registry.add(type + "_lt", postAndNote<noteComparison<IRT_LE>>);
  }
  registry.add("int_plus", postAndNote<notePlus>);
  registry.add("int_max", postAndNote<noteMaximum>);
  registry.add("int_min", postAndNote<noteMinimum>);
  registry.add("array_int_maximum", postAndNote<noteExtreme<IRT_LQ>>);
  registry.add("array_int_minimum", postAndNote<noteExtreme<IRT_GQ>>);
  registry.add("bool_not", postAndNote<noteNegation>);
  registry.add("bool_clause", postAndNote<noteClause>);
  registry.add("bool_clause_reif", postAndNote<noteClause>);
  registry.add("bool_le_reif", postAndNote<noteImplication>);
  registry.add("bool_or", postAndNote<noteOr>);
  registry.add("bool_and", postAndNote<noteAnd>);
  registry.add("array_bool_or", postAndNote<noteAny>);
  registry.add("array_bool_and", postAndNote<noteAll>);
}

std::vector<ModelRow> takeRows(FlatZincSpace& home) {
  std::vector<ModelRow> rows = std::exchange(recorded, {});
  if (home.failed()) return {};
  for (ModelRow& row : rows)
    for (ModelRow::Term& term : row.terms)
      if (!term.isBoolean && home.aliasBool2Int(term.variable) >= 0)
        term = {term.factor, home.aliasBool2Int(term.variable), true};
  if (home.method() != FlatZincSpace::SAT && home.optVarIsInt() && home.aliasBool2Int(home.optVar()) >= 0)
    rows.push_back({{{1, home.optVar(), false}, {-1, home.aliasBool2Int(home.optVar()), true}}, IRT_EQ, 0});
  return rows;
}

bool areBinary(const FlatZincSpace& home, const std::vector<ModelRow>& rows) {
  const auto isBinary = [&](const ModelRow::Term& term) {
    return term.isBoolean || term.variable == home.optVar() || home.iv[term.variable].size() <= 2;
  };
  return std::all_of(rows.begin(), rows.end(),
                     [&](const ModelRow& row) { return std::all_of(row.terms.begin(), row.terms.end(), isBinary); });
}

void branchWithRows(FlatZincSpace& home, const std::vector<ModelRow>& rows) {
  for (const ModelRow& row : rows) imply(home, row);
  if (home.method() == FlatZincSpace::SAT)
    satisfy(home);
  else
    (home.method() == FlatZincSpace::MIN ? minimize : maximize)(home, home.iv[home.optVar()]);
}

}  // namespace Gecode::Graphs
