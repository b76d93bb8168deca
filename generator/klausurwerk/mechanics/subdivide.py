"""Puts a node in the middle of members, to ask the solver about that point."""

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from klausurwerk.mechanics.structure import Heating, LineLoad, Load, Structure


class Halves(NamedTuple):
    node: str
    members: tuple[str, str]


def halved(structure: Structure, names: Iterable[str]) -> tuple[Structure, dict[str, Halves]]:
    """The same structure with each of the named beams in two halves."""
    halves = {name: Halves(f"{name} (middle)", (f"{name} (first half)", f"{name} (second half)")) for name in names}
    nodes, members = dict(structure.nodes), dict(structure.members)
    for name, (middle, (first, second)) in halves.items():
        member = members.pop(name)
        (x0, z0), (x1, z1) = (nodes[node] for node in member.nodes)
        nodes[middle] = ((x0 + x1) / 2, (z0 + z1) / 2)
        members[first] = replace(member, end=middle, hinges=(member.hinges[0], False))
        members[second] = replace(member, start=middle, hinges=(False, member.hinges[1]))
    loads: list[Load] = []
    for load in structure.loads:
        if isinstance(load, LineLoad) and load.member in halves:
            first, second = halves[load.member].members
            mean = (load.start + load.end) / 2
            loads += [replace(load, member=first, end=mean), replace(load, member=second, start=mean)]
        elif isinstance(load, Heating) and load.member in halves:
            loads += [replace(load, member=half) for half in halves[load.member].members]
        else:
            loads.append(load)
    return replace(structure, nodes=nodes, members=members, loads=tuple(loads)), halves
