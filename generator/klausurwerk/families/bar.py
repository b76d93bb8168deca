"""Draws a heated bar of two stretches."""

from functools import partial

import sympy

from klausurwerk.algebra.givens import Given, Givens, unit_size
from klausurwerk.algebra.symbolic import Expr, rational, symbol
from klausurwerk.families.dice import Dice
from klausurwerk.families.draft import Draft, Family, Stock, draft
from klausurwerk.families.poor_draws import has_small_fractions, is_within_a_hair
from klausurwerk.mechanics.bar import Bar, Stretch
from klausurwerk.mechanics.solver import Solution
from klausurwerk.mechanics.structure import Ask
from klausurwerk.methods.bar.work import bar_problem
from klausurwerk.working.notation import is_rounded, roman

_L, _E, _A, _ALPHA, _HEAT = map(symbol, ("l", "E", "A", "alpha_T", "DeltaT_0"))
_PROFILES = {"constant": (1, 1), "rising": (0, 1), "falling": (1, 0)}
# Factors on E, A and α. Beside steel, the materials are aluminium and brass, which are thicker too: with one
# section, both stresses would be the same answer.
_STEPS = {
    "section": (("1", "2", "1"), ("1", "3", "1"), ("1", "3/2", "1"), ("1", "4", "1")),
    "material": (("1/3", "2", "2"), ("1/3", "3/2", "2"), ("1/2", "3", "3/2"), ("1/2", "3/2", "3/2")),
}
_SPLITS = ("1/2", "1/3", "2/3", "2/5", "3/5")
_COLD = (sympy.S.Zero, sympy.S.Zero)
_STRESSES = (10, 200)  # N/mm²
# The largest numerator or denominator of the force, of a stress or strain, and of a displacement
_LARGEST_IN_FORCE, _LARGEST_IN_STRAIN, _LARGEST_IN_SHIFT = 40, 60, 120


class BarFamily(Family):
    sketches: bool

    def draw(self, dice: Dice, stock: Stock) -> Draft | None:
        heated, stepped = dice.pick((0, 1)), dice.pick((0, 1))
        profile, step, end = (dice.pick(list(names)) for names in (_PROFILES, _STEPS, ("wall", "spring", "gap")))
        split, factors = rational(dice.pick(_SPLITS)), [rational(factor) for factor in dice.pick(_STEPS[step])]
        heat = _HEAT * _PROFILES[profile][0], _HEAT * _PROFILES[profile][1]
        lengths, plain, other = (
            (split * _L, (1 - split) * _L),
            (_E, _A, _ALPHA),
            (factors[0] * _E, factors[1] * _A, factors[2] * _ALPHA),
        )
        stretches = tuple(
            Stretch(lengths[index], *(other if index == stepped else plain), heat if index == heated else _COLD)
            for index in (0, 1)
        )
        items = [stock.given(dice, name) for name in ("l", "E", "A", "alpha_T", "DeltaT_0")]
        ends: dict[str, Expr] = {}
        if end == "spring":
            items.append(Given("c", None, "kN/mm", rational(dice.pick(("1/2", "1", "2", "3", "4"))) * _E * _A / _L))
            ends["spring"] = symbol("c")
        elif end == "gap":
            items.append(Given("delta", None, "mm", _ALPHA * _HEAT * _L / dice.pick((3, 4, 5, 6, 8, 10, 12))))
            ends["gap"] = symbol("delta")
        bar = Bar(stretches, Givens(tuple(items)), **ends)
        if not bar.closes or not _has_neat_strains(bar) or not _has_round_givens(bar):
            return None
        exact = Solution(bar.structure(pieces=2))
        reaction, *shifts = (exact[ask] for ask in (Ask("B", "Rx"), Ask("K", "ux"), Ask(f"{bar.nodes[heated]}1", "ux")))
        stresses = [-reaction / stretch.A for stretch in stretches]
        strains = [
            bar.givens.reduce(stress / each.E + each.alpha * each.heat_at(sympy.S.Half))
            for stress, each in zip(stresses, stretches, strict=True)
        ]
        if 0 in (*strains, *shifts) or not has_small_fractions(shifts[:1], _LARGEST_IN_SHIFT):
            return None
        if stock.numeric and not _has_plausible_stresses(bar, stresses):
            return None
        layout = f"{profile}@{roman(heated)}/{step}@{roman(stepped)}/{end}"
        return draft(
            layout,
            stretches,
            bar.givens,
            [reaction, *stresses, *strains, *shifts],
            partial(bar_problem, bar, sketches=self.sketches),
        )


def _has_neat_strains(bar: Bar) -> bool:
    """Whether force, stresses and strains have small fractions, and u has no extreme within a hair of a node.

    The force follows from the free elongation, which is quicker than solving the bar.
    """

    def factor(expr: Expr) -> Expr:
        return expr.xreplace(bar.givens.relations).as_coeff_Mul()[0]

    softness = sum(factor(each.length / (each.E * each.A)) for each in bar.stretches)
    softness += 0 if bar.spring is None else 1 / factor(bar.spring)
    force = (factor(bar.free_elongation) - (0 if bar.gap is None else factor(bar.gap))) / softness
    for each in bar.stretches:
        stress = -force / factor(each.A)
        left, right = (stress / factor(each.E) + factor(each.alpha * heat) for heat in each.heat)
        if not has_small_fractions([stress, left, right], _LARGEST_IN_STRAIN):
            return False
        if left != right and is_within_a_hair(left / (left - right), factor(each.length), span=1):
            return False
    return has_small_fractions([force], _LARGEST_IN_FORCE)


def _has_round_givens(bar: Bar) -> bool:
    """Whether the spring stiffness or gap that follows from the other givens is printed without rounding."""
    derived = (item for item in bar.givens.items if item.relation is not None and bar.givens.numeric)
    return not any(is_rounded(bar.givens.value(item.relation), item.unit) for item in derived)


def _has_plausible_stresses(bar: Bar, stresses: list[Expr]) -> bool:
    return all(
        _STRESSES[0] <= abs(bar.givens.value(stress)) / unit_size("N/mm^2") <= _STRESSES[1] for stress in stresses
    )
