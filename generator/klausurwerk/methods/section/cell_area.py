"""The area within a cell's centre line, as the sum that a person writes: rectangles, triangles, trapezoids, sectors."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import sympy

from klausurwerk.algebra.arrange import arrange
from klausurwerk.algebra.formula import Formula, negate, substitute
from klausurwerk.algebra.parser import notation
from klausurwerk.algebra.symbolic import Expr, tidy
from klausurwerk.mechanics.section import Arc, Point
from klausurwerk.mechanics.section_cells import ClosedCell, WallNet
from klausurwerk.methods.section.sheet import SectionSheet, gathered
from klausurwerk.working.notation import quantity

_Strip = tuple[Expr, Expr, Expr]  # its two widths and its height


def is_in_numbers(sheet: SectionSheet) -> bool:
    """Whether the section's measures are put in as numbers with their unit, and not as multiples of symbols."""
    return sheet.in_numbers or (sheet.numeric and sheet.section.has_plain_lengths)


def measured(sheet: SectionSheet, size: Expr, power: int = 1) -> Formula:
    """A length of the section, or that power of one, as it is put into a sum."""
    return sheet.measure(size, sheet.unit(power)) if is_in_numbers(sheet) else sheet.formula(size)


def _goes_on(strip: _Strip, after: _Strip) -> bool:
    """Whether both are one rectangle, triangle or trapezoid."""
    return bool(strip[1] == after[0] and tidy((strip[1] - strip[0]) * after[2] - (after[1] - after[0]) * strip[2]) == 0)


def _term(sheet: SectionSheet, rule: str, **lengths: Expr) -> Formula:
    return substitute(notation(rule), {name: measured(sheet, size) for name, size in lengths.items()})


def _strips(sheet: SectionSheet, corners: Sequence[Point], axis: int) -> Iterator[Formula]:
    """The area of a polygon that is cut across that axis at each corner. It is negative if it runs clockwise."""
    number, across = sheet.section.number, 1 - axis
    levels = {round(number(corner[axis]), 11): corner[axis] for corner in corners}
    edges = list(pairwise([*corners, corners[0]]))

    def width(level: Expr, within: float) -> Expr:
        """At an edge of the strip that holds the level `within`."""
        total = sympy.S.Zero
        for start, end in edges:
            first, last = number(start[axis]), number(end[axis])
            if min(first, last) < within < max(first, last):
                place = start[across] + (end[across] - start[across]) * (level - start[axis]) / (
                    end[axis] - start[axis]
                )
                total += place if (last > first) == (axis == 1) else -place
        return tidy(total)

    strips: list[_Strip] = []
    for low, high in pairwise(sorted(levels)):
        first, second = (width(levels[level], (low + high) / 2) for level in (low, high))
        height = levels[high] - levels[low]
        if strips and _goes_on(strips[-1], (first, second, height)):
            first, _, before = strips.pop()
            height += before
        strips.append((first, second, tidy(height)))
    for first, second, height in strips:
        sign = 1 if number(first + second) > 0 else -1
        first, second = sorted((sign * first, sign * second), key=number)
        if tidy(first + second) != 0:
            rule = "b h" if first == second else "1/2 * b h" if first == 0 else "(c + b)/2 * h"
            term = _term(sheet, rule, c=first, b=second, h=height)
            yield term if sign > 0 else negate(term)


def in_radians(angle: Expr) -> Formula:
    """The size of an angle as a fraction of π, or else as a decimal."""
    return arrange(abs(angle)) if (angle / sympy.pi).is_Rational else quantity(abs(angle), "")


def _sector(sheet: SectionSheet, arc: Arc) -> Formula:
    turn = arc.last - arc.first
    sizes = {"c": in_radians(turn / 2), "r": measured(sheet, arc.radius)}
    term = substitute(notation("c r^2"), sizes)
    return term if turn > 0 else negate(term)


def area_terms(sheet: SectionSheet, net: WallNet, cell: ClosedCell) -> Formula:
    """A_m as a sum. Each arc is a sector, and the rest is a polygon through the ends of the walls and the centres."""
    walls = [net.walls[index] if sense > 0 else net.walls[index].reversed() for index, sense in cell.passages]
    joints = [net.joints[index][::sense] for index, sense in cell.passages]
    if any(end != start for (_, end), (start, _) in pairwise(joints)):
        return measured(sheet, cell.area, power=2)  # it has another cell inside
    corners: list[Point] = []
    for wall in walls:
        corners += [wall.start, wall.centre] if isinstance(wall, Arc) else [wall.start]
    strips = min((list(_strips(sheet, corners, axis)) for axis in (1, 0)), key=len)
    return gathered([*strips, *(_sector(sheet, wall) for wall in walls if isinstance(wall, Arc))])
