#include "program/flatzinc/repairs.hh"

#include <gecode/flatzinc.hh>
#include <gecode/flatzinc/registry.hh>
#include <set>
#include <utility>

namespace Gecode::Graphs {

namespace {

using FlatZinc::ConExpr;
using FlatZinc::FlatZincSpace;
using Argument = FlatZinc::AST::Node;

/// Gecode's own posting functions. The registry takes plain functions only.
FlatZinc::Registry unrepaired;

IntVar twinOf(Space& home, const IntVar& x) {
  const IntVar twin(home, Int::Limits::min, Int::Limits::max);
  rel(home, twin, IRT_EQ, x, IPL_DOM);
  return twin;
}

BoolVar twinOf(Space& home, const BoolVar& x) {
  const BoolVar twin(home, 0, 1);
  rel(home, twin, IRT_EQ, x);
  return twin;
}

SetVar twinOf(Space& home, const SetVar& x) {
  SetVarLubRanges possible(x);
  const SetVar twin(home, IntSet::empty, IntSet(possible));
  rel(home, twin, SRT_EQ, x);
  return twin;
}

/// While it lives, no variable of one type occurs twice in a call: the model's array of that type is replaced by one
/// with an entry for each occurrence, and the call is renumbered.
template <class Reference, class Array>
class Unshared {
 public:
  Unshared(Space& home, Array& variables, const ConExpr& call) : variables(variables), original(variables) {
    std::vector<Reference*> references;
    collect(call.args, references);
    std::set<const void*> distinct;
    for (const Reference* reference : references) distinct.insert(original[reference->i].varimp());
    if (distinct.size() == references.size() || home.failed()) return;
    variables = Array(home, static_cast<int>(references.size()));
    for (int at = 0; at < variables.size(); at++) {
      const auto& x = original[std::exchange(references[at]->i, at)];
      variables[at] = distinct.erase(x.varimp()) > 0 ? x : twinOf(home, x);
    }
  }
  Unshared(const Unshared&) = delete;
  Unshared& operator=(const Unshared&) = delete;
  ~Unshared() { variables = original; }

 private:
  static void collect(Argument* argument, std::vector<Reference*>& references) {
    if (auto* reference = dynamic_cast<Reference*>(argument)) references.push_back(reference);
    if (argument->isArray())
      for (Argument* element : argument->getArray()->a) collect(element, references);
  }

  Array& variables;
  const Array original;
};

/// Given a variable twice, several propagators accept wrong values, and others throw.
void postUnshared(FlatZincSpace& home, const ConExpr& call, Argument*) {
  const Unshared<FlatZinc::AST::IntVar, IntVarArray> integers(home, home.iv, call);
  const Unshared<FlatZinc::AST::BoolVar, BoolVarArray> booleans(home, home.bv, call);
  const Unshared<FlatZinc::AST::SetVar, SetVarArray> sets(home, home.sv, call);
  if (!home.failed()) unrepaired.post(home, call);
}

/// The domain consistent cardinality propagator loses solutions.
void postCardinality(FlatZincSpace& home, const ConExpr& call, Argument* annotations) {
  if (annotations != nullptr)
    for (Argument* annotation : annotations->getArray()->a)
      if (annotation->hasAtom("domain")) static_cast<FlatZinc::AST::Atom*>(annotation)->id = "bounds";
  postUnshared(home, call, annotations);
}

IntVarArgs asIntegers(FlatZincSpace& home, Argument* booleans) {
  IntVarArgs integers;
  for (const BoolVar& boolean : home.arg2boolvarargs(booleans)) integers << channel(home, boolean);
  return integers;
}

/// On Booleans, a reified disequation whose factors have a common divisor is taken for true.
template <bool onBooleans, ReifyMode mode>
void postDisequation(FlatZincSpace& home, const ConExpr& call, Argument* annotations) {
  const IntVarArgs terms = onBooleans ? asIntegers(home, call[1]) : home.arg2intvarargs(call[1]);
  const Reify reify(home.arg2BoolVar(call[3]), mode);
  linear(home, home.arg2intargs(call[0]), terms, IRT_NQ, home.arg2IntVar(call[2]), reify, home.ann2ipl(annotations));
}

/// The propagator for a table that must not hold reads out of bounds when a value is in no row. So it gets variables
/// that follow the arguments only while those have a value of their column.
template <bool onBooleans, ReifyMode mode>
void postReifiedTable(FlatZincSpace& home, const ConExpr& call, Argument*) {
  const IntVarArgs x = onBooleans ? asIntegers(home, call[0]) : home.arg2intvarargs(call[0]);
  IntArgs cells = onBooleans ? home.arg2boolargs(call[1]) : home.arg2intargs(call[1]);
  if (x.size() == 0 || cells.size() == 0) return unrepaired.post(home, call);
  IntVarArgs followers;
  BoolVarArgs conditions(home, x.size() + 1, 0, 1);
  for (int column = 0; column < x.size(); column++) {
    const IntSet values(cells.slice(column, x.size()));
    followers << IntVar(home, values);
    dom(home, x[column], values, conditions[column]);
    ite(home, conditions[column], x[column], IntVar(home, values.min(), values.min()), followers[column], IPL_DOM);
  }
  extensional(home, followers, home.arg2tupleset(cells, x.size()), Reify(conditions[x.size()]));
  const BoolVar holds(home, 0, 1);
  rel(home, BOT_AND, conditions, holds);
  rel(home, home.arg2BoolVar(call[2]), mode == RM_EQV ? IRT_EQ : IRT_LQ, holds);
}

/// The propagator for sorting may never return. The places are not branched on: once all values are known, domain
/// consistency shows whether they can differ.
void postSort(FlatZincSpace& home, const ConExpr& call, Argument*) {
  const IntVarArgs unsorted = home.arg2intvarargs(call[0]), sorted = home.arg2intvarargs(call[1]);
  if (unsorted.size() != sorted.size()) throw FlatZinc::Error("sort", "the arrays differ in length");
  if (sorted.size() == 0) return;
  const IntVarArgs places(home, sorted.size(), 0, sorted.size() - 1);
  for (int at = 0; at < sorted.size(); at++) element(home, sorted, places[at], twinOf(home, unsorted[at]));
  distinct(home, places, IPL_DOM);
  rel(home, sorted, IRT_LQ);
  min(home, unsorted, sorted[0]);
  max(home, unsorted, sorted[sorted.size() - 1]);
}

/// The channel misses the members of a set that is fixed when it is posted.
void postLink(FlatZincSpace& home, const ConExpr& call, Argument* annotations) {
  const SetVar set = home.arg2SetVar(call[0]);
  const BoolVarArgs has = home.arg2boolvarargs(call[1]);
  const int first = call[2]->getInt();
  dom(home, set, SRT_SUB, first, first + has.size() - 1);
  if (home.failed()) return;
  if (!set.assigned()) return postUnshared(home, call, annotations);
  for (int at = 0; at < has.size(); at++) rel(home, has[at], IRT_EQ, set.contains(first + at) ? 1 : 0);
}

}  // namespace

void repairRegistry() {
  FlatZinc::Registry& registry = FlatZinc::registry();
  unrepaired = registry;
  for (const char* name : {"int_div",
                           "int_mod",
                           "among",
                           "count",
                           "nvalue",
                           "inverse_offsets",
                           "cumulatives",
                           "gecode_nooverlap",
                           "gecode_precede",
                           "gecode_precede_set",
                           "gecode_table_int",
                           "gecode_table_bool",
                           "gecode_circuit_cost",
                           "gecode_circuit_cost_array",
                           "gecode_maximum_arg_int_offset",
                           "gecode_minimum_arg_int_offset",
                           "gecode_maximum_arg_bool_offset",
                           "gecode_minimum_arg_bool_offset",
                           "gecode_schedule_unary_optional",
                           "gecode_schedule_cumulative_optional",
                           "array_set_partition",
                           "gecode_int_set_channel",
                           "gecode_inverse_set",
                           "gecode_range"})
    registry.add(name, postUnshared);
  for (const char* name : {"gecode_global_cardinality", "gecode_global_cardinality_closed", "global_cardinality_low_up",
                           "global_cardinality_low_up_closed"})
    registry.add(name, postCardinality);
  registry.add("int_lin_ne_reif", postDisequation<false, RM_EQV>);
  registry.add("int_lin_ne_imp", postDisequation<false, RM_IMP>);
  registry.add("bool_lin_ne_reif", postDisequation<true, RM_EQV>);
  registry.add("bool_lin_ne_imp", postDisequation<true, RM_IMP>);
  registry.add("gecode_table_int_reif", postReifiedTable<false, RM_EQV>);
  registry.add("gecode_table_int_imp", postReifiedTable<false, RM_IMP>);
  registry.add("gecode_table_bool_reif", postReifiedTable<true, RM_EQV>);
  registry.add("gecode_table_bool_imp", postReifiedTable<true, RM_IMP>);
  registry.add("sort", postSort);
  registry.add("gecode_link_set_to_booleans", postLink);
}

}  // namespace Gecode::Graphs
