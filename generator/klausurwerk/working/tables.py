"""Keeps the tables of a solution on the page."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from math import ceil

from klausurwerk.document.tree import Cell, Table
from klausurwerk.render.heights import row_height
from klausurwerk.render.layout import width_of

_PADDING = 4.4  # mm between two columns
_TALLEST = 74.0  # mm, of the rows of one table


def fits(columns: Iterable[Sequence[Cell]], room: float) -> bool:
    return sum(max(map(width_of, column)) + _PADDING for column in columns) <= room


def in_pieces(table: Table) -> list[Table]:
    """A table does not break across pages, so a long one is printed as several."""
    count = ceil(sum(map(row_height, table.rows)) / _TALLEST)
    size = ceil(len(table.rows) / count)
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
