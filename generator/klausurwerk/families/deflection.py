"""Draws a beam for its largest deflection, or two cases of one beam for the ratio of their deflections."""

from dataclasses import replace
from functools import partial
from typing import ClassVar, Literal

import sympy

from klausurwerk.algebra.givens import Given, Givens
from klausurwerk.algebra.symbolic import Expr, rational
from klausurwerk.families.dice import Dice
from klausurwerk.families.draft import Draft, Stock, VettedFamily, draft
from klausurwerk.families.girders import EI, L, Q
from klausurwerk.families.poor_draws import has_extreme_beside_node, has_rival_deflections, has_small_fractions
from klausurwerk.families.shafts import shaft, straight
from klausurwerk.mechanics.loads import LineLoad, Load, NodeLoad
from klausurwerk.mechanics.solver import Solution
from klausurwerk.mechanics.structure import Ask
from klausurwerk.methods.strength.deflection import extreme_problem
from klausurwerk.methods.strength.ratio import ratio_problem
from klausurwerk.problem_files.brief import Brief

_NIL = sympy.S.Zero
_SAG = (1000, 150)  # the deflection lies between these parts of the span
_LENGTHS = (1, 1, 2, 2, 3, 4, 5)  # of a member, in l
_LARGEST_NUMBER = 500  # of a numerator or denominator in an answer
_TOO_ALIKE = (0.8, 1.25)  # ratios of two deflections between which a comparison says little


def _stiffness(dice: Dice, stock: Stock, givens: Givens, sag: Expr, span: Expr) -> Given | None:
    """An EI with which the deflection `sag` is a plausible part of the span, or None if the range has none."""
    ratio = abs(givens.sample(sag * EI / span))
    return stock.fitting(dice, "EI", lambda value: bool(_SAG[1] * ratio <= value <= _SAG[0] * ratio))


class DeflectionFamily(VettedFamily):
    task: Literal["extreme", "loads", "designs"]
    beam: Literal["any", "moment", "overhang", "stepped"]
    sketches: bool
    decimals: ClassVar[bool] = True
    spread: ClassVar[float] = 0.22  # a second extreme takes more steps

    def draw(self, dice: Dice, stock: Stock) -> Draft | None:
        return self._extreme(dice, stock) if self.task == "extreme" else self._ratio(dice, stock)

    def _extreme(self, dice: Dice, stock: Stock) -> Draft | None:
        kind = (
            dice.pick(("moment", "overhang", "overhang", "stepped", "two loads")) if self.beam == "any" else self.beam
        )
        if kind == "moment":
            drawn = shaft(dice, stock, "AC", loads=1, stiffnesses=[EI, EI], moment=True, lengths=_LENGTHS)
        elif kind in ("overhang", "two loads"):
            held = dice.pick(("AC", "BD")) if kind == "overhang" else "AD"
            drawn = shaft(dice, stock, held, loads=2, stiffnesses=[EI] * 3, lengths=_LENGTHS)
        else:
            stiff = dice.shuffled([EI, rational(dice.pick((2, 3, 4))) * EI])
            drawn = shaft(dice, stock, "AC", loads=1, stiffnesses=stiff, lengths=_LENGTHS)
            drawn = drawn._replace(layout=f"{drawn.layout}/stiff@{'BC' if stiff[0] == EI else 'AB'}")
        structure, exact = drawn.structure, Solution(drawn.structure)
        nodes, (first, last) = list(structure.nodes), structure.supports
        tip = next((node for node in (nodes[0], nodes[-1]) if node not in structure.supports), None)
        asked_supports = (first, last) if self.beam in ("overhang", "stepped") else (first,)
        asks = (*(Ask(node, "Rz") for node in asked_supports), Ask(tip, "uz") if tip else Ask(first, "phi"))
        inner = [exact[Ask(node, "uz")] for node in nodes if node not in (first, last, tip)]
        sample, span = structure.givens.sample, structure.nodes[last][0] - structure.nodes[first][0]
        if tip and abs(sample(exact[asks[-1]])) > abs(sample(inner[0])):
            return None
        if len({abs(sample(exact[ask])) for ask in asks}) < len(asks):
            return None
        if not has_small_fractions([exact[ask] for ask in asks], _LARGEST_NUMBER):
            return None
        if has_extreme_beside_node(exact, ("w",), span) or has_rival_deflections(exact):
            return None
        sag = inner[0] if tip else exact[asks[-1]] * span / 4
        if (stiffness := _stiffness(dice, stock, structure.givens, sag, span)) is None:
            return None
        structure, lengths = drawn.given(stiffness).structure, list(structure.lengths.values())
        layout = drawn.layout
        if len(lengths) == 2 and lengths[0] == lengths[1]:
            layout += "-middle"
        elif len(lengths) == 2:
            layout += "-left" if sample(lengths[1] - lengths[0]) > 0 else "-right"
        if len(lengths) == 2 and structure.load_at("B", "phi") != 0:
            layout += "-ccw" if sample(structure.load_at("B", "phi")) > 0 else "-cw"
        work = partial(extreme_problem, structure, Brief(asks, sketches=self.sketches))
        shape = (structure.nodes, structure.members, structure.supports, structure.loads)
        return draft(layout, shape, structure.givens, [*(exact[ask] for ask in asks), span], work)

    def _ratio(self, dice: Dice, stock: Stock) -> Draft | None:
        held = dice.pick(("AC", "AC", "A"))
        beam, node = straight([L, L], held, [EI, EI]), "B" if held == "AC" else "C"
        loads: dict[str, tuple[Load, ...]] = {
            "uniform": (LineLoad("AB", "z", Q, Q), LineLoad("BC", "z", Q, Q)),
            "rising": (LineLoad("AB", "z", _NIL, Q), LineLoad("BC", "z", Q, 2 * Q)),
            "peaked": (LineLoad("AB", "z", _NIL, Q), LineLoad("BC", "z", Q, _NIL)),
            "half": (LineLoad("BC", "z", *[dice.pick((1, 3)) * Q] * 2),),
            "force": (NodeLoad(node, "z", dice.pick((1, 2, 3)) * Q * L),),
        }
        names = dice.shuffled(list(loads))[: 2 if self.task == "loads" else 1]
        cases = [beam.under(*loads[name]) for name in names]
        if self.task == "designs":
            stiff = dice.pick(list(beam.members))
            members = {**beam.members, stiff: replace(beam.members[stiff], EI=dice.pick((2, 3, 4)) * EI)}
            cases, names = [*cases, replace(cases[0], members=members)], [*names, f"stiff@{stiff}"]
        givens = Givens((stock.given(dice, "l", like="l_half"), stock.given(dice, "q_0")))
        sags = [Solution(each)[Ask(node, "uz")] for each in cases]
        if _TOO_ALIKE[0] < sags[1] / sags[0] < _TOO_ALIKE[1]:
            return None
        if (stiffness := _stiffness(dice, stock, givens, sags[0], 2 * L)) is None:
            return None
        first, second = (replace(each, givens=Givens((*givens.items, stiffness))) for each in cases)
        shape = (held, first.loads, second.loads, second.members)
        work = partial(ratio_problem, (first, second), node)
        return draft(f"held@{held}/{'+'.join(names)}", shape, first.givens, [*sags, sags[1] / sags[0]], work)
