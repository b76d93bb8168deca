"""The figures about stresses in a section: its points, the positive forces, and the diagrams over its height."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import pairwise

import numpy as np
import shapely

from klausurwerk.algebra.numbers import decimal
from klausurwerk.document.tree import Text
from klausurwerk.drawing import symbols
from klausurwerk.drawing.canvas import Canvas
from klausurwerk.drawing.diagrams import Curve, CurveLabel, scale_for, shade, titled
from klausurwerk.drawing.scene import DASHED, DOWN, HOLLOW, LEFT, MEDIUM, RIGHT, SOLID, UP, Scene, arc
from klausurwerk.drawing.section import SectionDrawing
from klausurwerk.mechanics.section import Section
from klausurwerk.mechanics.section_numerics import spread
from klausurwerk.mechanics.section_outline import points_of
from klausurwerk.mechanics.section_slices import matter_of
from klausurwerk.methods.section.sheet import ORIGIN, SectionSheet
from klausurwerk.typeset.boxes import Box
from klausurwerk.typeset.lower import lower, name_box

_POSED, _BESIDE_DIAGRAMS = 50 + 42j, 36 + 52j  # mm, width + i·height that the section may take
_HEIGHT = 20.0  # mm, of the largest ordinate
_FIRST_AXIS, _NEXT_AXIS = 40.0, 40.0  # mm from the section to the first diagram's axis, and from that to the next
_STEPS = 12  # in which the diagram of τ is drawn between two edges
_CIRCLE_STEPS = 1024  # in a quarter of a circle, for ordinates of four digits
_ARROW, _RING = 11.0, 1.7  # mm, the length of a force and the radius of the circle for N


def _mark_points(drawing: SectionDrawing) -> None:
    for name, point in drawing.section.points.items():
        drawing.mark(point, name, outwards=True)


def points_figure(sheet: SectionSheet) -> Scene:
    """The section with its dimensions, its axes and its named points."""
    drawing = sheet.drawing(_POSED, [ORIGIN])
    drawing.axes(ORIGIN)
    _mark_points(drawing)
    if all(abs(drawing.at(point) - drawing.at(ORIGIN)) > 1e-6 for point in sheet.drawn.points.values()):
        drawing.mark(ORIGIN, "O", away=UP + RIGHT)
    return sheet.dimensioned_briefly(drawing)


def section_figure(section: Section) -> tuple[Scene, Text]:
    """The dimensioned figure of a member's section, and the sentences that place its points and say all the rest."""
    sheet = SectionSheet("section-stress", section)
    figure = points_figure(sheet)
    return figure, (*sheet.posing("places", points=sheet.coordinates()), " ", *sheet.facts()["facts"])


def forces_figure(names: Sequence[str], caption: Box) -> Scene:
    """The positive directions of the named forces on the cut face, whose x axis points at the reader."""
    canvas = Canvas()
    for way, force, moment in ((LEFT, "Q_y", "M_y"), (DOWN, "Q_z", "M_z")):
        start = way * (_RING if "N" in names else 0)
        for name in (each for each in (force, moment) if each in names):
            end = start + way * _ARROW
            if name == force:
                canvas.arrow(start, end, pen=symbols.FORCE_PEN, head=2.8)
            else:
                symbols.moment_vector(canvas, start, end)
            canvas.label(name_box(name), end - way * 3, UP if way == LEFT else RIGHT, gap=1.6)
            start = end + way * 1.5
    if "N" in names:
        canvas.circle(0, _RING, HOLLOW)
        canvas.label(name_box("N"), 0, UP + RIGHT, RIGHT, gap=_RING + 0.6)
    canvas.circle(0, 0.5, SOLID)
    if "M_T" in names:
        bend = arc(0, 8.5, -0.2 * np.pi, 0.6 * np.pi)
        canvas.arrow(*bend, pen=symbols.FORCE_PEN, head=2.8)
        canvas.label(name_box("M_T"), bend[len(bend) // 2], UP + RIGHT, RIGHT)
    return titled(canvas, caption)


def _ordinate(place: float, value: float) -> CurveLabel:
    return CurveLabel(place, value, lower(decimal(Fraction(f"{value:.7g}"))))


class HeightDiagrams:
    """σ and τ over the height of a section that is bent about y, in a row beside it."""

    def __init__(self, sheet: SectionSheet, titles: Sequence[Box]) -> None:
        """There is one diagram for each of the `titles`."""
        self.section, self.drawing = sheet.drawn, sheet.drawing(_BESIDE_DIAGRAMS)
        box, canvas = self.drawing.box, self.drawing.canvas
        self._axes = [box.right + _FIRST_AXIS + _NEXT_AXIS * number for number in range(len(titles))]
        self._top, self._bottom = box.top / self.drawing.scale, box.bottom / self.drawing.scale
        _mark_points(self.drawing)
        for place, title in zip(self._axes, titles, strict=True):
            canvas.line(complex(place, box.top), complex(place, box.bottom), pen=MEDIUM)
            canvas.label(title, complex(place, box.bottom + 3), DOWN)

    def blank(self) -> Scene:
        """The axes for a student to draw on, with lines at the height of all edges."""
        box, canvas, end = self.drawing.box, self.drawing.canvas, self._axes[-1] + _HEIGHT + 4
        for level in self._levels():
            canvas.line(*(complex(x, level * self.drawing.scale) for x in (box.right + 6, end)), pen=DASHED)
        return canvas.scene(complex(end, box.top - 6))

    def _levels(self) -> list[float]:
        rims = (points_of(self.section, shape).imag for shape in self.section.shapes)
        ends = (level for rim in rims for level in (rim if len(rim) < 40 else (rim.min(), rim.max())))
        return sorted({round(float(level), 12) for level in ends})

    def _curve(self, number: int, levels: Sequence[float], values: Sequence[float], marked: Sequence[int]) -> Curve:
        """The curve of the diagram with that number. The values at the `marked` indices are written."""
        start, end = (complex(self._axes[number], level * self.drawing.scale) for level in (levels[0], levels[-1]))
        points = [((level - levels[0]) / (levels[-1] - levels[0]), v) for level, v in zip(levels, values, strict=True)]
        zero = next((index for index in range(1, len(values) - 1) if values[index] == 0), None)
        pieces = (points,) if zero is None else (points[: zero + 1], points[zero:])
        marks = (_ordinate(*points[index]) for index in marked if values[index])
        return Curve(start, end, tuple(map(tuple, pieces)), tuple(marks))

    def _shade(self, curves: Sequence[Curve]) -> None:
        shade(self.drawing.canvas, curves, -scale_for(curves, _HEIGHT))

    def normal(self, at_centroid: float, slope: float) -> None:
        """Draws σ, from its value in the centroid and its slope along z."""
        centre = spread(self.section)[1].imag
        top, bottom = (at_centroid + slope * (level - centre) for level in (self._top, self._bottom))
        if top * bottom < 0:
            levels, values = [self._top, centre - at_centroid / slope, self._bottom], [top, 0, bottom]
        else:
            levels, values = [self._top, self._bottom], [top, bottom]
        self._shade([self._curve(0, levels, values, (0, -1))])

    def _shear_curves(self, force: float) -> Iterator[Curve]:
        matter, (_, centre, matrix) = matter_of(self.section, _CIRCLE_STEPS), spread(self.section)
        left, _, right, bottom = matter.bounds

        def stress(level: float) -> float:
            width = matter.intersection(shapely.LineString([(left, level), (right, level)])).length
            part = matter.intersection(shapely.box(left, level, right, bottom))
            return float(force * part.area * (part.centroid.y - centre.imag) / (matrix[1, 1] * width))

        edges = self._levels()
        for low, high in pairwise(edges):
            hair = 1e-9 * (high - low)
            inner = [centre.imag] if low + 1e3 * hair < centre.imag < high - 1e3 * hair else []
            levels = sorted([*np.linspace(low, high, _STEPS + 1), *inner])
            is_rim = [level in (edges[0], edges[-1]) for level in levels]
            values = [
                0 if rim else stress(min(max(level, low + hair), high - hair))
                for level, rim in zip(levels, is_rim, strict=True)
            ]
            yield self._curve(-1, levels, values, [*map(levels.index, inner), 0, -1])

    def shear(self, force: float) -> None:
        """Draws τ of a solid section under that shear force along z, in the last diagram."""
        self._shade(list(self._shear_curves(force)))

    def scene(self) -> Scene:
        centroid = self.section.properties.centroid
        if all(
            abs(self.drawing.at(point) - self.drawing.at(centroid)) > 1e-6 for point in self.section.points.values()
        ):
            self.drawing.mark(centroid, "S", away=LEFT)
        level = self.drawing.at(centroid).imag
        self.drawing.canvas.line(complex(self.drawing.box.right + 2, level), complex(self._axes[-1], level), pen=DASHED)
        return self.drawing.canvas.scene()
