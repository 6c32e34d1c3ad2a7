"""What the measures and the rival need of KEGG's maps and tables."""
import xml.etree.ElementTree as ElementTree
from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import Path

Mapping = tuple[list[str], list[str]]


@dataclass
class Reaction:
    """Substrates and products are as first written; inputs and outputs are over all maps and directions."""

    substrates: set[str]
    products: set[str]
    inputs: set[str] = field(default_factory=set)
    outputs: set[str] = field(default_factory=set)
    maps: set[str] = field(default_factory=set)


Network = dict[str, Reaction]


def ids(element: ElementTree.Element) -> list[str]:
    return [name.rpartition(":")[2] for name in element.attrib["name"].split()]


def read_maps(folder: Path) -> Network:
    network: Network = {}
    for file in sorted(folder.rglob("*.xml")):
        pathway = ElementTree.parse(file).getroot()
        for element in pathway.iter("reaction"):
            left, right = ({name for part in element.iter(tag) for name in ids(part)} for tag in ("substrate", "product"))
            both_ways = element.get("type") == "reversible"
            for name in ids(element):
                reaction = network.setdefault(name, Reaction(left, right))
                reaction.inputs |= left | right if both_ways else left
                reaction.outputs |= left | right if both_ways else right
                reaction.maps.add(pathway.attrib["number"])
    return network


def arcs_of(network: Network) -> set[tuple[str, str]]:
    users = defaultdict(list)
    for name, reaction in network.items():
        for compound in reaction.inputs:
            users[compound].append(name)
    return {(a, b) for a, reaction in network.items() for c in reaction.outputs for b in users[c] if a != b}


def conserved_edges(mappings: list[Mapping], first: Network, second: Network) -> int:
    def between(side: int, network: Network) -> set[tuple[int, int]]:
        owner = {name: at for at, mapping in enumerate(mappings) for name in mapping[side]}
        return {(owner[a], owner[b]) for a, b in arcs_of(network) if a in owner and b in owner and owner[a] != owner[b]}
    return len(between(0, first) & between(1, second))


def read_links(file: Path) -> dict[str, set[str]]:
    """A table as KEGG's `link` writes it, without its prefixes."""
    links = defaultdict(set)
    for line in file.read_text().splitlines():
        reaction, other = (name.rpartition(":")[2] for name in line.split())
        links[reaction].add(other)
    return links
