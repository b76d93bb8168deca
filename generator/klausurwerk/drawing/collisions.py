"""Finds labels that touch a line or each other, without regard to how they were placed."""

from itertools import combinations, pairwise
from typing import Any

import numpy as np

from klausurwerk.drawing.scene import Circle, Label, Path, Scene

_CLEARANCE = 0.2  # mm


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
