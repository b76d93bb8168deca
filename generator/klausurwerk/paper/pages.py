"""Puts scored problems on paper: the sheet that a student gets, and the worked solution."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction

from klausurwerk.algebra.arrange import arrange, as_text
from klausurwerk.algebra.assumptions import sides_of
from klausurwerk.algebra.formula import Sym
from klausurwerk.algebra.numbers import german
from klausurwerk.algebra.parser import parse_unit
from klausurwerk.document import tree
from klausurwerk.document.tree import Block, Document, Text
from klausurwerk.document.wording import Wording
from klausurwerk.paper.compact import with_figures_beside
from klausurwerk.paper.cover import Cover, banner, cover_page, document, title
from klausurwerk.paper.marking import on_paper
from klausurwerk.paper.results import short_results
from klausurwerk.paper.scoring import Field, Task, grouped
from klausurwerk.paper.work_pages import work_pages
from klausurwerk.render.heights import PAGE, height
from klausurwerk.render.layout import blank_width, width_of
from klausurwerk.typeset.boxes import EQUALS, row
from klausurwerk.typeset.lower import lower, markup
from klausurwerk.working.notation import given_box
from klausurwerk.working.problem import Part

_say = Wording("templates/pages/exam.j2")
_NARROWEST_BOX = 35.0  # mm, for a handwritten -0,0002182
_BEFORE_BOX = 1.0  # mm
_RESERVE = 5.0  # mm of a page, because heights are only estimated


def _points(points: Fraction, block: str = "points") -> str:
    return _say.plain(block, points=german(points))


def title_of(group: Sequence[Task]) -> str:
    return group[0].heading or (group[0].problem.title if len(group) == 1 else _say.plain("several"))


def _stated(task: Task, group: Sequence[Task]) -> Iterator[Block]:
    """The headings, the figure and the statement."""
    if task is group[0]:
        points = sum((each.points for each in group), Fraction(0))
        yield tree.Heading(_say("problem", number=task.number, title=title_of(group)), level=1, aside=_points(points))
    if len(group) > 1:
        yield tree.Heading((task.problem.title,))
    with_parts = [block for part in task.problem.parts for block in part.shown_for_it]
    yield from (block for block in task.problem.statement if block not in with_parts)


def _parts(task: Task) -> Iterator[list[Block]]:
    """For each part its words, and the figures that only it needs."""
    for item, part in zip(parts_of(task).items, task.problem.parts, strict=True):
        yield [tree.Items((item,)), *part.shown_for_it]


def _posed(task: Task, group: Sequence[Task]) -> list[Block]:
    blocks = with_figures_beside(list(_stated(task, group)))
    for number, (words, *figures) in enumerate(_parts(task)):
        if number and isinstance(last := blocks[-1], tree.Items) and isinstance(words, tree.Items):
            blocks[-1:] = [tree.Items(last.items + words.items), *figures]
        else:
            blocks += [words, *figures]
    return [*blocks, *givens_of(task)]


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
    return [tree.Paragraph(text, ragged=True)]


def appendices(tasks: Sequence[Task]) -> list[tuple[Block, ...]]:
    """The appendices of the tasks, each once, however many tasks need it."""
    return list(dict.fromkeys(task.problem.appendix for task in tasks if task.problem.appendix))


def blank(task: Task, field: Field) -> tree.Blank:
    answer = field.answer
    if answer.choice:
        return tree.Blank(field.id, (answer.choice.caption,), anchor=field.id)
    assert answer.label is not None
    has_unit = answer.unit and task.problem.is_asked_as_number(answer)
    unit: Text = (lower(parse_unit(answer.unit)),) if has_unit else ()
    return tree.Blank(field.id, (row(lower(answer.label, slash=True), EQUALS),), unit, anchor=field.id)


def _in_columns(blanks: Sequence[tree.Blank], columns: int) -> tree.Blanks:
    return tree.Blanks(tuple(blanks), columns, before=max(width_of(each.before) for each in blanks) + _BEFORE_BOX)


def _boxes(task: Task, fields: Sequence[Field]) -> list[tree.Blanks]:
    """The boxes in two columns. A function gets a whole row, and so does a box that would be too narrow."""
    rows: list[tree.Blanks] = []
    for field in (field for field in fields if field.answer.has_box):
        own = blank(task, field)
        columns = 1 if field.answer.variable or blank_width(_in_columns([own], 2)) < _NARROWEST_BOX else 2
        joined = _in_columns([*rows[-1].blanks, own], columns) if rows and rows[-1].columns == columns else None
        if joined and blank_width(joined) >= _NARROWEST_BOX:
            rows[-1] = joined
        else:
            rows.append(_in_columns([own], columns))
    return rows


def _results_heading(task: Task, *, alone: bool) -> list[Block]:
    """The words above the boxes. Where those stand with their parts, only what they say of the symbols is needed."""
    free = [Sym(item.name) for item in task.problem.givens.items if item.value is None and item.relation is None]
    symbols = free if any(field.answer.exact is not None for field in task.fields) else []
    if alone:
        return [tree.Paragraph(_say("in_symbols", symbols=symbols))] if symbols else []
    return [tree.Paragraph(_say("results", symbols=symbols), leads_on=True)]


def _fits_page(blocks: Iterable[Block]) -> bool:
    return sum(map(height, blocks)) <= PAGE - _RESERVE


def _pieces(task: Task, group: Sequence[Task]) -> Iterator[list[Block]]:
    """What stays on one page: the problem with all its boxes, or if that is too long, each part with its own."""
    boxes = _boxes(task, task.fields)
    whole = [*_posed(task, group), *(_results_heading(task, alone=False) if boxes else ()), *boxes]
    if _fits_page(whole):
        yield whole
        for field in (field for field in task.fields if field.answer.canvas):
            yield [tree.Paragraph(_say("sketch", id=field.id), leads_on=True), *_canvases([field])]
        return
    yield with_figures_beside([*_stated(task, group), *givens_of(task), *_results_heading(task, alone=True)])
    for words, fields in zip(_parts(task), task.parts, strict=True):
        yield [*words, *_boxes(task, fields), *_canvases(fields)]


def _canvases(fields: Sequence[Field]) -> list[Block]:
    return [tree.Figures((field.answer.canvas,), field.id) for field in fields if field.answer.canvas]


def _pages(group: Sequence[Task]) -> list[list[Block]]:
    """The pages of one problem."""
    pages: list[list[Block]] = []
    for piece in (piece for task in group for piece in _pieces(task, group)):
        if not pages or not _fits_page([*pages[-1], *piece]):
            pages.append([])
        pages[-1] += piece
    return pages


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
    pages = []
    for group in grouped(tasks):
        pages += [*_pages(group), *work_pages(group, cover.work_pages.get(group[0].number, 0))]
    pages += map(list, appendices(tasks))
    if cover.variant:
        pages.insert(0, list(cover_page(cover, tasks)))
    blocks = [block for page in pages for block in (tree.PageBreak(), *page)]
    whole = document(cover, "sheet", blocks[1:], len(pages))
    return whole if cover.variant else tree.without_anchors(whole)


def _letters(task: Task, group: Sequence[Task]) -> list[str]:
    """The first and the last letter of a task that shares its problem with others; else none."""
    return list(dict.fromkeys(task.letters[index] for index in (0, -1))) if len(group) > 1 else []


def solution(cover: Cover, tasks: Sequence[Task]) -> Document:
    """One problem after the other, each with its figure, statement and givens. The sheet has the words of the parts."""
    blocks: list[Block] = []
    for group in grouped(tasks):
        for task in group:
            blocks += with_figures_beside([*_stated(task, group), *givens_of(task)])
            blocks += [tree.Heading(_say("worked", number=task.number, letters=_letters(task, group))), *on_paper(task)]
    if cover.variant:
        legend = [tree.Paragraph(_say("about_margins"))] if any(task.workload for task in tasks) else []
        blocks[:0] = [*banner(cover), title(cover, _say.plain("solution", variant=cover.variant)), *legend]
    return document(cover, "solution", blocks, None)
