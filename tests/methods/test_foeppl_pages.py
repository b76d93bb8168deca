"""What the sheets and solutions of the methods with Föppl's brackets, and of the shaft, have to look like."""

from functools import cache

import pytest
import sympy

from klausurwerk.algebra.formula import Neg, StandsFor, Sym, symbol_names
from klausurwerk.algebra.plain import plain
from klausurwerk.algebra.symbolic import symbol
from klausurwerk.document.tree import Paragraph, answers_in, lines_of, scenes_of
from klausurwerk.families.dice import Dice
from klausurwerk.paper.lettering import by_parts
from klausurwerk.sources.problem_file import FixedProblem
from klausurwerk.working.selection import only_parts
from methods.test_worked_problems import answers_are_marked_once, equations_hold, formulas_are_tidy
from support import family_of, problems, write


@cache
def slats():
    family, stock = family_of("foeppl-beam", {"sketches": True}, "numeric")
    dice = Dice(0, "slats")
    return next(filter(None, (family._slats(dice, stock) for _ in range(50)))).work()


def words(text):
    return "".join(each for each in text if isinstance(each, str))


def function_lines(problem, name):
    equations = (line.equations[0] for line in lines_of(problem.solution))
    return [each for each in equations if plain(each.sides[0]) == name]


def test_reactions_from_equilibrium_are_put_into_the_moment():
    for problem in (*problems("foeppl-beam", "symbolic"), slats()):
        (moment,) = function_lines(problem, "M(x)")
        assert set(symbol_names(moment.sides[-1])) <= {"x", *problem.givens.names}


@pytest.mark.parametrize("kind", ["foeppl-beam", "max-deflection", "bending-design", "bending-design-stepped"])
def test_no_checkpoint_is_zero_or_a_copy_of_a_box(kind):
    for problem in problems(kind, "symbolic"):
        boxes = [each.exact for each in problem.answers if each.exact is not None]
        copies = [0, *(each * sign * factor for each in boxes for sign in (1, -1) for factor in (1, symbol("EI")))]
        assert problem.checkpoints
        assert all(sympy.expand(each.answer.exact - copy) != 0 for each in problem.checkpoints for copy in copies)


def test_the_slats_stay_in_newtons():
    assert slats().checkpoints
    assert not any("kN" in each.unit for each in (*slats().answers, *(each.answer for each in slats().checkpoints)))


def test_the_largest_deflection_is_finished_within_its_part():
    for problem in problems("max-deflection", "numeric"):
        for part, solved in zip(problem.parts, by_parts(problem.solution, problem.parts), strict=True):
            found = set().union(*map(answers_in, solved.blocks)) & {each.name for each in problem.answers}
            assert found == {each.name for each in part.answers if each.has_box}
            concludes = any(isinstance(each, Paragraph) and "am größten" in words(each.text) for each in solved.blocks)
            assert "w_0" in found or not concludes


def test_a_numeric_rod_force_is_found_from_numbers():
    for problem in problems("beam-with-thermal-rod", "numeric"):
        (result,) = (line.equations[-1] for line in lines_of(problem.solution) if line.answer == "S")
        assert result.sides[0] == Sym("S") and not any(map(symbol_names, result.sides[1:]))


def test_each_part_of_the_rod_says_its_temperature():
    problem = problems("beam-with-thermal-rod", "numeric")[0]
    for number in range(len(problem.parts)):
        alone = only_parts(problem, [number])
        assert "Temperatur" in words(alone.parts[0].text)
        assert bool(alone.checkpoints) == (number == len(problem.parts) - 1)


def test_the_figure_of_the_slats_has_the_sense_of_rotation():
    (figure,) = scenes_of(slats().statement)
    assert "φ" in repr(figure.shapes)


CLAMP, PIN, ROLLER = ({"fix": ways} for ways in (["x", "z", "phi"], ["x", "z"], ["z"]))
LOADS = [{"member": "ab", "qz": [2, 5]}, {"member": "bc", "qz": [3, 3]}, {"node": "c", "Fz": 4}]
OWN_BEAMS = {
    "two hinges": ({"a": CLAMP, "d": {"fix": ["z", "phi"]}}, {"hinges": ["from", "to"]}),
    "twice indeterminate": ({"a": CLAMP, "b": ROLLER, "d": ROLLER}, {"EI": 3000}),
    "overhang": ({"b": PIN, "d": ROLLER}, {}),
}


def own_beam(folder, **model):
    return FixedProblem(write(folder / "beam.json", model))


@pytest.mark.parametrize("method", ["foeppl-beam", "max-deflection"])
@pytest.mark.parametrize("name", OWN_BEAMS)
def test_the_equations_of_an_own_beam_hold(tmp_path, name, method):
    supports, middle = OWN_BEAMS[name]
    members = {ends: {"from": ends[0], "to": ends[1], "EI": 2000} for ends in ("ab", "bc", "cd")}
    members["bc"] |= middle
    nodes = {"a": [0, 0], "b": [2, 0], "c": [5, 0], "d": [6.5, 0]}
    asks = ["d.Rz", "ab.Q@1", "c.uz"]
    problem = own_beam(tmp_path, nodes=nodes, members=members, supports=supports, loads=LOADS, ask=asks).problem(method)
    for check in (equations_hold, formulas_are_tidy, answers_are_marked_once):
        check(problem)


def test_the_equations_hold_with_independent_lengths(tmp_path):
    problem = own_beam(
        tmp_path,
        given=dict.fromkeys(("a", "b", "F", "EI")),
        nodes={"A": [0, 0], "B": ["a", 0], "C": ["a + b", 0]},
        members={ends: {"from": ends[0], "to": ends[1], "EI": "EI"} for ends in ("AB", "BC")},
        supports={"A": CLAMP, "C": ROLLER},
        loads=[{"node": "B", "Fz": "F"}],
        ask=["C.Rz", "B.uz"],
    ).problem("foeppl-beam")
    equations_hold(problem)


def test_the_normal_force_of_the_beam_with_a_rod_is_derived_and_its_temperature_is_plausible():
    for problem in problems("beam-with-thermal-rod", "numeric"):
        assert abs(problem.givens.value(problem.values["DeltaTstar"])) <= 80
        text = "".join(words(block.text) for block in problem.statement[1:])
        assert text.count("Dehnsteifigkeit") == 2 and text.count("dieselbe Dehnsteifigkeit") == 1
        if problem.values.keys() & {"u_B", "u_C"}:
            normal = [StandsFor(Sym("N"), size) for size in (Sym("S"), Neg(Sym("S")))]
            assert any(line.equations[0].sides[0] in normal for line in lines_of(problem.solution))
