"""Keeps the tables of a solution on the page."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from klausurwerk.algebra.formula import Formula
from klausurwerk.document.tree import Cell, Strong, Table, Text
from klausurwerk.drawing.scene import Scene
from klausurwerk.typeset.boxes import words
from klausurwerk.typeset.lower import lower
from klausurwerk.typeset.metrics import measure

_PADDING = 4.4  # mm between two columns
_MOST_ROWS = 16


def cell(formula: Formula) -> Text:
    return (lower(formula),)


def width_of(content: Cell) -> float:
    if isinstance(content, Scene):
        return content.size.real
    parts = (
        words(part) if isinstance(part, str) else words(part.text) if isinstance(part, Strong) else part
        for part in content
    )
    return sum(measure(part).width for part in parts)


def fits(columns: Iterable[Sequence[Cell]], room: float) -> bool:
    return sum(max(map(width_of, column)) + _PADDING for column in columns) <= room


def in_pieces(table: Table) -> list[Table]:
    """A table does not break across pages, so a long one is printed as several."""
    count = -(-len(table.rows) // _MOST_ROWS)
    size = -(-len(table.rows) // count)
    pieces = [table.rows[start : start + size] for start in range(0, len(table.rows), size)]
    return [*(replace(table, rows=rows, foot=(), claims=()) for rows in pieces[:-1]), replace(table, rows=pieces[-1])]


def side_by_side(table: Table, room: float) -> list[Table]:
    """A table that is too wide, as several that each repeat its first column."""
    lines = [table.head, *table.rows, *filter(None, [table.foot])]
    groups = [[0]]
    for column in range(1, len(table.head)):
        if len(groups[-1]) > 1 and not fits(([line[each] for line in lines] for each in (*groups[-1], column)), room):
            groups.append([0])
        groups[-1].append(column)

    def part(group: list[int]) -> Table:
        head, *rows, foot = (
            tuple(line[each] for each in group if line) for line in (table.head, *table.rows, table.foot)
        )
        return Table("".join(table.columns[each] for each in group), head, tuple(rows), foot if any(foot[1:]) else ())

    *first, last = map(part, groups)
    return [*first, replace(last, claims=table.claims)]
