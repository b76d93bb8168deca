"""Draws the problems for Castigliano's theorem: a beam or angled frame, and a truss under one force."""

from dataclasses import replace
from functools import partial
from typing import Annotated, Literal

from pydantic import Field

from klausurwerk.algebra.givens import Givens
from klausurwerk.algebra.symbolic import symbol
from klausurwerk.errors import ModelError
from klausurwerk.families import truss
from klausurwerk.families.asks import finished, pick_nontrivial, shifts
from klausurwerk.families.dice import Dice
from klausurwerk.families.draft import Draft, Stock, VettedFamily, draft, has_small_fractions
from klausurwerk.families.girders import GirderBuilder, System, one_cut, posts_for
from klausurwerk.mechanics.solver import Solution
from klausurwerk.mechanics.structure import Ask, Structure
from klausurwerk.methods.castigliano.beam import castigliano_beam_problem
from klausurwerk.methods.castigliano.truss import castigliano_truss_problem, designs_problem
from klausurwerk.methods.truss.model import bar_force, load_case
from klausurwerk.problem_files.brief import Brief
from klausurwerk.working.frame.primary import releases
from klausurwerk.working.statics.by_joints import JointByJoint

_F = symbol("F")


class CastiglianoBeamFamily(VettedFamily):
    system: System
    indeterminate: bool
    sketches: bool

    def draw(self, dice: Dice, stock: Stock) -> Draft | None:
        spans, degree = dice.pick((1, 1, 2)), int(self.indeterminate)
        posts = posts_for(dice, self.system, spans, degree, more=("guide",))
        missing = 2 - spans - sum("column" in post for post in posts or ())
        if posts is None or missing < 0 or any("hinge" in post for post in posts):
            return None
        girder = GirderBuilder(dice, stock, posts, one_cut(dice, spans, bool(missing)), plain=False)
        girder.line_load(shapes=("uniform", "uniform", "rising", "falling"))
        if dice.pick((True, True, False)):
            girder.single_load()
        if (exact := girder.solved(degree)) is None:
            return None
        structure = girder.structure
        redundants = releases(structure, exact, (), (), "supports").redundants
        others = [ask for ask in structure.reactions if ask not in redundants]
        forces = pick_nontrivial(dice, exact, [ask for ask in others if ask.quantity == "RM"] or others)
        moves = pick_nontrivial(dice, exact, shifts(structure)) or pick_nontrivial(
            dice, exact, [Ask(node, "phi") for node in structure.nodes]
        )
        if not has_small_fractions([exact[ask] for ask in (*redundants, *forces, *moves)], 1500):
            return None
        brief = Brief((*redundants, *forces, *moves), redundants, self.sketches)
        return finished(girder.layout, structure, exact, brief, 2 + degree, castigliano_beam_problem)


def _other_diagonal(dice: Dice, structure: Structure) -> Structure | None:
    """The truss with the diagonal of one rectangular panel the other way round."""
    at, joined = (
        {point: node for node, point in structure.nodes.items()},
        {frozenset(m.nodes) for m in structure.members.values()},
    )
    for name in dice.shuffled(list(structure.members)):
        member = structure.members[name]
        (x0, z0), (x1, z1) = (structure.nodes[node] for node in member.nodes)
        corners = [at.get((x0, z1), ""), at.get((x1, z0), "")]
        if x0 != x1 and z0 != z1 and all(frozenset((a, b)) in joined for a in member.nodes for b in corners):
            turned = replace(member, start=corners[0], end=corners[1])
            return replace(
                structure,
                members=dict(
                    ("".join(corners), turned) if key == name else (key, old) for key, old in structure.members.items()
                ),
            )
    return None


class CastiglianoTrussFamily(VettedFamily):
    task: Literal["vibration", "designs"]
    bars: Annotated[int, Field(ge=7, le=9)]

    def draw(self, dice: Dice, stock: Stock) -> Draft | None:
        vibrates = self.task == "vibration"
        if (drawn := truss.drawn_truss(dice, self.bars, indeterminate=vibrates)) is None:
            return None
        structure, redundant, layout = drawn
        load = replace(structure.node_loads[0], value=_F)
        structure, ask = structure.under(load), Ask(load.node, "uz")
        designs = [structure] if vibrates else [structure, _other_diagonal(dice, structure)]
        try:
            solutions = [Solution(each) for each in designs if each]
            for each in filter(None, designs):
                JointByJoint(load_case(each, redundant))
        except ModelError:
            return None
        results = [*(exact[ask] for exact in solutions), *([solutions[0][redundant]] if redundant else [])]
        stressed = [
            abs(float(force.xreplace({_F: 1})))
            for name in structure.members
            if (force := solutions[0][bar_force(name)]) != 0
        ]
        if (
            len(results) != 2
            or solutions[0].degree != (1 if vibrates else 0)
            or len(stressed) < self.bars - 2
            or not has_small_fractions(results, 3000 if not vibrates else 1000)
        ):
            return None
        short = max(length.as_coeff_Mul()[0] for length in structure.lengths.values()) < 3
        items = [stock.given(dice, "l", "l" if short else "l_small"), stock.given(dice, "F")]
        largest = max(stressed) * Givens(tuple(items)).sample(_F)
        if (
            stiffness := stock.fitting(dice, "EA", lambda value: bool(1000 * largest <= value <= 3000 * largest))
        ) is None:
            return None
        mass = stock.given(dice, "m")  # drawn for both tasks, so that the later draws stay the same
        givens = Givens((*items, stiffness, *([mass] if vibrates else [])))
        first, *others = (replace(each, givens=givens) for each in designs if each)
        layout = f"{layout.rpartition('/')[0]}/Fz@{load.node}" + "".join(
            f"/{'+'.join(set(each.members) - set(first.members))}" for each in others
        )
        brief = Brief((ask,), (redundant,) if redundant else (), mass=symbol("m"))
        work = (
            partial(castigliano_truss_problem, first, brief)
            if vibrates
            else partial(designs_problem, (first, others[0]), ask)
        )
        return draft(layout, (layout, first.nodes), givens, results, work)
