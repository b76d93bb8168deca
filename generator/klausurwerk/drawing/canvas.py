"""Collects the shapes of a figure, then finds a free place for each label."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cache, cached_property
from itertools import chain, product
from math import hypot

from klausurwerk.drawing.room import Room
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

HEAD_LENGTH = 2.4  # mm, of an arrow's head
# The eight directions in which a label may lie from its point, the preferred first
AROUND = tuple(
    complex(x, y) / hypot(x, y) for x, y in ((0, -1), (1, -1), (-1, -1), (0, 1), (1, 1), (-1, 1), (1, 0), (-1, 0))
)
_STEP = 0.7  # mm by which a label moves away from its point when it finds no room
_STEPS = 40  # the most such moves
_NEXT_SPOT_COST = 0.6  # in steps: taking the next spot in the list is as bad as moving so far
_CIRCLE_PADDING = 0.45  # mm, between a label and the circle around it
_CIRCLE_OVERLAP = 0.35  # mm that others may reach into the square around a circle, which does not fill its corners
_NEAR = 6.0  # mm; a label further from its point than this may be taken for another's

Spot = tuple[complex, complex]  # a point, and the direction in which a label lies from it (0: on the point)


def unit(vector: complex) -> complex:
    """The direction of the vector, with length 1."""
    return vector / abs(vector)


@cache
def _order(spots: int) -> list[tuple[int, int]]:
    """The pairs of spot and step to try: close before far, and among the close ones, the spots in their order."""
    return sorted(product(range(spots), range(_STEPS)), key=lambda each: each[1] + _NEXT_SPOT_COST * each[0])


@dataclass(frozen=True)
class _Request:
    """A label that has no place yet."""

    content: Box
    spots: tuple[Spot, ...]
    gap: float
    circled: bool

    @cached_property
    def half(self) -> complex:
        """Half the room that the label takes."""
        half = half_size(self.content)
        return (abs(half) + _CIRCLE_PADDING) * (1 + 1j) if self.circled else half

    def candidates(self) -> Iterator[complex]:
        """Centres for the label, the best first."""
        half = self.half
        for rank, step in _order(len(self.spots)):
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
    """A figure in the making: draw shapes, ask for labels, then take the `scene`.

    A point is the complex number x + iy in millimetres, with y downwards; `scene.py` has the directions and the pens.
    Shapes are painted in the order of the calls. Labels are placed last, where they touch no line and no other label.

    >>> from klausurwerk.drawing.scene import RIGHT, THICK, UP
    >>> from klausurwerk.typeset.lower import name_box
    >>> canvas = Canvas()
    >>> canvas.line(0, 40, pen=THICK)  # a beam, 40 mm long on the page
    >>> canvas.arrow(40 + 10 * UP, 40)  # a force on its end
    >>> canvas.label(name_box("F"), 40 + 10 * UP, RIGHT)
    >>> scene = canvas.scene()
    >>> [type(shape).__name__ for shape in scene.shapes], scene.crowded
    (['Path', 'Path', 'Path', 'Label'], False)

    `symbols.py` draws supports and loads on a canvas, and `dimensions.py` chains of dimensions.
    """

    def __init__(self) -> None:
        self.shapes: list[Shape] = []
        self._requests: list[_Request] = []
        self._crowded = False

    def line(self, *points: complex, pen: Pen = THIN) -> None:
        """An open line through the points."""
        self.shapes.append(Path(points, pen))

    def polygon(self, *points: complex, pen: Pen = THIN) -> None:
        """A closed line through the points, filled if the pen has a fill."""
        self.shapes.append(Path(points, pen, closed=True))

    def circle(self, centre: complex, radius: float, pen: Pen = THIN) -> None:
        self.shapes.append(Circle(centre, radius, pen))

    def head(self, tip: complex, way: complex, length: float = HEAD_LENGTH) -> None:
        """The head of an arrow that points along the unit vector `way`."""
        back = tip - way * length
        self.polygon(tip, back + way * 0.3j * length, back - way * 0.3j * length, pen=SOLID)

    def arrow(self, *points: complex, pen: Pen = THIN, head: float = HEAD_LENGTH) -> None:
        """A line through the points with a head at the last, which is `head` mm long."""
        shaft = [point for point in points[:-1] if abs(point - points[-1]) > 0.9 * head] or [points[0]]
        way = unit(points[-1] - shaft[-1])
        self.line(*shaft, points[-1] - way * 0.8 * head, pen=pen)
        self.head(points[-1], way, head)

    def label(self, content: Box, point: complex, *ways: complex, gap: float = 1.0) -> None:
        """Asks for a label `gap` mm from a point, in the first of the directions that has room (default: `AROUND`)."""
        self.label_among(content, [(point, way) for way in ways or AROUND], gap=gap)

    def label_among(self, content: Box, spots: Iterable[Spot], gap: float = 1.0, *, circled: bool = False) -> None:
        """Asks for a label at the first of the spots that has room. A spot is a point and a direction from it."""
        self._requests.append(
            _Request(content, tuple((point, way and unit(way)) for point, way in spots), gap, circled)
        )

    def label_in_line(self, content: Box, start: complex, end: complex, share: float) -> None:
        """A circled label in a gap of the line that was drawn from start to end, at that `share` of its length."""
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
        if not self._requests:
            return
        room = Room(self.shapes)
        for request in self._requests:
            rects = (Rect.centred(centre, request.half) for centre in request.candidates())
            first = next(rects)
            margin = -_CIRCLE_OVERLAP if request.circled else 0
            free = next((rect for rect in chain([first], rects) if room.is_free(rect.grown(margin))), None)
            rect = free or first
            if free is None or min(_distance(rect, point) for point, _ in request.spots) > request.gap + _NEAR:
                self._crowded = True
            if request.circled:
                self.circle(rect.centre, request.half.real, HAIR)
            self.shapes.append(Label(request.content, rect.centre))
            room.take(rect)
        self._requests.clear()

    def is_free(self, rect: Rect) -> bool:
        """Whether the rectangle keeps clear of all lines, and of the labels that are placed already."""
        return Room(self.shapes).is_free(rect)

    @property
    def bounds(self) -> Rect:
        """The rectangle around all shapes. A label counts only after `place_labels`."""
        return Rect.around(point for shape in self.shapes for point in corners(shape))

    def scene(self, *including: complex) -> Scene:
        """Places the labels and returns the figure. It is `crowded` if a label found no room near its point.

        Its box also holds the points `including`. Scenes that include the same far points line up on the page.
        """
        self.place_labels()
        return replace(Scene.of(self.shapes, *including), crowded=self._crowded)
