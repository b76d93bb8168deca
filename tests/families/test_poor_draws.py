"""Draws are ones that a teacher would set, and there are enough of them in symbols."""

from dataclasses import replace
from itertools import islice

import numpy as np
import pytest
import sympy

from klausurwerk.algebra.givens import Given, Givens
from klausurwerk.families.dice import Dice
from klausurwerk.families.girders import EI, L, Q
from klausurwerk.families.poor_draws import (
    has_extreme_beside_node,
    has_flat_parabola,
    has_load_into_support,
    has_load_without_effect,
    has_rival_deflections,
)
from klausurwerk.families.posts import HOLDS
from klausurwerk.families.shafts import F, straight
from klausurwerk.families.vetting import effort, is_sound
from klausurwerk.mechanics.loads import LineLoad, NodeLoad
from klausurwerk.mechanics.solver import Solution
from klausurwerk.mechanics.structure import Ask, Member, Structure
from klausurwerk.mechanics.supports import Support
from klausurwerk.methods.strength.extremes import sampled_line
from klausurwerk.methods.truss.model import bar_force
from support import MODES, drafts, family_of, problems

GIVENS = Givens(tuple(map(Given, ("l", "F", "q_0", "EI"))))


def beam(lengths, held, *loads):
    return replace(straight([each * L for each in lengths], held, [EI] * len(lengths)), loads=loads, givens=GIVENS)


def structure_of(draft):
    """The structure that a draft will be worked with."""
    return next(each for each in draft.work.args if isinstance(each, Structure))


@pytest.mark.parametrize(
    ("node", "direction", "is_lost"),
    [("a", "z", True), ("b", "z", True), ("c", "z", True), ("a", "phi", False), ("b", "x", False), ("d", "z", False)],
)
def test_a_load_into_a_support(node, direction, is_lost):
    """A column a–b on a pin carries the girder b–d–c, which ends on a roller."""
    nodes = {name: (x * L, z * L) for name, (x, z) in {"a": (0, 1), "b": (0, 0), "d": (1, 0), "c": (2, 0)}.items()}
    members = {name: Member(*name, EI=EI) for name in ("ab", "bd", "dc")}
    supports = {"a": Support(HOLDS["pin"]), "c": Support(HOLDS["roller"])}
    frame = Structure(nodes, members, supports, (NodeLoad(node, direction, F),), GIVENS)
    assert has_load_into_support(frame) == is_lost


@pytest.mark.parametrize(("force", "is_flat"), [(1, False), (5, True)])
def test_a_parabola_that_a_large_force_makes_flat(force, is_flat):
    """On a cantilever, the parabola sags by q l²/8, and the clamp holds F l + q l²/2."""
    nodes = {"a": (sympy.S.Zero, sympy.S.Zero), "b": (L, sympy.S.Zero)}
    loads = (LineLoad("ab", "z", Q, Q), NodeLoad("b", "z", force * Q * L))
    cantilever = Structure(nodes, {"ab": Member("a", "b", EI=EI)}, {"a": Support(("x", "z", "phi"))}, loads, GIVENS)
    assert has_flat_parabola(Solution(cantilever)) == is_flat


@pytest.mark.parametrize("mode", MODES)
def test_each_force_on_a_truss_stresses_bars_across_its_line(mode):
    for truss in map(structure_of, drafts("truss-virtual-forces", {}, mode, 8)):
        for load in truss.loads:
            alone = Solution(truss.under(load))
            stressed = [name for name in truss.members if alone[bar_force(name)] != 0]
            assert any(0 not in truss.span(name) for name in stressed)


def test_a_load_without_effect():
    overhanging = beam([2, 1], "AB", LineLoad("AB", "z", Q, Q), NodeLoad("C", "z", F))
    assert has_load_without_effect(overhanging, [Ask("BC", "M", 0)])
    assert not has_load_without_effect(overhanging, [Ask("BC", "M", 0), Ask("A", "Rz")])


@pytest.mark.parametrize(("lengths", "is_near"), [((1, 1), False), ((5, 4), True), ((3, 1), False)])
def test_the_largest_deflection_beside_a_force(lengths, is_near):
    """It lies at √((L² − b²)/3): at the force, 1.1 % of the span from it, and 19 %."""
    assert has_extreme_beside_node(Solution(beam(lengths, "AC", NodeLoad("B", "z", F))), ["w"]) == is_near


@pytest.mark.parametrize(("lengths", "is_near"), [((1, 1), False), ((8, 7), True), ((2, 1), False)])
def test_the_largest_moment_beside_a_node(lengths, is_near):
    loads = (LineLoad(name, "z", Q, Q) for name in ("AB", "BC"))
    assert has_extreme_beside_node(Solution(beam(lengths, "AC", *loads)), ["M"]) == is_near


@pytest.mark.parametrize(("lengths", "is_rival"), [((1, 1), False), ((501, 500), True), ((2, 1), False)])
def test_two_extremes_that_nearly_tie(lengths, is_rival):
    assert has_rival_deflections(Solution(beam(lengths, "AC", NodeLoad("B", "phi", F * L)))) == is_rival


@pytest.mark.parametrize("mode", MODES)
def test_the_asked_deflection_is_clear_of_the_nodes(mode):
    for structure in map(structure_of, drafts("max-deflection", {}, mode, 25)):
        nodes = [point.real for point in structure.points.values()]
        line = abs(sampled_line(structure, Solution(structure)))
        place = np.interp(line.argmax(), np.linspace(0, len(line) - 1, len(nodes)), nodes)
        span = np.ptp([structure.points[node].real for node in structure.supports])
        assert not 0.001 < min(abs(place - node) for node in nodes) / span < 0.049


def test_a_heated_bar_has_small_fractions():
    for draft in drafts("thermal-bar", {}, "symbolic", 12):
        for answer in draft.work().answers[:5]:
            assert max(number.q for number in answer.exact.atoms(sympy.Rational)) <= 60, draft.layout


@pytest.mark.parametrize(
    ("name", "count", "least"),
    [
        ("castigliano-beam", 650, 350),
        ("max-deflection", 650, 320),
        ("castigliano-truss", 80, 72),
        ("influence-line", 80, 72),
        ("omega-deflection", 80, 72),
    ],
)
def test_enough_problems_in_symbols(name, count, least):
    """Those that are slow to draw are judged by their repeats: 80 draws from only 300 problems would give 70."""
    drawn = drafts(name, {}, "symbolic", count)
    family, _ = family_of(name, {}, "symbolic")
    assert len({each.identity for each in drawn}) >= least
    assert sum(is_sound(family, each.work()) for each in drawn[:4]) >= 2


@pytest.mark.parametrize("name", ["deformation", "influence-line"])
def test_problems_in_symbols_seldom_share_an_answer(name):
    family, stock = family_of(name, {}, "symbolic")
    results = np.array([each.results for each in islice(family.drafts(Dice(0), stock), 40)])
    first, second = np.triu_indices(len(results), 1)
    assert np.isclose(results[first], results[second]).mean() < 0.03


def test_effort_does_not_depend_on_what_is_printed():
    problem = problems("castigliano-beam", "numeric")[0]
    assert effort(replace(problem, solution=())) == effort(problem) > 0
