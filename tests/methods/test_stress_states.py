"""Files and the template of a plane stress state, against values worked by hand."""

import json
from math import atan2, cos, degrees, hypot, radians, sin, sqrt

import pytest

import klausurwerk
from klausurwerk.algebra.symbolic import symbol
from klausurwerk.sources.problem_file import FixedProblem
from methods.test_worked_problems import answers_are_marked_once, equations_hold, routes_give_the_answers
from support import DATA, built, drafts, fields_of, graded, write

STEEL = "\nE: 210 GPa\nnu: 0.3"
PRINCIPAL = ("sigma_1", "sigma_2", "phi_1", "tau_max", "sigma_v")


def state(tmp_path, text):
    return write(tmp_path / "state.yaml", f"kind: stress-state\n{text}")


def solved(path):
    return klausurwerk.solve(path)[0]["results"]


def values(path):
    return {name: result["value"] for name, result in solved(path).items()}


def checked_problem(path):
    problem = FixedProblem(path).problem()
    for check in (equations_hold, answers_are_marked_once, routes_give_the_answers):
        check(problem)
    return problem


def test_the_course_problem(tmp_path):
    (course,) = (
        each for each in json.loads((DATA / "course-problems.json").read_text("utf-8")) if each["id"] == "plane-stress"
    )
    found = solved(write(tmp_path / "state.json", course["model"]))
    assert {name: found[name]["value"] for name in course["expect"]} == pytest.approx(course["expect"], rel=1e-3)
    assert {name: each["unit"] for name, each in found.items()} == (
        dict.fromkeys(("sigma_x", "sigma_y", "tau_xy", "sigma_1", "sigma_2", "tau_max", "sigma_v"), "N/mm^2")
        | dict.fromkeys(("epsilon_x", "epsilon_y", "epsilon_z", "gamma_xy", "epsilon_1", "epsilon_2"), "")
        | {"phi_1": "°"}
    )


@pytest.mark.parametrize(
    ("stress", "expected"),
    [
        ("sigma_x: 50 MPa, sigma_y: 50 MPa, tau_xy: -20 MPa", (70, 30, -45, 20, sqrt(3700))),
        ("sigma_x: -5 kN/cm^2, sigma_y: 3 kN/cm^2", (30, -50, 90, 40, 70)),
        ("sigma_x: -80 MPa", (0, -80, 90, 40, 80)),
        ("tau_xy: 40 MPa", (40, -40, 45, 40, 40 * sqrt(3))),
        ("sigma_x: -50 MPa, sigma_y: -50 MPa", (-50, -50, 0, 0, 50)),
        ("sigma_y: 60 MPa, tau_xy: -40 MPa", (80, -20, 116.565051, 50, sqrt(8400))),
        ("sigma_x: 60, tau_xy: 40", (80, -20, 26.565051, 50, sqrt(8400))),
    ],
)
def test_special_states(tmp_path, stress, expected):
    path = state(tmp_path, f"stress: {{{stress}}}")
    assert [values(path)[name] for name in PRINCIPAL] == pytest.approx(expected)
    asked = {answer.name for answer in checked_problem(path).answers}
    is_hydrostatic = expected[3] == 0
    assert asked == {*PRINCIPAL, "sketch"} - ({"phi_1", "sketch"} if is_hydrostatic else set())


@pytest.mark.parametrize("angles", [(0, 45, 90), (0, 120, 240), (-17, 40, 83.5), (90, 15, 150)])
def test_a_rosette_gives_back_the_stresses_that_cause_its_readings(tmp_path, angles):
    x, y, gamma = (100 + 0.3 * 40) / 210_000, (-40 - 0.3 * 100) / 210_000, 2.6 * 30 / 210_000
    turns = {angle: radians(angle) for angle in angles}
    readings = {n: x * cos(a) ** 2 + y * sin(a) ** 2 + gamma * sin(a) * cos(a) for n, a in turns.items()}
    gauges = ", ".join(f"{angle}°: {1e6 * strain:.5f} µm/m" for angle, strain in readings.items())
    path = state(tmp_path, f"rosette: {{{gauges}}}{STEEL}")
    found = values(path)
    assert [found["sigma_x"], found["sigma_y"], found["tau_xy"]] == pytest.approx([100, -40, 30])
    assert found["epsilon_z"] == pytest.approx(-0.3 * 60 / 210_000)
    assert found["epsilon_1"] == pytest.approx((x + y) / 2 + hypot(x - y, gamma) / 2)
    assert float(checked_problem(path).values["tau_xy"]) == pytest.approx(30_000)


def test_equal_readings_at_odd_angles_leave_no_shear(tmp_path):
    found = values(state(tmp_path, "rosette: {0°: 0.5 ‰, 20°: 0.5 ‰, 70°: 0.5 ‰}" + STEEL))
    assert (found["sigma_1"], found["tau_max"]) == (pytest.approx(150), 0)


def test_symbols(tmp_path):
    path = state(tmp_path, "stress: {sigma_x: 5*s, sigma_y: -s, tau_xy: 4*s}\nE: E\nnu: nu\ncut: alpha")
    found, expected = solved(path), {"sigma_1": "7*s", "sigma_2": "-3*s", "epsilon_1": "(7 + 3*nu)*s/E"}
    for name, formula in (expected | {"tau_xieta": "4*s*cos(2*alpha) - 3*s*sin(2*alpha)"}).items():
        assert klausurwerk.check(found[name]["exact"], formula, symbols=["s", "E", "nu", "alpha"]).verdict == "correct"
    assert found["phi_1"]["value"] == pytest.approx(degrees(atan2(4, 3)) / 2)
    assert checked_problem(path).values["sigma_2"] == -3 * symbol("s")


def test_a_rosette_in_symbols_has_a_number_for_its_angle(tmp_path):
    problem = checked_problem(state(tmp_path, "rosette: {0°: 2*e, 45°: 2*e, 90°: -e}\nE: E\nnu: nu\nask: phi_1"))
    assert float(problem.number(problem.answers[0])) == pytest.approx(radians(22.5))


@pytest.mark.parametrize(("stresses", "expected"), [((70, 70, 20), 90), ((-50, 10, 40), 100), ((-130, -50, 30), 140)])
def test_tresca_counts_the_third_principal_stress(tmp_path, stresses, expected):
    sigma_x, sigma_y, tau = stresses
    text = f"stress: {{sigma_x: {sigma_x}, sigma_y: {sigma_y}, tau_xy: {tau}}}\nhypothesis: tresca\nask: sigma_v"
    path = state(tmp_path, text)
    assert values(path) == pytest.approx({"sigma_v": expected})
    assert checked_problem(path).values["sigma_v"] == expected


def test_a_file_gets_what_it_asks_for(tmp_path):
    text = "stress: {sigma_x: 80 MPa, tau_xy: 20 MPa}\ncut: 45°\nask: [sigma_xi, tau_xieta"
    assert values(state(tmp_path, text + "]")) == pytest.approx({"sigma_xi": 60, "tau_xieta": -40})
    plain = FixedProblem(state(tmp_path, text + "]")).problem()
    assert [each.name for each in plain.answers] == ["sigma_xi", "tau_xieta"] and "sigma_1" not in plain.values
    drawn = FixedProblem(state(tmp_path, text + ", mohr_circle]")).problem(sketches=False)
    assert drawn.answers[-1].canvas


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("E: 210 GPa", 1, "either 'stress' or 'rosette'"),
        ("stress: {sigma_z: 5 MPa}", 2, "sigma_z"),
        ("stress: {sigma_x: 5 kN}", 2, "dimension"),
        ("stress: {sigma_x: 60}" + STEEL, 2, "a unit is missing in '60'"),
        ("stress: {sigma_x: s + 5 MPa}", 2, "adds a plain stress"),
        ("stress: {sigma_x: 5 MPa}\nE: 210 GPa", 3, "add nu"),
        ("stress: {sigma_x: 5 MPa}\nE: 210 GPa\nnu: 3", 4, "0.5 at most"),
        ("stress: {sigma_x: 5 MPa}\ncut: 30", 3, "needs its unit"),
        ("stress: {sigma_x: 5 MPa}\nask: [epsilon_x]", 3, "needs a material"),
        ("stress: {sigma_x: 5 MPa}\nask: [sigma1]", 3, "did you mean 'sigma_1'"),
        ("stress: {sigma_x: 5 MPa}\nask: [sigma_x]", 3, "nothing to ask"),
        ("rosette: {0°: 0.001, 45°: 0.002, 90°: 0}", 2, "add E and nu"),
        ("rosette: {0°: 0.001, 45°: 0.002}" + STEEL, 2, "three gauges"),
        ("rosette: {0°: 0.001, 45°: 0.002, 180°: 0}" + STEEL, 2, "lie in one line"),
        ("rosette: {0°: 0.001, beta: 0.002, 90°: 0}" + STEEL, 2, "needs a value"),
        ("rosette: {0°: 500, 45°: 200, 90°: 0}" + STEEL, 2, "is not small"),
    ],
)
def test_bad_files(tmp_path, text, line, cause):
    with pytest.raises(klausurwerk.InputError, match=cause) as caught:
        FixedProblem(state(tmp_path, text)).problem()
    assert caught.value.line == line


def by_hand(x, y, gamma, modulus, nu, phi):
    """The boxes of a student who has these strains, with the angle in radians."""
    sigma_x, sigma_y = (modulus / (1 - nu**2) * (own + nu * other) for own, other in ((x, y), (y, x)))
    tau, centre, half = modulus * gamma / (2 + 2 * nu), (sigma_x + sigma_y) / 2, (sigma_x - sigma_y) / 2
    first, second = centre + hypot(half, tau), centre - hypot(half, tau)
    return {
        "epsilon_x": 1000 * x, "epsilon_y": 1000 * y, "gamma_xy": 1000 * gamma,
        "sigma_x": sigma_x, "sigma_y": sigma_y, "tau_xy": tau, "G": modulus / (2 + 2 * nu), "sigma_m": centre,
        "sigma_xi": centre + half * cos(2 * phi) + tau * sin(2 * phi),
        "tau_xieta": tau * cos(2 * phi) - half * sin(2 * phi),
        "sigma_1": first, "sigma_2": second, "phi_1": degrees(atan2(tau, half)) / 2, "tau_max": (first - second) / 2,
        "sigma_v": sqrt(first**2 - first * second + second**2),
    }  # fmt: skip


def test_an_own_template_is_marked_with_follow_through(tmp_path):
    text = """kind: stress-state
parameters: {e_a: {values: [0.5, 0.6], unit: ‰}, e_b: {values: [0.4], unit: ‰}, e_c: {values: [-0.2], unit: ‰}}
rosette: {0°: e_a, 45°: e_b, 90°: e_c}
cut: 25°
ask: [gamma_xy, sigma_x, sigma_y, tau_xy, sigma_xi, tau_xieta, sigma_1, sigma_2, phi_1, tau_max, sigma_v]"""
    write(tmp_path / "own.yaml", text + STEEL)
    (variant,) = built(tmp_path, ["own.yaml"], variants=1, format=2)["variants"]
    numerator, denominator = variant["problems"][0]["givens"]["e_a"].split("/")
    x = int(numerator) / int(denominator)

    def script(share_of_gamma):
        boxes = by_hand(x, -0.0002, share_of_gamma * (0.0008 - x + 0.0002), 210_000, 0.3, radians(25))
        return {"variant": variant["id"]} | {each["id"]: f"{boxes[each['label']]:.3g}" for each in fields_of(variant)}

    (right,), (halved,) = (graded(tmp_path, [script(share)]) for share in (1, 0.5))
    assert {field["verdict"] for field in right["fields"].values()} == {"correct"}
    assert [slip["kind"] for slip in halved["slips"]] == ["factor"] and halved["points"] >= 0.85 * right["points"]


@pytest.mark.parametrize("mode", ["numeric", "symbolic"])
def test_the_template_has_many_layouts_and_no_small_result(mode):
    drawn = drafts("stress-state", {}, mode, 30)
    assert len({each.layout for each in drawn}) >= 12
    assert {each.layout.split("/")[1] for each in drawn} == {"tension", "mixed", "compression"}
    assert all(result != 0 for each in drawn for result in each.results)
