"""The walls of a thin-walled section as a net: where they meet, and which cells they enclose."""

import cmath
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import combinations, pairwise
from math import tau
from typing import NamedTuple

import numpy as np
import shapely
import sympy

from klausurwerk.algebra.symbolic import Expr, tidy
from klausurwerk.errors import ModelError
from klausurwerk.mechanics.section import Arc, Point, Section, Wall
from klausurwerk.mechanics.section_numerics import along
from klausurwerk.mechanics.section_outline import geometry

_NEAR = 1e-9  # of a wall's length; points that are closer are one point
_FIRST_STEP = 1e-4  # of a wall's length; it tells an arc from the tangent that leaves the same joint

# A wall's number in the net, and 1 if it is followed from its start to its end, or else −1
Passage = tuple[int, int]


class ClosedCell(NamedTuple):
    """The walls around a cell in order, counter-clockwise on the page, and the area A_m within their centre line."""

    passages: tuple[Passage, ...]
    area: Expr

    def sense(self, wall: int) -> int:
        """1 if the wall of that number runs counter-clockwise around the cell, −1 if clockwise, else 0."""
        return dict(self.passages).get(wall, 0)


@dataclass(frozen=True)
class WallNet:
    """Walls that meet only at their ends. `joints` has for each the numbers of the joints at its start and its end."""

    walls: tuple[Wall | Arc, ...]
    lengths: tuple[Expr, ...]
    joints: tuple[tuple[int, int], ...]
    cells: tuple[ClosedCell, ...]

    @property
    def open_walls(self) -> list[int]:
        """The numbers of the walls that belong to no cell."""
        return [index for index in range(len(self.walls)) if not any(cell.sense(index) for cell in self.cells)]

    def slit(self) -> "WallNet":
        """The net of a single cell after a narrow slit has opened it. Torsion does not depend on where that is."""
        (cell,), joints = self.cells, list(self.joints)
        index = cell.passages[0][0]
        joints[index] = joints[index][0], max(map(max, joints)) + 1
        return replace(self, joints=tuple(joints), cells=())


def length_of(section: Section, wall: Wall | Arc) -> Expr:
    """The length of a wall's centre line."""
    if isinstance(wall, Arc):
        return wall.radius * abs(wall.last - wall.first)
    (y, z), (v, w) = wall.start, wall.end
    return section.givens.root(sympy.S((v - y) ** 2 + (w - z) ** 2))


def swept_area(wall: Wall | Arc) -> Expr:
    """The area that a ray from the origin sweeps along the wall, positive if it turns counter-clockwise."""
    (y, z), (v, w) = wall.start, wall.end
    if isinstance(wall, Wall):
        return sympy.S(y * w - v * z) / 2
    return (wall.radius**2 * (wall.last - wall.first) + wall.centre[0] * (w - z) - wall.centre[1] * (v - y)) / 2


def share_of(section: Section, wall: Wall | Arc, point: Point) -> float | None:
    """The share of the wall's length at which the point lies on its centre line. None if it lies elsewhere."""
    place = section.place(point)
    if isinstance(wall, Wall):
        start = section.place(wall.start)
        share = (place - start) / (section.place(wall.end) - start)
        return share.real if abs(share.imag) < _NEAR and -_NEAR < share.real < 1 + _NEAR else None
    arm = (place - section.place(wall.centre)) / section.number(wall.radius)
    first, turn = section.number(wall.first), section.number(wall.last - wall.first)
    angle = ((cmath.phase(arm) - first) * (1 if turn > 0 else -1) + _NEAR) % tau - _NEAR
    return angle / abs(turn) if abs(abs(arm) - 1) < _NEAR and angle < abs(turn) + _NEAR else None


def _crossings(section: Section) -> Iterator[Point]:
    """The points in which straight walls pass through each other."""
    straight = [wall for wall in section.walls if isinstance(wall, Wall)]
    ends = {wall: (section.place(wall.start), section.place(wall.end)) for wall in straight}

    def parts(one: Wall, other: Wall) -> bool:
        """Whether the line of the one has the ends of the other on different sides."""
        start, end = ends[one]
        sides = [((place - start) / (end - start)).imag for place in ends[other]]
        return min(sides) < -_NEAR and max(sides) > _NEAR

    for one, other in combinations(straight, 2):
        if parts(one, other) and parts(other, one):
            (y, z), (v, w) = other.start, other.end
            before, after = ((v - y) * (end[1] - z) - (w - z) * (end[0] - y) for end in (one.start, one.end))
            share = sympy.S(before) / (before - after)
            y, z = (tidy(start + share * (end - start)) for start, end in zip(one.start, one.end, strict=True))
            yield y, z


def _angle_on(section: Section, arc: Arc, point: Point, share: float) -> Expr:
    """The exact angle of the arc's point at that share of its length."""
    y, z = (section.givens.sample(sympy.S(point[axis] - arc.centre[axis])) for axis in (0, 1))
    angle = sympy.atan2(z, y)
    wanted = section.number(arc.first) + share * section.number(arc.last - arc.first)
    return angle + 2 * sympy.pi * round((wanted - float(angle)) / tau)


def _pieces(section: Section, wall: Wall | Arc, points: list[Point]) -> list[Wall | Arc]:
    """The wall, cut at those of the points that lie on it."""
    shares = ((share_of(section, wall, point), point) for point in points)
    inner = {round(share, 8): point for share, point in shares if share is not None and _NEAR < share < 1 - _NEAR}
    if not inner:
        return [wall]
    if isinstance(wall, Wall):
        stops = [wall.start, *(inner[share] for share in sorted(inner)), wall.end]
        return [Wall(start, end, wall.t) for start, end in pairwise(stops)]
    angles = [wall.first, *(_angle_on(section, wall, inner[share], share) for share in sorted(inner)), wall.last]
    return [replace(wall, first=first, last=last, closed=False) for first, last in pairwise(angles)]


def _divided(section: Section) -> tuple[list[Wall | Arc], list[tuple[int, int]]]:
    """The walls, cut wherever they meet, and the numbers of the joints at the start and the end of each."""
    tips = [(wall.start, wall.end) for wall in section.walls if not (isinstance(wall, Arc) and wall.closed)]
    points = [*dict.fromkeys(point for pair in tips for point in pair), *_crossings(section)]
    numbers: dict[complex | int, int] = {}

    def joint(point: Point) -> int:
        place = section.place(point)
        return numbers.setdefault(complex(round(place.real, 11), round(place.imag, 11)), len(numbers))

    walls, joints = list[Wall | Arc](), list[tuple[int, int]]()
    for wall in section.walls:
        pieces = _pieces(section, wall, points)
        walls += pieces
        joints += [(joint(piece.start), joint(piece.end)) for piece in pieces]
        if isinstance(wall, Arc) and not wall.closed and joint(wall.start) == joint(wall.end):
            joints[-1] = joints[-1][0], -len(joints)  # the second edge of the slit is a joint of its own
    return walls, joints


def _check_connected(joints: list[tuple[int, int]]) -> None:
    reached = set(joints[0])
    for _ in joints:
        reached.update(*(pair for pair in joints if reached & set(pair)))
    if not all(start in reached for start, _ in joints):
        raise ModelError("the walls fall apart; a wall must end on the centre line of another", "parts")


def _check_arcs(section: Section, walls: list[Wall | Arc]) -> None:
    """Raises `ModelError` if a wall passes through an arc. That would make a cell which the net does not have."""
    for one, other in combinations(walls, 2):
        if isinstance(one, Arc) or isinstance(other, Arc):
            lines = geometry(section, one), geometry(section, other)
            ends = [section.place(point) for wall in (one, other) for point in (wall.start, wall.end)]
            for y, z in shapely.get_coordinates(shapely.intersection(*lines)):
                if min(abs(complex(y, z) - end) for end in ends) > 1e-6 * lines[0].length:
                    raise ModelError("a wall passes through an arc; let it end there, and start another", "parts")


def _rims(section: Section, walls: list[Wall | Arc], joints: list[tuple[int, int]]) -> Iterator[list[Passage]]:
    """The way around each cell, and that around the outside. Each takes the sharpest left turn at every joint."""

    def heading(passage: Passage) -> float:
        shares = np.array([0, _FIRST_STEP] if passage[1] > 0 else [1, 1 - _FIRST_STEP])
        here, ahead = along(section, walls[passage[0]], shares)[0]
        return cmath.phase(ahead - here)

    passages = [(index, sense) for index in range(len(walls)) for sense in (1, -1)]
    leaving: dict[int, list[Passage]] = {}
    for index, sense in sorted(passages, key=heading):
        leaving.setdefault(joints[index][0 if sense > 0 else 1], []).append((index, sense))
    while passages:
        rim, passage = [], passages[0]
        while passage in passages:
            passages.remove(passage)
            rim.append(passage)
            index, sense = passage
            ways = leaving[joints[index][1 if sense > 0 else 0]]
            passage = ways[ways.index((index, -sense)) - 1]
        yield rim


def net_of(section: Section) -> WallNet:
    """The net of a section's walls. Raises `ModelError` unless the section is thin-walled throughout and in one piece.

    >>> tube = Arc((0, 0), sympy.S(3), sympy.S(1) / 10, closed=True)
    >>> [cell.area for cell in net_of(Section((tube, Wall((0, -3), (0, 3), tube.t)))).cells]
    [9*pi/2, 9*pi/2]
    """
    if len(section.walls) < len(section.shapes):
        raise ModelError("the section is not thin-walled throughout", "parts")
    walls, joints = _divided(section)
    _check_arcs(section, walls)
    _check_connected(joints)
    cells = []
    for rim in _rims(section, walls, joints):
        # The way goes along both faces of a fin.
        passages = tuple((index, sense) for index, sense in rim if (index, -sense) not in rim)
        area = tidy(sympy.Add(*(sense * swept_area(walls[index]) for index, sense in passages)))
        if section.number(area) > 0:
            cells.append(ClosedCell(passages, area))
    return WallNet(tuple(walls), tuple(length_of(section, wall) for wall in walls), tuple(joints), tuple(cells))
