"""The steps that several methods take: showing a state, the final diagrams, and a displacement by virtual forces."""

from collections.abc import Callable, Collection, Iterable, Sequence
from typing import Any

import sympy

from klausurwerk.algebra.formula import ONE, Formula, Frac, Sym, add, multiply
from klausurwerk.algebra.symbolic import Expr, symbol
from klausurwerk.algebra.units import MOMENT
from klausurwerk.course import shown_unit
from klausurwerk.document.tree import Line
from klausurwerk.drawing.scene import Scene
from klausurwerk.mechanics.loads import NodeLoad
from klausurwerk.mechanics.structure import KINK, Ask, Structure
from klausurwerk.typeset.boxes import Box
from klausurwerk.working.asking import between, sign_of
from klausurwerk.working.blanks import blank_diagrams
from klausurwerk.working.frame.curves import force_diagram
from klausurwerk.working.frame.extremes import LoadedRun, show_curved_extremes
from klausurwerk.working.frame.figures import is_named, state_figure
from klausurwerk.working.frame.imposed_signs import say_settlement_signs, say_temperature_signs
from klausurwerk.working.frame.naming import StateMark, bars_of, movement_name
from klausurwerk.working.frame.sheet import FrameSheet, unit_of
from klausurwerk.working.problem import Answer
from klausurwerk.working.runs import Run, across_at, line_load_on, runs_of
from klausurwerk.working.statics.bodies import unit_load
from klausurwerk.working.statics.by_bodies import Statics
from klausurwerk.working.statics.state import State
from klausurwerk.working.work_equation.lines import (
    across_lines,
    bar_number,
    general,
    lone_term,
    show_rises,
    show_weights,
    written,
)
from klausurwerk.working.work_equation.tabled import show_table
from klausurwerk.working.work_equation.terms import THERMAL, Work, elastic_work, imposed_work, load_shapes_in, total
from klausurwerk.working.work_equation.traced import traced_elastic, traced_settlement, traced_thermal
from klausurwerk.working.worksheet import sketch

_DIAGRAM_WIDTHS = (80, 70, 60, 38)  # mm, by the number of diagrams that share a row
_STATE_WIDTH = 52  # mm, of a diagram beside its free body


def even_runs(system: Structure, passes: Callable[[str], bool] = lambda node: True) -> list[Run]:
    """The runs along which the load goes on without a break."""

    def is_even(node: str) -> bool:
        (before, _), (after, _) = system.rigid_at(node)
        smooth = line_load_on(system, Run.of(system, before, after)) is not None
        return smooth and across_at(system, node, after) == 0 == system.load_at(node, "phi") and passes(node)

    return runs_of(system, is_even)


def stations(state: State) -> list[Ask]:
    """The moments that fix the diagram."""
    return [run.end(side) for run in even_runs(state.system) for side in (0, 1)]


def is_loaded(sheet: FrameSheet, *, signs: bool = True) -> bool:
    """Whether there are forces. Of the other causes it says that they leave a determinate structure unstressed.

    Without `signs`, those of the temperatures are left to the step that puts them in.
    """
    if sheet.structure.imposed_loads:
        sheet.say("unstressed", heated=bool(sheet.structure.heatings), moved=bool(sheet.structure.settlements))
        if signs:
            say_temperature_signs(sheet)
        if sheet.structure.reactions_up and any(each.direction == "z" for each in sheet.structure.settlements):
            sheet.say("settlement_sign")
    return bool(sheet.structure.force_loads)


def show_extremes(sheet: FrameSheet, system: Structure, moment: Callable[[Ask], Expr]) -> None:
    """Prints the place and the size of each extreme that the moment diagram labels."""
    lines, kinds = list[Line](), set[str]()
    for run in even_runs(system):
        if any(loads := line_load_on(system, run) or (0, 0)):
            loaded = LoadedRun.of(sheet, run, loads, (moment(run.end(0)), moment(run.end(1))))
            if found := loaded.lines():
                lines += [*across_lines(sheet, run), *found]
                kinds.add(loaded.kind)
    if lines:
        sheet.say("extremes", kinds=kinds)
        sheet.show(*lines)
    show_curved_extremes(sheet, system, moment)


def _stretched(state: State) -> list[Ask]:
    """The normal forces of beams that do work."""
    members = state.sheet.structure.members
    heated = {name for name in members if state.sheet.structure.heating(name).uniform != 0}
    return [ask for ask in state.ends("N") if members[ask.owner].EA is not None or ask.owner in heated]


def say_named(state: State) -> None:
    if any(is_named(state, force) for force in state.outer_forces) and state.sheet.first("named"):
        state.sheet.say("named")


def _state_diagram(state: State, *, real: bool, alone: bool) -> Scene | None:
    quantity, letter = ("M", "M") if state.ends("M") else ("N", "S")
    unit = shown_unit(unit_of(Ask("", quantity))) if real else ""
    width = _DIAGRAM_WIDTHS[1] if alone and quantity == "M" else _STATE_WIDTH
    return force_diagram(state.sheet, state.system, state.value, quantity, state.mark.on(letter), unit, width)


def _say_idle_bars(state: State) -> None:
    """Names the Pendelstäbe without force, for which no equation is printed, and the joint that shows it."""
    system, forces = state.system, [Ask(bar, "N", 0) for bar in bars_of(state.system)]
    idle = [ask for ask in forces if state.value(ask) == 0 and ask not in state.statics.released]
    if not idle or not state.ends("M") or state.mark.accent == "bar":
        return
    unstressed = {ask.owner for ask in forces if state.value(ask) == 0}
    joints = (
        node
        for node in system.nodes
        if node not in system.supports
        and {ask.owner for ask in idle} <= {name for name, _ in system.ends_at(node)} <= unstressed
    )
    state.sheet.say("idle_bars", names=[Sym(state.name(ask)) for ask in idle], joint=next(joints, ""))


def _doing_work(virtual: State, forces: Iterable[Ask]) -> list[Ask]:
    """The forces of a virtual state without those that are zero, and without the reactions of supports at rest."""
    structure = virtual.sheet.structure
    moving = {each.node for each in structure.settlements} | {
        node for node, each in structure.supports.items() if each.springs
    }
    return [ask for ask in forces if virtual.value(ask) != 0 and (not ask.is_reaction or ask.owner in moving)]


def show_state(
    state: State,
    title: Box,
    asked: Collection[Ask] = (),
    *,
    real: bool = False,
    apart: bool = False,
    with_diagram: bool = True,
) -> bool:
    """Prints the free body, its diagram and the equations that give both. Returns whether there is a diagram.

    With `apart`, a moment diagram and the lines that only it needs get a section of their own, as a sketch.
    """
    sheet, sections = state.sheet, [*stations(state), *_stretched(state)] if with_diagram else []
    diagram = _state_diagram(state, real=real, alone=apart) if with_diagram else None
    apart = apart and diagram is not None and any(state.value(end) != 0 for end in state.ends("M"))
    if sheet.first("state"):
        clamped = any(ask.quantity == "RM" for ask in state.outer_forces)
        sheet.say("state", beams=bool(sections), drawn=bool(diagram), clamped=clamped)
    say_named(state)
    _say_idle_bars(state)
    sheet.run_on()
    sheet.draw(state_figure(state, title), *([diagram] if diagram and not apart else []))
    wanted = [*state.outer_forces, *sections]
    sheet.show(*state.force_lines(_doing_work(state, wanted) if state.mark.accent == "bar" else wanted, asked))
    if diagram and apart:
        sheet.show(*state.section_lines((), asked))
        sheet.heading("diagrams", answer="sketch", quantities=["M"])
        sheet.draw(diagram)
    sheet.show(*state.section_lines(sections, asked))
    return diagram is not None


def key_forces(state: State) -> list[Ask]:
    """The forces that a marker looks for in a state: the ordinates of its moment diagram, and its bar forces."""
    return [*stations(state), *(Ask(name, "N", 0) for name in bars_of(state.system))]


def confirm_forces(state: State) -> None:
    """Checks every force of the final state against the solver."""
    for ask in (*state.outer_forces, *(ask for quantity in "NQM" for ask in state.ends(quantity))):
        state.sheet.confirm(str(ask), state.value(ask), state.sheet.exact[ask])


def acting(state: State, quantities: Iterable[str]) -> str:
    """The letters of those section forces that need a diagram: M, and the others unless they are zero in all beams."""
    return "".join(each for each in quantities if each == "M" or any(state.value(end) != 0 for end in state.ends(each)))


def show_diagrams(state: State, quantities: Iterable[str], ordinates: Iterable[Line] = ()) -> bool:
    """Prints the diagrams, after the lines of those `ordinates` that nothing else needs. False if there are none."""
    sheet, quantities = state.sheet, list(quantities) if state.ends("M") else ["N"]
    width = _DIAGRAM_WIDTHS[len(acting(state, quantities))]
    drawn = {
        each: force_diagram(sheet, state.system, state.value, each, each, shown_unit(unit_of(Ask("", each))), width)
        for each in quantities
    }
    found = [each for each in quantities if drawn[each]]
    if not found or not state.ends("M"):
        return False
    sheet.heading("diagrams", answer="sketch", quantities=found)
    sheet.show(*ordinates)
    sheet.say(
        "diagram_sides",
        bars=bool(bars_of(state.system)),
        zero=[
            each for each in quantities if all(state.value(end) == 0 for end in state.ends(each)) and not drawn[each]
        ],
    )
    sheet.draw(*filter(None, drawn.values()))
    show_extremes(sheet, state.system, state.value)
    return True


def ask_sketch(sheet: FrameSheet, drawn: bool, quantities: str, weight: int = 3) -> None:
    if drawn and sheet.brief.sketches:
        sheet.pose(
            "sketch",
            sketch(weight=weight, canvas=blank_diagrams(sheet.posed, quantities)),
            quantities=list(quantities),
            signs=[Ask("", each) for each in quantities],
        )


def wants_all_diagrams(sheet: FrameSheet) -> bool:
    return sheet.brief.all_diagrams and len(bars_of(sheet.structure)) < len(sheet.structure.members)


def sketch_all_diagrams(state: State) -> None:
    """Prints N, Q and M with the equations that are still missing, and asks for them."""
    sheet = state.sheet
    ends = [*stations(state), *(ask for quantity in "QN" for ask in state.ends(quantity))]
    sheet.show(*state.force_lines(ends))
    drawn = show_diagrams(state, "MQN", state.section_lines(ends))
    ask_sketch(sheet, drawn, acting(state, "MQN"))


def virtual_state(sheet: FrameSheet, statics: Statics, ask: Ask) -> State:
    """The state under the unit load for a movement. The second and later ones are numbered."""
    number = next(number for number in range(1, 10_000) if sheet.first(("virtual", number)))
    mark, structure = StateMark("bar", str(number) if number > 1 else ""), sheet.structure
    if ask.side is not None and not structure.members[ask.owner].hinged(ask.side):
        ask = Ask(structure.members[ask.owner].nodes[ask.side], "phi")
    if ask.side is None and ask.quantity != KINK:
        return State(sheet, statics, structure.under(NodeLoad(ask.owner, ask.direction, sympy.S.One)), mark)
    return State(sheet, statics, structure.under(), mark, extra=[unit_load(structure, ask)])


def _place(sheet: FrameSheet, ask: Ask) -> dict[str, Any]:
    structure = sheet.structure
    node = ask.owner if ask.side is None else structure.members[ask.owner].nodes[ask.side]
    member = "" if ask.side is None else between(structure, ask.owner)
    return {"node": node, "quantity": ask.quantity, "member": member, "name": Sym(movement_name(structure, ask))}


def _elastic_share(real: State, virtual: State, terms: Sequence[Work], ask: Ask) -> tuple[Expr, list[Formula]]:
    """Prints the table. Returns the rule for the movement, and the steps to it."""
    sheet = real.sheet
    show_rises(sheet, load_shapes_in(terms))
    if not terms:
        sheet.say("no_work")
        return sympy.S.Zero, []
    scaled = movement_name(sheet.structure, ask, StateMark("prime"))
    if sheet.reference_name:
        sheet.define(scaled, total(terms))
    rule = symbol(scaled) / sheet.reference if sheet.reference_name else total(terms)
    if len(terms) == 1:
        sheet.say("only_term", kind=terms[0].kind, place=terms[0].place, bar=bar_number(sheet, terms[0]))
        return rule, lone_term(real, virtual, terms[0])
    if sheet.first("table"):
        sheet.say("table", beams=any(term.shapes for term in terms), **sheet.scale)
    show_weights(sheet, terms)
    show_table(real, virtual, terms)
    if not sheet.reference_name:
        return rule, [general(real, virtual, terms)]
    stiffness = Sym(sheet.reference_name)
    divided = multiply([Frac(ONE, stiffness), general(real, virtual, terms)])
    return rule, [divided, *sheet.with_numbers(Frac(Sym(scaled), stiffness))]


def _share_name(real: State, ask: Ask, cause: str) -> str:
    """The name of a cause's share. In an indeterminate system the elastic share is not that of the loads alone."""
    return movement_name(real.sheet.structure, ask, StateMark("", "el" if cause == "L" and real.is_reduced else cause))


def _trace_movement(real: State, virtual: State, ask: Ask, causes: Collection[str]) -> None:
    """The steps for marking. A cause that has no share on the sheet may get one by a slip."""
    sheet, steps = real.sheet, real.sheet.steps
    name, scaled = (movement_name(sheet.structure, ask, StateMark(accent)) for accent in ("", "prime"))
    names = {cause: _share_name(real, ask, cause) if len(causes) > 1 else name for cause in "LTS"}
    elastic = traced_elastic(real, virtual)
    shares = {
        "L": steps.trace(scaled, elastic, work=1) / sheet.posed_reference if elastic != 0 else elastic,
        "T": traced_thermal(virtual, sympy.S.One),
        "S": traced_settlement(virtual, sympy.S.One),
    }
    if len(causes) > 1:
        shares = {cause: steps.trace(names[cause], share) for cause, share in shares.items()}
    steps.trace(name, sum(shares.values()))


def movement(real: State, ask: Ask, weight: int = 3, *, by_cause: bool = False) -> list[Answer]:
    """A displacement, rotation or kink by virtual forces. `by_cause` gives each share a box, before the sum's."""
    sheet = real.sheet
    name, unit = movement_name(sheet.structure, ask), unit_of(ask)
    if name in sheet.values:
        return [sheet.box(name, ask, weight)]
    virtual = virtual_state(sheet, real.statics, ask)
    sheet.heading("movement", **_place(sheet, ask))
    sheet.say("unit_load", reduced=real.is_reduced and sheet.first("reduced"), **_place(sheet, ask))
    show_state(virtual, sheet.lead("virtual_state"))
    imposed = imposed_work(virtual, sympy.S.One)
    causes = {"L": _elastic_share(real, virtual, elastic_work(real, virtual), ask)}
    for cause, kinds in (("T", THERMAL), ("S", ("settlement",))):
        if terms := [term for term in imposed if term.kind in kinds]:
            causes[cause] = total(terms), [general(real, virtual, terms), written(sheet, terms)]
    _trace_movement(real, virtual, ask, causes)
    if not real.is_reduced or "primary system" in sheet.said:
        virtual.offer(key_forces(virtual), "virtual", name, MOMENT.times(ask.dimension.power(-1)))
        if not real.is_reduced:  # its checkpoints stay on offer if the part that states the sign is left out
            sheet.rest_on(sign_of(Ask("", "M")), [name])
    if len(causes) == 1:
        sheet.define(name, causes["L"][0])
        sheet.show(sheet.line(name, *causes["L"][1], unit=unit))
        return [sheet.box(name, ask, weight)]
    shares, lines = [], []
    for cause, (rule, steps) in causes.items():
        if rule != 0:
            shares.append(_share_name(real, ask, cause))
            sheet.define(shares[-1], rule)
            lead = sheet.lead("cause", cause=cause, determinate=not real.is_reduced)
            lines.append(sheet.line(shares[-1], *steps, unit=unit, lead=lead))
    if sheet.first("causes"):
        sheet.say("causes", causes=list(causes))
    if "S" in causes:
        say_settlement_signs(sheet)
    if "T" in causes:
        say_temperature_signs(sheet)
    sheet.run_on()
    sheet.define(name, sum(map(symbol, shares)))
    sheet.show(*lines, sheet.line(name, add(map(Sym, shares)), unit=unit, lead=sheet.lead("cause", cause="")))
    if not by_cause or len(shares) == 1:
        return [sheet.box(name, ask, weight)]
    boxes = [sheet.answer(share, weight=weight if share.endswith("L") else 1, unit=unit) for share in shares]
    return [*boxes, sheet.box(name, ask, weight=1)]
