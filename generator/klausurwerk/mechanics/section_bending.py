"""A beam's deflection, neutral axis and largest stress in closed form. It needs no principal axes."""

import cmath
from collections.abc import Sequence
from math import pi

import sympy

from klausurwerk.algebra.symbolic import Expr, tidy
from klausurwerk.mechanics.girder import Girder
from klausurwerk.mechanics.section import Arc, Disc, Point, Section
from klausurwerk.mechanics.section_outline import corners


def gradient(seconds: Sequence[Expr], angle: Expr) -> Point:
    """The gradient of the stress under a unit moment, from I_y, I_z and I_yz. The beam also deflects that way."""
    (y, z, both), sin, cos = seconds, sympy.sin(angle), sympy.cos(angle)
    determinant = y * z - both**2
    return (y * sin + both * cos) / determinant, (z * cos + both * sin) / determinant


def outermost(section: Section, way: Point) -> list[Point]:
    """The corners, and the point of each round rim that lies furthest along the unit vector `way`."""
    points, angle = corners(section), cmath.phase(section.place(way))
    for shape in section.curved:
        ends = sorted(map(section.number, (shape.first, shape.last))) if isinstance(shape, Arc) else (0, 2 * pi)
        if (angle - ends[0]) % (2 * pi) <= ends[1] - ends[0] and not (isinstance(shape, Disc) and shape.hole):
            points.append((shape.centre[0] + shape.radius * way[0], shape.centre[1] + shape.radius * way[1]))
    return points


def arctan(section: Section, slope: Expr) -> Expr:
    """The arc tangent of the slope, written with its sign in front."""
    sign = -1 if section.number(slope) < 0 else 1
    return sign * sympy.atan(tidy(sign * slope))


def bending(section: Section, girder: Girder) -> dict[str, Expr]:
    """The deflection f, the angle β of the neutral axis, and σ_max, by their names.

    The last is left out while open proportions leave its place open.
    """
    exact, (sag, moment) = section.properties, girder.largest(section.givens)
    y, z = map(tidy, gradient(exact.second_moments, girder.angle))
    size = _length(section, (y, z))
    found = {"f": sag * size, "beta": sympy.pi / 2 if z == 0 else arctan(section, -y / z)}
    if section.is_determined:
        sign = 1 if section.number(moment) > 0 else -1
        points = outermost(section, (sign * y / size, sign * z / size))
        stresses = (moment * (y * (point[0] - exact.y_S) + z * (point[1] - exact.z_S)) for point in points)
        found["sigma_max"] = tidy(max(stresses, key=section.number))
    return found


def _length(section: Section, vector: Point) -> Expr:
    square = vector[0] ** 2 + vector[1] ** 2
    return sympy.sqrt(square) if square.is_number else section.givens.root(square)
