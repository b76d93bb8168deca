"""A lecturer's templates: parameters, constraints, alternatives, and chains of formulas."""

import math
import re
import shutil
from fractions import Fraction

import pytest

import klausurwerk
import stiffness
from klausurwerk.families.dice import Dice
from klausurwerk.sources.problem_file import FixedProblem
from klausurwerk.stress.trial import Subject, source_of
from methods.test_worked_problems import CHECKS
from support import ENGINES, ROOT, built, fields_of, graded, pdf_text, verdicts, write

OWN = ROOT / "examples" / "own"
CHAIN = """kind: formulas
title: Test
text: Ein Stab mit der Kraft $F$.
parameters:
  F: {values: [10, 20, 30], unit: kN}
  d: {from: 10, to: 20, step: 2.5, unit: mm}
steps:
  A: {formula: pi*d^2/4, unit: mm^2}
  sigma: {formula: F/A, unit: N/mm^2}
"""
BEAM = """kind: structure
parameters:
  l: {values: [4, 6], unit: m}
  q: {values: [5, 10], unit: kN/m}
  EI: 1000 kNm^2
nodes: {a: [0, 0], b: [l, 0]}
members: {ab: {from: a, to: b, EI: EI}}
supports: {a: {fix: [x, z]}, b: {fix: [z]}}
loads: [{member: ab, qz: q}]
ask: [b.Rz, b.phi]
"""


def drawn(folder, text, variants=3, **entries):
    write(folder / "own.yaml", text)
    return [each["problems"][0] for each in built(folder, ["own.yaml"], variants=variants, **entries)["variants"]]


def givens(problem):
    return {name: float(Fraction(text)) for name, text in problem["givens"].items()}


def test_a_structure_agrees_with_a_stiffness_solution_and_meets_its_constraints(tmp_path):
    problems = drawn(tmp_path, (OWN / "beam.yaml").read_text("utf-8"), 4)
    assert len({problem["layout"] for problem in problems}) == 4
    for problem in problems:
        expected, nodes = stiffness.solve(problem["model"]), problem["model"]["nodes"]
        for field in problem["fields"]:
            assert field["value"] / (1000 if field["unit"] == "mm" else 1) == pytest.approx(
                expected[field["ask"]], rel=2e-3
            )
        arm = nodes["C"][0] - nodes["B"][0]
        assert arm >= 1 - 1e-9 and 0.001 <= abs(expected["C.uz"]) <= arm / 50
        assert ("F" in problem["givens"], "M_0" in problem["givens"]) == (
            "force" in problem["layout"],
            "moment" in problem["layout"],
        )


@pytest.mark.parametrize("engine", ENGINES)
def test_a_chain_with_a_picture(tmp_path, engine):
    shutil.copy(OWN / "tension-rod.svg", tmp_path)
    problems = drawn(tmp_path, (OWN / "tension-rod.yaml").read_text("utf-8"), 2, engine=engine)
    assert {problem["layout"] for problem in problems} == {"round", "square"}
    for problem in problems:
        given = givens(problem)
        area = given["a"] ** 2 if "a" in given else math.pi * given["d"] ** 2 / 4
        expected = [
            area * 1e6,
            given["F"] / area / 1e3,
            given["R_e"] * area / given["F"],
            given["F"] * given["l"] / given["E"] / area * 1e3,
        ]
        assert [field["value"] for field in problem["fields"]] == pytest.approx(expected) and 1.3 <= expected[2] <= 4
    solution = pdf_text(next((tmp_path / "exam" / "solutions").glob("*.pdf")))
    assert "Hookeschen Gesetz" in solution and len(list((tmp_path / "exam" / "sheets" / "pictures").iterdir())) == 1


def test_a_chain_follows_through(tmp_path):
    write(tmp_path / "own.yaml", CHAIN)
    (variant,) = built(tmp_path, ["own.yaml"], variants=1)["variants"]
    area, stress = (field["value"] for field in fields_of(variant))
    for row, expected in (
        ({"1a.1": f"{4 * area:.5g}", "1a.2": f"{stress / 4:.5g}"}, ["wrong", "follow_through"]),
        ({"1a.1": f"{4 * area:.5g}", "1a.2": f"{stress / 2:.5g}"}, ["wrong", "wrong"]),
        ({"1a.1": f"{area / 100:.5g} cm²", "1a.2": f"{stress:.5g} MPa"}, ["correct", "correct"]),
    ):
        assert list(verdicts(graded(tmp_path, [{"variant": variant["id"]} | row])[0]).values()) == expected


@pytest.mark.parametrize(
    ("given", "formula", "unit", "expected"),
    [
        ("{P: 15 kW, n: 1450 1/min}", "P/(2*pi*n)", "Nm", 15000 * 60 / (2 * math.pi * 1450)),
        ("{m: 80 kg, g: 9.81 m/s^2, s: 2 m}", "m*g*s", "J", 80 * 9.81 * 2),
        ("{F: 100 N, mu: 0.3, alpha: 270°}", "F*exp(mu*alpha)", "N", 100 * math.exp(0.3 * 1.5 * math.pi)),
        ("{a: 3 m, b: 5 m}", "arcsin(a/b)", "°", math.degrees(math.asin(0.6))),
        ("{a: 3 m, b: 50 cm}", "ln(a/b)*sqrt(a^2 + b^2)", "m", math.log(6) * math.hypot(3, 0.5)),
        ("{F: 5 kN, α: 35°}", "-F*cos(α)", "kN", -5 * math.cos(math.radians(35))),
        ("{M: 2 kNm, σ_zul: 120 MPa}", "(32*M/(pi*σ_zul))^(1/3)", "mm", (32 * 2e6 / math.pi / 120) ** (1 / 3)),
        ("{v: 72 km/h, t: 500 ms, n: 30 U/min}", "v*t*e^(n*t)", "m", 10 * math.exp(0.25)),
        ("{T_0: 20 °C, T_1: 80 °C, a: 1.2e-5 1/K}", "a*(T_1 - T_0)", "‰", 0.72),
        ("{a: 2 m, b: a}", "a - b", "m", 0),
    ],
)
def test_fixed_chains(tmp_path, given, formula, unit, expected):
    steps = f"{{y: {{formula: '{formula}', unit: {unit}}}, z: 2*y}}"
    text = f"kind: formulas\ntitle: T\ntext: T\ngiven: {given}\nsteps: {steps}\n"
    path = write(tmp_path / "chain.yaml", text)
    assert klausurwerk.solve(path)[0]["results"]["y"]["value"] == pytest.approx(expected)
    for symbolic in (False, True):
        problem = FixedProblem(path, symbolic=symbolic).problem()
        for check in CHECKS:
            check(problem)


def test_a_symbolic_chain_that_is_real_only_for_some_sizes(tmp_path):
    steps = "steps: {h: {formula: sqrt(D^2 - b^2), unit: mm}, A: {formula: b*h, unit: mm^2}}"
    text = f"kind: formulas\ntitle: T\ntext: T\nparameters: {{D: 500 mm, b: 3 mm}}\n{steps}\n"
    write(tmp_path / "own.yaml", text)
    (variant,) = built(tmp_path, ["own.yaml"], variants=1, mode="symbolic")["variants"]
    for factor, expected in (("", ["correct"] * 2), ("2", ["wrong", "follow_through"])):
        row = {"variant": variant["id"], "1a.1": f"{factor} sqrt((D-b)(D+b))", "1a.2": f"{factor} b sqrt(D²-b²)"}
        assert list(verdicts(graded(tmp_path, [row])[0]).values()) == expected
    with pytest.raises(klausurwerk.InputError, match="h is real for too few"):
        drawn(tmp_path, text.replace("- b^2", "- 20000*b^2"), mode="symbolic")


def test_a_chain_follows_through_whatever_the_order_of_its_boxes(tmp_path):
    write(tmp_path / "own.yaml", CHAIN + "parts: [{text: T, ask: [sigma, A]}]\n")
    (variant,) = built(tmp_path, ["own.yaml"], variants=1)["variants"]
    stress, area = (field["value"] for field in fields_of(variant))
    row = {"variant": variant["id"], "1a.1": f"{stress / 4:.5g}", "1a.2": f"{4 * area:.5g}"}
    assert list(verdicts(graded(tmp_path, [row])[0]).values()) == ["follow_through", "wrong"]


def test_a_gerber_beam_follows_through_as_a_whole_and_body_by_body(tmp_path):
    """Under 10 kN in the middle of the suspended span, the student finds 4 kN at C in place of 5."""
    text = """nodes: {A: [0, 0], B: [4, 0], G: [5, 0], C: [9, 0]}
members: {AB: {from: A, to: B}, BG: {from: B, to: G, hinges: [to]}, GC: {from: G, to: C}}
supports: {A: {fix: [x, z]}, B: {fix: [z]}, C: {fix: [z]}}
loads: [{member: GC, at: 2, Fz: 10}]
parts: [{text: T, ask: [A.Rz, B.Rz, C.Rz]}]
"""
    write(tmp_path / "own.yaml", text)
    (variant,) = built(tmp_path, ["own.yaml"], variants=1)["variants"]
    middles = {(70 - 4 * 9) / 4: "follow_through", 6 * 5 / 4: "follow_through", 9.5: "wrong"}
    rows = [{"variant": variant["id"], "1a.1": str(b - 6), "1a.2": str(-b), "1a.3": "-4"} for b in middles]
    found = [list(verdicts(student).values())[1:] for student in graded(tmp_path, rows)]
    assert found == [[verdict, "wrong"] for verdict in middles.values()]


def test_a_bare_factor_is_printed_with_the_unit_that_the_key_takes(tmp_path):
    text = BEAM.replace("EI: 1000 kNm^2", "E: 210000\n  I: 5000 cm^4").replace("EI: EI", "EI: E*I")
    write(tmp_path / "own.yaml", text)
    problem = source_of(Subject(str(tmp_path / "own.yaml"), "", True, 0)).fit(Dice(1)).work()
    assert {item.name: item.unit for item in problem.givens.items}["E"] == "kN/m^2"


def test_an_exponential_may_be_answered_with_e():
    answers = ("F e^(2 mu)", "F·exp(2μ)", "F/e^-(2 mu)", "F e^(mu)", "F e")
    found = [klausurwerk.check(each, "F*exp(2*mu)", symbols=["F", "mu"]).verdict for each in answers]
    assert found == ["correct"] * 3 + ["wrong", "review"]


def test_a_range_has_all_its_values_and_a_hidden_parameter_stays_hidden(tmp_path):
    text = CHAIN.replace(
        "  F: {values: [10, 20, 30], unit: kN}", "  s: {value: 100 MPa, hidden: true}\n  F: {value: s*d^2, unit: kN}"
    )
    problems = list(map(givens, drawn(tmp_path, text, 5)))
    assert sorted(each["d"] for each in problems) == [0.01, 0.0125, 0.015, 0.0175, 0.02]
    assert all(each == {"d": each["d"], "F": pytest.approx(1e5 * each["d"] ** 2)} for each in problems)


def test_layouts_whose_methods_differ_get_a_box_for_each_ask(tmp_path):
    text = BEAM + "alternatives:\n  left:\n    pin:\n    clamp: {supports: {a: {fix: [x, z, phi]}}}\n"
    for problem in drawn(tmp_path, text, 2):
        q, length = givens(problem)["q"], givens(problem)["l"]
        share, turn = (1 / 2, 1 / 24) if problem["layout"] == "pin" else (3 / 8, 1 / 48)
        values = {field["ask"]: field["value"] for field in problem["fields"]}
        assert values == pytest.approx({"b.Rz": -share * q * length, "b.phi": turn * q * length**3 / 1000})


def test_exclusions_and_layouts_that_no_draw_fits(tmp_path):
    text = (
        CHAIN
        + """alternatives:
  size: {small: {constraints: d < 15 mm}, large: {constraints: d > 15 mm}, huge: {constraints: d > 1 m}}
  force: {low: {constraints: F = 10 kN}, high: {constraints: F = 30 kN}}
exclude: [{size: small, force: high}]
"""
    )
    assert {each["layout"] for each in drawn(tmp_path, text, 6)} == {"small/low", "large/low", "large/high"}
    warnings = source_of(Subject(str(tmp_path / "own.yaml"), "", True, 0)).warnings
    assert len(warnings) == 2 and all(re.search(r"own.yaml:11: \(size: huge.*'d > 1 m'", each) for each in warnings)


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (CHAIN + "constraints:\n  - d > 5 mm\n  - sigma < 1 MPa\n", 12, "satisfies the constraint 'sigma < 1 MPa'$"),
        (CHAIN + "constraints:\n  - d > 15 mm\n  - d < 12 mm\n", 12, "'d < 12 mm' together with 'd > 15 mm'"),
        (BEAM + "constraints:\n  - abs(b.phi) > 1\n", 12, r"satisfies the constraint 'abs\(b.phi\) > 1'"),
        (BEAM + "constraints:\n  - c.uz > 0\n", 12, "unknown node 'c'"),
        (CHAIN + "constraints:\n  - d > 12\n", 11, "compares m with a plain number"),
        (CHAIN + "constraints:\n  - d\n", 11, "must compare"),
        (CHAIN + "constraints:\n  - dd > 0\n", 11, "unknown name 'dd'; did you mean 'd'"),
        (CHAIN + "constraints:\n  - __import__('os') > 0\n", 11, "cannot read"),
        (CHAIN.replace("F/A", "F/d"), 9, "sigma: its dimension is that of kN/m, not of N/mm"),
        (CHAIN.replace("F/A", "F/A + d"), 9, "different dimension"),
        (CHAIN.replace("F/A", "F/(d - d)^2"), 9, r"division by zero \(drawn: F = \d0 kN, d = "),
        (CHAIN.replace("pi*d^2/4", "F/sigma"), 8, "defined by itself"),
        (CHAIN.replace("pi*d^2/4", "d*(d + 2 mm)"), 8, "make that value a parameter"),
        (CHAIN.replace("step: 2.5", "step: 0"), 6, "step must be positive"),
        (CHAIN.replace("step: 2.5", "step: 0.00001"), 6, "more than 10000 values"),
        (CHAIN.replace("step: 2.5, ", ""), 6, "needs one of these"),
        (CHAIN.replace("unit: kN", "unit: Pfund"), 5, "cannot read the unit"),
        (CHAIN.replace("$F$", r"$\input{x}$"), 3, "without LaTeX"),
        (CHAIN + "picture: ../secret.png\n", 10, "must lie in the folder"),
        (CHAIN + "picture: missing.png\n", 10, "unknown picture"),
        (CHAIN + "picture: broken.png\n", 10, "not a picture that can be read"),
        (CHAIN.replace("F/A", "F/A*cos(30)"), 9, "30 without a unit"),
        (BEAM.replace("qz: q", "qz: q*sin(w)").replace("  EI:", "  w: 30\n  EI:", 1), 10, "the angle w is 30"),
        (CHAIN.replace("[10, 20, 30]", "[0,8, 1,2]"), 5, "'0,8' would be two values"),
        (BEAM.replace("1000 kNm^2", "20.000"), 5, "thousands or decimals"),
        (CHAIN.replace("formulas", "formula"), 1, "did you mean 'formulas'"),
        (CHAIN.replace("kind: formulas", ""), 1, "'kind' is missing"),
        (CHAIN + "format: 2\n", 10, "has format 2"),
        (CHAIN + "parts: [{text: T, ask: [sigm]}]\n", 10, "did you mean 'sigma'"),
        (BEAM.replace("qz: q", "qz: p"), 9, "unknown parameter 'p'"),
        (BEAM.replace("unit: kN/m", "unit: kN"), 9, "has the dimension of kN"),
        (
            BEAM + "alternatives:\n  g:\n    one:\n    two:\n      loads: [{node: c, Fz: 1}]\n",
            15,
            r"unknown node 'c'.*drawn: g: two",
        ),
        (BEAM + "alternatives:\n  g:\n    one:\n    two: {ask: [a.Rz]}\n", 11, "must have the same fields"),
        (BEAM + "alternatives: {g: {one: null}}\nexclude: [{g: one}]\n", 12, "leaves no combination"),
        (BEAM + "alternatives: {g: {one: null}}\nexclude: [{g: on}]\n", 12, "did you mean 'one'"),
    ],
    ids=lambda value: "" if "\n" in str(value) else None,
)
def test_faults_have_their_line(tmp_path, text, line, cause):
    write(tmp_path / "broken.png", "no picture")
    with pytest.raises(klausurwerk.InputError) as caught:
        drawn(tmp_path, text)
    assert re.search(cause, caught.value.cause) and (caught.value.file, caught.value.line) == (
        str(tmp_path / "own.yaml"),
        line,
    )


def test_a_mechanism_names_its_alternatives(tmp_path):
    with pytest.raises(klausurwerk.InputError, match="drawn: right: free"):
        drawn(
            tmp_path, BEAM + "alternatives:\n  right:\n    held:\n    free: {supports: {b: null}, ask: [a.Rz, b.phi]}\n"
        )


@pytest.mark.parametrize("engine", ENGINES)
def test_text_stays_text(tmp_path, engine):
    words = r"\input{x}#read(1) {{ 7*7 }} <b> 5 \$ & 100 %"
    drawn(tmp_path, CHAIN.replace("Ein Stab mit", words), 1, engine=engine)
    assert words.replace(r"\$", "$") in pdf_text(next((tmp_path / "exam" / "sheets").glob("*.pdf")))


def test_letters_that_the_fonts_lack_are_named(tmp_path):
    write(tmp_path / "own.yaml", CHAIN.replace("Ein Stab", "Ein 棒"))
    exam = write(tmp_path / "exam.yaml", {"title": "T", "variants": 1, "problems": ["own.yaml"]})
    assert "lack '棒'" in klausurwerk.build(exam, out=tmp_path / "exam", engine="none")["warnings"][0]


def test_another_kind_of_problem_file_can_be_a_template(tmp_path):
    text = """kind: round-bar
parameters: {D: {values: [60, 90], unit: mm}, s: 100 MPa}
diameter: D
stress: s
"""
    widths = sorted(min(field["value"] for field in each["fields"][:2]) for each in drawn(tmp_path, text, 2))
    assert widths == pytest.approx([60 / math.sqrt(3), 90 / math.sqrt(3)])
