"""The figure of a rigid body on its rods, and its free body."""

from collections.abc import Iterable
from dataclasses import replace

from klausurwerk.algebra.symbolic import Expr
from klausurwerk.algebra.units import NONE
from klausurwerk.drawing import symbols
from klausurwerk.drawing.canvas import unit
from klausurwerk.drawing.frame import FrameDrawing
from klausurwerk.drawing.scene import Scene
from klausurwerk.mechanics.structure import Structure
from klausurwerk.methods.rigid_beam.model import HeldBody
from klausurwerk.typeset.boxes import Box
from klausurwerk.typeset.lower import name_box
from klausurwerk.working.conventions import conventions_of
from klausurwerk.working.frame.figures import dimensioned, placed, with_room
from klausurwerk.working.frame.naming import PLAIN, force_name
from klausurwerk.working.frame.sheet import FrameSheet
from klausurwerk.working.free_body import FreedForce, free_body
from klausurwerk.working.notation import size_label

_POSED = 100.0, 48.0  # mm, the width and height of the structure on the sheet
_FREED = 66.0, 40.0  # mm, and with its rods, of which the free body is a part
_OVER_LOAD = 4.0  # mm that an arrow is longer, to stand out from a line load


def _warmings(structure: Structure) -> dict[tuple[str, ...], Box]:
    def size(value: Expr) -> Box:
        return size_label(value if structure.givens.sample(value) > 0 else -value, NONE)

    return {(each.member,): size(each.uniform) for each in structure.heatings}


def system_figure(sheet: FrameSheet, body: HeldBody) -> Scene:
    """The figure that poses the problem. A rigid beam is drawn thick, and has no dashed fibre."""
    structure = sheet.posed

    def draw(size: float) -> Scene:
        drawing = FrameDrawing(structure, placed(structure, _POSED[0] * size, _POSED[1] * size, size), size_label)
        drawing.thick, drawing.conventions = body.beams, conventions_of(structure, sheet.parts)
        drawing.members()
        drawing.supports()
        drawing.ticks()
        drawing.loads()
        drawing.names()
        drawing.number_members()
        drawing.member_labels(_warmings(structure))
        return dimensioned(drawing)

    return with_room(draw)


def _alone(structure: Structure, nodes: Iterable[str], beams: Iterable[str]) -> Structure:
    """The body without its rods, under the forces that act on it."""
    alone = replace(
        structure,
        nodes={node: structure.nodes[node] for node in nodes},
        members={name: structure.members[name] for name in beams},
    )
    supports = {node: support for node, support in structure.supports.items() if node in alone.nodes}
    return replace(alone, supports=supports, loads=structure.loads_on(alone.nodes, alone.members))


def free_body_figure(sheet: FrameSheet, body: HeldBody) -> Scene:
    """The body with its loads, and with each rod force and reaction in its positive direction."""
    whole, alone = sheet.posed, _alone(sheet.posed, body.nodes, body.beams)

    def draw(size: float) -> Scene:
        points = placed(whole, _FREED[0] * size, _FREED[1] * size, size)
        drawing = FrameDrawing(alone, {node: points[node] for node in alone.nodes}, size_label)
        drawing.thick = body.beams
        for rod in body.rods:
            way = unit(points[rod.anchor] - points[rod.node])
            drawing.taken[rod.node].append(way)
            text = name_box(force_name(whole, rod.force, PLAIN))
            is_loaded = any(alone.varies(name, "Q") for name, _ in alone.ends_at(rod.node))
            length = symbols.FORCE_LENGTH + (_OVER_LOAD if is_loaded and way.imag < 0 else 0)
            symbols.force(drawing.canvas, points[rod.node], way, text, pulling=True, gap=1.2, length=length)
        reactions = [FreedForce(each, name_box(force_name(whole, each, PLAIN))) for each in alone.reactions]
        canvas = free_body(drawing, reactions, whole=whole)
        if not body.beams:
            symbols.hinge(canvas, points[body.origin])
        return canvas.scene()

    return with_room(draw)
