"""The work equation as steps for marking, one for each term.

The printed terms leave out what is zero, and join what is alike. These hold however a load is misread.
"""

from collections.abc import Sequence
from itertools import pairwise

import sympy

from klausurwerk.algebra.symbolic import Expr
from klausurwerk.mechanics.structure import Ask, Structure
from klausurwerk.working.asking import between
from klausurwerk.working.runs import Run, across_at, runs_of
from klausurwerk.working.statics.forces import bow_of
from klausurwerk.working.statics.state import State
from klausurwerk.working.work_equation.power_shapes import power_shapes_of

Ends = tuple[Expr, Expr]
# The neighbouring entries of the Koppeltafel, as multiples of the right one: 1/6, 1/3, 1/2 and 1; 1/4, 1/3 and 2/3
_STRAIGHT_ENTRIES = tuple(("table-entry", factor) for factor in (2, 1 / 2, 3 / 2, 2 / 3))
_CURVED_ENTRIES = tuple(("table-entry", factor) for factor in (2, 1 / 2, 3 / 4, 4 / 3, 2 / 3))
_TABLE_WORK, _PRODUCT_WORK = 1.5, 0.75


def _coupled(length: Expr, first: Ends, second: Ends) -> Expr:
    """The integral over the product of two straight lines."""
    return length / 6 * (first[0] * (2 * second[0] + second[1]) + first[1] * (second[0] + 2 * second[1]))


def chords(run: Run, ends: Ends) -> list[Ends]:
    """A straight line over the run, at the ends of each member."""
    values = [ends[0] * (1 - place / run.length) + ends[1] * place / run.length for place in run.places]
    values[0], values[-1] = ends
    return list(pairwise(values))


def _simple_moments(system: Structure, run: Run) -> list[Ends]:
    """The moments that the loads cause at the ends of each member, if the run is simply supported."""
    if len(run.members) == 1:
        return [(sympy.S.Zero, sympy.S.Zero)]
    moment, shear, from_start = sympy.S.Zero, sympy.S.Zero, []
    for name, node in zip(run.members, run.nodes, strict=False):
        if node != run.nodes[0]:
            moment, shear = moment - system.load_at(node, "phi"), shear - across_at(system, node, name)
        length, (first, last) = system.lengths[name], (system.line_load(name, side)[1] for side in (0, 1))
        powers = power_shapes_of(system, name)
        end = moment + shear * length - length**2 * (2 * first + last) / 6 - sum(each.rise for each in powers)
        from_start.append((moment, end))
        resultant = length * ((first + last) / 2 + sum(each.load / (each.power + 1) for each in powers))
        moment, shear = end, shear - resultant
    closing = chords(run, (sympy.S.Zero, moment))
    return [(own[0] - line[0], own[1] - line[1]) for own, line in zip(from_start, closing, strict=True)]


def load_integral(system: Structure, run: Run, other: Sequence[Ends]) -> Expr:
    """The integral of the loads' moment in a simply supported run times a line that is straight in each member."""
    total = sympy.S.Zero
    for name, moments, (b0, b1) in zip(run.members, _simple_moments(system, run), other, strict=True):
        length, (first, last) = system.lengths[name], (system.line_load(name, side)[1] for side in (0, 1))
        total += _coupled(length, moments, (b0, b1))
        total += length**3 / 360 * (first * (8 * b0 + 7 * b1) + last * (7 * b0 + 8 * b1))
        for shape in power_shapes_of(system, name):
            total += length * shape.rise * (shape.weights[0] * b0 + shape.weights[1] * b1)
    return total


def _bending(real: State, virtual: State, run: Run) -> Expr:
    sheet, steps = real.sheet, real.sheet.steps
    theirs = virtual.traced(run.end(0)), virtual.traced(run.end(1))
    peaks = _simple_moments(virtual.twin.system, run)
    if theirs == (0, 0) and all(ends == (0, 0) for ends in peaks):
        return sympy.S.Zero
    ours = real.traced(run.end(0)), real.traced(run.end(1))
    whole = [(a[0] + b[0], a[1] + b[1]) for a, b in zip(chords(run, theirs), peaks, strict=True)]
    straight = _coupled(run.length, ours, theirs) + load_integral(virtual.twin.system, run, chords(run, ours))
    parts = ((straight, _STRAIGHT_ENTRIES), (load_integral(real.twin.system, run, whole), _CURVED_ENTRIES))
    weight = sheet.posed_reference / sheet.traced.members[run.members[0]].EI
    return sympy.Add(
        *(steps.add(weight * part, "integral", work=_TABLE_WORK, about=run.label, slips=slips) for part, slips in parts)
    )


def _product(state: State, rule: Expr, about: str) -> Expr:
    return state.sheet.steps.add(rule, "integral", work=_PRODUCT_WORK, about=about)


def traced_elastic(real: State, virtual: State) -> Expr:
    """Like the total of `elastic_work`. `line` is the name of the printed sum."""
    sheet, structure, statics = real.sheet, real.sheet.traced, virtual.statics
    held = {ask.owner for ask in statics.whole.reactions}
    runs = runs_of(statics.structure, lambda node: node not in held)
    terms = [_bending(real, virtual, run) for run in runs if structure.members[run.members[0]].EI is not None]
    for name, member in structure.members.items():
        if member.EA is not None and (force := virtual.traced(Ask(name, "N", 0))) != 0:
            mean = sum(real.traced(Ask(name, "N", side)) for side in (0, 1)) / 2 + bow_of(real.twin.system, name)
            rule = sheet.posed_reference / member.EA * structure.lengths[name] * force * mean
            terms.append(_product(real, rule, between(structure, name)))
    for ask in structure.reactions:
        if spring := structure.supports[ask.owner].springs.get(ask.direction):
            rule = sheet.posed_reference / spring * real.traced(ask) * virtual.traced(ask)
            terms.append(_product(real, rule, ask.owner))
    return sympy.Add(*terms)


def traced_thermal(virtual: State, weight: Expr) -> Expr:
    structure, terms = virtual.sheet.traced, []
    for name in dict.fromkeys(heating.member for heating in structure.heatings):
        member, heating = structure.members[name], structure.heating(name)
        work = virtual.traced(Ask(name, "N", 0)) * heating.uniform if heating.uniform != 0 else 0
        if heating.difference != 0:
            work += sum(virtual.traced(Ask(name, "M", side)) for side in (0, 1)) / 2 * heating.difference / member.depth
        terms.append(
            _product(virtual, weight * structure.lengths[name] * member.alpha * work, between(structure, name))
        )
    return sympy.Add(*terms)


def traced_settlement(virtual: State, weight: Expr) -> Expr:
    structure, terms = virtual.sheet.traced, []
    for ask in structure.reactions:
        if (moved := structure.sense(ask) * structure.settlement(ask.owner, ask.direction)) != 0:
            terms.append(_product(virtual, -weight * virtual.traced(ask) * moved, ask.owner))
    return sympy.Add(*terms)
