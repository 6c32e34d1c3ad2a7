"""Runs MiniZinc on this build's solver, or on plain Gecode with the standard decompositions."""
import os
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]
BUILD = Path(os.environ.get("BUILD", ROOT / "build")).resolve()
OURS = ["--solver", "gecode-graph"]
DECOMPOSED = ["--solver", "org.gecode.gecode", "-G", "std"]


def minizinc(arguments: list[str], model: str = "", solvers: Path = BUILD) -> subprocess.CompletedProcess[str]:
    command = [os.environ.get("MINIZINC", "minizinc"), *arguments, *(["--input-from-stdin"] if model else [])]
    return subprocess.run(command, input=model, capture_output=True, text=True, timeout=300, check=False,
                          env=os.environ | {"MZN_SOLVER_PATH": str(solvers)})


def output(arguments: list[str], model: str = "") -> str:
    run = minizinc(arguments, model)
    if run.returncode != 0 or "=====ERROR" in run.stdout:
        raise AssertionError(f"minizinc {' '.join(arguments)} failed:\n{run.stderr}")
    return run.stdout


def all_solutions(arguments: list[str], model: str) -> list[str]:
    """The lines of a search that must run to its end, sorted."""
    lines = output([*arguments, "-a"], model).splitlines()
    if lines[-1] not in ("==========", "=====UNSATISFIABLE====="):
        raise AssertionError(f"the search did not end: {lines[-1]}")
    return sorted(line for line in lines[:-1] if line != "----------")


def in_turn(cases: list[tuple[str, str, str]]) -> str:
    """One model whose solutions are those of each case, since starting MiniZinc costs more than solving one.

    A case is its items, the expression to print, and a constraint that pins it to one solution while another is active.
    """
    model = f"var 0..{len(cases) - 1}: active;\n"
    for number, (items, _, pin) in enumerate(cases):
        model += f"{items}\nconstraint active != {number} -> ({pin});\n"
    shown = " elseif ".join(f"fix(active) = {number} then show({case[1]})" for number, case in enumerate(cases))
    return (model + "solve :: int_search([active], input_order, indomain_min) satisfy;\n"
            f'output ["\\(active) ", if {shown} else "" endif, "\\n"];\n')
