"""Draws a thin-walled cantilever under torques, with a closed profile, an open one, or both to compare."""

from dataclasses import replace
from functools import partial
from itertools import product
from math import gcd, radians
from typing import Annotated, ClassVar, Literal

import numpy as np
from pydantic import Field

from klausurwerk.algebra.givens import Given, Givens
from klausurwerk.algebra.symbolic import rational, symbol
from klausurwerk.families.dice import Dice
from klausurwerk.families.draft import Draft, Stock, VettedFamily, draft
from klausurwerk.families.torsion_profiles import CLOSED, OPEN, GroupedWalls
from klausurwerk.mechanics.section import Arc, Section, Wall
from klausurwerk.mechanics.section_outline import points_of
from klausurwerk.mechanics.section_torsion import ThinTorsion
from klausurwerk.mechanics.torsion_bar import Opening, TorqueStretch, TwistedBar
from klausurwerk.methods.torsion.work import torsion_problem

_THICKER = ("3/2", "2")  # the thicker walls, in t
_THIN = 12  # the least width and height of a profile, in its largest thickness
_LEAST_GRID = 5  # the least a, in t
_LARGEST = 0.26  # m, of a profile
_SLENDER = 5  # the least length of the bar, in the larger measure of its profile
_USED = (0.35, 0.9)  # the bounds of τ_max/τ_zul
_TWISTS = (radians(0.1), radians(15))
_LEAST_TWIST_LEFT = 0.3  # of the stretches' twists, where they turn opposite ways
_ATTEMPTS = 60  # at the numbers, so that a layout that is hard to fit comes up as often as the others
_UNITS = {"a": "mm", "t": "mm", "l": "mm", "G": "N/mm^2", "M_0": "Nm", "tau_zul": "N/mm^2"}
_SYMBOLS = Givens(tuple(Given(name, None, unit) for name, unit in _UNITS.items()))
_ONES = Givens(tuple(Given(name, rational(1)) for name in _UNITS))


def _two_stretches() -> list[tuple[TorqueStretch, ...]]:
    """All loadings whose torques are not zero and differ in size, and whose twists do not nearly cancel."""
    loads, found = (-4, -3, -2, -1, 1, 2, 3, 4), list[tuple[TorqueStretch, ...]]()
    for (first, second), inner, outer in product(((1, 1), (1, 2), (2, 1)), loads, (-3, -2, -1, 1, 2, 3)):
        twists = (inner + outer) * first, outer * second
        is_clear = abs(sum(twists)) >= _LEAST_TWIST_LEFT * sum(map(abs, twists))
        if is_clear and gcd(inner, outer) == 1 and abs(inner + outer) not in (0, abs(outer)):
            found.append((TorqueStretch(first, inner), TorqueStretch(second, outer)))
    return found


_LOADINGS: dict[int, list[tuple[TorqueStretch, ...]]] = {
    1: [(TorqueStretch(1, load),) for load in (1, -1)],
    2: _two_stretches(),
}


def _with_thicknesses(dice: Dice, profile: GroupedWalls) -> tuple[Wall | Arc, ...]:
    """The walls, of which some groups but not all are thicker than t."""
    groups, thicker = dice.shuffled(sorted({group for group, _ in profile})), rational(dice.pick(_THICKER))
    thick = groups[: dice.pick(range(1, len(groups)))]
    return tuple(replace(wall, t=wall.t * thicker) if group in thick else wall for group, wall in profile)


def _opening(dice: Dice, walls: list[Wall | Arc]) -> Opening:
    """A slit, or a straight wall left out if the others still differ in thickness."""
    index = dice.pick([index for index, wall in enumerate(walls) if isinstance(wall, Wall)])
    may_go = len({wall.t for number, wall in enumerate(walls) if number != index}) > 1
    return Opening(index, is_slit=dice.pick((True, False)) or not may_go)


def _loading_in_words(bar: TwistedBar) -> str:
    if len(bar.stretches) == 1:
        return "one-torque"
    inner, outer = bar.stretches
    return "torques-alike" if inner.load * outer.load > 0 else "torques-opposed"


def _plausible_givens(dice: Dice, stock: Stock, bar: TwistedBar, profiles: list[ThinTorsion]) -> Givens | None:
    """Numbers for a thin profile on a slender bar, with stresses and twists of a usual size. None if none are found.

    In the `bar` and its `profiles`, all givens are still 1.
    """
    section = bar.section
    rim = np.concatenate([points_of(section, wall) for wall in section.walls])
    narrow, wide = sorted((np.ptp(rim.real), np.ptp(rim.imag)))
    thickest, length = max(section.number(wall.t) for wall in section.walls), sum(each.length for each in bar.stretches)
    largest = max(map(abs, bar.torques))
    unit_values = [(section.number(each.I_T), section.number(each.W_T), bool(each.net.cells)) for each in profiles]
    choices = [(each, float(each.value or 0)) for each in stock.all("M_0")]
    for _ in range(_ATTEMPTS):
        items = [stock.given(dice, name) for name in _UNITS]
        a, t, span, G, _, allowed = (float(item.value or 0) for item in items)
        if a < _LEAST_GRID * t or narrow * a < _THIN * thickest * t:
            continue
        if wide * a > _LARGEST or length * span < _SLENDER * wide * a:
            continue
        constants = [I_T * (a**3 * t if closed else a * t**3) for I_T, _, closed in unit_values]
        limits = [allowed * W_T * (a**2 * t if closed else a * t**2) / largest for _, W_T, closed in unit_values]
        low, high = (share * limits[0] for share in _USED)
        fitting = [each for each, size in choices if low <= size <= high]
        if not fitting:
            continue
        load = dice.pick(fitting)
        loads = [float(load.value or 0), *limits[1:]]  # the opened profile carries what it may
        twists = (abs(bar.twist) * M * span / (G * I_T) for M, I_T in zip(loads, constants, strict=True))
        if all(_TWISTS[0] <= twist <= _TWISTS[1] for twist in twists):
            return Givens(tuple(load if item.name == load.name else item for item in items))
    return None


class TorsionFamily(VettedFamily):
    profile: Literal["compared", "closed", "open"]
    torques: Annotated[int, Field(ge=1, le=2)]
    sketches: bool
    decimals: ClassVar[bool] = True

    def draw(self, dice: Dice, stock: Stock) -> Draft | None:
        outlines = OPEN if self.profile == "open" else CLOSED
        name = dice.pick(list(outlines))
        walls = _with_thicknesses(dice, outlines[name](dice))
        section = Section(walls, _ONES).turned(dice.pick(range(4)), dice.pick((False, True)))
        opening = _opening(dice, section.walls) if self.profile == "compared" else None
        bar = TwistedBar(section, dice.pick(_LOADINGS[self.torques]), opening)
        profiles = bar.profiles()
        givens = _plausible_givens(dice, stock, bar, profiles) if stock.numeric else _SYMBOLS
        if givens is None:
            return None
        bar = replace(bar, section=replace(section, givens=givens))
        words = [name, "curved" if section.curved else "straight", _loading_in_words(bar)]
        if opening:
            words.append("slit" if opening.is_slit else "wall-removed")
        load, results = symbol("M_0"), [each.I_T for each in profiles]
        results.append(max(map(abs, bar.torques)) * load / profiles[0].W_T)
        results.append(bar.twist * load * symbol("l") / (symbol("G") * profiles[0].I_T))
        work = partial(torsion_problem, bar, sketches=self.sketches)
        return draft("/".join(words), (section.shapes, bar.stretches, opening), givens, results, work)
