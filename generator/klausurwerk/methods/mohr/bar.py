"""The adjoint beam of a bar or shaft. Its shear force is N or M_T, and its moment EA_c·u or GI_c·ϑ."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise
from typing import Any

import sympy

from klausurwerk.algebra.formula import Sym
from klausurwerk.algebra.symbolic import Expr, derivative, tidy
from klausurwerk.algebra.units import LENGTH, PER_LENGTH, Dimension
from klausurwerk.drawing import symbols
from klausurwerk.drawing.diagrams import diagram, titled
from klausurwerk.drawing.frame import FrameDrawing
from klausurwerk.drawing.scene import Scene
from klausurwerk.drawing.system import fitted
from klausurwerk.mechanics.directions import Direction
from klausurwerk.mechanics.loads import LineLoad, Load
from klausurwerk.mechanics.structure import Ask, Structure
from klausurwerk.methods.mohr.adjoint import translate, with_supports
from klausurwerk.problem_files.brief import Brief
from klausurwerk.typeset.boxes import Box
from klausurwerk.typeset.lower import lower
from klausurwerk.working.asking import between
from klausurwerk.working.beam_line import BeamLine, level_beam
from klausurwerk.working.blanks import blank_diagrams
from klausurwerk.working.conventions import conventions_of
from klausurwerk.working.fit import MisfitError, require_plain
from klausurwerk.working.frame.curves import joined, plot_of
from klausurwerk.working.frame.figures import dimensioned, placed
from klausurwerk.working.frame.naming import StateMark, force_name, movement_name
from klausurwerk.working.frame.posing import finish
from klausurwerk.working.frame.sheet import FrameSheet, is_movement, unit_of
from klausurwerk.working.notation import given_quantity, size_label
from klausurwerk.working.plots import PlotPiece
from klausurwerk.working.problem import Problem
from klausurwerk.working.runs import moment_along
from klausurwerk.working.statics.bodies import Bodies
from klausurwerk.working.statics.by_bodies import Statics
from klausurwerk.working.statics.load_case import LoadCase
from klausurwerk.working.statics.state import State
from klausurwerk.working.worksheet import sketch

_X = sympy.Dummy()
_DIAGRAM_WIDTH = 96.0  # mm


class _ShaftDrawing(FrameDrawing):
    """Torques are arrows with two heads."""

    def force(self, point: complex, way: complex, text: Box, pulling: bool, gap: float) -> None:
        super().force(point, way, text, pulling, gap)
        self.canvas.head(point + way * (gap + self.force_length if pulling else -gap) - way * 2.3, way, 2.8)

    def arrow_row(self, start: complex, end: complex) -> None:
        symbols.arrow_row(self.canvas, start, end, double=True)


def _bar_figure(sheet: FrameSheet, twisted: bool) -> Scene:
    def namer(value: Expr, dimension: Dimension) -> Box:
        if twisted and dimension == PER_LENGTH and not value.free_symbols:
            return lower(given_quantity(value, "kNm/m"), slash=True)
        return size_label(value, dimension.times(LENGTH) if twisted and dimension.force else dimension)

    posed = sheet.posed
    drawing = (_ShaftDrawing if twisted else FrameDrawing)(posed, fitted(posed, 112, 26, 112), namer)
    drawing.conventions = conventions_of(posed, sheet.parts)
    drawing.members()
    drawing.supports()
    drawing.ticks()
    drawing.loads()
    drawing.names()
    if len({member.EA for member in posed.members.values()}) > 1:
        drawing.member_labels({(name,): size_label(member.EA, Dimension()) for name, member in posed.members.items()})
    return dimensioned(drawing)


def _adjoint(structure: Structure, beam: BeamLine, lengths: Mapping[str, Expr]) -> Structure:
    """The adjoint beam of a bar with these lengths, over which each member's load is spread."""
    places = accumulate((lengths[name] for name in beam.members), initial=sympy.S.Zero)
    nodes = {node: (tidy(place), sympy.S.Zero) for node, place in zip(beam.nodes, places, strict=True)}
    held: dict[str, tuple[Direction, ...]] = dict.fromkeys((beam.nodes[0], beam.nodes[-1]), ("phi",))
    held |= {node: ("z",) for node in beam.nodes if beam.holds(node, "x")}
    adjoint = with_supports(replace(structure, nodes=nodes), beam, held, set(held) & set(beam.nodes[1:-1]))
    loads: list[Load] = [replace(load, direction="z") for load in structure.node_loads]
    for load in structure.line_loads:
        share = structure.lengths[load.member] / lengths[load.member]
        loads.append(LineLoad(load.member, "z", tidy(load.start * share), tidy(load.end * share)))
    return adjoint.under(*loads)


def _stretched(sheet: FrameSheet, beam: BeamLine) -> tuple[Structure, Structure]:
    """The adjoint beam, in which a softer stretch is longer by as much, and the same for marking."""
    structure, lengths, traced = sheet.structure, {}, {}
    for name in beam.members:
        ratio, length = tidy(sheet.reference / structure.members[name].EA), structure.lengths[name]
        own, lengths[name] = f"lstar_{''.join(structure.members[name].nodes)}", ratio * length
        rule = sheet.posed_reference / sheet.traced.members[name].EA * length
        traced[name] = sheet.steps.trace(own, rule, work=0.25 if ratio == 1 else 1)
        sheet.define(own, lengths[name])
        if ratio != 1:
            words = sheet.posing("reduced_length", label=Sym(own), place=between(structure, name))
            sheet.offer(own, "m", words, [sheet.posing("reference", **sheet.scale)])
            sheet.show(sheet.line(own, sheet.product(ratio, length)))
    return _adjoint(structure, beam, lengths), _adjoint(sheet.traced, beam, traced)


def bar_problem(structure: Structure, brief: Brief, twisted: bool) -> Problem:
    require_plain(structure)
    members = {name: replace(member, EI=None) for name, member in structure.members.items()}
    if any(member.EA is None for member in members.values()) or any(
        ask.quantity not in ("N", "ux", "Rx") for ask in brief.asks
    ):
        raise MisfitError("under axial load, each member needs an EA, and only N, ux and Rx can be asked", "members")
    sheet = FrameSheet("mohr-analogy", replace(structure, members=members), brief, reference="GI_c" if twisted else "")
    beam = level_beam(sheet.structure, members)
    words: dict[str, Any] = {"twisted": twisted} | sheet.scale
    stepped = len({member.EA for member in sheet.structure.members.values()}) > 1
    sheet.heading("adjoint")
    sheet.say(
        "bar_analogy",
        stepped=stepped,
        bare=sheet.in_plain_numbers,
        inner=any(beam.holds(node, "x") for node in beam.nodes[1:-1]),
        **words,
    )
    adjoint, traced = _stretched(sheet, beam)
    drawing = FrameDrawing(adjoint, placed(adjoint, 100), lambda value, _: lower(sheet.number(value), slash=True))
    drawing.members()
    drawing.supports()
    drawing.ticks()
    drawing.loads()
    drawing.names()
    drawing.dimension(0)
    sheet.draw(titled(drawing.canvas, sheet.lead("adjoint_caption", load="")))
    state = State(sheet, Statics(adjoint), adjoint, StateMark("star"), traced=LoadCase(Bodies(traced), traced))
    names = {
        ask: movement_name(structure, ask) if is_movement(ask) else force_name(sheet.structure, ask, StateMark())
        for ask in brief.asks
    }
    units = {ask: unit_of(ask) for ask in names}
    if twisted:
        letters = {"N": "M_T_", "ux": "theta_", "Rx": "M_R_"}
        names = {
            ask: letters[ask.quantity] + (ask.owner if ask.side is None else name[2:]) for ask, name in names.items()
        }
        units = {ask: "rad" if is_movement(ask) else "kNm" for ask in names}
    for block, weight, group, more in (
        ("bar_forces", 2, [a for a in names if not is_movement(a)], [*state.outer_forces, *state.ends("Q")]),
        ("bar_movements", 3, list(filter(is_movement, names)), state.ends("M")),
    ):
        if block == "bar_movements":
            sheet.heading("bar_movements_title", twisted=twisted)
        translate(state, {ask: names[ask] for ask in group}, units, more)
        boxes = [sheet.box(names[ask], ask, weight) for ask in group]
        if twisted:
            boxes = [replace(box, unit=units[ask], ask=None, about=None) for box, ask in zip(boxes, group, strict=True)]
        places = [
            (box.label, ask.quantity, _place(sheet.structure, ask)) for box, ask in zip(boxes, group, strict=True)
        ]
        title = sheet.wording(f"{block}_title", twisted=twisted)
        sheet.pose(block, boxes, title=title, places=places, first=not sheet.parts, **words)
    state.record_detours()
    _bar_diagrams(state, beam, words)
    held = [node for node in beam.nodes if beam.holds(node, "x")]
    stiffness = None if stepped else sheet.symbolic(sheet.posed_reference)
    text = sheet.stated(
        sheet.posing("bar", held=held, twisted=twisted), sheet.posing("bar_facts", stiffness=stiffness, twisted=twisted)
    )
    problem = finish(sheet, _bar_figure(sheet, twisted), text)
    return replace(problem, structure=None) if twisted else problem


def _place(structure: Structure, ask: Ask) -> Sequence[str]:
    """The node, and for a section force the member. The node is left out where the force is the same all along."""
    if ask.side is None:
        return ask.owner, ""
    varies = any(structure.line_load(ask.owner, side)[0] != 0 for side in (0, 1))
    return structure.members[ask.owner].nodes[ask.side] if varies else "", between(structure, ask.owner)


def _real_lines(state: State, beam: BeamLine) -> tuple[list[PlotPiece], list[PlotPiece]]:
    """The force and the movement along the real bar, from the shear force and the moment of the adjoint beam."""
    sheet, forces, movements = state.sheet, [], []
    for name, (start, end) in zip(beam.members, pairwise(beam.places), strict=True):
        stretch = tidy(state.system.lengths[name] / (end - start))
        ends = state.value(Ask(name, "M", 0)), state.value(Ask(name, "M", 1))
        moment = moment_along(state.system, name, ends, stretch * (_X - start))
        line = _on_page(sheet, beam, start), _on_page(sheet, beam, end)
        forces.append(PlotPiece(sheet.resolve(derivative(moment, _X) / stretch), _X, (start, end), line))
        movements.append(PlotPiece(sheet.resolve(moment / sheet.reference), _X, (start, end), line))
    return joined(forces), movements


def _on_page(sheet: FrameSheet, beam: BeamLine, place: Expr) -> complex:
    return complex(_DIAGRAM_WIDTH * float(sheet.givens.sample(place / beam.length)))


def _bar_diagrams(state: State, beam: BeamLine, words: dict[str, Any]) -> None:
    sheet = state.sheet
    units = {"M_T": "kNm", "theta": "rad"} if words["twisted"] else {"N": "kN", "u": "mm"}
    plots = [plot_of(sheet, *named, line) for named, line in zip(units.items(), _real_lines(state, beam), strict=True)]
    nodes = {node: _on_page(sheet, beam, place) for node, place in zip(beam.nodes, beam.places, strict=True)}
    scenes = [diagram(plot.curves, plot.title, {} if index else nodes) for index, plot in enumerate(plots) if plot]
    if all(plots):
        sheet.heading("bar_diagrams", answer="sketch")
        sheet.say("same_lines", **words)
        sheet.draw(*scenes)
        if sheet.brief.sketches:
            canvas = blank_diagrams(sheet.posed, tuple(units))
            sheet.pose("bar_sketch", sketch(weight=3, canvas=canvas), **words)
