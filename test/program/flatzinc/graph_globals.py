"""Each graph global has the solutions of its standard decomposition, on seeded random multigraphs."""
import os
import random
import re
import unittest

from running import DECOMPOSED, OURS, all_solutions, in_turn, output

SEED = int(os.environ.get("GECODE_GRAPH_TEST_SEED", "1"))
GRAPHS = 6
FILES = "path bounded_path tree reachable subgraph connected dag steiner weighted_spanning_tree"

# G stands for the graph. The enum forms leave out N and E, and may number nodes from anywhere.
BOTH_FORMS = [
    "path(G, s, t, ns, es)", "dpath(G, s, t, ns, es)",
    "bounded_path(G, w, s, t, ns, es, K)", "bounded_dpath(G, w, s, t, ns, es, K)",
    "tree(G, s, ns, es)", "dtree(G, s, ns, es)",
    "reachable(G, s, ns, es)", "dreachable(G, s, ns, es)",
    "subgraph(G, ns, es)",
]
ENUM_FORM = [
    "connected(G, ns, es)", "dconnected(G, ns, es)", "dag(G, ns, es)",
    # Globals that share their variable.
    "dag(G, ns, es) /\\ connected(G, ns, es) /\\ subgraph(G, ns, es)",
    "dag(G, ns, es) /\\ bounded_path(G, w, s, t, ns, es, K)",
    "dreachable(G, s, ns, es) /\\ tree(G, t, ns, es)",
]
INT_FORM = [
    "steiner(G, w, ns, es, K)", "dsteiner(G, w, s, ns, es, K)",
    "weighted_spanning_tree(G, w, es, K)", "d_weighted_spanning_tree(G, w, s, es, K)",
]


def case(call: str, enum_form: bool, number: int, draw: random.Random) -> tuple[str, str, str]:
    nodes, first = draw.randint(3, 5), draw.choice([0, 1, -2, 3]) if enum_form else 1
    spanning = "spanning" in call
    # A spanning tree must exist, for the pin.
    edges = [(draw.randrange(node), node, True) for node in range(1, nodes) if spanning or draw.random() < 0.8]
    edges += [(draw.randrange(nodes), draw.randrange(nodes), False) for _ in range(6 - len(edges))]
    draw.shuffle(edges)
    last = first + nodes - 1
    graph = f"{[a + first for a, _, _ in edges]}, {[b + first for _, b, _ in edges]}"
    weights = [draw.randint(-3 if number % 2 else 0, 5) for _ in edges]
    ends = {end: f"{first - 1}..{last + 1}" if draw.random() < 0.5 else f"{first}..{first + (end == 't')}"
            for end in "st"}

    declarations = {"ns": f"array[{first}..{last}] of var bool", "es": "array[1..6] of var bool",
                    "s": f"var {ends['s']}", "t": f"var {ends['t']}", "K": "var int"}
    pins = {"ns": f"forall(n in {first}..{last})(ns[n] = (n = {first}))", "s": f"s = {first}", "t": f"t = {first}",
            "es": " /\\ ".join(f"es[{e + 1}] = {str(spanning and edge[2]).lower()}" for e, edge in enumerate(edges)),
            "K": "true"}
    used = [name for name in declarations if re.search(rf"\b{name}\b", call)]
    call = call.replace("G", graph if enum_form else f"{nodes}, 6, {graph}").replace(" w,", f" {weights},")
    items = "".join(f"{declarations[name]}: {name}; " for name in used) + f"constraint {call};"
    shown = " ++ ".join(f"[bool2int(v) | v in {name}]" if name in ("ns", "es") else f"[{name}]" for name in used)

    def own(text: str) -> str:
        return re.sub(r"\b(ns|es|s|t|K)\b", rf"\g<1>{number}", text)

    return own(items), own(shown), own(" /\\ ".join(pins[name] for name in used))


class GraphGlobals(unittest.TestCase):
    def test_agree_with_the_decompositions(self) -> None:
        for index, call in enumerate(BOTH_FORMS + ENUM_FORM + INT_FORM):
            with self.subTest(call):
                draw = random.Random(1000 * SEED + index)
                forms = [call in ENUM_FORM or (call in BOTH_FORMS and i < GRAPHS // 2) for i in range(GRAPHS)]
                model = "".join(f'include "{file}.mzn";\n' for file in FILES.split())
                model += in_turn([case(call, enum_form, i, draw) for i, enum_form in enumerate(forms)])
                expected = all_solutions(DECOMPOSED, model)
                found = all_solutions([*OURS, "--non-unique", *(["-f"] if (index + SEED) % 2 else [])], model)
                self.assertGreater(len(expected), 2 * GRAPHS)
                self.assertEqual(set(found) ^ set(expected), set(), model)
                self.assertEqual(len(found), len(expected), "a solution is repeated")

    def test_optima_agree_when_the_objective_weighs_a_graph(self) -> None:
        calls = ["path(G, s, t, ns, es)", "bounded_dpath(G, w, s, t, ns, es, K)", "dtree(G, s, ns, es)",
                 "reachable(G, s, ns, es)", "connected(G, ns, es)", "tree(G, s, ns, es)"]
        for index, goal in enumerate(["minimize", "maximize"] * 2):
            draw = random.Random(1000 * SEED + index)
            chosen = calls[3 * (index // 2):][:3]
            items = "\n".join(case(call, True, i, draw)[0] for i, call in enumerate(chosen))
            terms = [f"{draw.randint(-4, 6)} * {name}{i}[min(index_set({name}{i})) + {place}]"
                     for i in range(3) for name, size in (("ns", 3), ("es", 6)) for place in range(size)]
            model = f"""include "globals.mzn"; {items} var int: total = 7 - 2 * s0 + {" + ".join(terms)};
                solve {goal} total; output ["\\(total)"];"""
            with self.subTest(model):
                expected = output(DECOMPOSED, model)
                self.assertIn("==========", expected)
                self.assertEqual(output(OURS, model), expected)


if __name__ == "__main__":
    unittest.main()
