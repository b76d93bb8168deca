"""Finds labels that touch something or stray from what they name, without regard to how they were placed."""

from itertools import combinations, pairwise
from typing import Any

import numpy as np
import shapely

from klausurwerk.drawing.scene import Circle, Label, Path, Scene, Stroke

_CLEARANCE = 0.2  # mm
_FURTHEST = 10.0  # mm from a label to what it names
_TIE = 1e-6  # mm


def _outline(shape: Path | Circle) -> Any:
    """Points at most 0.2 mm apart on a shape's line."""
    if isinstance(shape, Circle):
        return shape.centre + shape.radius * np.exp(1j * np.linspace(0, 2 * np.pi, 8 + int(32 * shape.radius)))
    ends = pairwise(shape.traced_points)
    return np.concatenate([np.linspace(start, end, 2 + int(5 * abs(end - start))) for start, end in ends])


def collisions(scene: Scene) -> int:
    """The number of labels that a line touches, plus the number of pairs of labels that overlap."""
    boxes = [shape.rect for shape in scene.shapes if isinstance(shape, Label)]
    points = np.concatenate([[], *(_outline(shape) for shape in scene.shapes if not isinstance(shape, Label))])
    x, y = points.real, points.imag
    grown = (box.grown(_CLEARANCE) for box in boxes)
    struck = sum(
        bool(((left < x) & (x < right) & (top < y) & (y < bottom)).any()) for left, top, right, bottom in grown
    )
    apart = (
        a.right < b.left or b.right < a.left or a.bottom < b.top or b.bottom < a.top for a, b in combinations(boxes, 2)
    )
    return struck + sum(not each for each in apart)


def _distance(label: Label, stroke: Stroke) -> float:
    pairs = [(point.real, point.imag) for point in stroke]
    return float(shapely.box(*label.rect).distance(shapely.LineString(pairs) if pairs[1:] else shapely.Point(pairs[0])))


def strays(scene: Scene) -> list[Label]:
    """The labels that are far from what they name, or nearer to something else of its kind.

    A leader counts as part of what it starts from. Things with the same label cannot be mixed up.
    """
    named = [(shape, shape.referent) for shape in scene.shapes if isinstance(shape, Label) and shape.referent]
    found = []
    for label, referent in named:
        own = _distance(label, referent.leader or referent.stroke)
        alike = [each.stroke for other, each in named if each.kind == referent.kind and other.content != label.content]
        if own > _FURTHEST or any(_distance(label, rival) < own - _TIE for rival in (*alike, *referent.rivals)):
            found.append(label)
    return found
