"""Torsion of sections against published values and closed forms."""

import json
from itertools import pairwise
from math import pi, sqrt

import pytest
import sympy
import yaml

from klausurwerk.files.yamlfile import read_yaml
from klausurwerk.mechanics.section import Arc, Disc, Section, Wall, rectangle
from klausurwerk.mechanics.section_torsion import torsion_of, why_no_torsion
from klausurwerk.problem_files.section_file import read_section
from support import ROOT, write

T = sympy.Rational(1, 100)
BOX = ((0, 0), (2, 0), (2, 1), (0, 1), (0, 0))
TUBE = Arc((0, 0), sympy.S.One, T, closed=True)


def walls(*points, t=T):
    points = [tuple(map(sympy.S, point)) for point in points]
    return [Wall(start, end, t) for start, end in pairwise(points)]


def twisted(*shapes):
    return torsion_of(Section(shapes))


@pytest.mark.parametrize(("name", "torque"), [("triangular-tube", 72), ("open-torsion", 15.75)])
def test_course_problems(tmp_path, name, torque):
    cases = json.loads((ROOT / "tests/data/course-problems.json").read_text(encoding="utf-8"))
    case = next(each for each in cases if each["id"] == name)
    path = write(tmp_path / "section.yaml", yaml.safe_dump({"kind": "section", "parts": case["model"]["parts"]}))
    torsion = torsion_of(read_section(read_yaml(path))[0])
    (wall,) = torsion.walls_at((0, 0))
    assert float(torque * torsion.magnitude(wall)) / 1000 == pytest.approx(case["expect"]["P.tau"], rel=case["rtol"])
    if "I_T" in case["expect"]:
        assert float(torsion.I_T) * 1e12 == pytest.approx(case["expect"]["I_T"], rel=case["rtol"])


HALF_TUBE = Arc((0, 0), sympy.S.One, T, sympy.S.Zero, sympy.pi)
CLOSED_FORMS = {
    "box": (walls(*BOX), 4 * 2**2 * 0.01 / 6),
    "box, clockwise": (walls(*reversed(BOX)), 4 * 2**2 * 0.01 / 6),
    "box with a thick flange": ([*walls(*BOX[:2], t=2 * T), *walls(*BOX[1:])], 4 * 2**2 / (100 + 400)),
    "box with fins": ([*walls((-1, 0), (3, 0)), *walls(*BOX[1:]), *walls((1, 1), (1, "1/2"))], 4 * 2**2 * 0.01 / 6),
    "two equal cells": ([*walls(*BOX), *walls((1, 0), (1, 1))], 4 * 2**2 * 0.01 / 6),
    "four cells of crossing webs": ([*walls(*BOX), *walls(BOX[0], BOX[2]), *walls(BOX[1], BOX[3])], None),
    "tube": ([TUBE], 2 * pi * 0.01),
    "tube with a web": ([TUBE, *walls(("3/5", "4/5"), ("-3/5", "-4/5"))], 2 * pi * 0.01),
    "tube with a tangent fin": ([TUBE, *walls((0, 1), (1, 1))], 2 * pi * 0.01),
    "half tube": ([HALF_TUBE, *walls((1, 0), (-1, 0))], pi**2 * 0.01 / (pi + 2)),
    "slit tube with a fin": ([Arc((0, 0), sympy.S.One, T), *walls((0, 1), (0, 2))], (2 * pi + 1) * 1e-6 / 3),
    "cross": ([*walls((-1, 0), (1, 0)), *walls((0, -1), (0, 2), t=2 * T)], (2 + 3 * 8) * 1e-6 / 3),
    "small cell on a long wall": (
        walls((0, 0), ("1/10", 0), (0, "1/10"), (0, 0), (0, -2)),
        4 * 0.005**2 * 0.01 / (0.2 + 0.1 * sqrt(2)) + 2e-6 / 3,
    ),
    "circle": ([Disc((1, 1), sympy.S(2))], pi * 16 / 2),
    "ring": ([Disc((1, 1), sympy.S.One, hole=True), Disc((1, 1), sympy.S(2))], pi * 15 / 2),
}


@pytest.mark.parametrize("name", [name for name, (_, value) in CLOSED_FORMS.items() if value])
def test_closed_forms(name):
    shapes, expected = CLOSED_FORMS[name]
    assert float(twisted(*shapes).I_T) == pytest.approx(expected, rel=1e-12)


def test_crossing_webs_make_four_cells():
    net = twisted(*CLOSED_FORMS["four cells of crossing webs"][0]).net
    assert [cell.area for cell in net.cells] == [sympy.S.Half] * 4


def test_the_flow_runs_from_y_towards_z():
    torsion = twisted(*walls(*reversed(BOX)))
    (piece,) = walls((2, "1/4"), (2, "1/2"))  # at positive y, along +z
    assert torsion.shear_along(piece) == (1 / (2 * 2 * T), 0)
    assert torsion.shear_along(piece.reversed()).mean == -1 / (2 * 2 * T)
    assert twisted(Disc((0, 0), sympy.S.One)).stress_at((1, 0)) == (0, 2 / sympy.pi)


def test_two_unequal_cells():
    """Cells of a × a and 2a × a: 4 T_1 − T_2 = 2 a t and 6 T_2 − T_1 = 4 a t give 16/23 and 18/23, for G ϑ' = 1."""
    torsion = twisted(*walls((0, 0), (3, 0), (3, 1), (0, 1), (0, 0)), *(web := walls((1, 0), (1, 1))))
    assert T * 104 / 23 == torsion.I_T
    assert torsion.shear_along(web[0]).mean == -2 / (104 * T)
    assert 104 * T / 18 == torsion.W_T


def test_the_thickest_open_wall_and_the_thinnest_closed_one_govern():
    assert twisted(*CLOSED_FORMS["box with a thick flange"][0]).W_T == 2 * 2 * T
    assert 26 * T**3 / 3 / (2 * T) == twisted(*CLOSED_FORMS["cross"][0]).W_T


@pytest.mark.parametrize(
    ("shapes", "cause"),
    [
        ([rectangle((0, 0), 1, 2)], "defined for thin walls"),
        ([Disc((0, 0), sympy.S(3)), Disc((1, 0), sympy.S.One, hole=True)], "defined for thin walls"),
        ([rectangle((0, 0), 1, 2), *walls((0, 1), (0, 2))], "not thin-walled throughout"),
        ([*walls((0, 0), (1, 0)), *walls((0, 1), (1, 1))], "fall apart"),
        ([TUBE, *walls((-2, "1/3"), (2, "1/3"))], "passes through an arc"),
    ],
)
def test_sections_without_a_torsion_constant(shapes, cause):
    assert cause in why_no_torsion(Section(tuple(shapes)))
