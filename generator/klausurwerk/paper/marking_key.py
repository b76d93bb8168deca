"""The marking key: for each problem a table with a row for each variant and a column for each box."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby
from math import ceil
from pathlib import Path
from typing import NamedTuple

from klausurwerk.algebra.numbers import german
from klausurwerk.document.tree import Document, Text
from klausurwerk.document.wording import Wording
from klausurwerk.files.spreadsheet import Sheet, workbook
from klausurwerk.paper.results import short_results
from klausurwerk.paper.scoring import Task
from klausurwerk.render.joining import join_pdfs
from klausurwerk.render.layout import width_of
from klausurwerk.render.overviews import RESULTS_SCALE, ResultTable, result_tables
from klausurwerk.render.run_typst import forget, run_typst
from klausurwerk.render.typst import content

_ROWS_AT_ONCE = 600  # a PDF of more takes too much memory
_NAME_WIDTH, _PADDING, _NARROWEST, _ROOM = 21.0, 4.5, 20.0, 256.0  # mm; the room is that for all other columns
_say = Wording("templates/pages/exam.j2")


class Entry(NamedTuple):
    """The result of one box. Its parts are Typst text with their widths, because a build keeps thousands."""

    id: str
    problem: int
    points: str
    typed: str
    label: str
    value: str
    label_width: float
    value_width: float


def entries_of(tasks: Sequence[Task]) -> tuple[Entry, ...]:
    def entries(task: Task) -> Iterator[Entry]:
        points = {field.id: _say.plain("margin", points=german(field.points)) for field in task.fields}
        for each in short_results(task):
            value: Text = (*each.value, " ", *each.size) if each.size else each.value
            printed = content(each.label), content(value), width_of(each.label), width_of(value)
            yield Entry(each.id, task.number, points[each.id], each.typed, *printed)

    return tuple(entry for task in tasks for entry in entries(task))


class _Column(NamedTuple):
    problem: int
    head: tuple[str, str]
    cells: list[str]
    width: float


def _column(entries: Sequence[Entry]) -> _Column:
    """One box in all variants. What it asks for stands in the head if that is the same in all."""
    first, is_uniform = entries[0], len({each.label for each in entries}) == 1
    head = content((f"{first.id} ({first.points})",)), first.label if is_uniform else "[]"
    cells = [each.value if is_uniform else f"{each.label} + h(1fr) + [ ] + {each.value}" for each in entries]
    width = max(each.value_width + (0 if is_uniform else each.label_width) for each in entries)
    width = max(width * RESULTS_SCALE, _NARROWEST) + _PADDING
    if width > _ROOM:
        cells = [f"passend({_ROOM - _PADDING}mm, {each.label} + [ ] + {each.value})" for each in entries]
    return _Column(first.problem, head, cells, min(width, _ROOM))


def _fitting(columns: Sequence[_Column]) -> list[Sequence[_Column]]:
    """The columns in as few groups of about equal number as fit across the page."""
    for size in (ceil(len(columns) / count) for count in range(1, len(columns) + 1)):
        groups = [columns[start : start + size] for start in range(0, len(columns), size)]
        if all(sum(each.width for each in group) <= _ROOM for group in groups):
            break
    return groups


def _tables(names: Sequence[str], columns: Sequence[_Column]) -> Iterator[ResultTable]:
    """A table for each problem, or several if its columns do not fit beside each other."""
    for problem, own in groupby(columns, key=lambda column: column.problem):
        for group in _fitting(list(own)):
            rows = list(zip(names, *(column.cells for column in group), strict=True))
            heads, widths = [each.head for each in group], [_NAME_WIDTH, *(each.width for each in group)]
            yield ResultTable(_say.plain("question_category", number=problem), heads, widths, rows)


def write_marking_key(frame: Document, variants: Mapping[str, Sequence[Entry]], stem: Path, *, pdf: bool) -> None:
    """Writes the results, sorted by the code of the variant, which is what a marker has in front of them."""
    names = sorted(variants)
    rows = [["", *(each.id for each in variants[names[0]])]]
    rows += [[name, *(each.typed for each in variants[name])] for name in names]
    stem.with_suffix(".xlsx").write_bytes(workbook({"Ergebnisse": Sheet(rows, fixed=1)}))
    if not pdf:
        return
    columns = [_column(entries) for entries in zip(*(variants[name] for name in names), strict=True)]
    batches: list[list[ResultTable]] = [[]]
    for table in _tables(names, columns):
        for start in range(0, len(table.rows), _ROWS_AT_ONCE):
            piece = table._replace(rows=table.rows[start : start + _ROWS_AT_ONCE])
            if sum(len(each.rows) for each in (*batches[-1], piece)) > _ROWS_AT_ONCE:
                batches.append([])
            batches[-1].append(piece)
    pdfs: list[bytes] = []
    for batch in batches:
        if pdfs:
            forget()
        pdfs.append(run_typst(result_tables(frame, batch), stem.name))
    join_pdfs(pdfs, stem.with_suffix(".pdf"))
