"""Draws composite cross-sections on a grid. None of them is symmetric about y or z, except the columns'."""

from collections.abc import Callable
from dataclasses import replace

import sympy

from klausurwerk.algebra.givens import Given, Givens, unit_size
from klausurwerk.algebra.symbolic import Expr, symbol
from klausurwerk.families.dice import Dice
from klausurwerk.families.draft import Stock
from klausurwerk.mechanics.section import Disc, Polygon, Section, Shape

Outline = Callable[[Dice], list[Shape]]


def _polygon(*points: tuple[Expr, Expr], hole: bool = False) -> Polygon:
    return Polygon(tuple((sympy.S(y), sympy.S(z)) for y, z in points), hole)


def _block(y: Expr, z: Expr, width: int, height: int, hole: bool = False) -> Polygon:
    return _polygon((y, z), (y + width, z), (y + width, z + height), (y, z + height), hole=hole)


def _disc(y: int, z: int, radius: int, hole: bool = False) -> Disc:
    return Disc((sympy.S(y), sympy.S(z)), sympy.S(radius), hole)


def _size(dice: Dice, low: int, high: int) -> int:
    """A whole number from `low` to `high`, both included."""
    return dice.pick(range(low, high + 1))


def _angle(dice: Dice) -> list[Shape]:
    web, flange, height = _size(dice, 1, 3), _size(dice, 1, 3), _size(dice, 6, 12)
    return [_block(0, 0, web, height), _block(web, 0, _size(dice, 3, 8), flange)]


def _tee(dice: Dice) -> list[Shape]:
    web, flange, before = _size(dice, 1, 3), _size(dice, 1, 3), _size(dice, 1, 3)
    return [_block(0, 0, 2 * before + web + _size(dice, 3, 6), flange), _block(before, flange, web, _size(dice, 4, 10))]


def _stairs(dice: Dice) -> list[Shape]:
    width, height, shift = _size(dice, 3, 6), _size(dice, 2, 6), _size(dice, 2, 4)
    return [_block(0, 0, width, height), _block(min(shift, width - 1), height, _size(dice, 4, 6), _size(dice, 2, 6))]


def _trapezoid(dice: Dice) -> list[Shape]:
    width, height = _size(dice, 2, 5), dice.pick((6, 9, 12))
    return [_block(0, 0, width, height), _polygon((width, 0), (width + dice.pick((3, 6)), 0), (width, height))]


def _chamfered(dice: Dice) -> list[Shape]:
    across, down = dice.pick((3, 6)), dice.pick((3, 6))
    width, height = across + _size(dice, 2, 5), down + _size(dice, 2, 6)
    cut = _polygon((width, height), (width - across, height), (width, height - down), hole=True)
    return [_block(0, 0, width, height), cut]


def _window(dice: Dice) -> list[Shape]:
    y, z, width, height = _size(dice, 1, 2), _size(dice, 1, 2), _size(dice, 3, 6), _size(dice, 3, 6)
    return [
        _block(0, 0, 2 * y + width + _size(dice, 2, 3), 2 * z + height + _size(dice, 2, 4)),
        _block(y, z, width, height, hole=True),
    ]


def _bored(dice: Dice) -> list[Shape]:
    radius = _size(dice, 2, 3)
    y, z = radius + 1, radius + _size(dice, 1, 2)
    return [_block(0, 0, 2 * y + _size(dice, 2, 4), 2 * z + _size(dice, 2, 4)), _disc(y, z, radius, hole=True)]


def _ring(dice: Dice) -> list[Shape]:
    (y, z), radius = dice.pick(((3, 2), (2, 3), (4, 2), (2, 4), (4, 3), (3, 4))), _size(dice, 4, 6)
    return [_disc(0, 0, radius + max(y, z) + _size(dice, 2, 3)), _disc(y, z, radius, hole=True)]


def _zed(dice: Dice) -> list[Shape]:
    web, flange, height, reach = _size(dice, 1, 2), _size(dice, 1, 2), 2 * _size(dice, 4, 8), _size(dice, 3, 6)
    return [_block(0, 0, web, height), _block(web, 0, reach, flange), _block(-reach, height - flange, reach, flange)]


def _uneven_zed(dice: Dice) -> list[Shape]:
    web, first = _angle(dice)
    assert isinstance(web, Polygon)
    reach, flange = _size(dice, 2, 5), _size(dice, 1, 2)
    return [web, first, _block(-reach, web.points[2][1] - flange, reach, flange)]


def _channel(dice: Dice) -> list[Shape]:
    web, height = _size(dice, 1, 2), _size(dice, 8, 12)
    return [
        _block(0, 0, web, height),
        _block(web, 0, _size(dice, 5, 8), 2),
        _block(web, height - 2, _size(dice, 2, 3), 2),
    ]


def _gusseted(dice: Dice) -> list[Shape]:
    return [_block(0, 0, 2, _size(dice, 7, 12)), _block(2, 0, _size(dice, 5, 8), 2), _polygon((2, 2), (5, 2), (2, 5))]


def _bored_twice(dice: Dice) -> list[Shape]:
    width, height = _size(dice, 11, 13), _size(dice, 9, 11)
    return [_block(0, 0, width, height), _disc(3, 3, 2, hole=True), _block(7, 6, width - 8, height - 7, hole=True)]


def _bored_trapezoid(dice: Dice) -> list[Shape]:
    height = dice.pick((9, 12))
    return [
        _block(0, 0, 6, height),
        _polygon((6, 0), (dice.pick((9, 12)), 0), (6, height)),
        _disc(3, height - 3, 2, hole=True),
    ]


def _notched_angle(dice: Dice) -> list[Shape]:
    height = _size(dice, 9, 12)
    return [_block(0, 0, 4, height), _block(4, 0, _size(dice, 4, 7), 3), _block(1, 4, 2, height - 6, hole=True)]


def _box(dice: Dice) -> list[Shape]:
    y, z, side, top = _size(dice, 3, 7), _size(dice, 3, 7), _size(dice, 1, 2), _size(dice, 1, 2)
    return [_block(-y, -z, 2 * y, 2 * z), _block(side - y, top - z, 2 * (y - side), 2 * (z - top), hole=True)]


def _double_tee(dice: Dice) -> list[Shape]:
    y, z, flange = _size(dice, 3, 7), _size(dice, 2, 5), _size(dice, 1, 2)
    return [_block(-y, -z - flange, 2 * y, flange), _block(-1, -z, 2, 2 * z), _block(-y, z, 2 * y, flange)]


def _cross(dice: Dice) -> list[Shape]:
    y, z, half = _size(dice, 3, 6), _size(dice, 3, 6), _size(dice, 1, 2)
    return [_block(-y, -half, 2 * y, 2 * half), _block(-1, -half - z, 2, z), _block(-1, half, 2, z)]


def _named(*outlines: Outline) -> dict[str, Outline]:
    """The outlines by the names that they have in a layout: _uneven_zed is "uneven-zed"."""
    return {each.__name__[1:].replace("_", "-"): each for each in outlines}


COMPOSITE = {  # by the number of pieces
    2: _named(_angle, _tee, _trapezoid, _chamfered, _window, _bored, _ring),
    3: _named(_uneven_zed, _channel, _gusseted, _bored_twice, _bored_trapezoid, _notched_angle),
}
SKEW = _named(_angle, _tee, _stairs, _zed, _uneven_zed)
COLUMNS = _named(_box, _double_tee, _cross)


def on_grid(shapes: list[Shape], stock: Stock, step: int = 1, unit: str = "cm", *givens: Given) -> Section:
    """The section of an outline. One mesh of its grid is `step` units long, or in symbolic mode a."""
    mesh: Expr = step * unit_size(unit) if stock.numeric else symbol("a")

    def scaled(shape: Shape) -> Shape:
        if isinstance(shape, Disc):
            return replace(shape, centre=(shape.centre[0] * mesh, shape.centre[1] * mesh), radius=shape.radius * mesh)
        assert isinstance(shape, Polygon)
        return replace(shape, points=tuple((y * mesh, z * mesh) for y, z in shape.points))

    items = givens if stock.numeric else (Given("a"), *givens)
    return Section(tuple(map(scaled, shapes)), Givens(items), unit)
