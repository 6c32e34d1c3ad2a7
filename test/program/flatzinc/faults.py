"""Inputs on which Gecode 6.2's own FlatZinc solver is wrong, and the limits and signals that must end a run."""
import itertools
import signal
import subprocess
import tempfile
import unittest
from pathlib import Path

from running import BUILD, OURS, all_solutions

SOLVER = BUILD / "fzn-gecode-graph"
END, NONE, UNKNOWN = "==========", "=====UNSATISFIABLE=====", "=====UNKNOWN====="
RESTARTS = "-restart constant -restart-scale 10 -nogoods true"
# Propagation alone counts up to two thousand million, and asks no stop token.
ENDLESS = "constraint int_lin_le_imp([1, -1], [x, y], -1, b); constraint int_lin_le_imp([-1, 1], [x, y], -1, b);"
UNBOUNDED = "var 0..2000000000: x; var 0..2000000000: y; var bool: b;"


def lines(model: str, flags: str = "-a") -> list[str]:
    run = subprocess.run([SOLVER, *flags.split(), "-"], input=model, capture_output=True, text=True, check=True, timeout=60)
    return run.stdout.replace(";\n", "; ").replace(" ----------", "").splitlines()


def variables(domain: str, *names: str) -> str:
    return "".join(f"var {domain}: {name} :: output_var; " for name in names)


def pigeons(count: int, holes: int) -> str:
    names = [f"p{i}" for i in range(count)]
    pairs = itertools.combinations(names, 2)
    return variables(f"1..{holes}", *names) + "".join(f"constraint int_ne({a}, {b});" for a, b in pairs)


class Faults(unittest.TestCase):
    def test_globals_with_repeated_variables_and_domain_consistency(self) -> None:
        head = 'include "globals.mzn"; '
        self.assertEqual(all_solutions(OURS, head + """var 2..3: c; var 1..2: d; output ["\\(c) \\(d)\\n"];
            constraint table([d, c, c, c], [|3, 1, 3, 3|2, 2, 2, 2|1, 3, 3, 2|]);"""), ["2 2"])
        self.assertEqual(all_solutions(OURS, head + """var 0..3: a; var {1, 3}: d; output ["\\(a) \\(d)\\n"];
            constraint global_cardinality_low_up([a, 0, 2, d], [3, 0, 1], [0, 1, 0], [0, 1, 2]) :: domain;"""), ["1 1", "2 1"])
        self.assertEqual(len(all_solutions(OURS, head + "array[1..3] of var 1..3: x; constraint x[1] = arg_max(x);")), 4)

    def test_a_remainder_is_not_its_divisor(self) -> None:
        model = variables("{-2, 2}", "b") + variables("-3..3", "c") + "constraint int_mod(b, c, c); solve satisfy;"
        self.assertEqual(lines(model), [NONE])

    def test_a_disequation_whose_factors_have_a_common_divisor(self) -> None:
        model = variables("bool", "p", "q") + """var 0..1: i; var 0..1: j; var bool: r; constraint bool2int(p, i);
            constraint bool2int(q, j); constraint bool_eq(r, {}); constraint {}; solve satisfy;"""
        for call in ("int_lin_ne_{}([2, 2], [i, j], {}, r)", "bool_lin_ne_{}([2, 2], [p, q], {}, r)"):
            for mode, control, total, count in (("reif", "true", 4, 3), ("reif", "false", 4, 1), ("imp", "true", 4, 3),
                                                ("reif", "true", 3, 4), ("reif", "false", 3, 0)):
                self.assertEqual(len(lines(model.format(control, call.format(mode, total)))) - 1, count, (call, mode, total))

    def test_a_channel_to_a_fixed_set(self) -> None:
        model = variables("bool", "p", "q", "r") + "constraint gecode_link_set_to_booleans({1, 3}, [p, q, r], 1); solve satisfy;"
        self.assertEqual(lines(model), ["p = true; q = false; r = true;", END])

    def test_a_reified_table_of_booleans(self) -> None:
        model = variables("bool", "p", "q", "r") + "constraint gecode_table_bool_reif([p, p, q], [false, false, true], r);"
        found = lines(model + "solve satisfy;")
        self.assertEqual(([line for line in found if "r = true" in line], len(found)), (["p = false; q = true; r = true;"], 5))

    def test_restarts_prove_and_list(self) -> None:
        for threads in ("", " -p 2"):
            self.assertEqual(lines(pigeons(5, 4) + "solve satisfy;", RESTARTS + threads), [NONE])
            found = lines(pigeons(4, 4) + "solve satisfy;", "-a -restart luby -restart-scale 1" + threads)
            self.assertEqual((len(found), len(set(found)), found[-1]), (25, 25, END))

    def test_no_goods_with_threads_or_neighbourhoods_keep_the_optimum(self) -> None:
        names = ", ".join(f"p{i}" for i in range(6))
        model = variables("0..999", "cost") + pigeons(6, 6)
        model += f"constraint int_lin_eq([1, 2, 3, 4, 5, 6, -1], [{names}, cost], 0);"
        search = f"int_search([{names}], input_order, indomain_min, complete)"
        for flags, more in ((" -p 3", ""), (" -node 20000", f":: relax_and_reconstruct([{names}], 60)")):
            found = lines(f"{model} solve :: {search} {more} minimize cost;",
                          "-restart luby -restart-scale 1 -nogoods true" + flags)
            self.assertIn("cost = 56;", found[0])


class Limits(unittest.TestCase):
    def test_limits_end_a_search_as_unknown(self) -> None:
        for flags in ("-t 100", "-fail 50", "-node 50", "-t 100 -p 2", "-fail 50 -p 2", f"-t 100 {RESTARTS}"):
            self.assertEqual(lines(pigeons(20, 19) + "solve satisfy;", flags), [UNKNOWN], flags)

    def test_the_time_limit_ends_propagation_with_the_best_solution(self) -> None:
        model = f"{UNBOUNDED} {variables('0..1', 'gain')} constraint bool2int(b, gain); {ENDLESS}"
        self.assertEqual(lines(model + "constraint bool_eq(b, true); solve satisfy;", "-t 100"), [UNKNOWN])
        goal = "solve :: bool_search([b], input_order, indomain_min, complete) maximize gain;"
        self.assertEqual(lines(model + goal, "-t 1000"), ["gain = 0;"])

    def test_a_signal_ends_the_search_without_a_proof(self) -> None:
        model = variables("1..99", "most") + pigeons(20, 20) + "".join(f"constraint int_le(p{i}, most);" for i in range(20))
        for number in (signal.SIGINT, signal.SIGTERM):
            with subprocess.Popen([SOLVER, "-a", "-"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as run:
                assert run.stdin and run.stdout
                run.stdin.write(model + "solve minimize most;")
                run.stdin.close()
                self.assertEqual(run.stdout.readline(), "most = 20;\n")
                run.send_signal(number)
                self.assertNotIn("=====", run.stdout.read())
            self.assertEqual(run.returncode, 0)

    def test_the_output_does_not_overwrite_the_model(self) -> None:
        with tempfile.TemporaryDirectory() as folder:
            model = Path(folder, "model.fzn")
            model.write_text("solve satisfy;")
            run = subprocess.run([SOLVER, "-o", model, model], capture_output=True, text=True, check=False)
            self.assertEqual((run.returncode, model.read_text()), (1, "solve satisfy;"))
            self.assertIn("overwrite", run.stderr)


if __name__ == "__main__":
    unittest.main()
