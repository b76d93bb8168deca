"""The figures of a problem on section forces: the system with its coordinates, and a part that is cut off."""

import cmath
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import sympy

from klausurwerk.algebra.formula import At, Formula, Sym
from klausurwerk.algebra.symbolic import Expr
from klausurwerk.algebra.units import PER_LENGTH, Dimension
from klausurwerk.drawing import dimensions, symbols
from klausurwerk.drawing.canvas import Canvas, unit
from klausurwerk.drawing.frame import FrameDrawing
from klausurwerk.drawing.room import Room
from klausurwerk.drawing.scene import HAIR, Rect, Referent, Scene, arc
from klausurwerk.mechanics.structure import Ask, Structure, numbers_of
from klausurwerk.mechanics.subdivide import divided, pieces_of
from klausurwerk.typeset.boxes import Box
from klausurwerk.typeset.lower import lower, name_box
from klausurwerk.working.frame.figures import dimensioned, placed, system_drawing, with_room
from klausurwerk.working.frame.sheet import FrameSheet
from klausurwerk.working.free_body import FreedForce, free_body
from klausurwerk.working.notation import size_label
from klausurwerk.working.statics.bodies import Element, Region
from klausurwerk.working.statics.state import State

_CUT = "the cut"  # the name of the node there
_KEPT = sympy.Rational(3, 4)  # the share of the region that the part has
_WIDTH, _HEIGHT = 54, 22  # mm, of the whole structure at the scale of the part
_FACE, _ARROW, _RADIUS, _SWEEP = 1.6, 7.0, 5.5, 0.85  # mm and radians, of the section forces
_CHAIN_OFFSETS = range(5, 24)  # mm from the region at which its dimension may stand


class CutLabels(NamedTuple):
    """The `numeral` of the region, the `coordinate`, and the `distance` from the cut to the region's end."""

    numeral: str
    coordinate: str
    distance: Formula


def system_figure(sheet: FrameSheet, coordinates: Mapping[str, Expr]) -> Scene:
    """The dimensioned structure, with the coordinate of each of those members at its start."""

    def drawn(size: float) -> Scene:
        drawing = system_drawing(sheet, size)
        drawing.canvas.place_labels()
        for member, x in coordinates.items():
            first = pieces_of(sheet.posed, member)[0]
            way = drawing.inward(first, 0)
            if x.name != "x":  # which is among the axes
                symbols.coordinate(
                    drawing.canvas, drawing.points[sheet.posed.members[first].start], way, way * 1j, x.name
                )
        return dimensioned(drawing)

    return with_room(drawn)


def free_body_figure(state: State) -> Scene:
    """The structure without its supports. Each reaction has its name, and points the way it counts."""
    structure = state.sheet.posed
    forces = [FreedForce(ask, name_box(state.name(ask))) for ask in structure.reactions]

    def drawn(roomy: float) -> Scene:
        drawing = FrameDrawing(structure, placed(structure, _WIDTH * roomy, _HEIGHT * roomy, roomy), size_label)
        drawing.force_length = _ARROW
        return free_body(drawing, forces, numbered=True).scene()

    return with_room(drawn)


def _part_of(system: Structure, piece: str, side: int, region: Region) -> Structure:
    """The members and loads of the region, and the piece up to the cut."""
    halves = (f"{piece} (before)", f"{piece} (behind)")
    whole = divided(system, piece, [(_CUT, 1 - _KEPT if side else _KEPT)], halves)
    inside = {each.name for each in region if each.kind == "node"}
    members = {
        name: member
        for name, member in whole.members.items()
        if name == halves[side] or Element("beam", name) in region or (member.bar and inside.issuperset(member.nodes))
    }
    nodes = {node: whole.nodes[node] for member in members.values() for node in member.nodes}
    loads = whole.loads_on(inside.intersection(nodes), members)
    return replace(whole, nodes=nodes, members=members, supports={}, loads=tuple(loads))


def _section_forces(canvas: Canvas, point: complex, outward: complex, side: int, index: str) -> None:
    """N, Q and M in their positive sense. The part on the start's side has the positive face."""
    names = {letter: name_box("_".join(filter(None, (letter, index)))) for letter in "NQM"}
    across, face = outward * 1j, point + outward * _FACE
    canvas.line(point - across * 1.2, point + across * 1.2, pen=HAIR)
    turn = arc(point, _RADIUS, -cmath.phase(outward) - _SWEEP, -cmath.phase(outward) + _SWEEP)
    arrows = {
        "N": (face + outward, face + outward * (_RADIUS + 4.5)),
        "Q": (face, face + across * _ARROW),
        "M": tuple(turn[::-1] if side else turn),
    }
    spots = {
        "N": [(arrows["N"][-1], way) for way in (outward, outward - across, outward + across)],
        "Q": [(arrows["Q"][-1], way) for way in (across + outward, outward, across)],
        "M": [(turn[-1], way) for way in (outward - across, -across, outward - 0.3 * across)],
    }
    for letter, points in arrows.items():
        canvas.arrow(*points, pen=symbols.FORCE_PEN, head=2.3)
        canvas.label_among(names[letter], spots[letter], gap=0.9, referent=Referent("load", points))


def _dimension(canvas: Canvas, start: complex, end: complex, text: Box) -> None:
    """The length of the cut region, as near to it as there is room."""
    room, normal = Room(canvas.shapes), unit(end - start) * 1j
    steps = [start + (end - start) * number / 12 for number in range(13)]

    def is_free(shift: complex) -> bool:
        label = Rect.centred((start + end) / 2 + shift + unit(shift) * 3, dimensions.room(text, 1) / 2 + 2j)
        return room.is_free(label) and all(room.is_free(Rect.around([each + shift]).grown(1.3)) for each in steps)

    shifts = [way * offset for offset in _CHAIN_OFFSETS for way in (normal, -normal)]
    shift = next(filter(is_free, shifts), shifts[-1])
    dimensions.chain(canvas, [start + shift, end + shift], [text], unit(shift))


def cut_figure(state: State, piece: str, side: int, region: Region, forces: Sequence[Ask], labels: CutLabels) -> Scene:
    """The part on one side of a cut in the piece, with the `forces` on it by name."""
    sheet, system = state.sheet, state.system
    part, node = _part_of(system, piece, side, region), system.members[piece].nodes[side]
    stated = {abs(float(sheet.givens.sample(each))) for load in system.loads for each in numbers_of(load).values()}

    def size(value: Expr, dimension: Dimension) -> Box:
        """A load that varies has no fixed value at the cut."""
        is_at_cut = dimension == PER_LENGTH and abs(float(sheet.givens.sample(value))) not in stated
        return lower(At("q", 0, Sym(labels.coordinate))) if is_at_cut else lower(sheet.formula(value), slash=True)

    def drawn(roomy: float) -> Scene:
        points = placed(system, _WIDTH * roomy, _HEIGHT * roomy, 1.5 * roomy)
        far = points[system.members[piece].nodes[1 - side]]
        points[_CUT] = points[node] + (far - points[node]) * float(_KEPT)
        drawing = FrameDrawing(part, {each: points[each] for each in part.nodes}, size)
        drawing.force_length, drawing.load_height = _ARROW, 4.0
        drawing.members(fibre=True)
        _section_forces(drawing.canvas, points[_CUT], unit(far - points[node]), side, labels.numeral)
        drawing.loads()
        for force in sorted(forces, key=lambda force: force.quantity != "RM"):
            holder, _, way, sign = next(each for each in state.statics.forces[force] if each.holder in region)
            place = holder.name if holder.kind == "node" else system.members[holder.name].nodes[holder.side]
            if place in part.nodes:
                drawing.arrow(place, way, sign, name_box(state.name(force)), below=True)
        drawing.hinges()
        drawing.canvas.place_labels()
        start, end = (points[_CUT], points[node]) if side else (points[node], points[_CUT])
        _dimension(drawing.canvas, start, end, lower(labels.distance, slash=True))
        return drawing.canvas.scene()

    return with_room(drawn)
