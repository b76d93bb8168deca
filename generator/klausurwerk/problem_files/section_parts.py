"""The parts of a cross-section and its named points, wherever a file has them."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

import sympy
from pydantic import Field

from klausurwerk.algebra.symbolic import Expr
from klausurwerk.algebra.units import LENGTH, NONE
from klausurwerk.files.yamlfile import Place, Schema
from klausurwerk.mechanics.section import Arc, Disc, Point, Polygon, Section, Shape, Wall, rectangle
from klausurwerk.problem_files.quantities import Quantities
from klausurwerk.problem_files.section_units import UnitRecord

MAX_PARTS, MAX_POINTS = 30, 12
_POINT_NAME = re.compile(r"[A-Za-z0-9]{1,12}(?:_[0-9]{1,3})?")
_Pair = tuple[str, str]
# What each kind of part may have besides its own key
_KEYS = {
    "rectangle": ("at", "hole"),
    "circle": ("at", "hole", "t"),
    "polygon": ("hole",),
    "wall": ("t",),
    "arc": ("at", "t", "from", "to"),
}


class ShapeEntry(Schema):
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


def read_angle(numbers: Quantities, text: str, *place: str | int) -> Expr:
    angle = numbers.read(text, NONE, *place)
    if angle.free_symbols or (angle != 0 and not (angle / sympy.pi).is_Rational):
        raise numbers.file.error(f"give the angle in degrees, as in 30°, not as '{text}'", *place)
    return angle


def _shapes(numbers: Quantities, units: UnitRecord, entry: ShapeEntry, *place: str | int) -> Iterator[Shape]:
    file, keys = numbers.file, entry.model_dump(exclude_unset=True, by_alias=True)
    if len(kinds := [key for key in _KEYS if key in keys]) != 1:
        raise file.error(f"a part needs exactly one of {', '.join(_KEYS)}", *place)
    kind = kinds[0]
    if stray := next((key for key in keys if key not in (kind, *_KEYS[kind])), None):
        raise file.error(f"'{stray}' does not go with '{kind}', which takes {', '.join(_KEYS[kind])}", *place, stray)
    if entry.t is None and kind in ("wall", "arc"):
        raise file.error(f"the {kind} needs its thickness 't'", *place)
    if entry.t and entry.hole:
        raise file.error("a circle with 't' is a thin tube, and cannot be a hole", *place)

    def length(text: str, key: str, *, positive: bool = False) -> Expr:
        units.note(text, LENGTH, *place, key)
        return numbers.read(text, LENGTH, *place, key, positive=positive)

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
        first = read_angle(numbers, entry.first, *place, "from")
        last = read_angle(numbers, entry.to, *place, "to") if entry.to else first + 2 * sympy.pi
        if not 0 < last - first <= 2 * sympy.pi:
            raise file.error("'to' must lie above 'from', by 360° at most", *place, "to")
        radius = size(entry.arc or "")
        yield Arc(point(entry.at, "at"), radius, thickness(), first, last)


def _point(numbers: Quantities, units: UnitRecord, name: str, pair: _Pair, place: Place) -> Point:
    if not _POINT_NAME.fullmatch(name):
        raise numbers.file.error(f"'{name[:30]}' cannot name a point; use a few letters or digits, as in P1", *place)
    for text in pair:
        units.note(text, LENGTH, *place)
    y, z = (numbers.read(text, LENGTH, *place) for text in pair)
    return y, z


def read_parts(
    numbers: Quantities,
    units: UnitRecord,
    parts: Sequence[ShapeEntry],
    points: Mapping[str, _Pair],
    *place: str | int,
    points_key: str = "stress_at",
) -> Section:
    """Reads the `parts` and the named `points` of the mapping at that `place` of the file.

    The section has the givens that are known so far; replace them once `numbers.finish` has been called.
    It is printed in the first unit of length that `units` has noted for parts.
    """
    if len(points) > MAX_POINTS:
        raise numbers.file.error(f"there are more than {MAX_POINTS} points", *place, points_key)
    numbered = [
        (index, shape)
        for index, part in enumerate(parts)
        for shape in _shapes(numbers, units, part, *place, "parts", index)
    ]
    named = {name: _point(numbers, units, name, pair, (*place, points_key, name)) for name, pair in points.items()}
    shapes, entries = tuple(shape for _, shape in numbered), tuple(index for index, _ in numbered)
    return Section(shapes, numbers.givens, units.length_unit, entries, named)
