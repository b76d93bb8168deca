"""The arrows that show which way the asked quantities count: the axes, and a key of the support reactions."""

from math import pi
from typing import NamedTuple

from klausurwerk.drawing import symbols
from klausurwerk.drawing.canvas import Canvas, unit
from klausurwerk.drawing.scene import DOWN, LEFT, RIGHT, Label, Rect, arc, corners, half_size, moved
from klausurwerk.typeset.boxes import Box, listing, words
from klausurwerk.typeset.lower import name_box

_AXIS, _TURN_RADIUS = 8.0, 5.0  # mm
_ARROW, _ROW = 5.0, 5.0  # mm, the length of an arrow in the key and the height of a row of names
_NAMES_IN_ROW = 2
_APART = 3.0  # mm between the key and its neighbours
_WIDEST = 156.0  # mm; where a figure would get wider with the key beside it, the key stands below


class ReactionSense(NamedTuple):
    """The reactions that count positive along `way`, or with 0 counter-clockwise."""

    way: complex
    names: tuple[Box, ...]


class Conventions(NamedTuple):
    """What a figure shows besides x and z. `movements` holds some of ux, uz and phi."""

    movements: frozenset[str] = frozenset()
    reactions: tuple[ReactionSense, ...] = ()
    caption: str = ""  # of the key of reactions

    def axis_label(self, axis: str) -> Box:
        """The name of the axis x or z, with that of the displacement along it if one is asked."""
        shift = {"x": "u", "z": "w"}[axis] if f"u{axis}" in self.movements else ""
        return listing(map(name_box, axis + shift))


def draw_axes(canvas: Canvas, origin: complex, conventions: Conventions, x: Box | None = None) -> None:
    """Draws x and z from the origin, and between them the sense of rotations. `x` takes the place of that name."""
    canvas.arrow(origin, origin + _AXIS * RIGHT, head=2.0)
    canvas.label(x or conventions.axis_label("x"), origin + _AXIS * RIGHT, RIGHT, gap=0.8)
    canvas.arrow(origin, origin + _AXIS * DOWN, head=2.0)
    canvas.label(conventions.axis_label("z"), origin + (_AXIS - 1) * DOWN, LEFT, gap=1.2)
    if "phi" in conventions.movements:
        slant = unit(RIGHT + DOWN)
        canvas.arrow(*arc(origin, _TURN_RADIUS, -0.45 * pi, -0.03 * pi), head=1.7)
        canvas.label(name_box("phi"), origin + slant * _TURN_RADIUS, slant, gap=0.6)
    canvas.place_labels()


def _key(conventions: Conventions, step: complex) -> Canvas:
    """The caption, then an arrow with its names for each sense: in a column if `step` is DOWN, or else in a row."""
    canvas, caption = Canvas(), words(conventions.caption)
    canvas.shapes.append(Label(caption, complex(half_size(caption).real)))
    for way, names in conventions.reactions:
        bounds = canvas.bounds
        start = complex(0, bounds.bottom + 1 + _ARROW / 2) if step == DOWN else complex(bounds.right + _APART)
        centre = start + _ARROW / 2
        if way:
            canvas.arrow(centre - way * _ARROW / 2, centre + way * _ARROW / 2, pen=symbols.FORCE_PEN, head=2.2)
        else:
            canvas.arrow(*arc(centre, _ARROW / 2.3, -0.4 * pi, 1.15 * pi), pen=symbols.FORCE_PEN, head=2.0)
        count = _NAMES_IN_ROW if step == DOWN else len(names)
        for line, first in enumerate(range(0, len(names), count)):
            text = listing(names[first : first + count])
            canvas.shapes.append(Label(text, start + _ARROW + 1.5 + half_size(text).real + DOWN * _ROW * line))
    return canvas


def draw_key(canvas: Canvas, conventions: Conventions, top: float) -> None:
    """Draws the key of the reactions to the left of all that reaches below the level `top`, or else below it all."""
    if not conventions.reactions:
        return
    canvas.place_labels()
    key, whole = _key(conventions, DOWN), canvas.bounds
    boxes = (Rect.around(corners(shape)) for shape in canvas.shapes)
    left = min((box.left for box in boxes if box.bottom > top), default=whole.left)
    shift = complex(min(left - _APART - key.bounds.right, whole.left), top - key.bounds.top)
    if whole.right - shift.real > _WIDEST:
        key = _key(conventions, RIGHT)
        shift = complex(whole.left, whole.bottom + _APART - key.bounds.top)
    canvas.shapes += [moved(shape, shift) for shape in key.shapes]


def draw_beside(canvas: Canvas, conventions: Conventions, top: float) -> None:
    """Draws the axes to the left of the figure at the level `top`, and the key of the reactions below them."""
    canvas.place_labels()
    reach = _AXIS + 2 * half_size(conventions.axis_label("x")).real + _APART + 1
    draw_axes(canvas, complex(canvas.bounds.left - reach, top), conventions)
    draw_key(canvas, conventions, top + _AXIS + _APART)
