"""The pages about cross-sections and buckling: nothing idle in a solution, and each part of a sheet stands alone."""

from itertools import pairwise

import pytest
import shapely
import sympy

from klausurwerk.algebra.formula import ZERO, At
from klausurwerk.algebra.givens import Given, Givens
from klausurwerk.algebra.plain import plain
from klausurwerk.algebra.symbolic import symbol, to_sympy
from klausurwerk.document.tree import Table, lines_of, scenes_of
from klausurwerk.drawing.scene import Label, Path
from klausurwerk.drawing.section import SectionDrawing
from klausurwerk.drawing.section_chains import draw_chains
from klausurwerk.mechanics.section import Disc, Section, Wall, rectangle
from klausurwerk.methods.section.inertia import properties_problem
from klausurwerk.methods.section.profiles import profile
from klausurwerk.methods.section.shear import shear_problem
from klausurwerk.methods.section.sheet import ORIGIN
from klausurwerk.methods.strength.buckling import Column, column_problem
from klausurwerk.paper.workload import workload_of
from klausurwerk.typeset.boxes import words
from klausurwerk.typeset.lower import lower
from klausurwerk.working.selection import only_parts
from methods.test_worked_problems import transcribed
from support import MODES, drafts, problems

MM = sympy.Rational(1, 1000)
TALLEST = 75  # mm, of a figure in a solution


def blocks_of(*blocks, step=MM):
    """Rectangles from the coordinates of their centres, their widths and their heights."""
    return tuple(rectangle((y * step, z * step), width * step, height * step) for y, z, width, height in blocks)


def cross_column(head="free", foot="clamp"):
    givens = Givens(
        (Given("E", sympy.S(210_000_000), "N/mm^2"), Given("l", sympy.S.One, "m"), Given("F", sympy.S(20), "kN"))
    )
    section = Section(blocks_of((0, 0, 48, 12), (0, -18, 12, 24), (0, 18, 12, 24)), givens, "mm")
    return column_problem(Column(foot, head, symbol("l")), section, heated=False)


def tables_of(problem):
    return [block for block in problem.solution if isinstance(block, Table)]


def words_of(part):
    return "".join(each for each in part.text if isinstance(each, str))


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("kind", ["section-properties", "skew-bending"])
def test_no_column_holds_only_zeros_and_no_figure_is_tall(kind, mode):
    for problem in problems(kind, mode):
        for table in tables_of(problem):
            assert not any(set(column) == {ZERO} for column in zip(*table.rows, strict=True))
        assert all(scene.size.imag <= TALLEST for scene in scenes_of(problem.solution))


def test_a_symmetric_section_needs_no_table_and_a_whole_number_is_not_rounded():
    problem = cross_column()
    (equation,) = next(line for line in lines_of(problem.solution) if line.answer == "I_y").equations
    assert not tables_of(problem) and not equation.rounded
    assert "221184" in plain(equation.sides[-1]) and "+ 2*(" in plain(equation.sides[-2])


def test_a_centroid_in_the_origin_needs_no_table():
    section = Section(blocks_of((0, 0, 48, 12), (0, -18, 12, 24), (0, 18, 12, 24)), Givens(), "mm")
    assert not tables_of(properties_problem(section))


def test_the_rounding_of_the_buckling_length_stays_with_a_later_part():
    problem = cross_column(head="pin")
    assert "Nachkommastelle" in words_of(only_parts(problem, [2]).parts[0])
    assert "Nachkommastelle" not in words_of(only_parts(problem, [0]).parts[0])


def test_a_wall_that_mirrors_another_is_not_worked_again():
    a, t = symbol("a"), symbol("t")
    ends = (((0, -3), (0, 3)), ((0, 0), (7, 0)), ((7, -2), (7, 2)))
    walls = tuple(Wall(*((y * a, z * a) for y, z in pair), t) for pair in ends)
    problem = shear_problem(Section(walls, Givens((Given("a"), Given("t")))))
    assert sum(isinstance(line.equations[0].sides[0], At) for line in lines_of(problem.solution)) == 2


def test_a_sum_under_an_integral_keeps_its_brackets():
    corners = [(y * MM, z * MM) for y, z in ((60, -50), (0, -50), (0, 50), (60, 50))]
    problem = shear_problem(Section(tuple(Wall(*ends, 2 * MM) for ends in pairwise(corners)), Givens(), "mm"))
    functions = [line.equations[0] for line in lines_of(problem.solution) if isinstance(line.equations[0].sides[0], At)]
    assert "mm)" in transcribed(lower(functions[-1].sides[1])).replace(" ", "").split("∫")[-1].split("−")[-1]


@pytest.mark.parametrize("quarters", range(4))
def test_no_extension_line_crosses_an_angle(quarters):
    section = Section(blocks_of((1, 6, 2, 12), (5, 1, 6, 2), step=sympy.S.One)).turned(quarters)
    drawing = SectionDrawing(section, 50 + 50j, lambda length: words(str(length)))
    drawing.body()
    first = len(drawing.canvas.shapes)
    draw_chains(drawing)
    paths = (each.points for each in drawing.canvas.shapes[first:] if isinstance(each, Path))
    lines = [shapely.LineString([(point.real, point.imag) for point in points]) for points in paths]
    assert not any(line.intersects(drawing.matter.buffer(-0.1)) for line in lines)


def test_no_section_lies_wholly_in_the_negative_quadrant():
    for draft in drafts("section-properties", {}, "numeric", 40):
        assert not (draft.layout.endswith("turned180") and draft.layout.startswith(("angle", "tee", "window")))


@pytest.mark.parametrize(
    ("foot", "head", "ends"),
    [
        ("pin", "clamp", (0, 0.7)),
        ("clamp", "pin", (0.3, 1)),
        ("clamp", "clamp", (0.25, 0.75)),
        ("clamp", "free", (0, 1)),
    ],
)
def test_the_buckled_shape_shows_the_buckling_length(foot, head, ends):
    *_, shape = scenes_of(cross_column(head, foot).solution)
    (step,) = (each.referent for each in shape.shapes if isinstance(each, Label) and each.referent.kind == "dimension")
    axis = next(each.points for each in shape.shapes if isinstance(each, Path) and each.pen.dashed)
    assert [(point - axis[0]).imag / (axis[1] - axis[0]).imag for point in step.stroke] == pytest.approx(ends)


def test_buckling_itself_is_more_work_than_the_second_moments():
    work = workload_of(cross_column()).shared_work([])
    assert work["l_k"] + work["F_krit"] + work["sigma_krit"] + work["S_k"] > work["I_y"] + work["I_z"]


def test_a_mirrored_wall_has_the_static_moment_that_is_said():
    a, t = symbol("a"), symbol("t")
    section = Section(profile("I", 5 * a, 6 * a, t).shapes, Givens(tuple(map(Given, "atQ"))))
    problem = shear_problem(section)
    functions = {name: sympy.Lambda(each[0], problem.values[name]) for name, each in problem.functions.items()}
    assert sympy.expand(functions["S_2"](t) + functions["S_1"](t)) == 0
    assert sympy.expand(functions["S_5"](t) - functions["S_4"](2 * a - t)) == 0


def test_the_right_letters_are_never_all_alike():
    drawn = drafts("shear-centre", {}, "symbolic", 150)
    assert all(len(set(each.results[:3])) > 1 for each in drawn)


def test_multiples_of_pi_stay_exact():
    a = symbol("a")
    shapes = Disc((0 * a, 0 * a), 12 * a), Disc((3 * a, 4 * a), 6 * a, hole=True)
    problem = properties_problem(Section(shapes, Givens((Given("a"),))))
    (equation,) = next(line for line in lines_of(problem.solution) if line.answer == "I_y").equations
    assert not equation.rounded and to_sympy(equation.sides[-1]) == 4092 * sympy.pi * a**4


def test_the_darker_zone_lies_where_the_direction_points():
    drawing = SectionDrawing(Section(blocks_of((0, 0, 40, 20)), Givens(), "mm"), 40 + 20j, words)
    drawing.shade_zone(ORIGIN, 1)  # y runs to the left
    assert all(point.real < 1e-9 for shape in drawing.canvas.shapes for point in shape.points)
