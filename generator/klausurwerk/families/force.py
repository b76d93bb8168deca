"""Draws an indeterminate beam, frame or truss with a spring, a strut, a temperature or a settlement."""

from dataclasses import replace
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from klausurwerk.algebra.givens import Given, Givens
from klausurwerk.algebra.symbolic import rational, symbol
from klausurwerk.errors import ModelError
from klausurwerk.families import truss
from klausurwerk.families.asks import (
    feature_matters,
    finished,
    indeterminate,
    moments,
    pick_nontrivial,
    rotations,
    shifts,
    vertical_reactions,
)
from klausurwerk.families.dice import Dice
from klausurwerk.families.draft import Draft, Stock, VettedFamily
from klausurwerk.families.girders import L, loaded_girder
from klausurwerk.mechanics.loads import Heating, Settlement
from klausurwerk.mechanics.solver import Solution
from klausurwerk.mechanics.structure import Ask, Structure
from klausurwerk.mechanics.supports import Support
from klausurwerk.methods.force_method import force_problem
from klausurwerk.problem_files.brief import Brief
from klausurwerk.working.frame.primary import at_spring, releases, same_force

Degree = Annotated[int, Field(ge=1, le=2)]
_F, _EA = symbol("F"), symbol("EA")
_WIDEST_RATIO = 20  # between the sizes of the redundants and the first asked force


def _is_along_strut(structure: Structure, shift: Ask) -> bool:
    """Whether a displacement is no more than the change in length of a strut at its node."""
    across = 0 if shift.quantity == "uz" else 1
    ends = structure.ends_at(shift.owner)
    return any(structure.members[name].bar and structure.span(name)[across] == 0 for name, _ in ends)


class ForceFamily(VettedFamily):
    system: Literal["any", "beam", "frame", "truss"]
    degree: Degree
    feature: Literal["any", "none", "spring", "strut", "temperature", "settlement"]
    sketches: bool
    table: bool

    @model_validator(mode="after")
    def _no_strut_in_a_truss(self) -> Self:
        if self.system == "truss" and self.feature == "strut":
            raise ValueError("a truss is all struts; choose another feature")
        return self

    def _draft(
        self, dice: Dice, layout: str, structure: Structure, exact: Solution, groups: list[list[Ask]]
    ) -> Draft | None:
        """Asks one quantity of each group. All groups but the last hold forces, and no redundant is asked again."""
        hinges = releases(exact.structure, exact, (), (), "hinges").redundants
        redundants = tuple(at_spring(structure, ask) for ask in hinges)
        groups = [*(indeterminate(exact, group) for group in groups[:-1]), groups[-1]]
        others = (
            [ask for ask in group if not any(same_force(structure, each, ask) for each in (*hinges, *redundants))]
            for group in groups
        )
        asks = tuple(dict.fromkeys(ask for group in others for ask in pick_nontrivial(dice, exact, group)))
        sizes = [abs(structure.givens.sample(exact[ask])) for ask in (*redundants, *asks[:1])]
        if min(sizes) < max(sizes) / _WIDEST_RATIO:
            return None
        brief = Brief(asks, redundants, sketches=self.sketches, table=self.table)
        return finished(layout, structure, exact, brief, count=4, method=force_problem)

    def draw(self, dice: Dice, stock: Stock) -> Draft | None:
        if self.system == "truss":
            return self._truss(dice, stock)
        girder = loaded_girder(dice, stock, self.system, self.degree, members=2 + self.degree)
        feature = dice.pick(("spring", "strut", "temperature", "settlement")) if self.feature == "any" else self.feature
        if girder is None or not girder.feature(feature) or (exact := girder.solved(self.degree)) is None:
            return None
        structure = girder.structure
        if feature != "none" and not feature_matters(exact):
            return None
        shears = [
            Ask(name, "Q", side) for name, member in structure.members.items() if not member.bar for side in (0, 1)
        ]
        reactions = [ask for ask in vertical_reactions(structure) if structure.beams_at(ask.owner)]
        moves = [ask for ask in shifts(structure) if not _is_along_strut(structure, ask)]
        groups = [moments(structure), reactions, shears, moves or rotations(structure)]
        return self._draft(dice, girder.layout, structure, exact, groups)

    def _truss(self, dice: Dice, stock: Stock) -> Draft | None:
        drawn = truss.drawn_truss(dice, dice.pick((5, 6)) if self.degree == 1 else 6, indeterminate=True)
        if drawn is None or not (
            drawn[0].lengths and all(length.as_coeff_Mul()[1] == L for length in drawn[0].lengths.values())
        ):
            return None
        structure, _, layout = drawn
        supports = dict(structure.supports)
        if self.degree == 2:
            supports |= {node: Support(("x", "z")) for node in supports}
        node, bar = dice.pick(list(supports)), dice.pick(list(structure.members))
        feature = dice.pick(("spring", "temperature", "settlement")) if self.feature == "any" else self.feature

        def new_given(name: str, multiples: tuple[int | str, ...], of: object, like: str = "") -> object:
            givens.append(
                stock.given(dice, name, like)
                if stock.numeric
                else Given(name, None, "", rational(dice.pick(multiples)) * of)
            )
            return symbol(name)

        givens = [Given("EA", stock.given(dice, "EA", like="EA_truss").value, "kN")]
        if not stock.numeric:
            givens += [Given("l"), Given("F")]
        members, loads, way = dict(structure.members), list(structure.loads), supports[node].fixed[-1]
        if feature == "spring":
            supports[node] = Support(
                supports[node].fixed[:-1], {way: new_given("k_F", ("1/2", "1/4", 1), _EA / L, "k_truss")}
            )
        elif feature == "temperature":
            givens.append(stock.given(dice, "alpha_T"))
            members[bar] = replace(members[bar], alpha=symbol("alpha_T"))
            loads.append(Heating(bar, new_given("T_0", (1, 2), _F / (_EA * symbol("alpha_T")), "DeltaT")))
        elif feature == "settlement":
            loads.append(Settlement(node, way, new_given("s", (5, 10), _F * L / _EA, "s_truss")))
        structure = Structure(structure.nodes, members, supports, tuple(loads), Givens(tuple(givens)))
        if stock.numeric:
            plain = {L: 1, _F: stock.given(dice, "F").value}
            structure = structure.mapped(lambda value: rational(0) + value.xreplace(plain))
        try:
            exact = Solution(structure.mapped(structure.givens.value))
        except ModelError:
            return None
        if exact.degree != self.degree or (feature != "none" and not feature_matters(exact)):
            return None
        bars = [Ask(name, "N", 0) for name in members]
        moves = [Ask(each, quantity) for each in structure.nodes if each not in supports for quantity in ("ux", "uz")]
        if feature != "none":
            layout += f"/{feature}@{bar if feature == 'temperature' else node}"
        return self._draft(dice, layout, structure, exact, [bars[::2], bars[1::2], structure.reactions, moves])
