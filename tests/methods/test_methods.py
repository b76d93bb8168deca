"""The hand methods reproduce their sources, and agree with a stiffness solution on structures that nobody planned."""

import json
from math import sqrt

import pytest

import klausurwerk
import random_structures
import stiffness
from klausurwerk.algebra.arrange import as_text
from klausurwerk.algebra.symbolic import symbol
from klausurwerk.document.tree import Table
from klausurwerk.sources.problem_file import FixedProblem
from klausurwerk.sources.structure_methods import METHODS
from klausurwerk.working.work_equation.koppeltafel import koppeltafel
from methods.test_worked_problems import CHECKS, equations_hold, routes_give_the_answers, transcribed
from support import DATA, ROOT, pdf_text, write

RESULTS = json.loads((DATA / "structures.json").read_text("utf-8"))
# The method of each system's source, and intermediate values that are printed there
SOURCES = {
    "overhang-with-arm": ("indeterminate-beam", {}),
    "braced-cantilever": (
        "braced-frame", {"alpha_10": "-9*F*a^3/(2*EI)", "alpha_11": "(2+sqrt(2))*a/EA + 23*sqrt(2)*a^3/(6*EI)"},
    ),
    "clamped-guided": ("castigliano-beam", {"X": "3*q_0*l^2/2"}),
    "propped-triangle-load": ("castigliano-beam", {"X": "-q_0*l/10"}),
    "truss-seven-bars": ("castigliano-truss", {"c_1": "(7/2 + 2*sqrt(2))*l", "c_2": "(3 + 2*sqrt(2))*l"}),
    "truss-nine-bars-1": ("castigliano-truss", {"c_1": "l*(20/9 + 4*sqrt(2)/3)/2"}),
    "axial-bar-fixed-ends": ("mohr-analogy", {"Mstar_c": 13.39, "Qstar_bc": -9.64, "Mstar_e": 29.64}),
    "simple-beam": ("mohr-analogy", {"Mstar_b": 817.5, "Mstar_c": 622.5}),
    "gerber-load": ("deformation", {"wprime_b": 110, "wprime_c": 105, "phiprime_b_li": -80, "phiprime_b_re": -12.5}),
    "gerber-temperature": ("deformation", {}),
    "gerber-support-rotation": ("deformation", {}),
    "two-span-load": ("force-method", {"deltaprime_10": 847.22, "deltaprime_11": 4.667}),
    "two-span-temperature": ("force-method", {"deltaprime_10": -96}),
    "hinged-two-span-settlement": ("force-method", {"deltaprime_10": -120, "deltaprime_11": 4.914}),
    "spring-support": ("force-method", {"deltaprime_10": 157.5, "deltaprime_11": 2.0833}),
    "two-hinged-frame": ("force-method", {"deltaprime_10": 82.72, "deltaprime_11": 9.5792}),
    "beam-with-hanger": ("force-method", {"deltaprime_10": -106.944, "deltaprime_11": 4.40278}),
    "truss-two-pins": ("force-method", {"deltaprime_11": 11.1204}),
    "three-span": ("force-method", {"deltaprime_11": 3.6, "deltaprime_12": 1, "deltaprime_20": 73.8}),
    "rotational-springs": ("force-method", {"deltaprime_11": 9.6979, "deltaprime_12": 2.1771, "deltaprime_20": 145.3}),
    "one-joint-load": ("displacement-method", {"M_ba__0": -14.4, "M_bc__1": 0.75, "Y_1": -6.1935}),
    "clamped-hinge-clamped": ("displacement-method", {"Y_1": -21.099}),
    "t-frame": ("displacement-method", {"M_ba__0": -44.444, "M_bd__1": 0.4, "Y_1": 57.265}),
    "t-frame-warm-column": ("displacement-method", {"M_ba__0": -4.2, "M_cb__0": 7.56, "M_bd": -1.034}),
    "two-joints": ("displacement-method", {"M_ba__0": -21.75, "M_cb__0": -28.933, "Y_1": 1.298, "Y_2": 10.2824}),
    "influence-ordinate-beam": ("influence-line", {"deltaprime_11": 3.3333, "Xprime_1__I": -0.15, "eta_c__IV": 0.6125}),
}  # fmt: skip


def worked(name, method):
    return FixedProblem(DATA / "structures" / f"{name}.yaml").problem(method)


def agrees(problem, value, printed):
    if isinstance(printed, str):
        return klausurwerk.check(as_text(value), printed, symbols=problem.givens.names, rtol=1e-9).verdict == "correct"
    return float(problem.givens.value(value)) == pytest.approx(printed, rel=1e-3)


@pytest.mark.parametrize("name", RESULTS)
def test_the_method_of_the_source_gives_the_printed_values(name):
    method, printed = SOURCES[name]
    problem = worked(name, method)
    boxes = {str(answer.about): answer.exact for answer in problem.answers}
    for ask, value in RESULTS[name]["expect"].items():
        assert agrees(problem, boxes[ask], value), ask
    for quantity, value in printed.items():
        assert agrees(problem, problem.values[quantity], value), quantity
    for check in CHECKS:
        check(problem)


def test_every_reference_system_is_printed_by_its_natural_method(tmp_path):
    klausurwerk.solve(*(DATA / "structures").glob("*.yaml"), out=tmp_path, engine="typst")
    assert len(list(tmp_path.glob("*.pdf"))) == 2 * len(RESULTS)
    titles = {"force-method": "Kraftgrößenverfahren", "displacement-method": "Drehwinkelverfahren"}
    for name, (method, _) in SOURCES.items():
        if method in titles and not name.startswith("truss"):
            assert titles[method] in pdf_text(tmp_path / f"{name}-sheet.pdf"), name


def test_the_twist_of_the_shaft():
    results = klausurwerk.solve(ROOT / "examples" / "twisted-shaft.yaml")[0]["results"]
    assert [10000 * results[f"theta_{node}"]["value"] for node in "bcd"] == pytest.approx([100, 260, 320])


def test_the_frequency_of_the_truss():
    problem = FixedProblem(ROOT / "examples" / "truss-with-mass.yaml").problem()
    values = {symbol("EA"): 900, symbol("l"): 2, symbol("m"): 3}
    assert float(problem.values["omega"].xreplace(values)) == pytest.approx(0.4218 * sqrt(900 / 6), rel=2e-4)


def test_the_temperature_that_cancels_a_deflection():
    """w_C = −2 M l²/EI + (3/2) S l³/EI; the rod lengthens by −S l/EA + l (M l − S l²)/EI."""
    problem = FixedProblem(ROOT / "examples" / "beam-with-rod.yaml").problem()
    assert agrees(problem, problem.values["Sstar"], "4*M_0/(3*l)")
    assert agrees(problem, problem.values["DeltaTstar"], "-M_0*(8/(3*l*EA) + l/(3*EI))/alpha_T")


def test_the_koppeltafel_has_the_entries_of_the_textbooks():
    narrow, wide = (block for block in koppeltafel() if isinstance(block, Table))
    entries = [
        [transcribed(cell[0]) for cell in (*left[1:], right[1])]
        for left, right in zip(narrow.rows, wide.rows, strict=True)
    ]
    expected = {
        (0, 0): "s*p*k", (1, 1): "s*p*k/3", (2, 1): "s*p*k/6", (3, 1): "s*k*(p_1 + 2*p_2)/6", (4, 0): "2*s*p*k/3",
        (3, 3): "s*(p_1*(2*k_1 + k_2) + p_2*(k_1 + 2*k_2))/6", (4, 3): "s*p*(k_1 + k_2)/3", (5, 1): "16*s*p*k/45",
        (6, 1): "s*p*k*(1 + a)/6", (6, 2): "s*p*k*(2 - a)/6", (6, 3): "s*p*(k_1*(2 - a) + k_2*(1 + a))/6",
    }  # fmt: skip
    symbols = ["s", "p", "k", "p_1", "p_2", "k_1", "k_2", "a"]
    for (row, column), entry in expected.items():
        assert klausurwerk.check(entries[row][column], entry, symbols=symbols, rtol=1e-9).verdict == "correct", entry


@pytest.mark.parametrize(
    ("kind", "seeds"), [("beam", range(18)), ("frame", range(30)), ("truss", range(3)), ("course", range(16))]
)
def test_every_method_that_fits_agrees_with_a_stiffness_solution(kind, seeds, tmp_path):
    used = set()
    for model in map(getattr(random_structures, kind), seeds):
        fixed = FixedProblem(write(tmp_path / "drawn.json", model))
        try:
            fixed.results()
            expected = stiffness.solve(model)
        except klausurwerk.InputError:  # a mechanism
            continue
        except KeyError:  # a clamp that holds only a hinge is beyond the stiffness solution
            continue
        for method in METHODS:
            try:
                problem = fixed.problem(method)
            except klausurwerk.InputError as error:
                assert f"{method} does not fit" in error.cause and error.line
                continue
            used.add(method)
            equations_hold(problem)
            routes_give_the_answers(problem)
            for answer in (answer for answer in problem.answers if answer.ask):
                value = float(problem.givens.value(answer.exact))
                assert value == pytest.approx(
                    expected[str(answer.ask)], rel=2e-3, abs=2e-3 if answer.unit[0] == "k" else 1e-6
                )
    assert len(used) >= {"beam": 7, "frame": 4, "truss": 3, "course": 3}[kind]
