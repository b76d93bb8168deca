"""Draws a plane stress state, which is known by a strain rosette or by its stresses, and a cut through it."""

from collections.abc import Mapping, Sequence
from functools import partial
from itertools import combinations
from math import cos, degrees, radians, sin
from typing import ClassVar, Literal

import sympy

from klausurwerk.algebra.givens import Given, Givens, unit_size
from klausurwerk.algebra.symbolic import Expr, rational, symbol
from klausurwerk.families.dice import Dice
from klausurwerk.families.draft import Draft, Stock, VettedFamily, draft
from klausurwerk.mechanics.plane_stress import Hypothesis, PlaneStress
from klausurwerk.mechanics.stress_point import (
    COMPONENTS,
    PLANE_STRAINS,
    PRINCIPAL,
    Gauge,
    Material,
    StressPoint,
    results_by_tensors,
    stresses_by_tensors,
)
from klausurwerk.methods.stress_state.strains import READINGS
from klausurwerk.methods.stress_state.work import stress_state_problem

# The angles of the gauges in degrees. Two of a kind have as many gauges along an axis, and so as many unknowns.
_ROSETTES = {
    "rectangular": ((0, 45, 90), (-45, 0, 90), (0, 90, 135), (0, 30, 90), (0, 60, 90)),
    "symmetric": (
        (-45, 0, 45), (45, 90, 135), (0, 60, 120), (0, 120, 240), (30, 90, 150), (-30, 90, 210), (-30, 0, 30),
        (60, 90, 120),
    ),
    "oblique": ((15, 60, 105), (30, 75, 120), (-15, 30, 75), (-30, 15, 60), (15, 75, 135), (45, 105, 165)),
}  # fmt: skip
_MEASURED = {0: "epsilon_x", 90: "epsilon_y"}
# The centre of Mohr's circle in radii, by the signs of the principal stresses
_CENTRES = {
    "tension": (1.4, 1.6, 1.8, 2.1, 2.4, 2.8),
    "mixed": (-0.65, -0.5, -0.35, -0.2, 0.2, 0.35, 0.5, 0.65),
    "compression": (-1.4, -1.6, -1.8, -2.1, -2.4, -2.8),
}
_DIRECTIONS = range(10, 36)  # degrees from an axis to the nearest principal one
_CUTS_IN_SYMBOLS = (30, 60, 120, 150)  # degrees
_NU_IN_SYMBOLS = ("1/3", "1/4")
_LARGEST_NU = 0.5
_MULTIPLES = range(1, 10)  # of ε_0 or σ_0
_EQUIVALENT = (40, 240)  # N/mm², the bounds of σ_v
_LEAST_SHARE = 0.12  # that a result has of the largest of its kind, so that rounding on the way does no harm
_APART = 0.03  # the share by which any two results differ at least
_FROM_PLAIN_ANGLE = 8  # degrees that φ_1 keeps from the multiples of 45°
_ATTEMPTS = 40  # at the numbers, so that a layout that is hard to fit comes up as often as the others


def _values(stock: Stock, name: str) -> list[Expr]:
    return [each.value for each in stock.all(name) if each.value is not None]


def _are_telling(values: Sequence[float]) -> bool:
    """Whether none of the values is small, and no two have about the same magnitude."""
    sizes = list(map(abs, values))
    is_apart = all(abs(first - second) > _APART * max(first, second) for first, second in combinations(sizes, 2))
    return is_apart and min(sizes) >= _LEAST_SHARE * max(sizes)


def _kind_of_state(found: Mapping[str, float]) -> str:
    state = "tension" if found["sigma_2"] > 0 else "compression" if found["sigma_1"] < 0 else "mixed"
    return f"{state}/larger@{'x' if found['sigma_x'] > found['sigma_y'] else 'y'}"


def _aimed_at(dice: Dice, state: str, larger: str, angles: Sequence[int], nu: float) -> list[float]:
    """The stresses of a random state with that layout, or the readings that they cause, up to a factor."""
    centre, turn = dice.pick(_CENTRES[state]), radians(2 * dice.sign() * dice.pick(_DIRECTIONS))
    half, shear = (1 if larger == "x" else -1) * cos(turn), sin(turn)
    if not angles:
        return [centre + half, centre - half, shear]
    twice = [radians(2 * angle) for angle in angles]
    return [(1 - nu) * centre + (1 + nu) * (half * cos(each) + shear * sin(each)) for each in twice]


def _nearest(aim: Sequence[float], largest: float, sizes: Sequence[Mapping[float, Expr]]) -> list[Expr]:
    """The values on offer that come nearest to the aim, if that is scaled to this `largest` magnitude."""
    scale = largest / max(map(abs, aim))
    values = []
    for wish, offer in zip(aim, sizes, strict=True):
        size = min((abs(each - scale * abs(wish)), each) for each in offer)[1]
        values.append(offer[size] if wish > 0 else -offer[size])
    return values


class StressStateFamily(VettedFamily):
    known: Literal["rosette", "stresses"]
    rosette: Literal["rectangular", "symmetric", "oblique"]
    hypothesis: Hypothesis
    sketches: bool
    decimals: ClassVar[bool] = True

    def _sizes(self, stock: Stock) -> list[dict[float, Expr]]:
        """For each of the three known values, the magnitudes on offer. In symbols they are multiples."""
        if not stock.numeric:
            return [{float(each): rational(each) for each in _MULTIPLES}] * 3
        names = ["epsilon"] * 3 if self.known == "rosette" else ["sigma", "sigma", "tau"]
        offers = {name: {float(each): each for each in _values(stock, name)} for name in dict.fromkeys(names)}
        return [offers[name] for name in names]

    def _is_fit(self, found: Mapping[str, float], readings: Sequence[float], strains: Sequence[str]) -> bool:
        stresses = [*COMPONENTS, "sigma_1", "sigma_2", "tau_max", "sigma_xi", "tau_xieta"]
        if self.hypothesis == "mises":  # Tresca's may well be a principal stress
            stresses.append("sigma_v")
        return (
            _FROM_PLAIN_ANGLE <= degrees(found["phi_1"]) % 45 <= 45 - _FROM_PLAIN_ANGLE
            and _are_telling([found[name] for name in stresses])
            and _are_telling([*readings, *(found[name] for name in strains)])
        )

    def _givens(self, stock: Stock, values: Sequence[Expr], material: Sequence[Given]) -> Givens:
        names, scale = (READINGS, "epsilon_0") if self.known == "rosette" else (COMPONENTS, "sigma_0")
        pairs = zip(names, values, strict=True)
        if stock.numeric:
            return Givens((*(Given(n, value, stock.ranges[n.partition("_")[0]].unit) for n, value in pairs), *material))
        return Givens((Given(scale), *(Given(n, relation=value * symbol(scale)) for n, value in pairs), *material))

    def draw(self, dice: Dice, stock: Stock) -> Draft | None:
        angles = dice.pick(_ROSETTES[self.rosette]) if self.known == "rosette" else ()
        state, larger = dice.pick(list(_CENTRES)), dice.pick("xy")
        nu = stock.given(dice, "nu") if stock.numeric else Given("nu", relation=rational(dice.pick(_NU_IN_SYMBOLS)))
        material = (stock.given(dice, "E"), nu)
        constants = [float(material[0].value or 1), float(Givens((nu,)).value(symbol("nu")))]
        if constants[1] > _LARGEST_NU:
            return None
        cuts = _values(stock, "phi") if stock.numeric else [sympy.rad(n) for n in _CUTS_IN_SYMBOLS]
        strains = [name for name in PLANE_STRAINS if name not in map(_MEASURED.get, angles)]
        sizes, (least, most) = self._sizes(stock), (each * float(unit_size("N/mm^2")) for each in _EQUIVALENT)
        larger_half = sorted(sizes[0])[len(sizes[0]) // 2 :]
        for _ in range(_ATTEMPTS):
            cut, aim = dice.pick(cuts), _aimed_at(dice, state, larger, angles, constants[1])
            values = _nearest(aim, dice.pick(larger_half), sizes)
            readings = list(map(float, values))
            stresses = stresses_by_tensors(list(map(radians, angles)), readings, *constants) if angles else readings
            found = results_by_tensors(stresses, constants, float(cut), self.hypothesis)
            is_plausible = not stock.numeric or least <= found["sigma_v"] <= most
            if is_plausible and self._is_fit(found, readings if angles else [], strains):
                break
        else:
            return None
        ask = (*strains, *COMPONENTS, "sigma_xi", "tau_xieta", *PRINCIPAL, "sigma_v")
        point = StressPoint(
            self._givens(stock, values, material),
            stress=None if angles else PlaneStress(*map(symbol, COMPONENTS)),
            gauges=tuple(Gauge(sympy.rad(angle), symbol(name)) for angle, name in zip(angles, READINGS, strict=False)),
            material=Material(symbol("E"), symbol("nu")),
            cut=cut,
            hypothesis=self.hypothesis,
            ask=ask,
            strain_unit="‰",
        )
        source = f"rosette@{','.join(map(str, angles))}" if angles else f"shear{'+' if values[2] > 0 else '-'}"
        layout = f"{source}/{_kind_of_state(found)}"
        work = partial(stress_state_problem, point, sketches=self.sketches)
        return draft(layout, (angles, cut), point.givens, [sympy.Float(found[name]) for name in ask], work)
