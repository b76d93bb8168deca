"""Draws a solid section that is symmetric about z, and the normal force, shear force and moment on it."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import pairwise
from math import hypot
from typing import ClassVar, NamedTuple

import sympy

from klausurwerk.algebra.givens import Given, unit_size
from klausurwerk.algebra.symbolic import Expr, rational, symbol
from klausurwerk.families.dice import Dice
from klausurwerk.families.draft import Draft, Stock, VettedFamily, draft
from klausurwerk.families.outlines import on_grid
from klausurwerk.mechanics.section import Shape, rectangle
from klausurwerk.methods.section.stress_course import course_problem

_MESH, _MEGAPASCAL = 0.01, 1000  # in m and kN/m²
_BENDING = (70, 180)  # N/mm², the bounds of the largest stress from the moment alone
_PULL = (0.2, 0.65)  # N/A as a share of the smaller stress at an edge from the moment, so that σ changes its sign
_SHEAR = (0.2, 0.55)  # the largest τ as a share of the largest stress from the moment
_LEAST_SHARE = 0.15  # of the largest stress, for σ in P
_LEAST_PRINCIPAL = 0.08  # the smaller principal stress as a share of the larger
_APART = 0.04  # the share by which any two stresses that are asked differ at least
_ATTEMPTS = 400  # with one outline, so that one that is hard to fit comes up as often as the others
# In symbolic mode: N and Q_z in F, and M_y in F a
_MULTIPLES = {"N": range(1, 9), "Q_z": range(1, 5), "M_y": (4, 5, 6, 8, 10, 12, 15, 16, 20, 24, 25, 30, 40)}


class _Block(NamedTuple):
    """A rectangle on the grid: its middle in y, its upper edge, and its sides. A hole has a negative width."""

    y: Fraction | int
    top: int
    width: int
    height: int


def _stacked(*layers: tuple[int, int]) -> list[_Block]:
    """Blocks on the axis from the top down, each by its width and height."""
    tops = [sum(height for _, height in layers[:index]) for index in range(len(layers))]
    return [_Block(0, top, *layer) for top, layer in zip(tops, layers, strict=True)]


def _on_two_webs(width: int, flange: int, outside: int, web: int, height: int) -> list[_Block]:
    """A flange on two webs, which are that far apart on their outsides."""
    middle = Fraction(outside - web, 2)
    return [_Block(0, 0, width, flange), *(_Block(y, flange, web, height) for y in (middle, -middle))]


def _tee(dice: Dice) -> list[_Block]:
    return _stacked((dice.pick((6, 8, 10, 12, 14)), dice.pick((2, 3))), (2, dice.pick(range(9, 19))))


def _double_tee(dice: Dice) -> list[_Block]:
    upper, lower = (dice.pick((10, 12, 14, 16)), dice.pick((2, 3))), (dice.pick((6, 8)), dice.pick((2, 3)))
    return _stacked(upper, (2, dice.pick(range(8, 15))), lower)


def _rail(dice: Dice) -> list[_Block]:
    head, foot = (dice.pick((4, 6)), dice.pick((4, 5))), (dice.pick((10, 12, 14, 16)), 2)
    return _stacked(head, (2, dice.pick(range(7, 13))), foot)


def _channel(dice: Dice) -> list[_Block]:
    width = dice.pick((8, 10, 12, 14, 16))
    return _on_two_webs(width, dice.pick((2, 3)), width, dice.pick((1, 2)), dice.pick(range(8, 17)))


def _double_web(dice: Dice) -> list[_Block]:
    outside, web = dice.pick((6, 8, 10)), dice.pick((1, 2))
    return _on_two_webs(outside + dice.pick((4, 6)), 2, outside, web, dice.pick(range(9, 17)))


def _box(dice: Dice) -> list[_Block]:
    width, web, upper, inside = dice.pick((8, 10, 12)), dice.pick((1, 2)), dice.pick((3, 4)), dice.pick(range(7, 14))
    return [_Block(0, 0, width, upper + inside + 2), _Block(0, upper, 2 * web - width, inside)]


def _deck(dice: Dice) -> list[_Block]:
    """A box whose upper flange reaches out on both sides."""
    width, web, inside = dice.pick((6, 8, 10)), dice.pick((1, 2)), dice.pick(range(8, 15))
    layers = _stacked((width + dice.pick((4, 6, 8)), 2), (width, inside + 2))
    return [*layers, _Block(0, 2, 2 * web - width, inside)]


_OUTLINES: dict[str, Callable[[Dice], list[_Block]]] = {
    each.__name__[1:].replace("_", "-"): each for each in (_tee, _double_tee, _rail, _channel, _double_web, _box, _deck)
}


class _Profile:
    """The values of an outline in meshes of its grid, by which unfit ones are screened."""

    def __init__(self, blocks: Sequence[_Block]) -> None:
        self.blocks, self.height = blocks, max(each.top + each.height for each in blocks)
        self.A = sum(each.width * each.height for each in blocks)
        self.z_S = Fraction(sum(each.width * each.height * (2 * each.top + each.height) for each in blocks), 2 * self.A)

    @property
    def I_y(self) -> float:
        ends = ((each.width, each.top - self.z_S, each.top + each.height - self.z_S) for each in self.blocks)
        return float(sum(width * (low**3 - high**3) / 3 for width, high, low in ends))

    @property
    def web(self) -> tuple[int, int]:
        """The heights between which the centroid lies and the width does not change."""
        edges = sorted({edge for each in self.blocks for edge in (each.top, each.top + each.height)})
        return next((top, bottom) for top, bottom in pairwise(edges) if self.z_S < bottom)

    def width(self, level: Fraction) -> int:
        return sum(each.width for each in self.blocks if each.top <= level < each.top + each.height)

    def shear(self, level: Fraction | int) -> float:
        """τ in the web at that height, under a unit force."""
        ends = ((each.width, each.top, min(level, each.top + each.height)) for each in self.blocks if each.top < level)
        first = sum(width * (low - high) * (self.z_S - Fraction(low + high, 2)) for width, high, low in ends)
        return float(first / self.width(self.z_S)) / self.I_y

    def is_fit(self, *, numeric: bool) -> bool:
        """Whether its centroid is a short number, off the middle, and well inside the narrowest part."""
        if (self.z_S * (20 if numeric else 2)).denominator > 1 or abs(2 * self.z_S - self.height) < 1:
            return False
        narrowest = min(self.width(Fraction(level)) for level in range(self.height))
        return self.width(self.z_S) == narrowest and self.web[0] + 2 <= self.z_S <= self.web[1] - 2

    def shapes(self) -> list[Shape]:
        return [
            rectangle((rational(y), top + sympy.Rational(height, 2)), abs(width), height, hole=width < 0)
            for y, top, width, height in self.blocks
        ]

    @property
    def middle_of_web(self) -> Fraction:
        """The y of the web, or of the left one."""
        at_centroid = [each for each in self.blocks if each.top <= self.z_S < each.top + each.height]
        hole = next((each for each in at_centroid if each.width < 0), None)
        return Fraction(at_centroid[0].width - hole.width, 4) if hole else Fraction(max(each.y for each in at_centroid))


def _turned_over(blocks: Sequence[_Block]) -> list[_Block]:
    height = max(each.top + each.height for each in blocks)
    turned = (each._replace(top=height - each.top - each.height) for each in blocks)
    return sorted(turned, key=lambda each: each.top)


def _stresses(profile: _Profile, level: int, N: float, Q: float, M: float) -> list[float]:
    """σ at both edges and in P, τ in P and at its largest, and the principal stresses in P."""
    top, bottom, sigma = (N / profile.A + M * float(z - profile.z_S) / profile.I_y for z in (0, profile.height, level))
    tau, largest = Q * profile.shear(level), Q * profile.shear(profile.z_S)
    radius = hypot(sigma / 2, tau)
    return [top, bottom, sigma, tau, largest, sigma / 2 + radius, sigma / 2 - radius]


def _are_distinct(stresses: Sequence[float]) -> bool:
    """Whether none is nearly zero or nearly as large as another, so that a wrong way gives a wrong number."""
    sizes, principal = sorted(map(abs, stresses)), sorted(map(abs, stresses[-2:]))
    return (
        abs(stresses[2]) > _LEAST_SHARE * sizes[-1]
        and principal[0] > _LEAST_PRINCIPAL * principal[1]
        and all(low < (1 - _APART) * high for low, high in pairwise(sizes))
    )


def _sizes(dice: Dice, stock: Stock, profile: _Profile) -> dict[str, Expr] | None:
    """The sizes of the forces: in kN and kNm, or as multiples of F and F a."""
    mesh = _MESH if stock.numeric else 1
    arms = sorted(float(each) for each in (profile.z_S, profile.height - profile.z_S))

    def pick(name: str, stress_per_size: float, low: float, high: float) -> Expr | None:
        sizes = [sympy.S(each.value) for each in stock.all(name)] if stock.numeric else map(sympy.S, _MULTIPLES[name])
        fitting = [size for size in sizes if low <= float(size) * stress_per_size <= high]
        return dice.pick(fitting) if fitting else None

    per_moment = arms[1] / profile.I_y / mesh**3
    bounds = [each * _MEGAPASCAL for each in _BENDING] if stock.numeric else [0, float("inf")]
    if (moment := pick("M_y", per_moment, *bounds)) is None:
        return None
    bending = float(moment) * per_moment
    pull = pick("N", 1 / profile.A / mesh**2, *(share * bending * arms[0] / arms[1] for share in _PULL))
    shear = pick("Q_z", profile.shear(profile.z_S) / mesh**2, *(share * bending for share in _SHEAR))
    return None if pull is None or shear is None else {"N": pull, "Q_z": shear, "M_y": moment}


def _givens(stock: Stock, forces: dict[str, Expr]) -> list[Given]:
    if stock.numeric:
        return [Given(name, value, stock.ranges[name].unit) for name, value in forces.items()]
    units = {"N": symbol("F"), "Q_z": symbol("F"), "M_y": symbol("F") * symbol("a")}
    return [Given("F"), *(Given(name, relation=value * units[name]) for name, value in forces.items())]


class SectionStressFamily(VettedFamily):
    direction: bool
    equivalent: bool
    sketches: bool
    decimals: ClassVar[bool] = True
    spread: ClassVar[float] = 0.16  # a tee or a box has one piece fewer than the others

    def draw(self, dice: Dice, stock: Stock) -> Draft | None:
        name, is_turned = dice.pick(list(_OUTLINES)), dice.pick((False, True))
        signs = {"N": dice.sign(), "Q_z": 1, "M_y": dice.sign()}
        for _ in range(_ATTEMPTS):
            blocks = _OUTLINES[name](dice)
            profile = _Profile(_turned_over(blocks) if is_turned else blocks)
            if not profile.is_fit(numeric=stock.numeric) or not (sizes := _sizes(dice, stock, profile)):
                continue
            level = dice.pick([edge for edge in profile.web if 0 < edge < profile.height])
            forces = {key: signs[key] * size for key, size in sizes.items()}
            N, Q, M = map(float, forces.values())
            if _are_distinct(stresses := _stresses(profile, level, N, Q, M / (_MESH if stock.numeric else 1))):
                break
        else:
            return None
        mesh = unit_size("cm") if stock.numeric else symbol("a")
        section = on_grid(profile.shapes(), stock, 1, "cm", *_givens(stock, forces))
        section = replace(section, points={"P": (rational(profile.middle_of_web) * mesh, level * mesh)})
        words = (
            f"{name}-{'turned' if is_turned else 'upright'}",
            "tension" if signs["N"] > 0 else "compression",
            "sagging" if signs["M_y"] > 0 else "hogging",
            "P-above" if level < profile.z_S else "P-below",
        )
        work = partial(
            course_problem, section, direction=self.direction, equivalent=self.equivalent, sketches=self.sketches
        )
        results = map(sympy.Float, (profile.I_y, *stresses))
        return draft("/".join(words), (section.shapes, level), section.givens, results, work)
