"""Castigliano's theorem for beams and frames: M(x) with the redundants and dummy loads in it, and its derivatives."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

import sympy

from klausurwerk.algebra.formula import (
    ONE,
    ZERO,
    At,
    Formula,
    Frac,
    Integral,
    Power,
    StandsFor,
    Sym,
    add,
    integer,
    multiply,
)
from klausurwerk.algebra.symbolic import Expr, definite, expand, symbol, tidy
from klausurwerk.algebra.units import MOMENT, base_unit
from klausurwerk.document.tree import Line
from klausurwerk.drawing import symbols
from klausurwerk.mechanics.loads import NodeLoad
from klausurwerk.mechanics.structure import KINK, Ask, Structure
from klausurwerk.methods.castigliano.notation import dummy_name, partial
from klausurwerk.problem_files.brief import Brief
from klausurwerk.working.asking import between, phrase
from klausurwerk.working.elimination import REST, Row, sum_of
from klausurwerk.working.fit import MisfitError, require_plain
from klausurwerk.working.frame import analysis, equations
from klausurwerk.working.frame.counting import show_counting
from klausurwerk.working.frame.curves import force_diagram, solved_shape
from klausurwerk.working.frame.figures import primary_drawing
from klausurwerk.working.frame.naming import StateMark, movement_name
from klausurwerk.working.frame.posing import finish
from klausurwerk.working.frame.primary import releases, same_force
from klausurwerk.working.frame.sharing import show_idle, with_shared
from klausurwerk.working.frame.sheet import FrameSheet, is_movement, unit_of
from klausurwerk.working.notation import equation, roman
from klausurwerk.working.problem import Problem
from klausurwerk.working.statics.bodies import Element, point_on
from klausurwerk.working.statics.by_bodies import Statics
from klausurwerk.working.statics.load_case import LoadCase, Term, as_row
from klausurwerk.working.statics.state import State

_MOST_REDUNDANTS = 3


class _Field(NamedTuple):
    """The moment of one member. Its coordinate starts at the end `side`, where less is attached."""

    member: str
    name: str
    x: Expr
    side: int
    terms: list[Term]
    moment: Expr
    traced: Expr


def _moment_terms(case: LoadCase, member: str, side: int, x: Expr) -> list[Term]:
    """The terms of the moment at a distance x from one end of a member, from the part that lies beyond that end."""
    structure, length = case.system, case.system.lengths[member]
    region, sign = next(part for part in case.bodies.sides(member, side) if Element("beam", member) not in part[0])
    point = point_on(structure, member, 1 - x / length if side else x / length)
    near, far = (structure.line_load(member, end)[1] for end in (side, 1 - side))
    own = (-near * x**2 / 2, (near - far) * x**3 / (6 * length))
    return [*case.terms(region, None, point, sign), *(Term(None, (tidy(part),)) for part in own if part != 0)]


def _field(state: State, member: str, index: int, count: int) -> _Field:
    x = symbol(f"x_{index + 1}" if count > 1 else "x")
    options = [state.acting(_moment_terms(state, member, side, x)) for side in (0, 1)]
    to_find = [[term for term in terms if term.force and term.force not in state.preset] for terms in options]
    side = min((0, 1), key=lambda side: (len(to_find[side]), len(options[side])))
    moment = state.sheet.resolve(sum_of(as_row(options[side]), state.value))
    traced = sum_of(as_row(_moment_terms(state.twin, member, side, x)), state.traced)
    return _Field(member, f"M_{roman(index)}" if count > 1 else "M", x, side, options[side], moment, traced)


class _Work:
    def __init__(self, sheet: FrameSheet) -> None:
        self.sheet, structure, asks = sheet, sheet.structure, sheet.brief.asks
        self.forces = [ask for ask in asks if not is_movement(ask)]
        self.redundants, rigid_redundants = releases(
            structure, sheet.exact, self.forces, sheet.brief.redundants, "supports"
        )
        if len(self.redundants) > _MOST_REDUNDANTS:
            raise MisfitError(f"it covers {_MOST_REDUNDANTS} redundants at most", "supports")
        count = len(self.redundants)
        self.names = ["X"] if count == 1 else [f"X_{number + 1}" for number in range(count)]
        self.dummies = {ask: sheet.reserve(dummy_name(ask)) for ask in asks if is_movement(ask)}
        self.nil = dict.fromkeys(self.dummies.values(), sympy.S.Zero)
        dummy_loads = [NodeLoad(ask.owner, ask.direction, load) for ask, load in self.dummies.items()]
        preset = {force: sheet.reserve(name) for force, name in zip(self.redundants, self.names, strict=True)}
        statics = Statics(structure, self.redundants, rigid_redundants)
        self.state = State(sheet, statics, structure.under(*structure.loads, *dummy_loads), StateMark(), preset)
        bending = [name for name, member in structure.members.items() if member.EI is not None]
        self.fields = [_field(self.state, name, index, len(bending)) for index, name in enumerate(bending)]
        show_counting(sheet)
        show_idle(sheet, statics)
        sheet.heading("free_body", redundants=count, dummies=len(self.dummies))
        self.choice = [
            phrase(sheet.posed, ask, Sym(name)) for ask, name in zip(self.redundants, self.names, strict=True)
        ]
        sheet.say(
            "introduce", choice=self.choice, dummies=[(ask, Sym(load.name)) for ask, load in self.dummies.items()]
        )
        shown = sheet.posed.under(*sheet.posed.loads, *dummy_loads)
        drawing = primary_drawing(
            shown, dict(zip(self.redundants, map(Sym, self.names), strict=True)), rigid_redundants
        )
        drawing.canvas.place_labels()
        for field in self.fields:
            node, way = structure.members[field.member].nodes[field.side], drawing.inward(field.member, field.side)
            aside = -drawing.outside(field.member, way * 1j)
            symbols.coordinate(drawing.canvas, drawing.points[node], way, aside, field.x.name)
        sheet.draw(drawing.canvas.scene())

    def real(self, expr: Expr) -> Expr:
        """The expression with the dummy loads set to zero."""
        return expand(sympy.S(expr).xreplace(self.nil))

    def moments(self) -> None:
        sheet, state = self.sheet, self.state
        sheet.heading("moments")
        needed = [term.force for field in self.fields for term in field.terms if term.force]
        if lines := list(state.force_lines(needed)):
            sheet.say("reactions")
            sheet.show(*lines)
        sheet.say("cut_off")
        for field in self.fields:
            sheet.define_function(field.name, field.x, field.moment)
            says_more = any(
                len([factor for factor in term.factors if factor != 1]) > 1
                or (term.force and term.force not in state.preset)
                for term in field.terms
            )
            steps = [state.written(field.terms)] if says_more else []
            moment = equation(At(field.name, 0, Sym(field.x.name)), *steps, sheet.formula(field.moment))
            sheet.show(Line((moment,), sheet.lead("field", place=between(sheet.structure, field.member))))

    def integrals(self, bodies: Iterable[Formula | None], factor: int = 1) -> Formula:
        """The sum of the integrals over the fields, with each 1/EI in front of its own."""
        sheet, parts = self.sheet, []
        pairs = [(field, body) for field, body in zip(self.fields, bodies, strict=True) if body is not None]
        for stiffness, group in groupby(pairs, key=lambda pair: sheet.posed.members[pair[0].member].EI):
            spans = (
                Integral(body, f.x.name, (ZERO, sheet.formula(sheet.structure.lengths[f.member]))) for f, body in group
            )
            parts.append(multiply([Frac(ONE, sheet.symbolic(sympy.Mul(factor, stiffness))), add(spans)]))
        return add(parts)

    def energy(self) -> None:
        sheet = self.sheet
        sheet.heading("energy")
        sheet.say("energy_of", dummies=bool(self.dummies), redundants=bool(self.names))
        squares = self.integrals((Power(At(field.name, 0, Sym(field.x.name)), integer(2)) for field in self.fields), 2)
        sheet.show(Line((equation(StandsFor(Sym("U"), squares), squares),)))
        sheet.say("derivatives")
        for field in self.fields:
            for load in (*map(symbol, self.names), *self.dummies.values()):
                slope = sheet.formula(expand(field.moment).coeff(load))
                sheet.show(Line((equation(partial(field.name, load.name, slope), slope),)))

    def _share(self, field: _Field, load: Expr) -> Expr:
        structure, body = self.sheet.structure, self.real(field.moment) * expand(field.moment).coeff(load)
        return definite(body, field.x, 0, structure.lengths[field.member]) / structure.members[field.member].EI

    def derivative(self, load: Expr) -> Expr:
        """The derivative of the strain energy by a load, with the redundants as symbols."""
        return expand(sum(self._share(field, load) for field in self.fields))

    @cached_property
    def _traced_moments(self) -> list[Row]:
        """For marking, each field's moment as a row over the redundants and dummy loads."""
        steps, variables, rows = self.sheet.steps, [*map(symbol, self.names), *self.dummies.values()], []
        for field in self.fields:
            place, row = between(self.sheet.structure, field.member), steps.parts(field.traced, variables)
            rows.append(
                {
                    key: part * steps.factor("formula", about=place, work=0.75, line=field.name)
                    for key, part in row.items()
                }
            )
        return rows

    def _traced_share(self, index: int, load: Expr, line: str) -> Row:
        """Like `_share`, as a row over the redundants with a step for marking for each integral."""
        sheet, field, row = self.sheet, self.fields[index], self._traced_moments[index]
        length, EI = sheet.structure.lengths[field.member], sheet.traced.members[field.member].EI
        place = between(sheet.structure, field.member)
        return {
            key: sheet.steps.add(
                definite(row[key] * row[load], field.x, 0, length) / EI, "integral", work=1.5, about=place, line=line
            )
            for key in row
            if load in row and key not in self.nil
        }

    def _traced_condition(self, unknown: Expr, derivative: Expr) -> Expr:
        """The derivative by a redundant for marking. With only one, its two coefficients are offered as checkpoints."""
        sheet = self.sheet
        shares = [self._traced_share(index, unknown, unknown.name) for index in range(len(self.fields))]
        if len(self.names) > 1 or sheet.brief.parts:
            return sum(map(sum_of, shares))
        per_redundant, row = self.redundants[0].dimension.power(-1), {}
        for name, key, order in (("delta_10", REST, 1), ("delta_11", unknown, 2)):
            sheet.define(name, derivative.xreplace({unknown: 0}) if key == REST else derivative.coeff(unknown))
            row[key] = sheet.steps.trace(name, sum(share.get(key, 0) for share in shares), work=0.5)
            unit = base_unit(MOMENT.times(per_redundant.power(order)))
            sheet.offer_named(name, unit, "energy_derivative", order=order, derivative=partial("U", "X", ZERO))
        return sum_of(row)

    def _trace_movement(self, ask: Ask, name: str) -> None:
        """The movement for marking, with the share of each field offered as a checkpoint."""
        sheet, load, shares = self.sheet, self.dummies[ask], []
        for index, field in enumerate(self.fields):
            own = f"{name}__{roman(index)}"
            sheet.define(own, self._share(field, load))
            shares.append(sheet.steps.trace(own, sum_of(self._traced_share(index, load, name)), work=0.25))
            if len(self.fields) > 1 and not self.names:  # else the shares depend on the choice of the redundants
                sheet.offer_named(
                    own, unit_of(ask), "field_share", whole=Sym(name), place=between(sheet.structure, field.member)
                )
        sheet.steps.trace(name, sum(shares))

    def written(self, load: Expr) -> Formula:
        """The derivative as integrals, with the redundants as far as they are known."""
        pairs = ((self.sheet.resolve(self.real(f.moment)), expand(f.moment).coeff(load)) for f in self.fields)
        return self.integrals(None if 0 in pair else self.sheet.product(*pair) for pair in pairs)

    def solve(self) -> None:
        sheet, unknowns = self.sheet, list(map(symbol, self.names))
        sheet.heading("redundants", several=len(unknowns) > 1)
        sheet.say("no_movement", dummies=bool(self.dummies), several=len(unknowns) > 1)
        sums = [self.derivative(unknown) for unknown in unknowns]
        for unknown, total in zip(unknowns, sums, strict=True):
            integrals = self.written(unknown)
            sheet.show(Line((equation(partial("U", unknown.name, ZERO), integrals, sheet.formula(total), ZERO),)))
        matrix = [[total.coeff(unknown) * sheet.reference for unknown in unknowns] for total in sums]
        rests = [total.xreplace(dict.fromkeys(unknowns, 0)) * sheet.reference for total in sums]
        traced = [self._traced_condition(*each) for each in zip(unknowns, sums, strict=True)]
        lines = equations.solve(sheet, matrix, rests, self.names, [unit_of(ask) for ask in self.redundants], traced)
        sheet.show(*(replace(line, lead=sheet.lead("solved")) if line is lines[0] else line for line in lines))

    def others(self, asks: Sequence[Ask]) -> State:
        """The given structure with the redundants known."""
        sheet = self.sheet
        state = State(sheet, self.state.statics, sheet.structure, StateMark(), self.state.preset)
        if asks:
            sheet.heading("forces")
            state = with_shared(state)
            sheet.show(*state.force_lines((), asks), *state.section_lines((), asks))
        return state

    def movement(self, ask: Ask) -> None:
        sheet, load = self.sheet, self.dummies[ask]
        name = movement_name(sheet.structure, ask)
        sheet.heading("movement", quantity=ask.quantity, name=Sym(name))
        sheet.say("differentiate", load=Sym(load.name), redundants=bool(self.names) and sheet.first("constant"))
        rule = self.derivative(load)
        sheet.define(name, rule)
        self._trace_movement(ask, name)
        if len(self.names) == 1:  # a student may put X, as a function of the dummy load, into M before differentiating
            unknown = symbol(self.names[0])
            gap = self.derivative(unknown)
            sheet.also(name, expand(rule - tidy(rule.coeff(unknown) / gap.coeff(unknown)) * gap))
        integrals = self.written(load)
        shares = (sheet.resolve(self._share(field, load)) for field in self.fields)
        by_field = [add(terms)] if len(terms := [sheet.formula(each) for each in shares if each != 0]) > 1 else []
        sheet.show(sheet.line(name, partial("U", load.name, integrals), integrals, *by_field, unit=unit_of(ask)))


def castigliano_beam_problem(structure: Structure, brief: Brief) -> Problem:
    require_plain(structure)
    for name, member in structure.members.items():
        if member.bar or member.EA is not None:
            raise MisfitError(f"member {name} is a bar or has an EA, and only bending is covered", "members", name)
    for ask in brief.asks:
        if is_movement(ask) and (ask.side is not None or ask.quantity == KINK):
            raise MisfitError(f"{ask} is not the movement of a node", "ask")
    sheet = FrameSheet("castigliano-beam", structure, brief)
    work = _Work(sheet)
    if not work.fields or not (work.names or work.dummies):
        raise MisfitError("there is neither a redundant nor a movement to find from the bending energy", "ask")
    work.moments()
    work.energy()
    twins = [
        next((ask for ask in work.forces if same_force(sheet.structure, each, ask)), each) for each in work.redundants
    ]
    others = [ask for ask in work.forces if ask not in twins]
    if work.names:
        work.solve()
    for load in work.dummies.values():
        sheet.define(load.name, sympy.S.Zero)
    sheet.settle()
    state = work.others(others)
    for ask in work.dummies:
        work.movement(ask)
    sheet.pose("redundants", (sheet.box(name, ask, weight=4) for name, ask in zip(work.names, twins, strict=True)))
    sheet.pose("forces", (sheet.box(state.name(ask), ask, weight=1) for ask in others))
    sheet.pose("movement", (sheet.box(movement_name(sheet.structure, ask), ask, weight=4) for ask in work.dummies))
    diagram = force_diagram(sheet, sheet.structure, state.value, "M", "M", "kNm")
    if diagram:
        sheet.heading("shape", answer="sketch")
        sheet.draw(diagram, *filter(None, [solved_shape(sheet)]))
    analysis.ask_sketch(sheet, bool(diagram), "M")
    return finish(sheet)
