"""The thin-walled profiles whose shear centre a student should know, and the places that one might take for it."""

from itertools import pairwise
from typing import Literal, NamedTuple

import sympy

from klausurwerk.algebra.symbolic import Expr
from klausurwerk.mechanics.section import Arc, Point, Shape, Wall

Kind = Literal["U", "L", "T", "Z", "I", "slit-tube", "half-tube"]


class Profile(NamedTuple):
    """Walls with their shear `centre` by its closed form. The `decoys` differ from it in kind, not just in distance."""

    shapes: tuple[Shape, ...]
    centre: Point
    decoys: tuple[Point, ...]


def profile(kind: Kind, b: Expr, h: Expr, t: Expr) -> Profile:
    """The profile of that kind with the width b, the wall thickness t, and the height or a tube's diameter h.

    An axis of symmetry, if any, is the y axis.
    """
    nil, half = sympy.S.Zero, h / 2

    def walls(*points: Point) -> tuple[Shape, ...]:
        return tuple(Wall(start, end, t) for start, end in pairwise(points))

    if kind == "U":
        e = 3 * b**2 / (6 * b + h)
        shapes = walls((b, -half), (nil, -half), (nil, half), (b, half))
        return Profile(shapes, (-e, nil), ((nil, nil), (b / 2, nil), (nil, -half), (b + e, nil)))
    if kind == "L":
        centroid = (b**2 / (2 * (b + h)), h**2 / (2 * (b + h)))
        return Profile(
            walls((b, nil), (nil, nil), (nil, h)), (nil, nil), (centroid, (b, nil), (nil, h), (-h / 3, half))
        )
    if kind == "T":
        shapes = (*walls((nil, -half), (nil, half)), *walls((nil, nil), (b, nil)))
        return Profile(shapes, (nil, nil), ((b * 2 / 5, nil), (b, nil), (-h / 3, nil), (nil, half)))
    if kind == "Z":
        shapes = walls((b, -half), (nil, -half), (nil, half), (-b, half))
        return Profile(shapes, (nil, nil), ((nil, -half), (nil, half), (b * 2 / 3, nil), (-b * 2 / 3, nil)))
    if kind == "I":
        e = b * 8 / 35  # the small flange is two thirds as high
        shapes = (*walls((nil, -half), (nil, half)), *walls((nil, nil), (b, nil)), *walls((b, -h / 3), (b, h / 3)))
        return Profile(shapes, (e, nil), ((nil, nil), (b - e, nil), (b, nil), (-b / 3, nil)))
    if kind == "slit-tube":
        return Profile((Arc((nil, nil), half, t),), (-h, nil), ((nil, nil), (-half, nil), (nil, -half), (h, nil)))
    arc = Arc((nil, nil), half, t, sympy.pi / 2, 3 * sympy.pi / 2)
    return Profile((arc,), (-2 * h / sympy.pi, nil), ((nil, nil), (-h / 4, nil), (nil, -half), (h / 3, nil)))
