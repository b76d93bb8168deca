"""The file of a thin-walled tube (`kind: tube`)."""

from typing import Literal

from pydantic import Field

from klausurwerk.algebra.units import FORCE, LENGTH, MOMENT
from klausurwerk.files.yamlfile import Schema, YamlFile
from klausurwerk.mechanics.tube import BoxSection, Ring, Side, Tube
from klausurwerk.problem_files.quantities import Quantities

# Each load with its dimension and the name that it gets if the file gives a bare value
_LOADS = {
    "Fy": (FORCE, "F"), "Fz": (FORCE, "F"), "Fx": (FORCE, "H"), "Mx": (MOMENT, "M_T"),
    "ey": (LENGTH, "e"), "ez": (LENGTH, "e"),
}  # fmt: skip
_THICKEST = 5  # a wall may be this part of the distance from the axis


class _SectionEntry(Schema):
    r: str | None = None
    b: str | None = None
    h: str | None = None
    t: str


class _LoadsEntry(Schema):
    Fx: str | None = None
    Fy: str | None = None
    Fz: str | None = None
    Mx: str | None = None
    ey: str | None = None
    ez: str | None = None


class _PointEntry(Schema):
    x: str
    side: Side


class _TubeEntry(Schema):
    kind: Literal["tube"]
    given: dict[str, str | None] = Field(default_factory=dict)
    length: str
    section: _SectionEntry
    loads: _LoadsEntry
    point: _PointEntry


def read_tube(file: YamlFile) -> Tube:
    entry = file.validate(_TubeEntry)
    numbers = Quantities(file, entry.given)
    length = numbers.named("l", entry.length, LENGTH, "length", positive=True)
    sizes = {
        key: numbers.named(key, text, LENGTH, "section", key, positive=True)
        for key, text in entry.section.model_dump(exclude_none=True).items()
    }
    if set(sizes) not in ({"r", "t"}, {"b", "h", "t"}):
        raise file.error("a section has r and t, or else b, h and t", "section")
    section = Ring(**sizes) if "r" in sizes else BoxSection(**sizes)
    loads = {
        key: numbers.named(_LOADS[key][1], text, _LOADS[key][0], "loads", key)
        for key, text in entry.loads.model_dump(exclude_none=True).items()
    }
    place = numbers.named("a", entry.point.x, LENGTH, "point", "x")
    numbers.expect_positive(place)
    numbers.expect_positive(length - place)
    givens = numbers.finish()
    if any(givens.sign(distance) in (-1, None) for distance in (place, length - place)):
        raise file.error("P must lie on the tube: give x between 0 and the length", "point", "x")
    if any(givens.sign(half - _THICKEST * section.t) == -1 for half in section.halves):
        raise file.error(f"the wall is too thick: t may be 1/{_THICKEST} of r, b/2 or h/2 at most", "section", "t")
    return Tube(length, section, place, entry.point.side, givens, **loads)
