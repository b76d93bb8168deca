"""Displacements, rotations and kinks of a determinate structure by the principle of virtual forces."""

from klausurwerk.mechanics.structure import Structure
from klausurwerk.problem_files.brief import Brief
from klausurwerk.working.fit import MisfitError
from klausurwerk.working.frame import analysis
from klausurwerk.working.frame.counting import show_counting
from klausurwerk.working.frame.naming import StateMark, bars_of
from klausurwerk.working.frame.posing import finish
from klausurwerk.working.frame.primary import releases
from klausurwerk.working.frame.sharing import show_idle, with_shared
from klausurwerk.working.frame.sheet import FrameSheet, is_movement
from klausurwerk.working.problem import Problem
from klausurwerk.working.statics.by_bodies import Statics
from klausurwerk.working.statics.state import State


def is_determinate(sheet: FrameSheet) -> bool:
    """Whether the structure is determinate, apart from forces that stress only rigid members."""
    return sheet.exact.degree == len(sheet.exact.self_stresses(rigid=True))


def real_state(sheet: FrameSheet, *, signs: bool = True) -> State:
    """The statics under the given loads, with a part for the forces that are asked. For `signs`, see `is_loaded`."""
    if not is_determinate(sheet):
        raise MisfitError("the structure is statically indeterminate", "supports")
    forces = [ask for ask in sheet.brief.asks if not is_movement(ask)]
    statics = Statics(sheet.structure, *releases(sheet.structure, sheet.exact, forces, (), "supports"))
    all_diagrams = analysis.wants_all_diagrams(sheet) and bool(sheet.structure.force_loads)
    apart = (bool(forces) and sheet.brief.sketches) or all_diagrams
    sheet.heading(
        "real", answer=None if apart else "sketch", beams=len(bars_of(sheet.structure)) < len(sheet.structure.members)
    )
    show_counting(sheet, heading=False)
    show_idle(sheet, statics)
    state = with_shared(State(sheet, statics, sheet.structure, StateMark()))
    drawn = False
    if analysis.is_loaded(sheet, signs=signs):
        drawn = analysis.show_state(
            state, sheet.lead("real_state"), forces, real=True, apart=apart, with_diagram=not all_diagrams
        )
        if drawn:
            analysis.show_extremes(sheet, state.system, state.value)
    else:
        sheet.show(*state.force_lines((), forces), *state.section_lines((), forces))
    analysis.confirm_forces(state)
    state.offer([*analysis.key_forces(state), *state.outer_forces])
    order = [force for step in state.statics.steps for force in step.forces]
    forces.sort(key=lambda ask: order.index(ask) if ask in order else len(order))
    sheet.pose("forces", (sheet.box(state.name(ask), ask, weight=1) for ask in forces))
    if all_diagrams:
        analysis.sketch_all_diagrams(state)
    analysis.ask_sketch(sheet, drawn and any(state.value(end) != 0 for end in state.ends("M")), "M")
    return state


def deformation_problem(structure: Structure, brief: Brief) -> Problem:
    sheet = FrameSheet("deformation", structure, brief)
    state = real_state(sheet, signs=False)
    movements = [ask for ask in brief.asks if is_movement(ask)]
    imposed = bool(structure.imposed_loads)
    for index, ask in enumerate(movements):
        boxes = analysis.movement(state, ask, by_cause=index == 0)
        causes = [(box.name[-1], box.label) for box in boxes[:-1]]
        sheet.pose("movement", boxes, first=index == 0, causes=causes, mixed=imposed and len(sheet.posed.loads) > 1)
    state.record_detours()
    return finish(sheet, moves=bool(movements))
