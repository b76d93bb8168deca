"""Centroid, Steiner's table and principal axes of a composite section."""

from collections.abc import Iterator, Sequence
from math import pi

import sympy

from klausurwerk.algebra.formula import Formula, Frac, Series, Stands, Sym, add, multiply, negate, substitute, undotted
from klausurwerk.algebra.givens import unit_size
from klausurwerk.algebra.numbers import decimal
from klausurwerk.algebra.parser import notation
from klausurwerk.algebra.symbolic import Expr, fraction, symbol, to_sympy
from klausurwerk.document.tree import TEXT_WIDTH, Equation, Figures, Line, Paragraph, Table
from klausurwerk.drawing.scene import Scene
from klausurwerk.drawing.section import SectionDrawing
from klausurwerk.mechanics.section import Point, Section
from klausurwerk.methods.problem import Answer, Problem
from klausurwerk.methods.section.pieces import FORMULAS, Piece, pieces_of
from klausurwerk.methods.section.sheet import AGREEMENT, ORIGIN, POWERS, SectionSheet
from klausurwerk.methods.tables import cell, side_by_side
from klausurwerk.methods.worksheet import sketch

SECONDS = ("I_y", "I_z", "I_yz")
# Steiner's share, in the coordinates from the centroid
_SHARES = {"I_y": "zbar_i^2 A_i", "I_z": "ybar_i^2 A_i", "I_yz": "-ybar_i zbar_i A_i"}
_Column = tuple[Formula, int, list[Expr]]  # head, power of length, values


def _own_name(name: str, number: int | str) -> str:
    return f"{name}_{number}"


def _own_lines(sheet: SectionSheet, number: int, piece: Piece, names: Sequence[str]) -> Iterator[Line]:
    where = {f"{letter}_{number}": (size, sheet.unit(1)) for letter, size in piece.sizes.items()}
    for name, text in zip(("A", *SECONDS), FORMULAS[piece.kind], strict=True):
        value, own, unit = getattr(piece.own, name), _own_name(name, number), sheet.unit(POWERS[name])
        lead = sheet.lead(
            "piece", kind=piece.kind, number=number, first=name == "A", hole=sheet.section.number(piece.own.A) < 0
        )
        if name != "A" and (name not in names or value == 0):
            sheet.define(own, value)
        elif not text:
            yield sheet.derive(own, value, unit=unit, lead=lead)
        else:
            rule = undotted(substitute(notation(text), {letter: Sym(f"{letter}_{number}") for letter in piece.sizes}))
            yield sheet.calculate(
                own, rule if sheet.section.number(value) > 0 else negate(rule), unit, lead, where=where
            )


def show_pieces(sheet: SectionSheet, names: Sequence[str]) -> list[Piece]:
    """With their areas, and those of their own second moments that are named."""
    pieces = pieces_of(sheet.section)
    drawing = sheet.drawing(50 + 40j)
    drawing.pieces([piece.shape for piece in pieces], [piece.own[1:3] for piece in pieces])
    sheet.heading("pieces")
    kinds = {piece.kind for piece in pieces}
    sheet.say(
        "cut_up", holes=any(sheet.section.number(piece.own.A) < 0 for piece in pieces), kinds=kinds, count=len(pieces)
    )
    sheet.draw(drawing.canvas.scene())
    sheet.show(*(line for number, piece in enumerate(pieces, 1) for line in _own_lines(sheet, number, piece, names)))
    return pieces


def _table(sheet: SectionSheet, columns: Sequence[_Column], summed: Sequence[bool]) -> None:
    def shown(value: Expr, power: int) -> Formula:
        value = sheet.worked(sympy.S(value))
        return decimal(fraction(value / unit_size(sheet.unit(power)))) if sheet.numeric else sheet.formula(value)

    cells = [[shown(value, power) for value in values] for _, power, values in columns]
    sums = [shown(sum(values), power) if on else None for (_, power, values), on in zip(columns, summed, strict=True)]
    head = (cell(Sym("i")), *(cell(title) for title, _, _ in columns))
    rows = tuple(((str(number),), *map(cell, row)) for number, row in enumerate(zip(*cells, strict=True), 1))
    foot = (sheet.wording("total"), *(cell(total) if total else () for total in sums))
    claims = tuple(
        Equation((add(column), total), rounded=True) for column, total in zip(cells, sums, strict=True) if total
    )
    sheet.blocks += side_by_side(Table("c" + "r" * len(columns), head, rows, foot, claims=claims), TEXT_WIDTH)


def _areas(pieces: Sequence[Piece]) -> list[Expr]:
    return [symbol(_own_name("A", number)) for number in range(1, len(pieces) + 1)]


def show_area(sheet: SectionSheet, pieces: Sequence[Piece]) -> None:
    sheet.show(sheet.calculate("A", add(Sym(area.name) for area in _areas(pieces)), sheet.unit(2)))
    sheet.confirm_property("A")


def show_centroid(sheet: SectionSheet, pieces: Sequence[Piece]) -> Point:
    areas, places = _areas(pieces), {axis: [piece.own[index] for piece in pieces] for index, axis in enumerate("yz", 1)}
    firsts = {axis: [place * area for place, area in zip(places[axis], areas, strict=True)] for axis in places}
    sheet.heading("centroid")
    sheet.say("centres", unit=sheet.numeric and sheet.unit(1))
    columns: list[_Column] = [(Sym("A_i"), 2, areas), *((Sym(f"{axis}_i"), 1, places[axis]) for axis in places)]
    _table(
        sheet,
        [*columns, *((notation(f"{axis}_i A_i"), 3, firsts[axis]) for axis in places)],
        [True, False, False, True, True],
    )
    show_area(sheet, pieces)
    for axis, terms in firsts.items():
        top = sheet.measure(sheet.worked(sum(terms)), sheet.unit(3))
        filled = Frac(top, sheet.printed("A"))
        steps = Stands(Frac(Series(notation(f"{axis}_i A_i")), Sym("A")), filled), filled
        sheet.show(sheet.derive(f"{axis}_S", sum(terms) / symbol("A"), *steps, unit=sheet.unit(1)))
        sheet.confirm_property(f"{axis}_S")
    return symbol("y_S"), symbol("z_S")


def show_steiner(sheet: SectionSheet, pieces: Sequence[Piece], centre: Point, names: Sequence[str]) -> None:
    """`centre` holds the symbols of the centroid if it was worked out, and else its coordinates."""
    areas, lines = _areas(pieces), []
    arms = {
        f"{axis}bar_i": [piece.own[index + 1] - centre[index] for piece in pieces] for index, axis in enumerate("yz")
    }
    columns: list[_Column] = [(Sym(name), 1, values) for name, values in arms.items()]
    for name in names:
        rule, unit = notation(_SHARES[name]), sheet.unit(4)
        own = [symbol(_own_name(name, number)) for number in range(1, len(pieces) + 1)]
        rows = zip(*arms.values(), areas, strict=True)
        shares = [to_sympy(rule, dict(zip((*arms, "A_i"), row, strict=True))) for row in rows]
        columns += [(Sym(_own_name(name, "i")), 4, own), (rule, 4, shares)]
        sums = [sheet.measure(sheet.worked(sum(each)), unit) for each in (own, shares)]
        general = Stands(Series(multiply([add([Sym(_own_name(name, "i")), rule])])), add(sums))
        lines.append(sheet.derive(name, sum(own) + sum(shares), general, add(sums), unit=unit))
        sheet.confirm_property(name)
        if "y_S" in sheet.values:  # a student may sum about the origin, and shift the whole section once
            whole = ((piece.own.y_S, piece.own.z_S, area) for piece, area in zip(pieces, areas, strict=True))
            shifts = [
                to_sympy(rule, dict(zip((*arms, "A_i"), row, strict=True))) for row in (*whole, (*centre, symbol("A")))
            ]
            sheet.also(name, sum(own) + sum(shifts[:-1]) - shifts[-1])
    sheet.heading("steiner")
    sheet.say("shifted", unit=sheet.numeric and sheet.unit(1), deviation="I_yz" in names)
    _table(sheet, columns, [False, False, *[True] * 2 * len(names)])
    sheet.show(*lines)


def show_principal(sheet: SectionSheet) -> list[Answer]:
    """φ_1 is that of the axis of I_1. It has no box if y and z are principal axes already."""
    unit, values, sign = sheet.unit(4), sheet.values, sheet.givens.sign
    order = sign(values["I_y"] - values["I_z"])
    sheet.heading("principal")
    if values["I_yz"] == 0 and order is not None:
        sheet.say("already_principal", equal=order == 0)
        names = ("I_y", "I_z")[:: order or 1]
        sheet.show(*(sheet.calculate(f"I_{number}", name, unit) for number, name in enumerate(names, 1)))
        sheet.define("phi_1", sympy.pi / 2 * int(order < 0))
        sheet.recall("phi_1", "°")
        return sheet.boxes(1, "I_1", "I_2")
    sheet.say("extremes")
    sheet.show(
        sheet.calculate("I_m", "(I_y + I_z)/2", unit),
        sheet.calculate("I_r", "sqrt(((I_y - I_z)/2)^2 + I_yz^2)", unit),
        sheet.calculate("I_1", "I_m + I_r", unit),
        sheet.calculate("I_2", "I_m - I_r", unit),
    )
    sheet.also("I_2", to_sympy(notation("I_y + I_z - I_1")))
    for name in ("I_1", "I_2"):
        sheet.confirm_property(name)
    if values["I_yz"] == 0:
        return sheet.boxes(1, "I_1", "I_2")
    direct = "arctan((I_1 - I_y)/I_yz)"
    sheet.say("direction", order=order)
    if order:
        sheet.show(sheet.calculate("phi_0", "1/2 arctan(2 I_yz/(I_y - I_z))", "°"))
    sheet.show(sheet.calculate("phi_1", {1: "phi_0", -1: "phi_0 + 90°"}.get(order or 0, direct), "°"))
    for text in (direct, "1/2 arctan(2 I_yz/(I_y - I_z)) + pi/4 (1 - (I_y - I_z)/abs(I_y - I_z))")[: 1 + bool(order)]:
        sheet.also("phi_1", to_sympy(notation(text)))
    off = (sheet.section.number(values["phi_1"]) - sheet.second["phi_1"] + pi / 2) % pi - pi / 2
    sheet.confirm("phi_1", off, 0, AGREEMENT, 1)
    return [*sheet.boxes(1, "I_1", "I_2"), sheet.answer("phi_1", 2, "°", period=sympy.pi)]


def blank_section(sheet: SectionSheet) -> Scene:
    """For a student to draw in."""
    drawing = sheet.drawing(70 + 52j)
    return drawing.canvas.scene(complex(*drawing.box.grown(12)[:2]), complex(*drawing.box.grown(12)[2:]))


def principal_figure(sheet: SectionSheet, names: tuple[str, str]) -> SectionDrawing:
    drawing, centre = sheet.drawing(), sheet.section.properties[1:3]
    angle = sheet.section.number(sheet.values["phi_1"])
    drawing.axes(centre, names, angle, beyond=11)
    if angle:
        drawing.axes(centre, beyond=5)
        drawing.angle(centre, angle, "phi_1", min(drawing.reach(centre, -1) + 2, 13 / max(0.55, abs(angle))))
    drawing.mark(centre, "S")
    return drawing


def properties_problem(section: Section, *, sketches: bool = False) -> Problem:
    sheet = SectionSheet("section-properties", section)
    pieces = show_pieces(sheet, SECONDS)
    show_steiner(sheet, pieces, show_centroid(sheet, pieces), SECONDS)
    sheet.pose("centroid", sheet.boxes(1, "A", "y_S", "z_S"))
    sheet.pose("seconds", sheet.boxes(2, *SECONDS))
    principal = show_principal(sheet)
    sheet.pose("principal", principal, angle=len(principal) > 2)
    if "phi_1" in sheet.values:
        sheet.heading("axes", answer="sketch")
        sheet.draw(principal_figure(sheet, ("1", "2")).canvas.scene())
        sheet.pose("sketch", sketch(2, canvas=blank_section(sheet)) * sketches)
    drawing = sheet.drawing(more=[ORIGIN])
    drawing.axes(ORIGIN)
    drawing.mark(ORIGIN, "O", outwards=True)
    figure = sheet.dimensioned(drawing, ORIGIN)
    holes = any(getattr(shape, "hole", False) for shape in section.shapes)
    return sheet.problem(
        [Figures((figure,)), Paragraph(sheet.posing("statement", holes=holes, **sheet.facts()))], sheet.parts
    )
