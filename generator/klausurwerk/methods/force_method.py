"""The force method (Kraftgrößenverfahren): primary system, states, δ values, compatibility, superposition."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import combinations_with_replacement
from typing import Any

import sympy

from klausurwerk.algebra.arrange import arrange
from klausurwerk.algebra.formula import ZERO, Frac, Sym, add, multiply, negate
from klausurwerk.algebra.symbolic import is_unwieldy, symbol
from klausurwerk.algebra.units import FORCE, MOMENT, NONE, Dimension, base_unit
from klausurwerk.document.tree import Line, Text
from klausurwerk.mechanics.structure import Ask, Structure
from klausurwerk.problem_files.brief import Brief
from klausurwerk.working.asking import between, phrase, sign_of, title_of
from klausurwerk.working.fit import MisfitError
from klausurwerk.working.frame import analysis, equations
from klausurwerk.working.frame.counting import show_counting
from klausurwerk.working.frame.figures import primary_drawing
from klausurwerk.working.frame.imposed_signs import say_settlement_signs, say_temperature_signs
from klausurwerk.working.frame.naming import StateMark
from klausurwerk.working.frame.posing import finish
from klausurwerk.working.frame.primary import Preference, at_spring, releases, same_force
from klausurwerk.working.frame.sharing import shared_forces, show_idle
from klausurwerk.working.frame.sheet import FrameSheet, is_movement, unit_of
from klausurwerk.working.frame.superposed import Superposed as Superposed
from klausurwerk.working.notation import equation
from klausurwerk.working.problem import Answer, Definition, Problem
from klausurwerk.working.statics.by_bodies import Statics
from klausurwerk.working.statics.state import State
from klausurwerk.working.work_equation.lines import general, show_rises, show_weights, written
from klausurwerk.working.work_equation.tabled import WorkSum, show_bars, show_sums
from klausurwerk.working.work_equation.terms import THERMAL, Work, elastic_work, imposed_work, load_shapes_in, total
from klausurwerk.working.work_equation.traced import traced_elastic, traced_settlement, traced_thermal

MAX_REDUNDANTS = 6


@dataclass(frozen=True)
class Style:
    """`letter` names the flexibilities; `prefer` says where the primary system is cut first."""

    letter: str = "deltaprime"
    prefer: Preference = "hinges"
    determinate: bool = False  # whether a structure without redundants will do


class ForceMethod:
    """Call `choose`, `unit_states` and `flexibilities`, then `solve` for each cause."""

    def __init__(self, sheet: FrameSheet, style: Style, asks: Sequence[Ask]) -> None:
        self.sheet, self.letter = sheet, style.letter if sheet.reference_name else style.letter.removesuffix("prime")
        self.redundants, self.rigid_redundants = releases(
            sheet.structure, sheet.exact, asks, sheet.brief.redundants, style.prefer
        )
        self.redundants = tuple(
            ask if ask in (*sheet.brief.redundants, *asks) else at_spring(sheet.structure, ask)
            for ask in self.redundants
        )
        if not self.redundants and not style.determinate:
            raise MisfitError("the structure is statically determinate in all that deforms", "supports")
        if len(self.redundants) > MAX_REDUNDANTS:
            cause = f"it would take {len(self.redundants)} redundants, and {MAX_REDUNDANTS} are the most"
            raise MisfitError(cause, "supports")
        self.statics = Statics(sheet.structure, self.redundants, self.rigid_redundants)
        self.numbers = range(1, len(self.redundants) + 1)
        self.names = [f"X_{number}" for number in self.numbers]
        self.units: list[State] = []

    def delta(self, row: int, column: int, suffix: str = "") -> str:
        return f"{self.letter}_{min(row, column) or row}{max(row, column) if column else 0}{suffix}"

    def delta_unit(self, row: int, column: int) -> str:
        """Work per unit of both redundants, times the reference stiffness."""
        sheet = self.sheet
        dimension = MOMENT.times(
            {"EI": Dimension(1, 2), "EA": FORCE}[sheet.stiffness] if sheet.reference_name else NONE
        )
        for number in filter(None, (row, column)):
            dimension = dimension.times(self.redundants[number - 1].dimension.power(-1))
        return base_unit(dimension)

    def choice(self) -> list[Text]:
        """The redundants, in words."""
        return [phrase(self.sheet.posed, ask, Sym(name)) for ask, name in zip(self.redundants, self.names, strict=True)]

    def _is_spring(self, ask: Ask) -> bool:
        return ask.is_reaction and ask.direction in self.sheet.structure.supports[ask.owner].springs

    def choose(self) -> None:
        sheet, structure = self.sheet, self.sheet.structure
        sheet.heading("primary")
        names = dict(zip(self.redundants, map(Sym, self.names), strict=True))
        sheet.draw(primary_drawing(sheet.posed.under(), names, self.rigid_redundants).canvas.scene())
        show_counting(sheet, heading=False)
        if not sheet.brief.parts:  # the sheet names it, so checkpoints can refer to it
            sheet.first("primary system")
        show_idle(sheet, self.statics)
        cuts = [
            {
                "kind": "support" if ask.is_reaction else ask.quantity,
                "node": ask.owner if ask.side is None else structure.members[ask.owner].nodes[ask.side],
                "member": "" if ask.side is None else between(structure, ask.owner),
                "number": "" if ask.side is None else title_of(structure, ask.owner),
                "branch": ask.quantity == "M"
                and len(structure.rigid_at(structure.members[ask.owner].nodes[ask.side or 0])) > 2,
                "direction": ask.direction if ask.is_reaction else "",
                "name": Sym(name),
                "spring": self._is_spring(ask),
            }
            for ask, name in zip(self.redundants, self.names, strict=True)
        ]
        sheet.say("release", cuts=cuts)
        sheet.run_on()

    def unit_states(self) -> None:
        sheet = self.sheet
        for number, force, name in zip(self.numbers, self.redundants, self.names, strict=True):
            state = State(
                sheet, self.statics, sheet.structure.under(), StateMark("", str(number)), {force: sympy.S.One}
            )
            sheet.heading("unit_state", name=Sym(name))
            analysis.show_state(state, sheet.lead("unit_caption", name=Sym(name)))
            self.units.append(state)
            if "primary system" in sheet.said:
                state.offer(analysis.key_forces(state), "unit", name, force.dimension)

    def _sum_line(self, work: WorkSum, unit: str) -> Line:
        """Defines a δ value, and adds up its terms from the table."""
        sheet, (name, real, virtual, terms) = self.sheet, work
        sheet.define(name, total(terms))
        rule = traced_elastic(real, virtual)
        if real not in self.units:
            rule += sum(each(virtual, sheet.posed_reference) for each in (traced_thermal, traced_settlement))
        sheet.steps.trace(name, rule, work=1)
        steps = [general(real, virtual, terms)] if terms else []
        if not real.ends("M"):
            others = [term for term in terms if term.kind != "axial"]
            in_bars = sheet.number(total(term for term in terms if term.kind == "axial"))
            steps += [add([in_bars, written(sheet, others)])] if others else []
        elif len(terms) > 1 and sheet.in_plain_numbers:
            steps.append(add(sheet.number(term.rule) for term in terms))
        return sheet.line(name, *steps, unit=unit)

    def flexibilities(self, loads: Sequence[WorkSum] = ()) -> list[Line]:
        """Prints the table of all terms. Returns the lines of the load terms, if any, and of the flexibilities."""
        sums, units = list(loads), [self.delta_unit(number, 0) for number in self.numbers[: len(loads)]]
        for row, column in combinations_with_replacement(self.numbers, 2):
            first, second = self.units[row - 1], self.units[column - 1]
            sums.append(WorkSum(self.delta(row, column), first, second, elastic_work(first, second)))
            units.append(self.delta_unit(row, column))
        if self.units[0].ends("M"):
            show_sums(self.sheet, sums)
        else:
            show_bars(self.sheet, sums)
        return list(map(self._sum_line, sums, units))

    def solve(self, loads: Sequence[str], names: Sequence[str], units: Sequence[str]) -> None:
        """Finds the redundants from the flexibilities and the named load terms."""
        sheet = self.sheet
        matrix = [[symbol(self.delta(row, column)) for column in self.numbers] for row in self.numbers]
        rests = list(map(symbol, loads))
        lines = equations.solve(sheet, matrix, rests, names, units)
        general_form = [
            equation(
                add([*(multiply([Sym(a.name), Sym(x)]) for a, x in zip(row, names, strict=True)), Sym(load)]), ZERO
            )
            for row, load in zip(matrix, loads, strict=True)
        ]
        if len(names) == 1:
            quotient = negate(Frac(Sym(loads[0]), Sym(matrix[0][0].name)))
            line = sheet.line(names[0], quotient, *sheet.with_numbers(quotient), unit=units[0])
            if sheet.numeric and is_unwieldy(sheet.values[names[0]]) and loads == [self.delta(1, 0)]:
                top, bottom = (
                    sheet.outcome(name, self.delta_unit(1, k)) for k, name in enumerate((loads[0], self.delta(1, 1)))
                )
                sides = Sym(names[0]), quotient, negate(Frac(top, bottom)), sheet.outcome(names[0], units[0])
                line = replace(line, equations=(equation(*sides, rounded=True),))
            sheet.show(replace(line, equations=(general_form[0], *line.equations)))
            return
        filled_in = equations.stated(sheet, matrix, rests, names)
        sheet.show(*(Line((rule, *line.equations)) for rule, line in zip(general_form, filled_in, strict=True)))
        sheet.say("solution", count=len(names))
        sheet.show(*lines)

    def explain_deltas(self, terms: Sequence[Work]) -> None:
        sheet, kinds = self.sheet, {term.kind for term in terms}
        sheet.heading("deltas")
        rigid = any((each.EA if each.bar else each.EI) is None for each in sheet.structure.members.values())
        beams, several = bool(self.units[0].ends("M")), len(self.names) > 1
        sheet.say("deltas_from", beams=beams, several=several, kinds=kinds, rigid=rigid, **sheet.scale)
        if "settlement" in kinds:
            say_settlement_signs(sheet)
        if kinds.intersection(THERMAL):
            say_temperature_signs(sheet)
        sheet.run_on()
        show_weights(sheet, (term for unit in self.units for term in elastic_work(unit, unit)))

    def delta_boxes(self, pairs: Iterable[tuple[int, int]]) -> list[Answer]:
        return [self.sheet.answer(self.delta(*pair), weight=2, unit=self.delta_unit(*pair)) for pair in pairs]

    def definitions(self) -> list[Definition]:
        """The choice of the redundants, for a later part that asks for them."""
        return [Definition(self.sheet.posing("choice", choice=self.choice()), frozenset(self.names))]

    def pose_deltas(self, boxes: Sequence[Answer]) -> None:
        sheet = self.sheet
        values: dict[str, Any] = {"choice": self.choice(), "idle": bool(self.rigid_redundants)} | sheet.scale
        sheet.pose(
            "deltas",
            boxes,
            signs=self.redundants,
            definitions=self.definitions(),
            cut=any(ask.quantity == "N" for ask in self.redundants),
            sprung=any(map(self._is_spring, self.redundants)),
            **values,
        )


def analyse(sheet: FrameSheet, style: Style, quantities: str) -> Superposed:
    """The whole force method under the given loads, with its parts. `quantities` get their final diagrams."""
    structure, asked = sheet.structure, [ask for ask in sheet.brief.asks if not is_movement(ask)]
    method = ForceMethod(sheet, style, asked)
    method.choose()
    sheet.primary_notes = (*(each.text for each in method.definitions()), *map(sign_of, method.redundants))
    zero = State(sheet, method.statics, structure, StateMark("", "0"))
    sheet.heading("zero_state")
    loaded = analysis.is_loaded(sheet, signs=False)
    if loaded:
        analysis.show_state(zero, sheet.lead("zero_caption"), real=True)
    if "primary system" in sheet.said:
        zero.offer(analysis.key_forces(zero), "zero")
    method.unit_states()
    works = [[*elastic_work(zero, unit), *imposed_work(unit, sheet.reference)] for unit in method.units]
    method.explain_deltas([term for terms in works for term in terms])
    show_rises(sheet, (load_shape for terms in works for load_shape in load_shapes_in(terms)))
    loads = [method.delta(number, 0) for number in method.numbers]
    sums = [WorkSum(name, zero, unit, terms) for name, unit, terms in zip(loads, method.units, works, strict=True)]
    sheet.show(*method.flexibilities(sums))
    sheet.heading("compatibility", several=len(loads) > 1)
    sheet.say("no_gap", several=len(loads) > 1)
    method.solve(loads, method.names, [unit_of(ask) for ask in method.redundants])
    pairs = [*((number, 0) for number in method.numbers), *combinations_with_replacement(method.numbers, 2)]
    method.pose_deltas(method.delta_boxes(pairs if len(loads) < 3 else ()))
    twins = [next((ask for ask in asked if same_force(structure, force, ask)), force) for force in method.redundants]
    boxes = [
        sheet.box(name, ask, weight=1 if len(loads) < 3 else 5) for name, ask in zip(method.names, twins, strict=True)
    ]
    chosen = len(loads) < 3  # by the part before
    sheet.pose(
        "redundants",
        boxes,
        choice=[] if chosen else method.choice(),
        definitions=[] if chosen else method.definitions(),
    )
    final = Superposed(structure, zero if loaded else None, method.units, method.names, StateMark())
    if more := shared_forces(final):
        final = Superposed(
            structure, zero if loaded else None, [*method.units, *more.values()], [*method.names, *more], StateMark()
        )
    show_final(final, [ask for ask in asked if ask not in twins], quantities)
    return final


def show_final(final: Superposed, asked: Sequence[Ask], quantities: str) -> None:
    sheet, beams = final.sheet, bool(final.ends("M"))
    sheet.heading("final", beams=beams)
    letter = "M" if beams else "S"
    rule = add(
        multiply([arrange(factor), Sym(state.mark.on(letter))])
        for factor, state in final.shares
        if not state.mark.raised.startswith("Z")
    )
    sheet.say("superpose", letter=Sym(letter), rule=rule, beams=beams)
    moves = any(map(is_movement, sheet.brief.asks))
    forces = [ask for ask in final.outer_forces if len(quantities) > 1 or (moves and ask.side is not None)]
    sections = [ask for each in quantities.replace("M", "") for ask in final.ends(each) if not final.unwieldy]
    cut = [ask for ask in asked if not final.is_superposed(final.source(ask))]
    hinges = [ask for ask in final.needs([*sections, *cut]) if ask in final.statics.forces]
    moments = analysis.stations(final) if moves or sheet.numeric or not final.unwieldy else []
    # Where other results come first and do not need them, the moments stand with their diagram.
    only_drawn = beams and quantities == "M" and bool(asked) and not moves and not cut
    first = [*forces, *hinges] if only_drawn else [*moments, *forces, *hinges]
    sheet.show(*final.lines(first, [ask for ask in asked if ask not in cut]))
    if lines := list(final.section_lines(sections, cut)):
        sheet.say("cuts")
        sheet.show(*(replace(line, lead=None) for line in lines))
    analysis.confirm_forces(final)
    drawn = analysis.show_diagrams(final, quantities, final.lines(moments))
    sheet.pose("final", (sheet.box(final.name(ask), ask, weight=1) for ask in asked))
    analysis.ask_sketch(sheet, drawn, analysis.acting(final, quantities), weight=len(quantities))


def _problem(sheet: FrameSheet, style: Style, quantities: str) -> Problem:
    final = analyse(sheet, style, quantities)
    for ask in filter(is_movement, sheet.brief.asks):
        sheet.pose("reduced", analysis.movement(final, ask))
    return finish(sheet)


def force_problem(structure: Structure, brief: Brief) -> Problem:
    return _problem(FrameSheet("force-method", structure, brief), Style(), "MQN")


def braced_problem(structure: Structure, brief: Brief) -> Problem:
    """As in a course on mechanics: a bar is cut, and the influence numbers α keep their EI and EA."""
    if len({member.bar for member in structure.members.values()}) < 2:
        raise MisfitError("the structure does not have both beams and bars", "members")
    sheet = FrameSheet("braced-frame", structure, brief, scaled=False)
    return _problem(sheet, Style("alpha", "bars"), "MQN" if analysis.wants_all_diagrams(sheet) else "M")
