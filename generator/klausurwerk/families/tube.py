"""Draws a tube under a transverse force and two of three further loads: a torque, an arm and an axial force."""

from dataclasses import replace
from fractions import Fraction
from functools import partial
from math import pi

import sympy

from klausurwerk.algebra.givens import Given, Givens, unit_size
from klausurwerk.algebra.symbolic import Expr, rational, symbol
from klausurwerk.families.dice import Dice
from klausurwerk.families.draft import Draft, Family, Stock, draft
from klausurwerk.mechanics.tube import BoxSection, Ring, Side, Tube, stress_state
from klausurwerk.methods.tube.work import Hypothesis, tube_problem

_F = symbol("F")
_EXTRAS = (("torque", "axial"), ("arm", "axial"), ("arm", "torque"))
# P lies in an extreme fibre of the bending, where the transverse force causes no shear.
_POINTS: dict[str, tuple[Side, Side]] = {"y": ("front", "back"), "z": ("top", "bottom")}
_STRESSES = (15, 200)  # N/mm²
_THIN = 25  # the smallest outer measure, in wall thicknesses


def _givens(dice: Dice, stock: Stock, ring: bool, extras: tuple[str, ...]) -> Givens:
    """In symbolic mode, all loads are multiples of F and all long lengths of one measure of the section."""
    size = symbol("r" if ring else "b")
    multiples: dict[str, tuple[Expr, tuple[int | str, ...]]] = {
        "l": (size, (8, 12, 16, 24) if ring else (4, 6, 8, 12)),
        "h": (size, ("1/2", "2/3", "3/2", 2)),
        "e": (size, (4, 5, 6, 8, 10, 12) if ring else (2, 3, 4, 5, 6)),
        "M_T": (_F * size, (2, 3, 4, 5, 6, 8, 10, 12, 16)),
        "H": (_F, (2, 4, 6, 8, 10, 12, 16)),
    }
    names = ["l", *("r" if ring else "bh"), "t", *["e"] * ("arm" in extras), "F"]
    names += ["H"] * ("axial" in extras) + ["M_T"] * ("torque" in extras)

    def given(name: str) -> Given:
        if stock.numeric or name not in multiples:
            return stock.given(dice, name)
        base, factors = multiples[name]
        return Given(name, relation=base * rational(dice.pick(factors)))

    return Givens(tuple(map(given, names)))


def _balanced(tube: Tube) -> bool:
    """Every load matters, none cancels another, and neither stress drowns the other."""
    state, nil = stress_state(tube), sympy.S.Zero
    axial = state.normal - stress_state(replace(tube, Fx=nil)).normal
    twist = state.shear - stress_state(replace(tube, Mx=nil)).shear
    shares = [(axial, state.normal)] * (tube.Fx != 0) + [(twist, state.shear)] * (
        tube.Mx != 0 and tube.ey + tube.ez != 0
    )
    if not all(
        0.12 * abs(whole) <= min(abs(part), abs(whole - part)) and abs(part) <= 1.5 * abs(whole)
        for part, whole in shares
    ):
        return False
    return 0.3 * abs(state.normal) <= abs(state.shear) <= 2 * abs(state.normal) != 0


def _plausible(tube: Tube) -> bool:
    value, unit = tube.givens.value, float(unit_size("N/mm^2"))
    halves = [value(half) for half in tube.section.halves]
    thin = 2 * min(halves) >= _THIN * value(tube.section.t) and max(halves) <= 2 * min(halves)
    if not thin or value(tube.length) < 8 * max(halves):
        return False
    state = stress_state(tube)
    return min(abs(state.normal), abs(state.shear)) >= _STRESSES[0] * unit and state.tresca <= _STRESSES[1] * unit


def _short(tube: Tube) -> bool:
    """Small fractions in the stresses and small numbers under the roots."""
    state, section = stress_state(tube), tube.section
    unit: Expr = _F / section.t / (section.r * pi if isinstance(section, Ring) else section.b)
    scale = float(tube.givens.sample(unit))
    ratios = ((state.normal / scale, 8), (state.shear / scale, 8), (2 * state.shear / (state.normal or 1), 5))
    return all(abs(Fraction(ratio).limit_denominator(limit) - ratio) < 1e-9 for ratio, limit in ratios)


class TubeFamily(Family):
    hypothesis: Hypothesis
    sketches: bool

    def draw(self, dice: Dice, stock: Stock) -> Draft | None:
        ring, extras, axis = dice.pick((True, False)), dice.pick(_EXTRAS), dice.pick("yz")
        loads = {f"F{axis}": dice.sign() * _F}
        kinds = {"torque": ("Mx", "M_T"), "axial": ("Fx", "H"), "arm": ("ez" if axis == "y" else "ey", "e")}
        loads |= {kinds[extra][0]: dice.sign() * symbol(kinds[extra][1]) for extra in extras}
        section = Ring(*map(symbol, "rt")) if ring else BoxSection(*map(symbol, "bht"))
        side, length = dice.pick(_POINTS[axis]), symbol("l")
        signs = "".join(f"{'-' if value.could_extract_minus_sign() else '+'}{key}" for key, value in loads.items())
        # Several tries for the numbers, so that a layout that is hard to fit comes up as often as the others.
        for _ in range(40):
            place = length * rational(dice.pick(("1/4", "1/2")))
            tube = Tube(length, section, place, side, _givens(dice, stock, ring, extras), **loads)
            if (_plausible(tube) if stock.numeric else _short(tube)) and _balanced(tube):
                state = stress_state(tube)
                work = partial(tube_problem, tube, hypothesis=self.hypothesis, sketches=self.sketches)
                layout = f"{'round' if ring else 'box'}/{signs}/{side}"
                return draft(layout, (layout, place), tube.givens, state[:6], work)
        return None
