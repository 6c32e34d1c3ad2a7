"""What the benchmarks share: options, timed runs of a program, random graphs and Markdown tables."""
import argparse
import csv
import gzip
import json
import random
import re
import resource
import subprocess
import sys
import threading
import time
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

IJO1366 = Path("/usr/lib/python3/dist-packages/cobra/data/iJO1366.xml.gz")
BAD_INPUT = 2

Answer = dict[str, Any]
Edges = set[tuple[int, int]]


def parser(description: str | None, data: str, quick: str) -> argparse.ArgumentParser:
    """The options of all benchmarks. Use parse_known_args, since `./dev bench` gives each the options of all."""
    options = argparse.ArgumentParser(description=description, allow_abbrev=False)
    options.add_argument("--build", type=Path, default=Path("build"), help="the folder that holds gecode-graph")
    options.add_argument("--data", type=Path, help=f"a folder with {data}")
    options.add_argument("--quick", action="store_true", help=quick)
    return options


@dataclass
class Run:
    """A whole process."""

    output: str
    seconds: float
    cpu_seconds: float
    megabytes: float

    def answers(self) -> list[Answer]:
        return [json.loads(line) for line in self.output.splitlines()]

    def answer(self) -> Answer:
        return self.answers()[0] if self.output else {"status": "unknown"}


def cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def execute(*command: object, limit: float | None = None) -> Run:
    """A run that outlasts its limit is killed, and has no output. Memory is measured where there is no limit."""
    # GNU time is small; a child of this script would count the interpreter's memory as its own.
    words = [*([] if limit else ["/usr/bin/time", "-f", "%M"]), *map(str, command)]
    start, cpu_before = time.perf_counter(), cpu_seconds()
    with subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        alarm = threading.Timer(limit or threading.TIMEOUT_MAX, process.kill)
        alarm.daemon = True
        alarm.start()
        output, errors = process.communicate()
        alarm.cancel()
    seconds = time.perf_counter() - start
    if limit and seconds >= limit:
        output = ""
    elif process.returncode == BAD_INPUT or not output:
        sys.exit(f"{' '.join(words)} failed: {errors}")
    return Run(output, seconds, cpu_seconds() - cpu_before, 0 if limit else int(errors.split()[-1]) / 1024)


def ask(build: Path, *words: object, limit: float | None = None) -> Run:
    return execute(build / "gecode-graph", *words, "--json", limit=limit)


def read_table(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file, delimiter="\t"))


def busy_compounds() -> list[str]:
    """The cytosolic compounds of iJO1366 with four or more reactions. Most paths through others fail trivially."""
    with gzip.open(IJO1366, "rt") as file:
        mentions = Counter(re.findall(r'<speciesReference [^>]*\bspecies="(M_\w+_c)"', file.read()))
    return sorted(name for name, count in mentions.items() if count >= 4)


def random_edges(nodes: int, count: float, chance: random.Random) -> Edges:
    """A connected graph: a random tree, and random edges up to that count."""
    edges = {(chance.randrange(node), node) for node in range(1, nodes)}
    while len(edges) < count:
        one, other = sorted(chance.sample(range(nodes), 2))
        edges.add((one, other))
    return edges


def text(cell: object) -> str:
    if not isinstance(cell, float):
        return str(cell)
    return f"{cell:,.0f}" if cell >= 100 else f"{cell:.3g}"


def row(*cells: object) -> None:
    print("|", " | ".join(map(text, cells)), "|", flush=True)


def table(title: str, columns: Iterable[str] = ()) -> None:
    """Starts a table, to which row() adds."""
    print(f"\n## {title}\n", flush=True)
    if header := list(columns):
        row(*header)
        row(*["---"] * len(header))


def skipped(what: str, needs: str) -> None:
    print(f"\nSkipped {what}: it needs {needs}.", flush=True)
