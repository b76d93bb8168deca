"""The area that a section covers, in floating point: for checking a file, for figures and for finding corners."""

from itertools import combinations
from typing import Any

import numpy as np
import shapely

from klausurwerk.errors import ModelError
from klausurwerk.mechanics.section import Arc, Disc, Point, Polygon, Section, Shape, Wall
from klausurwerk.mechanics.section_numerics import along

_SLACK = 1e-3  # of the smaller part; a circle is a polygon here
_ARC_POINTS = 73  # one each 5° of a full circle


def points_of(section: Section, shape: Shape) -> Any:
    """Points along a shape's rim or centre line, as y + iz."""
    if isinstance(shape, Polygon):
        return np.array([section.place(point) for point in shape.points])
    wall = Arc(shape.centre, shape.radius, 0) if isinstance(shape, Disc) else shape
    return along(section, wall, np.linspace(0, 1, 2 if isinstance(wall, Wall) else _ARC_POINTS))[0]


def geometry(section: Section, shape: Shape) -> Any:
    """The shape for Shapely: a polygon, or for a thin wall its centre line."""
    points = points_of(section, shape)
    pairs = np.column_stack([points.real, points.imag]).round(12)
    return shapely.Polygon(pairs) if isinstance(shape, Polygon | Disc) else shapely.LineString(pairs)


def solid(section: Section) -> Any:
    """The area that the polygons and discs cover, less the holes, for Shapely. Thin walls are left out."""
    areas = [shape for shape in section.shapes if isinstance(shape, Polygon | Disc)]
    full, holes = (
        shapely.union_all([geometry(section, shape) for shape in areas if shape.hole == hole]) for hole in (False, True)
    )
    return full.difference(holes)


def corners(section: Section) -> list[Point]:
    """The corners of the convex hull, counter-clockwise on the page."""
    whole = shapely.union_all([solid(section), *(geometry(section, wall) for wall in section.walls)])
    exact = [point for shape in section.shapes if isinstance(shape, Polygon) for point in shape.points]
    exact += [point for wall in section.walls for point in (wall.start, wall.end)]
    hull = [complex(*pair) for pair in reversed(shapely.get_coordinates(whole.convex_hull.simplify(1e-10))[:-1])]
    found = (next((point for point in exact if abs(section.place(point) - each) < 1e-9), None) for each in hull)
    return [point for point in found if point]


def check(section: Section) -> None:
    """Raises `ModelError` unless each point counts once or not at all: no overlaps, and no hole outside the parts."""
    shapes = [
        (entry, shape, geometry(section, shape)) for entry, shape in zip(section.entries, section.shapes, strict=True)
    ]
    for entry, shape, own in shapes:
        if not own.is_valid or not (own.area if isinstance(shape, Polygon | Disc) else own.length):
            raise ModelError("the part has no extent, or its rim crosses itself", "parts", entry)
    for (first, one, ours), (second, other, theirs) in combinations(shapes, 2):
        if (getattr(one, "hole", None), ours.geom_type) == (getattr(other, "hole", None), theirs.geom_type):
            size = "area" if ours.geom_type == "Polygon" else "length"
            if getattr(ours.intersection(theirs), size) > 1e-6 * min(getattr(ours, size), getattr(theirs, size)):
                raise ModelError(
                    f"parts {first + 1} and {second + 1} overlap, so they would count twice", "parts", second
                )
    full = shapely.union_all([own for _, shape, own in shapes if not getattr(shape, "hole", True)])
    for entry, shape, own in shapes:
        if getattr(shape, "hole", False) and own.difference(full).area > _SLACK * own.area:
            raise ModelError("the hole reaches beyond the parts that it is cut from", "parts", entry)
    if not section.walls and solid(section).area <= 1e-9 * full.area:
        raise ModelError("the holes leave nothing of the section", "parts")
