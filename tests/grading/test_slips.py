"""One slip costs once, and a guess earns little. No script here is worked from the steps in the key."""

import json
import shutil
import sys
from math import cos, pi, radians, sin
from statistics import mean

import pytest

import klausurwerk
import stiffness
from support import DATA, ENGINES, ROOT, built, faultless, fields_of, graded, pdf_text, verdicts, write, write_table

sys.path.insert(0, str(ROOT / "benchmarks"))
import marking

POINTS = {"gerber": 25, "deformation": 25, "displacement-method": 30, "force-method": 30}
GUESS = "-7,5; 11,3; -7,5; -0,00563; 5,63"
UPWARDS = "5,16; 7,73; 9,84; -0,00387; 3,87"
WRONG_FORCE = "2,34; -3,52; -2,34; 0,00176; -1,76"


@pytest.fixture(scope="module")
def exams(tmp_path_factory):
    """Builds the exam of one problem file in a format, once."""
    made = {}

    def exam(name, format=1):
        if (name, format) not in made:
            folder = tmp_path_factory.mktemp(name)
            problem = {"template": str(DATA / "slips" / f"{name}.yaml"), "points": POINTS[name]}
            made[name, format] = folder, built(folder, [problem], variants=1, format=format)["variants"][0]
        return made[name, format]

    return exam


def script(variant, text):
    ids = [field["id"] for field in fields_of(variant)]
    return {"variant": variant["id"]} | dict.fromkeys(ids, "") | dict(zip(ids, text.split("; "), strict=False))


def kinds(student):
    return [slip["kind"] for slip in student["slips"]]


@pytest.mark.parametrize(
    ("name", "answers", "points", "kind"),
    [
        ("gerber", UPWARDS, 23.75, "convention"),
        ("gerber", WRONG_FORCE, 22.5, "sign"),
        ("deformation", "8,33; 16,7; -5,56; 3,2; 30; 27,6; -0,0058; 0,00775", 25, None),
        ("deformation", "8,33; 16,7; -3,06; 3,2; 30; 30,1; -0,00643; 0,00962", 22.5, "stiffness-ratio"),
        ("deformation", "8,33; 16,7; -5,56; -3,2; 30; 21,2; -0,0042; -0,00025", 22.5, "sign"),
        ("displacement-method", "-209; -2,06; 121; 10,1; 12,6; -60,7; 30,3; -0,503", 30, None),
        ("displacement-method", "-209; -2,06; 63,6; 30,6; 17,5; -63,6; 31,8; -1,53", 27, "stiffness-ratio"),
        ("displacement-method", "-209; -2,06; 122; 9,62; 13,3; -61,1; 30,5; -0,481", 27, "table-entry"),
        ("force-method", "107; -485; 4; 2; 10,7; -54,5; 55,7; -44,3; 27,6; 11,1; 16,9", 30, None),
        ("force-method", "173; -185; 4; 2; 10,7; -57,4; 28,1; -21,9; 21,4; 5,62; 10,4", 27, "step"),
    ],
)
def test_a_script_with_one_slip(exams, name, answers, points, kind):
    folder, variant = exams(name)
    (student,) = graded(folder, [script(variant, answers)])
    assert (student["points"], kinds(student), student["doubts"]) == (points, [kind] if kind else [], [])
    assert sum(slip["cost"] for slip in student["slips"]) == POINTS[name] - points


def test_a_guess_loses_the_hard_part_and_is_a_doubt(exams):
    folder, variant = exams("gerber")
    (student,) = graded(folder, [script(variant, GUESS)])
    assert student["points"] <= 0.45 * 25 and not student["slips"] and not student["provisional"]
    assert [(doubt["problem"], doubt["changes_grade"]) for doubt in student["doubts"]] == [(1, True)]
    assert student["points"] + student["doubts"][0]["at_stake"] == 22.5


def by_stiffness(variant, change):
    """The script of a student who solves the model, as `change` leaves it, by the stiffness method."""
    model = json.loads(json.dumps(variant["problems"][0]["model"]))
    change(model)
    results = stiffness.solve(model)

    def typed(field):
        value = results[field["ask"]] if field["ask"] else -results[field["ask_negated"]]
        return f"{value * (1000 if field['unit'] == 'mm' else 1):.3g}"

    asked = (field for field in fields_of(variant) if field["ask"] or "ask_negated" in field)
    return script(variant, "") | {field["id"]: typed(field) for field in asked}


@pytest.mark.parametrize("format", [1, 2])
def test_two_misread_givens_cost_two_slips(exams, format):
    def misread(model):
        model["loads"][0]["qx"] = [8, 8]
        model["loads"][2]["dT"] = -40

    folder, variant = exams("force-method", format)
    rows = [by_stiffness(variant, change) for change in (lambda model: None, misread)]
    right, student = graded(folder, rows)
    assert sorted(kinds(student)) == ["load", "sign"] and not right["slips"]
    assert right["points"] - 6 <= student["points"] < right["points"] - 3


def test_a_load_that_is_left_out_earns_nothing_for_what_it_spared(exams):
    folder, variant = exams("deformation")
    without_heat = "8,33; 16,7; -5,56; 0; 30; 24,4; -0,005; 0,00375"
    (student,) = graded(folder, [script(variant, without_heat)])
    assert kinds(student) == ["temperature"] and student["fields"]["1b.2"]["points"] == 0
    assert 0.7 * 25 <= student["points"] < 22.5


def test_a_miswritten_box_costs_only_what_no_other_box_confirms(exams):
    folder, variant = exams("gerber")
    (student,) = graded(folder, [faultless(variant) | {"1a.1": "-5,61"}])
    assert kinds(student) == ["miswritten"] and 20 <= student["points"] <= 22.5


CHAIN = """
kind: formulas
title: Test
text: Test
given: {F: 12 kN, d: 20 mm, alpha: 25 °, l: 2 m, E: 210000 N/mm^2}
steps:
  A: {formula: pi*d^2/4, unit: mm^2}
  N: {formula: F*cos(alpha), unit: kN}
  sigma: {formula: N/A, unit: N/mm^2}
  Deltal: {formula: sigma*l/E, unit: mm}
parts: [{text: Test, ask: [sigma, Deltal]}]
"""


@pytest.mark.parametrize(
    ("force", "area", "kind"),
    [
        (12e3 * sin(radians(25)), pi * 20**2 / 4, "sine-cosine"),
        (12e3 * cos(radians(25)), pi * 20**2, "radius-diameter"),
        (12 * cos(radians(25)), pi * 20**2 / 4, "power-of-ten"),
    ],
)
def test_slips_in_a_chain_of_formulas(tmp_path, force, area, kind):
    write(tmp_path / "rod.yaml", CHAIN)
    variant = built(tmp_path, [{"template": "rod.yaml", "points": 10}], variants=1)["variants"][0]
    (student,) = graded(tmp_path, [script(variant, f"{force / area:.3g}; {force / area * 2000 / 210000:.3g}")])
    assert (student["points"], kinds(student)) == (9, [kind])


def test_steiners_share_left_out(tmp_path):
    """A T of a flange 12 by 2 on a web 2 by 6, in cm, whose own second moments are 8 and 36."""
    parts = [{"rectangle": ["12 cm", "2 cm"]}, {"rectangle": ["2 cm", "6 cm"], "at": ["0 cm", "4 cm"]}]
    write(tmp_path / "tee.yaml", {"kind": "section", "parts": parts})
    variant = built(tmp_path, [{"template": "tee.yaml", "points": 20}], variants=1)["variants"][0]
    ids = [field["id"] for field in fields_of(variant) if field["label"] in ("I_y", "I_2")]
    assert {float(faultless(variant)[id]) for id in ids} == {8 + 36 + 24 * 12 / 36 * 4**2}
    (student,) = graded(tmp_path, [faultless(variant) | dict.fromkeys(ids, "44")])
    assert (student["points"], kinds(student)) == (18, ["steiner"])


def test_a_direction_in_symbols_counts_modulo_180_degrees(tmp_path):
    problem = {"template": str(ROOT / "examples" / "round-tube.yaml"), "mode": "symbolic"}
    variant = built(tmp_path, [problem], variants=1)["variants"][0]
    rows = [faultless(variant) | {"1c.3": f"arctan(2 M_T/(F l))/2 {turn}"} for turn in ("- pi/2", "+ pi/2", "")]
    assert [verdicts(student)["1c.3"] for student in graded(tmp_path, rows)] == ["correct", "correct", "wrong"]


@pytest.mark.parametrize(
    ("settings", "points"), [("{slip: 20 %}", 20), ("{slip: 1}", 24), ("{slip: 0}", 25), ("{marking: boxes}", None)]
)
def test_the_charge_is_a_setting(exams, tmp_path, settings, points):
    folder, variant = exams("gerber")
    overrides = write(tmp_path / "overrides.yaml", f"grading: {settings}")
    (student,) = graded(folder, [script(variant, WRONG_FORCE)], overrides=overrides)
    if points is None:
        assert student["points"] < 12.5 and not student["slips"] and not student["doubts"]
    else:
        assert student["points"] == points


def test_doubts_are_listed_with_failing_grades_first(tmp_path):
    problems = [{"template": str(DATA / "slips" / "gerber.yaml"), "points": points} for points in (25, 10)]
    variant = built(tmp_path, problems, variants=1)["variants"][0]
    right = "-5,16; 7,73; -9,84; -0,00387; 3,87"
    texts = {"1": f"{right}; {GUESS}", "2": f"{GUESS}; -; -; -; -; -", "3": f"{right}; {right}"}
    students = graded(tmp_path, [script(variant, text) | {"matrikelnummer": id} for id, text in texts.items()])
    assert [(each["grade"] == "5,0", len(each["doubts"])) for each in students] == [(False, 1), (True, 1), (False, 0)]
    listed = (tmp_path / "exam" / "results" / "doubts.yaml").read_text("utf-8")
    assert listed.index('"2":') < listed.index('"1":') and '"3":' not in listed
    write(tmp_path / "exam" / "overrides.yaml", 'students: {"2": {1a.1: 12}}')
    assert not klausurwerk.grade(tmp_path / "exam", tmp_path / "table.csv")["students"][1]["doubts"]


@pytest.mark.parametrize("engine", ENGINES)
def test_feedback_names_the_slip_and_the_report_counts_it(exams, tmp_path, engine):
    folder, variant = exams("gerber")
    rows = [script(variant, text) | {"matrikelnummer": str(n)} for n, text in enumerate([WRONG_FORCE] * 2 + [GUESS], 1)]
    graded(folder, rows, out=tmp_path, feedback=True, report=True, engine=engine)
    slipped, _, guessed = map(pdf_text, sorted((tmp_path / "feedback").glob("*.pdf")))
    assert "Die Kraft in B ist mit falschem Vorzeichen angesetzt" in slipped.replace("\xa0", " ")
    assert "Erkannter Fehler" not in guessed and "nicht erkennen" in guessed
    assert "einzelnesVorzeichen12" in pdf_text(tmp_path / "report.pdf").replace(" ", "")


def test_a_person_marks_by_criteria(tmp_path):
    bar = {"template": "thermal-bar", "points": 21, "derivation": 3, "options": {"sketches": True}}
    variant = built(tmp_path, [bar], variants=1, engine="typst")["variants"][0]
    sketch, working = (field for field in fields_of(variant) if field["kind"] == "manual")
    for field in (sketch, working):
        assert sum(each["points"] for each in field["criteria"]) == pytest.approx(field["points"])
    solution = pdf_text(next((tmp_path / "exam" / "solutions").glob("*.pdf")))
    assert solution.count("K1") == 2 and " von 1a" in solution.replace("\xa0", " ")
    first, _, third = (each["points"] for each in sketch["criteria"])
    rows = [faultless(variant) | {sketch["id"]: text, "matrikelnummer": text[-1]} for text in ("K1 K3", "K9")]
    met, unknown = (student["fields"][sketch["id"]] for student in graded(tmp_path, rows))
    assert (met["points"], unknown["verdict"]) == (first + third, "review")
    write(tmp_path / "exam" / "overrides.yaml", f'students: {{"9": {{{sketch["id"]}: {{criteria: [1]}}}}}}')
    assert graded(tmp_path, rows)[1]["fields"][sketch["id"]]["points"] == first


@pytest.mark.parametrize("damage", [["A_z", "nonsense +"], ["A_z"], 7])
def test_damaged_steps_are_named(exams, tmp_path, damage):
    folder, variant = exams("gerber")
    key = json.loads((shutil.copytree(folder / "exam", tmp_path / "exam") / "key.json").read_text("utf-8"))
    steps = key["variants"][0]["problems"][0]["steps"]
    steps[[step[0] for step in steps].index("A_z")] = damage
    write(tmp_path / "exam" / "key.json", key)
    with pytest.raises(klausurwerk.InputError, match=r"key\.json"):
        klausurwerk.grade(tmp_path / "exam", write_table(tmp_path / "table.csv", [script(variant, GUESS)]))


@pytest.mark.parametrize("mode", ["numeric", "symbolic"])
@pytest.mark.parametrize("template", ["thermal-bar", "indeterminate-beam", "truss-virtual-forces", "castigliano-beam"])
def test_simulated_students(template, mode):
    results = marking.measured(marking.Job(template, mode, 2), variants=2, seed=3)

    def shares(row):
        return [each.share for each in results if each.script.row == row]

    assert shares("faultless") == [pytest.approx(1)] * 6
    assert mean(share >= 0.75 for share in shares("named slip")) >= 0.8 and max(shares("named slip")) < 1
    assert mean(shares("guess")) < mean(shares("named slip")) - 0.15 and mean(shares("noise")) < 0.1
    assert all(each.is_doubt for each in results if each.script.row == "free slip" and each.share < 0.75)
