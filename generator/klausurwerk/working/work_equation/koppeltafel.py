"""The Koppeltafel for a sheet. Each entry is the integral of the two shapes that head its row and column."""

from functools import cache
from typing import NamedTuple

import numpy as np
import sympy

from klausurwerk.algebra.arrange import arrange
from klausurwerk.algebra.formula import Formula, Sym, add, multiply
from klausurwerk.algebra.symbolic import Expr, definite, symbol
from klausurwerk.document.tree import Block, Cell, Heading, Paragraph, Table
from klausurwerk.document.wording import Wording
from klausurwerk.drawing.diagrams import icon
from klausurwerk.drawing.scene import Scene
from klausurwerk.typeset.lower import lower, name_box

_XI = sympy.Dummy()
_PEAK = symbol("a")
_DRAWN = {"k_1": 0.5, "p_1": 0.5, "a": 1 / 3}


class Shape(NamedTuple):
    """Polynomials in the share of the length, each up to its limit. `marks` name the start, peak and end."""

    pieces: tuple[tuple[Expr, Expr], ...]
    marks: tuple[str, str, str]


def _straight(letter: str) -> list[Shape]:
    k, first, last = (symbol(letter + index) for index in ("", "_1", "_2"))
    return [
        Shape(((k, 1),), (letter, "", "")),
        Shape(((k * _XI, 1),), ("", "", letter)),
        Shape(((k * (1 - _XI), 1),), (letter, "", "")),
        Shape(((first * (1 - _XI) + last * _XI, 1),), (first.name, "", last.name)),
    ]


def _peaked(letter: str) -> Shape:
    top = symbol(letter)
    return Shape(((top * _XI / _PEAK, _PEAK), (top * (1 - _XI) / (1 - _PEAK), 1)), ("", letter, ""))


def _rows() -> list[Shape]:
    p = symbol("p")
    return [
        *_straight("p"),
        Shape(((4 * p * _XI * (1 - _XI), 1),), ("", "p", "")),
        Shape(((p * (_XI - _XI**3) * 8 / 3, 1),), ("", "p", "")),
        _peaked("p"),
    ]


def integral_of(row: Shape, column: Shape) -> Expr:
    """The integral over the length 1. Two peaks stand at the same place."""
    row, column = sorted((row, column), key=lambda shape: -len(shape.pieces))
    starts = [0, *(limit for _, limit in row.pieces)]
    parts = (
        definite(piece * column.pieces[min(index, len(column.pieces) - 1)][0], _XI, start, limit)
        for index, ((piece, limit), start) in enumerate(zip(row.pieces, starts, strict=False))
    )
    return sympy.cancel(sympy.together(sum(parts)))


def _bracket(polynomial: Expr) -> Formula:
    """Ordered by the ordinates of the column, then by those of the row."""
    for letter in "kp":
        parts = {name: polynomial.coeff(symbol(name)) for name in (f"{letter}_1", f"{letter}_2")}
        if all(part.is_Add for part in parts.values()):
            return add(multiply([Sym(name), _bracket(part)]) for name, part in parts.items())
    return add(map(arrange, sorted(polynomial.args, key=lambda term: sorted(map(str, term.free_symbols)))))


def entry(value: Expr) -> Formula:
    number, factors = sympy.factor_list(value)
    bases = [
        -base if base.is_Add and base.subs(_PEAK, 0).subs(dict.fromkeys(base.free_symbols, 1)) < 0 else base
        for base, _ in factors
    ]
    plain = sorted((Sym(base.name) for base in bases if base.is_Symbol), key=str, reverse=True)
    return multiply([arrange(abs(number) * symbol("s")), *plain, *(_bracket(base) for base in bases if base.is_Add)])


def _picture(shape: Shape) -> Scene:
    def height(share: float) -> float:
        piece = next(piece for piece, limit in shape.pieces if share <= sympy.S(limit).subs(_PEAK, _DRAWN["a"]) + 1e-9)
        return -float(
            piece.subs({free: share if free == _XI else _DRAWN.get(free.name, 1) for free in piece.free_symbols})
        )

    start, peak, end = (name_box(mark) if mark else None for mark in shape.marks)
    return icon([height(share) for share in np.linspace(0, 1, 25)], 14 + 4.5j, (start, peak, end))


@cache
def _tables() -> tuple[Table, ...]:
    rows, columns = _rows(), [*_straight("k"), _peaked("k")]
    head: tuple[Cell, ...] = ((), *map(_picture, columns))
    body: list[tuple[Cell, ...]] = [
        (_picture(row), *((lower(entry(integral_of(row, column))),) for column in columns)) for row in rows
    ]
    # The last columns are too wide to stand beside the others.
    return tuple(
        Table("c" * len(keep), tuple(head[i] for i in keep), tuple(tuple(row[i] for i in keep) for row in body))
        for keep in ((0, 1, 2, 3), (0, 4, 5))
    )


def koppeltafel() -> tuple[Block, ...]:
    wording = Wording("templates/frame.j2")
    return Heading(wording("table_title"), 1), Paragraph(wording("koppeltafel")), *_tables()
