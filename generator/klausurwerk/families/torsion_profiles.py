"""The thin-walled profiles of the template for torsion. Their slanted walls have whole lengths.

A profile is a list of walls, in multiples of a. Each has the letter of its group; walls of a group are equally thick.
"""

from collections.abc import Callable
from itertools import pairwise

import sympy

from klausurwerk.algebra.symbolic import symbol
from klausurwerk.families.dice import Dice
from klausurwerk.mechanics.section import Arc, Wall

GroupedWalls = list[tuple[str, Wall | Arc]]
_Corner = tuple[int, int]
_A, _T = symbol("a"), symbol("t")
_SLANTS = ((3, 4), (4, 3))  # the legs of a wall that is 5 long


def _line(groups: str, *corners: _Corner) -> GroupedWalls:
    """Straight walls from corner to corner, with one letter of `groups` each."""
    points = [(y * _A, z * _A) for y, z in corners]
    return [(group, Wall(*ends, _T)) for group, ends in zip(groups, pairwise(points), strict=True)]


def _ring(groups: str, *corners: _Corner) -> GroupedWalls:
    return _line(groups, *corners, corners[0])


def _arc(group: str, centre: _Corner, radius: int, first: int, last: int) -> GroupedWalls:
    """An arc between two angles, which count in right angles."""
    angles = first * sympy.pi / 2, last * sympy.pi / 2
    return [(group, Arc((centre[0] * _A, centre[1] * _A), radius * _A, _T, *angles))]


def _box(dice: Dice) -> GroupedWalls:
    b, h = dice.pick((6, 7, 8)), dice.pick((3, 4, 5))
    return _ring("abcb", (0, 0), (b, 0), (b, h), (0, h))


def _triangle(dice: Dice) -> GroupedWalls:
    b, h = dice.pick(((3, 4), (4, 3), (6, 8)))
    return _ring("abb", (-b, 0), (b, 0), (0, h))


def _wedge(dice: Dice) -> GroupedWalls:
    b, h = dice.pick(((4, 3), (8, 6)))
    return _ring("abc", (0, 0), (b, 0), (0, h))


def _trapezoid(dice: Dice) -> GroupedWalls:
    b = dice.pick((3, 4, 5))
    return _ring("abcb", (-3, 0), (b + 3, 0), (b, 4), (0, 4))


def _ramp(dice: Dice) -> GroupedWalls:
    b, (run, h) = dice.pick((3, 4, 5)), dice.pick(_SLANTS)
    return _ring("abcd", (0, 0), (b + run, 0), (b, h), (0, h))


def _house(dice: Dice) -> GroupedWalls:
    h, (b, roof) = dice.pick((3, 4, 5)), dice.pick(_SLANTS)
    return _ring("abccb", (-b, 0), (b, 0), (b, h), (0, h + roof), (-b, h))


def _hexagon(dice: Dice) -> GroupedWalls:
    b = dice.pick((3, 4, 6))
    return _ring("abbabb", (0, -4), (b, -4), (b + 3, 0), (b, 4), (0, 4), (-3, 0))


def _chamfered(dice: Dice) -> GroupedWalls:
    b, h = dice.pick((7, 8, 9)), dice.pick((6, 7))
    return _ring("abcab", (0, 0), (b, 0), (b, h - 3), (b - 4, h), (0, h))


def _stepped(dice: Dice) -> GroupedWalls:
    b, h, top, low = dice.pick((7, 8)), dice.pick((6, 7)), dice.pick((4, 5)), dice.pick((3, 4))
    return _ring("ababab", (0, 0), (b, 0), (b, low), (top, low), (top, h), (0, h))


def _half_round(dice: Dice) -> GroupedWalls:
    r = dice.pick((3, 4, 5))
    return _line("a", (-r, 0), (r, 0)) + _arc("b", (0, 0), r, 0, 2)


def _quarter_round(dice: Dice) -> GroupedWalls:
    r = dice.pick((4, 5, 6))
    return _line("ab", (0, r), (0, 0), (r, 0)) + _arc("c", (0, 0), r, 0, 1)


def _arch(dice: Dice) -> GroupedWalls:
    r, h = dice.pick((2, 3)), dice.pick((3, 4, 5))
    return _line("aba", (-r, 0), (-r, -h), (r, -h), (r, 0)) + _arc("c", (0, 0), r, 0, 2)


def _oval(dice: Dice) -> GroupedWalls:
    r, h = dice.pick(((3, 3), (3, 4), (4, 4), (4, 5)))
    straight = _line("a", (-r, 0), (-r, -h)) + _line("a", (r, -h), (r, 0))
    return straight + _arc("b", (0, 0), r, 0, 2) + _arc("b", (0, -h), r, 2, 4)


def _drop(dice: Dice) -> GroupedWalls:
    r, h = dice.pick(_SLANTS)
    return _line("aa", (-r, 0), (0, -h), (r, 0)) + _arc("b", (0, 0), r, 0, 2)


def _nose(dice: Dice) -> GroupedWalls:
    r, b = dice.pick((3, 4)), dice.pick((3, 4, 5))
    return _line("abc", (0, r), (-b, r), (-b, 0), (r, 0)) + _arc("d", (0, 0), r, 0, 1)


def _girder(dice: Dice) -> GroupedWalls:
    top, bottom, h = dice.pick((3, 4)), dice.pick((2, 3)), dice.pick((6, 7, 8))
    return _line("a", (-top, 0), (top, 0)) + _line("b", (0, 0), (0, h)) + _line("c", (-bottom, h), (bottom, h))


def _zed(dice: Dice) -> GroupedWalls:
    top, bottom, h = dice.pick((3, 4, 5)), dice.pick((3, 4)), dice.pick((6, 7, 8))
    return _line("abc", (-top, 0), (0, 0), (0, h), (bottom, h))


def _hat(dice: Dice) -> GroupedWalls:
    b, h, brim = dice.pick((4, 5, 6)), dice.pick((4, 5, 6)), dice.pick((2, 3))
    return _line("abcba", (-brim, 0), (0, 0), (0, h), (b, h), (b, 0), (b + brim, 0))


def _deck(dice: Dice) -> GroupedWalls:
    b, h, overhang = dice.pick((4, 5)), dice.pick((4, 5, 6)), dice.pick((2, 3))
    return _line("a", (-overhang, 0), (b + overhang, 0)) + _line("b", (0, 0), (0, h)) + _line("b", (b, 0), (b, h))


def _fork(dice: Dice) -> GroupedWalls:
    (b, h), stem = dice.pick(_SLANTS), dice.pick((3, 4, 6))
    return _line("aa", (-b, h), (0, 0), (b, h)) + _line("b", (0, 0), (0, -stem))


def _omega(dice: Dice) -> GroupedWalls:
    r, brim = dice.pick((3, 4)), dice.pick((2, 3))
    return _line("a", (-r - brim, 0), (-r, 0)) + _line("a", (r, 0), (r + brim, 0)) + _arc("b", (0, 0), r, 0, 2)


CLOSED: dict[str, Callable[[Dice], GroupedWalls]] = {
    "box": _box,
    "triangle": _triangle,
    "wedge": _wedge,
    "trapezoid": _trapezoid,
    "ramp": _ramp,
    "house": _house,
    "hexagon": _hexagon,
    "chamfered-box": _chamfered,
    "stepped-box": _stepped,
    "half-circle": _half_round,
    "quarter-circle": _quarter_round,
    "arch": _arch,
    "oval": _oval,
    "drop": _drop,
    "nose": _nose,
}
OPEN: dict[str, Callable[[Dice], GroupedWalls]] = {
    "I": _girder,
    "Z": _zed,
    "hat": _hat,
    "deck": _deck,
    "fork": _fork,
    "omega": _omega,
    "channel": lambda dice: _box(dice)[1:],
    "trough": lambda dice: _trapezoid(dice)[1:],
    "roof": lambda dice: _house(dice)[1:],
    "gutter": lambda dice: _oval(dice)[:3],
}
