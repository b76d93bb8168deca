"""The force method (Kraftgrößenverfahren): primary system, states, δ values, compatibility, superposition."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations_with_replacement

import sympy

from klausurwerk.algebra.arrange import arrange
from klausurwerk.algebra.formula import ZERO, Frac, Sym, add, multiply, negate
from klausurwerk.algebra.symbolic import Expr, is_unwieldy, symbol, tidy
from klausurwerk.algebra.units import FORCE, MOMENT, NONE, Dimension, base_unit
from klausurwerk.document.tree import Line, Text
from klausurwerk.mechanics.structure import Ask, Structure
from klausurwerk.problem_files.brief import Brief
from klausurwerk.working.asking import between, phrase, title_of
from klausurwerk.working.fit import MisfitError
from klausurwerk.working.frame import analysis, equations
from klausurwerk.working.frame.counting import show_counting
from klausurwerk.working.frame.figures import primary_drawing
from klausurwerk.working.frame.naming import StateMark
from klausurwerk.working.frame.posing import finish
from klausurwerk.working.frame.primary import Preference, releases, same_force
from klausurwerk.working.frame.sharing import shared_forces, show_idle
from klausurwerk.working.frame.sheet import FrameSheet, is_movement, unit_of
from klausurwerk.working.notation import equation
from klausurwerk.working.problem import Answer, Problem
from klausurwerk.working.statics.by_bodies import Statics
from klausurwerk.working.statics.state import State
from klausurwerk.working.work_equation.lines import general, show_rises, show_weights, written
from klausurwerk.working.work_equation.terms import Work, elastic_work, imposed_work, load_shapes_in, total
from klausurwerk.working.work_equation.traced import traced_elastic, traced_settlement, traced_thermal

MAX_REDUNDANTS = 6


class Superposed(State):
    """The state of the given structure: the load state, if any, plus each unit state times its redundant."""

    def __init__(
        self, system: Structure, zero: State | None, units: Sequence[State], names: Sequence[str], mark: StateMark
    ) -> None:
        first = units[0]
        preset = {force: symbol(name) for force, name in zip(first.statics.released, names, strict=False)}
        super().__init__(first.sheet, first.statics, system, mark, preset)
        self.shares = [*([(sympy.S.One, zero)] if zero else []), *zip(map(symbol, names), units, strict=True)]

    def value(self, ask: Ask) -> Expr:
        """The sum over the states. Long fractions are not cancelled, because that is slow and few are printed."""
        total = sympy.Add(
            *(self.sheet.values.get(str(factor), factor) * state.value(ask) for factor, state in self.shares)
        )
        return total if total.is_Rational or self.unwieldy else tidy(total)

    def is_superposed(self, ask: Ask) -> bool:
        return ask.quantity == "M" or ask in self.statics.forces

    def rule(self, ask: Ask) -> Expr:
        if ask in self.preset or not self.is_superposed(ask):
            return super().rule(ask)
        return sympy.Add(*(factor * state.symbol(ask) for factor, state in self.shares if state.value(ask) != 0))

    def _traced_rule(self, ask: Ask) -> Expr:
        if ask in self.preset or not self.is_superposed(ask):
            return super()._traced_rule(ask)
        return sympy.Add(*(factor * state.traced(ask) for factor, state in self.shares))

    def lines(self, wanted: Iterable[Ask], asked: Collection[Ask] = ()) -> Iterator[Line]:
        for ask in (self.source(ask) for ask in [*wanted, *asked] if self.is_superposed(ask)):
            boxed = any(self.name(other) == self.name(ask) for other in asked)
            if self.name(ask) in self.shown or not (boxed or self.value(ask) != 0):
                continue
            parts = [self.sheet.product(factor, state.value(ask)) for factor, state in self.shares]
            step = Sym(self.preset[ask].name) if self.preset.get(ask, 0) != 0 else add(parts)
            if boxed and ask not in self.preset:
                self.sheet.also(self.symbol(ask).name, super().rule(ask))
            if boxed and self.unwieldy:
                self.sheet.values[self.symbol(ask).name] = tidy(self.value(ask))
            line = self.result(ask, asked, step)
            if self.unwieldy and (not boxed or self.sheet.numeric):
                sides = line.equations[0].sides[:2]
                number = [self.sheet.outcome(self.name(ask), unit_of(ask))] if self.sheet.numeric else []
                line = replace(line, equations=(equation(*sides, *number, rounded=bool(number)),))
            yield line

    @cached_property
    def unwieldy(self) -> bool:
        """Whether the redundants are fractions of sums, which are better not put in."""
        return any(is_unwieldy(self.sheet.values[str(factor)]) for factor, _ in self.shares if factor != 1)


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

    def choose(self) -> None:
        sheet, structure = self.sheet, self.sheet.structure
        show_counting(sheet)
        sheet.heading("primary")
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
            }
            for ask, name in zip(self.redundants, self.names, strict=True)
        ]
        sheet.say("release", cuts=cuts)
        names = dict(zip(self.redundants, map(Sym, self.names), strict=True))
        sheet.draw(primary_drawing(sheet.posed.under(), names, self.rigid_redundants).canvas.scene())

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

    def sum_line(self, name: str, unit: str, real: State, virtual: State, terms: Sequence[Work]) -> Line:
        sheet = self.sheet
        sheet.define(name, total(terms))
        rule = traced_elastic(real, virtual, name)
        if real not in self.units:
            rule += sum(work(virtual, sheet.posed_reference, name) for work in (traced_thermal, traced_settlement))
        sheet.steps.trace(name, rule, work=1)
        steps = [general(real, virtual, terms), written(sheet, terms)] if terms else []
        if 1 < len(terms) <= 8 and sheet.in_plain_numbers:
            steps.append(add(sheet.number(term.rule) for term in terms))
        return sheet.line(name, *steps, unit=unit)

    def flexibilities(self) -> list[Line]:
        lines = []
        for row, column in combinations_with_replacement(self.numbers, 2):
            first, second = self.units[row - 1], self.units[column - 1]
            unit = self.delta_unit(row, column)
            lines.append(self.sum_line(self.delta(row, column), unit, first, second, elastic_work(first, second)))
        return lines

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
            filled = sheet.with_numbers(quotient)
            sheet.show(Line((general_form[0],)), sheet.line(names[0], quotient, *filled, unit=units[0]))
            return
        filled_in = equations.stated(sheet, matrix, rests, names)
        sheet.show(*(Line((rule, *line.equations)) for rule, line in zip(general_form, filled_in, strict=True)))
        sheet.say("solution", count=len(names))
        sheet.show(*lines)

    def explain_deltas(self, terms: Sequence[Work]) -> None:
        sheet, kinds = self.sheet, {term.kind for term in terms}
        sheet.heading("deltas")
        sheet.say(
            "deltas_from", beams=bool(self.units[0].ends("M")), several=len(self.names) > 1, kinds=kinds, **sheet.scale
        )
        show_weights(sheet, (term for unit in self.units for term in elastic_work(unit, unit)))

    def delta_boxes(self, pairs: Iterable[tuple[int, int]]) -> list[Answer]:
        return [self.sheet.answer(self.delta(*pair), weight=2, unit=self.delta_unit(*pair)) for pair in pairs]

    def pose_deltas(self, boxes: Sequence[Answer]) -> None:
        sheet = self.sheet
        values = {"choice": self.choice(), "idle": bool(self.rigid_redundants)} | sheet.scale
        sheet.pose(
            "deltas", boxes, signs=self.redundants, cut=any(ask.quantity == "N" for ask in self.redundants), **values
        )


def analyse(sheet: FrameSheet, style: Style, quantities: str) -> Superposed:
    """The whole force method under the given loads, with its parts. `quantities` get their final diagrams."""
    structure, asked = sheet.structure, [ask for ask in sheet.brief.asks if not is_movement(ask)]
    method = ForceMethod(sheet, style, asked)
    method.choose()
    zero = State(sheet, method.statics, structure, StateMark("", "0"))
    sheet.heading("zero_state")
    loaded = analysis.is_loaded(sheet)
    if loaded:
        analysis.show_state(zero, sheet.lead("zero_caption"), real=True)
    if "primary system" in sheet.said:
        zero.offer(analysis.key_forces(zero), "zero")
    method.unit_states()
    works = [[*elastic_work(zero, unit), *imposed_work(unit, sheet.reference)] for unit in method.units]
    method.explain_deltas([term for terms in works for term in terms])
    show_rises(sheet, (load_shape for terms in works for load_shape in load_shapes_in(terms)))
    loads = [method.delta(number, 0) for number in method.numbers]
    sheet.show(
        *(
            method.sum_line(name, method.delta_unit(number, 0), zero, unit, terms)
            for name, number, unit, terms in zip(loads, method.numbers, method.units, works, strict=True)
        ),
        *method.flexibilities(),
    )
    sheet.heading("compatibility", several=len(loads) > 1)
    sheet.say("no_gap", several=len(loads) > 1)
    method.solve(loads, method.names, [unit_of(ask) for ask in method.redundants])
    pairs = [*((number, 0) for number in method.numbers), *combinations_with_replacement(method.numbers, 2)]
    method.pose_deltas(method.delta_boxes(pairs if len(loads) < 3 else ()))
    twins = [next((ask for ask in asked if same_force(structure, force, ask)), force) for force in method.redundants]
    boxes = [
        sheet.box(name, ask, weight=1 if len(loads) < 3 else 5) for name, ask in zip(method.names, twins, strict=True)
    ]
    sheet.pose("redundants", boxes, choice=method.choice() if len(loads) > 2 else [])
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
    forces = [ask for ask in final.outer_forces if len(quantities) > 1 or ask.side is not None]
    sections = [ask for each in quantities.replace("M", "") for ask in final.ends(each) if not final.unwieldy]
    cut = [ask for ask in asked if not final.is_superposed(final.source(ask))]
    hinges = [ask for ask in final.needs([*sections, *cut]) if ask in final.statics.forces]
    sheet.show(*final.lines([*analysis.stations(final), *forces, *hinges], [ask for ask in asked if ask not in cut]))
    if lines := list(final.section_lines(sections, cut)):
        sheet.say("cuts")
        sheet.show(*lines)
    analysis.confirm_forces(final)
    drawn = analysis.show_diagrams(final, quantities)
    sheet.pose("final", (sheet.box(final.name(ask), ask, weight=1) for ask in asked))
    analysis.ask_sketch(sheet, drawn, quantities)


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
    return _problem(FrameSheet("braced-frame", structure, brief, scaled=False), Style("alpha", "bars"), "M")
