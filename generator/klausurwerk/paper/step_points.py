"""Shares the points of each box among the printed steps since the box before it, by how much each has to write."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import pairwise
from math import sqrt
from typing import NamedTuple

from klausurwerk.algebra.formula import At, Formula, Num, Sym, walk
from klausurwerk.document import tree
from klausurwerk.document.tree import Block
from klausurwerk.paper.scoring import Field
from klausurwerk.paper.workload import Workload

_SMALLEST = Fraction(1, 2)  # of the points beside a step, and of those that are left for the result
_LARGEST_WITHIN_DISPLAY = 2  # points; a long display gets a mark whenever it has gathered so many
# Effort is the root of the number of symbols and numbers, since a long line is not as many times harder.
_FOR_A_REASON, _FOR_A_FIGURE = 2.0, 4.0


class _Step(NamedTuple):
    """A line, or the words that lead to a figure or table. `is_last` ends a group of lines that is marked as one."""

    place: tree.Line | tree.Paragraph | None
    effort: float
    is_last: bool = True


def _effort(formulas: Iterable[object]) -> float:
    nodes = (node for each in formulas if isinstance(each, Formula) for node in walk(each))
    return sqrt(len([node for node in nodes if isinstance(node, Num | Sym | At)]))


def _steps(blocks: Sequence[Block]) -> Iterator[_Step]:
    for before, block in pairwise([None, *blocks]):
        words = before if isinstance(before, tree.Paragraph) else None
        if isinstance(block, tree.Display):
            for line, following in pairwise([*block.lines, None]):
                assert line is not None
                effort = _effort(side for each in line.equations for side in each.sides)
                yield _Step(line, effort + (_FOR_A_REASON if line.lead else 0), not following or bool(following.margin))
        elif isinstance(block, tree.Beside):
            yield from _steps(block.blocks)
        elif isinstance(block, tree.Table):
            yield _Step(words, sum(map(_effort, block.rows)))
        elif isinstance(block, tree.Figures) and words:
            yield _Step(words, _FOR_A_FIGURE)


def _shared(steps: Sequence[_Step], result: _Step, field: Field) -> Iterator[tuple[int, tuple[str, Fraction]]]:
    """The points of the steps before one result. What is not given to them stays with the result."""
    whole, gathered, given = sum(step.effort for step in (*steps, result)), 0.0, Fraction(0)
    for step in steps:
        is_last = step.is_last or step is steps[-1]
        gathered += float(field.points) * step.effort / whole
        points = min(round(gathered / _SMALLEST) * _SMALLEST, (field.points // _SMALLEST - 1) * _SMALLEST) - given
        if step.place and points > 0 and (is_last or points >= _LARGEST_WITHIN_DISPLAY):
            yield id(step.place), (field.id, points)
            given += points


def _serves(step: _Step, answer: str, workload: Workload) -> bool:
    """False for a line whose quantity the answer does not depend on. Such a line waits for a later one."""
    name = step.place.defines if isinstance(step.place, tree.Line) else None
    if name is None or name not in workload.graph.index or workload.problem.values.get(name) == 0:
        return True
    return bool(workload.needs(answer)[workload.graph.index[name]])


def step_points(
    blocks: Sequence[Block], results: Mapping[str, Field], workload: Workload
) -> dict[int, tuple[str, Fraction]]:
    """For lines and paragraphs of one part, by their `id`: a field, and those of its points that they are worth.

    `results` are the part's fields by the names of their answers. Their lines have their margins already, and so do
    those of checkpoints, which have points of their own.
    """
    found: dict[int, tuple[str, Fraction]] = {}
    waiting: list[_Step] = []
    for step in _steps(blocks):
        if not (isinstance(step.place, tree.Line) and step.place.margin):
            waiting.append(step)
        elif (answer := step.place.answer) and answer in results:
            found.update(_shared([each for each in waiting if _serves(each, answer, workload)], step, results[answer]))
            waiting = [each for each in waiting if not _serves(each, answer, workload)]
    return found
