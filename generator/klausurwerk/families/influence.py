"""Draws an indeterminate beam or frame under two forces, and the force whose influence line is asked."""

from typing import ClassVar, Literal, Self

from pydantic import model_validator

from klausurwerk.families.asks import finished, indeterminate, moments, pick_nontrivial, vertical_reactions
from klausurwerk.families.dice import Dice
from klausurwerk.families.draft import Draft, Stock, VettedFamily
from klausurwerk.families.force import Degree
from klausurwerk.families.girders import GirderBuilder
from klausurwerk.families.posts import SIMPLE, VARIED, System, posts_for
from klausurwerk.mechanics.solver import Solution
from klausurwerk.mechanics.structure import Ask
from klausurwerk.methods.influence import influence_problem
from klausurwerk.problem_files.brief import Brief

# By degree. With one redundant, δ₁₀ depends on little else than one span; with two, varied spans give long fractions.
_PROPORTIONS = {1: VARIED._replace(cut_span=(2, 3, 4, 5)), 2: SIMPLE}
_ALIKE_IN_EFFORT = ("M", "Q", "reaction")  # the line of a normal force takes more work


class InfluenceFamily(VettedFamily):
    system: System
    degree: Degree
    quantity: Literal["any", "M", "Q", "N", "reaction"]
    sketches: bool
    table: bool
    spread: ClassVar[float] = 0.19  # a frame has one member more than a beam

    @model_validator(mode="after")
    def _normal_force_in_a_frame(self) -> Self:
        if self.system == "beam" and self.quantity == "N":
            raise ValueError("a beam under vertical loads has no normal force; choose system frame or any")
        return self

    def draw(self, dice: Dice, stock: Stock) -> Draft | None:
        spans = dice.pick((2, 2, 3)) if self.degree == 2 else 2
        posts = posts_for(dice, self.system, spans, self.degree)
        if posts is None or spans + sum("column" in post for post in posts) > 2 + self.degree:
            return None
        if self.system == "any" and self.degree == 1 and set(posts) <= {"pin", "roller"}:
            return None  # a plain beam on three supports is much less work than a frame
        girder = GirderBuilder(
            dice, stock, posts, dice.shuffled([1, 1, 0][:spans]), proportions=_PROPORTIONS[self.degree]
        )
        girder.stiffen()
        inner = [node for nodes in girder.inner for node in nodes]
        for number, node in enumerate(inner, 1):
            girder.force(node, name=f"F_{number}")
        if not girder.lengths_are_numbers:
            girder.without_line_load()
        if (exact := girder.solved(self.degree)) is None:
            return None
        structure = girder.structure
        kinds = {
            "M": [ask for ask in moments(structure) if ask.side and structure.members[ask.owner].end in inner],
            "Q": [Ask(span[-side], "Q", side) for span in girder.spans for side in (0, 1)],
            "N": [Ask(name, "N", 0) for name in girder.columns],
            "reaction": [ask for ask in vertical_reactions(structure) if ask.owner in girder.tops],
        }
        kind = (
            dice.pick([name for name in _ALIKE_IN_EFFORT if kinds[name]]) if self.quantity == "any" else self.quantity
        )
        brief = Brief(
            tuple(pick_nontrivial(dice, exact, indeterminate(exact, kinds[kind]))),
            sketches=self.sketches,
            table=self.table,
        )
        if not brief.asks:
            return None
        (ask,), (first, second) = brief.asks, exact.structure.node_loads
        share = Solution(exact.structure.under(first))[ask]
        reduce = structure.givens.reduce
        ordinates = [reduce(share / first.value), reduce((exact[ask] - share) / second.value)]
        if 0 in ordinates or ordinates[0] in (ordinates[1], -ordinates[1]):
            return None
        layout = f"{girder.layout}/{kind}@{ask.owner}"
        return finished(layout, structure, exact, brief, count=1, method=influence_problem, further=ordinates)
