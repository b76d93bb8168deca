"""Poses and works section forces: the reactions, a cut in each region, the largest moment, and the diagrams."""

from collections.abc import Sequence
from dataclasses import replace

from klausurwerk.algebra.formula import Sym
from klausurwerk.document.tree import Text
from klausurwerk.mechanics.member_asks import END_FORCES, MemberAsk
from klausurwerk.mechanics.structure import Ask, Structure
from klausurwerk.methods.deformation import is_determinate
from klausurwerk.methods.section_forces.cuts import CutWork, written_members
from klausurwerk.methods.section_forces.figures import free_body_figure, system_figure
from klausurwerk.problem_files.brief import Brief
from klausurwerk.working.fit import MisfitError
from klausurwerk.working.frame import analysis
from klausurwerk.working.frame.counting import show_counting
from klausurwerk.working.frame.curves import section_diagrams
from klausurwerk.working.frame.naming import PLAIN, bars_of
from klausurwerk.working.frame.posing import finish
from klausurwerk.working.frame.primary import releases
from klausurwerk.working.frame.sharing import show_idle, with_shared
from klausurwerk.working.frame.sheet import FrameSheet, is_movement
from klausurwerk.working.members.asks import needed
from klausurwerk.working.members.needs import pieces
from klausurwerk.working.members.parts import member_parts, with_notes, work_out
from klausurwerk.working.problem import Answer, Part, Problem
from klausurwerk.working.statics.by_bodies import Statics
from klausurwerk.working.statics.state import State

_FUNCTIONS = ("N(x)", "Q(x)", "M(x)")
_DEFORMATIONS = ("w(x)", "w", "phi", "epsilon", "dl")
_MOST_MEMBERS_CUT = 4  # for the diagrams alone; more get only their ordinates
_DIAGRAM_WIDTH = 56  # mm, so that two share a row


def _require_forces(structure: Structure, brief: Brief) -> None:
    """A deformation of a member will do if it follows from forces and supports alone."""
    asks = [*brief.asks, *(each for ask in brief.member_asks for each in needed(structure, ask))]
    if any(map(is_movement, asks)):
        raise MisfitError("it finds forces, but no displacement or rotation", "ask")
    if len(bars_of(structure)) == len(structure.members):
        raise MisfitError("the structure has no beam", "members")
    if not structure.force_loads:
        raise MisfitError("no force acts on the structure", "loads")


def _to_be_cut(structure: Structure, brief: Brief) -> list[str]:
    """The beams that are asked about inside. If functions are asked, those of a small structure are all found."""
    beams = written_members(structure)
    if len(beams) <= _MOST_MEMBERS_CUT and any(ask.quantity in _FUNCTIONS for ask in brief.member_asks):
        return beams
    return [name for name in beams if any(ask.owner == name and _lies_inside(ask) for ask in brief.member_asks)]


def _lies_inside(ask: MemberAsk) -> bool:
    return bool(ask.point) or ask.quantity not in (*END_FORCES, "sigma", "epsilon", "dl")


def _show_reactions(sheet: FrameSheet) -> State:
    if not is_determinate(sheet):
        raise MisfitError("the structure is statically indeterminate", "supports")
    statics = Statics(sheet.structure, *releases(sheet.structure, sheet.exact, sheet.brief.asks, (), "supports"))
    sheet.heading("reactions", bars=bool(bars_of(sheet.structure)))
    show_counting(sheet, heading=False)
    show_idle(sheet, statics)
    state = with_shared(State(sheet, statics, sheet.structure, PLAIN))
    analysis.is_loaded(sheet)
    sheet.run_on()
    sheet.draw(free_body_figure(state))
    return state


def _pose_forces(state: State, work: CutWork) -> None:
    """Prints the outer forces and the asked end forces, and gives each kind its part."""
    sheet, asks = state.sheet, state.sheet.brief.asks
    outer = [ask for ask in asks if ask.side is None or sheet.structure.members[ask.owner].bar]
    ends = [ask for ask in asks if ask not in outer]
    on_parts = [force for region in work.regions for force in work.forces_on_part(*region)]
    sheet.show(*state.force_lines([*state.outer_forces, *on_parts, *ends], [*outer, *state.outer_forces]))
    sheet.show(*state.section_lines((), outer))
    order = [force for step in state.statics.steps for force in step.forces]
    outer.sort(key=lambda ask: order.index(ask) if ask in order else len(order))
    block = "reactions" if len(outer) > 1 and set(outer) <= set(sheet.posed.reactions) else "forces"
    sheet.pose(block, (sheet.box(state.name(ask), ask, weight=1) for ask in outer))
    if ends:
        sheet.heading("end_forces")
        sheet.show(*state.section_lines((), ends))
        sheet.pose("forces", (sheet.box(state.name(ask), ask, weight=1) for ask in ends))


def _show_regions(work: CutWork, sheet: FrameSheet) -> None:
    """Cuts each region, unless only single values are asked; those cut what they need."""
    if any(ask.quantity in _FUNCTIONS for ask in sheet.brief.member_asks) and work.regions:
        sheet.heading("regions")
        for member, piece in work.regions:
            for quantity in "NQM":
                work.function(member, piece, quantity)
        _show_check(work)


def _show_check(work: CutWork) -> None:
    """The moments where two regions meet, which are on offer as checkpoints."""
    state, system = work.state, work.state.system
    names = [piece.name for _, piece in work.regions]
    ends = [Ask(name, "M", 1) for name in names if len(system.beams_at(system.members[name].end)) > 1]
    if lines := [*state.force_lines(ends), *state.section_lines(ends)]:
        state.sheet.say("check")
        state.sheet.show(*lines)
    state.offer(ends)


def _show_diagrams(state: State, work: CutWork) -> None:
    sheet = state.sheet
    if not (scenes := section_diagrams(sheet, state.system, state.value, _DIAGRAM_WIDTH)):
        return
    ends = [ask for letter in "NQM" for ask in state.ends(letter) if (ask.owner, letter) not in work.functions]
    sheet.heading("diagrams", answer="sketch", quantities=list(scenes))
    sheet.show(*state.force_lines(ends), *state.section_lines(ends))
    zero = [each for each in "NQM" if each not in scenes and all(state.value(end) == 0 for end in state.ends(each))]
    sheet.say("diagram_sides", bars=bool(bars_of(state.system)), zero=zero)
    sheet.draw(*scenes.values())
    loaded = [
        name
        for name in written_members(sheet.posed)
        if any(sheet.posed.varies(each.name, "Q") for each in pieces(sheet.posed, name))
    ]
    if any(name not in work.largest for name in loaded):
        analysis.show_extremes(sheet, state.system, state.value)
    # The diagrams are worth a third of the points at most, so that what a file asks for counts more.
    others = sum(each.weight for part in sheet.parts for each in part.answers)
    analysis.ask_sketch(sheet, True, "".join(scenes), weight=max(1, min(2 * len(scenes), int(others) // 2)))


def _regions_in_words(sheet: FrameSheet, work: CutWork, boxes: list[Answer]) -> Text:
    """The sentence that names the regions of the functions that are asked."""
    asked = {each.of_member.owner for each in boxes if each.of_member and each.variable}
    regions = [
        (work.index(piece), work.title(piece.name), Sym(work.coordinate(member).name), work.ends(member)[0])
        for member, piece in work.regions
        if member in asked
    ]
    return sheet.posing("regions", regions=regions) if len(work.regions) > 1 and regions else ()


def _functions_in_words(sheet: FrameSheet, work: CutWork, asks: Sequence[MemberAsk]) -> Text:
    """One short sentence, if the same functions are asked of numbered regions."""
    owners = list(dict.fromkeys(ask.owner for ask in asks))
    letters = [each[0] for each in _FUNCTIONS if any(ask.quantity == each for ask in asks)]
    is_even = all(MemberAsk(owner, f"{letter}(x)") in asks for owner in owners for letter in letters)
    if not (is_even and len(work.regions) > 1 and all(owner in dict(work.regions) for owner in owners)):
        return ()
    numerals = [work.index(piece) for member, piece in work.regions if member in owners]
    everywhere = set(owners) == set(written_members(sheet.posed))
    return sheet.posing("all_functions", letters=letters, numerals=numerals, everywhere=everywhere)


def _in_short(sheet: FrameSheet, work: CutWork, part: Part) -> Part:
    """The part with shorter words, where several functions are asked, or one largest moment with its place."""
    labels = {each.of_member: each.label for each in part.answers if each.of_member}
    first, text = next(iter(labels)), Text()
    moment, place = (first._replace(quantity=each) for each in ("M_max", "x_max"))
    if first.quantity in _FUNCTIONS:
        text = _functions_in_words(sheet, work, list(labels))
    elif labels.keys() == {moment, place}:
        member, origin = work.title(first.owner), work.ends(first.owner)[0]
        text = sheet.posing("largest", x=labels[place], moment=labels[moment], member=member, origin=origin)
    return replace(part, text=text or part.text)


def _pose_members(sheet: FrameSheet, work: CutWork, boxes: list[Answer]) -> None:
    parts = [_in_short(sheet, work, part) for part in member_parts(sheet, sheet.posed, boxes)]
    sheet.parts[:] = with_notes([*sheet.parts, *parts], sheet.box_notes)
    sheet.asker.signs(sheet.brief.member_asks)  # so that the part for the diagrams does not state them again


def section_forces_problem(structure: Structure, brief: Brief) -> Problem:
    brief = replace(brief, asks=tuple(ask for ask in brief.asks if ask not in brief.only_needed), only_needed=())
    _require_forces(structure, brief)
    sheet = FrameSheet("section-forces", structure, brief, scaled=False)
    state = _show_reactions(sheet)
    work = CutWork(state, _to_be_cut(sheet.posed, brief))
    _pose_forces(state, work)
    _show_regions(work, sheet)
    boxes = work_out(work)
    _pose_members(sheet, work, boxes)
    _show_diagrams(state, work)
    analysis.confirm_forces(state)
    state.record_detours()
    state.offer(state.outer_forces)
    asked = {each.of_member.owner for each in boxes if each.of_member and each.variable}
    coordinates = {member: work.coordinate(member) for member, _ in work.regions if asked}
    deforms = any(ask.quantity in _DEFORMATIONS for ask in brief.member_asks)
    figure = system_figure(sheet, coordinates) if coordinates else None
    return finish(sheet, figure, more=_regions_in_words(sheet, work, boxes), statics=not deforms)
