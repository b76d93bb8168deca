"""The templates about general structures: fair variants, the right key, and follow-through."""

import json

import numpy as np
import pytest
import sympy

import klausurwerk
import stiffness
from grading.test_follow_through import EARNS, replayed
from klausurwerk.exam.deal import Dealer
from klausurwerk.exam.examfile import read_exam
from klausurwerk.families.dice import Dice
from klausurwerk.families.vetting import effort
from klausurwerk.mechanics.solver import Solution
from methods.test_worked_problems import CHECKS
from support import ROOT, STRENGTH, STRUCTURAL, drafts, family_of, faultless, fields_of, graded, verdicts

BASE = {"mm": 1e-3, "N": 1e-3, "Nm": 1e-3}
EXAMS = ["technische-mechanik-2", "baustatik", "festigkeitslehre"]


@pytest.fixture(scope="module")
def exams(tmp_path_factory):
    """The folder and the variants of each example exam."""
    found = {}
    for name in EXAMS:
        folder = tmp_path_factory.mktemp(name)
        klausurwerk.build(ROOT / "examples" / f"{name}.yaml", out=folder / "exam", engine="none", variants=3)
        found[name] = folder, json.loads((folder / "exam" / "key.json").read_text("utf-8"))["variants"]
    return found


def posed(exams, template):
    """The folder, and each variant with its problem of that template."""
    for folder, variants in exams.values():
        pairs = [
            (variant, each) for variant in variants for each in variant["problems"] if each["template"] == template
        ]
        if pairs:
            return folder, pairs


@pytest.mark.parametrize("name", STRUCTURAL)
def test_enough_layouts(name):
    assert len({draft.layout for draft in drafts(name, {}, "numeric", 24)}) >= 12


def test_the_example_exams_have_every_template(exams):
    names = [problem["template"] for _, variants in exams.values() for problem in variants[0]["problems"]]
    assert sorted(names) == sorted(STRUCTURAL + STRENGTH)


def test_layouts_are_not_repeated(exams):
    for _, variants in exams.values():
        for column in zip(*(variant["problems"] for variant in variants), strict=True):
            assert len({problem["layout"] for problem in column}) == 3


def test_variants_take_the_same_effort():
    dealer = Dealer(read_exam(ROOT / "examples" / "baustatik.yaml"), 77)
    for column in zip(*(dealer.variant(number) for number in range(3)), strict=True):
        worked = [draft.work() for draft in column]
        assert (
            len({tuple(tuple(answer.weight for answer in part.answers) for part in each.parts) for each in worked}) == 1
        )
        assert len({Solution(each.structure).degree for each in worked}) == 1
        assert max(map(effort, worked)) <= 1.3 * min(map(effort, worked))
        assert all(answer.exact != 0 for each in worked for answer in each.answers)


@pytest.mark.parametrize("mode", ["numeric", "symbolic"])
def test_the_hanging_slats(mode):
    """Each rope carries half of G and of all slats from this one down."""
    family, stock = family_of("foeppl-beam", {}, mode)
    problem = family._slats(Dice(1), stock).work()
    for check in CHECKS:
        check(problem)
    above, below = (problem.givens.reduce(answer.exact) for answer in problem.answers[:2])
    length = max((x for x, _ in problem.structure.nodes.values()), key=problem.givens.sample)
    assert sympy.expand(above - below - sympy.Symbol("q_0") * length / 2) == 0
    assert ((2 * below - problem.givens.reduce(sympy.Symbol("G"))) / (sympy.Symbol("q_0") * length)).is_Integer


def test_the_key_agrees_with_a_stiffness_solution_of_its_models(exams):
    compared = 0
    for problem in (each for _, variants in exams.values() for variant in variants for each in variant["problems"]):
        for field in (field for field in problem["fields"] if field["ask"] and "model" in problem):
            expected = stiffness.solve(problem["model"])[field["ask"]]
            assert field["value"] * BASE.get(field["unit"], 1) == pytest.approx(expected, rel=2e-3)
            compared += 1
    assert compared > 70


@pytest.mark.parametrize("name", EXAMS)
def test_faultless_and_copied_answers(exams, name):
    folder, variants = exams[name]
    students = graded(folder, [faultless(variant, 3) for variant in variants])
    assert {student["points"] for student in students} == {100}
    manual = {field["id"]: "0" for field in fields_of(variants[0]) if field["kind"] == "manual"}
    copies = [faultless(variants[index - 1]) | manual | {"variant": each["id"]} for index, each in enumerate(variants)]
    assert np.mean([student["points"] for student in graded(folder, copies)]) <= 10


@pytest.mark.parametrize("name", EXAMS)
@pytest.mark.parametrize("factor", ["1.37", "-1"])
def test_one_slip_costs_one_field(exams, name, factor):
    folder, (variant, *_) = exams[name]
    problems = [
        each | {"fields": [f for f in each["fields"] if f["kind"] in ("number", "formula")]}
        for each in variant["problems"]
    ]
    slips = [(problem, field["id"]) for problem in problems for field in problem["fields"]]
    rows = [faultless(variant) | replayed(problem, id, sympy.Rational(factor), 4, False) for problem, id in slips]
    followed = set()
    for (problem, id), row, student in zip(slips, rows, graded(folder, rows), strict=True):
        found = {other: verdict for other, verdict in verdicts(student).items() if row.get(other, "") not in ("", "0")}
        assert found.pop(id) == ("sign_error" if factor == "-1" else "wrong"), (id, row)
        assert set(found.values()) <= EARNS, (id, found, row)
        followed |= {problem["template"]} if "follow_through" in found.values() else set()
    assert len(followed) >= len(problems) - 1


def slipped(exams, template, go_on):
    """The verdicts of students whose own values, by their labels, are changed by `go_on`."""
    folder, pairs = posed(exams, template)
    rows, ids = [], []
    for variant, problem in pairs:
        fields = [field for field in problem["fields"] if field["kind"] == "number"]
        own = go_on([field["value"] for field in fields], problem)
        rows.append(faultless(variant) | {fields[index]["id"]: f"{value:.5g}" for index, value in own.items()})
        ids.append([fields[index]["id"] for index in own])
    return [[verdicts(student)[id] for id in own] for student, own in zip(graded(folder, rows), ids, strict=True)]


def test_the_force_method_by_the_textbook(exams):
    def go_on(values, _):
        return {0: 1.3 * values[0], 2: -1.3 * values[0] / values[1]}

    assert slipped(exams, "force-method", go_on) == [["wrong", "follow_through"]] * 3


def test_castigliano_and_the_frequency_by_the_textbook(exams):
    def go_on(values, problem):
        given = {name: float(sympy.Rational(text)) for name, text in problem["givens"].items()}
        first, second, third = values[0], 0.8 * values[1], values[2]
        deflection = given["F"] * (4 * first * third - second**2) / (2 * third * given["EA"])
        stiff = given["F"] / deflection
        return {
            1: second,
            3: -second * given["F"] / (2 * third),
            4: 1000 * deflection,
            5: stiff,
            6: (stiff / given["m"]) ** 0.5,
        }

    assert slipped(exams, "castigliano-truss", go_on) == [["wrong", *["follow_through"] * 4]] * 3


def test_the_shares_of_a_displacement_add_up(exams):
    def go_on(values, _):
        return {3: values[3] + values[5], 5: 2 * values[5]}

    assert slipped(exams, "deformation", go_on) == [["wrong", "follow_through"]] * 3


def test_an_influence_line_is_evaluated_with_the_own_ordinates(exams):
    def go_on(values, problem):
        first, second = (load["Fz"] for load in problem["model"]["loads"])
        return {3: -2 * values[3], 5: -2 * values[3] * first + values[4] * second}

    assert slipped(exams, "influence-line", go_on) == [["wrong", "follow_through"]] * 3
