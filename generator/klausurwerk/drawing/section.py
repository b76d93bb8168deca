"""Draws a cross-section, with y to the left and z downwards."""

import cmath
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
import shapely
from shapely.ops import orient, polylabel, substring

from klausurwerk.algebra.symbolic import Expr
from klausurwerk.drawing import symbols
from klausurwerk.drawing.canvas import AROUND, Canvas, unit
from klausurwerk.drawing.scene import (
    DASHED,
    DOWN,
    HAIR,
    LEFT,
    RIGHT,
    SOLID,
    UP,
    Label,
    Pen,
    Rect,
    Referent,
    arc,
)
from klausurwerk.mechanics.section import Arc, Point, Polygon, Section, Shape, Wall
from klausurwerk.mechanics.section_numerics import along
from klausurwerk.mechanics.section_outline import geometry, points_of, solid
from klausurwerk.typeset.boxes import Atom, Box, words
from klausurwerk.typeset.lower import name_box

_MATTER, _THIN_MATTER, _VOID = Pen(0.4, fill=14), Pen(0.25, fill=20), Pen(0.4, fill=0)
_DARKER = 38  # per cent of black, for one of two zones
_WALL, _SLIT = 1.3, 1.6  # mm, the first for the thinnest wall
_HAIRLINE, _NEAR_EDGE = 0.001, 0.05  # mm within which two cuts are one, and within which a cut is an edge
_NEAR_JOINT = 3  # mm from the end of a wall; a thickness that stands nearer could be that of the other wall
_DOT = 0.85  # mm, the radius of a marked point
# The name of a point to choose among, in mm: how far its centre lies from the point, the least distance from any
# other point, and the distance beyond which more is no better
_NAME_DISTANCE, _LEAST_CLEARANCE, _AMPLE_CLEARANCE = 3.5, 3, 9
_PLAINLY_NEARER = 1.3  # any other point is at least so many times as far from the name as its own
_WIDE_ANGLE = 0.7  # radians; the label of a wider angle fits between its legs
_SHORT_ARC = 5.5  # mm; the label of a shorter arc stands beside it
_BEFORE_TIP = 3  # mm from the arc of an angle to the tip of an axis
_RIM_STEP = 3  # mm between the places along the rim of a zone where its name may stand
_FAR_SHARE = 0.4  # of the depth of a zone; its name stands no nearer to the line that bounds it
_SENSE_BEYOND, _SENSE_RADIUS, _SENSE_ANGLE = 4.2, 7.0, 0.95  # mm, mm and radians, of the arrow for positive angles


def on_page(place: Any) -> Any:
    """A point y + iz, or an array of them, as a point of the page, where y runs to the left."""
    return -place.conjugate()


def _points(ring: Any) -> list[complex]:
    return [complex(*pair) for pair in shapely.get_coordinates(ring)[:-1]]


def _spots_around(zone: Any, centre: complex, normal: complex) -> list[tuple[complex, complex]]:
    """Points on the rim of a zone, each with the direction outwards. The farthest along the `normal` come first."""
    spots = []
    for piece in (each for each in shapely.get_parts(zone) if each.area):
        rim = _points(orient(piece).exterior.segmentize(_RIM_STEP))
        spots += [((start + end) / 2, -1j * (end - start)) for start, end in pairwise([*rim, rim[0]]) if start != end]
    depths = {spot: ((spot[0] - centre) / normal).real for spot in spots}
    least = _FAR_SHARE * max(depths.values())
    return sorted((spot for spot in spots if depths[spot] >= least), key=lambda spot: -round(depths[spot], 6))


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
        """The point of the section on the canvas."""
        return complex(on_page(self.section.place(point)) * self.scale)

    def _scaled(self, area: Any) -> Any:
        return shapely.transform(area, lambda pairs: pairs * (-self.scale, self.scale))

    @property
    def matter(self) -> Any:
        """The solid parts of the section, as an area on the canvas."""
        return self._scaled(solid(self.section))

    def _width(self, wall: Wall | Arc) -> float:
        """How thick a wall is drawn, in mm. It is not to scale, but a thicker wall looks thicker."""
        thinnest = min(self.section.number(each.t) for each in self.section.walls)
        return _WALL * min(2, self.section.number(wall.t) / thinnest)

    def _area(self) -> Any:
        """All that is drawn of the section, with its walls, as an area on the canvas."""
        section, areas = self.section, [self.matter]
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
        return shapely.union_all(areas).simplify(0.005)

    @property
    def _pen(self) -> Pen:
        return _THIN_MATTER if self.section.walls else _MATTER

    def body(self) -> None:
        """Draws the section itself, shaded."""
        self._fill(self._area(), self._pen)

    def _fill(self, area: Any, pen: Pen) -> None:
        pieces = [piece for piece in shapely.get_parts(area) if piece.area]
        for piece in sorted(pieces, key=lambda piece: -piece.envelope.area):
            self.canvas.polygon(*_points(piece.exterior), pen=pen)
            for ring in piece.interiors:
                self.canvas.polygon(*_points(ring), pen=Pen(pen.width, fill=_VOID.fill))

    def _cuts(self, shapes: Sequence[Shape]) -> None:
        """Draws those edges of the pieces dashed that are no edges of the section, each once."""
        edges = [self._scaled(geometry(self.section, each)).boundary for each in shapes if isinstance(each, Polygon)]
        inner = shapely.union_all(edges, grid_size=_HAIRLINE).difference(self.matter.boundary.buffer(_NEAR_EDGE))
        for cut in shapely.get_parts(shapely.line_merge(inner)):
            self.canvas.line(*(complex(*pair) for pair in cut.coords), pen=DASHED)

    def pieces(self, shapes: Sequence[Shape], centres: Sequence[Point]) -> None:
        """Draws the pieces dashed and numbered. The number of a piece with holes stands on what is left of it."""
        if any(isinstance(each, Polygon) for each in shapes):
            self._cuts(shapes)
        holes = shapely.union_all([geometry(self.section, each) for each in shapes if getattr(each, "hole", False)])
        for number, (shape, centre) in enumerate(zip(shapes, centres, strict=True), 1):
            own, place = geometry(self.section, shape), self.at(centre)
            if getattr(shape, "hole", False):
                spots = [(place, way) for way in (0j, *AROUND)]
            elif not own.area or own.intersection(holes).area < 1e-6 * own.area:
                self.canvas.circle(place, 0.45, SOLID)
                spots = [(place, way) for way in AROUND]
            else:
                rest = max(shapely.get_parts(own.difference(holes)), key=lambda part: part.area)
                place = complex(*polylabel(self._scaled(rest), 0.2).coords[0]) if rest.area else place
                spots = [(place, way) for way in (0j, *AROUND)]
            referent = Referent("piece", (place,))
            self.canvas.label_among(Atom("number", str(number)), spots, gap=0.7, circled=True, referent=referent)

    def mark(self, point: Point, name: str, *, outwards: bool = False, away: complex = 0) -> None:
        """Draws a dot. Its name stands in the direction `away`, or `outwards` from the section, if there is room."""
        place = self.at(point)
        self.canvas.circle(place, _DOT, SOLID)
        if outwards and not away:
            away = place - self.box.centre
        ways = sorted(AROUND, key=lambda way: -round((way / away).real, 6)) if abs(away) > 1e-6 else AROUND
        self.canvas.name(name, place, *ways, gap=1.1)

    def options(self, named: Mapping[str, Point]) -> bool:
        """Draws points to choose among. Returns whether each name is plainly nearest to its own."""
        places, is_unambiguous = [self.at(point) for point in named.values()], True
        names: list[complex] = []  # the centres of those that are placed
        for place in places:
            self.canvas.circle(place, _DOT, SOLID)
        for name, place in zip(named, places, strict=True):
            others = [other for other in places if other != place]
            room = {
                way: min([_AMPLE_CLEARANCE, *(abs(place + _NAME_DISTANCE * way - each) for each in others + names)])
                for way in AROUND
            }
            ways = sorted(AROUND, key=lambda way: -round(room[way]))
            ways = [way for way in ways if room[way] > _LEAST_CLEARANCE] or ways
            self.canvas.name(name, place, *ways, gap=1.1)
            self.canvas.place_labels()
            centre = next(shape.centre for shape in reversed(self.canvas.shapes) if isinstance(shape, Label))
            names.append(centre)
            if any(abs(centre - other) <= _PLAINLY_NEARER * abs(centre - place) for other in others):
                is_unambiguous = False
        return is_unambiguous

    def corners(self, named: Mapping[str, Point]) -> None:
        """Marks the corners of the convex hull, given in order. Each name stands off the tip of its corner."""
        places = [self.at(point) for point in named.values()]
        for index, (name, point) in enumerate(named.items()):
            edges = (places[index] - places[(index + step) % len(places)] for step in (-1, 1))
            self.mark(point, name, outwards=True, away=sum(unit(edge) for edge in edges if edge))

    def frame_of_reference(self, origin: Point, name: str, corners: Mapping[str, Point]) -> None:
        """Draws the axes, the named corners, and the origin unless it is one of them."""
        self.axes(origin)
        self.corners(corners)
        if all(abs(self.at(origin) - self.at(point)) > 1e-6 for point in corners.values()):
            self.mark(origin, name, away=UP + RIGHT)

    def sense_of_angles(self, origin: Point) -> None:
        """Draws a short curved arrow from the y axis towards z, outside the section."""
        start = self.at(origin) + LEFT * (self.reach(origin, LEFT) + _SENSE_BEYOND)
        bend = arc(start + _SENSE_RADIUS, _SENSE_RADIUS, np.pi, np.pi + _SENSE_ANGLE)
        self.canvas.arrow(*bend, head=1.8)
        self.canvas.label(words("+"), bend[len(bend) // 2], RIGHT, LEFT, gap=0.8)

    def leaning_load(self, angle: float, load: Box, lean: Box, caption: Box) -> None:
        """Draws a load that leans from z towards y by the `angle`.

        It stands above the section and clear of it, because it gives only the direction.
        """
        way = DOWN * cmath.exp(1j * angle)
        start = complex(self.box.centre.real, self.box.top - 21)
        self.canvas.line(start, start + 14 * DOWN, pen=DASHED)
        self.canvas.arrow(start, start + 14 * way, pen=symbols.FORCE_PEN, head=2.8)
        points, side = arc(start, 8, -np.pi / 2, -np.pi / 2 - angle), LEFT if angle > 0 else RIGHT
        self.canvas.line(*points, pen=HAIR)
        middle = points[len(points) // 2]
        inside = [(middle, middle - start)] if abs(angle) > _WIDE_ANGLE else []
        self.canvas.label_among(lean, [*inside, (points[0], -side)], gap=0.8)
        self.canvas.label(load, start + 12 * way, way * 1j * np.sign(angle), way, gap=1.4)
        self.canvas.label(caption, start, -side, UP, gap=2)

    def reach(self, origin: Point, way: complex) -> float:
        """How far a ray runs until it has left the section's box."""
        start, box = self.at(origin), self.box
        across = ((box.right if way.real > 0 else box.left) - start.real) / way.real if abs(way.real) > 1e-9 else 1e9
        down = ((box.bottom if way.imag > 0 else box.top) - start.imag) / way.imag if abs(way.imag) > 1e-9 else 1e9
        return max(0, min(across, down))

    def touches(self, point: Point) -> bool:
        """Whether the point lies on a thin wall."""
        place = self.section.place(point)
        spot = shapely.Point(place.real, place.imag)
        return any(geometry(self.section, wall).distance(spot) * self.scale < _WALL for wall in self.section.walls)

    def axes(self, origin: Point, names: tuple[str, str] = ("y", "z"), angle: float = 0, beyond: float = 7) -> None:
        """Draws both axes, turned by the angle. They reach `beyond` mm out of the section's box."""
        for name, way in zip(names, (LEFT, DOWN), strict=True):
            way *= cmath.exp(-1j * angle)
            symbols.axis(self.canvas, self.at(origin), way * (self.reach(origin, way) + beyond), name)

    def line(self, origin: Point, angle: float, text: Box, pen: Pen, beyond: float) -> None:
        """Draws a labelled line right across the section, and `beyond` mm out of its box at both ends."""
        way = LEFT * cmath.exp(-1j * angle)
        ends = [self.at(origin) + each * (self.reach(origin, each) + beyond) for each in (way, -way)]
        self.canvas.line(*ends, pen=pen)
        self.canvas.label_among(text, [(ends[1], -way), (ends[0], way)])

    def _zone(self, origin: Point, way: complex) -> Any:
        """The part of the section beyond a line through the origin. `way`, as y + iz, leads squarely away from it."""
        reach = 2 * abs(self.box.size) * unit(on_page(way))
        half = [self.at(origin) + reach * corner for corner in (1j, 1 + 1j, 1 - 1j, -1j)]
        return self._area().intersection(shapely.Polygon([(each.real, each.imag) for each in half]))

    def shade_zone(self, origin: Point, way: complex) -> None:
        """Shades the section darker on that side of the origin to which `way` points."""
        self._fill(self._zone(origin, way), Pen(self._pen.width, fill=_DARKER))

    def name_zone(self, origin: Point, way: complex, text: Box) -> None:
        """Names the side to which `way` points, at its rim and as far out as there is room."""
        self.canvas.label_among(text, _spots_around(self._zone(origin, way), self.at(origin), unit(on_page(way))))

    def angles(self, origin: Point, named: Mapping[str, float], beyond: float) -> None:
        """Draws the angles as arcs from the y axis, between axes that reach `beyond` mm out of the section's box.

        The narrower of two gets the wider arc, and each name stands where its arc is alone.
        """
        outside = beyond - _BEFORE_TIP
        centre, inner = self.at(origin), self.reach(origin, LEFT) + outside
        for name, angle in sorted(named.items(), key=lambda item: abs(item[1])):
            radius = min(inner, self.reach(origin, LEFT * cmath.exp(-1j * angle)) + outside, 30)
            points, inner = arc(centre, radius, np.pi, np.pi + angle), max(radius - 6.5, 5)
            self.canvas.arrow(*points, pen=HAIR, head=1.6)
            start = max((abs(each) for each in named.values() if 0 < each / angle < 1), default=0) / abs(angle)
            ways = (LEFT * cmath.exp(-1j * angle * (start + (1 - start) * share)) for share in (0.5, 0.3, 0.7))
            spots = [(centre + way * radius, way) for way in ways]
            beside = [(points[-1], points[-1] - points[-2]), (points[0], points[0] - points[1])]
            self.canvas.label_among(
                name_box(name), beside + spots if abs(angle) * radius < _SHORT_ARC else spots + beside, gap=0.7
            )

    def radii(self, label: Callable[[Expr], Box]) -> None:
        """Draws a labelled arrow from the centre to the rim of each circle and arc."""
        round_ones = self.section.curved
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
            spots += [(centre + way * radius, way), *((centre, each) for each in AROUND)]
            spots += [(centre + each * radius, each) for each in sorted(AROUND, key=lambda each: abs(each - way))]
            self.canvas.label_among(label(shape.radius), spots, gap=0.5)

    def thicknesses(self) -> None:
        """Writes the thickness beside each thin wall, on the inside if there is room."""
        ends = [self.at(point) for wall in self.section.walls for point in (wall.start, wall.end)]
        for wall in self.section.walls:
            shares = np.array([0.5, 0.3, 0.7] if isinstance(wall, Wall) else [0.65, 0.8, 0.2])
            points, slopes = map(on_page, along(self.section, wall, shares))
            spots = []
            for point, slope in zip(map(complex, points * self.scale), slopes, strict=True):
                normal = unit(complex(slope)) * 1j
                inwards = normal if ((self.box.centre - point) / normal).real > 0 else -normal
                spots += [(point, inwards), (point, -inwards)]
            spots.sort(key=lambda spot: min(abs(spot[0] - end) for end in ends) < _NEAR_JOINT)
            self.canvas.label_among(self.length(wall.t), spots, gap=self._width(wall) / 2 + 0.6)
