"""Diagrams of section forces, stresses and displacements along members."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

import numpy as np

from klausurwerk.drawing import symbols
from klausurwerk.drawing.canvas import Canvas, unit
from klausurwerk.drawing.scene import DOWN, HAIR, HOLLOW, LEFT, MEDIUM, RIGHT, THIN, UP, Pen, Rect, Referent, Scene
from klausurwerk.typeset.boxes import Atom, Box

HEIGHT = 10.0  # mm, of the largest ordinate
_SPAN = 13.0  # mm, from the lowest to the highest ordinate of a straight member's diagram
_SIGN_RADIUS = 1.6  # mm
_ROOM_LEFT, _ROOM_RIGHT = 36.0, 16.0  # mm beside the members, for the title and the labels
_SAME_POINT = 0.01  # mm; closer points count as one
_BESIDE_EXTREME = 11  # mm; the label of a node so close to an extreme would run into that of the extreme
_NEAR_PLACE = 2.0  # mm; an extreme so close to a node has the node's label
_LABEL_REACH = 2.5  # mm from the tip of an ordinate into its label
_HALF_WALL = 3.0  # mm

SupportKind = Literal["pin", "clamp", "sleeve", "guide"]
Nodes = Mapping[str, complex]  # named in a row above a diagram


class CurveLabel(NamedTuple):
    """A labelled ordinate, at a share of the member's length."""

    place: float
    value: float
    text: Box


@dataclass(frozen=True)
class Curve:
    """Values along the line from start to end, as pieces of one sign, each a list of (share, value)."""

    start: complex
    end: complex
    pieces: tuple[tuple[tuple[float, float], ...], ...]
    marks: tuple[CurveLabel, ...]

    @property
    def normal(self) -> complex:
        """The local z direction."""
        return unit(self.end - self.start) * 1j

    @property
    def values(self) -> list[float]:
        return [value for piece in self.pieces for _, value in piece]

    @property
    def is_constant(self) -> bool:
        return len(set(self.values)) == 1

    def point(self, share: float, offset: float = 0) -> complex:
        return self.start + (self.end - self.start) * share + self.normal * offset

    def covers(self, point: complex, scale: float) -> bool:
        """Whether the point lies between the member and its drawn curve."""
        local = (point - self.start) / (self.end - self.start)
        shares, values = zip(*(each for piece in self.pieces for each in piece), strict=True)
        height, offset = float(np.interp(local.real, shares, values)) * scale, local.imag * abs(self.end - self.start)
        return 0 < local.real < 1 and min(0, height) < offset < max(0, height)


def scale_for(curves: Sequence[Curve], height: float = HEIGHT) -> float:
    """The millimetres per unit of value that make the largest ordinate `height` mm long."""
    largest = max(abs(value) for curve in curves for piece in curve.pieces for _, value in piece)
    return height / largest if largest else 0


def _compact_scale(curves: Sequence[Curve], height: float = HEIGHT) -> float:
    """Like `scale_for`, but smaller where there are values of both signs."""
    values = [0.0, *(value for curve in curves for value in curve.values)]
    return min(scale_for(curves, height), _SPAN / (max(values) - min(values) or 1))


def _sign(canvas: Canvas, curve: Curve, piece: Sequence[tuple[float, float]], scale: float) -> None:
    """A circled sign inside the area, if it has room."""
    shares, values = zip(*piece, strict=True)
    places = np.linspace(shares[0], shares[-1], 21)
    heights = np.interp(places, shares, values)
    centre = float((places * abs(heights)).sum() / (abs(heights).sum() or 1))
    value = float(np.interp(centre, shares, values))
    point = curve.point(centre, value * scale / 2)
    if abs(value * scale) > 2 * _SIGN_RADIUS and canvas.is_free(Rect.around([point]).grown(_SIGN_RADIUS - 0.5)):
        canvas.circle(point, _SIGN_RADIUS, Pen(0.2, fill=0))
        for way in (1, 1j) if value > 0 else (1,):
            canvas.line(point - way, point + way)


def _mark_constant(canvas: Canvas, curve: Curve, mark: CurveLabel, scale: float) -> None:
    """Labels a constant stretch, outside its area if there is room."""
    offset = mark.value * scale
    out = curve.normal * (1 if offset > 0 else -1)
    spots = [(curve.point(share, offset), way) for way in (out, -out) for share in (0.5, 0.3, 0.7, 0.15, 0.85)]
    referent = Referent("ordinate", (curve.point(0, offset), curve.point(1, offset)))
    canvas.label_among(mark.text, spots, gap=0.9, referent=referent)


def _mark_ordinate(canvas: Canvas, curve: Curve, mark: CurveLabel, scale: float, others: Sequence[Curve]) -> None:
    """`others` are the curves that join this one there with another ordinate."""
    tip = curve.point(mark.place, mark.value * scale)
    out = curve.normal * (1 if mark.value * scale > 0 else -1)
    inward = unit(curve.end - curve.start) * (1 if mark.place < 0.5 else -1)
    canvas.line(curve.point(mark.place), tip, pen=HAIR)
    canvas.circle(tip, 0.35, Pen(0, fill=100))
    # A value stays on its own side of the axis as long as it can, and always on its own side of a jump.
    is_jump = any(abs(other.normal - curve.normal) < _SAME_POINT for other in others)
    if not others:
        ways = [out, out + inward, out - inward, inward, -inward, inward - out, -inward - out]
    elif is_jump:
        ways = [out + inward, out, inward]
    else:
        # At a corner, a value within the area of the other member would read as one of its ordinates.
        ways = [out + inward, out, inward, out - inward, inward - out, -inward]
        ways = [way for way in ways if not any(each.covers(tip + _LABEL_REACH * way, scale) for each in others)] or ways
    canvas.label(mark.text, tip, *ways, gap=0.9, referent=Referent("ordinate", (tip,)))


def mark_ordinates(canvas: Canvas, curves: Sequence[Curve], scale: float) -> None:
    """Draws and labels the ordinates that the curves' `marks` name.

    The same value is written once on both sides of a node, round a corner, and along a constant stretch.
    """
    written: list[tuple[complex, Box]] = []  # points of the axis and of the drawn curves, with their values

    def is_new(text: Box, *points: complex) -> bool:
        seen = any(abs(point - other) < _SAME_POINT and text == own for other, own in written for point in points)
        written.extend((point, text) for point in points)
        return not seen

    constant = [(curve, mark) for curve in curves if curve.is_constant for mark in curve.marks[:1]]
    stretches = [
        (curve, mark)
        for curve, mark in constant
        if is_new(mark.text, *(curve.point(share, mark.value * scale) for share in (0, 1)))
    ]
    written += [(end, mark.text) for curve, mark in constant for end in (curve.start, curve.end)]
    ordinates = [(curve, mark) for curve in curves if not curve.is_constant for mark in curve.marks]
    for curve, mark in ordinates:
        foot, tip = curve.point(mark.place), curve.point(mark.place, mark.value * scale)
        if is_new(mark.text, foot, tip):
            joining = (each for each in curves if min(abs(each.start - foot), abs(each.end - foot)) < _SAME_POINT)
            others = [other for other in joining if other is not curve and not _meets(other, tip, scale)]
            _mark_ordinate(canvas, curve, mark, scale, others)
    for curve, mark in stretches:
        _mark_constant(canvas, curve, mark, scale)


def _meets(curve: Curve, tip: complex, scale: float) -> bool:
    """Whether the drawn curve starts or ends at the point `tip`."""
    return any(
        abs(curve.point(share, value * scale) - tip) < _SAME_POINT
        for share, value in (curve.pieces[0][0], curve.pieces[-1][-1])
    )


def finish(canvas: Canvas, curves: Sequence[Curve], title: Box, positive: complex, nodes: Nodes) -> Scene:
    """Add the titled arrow for the positive direction, and frame the diagram so that it lines up with its fellows."""
    ends = Rect.around(point for curve in curves for point in (curve.start, curve.end))
    canvas.place_labels()
    top = canvas.bounds.top - 1.5
    for name, point in nodes.items():
        canvas.line(complex(point.real, top), complex(point.real, top - 1.5), pen=HAIR)
        canvas.label(Atom("upright", name), complex(point.real, top - 1.5), UP, gap=0.7)
    origin = complex(min(canvas.bounds.left - 3, ends.left - 12), 0)
    canvas.arrow(origin - positive * 3, origin + positive * 5, head=2.0)
    canvas.label(title, origin, LEFT, gap=1.5)
    return canvas.scene(complex(ends.left - _ROOM_LEFT - 8, 0), complex(ends.right + _ROOM_RIGHT, 0))


def shade(canvas: Canvas, curves: Sequence[Curve], scale: float) -> None:
    """Draws the areas between the curves and their members, with their signs and ordinates."""
    outlines = [
        [
            curve.point(piece[0][0]),
            *(curve.point(share, value * scale) for share, value in piece),
            curve.point(piece[-1][0]),
        ]
        for curve in curves
        for piece in curve.pieces
    ]
    for outline in outlines:
        canvas.polygon(*outline, pen=Pen(0, fill=10))
    for outline in outlines:
        canvas.line(*outline, pen=THIN)
    for curve in curves:
        canvas.line(curve.start, curve.end, pen=MEDIUM)
    mark_ordinates(canvas, curves, scale)
    for curve in curves:
        for piece in curve.pieces:
            _sign(canvas, curve, piece, scale)


def diagram(curves: Sequence[Curve], title: Box, nodes: Nodes, *, upwards: bool = False) -> Scene:
    """The finished diagram of the curves. Positive values lie on the local +z side, unless `upwards`."""
    canvas = Canvas()
    shade(canvas, curves, _compact_scale(curves) * (-1 if upwards else 1))
    return finish(canvas, curves, title, UP if upwards else DOWN, nodes)


def _without_crowded_marks(curves: Sequence[Curve]) -> list[Curve]:
    """The curves without the value at a node right beside an extreme: the two labels would read as one."""
    extremes = [curve.point(mark.place) for curve in curves for mark in curve.marks if 0 < mark.place < 1]

    def stays(curve: Curve, mark: CurveLabel) -> bool:
        return 0 < mark.place < 1 or all(abs(curve.point(mark.place) - each) > _BESIDE_EXTREME for each in extremes)

    return [replace(curve, marks=tuple(mark for mark in curve.marks if stays(curve, mark))) for curve in curves]


def labelled_only_at(curves: Sequence[Curve], points: Sequence[complex]) -> list[Curve]:
    """The curves with no other ordinates than those at these points of the axis."""

    feet = [curve.point(mark.place) for curve in curves for mark in curve.marks]
    reach = {point: min([_NEAR_PLACE, *(abs(foot - point) + _SAME_POINT for foot in feet)]) for point in points}

    def stays(curve: Curve, mark: CurveLabel) -> bool:
        return any(abs(curve.point(mark.place) - point) < reach[point] for point in points)

    return [replace(curve, marks=tuple(mark for mark in curve.marks if stays(curve, mark))) for curve in curves]


def _support(canvas: Canvas, curves: Sequence[Curve], point: complex, kind: SupportKind, scale: float) -> None:
    """Draws a small symbol for a support. A guide goes along with the end of the beam."""
    starting = [curve.pieces[0][0][1] for curve in curves if curve.start == point and curve.end.real > point.real]
    ending = [curve.pieces[-1][-1][1] for curve in curves if curve.end == point]
    outward = LEFT if starting else RIGHT
    if kind == "pin":
        canvas.polygon(point, point + 2.4j + 1.4, point + 2.4j - 1.4, pen=HOLLOW)
    elif kind == "clamp":
        symbols.ground(canvas, point, outward, half=_HALF_WALL)
    elif kind == "sleeve":
        symbols.sleeve(canvas, point, outward)
    else:
        symbols.guide(canvas, point + DOWN * (starting or ending)[0] * scale, outward)


def deflected_shape(
    curves: Sequence[Curve],
    carried: Sequence[float],
    hinges: Sequence[complex],
    supports: Mapping[complex, SupportKind],
    title: Box,
    nodes: Nodes,
) -> Scene:
    """The members bent, over their dashed first position. `carried` is how far each is moved along z as a whole."""
    canvas = Canvas()
    scale = _compact_scale(curves, HEIGHT - 2)
    for curve, shift in zip(curves, carried, strict=True):
        canvas.line(curve.start, curve.end, pen=Pen(0.2, dashed=True))
        points = [
            curve.point(share, value * scale) + DOWN * shift * scale for piece in curve.pieces for share, value in piece
        ]
        canvas.line(*points, pen=Pen(0.55))
    for point, kind in supports.items():
        _support(canvas, curves, point, kind, scale)
    mark_ordinates(
        canvas, _without_crowded_marks([curve for curve in curves if abs(curve.normal - DOWN) < 0.01]), scale
    )
    for curve in curves:
        if curve.start in hinges:
            canvas.circle(curve.point(0, curve.pieces[0][0][1] * scale), 0.9, HOLLOW)
    return finish(canvas, curves, title, DOWN, nodes)


def titled(canvas: Canvas, title: Box) -> Scene:
    """The finished figure with a caption below it."""
    canvas.place_labels()
    box = canvas.bounds
    canvas.label(title, complex(box.centre.real, box.bottom), DOWN, gap=1.8)
    return canvas.scene()


def icon(shape: Sequence[float], size: complex, ends: tuple[Box | None, Box | None, Box | None] = (None,) * 3) -> Scene:
    """The shape of a diagram from evenly spaced values, for a table. `ends` label its start, peak and end."""
    canvas, values = Canvas(), np.array(shape)
    scale = size.imag / (max(values.max(), 0) - min(values.min(), 0))
    points = [complex(x, y) for x, y in zip(np.linspace(0, size.real, len(values)), values * scale, strict=True)]
    bends = [b for a, b, c in zip(points, points[1:], points[2:], strict=False) if abs(a + c - 2 * b) > 1e-6]
    canvas.polygon(0, points[0], *bends, points[-1], size.real, pen=Pen(0.2, fill=10))
    canvas.line(0, size.real, pen=MEDIUM)
    peak = points[int(abs(values).argmax())]
    spots = ((points[0] / 2, LEFT), (peak, unit(1j * peak.imag)), ((points[-1] + size.real) / 2, -LEFT))
    for text, (point, way) in zip(ends, spots, strict=True):
        if text is not None:
            canvas.label(text, point, way, gap=0.7)
    return canvas.scene()
