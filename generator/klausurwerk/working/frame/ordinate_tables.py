"""The table of a line's ordinates, with its runs side by side."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

import sympy

from klausurwerk.algebra.formula import Formula, Neg, Num, Power, Sym, add, integer, multiply
from klausurwerk.algebra.numbers import DIGITS, decimal, is_exact, magnitude
from klausurwerk.algebra.symbolic import Expr, fraction
from klausurwerk.document.tree import TEXT_WIDTH, Cell, Equation, Table
from klausurwerk.working.frame.ordinates import OMEGAS, XI, Ordinates
from klausurwerk.working.tables import fits

_QUARTERS = 4
_MOST_PARTS = 24
_OMEGA_DIGITS = 4
_MOST_PLACES = 7


class _Column(NamedTuple):
    line: Ordinates
    share: Expr
    member: int


def _shares(line: Ordinates) -> list[Expr]:
    """The places within a run: at the lecturer's step if that divides it, and else its quarter points."""
    step = line.sheet.brief.step
    count = None if step is None else line.sheet.resolve(line.run.length / step)
    parts = int(count) if count is not None and count.is_Integer and 1 <= count <= _MOST_PARTS else _QUARTERS
    return [sympy.Rational(index, parts) for index in range(1, parts)]


def _columns(line: Ordinates) -> Iterator[_Column]:
    """Each place with the member that it lies in; twice where the line jumps."""
    sheet = line.sheet
    edges = [sheet.givens.sample(line.share(node)) for node in range(len(line.run.nodes))]
    for share in _shares(line):
        inside = [index for index in range(len(edges) - 1) if edges[index] <= share <= edges[index + 1]]
        values = {sheet.resolve(line.polynomial(index).xreplace({XI: share})): index for index in inside}
        yield from (_Column(line, share, index) for index in values.values())


def _parts(column: _Column, size: Expr) -> dict[str, Fraction]:
    """The parts of the ordinate in a column, in multiples of `size`."""
    sheet = column.line.sheet
    return {
        name: fraction(sheet.givens.sample(sheet.resolve(part.xreplace({XI: column.share})) / size))
        for name, part in column.line.parts(column.member).items()
    }


def _places(values: Sequence[Fraction]) -> int | None:
    """The decimal places that all numbers of a table share. None if they are exact, or need a power of ten."""
    if all(map(is_exact, values)):
        return None
    places = DIGITS - magnitude(max(map(abs, values)))
    return places if 0 <= places <= _MOST_PLACES else None


def _cells(column: _Column, parts: dict[str, Fraction], places: int | None) -> tuple[dict[Formula, Formula], Equation]:
    """The numbers of a column by the labels of their rows, and the claim that they add up to its ordinate.

    Only a deflection line, for which they are the topic, has rows for the ω numbers themselves.
    """
    line, cells = column.line, dict[Formula, Formula]()
    if places is not None:
        parts = {name: round(part, places) for name, part in parts.items()}

    def number(value: Fraction) -> Formula:
        if places is None or value == 0:
            return decimal(value)
        return Num(value, places) if value > 0 else Neg(Num(-value, places))

    omegas = {bend.name: bend.omega for bend in line.bends}
    for name, part in parts.items():
        if name in omegas and line.letter == "w":
            scaled = 10**_OMEGA_DIGITS * OMEGAS[omegas[name]].xreplace({XI: column.share})
            cells[_omega_label(omegas[name])] = integer(int(scaled + sympy.S.Half))
        cells[line.symbol_of(name)] = number(part)
    return cells, Equation((add(map(number, parts.values())), number(sum(parts.values(), Fraction(0)))), rounded=True)


def _omega_label(omega: str) -> Formula:
    return multiply([Power(integer(10), integer(_OMEGA_DIGITS)), Sym(omega)])


def _table(columns: Sequence[_Column], size: Expr) -> Table:
    first = columns[0].line
    parts = [_parts(column, size) for column in columns]
    decimals = _places([value for each in parts for value in each.values()])
    cells, claims = zip(*(_cells(*each, decimals) for each in zip(columns, parts, strict=True)), strict=True)
    order: list[Formula] = [Sym(f"{first.letter}_E")]
    for omega in OMEGAS:
        order += [_omega_label(omega), first.bend_symbol(omega)]
    labels = dict.fromkeys([*order, *(label for each in cells for label in each)])
    shares: tuple[Cell, ...] = (Sym("xi"), *(first.sheet.symbolic(column.share) for column in columns))
    rows = [
        (label, *(each.get(label, ()) for each in cells)) for label in labels if any(label in each for each in cells)
    ]
    places = [column.line.run.label for column in columns]
    heads = [(place,) if index == places.index(place) else () for index, place in enumerate(places)]
    foot = (Sym(first.letter), *(claim.sides[-1] for claim in claims))
    head = (first.sheet.wording("column_place"), *heads)
    return Table("l" + "r" * len(columns), head, (shares, *rows), foot, claims=claims)


def _fits(table: Table) -> bool:
    return fits(zip(table.head, *table.rows, table.foot, strict=True), TEXT_WIDTH)


def _pieces(columns: Sequence[_Column], size: Expr) -> list[Table]:
    """One table, or where the page is too narrow several. They part between two runs if they can."""
    if _fits(table := _table(columns, size)) or len(columns) == 1:
        return [table]
    borders = [index for index in range(1, len(columns)) if columns[index].line is not columns[index - 1].line]
    cut = min(borders, key=lambda index: abs(2 * index - len(columns)), default=len(columns) // 2)
    return [*_pieces(columns[:cut], size), *_pieces(columns[cut:], size)]


def ordinate_tables(lines: Sequence[Ordinates], size: Expr) -> list[Table]:
    """The ordinates within the curved runs, in multiples of `size`.

    Where the page is too narrow for the quarter points, the shortest runs keep only their middles.
    """
    curved = [line for line in lines if line.bends]
    if not (columns := [column for line in curved for column in _columns(line)]):
        return []
    sheet = curved[0].sheet
    for short in sorted(curved, key=lambda line: sheet.givens.sample(line.run.length)):
        if sheet.brief.step is not None or _fits(_table(columns, size)):
            break
        columns = [each for each in columns if each.line is not short or each.share == sympy.S.Half]
    return _pieces(columns, size)
