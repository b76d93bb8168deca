"""The figures that pose a stress state: a strain rosette, and a cut with its positive stresses."""

import cmath
from collections.abc import Sequence
from itertools import pairwise
from math import degrees, pi

from klausurwerk.algebra.numbers import german
from klausurwerk.drawing import symbols
from klausurwerk.drawing.canvas import Canvas
from klausurwerk.drawing.scene import DASHED, HAIR, MEDIUM, RIGHT, SOLID, UP, Pen, Scene, arc
from klausurwerk.typeset.boxes import Atom, words
from klausurwerk.typeset.lower import markup, name_box

# mm from the rosette's centre: where a gauge starts and ends, the arcs of the angles, and the end of a ray
_GAUGE_START, _GAUGE_END, _ARC, _RAY = 7.0, 16.0, 20.0, 22.0
_GAUGE_HALF_WIDTH = 1.5  # mm
_NARROW = 0.2  # radians; an arc below this has no room for its head
_HALF = 13.0  # mm, half the side of the plate that is cut
_NORMAL_ARROW, _ANGLE_ARC = 21.0, 9.0  # mm


def _way(angle: float) -> complex:
    return cmath.exp(-1j * angle)


def _axes(canvas: Canvas) -> None:
    """x and y, to the lower left of all that is drawn."""
    canvas.place_labels()
    origin = complex(canvas.bounds.left - 11, canvas.bounds.bottom)
    symbols.axis(canvas, origin, 7 * RIGHT, "x")
    symbols.axis(canvas, origin, 7 * UP, "y")


def _gauge(canvas: Canvas, way: complex) -> None:
    """A foil with its meander of wire."""
    start, end, half = _GAUGE_START, _GAUGE_END, _GAUGE_HALF_WIDTH
    corners = (complex(start, -half), complex(end, -half), complex(end, half), complex(start, half))
    canvas.polygon(*(way * each for each in corners), pen=Pen(0.35, fill=8))
    wire = []
    for number, across in enumerate((-0.6, -0.2, 0.2, 0.6)):
        ends = [complex(start + 0.8, across * half), complex(end - 0.8, across * half)]
        wire += ends[::-1] if number % 2 else ends
    canvas.line(*(way * each for each in wire), pen=HAIR)


def rosette_figure(angles: Sequence[float]) -> Scene:
    """The gauges a, b and c at these angles in radians, with the angles between them and the x direction."""
    canvas = Canvas()
    if max(0, *angles) - min(0, *angles) >= 2 * pi - _NARROW:
        angles = [angle % (2 * pi) for angle in angles]
    rays = sorted({0.0, *angles})
    for angle in rays:
        canvas.line(0, _way(angle) * _RAY, pen=HAIR if angle in angles else DASHED)
    for name, angle in zip("abc", angles, strict=True):
        _gauge(canvas, _way(angle))
        canvas.label(Atom("upright", name), _way(angle) * _RAY, _way(angle), gap=0.8)
    if 0 not in angles:
        canvas.label(name_box("x"), _RAY, RIGHT, gap=0.8)
    for first, second in pairwise(rays):
        start, end = (second, first) if first < 0 else (first, second)
        if second - first > _NARROW:
            canvas.arrow(*arc(0, _ARC, start, end), pen=HAIR, head=1.7)
            middle = _way((first + second) / 2)
            canvas.label(words(f"{german(degrees(second - first))}°"), middle * _ARC, middle, -middle, gap=0.8)
    canvas.circle(0, 0.6, SOLID)
    _axes(canvas)
    return canvas.scene()


def _behind(corners: Sequence[complex], normal: complex) -> list[complex]:
    """What is left of a polygon around the origin behind the cut through the origin with that normal."""
    kept = []
    for start, end in pairwise([*corners, corners[0]]):
        first, second = (start / normal).real, (end / normal).real
        if first <= 0:
            kept.append(start)
        if first * second < 0:
            kept.append(start + (end - start) * first / (first - second))
    return kept


def cut_figure(angle: float) -> Scene:
    """A plate that is cut at right angles to ξ, with the positive stresses on the cut. `angle` is that of ξ."""
    canvas, normal = Canvas(), _way(angle)
    along = normal * UP
    canvas.polygon(*_behind([_HALF * (1 + 1j) * 1j**turn for turn in range(4)], normal), pen=Pen(0.4, fill=8))
    canvas.arrow(0, normal * _NORMAL_ARROW, pen=MEDIUM)
    canvas.label(name_box("sigma_xi"), normal * _NORMAL_ARROW, normal, along, -along)
    # The shear stress keeps to the half of the face that the angle leaves free.
    start, end = (1.5, 11.5) if angle >= 0 else (-11.5, -1.5)
    canvas.arrow(normal * 1.5 + along * start, normal * 1.5 + along * end, pen=MEDIUM)
    outer = normal * 1.5 + along * max(start, end, key=abs) * 0.85
    canvas.label(name_box("tau_xieta"), outer, normal, normal + along * start, gap=1.2)
    if turn := angle if abs(angle) < 2 * pi else -cmath.phase(normal):
        canvas.line(0, _NORMAL_ARROW, pen=DASHED)
        canvas.label(name_box("x"), _NORMAL_ARROW, RIGHT)
        radius = _ANGLE_ARC if abs(turn) > pi / 4 else 1.6 * _ANGLE_ARC
        canvas.arrow(*arc(0, radius, 0, turn), pen=HAIR, head=1.6)
        spots = [(_way(turn * share) * radius, _way(turn * share)) for share in (0.5, 0.25, 0.75)]
        canvas.label_among(markup("phi" if turn > 0 else "abs(phi)"), spots, gap=0.7)
    return canvas.scene()
