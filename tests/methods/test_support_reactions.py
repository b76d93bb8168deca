"""The method and the template support-reactions. Expected are published values and closed forms."""

import json

import pytest
import sympy

from drawing.course_structures import CLAMP, MODELS, PIN, model
from drawing.test_figures import assert_clear
from klausurwerk.course import counting_reactions
from klausurwerk.errors import InputError
from klausurwerk.paper.workload import workload_of
from klausurwerk.sources.problem_file import FixedProblem
from methods.test_worked_problems import answers_are_marked_once, equations_hold, routes_give_the_answers
from support import DATA, built, drafts, faultless, fields_of, graded, write

PUBLISHED = {case["id"]: case["expect"] for case in json.loads((DATA / "course-problems.json").read_bytes())}
ROLLER = {"fix": ["z"]}
GERBER = model(
    {"a": [0, 0], "b": ["l", 0], "c": ["3*l", 0]},
    {"ab": {"hinges": ["to"]}, "bc": {}},
    {"a": CLAMP, "c": ROLLER},
    {"member": "bc", "qz": [0, "q"]},
    {"node": "b", "F": "F", "angle": "-alpha"},
    given={"q": None, "l": None, "F": None, "alpha": None},
)
# A beam on two supports with a king post and two ties, under a uniform load and with a hinge in the middle
TRUSSED = model(
    {"a": [0, 0], "b": [4, 0], "c": [8, 0], "d": [4, 3]},
    {"ab": {"hinges": ["to"]}, "bc": {}, "ad": {"type": "rope"}, "dc": {"type": "rope"}, "bd": {"type": "bar"}},
    {"a": PIN, "c": ROLLER},
    {"member": "ab", "qz": 3},
    {"member": "bc", "qz": 3},
)
CASES = {
    name: (MODELS[name], {ask: PUBLISHED[name][ask] for ask in asks})
    for name, asks in {
        "inclined-force": ["b.Rz"],
        "shear-release": ["a.Rz", "c.Rz", "ab.M@1"],
        "snow": ["a.Rx", "a.Rz", "bc.Fx@1"],
        "inclined-roller": ["c.Rz", "c.Rx", "c.R"],
        "parabolic-load": ["a.Rz", "b.Rz"],
        "two-ropes": ["ca.N", "db.N"],
        "ritter": ["ef.N", "ec.N", "bc.N"],
    }.items()
} | {
    "gerber": (
        GERBER,
        {
            "c.Rz": "-2*q*l/3",
            "a.RM": "q*l**2/3 + F*l*sin(alpha)",
            "bc.Fz@0": "-q*l/3",
            "ab.Fz@1": "q*l/3 + F*sin(alpha)",
            "ab.Fx@0": "-F*cos(alpha)",
        },
    ),
    # The line of the roller's force runs through c.
    "roller-aimed-at-a-node": (
        model(
            {"a": [0, 0], "b": [0, -2], "c": [2, -2], "d": [4, -2]},
            {"ab": {}, "bc": {}, "cd": {}},
            {"a": {"fix": ["z"], "angle": "-45°"}, "d": PIN},
            {"member": "cd", "qz": 3},
        ),
        {"a.R": -3 * 2**0.5, "d.Rz": -3, "d.Rx": -3},
    ),
    "trussed": (TRUSSED, {"bd.N": -12, "ad.N": 10, "ab.Fx@1": -8, "dc.Fz@1": -6}),
    "behind-a-rope": (MODELS["rope-with-area"], {"c.Rz": -7.5 * 3**0.5, "c.Rx": -10 * 3**0.5, "a.RM": 0}),
}


def worked(tmp_path, content, **changes):
    return FixedProblem(write(tmp_path / "file.json", content | changes)).problem("support-reactions", sketches=True)


@pytest.mark.parametrize("name", CASES)
def test_files_get_their_values(tmp_path, name):
    content, expected = CASES[name]
    problem = worked(tmp_path, content, ask=list(expected))
    sample = problem.givens.sample
    boxes = [each for each in problem.answers if each.exact is not None]
    found = {str(each.of_member or each.ask).replace(".N@0", ".N"): float(sample(each.exact)) for each in boxes}
    symbols = {each: sympy.Symbol(each) for each in problem.givens.names}
    assert found == pytest.approx({ask: float(sample(sympy.S(each, symbols))) for ask, each in expected.items()}, 1e-3)
    for check in (equations_hold, answers_are_marked_once, routes_give_the_answers, assert_clear):
        check(problem)
    assert workload_of(problem)


def test_a_turned_reaction_counts_upwards_with_the_vertical_ones(tmp_path):
    with counting_reactions(up=True):
        problem = worked(tmp_path, MODELS["inclined-roller"], ask=["c.R"])
    assert float(problem.answers[-1].exact) == pytest.approx(-PUBLISHED["inclined-roller"]["c.R"], 1e-3)


def test_hinge_forces_go_into_own_parts(tmp_path):
    parts = [{"text": "Gelenk.", "ask": ["bc.Fx@1", "bc.Fz@1"]}, {"text": "Lager.", "ask": ["a.Rz"]}]
    problem = worked(tmp_path, MODELS["snow"], ask=[], parts=parts)
    assert [[each.exact for each in part.answers] for part in problem.parts] == [[-18, 0], [-36]]


@pytest.mark.parametrize("changes", [{"ask": ["ab.M@0"]}, {"ask": ["ab.M_max"]}, {"supports": {"a": CLAMP, "c": PIN}}])
def test_what_statics_cannot_give_is_refused(tmp_path, changes):
    with pytest.raises(InputError, match="support-reactions does not fit"):
        worked(tmp_path, GERBER | {"loads": GERBER["loads"][:1]}, **changes)


@pytest.mark.parametrize("bodies", [1, 2, 3])
def test_the_screening_in_floats_agrees_with_the_exact_forces(bodies):
    (draft,) = drafts("support-reactions", {"bodies": bodies}, "numeric", 1)
    forces = [abs(float(each.exact)) for each in draft.work().answers[1:]]
    assert len(forces) == 3 * bodies and sorted(forces) == pytest.approx(sorted(map(abs, draft.results)))


def test_hinge_forces_on_the_other_body_are_one_slip(tmp_path):
    problems = [{"template": "support-reactions", "options": {"joints": "hinges"}}]
    (variant,) = built(tmp_path, problems, variants=1, format=2)["variants"]
    turned = {each["id"]: str(-each["value"]) for each in fields_of(variant) if each["id"].startswith("1c")}
    right, slipped = (graded(tmp_path, [faultless(variant) | changes])[0] for changes in ({}, turned))
    assert right["points"] == 16 and len(turned) == 2
    assert [slip["kind"] for slip in slipped["slips"]] == ["convention"] and slipped["points"] >= 15
