"""Draws the problems for Castigliano's theorem: a beam or angled frame, and a truss under one force."""

from dataclasses import replace
from functools import partial
from typing import Annotated, Literal

import sympy
from pydantic import Field

from klausurwerk.algebra.givens import Givens
from klausurwerk.algebra.symbolic import Expr, symbol
from klausurwerk.errors import ModelError
from klausurwerk.families import truss
from klausurwerk.families.asks import finished, pick_nontrivial, shifts
from klausurwerk.families.dice import Dice
from klausurwerk.families.draft import Draft, Stock, VettedFamily, draft
from klausurwerk.families.girders import GirderBuilder
from klausurwerk.families.poor_draws import has_load_into_support, has_small_fractions
from klausurwerk.families.posts import VARIED, System, one_cut, posts_for
from klausurwerk.mechanics.solver import Solution
from klausurwerk.mechanics.structure import Ask, Structure
from klausurwerk.methods.castigliano.beam import castigliano_beam_problem
from klausurwerk.methods.castigliano.truss import castigliano_truss_problem, designs_problem
from klausurwerk.methods.truss.model import bar_force, load_case, solved, unit_case
from klausurwerk.problem_files.brief import Brief
from klausurwerk.working.frame.primary import releases
from klausurwerk.working.statics.by_joints import JointByJoint

_F, _EA = symbol("F"), symbol("EA")
_LARGEST_IN_FORCE, _LARGEST_IN_MOVEMENT = 100, 300  # numerators and denominators in a beam's results
_LARGEST_NUMBER = 70  # for each bar, of a numerator or denominator in a truss's result
_LARGEST_BESIDE_ROOT = 100  # the same for the whole truss, if the result has a root

_FEWEST_UNDER_REDUNDANT = 3  # bars that the redundant alone must stress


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
        girder = GirderBuilder(dice, stock, posts, one_cut(dice, spans, bool(missing)), plain=False, proportions=VARIED)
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
        if not (
            has_small_fractions([exact[ask] for ask in (*redundants, *forces)], _LARGEST_IN_FORCE)
            and has_small_fractions([exact[ask] for ask in moves], _LARGEST_IN_MOVEMENT)
        ):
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


def _with_stiffer_bars(dice: Dice, stock: Stock, structure: Structure) -> tuple[Structure, str]:
    """The truss as it is, or with stiffer chords, posts or diagonals, and the words for that in its layout.

    In symbolic mode, the diagonals of square panels get √2 EA or 2 √2 EA, which takes the root out of the results.
    """
    stiffer, factor = dice.pick(("", "chords", "chords", "posts", "diagonals", "diagonals")), dice.pick((2, 3))
    members = dict(structure.members)
    for name, member in structure.members.items():
        width, height = map(abs, structure.span(name))
        if stiffer == ("chords" if height == 0 else "posts" if width == 0 else "diagonals"):
            has_root = width == height and not stock.numeric
            members[name] = replace(member, EA=((factor - 1) * sympy.sqrt(2) if has_root else factor) * _EA)
    return replace(structure, members=members), "" if members == structure.members else f"/stiff-{stiffer}"


def _largest_number(results: list[Expr], bars: int) -> int:
    """The limit for the numerators and denominators of a truss's results."""
    has_root = any(power.base.is_number for result in results for power in result.atoms(sympy.Pow))
    return _LARGEST_BESIDE_ROOT if has_root else _LARGEST_NUMBER * bars


def _is_local(structure: Structure, redundant: Ask) -> bool:
    """Whether the redundant stresses so few bars that it can be read off."""
    forces = solved(unit_case(load_case(structure, redundant), redundant))
    return sum(forces.get(bar_force(name), 1) != 0 for name in structure.members) < _FEWEST_UNDER_REDUNDANT


class CastiglianoTrussFamily(VettedFamily):
    task: Literal["vibration", "designs"]
    bars: Annotated[int, Field(ge=7, le=9)]

    def draw(self, dice: Dice, stock: Stock) -> Draft | None:
        vibrates = self.task == "vibration"
        if (drawn := truss.drawn_truss(dice, self.bars, indeterminate=vibrates)) is None:
            return None
        structure, redundant, layout = drawn
        load = replace(dice.pick(structure.node_loads), value=_F)
        structure, stiffer = _with_stiffer_bars(dice, stock, structure.under(load))
        ask = Ask(load.node, f"u{load.direction}")
        designs = [structure] if vibrates else [structure, _other_diagonal(dice, structure)]
        if any(each is None or has_load_into_support(each) for each in designs):
            return None
        try:
            solutions = [Solution(each) for each in designs if each]
            if solutions[0].degree != (1 if vibrates else 0):
                return None
            results = [*(exact[ask] for exact in solutions), *([solutions[0][redundant]] if redundant else [])]
            if not has_small_fractions(results, _largest_number(results, self.bars)):
                return None
            forces = (solutions[0][bar_force(name)] for name in structure.members)
            stressed = [abs(float(force.xreplace({_F: 1}))) for force in forces if force != 0]
            if len(stressed) < self.bars - 2 or (redundant and _is_local(structure, redundant)):
                return None
            for each in filter(None, designs):
                JointByJoint(load_case(each, redundant))
        except ModelError:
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
        layout = f"{layout.rpartition('/')[0]}/F{load.direction}@{load.node}{stiffer}" + "".join(
            f"/{'+'.join(set(each.members) - set(first.members))}" for each in others
        )
        brief = Brief((ask,), (redundant,) if redundant else (), mass=symbol("m"))
        work = (
            partial(castigliano_truss_problem, first, brief)
            if vibrates
            else partial(designs_problem, (first, others[0]), ask)
        )
        return draft(layout, (layout, first.nodes, first.members), givens, results, work)
