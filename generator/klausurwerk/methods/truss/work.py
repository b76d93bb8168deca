"""Poses a truss problem and works it by the principle of virtual forces."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import product
from typing import Any

from klausurwerk.algebra.formula import ZERO, Sym, add, multiply
from klausurwerk.algebra.parser import notation
from klausurwerk.algebra.symbolic import symbol
from klausurwerk.document.tree import Figures, Paragraph
from klausurwerk.errors import ModelError
from klausurwerk.mechanics.solver import Solution
from klausurwerk.mechanics.structure import Ask, Structure
from klausurwerk.methods.truss import figures
from klausurwerk.methods.truss.cases import Naming, WrittenCase
from klausurwerk.methods.truss.detours import record_detours
from klausurwerk.methods.truss.geometry import show_degree, show_slopes
from klausurwerk.methods.truss.model import (
    as_truss,
    bar_force,
    forces_of,
    load_case,
    require_rigid,
    solved,
    unit_case,
)
from klausurwerk.methods.truss.posing import (
    component_parts,
    parts_for,
    release_of,
    truss_sheet,
    truss_statement,
    with_choice,
)
from klausurwerk.methods.truss.tracing import TrussTracing
from klausurwerk.methods.truss.work_table import work_sums
from klausurwerk.problem_files.brief import Brief
from klausurwerk.typeset.lower import markup
from klausurwerk.working.fit import MisfitError, displacement_name
from klausurwerk.working.frame.naming import StateMark
from klausurwerk.working.frame.primary import releases
from klausurwerk.working.notation import equation
from klausurwerk.working.problem import Answer, Definition, Part, Problem
from klausurwerk.working.statics.by_cuts import JointsAndCuts
from klausurwerk.working.statics.by_joints import JointByJoint


def redundant_of(truss: Structure, exact: Solution, asks: Sequence[Ask], wished: Sequence[Ask]) -> Ask | None:
    """Chooses the redundant: a roller before one half of a pin before a bar, and what is asked before what is not."""
    require_rigid(truss, exact)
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

    forces = sorted([*reversed(truss.reactions), *map(bar_force, reversed(list(truss.members)))], key=rank)
    for strategy, force in product((JointByJoint, JointsAndCuts), forces):
        case = load_case(truss, force)
        with suppress(ModelError):
            solved(case)
            strategy(case)
            return force
    raise MisfitError("no primary system can be solved by joints and cuts", "members")


class _Work:
    def __init__(
        self, truss: Structure, asks: Sequence[Ask], redundant: Ask | None, samples: Sequence[Ask], brief: Brief | None
    ) -> None:
        self.truss, self.asks, self.redundant, self.samples = truss, asks, redundant, samples
        self.sheet = truss_sheet("truss-virtual-forces", truss, brief)
        self.case, self.final = load_case(truss, redundant), Naming(truss)
        self.tracing = TrussTracing(self.sheet.steps, truss)
        self.parts: list[Part] = []
        self.states: list[WrittenCase] = []

    def ask(self, block: str, answers: Iterable[Answer], defined: tuple[Definition, ...] = (), **values: Any) -> None:
        self.parts += [replace(part, definitions=defined) for part in parts_for(self.sheet, block, answers, **values)]

    def forces(self, state: WrittenCase, forces: Iterable[Ask], weight: int) -> list[Answer]:
        """The boxes for forces, in the order in which they were found, so that each can follow from those before it."""
        order = [*state.case.preset, *state.statics.order]
        real = state.name == self.final
        return [
            self.sheet.answer(state.name(force), weight, state.unit, ask=force if real else None)
            for force in sorted(forces, key=order.index)
        ]

    def determinate(self) -> None:
        forces = [ask for ask in self.asks if ask in forces_of(self.truss)]
        sheet = self.sheet
        state = WrittenCase(sheet, self.case, self.final, self.tracing, forces)
        in_two_parts = state.starts_with_all_reactions and len({force.is_reaction for force in forces}) > 1
        sheet.heading("real_reactions" if in_two_parts else "real")
        state.show_body()
        show_degree(sheet, self.truss, 0)
        show_slopes(sheet, self.truss)
        state.show_reactions()
        if in_two_parts:
            sheet.heading("real_bars")
        state.show_bars(with_figures=True)
        bars = self.forces(state, (force for force in forces if not force.is_reaction), weight=2)
        defined = state.offer("given", in_a_part=bool(bars) and not sheet.brief.parts)
        self.states.append(state)
        self.ask("reactions", self.forces(state, (force for force in forces if force.is_reaction), weight=1))
        self.ask("bars", bars, defined)

    def indeterminate(self, redundant: Ask) -> None:
        sheet, truss = self.sheet, self.truss
        released = release_of(truss, redundant, self.final(redundant))
        sheet.heading("zero_system")
        zero = WrittenCase(sheet, self.case, Naming(truss, StateMark(raised="0")), self.tracing, self.samples)
        zero.show_body()
        show_degree(sheet, truss, 1)
        sheet.say("release", **released)
        show_slopes(sheet, truss)
        zero.show_reactions()
        zero.show_bars(with_figures=True)
        released["choice"] = sheet.posing("choice", **released)
        sheet.heading("one_system")
        one = WrittenCase(
            sheet,
            unit_case(self.case, redundant, truss),
            Naming(truss, StateMark("bar")),
            self.tracing,
            self.samples,
            markup("X = 1"),
        )
        one.show_body()
        one.show_reactions()
        one.show_bars()
        self.states += [zero, one]
        of_zero, of_one = (
            () if sheet.brief.parts else state.offer(kind, in_a_part=bool(self.samples))  # own parts name no redundant
            for state, kind in ((zero, "zero"), (one, "unit"))
        )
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
        result = sheet.result("X", "-delta_10/delta_11", unit="kN")
        sheet.show(replace(result, equations=(equation("delta_10 + X delta_11", ZERO), *result.equations)))
        self.ask("zero_system", self.forces(zero, self.samples, weight=1), of_zero, **released)
        self.ask("one_system", self.forces(one, self.samples, weight=1), of_one)
        self.ask(
            "deltas",
            [sheet.answer("delta_10", weight=2, unit="mm"), sheet.answer("delta_11", weight=2, unit="mm/kN")],
            first=not self.samples,
            **released,
        )
        self.ask("redundant", [sheet.answer("X", weight=1, unit="kN", ask=redundant)])
        of_primary_system = [state.name(force) for state in (zero, one) for force in forces_of(truss)]
        self.parts = with_choice(self.parts, released["choice"], [*of_primary_system, "delta_10", "delta_11", "X"])
        self.superpose(zero, one)

    def superpose(self, zero: WrittenCase, one: WrittenCase) -> None:
        """Defines all forces of the given truss, and prints those that are asked."""
        sheet = self.sheet
        for force in forces_of(self.truss):
            sheet.define(self.final(force), symbol(zero.name(force)) + symbol("X") * symbol(one.name(force)))
        asked = [force for force in self.asks if force in forces_of(self.truss) and force != self.redundant]
        if asked:
            sheet.heading(
                "final", bars=not all(f.is_reaction for f in asked), reactions=any(f.is_reaction for f in asked)
            )
            sheet.say("superpose")
        for force in (force for force in forces_of(self.truss) if force in asked):
            first, second = zero.name(force), one.name(force)
            filled = add([sheet.formula(sheet.values[first]), sheet.formula(sheet.values[second] * symbol("X"))])
            rule = add([Sym(first), multiply([notation("X"), Sym(second)])])
            sheet.show(sheet.result(self.final(force), rule, filled, unit="kN"))
        answers = [sheet.answer(self.final(force), weight=1, unit="kN", ask=force) for force in asked]
        self.ask("final", answers, reactions=any(force.is_reaction for force in asked))

    def displacement(self, ask: Ask) -> None:
        sheet, name = self.sheet, displacement_name(ask.owner, ask.direction)
        where: dict[str, Any] = {"name": Sym(name), "node": ask.owner, "direction": ask.direction}
        virtual = len([state for state in self.states if state.name.mark.accent == "bar"])
        naming = Naming(self.truss, StateMark("bar", str(virtual + 1) if virtual else ""))
        samples = () if virtual else self.samples
        sheet.heading("virtual", **where)
        state = WrittenCase(sheet, unit_case(self.case, ask), naming, self.tracing, samples, markup("1"))
        sheet.say("unit_force", reduced=self.redundant is not None, **where)
        state.show_body()
        state.show_reactions()
        state.show_bars()
        in_a_part = bool(samples) and not sheet.brief.parts
        defined = state.offer("virtual", in_a_part=in_a_part, **where) if self.redundant is None else ()
        self.states.append(state)
        sheet.heading("displacement", **where)
        if self.redundant is not None:
            sheet.say("all_bars", zero=Sym(self.states[0].name.any_bar), one=Sym(self.states[1].name.any_bar))
        work_sums(sheet, self.truss, self.tracing, [(name, self.final, naming, "mm")])
        self.ask("virtual", self.forces(state, samples, weight=2), defined, **where)
        self.ask("displacement", [sheet.answer(name, weight=3, unit="mm", ask=ask)], **where)

    def confirm(self, exact: Solution) -> None:
        for force in forces_of(self.truss):
            self.sheet.confirm(str(force), self.sheet.values[self.final(force)], exact[force])
        for state in self.states:
            for force, value in solved(state.case).items():
                self.sheet.confirm(state.name(force), self.sheet.values[state.name(force)], value)


def truss_asks(truss: Structure, asks: Sequence[Ask], *, components: bool = False) -> list[Ask]:
    """What is asked, each bar once. With `components`, that may be a support's force along any axis."""
    found = list(dict.fromkeys(ask if ask.side is None else ask._replace(side=0) for ask in asks))
    for ask in found:
        is_component = components and ask.is_reaction and ask.quantity != "RM"
        if ask.quantity not in ("N", "ux", "uz") and ask not in truss.reactions and not is_component:
            raise MisfitError(f"{ask} is not a bar force, a reaction or the displacement of a node", "ask")
    return found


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
    asks = truss_asks(truss, asks, components=True)
    work = _Work(
        truss, asks, redundant or redundant_of(truss, exact, asks, brief.redundants if brief else ()), samples, brief
    )
    sheet = work.sheet
    if work.redundant is None:
        work.determinate()
    else:
        work.indeterminate(work.redundant)
    work.parts += component_parts(sheet, truss, asks, exact)
    for ask in asks:
        if ask.quantity in ("ux", "uz"):
            work.displacement(ask)
            sheet.confirm(str(ask), sheet.values[displacement_name(ask.owner, ask.direction)], exact[ask])
    work.confirm(exact)
    record_detours(work.states, work.parts)
    return sheet.problem(
        [Figures((figures.system_figure(truss, parts=work.parts),)), Paragraph(truss_statement(sheet, truss))],
        work.parts,
        truss,
        degree=exact.degree,
    )
