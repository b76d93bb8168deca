"""The file of a cross-section (`kind: section`), and that of a round bar to cut a rectangle from."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Literal

import sympy
from pydantic import Field

from klausurwerk.algebra.symbolic import Expr
from klausurwerk.algebra.units import FORCE, LENGTH, NONE, PER_LENGTH, STRESS, Dimension
from klausurwerk.files.yamlfile import Schema, YamlFile
from klausurwerk.mechanics.girder import Girder, RoundBar
from klausurwerk.mechanics.section import Arc, Disc, Point, Polygon, Section, Shape, Wall, rectangle
from klausurwerk.mechanics.section_checks import check_joints
from klausurwerk.problem_files.quantities import Quantities
from klausurwerk.problem_files.section_units import UnitRecord

MAX_PARTS = 30
_Pair = tuple[str, str]
# What each kind of part may have besides its own key
_KEYS = {
    "rectangle": ("at", "hole"),
    "circle": ("at", "hole", "t"),
    "polygon": ("hole",),
    "wall": ("t",),
    "arc": ("at", "t", "from", "to"),
}


class _PartEntry(Schema):
    rectangle: _Pair | None = None
    circle: str | None = None
    polygon: list[_Pair] | None = Field(None, min_length=3, max_length=40)
    wall: list[_Pair] | None = Field(None, min_length=2, max_length=20)
    arc: str | None = None
    at: _Pair = ("0", "0")
    hole: bool = False
    t: str | None = None
    first: str = Field("0", alias="from")
    to: str | None = None


class _BeamEntry(Schema):
    supports: Literal["cantilever", "simple"] = "cantilever"
    length: str
    E: str
    F: str | None = None
    q: str | None = None
    angle: str = "0"


class _SectionEntry(Schema):
    kind: Literal["section"]
    given: dict[str, str | None] = Field(default_factory=dict)
    parts: list[_PartEntry] = Field(min_length=1, max_length=MAX_PARTS)
    beam: _BeamEntry | None = None
    method: str | None = None


class _RoundBarEntry(Schema):
    kind: Literal["round-bar"]
    given: dict[str, str | None] = Field(default_factory=dict)
    diameter: str
    stress: str


def _angle(numbers: Quantities, text: str, *place: str | int) -> Expr:
    angle = numbers.read(text, NONE, *place)
    if angle.free_symbols or (angle != 0 and not (angle / sympy.pi).is_Rational):
        raise numbers.file.error(f"give the angle in degrees, as in 30°, not as '{text}'", *place)
    return angle


def _shapes(numbers: Quantities, units: UnitRecord, index: int, entry: _PartEntry) -> Iterator[Shape]:
    file, keys = numbers.file, entry.model_dump(exclude_unset=True, by_alias=True)
    if len(kinds := [key for key in _KEYS if key in keys]) != 1:
        raise file.error(f"a part needs exactly one of {', '.join(_KEYS)}", "parts", index)
    kind = kinds[0]
    if stray := next((key for key in keys if key not in (kind, *_KEYS[kind])), None):
        raise file.error(
            f"'{stray}' does not go with '{kind}', which takes {', '.join(_KEYS[kind])}", "parts", index, stray
        )
    if entry.t is None and kind in ("wall", "arc"):
        raise file.error(f"the {kind} needs its thickness 't'", "parts", index)
    if entry.t and entry.hole:
        raise file.error("a circle with 't' is a thin tube, and cannot be a hole", "parts", index)

    def length(text: str, key: str, *, positive: bool = False) -> Expr:
        units.note(text, LENGTH, "parts", index, key)
        return numbers.read(text, LENGTH, "parts", index, key, positive=positive)

    def size(text: str, key: str = kind) -> Expr:
        return length(text, key, positive=True)

    def point(pair: _Pair, key: str = kind) -> Point:
        return length(pair[0], key), length(pair[1], key)

    def thickness() -> Expr:
        return size(entry.t or "", "t")

    if entry.rectangle:
        width, height = map(size, entry.rectangle)
        yield rectangle(point(entry.at, "at"), width, height, entry.hole)
    elif entry.polygon:
        points = list(map(point, entry.polygon))
        yield Polygon(
            tuple(each for each, after in pairwise([*points, points[0]]) if each != after) or tuple(points), entry.hole
        )
    elif entry.wall:
        yield from (Wall(start, end, thickness()) for start, end in pairwise(list(map(point, entry.wall))))
    elif entry.circle:
        radius, centre = size(entry.circle), point(entry.at, "at")
        yield Arc(centre, radius, thickness(), closed=True) if entry.t else Disc(centre, radius, entry.hole)
    else:
        first = _angle(numbers, entry.first, "parts", index, "from")
        last = _angle(numbers, entry.to, "parts", index, "to") if entry.to else first + 2 * sympy.pi
        if not 0 < last - first <= 2 * sympy.pi:
            raise file.error("'to' must lie above 'from', by 360° at most", "parts", index, "to")
        radius = size(entry.arc or "")
        yield Arc(point(entry.at, "at"), radius, thickness(), first, last)


def _girder(numbers: Quantities, units: UnitRecord, entry: _BeamEntry) -> Girder:
    if (entry.F is None) == (entry.q is None):
        raise numbers.file.error("the beam needs either a force F or a line load q", "beam")

    def named(name: str, key: str, dimension: Dimension) -> Expr:
        units.note(getattr(entry, key), dimension, "beam", key)
        return numbers.named(name, getattr(entry, key), dimension, "beam", key, positive=True)

    return Girder(
        entry.supports,
        named("l", "length", LENGTH),
        named("E", "E", STRESS),
        named("q_0", "q", PER_LENGTH) if entry.F is None else named("F", "F", FORCE),
        entry.q is not None,
        _angle(numbers, entry.angle, "beam", "angle"),
    )


def read_section(file: YamlFile) -> tuple[Section, Girder | None, str | None]:
    """Reads a section with its beam and the file's method. It is printed in the first unit of length that it uses."""
    entry = file.validate(_SectionEntry)
    numbers, units = Quantities(file, entry.given), UnitRecord(file, entry.given)
    numbered = [
        (index, shape) for index, part in enumerate(entry.parts) for shape in _shapes(numbers, units, index, part)
    ]
    girder = _girder(numbers, units, entry.beam) if entry.beam else None
    if "Q" in entry.given:
        units.note("Q", FORCE, "given", "Q")
        numbers.read("Q", FORCE, "given", "Q", positive=True)
    givens = numbers.finish()
    units.check()
    shapes, entries = tuple(shape for _, shape in numbered), tuple(index for index, _ in numbered)
    section = Section(shapes, givens, units.length_unit, entries)
    if entry.method is None and section.is_determined:
        with file.blamed():
            check_joints(section)
    return section, girder, entry.method


def read_round_bar(file: YamlFile) -> RoundBar:
    entry = file.validate(_RoundBarEntry)
    numbers = Quantities(file, entry.given)
    diameter = numbers.named("D", entry.diameter, LENGTH, "diameter", positive=True)
    stress = numbers.named("sigma_zul", entry.stress, STRESS, "stress", positive=True)
    return RoundBar(diameter, stress, numbers.finish())
