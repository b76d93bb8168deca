"""Poses a beam problem and works it: integrate field by field, state the conditions, find the constants."""

from collections.abc import Sequence
from dataclasses import replace

import sympy

from klausurwerk.algebra.formula import ONE, ZERO, At, Formula, Frac, Neg, Product, Sym, add
from klausurwerk.algebra.symbolic import Expr, symbol
from klausurwerk.document.tree import TEXT_WIDTH, Cell, Figures, Line, Paragraph, Table
from klausurwerk.mechanics.solver import Solution
from klausurwerk.mechanics.structure import Ask, Structure
from klausurwerk.mechanics.subdivide import halved
from klausurwerk.methods.beam import figures
from klausurwerk.methods.beam.conditions import conditions_of, node_kind
from klausurwerk.methods.beam.model import Beam, BeamField, Origin, beam_of, traced_beam
from klausurwerk.methods.beam.results import UNITS, BeamAsk, LineReading, Midspan, in_constants, reading_of
from klausurwerk.methods.beam.routes import record_routes
from klausurwerk.problem_files.brief import Brief
from klausurwerk.working.conditions import Condition, eliminate, read_off, show_elimination, state_conditions
from klausurwerk.working.notation import equation
from klausurwerk.working.problem import Part, Problem
from klausurwerk.working.tables import fits
from klausurwerk.working.tracing import Tracing
from klausurwerk.working.worksheet import Worksheet, sketch

EI = symbol("EI")
_CONSTANT_UNITS = ("kN", "kNm", "kNm^2", "kNm^3")
_FEWEST_ON_OFFER = 3  # checkpoints


def _stiff(field: BeamField, order: int = 0, placed: bool = True) -> Formula:
    """EI w_I''(x)"""
    return Product((Sym("EI"), At(field.name("w"), order, Sym(field.variable.name) if placed else None)))


def _integrate(sheet: Worksheet, beam: Beam, degree: int) -> None:
    sheet.heading("equation")
    sheet.say(
        "plan",
        degree=degree,
        count=len(beam.fields),
        plain=sheet.in_plain_numbers,
    )
    for arm in beam.arms:
        moment = beam.structure.load_at(arm.tip, "phi") + arm.reach * beam.structure.load_at(arm.tip, "x")
        sign = sheet.givens.sign(moment)
        sheet.say("arm", root=arm.root, tip=arm.tip, moment=sheet.formula((sign or 1) * moment), counter=sign != -1)
    for field in beam.fields:
        sheet.reserve(field.variable.name)
        start, end = map(sheet.formula, field.span)
        sheet.say("field", field=field, x=Sym(field.variable.name), start=start, end=end)
        sheet.define_function(field.name("q"), field.variable, field.ladder[4])
        rungs = (equation(_stiff(field, order, False), sheet.formula(field.ladder[order])) for order in (4, 3, 2, 1, 0))
        sheet.show(*(Line((rung,)) for rung in rungs))


def _deflection_line(sheet: Worksheet, beam: Beam) -> None:
    sheet.heading("line")
    sheet.say("put_in")
    for field in beam.fields:
        x, stiff = field.variable, field.name("EIw")
        value = sheet.define_function(stiff, x, field.ladder[0])
        sheet.define_function(field.name("w"), x, symbol(stiff) / EI)
        sheet.beam_lines[field.member] = stiff, field.name("w"), field.span[0]
        sheet.show(Line((equation(_stiff(field), sheet.formula(value)),), underlines=1, answer=stiff))


def _section_forces(sheet: Worksheet, beam: Beam) -> None:
    """Prints Q and M of each field, in a table if they fit."""
    claims, rows = [], list[tuple[Cell, ...]]()
    for field in beam.fields:
        cells = []
        for letter, order in (("Q", 3), ("M", 2)):
            cells.append(sheet.formula(sheet.define_function(field.name(letter), field.variable, -field.ladder[order])))
            claims.append(equation(At(field.name(letter), 0, Sym(field.variable.name)), cells[-1]))
        rows.append(((field.numeral,), *cells))
    head = (sheet.wording("column"), Sym("Q"), Sym("M"))
    sheet.say("forces")
    if len(rows) > 1 and fits(zip(head, *rows, strict=True), TEXT_WIDTH):
        sheet.blocks.append(Table("cll", head, tuple(rows), claims=tuple(claims)))
    else:
        sheet.show(*(Line((claim,)) for claim in claims))


def _in_constants(sheet: Worksheet, beam: Beam, reading: LineReading) -> Formula:
    """A deflection or rotation in those constants of integration that are not zero."""
    zeros = {constant: 0 for constant in beam.constants if sheet.values[constant.name] == 0}
    stiff = sheet.givens.reduce(sympy.expand((EI * in_constants(reading)).xreplace(zeros)))
    if not stiff.is_Add:
        return sheet.formula(stiff / EI)
    sign = reading.terms[0].sign
    product = Product((Frac(ONE, Sym("EI")), sheet.formula(sign * stiff)))
    return product if sign > 0 else Neg(product)


def _read(sheet: Worksheet, beam: Beam, reading: LineReading) -> Line:
    sheet.define(
        reading.name, reading.expression(lambda field, place, order: sheet.at(field.name("EIw"), place, order))
    )
    reading = replace(reading, terms=tuple(sorted(reading.terms, key=lambda term: -term.sign)))
    if reading.kind in ("uz", "phi"):
        step = _in_constants(sheet, beam, reading)
    else:
        parts = [in_constants(replace(reading, terms=(term,), load=sympy.S.Zero)) for term in reading.terms]
        step = add(sheet.formula(sheet.resolve(part)) for part in (*parts, reading.load))
    return sheet.result(reading.name, reading.formula, step, unit=UNITS[reading.kind])


def _reactions(sheet: Worksheet, beam: Beam, asks: Sequence[BeamAsk]) -> None:
    """Prints the reactions, but no horizontal one that is neither loaded nor asked."""
    sheet.heading("reactions")
    _section_forces(sheet, beam)
    horizontal = any(beam.load_at(node, "x") != 0 for node in beam.line.nodes)
    lines = {ask: _read(sheet, beam, reading_of(beam, ask)) for ask in beam.structure.reactions}
    shown = [ask for ask in lines if ask.quantity != "Rx" or horizontal or ask in asks]
    sheet.say("read_reactions", horizontal=horizontal)
    sheet.draw(figures.free_body_figure(beam, shown))
    sheet.show(*(lines[ask] for ask in shown))


def _confirm(sheet: Worksheet, beam: Beam, asks: Sequence[BeamAsk]) -> None:
    """Checks the whole line and all that is asked against the solver, which gets a node in the middle of each field."""
    fine, middles = halved(beam.structure, beam.line.members)
    exact = Solution(fine)

    def solved(ask: BeamAsk) -> Expr:
        if isinstance(ask, Midspan):
            return exact[Ask(middles[ask.member].node, "uz")]
        return exact[ask if ask.side is None else ask._replace(owner=middles[ask.owner].members[ask.side])]

    on_line: list[BeamAsk] = [*beam.line.end_values, *map(Midspan, beam.line.members)]
    for ask in on_line:
        sheet.confirm(str(ask), sheet.resolve(in_constants(reading_of(beam, ask))), solved(ask))
    for ask in [*beam.structure.reactions, *asks]:
        sheet.confirm(str(ask), sheet.values[reading_of(beam, ask).name], solved(ask))


def _lengthwise_degree(beam: Beam) -> int:
    released = sum(beam.line.slides(node, "N") for node in beam.line.nodes)
    return len([node for node in beam.line.nodes if beam.line.holds(node, "x")]) - 1 - released


def _trace(sheet: Worksheet, traced: Beam, asks: Sequence[BeamAsk]) -> None:
    """Gives marking the line and its readings under the traced loads."""
    for field in traced.fields:
        sheet.steps.trace(field.name("EIw"), field.ladder[0], "", work=0)
    for reading in (reading_of(traced, ask) for ask in asks):
        rule = reading.expression(lambda field, place, order: sheet.at(field.name("EIw"), place, order))
        sheet.steps.trace(reading.name, rule, work=0.75)


def _offer_constants(sheet: Worksheet, beam: Beam, conditions: Sequence[Condition], boxes: Sequence[str]) -> None:
    """Offers as checkpoints the constants that take work and do not repeat one of the `boxes`.

    Those of fields whose coordinate starts at 0 are preferred, as they are values of the line itself. If all repeat
    a box, they are offered all the same, since each variant of an exam has the same fields.
    """
    trivial = {found[0] for each in conditions if (found := read_off(sheet, each))}
    sizes = (sheet.values[name] * factor for name in boxes for factor in (1, -1, EI, -EI))
    copies = set(map(sheet.givens.reduce, sizes))
    constants = [
        (field, constant, order, unit)
        for field in beam.fields
        for constant, order, unit in zip(field.constants, (3, 2, 1, 0), _CONSTANT_UNITS, strict=True)
        if constant not in trivial and sheet.values[constant.name] != 0
    ]
    telling = [each for each in constants if sheet.values[each[1].name] not in copies] or constants
    at_start = [each for each in telling if each[0].span[0] == 0]
    for field, constant, order, unit in at_start if len(at_start) >= _FEWEST_ON_OFFER else telling:
        meaning = Product((Sym("EI"), At(field.name("w"), order, ZERO)))
        sheet.offer(constant.name, unit, sheet.posing("constant", label=Sym(constant.name), meaning=meaning))


def beam_problem(structure: Structure, asks: Sequence[BeamAsk], *, origin: Origin = "beam", brief: Brief) -> Problem:
    beam = beam_of(structure, origin)
    degree = Solution(beam.structure).degree
    asks = list({reading_of(beam, ask).name: ask for ask in asks}.values())
    readings = {ask: reading_of(beam, ask) for ask in asks}
    sheet = Worksheet(
        "indeterminate-beam",
        beam.structure.givens,
        in_plain_numbers=not beam.fields[-1].span[1].free_symbols,
        brief=brief,
    )
    traced = traced_beam(beam, Tracing(sheet.steps, beam.structure).structure, origin)
    conditions = conditions_of(beam, traced, sheet.wording, indeterminate=degree > _lengthwise_degree(beam))
    _integrate(sheet, beam, degree)
    sheet.heading("conditions")
    sheet.say("relations")
    state_conditions(sheet, conditions)
    sheet.heading("constants")
    sheet.say("eliminate")
    show_elimination(sheet, conditions, eliminate(conditions, beam.constants))
    _deflection_line(sheet, beam)
    _reactions(sheet, beam, asks)
    groups = {
        "reactions": [ask for ask in asks if readings[ask].kind in ("Rx", "Rz", "RM")],
        "forces": [ask for ask in asks if readings[ask].kind in ("Q", "M")],
        "displacements": [ask for ask in asks if readings[ask].kind in ("uz", "phi")],
    }
    for group in ("forces", "displacements"):
        if groups[group]:
            sheet.heading(f"asked_{group}")
            sheet.show(*(_read(sheet, beam, readings[ask]) for ask in groups[group]))
    sketches = figures.draw_diagrams(beam, sheet) and brief.sketches
    _confirm(sheet, beam, asks)
    _trace(sheet, traced, [*beam.structure.reactions, *asks])
    _offer_constants(sheet, beam, conditions, [each.name for each in readings.values()])
    record_routes(sheet, beam, conditions, [readings[ask] for group in groups.values() for ask in group])
    return _posed(
        sheet, beam, {group: {ask: readings[ask] for ask in members} for group, members in groups.items()}, sketches
    )


def _posed(sheet: Worksheet, beam: Beam, groups: dict[str, dict[BeamAsk, LineReading]], sketches: bool) -> Problem:
    pose = sheet.posing
    kinds = [(node, node_kind(beam, node)) for node in beam.line.nodes]
    coordinates = [Sym(name) for name in dict.fromkeys(field.variable.name for field in beam.fields)]
    hinges = beam.line.hinges
    slides = [(node, each) for node in beam.line.nodes for each in "NQ" if beam.line.slides(node, each)]
    statement = sheet.stated(
        pose("statement", kinds=kinds, hinges=hinges, arms=beam.arms),
        pose("facts", fields=beam.fields, coordinates=coordinates, slides=slides),
    )
    parts = []
    if not sheet.numeric:
        answers = tuple(sheet.answer(field.name("EIw"), weight=3, label=_stiff(field)) for field in beam.fields)
        parts.append(Part(pose("line", count=len(beam.fields)), answers))
    for group, readings in groups.items():
        if readings:
            weight = {"reactions": 3 if sheet.numeric else 1, "forces": 1, "displacements": 2}[group]
            answers = tuple(
                sheet.answer(each.name, weight, UNITS[each.kind], ask=ask if isinstance(ask, Ask) else None)
                for ask, each in readings.items()
            )
            start = (*pose("line_first", count=len(beam.fields)), " ") if not parts else ()
            text = pose(group, readings=list(readings.values()), from_line=not parts)
            parts.append(Part(start + text, answers))
    if sketches:
        parts.append(
            Part(pose("sketch"), sketch(weight=3, canvas=figures.blank_figure(beam), criteria="with_deflection"))
        )
    return sheet.problem([Figures((figures.system_figure(beam, parts),)), Paragraph(statement)], parts, beam.structure)
