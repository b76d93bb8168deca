"""The figures and statements of structures as lecturers draw them."""

import cmath
from math import degrees

import pytest
import sympy

from drawing.course_structures import MODELS
from drawing.test_figures import assert_clear, drawing_of, labels
from klausurwerk.algebra.formula import integer
from klausurwerk.algebra.givens import Givens
from klausurwerk.algebra.numbers import with_unit
from klausurwerk.course import counting_reactions
from klausurwerk.document.tree import Paragraph, scenes_of
from klausurwerk.drawing.angles import acute_angle, reference_of
from klausurwerk.drawing.scene import SOLID, Path
from klausurwerk.files.yamlfile import read_yaml
from klausurwerk.problem_files.structure_file import read_structure
from klausurwerk.sources.problem_file import FixedProblem
from klausurwerk.typeset.lower import lower
from klausurwerk.working.conventions import conventions_of
from support import write

_OWN = ["forces-all-round", "named-angles", "wind-and-snow", "releases", "arched-load"]


@pytest.fixture
def file_of(tmp_path):
    return lambda name, **changes: write(tmp_path / "file.json", MODELS[name] | changes)


def words_of(problem):
    texts = [block.text for block in problem.statement if isinstance(block, Paragraph)]
    texts += [part.text for part in problem.parts]
    return "".join(each if isinstance(each, str) else "□" for text in texts for each in text).replace("\xa0", " ")


@pytest.mark.parametrize("name", _OWN)
def test_labels_stand_at_what_they_name(file_of, name):
    assert_clear(FixedProblem(file_of(name)).problem())


@pytest.mark.parametrize(("angle", "size"), [(20, 20), (110, 70), (240, 60), (-30, 30), (395, 35)])
def test_an_angle_is_acute_and_counts_from_the_horizontal(angle, size):
    acute = acute_angle(Givens(), sympy.rad(angle))
    assert acute.size == sympy.rad(size)
    assert reference_of(cmath.exp(-1j * float(sympy.rad(angle))), acute).imag == pytest.approx(0)


def test_an_inclined_force_is_one_arrow_with_its_angle(file_of):
    drawing = drawing_of(read_structure(read_yaml(file_of("inclined-force"))).structure)
    drawing.loads()
    scene = drawing.canvas.scene()
    ((tip, *back),) = [each.points for each in scene.shapes if isinstance(each, Path) and each.pen == SOLID]
    assert -degrees(cmath.phase(tip - sum(back) / 2)) % 360 == pytest.approx(240)
    shown = {lower(with_unit(integer(number), unit), slash=True) for number, unit in ((30, "kN"), (60, "°"))}
    assert {label.content for label in labels(scene)} == shown


@pytest.mark.parametrize(("up", "way"), [(False, 0.5 + 0.75**0.5 * 1j), (True, -0.5 - 0.75**0.5 * 1j)])
def test_the_key_shows_the_reaction_of_an_inclined_roller(file_of, up, way):
    with counting_reactions(up=up):
        problem = FixedProblem(file_of("inclined-roller", ask=["c.R"])).problem()
    assert [sense.way for sense in conventions_of(problem.structure, problem.parts).reactions] == [pytest.approx(way)]
    assert lower(with_unit(integer(30), "°")) in [each.content for each in labels(next(scenes_of(problem.statement)))]


def test_snow_on_a_roof_is_one_level_block_above_the_ridge(file_of):
    drawing = drawing_of(read_structure(read_yaml(file_of("snow"))).structure)
    drawing.loads()
    outline, points = drawing.canvas.shapes[0].points, drawing.points
    assert [point.real for point in outline] == pytest.approx([points[node].real for node in "bbdd"])
    assert outline[0].imag == pytest.approx(outline[-1].imag) and outline[0].imag < points["c"].imag


@pytest.mark.parametrize(
    ("name", "asks", "said", "unsaid"),
    [
        ("snow", ["a.Rx"], "auf b–c und c–d ist auf die horizontale Projektion", "Stablänge"),
        ("parabolic-load", ["a.Rz"], "Darin zählt □ ab a in Richtung b", "starr"),
        ("shear-release", ["a.Rz"], "In b liegt ein Querkraftgelenk", "starr"),
        ("two-ropes", ["ca.N"], "Seilkraft", "Stab"),
        ("rope-with-area", ["d.uz"], "Das Seil 1 hat die Querschnittsfläche □ und den Elastizitätsmodul □", "Stab"),
    ],
)
def test_the_statement_says_what_the_figure_cannot(file_of, name, asks, said, unsaid):
    text = words_of(FixedProblem(file_of(name, ask=asks)).problem())
    assert said in text and unsaid not in text
