"""Sets the lines of a display in rows, for all engines: where they break, and what is aligned."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

from klausurwerk.algebra.numbers import has_rounded
from klausurwerk.document.tree import TEXT_WIDTH, Display, Equation, Line
from klausurwerk.memo import remembered
from klausurwerk.typeset.boxes import ABOUT, EQUALS, IMPLIES, WIDE, Atom, Box, Padded, Row, Stack, Wrap, row, words
from klausurwerk.typeset.lower import is_number, lower
from klausurwerk.typeset.metrics import measure

INDENT = 6.0  # mm, of displayed equations
_NUMBER_ROOM = 9.0  # mm, for the number of an equation
_LONGEST_ALIGNED = 27.0  # mm; with a longer left side, the lines are not aligned at their equals signs
_LEAD_GAP = 4.0  # mm, between the words in front of an equation and the equation
_COLUMN_GAP = 6.0  # mm at least, between lines that share a row
_RESERVE = 2  # mm of each row, because widths are only estimated
_TERM_INDENT = 9  # mm, kept free for indenting the rows that continue a sum
_WIDEST_BRACKET, _WIDEST_UNDERLINE = 0.6, 0.9  # shares of a row; wider ones are opened so that they can be broken
_MOST_UNBROKEN_ROWS = 4  # a display of more rows may run over two pages
_FEWEST_ROWS_ALONE = 2  # of a display, on either of these pages
_OVER = Atom("binary", ":")  # in place of a fraction line that is too long
_CUTS = (Atom("binary", "+"), Atom("binary", "−"), _OVER)

_Sides = list[Row]  # of one equation, each but the first with its relation in front


@dataclass(frozen=True)
class DisplayRow:
    """Printed in three columns: `lead` flush left, `left` flush right, `right` flush left.

    `goes_on` says that the next row belongs to the same line.
    """

    lead: Row
    left: Row
    right: Row
    number: str = ""
    margin: str = ""
    goes_on: bool = False


def _width(*boxes: Box) -> float:
    return sum(measure(box).width for box in boxes)


def _first_rounded(equation: Equation) -> int | None:
    """The side that gets ≈. Where a number is then repeated in another unit, that is the first of the two."""
    if not equation.rounded:
        return None
    last = len(equation.sides) - 1
    return (
        last - 1 if last > 1 and all(map(is_number, equation.sides[-2:])) and has_rounded(equation.sides[-2]) else last
    )


def _sides(line: Line) -> list[_Sides]:
    """The sides of each equation. All equations but the first start with ⇒."""
    equations: list[_Sides] = []
    for equation in line.equations:
        boxes, rounded = list(map(lower, equation.sides)), _first_rounded(equation)
        if equation is line.equations[-1]:
            for _ in range(line.underlines):
                boxes[-1] = Wrap("underline", boxes[-1])
        first = row(IMPLIES, WIDE, boxes[0]) if equations else row(boxes[0])
        others = (row(ABOUT if index == rounded else EQUALS, box) for index, box in enumerate(boxes[1:], 1))
        equations.append([first, *others])
    if line.in_decimals:
        equations[-1].append(row(ABOUT if has_rounded(line.in_decimals) else EQUALS, lower(line.in_decimals)))
    return equations


def _in_one_row(equations: Sequence[_Sides]) -> Row:
    return Row(row(*(row(WIDE, *sides) for sides in equations)).items[1:])


def _terms(side: Row, room: float) -> Iterator[Row]:
    """Cuts a side that is wider than `room` before each plus and minus, opening brackets and fractions if need be."""
    if _width(side) <= room:
        yield side
        return
    piece: list[Box] = []
    for item in _opened(side, room - _TERM_INDENT):
        if item in _CUTS and piece:
            yield row(*piece)
            piece = []
        piece.append(item)
    yield row(*piece)


def _opened(box: Box, room: float) -> Iterator[Box]:
    """The items of a formula in a row, with the brackets, fractions and underlines that are too wide taken apart."""
    if isinstance(box, Row):
        yield from (part for item in box.items for part in _opened(item, room))
    elif isinstance(box, Wrap) and box.kind == "round" and _width(box) > _WIDEST_BRACKET * room:
        yield from (Atom("symbol", "["), *_opened(box.body, room), Atom("symbol", "]"))
    elif isinstance(box, Stack) and _width(box) > room:
        top, bottom = (
            (Atom("symbol", "["), *_opened(part, room), Atom("symbol", "]")) for part in (box.top, box.bottom)
        )
        yield from (*top, _OVER, *bottom)
    elif isinstance(box, Wrap) and box.kind == "underline" and _width(box) > _WIDEST_UNDERLINE * room:
        for is_cut, parts in groupby(_opened(box.body, room), key=_CUTS.__contains__):
            run = row(*parts)
            yield from run.items if is_cut else [Wrap("underline", run)]
    else:
        yield box


def _chain(sides: _Sides, room: float) -> list[Row]:
    """The rows of one equation. It breaks before a relation, which then stands below the first one.

    Only a side that is too long for a row of its own is broken within, before a plus or minus.
    """
    first = sides[0]
    hang: Box = Wrap("phantom", first) if first.items else row()
    if _width(first) > _LONGEST_ALIGNED:
        hang = WIDE
    rows: list[Row] = []
    was_torn = False
    for side in sides:
        start, *terms = _terms(side, room - (_width(hang) if rows else 0))
        is_result = side is sides[-1] and not terms
        starts_row = rows and rows[-1] != first and (terms or (was_torn and not is_result))
        if rows and not starts_row and _width(rows[-1], start) <= room:
            rows[-1] = row(rows[-1], start)
        else:
            rows.append(row(hang, start) if rows else start)
        for term in terms:
            if _width(rows[-1], term) > room:
                rows.append(row(hang, WIDE, term))
            else:
                rows[-1] = row(rows[-1], term)
        was_torn = bool(terms)
    return rows


def _broken(equations: Sequence[_Sides], room: float) -> list[Row]:
    """Fills rows of width `room`. An equation goes beside the one before it only if all of it fits there."""
    rows: list[Row] = []
    is_whole = False
    for sides in equations:
        if is_whole and _width(rows[-1], WIDE, *sides) <= room:
            rows[-1] = row(rows[-1], WIDE, *sides)
        else:
            own = _chain(sides, room)
            rows, is_whole = rows + own, len(own) == 1
    return rows


def _with_arrows_aligned(lines: Sequence[list[_Sides]], room: float) -> None:
    """Pads the first equations so that the arrows after them stand below each other, where that breaks no row."""
    whole = [each for each in lines if len(each) > 1 and _width(_in_one_row(each)) <= room]
    for longest in sorted((_width(*each[0]) for each in whole), reverse=True):
        shorter = (each for each in whole if _width(*each[0]) <= longest)
        fitting = [each for each in shorter if longest + _width(WIDE, _in_one_row(each[1:])) <= room]
        if len(fitting) > len(whole) / 2 and len(fitting) > 1:
            for each in fitting:
                each[0] = [row(Padded(row(*each[0]), longest))]
            return


class Columns(NamedTuple):
    """The widths in mm of a display's leads, of its aligned left sides, and of the `room` to the right of them."""

    lead: float
    left: float
    room: float
    number: float


@remembered
def columns_of(display: Display, width: float) -> Columns:
    """Lines are aligned at their first equals sign if each is one equation with a short left side."""
    widest = max(_width(lower(line.equations[0].sides[0])) for line in display.lines)
    aligned = widest <= _LONGEST_ALIGNED and all(len(line.equations) == 1 for line in display.lines)
    lead = max((_width(line.lead) + _LEAD_GAP for line in display.lines if line.lead), default=0)
    number = _NUMBER_ROOM if any(line.number for line in display.lines) else 0
    left = widest if aligned else 0
    return Columns(lead, left, width - INDENT - _RESERVE - lead - left - number, number)


def lines_in_a_row(display: Display, line: Line, width: float) -> int:
    """How many lines as wide as this one would fit beside each other."""
    columns, equations = columns_of(display, width), _sides(line)
    own = columns.lead + _width(_in_one_row(equations)) + columns.number
    own += columns.left - _width(equations[0][0]) if columns.left else 0
    return int((width - INDENT - _RESERVE + _COLUMN_GAP) // (own + _COLUMN_GAP))


def _number(line: Line) -> str:
    return f"({line.number})" if line.number else ""


def _shared_row(lines: Sequence[Line], first: Row, columns: Columns, pitch: float) -> Row:
    """What stands right of the first line's left side: its rest, then the other lines, each `pitch` mm further."""
    cells: list[Box] = []
    for line in lines:
        content, used = first, columns.lead + columns.left
        if line is not lines[0]:
            lead = [Padded(line.lead or row(), columns.lead)] if columns.lead else []
            content, used = row(*lead, _in_one_row(_sides(line))), 0
        if line is lines[-1]:
            cells.append(content)
        elif line.number:
            after = _NUMBER_ROOM + _COLUMN_GAP - _RESERVE
            cells += [Padded(content, pitch - used - after), Padded(words(_number(line)), after)]
        else:
            cells.append(Padded(content, pitch - used))
    return row(*cells)


def sharing_rows(lines: Sequence[Line]) -> list[list[Line]]:
    """The lines in one list for each row that they share."""
    groups: list[list[Line]] = []
    for line in lines:
        if line.shares_row and groups:
            groups[-1].append(line)
        else:
            groups.append([line])
    return groups


@remembered
def display_rows(display: Display, width: float = TEXT_WIDTH, on_paper: bool = True) -> list[DisplayRow]:
    """Breaks the lines of a display into rows that fit the `width`, in mm. Only `on_paper` are pieces padded."""
    columns, groups = columns_of(display, width), sharing_rows(display.lines)
    pitch = (width - INDENT - _RESERVE + _COLUMN_GAP) / max(map(len, groups))
    split = [_sides(group[0]) for group in groups]
    if on_paper:
        _with_arrows_aligned([each for each, group in zip(split, groups, strict=True) if len(group) == 1], columns.room)
    rows = []
    for group, equations in zip(groups, split, strict=True):
        left = row()
        if columns.left:
            left, equations[0][0] = equations[0][0], row()
        if len(group) > 1:
            parts = [_shared_row(group, _in_one_row(equations), columns, pitch)]
        else:
            parts = _broken(equations, columns.room)
        for index, part in enumerate(parts):
            first, last = index == 0, index == len(parts) - 1
            rows.append(
                DisplayRow(
                    row(group[0].lead) if first and group[0].lead else row(),
                    left if first else row(),
                    part,
                    _number(group[-1]) if last else "",
                    group[-1].margin if last else "",
                    goes_on=not last,
                )
            )
    return rows


def may_break(rows: Sequence[DisplayRow], index: int) -> bool:
    """Whether a page may end after this row: only in a long display, and never with a row left alone.

    It ends within a line only if that is long itself.
    """
    before, after = index + 1, len(rows) - index - 1
    if after == 0:
        return True
    in_long_line = all(each.goes_on for each in rows[max(0, index - _MOST_UNBROKEN_ROWS) : index + 1])
    if rows[index].goes_on and not (in_long_line and index >= _MOST_UNBROKEN_ROWS):
        return False
    return len(rows) > _MOST_UNBROKEN_ROWS and min(before, after) >= _FEWEST_ROWS_ALONE
