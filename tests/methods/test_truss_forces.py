"""Ritter cuts in the methods for trusses, and the template truss-forces."""

import json
from itertools import pairwise

import pytest
import shapely

import klausurwerk
import stiffness
from klausurwerk.algebra.formula import symbol_names
from klausurwerk.document.tree import Paragraph, lines_of
from klausurwerk.drawing.cut_line import cut_line
from klausurwerk.grading.answer.choices import chosen
from klausurwerk.paper.workload import workload_of
from klausurwerk.sources.problem_file import FixedProblem
from methods.test_worked_problems import CHECKS, equations_hold, routes_give_the_answers
from random_trusses import BUILDS, PIN, ROLLER, drawn, truss
from support import DATA, ROOT, built, faultless, fields_of, graded, verdicts, write

FILES = ROOT / "tests" / "drawing"
RITTER = next(case for case in json.loads((DATA / "course-problems.json").read_bytes()) if case["id"] == "ritter")


@pytest.fixture
def worked(tmp_path):
    return lambda model, method=None: FixedProblem(write(tmp_path / "truss.json", model)).problem(method)


def boxes(problem):
    return {str(each.ask): float(problem.givens.value(each.exact)) for each in problem.answers if each.ask}


def cuts(problem):
    """The sentences that start a cut."""
    texts = (block.text[0] for block in problem.solution if isinstance(block, Paragraph) and block.text)
    return [
        text.replace("\xa0", " ").split(";")[0].rstrip(".") for text in texts if str(text).startswith("Ritterschnitt")
    ]


def printed_bars(problem):
    return {line.defines for line in lines_of(problem.solution) if str(line.defines).startswith("S_")}


def agrees_with_stiffness(problem, model):
    expected = stiffness.solve(model)
    assert set(model["ask"]) <= set(boxes(problem))
    for ask, value in boxes(problem).items():
        assert value == pytest.approx(expected[ask], rel=1e-6, abs=1e-8), ask
    assert workload_of(problem)
    equations_hold(problem)
    routes_give_the_answers(problem)


def test_the_course_problem_takes_one_cut(worked):
    problem = worked(RITTER["model"])
    assert boxes(problem) == pytest.approx({f"{ask}@0": value for ask, value in RITTER["expect"].items()}, rel=1e-3)
    assert cuts(problem) == ["Ritterschnitt I durch die Stäbe 2, 5 und 9"]
    assert printed_bars(problem) == {"S_2", "S_5", "S_9"}
    for check in CHECKS:
        check(problem)


def test_a_k_truss_is_cut_through_four_bars():
    """The chords carry the moment 30 kN · 3 m over the height 4 m, and the two diagonals share the shear of 10 kN."""
    problem = FixedProblem(FILES / "k-truss.yaml").problem()
    assert boxes(problem) == pytest.approx({"GH.N@0": -22.5, "BC.N@0": 22.5, "LH.N@0": -5 * 13**0.5 / 2})
    assert cuts(problem)[0] == "Ritterschnitt I durch die Stäbe 2, 6, 11 und 12"
    assert printed_bars(problem) == {"S_2", "S_6", "S_21"}


def test_a_nested_truss_takes_a_ring_cut_and_no_reaction():
    problem = FixedProblem(FILES / "nested-truss.yaml").problem()
    assert cuts(problem) == ["Ritterschnitt I durch die Stäbe 7, 8 und 9"]
    assert len(list(lines_of(problem.solution))) == 3


def test_a_bar_at_a_support_takes_a_joint(worked):
    problem = worked(BUILDS["roof"] | {"loads": [{"node": "D", "Fz": 10}], "ask": ["AC.N"]})
    assert not cuts(problem) and printed_bars(problem) == {"S_1"}
    assert boxes(problem) == pytest.approx({"AC.N@0": -5 * 5**0.5})


@pytest.mark.parametrize(("build", "seed"), [*((build, 0) for build in BUILDS), *(("strip", n) for n in (1, 2))])
def test_trusses_of_any_build_agree_with_a_stiffness_solution(worked, build, seed):
    model = drawn(build, seed)
    agrees_with_stiffness(worked(model, "truss-forces"), model)


@pytest.mark.parametrize(
    ("method", "held"), [("truss-virtual-forces", ROLLER), ("deformation", ROLLER), ("force-method", PIN)]
)
def test_other_methods_cut_a_truss_whose_joints_lead_nowhere(worked, method, held):
    model = BUILDS["nested"] | {"supports": {"A": PIN, "B": held}, "loads": [{"node": "G", "Fz": 20}]}
    problem = worked(model := model | {"ask": ["AD.N@0", "G.uz"]}, method)
    agrees_with_stiffness(problem, model)
    assert cuts(problem)
    unsolved = [line.defines is None for line in lines_of(problem.solution)]
    assert not any(map(all, zip(unsolved, unsolved[1:], unsolved[2:], strict=False)))


@pytest.mark.parametrize("method", ["truss-virtual-forces", "castigliano-truss"])
def test_an_inclined_roller_may_be_the_redundant(worked, method):
    nodes = {"A": [0, 0], "B": [4, 0], "C": [8, 0], "D": [4, -3]}
    supports = {"A": PIN, "B": ROLLER, "C": ROLLER | {"angle": "30°"}}
    model = truss(nodes, "AB BC AD BD CD", supports, [{"node": "D", "F": 9, "angle": "-60°"}], ["C.R", "BD.N@0"])
    agrees_with_stiffness(worked(model | {"redundants": ["C.R"]}, method), model)


def test_the_statement_has_the_area_and_stiffness_that_an_ask_needs(worked):
    model = drawn("roof", 0)
    members = model["members"] | {"CD": model["members"]["CD"] | {"A": "4 cm^2"}}
    problem = worked(model | {"members": members, "ask": ["CD.sigma", "AC.dl"]}, "truss-forces")
    text = "".join(each for each in problem.statement[1].text if isinstance(each, str)).replace("\xa0", " ")
    assert "Stab 2 hat die Querschnittsfläche" in text and "Stab 1 hat die Dehnsteifigkeit" in text


def test_lines_that_meet_only_by_the_values_of_the_symbols_give_no_pole(worked):
    """With h = a the top chord is level, but the key in symbols must hold for any h."""
    nodes = {"A": [0, 0], "B": ["a", 0], "C": ["2a", 0], "D": ["3a", 0], "E": ["a", "-a"], "G": ["2a", "-h"]}
    model = truss(nodes, "AB BC CD AE EG GD BE CG EC", {"A": PIN, "D": ROLLER}, [{"node": "B", "Fz": 9}], ["EC.N"])
    problem = worked(model | {"given": {"a": "2 m", "h": "2 m"}})
    assert boxes(problem) == pytest.approx({"EC.N@0": -3 * 2**0.5})
    assert "h" in {name for line in lines_of(problem.solution) for name in symbol_names(line.equations[0].sides[0])}


@pytest.mark.parametrize(
    ("changes", "cause"),
    [({"ask": ["D.uz"]}, "finds only forces"), ({"supports": {"A": PIN, "B": PIN}}, "indeterminate")],
)
def test_what_the_method_does_not_cover_is_refused(worked, changes, cause):
    with pytest.raises(klausurwerk.InputError, match=cause):
        worked(drawn("nested", 0) | changes, "truss-forces")


@pytest.mark.parametrize(("name", "part"), [("nested-truss", "DEF"), ("k-truss", "AKFBG"), ("k-truss", "AKFBGL")])
def test_the_line_of_a_cut_crosses_the_cut_bars_once_and_no_other(name, part):
    structure = FixedProblem(FILES / f"{name}.yaml").problem().structure
    points = {node: 5 * point for node, point in structure.points.items()}
    bars = [member.nodes for member in structure.members.values()]

    def line(ends):
        return shapely.LineString([(end.real, end.imag) for end in ends])

    (stroke,) = cut_line(points, bars, set(part))
    for start, end in bars:
        crossings = line(stroke).intersection(line([points[start], points[end]]))
        assert shapely.get_num_coordinates(crossings) == ((start in part) != (end in part))


@pytest.mark.parametrize("text", ["12", "Stab 12", "Nullstab 12", "Nr. 12", "S12", "S_12 = 0", "S₁₂", "(12)", "12,0"])
def test_a_zero_bar_is_read_in_its_usual_spellings(text):
    assert chosen(text, ["8", "12"]) == "12"


@pytest.fixture(scope="module")
def exam(tmp_path_factory):
    folder = tmp_path_factory.mktemp("truss-forces")
    return folder, built(folder, ["truss-forces"], variants=1, format=2)["variants"][0]


def script(variant, model):
    """The boxes of a student who works this model without fault, and has the key's zero bars."""
    values, row = stiffness.solve(model), faultless(variant)
    for field in (field for field in fields_of(variant) if field["kind"] == "number"):
        value = values[field["ask"]] if field["ask"] else -values[field["ask_negated"]]
        row[field["id"]] = f"{value:.4g}"
    return row


def test_the_key_has_the_forces_and_all_zero_bars(exam):
    folder, variant = exam
    model = variant["problems"][0]["model"]
    values = stiffness.solve(model)
    zero = [str(number) for number, bar in enumerate(model["members"], 1) if abs(values[f"{bar}.N@0"]) < 1e-6]
    choices = [field for field in fields_of(variant) if field["kind"] == "choice"]
    assert [field["exact"] for field in choices] == zero
    options = [int(option) for field in choices for option in field["options"]]
    assert len(options) == len(model["members"]) and all(b == a + 1 for a, b in pairwise(options))
    (student,) = graded(folder, [script(variant, model)])
    assert set(verdicts(student).values()) == {"correct"}


def test_a_wrong_reaction_is_followed_on_either_side_of_the_cut(tmp_path):
    """In the course problem, with a vertical reaction of -1 kN where -7/6 and -5/6 are right."""
    model = RITTER["model"] | {"ask": ["a.Rz", "d.Rz", "bc.N"]}
    (variant,) = built(tmp_path, [str(write(tmp_path / "ritter.json", model))], variants=1)["variants"]
    ids = {field["ask"]: field["id"] for field in fields_of(variant)}
    # Moments about e: on the left part with A_x = -1 kN, and on the right part
    scripts = [("a.Rz", 1 * 2 + 1 * 1), ("d.Rz", 1 * 4)]
    rows = [faultless(variant) | {ids[wrong]: "-1", ids["bc.N@0"]: str(chord)} for wrong, chord in scripts]
    assert [verdicts(student)[ids["bc.N@0"]] for student in graded(tmp_path, rows)] == ["follow_through"] * 2


def test_a_force_with_the_wrong_sign_costs_once(exam):
    folder, variant = exam
    model = variant["problems"][0]["model"]
    loads = [load | ({"Fx": -load["Fx"]} if "Fx" in load else {}) for load in model["loads"]]
    (student,) = graded(folder, [script(variant, model | {"loads": loads})])
    assert [slip["kind"] for slip in student["slips"]] == ["sign"]
    assert student["points"] >= 0.9 * 16 and "follow_through" in verdicts(student).values()
