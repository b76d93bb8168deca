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
from klausurwerk.mechanics.plane_stress import Hypothesis
from klausurwerk.mechanics.tube import BoxSection, Ring, Side, Tube, stress_state
from klausurwerk.methods.tube.work import tube_problem

_F = symbol("F")
_EXTRAS = (("torque", "axial"), ("arm", "axial"), ("arm", "torque"))
# P lies in an extreme fibre of the bending, where the transverse force causes no shear.
_POINTS: dict[str, tuple[Side, Side]] = {"y": ("front", "back"), "z": ("top", "bottom")}
_STRESSES = (15, 200)  # N/mm²
_THIN = 25  # the smallest outer measure, in wall thicknesses
_SHORTEST = 4  # the least length, in the larger measure of the section
_LEAST_SHARE, _LARGEST_SHARE = 0.12, 1.5  # that one load has of a stress
_SHEAR_RATIO = (0.3, 2)  # the bounds of τ/σ
_LARGEST_IN_STRESS, _LARGEST_IN_RATIO = 8, 5  # denominators of σ and τ, and of 2 τ/σ
_ATTEMPTS = 40  # at the numbers, so that a layout that is hard to fit comes up as often as the others


def _givens(dice: Dice, stock: Stock, ring: bool, extras: tuple[str, ...]) -> Givens:
    """Draws the givens. In symbols, all loads are multiples of F, and long lengths of one measure of the section."""
    size = symbol("r" if ring else "b")
    multiples: dict[str, tuple[Expr, tuple[int | str, ...]]] = {
        "l": (size, (8, 12, 16, 24) if ring else (4, 6, 8, 12)),
        "h": (size, ("1/2", "2/3", "3/2", 2)),
        "e": (size, (4, 5, 6, 8, 10, 12) if ring else (2, 3, 4, 5, 6)),
        "M_T": (_F * size, (2, 3, 4, 5, 6, 8, 10, 12, 16)),
        "H": (_F, (2, 4, 6, 8, 10, 12, 16)),
    }
    names = ["l", *("r" if ring else "bh"), "t"]
    if "arm" in extras:
        names.append("e")
    names.append("F")
    if "axial" in extras:
        names.append("H")
    if "torque" in extras:
        names.append("M_T")

    def given(name: str) -> Given:
        if stock.numeric or name not in multiples:
            return stock.given(dice, name)
        base, factors = multiples[name]
        return Given(name, relation=base * rational(dice.pick(factors)))

    return Givens(tuple(map(given, names)))


def _is_balanced(tube: Tube) -> bool:
    """Whether every load matters, none cancels another, and neither stress drowns the other."""
    state, nil = stress_state(tube), sympy.S.Zero
    axial = state.normal - stress_state(replace(tube, Fx=nil)).normal
    twist = state.shear - stress_state(replace(tube, Mx=nil)).shear
    shares = []
    if tube.Fx != 0:
        shares.append((axial, state.normal))
    if tube.Mx != 0 and tube.ey + tube.ez != 0:
        shares.append((twist, state.shear))
    if not all(
        _LEAST_SHARE * abs(whole) <= min(abs(part), abs(whole - part)) and abs(part) <= _LARGEST_SHARE * abs(whole)
        for part, whole in shares
    ):
        return False
    normal, shear = abs(state.normal), abs(state.shear)
    return normal != 0 and _SHEAR_RATIO[0] * normal <= shear <= _SHEAR_RATIO[1] * normal


def _is_plausible(tube: Tube) -> bool:
    """Whether the tube is thin-walled, not flat and not short, and its stresses are of a usual size."""
    value, unit = tube.givens.value, float(unit_size("N/mm^2"))
    halves = [value(half) for half in tube.section.halves]
    thin = 2 * min(halves) >= _THIN * value(tube.section.t) and max(halves) <= 2 * min(halves)
    if not thin or value(tube.length) < _SHORTEST * 2 * max(halves):
        return False
    state = stress_state(tube)
    return min(abs(state.normal), abs(state.shear)) >= _STRESSES[0] * unit and state.tresca <= _STRESSES[1] * unit


def _has_short_stresses(tube: Tube) -> bool:
    """Whether the stresses in symbols have small fractions, and small numbers under the roots."""
    state, section = stress_state(tube), tube.section
    unit: Expr = _F / section.t / (section.r * pi if isinstance(section, Ring) else section.b)
    scale = float(tube.givens.sample(unit))
    ratios = (
        (state.normal / scale, _LARGEST_IN_STRESS),
        (state.shear / scale, _LARGEST_IN_STRESS),
        (2 * state.shear / (state.normal or 1), _LARGEST_IN_RATIO),
    )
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
        for _ in range(_ATTEMPTS):
            place = length * rational(dice.pick(("1/4", "1/2")))
            tube = Tube(length, section, place, side, _givens(dice, stock, ring, extras), **loads)
            if (_is_plausible(tube) if stock.numeric else _has_short_stresses(tube)) and _is_balanced(tube):
                state = stress_state(tube)
                work = partial(tube_problem, tube, hypothesis=self.hypothesis, sketches=self.sketches)
                layout = f"{'round' if ring else 'box'}/{signs}/{side}"
                return draft(layout, (layout, place), tube.givens, state[:6], work)
        return None
