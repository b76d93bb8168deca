"""Where a point lies in a thin-walled section, and what a cut through the wall there separates."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from math import ceil, floor, tau
from typing import NamedTuple

import sympy

from klausurwerk.algebra.symbolic import Expr, tidy
from klausurwerk.errors import ModelError
from klausurwerk.mechanics.section import Arc, Point, Section, Wall
from klausurwerk.mechanics.section_cells import WallNet, length_of
from klausurwerk.mechanics.section_numerics import is_symmetric
from klausurwerk.mechanics.section_slices import CellLeg, ShearCut, Slice, open_place, order_of

_Walls = list[Wall | Arc]


class WallSpot(NamedTuple):
    """The wall of that `number` holds a point, `offset` from its centre line and at that `share` of its length."""

    number: int
    share: Expr
    offset: Expr


def _projected(section: Section, wall: Wall | Arc, point: Point) -> tuple[Expr, Expr] | None:
    """The share of the wall's length that lies before the point, and the point's distance from the centre line."""
    if isinstance(wall, Wall):
        (y, z), length = (point[axis] - wall.start[axis] for axis in (0, 1)), length_of(section, wall)
        v, w = (wall.end[axis] - wall.start[axis] for axis in (0, 1))
        return tidy((y * v + z * w) / length**2), tidy((y * w - z * v) / length)
    y, z = (section.givens.value(sympy.S(point[axis] - wall.centre[axis])) for axis in (0, 1))
    if (y == 0 and z == 0) or (y != 0 and tidy(z / y).free_symbols):
        return None
    angle = sympy.atan2(section.givens.sample(z), section.givens.sample(y))
    angle += 2 * sympy.pi * round(float((wall.first + wall.last) / 2 - angle) / tau)
    return (angle - wall.first) / (wall.last - wall.first), section.givens.root(y**2 + z**2) - wall.radius


def spots_of(section: Section, walls: _Walls, point: Point) -> list[WallSpot]:
    """The walls that hold the point: the one with the nearest centre line, or all that meet there. Empty if none does.

    The outer corner of a joint counts as the joint.
    """
    within, in_corner, is_open = list[WallSpot](), list[WallSpot](), False
    tips = [section.place(tip) for wall in walls for tip in (wall.start, wall.end)]
    reach = max((wall.t for wall in walls), key=section.number) / 2
    for number, wall in enumerate(walls):
        if (found := _projected(section, wall, point)) is None:
            continue
        (share, offset), length = found, length_of(section, wall)
        across = [order_of(section, wall.t / 2 + way * offset) for way in (1, -1)]
        along = [order_of(section, share * length), order_of(section, (1 - share) * length)]
        if -1 in across:
            continue
        if None in (*across, *along):
            is_open = is_open or -1 not in along
        elif -1 not in along:
            within.append(WallSpot(number, sympy.S(along.index(0)) if 0 in along else share, offset))
        else:
            end = along.index(-1)
            is_joint = sum(abs(tip - tips[2 * number + end]) < 1e-9 for tip in tips) > 1
            if is_joint and order_of(section, reach - (share - 1 if end else -share) * length) in (0, 1):
                in_corner.append(WallSpot(number, sympy.S(end), offset))
    if not within and is_open:
        raise open_place()
    nearest = min((abs(section.number(spot.offset)) for spot in within), default=0)
    return [spot for spot in within if abs(section.number(spot.offset)) < nearest + 1e-12] or in_corner


def _halves(wall: Wall | Arc, share: Expr) -> tuple[_Walls, _Walls]:
    """What lies before that share of the wall, and what lies after it. Each is a list of one wall or none."""
    if isinstance(wall, Wall):
        y, z = (tidy(start + share * (end - start)) for start, end in zip(wall.start, wall.end, strict=True))
        first, second = replace(wall, end=(y, z)), replace(wall, start=(y, z))
        return [first] if share != 0 else [], [second] if share != 1 else []
    angle = sympy.expand(wall.first + share * (wall.last - wall.first))
    before, after = replace(wall, last=angle, closed=False), replace(wall, first=angle, closed=False)
    return [before] if share != 0 else [], [after] if share != 1 else []


def _slice(section: Section, wall: Wall | Arc) -> Slice:
    area = wall.t * length_of(section, wall)
    if isinstance(wall, Wall):
        y, z = (tidy(sympy.S(start + end) / 2) for start, end in zip(wall.start, wall.end, strict=True))
        return Slice(wall, area, (y, z))
    size = wall.t * wall.radius * sympy.sign(wall.last - wall.first)
    return Slice(wall, area, wall.centre, (size * (wall.end[1] - wall.start[1]), size * (wall.start[0] - wall.end[0])))


def _mean_slice(section: Section, wall: Wall | Arc) -> Slice:
    """A slice whose static moment is the mean of the one that builds up along the wall."""
    half = wall.t * length_of(section, wall) / 2
    if isinstance(wall, Wall):
        y, z = (sympy.S(2 * start + end) / 3 for start, end in zip(wall.start, wall.end, strict=True))
        return Slice(wall, half, (y, z))
    size, turn = wall.t * wall.radius**2 * sympy.sign(wall.last - wall.first), wall.last - wall.first
    y = (sympy.cos(wall.first) - sympy.cos(wall.last)) / turn - sympy.sin(wall.first)
    z = (sympy.sin(wall.first) - sympy.sin(wall.last)) / turn + sympy.cos(wall.first)
    return Slice(wall, half, wall.centre, (size * y, size * z))


def _hanging_on(net: WallNet, joint: int, barred: set[int]) -> _Walls:
    """The walls that can be reached from the joint without passing a barred one."""
    joints, found = [joint], list[int]()
    for here in joints:
        for number, ends in enumerate(net.joints):
            if here in ends and number not in barred and number not in found:
                found.append(number)
                joints += [end for end in ends if end not in joints]
    return [net.walls[number] for number in reversed(found)]


def _open_cut(section: Section, net: WallNet, spot: WallSpot) -> ShearCut:
    wall, (start, end) = net.walls[spot.number], net.joints[spot.number]
    before, after = _halves(wall, spot.share)
    sides = {-1: _hanging_on(net, start, {spot.number}) + before, 1: _hanging_on(net, end, {spot.number}) + after}
    sense = min(
        sides,
        key=lambda side: (len(sides[side]), sum(section.number(length_of(section, each)) for each in sides[side])),
    )
    return ShearCut(wall.t, tuple(_slice(section, each) for each in sides[sense]), sense)


def _around(net: WallNet, spot: WallSpot, sense: int) -> Iterator[tuple[_Walls, Wall | Arc]]:
    """The walls of the cell from the spot back to it, each with the fins at its start. `sense` 1 sets out forwards."""
    cell = net.cells[0]
    passages = list(cell.passages)
    if cell.sense(spot.number) != sense:
        passages = [(number, -own) for number, own in reversed(passages)]
    first = passages.index((spot.number, sense))
    behind, ahead = _halves(net.walls[spot.number], spot.share)[::sense]
    yield from (([], wall if sense > 0 else wall.reversed()) for wall in ahead)
    for number, own in (*passages[first + 1 :], *passages[: first + 1]):
        fins = _hanging_on(net, net.joints[number][0 if own > 0 else 1], {each for each, _ in passages})
        for wall in behind if number == spot.number else [net.walls[number]]:
            yield fins, wall if own > 0 else wall.reversed()


def _share_on_mirror(section: Section, wall: Wall | Arc, axis: int) -> Expr | None:
    """The first share of the wall at which it reaches the line through the centroid along the axis with that index."""
    middle = section.properties.centroid[1 - axis]
    start, end = (order_of(section, tip[1 - axis] - middle) for tip in (wall.start, wall.end))
    if isinstance(wall, Arc) and order_of(section, wall.centre[1 - axis] - middle) == 0:
        first, last = (round(float(each / sympy.pi) - axis / 2, 12) for each in (wall.first, wall.last))
        half_turns = ceil(first) if last > first else floor(first)
        if half_turns in (first, last):
            return sympy.S(int(half_turns != first))
        angle = sympy.pi * (half_turns + sympy.Rational(axis, 2))
        return (angle - wall.first) / (wall.last - wall.first) if (half_turns < last) == (first < last) else None
    if 0 in (start, end):
        return sympy.S(0 if start == 0 else 1)
    if start == end:
        return None
    return tidy((middle - wall.start[1 - axis]) / (wall.end[1 - axis] - wall.start[1 - axis]))


def _is_mirrored(section: Section, axis: int) -> bool:
    """Whether the walls are symmetric about the axis with that index. A slit counts against it."""
    pieces: _Walls = []
    for wall in section.walls:
        if isinstance(wall, Wall):
            pieces.append(wall)
        elif abs(wall.last - wall.first) == 2 * sympy.pi and not wall.closed:
            return False
        else:  # the moments of short arcs are integrated precisely
            angles = [wall.first + (wall.last - wall.first) * step / 4 for step in range(5)]
            pieces += [replace(wall, first=first, last=last) for first, last in pairwise(angles)]
    return is_symmetric(replace(section, shapes=tuple(pieces)), "yz"[axis])


def _cuts_to_mirror(section: Section, net: WallNet, spot: WallSpot, axis: int) -> Iterator[ShearCut]:
    """The cuts whose other end lies on the axis of symmetry, where the flow is zero unless a fin joins there."""
    middle = section.properties.centroid[1 - axis]
    tips = (tip for number in net.open_walls for tip in (net.walls[number].start, net.walls[number].end))
    if any(order_of(section, tip[1 - axis] - middle) in (0, None) for tip in tips):
        return
    for sense in (-1, 1):
        walls: _Walls = []
        for fins, wall in _around(net, spot, sense):
            share = _share_on_mirror(section, wall, axis)
            walls += [*fins, *([wall] if share is None else _halves(wall, share)[0])]
            if share is not None:
                slices = tuple(_slice(section, each) for each in reversed(walls))
                yield ShearCut(net.walls[spot.number].t, slices, sense)
                break


def wall_cut(section: Section, net: WallNet, spot: WallSpot, axis: int) -> ShearCut:
    """The cut at the spot, for a shear force along the axis with that index. Its τ counts from the wall's start on.

    A shear force in the shear centre twists nothing, so ∮ T/t ds vanishes around a cell.
    """
    if spot.number in net.open_walls:
        return _open_cut(section, net, spot)
    if len(net.cells) > 1:
        raise ModelError("the shear flow of a shear force is defined for one cell at most, and the walls form several")
    if _is_mirrored(section, axis) and (cuts := list(_cuts_to_mirror(section, net, spot, axis))):
        return min(cuts, key=lambda cut: (len(cut.slices), sum(section.number(each.A) for each in cut.slices)))
    passed, legs = list[Slice](), []
    for fins, wall in _around(net, spot, 1):
        passed += [_slice(section, each) for each in fins]
        legs.append(CellLeg(length_of(section, wall) / wall.t, (*passed, _mean_slice(section, wall))))
        passed.append(_slice(section, wall))
    return ShearCut(net.walls[spot.number].t, (), 1, tuple(legs))
