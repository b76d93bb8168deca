"""Shares the points of each box among the printed steps since the box before it, by how much each has to write."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import filterfalse, pairwise, zip_longest
from math import sqrt
from typing import NamedTuple

from klausurwerk.algebra.formula import At, Formula, Frac, Num, StandsFor, Sym, walk
from klausurwerk.algebra.symbolic import Expr, symbols_of
from klausurwerk.document import tree
from klausurwerk.document.tree import Block
from klausurwerk.paper.scoring import Field
from klausurwerk.paper.workload import Workload

_SMALLEST = Fraction(1, 2)  # of the points beside a step, and of those that are left for the result
_LARGEST_WITHIN_DISPLAY = 2  # points; a long display gets a mark whenever it has gathered so many
_ABOVE_USUAL = 1.25  # like steps of one part get like points: none more than so many times the mean for its effort
# Effort is the root of the number of symbols and numbers, since a long line is not as many times harder.
_FOR_A_REASON, _FOR_A_FIGURE, _FOR_A_TERM = 2.0, 4.0, 4.0


class _Step(NamedTuple):
    """A line, a table, or the words that lead to a figure or table.

    `display` is the one that a line stands in, and `towards` the answer that some rows of a table are terms of.
    """

    place: tree.Line | tree.Paragraph | tree.Table | None
    effort: float
    display: tree.Display | None = None
    towards: str | None = None


class Share(NamedTuple):
    """Those of the points of a field that a step is worth."""

    field: str
    points: Fraction


def _effort(formulas: Iterable[object]) -> float:
    nodes = (node for each in formulas if isinstance(each, Formula) for node in walk(each))
    return sqrt(len([node for node in nodes if isinstance(node, Num | Sym | At)]))


def _is_ratio(line: tree.Line) -> bool:
    """Whether a line only works out a ratio of stiffnesses for a table, whose rows have its points."""
    first = line.equations[0].sides[0]
    return isinstance(first, StandsFor) and isinstance(first.shown, Frac) and not line.answer


def _table_steps(table: tree.Table, words: tree.Paragraph | None, results: Collection[str]) -> Iterator[_Step]:
    """A table is one step, unless its rows start with the names of the results that they are terms of."""
    names = [row[0].name if isinstance(row[0], Sym) else "" for row in table.rows]
    if not set(names) <= set(results):
        yield _Step(words, sum(map(_effort, table.rows)))
        return
    for name in dict.fromkeys(names):
        effort = sum(_effort(row) + _FOR_A_TERM for own, row in zip(names, table.rows, strict=True) if own == name)
        yield _Step(table, effort, towards=name)


def _steps(blocks: Sequence[Block], results: Collection[str]) -> Iterator[_Step]:
    for before, block in pairwise([None, *blocks]):
        words = before if isinstance(before, tree.Paragraph) else None
        if isinstance(block, tree.Display):
            for line in filterfalse(_is_ratio, block.lines):
                effort = _effort(side for each in line.equations for side in each.sides)
                yield _Step(line, effort + (_FOR_A_REASON if line.lead else 0), block)
        elif isinstance(block, tree.Beside):
            yield from _steps(block.blocks, results)
        elif isinstance(block, tree.Table):
            yield from _table_steps(block, words, results)
        elif isinstance(block, tree.Figures) and words:
            yield _Step(words, _FOR_A_FIGURE)


def _goes_on(step: _Step, following: _Step) -> bool:
    """Whether two lines stand directly below each other, so that one mark can do for both."""
    lines = step.display.lines if step.display else ()
    return any(first is step.place and second is following.place for first, second in pairwise(lines))


def _shared(steps: Sequence[_Step], field: Field, rate: float) -> Iterator[tuple[int, Share]]:
    """The points of the steps before one result, at a `rate` for their effort. The rest stays with the result."""
    gathered, given = 0.0, Fraction(0)
    for step, following in zip_longest(steps, steps[1:]):
        is_last = following is None or not _goes_on(step, following)
        gathered += rate * step.effort
        points = min(round(gathered / _SMALLEST) * _SMALLEST, (field.points // _SMALLEST - 1) * _SMALLEST) - given
        if step.place and points > 0 and (is_last or points >= _LARGEST_WITHIN_DISPLAY):
            yield id(step.place), Share(field.id, points)
            given += points


def _leading_to(answer: str, rules: Mapping[str, Expr]) -> set[str]:
    """The names that the printed rule of the answer rests on, directly or not."""
    found, to_follow = {answer}, [answer]
    while to_follow:
        name = to_follow.pop()
        if name in rules:
            new = {each.name for each in symbols_of(rules[name])} - found
            found |= new
            to_follow += new
    return found


def _serves(step: _Step, answer: str, workload: Workload) -> bool:
    """False for a step that the answer does not depend on. Such a step waits for a later one."""
    if step.towards:
        return step.towards == answer
    name, problem = step.place.defines if isinstance(step.place, tree.Line) else None, workload.problem
    if name is None or problem.values.get(name) == 0:
        return True
    if name in workload.graph.index:
        return bool(workload.needs(answer)[workload.graph.index[name]])
    return name not in problem.rules or name in problem.functions or name in _leading_to(answer, problem.rules)


def step_points(blocks: Sequence[Block], results: Mapping[str, Field], workload: Workload) -> dict[int, list[Share]]:
    """For lines, paragraphs and tables of one part, by their `id`, what they are worth towards each field.

    `results` are the part's fields by the names of their answers. Their lines have their margins already, and so do
    those of checkpoints, which have points of their own.
    """
    ways: list[tuple[Field, list[_Step], float]] = []  # each field with its steps, and their effort with the result's
    waiting: list[_Step] = []
    for step in _steps(blocks, results):
        if not (isinstance(step.place, tree.Line) and step.place.margin):
            waiting.append(step)
        elif (answer := step.place.answer) and answer in results:
            own, for_later = list[_Step](), list[_Step]()
            for each in waiting:
                (own if _serves(each, answer, workload) else for_later).append(each)
            ways.append((results[answer], own, sum(each.effort for each in (*own, step))))
            waiting = for_later
    usual = float(sum(field.points for field, _, _ in ways)) / (sum(effort for _, _, effort in ways) or 1)
    found: dict[int, list[Share]] = {}
    for field, own, effort in ways:
        for place, share in _shared(own, field, min(float(field.points) / effort, _ABOVE_USUAL * usual)):
            found.setdefault(place, []).append(share)
    return found
