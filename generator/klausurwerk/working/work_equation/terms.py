"""The work of a virtual state on the deformations of another: bending, stretching, springs, temperature, settlement."""

from collections.abc import Iterable
from typing import Literal, NamedTuple

import sympy

from klausurwerk.algebra.formula import (
    ONE,
    Formula,
    Frac,
    Power,
    add,
    integer,
    multiply,
    negate,
)
from klausurwerk.algebra.symbolic import Expr
from klausurwerk.mechanics.structure import Ask
from klausurwerk.working.asking import between
from klausurwerk.working.runs import LoadShape, Run
from klausurwerk.working.statics.state import State
from klausurwerk.working.work_equation.coupling import Shape, couplings
from klausurwerk.working.work_equation.power_shapes import PowerShape

Kind = Literal["bending", "axial", "spring", "warming", "gradient", "settlement"]
ELASTIC: tuple[Kind, ...] = ("bending", "axial", "spring")
THERMAL: tuple[Kind, ...] = ("warming", "gradient")


class Work(NamedTuple):
    """One term: `weight` times `formula`. `rule` is that product in the names of the states' forces.

    In a term of temperature, the formula is the `strain` times the `area` under the virtual force.
    """

    kind: Kind
    place: str
    weight: Expr
    formula: Formula
    rule: Expr
    shapes: tuple[Shape, ...] = ()
    load_shapes: tuple[tuple[Run, LoadShape | PowerShape], ...] = ()
    strain: tuple[Formula, ...] = ()
    area: Formula = ONE


def pair(first: Formula, second: Formula) -> list[Formula]:
    return [Power(first, integer(2))] if first == second else [first, second]


def _mean_normal(state: State, name: str) -> tuple[Expr, Formula]:
    """The mean normal force of a member: as a rule, and with the numbers put in."""
    sheet, ends = state.sheet, [Ask(name, "N", side) for side in (0, 1)]
    if not state.system.varies(name, "N"):
        force = state.value(ends[0])
        return state.symbol(ends[0]) if force != 0 else force, sheet.number(force)
    mean = Frac(add(sheet.number(state.value(end)) for end in ends), integer(2))
    return sum(map(state.symbol, ends)) / 2 + state.bow(name), add([mean, sheet.number(state.bow(name))])


def elastic_work(real: State, virtual: State) -> list[Work]:
    """The terms for bending, stretching and springs, times the sheet's reference stiffness."""
    sheet, structure = real.sheet, real.sheet.structure
    terms = []
    for each in couplings(real, virtual):
        weight = sheet.resolve(sheet.reference / structure.members[each.run.members[0]].EI)
        load_shapes = tuple((each.run, load_shape) for load_shape in each.load_shapes)
        terms.append(
            Work("bending", each.run.label, weight, each.formula, weight * each.rule, each.shapes, load_shapes)
        )
    for name, member in structure.members.items():
        if member.EA is not None and virtual.value(Ask(name, "N", 0)) != 0:
            (first, ours), (second, theirs) = _mean_normal(real, name), _mean_normal(virtual, name)
            weight, length = sheet.resolve(sheet.reference / member.EA), structure.lengths[name]
            formula = multiply([sheet.formula(length), *pair(ours, theirs)], dotted=True)
            terms.append(Work("axial", between(structure, name), weight, formula, weight * length * first * second))
    for ask in structure.reactions:
        if (spring := structure.supports[ask.owner].springs.get(ask.direction)) and virtual.value(ask) != 0:
            weight = sheet.resolve(sheet.reference / spring)
            formula = multiply(pair(*(sheet.number(s.value(ask)) for s in (real, virtual))), dotted=True)
            terms.append(Work("spring", ask.owner, weight, formula, weight * real.symbol(ask) * virtual.symbol(ask)))
    return [term for term in terms if sheet.resolve(term.rule) != 0]


def _thermal(
    kind: Kind, place: str, weight: Expr, rule: Expr, strain: tuple[Formula, ...], area: list[Formula]
) -> Work:
    formula = multiply([*area, *strain], dotted=True)
    return Work(kind, place, weight, formula, rule, strain=strain, area=multiply(area, dotted=True))


def imposed_work(virtual: State, weight: Expr) -> list[Work]:
    """The terms for temperature strains and support movements, times `weight`."""
    sheet, structure = virtual.sheet, virtual.sheet.structure
    number, terms = sheet.formula, []
    for name, member in structure.members.items():
        heating, place, length = structure.heating(name), between(structure, name), structure.lengths[name]
        if heating.uniform != 0 and (force := virtual.value(normal := Ask(name, "N", 0))) != 0:
            rule = weight * length * virtual.symbol(normal) * member.alpha * heating.uniform
            terms.append(
                _thermal(
                    "warming",
                    place,
                    weight,
                    rule,
                    (number(member.alpha), number(heating.uniform)),
                    [number(length), number(force)],
                )
            )
        ends = [end for side in (0, 1) if heating.difference != 0 and virtual.value(end := Ask(name, "M", side)) != 0]
        if ends:
            values = [virtual.value(end) for end in ends]
            level = len(values) == 2 and values[0] == values[1]
            mean = [number(values[0])] if level else [Frac(ONE, integer(2)), add(map(number, values))]
            bend = number(member.alpha), Frac(number(heating.difference), number(member.depth))
            curvature = member.alpha * heating.difference / member.depth
            rule = weight * length * sum(map(virtual.symbol, ends)) / 2 * curvature
            terms.append(_thermal("gradient", place, weight, rule, bend, [number(length), *mean]))
    for ask in structure.reactions:
        moved = structure.sense(ask) * structure.settlement(ask.owner, ask.direction)
        if moved != 0 and (force := virtual.value(ask)) != 0:
            formula = negate(multiply([number(force), number(moved)], dotted=True))
            terms.append(Work("settlement", ask.owner, weight, formula, -weight * virtual.symbol(ask) * moved))
    return terms


def load_shapes_in(terms: Iterable[Work]) -> list[tuple[Run, LoadShape | PowerShape]]:
    return [load_shape for term in terms for load_shape in term.load_shapes]


def total(terms: Iterable[Work]) -> Expr:
    return sympy.Add(*(term.rule for term in terms))
