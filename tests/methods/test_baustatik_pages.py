"""The pages of the displacement method, Mohr's analogy, the ω numbers and influence lines."""

from functools import cache

import pytest

from klausurwerk.algebra.formula import Frac, StandsFor, Sym, symbol_names, walk
from klausurwerk.algebra.plain import plain
from klausurwerk.document.tree import Heading, Table, answers_in, lines_of, scenes_of
from klausurwerk.drawing.scene import Label
from klausurwerk.sources.problem_file import FixedProblem
from klausurwerk.typeset.lower import name_box
from klausurwerk.working.selection import only_parts
from support import DATA, MODES, problems, write

worked = cache(problems)


def words_of(text):
    return "".join(piece for piece in text if isinstance(piece, str))


def labels_in(problem):
    return [
        shape.content for scene in scenes_of(problem.solution) for shape in scene.shapes if isinstance(shape, Label)
    ]


@pytest.mark.parametrize("mode", MODES)
def test_each_condition_stands_in_end_moments_before_it_has_the_unknowns(mode):
    for problem in worked("displacement-method", mode):
        lefts = [[each.sides[0] for each in line.equations] for line in lines_of(problem.solution)]
        conditions = [sides for sides in lefts if len(sides) > 1 and "Y_1" in symbol_names(sides[-1])]
        assert conditions
        for general, *_ in conditions:
            assert any(name.startswith("M_") for name in symbol_names(general))
            assert "Y_1" not in symbol_names(general)


def test_the_gelenkfigur_names_each_chord_that_turns():
    for problem in worked("displacement-method", "numeric"):
        chords = [name[:-3] for name in problem.values if name.startswith("psi_") and name.endswith("__2")]
        assert chords
        assert all(name_box(name) in labels_in(problem) for name in chords)


def test_an_asked_end_moment_names_its_formula():
    for problem in worked("displacement-method", "numeric"):
        asked = {each.name for each in problem.answers if each.name.endswith("__0")}
        for line in (line for line in lines_of(problem.solution) if line.answer in asked):
            assert isinstance(line.equations[0].sides[1], StandsFor)


def test_the_unknowns_alone_still_have_their_restraints():
    for problem in worked("displacement-method", "numeric"):
        number = next(n for n, part in enumerate(problem.parts) if part.answers[0].name == "Y_1")
        assert "Hauptsystem" in words_of(only_parts(problem, [number]).parts[0].text)


def test_only_a_resultant_that_acts_downwards_is_drawn_under_its_own_name():
    for problem in worked("mohr-analogy", "numeric"):
        for name in (name for name in problem.values if name.startswith("R_")):
            assert (name_box(name) in labels_in(problem)) == bool(problem.givens.sample(problem.values[name]) > 0)


def test_no_drawing_is_demanded_without_a_place_for_it():
    for problem in worked("mohr-analogy", "numeric"):
        assert all(part.answers[0].canvas for part in problem.parts if "Zeichnen" in words_of(part.text))


@pytest.mark.parametrize("kind", ["omega-deflection", "influence-line"])
def test_the_table_of_ordinates_belongs_to_the_drawing_and_follows_all_results(kind):
    for problem in worked(kind, "numeric"):
        blocks = problem.solution
        start = max(index for index, block in enumerate(blocks) if isinstance(block, Heading))
        assert blocks[start].answer == problem.answers[-1].name
        assert any(isinstance(block, Table) for block in blocks[start:])
        assert not any(answers_in(block) for block in blocks[start + 1 :])


@pytest.mark.parametrize(
    ("name", "method", "step", "printed"),
    [
        ("gerber-load", "omega-deflection", 0.5, [1.004, 3.563, 7.066, 11.57, 11.81, 11.5, 10.5, 8.754]),
        (
            "influence-ordinate-beam",
            "influence-line",
            1,
            [-0.09375, -0.15, -0.1313, 0.2708, 0.6667, 1.163, 0.7333, 0.3542],
        ),
    ],
)
def test_the_tables_have_the_ordinates_of_the_sources(name, method, step, printed, tmp_path):
    text = (DATA / "structures" / f"{name}.yaml").read_text("utf-8")
    problem = FixedProblem(write(tmp_path / "own.yaml", f"{text}\nstep: {step}\n")).problem(method)
    tables = (block for block in problem.solution if isinstance(block, Table))
    feet = (table.foot[1:] for table in tables if table.foot[:1] in ((Sym("w"),), (Sym("eta"),)))
    found = [float(plain(cell)) for foot in feet for cell in foot][: len(printed)]
    assert found == pytest.approx(printed, rel=5e-4)  # the sources print four digits


def test_the_line_of_a_shear_force_jumps_by_one_at_the_end_of_a_field(tmp_path):
    """Two equal spans: with the force in the middle of the second, Q right of the middle support is 19/32."""
    beam = {
        "nodes": {"a": [0, 0], "b": [4, 0], "c": [6, 0], "d": [8, 0]},
        "members": {name: {"from": name[0], "to": name[1], "EI": 1000} for name in ("ab", "bc", "cd")},
        "supports": {"a": {"fix": ["x", "z"]}, "b": {"fix": ["z"]}, "d": {"fix": ["z"]}},
        "loads": [{"node": "c", "Fz": 10}],
        "ask": ["bc.Q@0"],
    }
    problem = FixedProblem(write(tmp_path / "own.json", {"kind": "structure", **beam})).problem("influence-line")
    assert problem.values["eta_b_re"] == 1 and float(problem.values["eta_c"]) == 19 / 32
    sides = (side for line in lines_of(problem.solution) for each in line.equations for side in each.sides)
    assert not any(node == Sym("wstar_0") for side in sides for node in walk(getattr(side, "shown", side)))


def test_a_force_over_the_stiffness_is_written_as_a_quotient():
    for problem in worked("influence-line", "numeric"):
        label = next(each.label for each in problem.answers if each.name == "Xprime_1")
        assert isinstance(label, Frac)
        assert label.top == Sym("X_1")


def test_each_part_of_an_influence_line_alone_says_what_it_is_about():
    for problem in worked("influence-line", "numeric"):
        for number in range(1, len(problem.parts)):
            text = words_of(only_parts(problem, [number]).parts[0].text)
            assert text.count("Gesucht ist die Einflusslinie") == 1
            assert ("Unbestimmte" in text) == (number == 1)


@pytest.mark.parametrize("mode", MODES)
def test_the_work_of_the_loads_is_a_sum_of_loads_times_their_ways(mode):
    for problem in worked("displacement-method", mode):
        for first, *steps in (line.equations[0].sides for line in lines_of(problem.solution)):
            if isinstance(first, StandsFor) and first.shown == Sym("W"):
                assert any(isinstance(node, StandsFor) for node in walk(steps[0]))
