"""The worked solution as a marking scheme (Bewertungsschema): points beside each step, and criteria for a person."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction

import numpy as np

from klausurwerk.algebra.formula import At, Sym
from klausurwerk.algebra.numbers import german, has_rounded
from klausurwerk.document import tree
from klausurwerk.document.tree import Block
from klausurwerk.document.wording import Wording
from klausurwerk.paper.adding_up import adding_up
from klausurwerk.paper.compact import compact
from klausurwerk.paper.lettering import by_parts
from klausurwerk.paper.results import short_results, size_of
from klausurwerk.paper.scoring import CHECKPOINT_LETTER, Field, Task
from klausurwerk.render.equations import sharing_rows
from klausurwerk.stepgraph.graph import MarkingStep
from klausurwerk.working.problem import shares

_say, _common = Wording("templates/pages/exam.j2"), Wording("solutions/common.j2")
_SMALLEST = Fraction(1, 2)  # of the points that stand beside a line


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
    return line.answer or (
        first.name if isinstance(first, Sym) or (isinstance(first, At) and not first.order) else None
    )


def _step_points(task: Task) -> dict[str, tuple[str, Fraction]]:
    """For each line on the way to a box, that box's id and the part of its points that the line is worth."""
    if task.workload is None or task.problem.steps is None:
        return {}
    printed = {_defined(line) for line in tree.lines_of(task.problem.solution)}
    printed -= {field.answer.name for field in task.fields if not field.is_checkpoint}
    by_field: dict[str, Counter[str]] = {}
    for step in (step for step in steps_with_points(task) if step.points):
        line = task.problem.steps.lines.get(step.name, "")
        by_field.setdefault(step.field, Counter())[line if line in printed else ""] += round(1000 * step.points)
    found: dict[str, tuple[str, Fraction]] = {}
    for id, lines in by_field.items():
        given, exact = Fraction(0), Fraction(0)
        for line, thousandths in (item for item in lines.items() if item[0] and item[0] not in found):
            exact += Fraction(thousandths, 1000)
            if points := (exact + Fraction(1, 100) - given) // _SMALLEST * _SMALLEST:
                found[line] = (id, points)
                given += points
    return found


def _margin(field: Field) -> str:
    return _say.plain("marked", id=field.id, points=german(field.points))


def _with_results_marked(block: Block, task: Task, fields: Sequence[Field]) -> Block:
    """The block with the results of these fields underlined twice, with their size and their points."""
    by_name = {field.answer.name: field for field in fields}

    def marked_line(line: tree.Line) -> tree.Line:
        if (field := by_name.get(line.answer or "")) is None:
            return line
        size = None if has_rounded(line.equations[-1].sides[-1]) else size_of(task.problem, field.answer)
        return replace(line, underlines=2, margin=_margin(field), in_decimals=size)

    def marked_item(item: tree.Item) -> tree.Item:
        return replace(item, margin=_margin(by_name[item.answer])) if item.answer in by_name else item

    if isinstance(block, tree.Items):
        return replace(block, items=tuple(map(marked_item, block.items)))
    return tree.with_lines(block, marked_line)


def _criteria(task: Task, field: Field) -> Iterator[Block]:
    if task.workload and (criteria := criteria_of(field)):
        numbered = [(f"K{number}", text, german(points)) for number, (text, points) in enumerate(criteria, 1)]
        yield tree.Paragraph(_common("scheme", criteria=numbered))


def _checkpoints(task: Task) -> Iterator[Block]:
    if task.checkpoints:
        texts = {each.id: each.text for each in short_results(task)}
        results = [(field.id, texts[field.id], german(field.points)) for field in task.checkpoints]
        title = _common("part", letter=CHECKPOINT_LETTER, title=_common("run_in", heading=_common("checkpoints")))
        yield tree.Paragraph(_common("checkpoint_results", results=results), title=title, ragged=True)


def marked(task: Task) -> Iterator[Block]:
    """The worked solution part by part. Each result is underlined twice, and has its points in the margin."""
    lettered, of_steps = len(task.letters), _step_points(task)

    answered: set[str] = set()

    def with_step_points(line: tree.Line) -> tree.Line:
        """A line that is printed after its box has no points of its own."""
        if line.margin:
            answered.update(field.id for field in task.fields if field.answer.name == line.answer)
            return line
        points = of_steps.pop(_defined(line) or "", None)
        return replace(line, step_points=points) if points and points[0] not in answered else line

    solved = by_parts(adding_up(task.problem.solution), task.problem.parts[:lettered])
    for fields, (title, blocks) in zip(task.parts[:lettered], solved, strict=True):
        by_hand = "" if fields[0].answer.has_box else _margin(fields[0])
        yield tree.Heading(_common("part", letter=fields[0].letter, title=title), aside=by_hand)
        yield from (tree.with_lines(_with_results_marked(block, task, fields), with_step_points) for block in blocks)
        yield from _criteria(task, fields[0])
    yield from _checkpoints(task)


def _with_step_margins(display: tree.Display) -> tree.Display:
    lines: list[tree.Line] = []
    for *others, last in sharing_rows(display.lines):
        if steps := [line.step_points for line in (*others, last) if line.step_points]:
            points = german(sum(points for _, points in steps))
            last = replace(last, margin=_say.plain("step_margin", id=steps[0][0], points=points))
        lines += [*others, last]
    return tree.Display(tuple(lines))


def on_paper(task: Task) -> Iterator[Block]:
    """The `marked` solution set for the page, with the points of the steps in the margin too."""
    for block in compact(list(marked(task))):
        yield tree.with_displays(block, _with_step_margins)
