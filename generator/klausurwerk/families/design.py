"""Draws a shaft to design or to check, or a round bar to cut a rectangle from."""

from functools import partial
from typing import ClassVar, Literal

import sympy

from klausurwerk.algebra.givens import Given, Givens, unit_size
from klausurwerk.algebra.symbolic import Expr, rational, symbol
from klausurwerk.families.dice import Dice
from klausurwerk.families.draft import Draft, Stock, VettedFamily, draft
from klausurwerk.families.shafts import shaft
from klausurwerk.mechanics.girder import Girder, RoundBar
from klausurwerk.mechanics.shaft import Shaft
from klausurwerk.mechanics.solver import Solution
from klausurwerk.mechanics.structure import Ask
from klausurwerk.methods.strength.design import design_problem
from klausurwerk.methods.strength.round_bar import round_bar_problem

_STRESSES = (60, 220)  # N/mm², in a shaft whose diameter is given
_RIVAL_SHARE = 0.88  # no other point has more than this share of the largest moment or stress
_LEAST_SHARE = 0.25  # of the largest moment, that the stretch of each diameter carries


def _is_well_used(section: Expr, diameter: Expr) -> bool:
    """Whether the diameter gives a plausible stress. `section` is the stress in N/mm² times the diameter cubed."""
    return bool(_STRESSES[0] <= section / diameter**3 <= _STRESSES[1])


class DesignFamily(VettedFamily):
    task: Literal["diameter", "stress", "rectangle"]
    section: Literal["plain", "solid", "hollow", "stepped"]
    sketches: bool
    decimals: ClassVar[bool] = True

    def draw(self, dice: Dice, stock: Stock) -> Draft | None:
        return self._rectangle(dice, stock) if self.task == "rectangle" else self._shaft(dice, stock)

    def _rectangle(self, dice: Dice, stock: Stock) -> Draft:
        distributed, diameter, stress = dice.pick((False, True)), symbol("D"), symbol("sigma_zul")
        girder = Girder(
            dice.pick(("cantilever", "simple")),
            symbol("l"),
            sympy.S.One,
            symbol("q_0" if distributed else "F"),
            distributed,
        )
        givens = Givens((stock.given(dice, "D"), stock.given(dice, "l", like="l_bar"), stock.given(dice, "sigma_zul")))
        bar = RoundBar(diameter, stress, givens, dice.pick(("y", "z")), girder)
        layout = f"about-{bar.axis}/{girder.supports}-{'uniform' if distributed else 'force'}"
        return draft(layout, layout, givens, [diameter, diameter**3 * stress], partial(round_bar_problem, bar))

    def _shaft(self, dice: Dice, stock: Stock) -> Draft | None:
        kind = dice.pick(("solid", "hollow")) if self.section == "plain" else self.section
        drawn = shaft(dice, stock, dice.pick(("AD", "AC", "BD")), loads=2, stiffnesses=[None] * 3)
        step = dice.pick((1, 2))  # the number of members before the shoulder
        if kind == "stepped" and drawn.structure.load_at("ABC"[step], "phi") != 0:
            return None  # the sheet could not say on which of the two diameters the moment acts
        members, exact = list(drawn.structure.members), Solution(drawn.structure)
        names = ["d_1" if index < step else "d_2" for index in range(3)] if kind == "stepped" else ["d"] * 3
        bore = rational(dice.pick(("0.5", "0.6", "0.75", "0.8"))) if kind == "hollow" else sympy.S.Zero
        ends = [(Ask(member, "M", side), name) for member, name in zip(members, names, strict=True) for side in (0, 1)]
        sizes = {end: abs(drawn.structure.givens.sample(exact[end[0]])) for end in ends}
        largest = {name: max(size for (_, own), size in sizes.items() if own == name) for name in names}
        if self.task == "diameter":
            drawn = drawn.given(stock.given(dice, "sigma_zul"))
        else:
            for name, moment in largest.items():
                section = 32 * moment / (sympy.pi * (1 - bore**4)) / unit_size("N/mm^2")
                fitting = stock.fitting(dice, name, partial(_is_well_used, section), like="d")
                related = Given(name, None, "mm", rational(dice.pick(("1/2", "3/4", "3/2", "2"))) * symbol("d_1"))
                if fitting is None:
                    return None
                drawn = drawn.given(related if name == "d_2" and not stock.numeric else fitting)
            sizes = {end: size / drawn.structure.givens.sample(symbol(end[1])) ** 3 for end, size in sizes.items()}
        at_nodes = [
            max(size for (end, _), size in sizes.items() if end.owner[end.side or 0] == node) for node in "ABCD"
        ]
        sample = drawn.structure.givens.sample
        if sorted(at_nodes)[-2] > _RIVAL_SHARE * max(at_nodes):
            return None
        if min(largest.values()) < _LEAST_SHARE * max(largest.values()):
            return None
        if self.task == "stress" and kind == "stepped" and sample(symbol("d_1")) == sample(symbol("d_2")):
            return None
        reactions = [exact[ask] for ask in drawn.structure.reactions if ask.quantity == "Rz"]
        if 0 in reactions or abs(sample(reactions[0])) == abs(sample(reactions[1])):
            return None
        if self.task == "diameter" and len(set(largest.values())) < len(largest):
            return None
        model = Shaft(drawn.structure, dict(zip(members, names, strict=True)), bore)
        results = [*reactions, max(sizes.values())]
        layout = f"{drawn.layout}/{kind}"
        if kind == "stepped":
            layout += f"@{'ABC'[step]}"
        work = partial(design_problem, model, sketches=self.sketches)
        return draft(
            layout, (layout, drawn.structure.nodes, drawn.structure.loads, bore), drawn.structure.givens, results, work
        )
