"""A rigid body or a joint on elastic rods: closed forms, random bodies, the misfit as a load, and marking."""

import json
import random
from dataclasses import replace
from itertools import islice

import pytest

import klausurwerk
from klausurwerk.algebra.arrange import as_text
from klausurwerk.document.tree import scenes_of
from klausurwerk.drawing.collisions import strays
from klausurwerk.errors import InputError, ModelError
from klausurwerk.exam.key import problem_entry
from klausurwerk.families.dice import Dice
from klausurwerk.files.yamlfile import read_yaml
from klausurwerk.methods.rigid_beam.work import rigid_beam_problem
from klausurwerk.paper.scoring import scored
from klausurwerk.paper.workload import workload_of
from klausurwerk.problem_files.structure_file import read_structure
from klausurwerk.sources.problem_file import FixedProblem
from klausurwerk.stress.trial import Subject, source_of
from klausurwerk.working.fit import MisfitError
from methods.test_worked_problems import CHECKS
from support import DATA, ROOT, built, drafts, faultless, fields_of, graded, write

METHOD = "rods-and-rigid-beam"
PINS = "K: {fix: [x, z]}, P: {fix: [x, z]}"
# Each with its results in closed form, worked by hand from equilibrium and the geometry of the motion
CLOSED_FORMS = {
    "two bars at a joint": (
        """nodes: {C: [l, 0], K: [0, 0], P: [0, -l*tan(alpha)]}
members: {one: {from: K, to: C, type: bar, EA: EA}, two: {from: P, to: C, type: bar, EA: EA}}
supports: {%s}
loads: [{node: C, Fz: F}]
ask: [one.N, two.N, C.ux, C.uz, K.Rx]""",
        {
            "S_1": "-F/tan(alpha)",
            "S_2": "F/sin(alpha)",
            "K_x": "F/tan(alpha)",
            "u_C": "-F*l/(EA*tan(alpha))",
            "w_C": "F*l*(1 + cos(alpha)^3)/(EA*sin(alpha)^2*cos(alpha))",
        },
    ),
    "three bars at a joint": (
        """nodes: {C: [0, 0], K: [-l, -l], R: [0, -l], P: [l, -l]}
members: {one: {from: K, to: C, type: bar, EA: EA}, two: {from: R, to: C, type: bar, EA: EA},
  three: {from: C, to: P, type: bar, EA: EA}}
supports: {%s, R: {fix: [x, z]}}
loads: [{node: C, Fz: F}]
ask: [one.N, two.N, C.uz]""",
        {"S_1": "F/(2 + sqrt(2))", "S_2": "2*F/(2 + sqrt(2))", "w_C": "2*F*l/((2 + sqrt(2))*EA)"},
    ),
    "the middle rod is too short": (
        """nodes: {B: [0, 0], C: [a, 0], D: [2*a, 0], K: [0, -l], R: [a, -l], P: [2*a, -l]}
members: {BC: {from: B, to: C}, CD: {from: C, to: D}, one: {from: K, to: B, type: bar, E: E, A: A},
  two: {from: R, to: C, type: bar, E: E, A: A}, three: {from: P, to: D, type: bar, E: E, A: A}}
supports: {%s, R: {fix: [x, z]}, B: {fix: [x]}}
loads: [{member: two, misfit: -delta}]
ask: [one.N, two.N, two.sigma, two.dl, one.epsilon, C.uz]""",
        {
            "S_1": "-E*A*delta/(3*l)",
            "S_2": "2*E*A*delta/(3*l)",
            "sigma_2": "2*E*delta/(3*l)",
            "Deltal_2": "2*delta/3",
            "epsilon_1": "-delta/(3*l)",
            "w_C": "-delta/3",
        },
    ),
    "a pinned beam with a warm rod": (
        """nodes: {B: [0, 0], C: [a, 0], D: [2*a, 0], K: [a, -l], P: [2*a, -l]}
members: {BC: {from: B, to: C}, CD: {from: C, to: D}, one: {from: K, to: C, type: bar, EA: EA, alpha: alpha_T},
  two: {from: P, to: D, type: bar, EA: EA}}
supports: {%s, B: {fix: [x, z]}}
loads: [{member: one, T: DeltaT}, {node: D, Fz: F}]
ask: [one.N, two.N, B.Rz, D.phi]""",
        {
            "S_1": "2*F/5 - 4*EA*alpha_T*DeltaT/5",
            "S_2": "4*F/5 + 2*EA*alpha_T*DeltaT/5",
            "B_z": "F/5 - 2*EA*alpha_T*DeltaT/5",
            "phi": "-2*F*l/(5*EA*a) - alpha_T*DeltaT*l/(5*a)",
        },
    ),
}


def worked(path, *, sketches=True):
    read = read_structure(read_yaml(path))
    return rigid_beam_problem(read.structure, replace(read.brief, sketches=sketches))


def closed_form(folder, name):
    return write(folder / "rods.yaml", CLOSED_FORMS[name][0] % PINS)


def assert_well_made(problem):
    for check in CHECKS:
        check(problem)
    assert workload_of(problem)
    assert not any(strays(scene) for scene in scenes_of((*problem.statement, *problem.solution)))


@pytest.mark.parametrize("name", CLOSED_FORMS)
def test_closed_forms(tmp_path, name):
    problem, expected = worked(closed_form(tmp_path, name)), CLOSED_FORMS[name][1]
    found = {each.name: as_text(each.exact) for each in problem.answers if each.has_box}
    assert found.keys() == expected.keys()
    for quantity, formula in expected.items():
        assert klausurwerk.check(found[quantity], formula, symbols=problem.givens.names, rtol=1e-9).verdict == "correct"
    assert_well_made(problem)


def test_a_beam_that_can_sway_on_two_ropes(tmp_path):
    cases = json.loads((DATA / "course-problems.json").read_text("utf-8"))
    (case,) = (each for each in cases if each["id"] == "two-ropes")
    problem = worked(write(tmp_path / "ropes.yaml", case["model"]), sketches=False)
    assert {str(each.ask).removesuffix("@0"): float(problem.number(each)) for each in problem.answers} == pytest.approx(
        case["expect"]
    )
    assert_well_made(problem)
    with pytest.raises(ModelError, match="not determined"):
        worked(write(tmp_path / "sway.yaml", case["model"] | {"ask": ["m.ux"]}))


def random_body(dice):
    """A bent body with any supports, rods and loads, in plain numbers."""
    nodes = {"a": [0, 0], "b": [dice.choice((2, 3)), 0], "c": [5, 0], "d": dice.choice(([7, 0], [5, -2], [7, 2]))}
    members = {pair: {"from": pair[0], "to": pair[1]} for pair in ("ab", "bc", "cd")}
    supports, held = dice.choice(
        (
            ({"a": {"fix": ["x", "z"]}}, 2),
            ({"c": {"fix": ["x", "z"]}}, 2),
            ({"a": {"fix": ["z"], "angle": "30°"}}, 1),
            ({"a": {"fix": ["z"]}, "d": {"fix": ["x"]}}, 2),
            ({"a": {"fix": ["x", "phi"]}}, 2),
            ({}, 0),
        )
    )
    rods = [f"rod{number}" for number in range(3 - held + dice.choice((0, 1, 1, 2)))][:4]
    for rod, node, pin in zip(rods, dice.sample("abcd", 4), "kprs", strict=False):
        reach = dice.choice(((0, -3), (0, -4), (0, 3), (-1.5, -2), (1, -3), (1.5, 2)))
        nodes[pin], supports[pin] = [nodes[node][0] + reach[0], nodes[node][1] + reach[1]], {"fix": ["x", "z"]}
        ends = dict(zip(("from", "to"), dice.sample([node, pin], 2), strict=True))
        members[rod] = ends | {"type": "bar", "E": "200 GPa", "A": f"{dice.choice((2, 3))} cm^2", "alpha": 1.2e-5}
    loads = [{"node": "d", "F": 20, "angle": "240°"}, {"member": "bc", "qz": [2, 5]}, {"node": "b", "M": 7}]
    loads += [{"member": rods[0], "T": 30}, {"member": rods[-1], "misfit": "-0.4 mm"}, {"node": "k", "Fx": 3}]
    asks = [f"{rod}.N" for rod in rods] + [f"{rods[0]}.sigma", f"{rods[-1]}.dl", "d.ux", "b.uz", "c.phi"]
    asks += [f"{node}.{each}" for node in list(supports)[:2] for each in ("Rx", "Rz")]
    return {"nodes": nodes, "members": members, "supports": supports, "loads": dice.sample(loads, 4), "ask": asks}


@pytest.mark.parametrize("seed", range(8))
def test_any_body_agrees_with_the_solver(tmp_path, seed):
    """The method confirms each box by the solver, and each printed equation is evaluated here."""
    dice = random.Random(seed)
    while True:
        path = write(tmp_path / "body.yaml", random_body(dice))
        try:
            results = klausurwerk.solve(path)[0]["results"]
            break
        except InputError as error:
            assert "mechanism" in str(error)
    problem = worked(path)
    assert len([each for each in problem.answers if each.has_box]) == len(results)
    for check in CHECKS[:4]:
        check(problem)
    assert workload_of(problem)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("BC: {from: B, to: C}", "BC: {from: B, to: C, EI: EI}", "not rigid"),
        ("B: {fix: [x, z]}", "B: {fix: [x], springs: {z: c}}", "spring"),
        ("CD: {from: C, to: D}", "CD: {from: C, to: D, hinges: [from]}", "one rigid body"),
        ("B: {fix: [x, z]}", "B: {fix: [x, z, phi]}", "supports alone"),
        ("B.Rz", "BC.M@1", "is no bar force"),
        ("B.Rz", "BC.M_max", "is not the stress"),
    ],
)
def test_other_structures_are_refused(tmp_path, old, new, cause):
    text = (CLOSED_FORMS["a pinned beam with a warm rod"][0] % PINS).replace(old, new)
    with pytest.raises(MisfitError, match=cause):
        worked(write(tmp_path / "other.yaml", text))


def test_no_other_method_passes_over_a_misfit(tmp_path):
    path = closed_form(tmp_path, "the middle rod is too short")
    with pytest.raises(InputError, match="too long or too short"):
        FixedProblem(path).problem("force-method")
    assert FixedProblem(path).problem().title == "Starrer Balken an elastischen Stäben"


@pytest.mark.parametrize(
    ("load", "cause"),
    [
        ("{member: BC, misfit: 1 mm}", "is a beam"),
        ("{member: two, misfit: 1 kN}", "dimension"),
        ("{member: two, misfit: 1 mm, from: 0}", "whole bar"),
        ("{node: C, misfit: 1 mm}", "misfit"),
    ],
)
def test_a_bad_misfit_is_named_with_its_line(tmp_path, load, cause):
    text = (CLOSED_FORMS["the middle rod is too short"][0] % PINS).replace("{member: two, misfit: -delta}", load)
    with pytest.raises(InputError, match=rf"bad.yaml:5\b.*{cause}"):
        klausurwerk.solve(write(tmp_path / "bad.yaml", text))


@pytest.mark.parametrize("feature", ["misfit", "temperature"])
def test_the_model_in_the_key_solves_to_its_values(tmp_path, feature):
    for draft in drafts(METHOD, {"feature": feature}, "numeric", 2):
        entry = problem_entry(scored(draft.work(), 1), METHOD, draft.layout)
        results = klausurwerk.solve(write(tmp_path / "model.yaml", entry["model"]))[0]["results"]
        fields = [each for each in entry["fields"] if each["ask"]]
        assert len(fields) == 4
        for field in fields:
            assert results[field["ask"]]["value"] * (1000 if field["unit"] == "mm" else 1) == pytest.approx(
                field["value"]
            )
        assert draft.results[0] == pytest.approx(fields[0]["value"])  # from the family's own stiffness solution


def by_hand(lever=2.4, area=2, misfit=-0.5):
    """The example in kN and mm: Δl_1 + misfit = 1000 ψ, Δl_2 = -500 lever ψ, and the moments about B."""
    first, second = 210 * 200 / 1500, area * 210 * 200 / 2500
    turn = (30 * 3000 + 1000 * first * misfit) / (first * 1000**2 + second * 1200 * 500 * lever)
    forces = first * (1000 * turn - misfit), -second * 500 * lever * turn
    return *forces, forces[0] / 0.2, forces[1] / 0.4, 3000 * turn


def test_a_slip_costs_once(tmp_path):
    listed = [{"template": str(ROOT / "examples" / "rigid-beam-on-rods.yaml"), "points": 20}]
    (variant,) = built(tmp_path, listed, variants=1)["variants"]
    boxes = [field["id"] for field in fields_of(variant) if field["kind"] != "manual"]
    scripts = {
        None: by_hand(),
        "misfit": by_hand(misfit=0),
        "sign": by_hand(misfit=0.5),
        "stiffness-ratio": by_hand(area=1),
        "projection": by_hand(lever=4),
    }
    rows = [
        faultless(variant)
        | {"matrikel": str(number)}
        | {id: f"{value:.3g}" for id, value in zip(boxes, values, strict=True)}
        for number, values in enumerate(scripts.values(), 1)
    ]
    for kind, student in zip(scripts, graded(tmp_path, rows), strict=True):
        assert [slip["kind"] for slip in student["slips"]] == ([kind] if kind else [])
        assert student["points"] >= (18 if kind else 20)


def test_one_exam_deals_beams_on_a_pin_and_beams_that_hang():
    source = source_of(Subject(METHOD, "", True, 0))
    drawn = list(islice(source.drafts(Dice(1)), 30))
    for kind in ("beam", "lever", "hanging", "guided"):
        assert any(source.vetted(each) for each in drawn if each.layout.startswith(kind)), kind
