"""Whether a lecturer's section is what was meant, and whether its symbols fix a figure."""

from itertools import combinations, permutations

import shapely
import sympy

from klausurwerk.algebra.arrange import as_text
from klausurwerk.algebra.symbolic import Expr, tidy
from klausurwerk.errors import ModelError
from klausurwerk.mechanics.section import Arc, Disc, Point, Section, Wall, defining_points
from klausurwerk.mechanics.section_outline import geometry

_THICKEST = 5  # the section is at least this many times as large as a thin wall is thick
_GAP = 0.02  # of the section's size; a smaller gap between two walls is taken for a mistake


def _extent(section: Section) -> float:
    left, top, right, bottom = shapely.total_bounds([geometry(section, shape) for shape in section.shapes])
    return float(max(right - left, bottom - top))


def _thickness(section: Section, wall: Wall | Arc) -> float:
    """The thickness of the wall, or zero if the givens do not compare it with the section's size."""
    size = next((each for each in section.measures if each != 0), wall.t)
    return 0 if tidy(section.givens.value(wall.t / size)).free_symbols else section.number(wall.t)


def check_thickness(section: Section) -> None:
    """Raises `ModelError` if a wall is too thick to count as thin."""
    for entry, shape in zip(section.entries, section.shapes, strict=True):
        if isinstance(shape, Wall | Arc) and _THICKEST * _thickness(section, shape) > _extent(section) * (1 + 1e-9):
            cause = f"the wall is not thin: t may be 1/{_THICKEST} of the section's width or height at most"
            raise ModelError(cause, "parts", entry, "t")


def check_joints(section: Section) -> None:
    """Raises `ModelError` if a wall just misses another.

    That would turn a cell into an open section, or an open one into loose pieces.
    """
    walls = [
        (entry, each)
        for entry, each in zip(section.entries, section.shapes, strict=True)
        if isinstance(each, Wall | Arc)
    ]
    extent = _extent(section)

    def distance(point: Point, wall: Wall | Arc) -> float:
        place = section.place(point)
        if isinstance(wall, Arc):
            return min(abs(place - section.place(end)) for end in (wall.start, wall.end))
        return float(geometry(section, wall).distance(shapely.Point(place.real, place.imag)))

    def ends_on(wall: Wall | Arc, other: Wall | Arc) -> bool:
        return min(distance(end, other) for end in (wall.start, wall.end)) < 1e-9 * extent

    for (entry, wall), (second, other) in permutations(walls, 2):
        if any(getattr(each, "closed", False) for each in (wall, other)):
            continue
        reach = max(_GAP * extent, _thickness(section, wall), _thickness(section, other))
        for end in (wall.start, wall.end):
            if distance(end, other) > reach or ends_on(wall, other) or ends_on(other, wall):
                continue
            if all(distance(end, each) > 1e-9 * extent for _, each in walls if each is not wall):
                raise ModelError(
                    f"a wall of part {entry + 1} just misses one of part {second + 1}; let their centre lines meet, "
                    "or name the file's 'method' if the gap is meant",
                    "parts",
                    entry,
                )


def check_proportions(section: Section) -> None:
    """Raises `ModelError` unless the givens fix the order of all edges and the origin along y and along z.

    A figure cannot be drawn without that order.
    """
    for axis in () if section.is_determined else (0, 1):
        places: list[Expr] = [point[axis] for shape in section.shapes for point in defining_points(shape)]
        places.append(sympy.S.Zero)
        for shape in section.curved:
            rim = [shape.centre[axis] + way * shape.radius for way in (-1, 1)]
            places += rim if isinstance(shape, Disc) else [*rim, shape.start[axis], shape.end[axis]]
        for one, other in combinations(dict.fromkeys(places), 2):
            if section.givens.sign(one - other) is None:
                first, second = (as_text(each * (-1 if section.number(one) < 0 else 1)) for each in (one, other))
                raise ModelError(
                    f"no figure can be drawn while the proportions are open: {first} may be larger or smaller than "
                    f"{second}; give the symbols values, or relations such as 'b: 10*t'",
                    "given",
                )
