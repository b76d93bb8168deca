"""Poses the reactions and bar forces of a determinate truss, and finds them by zero-bar rules, joints and cuts."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from klausurwerk.algebra.formula import Sym
from klausurwerk.document.tree import Figures, Paragraph
from klausurwerk.mechanics.solver import Solution
from klausurwerk.mechanics.structure import Ask, Structure
from klausurwerk.methods.truss import figures
from klausurwerk.methods.truss.cases import Naming, WrittenCase
from klausurwerk.methods.truss.detours import record_detours
from klausurwerk.methods.truss.geometry import show_degree, show_slopes
from klausurwerk.methods.truss.model import as_ideal_truss, bar_number, load_case, require_rigid
from klausurwerk.methods.truss.posing import bar_data, component_parts, parts_for, ropes_of, truss_sheet
from klausurwerk.methods.truss.tracing import TrussTracing
from klausurwerk.methods.truss.work import truss_asks
from klausurwerk.problem_files.brief import Brief
from klausurwerk.working.asking import has_crossing, phrase
from klausurwerk.working.fit import MisfitError
from klausurwerk.working.problem import Answer, Choice, Part, Problem
from klausurwerk.working.statics.by_cuts import JointsAndCuts, ShortestWay
from klausurwerk.working.statics.by_joints import forces_in
from klausurwerk.working.statics.cut_planner import Means
from klausurwerk.working.statics.load_case import ZERO_BAR_RULES, Step, solved_for
from klausurwerk.working.worksheet import CHECKPOINTS, sketch

_ZERO_BAR_WEIGHT, _SKETCH_WEIGHT = 1, 2


@dataclass(frozen=True)
class Ways:
    """Bar forces that the sheet asks for in a certain way: `by_joints`, and those of one cut `by_cut`.

    Each of the `zero_groups` is a run of bars with one zero bar, whose number is asked.
    """

    zero_groups: tuple[tuple[Ask, ...], ...]
    by_joints: tuple[Ask, ...]
    by_cut: tuple[Ask, ...]


class _ForcesWork:
    def __init__(self, truss: Structure, brief: Brief, asks: Sequence[Ask], statics: ShortestWay) -> None:
        self.truss, self.asks, self.statics, self.name = truss, asks, statics, Naming(truss)
        self.sheet = sheet = truss_sheet("truss-forces", truss, brief)
        tracing = TrussTracing(sheet.steps, truss)
        self.state = WrittenCase(sheet, statics.case, self.name, tracing, asks, statics=statics)
        self.parts: list[Part] = []

    def boxes(self, forces: Iterable[Ask], weight: int) -> list[Answer]:
        """In the order in which the forces were found, so that each can follow from those before it."""
        ordered = sorted(forces, key=self.statics.order.index)
        return [self.sheet.answer(self.name(force), weight, "kN", ask=force) for force in ordered]

    def show_slopes(self, steps: Iterable[Step]) -> None:
        """Of the bars that the steps have in their sums."""
        forces = forces_in(*(terms for step in steps for terms in self.statics.sums[step]))
        show_slopes(self.sheet, self.truss, [force.owner for force in forces if not force.is_reaction])

    @property
    def needs_reactions(self) -> bool:
        return any(force.is_reaction for force in self.statics.order)

    def start(self, heading: str) -> None:
        """The free body, the count, and the reactions that follow from the whole."""
        self.sheet.heading(heading)
        if self.needs_reactions:
            self.state.show_body(numbered=False)
        show_degree(self.sheet, self.truss, 0)
        self.state.show_reactions()
        reactions = [ask for ask in self.asks if ask in self.truss.reactions]
        self.parts += parts_for(self.sheet, "reactions", self.boxes(reactions, weight=1))

    def any_way(self) -> None:
        state, bars = self.state, [ask for ask in self.asks if not ask.is_reaction]
        in_two_parts = state.starts_with_all_reactions and any(ask in self.truss.reactions for ask in self.asks)
        self.start("real_reactions" if in_two_parts or not bars else "real" if self.needs_reactions else "real_bars")
        if in_two_parts and bars:
            self.sheet.heading("real_bars")
        state.show_zero_bars()
        self.show_slopes(state.later_steps)
        state.show_steps(state.later_steps, with_figures=True)
        self.parts += parts_for(self.sheet, "bars", self.boxes(bars, weight=2))

    def zero_bars(self, groups: Sequence[Sequence[Ask]]) -> None:
        """A choice for each group. They are printed in the order in which the rules find them."""
        sheet, answers = self.sheet, dict[int, Answer]()
        sheet.heading("zero_heading")
        numbers = [tuple(str(bar_number(self.truss, force.owner)) for force in group) for group in groups]
        known: set[str] = set()
        for step in (step for step in self.statics.steps if step.kind in ZERO_BAR_RULES):
            bars = {name for name, _ in self.truss.ends_at(step.node)}
            place: dict[str, object] = {"node": step.node, "held": step.node in self.truss.supports}
            place |= {"later": bool(bars & known), "others": len(bars - known) - 1}
            for force in step.forces:
                index = next(index for index, group in enumerate(groups) if force in group)
                own, options = str(bar_number(self.truss, force.owner)), numbers[index]
                caption = sheet.posing.plain("zero_caption", first=options[0], last=options[-1])
                text = sheet.wording("zero_reason", number=own, kind=step.kind, **place)
                choice = Choice(caption, options, own)
                answers[index] = sheet.choice(f"zero_{index + 1}", choice, _ZERO_BAR_WEIGHT, text)
                known.add(force.owner)
        text = sheet.posing("zero_bars", groups=[(options[0], options[-1]) for options in numbers])
        self.parts.append(Part(text, tuple(answers[index] for index in range(len(groups)))))

    def in_given_ways(self, ways: Ways) -> None:
        sheet, state = self.sheet, self.state
        self.start("real_reactions")
        self.zero_bars(ways.zero_groups)
        joints, cut = ([step for step in state.later_steps if step.kind == kind] for kind in ("joint", "cut"))
        sheet.heading("by_joints")
        self.show_slopes(joints)
        state.show_steps(joints, with_figures=True)
        self.parts += parts_for(sheet, "by_joints", self.boxes(ways.by_joints, weight=2))
        if sheet.brief.sketches:
            sheet.heading("cut_sketch", answer="sketch")
            state.cuts.introduce(cut[0].balances[0])
            numbers = sorted(bar_number(self.truss, force.owner) for force in ways.by_cut)
            area = sketch(_SKETCH_WEIGHT, canvas=figures.blank_truss(self.truss), criteria="ritter_cut")
            self.parts.append(Part(sheet.posing("cut_sketch", numbers=numbers), area))
        sheet.heading("by_cut")
        state.cuts.introduce(cut[0].balances[0])
        self.show_slopes(cut)
        state.show_steps(cut)
        self.parts += parts_for(sheet, "by_cut", self.boxes(ways.by_cut, weight=2))

    def offer(self) -> None:
        """Offers the forces that were needed on the way as checkpoints."""
        for force in (force for force in self.statics.order if self.statics.values[force] != 0):
            name = self.name(force)
            words = phrase(self.truss, force, Sym(name))
            if force.is_reaction:
                words = CHECKPOINTS("in_state", phrase=words, quantity=force.quantity, state="given")
            self.sheet.offer(name, "kN", words, ask=force, about=force)

    def record_other_ways(self) -> None:
        """Students also take the other side of a cut, other poles, or joints where the solution has a cut."""
        sheet, complete = self.sheet, JointsAndCuts(self.statics.case)
        for force in (force for force in complete.order if force not in self.statics.order):
            sheet.define(self.name(force), complete.values[force])
        known = {force for step in self.statics.steps if step.kind in ZERO_BAR_RULES for force in step.forces}
        known.update(force for step in self.state.first_steps for force in step.forces)
        for force in (answer.ask for part in self.parts for answer in part.answers if answer.ask):
            for balance in self.statics.other_balances(force, known):
                rule = solved_for(force, [complete.case.balance(balance, [force])], [force])
                sheet.also(self.name(force), self.state.in_names(rule))
            known.add(force)
        record_detours([self.state], self.parts, [complete])


def shortest_way(truss: Structure, asks: Sequence[Ask], ways: Ways | None = None) -> ShortestWay:
    """The statics that find the asked forces. A component needs the reactions of its support."""
    reactions = [force for ask in asks if ask.is_reaction for force in truss.reaction_parts(ask)]
    wanted: list[tuple[Sequence[Ask], Means]] = [(reactions, "any")]
    if ways is None:
        wanted.append(([ask for ask in asks if not ask.is_reaction], "any"))
    else:
        wanted += [(ways.by_joints, "joints"), (ways.by_cut, "cuts")]
    return ShortestWay(load_case(truss, None), wanted, all_zero_bars=ways is not None)


def truss_forces_problem(structure: Structure, brief: Brief, ways: Ways | None = None) -> Problem:
    """Finds just what the brief asks, by the shortest way unless the sheet prescribes the `ways`."""
    truss = as_ideal_truss(structure)
    if movement := next((ask for ask in brief.asks if ask.quantity in ("ux", "uz")), None):
        raise MisfitError(f"{movement} is a displacement, and the method finds only forces", "ask")
    asks, exact = truss_asks(truss, brief.asks, components=True), Solution(truss)
    if not asks:
        raise MisfitError("neither a reaction nor a bar force is asked", "ask")
    if exact.degree:
        raise MisfitError("the truss is statically indeterminate", "supports")
    require_rigid(truss, exact)
    statics = shortest_way(truss, asks, ways)
    work = _ForcesWork(truss, brief, asks, statics)
    sheet = work.sheet
    if ways is None:
        work.any_way()
    else:
        work.in_given_ways(ways)
    work.parts += component_parts(sheet, truss, asks, exact)
    for force in statics.order:
        sheet.confirm(str(force), sheet.values[work.name(force)], exact[force])
    work.offer()
    work.record_other_ways()
    facts = sheet.posing("facts", ropes=ropes_of(truss), crossing=has_crossing(truss))
    statement = sheet.stated(sheet.posing("statement"), facts + bar_data(sheet, truss, stiffnesses=True))
    figure = figures.system_figure(truss, parts=work.parts)
    return sheet.problem([Figures((figure,)), Paragraph(statement)], work.parts, truss)
