"""Draws a cross-section, with y to the left and z downwards."""

import cmath
from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
import shapely
from shapely.ops import substring

from klausurwerk.algebra.symbolic import Expr, expand
from klausurwerk.drawing import symbols
from klausurwerk.drawing.canvas import AROUND, Canvas, arc, unit
from klausurwerk.drawing.scene import DASHED, DOWN, HAIR, LEFT, RIGHT, SOLID, Pen, Rect
from klausurwerk.mechanics.section import Arc, Disc, Point, Polygon, Section, Shape, Wall, defining_points
from klausurwerk.mechanics.section_outline import geometry, points_of, solid
from klausurwerk.typeset.boxes import Atom, Box
from klausurwerk.typeset.lower import name_box

_MATTER, _VOID = Pen(0.4, fill=14), Pen(0.4, fill=0)
_WALL, _SLIT = 1.3, 1.6  # mm, the first for the thinnest wall


def on_page(place: Any) -> Any:
    return -place.conjugate()


def _points(ring: Any) -> list[complex]:
    return [complex(*pair) for pair in shapely.get_coordinates(ring)[:-1]]


class SectionDrawing:
    def __init__(
        self, section: Section, size: complex, length: Callable[[Expr], Box], more: Iterable[Point] = ()
    ) -> None:
        """The section and the `more` points fit a box of that size. `length` writes a measure."""
        self.section, self.length, self.canvas = section, length, Canvas()
        rim = np.concatenate([points_of(section, shape) for shape in section.shapes])
        extent = Rect.around([*rim, *map(section.place, more)]).size
        self.scale = min(size.real / (extent.real or 1e-12), size.imag / (extent.imag or 1e-12))
        self.box = Rect.around(map(complex, on_page(rim) * self.scale))

    def at(self, point: Point) -> complex:
        return complex(on_page(self.section.place(point)) * self.scale)

    def _scaled(self, area: Any) -> Any:
        return shapely.transform(area, lambda pairs: pairs * (-self.scale, self.scale))

    def _width(self, wall: Wall | Arc) -> float:
        """Not to scale, but a thicker wall looks thicker."""
        thinnest = min(self.section.number(each.t) for each in self.section.walls)
        return _WALL * min(2, self.section.number(wall.t) / thinnest)

    def body(self) -> None:
        section, areas = self.section, [self._scaled(solid(self.section))]
        ends = [self.at(point) for wall in section.walls for point in (wall.start, wall.end)]
        for wall in section.walls:
            line, half = self._scaled(geometry(section, wall)), self._width(wall) / 2
            if isinstance(wall, Arc) and line.is_closed and not wall.closed:
                areas.append(substring(line, _SLIT / 2, -_SLIT / 2).buffer(half, cap_style="flat"))
                continue
            areas.append(line.buffer(half, cap_style="flat"))
            for point in (self.at(wall.start), self.at(wall.end)):
                if sum(abs(point - other) < 1e-6 for other in ends) > 1:
                    areas.append(shapely.Point(point.real, point.imag).buffer(half, quad_segs=4))
        pen = Pen(0.25, fill=20) if section.walls else _MATTER
        pieces = shapely.get_parts(shapely.union_all(areas).simplify(0.005))
        for piece in sorted(pieces, key=lambda piece: -piece.envelope.area):
            self.canvas.polygon(*_points(piece.exterior), pen=pen)
            for ring in piece.interiors:
                self.canvas.polygon(*_points(ring), pen=Pen(pen.width, fill=_VOID.fill))

    def pieces(self, shapes: Sequence[Shape], centres: Sequence[Point]) -> None:
        """Dashed and numbered."""
        for number, (shape, centre) in enumerate(zip(shapes, centres, strict=True), 1):
            rim = [complex(each) for each in on_page(points_of(self.section, shape)) * self.scale]
            if isinstance(shape, Polygon):
                self.canvas.polygon(*rim, pen=DASHED)
            self.canvas.circle(self.at(centre), 0.45, SOLID)
            self.canvas.label_among(
                Atom("number", str(number)), [(self.at(centre), way) for way in AROUND], 0.7, circled=True
            )

    def mark(self, point: Point, name: str, *, outwards: bool = False) -> None:
        place = self.at(point)
        self.canvas.circle(place, 0.85, SOLID)
        away = place - self.box.centre
        ways = sorted(AROUND, key=lambda way: -round((way / away).real, 6)) if outwards and abs(away) > 1e-6 else AROUND
        self.canvas.label(Atom("upright", name), place, *ways, gap=1.1)

    def reach(self, origin: Point, way: complex) -> float:
        """How far a ray runs until it has left the section's box."""
        start, box = self.at(origin), self.box
        across = ((box.right if way.real > 0 else box.left) - start.real) / way.real if abs(way.real) > 1e-9 else 1e9
        down = ((box.bottom if way.imag > 0 else box.top) - start.imag) / way.imag if abs(way.imag) > 1e-9 else 1e9
        return max(0, min(across, down))

    def axes(self, origin: Point, names: tuple[str, str] = ("y", "z"), angle: float = 0, beyond: float = 7) -> None:
        """Turned by the angle, and long enough to stand out."""
        for name, way in zip(names, (LEFT, DOWN), strict=True):
            way *= cmath.exp(-1j * angle)
            symbols.axis(self.canvas, self.at(origin), way * (self.reach(origin, way) + beyond), name)

    def line(self, origin: Point, angle: float, text: Box, pen: Pen) -> None:
        """Right across the section."""
        way = LEFT * cmath.exp(-1j * angle)
        ends = [self.at(origin) + each * (self.reach(origin, each) + 7) for each in (way, -way)]
        self.canvas.line(*ends, pen=pen)
        self.canvas.label_among(text, [(ends[1], -way), (ends[0], way)])

    def angle(self, origin: Point, angle: float, name: str, radius: float) -> None:
        """From the y axis."""
        points = arc(self.at(origin), radius, np.pi, np.pi + angle)
        self.canvas.arrow(*points, pen=HAIR, head=1.6)
        middle = points[len(points) // 2]
        self.canvas.label(name_box(name), middle, middle - self.at(origin), gap=0.8)

    def radii(self) -> None:
        round_ones = [shape for shape in self.section.shapes if isinstance(shape, Disc | Arc)]
        for shape in round_ones:
            centre, radius = self.at(shape.centre), self.section.number(shape.radius) * self.scale
            if isinstance(shape, Arc):
                way = LEFT * cmath.exp(-1j * self.section.number((5 * shape.first + 3 * shape.last) / 8))
            else:
                others = [self.at(other.centre) for other in round_ones if other is not shape]
                slants = [each for each in AROUND if each.real and each.imag]
                way = max(
                    slants, key=lambda each: round(min((abs(centre + each * radius - o) for o in others), default=0), 3)
                )
            self.canvas.circle(centre, 0.35, SOLID)
            self.canvas.arrow(centre, centre + way * radius, pen=HAIR, head=1.8)
            spots = [(centre + way * radius * share, side) for share in (0.6, 0.75) for side in (way * 1j, way * -1j)]
            self.canvas.label_among(self.length(shape.radius), [*spots, (centre + way * radius, way)], gap=0.5)

    def thicknesses(self) -> None:
        for wall in self.section.walls:
            points = on_page(points_of(self.section, wall)) * self.scale
            start, end = (points[0], points[1]) if isinstance(wall, Wall) else (points[8], points[10])
            normal = unit(complex(end - start)) * 1j
            spots = [(complex(start + (end - start) * share), way) for share in (0.3, 0.7) for way in (normal, -normal)]
            self.canvas.label_among(self.length(wall.t), spots, gap=self._width(wall) / 2 + 0.6)

    def _chain(self, points: Sequence[Point], axis: int, level: float) -> None:
        """Below the section (axis 0) or to its right, with thin lines that lead to it."""
        out = (DOWN, RIGHT)[axis]
        nearest = {
            round(self.section.number(point[axis]), 11): point
            for point in sorted(points, key=lambda each: (self.at(each) / out).real)
        }
        ordered = [nearest[key] for key in sorted(nearest)]
        feet = [self.at(point) + out * (level - (self.at(point) / out).real) for point in ordered]
        if len(ordered) > 1:
            for point, foot in zip(ordered, feet, strict=True):
                self.canvas.line(self.at(point) + out * 1.5, foot, pen=Pen(0.1))
            texts = [self.length(expand(high[axis] - low[axis])) for low, high in pairwise(ordered)]
            symbols.dimensions(self.canvas, feet, texts, out)

    def dimensions(self, *more: Point, apart: Point | None = None) -> None:
        """Through all corners and centres. A point `apart` has chains of its own, from the outer edges."""
        points = [*more, *(point for shape in self.section.shapes for point in defining_points(shape))]
        bounds, number = self.canvas.bounds, self.section.number
        levels = max(bounds.bottom + 6, self.box.bottom + 8), max(bounds.right + 4, self.box.right + 8)
        for axis, (level, out) in enumerate(zip(levels, (DOWN, RIGHT), strict=True)):
            self._chain(points, axis, level)
            if apart:
                edge = min(points, key=lambda each: (round(number(each[axis]), 11), -(self.at(each) / out).real))
                self._chain([edge, apart], axis, level + 8.5)
        self.canvas.place_labels()
