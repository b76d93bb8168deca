"""Cross-sections of polygons, circles, holes and thin walls, and their exact properties.

y points left and z down, as on a positive cut face seen from the front. Angles count from y towards z, which is
counter-clockwise on the page, and I_yz = −∫ y z dA.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, reduce
from typing import NamedTuple

import sympy

from klausurwerk.algebra.givens import Given, Givens
from klausurwerk.algebra.symbolic import Expr, expand, symbol, tidy

Point = tuple[Expr, Expr]


@dataclass(frozen=True)
class Polygon:
    points: tuple[Point, ...]
    hole: bool = False


@dataclass(frozen=True)
class Disc:
    centre: Point
    radius: Expr
    hole: bool = False


@dataclass(frozen=True)
class Wall:
    """A straight piece of a thin-walled section, given by its centre line. Terms in t³ are neglected."""

    start: Point
    end: Point
    t: Expr

    def reversed(self) -> "Wall":
        return Wall(self.end, self.start, self.t)


@dataclass(frozen=True)
class Arc:
    """A curved wall from the angle `first` to `last`. A full turn is slit there, unless it is `closed`."""

    centre: Point
    radius: Expr
    t: Expr
    first: Expr = sympy.S.Zero
    last: Expr = 2 * sympy.pi
    closed: bool = False

    def at(self, angle: Expr) -> Point:
        return self.centre[0] + self.radius * sympy.cos(angle), self.centre[1] + self.radius * sympy.sin(angle)

    @property
    def start(self) -> Point:
        return self.at(self.first)

    @property
    def end(self) -> Point:
        return self.at(self.last)

    def reversed(self) -> "Arc":
        return replace(self, first=self.last, last=self.first)


Shape = Polygon | Disc | Wall | Arc


def defining_points(shape: Shape) -> tuple[Point, ...]:
    """The corners of a polygon, the ends of a straight wall, or the centre of a disc or arc."""
    if isinstance(shape, Disc | Arc):
        return (shape.centre,)
    return shape.points if isinstance(shape, Polygon) else (shape.start, shape.end)


def plain_part(length: Expr) -> Expr:
    """The part of a length that is a plain number, such as 2 in a + 2."""
    return sympy.Add(*(term for term in sympy.Add.make_args(expand(length)) if not term.free_symbols))


def rectangle(centre: Point, width: Expr, height: Expr, hole: bool = False) -> Polygon:
    halves = sympy.S(width) / 2, sympy.S(height) / 2
    corners = ((-1, -1), (1, -1), (1, 1), (-1, 1))
    return Polygon(tuple((centre[0] + y * halves[0], centre[1] + z * halves[1]) for y, z in corners), hole)


class Properties(NamedTuple):
    """Area, centroid, and the second moments about the centroid. The area and the moments of a hole are negative."""

    A: Expr
    y_S: Expr
    z_S: Expr
    I_y: Expr
    I_z: Expr
    I_yz: Expr

    @property
    def centroid(self) -> Point:
        return self.y_S, self.z_S

    @property
    def second_moments(self) -> tuple[Expr, Expr, Expr]:
        return self.I_y, self.I_z, self.I_yz


def _about_origin(shape: Polygon | Arc) -> list[Expr]:
    """The integrals of 1, y, z, z², y² and y z. Those of an arc are about its centre."""
    if isinstance(shape, Arc):
        r, angle = shape.radius, sympy.Dummy()
        cos, sin = sympy.cos(angle), sympy.sin(angle)
        squares = ((angle - sin * cos) / 2, (angle + sin * cos) / 2, sin**2 / 2)
        primitives = (angle, r * sin, -r * cos, *(r**2 * each for each in squares))
        return [r * shape.t * (each.subs(angle, shape.last) - each.subs(angle, shape.first)) for each in primitives]
    sums = [sympy.S.Zero] * 6
    for (y, z), (v, w) in zip(shape.points, (*shape.points[1:], shape.points[0]), strict=True):
        terms = (12, 4 * (y + v), 4 * (z + w), 2 * (z * z + z * w + w * w), 2 * (y * y + y * v + v * v))
        terms_of_edge = (*terms, 2 * y * z + y * w + v * z + 2 * v * w)
        sums = [total + sympy.S(y * w - v * z) * term / 24 for total, term in zip(sums, terms_of_edge, strict=True)]
    return sums


def upright_sides(polygon: Polygon, givens: Givens) -> Point | None:
    """The width and the height of a rectangle whose sides lie along the axes. None for any other polygon."""
    if len(polygon.points) != 4:
        return None
    (y, z), second, (v, w), fourth = polygon.points
    if {second, fourth} != {(y, w), (v, z)}:
        return None
    b, h = (side if givens.sample(side) > 0 else -side for side in map(sympy.S, (v - y, w - z)))
    return b, h


def properties_of(shape: Shape, givens: Givens) -> Properties:
    """The exact properties of one shape."""
    nil = sympy.S.Zero
    if isinstance(shape, Disc):
        area = sympy.pi * shape.radius**2 * (-1 if shape.hole else 1)
        return Properties(area, *shape.centre, area * shape.radius**2 / 4, area * shape.radius**2 / 4, nil)
    if isinstance(shape, Wall):
        (y, z), (v, w) = shape.start, shape.end
        area = shape.t * givens.root((v - y) ** 2 + (w - z) ** 2)
        seconds = (area * each / 12 for each in ((w - z) ** 2, (v - y) ** 2, (y - v) * (w - z)))
        return Properties(*map(tidy, (area, sympy.S(y + v) / 2, sympy.S(z + w) / 2, *seconds)))
    if isinstance(shape, Polygon) and (sides := upright_sides(shape, givens)):
        (b, h), area = sides, sides[0] * sides[1] * (-1 if shape.hole else 1)
        y, z = (sympy.S(near + far) / 2 for near, far in zip(shape.points[0], shape.points[2], strict=True))
        return Properties(*map(tidy, (area, y, z, area * h**2 / 12, area * b**2 / 12, nil)))
    sums = _about_origin(shape)
    sign = (1 if givens.sample(sums[0]) > 0 else -1) * (-1 if isinstance(shape, Polygon) and shape.hole else 1)
    area, first_y, first_z, zz, yy, yz = (sign * each for each in sums)
    y, z, shift = first_y / area, first_z / area, shape.centre if isinstance(shape, Arc) else (0, 0)
    values = (area, y + shift[0], z + shift[1], zz - z * first_z, yy - y * first_y, y * first_z - yz)
    return Properties(*map(tidy, values))


def combined(parts: Iterable[Properties]) -> Properties:
    """The properties of the whole that the parts make up, by Steiner's theorem."""
    parts = list(parts)
    area = sum(part.A for part in parts)
    first_y, first_z = (sum(part.A * part[axis] for part in parts) for axis in (1, 2))
    seconds = (
        sum(part.I_y + part.z_S**2 * part.A for part in parts) - first_z**2 / area,
        sum(part.I_z + part.y_S**2 * part.A for part in parts) - first_y**2 / area,
        sum(part.I_yz - part.y_S * part.z_S * part.A for part in parts) + first_y * first_z / area,
    )
    return Properties(*map(tidy, (area, first_y / area, first_z / area, *seconds)))


@dataclass(frozen=True)
class Section:
    """A cross-section of shapes. Its lengths are printed in `unit`. `entries` number its shapes as in a file.

    `points` are the named points at which stresses are wanted.
    """

    shapes: tuple[Shape, ...]
    givens: Givens = field(default_factory=Givens)
    unit: str = "mm"
    entries: tuple[int, ...] = ()
    points: Mapping[str, Point] = field(default_factory=dict, hash=False)

    @property
    def _point_coordinates(self) -> list[Expr]:
        return [sympy.S(each) for point in self.points.values() for each in point]

    @property
    def measures(self) -> list[Expr]:
        """All coordinates and radii, without the thickness of thin walls."""
        coordinates = [each for shape in self.shapes for point in defining_points(shape) for each in point]
        return [sympy.S(each) for each in (*coordinates, *(shape.radius for shape in self.curved))]

    @cached_property
    def is_determined(self) -> bool:
        """Whether the givens fix its proportions."""
        values = [value for each in self.measures if (value := self.givens.value(each)) != 0]
        return not any(tidy(value / values[0]).free_symbols for value in values)

    @property
    def has_plain_lengths(self) -> bool:
        """Whether some length is a number and no multiple of a symbol. A formula then holds only in metres."""
        lengths = (*self.measures, *self._point_coordinates, *(wall.t for wall in self.walls))
        return any(plain_part(each) != 0 for each in lengths)

    @property
    def is_flat(self) -> bool:
        """Whether it is nothing but thin walls in one line."""
        y, z, both = map(self.number, self.properties.second_moments)
        return y * z - both**2 <= 1e-9 * (y + z) ** 2

    @property
    def curved(self) -> list[Disc | Arc]:
        return [shape for shape in self.shapes if isinstance(shape, Disc | Arc)]

    @cached_property
    def properties(self) -> Properties:
        return combined(properties_of(shape, self.givens) for shape in self.shapes)

    @property
    def walls(self) -> list[Wall | Arc]:
        return [shape for shape in self.shapes if isinstance(shape, Wall | Arc)]

    def number(self, value: Expr) -> float:
        """The value as a float, with sample values for the symbols that have none."""
        if not isinstance(value, sympy.Rational):
            value = self.givens.sample(sympy.S(value))
        return int(value.p) / int(value.q) if value.is_Rational else float(value)

    def place(self, point: Point) -> complex:
        """The point as y + iz, with sample values."""
        return complex(*map(self.number, point))

    def rewritten(self, length: Callable[[Expr], Expr], thickness: Callable[[Expr], Expr]) -> "Section":
        """The section with each coordinate and radius changed by `length`, and each wall's t by `thickness`."""

        def point(old: Point) -> Point:
            return length(old[0]), length(old[1])

        def changed(shape: Shape) -> Shape:
            if isinstance(shape, Polygon):
                return replace(shape, points=tuple(map(point, shape.points)))
            if isinstance(shape, Wall):
                return Wall(point(shape.start), point(shape.end), thickness(shape.t))
            shape = replace(shape, centre=point(shape.centre), radius=length(shape.radius))
            return replace(shape, t=thickness(shape.t)) if isinstance(shape, Arc) else shape

        points = {name: point(old) for name, old in self.points.items()}
        return replace(self, shapes=tuple(map(changed, self.shapes)), points=points)

    def in_numbers(self) -> "Section":
        """The section with the values of the givens put in."""
        return self.rewritten(self.givens.value, self.givens.value)

    def in_symbols(self) -> "Section":
        """The section with its plain lengths as multiples of two new givens, a and t."""
        items = list(self.givens.items)

        def scaling(name: str, values: list[Expr]) -> Callable[[Expr], Expr]:
            plain = [abs(plain_part(each)) for each in values if plain_part(each) != 0]
            if not plain:
                return lambda value: value
            size = reduce(sympy.gcd, [each for each in plain if each.is_Rational] or plain[:1])
            names = (f"{name}_{'0' * count}".rstrip("_") for count in range(len(items) + 1))
            name = next(each for each in names if each not in self.givens.names)
            items.append(Given(name, size, self.unit))
            return lambda value: value + plain_part(value) * (symbol(name) / size - 1)

        lengths = [*self.measures, *self._point_coordinates]
        section = self.rewritten(scaling("a", lengths), scaling("t", [wall.t for wall in self.walls]))
        return replace(section.rewritten(expand, expand), givens=Givens(tuple(items)))

    def turned(self, quarters: int, mirrored: bool = False) -> "Section":
        """The section turned about the origin by that many right angles, after y has been mirrored if asked."""

        def moved(shape: Shape) -> Shape:
            if isinstance(shape, Polygon):
                return replace(shape, points=tuple(turned(point, quarters, mirrored) for point in shape.points))
            if isinstance(shape, Wall):
                return Wall(turned(shape.start, quarters, mirrored), turned(shape.end, quarters, mirrored), shape.t)
            shape = replace(shape, centre=turned(shape.centre, quarters, mirrored))
            if isinstance(shape, Disc):
                return shape
            angles = (sympy.pi - shape.last, sympy.pi - shape.first) if mirrored else (shape.first, shape.last)
            first, last = (angle + quarters * sympy.pi / 2 for angle in angles)
            return replace(shape, first=first, last=last)

        points = {name: turned(point, quarters, mirrored) for name, point in self.points.items()}
        return replace(self, shapes=tuple(map(moved, self.shapes)), points=points)


def turned(point: Point, quarters: int, mirrored: bool = False) -> Point:
    """The point turned about the origin by that many right angles, after y has been mirrored if asked."""
    y, z = -point[0] if mirrored else point[0], point[1]
    return ((y, z), (-z, y), (-y, -z), (z, -y))[quarters % 4]
