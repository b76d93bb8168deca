"""Collects the shapes of a figure, then finds a free place for each label."""

import cmath
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, pairwise
from math import hypot, pi

import numpy as np
from numpy.typing import NDArray

from klausurwerk.drawing.scene import (
    HAIR,
    SOLID,
    THIN,
    Circle,
    Label,
    Path,
    Pen,
    Rect,
    Scene,
    Shape,
    corners,
    half_size,
)
from klausurwerk.typeset.boxes import Box

CLEARANCE = 0.45
HEAD_LENGTH = 2.4
AROUND = tuple(
    complex(x, y) / hypot(x, y) for x, y in ((0, -1), (1, -1), (-1, -1), (0, 1), (1, 1), (-1, 1), (1, 0), (-1, 0))
)
_STEP = 0.7
_STEPS = 40
_NEAR = 6.0  # mm; a label further from its point than this may be taken for another's

Spot = tuple[complex, complex]  # a point, and the direction in which a label lies from it (0: on the point)


def unit(vector: complex) -> complex:
    return vector / abs(vector)


def arc(centre: complex, radius: float, start: float, end: float) -> list[complex]:
    """Angles are counter-clockwise on the page, in radians."""
    count = max(4, round(abs(end - start) / (pi / 14)))
    return [centre + radius * cmath.exp(-1j * (start + (end - start) * index / count)) for index in range(count + 1)]


@dataclass(frozen=True)
class _Request:
    content: Box
    spots: tuple[Spot, ...]
    gap: float
    circled: bool

    @cached_property
    def half(self) -> complex:
        """Half the room that the label takes."""
        half = half_size(self.content)
        return (abs(half) + 0.45) * (1 + 1j) if self.circled else half

    def candidates(self) -> Iterator[complex]:
        """Centres for the label: close before far, and among the close ones, the spots in their order."""
        half = self.half
        order = sorted((step + 0.6 * rank, rank, step) for rank in range(len(self.spots)) for step in range(_STEPS))
        for _, rank, step in order:
            point, way = self.spots[rank]
            if way or not step:
                stretch = max(abs(way.real), abs(way.imag)) or 1
                clear = complex(_clamp(2 * way.real / stretch) * half.real, _clamp(2 * way.imag / stretch) * half.imag)
                yield point + way * (self.gap + _STEP * step) + clear


def _distance(rect: Rect, point: complex) -> float:
    return hypot(
        max(rect.left - point.real, point.real - rect.right, 0), max(rect.top - point.imag, point.imag - rect.bottom, 0)
    )


def _clamp(value: float) -> float:
    return max(-1, min(1, value))


class Canvas:
    def __init__(self) -> None:
        self.shapes: list[Shape] = []
        self._requests: list[_Request] = []
        self._crowded = False

    def line(self, *points: complex, pen: Pen = THIN) -> None:
        self.shapes.append(Path(points, pen))

    def polygon(self, *points: complex, pen: Pen = THIN) -> None:
        self.shapes.append(Path(points, pen, closed=True))

    def circle(self, centre: complex, radius: float, pen: Pen = THIN) -> None:
        self.shapes.append(Circle(centre, radius, pen))

    def head(self, tip: complex, way: complex, length: float = HEAD_LENGTH) -> None:
        back = tip - way * length
        self.polygon(tip, back + way * 0.3j * length, back - way * 0.3j * length, pen=SOLID)

    def arrow(self, *points: complex, pen: Pen = THIN, head: float = HEAD_LENGTH) -> None:
        """A line through the points with a head at the last."""
        shaft = [point for point in points[:-1] if abs(point - points[-1]) > 0.9 * head] or [points[0]]
        way = unit(points[-1] - shaft[-1])
        self.line(*shaft, points[-1] - way * 0.8 * head, pen=pen)
        self.head(points[-1], way, head)

    def label(self, content: Box, point: complex, *ways: complex, gap: float = 1.0) -> None:
        """A label beside a point, in the first of the directions that has room."""
        self.label_among(content, [(point, way) for way in ways or AROUND], gap=gap)

    def label_among(self, content: Box, spots: Iterable[Spot], gap: float = 1.0, *, circled: bool = False) -> None:
        self._requests.append(
            _Request(content, tuple((point, way and unit(way)) for point, way in spots), gap, circled)
        )

    def label_in_line(self, content: Box, start: complex, end: complex, share: float) -> None:
        """A circled label in a gap of the line that was drawn from start to end."""
        centre, radius = start + (end - start) * share, _Request(content, (), 0, circled=True).half.real
        for index, shape in enumerate(self.shapes):
            if isinstance(shape, Path) and shape.points == (start, end):
                gap = unit(end - start) * radius
                self.shapes[index : index + 1] = [
                    Path((start, centre - gap), shape.pen),
                    Path((centre + gap, end), shape.pen),
                ]
                break
        self.circle(centre, radius, HAIR)
        self.shapes.append(Label(content, centre))

    def place_labels(self) -> None:
        """Fix the labels asked for so far. Whatever is drawn later has to keep clear of them."""
        segments = _segments(self.shapes)
        taken = [shape.rect for shape in self.shapes if isinstance(shape, Label)]
        for request in self._requests:
            rects = (Rect.around((centre - request.half, centre + request.half)) for centre in request.candidates())
            first = next(rects)
            # A circle does not fill the corners of its square.
            room = -0.35 if request.circled else 0
            free = next((rect for rect in chain([first], rects) if _is_free(rect.grown(room), segments, taken)), None)
            rect = free or first
            self._crowded |= (
                free is None or min(_distance(rect, point) for point, _ in request.spots) > request.gap + _NEAR
            )
            if request.circled:
                self.circle(rect.centre, request.half.real, HAIR)
            self.shapes.append(Label(request.content, rect.centre))
            taken.append(rect)
        self._requests.clear()

    def is_free(self, rect: Rect) -> bool:
        return _is_free(rect, _segments(self.shapes), [shape.rect for shape in self.shapes if isinstance(shape, Label)])

    @property
    def bounds(self) -> Rect:
        return Rect.around(point for shape in self.shapes for point in corners(shape))

    def scene(self, *including: complex) -> Scene:
        """The figure. Scenes that include the same far points line up on the page."""
        self.place_labels()
        return replace(Scene.of(self.shapes, *including), crowded=self._crowded)


def _segments(shapes: Sequence[Shape]) -> NDArray[np.float64]:
    """One row a segment: its middle, half its extent, and half the line width."""
    rows = []
    for shape in shapes:
        if isinstance(shape, Label):
            continue
        if isinstance(shape, Circle):
            points = arc(shape.centre, shape.radius, 0, 2 * pi)
        else:
            points = [*shape.points, *shape.points[: shape.closed]]
        for start, end in pairwise(points):
            middle, half = (start + end) / 2, (end - start) / 2
            rows.append((middle.real, middle.imag, half.real, half.imag, shape.pen.width / 2))
    return np.array(rows, dtype=np.float64).reshape(-1, 5).T


def _is_free(rect: Rect, segments: NDArray[np.float64], taken: Sequence[Rect]) -> bool:
    wide = rect.grown(1.5 * CLEARANCE)
    if any(o.left < wide.right and wide.left < o.right and o.top < wide.bottom and wide.top < o.bottom for o in taken):
        return False
    middle_x, middle_y, half_x, half_y, stroke = segments
    x, y = middle_x - rect.centre.real, middle_y - rect.centre.imag
    reach_x, reach_y = rect.size.real / 2 + CLEARANCE + stroke, rect.size.imag / 2 + CLEARANCE + stroke
    # A segment misses a rectangle if the x axis, the y axis or its own normal separates them.
    apart = (
        (abs(x) > reach_x + abs(half_x))
        | (abs(y) > reach_y + abs(half_y))
        | (abs(x * half_y - y * half_x) > reach_x * abs(half_y) + reach_y * abs(half_x))
    )
    return bool(apart.all())
