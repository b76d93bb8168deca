"""A figure as plain shapes. A point is x + iy in millimetres, with y downwards like z."""

import cmath
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from math import inf, pi
from typing import Literal, NamedTuple

from klausurwerk.memo import Remembering
from klausurwerk.typeset.boxes import Box
from klausurwerk.typeset.metrics import LABEL_POINTS, measure

RIGHT, DOWN, LEFT, UP = 1 + 0j, 1j, -1 + 0j, -1j
_ARC_STEP = pi / 14  # radians between two points of an arc
_MARGIN = 0.6  # mm, around the shapes of a scene


@dataclass(frozen=True)
class Pen:
    """Line width in millimetres (0 for none), and a fill from 0 (white) to 100 (black)."""

    width: float = 0.25
    dashed: bool = False
    fill: int | None = None


HAIR = Pen(0.15)
THIN = Pen(0.25)
MEDIUM = Pen(0.4)
THICK = Pen(0.75)
DASHED = Pen(0.2, dashed=True)
SOLID = Pen(0, fill=100)
HOLLOW = Pen(0.3, fill=0)


class Rect(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @classmethod
    def around(cls, points: Iterable[complex]) -> "Rect":
        points = tuple(points)
        xs, ys = [point.real for point in points], [point.imag for point in points]
        return cls(min(xs), min(ys), max(xs), max(ys))

    @classmethod
    def centred(cls, centre: complex, half: complex) -> "Rect":
        return cls(centre.real - half.real, centre.imag - half.imag, centre.real + half.real, centre.imag + half.imag)

    @property
    def size(self) -> complex:
        return complex(self.right - self.left, self.bottom - self.top)

    @property
    def centre(self) -> complex:
        return complex(self.left, self.top) + self.size / 2

    def grown(self, margin: float) -> "Rect":
        return Rect(self.left - margin, self.top - margin, self.right + margin, self.bottom + margin)


@dataclass(frozen=True)
class Path:
    points: tuple[complex, ...]
    pen: Pen = THIN
    closed: bool = False

    @property
    def traced_points(self) -> tuple[complex, ...]:
        """The points as a pen passes them: a closed path returns to its first."""
        return self.points + self.points[:1] if self.closed else self.points


@dataclass(frozen=True)
class Circle:
    centre: complex
    radius: float
    pen: Pen = THIN


Stroke = tuple[complex, ...]  # a point, or a line through points


class Referent(NamedTuple):
    """What a label names. The label must be nearer to it than to any other of its `kind`, and to its `rivals`."""

    kind: Literal["node", "member", "ordinate", "load", "piece", "dimension"]
    stroke: Stroke
    rivals: tuple[Stroke, ...] = ()  # like things that have no label of their own
    leader: Stroke = ()  # the line that joins it to a label that found no place beside it

    def moved(self, shift: complex) -> "Referent":
        strokes = (self.stroke, self.leader, *self.rivals)
        stroke, leader, *rivals = (tuple(point + shift for point in each) for each in strokes)
        return Referent(self.kind, stroke, tuple(rivals), leader)


@dataclass(frozen=True)
class Label:
    content: Box
    centre: complex
    referent: Referent | None = None

    @cached_property
    def rect(self) -> Rect:
        return Rect.centred(self.centre, half_size(self.content))


Shape = Path | Circle | Label


def arc(centre: complex, radius: float, start: float, end: float) -> list[complex]:
    """Points along a circle from the angle `start` to `end`. Angles are counter-clockwise on the page, in radians."""
    count = max(4, round(abs(end - start) / _ARC_STEP))
    return [centre + radius * cmath.exp(-1j * (start + (end - start) * index / count)) for index in range(count + 1)]


def half_size(content: Box) -> complex:
    """Half the estimated width + i·height of a label, in mm."""
    size = measure(content, LABEL_POINTS)
    return complex(size.width, size.height) / 2


def corners(shape: Shape) -> Iterable[complex]:
    """Points whose bounding rectangle is that of the shape."""
    match shape:
        case Path(points):
            return points
        case Circle(centre, radius):
            return centre - radius * (1 + 1j), centre + radius * (1 + 1j)
        case Label():
            return complex(*shape.rect[:2]), complex(*shape.rect[2:])


def moved(shape: Shape, shift: complex) -> Shape:
    if isinstance(shape, Path):
        return Path(tuple([point + shift for point in shape.points]), shape.pen, shape.closed)
    if isinstance(shape, Label):
        return Label(shape.content, shape.centre + shift, shape.referent and shape.referent.moved(shift))
    return replace(shape, centre=shape.centre + shift)


@dataclass(frozen=True)
class Scene(Remembering):
    """Shapes in painting order, inside a box from 0 to `size`. In a `crowded` one, some label found no room nearby."""

    shapes: tuple[Shape, ...]
    size: complex
    crowded: bool = False

    @classmethod
    def of(cls, shapes: Iterable[Shape], *including: complex) -> "Scene":
        """The scene of these shapes, moved into a box that holds them and the points `including`."""
        shapes = tuple(shapes)
        box = Rect.around([*including, *(point for shape in shapes for point in corners(shape))]).grown(_MARGIN)
        return cls(tuple(moved(shape, -complex(box.left, box.top)) for shape in shapes), box.size)


def side_by_side(scenes: Iterable[Scene], gap: float, width: float = inf) -> Scene:
    """One scene of the scenes, `gap` mm apart, in rows that are at most `width` mm wide."""
    shapes, corner, ends, crowded = list[Shape](), 0j, [0j], False
    for scene in scenes:
        if corner.real and corner.real + scene.size.real > width:
            corner = DOWN * max(end.imag for end in ends)
        shapes += [moved(shape, corner) for shape in scene.shapes]
        ends.append(corner + scene.size)
        corner, crowded = corner + scene.size.real + gap, crowded or scene.crowded
    return Scene(tuple(shapes), Rect.around(ends).size, crowded)
