"""Variants differ in structure, are fair, and have the right key."""

import json
from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest

import klausurwerk
import stiffness
from klausurwerk.document.tree import lines_of
from klausurwerk.exam.codes import ALPHABET, variant_codes
from klausurwerk.exam.deal import Dealer
from klausurwerk.exam.examfile import read_exam
from klausurwerk.mechanics.solver import Solution
from klausurwerk.working.problem import shares
from support import MODES, TEMPLATES, built, drafts, fields_of, problems

BASE = {"kN": 1, "kNm": 1, "mm": 1e-3, "rad": 1}


@pytest.mark.parametrize(("name", "least"), list(zip(TEMPLATES, (12, 8, 40, 40), strict=True)))
@pytest.mark.parametrize("mode", MODES)
def test_enough_layouts(name, least, mode):
    assert len({draft.layout for draft in drafts(name, {}, mode, 2 * least)}) >= least


@pytest.mark.parametrize("kind", ["bar", "tube", "beam", "beam-3", "truss", "truss-1x"])
@pytest.mark.parametrize("mode", MODES)
def test_the_same_effort_and_no_zero(kind, mode):
    worked = problems(kind, mode)
    assert len({tuple(tuple(answer.weight for answer in part.answers) for part in each.parts) for each in worked}) == 1
    assert len({each.structure and Solution(each.structure).degree for each in worked}) == 1
    steps = [len(list(lines_of(each.solution))) for each in worked]
    assert max(steps) <= 1.35 * min(steps)
    assert all(answer.exact != 0 for each in worked for answer in each.answers)


@pytest.fixture(scope="module")
def key(tmp_path_factory):
    further = [
        {"template": "indeterminate-beam", "options": {"fields": 3}},
        {"template": "truss-virtual-forces", "options": {"indeterminate": True, "bars": 8}},
    ]
    return built(tmp_path_factory.mktemp("key"), [*TEMPLATES, *further], variants=8, seed=5)


def test_the_key_agrees_with_a_stiffness_solution_of_its_models(key):
    compared = 0
    for problem in (problem for variant in key["variants"] for problem in variant["problems"] if "model" in problem):
        # The arm of a beam is rigid lengthwise; a stiff one is near enough.
        expected = stiffness.solve(problem["model"])
        for field in (field for field in problem["fields"] if field["ask"]):
            assert field["value"] * BASE[field["unit"]] == pytest.approx(expected[field["ask"]], rel=1e-4)
            compared += 1
    assert compared > 8 * 18


def test_a_model_is_a_structure_file(key, tmp_path):
    for problem in (problem for problem in key["variants"][0]["problems"] if "model" in problem):
        (tmp_path / "model.json").write_text(json.dumps(problem["model"]))
        results = klausurwerk.solve(tmp_path / "model.json")[0]["results"]
        asked = {field["ask"]: field["value"] * BASE[field["unit"]] for field in problem["fields"] if field["ask"]}
        assert {ask: result["value"] for ask, result in results.items()} == pytest.approx(asked)


def test_layouts_are_not_repeated_while_there_are_new_ones(key):
    for column in zip(*(variant["problems"] for variant in key["variants"]), strict=True):
        assert len({problem["layout"] for problem in column}) == 8


def test_stresses_and_displacements_are_plausible(key):
    for field in (field for variant in key["variants"] for field in fields_of(variant)):
        limit = {"N/mm^2": 235, "mm": 60, "rad": 0.03}.get(field["unit"], np.inf)
        assert 0 < abs(field["value"]) < limit


def test_dependencies_point_backwards(key):
    for problem in key["variants"][0]["problems"]:
        ids = [field["id"] for field in problem["fields"]]
        assert all(set(field["depends_on"]) <= set(ids[:index]) for index, field in enumerate(problem["fields"]))
        assert problem["fields"][-1]["depends_on"]


def test_a_template_that_runs_out_says_so(tmp_path, monkeypatch):
    small = {"template": "truss-virtual-forces", "options": {"bars": 5, "indeterminate": True}}
    (tmp_path / "exam.yaml").write_text(json.dumps({"title": "Test", "mode": "symbolic", "problems": [small]}))
    exam = read_exam(tmp_path / "exam.yaml")
    few = drafts("truss-virtual-forces", small["options"], "symbolic", 2)
    monkeypatch.setattr(type(exam.sources[0].family), "draw", lambda self, dice, stock: dice.pick(few))
    dealer = Dealer(exam, 1)
    assert {dealer.variant(number)[0].identity for number in range(2)} == {draft.identity for draft in few}
    with pytest.raises(klausurwerk.InputError, match="only about 2 different variants"):
        dealer.variant(2)
    assert "only about 2 different forms" in dealer.warnings(3)[0]


def test_equal_weights_get_equal_points_if_they_can():
    points = shares(Fraction(12), [3, 1, 1, 2])  # by remainder alone: 5, 2, 1.5, 3.5
    assert points[1] == points[2] and sum(points) == 12


def test_no_slip_turns_one_code_into_another():
    codes = variant_codes(7, 5200)
    known = set(codes)
    assert len(known) == 5200 and codes[:9] == variant_codes(7, 9) and len(codes[0]) == 4
    for code in codes[::5]:
        slips = {
            code[:at] + letter + code[at + cut :]
            for at in range(len(code) + 1)
            for letter in (*ALPHABET, "")
            for cut in (0, 1)
        }
        slips |= {code[:at] + code[at + 1] + code[at] + code[at + 2 :] for at in range(len(code) - 1)}
        assert slips & known == {code}


@pytest.mark.parametrize("total", ["25", "12.5", "1", "0.3", "100", "7.33"])
def test_points_add_up(total):
    weights = [4, 1, 1, 2, 2, 3]
    points = shares(Fraction(total), weights)
    assert sum(points) == Fraction(total) and min(points) > 0
    assert all(
        a >= b
        for (a, x), (b, y) in combinations(sorted(zip(points, weights, strict=True), key=lambda p: -p[1]), 2)
        if x > y
    )
