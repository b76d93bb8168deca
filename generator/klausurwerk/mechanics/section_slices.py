"""What a cut through a point separates from a cross-section, and the cuts through a solid one.

The shear flow across a cut balances the change of σ on the part that is cut off, so it follows from that part's static
moments.
"""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

import shapely
import sympy

from klausurwerk.algebra.symbolic import Expr, tidy
from klausurwerk.errors import ModelError
from klausurwerk.mechanics.section import Disc, Point, Polygon, Section, Shape, properties_of
from klausurwerk.mechanics.section_outline import geometry

NIL = sympy.S.Zero
_SAME = 1e-12  # m; lengths that differ by less are equal
_BESIDE = 1e-3  # of the section's size; a point whose coordinates are rounded may miss the rim by so much


class Slice(NamedTuple):
    """One piece of what is cut off. `own` has ∫ y dA and ∫ z dA from its `centre`, if that is not its centroid.

    The segment of a disc has a `chord`.
    """

    shape: Shape
    A: Expr
    centre: Point
    own: Point = (NIL, NIL)
    chord: Expr = NIL

    def first(self, axis: int, centroid: Point) -> Expr:
        """The integral of the coordinate with that index, counted from the section's centroid."""
        return self.A * (self.centre[axis] - centroid[axis]) + self.own[axis]


class CellLeg(NamedTuple):
    """A wall on the way around a cell, with its l/t.

    Its `slices` together have the mean of the static moment along it, counted from the start of the way.
    """

    length_over_t: Expr
    slices: tuple[Slice, ...]


class ShearCut(NamedTuple):
    """A cut of that `width` which separates the `slices`. The `sense` is 1 if τ counts positive into them, else −1.

    A cut through a cell separates nothing. It has the `legs` around the cell instead. The `rest` of a solid section
    lies on the other side of the cut.
    """

    width: Expr
    slices: tuple[Slice, ...]
    sense: int = 1
    legs: tuple[CellLeg, ...] = ()
    rest: tuple[Slice, ...] = ()

    def first(self, axis: int, centroid: Point) -> Expr:
        """The static moment that drives the flow: ∫ z dA for the axis 1, and ∫ y dA for 0."""
        if not self.legs:
            return first_of(self.slices, axis, centroid)
        weighted = (leg.length_over_t * first_of(leg.slices, axis, centroid) for leg in self.legs)
        return sympy.Add(*weighted) / sympy.Add(*(leg.length_over_t for leg in self.legs))


def first_of(slices: Iterable[Slice], axis: int, centroid: Point) -> Expr:
    return sympy.Add(*(each.first(axis, centroid) for each in slices))


def order_of(section: Section, difference: Expr) -> int | None:
    """The sign of a difference of lengths. None if it depends on symbols, among which a wall's thickness is small."""
    value = section.givens.value(sympy.S(difference))
    if not value.free_symbols:
        return 0 if abs(number := float(value)) < _SAME else 1 if number > 0 else -1
    return sign_if_thin(section, value)


def sign_if_thin(section: Section, value: Expr) -> int | None:
    """The sign of a value, where a thickness that is a symbol of its own is small. None if it depends on symbols."""
    if (sign := section.givens.sign(value)) is not None:
        return sign
    sizes = {free for each in section.measures for free in section.givens.value(each).free_symbols}
    thin = {free for wall in section.walls for free in section.givens.value(sympy.S(wall.t)).free_symbols} - sizes
    small = sympy.Dummy(positive=True)
    scaled = sympy.S(section.givens.value(value).xreplace({each: small * each for each in thin}))
    return section.givens.sign(scaled.as_leading_term(small)) if scaled.is_rational_function(small) else None


def open_place() -> ModelError:
    return ModelError("its place in the section depends on the ratio of symbols; give them values or relations")


def _side_of(section: Section, difference: Expr) -> int:
    if (sign := order_of(section, difference)) is None:
        raise open_place()
    return sign


def _on_line(axis: int, level: Expr, across: Expr) -> Point:
    return (across, level) if axis == 1 else (level, across)


def _polygon_beyond(section: Section, shape: Polygon, axis: int, level: Expr, side: int) -> tuple[Slice | None, Expr]:
    """The part of the polygon on that side of the line, and how wide it is at the line."""
    sides = [side * _side_of(section, point[axis] - level) for point in shape.points]
    if max(sides) <= 0:
        return None, NIL
    corners, width = list[Point](), NIL
    for index, (end, after) in enumerate(zip(shape.points, sides, strict=True)):
        start, before = shape.points[index - 1], sides[index - 1]
        if (before > 0) != (after > 0):
            slope = (end[1 - axis] - start[1 - axis]) / (end[axis] - start[axis])
            across = tidy(start[1 - axis] + slope * (level - start[axis]))
            corners.append(_on_line(axis, level, across))
            width += across if after > 0 else -across
        if after > 0:
            corners.append(end)
    part = shape if min(sides) >= 0 else Polygon(tuple(corners), shape.hole)
    is_positive = section.number(width) > 0
    own = properties_of(part, section.givens)
    return Slice(part, own.A, own.centroid), width if is_positive != shape.hole else -width


def _disc_beyond(section: Section, shape: Disc, axis: int, level: Expr, side: int) -> tuple[Slice | None, Expr]:
    """The segment of the disc on that side of the line, and its chord."""
    distance, radius, sign = side * (level - shape.centre[axis]), shape.radius, -1 if shape.hole else 1
    if _side_of(section, distance - radius) >= 0:
        return None, NIL
    if _side_of(section, distance + radius) <= 0:
        return Slice(shape, sign * sympy.pi * radius**2, shape.centre), NIL
    half = section.givens.root(radius**2 - distance**2)
    area = radius**2 * sympy.acos(tidy(distance / radius)) - distance * half
    own = _on_line(axis, sign * side * 2 * half**3 / 3, NIL)
    return Slice(shape, sign * area, shape.centre, own, 2 * half), 2 * sign * half


def _beyond(section: Section, axis: int, level: Expr, side: int) -> ShearCut:
    found = [
        _disc_beyond(section, shape, axis, level, side)
        if isinstance(shape, Disc)
        else _polygon_beyond(section, shape, axis, level, side)
        for shape in section.shapes
        if isinstance(shape, Disc | Polygon)
    ]
    width = tidy(sympy.Add(*(width for _, width in found)))
    return ShearCut(width, tuple(part for part, _ in found if part), side)


def matter_of(section: Section, steps: int = 64) -> Any:
    """The area of the solid parts for Shapely, with that many steps in a quarter of a circle."""

    def area(shape: Disc | Polygon) -> Any:
        if isinstance(shape, Polygon):
            return geometry(section, shape)
        centre = section.place(shape.centre)
        return shapely.Point(centre.real, centre.imag).buffer(section.number(shape.radius), quad_segs=steps)

    solids = [shape for shape in section.shapes if isinstance(shape, Disc | Polygon)]
    full, holes = (shapely.union_all([area(each) for each in solids if each.hole == hole]) for hole in (False, True))
    return full.difference(holes)


def _has_one_figure(section: Section, point: Point) -> bool:
    """Whether the givens fix the proportions of the section and the point, so that floats can decide."""
    size = next(each for each in section.measures if section.givens.value(each) != 0)
    return section.is_determined and not any(tidy(section.givens.value(each / size)).free_symbols for each in point)


def _size(matter: Any) -> float:
    left, top, right, bottom = matter.bounds
    return float(max(right - left, bottom - top))


def is_in_solid(section: Section, point: Point) -> bool:
    """Whether the point lies in the solid parts or on their rim. With open proportions, the lecturer is trusted."""
    if len(section.walls) == len(section.shapes):
        return False
    if not _has_one_figure(section, point):
        return True
    matter, place = matter_of(section), section.place(point)
    return bool(matter.distance(shapely.Point(place.real, place.imag)) <= _BESIDE * _size(matter))


def _sides_that_hold(section: Section, point: Point, axis: int) -> Iterator[int]:
    """The sides of the line through the point on which there is matter right at the point."""
    matter, place = matter_of(section), section.place(point)
    reach = _BESIDE * _size(matter)
    for side in (1, -1):
        centre = place + side * reach * (1j if axis == 1 else 1)
        near = shapely.box(centre.real - reach, centre.imag - reach, centre.real + reach, centre.imag + reach)
        if matter.intersection(near).area > 1e-3 * near.area:
            yield side


def is_mirrored(matter: Any, axis: int) -> bool:
    """Whether the area is symmetric about the line through its centroid along the axis with that index."""
    middle, signs = shapely.get_coordinates(matter.centroid), (-1, 1) if axis == 1 else (1, -1)
    image = shapely.transform(matter, lambda pairs: middle + signs * (pairs - middle))
    return bool(matter.symmetric_difference(image).area < 1e-6 * matter.area)


def _check_one_stress(section: Section, point: Point, axis: int) -> None:
    """Raises `ModelError` unless τ can be taken as constant along the line through the point."""
    matter, place = matter_of(section), section.place(point)
    size = _size(matter)
    if len(shapely.get_parts(matter.buffer(1e-9 * size))) > 1:
        raise ModelError("the parts fall apart, so they cannot share a shear force")
    way = 1 if axis == 1 else 1j
    for shift in (1e-7, -1e-7):
        ends = [place + size * way * (2 * each + 1j * shift) for each in (-1, 1)]
        chords = matter.intersection(shapely.LineString([(end.real, end.imag) for end in ends]))
        if len(shapely.get_parts(chords)) <= 1:
            return
    if not is_mirrored(matter, axis):
        raise ModelError(
            "the cut through it meets several webs of an unsymmetric section, so Q S/(I b) does not hold; "
            "give the section by its thin 'wall's"
        )


def solid_cut(section: Section, point: Point, axis: int) -> tuple[ShearCut, bool]:
    """The cut through the point along which the coordinate with that index is constant, and whether τ jumps there.

    In a step of the width, it runs through the narrower side, if the point belongs to that. τ counts along the axis.
    """
    cuts = {side: _beyond(section, axis, point[axis], side) for side in (1, -1)}
    wide = [side for side, cut in cuts.items() if order_of(section, cut.width) != 0]
    if not wide or not all(cut.slices for cut in cuts.values()):  # on the outer edge
        return ShearCut(cuts[wide[0]].width if wide else NIL, ()), False
    is_step = order_of(section, cuts[1].width - cuts[-1].width) != 0
    if _has_one_figure(section, point):
        _check_one_stress(section, point, axis)
        wide = [side for side in _sides_that_hold(section, point, axis) if side in wide] or wide
    elif is_step and order_of(section, cuts[1].width - cuts[-1].width) is None:
        raise open_place()
    width = min((cuts[side].width for side in wide), key=section.number)
    outwards = 1 if section.number(point[axis] - section.properties.centroid[axis]) >= 0 else -1
    shorter = min(cuts.values(), key=lambda cut: (len(cut.slices), cut.sense != outwards))
    return shorter._replace(width=width, rest=cuts[-shorter.sense].slices), is_step and len(wide) > 1
