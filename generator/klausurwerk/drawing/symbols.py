"""The symbols of German textbooks: supports, springs, loads and axes."""

import cmath
from collections.abc import Sequence
from math import pi

from klausurwerk.drawing.canvas import Canvas, unit
from klausurwerk.drawing.scene import DOWN, HAIR, HOLLOW, LEFT, MEDIUM, RIGHT, THIN, UP, Pen, Rect, Referent, arc
from klausurwerk.typeset.boxes import Box
from klausurwerk.typeset.lower import name_box

HINGE_RADIUS = 0.9
FORCE_LENGTH = 11.0
FORCE_PEN = Pen(0.45)
MOMENT_RADIUS = 5.5
_MOMENT_SWEEP = 1.15  # radians to each side of the middle of its arc
_OTHER_SIDE_COST = 5  # mm that a coordinate rather stands further out than on the other side
_SLANT = cmath.exp(1j * pi / 4)


def ground(canvas: Canvas, point: complex, way: complex, half: float = 4.2) -> None:
    """A fixed surface through the point, hatched on the side `way`."""
    along = way * 1j
    canvas.line(point - along * half, point + along * half, pen=MEDIUM)
    count = round(2 * half / 1.4)
    for index in range(count):
        foot = point + along * half * (2 * index / count - 1)
        canvas.line(foot, foot + way * _SLANT * 2.0, pen=HAIR)


def hinge(canvas: Canvas, point: complex) -> None:
    canvas.circle(point, HINGE_RADIUS, HOLLOW)


def shear_release(canvas: Canvas, point: complex, along: complex) -> None:
    """Querkraftgelenk: two plates across the member, which slide on each other."""
    plate, gap = along * 2.8j, along * 0.65
    corners = (point - plate - gap, point + plate - gap, point + plate + gap, point - plate + gap)
    canvas.polygon(*corners, pen=Pen(0, fill=0))
    canvas.line(*corners[:2], pen=Pen(0.6))
    canvas.line(*corners[2:], pen=Pen(0.6))


def normal_release(canvas: Canvas, point: complex, along: complex) -> None:
    """Normalkraftgelenk: a sleeve that is open towards `along`, with the member's end inside it."""
    bottom, mouth, side = point - along * 1.8, point + along * 2.4, along * 1.15j
    end = point - along * 0.6
    canvas.polygon(bottom - side, end - side, end + side, bottom + side, pen=Pen(0, fill=0))
    canvas.line(mouth - side, bottom - side, bottom + side, mouth + side, pen=Pen(0.5))


def pin(canvas: Canvas, point: complex, way: complex, *, sliding: bool) -> None:
    """Festlager, or Loslager with a gap under the triangle. `way` leads from the node to the ground."""
    foot, side = point + way * 4.4, way * 2.6j
    canvas.polygon(point, foot + side, foot - side, pen=HOLLOW)
    if sliding:
        canvas.line(foot + side * 1.4, foot - side * 1.4, pen=MEDIUM)
    ground(canvas, foot + way * (1.2 if sliding else 0), way)


def guide(canvas: Canvas, point: complex, way: complex, *, rolling: bool = False) -> None:
    """Parallelführung: holds the rotation and the direction `way`. If it rolls as a whole, only the rotation."""
    canvas.line(point - way * 3.4j, point + way * 3.4j, pen=Pen(0.6))
    if rolling:
        canvas.line(point + way * (1.3 - 3.4j), point + way * (1.3 + 3.4j), pen=Pen(0.6))
        sleeve(canvas, point + way * 1.3, way)
    else:
        ground(canvas, point + way * 1.3, way, half=5)


def sleeve(canvas: Canvas, point: complex, way: complex) -> None:
    """Schiebehülse: holds the rotation and lets the member slide along `way`."""
    canvas.line(point, point + way * 4.5, pen=Pen(0.75))
    for side in (way * 1j, way * -1j):
        ground(canvas, point + way * 2.8 + side * 1.1, side, half=2.8)


def spring(canvas: Canvas, start: complex, end: complex) -> None:
    way, length = unit(end - start), abs(end - start)
    lead = min(2.5, length / 5)
    turns = [
        start + way * (lead + (length - 2 * lead) * (index + 0.5) / 6 + 1.7j * (-1) ** index) for index in range(6)
    ]
    canvas.line(start, start + way * lead, *turns, end - way * lead, end, pen=Pen(0.3))


def force(
    canvas: Canvas,
    point: complex,
    way: complex,
    text: Box,
    *,
    pulling: bool,
    gap: float = 1.0,
    length: float = FORCE_LENGTH,
    at_end: bool = False,
) -> None:
    """An arrow in direction `way` that ends at the point or, when pulling, starts there.

    Its label stands beside its far end, or by choice beyond it: `at_end`.
    """
    outward = way if pulling else -way
    near, far = point + outward * gap, point + outward * (gap + length)
    canvas.arrow(*((near, far) if pulling else (far, near)), pen=FORCE_PEN, head=2.8)
    sides = (RIGHT, LEFT) if abs(way.imag) > abs(way.real) else (UP, DOWN)
    beside = far - outward * 1.2
    spots = [(beside, sides[0]), (beside, sides[1]), (far, outward)]
    if at_end:
        spots = [(far, outward), (beside, outward * 1j), (beside, outward * -1j), *spots[:2]]
    canvas.label_among(text, spots, gap=1.4, referent=Referent("load", (near, far)))


def moment_arc(point: complex, way: complex, radius: float = MOMENT_RADIUS) -> list[complex]:
    """The points of a moment's arrow around the point, on the side `way` and counter-clockwise."""
    return arc(point, radius, -cmath.phase(way) - _MOMENT_SWEEP, -cmath.phase(way) + _MOMENT_SWEEP)


def moment(
    canvas: Canvas, point: complex, way: complex, counter_clockwise: bool, text: Box, radius: float = MOMENT_RADIUS
) -> None:
    """A curved arrow around the point, on the side `way`."""
    points = moment_arc(point, way, radius)
    canvas.arrow(*(points if counter_clockwise else points[::-1]), pen=FORCE_PEN, head=2.6)
    ways = [way * cmath.exp(1j * turn) for turn in (0, 0.6, -0.6, 1.0, -1.0)]
    canvas.label_among(text, [(point + each * radius, each) for each in ways], referent=Referent("load", tuple(points)))


def moment_vector(canvas: Canvas, start: complex, end: complex) -> None:
    """An arrow with two heads."""
    way = unit(end - start)
    canvas.arrow(start, end, pen=FORCE_PEN, head=2.8)
    canvas.head(end - way * 2.3, way, 2.8)


def line_load(canvas: Canvas, start: complex, end: complex, heights: Sequence[float], up: complex = UP) -> None:
    """A block of arrows on the side `up` of a line, with `heights` at equal steps from its start to its end.

    The arrows point away from the line where the height is negative.
    """
    lifting, steps = max(heights) <= 0, len(heights) - 1
    feet = [start, *(start + (end - start) * step / steps for step in range(1, steps)), end]
    tops = [foot + up * (-height if lifting else height) for foot, height in zip(feet, heights, strict=True)]
    canvas.line(start, *tops, end, pen=THIN)
    canvas.line(start, end, pen=HAIR)
    count = max(3, round(abs(end - start) / 4.6))
    for index in range(count + 1):
        share = index / count
        step = min(int(share * steps), steps - 1)
        foot, top = start + (end - start) * share, tops[step] + (tops[step + 1] - tops[step]) * (share * steps - step)
        if abs(foot - top) > 2.0:
            canvas.arrow(*((foot, top) if lifting else (top, foot)), pen=Pen(0.2), head=1.7)


def arrow_row(canvas: Canvas, start: complex, end: complex, *, double: bool = False) -> None:
    """A load along a member, towards `end`. With `double` heads, a torque per length."""
    count, way = max(1, round(abs(end - start) / 6.5)), unit(end - start)
    for index in range(count):
        tip = start + (end - start) * (index + 1) / count - way * 0.4
        canvas.arrow(start + (end - start) * index / count + way * 0.4, tip, head=1.8)
        if double:
            canvas.head(tip - way * 1.5, way, 1.8)


def spiral(canvas: Canvas, point: complex, way: complex) -> complex:
    """Drehfeder, with its ground on the side `way`. Returns the point where it is fixed."""
    turns = [point + way * (1.2 + 2.6 * step / 36) * cmath.exp(3j * pi * (step / 36 - 1)) for step in range(37)]
    canvas.line(*turns, point + way * 6.5, pen=Pen(0.3))
    ground(canvas, point + way * 6.5, way, half=2.8)
    return point + way * 8


def axis(canvas: Canvas, origin: complex, vector: complex, name: str) -> None:
    canvas.arrow(origin, origin + vector, head=2.0)
    way = unit(vector)
    canvas.label(name_box(name), origin + vector, way, way * 1j, way * -1j, gap=0.8)


def coordinate(canvas: Canvas, origin: complex, way: complex, aside: complex, name: str) -> None:
    """A short arrow beside a member, as far out as it takes to be clear of what is drawn."""
    places = [(origin + side * (3.5 + step), side) for step in range(20) for side in (aside, -aside)]
    places.sort(key=lambda place: abs(place[0] - origin) + (0 if place[1] == aside else _OTHER_SIDE_COST))
    rooms = (
        Rect.around([foot - side, foot + side * 4.5, foot + way * 7 - side, foot + way * 7 + side * 4.5])
        for foot, side in places
    )
    foot, aside = next((place for place, room in zip(places, rooms, strict=True) if canvas.is_free(room)), places[0])
    canvas.line(foot - aside, foot + aside, pen=THIN)
    canvas.arrow(foot, foot + way * 7, head=2.0)
    canvas.label(name_box(name), foot + way * 4.5, aside, aside + way, gap=1.1)
    canvas.place_labels()


def axes(canvas: Canvas, origin: complex, right: str = "x", down: str = "z") -> None:
    axis(canvas, origin, 7 * RIGHT, right)
    axis(canvas, origin, 7 * DOWN, down)
