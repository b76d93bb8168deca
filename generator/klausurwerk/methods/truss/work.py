"""Poses a truss problem and works it by the principle of virtual forces."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import zip_longest
from typing import Any

from klausurwerk.algebra.formula import ZERO, Sym, add, multiply
from klausurwerk.algebra.parser import notation
from klausurwerk.algebra.symbolic import Expr, symbol
from klausurwerk.document.tree import Figures, Line, Paragraph, Table, Text
from klausurwerk.errors import ModelError
from klausurwerk.mechanics.solver import Solution
from klausurwerk.mechanics.structure import Ask, Structure
from klausurwerk.methods.truss import figures
from klausurwerk.methods.truss.cases import Naming, WrittenCase
from klausurwerk.methods.truss.detours import Detours
from klausurwerk.methods.truss.model import (
    as_truss,
    bar_force,
    forces_of,
    load_case,
    solved,
    stiffness_ratio,
    unit_case,
)
from klausurwerk.methods.truss.tracing import TrussTracing
from klausurwerk.methods.truss.work_table import work_sums
from klausurwerk.problem_files.brief import Brief
from klausurwerk.typeset.lower import lower, markup
from klausurwerk.working.asking import has_crossing
from klausurwerk.working.fit import MisfitError, displacement_name
from klausurwerk.working.frame.naming import StateMark
from klausurwerk.working.frame.primary import releases
from klausurwerk.working.notation import equation
from klausurwerk.working.problem import Answer, Part, Problem
from klausurwerk.working.statics.by_joints import JointByJoint
from klausurwerk.working.worksheet import Worksheet


def redundant_of(truss: Structure, exact: Solution, asks: Sequence[Ask], wished: Sequence[Ask]) -> Ask | None:
    """Chooses the redundant: a roller before one half of a pin before a bar, and what is asked before what is not."""
    if exact.degree > 1:
        cause = f"the truss is {exact.degree} times indeterminate, and the method covers once at most"
        raise MisfitError(cause, "supports")
    if wished:
        return releases(truss, exact, asks, wished, "supports").redundants[0]
    if not exact.degree:
        return None

    def rank(force: Ask) -> tuple[int, bool]:
        if not force.is_reaction:
            return 3, force not in asks
        # Half of a pin that holds just one bar stands for no more than the force in that bar.
        held = len(truss.supports[force.owner].fixed)
        return held + 2 if len(truss.ends_at(force.owner)) == 1 else held, force not in asks

    for force in sorted([*reversed(truss.reactions), *map(bar_force, reversed(list(truss.members)))], key=rank):
        case = load_case(truss, force)
        with suppress(ModelError):
            solved(case)
            JointByJoint(case)
            return force
    raise MisfitError("no primary system can be solved joint by joint", "members")


class _Work:
    def __init__(
        self, truss: Structure, asks: Sequence[Ask], redundant: Ask | None, samples: Sequence[Ask], brief: Brief | None
    ) -> None:
        self.truss, self.asks, self.redundant, self.samples = truss, asks, redundant, samples
        lengths_are_numbers = not any(length.free_symbols for length in truss.lengths.values())
        self.sheet = Worksheet("truss-virtual-forces", truss.givens, in_plain_numbers=lengths_are_numbers, brief=brief)
        self.case, self.final = load_case(truss, redundant), Naming(truss)
        self.tracing = TrussTracing(self.sheet.steps, truss)
        self.parts: list[Part] = []
        self.states: list[WrittenCase] = []

    def number(self, force: Ask) -> int:
        return list(self.truss.members).index(force.owner) + 1

    def ask(self, block: str, answers: Iterable[Answer], **values: object) -> None:
        answers = tuple(answers)
        if answers:
            self.parts.append(
                Part(self.sheet.posing(block, labels=[each.label for each in answers], **values), answers)
            )

    def forces(self, state: WrittenCase, forces: Iterable[Ask], weight: int) -> list[Answer]:
        """The boxes for forces, in the order in which they were found, so that each can follow from those before it."""
        order = [*state.case.preset, *state.statics.order]
        real = state.name == self.final
        return [
            self.sheet.answer(state.name(force), weight, state.unit, ask=force if real else None)
            for force in sorted(forces, key=order.index)
        ]

    def determinate(self) -> None:
        forces = [ask for ask in self.asks if ask.is_reaction or ask.side is not None]
        self.sheet.heading("real")
        state = WrittenCase(self.sheet, self.case, self.final, self.tracing, forces)
        state.offer("given")
        self.states.append(state)
        self.ask("reactions", self.forces(state, (force for force in forces if force.is_reaction), weight=1))
        self.ask("bars", self.forces(state, (force for force in forces if not force.is_reaction), weight=2))

    def indeterminate(self, redundant: Ask) -> None:
        sheet, truss = self.sheet, self.truss
        released: dict[str, Any] = {
            "force": Sym(self.final(redundant)),
            "bar": 0 if redundant.is_reaction else self.number(redundant),
            "node": redundant.owner,
        }
        sheet.say("release", **released)
        released["choice"] = sheet.posing("choice", **released)
        sheet.heading("zero_system")
        zero = WrittenCase(sheet, self.case, Naming(truss, StateMark(raised="0")), self.tracing, self.samples)
        sheet.heading("one_system")
        one = WrittenCase(
            sheet,
            unit_case(self.case, redundant),
            Naming(truss, StateMark("bar")),
            self.tracing,
            self.samples,
            markup("X = 1"),
        )
        self.states += [zero, one]
        if not sheet.brief.parts:  # the sheet names the redundant
            zero.offer("zero")
            one.offer("unit")
        sheet.heading("deltas")
        work_sums(
            sheet,
            truss,
            self.tracing,
            [("delta_10", zero.name, one.name, "mm"), ("delta_11", one.name, one.name, "mm/kN")],
        )
        sheet.heading("compatibility")
        sheet.say("no_gap", **released)
        sheet.define("X", rule := -symbol("delta_10") / symbol("delta_11"))
        sheet.steps.trace("X", rule, "compatibility", work=1)
        sheet.show(Line((equation("delta_10 + X delta_11", ZERO),)), sheet.result("X", "-delta_10/delta_11", unit="kN"))
        self.ask("zero_system", self.forces(zero, self.samples, weight=1), **released)
        self.ask("one_system", self.forces(one, self.samples, weight=1))
        self.ask(
            "deltas",
            [sheet.answer("delta_10", weight=2, unit="mm"), sheet.answer("delta_11", weight=2, unit="mm/kN")],
            first=not self.samples,
            **released,
        )
        self.ask("redundant", [sheet.answer("X", weight=1, unit="kN", ask=redundant)])
        self.superpose(zero, one)

    def superpose(self, zero: WrittenCase, one: WrittenCase) -> None:
        sheet, bars = self.sheet, list(map(bar_force, self.truss.members))
        sheet.heading("final")
        sheet.say("superpose")
        lines = []
        for force in [*self.truss.reactions, *bars]:
            first, second = zero.name(force), one.name(force)
            sheet.define(self.final(force), symbol(first) + symbol("X") * symbol(second))
            if force.is_reaction or force in self.asks:
                filled = add([sheet.formula(sheet.values[first]), sheet.formula(sheet.values[second] * symbol("X"))])
                rule = add([Sym(first), multiply([notation("X"), Sym(second)])])
                lines.append(sheet.result(self.final(force), rule, filled, unit="kN"))
        sheet.show(*lines)

        def cells(force: Ask) -> tuple[Text, ...]:
            name = self.final(force)
            forms = [sheet.formula(sheet.values[name]), *([sheet.outcome(name, "kN")] if sheet.numeric else [])]
            return ((str(self.number(force)),), *((lower(form),) for form in forms))

        head = ((markup("i"),), (markup("S_i"),), *([sheet.wording("value")] if sheet.numeric else []))
        sheet.say("all_bars")
        rows, half = list(map(cells, bars)), (len(bars) + 1) // 2
        halves = zip_longest(rows[:half], rows[half:], fillvalue=((),) * len(head))
        sheet.blocks.append(Table("c" * 2 * len(head), head * 2, tuple(left + right for left, right in halves)))
        asked = [
            force for force in self.asks if (force.is_reaction or force.side is not None) and force != self.redundant
        ]
        answers = [sheet.answer(self.final(force), weight=1, unit="kN", ask=force) for force in asked]
        self.ask("final", answers, reactions=any(force.is_reaction for force in asked))

    def displacement(self, ask: Ask) -> None:
        sheet, name = self.sheet, displacement_name(ask.owner, ask.direction)
        where: dict[str, Any] = {"name": Sym(name), "node": ask.owner, "direction": ask.direction}
        virtual = len([state for state in self.states if state.name.mark.accent == "bar"])
        naming = Naming(self.truss, StateMark("bar", str(virtual + 1) if virtual else ""))
        samples = () if virtual else self.samples
        sheet.heading("virtual", **where)
        sheet.say("unit_force", reduced=self.redundant is not None, **where)
        state = WrittenCase(sheet, unit_case(self.case, ask), naming, self.tracing, samples, markup("1"))
        if self.redundant is None:
            state.offer("virtual", name)
        self.states.append(state)
        sheet.heading("displacement", **where)
        work_sums(sheet, self.truss, self.tracing, [(name, self.final, naming, "mm")])
        self.ask("virtual", self.forces(state, samples, weight=2), **where)
        self.ask("displacement", [sheet.answer(name, weight=3, unit="mm", ask=ask)], **where)

    def confirm(self, exact: Solution) -> None:
        for force in forces_of(self.truss):
            self.sheet.confirm(str(force), self.sheet.values[self.final(force)], exact[force])
        for state in self.states:
            for force, value in solved(state.case).items():
                self.sheet.confirm(state.name(force), self.sheet.values[state.name(force)], value)

    def record_detours(self) -> None:
        """Records for each answer the joints from every node outwards, going on from the forces asked before it."""
        detours = {state.name: Detours(state.statics) for state in self.states}
        earlier: set[str] = set()
        for answer in (answer for part in self.parts for answer in part.answers):
            orders: list[dict[str, Expr]] = []
            for start in self.truss.nodes:
                rules: dict[str, Expr] = {}
                for state in self.states:
                    given = [force for force in forces_of(state.case.system) if state.name(force) in earlier]
                    rules |= {
                        state.name(force): state.in_names(rule)
                        for force, rule in detours[state.name].outward(start, given).items()
                    }
                needed = self.sheet.needed(answer.name, rules, earlier)
                if needed and needed not in orders:
                    orders.append(needed)
            for rules in orders:
                self.sheet.detour(rules, only=answer.name)
            earlier.add(answer.name)
        self.sheet.detour({name: rule for state in self.states for name, rule in state.detour.items()})


def truss_statement(sheet: Worksheet, truss: Structure) -> Text:
    ratios = {number: stiffness_ratio(truss, name) for number, name in enumerate(truss.members, 1)}
    others = [
        ([number for number in ratios if ratios[number] == ratio], sheet.formula(ratio * symbol("EA")))
        for ratio in dict.fromkeys(ratios.values())
        if ratio != 1
    ]
    supports = [(node, support.kind) for node, support in truss.supports.items()]
    description = sheet.posing("statement", count=len(ratios), supports=supports)
    return sheet.stated(description, sheet.posing("facts", others=others, crossing=has_crossing(truss)))


def truss_asks(truss: Structure, asks: Sequence[Ask]) -> list[Ask]:
    found = list(dict.fromkeys(ask if ask.side is None else ask._replace(side=0) for ask in asks))
    for ask in found:
        if ask.quantity not in ("N", "ux", "uz") and ask not in truss.reactions:
            raise MisfitError(f"{ask} is not a bar force, a reaction or the displacement of a node", "ask")
    return found


def show_degree(sheet: Worksheet, truss: Structure, degree: int) -> None:
    counts = {"bars": len(truss.members), "reactions": len(truss.restraints), "nodes": len(truss.nodes)}
    sheet.heading("counting")
    sheet.say("degree", degree=degree, plain=sheet.in_plain_numbers, **counts)


def truss_problem(
    structure: Structure,
    asks: Sequence[Ask],
    *,
    redundant: Ask | None = None,
    samples: Sequence[Ask] = (),
    brief: Brief | None = None,
) -> Problem:
    """`samples` are the bars whose forces are asked in the auxiliary load cases too."""
    truss = as_truss(structure)
    exact = Solution(truss)
    asks = truss_asks(truss, asks)
    work = _Work(
        truss, asks, redundant or redundant_of(truss, exact, asks, brief.redundants if brief else ()), samples, brief
    )
    sheet = work.sheet
    show_degree(sheet, truss, exact.degree)
    if work.redundant is None:
        work.determinate()
    else:
        work.indeterminate(work.redundant)
    for ask in asks:
        if ask.quantity in ("ux", "uz"):
            work.displacement(ask)
            sheet.confirm(str(ask), sheet.values[displacement_name(ask.owner, ask.direction)], exact[ask])
    work.confirm(exact)
    work.record_detours()
    return sheet.problem(
        [Figures((figures.system_figure(truss, parts=work.parts),)), Paragraph(truss_statement(sheet, truss))],
        work.parts,
        truss,
        degree=exact.degree,
    )
