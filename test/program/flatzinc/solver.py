"""The solver as its users run it: examples, flags, search annotations, bad input and the installed configuration."""
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

from running import BUILD, OURS, ROOT, all_solutions, minizinc, output

EXAMPLES = ROOT / "examples/minizinc"
STEINER = [str(EXAMPLES / "steiner-tree.mzn"), str(EXAMPLES / "wheel.dzn")]
TRIANGLE = """include "globals.mzn";
array[1..3] of int: from = [1, 2, 1]; array[1..3] of int: to = [2, 3, 3];
array[1..3] of var bool: ns; array[1..3] of var bool: es; output [show(es)];
"""


def statistic(name: str, printed: str) -> int:
    return int(re.findall(rf"mzn-stat: {name}=(\d+)", printed)[-1])


def flatzinc(model: str) -> subprocess.CompletedProcess[str]:
    return subprocess.run([BUILD / "fzn-gecode-graph", "-"], input=model, capture_output=True, text=True, check=False)


class Solver(unittest.TestCase):
    def test_solves_the_examples(self) -> None:
        self.assertIn("cost 9: 7-1 7-3 7-5", output([*OURS, *STEINER]))
        self.assertIn("cost 11: ", output([*OURS, str(EXAMPLES / "route.mzn"), STEINER[1]]))

    def test_takes_the_standard_flags(self) -> None:
        for flags in ("-a -f -p 2 -r 7 -s -t 100000", "--restart luby --restart-scale 5 --nogoods --c-d 2"):
            self.assertRegex(output([*OURS, *flags.split(), *STEINER]), r"cost 9:.*\n-{10}\n={10}")
        some = output([*OURS, "-n", "2"], TRIANGLE + "constraint connected(from, to, ns, es);")
        self.assertEqual((some.count("-" * 10), some.count("=" * 10)), (2, 0))

    def test_a_stopped_search_is_unknown(self) -> None:
        model = TRIANGLE + "constraint connected(from, to, ns, es);"
        self.assertIn("=====UNKNOWN=====", output([*OURS, "--node", "1"], model))

    def test_an_annotation_leads_unless_search_is_free(self) -> None:
        model = TRIANGLE + """var int: K; constraint bounded_dpath(from, to, [1, 1, 5], 1, 3, ns, es, K);
            solve :: bool_search([es[1]], input_order, indomain_min) satisfy;"""
        opposite = model.replace("indomain_min", "indomain_max")
        self.assertIn("[false, false, true]", output(OURS, model))
        self.assertIn("[true, true, false]", output(OURS, opposite))
        self.assertEqual(output([*OURS, "-f"], model), output([*OURS, "-f"], opposite))

    def test_an_own_sum_and_a_maximum_get_the_graph_bounds(self) -> None:
        grid = """include "globals.mzn"; int: N = 64; int: E = 112;
            array[1..E] of int: from = [n | n in 1..N where n mod 8 != 0] ++ [n | n in 1..56];
            array[1..E] of int: to = [n + 1 | n in 1..N where n mod 8 != 0] ++ [n + 8 | n in 1..56];
            array[1..E] of int: w = [1 + e * e mod 11 | e in 1..E];
            array[1..N] of var bool: ns; array[1..E] of var bool: es; var int: K; output [show(K)];"""
        own = "constraint K = sum(e in 1..E)(w[e] * es[e]); solve minimize K;"
        for model in ("constraint path(from, to, 1, N, ns, es) /\\ ns[8];" + own,
                      "constraint connected(from, to, ns, es) /\\ ns[1] /\\ ns[8] /\\ ns[N];" + own,
                      "constraint weighted_spanning_tree(N, E, from, to, w, es, K); solve maximize K;"):
            self.assertIn("=" * 10, output([*OURS, "--node", "100"], grid + model), model)

    def test_linear_side_constraints_reach_the_lp(self) -> None:
        model = """int: n = 60; array[1..n] of var bool: x; var int: size = sum(x); output [show(size)];
            constraint forall(i in 1..n)(x[i] \\/ x[i mod n + 1]); solve minimize size;"""
        self.assertEqual(output([*OURS, "--node", "2000"], model).split(), ["30", "-" * 10, "=" * 10])

    def test_globals_over_the_same_arrays_share_a_variable(self) -> None:
        model = TRIANGLE + "constraint connected(from, to, ns, es);"
        alone = output([*OURS, "-s"], model)
        joined = output([*OURS, "-s"], model + "constraint subgraph(from, to, ns, es) /\\ dag(from, to, ns, es);")
        # The propagator of dag, and what it tells the LP.
        self.assertLessEqual(statistic("propagators", joined), statistic("propagators", alone) + 2)

    def test_takes_enums_repeated_variables_and_graphs_without_edges(self) -> None:
        model = """include "globals.mzn"; enum Node = {A, B, C}; enum Edge = {AB, BC};
            array[Edge] of Node: from = [A, B]; array[Edge] of Node: to = [B, C]; var Node: root;
            array[Node] of var bool: ns; var bool: both;
            constraint dtree(from, to, root, ns, array1d(Edge, [both, both])); output ["\\(root) \\(both)\\n"];"""
        self.assertEqual(all_solutions(OURS, model), ["A false", "A true", "B false", "C false"])
        model = 'include "globals.mzn"; array[1..2] of var bool: ns; var int: K; output ["\\(ns) \\(K)\\n"];'
        self.assertEqual(all_solutions(OURS, model + "constraint steiner(2, 0, [], [], [], ns, [], K);"),
                         ["[false, true] 0", "[true, false] 0"])
        self.assertEqual(all_solutions(OURS, TRIANGLE + "constraint path(3, 3, from, to, 1, 4, ns, es);"), [])

    def test_names_the_fault_in_bad_input(self) -> None:
        call = 'constraint gecode_graph({}, false, 1, [1], [{}], [true, true], [true], {}, [], []); solve satisfy;'
        self.assertIn("-" * 10, flatzinc(call.format(3, 2, "[]")).stdout)
        for model, cause in [(call.format(3, 3, "[]"), "an edge ends at 3"),
                             (call.format(9, 2, "[]"), "unknown shape 9"),
                             (call.format(6, 2, "[1]"), "wrong number of ends"),
                             ("constraint gecode_graph(1, 2); solve satisfy;", "expected 10 arguments"),
                             ("solve nothing;", "syntax error")]:
            run = flatzinc(model)
            self.assertEqual(run.returncode, 1, run.stderr)
            self.assertIn(cause, run.stderr)

    def test_the_installed_configuration_finds_its_parts(self) -> None:
        with tempfile.TemporaryDirectory() as prefix:
            rules = BUILD / "src/program/flatzinc/cmake_install.cmake"
            subprocess.run(["cmake", f"-DCMAKE_INSTALL_PREFIX={prefix}", "-P", rules], check=True, capture_output=True)
            (Path(prefix) / "lib").symlink_to(BUILD)
            run = minizinc([*OURS, *STEINER], solvers=Path(prefix) / "share/minizinc/solvers")
            self.assertIn("cost 9:", run.stdout, run.stderr)


if __name__ == "__main__":
    unittest.main()
