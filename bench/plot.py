#!/usr/bin/env python3
"""Draws docs/images/peers.svg from the table of peers in docs/performance.md."""
import math
import re
from html import escape
from pathlib import Path

DOCS = Path(__file__).resolve().parent.parent / "docs"
ROW, PER_DECADE, ONE_AT, WIDTH = 24, 150, 400, 740
FASTER, SLOWER = "#0072B2", "#D55E00"


def place(ratio: float) -> float:
    return ONE_AT + PER_DECADE * math.log10(ratio)


def text(x: float, y: float, words: str, anchor: str = "start") -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}">{escape(words)}</text>'


table = (DOCS / "performance.md").read_text().split("| Task | Peer | Times as fast |")[1].split("\n\n")[0]
rows = re.findall(r"^\| (.+) \| (.+) \| ([\d.]+) \|$", table, re.MULTILINE)
bottom = ROW * (len(rows) + 0.5)
parts = [f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{bottom + ROW:.0f}" '
         'font-family="sans-serif" font-size="12">',
         '<rect width="100%" height="100%" fill="white"/>']
for tick in (1, 10, 100):
    parts += [f'<path d="M{place(tick):.0f} 6V{bottom:.0f}" stroke="#bbb"/>',
              text(place(tick), bottom + 15, f"{tick} x", "middle")]
for number, (task, peer, ratio) in enumerate(rows, 1):
    left, right = sorted((place(1), place(float(ratio))))
    parts += [text(ONE_AT - 50, ROW * number, f"{task} ({peer})", "end"), text(right + 5, ROW * number, ratio),
              f'<rect x="{left:.0f}" y="{ROW * number - 12}" width="{right - left:.1f}" height="16" '
              f'fill="{FASTER if float(ratio) >= 1 else SLOWER}"/>']
(DOCS / "images/peers.svg").write_text("\n".join([*parts, "</svg>\n"]))
