"""The file of a round shaft in bending, whose diameter or largest stress is asked (`kind: shaft-design`)."""

from itertools import accumulate, pairwise
from string import ascii_uppercase
from typing import Annotated, Literal

import sympy
from pydantic import Field

from klausurwerk.algebra.symbolic import Expr
from klausurwerk.algebra.units import FORCE, LENGTH, MOMENT, NONE, STRESS, Dimension
from klausurwerk.errors import unknown
from klausurwerk.files.yamlfile import AsList, Schema, YamlFile
from klausurwerk.mechanics.directions import DIRECTIONS
from klausurwerk.mechanics.loads import NodeLoad
from klausurwerk.mechanics.shaft import Shaft, ShaftTask
from klausurwerk.mechanics.structure import Member, Structure
from klausurwerk.mechanics.supports import Support
from klausurwerk.problem_files.quantities import Quantities
from klausurwerk.problem_files.section_units import UnitRecord


class _PointLoadEntry(Schema):
    node: str
    Fz: str | None = None
    M: str | None = None


class _DesignEntry(Schema):
    kind: Literal["shaft-design"]
    given: dict[str, str | None] = Field(default_factory=dict)
    lengths: Annotated[list[str], AsList] = Field(min_length=1, max_length=6)
    bearings: tuple[str, str] | None = None
    clamp: str | None = None
    loads: list[_PointLoadEntry] = Field(min_length=1, max_length=14)
    stress: str | None = None
    diameter: Annotated[list[str], AsList] = Field(default_factory=list, max_length=2)
    shoulder: str | None = None
    bore: str = "0"


class _Reader:
    def __init__(self, file: YamlFile) -> None:
        self.file, self.entry = file, file.validate(_DesignEntry)
        self.numbers, self.units = Quantities(file, self.entry.given), UnitRecord(file, self.entry.given)
        self.nodes = list(ascii_uppercase[: len(self.entry.lengths) + 1])

    def node(self, name: str, *place: str | int) -> str:
        if name not in self.nodes:
            raise self.file.error(unknown("point", name, self.nodes), *place)
        return name

    def value(self, text: str, dimension: Dimension, *place: str | int, name: str = "", positive: bool = True) -> Expr:
        """With a `name`, a bare value becomes that given."""
        if name:
            value = self.numbers.named(name, text, dimension, *place, positive=positive)
        else:
            value = self.numbers.read(text, dimension, *place, positive=positive)
        self.units.note(text, dimension, *place)
        return value

    def supports(self) -> dict[str, Support]:
        entry = self.entry
        if (entry.bearings is None) == (entry.clamp is None):
            raise self.file.error("give either two 'bearings' or one 'clamp'", "clamp" if entry.clamp else "kind")
        if entry.bearings is None:
            if self.node(entry.clamp or "", "clamp") not in (self.nodes[0], self.nodes[-1]):
                raise self.file.error(f"the clamp must hold an end, {self.nodes[0]} or {self.nodes[-1]}", "clamp")
            return {entry.clamp or "": Support(DIRECTIONS)}
        fixed, loose = (self.node(name, "bearings") for name in entry.bearings)
        if fixed == loose:
            raise self.file.error("the two bearings must be at different points", "bearings")
        return dict(sorted({fixed: Support(("x", "z")), loose: Support(("z",))}.items()))

    def loads(self) -> list[NodeLoad]:
        loads = []
        for index, each in enumerate(self.entry.loads):
            node = self.node(each.node, "loads", index, "node")
            if each.Fz is None and each.M is None:
                raise self.file.error("a load needs a force Fz or a bending moment M", "loads", index)
            if each.Fz is not None:
                loads.append(NodeLoad(node, "z", self.value(each.Fz, FORCE, "loads", index, "Fz", positive=False)))
            if each.M is not None and node == self.entry.shoulder:
                cause = "a moment on the shoulder leaves open on which of the two diameters it acts"
                raise self.file.error(cause, "loads", index, "M")
            if each.M is not None:
                loads.append(NodeLoad(node, "phi", self.value(each.M, MOMENT, "loads", index, "M", positive=False)))
        return [load for load in loads if load.value != 0]

    def diameter_names(self) -> list[str]:
        """For each stretch."""
        shoulder, count = self.entry.shoulder, len(self.entry.lengths)
        if shoulder is None:
            return ["d"] * count
        if not 0 < (before := self.nodes.index(self.node(shoulder, "shoulder"))) < count:
            raise self.file.error("the shoulder must be a point between the ends", "shoulder")
        return ["d_1"] * before + ["d_2"] * (count - before)

    def bore(self) -> Expr:
        bore = self.numbers.givens.value(self.numbers.read(self.entry.bore, NONE, "bore"))
        if not bore.is_Rational or not 0 <= bore < 1:
            raise self.file.error("the bore is the inner diameter over the outer one: a number from 0 up to 1", "bore")
        if bore and self.entry.shoulder:
            raise self.file.error("a shaft with a shoulder must be solid", "bore")
        return bore

    def known(self, names: list[str]) -> dict[str, Expr]:
        """σ_zul, or else the diameters."""
        entry = self.entry
        if (entry.stress is None) == (not entry.diameter):
            cause = (
                "give either the permitted 'stress', to ask for the diameter, or the 'diameter', to ask for the stress"
            )
            raise self.file.error(cause, "stress" if entry.stress else "kind")
        if entry.stress is not None:
            return {"sigma_zul": self.value(entry.stress, STRESS, "stress", name="sigma_zul")}
        if len(entry.diameter) != len(names):
            raise self.file.error("a shaft with a 'shoulder' has two diameters, and any other has one", "diameter")
        pairs = zip(names, entry.diameter, strict=True)
        return {name: self.value(text, LENGTH, "diameter", name=name) for name, text in pairs}


def read_shaft_design(file: YamlFile) -> ShaftTask:
    """The points are called A, B, C, … from the left."""
    reader = _Reader(file)
    numbers, names = reader.numbers, reader.diameter_names()
    lengths = [reader.value(text, LENGTH, "lengths") for text in reader.entry.lengths]
    places = accumulate(lengths, initial=sympy.S.Zero)
    nodes = {name: (place, sympy.S.Zero) for name, place in zip(reader.nodes, places, strict=True)}
    members = {start + end: Member(start, end) for start, end in pairwise(nodes)}
    supports, loads, bore = reader.supports(), reader.loads(), reader.bore()
    known = reader.known(list(dict.fromkeys(names)))
    givens = numbers.finish()
    reader.units.check()
    if "sigma_zul" in known and (taken := next((name for name in names if name in givens.names), None)):
        raise file.error(f"{taken} is the diameter that is asked; give yours another name", "given", taken)
    structure = Structure(nodes, members, supports, tuple(loads), givens)
    return ShaftTask(Shaft(structure, dict(zip(members, names, strict=True)), bore), known, numbers.loads_in_newtons)
