"""The adjoint beam for bending. Its load is M·I_c/I, its moment EI_c·w, and its shear force EI_c·w'."""

from collections.abc import Iterator
from typing import NamedTuple

import sympy

from klausurwerk.algebra.formula import Formula, Frac, integer
from klausurwerk.algebra.symbolic import Expr, symbol
from klausurwerk.document.tree import Line
from klausurwerk.drawing import symbols
from klausurwerk.drawing.diagrams import scale_for, shade, titled
from klausurwerk.drawing.frame import FrameDrawing
from klausurwerk.drawing.scene import UP
from klausurwerk.drawing.system import fitted
from klausurwerk.mechanics.directions import AXES, Direction
from klausurwerk.mechanics.structure import Ask, Structure
from klausurwerk.methods.deformation import real_state
from klausurwerk.methods.mohr.adjoint import translate, with_supports
from klausurwerk.problem_files.brief import Brief
from klausurwerk.typeset.boxes import row, words
from klausurwerk.typeset.lower import name_box
from klausurwerk.working.asking import between
from klausurwerk.working.beam_line import BeamLine, level_beam
from klausurwerk.working.fit import MisfitError
from klausurwerk.working.frame.curves import joined, plot_of
from klausurwerk.working.frame.naming import StateMark, movement_name
from klausurwerk.working.frame.posing import finish
from klausurwerk.working.frame.sheet import FrameSheet, is_movement, unit_of
from klausurwerk.working.free_body import FreedForce, free_body
from klausurwerk.working.notation import size_label
from klausurwerk.working.plots import PlotPiece
from klausurwerk.working.problem import Problem
from klausurwerk.working.runs import Run, load_shapes_of, moment_along
from klausurwerk.working.statics.bodies import Action, Applied, Element, point_on
from klausurwerk.working.statics.by_bodies import Statics
from klausurwerk.working.statics.load_case import LoadCase
from klausurwerk.working.statics.state import State
from klausurwerk.working.work_equation.lines import show_rises
from klausurwerk.working.work_equation.traced import load_integral

_X = sympy.Dummy()


def _adjoint(beam: BeamLine) -> tuple[Structure, list[tuple[str, str]]]:
    """The adjoint beam, and what each node was. Where w is held it has no moment, and where w' is no shear force."""
    beam.require_no_inner_clamp()
    held: dict[str, tuple[Direction, ...]] = {}
    hinges, changes = set(), []
    for node in beam.nodes:
        supported, hinged = beam.holds(node, "z"), beam.is_hinged(node)
        if node in (beam.nodes[0], beam.nodes[-1]):
            clamped = beam.holds(node, "phi") and not hinged
            ways: tuple[Direction, ...] = ("z", "phi")
            held[node] = tuple(way for way, needed in zip(ways, (not clamped, not supported), strict=True) if needed)
            changes.append((node, ("clamp" if supported else "guide") if clamped else "pin" if supported else "free"))
        elif supported or hinged:
            held[node] = ("z",) if hinged else ()
            hinges |= {node} if supported else set()
            changes.append((node, "both" if supported and hinged else "support" if supported else "hinge"))
    return with_supports(beam.structure, beam, held, hinges), changes


class _Area(NamedTuple):
    """A part of the adjoint load on a member: its `factors` as written, and its `centroid` as a share of the length."""

    kind: str
    factors: list[Formula]
    size: Expr
    centroid: Expr


def _areas(real: State, member: str) -> Iterator[_Area]:
    sheet, data = real.sheet, real.system.members[member]
    run, number = Run.of(real.system, member), sheet.formula
    length, ends = run.length, [real.value(run.end(side)) for side in (0, 1)]
    if data.EI is not None:
        ratio = sheet.reference / data.EI
        if ends[0] == ends[1] != 0:
            area = ratio * real.symbol(run.end(0)) * length
            yield _Area("rectangle", [sheet.number(ratio * ends[0]), number(length)], area, sympy.S.Half)
        for side in (side for side in (0, 1) if ends[side] != 0 and ends[0] != ends[1]):
            factors = [Frac(integer(1), integer(2)), sheet.number(ratio * ends[side]), number(length)]
            area = ratio * real.symbol(run.end(side)) * length / 2
            yield _Area("triangle", factors, area, sympy.Rational(1 + side, 3))
        for load_shape in load_shapes_of(real.system, run) or ():
            show_rises(sheet, [(run, load_shape)])
            centroid = sympy.S.Half if load_shape.kind == "parabola" else (7 + load_shape.at) / 15
            factors = [Frac(integer(2), integer(3)), sheet.number(ratio), number(load_shape.rise), number(length)]
            yield _Area("parabola", factors, ratio * load_shape.rise * length * 2 / 3, centroid)
    if (difference := real.system.heating(member).difference) != 0:
        factors = [
            number(sheet.reference),
            number(data.alpha),
            Frac(number(difference), number(data.depth)),
            number(length),
        ]
        yield _Area("heat", factors, sheet.reference * data.alpha * difference / data.depth * length, sympy.S.Half)


def _traced_areas(real: State, adjoint: Structure, member: str) -> list[Applied]:
    """For marking, the adjoint load on a member as the two forces at its ends that are equivalent to it."""
    sheet, run = real.sheet, Run.of(real.system, member)
    data, ends = sheet.traced.members[member], (real.traced(run.end(0)), real.traced(run.end(1)))
    difference, loads = real.twin.system.heating(member).difference, []
    for side in (0, 1):
        curvature = data.alpha * difference / data.depth * run.length / 2 if difference != 0 else 0
        if data.EI is not None:
            shape = (sympy.S.Zero, sympy.S.One) if side else (sympy.S.One, sympy.S.Zero)
            straight = run.length * (2 * ends[side] + ends[1 - side]) / 6
            curvature += (straight + load_integral(real.twin.system, run, [shape])) / data.EI
        action = Action(Element("beam", member), point_on(adjoint, member, side), AXES["z"])
        loads.append(Applied((sheet.steps.shortened(sheet.posed_reference * curvature),), (action,)))
    return loads


def _load_figure(real: State, adjoint: Structure, beam: Run) -> None:
    sheet, structure, pieces = real.sheet, real.system, []
    drawing = FrameDrawing(adjoint, fitted(adjoint, 104, 26, 104), size_label)
    for index, name in enumerate(beam.members):
        member, run = structure.members[name], Run.of(structure, name)
        moment = moment_along(
            structure, name, (real.value(run.end(0)), real.value(run.end(1))), _X - beam.places[index]
        )
        curvature = (0 if member.EI is None else moment / member.EI) + (
            member.alpha * structure.heating(name).difference / member.depth if member.depth else 0
        )
        line = (drawing.points[member.start] + UP * 13, drawing.points[member.end] + UP * 13)
        pieces.append(
            PlotPiece(
                sheet.resolve(sheet.reference * curvature), _X, (beam.places[index], beam.places[index + 1]), line
            )
        )
    if plot := plot_of(sheet, "qstar", "kNm", joined(pieces)):
        shade(drawing.canvas, plot.curves, -scale_for(plot.curves, 7))
    drawing.members()
    drawing.supports()
    drawing.ticks()
    for node in drawing.points:
        drawing.taken[node].append(UP)
    drawing.names()
    sheet.draw(titled(drawing.canvas, sheet.lead("adjoint_caption", load=plot and plot.title)))


def _is_trapezoid(real: State, member: str) -> bool:
    """Whether the straight part of the member's moments is taken as two triangles."""
    first, last = (real.value(Ask(member, "M", side)) for side in (0, 1))
    return 0 not in (first, last) and first != last


def _lifts(sheet: FrameSheet, resultant: Expr) -> bool:
    """Whether a resultant is known to point upwards."""
    return sheet.givens.sign(sheet.givens.value(resultant)) == -1


def adjoint_state(real: State, beam: BeamLine) -> State:
    sheet = real.sheet
    adjoint, changes = _adjoint(beam)
    sheet.heading("adjoint")
    heated = any(real.system.heating(name).difference != 0 for name in beam.members)
    sheet.say("bending_analogy", changes=changes, heated=heated, **sheet.scale)
    _load_figure(real, adjoint, beam)
    drawing = FrameDrawing(adjoint, fitted(adjoint, 104, 26, 104), size_label)
    loads, lines, arrows = list[Applied](), list[Line](), []
    traced = [load for member in beam.members for load in _traced_areas(real, adjoint, member)]
    for index, member in enumerate(beam.members):
        for kind, factors, area, share in _areas(real, member):
            name = f"R_{len(loads) + 1}"
            value = sheet.define(name, area)
            loads.append(
                Applied(
                    (symbol(name),), (Action(Element("beam", member), point_on(adjoint, member, share), AXES["z"]),)
                )
            )
            # The traced loads hold all areas already, so only a slip in this one is added.
            slip = sheet.steps.trace(name, value, work=1.5) - value
            traced.append(Applied((slip,), loads[-1].actions))
            place = sheet.number(beam.places[index] + share * real.system.lengths[member])
            lead = sheet.lead("centroid", place=place, kind=kind, member=between(adjoint, member))
            lines.append(sheet.line(name, sheet.product(*factors), lead=lead))
            start, end = (drawing.points[node] for node in adjoint.members[member].nodes)
            arrows.append((start + (end - start) * float(share), name, value))
    sheet.say("resultants", start=beam.nodes[0], trapezoids=any(_is_trapezoid(real, name) for name in beam.members))
    sheet.show(*lines)
    statics = Statics(adjoint)
    state = State(
        sheet, statics, adjoint, StateMark("star"), extra=loads, traced=LoadCase(statics, adjoint, extra=traced)
    )

    def resultants() -> None:
        for index, (point, name, value) in enumerate(sorted(arrows, key=lambda arrow: arrow[0].real)):
            tail = point + UP * (7 + 4.5 * (index % 2))  # every other one is longer, so that the names have room
            ends, lifts = [tail, point + UP * 0.8], _lifts(sheet, value)
            label = row(words("|"), name_box(name), words("|")) if lifts else name_box(name)
            drawing.canvas.arrow(*(ends[::-1] if lifts else ends), pen=symbols.FORCE_PEN)
            drawing.canvas.label(label, tail, UP, gap=0.5)
        for node in adjoint.supports:
            drawing.taken[node].append(UP)

    forces = [FreedForce(ask, name_box(state.name(ask))) for ask in adjoint.reactions if ask.quantity != "Rx"]
    sheet.draw(free_body(drawing, forces, more_loads=resultants).scene())
    return state


def bending_problem(structure: Structure, brief: Brief) -> Problem:
    if any(each.springs for each in structure.supports.values()) or structure.settlements:
        raise MisfitError("there is a spring or a settlement", "supports")
    sheet = FrameSheet("mohr-analogy", structure, brief)
    beam, moves = level_beam(sheet.structure, structure.members), list(filter(is_movement, brief.asks))
    if not moves or any(ask.quantity == "ux" for ask in moves) or sheet.stiffness != "EI":
        raise MisfitError("ask for deflections, rotations or kinks of a beam that bends", "ask")
    real = real_state(sheet)
    names = {ask: movement_name(sheet.structure, ask) for ask in moves}
    adjoint = adjoint_state(real, beam)
    translate(adjoint, names, {ask: unit_of(ask) for ask in moves})
    boxes = (sheet.box(name, ask, weight=3) for ask, name in names.items())
    sheet.pose("bending", boxes, title=sheet.wording("bending_title"))
    adjoint.record_detours()
    real.record_detours()
    return finish(sheet)
