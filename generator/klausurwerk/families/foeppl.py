"""Draws a beam for Föppl's brackets, or now and then the hanging slats."""

from dataclasses import replace
from functools import partial
from itertools import pairwise

import sympy

from klausurwerk.algebra.givens import Given, Givens
from klausurwerk.families.asks import finished, kinks, moments, pick_nontrivial, rotations, shifts
from klausurwerk.families.dice import Dice
from klausurwerk.families.draft import Draft, Stock, VettedFamily, draft
from klausurwerk.families.girders import EI, GirderBuilder, L, Q
from klausurwerk.families.poor_draws import has_flat_parabola
from klausurwerk.families.posts import HOLDS, VARIED, one_cut, posts_for
from klausurwerk.mechanics.loads import LineLoad
from klausurwerk.mechanics.solver import Solution
from klausurwerk.mechanics.structure import Ask, Member, Structure
from klausurwerk.mechanics.supports import Support
from klausurwerk.methods.foeppl.slats import slats_problem
from klausurwerk.methods.foeppl.work import foeppl_problem
from klausurwerk.problem_files.brief import Brief

_SLATS_ONCE_IN = 60  # attempts at a determinate beam
_SLAT_SAG = (300, 60)  # a slat's deflection lies between these parts of half its length


class FoepplFamily(VettedFamily):
    indeterminate: bool
    sketches: bool

    def _slats(self, dice: Dice, stock: Stock) -> Draft | None:
        half, count = dice.pick((2, 3, 4)), dice.pick((4, 5, 6))
        nodes = {
            name: (x, sympy.S.Zero)
            for name, x in zip("ABCDK", (sympy.S.Zero, L, half * L, (2 * half - 1) * L, 2 * half * L), strict=True)
        }
        members = {start + end: Member(start, end, EI=EI) for start, end in pairwise(nodes)}
        items = (
            stock.given(dice, "l", like="l_slat"),
            stock.given(dice, "q_0", like="q_slat"),
            Given("G", None, "N", dice.pick((2, 4, 6, 8)) * Q * L),
        )
        loads = tuple(LineLoad(name, "z", Q, Q) for name in members)
        structure = Structure(
            nodes, members, {"B": Support(HOLDS["pin"]), "D": Support(HOLDS["roller"])}, loads, Givens(items)
        )
        exact = Solution(structure)
        asks = (
            *pick_nontrivial(dice, exact, [Ask("AB", "M", 1), Ask("BC", "M", 1)]),
            *pick_nontrivial(dice, exact, [Ask("A", "uz"), Ask("C", "uz")]),
            Ask("A", "phi"),
        )
        sag = abs(Givens(items).sample(exact[asks[1]] * EI / (half * L)))
        least, largest = _SLAT_SAG[1] * sag, _SLAT_SAG[0] * sag
        stiffness = stock.fitting(dice, "EI", lambda value: bool(least <= value <= largest), like="EI_slat")
        if stiffness is None:
            return None
        structure, number = replace(structure, givens=Givens((*items, stiffness))), dice.pick(range(2, count))
        work = partial(slats_problem, structure, Brief(asks, sketches=self.sketches), count, number)
        results = [half * Q * L * (count - number), half * Q * L * (count - number + 1), *(exact[ask] for ask in asks)]
        return draft("slats", (half, count, number, asks), structure.givens, results, work)

    def draw(self, dice: Dice, stock: Stock) -> Draft | None:
        if not self.indeterminate and dice.pick(range(_SLATS_ONCE_IN)) == 0:
            return self._slats(dice, stock)
        spans, degree = dice.pick((2, 2, 3)), 1 if self.indeterminate else 0
        if (posts := posts_for(dice, "beam", spans, degree, more=("guide",))) is None:
            return None
        girder = GirderBuilder(
            dice, stock, posts, one_cut(dice, spans, wanted=spans == 2), plain=False, proportions=VARIED
        )
        first = dice.pick(range(spans))
        girder.line_load(range(first, min(spans, first + dice.pick((1, 1, 2)))))
        girder.single_load()
        if (exact := girder.solved(degree)) is None or has_flat_parabola(exact):
            return None
        structure = girder.structure
        inner = [
            ask
            for ask in moments(structure)
            if len(structure.ends_at(structure.members[ask.owner].nodes[ask.side or 0])) > 1
        ]
        reactions = [ask for ask in structure.reactions if ask.quantity != "Rx"]
        asks = (
            *pick_nontrivial(dice, exact, reactions, count=2),
            *pick_nontrivial(dice, exact, inner),
            *pick_nontrivial(dice, exact, kinks(structure) or rotations(structure)),
            *pick_nontrivial(dice, exact, shifts(structure)),
        )
        brief = Brief(asks, sketches=self.sketches)
        return finished(girder.layout, structure, exact, brief, count=5, method=foeppl_problem, diagrams=("M", "w"))
