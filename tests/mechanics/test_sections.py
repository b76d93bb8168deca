"""Cross-sections from a lecturer's file: printed values, closed forms, and a raster that knows no formula."""

import random
import re
from fractions import Fraction
from itertools import pairwise
from math import cos, pi, radians, sin

import numpy as np
import pytest
import yaml

import klausurwerk
from klausurwerk.algebra.evaluate import evaluate
from klausurwerk.algebra.formula import At
from klausurwerk.algebra.units import LENGTH, Quantity
from klausurwerk.document.tree import lines_of, scenes_of
from klausurwerk.drawing.scene import Label
from klausurwerk.paper import pages
from klausurwerk.paper.scoring import scored
from klausurwerk.render.latex import to_latex
from klausurwerk.sources.problem_file import FixedProblem
from methods.test_examples import results
from methods.test_worked_problems import CHECKS, labels_are_clear, transcribed
from support import ROOT, built, drafts, faultless, fields_of, graded, verdicts, write


def section(tmp_path, *parts, **more):
    return write(tmp_path / "section.yaml", yaml.safe_dump({"kind": "section", "parts": list(parts)} | more))


def checked(path, method=None):
    problem = FixedProblem(path).problem(method)
    for check in CHECKS[:-1]:
        check(problem)
    return problem


def printed(problem, page=pages.sheet):
    return " ".join(to_latex(page(pages.Cover("Test"), [scored(problem, 1)])).replace("~", " ").split())


def labels(problem):
    """Of the figures that pose it."""
    shapes = (shape for scene in scenes_of(problem.statement) for shape in scene.shapes)
    return [transcribed(shape.content).replace(" ", "") for shape in shapes if isinstance(shape, Label)]


def in_mm(points):
    return [[f"{each} mm" for each in point] for point in points]


def test_the_eccentric_ring():
    found = results(ROOT / "examples" / "eccentric-ring.yaml")
    assert [found["y_S"], found["I_1"], found["I_2"]] == pytest.approx([-5 / 3, 117_810, 107_338], rel=5e-6)


def test_the_z_section():
    """The source gives the angle without its sign."""
    found = results(ROOT / "examples" / "z-section-cantilever.yaml")
    assert [found["I_y"], found["I_z"], found["I_yz"]] == [1472, 176, -336]
    assert [round(found["I_1"]), round(found["I_2"]), round(found["phi_1"], 1), round(found["f"], 2)] == [
        1554,
        94,
        -13.7,
        3.46,
    ]
    # σ = M (I_z z + I_yz y)/(I_y I_z − I_yz²) with M = −200 kNcm, at the corner y = 1, z = −8 cm
    assert found["sigma_max"] == pytest.approx(10 * 200 * (176 * 8 + 336) / (1472 * 176 - 336**2))
    assert np.tan(radians(found["beta"])) == pytest.approx(336 / 176)


def test_the_strongest_rectangle():
    found = results(ROOT / "examples" / "round-bar.yaml")
    assert [found["b"], found["h"]] == pytest.approx([100 / 3**0.5, 100 * (2 / 3) ** 0.5])
    assert [round(found["p"], 1), round(found["M_max"], 2)] == [-34.7, 12.83]


def test_results_in_symbols_need_no_proportions(tmp_path):
    path = section(tmp_path, {"rectangle": ["b", "h"]}, {"circle": "r", "hole": True})
    found = klausurwerk.solve(path)[0]["results"]
    assert klausurwerk.check(found["I_y"]["exact"], "b*h^3/12 - pi*r^4/4").verdict == "correct"
    with pytest.raises(klausurwerk.InputError, match="proportions are open"):
        FixedProblem(path).problem()


@pytest.mark.parametrize(
    ("parts", "centre"),
    [
        ([{"wall": [[6, -7], [0, -7], [0, 7], [6, 7]]}], (-3 * 36 / (6 * 6 + 14), 0)),
        ([{"wall": [[9, 2], [1, 2], [1, 8]]}], (1, 2)),
        ([{"wall": [[-4, 3], [4, 3]]}, {"wall": [[0, 3], [0, 12]]}], (0, 3)),
        ([{"wall": [[5, 0], [1, 0], [1, 10], [-3, 10]]}], (1, 5)),
        (
            [{"wall": [[-6, 0], [6, 0]]}, {"wall": [[0, 0], [0, 9]]}, {"wall": [[-3, 9], [3, 9]]}],
            (0, 9 * 27 / (216 + 27)),
        ),
        ([{"arc": 5}], (-10, 0)),
        ([{"arc": 5, "at": [1, 2], "from": "0°", "to": "180°"}], (1, 2 + 20 / pi)),
        (
            [{"arc": 5, "from": "-60°", "to": "60°"}],
            (10 * (sin(pi / 3) - pi / 6) / (pi / 3 - sin(pi / 3) * cos(pi / 3)), 0),
        ),
        ([{"wall": [[4, -3], [0, 0], [4, 3]]}], (0, 0)),
        # With lips of length c: e = b (3 b h² + 6 c h² − 8 c³)/(h³ + 6 b h² + 6 c h² − 12 c² h + 8 c³)
        ([{"wall": [[4, -3], [4, -5], [0, -5], [0, 5], [4, 5], [4, 3]]}], (-4 * 2336 / 4184, 0)),
    ],
)
def test_shear_centres_of_the_tables(tmp_path, parts, centre):
    path = section(tmp_path, *(part | {"t": 0.1} for part in parts))
    found = results(path)
    assert [found["y_M"], found["z_M"]] == pytest.approx(centre, abs=1e-9)
    checked(path)
    checked(path, "section-properties")


def test_the_channel_in_symbols(tmp_path):
    path = section(tmp_path, {"wall": [["b", "-h/2"], [0, "-h/2"], [0, "h/2"], ["b", "h/2"]], "t": "t"})
    assert klausurwerk.solve(path)[0]["results"]["y_M"]["exact"] == "-3*b^2/(6*b + h)"
    largest = checked(path).values["T_max"]
    assert klausurwerk.check(str(largest), "3*Q*(4*b + h)/(2*h*(6*b + h))").verdict == "correct"


def star(seed):
    """A polygon around the origin, seldom convex."""
    draw = random.Random(seed)
    angles = [2 * pi * (index + draw.uniform(0.1, 0.9)) / 7 for index in range(7)]
    return [[round(size * cos(angle)), round(size * sin(angle))] for angle in angles for size in [draw.uniform(7, 16)]]


@pytest.mark.parametrize("seed", range(4))
def test_any_polygon_agrees_with_a_raster(tmp_path, seed):
    corners = star(seed)[:: 1 if seed % 2 else -1]
    beam = {"length": 300, "E": 2000, "F": 7, "angle": "20°"}
    path = section(tmp_path, {"polygon": corners}, {"circle": 2, "at": [1, 0], "hole": True}, beam=beam)
    y, z = np.meshgrid(*[np.arange(-16.987, 17, 0.04)] * 2)
    inside = np.hypot(y - 1, z) < 2
    for (a, b), (c, d) in zip(corners, [*corners[1:], corners[0]], strict=True):
        inside ^= ((b < z) != (d < z)) & (y < a + (z - b) * (c - a) / (d - b or 1))
    y, z, found = y[inside], z[inside], results(path)
    assert [found["A"], found["y_S"], found["z_S"]] == pytest.approx(
        [len(y) * 0.04**2, y.mean(), z.mean()], rel=3e-3, abs=0.02
    )
    matrix = np.cov(y, z) * len(y) * 0.04**2
    assert [found["I_y"], found["I_z"], found["I_yz"]] == pytest.approx(
        [matrix[1, 1], matrix[0, 0], -matrix[0, 1]], abs=0.004 * matrix.max()
    )
    slopes = np.linalg.solve(matrix, [sin(radians(20)), cos(radians(20))])
    stresses = -7 * 300 * (slopes[0] * (y - y.mean()) + slopes[1] * (z - z.mean()))
    assert found["sigma_max"] * 1000 == pytest.approx(stresses.max(), rel=0.02)
    assert found["f"] / 1000 == pytest.approx(np.hypot(*slopes) * 7 * 300**3 / (3 * 2000), rel=0.01)
    checked(path)


UNEQUAL = [(40, 0), (0, 0), (0, 100), (70, 100)]


def unequal_flow(axis, y_S, z_S, I_y, I_z, I_yz):
    """Under 1 kN, summed over short steps of the wall, which is 2 mm thick. Returns places, steps and flows."""
    line = np.concatenate([np.linspace(complex(*a), complex(*b), 2000) for a, b in pairwise(UNEQUAL)])
    places, steps = (line[1:] + line[:-1]) / 2, np.diff(line)
    y, z = places.real - y_S, places.imag - z_S
    gains = (I_z * z + I_yz * y if axis == "z" else I_y * y + I_yz * z) * 2 * abs(steps)
    return places, steps, -1000 * (np.cumsum(gains) - gains / 2) / (I_y * I_z - I_yz**2)


def unequal_answers(values, pole):
    moments = {}
    for axis in "zy":
        places, steps, flows = unequal_flow(axis, *values)
        moments[axis] = flows @ ((places - pole).conjugate() * steps).imag / 1000
    return [abs(unequal_flow("z", *values)[2]).max(), pole.real + moments["z"], pole.imag - moments["y"]]


@pytest.fixture(scope="module")
def unequal(tmp_path_factory):
    folder = tmp_path_factory.mktemp("unequal")
    path = section(folder, {"wall": in_mm(UNEQUAL), "t": "2 mm"})
    return folder, built(folder, [path.name], variants=1)["variants"][0], FixedProblem(path).problem()


@pytest.mark.parametrize("pole", [0j, 100j])
@pytest.mark.parametrize(("slip", "factor"), [(0, 1.1), (2, 1.2), (3, 0.8), (4, 0.7), (4, -1)])
def test_a_wrong_property_is_followed_to_the_shear_centre(unequal, slip, factor, pole):
    folder, variant, _ = unequal
    fields = [field for field in fields_of(variant) if field["kind"] == "number"]
    values = [field["value"] for field in fields[:5]]
    assert unequal_answers(values, pole) == pytest.approx([field["value"] for field in fields[5:]], rel=1e-5)
    if slip == 0:  # Steiner's theorem about the wrong point
        values[3] += 420 * (values[0] * (factor - 1)) ** 2
    values[slip] *= factor
    own = {
        field["id"]: f"{value:.4g}" for field, value in zip(fields, values + unequal_answers(values, pole), strict=True)
    }
    found = verdicts(graded(folder, [faultless(variant) | own])[0])
    assert [id for id, verdict in found.items() if verdict not in ("correct", "follow_through")] == [fields[slip]["id"]]
    assert "follow_through" in found.values()


def test_plain_walls_are_worked_in_their_own_numbers(unequal):
    problem = unequal[2]
    assert problem.givens.names == ["Q"] and {"100", "40", "70"} <= set(labels(problem))
    for check in CHECKS:
        check(problem)
    web = next(
        each.sides for line in lines_of(problem.solution) for each in line.equations
        if isinstance(each.sides[0], At) and each.sides[0].name == "S_2"
    )  # fmt: skip
    moment = evaluate(web[-1].shown, {"s_2": Quantity(Fraction(1, 20), LENGTH)})
    *_, I_y, I_z, I_yz = values = [field["value"] for field in fields_of(unequal[1])[:5]]
    assert moment.dimension == LENGTH.power(3)
    expected = -unequal_flow("z", *values)[2][3000] / 1000 * (I_y - I_yz**2 / I_z)
    assert float(moment.value) * 1e9 == pytest.approx(expected, rel=2e-3)


def test_open_proportions_get_only_what_they_fix(tmp_path):
    problem = checked(section(tmp_path, {"rectangle": ["b", "h"]}))
    assert [answer.name for answer in problem.answers] == ["A", "y_S", "z_S", "I_y", "I_z", "I_yz"]
    assert "Teilfläche" not in printed(problem, pages.solution) and "Dezimalzahlen" in printed(problem)


@pytest.mark.parametrize(
    ("part", "angle", "second", "reach"),
    [
        ({"rectangle": ["6 cm", "12 cm"]}, "0°", 6 * 12**3 / 12, 6),
        ({"rectangle": ["6 cm", "12 cm"]}, "90°", 12 * 6**3 / 12, 3),
        ({"circle": "3 cm"}, "-30°", pi * 3**4 / 4, 3),
        # About the axis through the tips of a right triangle's legs, moved to the centroid
        ({"polygon": [[0, 0], ["6 cm", 0], [0, "6 cm"]]}, "45°", 6**4 / 72, 2 * 2**0.5),
    ],
)
def test_a_load_along_a_principal_axis_bends_in_one_plane(tmp_path, part, angle, second, reach):
    path = section(tmp_path, part, beam={"length": "2 m", "E": "210 GPa", "F": "5 kN", "angle": angle})
    expected = [10 * 5 * 200**3 / (3 * 21_000 * second), 10 * 5 * 200 * reach / second]
    found, problem = results(path), checked(path)
    assert [found["f"], found["sigma_max"]] == pytest.approx(expected)
    assert [float(problem.values["f"]) * 1000, float(problem.values["sigma_max"]) / 1000] == pytest.approx(expected)
    assert problem.title == "Biegung" and (angle.strip("-") in labels(problem)) == (angle != "0°")
    labels_are_clear(problem)


def test_an_i_beam_under_a_leaning_load(tmp_path):
    flanges = ({"rectangle": ["b", "t"], "at": [0, f"{sign}(h - t)/2"]} for sign in "+-")
    given = {"b": "100 mm", "h": "160 mm", "s": "8 mm", "t": "12 mm"}
    beam = {"supports": "simple", "length": "3 m", "E": "210 GPa", "q": "5 kN/m", "angle": "20°"}
    problem = checked(section(tmp_path, *flanges, {"rectangle": ["s", "h - 2t"]}, given=given, beam=beam))
    I_y, I_z = (100 * 160**3 - 92 * 136**3) / 12, (24 * 100**3 + 136 * 8**3) / 12
    stress = 5 * 3000**2 / 8 * (cos(radians(20)) * 80 / I_y + sin(radians(20)) * 50 / I_z)
    assert float(problem.values["sigma_max"]) / 1000 == pytest.approx(stress)
    assert {"20°", "b", "s"} <= set(labels(problem)) and not any(s.crowded for s in scenes_of(problem.statement))
    assert "symmetrisch" in printed(problem) and "gleichwertig" in printed(problem)
    labels_are_clear(problem)


def test_the_angles_of_an_arc_are_on_the_sheet(tmp_path):
    path = section(tmp_path, {"arc": "5 cm", "from": "-60°", "to": "60°", "t": "1 mm"}, method="section-properties")
    assert re.search("reicht von .*60.* bis .*60", printed(FixedProblem(path).problem()))


def test_results_of_a_beam_are_closed_forms(tmp_path):
    flanges = ({"rectangle": ["4a", "2a"], "at": [f"{sign}3a", f"{sign}7a"]} for sign in "+-")
    path = section(tmp_path, {"rectangle": ["2a", "16a"]}, *flanges, beam={"length": "l", "E": "E", "F": "F"})
    found = klausurwerk.solve(path)[0]["results"]
    stress = Fraction(176 * 8 + 336, 1472 * 176 - 336**2)
    assert found["sigma_max"]["exact"] == f"{stress.numerator}*F*l/({stress.denominator}*a^3)"
    assert found["beta"]["exact"] == "180*arctan(21/11)/pi"
    assert not any(re.search(r"\d{7}", each["exact"]) for each in found.values())


def test_a_formula_has_the_unit_that_it_holds_in(tmp_path):
    found = klausurwerk.solve(section(tmp_path, {"rectangle": ["b", "2 cm"]}))[0]["results"]["A"]
    assert (found["exact"], found["unit"]) == ("b/50", "m^2")
    path = section(tmp_path, {"rectangle": ["2b", "3b + 2 cm"]}, given={"b": "5 mm"})
    assert klausurwerk.solve(path)[0]["results"]["A"] == {"exact": "350", "value": 350, "unit": "mm^2"}


def test_the_centroid_of_a_drawn_beam_is_clear_of_all_edges():
    for draft in drafts("skew-bending", {}, "numeric", 6):
        drawn = draft.work.args[0]
        corners = np.array([[float(each) for each in point] for shape in drawn.shapes for point in shape.points])
        centre = [float(each) for each in drawn.properties[1:3]]
        assert abs(corners - centre).min() > 0.029 * np.ptp(corners, axis=0).max()


def test_a_sheet_names_no_letter_of_a_part():
    assert not re.search(r"Teil [a-z]\)", printed(drafts("shear-centre", {}, "symbolic", 1)[0].work()))


SQUARE, BEAM = {"rectangle": [4, 4]}, {"length": 9, "E": 9, "F": 9}
ANGLE = {"wall": in_mm([(40, 0), (0, 0), (0, 60)]), "t": "2 mm"}


@pytest.mark.parametrize(
    ("parts", "more", "words"),
    [
        ([SQUARE, {"rectangle": [4, 4], "at": [3, 0]}], {}, "parts 1 and 2 overlap"),
        ([SQUARE, {"circle": 1, "at": [1.5, 0], "hole": True}], {}, "the hole reaches beyond"),
        ([SQUARE, SQUARE | {"hole": True}], {}, "leave nothing"),
        ([{"polygon": [[0, 0], [2, 2], [2, 0], [0, 3]]}], {}, "rim crosses itself"),
        ([{"wall": [[0, 0], [4, 0], [1, 0]], "t": 1}], {}, "overlap"),
        ([{"wall": [[0, 0], [4, 0]]}], {}, "needs its thickness"),
        ([SQUARE | {"circle": 1}], {}, "exactly one of"),
        ([SQUARE | {"t": 1}], {}, "'t' does not go with 'rectangle'"),
        ([{"circle": "3 kN"}], {}, "m belongs here"),
        ([{"circle": -3}], {}, "must be positive"),
        ([{"arc": 3, "t": 0.1, "to": 90}], {}, "in degrees"),
        ([{"wall": [[0, 0], [4, 3]], "t": 0.1}], {"beam": BEAM}, "lie in one line"),
        ([{"arc": 3}], {}, "the arc needs its thickness"),
        ([{"rectangle": ["b", "t"]}, {"rectangle": ["t", "h"], "at": [0, "(t + h)/2"]}], {}, "larger or smaller"),
        ([ANGLE | {"t": 2}], {}, "a unit is missing in '2'"),
        ([ANGLE | {"t": "t"}], {"given": {"t": 2}}, "a unit is missing in '2'"),
        ([{"circle": "9 mm", "at": [0, 60]}], {}, "a unit is missing in '60'"),
        ([{"circle": "r + 2"}], {"given": {"r": "9 mm"}}, "a unit is missing"),
        ([ANGLE], {"beam": {"length": "2 m", "E": 210000, "F": "1 kN"}}, "a unit is missing in '210000'"),
        ([ANGLE], {"given": {"Q": "5 kNm"}}, "kN belongs here"),
        ([ANGLE | {"t": "2 cm"}], {}, "not thin"),
        ([ANGLE, {"wall": in_mm([(1, 30), (30, 30)]), "t": "2 mm"}], {}, "just misses"),
        ([{"wall": in_mm([(0, 0), (40, 0), (40, 60), (0, 60), (0, 1)]), "t": "2 mm"}], {}, "just misses"),
        ([SQUARE], {"beam": BEAM | {"q": 1}}, "either a force F or a line load q"),
        ([SQUARE], {"method": "shear-centre"}, "not open and thin-walled"),
        ([SQUARE], {"method": "skew-bending"}, "no 'beam'"),
        ([{"wall": [[0, 0], [4, 0], [4, 3], [0, 0]], "t": 0.1}], {"method": "shear-centre"}, "form a cell"),
        (
            [{"wall": [[0, 0], [4, 0]], "t": 0.1}, {"wall": [[0, 1], [0, 5]], "t": 0.1}],
            {"method": "shear-centre"},
            "fall apart",
        ),
    ],
)
def test_a_mistake_is_named(tmp_path, parts, more, words):
    with pytest.raises(klausurwerk.InputError) as error:
        klausurwerk.solve(section(tmp_path, *parts, **more), out=tmp_path / "out", engine="none")
    assert words in error.value.cause and error.value.line
