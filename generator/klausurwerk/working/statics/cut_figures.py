"""The figures of a Ritter cut: its line in the truss, and the part that it sets free, with its forces and poles."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from itertools import pairwise

from klausurwerk.drawing import symbols
from klausurwerk.drawing.canvas import AROUND, unit
from klausurwerk.drawing.cut_line import cut_line
from klausurwerk.drawing.members import Namer, clearance
from klausurwerk.drawing.scene import DASHED, SOLID, Pen, Rect, Referent, Scene
from klausurwerk.drawing.system import SystemDrawing, fitted
from klausurwerk.mechanics.directions import Vector
from klausurwerk.mechanics.loads import LoadOnNode
from klausurwerk.mechanics.structure import Ask, Structure
from klausurwerk.typeset.boxes import Box, words
from klausurwerk.working.free_body import FreedForce, draw_force, with_room
from klausurwerk.working.notation import size_label

Names = Callable[[Ask], Box]

# All in mm
_WIDTH, _HEIGHT = 60.0, 34.0  # of the truss with the line of the cut
_LEAST_WIDTH, _AROUND = 36.0, 28.0  # the second is for its supports and the gap to the next figure
_PART_BAR = 19.0  # of a usual bar in the figure of the part
_DIMENSION = 8.0  # that a dimension needs for its label
_PART_WIDTH, _PART_HEIGHT = 66.0, 48.0
_ARROW = 7.0
_POLE_RADIUS, _POLE_RING = 0.55, 1.6
_CUT_PEN = Pen(0.5, dashed=True)
_FURTHEST_POLE = 1.6  # times the size of the truss, from its middle; a pole beyond that is not drawn


def cut_members(truss: Structure, nodes: Collection[str]) -> dict[str, tuple[str, str]]:
    """The bars that join the nodes to the others, each with its end among them and its other end."""
    ends = {name: member.nodes for name, member in truss.members.items()}
    return {name: (a, b) if a in nodes else (b, a) for name, (a, b) in ends.items() if (a in nodes) != (b in nodes)}


def cut_figure(truss: Structure, nodes: Collection[str], name: str, room: float) -> Scene:
    """The truss with the line of the cut, which is called `name`. It tries to stay within `room` mm."""
    width = min(_WIDTH, max(_LEAST_WIDTH, room - _AROUND))

    def drawn(size: float) -> Scene:
        drawing = SystemDrawing(truss, fitted(truss, width * size, _HEIGHT * size, width * size), size_label)
        canvas, points = drawing.canvas, drawing.points
        drawing.members()
        drawing.supports()
        drawing.hinges()
        for stroke in cut_line(points, [member.nodes for member in truss.members.values()], nodes):
            canvas.line(*stroke, pen=_CUT_PEN)
            is_ring = stroke[0] == stroke[-1]
            spots = [(stroke[0], stroke[0] - stroke[1]), (stroke[-1], stroke[-1] - stroke[-2])]
            if is_ring:
                centre = Rect.around(stroke).centre
                spots = [(point, point - centre) for point in sorted(stroke[::4], key=lambda point: point.imag)]
            canvas.label_among(words(name), sorted(spots, key=lambda spot: round(spot[0].imag)), gap=0.8)
        return canvas.scene()

    return with_room(drawn)


def _part(truss: Structure, nodes: Collection[str], poles: Mapping[str, Vector]) -> Structure:
    """The part with its loads. The poles are further nodes, so that they are dimensioned."""
    return replace(
        truss,
        nodes={**{node: point for node, point in truss.nodes.items() if node in nodes}, **poles},
        members={name: member for name, member in truss.members.items() if set(member.nodes) <= set(nodes)},
        supports={},
        loads=tuple(load for load in truss.loads if isinstance(load, LoadOnNode) and load.node in nodes),
    )


def _near(truss: Structure, poles: Mapping[str, Vector]) -> dict[str, Vector]:
    box, points = Rect.around(truss.points.values()), replace(truss, nodes=poles).points
    return {name: poles[name] for name in poles if abs(points[name] - box.centre) <= _FURTHEST_POLE * abs(box.size)}


def _shortest_dimension(part: Structure) -> float:
    points = part.points.values()
    places = sorted(point.real for point in points), sorted(point.imag for point in points)
    return min(high - low for axis in places for low, high in pairwise(axis) if high - low > 1e-9)


def _lead_to(drawing: SystemDrawing, pole: str, start: complex, tip: complex) -> None:
    """Extends the line of a bar force, from `start` to the `tip` of its arrow, to a pole that lies on it."""
    share = (drawing.points[pole] - start) / (tip - start)
    if abs(share.imag) < 1e-6 and not -1e-6 < share.real < 1:
        drawing.canvas.line(tip if share.real > 0 else start, drawing.points[pole], pen=DASHED)
        drawing.taken[pole].append(unit(start - drawing.points[pole]))


def part_figure(
    truss: Structure,
    nodes: Collection[str],
    poles: Mapping[str, Vector],
    names: Names,
    namer: Namer = size_label,
) -> Scene:
    """The free body of the nodes, with the cut bars in tension. `names` labels the forces, and `namer` the loads."""
    poles, cut = _near(truss, poles), cut_members(truss, nodes)
    part = _part(truss, nodes, poles)
    places = {**truss.points, **part.points}
    lengths = sorted(abs(places[member.end] - places[member.start]) for member in truss.members.values())
    box = Rect.around([*part.points.values(), *((places[a] + places[b]) / 2 for a, b in cut.values())])
    usual = max(_PART_BAR / lengths[len(lengths) // 3], _DIMENSION / _shortest_dimension(part))
    scale = min(usual, _PART_WIDTH / (box.size.real or 1e-9), _PART_HEIGHT / (box.size.imag or 1e-9))

    def drawn(size: float) -> Scene:
        points = {node: (point - complex(box.left, box.top)) * scale * size for node, point in places.items()}
        drawing = SystemDrawing(part, {node: points[node] for node in part.nodes}, namer)
        drawing.force_length, canvas = _ARROW, drawing.canvas
        drawing.members()
        for member, (inner, outer) in cut.items():
            start, way = points[inner], unit(points[outer] - points[inner])
            tip = start + way * min(1.7 * _ARROW, 0.62 * abs(points[outer] - start))
            canvas.arrow(start, tip, pen=symbols.FORCE_PEN, head=2.6)
            drawing.taken[inner].append(way)
            spots = [(tip - way * back, way * turn) for back in (1.5, -1, 4) for turn in (-1j, 1j)] + [(tip, way)]
            canvas.label_among(names(Ask(member, "N", 0)), spots, 1.2, referent=Referent("load", (start, tip)))
            for pole in poles:
                _lead_to(drawing, pole, start, tip)
        drawing.loads()
        for force in (force for force in truss.reactions if force.owner in nodes):
            draw_force(drawing, truss, FreedForce(force, names(force)))
        for node, point in drawing.points.items():
            if node in poles:
                canvas.circle(point, _POLE_RING)
            if node in nodes:
                symbols.hinge(canvas, point)
            else:
                canvas.circle(point, _POLE_RADIUS, SOLID)
            ways = sorted(AROUND, key=lambda way: -round(min(clearance(way, drawing.taken[node]), 1.2), 3))
            canvas.name(node, point, *ways, gap=2.0 if node in poles else 1.6)
        drawing.namer = size_label
        drawing.dimension(1)
        drawing.dimension(0)
        return canvas.scene()

    return with_room(drawn)
