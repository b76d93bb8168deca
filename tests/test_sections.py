"""Cross-sections from a lecturer's file: printed values, closed forms, and a raster that knows no formula."""

import random
from math import cos, pi, radians, sin

import numpy as np
import pytest
import yaml

import klausurwerk
from klausurwerk.exam.fixed import FixedProblem
from support import ROOT, write
from test_examples import results
from test_worked_problems import CHECKS


def section(tmp_path, *parts, **more):
    return write(tmp_path / "section.yaml", yaml.safe_dump({"kind": "section", "parts": list(parts)} | more))


def checked(path, method=None):
    problem = FixedProblem(path).problem(method)
    for check in CHECKS[:-1]:
        check(problem)
    return problem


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


SQUARE, BEAM = {"rectangle": [4, 4]}, {"length": 9, "E": 9, "F": 9}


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
        ([{"rectangle": [2, 4]}], {"beam": BEAM}, "not skew"),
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
