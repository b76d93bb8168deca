"""Reads what is asked off a beam's line, and checks the line against the solver."""

from collections.abc import Mapping

import sympy

from klausurwerk.algebra.formula import Formula, Sym, add
from klausurwerk.algebra.symbolic import Expr, expand
from klausurwerk.document.tree import Line
from klausurwerk.mechanics.solver import Solution
from klausurwerk.mechanics.structure import Ask
from klausurwerk.methods.foeppl.line import FoepplLine
from klausurwerk.working.fit import MisfitError
from klausurwerk.working.frame.naming import StateMark, force_name, movement_name, twin_of
from klausurwerk.working.frame.sheet import FrameSheet, is_movement, unit_of
from klausurwerk.working.notation import equation, is_rounded
from klausurwerk.working.problem import Answer


def define_reading(line: FoepplLine, ask: Ask) -> str:
    """Defines a section force or a movement by the line, and returns its name."""
    sheet, system, rule = line.sheet, line.system, line.reading(ask)[0]
    twin = None if is_movement(ask) else twin_of(system, ask)
    shared = twin is not None and twin.owner in line.beam.members and sheet.resolve(line.reading(twin)[0] - rule) == 0
    name = movement_name(system, ask) if is_movement(ask) else force_name(system, ask, StateMark(), shared=shared)
    if name not in sheet.values:
        sheet.define(name, rule)
        line.trace(name, ask)
    return name


def line_by_terms(sheet: FrameSheet, name: str, rule: Expr, *steps: Formula, unit: str) -> Line:
    """name = steps = rule = result, for a rule that holds earlier results.

    In a numeric problem, the size of each term takes the place of the result in symbols.
    """
    terms = sorted(sympy.Add.make_args(expand(rule)), key=lambda term: sheet.resolve(term) != term)
    written = add(map(sheet.formula, terms))
    if not sheet.numeric or sheet.in_plain_numbers:
        return sheet.line(name, *steps, written, unit=unit)
    sizes = [add(sheet.measure(sheet.resolve(term), unit) for term in terms)] if len(terms) > 1 else []
    rounded = is_rounded(sheet.givens.value(sheet.values[name]), unit)
    return Line(
        (equation(Sym(name), *steps, written, *sizes, sheet.outcome(name, unit), rounded=rounded),), answer=name
    )


def read(line: FoepplLine, ask: Ask, weight: int, carried: Mapping[Expr, Expr] | None = None) -> Answer:
    """Prints one result. `carried` has the line's unknowns in terms of a force that was found after them."""
    sheet, system = line.sheet, line.system
    steps: list[Formula] = []
    rule = line.unknowns.get(ask)
    if ask in line.unknowns:
        name = line.unknowns[ask].name
    elif ask.is_reaction:
        holders = [each for each in system.reactions if each.quantity == "Rx"]
        pushes = [system.load_at(node, "x") for node in line.beam.nodes]
        lengthwise = any(load.direction == "x" for load in system.line_loads)
        if ask.quantity == "Rx" and (lengthwise or (len(holders) > 1 and any(pushes))):
            raise MisfitError(f"{ask} does not follow from the deflection line", "ask")
        name = force_name(system, ask, StateMark())
        sheet.define(name, -sympy.Add(*pushes) if ask in holders else sympy.S.Zero)
        if ask in holders:
            sheet.steps.trace(
                name, -sum(line.traced.system.load_at(node, "x") for node in line.beam.nodes), "equilibrium"
            )
    else:
        rule, steps = line.reading(ask)
        name = define_reading(line, ask)
    if sheet.first(name):
        if carried and rule is not None:
            sheet.show(line_by_terms(sheet, name, rule.xreplace(carried), *steps, unit=unit_of(ask)))
        else:
            sheet.show(sheet.line(name, *steps, unit=unit_of(ask)))
    return sheet.box(name, ask, weight)


def confirm(line: FoepplLine, exact: Solution | None = None) -> None:
    """Checks the whole line against the solver."""
    sheet = line.sheet
    for ask in line.beam.end_values:
        place = line.beam.place_of(ask)
        value = place.sign * line.at(place.quantity, place.node, place.side)
        by_hand = sheet.resolve(value / line.stiffness if is_movement(ask) else value)
        sheet.confirm(str(ask), by_hand, (exact or sheet.exact)[ask])
