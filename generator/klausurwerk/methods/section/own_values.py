"""Shows the pieces of a composite section, and works out the area and the own second moments of each."""

from collections.abc import Sequence
from dataclasses import replace

from klausurwerk.algebra.formula import (
    Formula,
    StandsFor,
    Sym,
    negate,
    substitute,
    undotted,
)
from klausurwerk.algebra.parser import notation
from klausurwerk.algebra.symbolic import Expr, to_sympy
from klausurwerk.document.tree import Line
from klausurwerk.methods.section.pieces import FORMULAS, Piece, pieces_of
from klausurwerk.methods.section.sheet import POWERS, SectionSheet
from klausurwerk.working.notation import equation
from klausurwerk.working.steps import Slips

SECONDS = ("I_y", "I_z", "I_yz")
_FIGURE, _LARGE_FIGURE = 32 + 23j, 50 + 40j  # mm, width + i·height; the second is for more than a few pieces
_FEW_PIECES = 3


def own_name(name: str, number: int | str) -> str:
    """The name of a piece's own value, such as I_y_2."""
    return f"{name}_{number}"


def _own_slips(sheet: SectionSheet, piece: Piece, name: str) -> Slips:
    """The neighbouring entries of the table of second moments: that about the other axis, and about an edge."""
    other = {"I_y": piece.own.I_z, "I_z": piece.own.I_y}.get(name, 0)
    swapped = sheet.givens.value(other / getattr(piece.own, name))
    factors = [float(swapped)] if swapped.is_number and swapped not in (0, 1) else []
    factors += {"rectangle": [4], "triangle": [3]}.get(piece.kind, [])
    return [("table-entry", factor) for factor in factors]


def own_rule(piece: Piece, name: str) -> Formula | None:
    """The formulary's rule for the size of the piece's area or own second moment, if it has one."""
    text = FORMULAS[piece.kind][("A", *SECONDS).index(name)]
    return notation(text) if text else None


def signed(sheet: SectionSheet, formula: Formula, value: Expr) -> Formula:
    """The formula for a size, with the sign of the value."""
    return formula if sheet.section.number(value) > 0 else negate(formula)


def with_sizes(sheet: SectionSheet, rule: Formula, piece: Piece) -> Formula:
    """The rule with the piece's sizes put in."""
    return substitute(
        rule, {letter: sheet.measure(sheet.worked(size), sheet.unit(1)) for letter, size in piece.sizes.items()}
    )


def _define_own(sheet: SectionSheet, number: int, piece: Piece, name: str) -> Line:
    """Works out the piece's area or one of its own second moments."""
    value, own, unit = getattr(piece.own, name), own_name(name, number), sheet.unit(POWERS[name])
    if (rule := own_rule(piece, name)) is None:
        return sheet.derive(own, value, unit=unit)
    letters = {letter: Sym(f"{letter}_{number}") for letter in piece.sizes}
    if in_the_figure := sheet.radius_names().get(piece.sizes.get("r")):
        letters["r"] = Sym(in_the_figure)
    general = undotted(substitute(rule, letters))
    filled = signed(sheet, with_sizes(sheet, rule, piece), value)
    expr = to_sympy(signed(sheet, rule, value), piece.sizes)
    if name != "A":
        sheet.steps.trace(own, value, slips=_own_slips(sheet, piece, name))
    return sheet.derive(own, expr, StandsFor(signed(sheet, general, value), filled), filled, unit=unit)


def _area_lines(sheet: SectionSheet, pieces: Sequence[Piece]) -> list[Line]:
    """A line for the area of each piece. A piece like an earlier one refers to that."""
    lines, sizes = [], [(piece.kind, piece.sizes, piece.own.A) for piece in pieces]
    for number, (piece, size) in enumerate(zip(pieces, sizes, strict=True), 1):
        line, first = _define_own(sheet, number, piece, "A"), sizes.index(size) + 1
        if first < number:
            line = replace(line, equations=(equation(own_name("A", number), own_name("A", first)),))
        hole = sheet.section.number(piece.own.A) < 0
        lines.append(replace(line, lead=sheet.lead("piece", kind=piece.kind, number=number, first=True, hole=hole)))
    return lines


def show_pieces(sheet: SectionSheet, names: Sequence[str]) -> list[Piece]:
    """Cuts the section into pieces, shows their areas, and defines those of their own second moments that are named."""
    pieces = pieces_of(sheet.section)
    for number, piece in enumerate(pieces, 1):
        for name in SECONDS:
            if name in names and getattr(piece.own, name) != 0:
                _define_own(sheet, number, piece, name)
            else:
                sheet.define(own_name(name, number), getattr(piece.own, name))
    drawing = sheet.drawing(_FIGURE if len(pieces) <= _FEW_PIECES else _LARGE_FIGURE)
    drawing.pieces([piece.shape for piece in pieces], [piece.own.centroid for piece in pieces])
    sheet.draw(drawing.canvas.scene())
    holes = any(sheet.section.number(piece.own.A) < 0 for piece in pieces)
    kinds = {piece.kind for piece in pieces}
    sheet.say("cut_up", holes=holes, kinds=kinds, count=len(pieces), pieces=sheet.wording("pieces"))
    sheet.show(*_area_lines(sheet, pieces))
    return pieces
