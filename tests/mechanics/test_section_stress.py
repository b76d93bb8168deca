"""Stresses at points of a cross-section, against course problems, closed forms and the numerical second route."""

import json
from math import hypot, pi, sqrt

import pytest
import sympy

import klausurwerk
from klausurwerk.errors import InputError
from klausurwerk.files.yamlfile import read_yaml
from klausurwerk.mechanics.section_stress import CutForces, shear_at
from klausurwerk.mechanics.section_stress_numerics import wall_flow_by_numbers
from klausurwerk.problem_files.section_file import read_section
from klausurwerk.sources.problem_file import FixedProblem
from support import ROOT, write

CASES = json.loads((ROOT / "tests/data/course-problems.json").read_text("utf-8"))


def in_mm(value):
    if isinstance(value, dict):
        return {key: each if key in ("hole", "from", "to") else in_mm(each) for key, each in value.items()}
    return [in_mm(each) for each in value] if isinstance(value, list | tuple) else f"{value} mm"


def section_file(folder, parts, forces, points, **more):
    """Lengths are in mm, forces in N and moments in Nmm, so that stresses need no factor."""
    forces = {name: f"{value} {'N*mm' if name[0] == 'M' else 'N'}" for name, value in forces.items()}
    model = {"kind": "section", "parts": in_mm(parts), "forces": forces, "stress_at": in_mm(points)}
    return write(folder / "section.yaml", model | more)


def values(path):
    return {name: result["value"] for name, result in klausurwerk.solve(path)[0]["results"].items()}


RECTANGLE = [{"rectangle": [40, 60]}]
TEE = [{"rectangle": [60, 20], "at": [0, 10]}, {"rectangle": [20, 60], "at": [0, 50]}]  # z_S = 30, I_y = 136e4
ANGLE = [{"rectangle": [10, 60], "at": [5, 30]}, {"rectangle": [30, 10], "at": [25, 5]}]
CIRCLE, RING = [{"circle": 20}], [{"circle": 20}, {"circle": 10, "hole": True}]
TRIANGLE = [{"polygon": [[-30, 0], [30, 0], [0, 90]]}]
CHANNEL = [{"wall": [[50, -50], [0, -50], [0, 50], [50, 50]], "t": 2}]  # I_y = 2e6/3
BEAM = [{"wall": [[-50, z], [50, z]], "t": 4} for z in (-50, 50)] + [{"wall": [[0, -50], [0, 50]], "t": 2}]
ZED = [{"wall": [[50, -50], [0, -50], [0, 50], [-50, 50]], "t": 2}]
BOX = [{"wall": [[-50, -50], [50, -50], [50, 50], [-50, 50], [-50, -50]], "t": 2}]  # I_y = 4e6/3
UNEVEN_BOX = [{"wall": [[50, -50], [-50, -50], [-50, 50], [50, 50]], "t": 2}, {"wall": [[50, 50], [50, -50]], "t": 4}]
TUBE, SLIT_TUBE = [{"circle": 50, "t": 2}], [{"arc": 50, "t": 2}]
FINNED = [*UNEVEN_BOX, {"wall": [[50, -50], [90, -50], [90, -30]], "t": 3}]
DEE = [{"arc": 50, "from": "0°", "to": "180°", "t": 2}, {"wall": [[-50, 0], [50, 0]], "t": 3}]
Q, T = {"Q_z": 1000}, {"M_T": 100000}

SHEAR = {
    "rectangle": (RECTANGLE, Q, [7, 15], 1.5 * 1000 / 2400 * (1 - 1 / 4)),
    "rectangle, both ways": (RECTANGLE, {"Q_y": -300, "Q_z": 400}, [0, 0], 1.5 * 500 / 2400),
    "rectangle's edge": (RECTANGLE, Q, [20, 30], 0),
    "web at the flange": (TEE, Q, [0, 20], 1000 * 1200 * 20 / (136e4 * 20)),
    "flange beside the web": (TEE, Q, [25, 20], 1000 * 1200 * 20 / (136e4 * 60)),
    "triangle, half way": (TRIANGLE, Q, [0, 45], 1.5 * 1000 / 2700),
    "circle": (CIRCLE, Q, [0, 10], 4 / 3 * 1000 / (400 * pi) * (1 - 1 / 4)),
    "ring": (RING, Q, [15, 0], 4 / 3 * 1000 / (300 * pi) * 700 / 500),
    "twisted circle": (CIRCLE, T, [12, 16], 2e5 / (pi * 20**3)),
    "circle where both add": (CIRCLE, Q | T, [20, 0], 2e5 / (pi * 20**3) + 4000 / (1200 * pi)),
    "circle where they oppose": (CIRCLE, Q | T, [-20, 0], 2e5 / (pi * 20**3) - 4000 / (1200 * pi)),
    "circle, at right angles": (CIRCLE, Q | T, [0, 10], hypot(1e5 / (pi * 20**3), 1000 / (400 * pi))),
    "channel's web": (CHANNEL, Q, [0, 0], 1000 * (5000 + 2500) / (2e6 / 3 * 2)),
    "channel's outer corner": (CHANNEL, Q, [-1, -51], 1000 * 5000 / (2e6 / 3 * 2)),
    "twisted channel": (CHANNEL, {"Q_z": -1000} | T, [25, 50], 1000 * 2500 / (2e6 / 3 * 2) + 3e5 / (200 * 4)),
    "I below the flange": (BEAM, Q, [0, -48], 1000 * (20000 + 4 * 49) / (13e6 / 6 * 2)),
    "Z": (ZED, Q, [0, 0], 9 / 7 * 1000 / 200),
    "box": (BOX, Q, [50, 0], 9 / 16 * 1000 / 200),
    "box on its axis": (BOX, Q | T, [0, 50], 1e5 / (2e4 * 2)),
    "box where both add": (BOX, Q | T, [50, 0], 9 / 16 * 5 + 2.5),
    "box where they oppose": (BOX, Q | T, [-50, 0], 9 / 16 * 5 - 2.5),
    "box under Q_y": (BOX, {"Q_y": 1000} | T, [0, -50], 9 / 16 * 5 + 2.5),
    # From the cut to the axis, ∫ S/t ds = 62 500/3 + 500 000 + 1 250 000/3 and ∫ ds/t = 87,5.
    "uneven box": (UNEVEN_BOX, Q, [50, 0], 1000 * (62500 / 3 + 500000 + 1250000 / 3) / 87.5 / (1.5e6 * 4)),
    "tube": (TUBE, Q, [30, 40], 1000 / (pi * 100) * 0.6),
    "twisted tube": (TUBE, Q | T, [-50, 0], 1e5 / (2 * pi * 2500 * 2) - 1000 / (pi * 100)),
    "tube, off the grid": (TUBE, Q, [20, -45.8], 1000 / (pi * 100) * 20 / hypot(20, 45.8)),
    "slit tube": (SLIT_TUBE, Q, [-50, 0], 2000 / (pi * 100)),
}


@pytest.mark.parametrize(
    "case", [each for each in CASES if each["model"].get("kind") == "section"], ids=lambda c: c["id"]
)
def test_course_problems(tmp_path, case):
    found = values(write(tmp_path / "section.yaml", case["model"]))
    assert {name: found[name] for name in case["expect"]} == pytest.approx(case["expect"], rel=case["rtol"])


@pytest.mark.parametrize("name", SHEAR)
def test_shear_stresses(tmp_path, name):
    parts, forces, point, expected = SHEAR[name]
    assert values(section_file(tmp_path, parts, forces, {"P": point}, ask=["P.tau"])) == {
        "P.tau": pytest.approx(expected)
    }


@pytest.mark.parametrize(
    ("parts", "point"), [(FINNED, [-50, 20]), (FINNED, [70, -50]), (DEE, [30, 40]), (DEE, [10, 0]), (ZED, [20, -50])]
)
@pytest.mark.parametrize("axis", [0, 1])
def test_flow_agrees_with_the_warping_of_the_joints(tmp_path, parts, point, axis):
    section = read_section(read_yaml(section_file(tmp_path, parts, Q, {"P": point}))).section
    shear = shear_at(section, CutForces(**{"Q_" + "yz"[axis]: sympy.S.One}), section.points["P"])
    flow = float(shear.of_shear[axis] * shear.cuts[axis].width)
    assert flow == pytest.approx(wall_flow_by_numbers(section, axis, shear.spot))


def test_skew_bending_of_a_zed(tmp_path):
    """I_y = 8/3, I_z = 2/3 and I_yz = 1, times t a³, give 3/7 and −6/7 of M/(t a²)."""
    found = values(section_file(tmp_path, ZED, {"M_y": 7e4}, {"tip": [50, -50], "corner": [0, -50]}))
    assert [found["tip.sigma"], found["corner.sigma"]] == pytest.approx([3 / 7 * 7e4 / 5000, -6 / 7 * 7e4 / 5000])


def test_signs_and_principal_stresses(tmp_path):
    forces = {"N": 24000, "M_y": 720000, "M_z": 320000, "Q_z": 32000}
    found = values(section_file(tmp_path, RECTANGLE, forces, {"P": [10, 15]}))
    sigma, tau = 10 + 15 - 10, 15
    expected = [sigma, tau, 7.5 + hypot(7.5, 15), 7.5 - hypot(7.5, 15), sqrt(sigma**2 + 3 * tau**2)]
    assert [found[f"P.{name}"] for name in ("sigma", "tau", "sigma_1", "sigma_2", "sigma_v")] == pytest.approx(expected)
    assert "I_T" not in found


def test_symbols(tmp_path):
    text = """{kind: section, parts: [{rectangle: [b, h]}], forces: {Q_z: F, M_y: -F*l}, stress_at: {P: [0, h/4]},
        ask: [P.tau, P.sigma]}"""
    found = klausurwerk.solve(write(tmp_path / "section.yaml", text))[0]["results"]
    assert {name: each["exact"] for name, each in found.items()} == {
        "P.tau": "9*F/(8*b*h)",
        "P.sigma": "-3*F*l/(b*h^2)",
    }


def test_a_branch_has_only_its_normal_stress(tmp_path):
    problem = FixedProblem(section_file(tmp_path, BEAM, Q | {"N": 1000}, {"P": [0, -50]}))
    assert [name for name in problem.results() if "." in name] == ["P.sigma"]
    assert "move it into the one that is meant" in problem.file.warnings[0]


@pytest.mark.parametrize(
    ("parts", "forces", "points", "more", "cause"),
    [
        (RECTANGLE, T, {"P": [0, 0]}, {}, "torsion is defined for thin walls, a circle and a ring"),
        (RECTANGLE, Q, {"P": [0, 31]}, {}, "point P: it lies outside"),
        (RING, {"N": 1}, {"P": [0, 0]}, {}, "point P: it lies outside"),
        (CHANNEL, Q, {"P": [2, 0]}, {}, "point P: it lies outside"),
        (BEAM, Q, {"P": [0, 50]}, {"ask": ["P.tau"]}, "walls with different shear stresses"),
        ([*BOX, {"wall": [[0, -50], [0, 50]], "t": 2}], Q, {"P": [50, 0]}, {}, "one cell at most"),
        ([*RECTANGLE, {"wall": [[0, 30], [0, 90]], "t": 2}], Q, {"P": [0, 0]}, {}, "solid or thin-walled throughout"),
        ([*RECTANGLE, {"circle": 5, "at": [8, 0], "hole": True}], Q, {"P": [0, 0]}, {}, "several webs"),
        ([*RECTANGLE, {"rectangle": [40, 10], "at": [0, 50]}], Q, {"P": [0, 0]}, {}, "fall apart"),
        ([{"wall": [[0, 0], [0, 90]], "t": 2}], {"M_z": 5}, {"P": [0, 0]}, {}, "in one line"),
        (RECTANGLE, {"Q_x": 1}, {}, {}, "Q_x"),
        (RECTANGLE, {"N": 0}, {}, {}, "not zero"),
        (RECTANGLE, Q, {"a.b": [0, 0]}, {}, "cannot name a point"),
        (RECTANGLE, Q, {"P": [0, 0]}, {"ask": ["R.tau"]}, "needs the point R"),
        (RECTANGLE, Q, {"P": [0, 0]}, {"ask": ["P.sgima"]}, "did you mean 'P.sigma'"),
        (RECTANGLE, Q, {}, {"ask": ["A", "A"]}, "asked twice"),
        (RECTANGLE, Q, {}, {"ask": ["y_M"]}, "has no y_M"),
        (RECTANGLE, Q, {}, {"ask": ["f"]}, "no 'beam'"),
        (CIRCLE, Q, {}, {"ask": ["phi_1"]}, "all axes are principal"),
    ],
)
def test_refusals(tmp_path, parts, forces, points, more, cause):
    with pytest.raises(InputError, match=cause):
        klausurwerk.solve(section_file(tmp_path, parts, forces, points, **more))
