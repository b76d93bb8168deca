"""Chains of dimensions."""

from collections.abc import Sequence
from itertools import pairwise

import shapely

from klausurwerk.drawing.canvas import Canvas, unit
from klausurwerk.drawing.scene import HAIR, Label, Pen, Rect, Referent, half_size
from klausurwerk.typeset.boxes import Box

_FINE, _SLASH = Pen(0.1), Pen(0.35)
_APART = 1.4  # mm, between two labels of a chain
_LEADER = 4.5  # mm, from the chain to a label that has left its step
_SHORTEST_PIECE = 0.8  # mm; a shorter piece of an extension line is left out
_MOST_OVERHANG = 1.2  # mm that a label may reach beyond its step and stay in it
_LEAST_INSET = 0.7  # mm that its centre must then lie inside the step


def room(text: Box, way: complex) -> float:
    """The millimetres that a label takes along a level or upright chain with the direction `way`."""
    half = half_size(text)
    return 2 * (abs(way.real) * half.real + abs(way.imag) * half.imag) + _APART


def extension(canvas: Canvas, start: complex, end: complex, chains: Sequence[Rect]) -> None:
    """The line from a point to its chain, with a gap at each label and each of the other `chains` in its way."""
    labels = [shape.rect.grown(0.6) for shape in canvas.shapes if isinstance(shape, Label)]
    obstacles = shapely.union_all([shapely.box(*rect) for rect in (*labels, *chains)])
    line = shapely.LineString([(start.real, start.imag), (end.real, end.imag)]).difference(obstacles)
    for piece in shapely.get_parts(line):
        if piece.length > _SHORTEST_PIECE:
            canvas.line(*(complex(*pair) for pair in piece.coords), pen=_FINE)


def _spread(wanted: Sequence[float], sizes: Sequence[float]) -> list[float]:
    """The centres nearest to the wanted ones at which things of these sizes do not overlap."""
    groups: list[tuple[float, list[float]]] = []
    for centre, size in zip(wanted, sizes, strict=True):
        start, members = centre - size / 2, [size]
        while groups and groups[-1][0] + sum(groups[-1][1]) > start:
            before, others = groups.pop()
            start = (before * len(others) + (start - sum(others)) * len(members)) / (len(others) + len(members))
            members = others + members
        groups.append((start, members))
    return [start + sum(members[:index]) + size / 2 for start, members in groups for index, size in enumerate(members)]


def _line(canvas: Canvas, points: Sequence[complex]) -> complex:
    """Draws the line of a chain with a slash at each point, and returns its direction."""
    way = unit(points[-1] - points[0])
    canvas.line(points[0] - way, points[-1] + way, pen=HAIR)
    for point in points:
        canvas.line(point - way * 1.6j, point + way * 1.6j, pen=HAIR)
        canvas.line(point - way * (0.78 - 0.78j), point + way * (0.78 - 0.78j), pen=_SLASH)
    return way


def chain(canvas: Canvas, points: Sequence[complex], texts: Sequence[Box], side: complex) -> None:
    """Draws a chain of dimensions through the points, labelled on the given side if there is room."""
    _line(canvas, points)
    for (start, end), text in zip(pairwise(points), texts, strict=True):
        canvas.label(text, (start + end) / 2, side, -side, gap=0.8, referent=Referent("dimension", (start, end)))


def tight_chain(canvas: Canvas, points: Sequence[complex], texts: Sequence[Box], side: complex) -> None:
    """Draws a chain whose steps may be narrower than their labels.

    A label that has to leave its step keeps a line to it.
    """
    first, way = points[0], _line(canvas, points)
    steps, sizes = list(pairwise(abs(point - first) for point in points)), [room(text, way) for text in texts]
    places = _spread([(low + high) / 2 for low, high in steps], sizes)
    for (low, high), size, place, text in zip(steps, sizes, places, texts, strict=True):
        overhang, foot = max(low - place, place - high) + size / 2, first + way * place
        step = Referent("dimension", (first + way * low, first + way * high))
        if overhang < _MOST_OVERHANG and low + _LEAST_INSET < place < high - _LEAST_INSET:
            canvas.label(text, foot, side, gap=0.8 if overhang < 0 else 2.2, referent=step)
        else:
            leader = (first + way * (low + high) / 2, foot + side * _LEADER)
            canvas.line(*leader, pen=_FINE)
            canvas.label(text, leader[1], side, gap=0.6, referent=step._replace(stroke=leader))
    canvas.place_labels()
