"""The pages about stresses in a section, and those of a section that names what it asks."""

from math import hypot, sqrt

import pytest

from klausurwerk.algebra.givens import Givens, measured, unit_size
from klausurwerk.errors import InputError
from klausurwerk.files.yamlfile import read_yaml
from klausurwerk.methods.section.member_stress import MemberStresses
from klausurwerk.methods.section.stress_figures import section_figure
from klausurwerk.paper.workload import workload_of
from klausurwerk.problem_files.section_file import read_section
from klausurwerk.sources.problem_file import FixedProblem
from klausurwerk.working.problem import Part
from klausurwerk.working.worksheet import Worksheet
from mechanics.test_section_stress import (
    ANGLE,
    BEAM,
    BOX,
    CHANNEL,
    CIRCLE,
    DEE,
    RECTANGLE,
    SHEAR,
    TEE,
    ZED,
    Q,
    T,
    section_file,
    values,
)
from methods.test_worked_problems import CHECKS
from support import ROOT, built, drafts, graded, verdicts, write

ALL = {"N": -5000, "Q_y": -400, "Q_z": 1000, "M_y": 200000, "M_z": -90000}


def boxes(problem):
    """The value of each box in its unit, after the checks that hold for every worked problem."""
    for check in CHECKS:
        check(problem)
    assert workload_of(problem)
    return {each.name: float(problem.number(each) / unit_size(each.unit)) for each in problem.answers if each.has_box}


def on_the_sheet(results):
    return {"_".join(reversed(name.split("."))): value for name, value in results.items()}


@pytest.mark.parametrize(
    "name",
    [
        "rectangle, both ways",
        "rectangle's edge",
        "triangle, half way",
        "ring",
        "circle where they oppose",
        "twisted channel",
        "box on its axis",
        "box where they oppose",
        "uneven box",
        "twisted tube",
    ],
)
def test_shear_stresses_by_hand(tmp_path, name):
    parts, forces, point, expected = SHEAR[name]
    problem = FixedProblem(section_file(tmp_path, parts, forces, {"P": point})).problem()
    assert boxes(problem)["tau_P"] == pytest.approx(expected)


@pytest.mark.parametrize(
    ("parts", "forces", "point"),
    [
        (ANGLE, ALL, [5, 35]),
        (ZED, ALL | T, [20, -50]),
        (DEE, Q | {"M_T": -30000, "N": 900}, [30, 40]),
        (CIRCLE, ALL | T, [-7, 9]),
        (BEAM, Q | {"N": 1000}, [0, -50]),
    ],
)
def test_pages_agree_with_the_closed_forms(tmp_path, parts, forces, point):
    path = section_file(tmp_path, parts, forces, {"P": point})
    found, results = boxes(FixedProblem(path).problem()), on_the_sheet(values(path))
    assert "sigma_P" in found and found == pytest.approx({name: results[name] for name in found})


@pytest.mark.parametrize(
    ("model", "ask"),
    [
        ("eccentric-ring", ["z_S", "I_y"]),
        ("channel", ["A", "I_z", "phi_1", "y_M", "z_M"]),
        ("channel", ["I_T", "I_2"]),
        ("z-section-cantilever", ["sigma_max"]),
        ("z-section-cantilever", ["A", "I_yz", "beta"]),
        ("stresses-in-a-tee", ["R.sigma"]),
        ("stresses-in-a-tee", ["I_z", "P.sigma_2"]),
    ],
)
def test_a_file_gets_what_it_asks_for(tmp_path, model, ask):
    path = ROOT / "examples" / f"{model}.yaml"
    asking = write(tmp_path / "asking.yaml", f"{path.read_text('utf-8')}ask: [{', '.join(ask)}]\n")
    everything, problem = values(path), FixedProblem(asking).problem()
    expected = {name: everything[name] for name in ask}
    assert list(values(asking).items()) == list(expected.items())
    assert len(problem.answers) == len(ask) and boxes(problem) == pytest.approx(on_the_sheet(expected))


def test_one_sheet_has_one_method(tmp_path):
    path = section_file(tmp_path, CHANNEL, Q, {"P": [0, 0]}, ask=["P.tau", "y_M"])
    assert values(path) == pytest.approx({"P.tau": 5.625, "y_M": -3 * 50**2 / (6 * 50 + 100)})
    with pytest.raises(InputError, match="cannot ask for y_M; those of shear-centre can"):
        FixedProblem(path).problem()


@pytest.mark.parametrize(
    ("parts", "point", "sigma", "tau"),
    [
        (TEE, [0, 20], -4000 / 2400 - 2e6 * 10 / 136e4, 3000 * 24000 / (136e4 * 20)),
        (RECTANGLE, [0, 15], -4000 / 2400 + 2e6 * 15 / 72e4, 3000 * 9 / 8 / 2400),
        (BOX, [50, 0], -4000 / 800, 9 / 16 * 3000 / 200),
    ],
)
def test_stresses_on_the_sheet_of_a_structure(tmp_path, parts, point, sigma, tau):
    section = read_section(read_yaml(section_file(tmp_path, parts, Q, {"P": point}))).section
    sheet = Worksheet("thermal-bar", Givens((measured("F", 1, "kN"), measured("l", 2, "m"))))
    for name, rule, unit in (("A", "3 F", "kN"), ("N_1", "-4 F", "kN"), ("Q_1", "-A", "kN"), ("M_1", "F l", "kNm")):
        sheet.show(sheet.calculate(name, rule, unit))
    stresses, forces = MemberStresses(sheet, section), {"N": "N_1", "Q_z": "Q_1", "M_y": "M_1"}
    names = [stresses.stress(kind, "P", forces) for kind in ("sigma", "sigma_v", "tau")]
    problem = sheet.problem([], [Part((), tuple(sheet.answer(name, 1, "N/mm^2") for name in names))])
    assert list(boxes(problem).values()) == pytest.approx([sigma, sqrt(sigma**2 + 3 * tau**2), tau])
    figure, text = section_figure(section)
    assert not figure.crowded and "Der Punkt\u00a0P liegt bei " in text


def test_the_template_has_twelve_outlines_and_more():
    for mode in ("numeric", "symbolic"):
        assert len({each.layout.split("/")[0] for each in drafts("section-stress", {}, mode, 80)}) == 14


def student(z_S=None, steiner=1, width=4):
    """The boxes of a flange 12 × 2 cm on two webs 2 × 14 cm, under N = 160 kN, Q = 100 kN and M = 20 kNm."""
    A, N, Q, M = 24 + 56, 1600, 1000, 20000  # such that stresses are in N/mm²
    z_S = z_S or (24 * 1 + 56 * 9) / A
    I_y = 12 * 2**3 / 12 + 4 * 14**3 / 12 + steiner * (24 * (z_S - 1) ** 2 + 56 * (9 - z_S) ** 2)
    top, bottom, sigma = (N / A + M / I_y * (z - z_S) for z in (0, 16, 2))
    at_P, at_S = 24 * (z_S - 1), 24 * (z_S - 1) + 2 * (z_S - 2) ** 2
    tau, largest = Q * at_P / (I_y * width), Q * at_S / (I_y * 4)
    radius = hypot(sigma / 2, tau)
    found = {"1a.1": A, "1a.2": z_S, "1b": I_y, "1c.1": top, "1c.2": bottom, "1c.3": z_S - N * I_y / (A * M)}
    found |= {"1d.1": tau, "1d.2": largest, "1e.1": sigma, "1e.2": sigma / 2 + radius, "1e.3": sigma / 2 - radius}
    found |= {"1z.1": at_P, "1z.2": 2 * (16 - z_S) ** 2}  # this one is asked of the lower part
    return {id: f"{value:.4g}" for id, value in found.items()}


def test_a_slip_costs_once(tmp_path):
    (variant,) = built(tmp_path, ["section-stress"], format=2, variants=1, seed=3)["variants"]
    assert variant["problems"][0]["givens"] == {"N": "160", "Q_z": "100", "M_y": "20"}
    scripts = {"": student(), "1b": student(steiner=0), "1d.1": student(width=12), "1a.2": student(z_S=7.3)}
    rows = [{"student": str(n), "variant": variant["id"]} | each for n, each in enumerate(scripts.values(), 1)]
    for first, marked in zip(scripts, graded(tmp_path, rows), strict=True):
        assert marked["points"] >= 16.5 if first else marked["points"] == 18
        assert [id for id, verdict in verdicts(marked).items() if verdict == "wrong"] == [first] * bool(first)
