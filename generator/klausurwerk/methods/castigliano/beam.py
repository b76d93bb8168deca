"""Castigliano's theorem for beams and frames: M(x) with the redundants and dummy loads in it, and its derivatives."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import sympy

from klausurwerk.algebra.formula import (
    ONE,
    ZERO,
    Formula,
    Frac,
    Neg,
    Sym,
    add,
    multiply,
    negate,
)
from klausurwerk.algebra.parser import notation
from klausurwerk.algebra.symbolic import Expr, definite, expand, symbol, tidy
from klausurwerk.document.tree import Line
from klausurwerk.drawing import symbols
from klausurwerk.mechanics.loads import NodeLoad
from klausurwerk.mechanics.structure import KINK, Ask, Structure
from klausurwerk.methods.castigliano.fields import MomentField, field_of, integral_steps
from klausurwerk.methods.castigliano.notation import dummy_name, partial, theorem
from klausurwerk.problem_files.brief import Brief
from klausurwerk.typeset.boxes import Box
from klausurwerk.typeset.lower import name_box
from klausurwerk.working.asking import between, phrase
from klausurwerk.working.elimination import REST, Row, sum_of
from klausurwerk.working.fit import MisfitError, require_plain
from klausurwerk.working.frame import analysis, equations
from klausurwerk.working.frame.counting import show_counting
from klausurwerk.working.frame.figures import primary_drawing
from klausurwerk.working.frame.naming import StateMark, movement_name
from klausurwerk.working.frame.posing import finish
from klausurwerk.working.frame.primary import releases, same_force
from klausurwerk.working.frame.related_loads import related_loads
from klausurwerk.working.frame.sharing import show_idle, with_shared
from klausurwerk.working.frame.sheet import FrameSheet, is_movement, unit_of
from klausurwerk.working.notation import equation, roman
from klausurwerk.working.problem import Definition, Problem
from klausurwerk.working.statics.by_bodies import Statics
from klausurwerk.working.statics.state import State

_MOST_REDUNDANTS = 3
_MOVEMENT_UNITS = {"kN": "mm", "kNm": "rad"}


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
        self.fields = [field_of(self.state, name, index, len(bending)) for index, name in enumerate(bending)]
        self.choice = [
            phrase(sheet.posed, ask, Sym(name)) for ask, name in zip(self.redundants, self.names, strict=True)
        ]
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
        show_counting(sheet, heading=False)
        show_idle(sheet, statics)
        dummies = [(ask, Sym(load.name)) for ask, load in self.dummies.items()]
        loaded = [ask for ask in self.dummies if structure.load_at(ask.owner, ask.direction) != 0]
        sheet.say("introduce", choice=self.choice, dummies=dummies, loaded=loaded)

    def real(self, expr: Expr) -> Expr:
        """The expression with the dummy loads set to zero."""
        return expand(sympy.S(expr).xreplace(self.nil))

    def reactions(self) -> None:
        sheet, state = self.sheet, self.state
        needed = [term.force for field in self.fields for term in field.terms if term.force]
        if lines := list(state.force_lines(needed)):
            sheet.say("reactions")
            sheet.show(*lines)

    def moments(self) -> None:
        sheet, state = self.sheet, self.state
        sheet.heading("moments")
        sheet.say("cut_off", related=related_loads(sheet))
        for field in self.fields:
            sheet.define_function(field.name, field.x, field.moment)
            found = [term.force for term in field.terms if term.force and term.force not in state.preset]
            by_name = [force for force in found if state.name(force) in state.shown]
            steps = [state.written(field.terms, by_name)] if found or field.has_levers else []
            sheet.show(Line((equation(field.label, *steps, sheet.formula(field.moment)),), self._lead(field)))

    def _lead(self, field: MomentField) -> Box:
        return self.sheet.lead("field", place=between(self.sheet.structure, field.member))

    def energy(self) -> None:
        """States the theorem for the first load, with the integrals over the whole structure."""
        first = [*self.names, *(load.name for load in self.nil)][0]
        self.sheet.heading("energy")
        self.sheet.say("energy_of", dummies=bool(self.dummies), redundants=bool(self.names), **theorem(first))

    def _show_slopes(self, load: Expr) -> None:
        sheet = self.sheet
        slopes = ((field.name, sheet.formula(field.slope(load))) for field in self.fields)
        sheet.say("derivatives")
        sheet.show(*(Line((equation(partial(name, load.name, slope), slope),)) for name, slope in slopes))

    def _steps(self, field: MomentField, load: Expr) -> list[Formula]:
        """The integrals for a field's share in a derivative, with the redundants as far as they are known."""
        sheet, moment = self.sheet, self.real(field.moment)
        known = sheet.resolve(moment)
        if known == 0 or field.slope(load) == 0:
            return []
        stiffness = Frac(ONE, sheet.symbolic(sheet.posed.members[field.member].EI))
        return [
            negate(multiply([stiffness, each.operand])) if isinstance(each, Neg) else multiply([stiffness, each])
            for each in integral_steps(sheet, field, known, load, by_name=expand(known - moment) == 0)
        ]

    def _share(self, field: MomentField, load: Expr) -> Expr:
        structure, body = self.sheet.structure, self.real(field.moment) * field.slope(load)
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
            rows.append({key: part * steps.factor("formula", about=place, work=0.75) for key, part in row.items()})
        return rows

    def _traced_share(self, index: int, load: Expr) -> Row:
        """Like `_share`, as a row over the redundants with a step for marking for each integral."""
        sheet, field, row = self.sheet, self.fields[index], self._traced_moments[index]
        length, EI = sheet.structure.lengths[field.member], sheet.traced.members[field.member].EI
        place = between(sheet.structure, field.member)
        return {
            key: sheet.steps.add(
                definite(row[key] * row[load], field.x, 0, length) / EI, "integral", work=1.5, about=place
            )
            for key in row
            if load in row and key not in self.nil
        }

    @property
    def _names_its_terms(self) -> bool:
        """Whether the condition for the redundant is written as δ_10 + δ_11 X."""
        return len(self.names) == 1 and not self.sheet.brief.parts

    @property
    def _term_units(self) -> dict[str, str]:
        force = unit_of(self.redundants[0])
        return {"delta_10": _MOVEMENT_UNITS[force], "delta_11": f"{_MOVEMENT_UNITS[force]}/{force}"}

    def _traced_condition(self, unknown: Expr, derivative: Expr) -> Expr:
        """The derivative by a redundant for marking. With only one, its two coefficients are offered as checkpoints."""
        sheet = self.sheet
        shares = [self._traced_share(index, unknown) for index in range(len(self.fields))]
        if not self._names_its_terms:
            return sum(map(sum_of, shares))
        row = {}
        for (name, unit), key in zip(self._term_units.items(), (REST, unknown), strict=True):
            sheet.define(name, derivative.xreplace({unknown: 0}) if key == REST else derivative.coeff(unknown))
            row[key] = sheet.steps.trace(name, sum(share.get(key, 0) for share in shares), work=0.5)
            sheet.offer(name, unit, (name_box(name),), [sheet.posing("energy_derivative")])
        return sum_of(row)

    def _trace_movement(self, ask: Ask, name: str) -> None:
        """The movement for marking, with the share of each field offered as a checkpoint."""
        sheet, load, shares = self.sheet, self.dummies[ask], []
        for index, field in enumerate(self.fields):
            own = f"{name}__{roman(index)}"
            sheet.define(own, self._share(field, load))
            shares.append(sheet.steps.trace(own, sum_of(self._traced_share(index, load)), work=0.25))
            if len(self.fields) > 1 and not self.names:  # else the shares depend on the choice of the redundants
                place = between(sheet.structure, field.member)
                words = sheet.posing("field_share", label=Sym(own), place=place)
                sheet.offer(own, unit_of(ask), words, [sheet.posing("shares", whole=Sym(name))])
        sheet.steps.trace(name, sum(shares))

    def solve(self) -> None:
        sheet, unknowns = self.sheet, list(map(symbol, self.names))
        sheet.heading("redundants", several=len(unknowns) > 1)
        sheet.say("no_movement", dummies=bool(self.dummies), several=len(unknowns) > 1)
        sums = [self.derivative(unknown) for unknown in unknowns]
        traced = [self._traced_condition(*each) for each in zip(unknowns, sums, strict=True)]
        for unknown, total in zip(unknowns, sums, strict=True):
            condition = self._condition(unknown, total)
            if len(unknowns) > 1:
                sheet.show(condition)
        matrix = [[total.coeff(unknown) * sheet.reference for unknown in unknowns] for total in sums]
        rests = [total.xreplace(dict.fromkeys(unknowns, 0)) * sheet.reference for total in sums]
        lines = equations.solve(sheet, matrix, rests, self.names, [unit_of(ask) for ask in self.redundants], traced)
        first, *rest = lines
        if rest:
            sheet.show(replace(first, lead=sheet.lead("solved")), *rest)
        elif self._names_its_terms:
            sheet.show(condition)
            sheet.show(*(sheet.line(name, unit=unit) for name, unit in self._term_units.items()))
            sheet.show(sheet.line("X", "-delta_10/delta_11", unit=unit_of(self.redundants[0])))
        else:
            sheet.show(replace(first, equations=(*condition.equations, *first.equations), lead=condition.lead))

    def _condition(self, unknown: Expr, total: Expr) -> Line:
        """Prints the integral of each field, and returns the line that sets their sum to zero."""
        sheet = self.sheet
        self._show_slopes(unknown)
        fields = [(field, steps) for field in self.fields if (steps := self._steps(field, unknown))]
        for field, steps in fields if len(fields) > 1 else ():
            share = expand(self._share(field, unknown))
            shown = equation(*steps, sheet.formula(share), rounded=sheet.is_rounded(share))
            sheet.show(Line((shown,), self._lead(field)))
        sides = [*(fields[0][1] if len(fields) == 1 else ()), sheet.formula(total)]
        if self._names_its_terms:
            free, factor = (sheet.formula(sheet.values[name]) for name in self._term_units)
            sides[-1:] = [add([free, sheet.product(factor, Sym("X"))]), notation("delta_10 + delta_11 X")]
        condition = equation(partial("U", unknown.name, ZERO), *sides, ZERO)
        return Line((condition,), sheet.lead("total") if len(fields) > 1 else None)

    def others(self, asks: Sequence[Ask]) -> State:
        """The given structure with the redundants known."""
        sheet = self.sheet
        state = State(sheet, self.state.statics, sheet.structure, StateMark(), self.state.preset)
        if asks:
            sheet.heading("forces", reactions=all(ask.is_reaction for ask in asks), several=len(asks) > 1)
            plain, state = state, with_shared(state)
            lines = [*state.force_lines((), asks), *state.section_lines((), asks)]
            if state is plain and all(ask.is_reaction and state.name(ask) in self.state.shown for ask in asks):
                sheet.say("put_in", dummies=[Sym(load.name) for load in self.nil], names=list(map(Sym, self.names)))
                lines = [state.result(ask, asks, sheet.formula(self.real(self.state.value(ask)))) for ask in asks]
            sheet.show(*lines)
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
        self._show_slopes(load)
        fields = [(index, steps) for index, field in enumerate(self.fields) if (steps := self._steps(field, load))]
        sides = fields[0][1] if len(fields) == 1 else []
        if len(fields) > 1:
            shares = [f"{name}__{roman(index)}" for index, _ in fields]
            for own, (index, steps) in zip(shares, fields, strict=True):
                sheet.show(sheet.line(own, *steps, lead=self._lead(self.fields[index])))
            sides = [add(map(Sym, shares))]
        sheet.show(sheet.line(name, partial("U", load.name, Sym(name)), *sides, unit=unit_of(ask)))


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
    work.reactions()
    start = len(sheet.blocks)
    work.moments()
    work.energy()
    # Without a redundant, the asked forces follow from equilibrium alone and are printed first.
    for_movements = [] if work.names else sheet.blocks[start:]
    del sheet.blocks[len(sheet.blocks) - len(for_movements) :]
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
    sheet.blocks += for_movements
    for ask in work.dummies:
        work.movement(ask)
    sheet.pose(
        "redundants",
        (sheet.box(name, ask, weight=4) for name, ask in zip(work.names, twins, strict=True)),
        definitions=[Definition(sheet.posing("choice", choice=work.choice), frozenset(["delta_10", "delta_11"]))],
    )
    sheet.pose("forces", (sheet.box(state.name(ask), ask, weight=1) for ask in others))
    sheet.pose("movement", (sheet.box(movement_name(sheet.structure, ask), ask, weight=4) for ask in work.dummies))
    if analysis.wants_all_diagrams(sheet) and not sheet.exact.self_stresses(rigid=True):
        analysis.sketch_all_diagrams(state)
    else:
        analysis.ask_sketch(sheet, analysis.show_diagrams(state, "M"), "M")
    return finish(sheet)
