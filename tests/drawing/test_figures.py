"""Labels stand at what they name, symbols say one thing, and sketch areas are prepared."""

from dataclasses import replace
from functools import cache
from itertools import combinations, pairwise
from pathlib import Path as File

import pytest
import shapely
import sympy

from klausurwerk.document.tree import TEXT_WIDTH, scenes_of
from klausurwerk.drawing import symbols
from klausurwerk.drawing.canvas import Canvas
from klausurwerk.drawing.collisions import collisions, strays
from klausurwerk.drawing.diagrams import Curve, CurveLabel, diagram
from klausurwerk.drawing.frame import FrameDrawing
from klausurwerk.drawing.scene import DOWN, RIGHT, SOLID, UP, Circle, Label, Path, Referent, Scene
from klausurwerk.drawing.section import SectionDrawing
from klausurwerk.drawing.section_chains import draw_chains
from klausurwerk.drawing.system import fitted
from klausurwerk.mechanics.loads import NodeLoad
from klausurwerk.mechanics.section import Section, Wall
from klausurwerk.sources.problem_file import FixedProblem
from klausurwerk.typeset.boxes import Atom, words
from klausurwerk.working.conventions import conventions_of
from klausurwerk.working.notation import size_label
from support import KINDS, MODES, problems

HERE = File(__file__).parent
EVERY_KIND = pytest.mark.parametrize("kind", [*KINDS, "examples"])


@cache
def own(name):
    return FixedProblem(HERE / f"{name}.yaml", symbolic=False).problem()


def canvases(problem):
    return [answer.canvas for answer in problem.answers if answer.canvas]


def labels(scene):
    return [shape for shape in scene.shapes if isinstance(shape, Label)]


def line_of(points):
    return shapely.LineString([(point.real, point.imag) for point in points])


def drawing_of(structure):
    return FrameDrawing(structure, fitted(structure, 100, 50, 100), size_label)


def assert_clear(problem):
    for scene in [*scenes_of((*problem.statement, *problem.solution)), *canvases(problem)]:
        assert not strays(scene) and not collisions(scene) and scene.size.real <= TEXT_WIDTH


@pytest.mark.parametrize("mode", MODES)
@EVERY_KIND
def test_labels_stand_at_what_they_name(kind, mode):
    for problem in problems(kind, mode):
        assert_clear(problem)


@pytest.mark.parametrize("name", ["hall", "k-truss", "nested-truss"])
def test_labels_of_own_files_stand_at_what_they_name(name):
    assert_clear(own(name))


def test_a_label_at_another_node_or_far_from_its_own_is_found():
    right, wrong = (
        Label(words("A"), 3 * UP, Referent("node", (0j,))),
        Label(words("B"), 3j, Referent("node", (8 + 0j,))),
    )
    assert [each.content for each in strays(Scene.of([right, wrong]))] == [wrong.content]
    assert strays(Scene.of([Label(words("A"), 20, Referent("node", (0j,)))]))


def test_a_name_gives_way_to_a_neighbouring_node():
    canvas = Canvas()
    canvas.name("A", 0j, RIGHT, DOWN)
    canvas.name("B", 4 + 0j, RIGHT)
    scene = canvas.scene()
    first, second = labels(scene)
    assert first.centre.imag > second.centre.imag and not strays(scene)


def test_a_constant_stretch_is_labelled_once():
    five = words("5")
    level = [Curve(start, start + 20, (((0, 5), (1, 5)),), (CurveLabel(0.5, 5, five),)) for start in (0j, 20 + 0j)]
    falling = Curve(40 + 0j, 60 + 0j, (((0, 5), (1, 0)),), (CurveLabel(0, 5, five),))
    assert [label.content for label in labels(diagram([*level, falling], words("M"), {}))].count(five) == 1


def test_labels_at_a_jump_keep_their_side_and_their_distance():
    peak, before, after = map(words, ("0,3052", "9/32", "1/32"))
    left = Curve(0j, 42 + 0j, (((0, 0), (0.78, 9.8), (1, 9)),), (CurveLabel(0.78, 9.8, peak), CurveLabel(1, 9, before)))
    right = Curve(42 + 0j, 84 + 0j, (((0, 1), (1 / 7, 0)), ((1 / 7, 0), (1, -6))), (CurveLabel(0, 1, after),))
    found = {label.content: label for label in labels(diagram([left, right], words("M"), {}))}
    first, second, third = (found[each].rect for each in (peak, before, after))
    assert second.left - first.right >= 1.8 or second.centre.imag > first.bottom
    (tip,) = found[after].referent.stroke
    assert third.left > tip.real and third.centre.imag >= tip.imag


def test_loads_of_different_directions_stack():
    structure = own("hall").structure
    drawing, blocks = drawing_of(structure), []
    for load in (load for load in structure.line_loads if load.member == "bc"):
        first = len(drawing.canvas.shapes)
        drawing.load(load)
        blocks.append(line_of(drawing.canvas.shapes[first].points).convex_hull)
    assert len(blocks) == 2 and not blocks[0].intersects(blocks[1])


def test_a_moment_at_a_hinge_crosses_the_member_that_carries_it():
    drawing = drawing_of(own("hall").structure.under(NodeLoad("c", "phi", sympy.S.One)))
    drawing.loads()
    arc = line_of(drawing.canvas.shapes[0].points)
    crossed = [node for node in "bd" if arc.intersects(line_of([drawing.points["c"], drawing.points[node]]))]
    assert crossed == ["d"]


@pytest.mark.parametrize("fixed", [("x", "z"), ("z",), ("x", "phi"), ("z", "phi"), ("x", "z", "phi")])
def test_a_moment_keeps_clear_of_the_support(fixed):
    hall = own("hall").structure
    supports = hall.supports | {"a": replace(hall.supports["a"], fixed=fixed)}
    drawing = drawing_of(replace(hall, supports=supports).under(NodeLoad("a", "phi", sympy.S.One)))
    drawing.supports()
    symbol = [line_of(each.traced_points) for each in drawing.canvas.shapes]
    drawing.loads()
    assert not any(line_of(drawing.canvas.shapes[len(symbol)].points).intersects(symbol))


def test_a_rigid_corner_has_a_wedge_that_no_hinge_touches():
    for problem in problems("braced-frame", "numeric"):
        drawing = drawing_of(problem.structure)
        drawing.members()
        drawing.hinges()
        shapes = drawing.canvas.shapes
        wedges = [line_of(each.points).convex_hull for each in shapes if isinstance(each, Path) and each.pen == SOLID]
        hinges = [shapely.Point(each.centre.real, each.centre.imag) for each in shapes if isinstance(each, Circle)]
        corners = [
            node
            for node in drawing.points
            for first, second in combinations(problem.structure.rigid_at(node), 2)
            if abs(drawing.inward(*first) + drawing.inward(*second)) > 0.5
        ]
        assert bool(wedges) == bool(corners)
        assert all(wedge.distance(hinge) > symbols.HINGE_RADIUS for wedge in wedges for hinge in hinges)


def test_no_extension_line_closes_an_open_profile():
    corners = [tuple(map(sympy.S, point)) for point in ((4, -1), (4, 0), (4, 1), (0, -2), (0, 0), (0, 2))]
    ends = [*pairwise(corners[:3]), *pairwise(corners[3:]), (corners[1], corners[4])]
    section = Section(tuple(Wall(*pair, sympy.Rational(1, 20)) for pair in ends))
    drawing = SectionDrawing(section, 50 + 50j, lambda length: words(str(length)))
    drawing.body()
    first = len(drawing.canvas.shapes)
    draw_chains(drawing)
    inside = shapely.box(*drawing.box.grown(-0.1))
    lines = [line_of(each.points) for each in drawing.canvas.shapes[first:] if isinstance(each, Path)]
    assert not any(line.intersects(inside) for line in lines)


def test_the_centroid_of_a_column_is_marked():
    for problem in problems("euler-buckling", "numeric"):
        named = [label.content for scene in scenes_of(problem.statement) for label in labels(scene)]
        assert Atom("upright", "S") in named or "I_y" not in [answer.name for answer in problem.answers]


@EVERY_KIND
def test_sketch_areas_are_prepared(kind):
    for problem in problems(kind, "numeric"):
        assert all(labels(canvas) for canvas in canvases(problem))


@pytest.mark.parametrize("kind", ["bar", "beam", "truss", "deformation", "foeppl-beam", "castigliano-beam"])
def test_the_key_shows_each_asked_reaction_the_way_it_counts(kind):
    for problem in problems(kind, "numeric"):
        structure = problem.structure
        asks = [ask for answer in problem.answers if (ask := answer.about or answer.ask) and ask in structure.reactions]
        senses = conventions_of(structure, problem.parts).reactions
        axes = {structure.axis_of(ask) or (0, 0) for ask in asks}
        assert {complex(*axis) for axis in axes} <= {sense.way for sense in senses}
        shown = [label.content for label in labels(next(scenes_of(problem.statement)))]
        assert (words("positiv:") in shown) == bool(senses)
