"""Centroid, Steiner's table and principal axes of a composite section."""

from collections.abc import Iterator, Sequence
from math import pi

import sympy

from klausurwerk.algebra.condense import is_rough
from klausurwerk.algebra.formula import (
    Formula,
    Frac,
    Series,
    StandsFor,
    Sym,
    add,
    multiply,
    negate,
    substitute,
    undotted,
)
from klausurwerk.algebra.givens import unit_size
from klausurwerk.algebra.numbers import decimal
from klausurwerk.algebra.parser import notation
from klausurwerk.algebra.symbolic import Expr, fraction, symbol, to_sympy
from klausurwerk.document.tree import TEXT_WIDTH, Beside, Display, Equation, Figures, Line, Paragraph, Table
from klausurwerk.drawing.scene import Scene
from klausurwerk.mechanics.section import Point, Section
from klausurwerk.methods.section.pieces import FORMULAS, Piece, pieces_of
from klausurwerk.methods.section.sheet import AGREEMENT, ORIGIN, POWERS, SectionSheet
from klausurwerk.typeset.boxes import Atom, row
from klausurwerk.typeset.lower import name_box
from klausurwerk.working.problem import Answer, Problem
from klausurwerk.working.steps import Slips
from klausurwerk.working.tables import side_by_side
from klausurwerk.working.worksheet import sketch

SECONDS = ("I_y", "I_z", "I_yz")
# Steiner's share, in the coordinates from the centroid
_SHARES = {"I_y": "zbar_i^2 A_i", "I_z": "ybar_i^2 A_i", "I_yz": "-ybar_i zbar_i A_i"}
_ORDER = row(name_box("I_1"), Atom("relation", "≥"), name_box("I_2"))
_Column = tuple[Formula, int, list[Expr]]  # head, power of length, values
_MOST_BESIDE = 3  # pieces whose equations fit beside their figure


def _own_name(name: str, number: int | str) -> str:
    return f"{name}_{number}"


def _own_slips(sheet: SectionSheet, piece: Piece, name: str) -> Slips:
    """The neighbouring entries of the table of second moments: that about the other axis, and about an edge."""
    other = {"I_y": piece.own.I_z, "I_z": piece.own.I_y}.get(name, 0)
    swapped = sheet.givens.value(other / getattr(piece.own, name))
    factors = [float(swapped)] if swapped.is_number and swapped not in (0, 1) else []
    factors += {"rectangle": [4], "triangle": [3]}.get(piece.kind, [])
    return [("table-entry", factor) for factor in factors]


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
            if name != "A":
                sheet.steps.trace(own, value, slips=_own_slips(sheet, piece, name))


def show_pieces(sheet: SectionSheet, names: Sequence[str]) -> list[Piece]:
    """Cuts the section into pieces, and shows each one's area and those of its own second moments that are named."""
    pieces = pieces_of(sheet.section)
    few = len(pieces) <= _MOST_BESIDE
    drawing = sheet.drawing(size=30 + 38j if few else 50 + 40j)
    drawing.pieces([piece.shape for piece in pieces], [piece.own.centroid for piece in pieces])
    sheet.heading("pieces")
    kinds = {piece.kind for piece in pieces}
    holes = any(sheet.section.number(piece.own.A) < 0 for piece in pieces)
    sheet.blocks.append(Paragraph(sheet.wording("cut_up", holes=holes, kinds=kinds, count=len(pieces)), leads_on=True))
    scene = drawing.canvas.scene()
    lines = [line for number, piece in enumerate(pieces, 1) for line in _own_lines(sheet, number, piece, names)]
    if few:
        sheet.blocks.append(Beside(scene, (Display(tuple(lines)),), scene.size.real))
    else:
        sheet.draw(scene)
        sheet.show(*lines)
    return pieces


def _table(sheet: SectionSheet, columns: Sequence[_Column], summed: Sequence[bool]) -> None:
    """Adds a table with a row for each piece. `summed` says which columns get a total."""

    def shown(value: Expr, power: int) -> Formula:
        value = sheet.worked(sympy.S(value))
        return decimal(fraction(value / unit_size(sheet.unit(power)))) if sheet.numeric else sheet.formula(value)

    cells = [[shown(value, power) for value in values] for _, power, values in columns]
    sums = [shown(sum(values), power) if on else None for (_, power, values), on in zip(columns, summed, strict=True)]
    head = (Sym("i"), *(sheet.head(title, sheet.unit(power)) for title, power, _ in columns))
    rows = tuple(((str(number),), *row) for number, row in enumerate(zip(*cells, strict=True), 1))
    foot = (sheet.wording("total"), *(total or () for total in sums))
    claims = tuple(
        Equation((add(column), total), rounded=True) for column, total in zip(cells, sums, strict=True) if total
    )
    sheet.blocks += side_by_side(Table("c" + "r" * len(columns), head, rows, foot, claims=claims), TEXT_WIDTH)


def _areas(pieces: Sequence[Piece]) -> list[Expr]:
    return [symbol(_own_name("A", number)) for number in range(1, len(pieces) + 1)]


def show_area(sheet: SectionSheet, pieces: Sequence[Piece]) -> None:
    sheet.show(sheet.calculate("A", add(Sym(area.name) for area in _areas(pieces)), sheet.unit(2)))
    sheet.confirm_property("A")
    sheet.offer_named("A", sheet.unit(2), "area")


def show_centroid(sheet: SectionSheet, pieces: Sequence[Piece]) -> None:
    areas, places = _areas(pieces), {axis: [piece.own[index] for piece in pieces] for index, axis in enumerate("yz", 1)}
    firsts = {axis: [place * area for place, area in zip(places[axis], areas, strict=True)] for axis in places}
    sheet.heading("centroid")
    sheet.say("centres")
    columns: list[_Column] = [(Sym("A_i"), 2, areas), *((Sym(f"{axis}_i"), 1, places[axis]) for axis in places)]
    _table(
        sheet,
        [*columns, *((notation(f"{axis}_i A_i"), 3, firsts[axis]) for axis in places)],
        summed=[True, False, False, True, True],
    )
    show_area(sheet, pieces)
    for axis, terms in firsts.items():
        top = sheet.measure(sheet.worked(sum(terms)), sheet.unit(3))
        filled = Frac(top, sheet.printed("A"))
        steps = StandsFor(Frac(Series(notation(f"{axis}_i A_i")), Sym("A")), filled), filled
        sheet.show(sheet.derive(f"{axis}_S", sum(terms) / symbol("A"), *steps, unit=sheet.unit(1)))
        sheet.confirm_property(f"{axis}_S")


def show_steiner(sheet: SectionSheet, pieces: Sequence[Piece], centre: Point, names: Sequence[str]) -> None:
    """Works out the named second moments by Steiner's theorem, in a table.

    `centre` holds the symbols of the centroid if it was worked out, and else its coordinates.
    """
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
        general = StandsFor(Series(multiply([add([Sym(_own_name(name, "i")), rule])])), add(sums))
        lines.append(sheet.derive(name, sum(own) + sum(shares), general, add(sums), unit=unit))
        sheet.confirm_property(name)
        steiner = (
            sheet.steps.add(share, "formula", work=1, line=name) * sheet.steps.factor("steiner", about=str(number))
            for number, share in enumerate(shares, 1)
        )
        sheet.steps.trace(name, sum(own) + sum(steiner) * sheet.steps.factor("steiner"), work=0.5)
        if "y_S" in sheet.values:  # a student may sum about the origin, and shift the whole section once
            whole = ((piece.own.y_S, piece.own.z_S, area) for piece, area in zip(pieces, areas, strict=True))
            shifts = [
                to_sympy(rule, dict(zip((*arms, "A_i"), row, strict=True))) for row in (*whole, (*centre, symbol("A")))
            ]
            sheet.also(name, sum(own) + sum(shifts[:-1]) - shifts[-1])
    sheet.heading("steiner")
    sheet.say("shifted")
    _table(sheet, columns, summed=[False, False, *[True] * 2 * len(names)])
    sheet.show(*lines)


def _show_single(sheet: SectionSheet, piece: Piece, *, centroid: bool) -> None:
    """Works out the properties of a section of one piece, which needs no tables."""
    where = {letter: (size, sheet.unit(1)) for letter, size in piece.sizes.items()}
    sheet.heading("single")
    sheet.say("one_piece", kind=piece.kind)
    texts = dict(zip(("A", *SECONDS), FORMULAS[piece.kind], strict=True))
    for name in ("A", "y_S", "z_S", *SECONDS) if centroid else SECONDS:
        value, unit = getattr(piece.own, name), sheet.unit(POWERS[name])
        if value != 0 and texts.get(name):
            rule = notation(texts[name])
            sheet.show(
                sheet.calculate(name, rule if sheet.section.number(value) > 0 else negate(rule), unit, where=where)
            )
        else:
            sheet.show(sheet.derive(name, value, unit=unit))
        sheet.confirm_property(name)


def show_properties(sheet: SectionSheet, *, centroid: bool) -> Point:
    """Works out the second moments, and with `centroid` first the area and the centroid. Returns that point."""
    centre: Point = (symbol("y_S"), symbol("z_S")) if centroid else sheet.section.properties.centroid
    if len(pieces := pieces_of(sheet.section)) == 1:
        _show_single(sheet, pieces[0], centroid=centroid)
        return centre
    show_pieces(sheet, SECONDS)
    if centroid:
        show_centroid(sheet, pieces)
    show_steiner(sheet, pieces, centre, SECONDS)
    return centre


def pose_principal(sheet: SectionSheet) -> bool:
    """Works out and asks the principal second moments and their angle. Returns whether the angle is asked."""
    answers = _show_principal(sheet)
    sheet.pose("principal", answers, angle=len(answers) > 2, order=_ORDER)
    return len(answers) > 2


def _show_principal(sheet: SectionSheet) -> list[Answer]:
    """Works out I_1, I_2 and φ_1, and returns their boxes.

    φ_1 is the angle of the axis of I_1. It has no box if y and z are principal axes already.
    """
    unit, values, sign = sheet.unit(4), sheet.values, sheet.givens.sign
    order = sign(values["I_y"] - values["I_z"])
    sheet.heading("principal")
    if values["I_yz"] == 0:
        sheet.say("already_principal", equal=order == 0)
        names = ("I_z", "I_y") if order == -1 else ("I_y", "I_z")
        sheet.show(*(sheet.calculate(f"I_{number}", name, unit) for number, name in enumerate(names, 1)))
        sheet.define("phi_1", sympy.pi / 2 if order == -1 else sympy.S.Zero)
        sheet.recall("phi_1", "°")
        return sheet.boxes("I_1", "I_2", weight=1)
    sheet.say("extremes")
    sheet.show(
        sheet.calculate("I_m", "(I_y + I_z)/2", unit),
        sheet.calculate("I_r", "sqrt(((I_y - I_z)/2)^2 + I_yz^2)", unit),
        sheet.calculate("I_1", "I_m + I_r", unit),
        sheet.calculate("I_2", "I_m - I_r", unit),
    )
    sheet.offer_named("I_r", unit, "radius")
    sheet.also("I_2", to_sympy(notation("I_y + I_z - I_1")))
    for name in ("I_1", "I_2"):
        sheet.confirm_property(name)
    direct = "arctan((I_1 - I_y)/I_yz)"
    double = "1/2 arctan(2 I_yz/(I_y - I_z))"
    sheet.say("direction", order=order)
    quarter = "+ 90°" if sheet.section.number(values["I_yz"]) > 0 else "- 90°"
    sheet.show(sheet.calculate("phi_1", {1: double, -1: f"{double} {quarter}"}.get(order or 0, direct), "°"))
    sheet.also("phi_1", to_sympy(notation(direct)))
    sheet.steps.trace("phi_1", to_sympy(notation(direct)), work=2)
    if order:
        sheet.also("phi_1", to_sympy(notation(f"{double} + pi/4 (1 - (I_y - I_z)/abs(I_y - I_z))")))
    off = (sheet.section.number(values["phi_1"]) - sheet.second["phi_1"] + pi / 2) % pi - pi / 2
    sheet.confirm("phi_1", off, 0, AGREEMENT, scale=1)
    return [*sheet.boxes("I_1", "I_2", weight=1), sheet.answer("phi_1", weight=2, unit="°", period=sympy.pi)]


def _principal_figure(sheet: SectionSheet) -> Scene:
    drawing, centre = sheet.drawing(), sheet.section.properties.centroid
    angle = sheet.section.number(sheet.values["phi_1"])
    drawing.axes(centre, ("1", "2"), angle, beyond=14)
    if sheet.values["I_yz"] != 0:
        drawing.axes(centre, ("ybar", "zbar"), beyond=14)
        drawing.angles(centre, {"phi_1": angle})
    drawing.mark(centre, "S")
    return drawing.canvas.scene()


def needs_decimals(section: Section) -> bool:
    """Whether its results hold roots, or factors that are no short fractions."""
    exact = section.properties
    return section.is_determined and (exact.I_yz != 0 or any(is_rough(section.givens.reduce(each)) for each in exact))


def properties_problem(section: Section, *, sketches: bool = False) -> Problem:
    """Asks the centroid, the second moments, and the principal axes if the givens fix where they lie."""
    sheet, exact = SectionSheet("section-properties", section, decimals=needs_decimals(section)), section.properties
    show_properties(sheet, centroid=True)
    sheet.pose("centroid", sheet.boxes("A", "y_S", "z_S", weight=1))
    sheet.pose("seconds", sheet.boxes(*SECONDS, weight=2))
    if section.is_determined or (exact.I_yz == 0 and section.givens.sign(exact.I_y - exact.I_z) is not None):
        pose_principal(sheet)
        sheet.heading("axes", answer="sketch")
        sheet.draw(_principal_figure(sheet))
        if sketches:
            sheet.pose("sketch", sketch(weight=2, canvas=sheet.blank(ORIGIN, "O", {}), criteria="principal_axes"))
    drawing = sheet.drawing(more=[ORIGIN])
    drawing.frame_of_reference(ORIGIN, "O", {})
    if "phi_1" in sheet.values:
        drawing.sense_of_angles(ORIGIN)
    figure = sheet.dimensioned(drawing, ORIGIN, mirrors=True)
    holes = sum(getattr(shape, "hole", False) for shape in section.shapes)
    return sheet.problem(
        [Figures((figure,)), Paragraph(sheet.posing("statement", holes=holes, **sheet.facts()))], sheet.parts
    )
