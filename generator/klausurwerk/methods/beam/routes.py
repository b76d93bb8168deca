"""The other ways that a student may take from earlier answers of a beam problem to later ones.

With a wrong value taken for true, one condition too many is left. Each natural order of the conditions leaves
another one unused, and so gives another route.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations

import sympy

from klausurwerk.algebra.symbolic import Expr, expand, fraction, rational, symbol
from klausurwerk.mechanics.structure import Ask
from klausurwerk.methods.beam.conditions import BeamCondition
from klausurwerk.methods.beam.model import Beam
from klausurwerk.methods.beam.results import LineReading, in_constants
from klausurwerk.working.beam_line import DERIVATIVES
from klausurwerk.working.elimination import Elimination, Row, solve_in_order
from klausurwerk.working.worksheet import Worksheet

_EI = symbol("EI")


def _from_a_neighbour(sheet: Worksheet, beam: Beam, conditions: Sequence[BeamCondition]) -> None:
    """A field's deflection line from that of the field before it."""
    by_rank = sorted(conditions, key=lambda each: each.supported)
    for before, field in zip(beam.fields, beam.fields[1:], strict=False):
        shared = [each for each in conditions if each.node == field.nodes[0]]
        end = before.span[1]
        taken = [
            before.ladder[order].xreplace({before.variable: end}) - sheet.at(before.name("EIw"), end, order)
            for order in range(4)
        ]
        constants = solve_in_order([*taken, *(each.left - each.right for each in (*shared, *by_rank))], beam.constants)
        sheet.also(field.name("EIw"), field.ladder[0].xreplace(constants))


def _difference(first: Row, second: Row) -> Row:
    differences = {key: first.get(key, 0) - second.get(key, 0) for key in first | second}
    return {key: value for key, value in differences.items() if value}


def _statics_first(conditions: Sequence[BeamCondition], rows: Sequence[Row], assumed: list[Row]) -> Iterator[list[Row]]:
    """Any support condition may be the spare one. At an inner support that is w = 0 on one side, or on both."""
    free = [row for each, row in zip(conditions, rows, strict=True) if not each.supported]
    held = [(each, row) for each, row in zip(conditions, rows, strict=True) if each.supported]
    for spare, row in held:
        yield [*free, *assumed, *(other for each, other in held if each is not spare), row]
    for (first, left), (second, right) in combinations(held, 2):
        if first.node == second.node and first.quantity == second.quantity:
            yield [
                *free,
                _difference(left, right),
                *assumed,
                *(row for each, row in held if each.node != first.node),
                left,
            ]


def _from_earlier_values(
    sheet: Worksheet, beam: Beam, conditions: Sequence[BeamCondition], readings: Sequence[LineReading]
) -> None:
    """All is linear: a route is the right value plus multiples of the errors, which depend on the lengths alone."""
    lengths = {free for field in beam.fields for free in sympy.S(field.span[1]).free_symbols}
    length = next(iter(lengths)) if len(lengths) == 1 else sympy.S.One
    constants = [constant.name for constant in reversed(beam.constants)]

    def row_of(expr: Expr) -> Row:
        """The factors of the constants, as fractions for speed."""
        factors = expand(sheet.givens.reduce(expr).xreplace({length: 1, _EI: 1}))
        return {
            each.name: fraction(factor)
            for each in beam.constants
            if (factor := sheet.givens.value(factors.coeff(each))) != 0
        }

    def size(reading: LineReading) -> Expr:
        order = DERIVATIVES[reading.terms[0].quantity][1]
        return length**-order / (_EI if order < 2 else 1)

    if any((sheet.givens.value(field.span[1].xreplace({length: 1}))).free_symbols for field in beam.fields):
        return
    rows = [row_of(each.left - each.right) for each in conditions]
    known = {reading.name: reading for reading in readings if reading.terms}
    targets = {name: row_of(in_constants(reading)) for name, reading in known.items()}
    reactions = [name for name, reading in known.items() if reading.kind in ("Rz", "RM")]
    for taken in [*([name] for name in list(known)[:-1]), *map(list, combinations(reactions, 2))]:
        assumed = [targets[name] | {name: Fraction(-1)} for name in taken]
        later = list(known)[list(known).index(taken[-1]) + 1 :]
        orders = [[*assumed, *rows], [*assumed, *rows[::-1]]]
        orders += _statics_first(conditions, rows, assumed) if len(taken) == 1 and taken[0] in reactions else ()
        systems = (Elimination(constants, simplified=lambda factor: factor).using(order) for order in orders)
        results = ([system.put_in(targets[name]) for name in later] for system in systems)
        for name, factors in dict.fromkeys(
            (name, tuple(sorted(row.items())))
            for result in results
            for name, row in zip(later, result, strict=True)
            if row
        ):
            errors = (
                rational(factor) * (symbol(other) - sheet.values[other]) / size(known[other])
                for other, factor in factors
            )
            sheet.also(name, sheet.values[name] + size(known[name]) * sum(errors))


def _from_equilibrium(sheet: Worksheet, beam: Beam, readings: Sequence[LineReading]) -> None:
    """The last reaction from the others: by the sum of the vertical forces, or of the moments about a support."""
    reactions = [reading for reading in readings if reading.kind in ("Rz", "RM")]
    at = {node: beam.structure.nodes[node][0] for node in beam.line.nodes}
    down = beam.structure.sense(Ask("", "Rz"))
    sums = [[sympy.S.One if each.kind == "Rz" else sympy.S.Zero for each in reactions]]
    sums += [
        [down * (at[pivot] - at[each.node]) if each.kind == "Rz" else 1 for each in reactions]
        for pivot in beam.structure.supports
    ]
    for factors in sums:
        used = [(each.name, factor) for each, factor in zip(reactions, factors, strict=True) if factor != 0]
        if len(used) > 1:
            *earlier, (last, lead) = used
            sheet.also(
                last,
                sheet.values[last]
                - sum(factor * (symbol(name) - sheet.values[name]) for name, factor in earlier) / lead,
            )


def record_routes(
    sheet: Worksheet, beam: Beam, conditions: Sequence[BeamCondition], readings: Sequence[LineReading]
) -> None:
    """`readings` are the asked values in the order of the sheet."""
    if not sheet.numeric:
        _from_a_neighbour(sheet, beam, conditions)
    _from_earlier_values(sheet, beam, conditions, readings)
    _from_equilibrium(sheet, beam, readings)
