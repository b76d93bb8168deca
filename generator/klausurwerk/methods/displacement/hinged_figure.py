"""The Gelenkfigur of a sway: how its chords turn, how far the loads move, and what work they do."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import sympy

from klausurwerk.algebra.formula import Formula, Sym
from klausurwerk.algebra.symbolic import Expr, tidy
from klausurwerk.drawing import symbols
from klausurwerk.drawing.canvas import unit
from klausurwerk.drawing.diagrams import titled
from klausurwerk.drawing.frame import FrameDrawing
from klausurwerk.drawing.scene import DASHED, MEDIUM, Scene
from klausurwerk.mechanics.directions import Vector
from klausurwerk.methods.displacement.model import Model, Sway
from klausurwerk.typeset.lower import lower
from klausurwerk.working.frame.figures import placed, with_room
from klausurwerk.working.frame.sheet import FrameSheet
from klausurwerk.working.notation import size_label
from klausurwerk.working.runs import Run
from klausurwerk.working.statics.bodies import Applied

_WIDTH, _HEIGHT, _LARGEST_SHIFT, _HEAD = 58.0, 24.0, 7.0, 1.8  # mm


class Travel(NamedTuple):
    """How far the `point` of a force moves along its `way`. A moment has no way, and travels the angle it turns."""

    point: Vector
    way: Vector | None
    size: Expr


def element_of(model: Model, load: Applied) -> Run:
    """The element within which a load acts."""
    holder = load.actions[0].holder
    return next(run for run in model.elements if holder.name in (run.members if holder.kind == "beam" else run.nodes))


def travel_of(model: Model, sway: Sway, load: Applied) -> Travel:
    """How far the load moves with the sway. One on a cantilever moves like the cantilever's root."""
    holder, point, way, _ = load.actions[0]
    node = next((node for node in model.nodes if holder in model.hung[node]), None)
    if node is not None:
        size = sympy.S.Zero if way is None else tidy(sum(sway.shifts[node][axis] * way[axis] for axis in (0, 1)))
        return Travel(model.structure.nodes[node], way, size)
    run = element_of(model, load)
    turn, (x, z), (u, w) = model.chord(run, sway.shifts), model.structure.nodes[run.nodes[0]], sway.shifts[run.nodes[0]]
    if way is None:
        return Travel(point, way, turn)
    return Travel(point, way, tidy((u + turn * (point[1] - z)) * way[0] + (w - turn * (point[0] - x)) * way[1]))


def named_travels(model: Model, sway: Sway) -> dict[Travel, Formula]:
    """δ_1, δ_2, … for the forces that do work in the sway."""
    travels = (travel_of(model, sway, load) for load in model.loads)
    moving = dict.fromkeys(each for each in travels if each.way is not None and each.size != 0)
    return {each: Sym(f"delta_{number}") for number, each in enumerate(moving, 1)}


def hinged_figure(sheet: FrameSheet, model: Model, sway: Sway, angles: Mapping[Run, Formula]) -> Scene:
    """The moved chords over their dashed first position, with the names of their `angles` and the forces' travels."""
    hinged = {name: replace(member, hinges=(True, True)) for name, member in model.core.members.items()}
    core = replace(model.core, members=hinged)

    def sampled(vector: Vector) -> complex:
        return complex(*(float(sheet.givens.sample(sympy.S(part))) for part in vector))

    def drawn(size: float) -> Scene:
        points = placed(core, _WIDTH * size, _HEIGHT * size, size)
        first, second = sway.leader.nodes[0], sway.leader.nodes[-1]
        origin = sampled(core.nodes[first])
        length_scale = abs(points[second] - points[first]) / abs(sampled(core.nodes[second]) - origin)
        shift_scale = _LARGEST_SHIFT * size / max(abs(sampled(shift)) for shift in sway.shifts.values())
        moved = {node: point + sampled(sway.shifts[node]) * shift_scale for node, point in points.items()}
        drawing = FrameDrawing(core, points, size_label)
        drawing.points = moved  # only now, so that the supports keep their first directions
        drawing.supports()
        canvas = drawing.canvas
        for member in core.members.values():
            if any(moved[node] != points[node] for node in member.nodes):
                canvas.line(points[member.start], points[member.end], pen=DASHED)
            canvas.line(moved[member.start], moved[member.end], pen=MEDIUM)
        for point in moved.values():
            symbols.hinge(canvas, point)
        for travel, name in named_travels(model, sway).items():
            assert travel.way is not None
            start = points[first] + (sampled(travel.point) - origin) * length_scale
            arrow = sampled(travel.way) * float(sheet.givens.sample(travel.size)) * shift_scale
            canvas.arrow(start, start + arrow, head=_HEAD)
            across = unit(arrow) * 1j
            spots = [(start, -arrow), (start + arrow / 2, across), (start + arrow / 2, -across), (start + arrow, arrow)]
            canvas.label_among(lower(name), spots)
        for run, name in angles.items():
            start, end = moved[run.nodes[0]], moved[run.nodes[-1]]
            normal = unit(end - start) * 1j
            middle_shift = (start + end - points[run.nodes[0]] - points[run.nodes[-1]]) / 2
            outward = normal if (middle_shift / normal).real >= 0 else -normal
            shares = (0.5, 0.35, 0.65, 0.2, 0.8)
            spots = [(start + (end - start) * share, way) for way in (outward, -outward) for share in shares]
            canvas.label_among(lower(name), spots)
        drawing.names()
        return titled(canvas, sheet.lead("hinged_caption"))

    return with_room(drawn)
