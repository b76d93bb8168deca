"""The figure of a column, straight or buckled."""

import numpy as np

from klausurwerk.algebra.arrange import arrange
from klausurwerk.algebra.parser import notation
from klausurwerk.algebra.units import LENGTH
from klausurwerk.drawing import dimensions, symbols
from klausurwerk.drawing.canvas import Canvas
from klausurwerk.drawing.scene import DASHED, DOWN, LEFT, RIGHT, THICK, UP, Pen, Scene
from klausurwerk.mechanics.buckling import Column, buckled
from klausurwerk.typeset.boxes import Box
from klausurwerk.typeset.lower import lower, name_box
from klausurwerk.working.notation import size_label

TALLEST = 38  # mm, of a column in a figure
_ABOVE_COLUMN = 16  # mm that its sleeve and its force take
_LARGEST_SWAY = 5.5  # mm, of a buckled shape
_SLEEVE = 4.5  # mm that a force stands above a clamped head
_BESIDE_COLUMN = 9  # mm, from a column to its dimension


def _mark_buckling_length(canvas: Canvas, column: Column, top: complex) -> None:
    """Dimensions the half wave between hinges and points of inflection. A cantilever holds only half of it."""
    share = min(float(column.factor), 1)
    start = 0 if column.foot == "pin" else (1 - share) / (2 if column.head == "clamp" else 1)
    ends = [_BESIDE_COLUMN + top * each for each in (start, start + share)]
    dimensions.chain(canvas, ends, [lower(notation("l_k/2" if column.factor > 1 else "l_k"), slash=True)], RIGHT)


def column_figure(
    column: Column, height: float, title: Box | None, *, bent: bool = False, pushed: bool = True, labelled: bool = False
) -> Scene:
    """A column that is `height` mm tall, straight or `bent`. If `labelled`, it has its stiffness or buckling length.

    A head that is not `pushed` by a force is held along the bar too.
    """
    canvas, top = Canvas(), height * UP
    canvas.line(0, top, pen=DASHED if bent else THICK)
    tip = top
    if bent:
        shape = _LARGEST_SWAY * buckled(column.foot, column.head)[1]
        tip += float(shape[-1])
        canvas.line(*map(complex, shape + np.linspace(0, top, len(shape))), pen=Pen(0.6))
    for point, end, way in ((0j, column.foot, DOWN), (top, column.head, UP)):
        slides = way == UP and pushed
        if end == "clamp" and slides:
            symbols.sleeve(canvas, point, way)
        elif end == "clamp":
            symbols.ground(canvas, point, way, half=5)
        elif end == "pin":
            symbols.pin(canvas, point, LEFT if slides else way, sliding=slides)
            symbols.hinge(canvas, point)
    if pushed:
        if column.head == "clamp":
            tip += _SLEEVE * UP
        symbols.force(canvas, tip, DOWN, name_box("F"), pulling=False, gap=1.3, length=8)
    if not bent:
        ends = [complex(_BESIDE_COLUMN), _BESIDE_COLUMN + top]
        dimensions.chain(canvas, ends, [size_label(column.length, LENGTH)], RIGHT)
    elif labelled:
        _mark_buckling_length(canvas, column, top)
    if not bent and (labelled or not pushed):
        canvas.label(lower(arrange(column.stiffness)) if pushed else name_box("DeltaT"), top / 2, LEFT, gap=1.5)
    if not title:
        return canvas.scene()
    canvas.label(title, 8 * DOWN, DOWN)
    return canvas.scene(
        complex(-8, -TALLEST - _ABOVE_COLUMN), complex(10, 8)
    )  # so that all bars of a row stand on one level
