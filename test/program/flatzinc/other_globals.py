"""globals.mzn compiles, and the globals that go to Gecode's propagators keep their standard meaning."""
import re
import unittest

from running import DECOMPOSED, OURS, ROOT, all_solutions, in_turn, output

# Each call has its own variables: a to d in -1..2, p to r Boolean, and the sets U to W within 0..2 or 1..2.
# The first list must reach a propagator of Gecode's; the second has arguments that Gecode's do not take.
NATIVE = r"""
all_different([a, b, c])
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
value_precede(2, 0, [a, b, c])
value_precede(1, 2, [U, V])
circuit(array1d(-1..2, [a, b, c, d]))
circuit(array1d(0..2, [a, b, c]))
inverse(array1d(0..1, [a, b]), [c, d])
inverse(array1d(-1..0, [a, b]), [c, d])
table([a, b], [|0, 1|2, -1|2, 7|])
table([p, q], [|true, false|false, false|])
p <-> table([a, b], [|0, 1|2, -1|])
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
a < b \/ a + b = c \/ (b != c /\ 2 * a <= d - b)
"""
DOMAINS = dict.fromkeys("abcd", "-1..2") | dict.fromkeys("pqr", "bool") | {
    "U": "set of 0..2", "V": "set of 0..2", "W": "set of 1..2"}
VARIABLE = r"\b[a-dp-rU-W]\b"


def items(call: str, number: int) -> tuple[str, list[str]]:
    names = sorted(set(re.findall(VARIABLE, call)))
    declarations = "".join(f"var {DOMAINS[name]}: {name}{number}; " for name in names)
    constraint = re.sub(VARIABLE, rf"\g<0>{number}", call)
    return f"{declarations}constraint {constraint};", [f"{name}{number}" for name in names]


class OtherGlobals(unittest.TestCase):
    def test_agree_with_the_decompositions(self) -> None:
        calls = NATIVE.strip().splitlines() + DEFINED.strip().splitlines()
        parts = [items(call, number) for number, call in enumerate(calls)]
        together = 'include "globals.mzn";\n' + "\n".join(text for text, _ in parts)
        pins = dict(re.findall(r"(\w+) = (.*);", output(DECOMPOSED, together)))
        # In batches, since each solution carries the variables of the whole model.
        for start in range(0, len(calls), 14):
            cases = [(text, "[" + ", ".join(f"show({name})" for name in names) + "]",
                      " /\\ ".join(f"{name} = {pins[name]}" for name in names))
                     for text, names in parts[start:start + 14]]
            model = 'include "globals.mzn";\n' + in_turn(cases)
            differing = set(all_solutions(OURS, model)) ^ set(all_solutions(DECOMPOSED, model))
            self.assertEqual({calls[start + int(line.split()[0])]: line for line in differing}, {})

    def test_powers_and_float_builtins(self) -> None:
        model = 'var -2..2: a; var -1..3: b; var int: c; constraint c = pow(a, b); output ["\\(a) \\(b) \\(c)\\n"];'
        expected = [f"{a} {b} {int(a ** b)}" for a in range(-2, 3) for b in range(-1, 4) if a != 0 or b >= 0]
        self.assertEqual(all_solutions(OURS, model), sorted(expected))
        model = '''array[1..3] of var 0.0..9.0: x; var 1..3: i; constraint x = [2.0, 5.0, 1.0] /\\ x[i] = max(x);
            var 1..3: j; var 0.0..9.0: y; constraint y = [1.0, 3.0, 8.0][j] /\\ tanh(y) < 0.9;
            output ["\\(i) \\(j)"];'''
        self.assertIn("2 1", output(OURS, model))

    def test_reach_native_propagators(self) -> None:
        parts = [items(call, number) for number, call in enumerate(NATIVE.strip().splitlines())]
        parts.append(items("p <-> table([q, r], [|true, false|])", len(parts)))
        model = 'include "globals.mzn"; include "gecode.mzn";\n' + "\n".join(text for text, _ in parts)
        flat = output([*OURS, "-c", "--output-fzn-to-stdout", "--no-output-ozn"], model)
        library = (ROOT / "src/flatzinc/library/gecode_primitives.mzn").read_text()
        missing = set(re.findall(r"predicate (\w+)", library)) - set(re.findall(r"constraint (\w+)", flat))
        self.assertEqual(missing, set())


if __name__ == "__main__":
    unittest.main()
