"""The pages of the heated bar, the tube and the beam say what is needed, and say it once."""

import pytest

from klausurwerk.algebra.formula import Sym
from klausurwerk.algebra.symbolic import symbol
from klausurwerk.document.tree import Display, Figures, lines_of
from klausurwerk.render.layout import figure_rows
from klausurwerk.working.selection import only_parts
from support import MODES, problems

pytestmark = pytest.mark.parametrize("mode", MODES)


def printed_names(problem):
    """The quantities for which the solution has a line."""
    sides = (line.equations[-1].sides[0] for line in lines_of(problem.solution))
    return [side.name for side in sides if isinstance(side, Sym)]


@pytest.mark.parametrize("kind", ["bar", "tube", "beam"])
def test_each_checkpoint_has_a_line_and_says_something(kind, mode):
    for problem in problems(kind, mode):
        known = [*map(symbol, problem.givens.names), *(each.exact for each in problem.answers if each.has_box)]
        offered = [each.answer for each in problem.checkpoints]
        assert offered and all(each.name in printed_names(problem) and each.exact != 0 for each in offered)
        copies = [each for each in offered if each.exact in known or -each.exact in known]
        if copies:  # only where each constant of a beam is a reaction or, times EI, a deformation that is asked
            known += [symbol("EI") * each for each in known]
            assert kind == "beam" and all(each.exact in known or -each.exact in known for each in offered)


@pytest.mark.parametrize("kind", ["bar", "beam"])
def test_a_constant_that_can_be_read_off_follows_its_condition(kind, mode):
    for problem in problems(kind, mode):
        conditions = next(
            block for block in problem.solution if isinstance(block, Display) and any(x.number for x in block.lines)
        )
        numbers = [line.number for line in conditions.lines if line.number]
        assert numbers == list(range(1, len(numbers) + 1))
        for line in (line for line in conditions.lines if not line.number):
            assert printed_names(problem).count(line.equations[-1].sides[0].name) == 1


def test_the_force_in_a_bar_is_worked_out_once(mode):
    for problem in problems("bar", mode):
        assert printed_names(problem).count("B_x") == printed_names(problem).count("N") == 1


def test_the_loads_on_a_tube_are_not_renamed(mode):
    for problem in problems("tube", mode):
        assert {"F_y", "F_z", "e_y", "e_z"}.isdisjoint(printed_names(problem))


def test_the_stress_elements_and_the_circle_share_a_row(mode):
    for problem in problems("tube", mode):
        last = problem.solution[-1]
        assert isinstance(last, Figures) and len(last.scenes) == 3 and len(figure_rows(last.scenes)) == 1


@pytest.mark.parametrize("kind", ["bar", "tube", "beam"])
def test_each_part_stands_alone(kind, mode):
    problem = problems(kind, mode)[0]
    for number, part in enumerate(problem.parts):
        alone = only_parts(problem, [number])
        assert [each.text for each in alone.parts] == [part.text] and alone.statement == problem.statement
