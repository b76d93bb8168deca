"""How the walls of an open thin-walled section hang together."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from klausurwerk.errors import ModelError
from klausurwerk.mechanics.section import Arc, Point, Section, Wall

_FAR_AWAY = 1e9  # added to one edge of a slit, so that its two edges are different joints


class WallRun(NamedTuple):
    """A wall in the direction of the coordinate s, and the numbers of the earlier runs that end at its start."""

    wall: Wall | Arc
    feeders: tuple[int, ...]


def _joint(section: Section, point: Point) -> complex:
    """The point rounded, so that the ends of walls that meet there are equal."""
    place = section.place(point)
    return complex(round(place.real, 11), round(place.imag, 11))


def _divided(section: Section) -> Iterator[Wall | Arc]:
    """The walls, with each straight one cut where another ends on it."""
    ends = {_joint(section, point): point for wall in section.walls for point in (wall.start, wall.end)}
    for wall in section.walls:
        if isinstance(wall, Arc):
            yield wall
            continue
        start, end = _joint(section, wall.start), _joint(section, wall.end)
        shares = ((place, (place - start) / (end - start)) for place in ends)
        on_it = sorted(
            (share.real, place) for place, share in shares if abs(share.imag) < 1e-7 and abs(share - 0.5) < 0.5 + 1e-7
        )
        yield from (Wall(ends[first], ends[second], wall.t) for (_, first), (_, second) in pairwise(on_it))


def runs_of(section: Section) -> list[WallRun]:
    """The walls in order from the free edges onwards, so that the shear flow at the start of each is known.

    Raises `ModelError` unless they form one open section.
    """
    walls = list(_divided(section))
    if len(section.walls) < len(section.shapes) or any(isinstance(wall, Arc) and wall.closed for wall in walls):
        raise ModelError("the section is not open and thin-walled throughout", "parts")
    joints = [(_joint(section, wall.start), _joint(section, wall.end)) for wall in walls]
    joints = [(start, end + _FAR_AWAY if start == end else end) for start, end in joints]
    all_ends = [joint for pair in joints for joint in pair]
    runs, left = list[WallRun](), set(range(len(walls)))

    def arrive(joint: complex) -> tuple[int, ...]:
        feeders = []
        for index in sorted(left):
            if index in left and joint in joints[index]:
                left.remove(index)
                start, end = joints[index]
                forwards = end == joint
                before = arrive(start if forwards else end)
                runs.append(WallRun(walls[index] if forwards else walls[index].reversed(), before))
                feeders.append(len(runs) - 1)
        return tuple(feeders)

    arrive(next((joint for joint in reversed(all_ends) if all_ends.count(joint) == 1), all_ends[0]))
    if left or len(set(all_ends)) != len(walls) + 1:
        cause = "fall apart; a wall must end on another, and an arc joins only at its ends" if left else "form a cell"
        raise ModelError(f"the walls {cause}", "parts")
    return runs
