"""A new kind of load, support or release needs no change in the solver or in a method. Expected are closed forms."""

from dataclasses import dataclass

import pytest
import sympy

from klausurwerk.algebra.givens import Given, Givens
from klausurwerk.algebra.symbolic import symbol
from klausurwerk.document import overrides
from klausurwerk.drawing import symbols
from klausurwerk.drawing.supports import SupportDrawing
from klausurwerk.errors import ModelError
from klausurwerk.mechanics.loads import LineLoad, LoadOnMember, LoadOnNode, NodeLoad
from klausurwerk.mechanics.solver import Solution
from klausurwerk.mechanics.structure import Ask, Member, Structure
from klausurwerk.mechanics.supports import TURNED_REACTION, Slide, Support
from klausurwerk.problem_files.brief import Brief
from klausurwerk.sources.structure_methods import METHODS
from klausurwerk.working.fit import MisfitError
from methods.test_worked_problems import equations_hold, routes_give_the_answers
from support import ROOT

L, Q, F, EI = map(symbol, ("l", "q", "F", "EI"))
NIL = sympy.S.Zero
CLAMP, PIN, ROLLER = Support(("x", "z", "phi")), Support(("x", "z")), Support(("z",))


@dataclass(frozen=True)
class Snow(LoadOnMember):
    value: sympy.Expr
    wording = "test_snow"

    def effects(self, geometry):
        share = geometry.span(self.member)[0] / geometry.lengths[self.member]
        return [LineLoad(self.member, "z", share * self.value, share * self.value)]


@dataclass(frozen=True)
class SlantedForce(LoadOnNode):
    value: sympy.Expr

    def effects(self, geometry):
        return [NodeLoad(self.node, "x", self.value * 3 / 5), NodeLoad(self.node, "z", self.value * 4 / 5)]


@dataclass(frozen=True)
class SlantedRoller(Support):
    kind = "z"

    def axis(self, direction):
        return sympy.Rational(3, 5), sympy.Rational(4, 5)

    def reaction(self, direction):
        return TURNED_REACTION


@SupportDrawing.support.register
def _(drawing, support: SlantedRoller, node):
    symbols.pin(drawing.canvas, drawing.points[node], 0.6 + 0.8j, sliding=True)


@pytest.fixture(autouse=True)
def _wording():
    block = "{% block test_snow %}Schnee {{ value }} auf {{ place }}.{% endblock %}"
    with overrides.Overrides((overrides.Override("templates/frame.j2", "frame.j2", block),)).in_force():
        yield


def beam(left, right, *loads, rise=NIL, **ends):
    """From a over b to c, 2 l wide. `ends` go to the second member."""
    nodes = {"a": (NIL, NIL), "b": (L, -rise), "c": (2 * L, -2 * rise)}
    members = {"ab": Member("a", "b", EI), "bc": Member("b", "c", EI, **ends)}
    names = sorted({"l", "EI", *(free.name for load in loads for free in vars(load).values() if free in (Q, F))})
    return Structure(nodes, members, {"a": left, "c": right}, loads, Givens(tuple(map(Given, names))))


UNIFORM = (LineLoad("ab", "z", Q, Q), LineLoad("bc", "z", Q, Q))
SNOW = (Snow("ab", Q), Snow("bc", Q))
BY_STATICS = {"deformation", "castigliano-beam"}
BY_REDUNDANTS = {"force-method", "castigliano-beam"}
# The structure, its results, and methods that have to take it
CASES = {
    "snow on a rafter": (
        beam(PIN, ROLLER, *SNOW, rise=L * 3 / 4),
        {"c.Rz": -Q * L, "ab.M@1": Q * L**2 / 2},
        {"deformation"},
    ),
    "snow on a propped beam": (
        beam(CLAMP, ROLLER, *SNOW),
        {"c.Rz": -3 * Q * L / 4, "b.uz": Q * L**4 / (12 * EI)},
        {"indeterminate-beam", "foeppl-beam", "displacement-method", "omega-deflection", *BY_REDUNDANTS},
    ),
    "slanted force": (
        beam(PIN, ROLLER, SlantedForce("b", F)),
        {"a.Rx": -3 * F / 5, "b.uz": 2 * F * L**3 / (15 * EI)},
        {"indeterminate-beam", "foeppl-beam", "mohr-analogy", *BY_STATICS},
    ),
    "slanted roller": (
        beam(PIN, SlantedRoller(("z",)), NodeLoad("b", "z", F)),
        {"c.R": -5 * F / 8, "c.Rz": -F / 2, "a.Rx": 3 * F / 8, "b.uz": F * L**3 / (6 * EI)},
        BY_STATICS,
    ),
    "propped on a slanted roller": (
        beam(CLAMP, SlantedRoller(("z",)), *UNIFORM),
        {"c.R": -15 * Q * L / 16, "c.Rx": -9 * Q * L / 16, "a.RM": Q * L**2 / 2},
        BY_REDUNDANTS,
    ),
    "shear release at a clamp": (
        beam(CLAMP, CLAMP, *UNIFORM, slides=(Slide("Q", 1),)),
        {"ab.M@0": -4 * Q * L**2 / 3, "bc.M@1": 2 * Q * L**2 / 3, "b.uz": 3 * Q * L**4 / (8 * EI)},
        BY_REDUNDANTS,
    ),
    "shear release in the span": (
        beam(CLAMP, ROLLER, UNIFORM[1], slides=(Slide("Q", 0),), hinges=(False, True)),
        {"c.Rz": -Q * L, "a.RM": -Q * L**2 / 2, "bc.phi@1": 5 * Q * L**3 / (6 * EI)},
        {"deformation"},
    ),
    "normal release": (
        beam(PIN, PIN, SlantedForce("b", F), slides=(Slide("N", 0),)),
        {"a.Rx": -3 * F / 5, "c.Rx": NIL, "b.uz": 2 * F * L**3 / (15 * EI)},
        BY_STATICS,
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_the_solver_and_every_method_that_fits_give_the_closed_form(case):
    structure, results, needed = CASES[case]
    expected = {Ask.read(name): value for name, value in results.items()}
    assert {ask: Solution(structure)[ask] for ask in expected} == expected
    fitting = set()
    for name, method in METHODS.items():
        try:
            problem = method(structure, Brief(tuple(expected)))
        except MisfitError:
            continue
        fitting.add(name)
        assert {each.about: each.exact for each in problem.answers if each.about in expected} == expected, name
        equations_hold(problem)
        routes_give_the_answers(problem)
    assert fitting >= needed


@pytest.mark.parametrize("method", ["indeterminate-beam", "force-method"])
def test_a_kind_has_its_words_in_the_statement(method):
    problem = METHODS[method](beam(CLAMP, ROLLER, SNOW[0]), Brief((Ask("c", "Rz"),)))
    assert [part for part in problem.statement[-1].text if isinstance(part, str)] == ["Schnee ", " auf a–b."]


def test_a_member_that_can_slide_away_is_a_mechanism():
    with pytest.raises(ModelError, match="member bc can slide"):
        Solution(beam(CLAMP, CLAMP, slides=(Slide("N", 0), Slide("N", 1))))


def test_no_method_asks_which_kind_a_load_is():
    sources = [path.read_text("utf-8") for path in (ROOT / "generator/klausurwerk/methods").rglob("*.py")]
    assert len(sources) > 40 and not [text for text in sources if "isinstance(load" in text]
