#!/usr/bin/env python3
"""Holds a build to the project's two promises: a program that was written against the release keeps working, and what the
release stored keeps opening. The release's sources come from git; released/ has files and answers that its program wrote."""
import argparse
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

RELEASE = "cdab514"
ROOT = Path(__file__).resolve().parents[2]
STORED = ROOT / "test/project/released"
COMMANDS = ["info", "path", "extract", "match", "align", "merge"]
ROUTE = "path data/glycolysis.xml --from g6p_c --to pyr_c --avoid class:currency"
JOBS = {"count": f"{ROUTE} --count", "best": f"{ROUTE} --best 3", "rows": "align --pairs data/alignment/pairs.tsv"}
EXPORTS = [f"route.{ending}" for ending in ("graphml", "dot", "json", "sbml")]
CALLS = [*(f"merge {job}-1.json {job}-2.json" for job in JOBS), *(f"info {name} --json" for name in EXPORTS),
         *(f"info data/{name}.bionet --json" for name in ("tim-per", "lac-operon", "kinase", "controlled-control")),
         f"{ROUTE} --via PFK --at-most 4:ec:2.7 --json",
         "extract data/tim-per.bionet --node tim --node TIM-PER --closure participants --cost unit --json",
         "match data/kinase.bionet data/glycolysis.xml --node-label formula --all --json",
         "align data/alignment/archaeon.xml data/alignment/bacterium.xml --enzymes data/alignment/enzymes.tsv --json"]
# The fields whose values are promised; of the others, only that they are there.
VALUES = {"status", "count", "cost", "directed", "species", "reactions"}
# These hold tests of the core library, most of which use only its public headers.
TEST_FOLDERS = ["core", "match", "path", "trees", "var"]


def run(*command: object, **options: Any) -> subprocess.CompletedProcess[str]:
    return subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)


def facts_of(answer: dict[str, Any], prefix: str = "") -> Iterator[str]:
    for name, value in answer.items():
        # What was only found may come to be proved.
        promised = name in VALUES and not isinstance(value, (list, dict)) and value != "found"
        if name != "note":
            yield f"{prefix}{name}={value}" if promised else prefix + name
    for solution in answer.get("solutions", []):
        yield from facts_of(solution, "solution.")


def observe(program: Path, folder: Path) -> dict[str, list[str]]:
    """The flags of each command, and the fields of each call's answers."""
    seen = {f"{name} --help": set(re.findall(r"--[a-z][a-z0-9-]+", run(program, name, "--help").stdout)) for name in COMMANDS}
    for call in CALLS:
        lines = run(program, *call.split(), cwd=folder).stdout.splitlines()
        seen[call] = {fact for line in lines for fact in facts_of(json.loads(line))}
    return {call: sorted(facts) for call, facts in seen.items()}


def record(program: Path, release: Path) -> None:
    writes = {name: ROUTE for name in EXPORTS}
    writes |= {f"{job}-{shard}.json": f"{call} --shard {shard}/2" for job, call in JOBS.items() for shard in (1, 2)}
    for name, call in writes.items():
        run(program, *call.split(), "-o", name, cwd=release, check=True)
        shutil.copy(release / name, STORED)
    lines = [f"{json.dumps(call)}: {json.dumps(facts)}" for call, facts in observe(program, release).items()]
    (STORED / "answers.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")


def program_faults(program: Path, release: Path) -> list[str]:
    shutil.copytree(STORED, release, dirs_exist_ok=True)
    now, then = observe(program, release), json.loads((STORED / "answers.json").read_text())
    return [f"`{call}` lacks {', '.join(sorted(lost))}" for call in then if (lost := set(then[call]) - set(now[call]))]


def library_faults(build: Path, release: Path) -> list[str]:
    prefix = release / "installed"
    run("cmake", "--install", build, "--prefix", prefix, check=True)
    packages = next(prefix.rglob("gecodegraph.pc")).parent
    environment = os.environ | {"PKG_CONFIG_PATH": str(packages), "LD_LIBRARY_PATH": str(packages.parent)}
    flags = run("pkg-config", "--cflags", "--libs", "gecodegraphbio", "gecodegraphdraw", env=environment, check=True)

    def fault_of(source: Path) -> str:
        is_example = source.is_relative_to(release / "examples")
        output = ["-o", source.with_suffix("")] if is_example else ["-fsyntax-only", "-I", release / "test"]
        done = run("c++", "-std=c++17", source, *output, *flags.stdout.split())
        if is_example and done.returncode == 0:
            # Of the examples, only route.cpp looks at its argument.
            done = run(source.with_suffix(""), "data/glycolysis.xml", cwd=release, env=environment)
        return f"{source.relative_to(release)}: {done.stderr[:1000]}" if done.returncode != 0 else ""

    def is_public(source: Path) -> bool:
        return not any((release / "src" / name).exists() for name in re.findall(r'#include "(.+)"', source.read_text()))

    sources = [source for folder in TEST_FOLDERS for source in release.glob(f"test/{folder}/*.cpp") if is_public(source)]
    sources += [source for source in release.glob("examples/*/*.cpp") if source.parent.name != "gist"]
    headers = [header.relative_to(release) for header in release.glob("include/**/*.hh")]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return [*(f"{header} is not installed" for header in headers if not (prefix / header).exists()),
                *filter(None, pool.map(fault_of, sources))]


parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("build", type=Path, help="a build folder")
parser.add_argument("--record", action="store_true", help="the build is of the release: write released/ anew")
parser.add_argument("--program-only", action="store_true", help="leave out the library, whose check compiles")
args = parser.parse_args()
with tempfile.TemporaryDirectory() as temporary:
    if run("git", "-C", ROOT, "archive", "-o", f"{temporary}/release.tar", RELEASE).returncode != 0:
        sys.exit(f"The history lacks the release, {RELEASE}; in a shallow clone, run git fetch --unshallow.")
    shutil.unpack_archive(f"{temporary}/release.tar", temporary)
    built, unpacked = args.build.resolve(), Path(temporary)
    if args.record:
        record(built / "gecode-graph", unpacked)
    faults = program_faults(built / "gecode-graph", unpacked) + ([] if args.program_only else library_faults(built, unpacked))
if faults:
    sys.exit("\n".join(faults))
print("Both promises hold.")
