"""How the pages of trusses and of Castigliano's theorem read."""

import re

import pytest

from klausurwerk.algebra.formula import ZERO, Integral, Neg, Sum, Sym, walk
from klausurwerk.document.tree import TEXT_WIDTH, Beside, Display, Table, lines_of
from klausurwerk.paper.lettering import by_parts
from klausurwerk.render.equations import display_rows
from klausurwerk.typeset.boxes import Scripted
from klausurwerk.typeset.lower import lower
from klausurwerk.working.selection import only_parts
from support import MODES, problems

TRUSSES = ["truss", "truss-1x", "castigliano-truss"]


def words(text):
    return "".join(each for each in text if isinstance(each, str))


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("kind", TRUSSES)
def test_each_sum_at_a_joint_takes_one_row_and_starts_with_a_plus(kind, mode):
    blocks = [block for problem in problems(kind, mode) for block in problem.solution]
    beside = [(block.blocks[0], TEXT_WIDTH - block.width) for block in blocks if isinstance(block, Beside)]
    below = [(block, TEXT_WIDTH) for block in blocks if isinstance(block, Display) and block.lines[0].lead]
    assert beside and below
    for display, width in (*beside, *below):
        assert len(display_rows(display, width)) == len(display.lines)
        sums = (line.equations[0].sides[0] for line in display.lines)
        assert not any(isinstance(each.terms[0], Neg) for each in sums if isinstance(each, Sum))


@pytest.mark.parametrize("kind", TRUSSES)
def test_a_table_has_no_row_that_adds_nothing(kind):
    for problem in problems(kind, "numeric"):
        for table in (block for block in problem.solution if isinstance(block, Table)):
            summed = [column for column, cell in enumerate(table.foot) if column and cell]
            assert all(any(row[column] != ZERO for column in summed) for row in table.rows)


def test_a_part_lists_its_bars_in_natural_order():
    reordered = 0
    for problem in problems("truss", "numeric"):
        part = problem.parts[1]
        names = [each.name for each in part.answers]
        natural = sorted(names, key=lambda name: int(re.sub(r"\D", "", name)))
        assert [each for each in part.text if isinstance(each, Scripted)] == [lower(Sym(name)) for name in natural]
        reordered += names != natural
    assert reordered


@pytest.mark.parametrize(("kind", "needing"), [("truss-1x", range(4)), ("castigliano-truss", range(2))])
def test_a_part_alone_names_the_redundant_just_if_it_needs_it(kind, needing):
    for problem in problems(kind, "numeric"):
        for number in range(len(problem.parts)):
            alone = only_parts(problem, [number])
            assert words(alone.parts[0].text).count("statisch Unbestimmte") == (number in needing)
            assert number in needing or not alone.checkpoints


def test_a_movement_alone_offers_no_checkpoint_that_rests_on_the_redundant():
    for problem in problems("castigliano-beam", "numeric"):
        assert problem.checkpoints and not only_parts(problem, [2]).checkpoints


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("kind", ["castigliano-beam", "castigliano-beam-False"])
def test_an_integrand_has_no_minus_in_front(kind, mode):
    for problem in problems(kind, mode):
        sides = (side for line in lines_of(problem.solution) for each in line.equations for side in each.sides)
        integrals = [node for side in sides for node in walk(side) if isinstance(node, Integral)]
        assert integrals and not any(isinstance(each.body, Neg) for each in integrals)


def test_the_reaction_of_a_determinate_beam_comes_before_the_moments():
    for problem in problems("castigliano-beam-False", "numeric"):
        first, *_ = by_parts(problem.solution, problem.parts)
        assert words(first.title) == "Lagerreaktion"
        assert "Formänderungsenergie" not in "".join(words(getattr(block, "title", ())) for block in first.blocks)


@pytest.mark.parametrize("mode", MODES)
def test_both_terms_of_castiglianos_condition_have_a_line_before_the_redundant(mode):
    for problem in problems("castigliano-beam", mode):
        names = [line.answer for line in lines_of(problem.solution)]
        assert names.index("delta_10") < names.index("delta_11") < names.index("X")


def test_the_redundant_of_a_drawn_truss_stresses_three_bars_at_least():
    for problem in problems("castigliano-truss", "numeric"):
        assert sum(name.startswith("Sbar_") and value != 0 for name, value in problem.values.items()) >= 3


def test_the_virtual_force_is_explained_once_and_also_without_its_part():
    for problem in problems("truss", "numeric"):
        virtual = [each for each in problem.checkpoints if each.answer.name.startswith("Sbar")]
        definitions = [each for part in problem.parts for each in part.definitions]
        assert virtual and not any(each.notes for each in virtual)
        assert all(any(definition.serves(each.answer) for definition in definitions) for each in virtual)
