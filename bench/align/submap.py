#!/usr/bin/env python3
"""SubMAP (Ay, Kellis and Kahveci, Journal of Computational Biology 18, 2011), from the outline of its method: the homology of
each mapping is mixed with the principal eigenvector of topological support, and a greedy independent set is the alignment.
Homology is that of `gecode-graph align`, with the enzymes matched by their best partners. Unlike the original, each reaction
keeps only its most homologous mappings. As a program it takes the arguments of `gecode-graph align` and prints its JSON."""
import argparse
import functools
import heapq
import json
from collections import defaultdict
from pathlib import Path

from maps import Mapping, Network, arcs_of, conserved_edges, read_links, read_maps

SUPPORT_SHARE, ITERATIONS, LARGEST_SET, LEADS, KEPT = 0.6, 20, 3, 3, 10

Group = frozenset[str]
Pair = tuple[Group, Group]
Labels = tuple[Group, Group, Group]


class Side:
    def __init__(self, network: Network, enzymes: dict[str, set[str]]):
        self.network, self.enzymes = network, enzymes
        self.successors: dict[str, set[str]] = defaultdict(set)
        self.neighbours: dict[str, set[str]] = defaultdict(set)
        self.known: dict[Group, Labels] = {}
        for a, b in arcs_of(network):
            self.successors[a].add(b)
            self.neighbours[a].add(b)
            self.neighbours[b].add(a)

    def labels(self, group: Group) -> Labels:
        if group not in self.known:
            self.known[group] = (frozenset(number for name in group for number in self.enzymes[name]),
                                 frozenset(c for name in group for c in self.network[name].inputs),
                                 frozenset(c for name in group for c in self.network[name].outputs))
        return self.known[group]

    def groups_with(self, name: str) -> set[Group]:
        groups = {frozenset([name])}
        for _ in range(LARGEST_SET - 1):
            groups |= {group | {other} for group in groups for member in group for other in self.neighbours[member]}
        return groups


@functools.cache
def shared_levels(one: str, other: str) -> float:
    equal = [a == b != "-" for a, b in zip(one.split("."), other.split("."))]
    return [*equal, False].index(False) / 4


def homology(one: Labels, other: Labels) -> float:
    parts = [(0.3, len(a & b) / max(len(a), len(b))) for a, b in zip(one[1:], other[1:]) if a and b]
    if one[0] and other[0]:
        few, many = sorted((one[0], other[0]), key=len)
        parts.append((0.4, sum(max(shared_levels(a, b) for b in many) for a in few) / len(many)))
    return sum(weight * value for weight, value in parts) / sum(weight for weight, _ in parts) if parts else 0


def homologous_pairs(sides: tuple[Side, Side]) -> dict[Pair, float]:
    pairs = {}
    for own, other in (sides, sides[::-1]):
        for name in own.network:
            single = frozenset([name])
            labels = own.labels(single)
            leads = heapq.nlargest(LEADS, other.network, key=lambda lead: homology(labels, other.labels(frozenset([lead]))))
            groups = {group for lead in leads for group in other.groups_with(lead)}
            rated = ((homology(labels, other.labels(group)), -len(group), sorted(group)) for group in groups)
            for value, _, members in heapq.nlargest(KEPT, rated):
                if value > 0:
                    pairs[(single, frozenset(members)) if own is sides[0] else (frozenset(members), single)] = value
    return pairs


def supported(sides: tuple[Side, Side], pairs: list[Pair], users: dict[tuple[int, str], set[int]],
              start: list[float]) -> list[float]:
    """Each mapping shares its score out among those that are its neighbours in both networks."""
    neighbours: list[set[int]] = [set() for _ in pairs]
    for at, pair in enumerate(pairs):
        first, second = ({to for name in pair[side] for after in sides[side].successors[name] for to in users[side, after]}
                         for side in (0, 1))
        for to in first & second:
            if not (pair[0] & pairs[to][0] or pair[1] & pairs[to][1]):
                neighbours[at].add(to)
                neighbours[to].add(at)
    scores = start
    for _ in range(ITERATIONS):
        given = [score / max(len(around), 1) for score, around in zip(scores, neighbours)]
        scores = [SUPPORT_SHARE * sum(given[to] for to in sorted(around)) + (1 - SUPPORT_SHARE) * own
                  for around, own in zip(neighbours, start)]
    return scores


def independent_set(rivals: list[set[int]], scores: list[float]) -> list[int]:
    """Takes the mapping with the largest share of the score of itself and its remaining rivals, until none is left."""
    around = [sum(scores[rival] for rival in sorted(others)) for others in rivals]
    left, chosen = set(range(len(scores))), []
    while left:
        chosen.append(max(left, key=lambda at: (scores[at] / around[at], -at)))
        for gone in sorted(rivals[chosen[-1]] & left):
            left.remove(gone)
            for rival in rivals[gone]:
                around[rival] -= scores[gone]
    return chosen


def align(first: Network, second: Network, enzymes: dict[str, set[str]]) -> list[tuple[Mapping, float]]:
    sides = Side(first, enzymes), Side(second, enzymes)
    values = homologous_pairs(sides)
    pairs = list(values)
    users = defaultdict(set)
    for at, pair in enumerate(pairs):
        for side in (0, 1):
            for name in pair[side]:
                users[side, name].add(at)
    rivals = [{rival for side in (0, 1) for name in pair[side] for rival in users[side, name]} for pair in pairs]
    chosen = independent_set(rivals, supported(sides, pairs, users, list(values.values())))
    return [((sorted(pairs[at][0]), sorted(pairs[at][1])), values[pairs[at]]) for at in chosen]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("command", choices=["align"])
    parser.add_argument("folders", nargs=2, type=Path)
    parser.add_argument("--enzymes", type=Path, required=True)
    options, _ = parser.parse_known_args()
    first, second = map(read_maps, options.folders)
    found = align(first, second, read_links(options.enzymes))
    solution = {"mappings": [{"first": one, "second": other, "homology": value} for (one, other), value in found],
                "conserved_edges": conserved_edges([mapping for mapping, _ in found], first, second)}
    print(json.dumps({"status": "found", "solutions": [solution]}))


if __name__ == "__main__":
    main()
