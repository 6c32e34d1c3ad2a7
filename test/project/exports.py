#!/usr/bin/env python3
"""Checks that the given shared libraries have a versioned name, and export only what a public header declares."""
import re
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def output(*command: str) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def code_in(folder: str) -> str:
    return re.sub(r"//.*", "", "".join(path.read_text() for path in (ROOT / folder).rglob("*.[ch][ph]*")))


def classes_in(code: str) -> set[str]:
    return set(re.findall(r"\b(?:class|struct) (?:GECODE_GRAPH_\w+ )?(?:\w+::)*(\w+)(?: : [^;{]*)? \{", code))


public = code_in("include")
public_words = set(re.findall(r"\w+", public))
internal_classes = classes_in(code_in("src")) - classes_in(public)


def is_public(kind: str, symbol: str) -> bool:
    name = re.sub(r"^[a-z -]+ (?:for|to) |\[abi:\w+\]", "", symbol).split("(")[0]
    if not name.startswith("Gecode::"):
        return False
    words = set(re.findall(r"\w+", name))
    if kind == "T":
        return words <= public_words and not words & internal_classes
    # The rest are inline functions and type information, also of Gecode's own classes.
    return not ("Graphs" in words or words & {"Monitor", "Display"}) or not words & internal_classes


problems = []
for library in sys.argv[1:]:
    if not re.search(r"SONAME.*\.so\.\d", output("readelf", "-d", library)):
        problems.append(f"{library} has no version in its name")
    symbols = [line.split(maxsplit=2)[1:] for line in output("nm", "-DC", "--defined-only", library).splitlines()]
    problems += [f"{library} exports {symbol}" for kind, symbol in symbols if not is_public(kind, symbol)]
    if not symbols:
        problems.append(f"{library} exports nothing")
sys.exit("\n".join(problems) or 0)
