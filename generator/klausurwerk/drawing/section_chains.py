"""The chains of dimensions around a cross-section."""

from collections.abc import Sequence
from itertools import pairwise

import shapely

from klausurwerk.algebra.symbolic import expand
from klausurwerk.drawing import dimensions
from klausurwerk.drawing.scene import DOWN, RIGHT, Rect, corners
from klausurwerk.drawing.section import SectionDrawing
from klausurwerk.mechanics.section import Point, defining_points

_MOST_OVERHANG = 2.4  # mm by which a label may be wider than its step in a chain
_FEWEST_MIRRORED, _MOST_MIRRORED = 3, 7  # points of a chain that whole widths may replace
_OFF_FIGURE, _OFF_SECTION = 3.0, 8.0  # mm from the first chain to all that is drawn, and to the section
_OFF_POINT = 1.5  # mm from a point to the start of its extension line
_STUB = 3.0  # mm that an extension line may run within solid matter, or within the outline of a thin-walled section
_OUTWARDS = (DOWN, RIGHT)  # the usual side of a chain along y, and of one along z
_ALONG_AXES = (DOWN, -RIGHT)  # the sides to which the z axis and the y axis lead


class _Chains:
    def __init__(self, drawing: SectionDrawing) -> None:
        self.drawing, self.canvas, self.number = drawing, drawing.canvas, drawing.section.number
        self._drawn: list[Rect] = []
        self.canvas.place_labels()
        room, box = self.canvas.bounds.grown(_OFF_FIGURE), drawing.box.grown(_OFF_SECTION)
        self._levels = {  # how far out the next chain stands on each side
            DOWN: max(room.bottom, box.bottom),
            RIGHT: max(room.right, box.right),
            -DOWN: -min(room.top, box.top),
            -RIGHT: -min(room.left, box.left),
        }
        self._outline = shapely.box(*drawing.box.grown(0.1)) if drawing.section.walls else drawing.matter.buffer(-0.1)

    def _out(self, point: Point, side: complex) -> float:
        """How far towards that side the point lies on the canvas."""
        return (self.drawing.at(point) / side).real

    def _foot(self, point: Point, side: complex) -> complex:
        return self.drawing.at(point) + side * (self._levels[side] - self._out(point, side))

    def stations(self, points: Sequence[Point], axis: int, side: complex) -> list[Point]:
        """For each value of the coordinate, the point that is nearest to a chain on that side."""
        outermost_last = sorted(points, key=lambda each: self._out(each, side))
        nearest = {round(self.number(point[axis]), 11): point for point in outermost_last}
        return [nearest[key] for key in sorted(nearest)]

    def _across(self, point: Point, side: complex) -> float:
        """How many mm the point's extension line would run across the section, where it looks like an edge."""
        ends = (self.drawing.at(point), self._foot(point, side))
        length = float(shapely.LineString([(end.real, end.imag) for end in ends]).intersection(self._outline).length)
        return length if length > _STUB else 0

    def rows(self, points: Sequence[Point], axis: int) -> list[tuple[list[Point], complex]]:
        """The chains through the points, each with its side: one, or two where one would cross the section."""
        usual = _OUTWARDS[axis]
        near, far = (self.stations(points, axis, side) for side in (usual, -usual))
        excess = [self._across(a, usual) - self._across(b, -usual) for a, b in zip(near, far, strict=True)]
        if max(excess) <= _STUB:
            return [(near, usual)]
        if min(excess) >= -_STUB:
            return [(far, -usual)]
        # One point is in both chains, so that it ties them together.
        shared = min(range(len(excess)), key=lambda index: round(abs(excess[index])))
        return [
            ([point for index, point in enumerate(near) if excess[index] <= _STUB or index == shared], usual),
            ([point for index, point in enumerate(far) if excess[index] > _STUB or index == shared], -usual),
        ]

    def draw(self, stations: Sequence[Point], axis: int, side: complex) -> None:
        """Draws a chain on that side of the section, beyond those that are there already."""
        if len(stations) < 2:
            return
        first, feet = len(self.canvas.shapes), [self._foot(point, side) for point in stations]
        for point, foot in zip(stations, feet, strict=True):
            dimensions.extension(self.canvas, self.drawing.at(point) + side * _OFF_POINT, foot, self._drawn)
        self._drawn.append(Rect.around([feet[0] - side * 2.5, feet[-1] + side * 2.5]))
        texts = [self.drawing.length(expand(high[axis] - low[axis])) for low, high in pairwise(stations)]
        dimensions.tight_chain(self.canvas, feet, texts, side)
        reached = ((point / side).real for shape in self.canvas.shapes[first:] for point in corners(shape))
        self._levels[side] = max(reached) + _OFF_FIGURE

    def is_cramped(self, stations: Sequence[Point], axis: int) -> bool:
        """Whether a step of the chain is half a difference, or much too narrow for its label."""
        for low, high in pairwise(stations):
            step = expand(high[axis] - low[axis])
            needed = dimensions.room(self.drawing.length(step), (RIGHT, DOWN)[axis])
            halved = step.is_Add and step.as_content_primitive()[0].q > 1
            if halved or needed > self.number(step) * self.drawing.scale + _MOST_OVERHANG:
                return True
        return False


def draw_chains(drawing: SectionDrawing, *more: Point, apart: Point | None = None, symmetric: str = "") -> str:
    """Draws chains of dimensions through all corners and centres, and through the `more` points.

    A point `apart` has dimensions of its own from the outer edges. The axes that start in it lead to them.
    Across a `symmetric` axis, whole widths take the place of a cramped chain. Returns the axes where they did.
    """
    points = [*more, *(point for shape in drawing.section.shapes for point in defining_points(shape))]
    chains, mirrored = _Chains(drawing), ""
    for axis, (usual, mirror) in enumerate(zip(_OUTWARDS, "zy", strict=True)):
        stations, rows = chains.stations(points, axis, usual), chains.rows(points, axis)
        may_mirror = mirror in symmetric and _FEWEST_MIRRORED <= len(stations) <= _MOST_MIRRORED
        if may_mirror and chains.is_cramped(stations, axis):
            rows = [([stations[index], stations[-1 - index]], usual) for index in reversed(range(len(stations) // 2))]
            mirrored += mirror
        if apart and mirror not in mirrored:
            side = _ALONG_AXES[axis]
            rows.insert(0, (chains.stations([chains.stations(points, axis, side)[0], apart], axis, side), side))
        for row, side in rows:
            chains.draw(row, axis, side)
    return mirrored
