"""Decisions that both engines share: where equations break, which figures share a row, how wide a box is."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import groupby

from klausurwerk.document.tree import GUTTER, TEXT_WIDTH, Blanks, Block, Display, Figures, Line, Paragraph, Table
from klausurwerk.drawing.scene import Scene
from klausurwerk.memo import remembered
from klausurwerk.typeset.boxes import EQUALS, IMPLIES, WIDE, Atom, Box, Row, Stack, Wrap, row
from klausurwerk.typeset.lower import lower
from klausurwerk.typeset.metrics import measure

INDENT = 6.0  # mm, of displayed equations
QR_SIZE = 26.0  # mm
BLANK_LABEL, BLANK_AFTER = 10.0, 17.0  # mm, for the id in front of a box to write in, and for the unit after it
_BLANK_GAP = 4  # mm, left free in each column of such boxes
_NUMBER_ROOM = 12.0  # mm, for the number of an equation
_LONGEST_ALIGNED = 27.0  # mm; with a longer left side, the lines are not aligned at their equals signs
_LEAD_GAP = 4.0  # mm, between the words in front of an equation and the equation
_RESERVE = 5  # mm of each row, because widths are only estimated
_TERM_INDENT = 12  # mm, kept free for indenting the rows that continue a sum
_WIDEST_BRACKET, _WIDEST_UNDERLINE = 0.6, 0.9  # shares of a row; wider ones are opened so that they can be broken
_MOST_UNBROKEN_ROWS = 6  # a display of more rows may run over two pages
_FEWEST_ROWS_ALONE = 3  # of a display, on either of these pages
_TALL = 45.0  # mm; keeping taller figures with what follows would leave large gaps
_OVER = Atom("binary", ":")  # in place of a fraction line that is too long
_CUTS = (Atom("binary", "+"), Atom("binary", "−"), _OVER)


@dataclass(frozen=True)
class DisplayRow:
    """Printed in three columns: `lead` flush left, `left` flush right, `right` flush left."""

    lead: Row
    left: Row
    right: Row
    number: str = ""
    margin: str = ""


def _width(*boxes: Box) -> float:
    return sum(measure(box).width for box in boxes)


def _sides(line: Line) -> list[list[Row]]:
    """For each equation its sides, each but the very first with the relation in front."""
    equations: list[list[Row]] = []
    for equation in line.equations:
        sides = []
        for index, side in enumerate(equation.sides):
            box, last = lower(side), index == len(equation.sides) - 1
            if last and equation is line.equations[-1]:
                for _ in range(line.underlines):
                    box = Wrap("underline", box)
            relation = Atom("relation", "≈") if last and equation.rounded else EQUALS
            if index > 0:
                sides.append(row(relation, box))
            else:
                sides.append(row(WIDE, IMPLIES, WIDE, box) if equations else row(box))
        equations.append(sides)
    return equations


def _terms(side: Row, room: float) -> Iterator[Row]:
    """Cuts a side that is wider than `room` before each plus and minus, opening brackets and fractions if need be."""
    if _width(side) <= room:
        yield side
        return
    piece: list[Box] = []
    for item in _opened(side, room):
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


def _broken(equations: list[list[Row]], room: float, hang: Box) -> list[Row]:
    """Fill rows of width `room`. An equation that fits a row of its own is not torn apart."""
    rows = [row()]
    for sides in equations:
        whole = row(*sides)
        split = (
            [[whole]] if _width(hang, whole) <= room else [list(_terms(side, room - _TERM_INDENT)) for side in sides]
        )
        # What has to be torn starts a row of its own.
        starts = [terms[0] for terms in split if len(terms) > 1 or (terms is split[0] and len(split) > 1)]
        for piece in (piece for terms in split for piece in terms):
            if rows[-1].items and (any(piece is start for start in starts) or _width(rows[-1], piece) > room):
                is_term = isinstance(piece.items[0], Atom) and piece.items[0].kind == "binary"
                rows.append(row(WIDE, WIDE) if is_term else row(hang))
                piece = Row(piece.items[1:]) if piece.items[0] == WIDE else piece
            rows[-1] = row(rows[-1], piece)
    return rows


@remembered
def display_rows(display: Display, width: float = TEXT_WIDTH) -> list[DisplayRow]:
    """Breaks the lines of a display into rows that fit the `width`, in mm.

    Lines are aligned at their first equals sign if every left side is short, else flush left.
    """
    split = [_sides(line) for line in display.lines]
    widest = max(_width(sides[0][0]) for sides in split)
    aligned = widest <= _LONGEST_ALIGNED
    lead = max((_width(line.lead) + _LEAD_GAP for line in display.lines if line.lead), default=0)
    numbered = any(line.number for line in display.lines)
    room = width - INDENT - _RESERVE - lead - (widest if aligned else 0) - (_NUMBER_ROOM if numbered else 0)
    rows = []
    for line, sides in zip(display.lines, split, strict=True):
        left = sides[0].pop(0) if aligned else row()
        parts = _broken(sides, room, row() if aligned else WIDE)
        for index, part in enumerate(parts):
            first, last = index == 0, index == len(parts) - 1
            rows.append(
                DisplayRow(
                    row(line.lead) if first and line.lead else row(),
                    left if first else row(),
                    part,
                    f"({line.number})" if last and line.number else "",
                    line.margin if last else "",
                )
            )
    return rows


def figure_rows(scenes: Sequence[Scene]) -> list[list[Scene]]:
    """Puts the figures side by side, and starts a new row where the next would not fit."""
    rows: list[list[Scene]] = []
    for scene in scenes:
        if rows and sum(other.size.real + GUTTER for other in rows[-1]) + scene.size.real <= TEXT_WIDTH:
            rows[-1].append(scene)
        else:
            rows.append([scene])
    return rows


def blank_width(blanks: Blanks) -> float:
    """The width of the box itself, in millimetres."""
    after = BLANK_AFTER if any(blank.after for blank in blanks.blanks) else 0
    label = BLANK_LABEL if any(blank.label for blank in blanks.blanks) else 0
    return TEXT_WIDTH / blanks.columns - label - blanks.before - after - _BLANK_GAP


def dark_runs(code: Sequence[Sequence[bool]]) -> Iterator[tuple[int, int, int]]:
    """The row, first column and length of each stretch of dark modules in a QR code."""
    for number, modules in enumerate(code):
        start = 0
        for dark, run in groupby(modules):
            length = len(list(run))
            if dark:
                yield number, start, length
            start += length


@lru_cache(maxsize=2**14)
def millimetres(value: float) -> str:
    """A length as text with at most two decimals.

    The nudge keeps a value on a rounding edge from depending on the platform's last bit.
    """
    return f"{round(float(value) + 1e-6, 2) + 0.0:g}"


def may_break(rows: Sequence[DisplayRow], index: int) -> bool:
    """Whether a page may end after this row: only in a long display, and never with a row or two left alone."""
    before, after = index + 1, len(rows) - index - 1
    return after == 0 or (len(rows) > _MOST_UNBROKEN_ROWS and min(before, after) >= _FEWEST_ROWS_ALONE)


def stays_with_next(block: Block, following: Block | None) -> bool:
    """Whether no page may end after the block: a figure or table stays with the equations or remark about it."""
    if (
        isinstance(block, Figures)
        and sum(max(each.size.imag for each in row) for row in figure_rows(block.scenes)) > _TALL
    ):
        return False
    return isinstance(block, Figures | Table) and isinstance(following, Display | Paragraph)
