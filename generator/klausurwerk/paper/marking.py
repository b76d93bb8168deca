"""The worked solution as a marking scheme (Bewertungsschema): points beside each step, and criteria for a person."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

import numpy as np

from klausurwerk.algebra.formula import At, Sym
from klausurwerk.algebra.numbers import german
from klausurwerk.document import tree
from klausurwerk.document.tree import Block
from klausurwerk.document.wording import Wording
from klausurwerk.paper.results import short_results
from klausurwerk.paper.scoring import Field, Task
from klausurwerk.stepgraph.graph import MarkingStep
from klausurwerk.working.problem import shares

_say, _common = Wording("templates/pages/exam.j2"), Wording("solutions/common.j2")
_SMALLEST = Fraction(1, 4)  # of the points that stand beside a line


def criteria_of(field: Field) -> list[tuple[str, Fraction]]:
    """What a person looks for in a sketch or in the working, each with its points. The wording parts them by bars."""
    if not field.answer.criteria:
        return []
    texts = [text.strip() for text in _common.plain("criteria", kind=field.answer.criteria).split("|")]
    return list(zip(texts, shares(field.points, [Fraction(1000)] * len(texts)), strict=True))


def steps_with_points(task: Task) -> list[MarkingStep]:
    """The steps that lead to the task's boxes. Each box shares its points among those that it is the first to need."""
    if (workload := task.workload) is None:
        return []
    boxes = list(
        {field.answer.name: field for field in reversed(task.fields) if field.answer.exact is not None}.values()
    )
    boxes.reverse()
    names = [field.answer.name for field in boxes]
    owners, totals = workload.owners(names), workload.work_by_box(names)
    needed, steps = {reading for name in names for reading in workload.readings[name]}, []
    for step, owner in zip(reversed(workload.graph.steps), np.flip(owners), strict=True):
        if step.name in needed or step.name in names:
            needed.update(step.rule.split())
            share = step.points / totals[owner] if owner >= 0 and totals[owner] else 0
            field, points = (boxes[owner].id, round(float(boxes[owner].points * share), 3)) if share else ("", 0)
            steps.append(step._replace(field=field, points=points))
    return steps[::-1]


def _defined(line: tree.Line) -> str | None:
    """The name of the quantity that a line gives."""
    first = line.equations[-1].sides[0]
    return line.answer or (first.name if isinstance(first, Sym | At) else None)


def _step_margins(task: Task) -> dict[str, str]:
    """For each line on the way to a box, the part of that box's points that it is worth."""
    if task.workload is None or task.problem.steps is None:
        return {}
    printed = {_defined(line) for line in tree.lines_of(task.problem.solution)}
    printed -= {field.answer.name for field in task.fields if not field.is_checkpoint}
    by_field: dict[str, Counter[str]] = {}
    for step in (step for step in steps_with_points(task) if step.points):
        line = task.problem.steps.lines.get(step.name, "")
        by_field.setdefault(step.field, Counter())[line if line in printed else ""] += round(1000 * step.points)
    margins: dict[str, str] = {}
    for id, lines in by_field.items():
        given, exact = Fraction(0), Fraction(0)
        for line, thousandths in (item for item in lines.items() if item[0] and item[0] not in margins):
            exact += Fraction(thousandths, 1000)
            if points := (exact + Fraction(1, 100) - given) // _SMALLEST * _SMALLEST:
                margins[line] = _say.plain("step_margin", id=id, points=german(points))
                given += points
    return margins


def _with_criteria(task: Task) -> Iterator[Block]:
    """The solution with the criteria at the end of each section that a person marks."""
    fields = {field.answer.name: field for field in task.fields} if task.workload else {}
    waiting: list[Block] = []
    for block in task.problem.solution:
        if isinstance(block, tree.Heading):
            yield from waiting
            criteria = criteria_of(fields[block.answer]) if block.answer in fields else []
            items = (
                tree.Item(f"K{number}", (text,), _say.plain("margin", points=german(points)))
                for number, (text, points) in enumerate(criteria, 1)
            )
            waiting = [tree.Items(tuple(items))] if criteria else []
        yield block
    yield from waiting


def _checkpoints(task: Task) -> Iterator[Block]:
    if task.checkpoints:
        texts = {each.id: each.text for each in short_results(task)}
        yield tree.Heading(_common("checkpoints"))
        yield tree.Items(tuple(tree.Item("", texts[field.id], _margin(field)) for field in task.checkpoints))


def _margin(field: Field) -> str:
    return _say.plain("marked", id=field.id, points=german(field.points))


def marked(task: Task) -> Iterator[Block]:
    """The worked solution, with each result underlined twice, and the points of results and steps in the margin."""
    margins = {field.answer.name: _margin(field) for field in task.fields if not field.is_checkpoint}
    of_steps = _step_margins(task)

    def with_margin(line: tree.Line) -> tree.Line:
        if line.answer in margins:
            return replace(line, underlines=2, margin=margins[line.answer])
        margin = of_steps.pop(_defined(line) or "", None)
        return replace(line, margin=margin) if margin else line

    def display(block: tree.Display) -> tree.Display:
        return tree.Display(tuple(map(with_margin, block.lines)))

    for block in _with_criteria(task):
        match block:
            case tree.Display():
                yield display(block)
            case tree.Beside():
                yield replace(block, display=display(block.display))
            case tree.Items(items):
                yield replace(
                    block,
                    items=tuple(replace(each, margin=margins.get(each.answer or "", each.margin)) for each in items),
                )
            case tree.Heading(answer=str(name)) if name in margins:
                yield replace(block, aside=margins[name])
            case _:
                yield block
    yield from _checkpoints(task)
