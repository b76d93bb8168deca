"""Figures of a plane stress state: stress elements and Mohr's circle."""

import cmath
from collections.abc import Sequence
from typing import NamedTuple

from klausurwerk.drawing import symbols
from klausurwerk.drawing.canvas import Canvas, unit
from klausurwerk.drawing.scene import (
    DASHED,
    DOWN,
    HAIR,
    HOLLOW,
    LEFT,
    MEDIUM,
    RIGHT,
    SOLID,
    UP,
    Pen,
    Scene,
    arc,
    side_by_side,
)
from klausurwerk.typeset.boxes import Box, Wrap, listing
from klausurwerk.typeset.lower import markup, name_box

_HALF = 8.0  # mm, half the side of an element
_REACH = _HALF + 8  # mm from the centre of an element to the far end of an arrow
_RADIUS = 15.0  # mm, of Mohr's circle
_LARGE_RADIUS = 20.0  # mm, of one with more points
_BLANK_HALF = 22.0  # mm from the centre of a blank element to the edge of its room
_BLANK_AXES = 62 + 50j  # mm, width + i·height of the axes for a student's circle
_WIDE_ANGLE = 1.5  # radians
_FURTHEST_AXIS = 14.0  # mm between the circle and the τ axis; a wider gap is drawn shortened
_ARROW = Pen(0.35)


class Stresses(NamedTuple):
    """The normal stresses along x and across it, and the shear stress, in any one unit."""

    normal: float
    across: float
    shear: float


def _square(canvas: Canvas, way: complex) -> None:
    canvas.polygon(*(way * _HALF * (1 + 1j) * 1j**turn for turn in range(4)), pen=Pen(0.4, fill=8))


def _element_axes(canvas: Canvas, across: str) -> None:
    symbols.axis(canvas, -3 + 3j, 6 * RIGHT, "x")
    symbols.axis(canvas, -3 + 3j, 6 * UP, across)


def _normal_pair(canvas: Canvas, way: complex, value: float, text: Box) -> None:
    """Draws a normal stress on two opposite faces, unless it is zero."""
    if not value:
        return
    for side in (way, -way):
        ends = [side * (_HALF + 2.6), side * _REACH]
        canvas.arrow(*(ends if value > 0 else ends[::-1]), pen=_ARROW)
    left_first = sorted((way, -way), key=lambda side: side.real)
    # Above or below an arrow, a label adds least to the width.
    turns = sorted((1, 1j, -1j), key=lambda turn: -abs((way * turn).imag))
    canvas.label_among(text, [(side * _REACH, side * turn) for turn in turns for side in left_first])


def _shear_arrows(canvas: Canvas, way: complex, value: float) -> None:
    """Draws the shear stress on the four faces of an element whose first axis is `way`, unless it is zero."""
    up = way * -1j
    for face, along in ((way, up), (up, way), (-way, -up), (-up, -way)) if value else ():
        middle, half = face * (_HALF + 1.4), along * 5.5 * (1 if value > 0 else -1)
        canvas.arrow(middle - half, middle + half, pen=_ARROW, head=2.0)


def element(stresses: Stresses, texts: Sequence[Box], across: str) -> Scene:
    """A stress element with x to the right and the axis `across` upwards. The arrows show how the stresses act."""
    canvas = Canvas()
    _square(canvas, RIGHT)
    _normal_pair(canvas, RIGHT, stresses.normal, texts[0])
    _normal_pair(canvas, UP, stresses.across, texts[1])
    _shear_arrows(canvas, RIGHT, stresses.shear)
    if stresses.shear and stresses.across:
        canvas.label(texts[2], complex(_HALF - 1.5, -_HALF - 2), UP + RIGHT, gap=0.8)
    elif stresses.shear:
        canvas.label(texts[2], UP * (_HALF + 2), UP)
    _element_axes(canvas, across)
    return canvas.scene()


def principal_element(first: float, second: float, direction: float, texts: Sequence[Box]) -> Scene:
    """The element turned by `direction`, in radians, so that only the principal stresses act on it."""
    canvas, way = Canvas(), cmath.exp(-1j * direction)
    _square(canvas, way)
    _normal_pair(canvas, way, first, texts[0])
    _normal_pair(canvas, way * -1j, second, texts[1])
    canvas.line(0, way * _HALF, pen=DASHED)
    canvas.line(0, _REACH + 4, pen=DASHED)
    canvas.label(name_box("x"), _REACH + 4, RIGHT)
    if not direction:
        return canvas.scene()
    # A narrow angle is marked outside the element, where it has room.
    is_wide = direction > _WIDE_ANGLE
    radius, middle = 6.8 if is_wide else _REACH + 2, cmath.exp(-0.5j * direction)
    canvas.line(way * _REACH, way * max(radius + 1.5, _REACH), pen=DASHED)
    canvas.arrow(*arc(0, radius, 0, direction), pen=HAIR, head=1.5)
    inside = [(middle * 3.6, 0j)] if is_wide else []
    canvas.label_among(name_box("phi_1"), [*inside, (middle * radius, middle)], gap=0.6)
    return canvas.scene()


def blank_state(across: str, captions: tuple[Box, Box]) -> Scene:
    """The sketch area: an element in the given axes, the centre of the turned one, and the axes of Mohr's circle."""
    given, turned, circle = Canvas(), Canvas(), Canvas()
    _square(given, RIGHT)
    _element_axes(given, across)
    turned.circle(0, 0.5, SOLID)
    turned.line(0, 1.5 * _HALF, pen=DASHED)
    turned.label(name_box("x"), 1.5 * _HALF, RIGHT)
    for canvas, caption in zip((given, turned), captions, strict=True):
        canvas.label(caption, DOWN * (_BLANK_AXES.imag / 2), UP, gap=0.5)
    symbols.axis(circle, LEFT * _BLANK_AXES.real / 2, _BLANK_AXES.real - 4, "sigma")
    symbols.axis(circle, DOWN * _BLANK_AXES.imag / 2, UP * (_BLANK_AXES.imag - 4), "tau")
    corner = complex(_BLANK_HALF, _BLANK_AXES.imag / 2)
    return side_by_side((canvas.scene(-corner, corner) for canvas in (given, turned, circle)), gap=0)


def _pair(first: Box, second: Box) -> Box:
    return Wrap("round", listing((first, second)))


class _Circle:
    """Mohr's circle without labels. τ is plotted upwards, so its angles run against those on the element."""

    def __init__(self, stresses: Stresses, direction: float, radius: float) -> None:
        self.canvas, self.radius, (normal, across, shear) = Canvas(), radius, stresses
        scale = radius / abs(complex((normal - across) / 2, shear))
        self.centre = centre = complex((normal + across) / 2 * scale)
        self.face, self.other = complex(normal, -shear) * scale, complex(across, shear) * scale
        self.reach = 4.0 if abs(2 * direction) > _WIDE_ANGLE else 7.0  # mm, of the arc that marks the angle
        self.ends = {"sigma_1": (centre + radius, RIGHT), "sigma_2": (centre - radius, LEFT)}
        self.canvas.circle(centre, radius, MEDIUM)
        self._axes()
        if shear:
            self.canvas.line(self.face, self.other)
            self.canvas.arrow(*arc(centre, self.reach, 2 * direction, 0), pen=HAIR, head=1.6)
        for point in (self.face, self.other, centre, centre + radius, centre - radius):
            self.canvas.circle(point, 0.6, SOLID)

    def _axes(self) -> None:
        """Where the circle lies far from the origin, a dashed piece of the σ axis stands for the gap."""
        canvas, centre, radius = self.canvas, self.centre.real, self.radius
        origin = min(max(0, centre - radius - _FURTHEST_AXIS), centre + radius + _FURTHEST_AXIS)
        left, right = min(centre - radius, origin) - 5, max(centre + radius, origin) + 8
        if origin:
            gap = origin + (2 if centre > 0 else -7)
            canvas.line(left, gap)
            canvas.line(gap, gap + 5, pen=DASHED)
            left = gap + 5
        symbols.axis(canvas, complex(left), right - left, "sigma")
        symbols.axis(canvas, origin + DOWN * (radius + 3), UP * (2 * radius + 8), "tau")


def mohr_circle(stresses: Stresses, direction: float, normal_name: str, shear_name: str) -> Scene:
    """The circle of a state without a normal stress across x. Its points have their coordinates."""
    circle = _Circle(stresses, direction, _RADIUS)
    canvas, centre, face, other = circle.canvas, circle.centre, circle.face, circle.other
    for name, (point, way) in circle.ends.items():
        canvas.label(name_box(name), point, way + DOWN, way + UP)
    if stresses.shear:
        aside = LEFT if stresses.normal > 0 else RIGHT
        canvas.label(_pair(name_box(normal_name), name_box(shear_name)), face, unit(face - centre))
        canvas.label(_pair(markup("0"), markup(f"-{shear_name}")), other, unit(other - centre), aside)
        ways = [cmath.exp(-1j * direction * share) for share in (1, 0.6, 1.4, 0.3, 1.7)]
        canvas.label_among(markup("2 phi_1"), [(centre + way * circle.reach, way) for way in ways], gap=0.7)
    canvas.label(name_box("sigma_m"), centre, gap=0.9)
    return canvas.scene()


def general_mohr_circle(stresses: Stresses, direction: float, cut: float | None = None) -> Scene:
    """The circle of any state, with the points P_x and P_y of the two faces, and P_ξ of one at the angle `cut`."""
    circle = _Circle(stresses, direction, _LARGE_RADIUS)
    canvas, centre = circle.canvas, circle.centre
    points = {"P_x": circle.face, "P_y": circle.other}
    if cut is not None:
        points["P_xi"] = centre + (circle.face - centre) * cmath.exp(2j * cut)
        canvas.circle(points["P_xi"], 0.7, HOLLOW)
    for name, point in points.items():
        way = unit(point - centre)
        canvas.label(name_box(name), point, *(way * cmath.exp(1j * turn) for turn in (0, 0.7, -0.7, 1.2, -1.2)), -way)
    for name, (point, way) in circle.ends.items():
        canvas.label(name_box(name), point, way + DOWN, way + UP, -way + DOWN, -way + UP)
    if stresses.shear:
        ways = [cmath.exp(-1j * direction * share) for share in (1, 0.6, 1.4, 0.3, 1.7)]
        spots = [(centre + way * (circle.reach + further), way) for further in (0, 3) for way in ways]
        # The label of a narrow angle stands beside the end of its arc.
        beyond = DOWN if direction > 0 else UP
        canvas.label_among(markup("2 phi_1"), [*spots, (centre + circle.reach, beyond)], gap=0.7)
    canvas.label(name_box("sigma_m"), centre, gap=0.9)
    return canvas.scene()
