"""From the end moments and the unknowns to what is asked."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import sympy

from klausurwerk.algebra.formula import Formula, Frac, Sym, add
from klausurwerk.algebra.symbolic import Expr, expand
from klausurwerk.course import shown_unit
from klausurwerk.mechanics.structure import Ask
from klausurwerk.methods.displacement.model import End
from klausurwerk.methods.displacement.moments import Moments
from klausurwerk.working.fit import MisfitError
from klausurwerk.working.frame import analysis
from klausurwerk.working.frame.curves import force_diagram
from klausurwerk.working.frame.figures import state_figure
from klausurwerk.working.frame.naming import StateMark, force_name, movement_name, twin_of
from klausurwerk.working.frame.primary import releases
from klausurwerk.working.frame.sharing import show_idle, with_shared
from klausurwerk.working.frame.sheet import FrameSheet, is_movement, unit_of
from klausurwerk.working.statics.by_bodies import Statics
from klausurwerk.working.statics.load_case import LoadCase
from klausurwerk.working.statics.state import State

_DIAGRAM_WIDTH = 70.0  # mm


class SolvedSystem(NamedTuple):
    """What the solved system gives: the symbol of each end moment, and the rule for a restrained node's movement."""

    moments: Moments
    end_moment: Callable[[End], Expr]
    movement: Callable[[Ask], Expr | None]

    def bending(self, ask: Ask) -> Expr:
        return expand(self.moments.bending(ask, self.end_moment))


def _in_unknowns(sheet: FrameSheet, rule: Expr) -> Formula:
    """A movement as its imposed part plus multiples of Y/EI."""
    unknowns = sorted((free for free in rule.free_symbols if free.name in sheet.values), key=str)
    shares = (
        sheet.product(rule.coeff(y) * sheet.reference, Frac(Sym(y.name), Sym(sheet.reference_name))) for y in unknowns
    )
    return add([sheet.number(rule.xreplace(dict.fromkeys(unknowns, 0))), *shares])


def _end_moments_suffice(sheet: FrameSheet) -> bool:
    """Whether equilibrium gives all other forces once the end moments are known."""
    return all(ask.quantity == "M" for ask in releases(sheet.structure, sheet.exact, (), (), "hinges").redundants)


def _by_statics(
    results: SolvedSystem, traced: SolvedSystem, forces: Sequence[Ask], moves: Sequence[Ask], *, diagrams: bool
) -> None:
    """With hinges in place of known moments, equilibrium gives the other forces and the Reduktionssatz the rest."""
    sheet, structure = results.moments.sheet, results.moments.structure
    hinges, rigid_redundants = releases(structure, sheet.exact, (), (), "hinges")
    if any(ask.quantity != "M" for ask in hinges):
        raise MisfitError(f"{[*forces, *moves][0]} does not follow from the end moments alone", "ask")
    sheet.heading("statics")
    sheet.say(
        "known_hinges", nodes=list(dict.fromkeys(structure.members[ask.owner].nodes[ask.side or 0] for ask in hinges))
    )
    statics = Statics(structure, hinges, rigid_redundants)
    show_idle(sheet, statics)
    twin = LoadCase(statics, sheet.traced, {ask: traced.bending(ask) for ask in hinges}, resolve=sympy.S)
    preset = {ask: results.bending(ask) for ask in hinges}
    state = with_shared(State(sheet, statics, structure, StateMark(), preset, traced=twin))
    if forces or diagrams:
        sheet.say("state", beams=False)
        analysis.say_named(state)
        sheet.draw(state_figure(state, sheet.lead("real_state")))
        sheet.show(*state.force_lines((), forces), *state.section_lines((), forces))
    sheet.pose("forces", (sheet.box(state.name(ask), ask, weight=1) for ask in forces))
    if diagrams:
        analysis.sketch_all_diagrams(state)
    for ask in moves:
        sheet.pose("reduced", analysis.movement(state, ask))


def show_results(results: SolvedSystem, traced: SolvedSystem) -> None:
    """`traced` are the same results for marking."""
    moments, bending, movement = results.moments, results.bending, results.movement
    sheet, structure, asks = moments.sheet, moments.structure, moments.sheet.brief.asks

    def value(ask: Ask) -> Expr:
        return sheet.resolve(bending(ask))

    def name_of(ask: Ask) -> str:
        twin = twin_of(structure, ask)
        return force_name(structure, ask, StateMark(), shared=twin is not None and value(twin) == value(ask))

    asked = [ask for ask in asks if ask.quantity == "M"]
    stations = (run.end(side) for run in analysis.even_runs(structure) for side in (0, 1))
    inner = [ask for ask in stations if moments.inside(ask)[1] not in (0, 1)]
    if asked or inner:
        sheet.say("bending_moments", inner=bool(inner))
    for ask in (*asked, *inner):
        if sheet.first(name := name_of(ask)):
            sheet.define(name, rule := bending(ask))
            sheet.steps.trace(name, traced.bending(ask))
            ends = sorted((free for free in rule.free_symbols if free.name in sheet.values), key=str)
            rest = sheet.number(rule.xreplace(dict.fromkeys(ends, 0)))
            steps = [
                add([*(sheet.product(rule.coeff(end), size(end)) for end in ends), rest])
                for size in (lambda end: Sym(end.name), sympy.S)
            ]
            sheet.show(sheet.line(name, *steps, unit="kNm" if name in map(name_of, asked) else None))
    for ask in (
        Ask(name, "M", side) for name, member in structure.members.items() if not member.bar for side in (0, 1)
    ):
        sheet.confirm(str(ask), value(ask), sheet.exact[ask])
    all_diagrams = analysis.wants_all_diagrams(sheet) and _end_moments_suffice(sheet)
    diagram = (
        None if all_diagrams else force_diagram(sheet, structure, value, "M", "M", shown_unit("kNm"), _DIAGRAM_WIDTH)
    )
    if diagram:
        sheet.heading("moment_line", answer="sketch")
        sheet.draw(diagram)
        analysis.show_extremes(sheet, structure, value)
    sheet.pose("forces", (sheet.box(name_of(ask), ask, weight=1) for ask in asked), title=sheet.wording("bending"))
    analysis.ask_sketch(sheet, bool(diagram), "M")
    direct = {ask: rule for ask in asks if is_movement(ask) and (rule := movement(ask)) is not None}
    if direct:
        sheet.heading("movements")
    for ask, rule in direct.items():
        sheet.define(name := movement_name(structure, ask), rule)
        sheet.steps.trace(name, traced.movement(ask))
        step = _in_unknowns(sheet, rule)
        sheet.show(sheet.line(name, step, *sheet.with_numbers(step), unit=unit_of(ask)))
    sheet.pose("forces", (sheet.box(movement_name(structure, ask), ask, weight=1) for ask in direct))
    others = [ask for ask in asks if ask not in asked and ask not in direct]
    if others or all_diagrams:
        forces, moves = [ask for ask in others if not is_movement(ask)], list(filter(is_movement, others))
        _by_statics(results, traced, forces, moves, diagrams=all_diagrams)
