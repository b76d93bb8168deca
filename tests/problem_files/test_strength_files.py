"""The files of buckling and of a shaft's design, against Euler's formula and M/W worked by hand."""

from math import pi

import pytest

import klausurwerk
from klausurwerk.sources.problem_file import FixedProblem
from methods.test_worked_problems import CHECKS
from support import ROOT, built, faultless, graded, verdicts, write

COLUMN, SHAFT = "kind: buckling\n", "kind: shaft-design\n"
PINNED = COLUMN + "ends: [pin, pin]\nlength: 2 m\n"
SIMPLE = SHAFT + "lengths: [0.2 m, 0.3 m]\nbearings: [A, C]\n"
LOADED = SIMPLE + "loads: [{node: B, Fz: 5 kN}]\n"
TEE = "[{rectangle: [80 mm, 10 mm], at: [0, 5 mm]}, {rectangle: [10 mm, 50 mm], at: [0, 35 mm]}]"
TEE_INERTIA = 80 * 10**3 / 12 + 10 * 50**3 / 12 + 800 * 500 / 1300 * 30**2  # mm⁴


def results(path):
    found = klausurwerk.solve(path)[0]["results"]
    return {name: each["exact"] if each["value"] is None else each["value"] for name, each in found.items()}


def test_the_examples():
    inertia = (100 * 60**3 - 90 * 50**3) / 12
    critical, column = pi**2 * 210 * inertia / 2800**2, results(ROOT / "examples" / "column.yaml")
    assert [column[name] for name in ("I_z", "axis", "F_krit", "sigma_krit", "S_k")] == pytest.approx(
        [inertia, "z", critical, critical / 1.5, critical / 80]
    )
    shaft = results(ROOT / "examples" / "stepped-shaft.yaml")
    diameters = [(32 * moment / (pi * 120)) ** (1 / 3) for moment in (2e6, 0.8e6)]
    assert [shaft[name] for name in ("A_z", "C_z", "d_1", "d_2")] == pytest.approx([-5, -11, *diameters])


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (COLUMN + "ends: [clamp, free]\nlength: 2 m\nEI: 120 kNm^2", {"l_k": 4, "F_krit": pi**2 * 120 / 16}),
        (
            PINNED + "E: 70 GPa\nI: 2 cm^4\nA: 3 cm^2\nF: 900 N",
            {"l_k": 2, "F_krit": 350 * pi**2, "sigma_krit": 350 * pi**2 / 300, "S_k": 350 * pi**2 / 900},
        ),
        (
            PINNED + "E: 210 GPa\nparts: [{circle: 15 mm}]\nalpha: 1.2e-5",
            {
                "I_y": pi * 15**4 / 4,
                "l_k": 2,
                "F_krit": pi**3 * 210 * 15**4 / 4 / 2000**2,
                "DeltaT_krit": (pi * 7.5 / 2000) ** 2 / 1.2e-5,
            },
        ),
        (
            PINNED + f"E: 210 GPa\nparts: {TEE}",
            {
                "I_y": TEE_INERTIA,
                "I_z": (10 * 80**3 + 50 * 10**3) / 12,
                "axis": "y",
                "l_k": 2,
                "F_krit": pi**2 * 210 * TEE_INERTIA / 2000**2,
                "sigma_krit": pi**2 * 210_000 * TEE_INERTIA / 2000**2 / 1300,
            },
        ),
        (
            COLUMN + "columns: [{ends: [clamp, free], length: l, EI: EI}, {ends: [pin, pin], length: l, EI: EI}]",
            {"bar": "B", "F_krit": "pi^2*EI/l^2", "foot": "1", "head": "1"},
        ),
        (
            SHAFT + "lengths: [0.2 m, 0.3 m, 0.2 m]\nbearings: [A, D]\nstress: 100 MPa\nbore: 0.5\n"
            "loads: [{node: B, Fz: 800 N}, {node: C, Fz: 800 N}]",
            {"A_z": -800, "D_z": -800, "M_max": 160, "W_erf": 1.6, "d": (32 * 1600 / (pi * 15 / 16)) ** (1 / 3)},
        ),
        (
            SHAFT + "lengths: [0.3 m, 0.2 m]\nclamp: A\nloads: [{node: C, Fz: 2 kN}]\n"
            "diameter: [50 mm, 30 mm]\nshoulder: B",
            {
                "A_z": -2,
                "M_R_A": 1,
                "W_1": pi * 125 / 32,
                "W_2": pi * 27 / 32,
                "place": "B",
                "sigma_max": 32 * 0.4e6 / (pi * 30**3),
            },
        ),
        (
            SHAFT + "lengths: [a, 2*a]\nbearings: [A, C]\nloads: [{node: B, Fz: F}]\ndiameter: D",
            {"A_z": "-2*F/3", "C_z": "-F/3", "W": "pi*D^3/32", "place": "B", "sigma_max": "64*F*a/(3*pi*D^3)"},
        ),
    ],
)
def test_results_and_pages(tmp_path, text, expected):
    path = write(tmp_path / "file.yaml", text)
    assert results(path) == pytest.approx(expected)
    problem = FixedProblem(path).problem()
    for check in CHECKS:
        check(problem)


def test_a_shaft_of_open_proportions_has_no_diagram(tmp_path):
    text = SHAFT + "lengths: [a, b]\nbearings: [A, C]\nloads: [{node: B, Fz: F}]\nstress: sigma_zul"
    problem = FixedProblem(write(tmp_path / "shaft.yaml", text)).problem()
    assert [each.name for each in problem.answers][2:] == ["place", "M_max", "W_erf", "d"]


def test_own_templates_in_an_exam(tmp_path):
    write(tmp_path / "column.yaml", PINNED + "parameters: {P: {values: [20, 30], unit: kN}}\nEI: 50 kNm^2\nF: P")
    shaft = "parameters: {F: {values: [4, 6], unit: kN}}\nloads: [{node: B, Fz: F}]\nstress: 120 MPa"
    write(tmp_path / "shaft.yaml", SIMPLE + shaft)
    variants = built(tmp_path, ["column.yaml", "shaft.yaml"], variants=2, format=2)["variants"]
    assert {each["problems"][0]["givens"]["P"] for each in variants} == {"20", "30"}
    students = graded(tmp_path, list(map(faultless, variants)))
    assert {verdict for student in students for verdict in verdicts(student).values()} == {"correct"}


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (COLUMN + "ends: [pin, free]\nlength: 2 m\nEI: EI", 2, "can move freely"),
        (COLUMN + "ends: [free, clamp]\nlength: 2 m\nEI: EI", 2, "the foot comes first"),
        (PINNED + "E: 210 GPa", 4, "give the stiffness in one way"),
        (PINNED + "EI: 50", 4, "a unit is missing"),
        (PINNED + "EI: EI\nF: -5 kN", 5, "must be positive"),
        (PINNED + "EI: EI\nT: 20", 5, "needs the coefficient"),
        (PINNED + "EI: EI\nalpha: 1.2e-5", 5, "needs its area"),
        (PINNED + "E: E\nparts: [{polygon: [[0, 0], [4 cm, 0], [0, 3 cm]]}]", 5, "no principal axes"),
        (PINNED + "E: E\nparts: [{rectangle: [b, h]}]", 5, "which axis is the weaker"),
        (COLUMN + "columns: [{ends: [pin, pin], length: l, EI: EI}, {ends: [pin, pin], length: l, EI: EI}]", 2, "two"),
        (COLUMN + "columns: [{ends: [pin, pin], length: a, EI: EI}, {ends: [pin, pin], length: b, EI: EI}]", 2, "open"),
        (LOADED, 1, "give either the permitted 'stress'"),
        (LOADED + "diameter: [40 mm, 30 mm]", 5, "has two diameters"),
        (LOADED + "stress: 100 MPa\nshoulder: C", 6, "between the ends"),
        (LOADED + "stress: 100 MPa\nbore: 1", 6, "from 0 up to 1"),
        (LOADED + "stress: 100", 5, "a unit is missing"),
        (LOADED + "diameter: 40", 5, "a unit is missing"),
        (LOADED + "stress: 100 MPa\ngiven: {d: 1 m}", 6, "d is the diameter that is asked"),
        (SIMPLE + "loads: [{node: E, Fz: 5 kN}]\nstress: 100 MPa", 4, "unknown point 'E'"),
        (SIMPLE + "loads: [{node: A, Fz: 5 kN}]\nstress: 100 MPa", 4, "no bending moment"),
        (SIMPLE + "loads: [{node: B, M: 1 kNm}]\nstress: 100 MPa\nshoulder: B", 4, "a moment on the shoulder"),
    ],
)
def test_bad_files(tmp_path, text, line, cause):
    with pytest.raises(klausurwerk.InputError, match=cause) as caught:
        klausurwerk.solve(write(tmp_path / "file.yaml", text))
    assert caught.value.line == line
