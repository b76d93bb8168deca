"""The centroid and the second moments of a composite section, and the problem that asks for them."""

from collections.abc import Sequence

import sympy

from klausurwerk.algebra.condense import by_monomial, is_rough
from klausurwerk.algebra.formula import (
    Formula,
    Frac,
    Neg,
    Power,
    Series,
    StandsFor,
    Sym,
    add,
    integer,
    multiply,
    negate,
    substitute,
    undotted,
)
from klausurwerk.algebra.parser import notation
from klausurwerk.algebra.symbolic import Expr, expand, symbol, to_sympy
from klausurwerk.document.tree import TEXT_WIDTH, Equation, Figures, Line, Paragraph, Table, Text
from klausurwerk.mechanics.section import Point, Section
from klausurwerk.mechanics.section_numerics import is_symmetric
from klausurwerk.methods.section.own_values import SECONDS, own_name, own_rule, show_pieces, signed, with_sizes
from klausurwerk.methods.section.pieces import FORMULAS, Piece, pieces_of
from klausurwerk.methods.section.principal import pose_principal, principal_figure
from klausurwerk.methods.section.sheet import ORIGIN, POWERS, SectionSheet, gathered
from klausurwerk.working.problem import Problem
from klausurwerk.working.tables import in_pieces, side_by_side
from klausurwerk.working.worksheet import sketch

# Steiner's share, in the coordinates from the centroid
_SHARES = {"I_y": "zbar_i^2 A_i", "I_z": "ybar_i^2 A_i", "I_yz": "-ybar_i zbar_i A_i"}
_Column = tuple[Formula, int, list[Expr]]  # head, power of length, values
_MOST_IN_ONE_LINE = 2  # different pieces whose second moments are summed without a table
_SHORT_TOP, _SHORT_BOTTOM = 9999, 50  # the largest numerator and denominator of a fraction that one calculates with


def _table(sheet: SectionSheet, columns: Sequence[_Column], summed: Sequence[_Column]) -> None:
    """Adds a table with a row for each piece, and a total for the `summed` columns. A column of zeros is left out."""
    columns, summed = ([each for each in group if not _vanish(sheet, each[2])] for group in (columns, summed))
    both = [*columns, *summed]
    cells = [[sheet.cell(value, sheet.unit(power)) for value in values] for _, power, values in both]
    sums = [sheet.cell(sum(values), sheet.unit(power)) for _, power, values in summed]
    head = (Sym("i"), *(sheet.head(title, sheet.unit(power)) for title, power, _ in both))
    rows = tuple(((str(number),), *row) for number, row in enumerate(zip(*cells, strict=True), 1))
    foot = (sheet.wording("total"), *(() for _ in columns), *sums)
    claims = tuple(
        Equation((add(column), total), rounded=True) for column, total in zip(cells[len(columns) :], sums, strict=True)
    )
    table = Table("c" + "r" * len(both), head, rows, foot, claims=claims)
    sheet.blocks += [piece for part in side_by_side(table, TEXT_WIDTH) for piece in in_pieces(part)]


def _vanish(sheet: SectionSheet, values: Sequence[Expr]) -> bool:
    return all(sheet.worked(sympy.S(value)) == 0 for value in values)


def _areas(pieces: Sequence[Piece]) -> list[Expr]:
    return [symbol(own_name("A", number)) for number in range(1, len(pieces) + 1)]


def show_area(sheet: SectionSheet, pieces: Sequence[Piece]) -> None:
    sheet.show(sheet.calculate("A", add(Sym(area.name) for area in _areas(pieces)), sheet.unit(2)))
    sheet.confirm_property("A")
    sheet.offer("A", sheet.unit(2), sheet.posing("area", label=Sym("A")))


def show_centroid(sheet: SectionSheet, pieces: Sequence[Piece]) -> None:
    areas, places = _areas(pieces), {axis: [piece.own[index] for piece in pieces] for index, axis in enumerate("yz", 1)}
    firsts = {axis: [place * area for place, area in zip(places[axis], areas, strict=True)] for axis in places}
    show_area(sheet, pieces)
    is_round = all(piece.kind == "circle" for piece in pieces) and _vanish(sheet, places["y"] + places["z"])
    is_evident = is_round or (is_symmetric(sheet.section, "yz") and _vanish(sheet, sheet.section.properties.centroid))
    if is_evident:
        sheet.say("in_the_origin")
    else:
        sheet.say("centres", triangles=any(piece.kind == "triangle" for piece in pieces))
        _table(
            sheet,
            [(Sym("A_i"), 2, areas), *((Sym(f"{axis}_i"), 1, places[axis]) for axis in places)],
            summed=[(notation(f"{axis}_i A_i"), 3, firsts[axis]) for axis in places],
        )
    for axis, terms in firsts.items():
        top = sheet.measure(sheet.worked(sum(terms)), sheet.unit(3))
        filled = Frac(top, sheet.printed("A"))
        steps = StandsFor(Frac(Series(notation(f"{axis}_i A_i")), Sym("A")), filled), filled
        shown = () if is_evident or _vanish(sheet, terms) else steps
        is_on_axis = not shown and not is_evident and is_symmetric(sheet.section, "z" if axis == "y" else "y")
        lead = sheet.lead("symmetry") if is_on_axis else None
        sheet.show(sheet.derive(f"{axis}_S", sum(terms) / symbol("A"), *shown, unit=sheet.unit(1), lead=lead))
        sheet.confirm_property(f"{axis}_S")


def _share(name: str, arm: Point, area: Expr) -> Expr:
    """Steiner's share in the named second moment of an area whose centroid lies at `arm`."""
    return to_sympy(notation(_SHARES[name]), {"ybar_i": arm[0], "zbar_i": arm[1], "A_i": area})


def _arms(pieces: Sequence[Piece], centre: Point) -> list[Point]:
    return [(piece.own.y_S - centre[0], piece.own.z_S - centre[1]) for piece in pieces]


def _summands(pieces: Sequence[Piece], centre: Point, name: str) -> tuple[list[Expr], list[Expr]]:
    """The pieces' own second moments of that name, and their shares by Steiner's theorem."""
    own = [symbol(own_name(name, number)) for number in range(1, len(pieces) + 1)]
    return own, [_share(name, *each) for each in zip(_arms(pieces, centre), _areas(pieces), strict=True)]


def _written_out(sheet: SectionSheet, pieces: Sequence[Piece], centre: Point, name: str) -> list[Formula]:
    """Each piece's part of I_y or I_z, with its sizes put in."""
    terms = []
    for piece, arm, area in zip(pieces, _arms(pieces, centre), _areas(pieces), strict=True):
        rule, distance = own_rule(piece, name), sheet.worked(arm[name == "I_y"])
        own = getattr(piece.own, name)
        parts = [signed(sheet, with_sizes(sheet, rule, piece), own)] if rule and own != 0 else []
        if distance != 0:
            size = sheet.measure(distance if sheet.section.number(distance) > 0 else -distance, sheet.unit(1))
            parts.append(multiply([Power(size, integer(2)), sheet.printed(area.name)], dotted=True))
        terms += [add(parts)] if parts else []
    return terms


def _needs_table(sheet: SectionSheet, pieces: Sequence[Piece], centre: Point) -> bool:
    """A symmetric section of few different pieces needs none."""
    return (
        any(piece.kind == "arc" for piece in pieces)
        or not all(_vanish(sheet, each) for each in _summands(pieces, centre, "I_yz"))
        or any(len(set(_written_out(sheet, pieces, centre, name))) > _MOST_IN_ONE_LINE for name in ("I_y", "I_z"))
    )


def _own_rules(sheet: SectionSheet, pieces: Sequence[Piece], names: Sequence[str]) -> Text:
    """The formulary's own second moments for each kind of piece, and what their letters and signs mean."""
    rules = {
        piece.kind: [
            (Sym(own_name(name, "i")), undotted(substitute(rule, {"r": Sym("r_i")})), name == "I_yz")
            for name in names
            if (rule := own_rule(piece, name))
        ]
        for piece in pieces
    }
    return sheet.wording("own_rules", rules=list(rules.items()))


def _steiner_table(sheet: SectionSheet, pieces: Sequence[Piece], centre: Point, names: Sequence[str]) -> None:
    arms = _arms(pieces, centre)
    columns: list[_Column] = [(Sym(f"{axis}bar_i"), 1, [arm[index] for arm in arms]) for index, axis in enumerate("yz")]
    if any(piece.kind == "wall" for piece in pieces):  # its area does not show how far a wall reaches
        columns[:0] = [(Sym(f"{letter}_i"), 1, [piece.sizes.get(letter, 0) for piece in pieces]) for letter in "bh"]
    summed: list[_Column] = []
    for name in names:
        own, shares = _summands(pieces, centre, name)
        summed += [(Sym(own_name(name, "i")), 4, own), (notation(_SHARES[name]), 4, shares)]
    _table(sheet, columns, summed)


def _second_moment(sheet: SectionSheet, pieces: Sequence[Piece], centre: Point, name: str, *, tabled: bool) -> Line:
    """Works out one second moment, from the table's totals or else piece by piece."""
    (own, shares), unit = _summands(pieces, centre, name), sheet.unit(4)
    titled = ((Sym(own_name(name, "i")), own), (notation(_SHARES[name]), shares))
    kept = [(title, values) for title, values in titled if not _vanish(sheet, values)]
    steps: list[Formula] = []
    if kept:
        totals = (sheet.measure(sheet.worked(sum(values)), unit) for _, values in kept)
        filled = add(totals) if tabled else gathered(_written_out(sheet, pieces, centre, name))
        summand = add(title for title, _ in kept)
        general = negate(Series(summand.operand)) if isinstance(summand, Neg) else Series(multiply([summand]))
        steps = [StandsFor(general, filled), filled]
    is_evident = not kept and any(is_symmetric(sheet.section, axis) for axis in "yz")
    lead = sheet.lead("symmetry") if is_evident else None
    line = sheet.derive(name, sum(own) + sum(shares), *steps, unit=unit, lead=lead)
    sheet.confirm_property(name)
    steiner = (
        sheet.steps.add(share, "formula", work=1) * sheet.steps.factor("steiner", about=str(number))
        for number, share in enumerate(shares, 1)
    )
    sheet.steps.trace(name, sum(own) + sum(steiner) * sheet.steps.factor("steiner"), work=0.5)
    if "y_S" in sheet.values:  # a student may sum about the origin, and shift the whole section once
        about_origin = _summands(pieces, ORIGIN, name)[1]
        sheet.also(name, sum(own) + sum(about_origin) - _share(name, centre, symbol("A")))
    return line


def show_steiner(sheet: SectionSheet, pieces: Sequence[Piece], centre: Point, names: Sequence[str]) -> None:
    """Works out the named second moments by Steiner's theorem.

    `centre` holds the symbols of the centroid if it was worked out, and else its coordinates.
    """
    tabled = _needs_table(sheet, pieces, centre)
    arms = zip(*_arms(pieces, centre), strict=True)
    idle = [
        (Sym(name), Sym(arm))
        for name, arm, values in zip(("I_z", "I_y"), ("ybar_i", "zbar_i"), arms, strict=True)
        if _vanish(sheet, values)
    ]
    is_needed = bool(idle) and idle[0][0].name in names
    text = sheet.wording("concentric") if len(idle) > 1 else sheet.wording("shifted", idle=is_needed and idle[0])
    rules = (" ", *_own_rules(sheet, pieces, names)) if tabled else ()
    sheet.blocks.append(Paragraph((*text, *rules), leads_on=True))
    if tabled:
        _steiner_table(sheet, pieces, centre, names)
    for name in names:
        sheet.show(_second_moment(sheet, pieces, centre, name, tabled=tabled))


def _show_single(sheet: SectionSheet, piece: Piece, names: Sequence[str]) -> None:
    """Works out the named properties of a section of one piece, which needs no tables."""
    where = {letter: (size, sheet.unit(1)) for letter, size in piece.sizes.items()}
    sheet.heading("single")
    sheet.say("one_piece", kind=piece.kind)
    texts = dict(zip(("A", *SECONDS), FORMULAS[piece.kind], strict=True))
    for name in names:
        value, unit = getattr(piece.own, name), sheet.unit(POWERS[name])
        if value != 0 and texts.get(name):
            rule = notation(texts[name])
            sheet.show(
                sheet.calculate(name, rule if sheet.section.number(value) > 0 else negate(rule), unit, where=where)
            )
        else:
            sheet.show(sheet.derive(name, value, unit=unit))
        sheet.confirm_property(name)


def show_properties(sheet: SectionSheet, *, centroid: bool, seconds: Sequence[str] = SECONDS) -> Point:
    """Works out those second moments, and with `centroid` first the area and the centroid. Returns that point."""
    centre: Point = (symbol("y_S"), symbol("z_S")) if centroid else sheet.section.properties.centroid
    if len(pieces := pieces_of(sheet.section)) == 1:
        _show_single(sheet, pieces[0], ("A", "y_S", "z_S", *seconds) if centroid else seconds)
        return centre
    sheet.heading("centroid" if centroid else "steiner")
    show_pieces(sheet, seconds)
    if centroid:
        show_centroid(sheet, pieces)
    if centroid and seconds:
        sheet.heading("steiner")
    if seconds:
        show_steiner(sheet, pieces, centre, seconds)
    return centre


def needs_decimals(section: Section) -> bool:
    """Whether its results hold roots, or factors that are no short fractions."""
    exact = section.properties
    return section.is_determined and (exact.I_yz != 0 or any(is_rough(section.givens.reduce(each)) for each in exact))


def has_short_working(section: Section) -> bool:
    """Whether all entries of its tables are short fractions, or such multiples of π, so that they can stay exact."""
    exact = section.properties
    entries = list(exact)
    for piece in (pieces := pieces_of(section)):
        entries += piece.own
    for piece, arm in zip(pieces, _arms(pieces, exact.centroid), strict=True):
        entries += [_share(name, arm, piece.own.A) for name in SECONDS]
    numbers = (number for each in entries for number in by_monomial(expand(section.givens.reduce(each))).values())
    return all(
        rest in (1, sympy.pi) and abs(ratio.p) <= _SHORT_TOP and ratio.q <= _SHORT_BOTTOM
        for ratio, rest in (number.as_coeff_Mul() for number in numbers)
    )


def pose_properties(sheet: SectionSheet, centroid: str = "some") -> None:
    """Asks the centroid in the words of that block, the second moments, and the principal axes if they are fixed."""
    section, exact = sheet.section, sheet.section.properties
    show_properties(sheet, centroid=True)
    sheet.pose(centroid, sheet.boxes("A", "y_S", "z_S", weight=1))
    sheet.pose("seconds", sheet.boxes(*SECONDS, weight=2))
    are_fixed = section.is_determined or (exact.I_yz == 0 and section.givens.sign(exact.I_y - exact.I_z) is not None)
    if are_fixed and sheet.wants("I_1", "I_2", "phi_1"):
        pose_principal(sheet)


def properties_problem(section: Section, *, sketches: bool = False, asks: Sequence[str] = ()) -> Problem:
    decimals = needs_decimals(section) and not has_short_working(section)
    sheet = SectionSheet("section-properties", section, decimals=decimals, asks=asks)
    pose_properties(sheet, "centroid")
    if "phi_1" in sheet.values:
        sheet.heading("axes", answer="sketch")
        sheet.draw(principal_figure(sheet))
        if sketches:
            sheet.pose("sketch", sketch(weight=2, canvas=sheet.blank(ORIGIN, "O", {}), criteria="principal_axes"))
    drawing = sheet.drawing(size=56 + 42j, more=[ORIGIN])
    drawing.frame_of_reference(ORIGIN, "O", {})
    if "phi_1" in sheet.values:
        drawing.sense_of_angles(ORIGIN)
    figure = sheet.dimensioned(drawing, ORIGIN, mirrors=True)
    holes = sum(getattr(shape, "hole", False) for shape in section.shapes)
    return sheet.problem(
        [Figures((figure,)), Paragraph(sheet.posing("statement", holes=holes, **sheet.facts()))], sheet.parts
    )
