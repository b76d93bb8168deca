"""The shaft file (`kind: shaft`). A shaft is read as the bar that behaves like it: GI_T as EA, a torque as a force."""

from itertools import accumulate, pairwise
from typing import Annotated, Literal

import sympy
from pydantic import Field

from klausurwerk.algebra.symbolic import Expr
from klausurwerk.algebra.units import FORCE, LENGTH, MOMENT
from klausurwerk.files.yamlfile import AsList, Schema, YamlFile
from klausurwerk.mechanics.directions import DIRECTIONS
from klausurwerk.mechanics.loads import LineLoad, Load, NodeLoad
from klausurwerk.mechanics.structure import Ask, Member, Structure
from klausurwerk.mechanics.subdivide import node_names
from klausurwerk.mechanics.supports import Support
from klausurwerk.problem_files.brief import Brief
from klausurwerk.problem_files.load_entries import EndValues
from klausurwerk.problem_files.quantities import Quantities


class _Stretch(Schema):
    length: str
    GIT: str
    mT: EndValues | None = None
    MT: str | None = None


class _ShaftEntry(Schema):
    kind: Literal["shaft"]
    given: dict[str, str | None] = Field(default_factory=dict)
    stretches: list[_Stretch] = Field(min_length=1, max_length=8)
    clamped: Annotated[list[Literal["left", "right"]], AsList] = Field(["left"], min_length=1)
    MT: str | None = None


def read_shaft(file: YamlFile) -> tuple[Structure, Brief]:
    """All is asked: the torque at both ends of each stretch, and the twist of each free node."""
    entry = file.validate(_ShaftEntry)
    numbers, count = Quantities(file, entry.given), len(entry.stretches)
    lengths = [
        numbers.read(each.length, LENGTH, "stretches", index, "length", positive=True)
        for index, each in enumerate(entry.stretches)
    ]
    places: list[Expr] = list(accumulate(lengths, initial=sympy.S.Zero))
    nodes = {name: (place, sympy.S.Zero) for name, place in zip(node_names(()), places, strict=False)}
    names, members = list(nodes), {}
    loads: list[Load] = [NodeLoad(names[0], "x", numbers.read(entry.MT, MOMENT, "MT"))] if entry.MT else []
    for index, (each, (start, end)) in enumerate(zip(entry.stretches, pairwise(names), strict=True)):
        place = ("stretches", index)
        stiffness = numbers.named("GI_T", each.GIT, MOMENT.times(LENGTH), *place, "GIT", positive=True)
        members[start + end] = Member(start, end, EA=stiffness)
        if each.mT:
            loads.append(
                LineLoad(start + end, "x", *(numbers.read(text, FORCE, *place, "mT", along=True) for text in each.mT))
            )
        if each.MT:
            loads.append(NodeLoad(end, "x", numbers.read(each.MT, MOMENT, *place, "MT")))
    if not loads:
        raise file.error("the shaft has no load; give a stretch an mT or MT", "stretches")
    supports = {names[0 if side == "left" else count]: Support(DIRECTIONS) for side in entry.clamped}
    loaded = {load.member for load in loads if isinstance(load, LineLoad)}
    asks = [Ask(name, "N", side) for name in members for side in ((0, 1) if name in loaded else (0,))]
    asks += [Ask(node, "ux") for node in nodes if node not in supports]
    return Structure(nodes, members, supports, tuple(loads), numbers.finish()), Brief(tuple(asks))
