"""Calls of the globals and builtins that the solver leaves to Gecode, and a notation for their variables.

In a call, a to e are in -1..2, p to r are Boolean, the sets U and V are within 0..2, and W is within 1..2.
The calls of NATIVE must reach a propagator of Gecode's; DEFINED has arguments that those do not take,
and the builtins."""
import re

NATIVE = r"""
all_different([a, b, c, d])
all_equal([a, b, c])
alldifferent_except_0([a, b, c])
among(a, [b, c, d], {0, 2})
nvalue(a, [b, c, d])
count([a, b], c, d)
p <-> count([a, b], c, 1)
at_least(2, [a, b, c], 1)
at_most(1, [a, b, c], 1)
member([a, b], c)
member([p, q], r)
p <-> member([a, b], c)
p <-> member([q, r], true)
global_cardinality([a, b], [2, 0], [c, d])
global_cardinality([a, b, c], [2, 0], [-1, 1], [1, 5])
global_cardinality([a, b, c, d], [2, 0, 1], [0, 1, 0], [0, 1, 2])
global_cardinality([a, b, c], [1, -1], [d, e])
global_cardinality_closed([a, b], [2, 0], [c, d])
increasing([a, b, c])
increasing([p, q, r])
decreasing([a, b, c])
decreasing([p, q, r])
lex_less([a, b], [c, d])
lex_less([p, q], [r, p, q])
lex_lesseq([a, b, c], [d, a])
lex_lesseq([p, q], [r, p])
maximum_arg([a, b, c], d)
minimum_arg(array1d(-1..1, [a, b, c]), d)
maximum_arg([p, q, r], a)
minimum_arg(array1d(0..2, [p, q, r]), a)
sort([a, b], [c, d])
sort([a, b, c], [d, 1, e])
value_precede(2, 0, [a, b, c])
value_precede(1, 2, [U, V])
circuit(array1d(-1..2, [a, b, c, d]))
circuit(array1d(0..2, [a, b, c]))
inverse(array1d(0..1, [a, b]), [c, d])
inverse(array1d(-1..0, [a, b]), [c, d])
table([a, b], [|0, 1|2, -1|2, 7|])
table([a, b, c, d], [|2, 0, 2, 2|1, 1, 1, 1|0, 2, 2, 1|1, 0, 0, 1|-1, -1, 2, 2|2, 1, 1, 0|])
table([p, q, r], [|true, false, true|false, false, false|true, true, false|])
p <-> table([a, b, c], [|0, 1, 1|1, -1, 0|1, 1, 1|])
regular([a, b, c], 2, 2, [|1, 2|1, 0|], 1, 1..2)
bin_packing_load(array1d(0..1, [a, b]), [c, d], [1, 2])
bin_packing_capa([3, 2], [a, b, c], [1, 2, 1])
bin_packing(2, [a, b, c], [1, 2, 1])
cumulative([a, b, c], [2, 1, 2], [1, 2, 1], d)
cumulative([a, b, 0], [abs(c), 1, 2], [2, 1, abs(d)], 2)
cumulative([a, 0], [abs(b), 2], [abs(c), 1], d)
disjunctive([a, b], [c + 2, 2])
diffn([a, b], [c, d], [1, 2], [2, 1])
disjoint(U, V)
partition_set([U, V], 1..2)
link_set_to_booleans(U, array1d(0..2, [p, q, r]))
int_set_channel([a, b], [U, V])
inverse_set([U, V], array1d(0..0, [W]))
range(array1d(0..2, [a, b, 1]), U, V)
a = max([b, c, d])
a = min([b, c, d])
"""
DEFINED = r"""
global_cardinality([a, b], [2, 2], [c, d])
global_cardinality([a, b], [2, 2], [0, 1], [1, 2])
alldifferent_except_0([100 * a, 50 * b])
disjunctive_strict([a, b], [abs(c), 2])
diffn([a, b], [c, 0], [abs(d), 2], [2, 1])
link_set_to_booleans(W, array1d(-1..2, [p, q, r, p]))
int_set_channel(array1d(0..1, [a, b]), array1d(0..1, [U, V]))
inverse_set(array1d(-1..0, [U, V]), [W])
range(array1d(-1..2, [a, b, 1, 0]), U, V)
int_div(a, b, c)
int_mod(a, b, c)
int_times(a, b, c)
int_abs(a, b)
array_var_int_element(a, [b, c], d)
array_int_element(a, [2, 1], b)
array_var_bool_element(a, [p, q], r)
bool_clause([p], [q, r])
array_bool_xor([p, q, r])
set_diff(U, V, W)
set_symdiff(U, V, W)
set_union(U, V, W)
set_intersect(U, V, W)
set_lt(U, V)
p <-> U subset V
a < b \/ a + b = c \/ (b != c /\ 2 * a <= d - b)
"""
VARIABLE = r"\b[a-ep-rU-W]\b"


def names_in(call: str) -> list[str]:
    return sorted(set(re.findall(VARIABLE, call)))


def kind_of(name: str) -> str:
    return "set" if name.isupper() else "bool" if name in "pqr" else "int"


def declaration(name: str) -> str:
    return {"int": "-1..2", "bool": "bool", "set": "set of 1..2" if name == "W" else "set of 0..2"}[kind_of(name)]


def digit(kind: str, term: str) -> str:
    """An expression that numbers the values of a variable from 0 to at most 7."""
    return {"int": f"({term} + 1)", "bool": f"bool2int({term})",
            "set": "(" + " + ".join(f"{1 << member} * ({member} in {term})" for member in range(3)) + ")"}[kind]


def literal(kind: str, value: int) -> str:
    """The value that digit() numbers so."""
    members = ", ".join(str(member) for member in range(3) if value >> member & 1)
    return {"int": f"({value - 1})", "bool": "true" if value else "false", "set": f"{{{members}}}"}[kind]
