"""The worked solution as a marking scheme (Bewertungsschema): points beside each step, and criteria for a person."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction

import numpy as np

from klausurwerk.algebra.formula import Num, symbol_names, walk
from klausurwerk.algebra.numbers import german
from klausurwerk.document import tree
from klausurwerk.document.tree import Block
from klausurwerk.document.wording import Wording
from klausurwerk.paper.adding_up import adding_up
from klausurwerk.paper.compact import compact
from klausurwerk.paper.lettering import by_parts
from klausurwerk.paper.results import short_results, size_of
from klausurwerk.paper.scoring import CHECKPOINT_LETTER, Field, Task
from klausurwerk.paper.step_points import step_points
from klausurwerk.paper.workload import Workload
from klausurwerk.render.equations import sharing_rows
from klausurwerk.stepgraph.graph import MarkingStep
from klausurwerk.typeset.lower import is_number
from klausurwerk.working.notation import equation, is_rounded, quantity
from klausurwerk.working.problem import shares

_say, _common = Wording("templates/pages/exam.j2"), Wording("solutions/common.j2")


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


def _margin(field: Field) -> str:
    return _say.plain("marked", id=field.id, points=german(field.points))


def _as_result(line: tree.Line, task: Task, field: Field) -> tree.Line:
    """The line underlined twice, with its points, and with the size of an awkward result."""
    result, size = line.equations[-1].sides[-1], size_of(task.problem, field.answer)
    has_decimals = any(isinstance(node, Num) and (node.unrounded or node.value % 1) for node in walk(result))
    return replace(line, underlines=2, margin=_margin(field), in_decimals=None if has_decimals else size)


def _with_results_marked(block: Block, task: Task, results: Mapping[str, Field]) -> Block:
    def marked_line(line: tree.Line) -> tree.Line:
        return _as_result(line, task, field) if (field := results.get(line.answer or "")) else line

    def marked_item(item: tree.Item) -> tree.Item:
        return replace(item, margin=_margin(field)) if (field := results.get(item.answer or "")) else item

    if isinstance(block, tree.Items):
        return replace(block, items=tuple(map(marked_item, block.items)))
    return tree.with_lines(block, marked_line)


def _checkpoint_lines(task: Task, blocks: Sequence[Block]) -> dict[int, Field]:
    """The checkpoint that each line gives, by the line's `id`. A line with unknowns left in it gives none."""
    asked = {field.answer.name for field in task.fields if not field.is_checkpoint}
    known = set(task.problem.givens.names)
    last = {line.defines: line for line in tree.lines_of(blocks)}
    return {
        id(line): field
        for field in task.checkpoints
        if field.answer.name not in asked
        and (line := last.get(field.answer.name))
        and known.issuperset(symbol_names(line.equations[-1].sides[-1]))
    }


def _as_checkpoint(line: tree.Line, task: Task, field: Field) -> tree.Line:
    """The line as a result. If the box asks for a number, the line ends with that number and its unit."""
    *earlier, last = line.equations
    if (number := task.problem.number(field.answer)) and task.problem.is_asked_as_number(field.answer):
        value, unit = quantity(number, field.answer.unit), field.answer.unit
        sides = last.sides[:-1] if is_number(last.sides[-1]) else last.sides
        last = equation(*sides, value, rounded=is_rounded(number, unit))
    return _as_result(replace(line, equations=(*earlier, last)), task, field)


def _criteria(task: Task, field: Field) -> Iterator[Block]:
    if task.workload and (criteria := criteria_of(field)):
        numbered = [(f"K{number}", text, german(points)) for number, (text, points) in enumerate(criteria, 1)]
        yield tree.Paragraph(_common("scheme", criteria=numbered))


def _checkpoints(task: Task, fields: Sequence[Field]) -> Iterator[Block]:
    if fields:
        texts = {each.id: each.text for each in short_results(task)}
        results = [(field.id, texts[field.id], german(field.points)) for field in fields]
        name = _common("checkpoints" if len(fields) == len(task.checkpoints) else "further_checkpoints")
        title = _common("part", letter=CHECKPOINT_LETTER, title=_common("run_in", heading=name))
        yield tree.Paragraph(_common("checkpoint_results", results=results), title=title, ragged=True)


def _step_margin(id: str, points: Fraction) -> str:
    return _say.plain("step_margin", id=id, points=german(points))


def _with_step_points(blocks: Sequence[Block], results: Mapping[str, Field], workload: Workload) -> Iterator[Block]:
    found = step_points(blocks, results, workload)
    for block in blocks:
        shares = found.get(id(block))
        if shares and isinstance(block, tree.Paragraph):
            yield replace(block, margin=_step_margin(*shares[0]))
        elif shares:
            yield block
            yield tree.Paragraph(_common("table_points", shares=[(each.field, german(each.points)) for each in shares]))
        else:
            yield tree.with_lines(block, lambda line: replace(line, step_points=found.get(id(line), [None])[0]))


def _with_checkpoints_marked(task: Task) -> tuple[list[Block], list[Field]]:
    """The solution with the lines of the checkpoints marked, and the checkpoints that have no line."""
    lines = _checkpoint_lines(task, task.problem.solution)

    def marked_line(line: tree.Line) -> tree.Line:
        return _as_checkpoint(line, task, lines[id(line)]) if id(line) in lines else line

    blocks = [tree.with_lines(block, marked_line) for block in task.problem.solution]
    return blocks, [field for field in task.checkpoints if field not in lines.values()]


def marked(task: Task) -> Iterator[Block]:
    """The worked solution part by part. Each result is underlined twice, and has its points in the margin."""
    lettered, (solution, unprinted) = len(task.letters), _with_checkpoints_marked(task)
    solved = by_parts(adding_up(solution), task.problem.parts[:lettered])
    for fields, (title, blocks) in zip(task.parts[:lettered], solved, strict=True):
        by_hand = "" if fields[0].answer.has_box else _margin(fields[0])
        yield tree.Heading(_common("part", letter=fields[0].letter, title=title), aside=by_hand)
        results = {field.answer.name: field for field in fields}
        blocks = [_with_results_marked(block, task, results) for block in blocks]
        yield from _with_step_points(blocks, results, task.workload) if task.workload else blocks
        yield from _criteria(task, fields[0])
    yield from _checkpoints(task, unprinted)


def _with_step_margins(display: tree.Display) -> tree.Display:
    lines: list[tree.Line] = []
    for *others, last in sharing_rows(display.lines):
        if steps := [line.step_points for line in (*others, last) if line.step_points]:
            last = replace(last, margin=_step_margin(steps[0][0], sum((points for _, points in steps), Fraction(0))))
        lines += [*others, last]
    return tree.Display(tuple(lines))


def on_paper(task: Task) -> Iterator[Block]:
    """The `marked` solution set for the page, with the points of the steps in the margin too."""
    for block in compact(list(marked(task))):
        yield tree.with_displays(block, _with_step_margins)
