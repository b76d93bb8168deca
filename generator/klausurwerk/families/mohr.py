"""Draws a stepped beam, bar or shaft for Mohr's analogy."""

from itertools import accumulate, pairwise
from typing import Literal, Self

import sympy
from pydantic import model_validator

from klausurwerk.algebra.givens import Given, Givens
from klausurwerk.algebra.symbolic import rational, symbol
from klausurwerk.families.asks import finished, kinks, moments, pick_nontrivial, rotations, shifts, vertical_reactions
from klausurwerk.families.dice import Dice
from klausurwerk.families.draft import Draft, Stock, VettedFamily
from klausurwerk.families.girders import GirderBuilder, L
from klausurwerk.families.poor_draws import is_within_a_hair
from klausurwerk.families.posts import HOLDS, VARIED, one_cut, posts_for
from klausurwerk.mechanics.loads import LineLoad, Load, NodeLoad
from klausurwerk.mechanics.solver import Solution
from klausurwerk.mechanics.structure import Ask, Member, Structure
from klausurwerk.mechanics.supports import Support
from klausurwerk.methods.mohr.work import mohr_problem, shaft_problem
from klausurwerk.problem_files.brief import Brief


class MohrFamily(VettedFamily):
    action: Literal["bending", "axial", "torsion"]
    indeterminate: bool
    sketches: bool

    @model_validator(mode="after")
    def _determinate_beam(self) -> Self:
        if self.indeterminate and self.action == "bending":
            raise ValueError("indeterminate is for the actions axial and torsion; a beam is always determinate")
        return self

    def draw(self, dice: Dice, stock: Stock) -> Draft | None:
        return self._beam(dice, stock) if self.action == "bending" else self._bar(dice, stock)

    def _beam(self, dice: Dice, stock: Stock) -> Draft | None:
        if (posts := posts_for(dice, "beam", spans=2, degree=0)) is None:
            return None
        girder = GirderBuilder(dice, stock, posts, one_cut(dice, spans=2), proportions=VARIED)
        girder.stiffen()
        girder.force(next(node for nodes in girder.inner for node in nodes), name="F_1")
        loose = [top for top, post in zip(girder.tops, posts, strict=True) if post in ("free", "hinge")]
        if dice.pick((True, False)) and loose:
            girder.force(loose[0], dice.pick(("z", "z", "phi")) if "free" in posts else "z", name="F_2")
        else:
            girder.line_load([index for index, nodes in enumerate(girder.inner) if not nodes], ["uniform"])
        if not girder.lengths_are_numbers and not any(isinstance(load, LineLoad) for load in girder.loads):
            girder.without_line_load()
        if (exact := girder.solved(degree=0)) is None:
            return None
        structure = girder.structure
        asks = (
            *pick_nontrivial(dice, exact, vertical_reactions(structure)),
            *pick_nontrivial(dice, exact, moments(structure)),
            *pick_nontrivial(dice, exact, shifts(structure), count=2),
            *pick_nontrivial(dice, exact, [*rotations(structure), *kinks(structure)]),
        )
        brief = Brief(asks, sketches=self.sketches)
        return finished(girder.layout, structure, exact, brief, count=5, method=mohr_problem)

    def _bar(self, dice: Dice, stock: Stock) -> Draft | None:
        """Draws three stretches: one is stiffer, one has a line load, and one node a single load."""
        twisted, names = self.action == "torsion", "abcd"
        load_name, single_name, stiff_name = ("m_T", "M_0", "GI_T") if twisted else ("n_0", "F", "EA")
        if stock.numeric:
            lengths = [stock.given(dice, "stretch").value for _ in range(3)]
            load, single, givens = (
                stock.given(dice, "q_0").value,
                stock.given(dice, "F").value,
                [stock.given(dice, stiff_name)],
            )
        else:
            lengths, load, single = [dice.pick((1, 1, 2)) * L for _ in range(3)], symbol(load_name), symbol(single_name)
            givens = [
                Given("l"),
                Given(load_name),
                Given(single_name, None, "", rational(dice.pick((1, 2, 3))) * load * L),
                Given(stiff_name),
            ]
        held = ("a", "d") if self.indeterminate else dice.pick((("a",), ("d",)))
        stiff, loaded, node = (
            dice.pick(range(3)),
            dice.pick(range(3)),
            dice.pick([name for name in names if name not in held]),
        )
        members = {
            start + end: Member(start, end, EA=(2 if index == stiff else 1) * symbol(stiff_name))
            for index, (start, end) in enumerate(pairwise(names))
        }
        sign = dice.sign()
        loads: tuple[Load, ...] = (
            LineLoad(list(members)[loaded], "x", load, load),
            NodeLoad(node, "x", sympy.Mul(sign, single)),
        )
        nodes = {
            name: (sympy.S(x), sympy.S.Zero) for name, x in zip(names, accumulate(lengths, initial=0), strict=True)
        }
        structure = Structure(
            nodes, members, dict.fromkeys(held, Support(HOLDS["clamp"])), loads, Givens(tuple(givens))
        )
        exact = Solution(structure)
        forces = [Ask(name, "N", side) for name in members for side in (0, 1)]
        asks = (
            *pick_nontrivial(dice, exact, forces, count=2),
            *pick_nontrivial(dice, exact, [Ask(name, "ux") for name in names], count=2),
        )
        if any(exact[Ask(name, "N", 0)] == exact[Ask(name, "N", 1)] == 0 for name in members):
            return None
        sample = structure.givens.sample
        first, last = (sample(exact[Ask(list(members)[loaded], "N", side)]) for side in (0, 1))
        if is_within_a_hair(first / (first - last), sample(lengths[loaded]), span=sample(nodes["d"][0])):
            return None  # the displacement has its extreme where N is zero
        layout = f"held@{''.join(held)}/stiff@{stiff + 1}+line@{loaded + 1}+{'along' if sign > 0 else 'against'}@{node}"
        method = shaft_problem if twisted else mohr_problem
        return finished(layout, structure, exact, Brief(asks, sketches=self.sketches), count=4, method=method)
