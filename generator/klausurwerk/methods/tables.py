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


def _width(content: Cell) -> float:
    if isinstance(content, Scene):
        return content.size.real
    parts = (
        words(part) if isinstance(part, str) else words(part.text) if isinstance(part, Strong) else part
        for part in content
    )
    return sum(measure(part).width for part in parts)


def fits(columns: Iterable[Sequence[Cell]], room: float) -> bool:
    return sum(max(map(_width, column)) + _PADDING for column in columns) <= room


def in_pieces(table: Table) -> list[Table]:
    """A table does not break across pages, so a long one is printed as several."""
    count = -(-len(table.rows) // _MOST_ROWS)
    size = -(-len(table.rows) // count)
    pieces = [table.rows[start : start + size] for start in range(0, len(table.rows), size)]
    return [*(replace(table, rows=rows, foot=(), claims=()) for rows in pieces[:-1]), replace(table, rows=pieces[-1])]
