"""The options of the built-in templates, pools, and the stress command."""

import json
import re
from fractions import Fraction
from pathlib import Path

import pytest

import klausurwerk
from klausurwerk.exam.pinning import pinned_text
from klausurwerk.families import catalogue
from klausurwerk.families.dice import Dice
from klausurwerk.files.yamlfile import parse_yaml
from klausurwerk.methods.bar import work as bar_work
from klausurwerk.sources.problem_file import FixedProblem
from klausurwerk.stress.report import stress_template
from klausurwerk.stress.trial import Subject, source_of
from methods.test_worked_problems import answers_are_marked_once, routes_give_the_answers
from problem_files.test_own_templates import CHAIN
from support import built, faultless, fields_of, graded, pdf_text, run, write


def source(name, numeric=True, **options):
    return source_of(Subject(name, json.dumps(options), numeric, 0))


def stressed(name, count, **more):
    usual = {"seed": 1, "mode": "numeric", "options": "", "contact_sheet": None, "jobs": 1, "progress": False}
    return stress_template(str(name), count=count, **usual | more)


@pytest.mark.parametrize("name", catalogue.NAMES)
def test_stress_finds_nothing(name):
    report = stressed(name, 2)
    assert not report["failures"] and not report["label_collisions"] and report["answers"]
    assert not any(answer["zeros"] for answer in report["answers"].values())


@pytest.mark.parametrize("name", catalogue.NAMES)
def test_each_difficulty_and_kind_of_load_can_be_drawn(name):
    options = catalogue.template(name).options
    assert "difficulty" in options
    for key, value in ((key, value) for key, option in options.items() for value in option.values[1:]):
        if "parts" not in options[key].sets.get(value, ()):
            assert next(source(name, **{key: value}).drafts(Dice(1)), None), (key, value)


def test_kinds_of_load_and_ranges(tmp_path):
    options = {
        "line_load": "triangular",
        "point_load": "moment",
        "ranges": {"l": ["250 cm"], "q_0": {"from": 7, "to": 13, "step": 6}},
    }
    for variant in built(tmp_path, [{"template": "indeterminate-beam", "options": options}], variants=3)["variants"]:
        (problem,) = variant["problems"]
        line, single = problem["model"]["loads"]
        assert sorted(line["qz"]) in ([0, 7], [0, 13]) and "M" in single and Fraction(problem["givens"]["l"]) == 2.5


def test_short_spans_and_ranges_that_follow_others():
    short = {"span": [2.5], "overhang": [2.5]}
    nodes = source("mohr-analogy", ranges=short).fit(Dice(1)).work().structure.nodes
    assert [float(x) for x, _ in nodes.values()] in ([0, 1.25, 2.5, 5], [0, 2.5, 3.75, 5])
    assert source("truss-virtual-forces", ranges={"l": [2]}).stock.ranges["l_small"].values == ["2"]


def test_an_option_goes_before_the_difficulty():
    family = source("truss-virtual-forces", difficulty="hard", bars=7).family
    assert (family.bars, family.indeterminate) == (7, True)


def test_only_some_parts(tmp_path):
    """The stresses are left out, so the strains follow from the reaction alone."""
    whole, some = (
        built(tmp_path / str(n), [{"template": "thermal-bar", "options": {"parts": parts}}], variants=1)["variants"][0]
        for n, parts in enumerate(("all", ["a", "c"]))
    )
    fields = fields_of(some)
    assert [each["value"] for each in fields] == [fields_of(whole)[index]["value"] for index in (0, 3, 4)]
    assert [each["id"] for each in fields] == ["1a", "1b.1", "1b.2"] and sum(each["points"] for each in fields) == 20
    assert (
        "Verschiebung"
        not in (tmp_path / "1" / "exam" / "sheets" / f"{some['id']}.tex")
        .read_text("utf-8")
        .split("Gegeben")[0]
        .split(r"\item[a)]")[1]
    )
    assert all("1a" in each["depends_on"] for each in fields[1:])


@pytest.mark.parametrize(
    ("name", "parts"), [("truss-virtual-forces", "d"), ("indeterminate-beam", 1), ("thin-walled-tube", "a, d")]
)
def test_shortened_problems_keep_their_routes(name, parts):
    problem = source(name, parts=parts).fit(Dice(3)).work()
    asked = sum("Geben Sie" in each for part in problem.parts for each in part.text if isinstance(each, str))
    assert not asked
    answers_are_marked_once(problem)
    routes_give_the_answers(problem)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"dificulty": "easy"}, "did you mean 'difficulty'"),
        ({"difficulty": "brutal"}, "valid: medium, easy, hard"),
        ({"parts": ["a", "x"]}, "the parts are a, b, c, d"),
        ({"ranges": {"L": [1]}}, "did you mean 'l'"),
        ({"ranges": {"l": ["5 kN"]}}, "l needs a unit such as mm"),
        ({"ranges": {"l": [0]}}, "must be positive"),
        ({"ranges": [1]}, "expected keys with values"),
    ],
)
def test_bad_options(tmp_path, options, cause):
    with pytest.raises(klausurwerk.InputError, match=cause):
        built(tmp_path, [{"template": "thermal-bar", "options": options}])


def test_ranges_that_leave_nothing_fit(tmp_path, monkeypatch):
    monkeypatch.setattr("klausurwerk.families.draft._ATTEMPTS", 20)
    with pytest.raises(klausurwerk.InputError, match="widen the ranges"):
        built(tmp_path, [{"template": "thermal-bar", "options": {"ranges": {"DeltaT_0": [100000]}}}])


def test_a_pool(tmp_path):
    write(
        tmp_path / "own.yaml",
        CHAIN + "  y: 2*sigma\nparts: [{text: T, ask: A, points: 1}, {text: T, ask: [sigma, y], points: 9}]\n",
    )
    pool = [{"template": "thermal-bar", "options": {"parts": 2}}, "own.yaml"]
    variants = built(tmp_path, [{"pool": pool, "points": 12}], variants=4)["variants"]
    assert {each["problems"][0]["template"] for each in variants} == {"thermal-bar", "own.yaml"}
    assert [student["points"] for student in graded(tmp_path, list(map(faultless, variants)))] == [12] * 4
    with pytest.raises(klausurwerk.InputError, match=r"same fields, but thermal-bar has a\) 1 box, .* own.yaml has"):
        built(tmp_path, [{"pool": ["thermal-bar", "own.yaml"]}])


def test_stress_reports_zeros_duplicates_and_spread(tmp_path):
    text = "kind: formulas\ntitle: T\ntext: T\nparameters: {a: [1 m, 2 m, 4 m], b: 2 m}\n"
    text += "steps: {c: {formula: a - b, unit: cm}}\n"
    report = stressed(write(tmp_path / "own.yaml", text), 20)
    (answer,) = report["answers"].values()
    assert (report["layouts"], report["duplicates"], answer["distinct"], answer["min"], answer["max"]) == (
        1,
        17,
        3,
        0,
        200,
    )
    key = built(tmp_path, ["own.yaml"], seed=answer["zero_seeds"][0], variants=1)
    assert fields_of(key["variants"][0])[0]["value"] == 0


def test_stress_reports_failures_with_their_seeds(monkeypatch):
    integral = bar_work.integral
    monkeypatch.setattr(bar_work, "integral", lambda strain, x: 2 * integral(strain, x))
    failures = stressed("thermal-bar", 2, seed=7)["failures"]
    assert [each["seed"] for each in failures] == [7, 8] and "second route" in failures[0]["error"]


def test_stress_reports_label_collisions(monkeypatch):
    monkeypatch.setattr("klausurwerk.drawing.collisions._CLEARANCE", 5)
    assert [each["seed"] for each in stressed("thermal-bar", 1)["label_collisions"]] == [1]


def test_the_stress_command(tmp_path):
    result = run(
        "stress", "thermal-bar", "-n", 3, "--json", "--options", "end: wall", "--contact-sheet", tmp_path / "all.pdf"
    )
    assert result.returncode == 0 and json.loads(result.stdout)["variants"] == 3
    assert re.findall(r"seed (\d): \S+/wall", pdf_text(tmp_path / "all.pdf")) == ["1", "2", "3"]
    assert run("stress", "thermal-baa").returncode == 2


@pytest.mark.parametrize("name", catalogue.NAMES)
def test_a_draw_of_each_template_can_be_pinned(name):
    drawn = source(name)
    draft = drawn.fit(Dice(3))
    kept = FixedProblem(parse_yaml(pinned_text(draft, drawn, Path("kept.yaml")), Path("kept.yaml"))).problem()
    assert [(each.name, each.exact) for each in kept.answers] == [
        (each.name, each.exact) for each in draft.work().answers
    ]
