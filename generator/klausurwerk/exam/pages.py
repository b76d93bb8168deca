"""Puts scored problems on paper: the sheet that a student gets, and the worked solution."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache
from itertools import groupby

from klausurwerk.algebra.formula import Sym
from klausurwerk.algebra.numbers import german
from klausurwerk.algebra.parser import parse_unit
from klausurwerk.document import tree
from klausurwerk.document.tree import Block, Document, Text
from klausurwerk.document.wording import Wording
from klausurwerk.exam.filling import fits_page
from klausurwerk.exam.scoring import Field, Task
from klausurwerk.files.roster import Student
from klausurwerk.methods.notation import given_box
from klausurwerk.methods.tables import width_of
from klausurwerk.typeset.boxes import EQUALS, row
from klausurwerk.typeset.lower import lower

_TABLE_COLUMNS = 8


@dataclass(frozen=True)
class Cover:
    """What the head of an exam says. `variant` is empty for a lone problem, which gets no cover page."""

    title: str
    variant: str = ""
    student: Student | None = None
    institution: str = ""
    examiner: str = ""
    date: str = ""
    duration: str = ""
    aids: str = ""
    notes: tuple[str, ...] = ()


@cache
def _wording() -> Wording:
    return Wording("templates/pages/exam.j2")


def _points(points: Fraction, block: str = "points") -> str:
    return _wording().plain(block, points=german(points))


def grouped(tasks: Sequence[Task]) -> list[list[Task]]:
    """By the problems of the exam."""
    return [list(group) for _, group in groupby(tasks, key=lambda task: task.number)]


def title_of(group: Sequence[Task]) -> str:
    return group[0].heading or (group[0].problem.title if len(group) == 1 else _wording().plain("several"))


def _posed(task: Task, group: Sequence[Task]) -> Iterator[Block]:
    say, problem = _wording(), task.problem
    if task is group[0]:
        points = sum((each.points for each in group), Fraction(0))
        yield tree.Heading(say("problem", number=task.number, title=title_of(group)), 1, _points(points))
    if len(group) > 1:
        yield tree.Heading((problem.title,))
    yield from problem.statement
    parts = (
        tree.Item(
            f"{fields[0].letter})", part.text, _points(sum((field.points for field in fields), Fraction(0)), "margin")
        )
        for part, fields in zip(problem.parts, task.parts, strict=True)
    )
    yield tree.Items(tuple(parts))
    items = sorted(problem.givens.items, key=lambda item: item.relation is not None)
    if givens := [given_box(item, problem.givens) for item in items]:
        yield tree.Paragraph(
            say("given", givens=givens, equations=bool(problem.givens.values or problem.givens.relations))
        )


def _blank(task: Task, field: Field) -> tree.Blank:
    answer = field.answer
    if answer.choice:
        return tree.Blank(field.id, (answer.choice.caption,))
    assert answer.label is not None
    has_unit = answer.unit and task.problem.is_asked_as_number(answer)
    unit: Text = (lower(parse_unit(answer.unit)),) if has_unit else ()
    return tree.Blank(field.id, (row(lower(answer.label, slash=True), EQUALS),), unit)


def _answer_boxes(task: Task) -> Iterator[Block]:
    fields = [field for field in task.fields if field.answer.exact is not None or field.answer.choice]
    if not fields:
        return
    blanks = {field.id: _blank(task, field) for field in fields}
    before = max(width_of(blank.before) for blank in blanks.values()) + 2
    free = [Sym(item.name) for item in task.problem.givens.items if item.value is None and item.relation is None]
    free *= any(field.answer.exact is not None for field in fields)
    yield tree.Paragraph(_wording()("results", symbols=free), leads_on=True)
    for wide, group in groupby(fields, key=lambda field: bool(field.answer.variable)):
        yield tree.Blanks(tuple(blanks[field.id] for field in group), 1 if wide else 2, before)


def _title(cover: Cover, *more: str) -> tree.Title:
    say = _wording()
    facts = say.plain("facts", date=cover.date, duration=cover.duration, minutes=cover.duration.isdecimal())
    above = (cover.institution, cover.examiner)
    return tree.Title(tuple(filter(None, above)), cover.title, tuple(filter(None, (*more, facts))))


def _cover_page(cover: Cover, tasks: Sequence[Task]) -> Iterator[Block]:
    say = _wording()
    yield _title(cover)
    number, name = cover.student or ("", "")
    filled = {"name": name, "student": number, "code": cover.variant}
    yield tree.Blanks(tuple(tree.Blank("", say(block), content=text) for block, text in filled.items()), before=32)
    columns = [(str(group[0].number), german(sum(task.points for task in group))) for group in grouped(tasks)]
    columns.append((say.plain("sum"), german(sum(task.points for task in tasks))))
    for start in range(0, len(columns), _TABLE_COLUMNS):
        numbers, points = (
            [(cell,) for cell in cells] for cells in zip(*columns[start : start + _TABLE_COLUMNS], strict=True)
        )
        rows = ((say("possible"), *points), (say("reached"), *[()] * len(points)))
        yield tree.Table("l" + "c" * len(points), (say("problems"), *numbers), rows, grid=True)
    yield tree.Heading(say("notes"))
    numbers_asked = any(task.problem.is_asked_as_number(field.answer) for task in tasks for field in task.fields)
    notes = [say("aids", aids=cover.aids)] * bool(cover.aids) + [
        say("note_boxes", sketches=any(field.answer.canvas for task in tasks for field in task.fields))
    ]
    notes += [say("note_numbers")] * numbers_asked + [say("note_signs"), *((note,) for note in cover.notes)]
    yield tree.Items(tuple(tree.Item("•", note) for note in notes))


def _document(cover: Cover, kind: str, blocks: Sequence[Block], pages: int | None) -> Document:
    say = _wording()
    right = say.plain("variant", variant=cover.variant) if cover.variant else ""
    left = say.plain(f"{kind}_head", title=cover.title)
    return Document(
        ", ".join(filter(None, (left, right))),
        (left, right),
        " · ".join(filter(None, (cover.date, *(cover.student or ())))),
        tuple(blocks),
        pages,
    )


def _pages(group: Sequence[Task]) -> list[list[Block]]:
    """Of one problem. Its boxes stay with their task if they can, and each sketch goes where it has room."""
    pages: list[list[Block]] = []
    for task in group:
        posed, boxes = list(_posed(task, group)), list(_answer_boxes(task))
        pieces = [posed + boxes] if fits_page(posed + boxes, barely=True) else [posed, boxes]
        pieces += (
            [tree.Paragraph(_wording()("sketch", id=field.id), leads_on=True), tree.Figures((field.answer.canvas,))]
            for field in task.fields
            if field.answer.canvas
        )
        for piece in pieces:
            if not pages or not fits_page([*pages[-1], *piece]):
                pages.append([])
            pages[-1] += piece
    return pages


def sheet(cover: Cover, tasks: Sequence[Task]) -> Document:
    pages = [page for group in grouped(tasks) for page in _pages(group)]
    pages += [list(appendix) for appendix in dict.fromkeys(task.problem.appendix for task in tasks) if appendix]
    if cover.variant:
        pages.insert(0, list(_cover_page(cover, tasks)))
    blocks = [block for page in pages for block in (tree.PageBreak(), *page)]
    return _document(cover, "sheet", blocks[1:], len(pages))


def _marked(task: Task) -> Iterator[Block]:
    """The worked solution, with each asked result underlined twice and its points in the margin."""
    margins = {f.answer.name: _wording().plain("marked", id=f.id, points=german(f.points)) for f in task.fields}

    def display(block: tree.Display) -> tree.Display:
        lines = (
            replace(line, underlines=2, margin=margins[line.answer]) if line.answer in margins else line
            for line in block.lines
        )
        return tree.Display(tuple(lines))

    for block in task.problem.solution:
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


def _letters(task: Task, group: Sequence[Task]) -> list[str]:
    """The first and last of a task that shares its problem with others."""
    return list(dict.fromkeys(task.fields[index].letter for index in (0, -1))) if len(group) > 1 else []


def solution(cover: Cover, tasks: Sequence[Task]) -> Document:
    say = _wording()
    pages = [
        [
            *_posed(task, group),
            tree.Heading(say("worked", number=task.number, letters=_letters(task, group)), 1),
            *_marked(task),
        ]
        for group in grouped(tasks)
        for task in group
    ]
    blocks = [block for page in pages for block in (tree.PageBreak(), *page)][1:]
    if cover.variant:
        blocks.insert(0, _title(cover, say.plain("solution", variant=cover.variant)))
    return _document(cover, "solution", blocks, None)
