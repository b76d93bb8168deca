"""Puts scored problems on paper: the sheet that a student gets, and the worked solution."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import groupby

from klausurwerk.algebra.arrange import arrange, as_text
from klausurwerk.algebra.assumptions import sides_of
from klausurwerk.algebra.formula import Sym
from klausurwerk.algebra.numbers import german
from klausurwerk.algebra.parser import parse_unit
from klausurwerk.document import tree
from klausurwerk.document.tree import Block, Document, Text
from klausurwerk.document.wording import Wording
from klausurwerk.paper.cover import Cover, banner, cover_page, document, title
from klausurwerk.paper.filling import fits_page, with_frames_grown
from klausurwerk.paper.marking import marked
from klausurwerk.paper.results import short_results
from klausurwerk.paper.scoring import Field, Task, grouped
from klausurwerk.typeset.boxes import EQUALS, row
from klausurwerk.typeset.lower import lower, markup
from klausurwerk.working.notation import given_box
from klausurwerk.working.problem import Part
from klausurwerk.working.tables import width_of

_say = Wording("templates/pages/exam.j2")


def _points(points: Fraction, block: str = "points") -> str:
    return _say.plain(block, points=german(points))


def title_of(group: Sequence[Task]) -> str:
    return group[0].heading or (group[0].problem.title if len(group) == 1 else _say.plain("several"))


def _posed(task: Task, group: Sequence[Task]) -> Iterator[Block]:
    problem = task.problem
    if task is group[0]:
        points = sum((each.points for each in group), Fraction(0))
        yield tree.Heading(_say("problem", number=task.number, title=title_of(group)), level=1, aside=_points(points))
    if len(group) > 1:
        yield tree.Heading((problem.title,))
    yield from problem.statement
    yield parts_of(task)
    yield from givens_of(task)


def parts_of(task: Task) -> tree.Items:
    def item(part: Part, fields: Sequence[Field]) -> tree.Item:
        points = sum((field.points for field in fields), Fraction(0))
        return tree.Item(f"{fields[0].letter})", part.text, _points(points, "margin"))

    return tree.Items(tuple(map(item, task.problem.parts, task.parts)))


def givens_of(task: Task) -> list[Block]:
    """The paragraph that lists the givens and assumptions. It leaves out EA = E A, which says nothing."""
    givens = task.problem.givens
    items = (
        item for item in givens.items if item.relation is None or as_text(item.relation).replace("*", "") != item.name
    )
    boxes = [given_box(item, givens) for item in sorted(items, key=lambda item: item.relation is not None)]
    if not boxes:
        return []
    text = _say("given", givens=boxes, equations=bool(givens.values or givens.relations))
    if givens.assumptions:
        inequalities = [
            markup("smaller < larger", {"smaller": arrange(smaller), "larger": arrange(larger)})
            for smaller, larger in map(sides_of, givens.assumptions)
        ]
        text = (*text, " ", *_say("assumed", assumptions=inequalities))
    return [tree.Paragraph(text)]


def appendices(tasks: Sequence[Task]) -> list[tuple[Block, ...]]:
    """The appendices of the tasks, each once, however many tasks need it."""
    return list(dict.fromkeys(task.problem.appendix for task in tasks if task.problem.appendix))


def blank(task: Task, field: Field) -> tree.Blank:
    answer = field.answer
    if answer.choice:
        return tree.Blank(field.id, (answer.choice.caption,))
    assert answer.label is not None
    has_unit = answer.unit and task.problem.is_asked_as_number(answer)
    unit: Text = (lower(parse_unit(answer.unit)),) if has_unit else ()
    return tree.Blank(field.id, (row(lower(answer.label, slash=True), EQUALS),), unit)


def _answer_boxes(task: Task) -> Iterator[Block]:
    fields = [field for field in task.fields if field.answer.has_box]
    if not fields:
        return
    blanks = {field.id: blank(task, field) for field in fields}
    before = max(width_of(each.before) for each in blanks.values()) + 2
    free = [Sym(item.name) for item in task.problem.givens.items if item.value is None and item.relation is None]
    asks_for_values = any(field.answer.exact is not None for field in fields)
    yield tree.Paragraph(_say("results", symbols=free if asks_for_values else []), leads_on=True)
    for wide, group in groupby(fields, key=lambda field: bool(field.answer.variable)):
        yield tree.Blanks(tuple(blanks[field.id] for field in group), columns=1 if wide else 2, before=before)


def _pages(group: Sequence[Task]) -> list[list[Block]]:
    """The pages of one problem. Its boxes stay with their task if they can, and each sketch goes where it has room."""
    pages: list[list[Block]] = []
    for task in group:
        posed, boxes = list(_posed(task, group)), list(_answer_boxes(task))
        pieces = [posed + boxes] if fits_page(posed + boxes, barely=True) else [posed, boxes]
        pieces += (
            [tree.Paragraph(_say("sketch", id=field.id), leads_on=True), tree.Figures((field.answer.canvas,))]
            for field in task.fields
            if field.answer.canvas
        )
        for piece in pieces:
            if not pages or not fits_page([*pages[-1], *piece]):
                pages.append([])
            pages[-1] += piece
    return list(map(with_frames_grown, pages))


def _exercises(cover: Cover, tasks: Sequence[Task]) -> Document:
    """An exercise sheet: the problems follow each other under one title, without boxes."""
    blocks: list[Block] = [*banner(cover), title(cover)]
    blocks += [tree.Paragraph((note,)) for note in cover.notes]
    for group in grouped(tasks):
        for task in group:
            blocks += _posed(task, group)
            if cover.short_results and (results := short_results(task)):
                text = _say("short_results", results=[(each.letter, each.text) for each in results])
                blocks.append(tree.Items((tree.Item("", text),), ragged=True))
    for appendix in appendices(tasks):
        blocks += [tree.PageBreak(), *appendix]
    return document(cover, "sheet", blocks, None)


def sheet(cover: Cover, tasks: Sequence[Task]) -> Document:
    if cover.exercise:
        return _exercises(cover, tasks)
    pages = [page for group in grouped(tasks) for page in _pages(group)]
    pages += map(list, appendices(tasks))
    if cover.variant:
        pages.insert(0, list(cover_page(cover, tasks)))
    blocks = [block for page in pages for block in (tree.PageBreak(), *page)]
    return document(cover, "sheet", blocks[1:], len(pages))


def _letters(task: Task, group: Sequence[Task]) -> list[str]:
    """The first and the last letter of a task that shares its problem with others; else none."""
    return list(dict.fromkeys(task.letters[index] for index in (0, -1))) if len(group) > 1 else []


def solution(cover: Cover, tasks: Sequence[Task]) -> Document:
    pages = [
        [
            *_posed(task, group),
            tree.Heading(_say("worked", number=task.number, letters=_letters(task, group)), level=1),
            *marked(task),
        ]
        for group in grouped(tasks)
        for task in group
    ]
    blocks = [block for page in pages for block in (tree.PageBreak(), *page)][1:]
    if cover.variant:
        legend = [tree.Paragraph(_say("about_margins"))] if any(task.workload for task in tasks) else []
        blocks[:0] = [*banner(cover), title(cover, _say.plain("solution", variant=cover.variant)), *legend]
    return document(cover, "solution", blocks, None)
