"""The bodies of a structure drawn apart: with all forces for the solution, and bare as the area for a sketch."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace

from klausurwerk.drawing.canvas import AROUND
from klausurwerk.drawing.frame import FrameDrawing
from klausurwerk.drawing.members import clearance
from klausurwerk.drawing.scene import DOWN, Rect, Scene
from klausurwerk.mechanics.loads import LoadOnNode
from klausurwerk.mechanics.structure import Ask, Structure
from klausurwerk.typeset.lower import name_box
from klausurwerk.working.frame.figures import placed, with_room
from klausurwerk.working.free_body import FreedForce, draw_force, free_body
from klausurwerk.working.notation import size_label
from klausurwerk.working.statics.bodies import Bodies, Element, Region

# All in mm
_WIDEST = 120.0  # of a row of bodies without its outer arrows
_HEIGHT, _TALLEST = 30.0, 50.0  # of such a row: as usual, and at most
_LONGEST, _SHORTEST = 48.0, 9.0  # of a member
_GAP, _ROW_GAP = 27.0, 32.0  # between two bodies, and between two rows of them
_WIDE_GAP = 35.0  # where a moment is passed on too
_ARROW = 7.5
_MARGIN = 18 + 20j  # around the bare bodies, for a student's arrows
_NIL = 1e-9
_COPY = "'"  # a node that a body shares with another has one more of these


class _BodiesDrawing(FrameDrawing):
    force_length = _ARROW

    def names(self) -> None:
        self.hinges()
        for node, point in self.points.items():
            ways = sorted(AROUND, key=lambda way: -round(min(clearance(way, self.taken[node]), 1.2), 3))
            self.canvas.name(node.rstrip(_COPY), point, *ways, gap=1.6)


class Exploded:
    """The `posed` structure without its bars and supports, and with a copy of a node for each body that meets there.

    The pin at the far end of a bar is a body only if it is among the `anchors`.
    """

    def __init__(self, posed: Structure, bodies: Bodies, anchors: Collection[str] = ()) -> None:
        self.posed, self.bodies = posed, bodies
        far_ends = [Region([Element("node", node)]) for node in posed.nodes if bodies.is_anchor(node)]
        self.regions = [each for each in bodies.regions if each not in far_ends or min(each).name in anchors]
        members = {
            name: replace(
                member,
                start=self.node_of(Element("tip", name, 0)),
                end=self.node_of(Element("tip", name, 1)),
                hinges=(False, False),
                slides=(),
            )
            for name, member in posed.members.items()
            if not member.bar
        }
        self.groups = [
            tuple(sorted({self.node_of(each) for each in region if each.kind != "beam"})) for region in self.regions
        ]
        nodes = {node: posed.nodes[node.rstrip(_COPY)] for group in self.groups for node in group}
        loads = (load for load in posed.loads if not isinstance(load, LoadOnNode) or load.node in nodes)
        on_beams = (load for load in loads if getattr(load, "member", None) in (None, *members))
        self.structure = replace(posed, nodes=nodes, members=members, supports={}, loads=tuple(on_beams))

    def node_of(self, element: Element) -> str:
        """The node, or the copy of it, at which a node or a member's tip is drawn."""
        if element.kind == "node":
            return element.name
        node = self.posed.members[element.name].nodes[element.side]
        number = next(number for number, region in enumerate(self.regions) if element in region)
        return node if Element("node", node) in self.regions[number] else node + _COPY * (number + 1)

    def _scale(self, boxes: Sequence[Rect], gap: float, size: float) -> float:
        """The mm for a unit of length: so that all bodies fit in one row, unless a member would get too short."""
        points = self.structure.points
        lengths = [abs(points[each.end] - points[each.start]) for each in self.structure.members.values()]
        widths, height = [box.size.real or _NIL for box in boxes], Rect.around(points.values()).size.imag or _NIL
        in_one_row = (_WIDEST - gap * (len(boxes) - 1)) / sum(widths)
        ample = min(in_one_row, size * _HEIGHT / height, size * _LONGEST / max(lengths))
        return min(max(ample, size * _SHORTEST / min(lengths)), _WIDEST / max(widths), _TALLEST / height)

    def points(self, size: float) -> dict[str, complex]:
        """The nodes in mm: the bodies from left to right at their own heights, in as many rows as they need."""
        points = self.structure.points
        boxes = {group: Rect.around(points[node] for node in group) for group in self.groups}
        gap = (_WIDE_GAP if any(member.slides for member in self.posed.members.values()) else _GAP) * size**0.5
        scale = self._scale(list(boxes.values()), gap, size)
        rows, left = [dict[str, complex]()], 0.0
        for group in sorted(boxes, key=lambda group: boxes[group].centre.real):
            width = boxes[group].size.real * scale
            if left and left + width > _WIDEST + 0.01:
                rows, left = [*rows, {}], 0
            rows[-1] |= {node: left + (points[node] - boxes[group].left) * scale for node in group}
            left += width + gap
        found, top = dict[str, complex](), 0.0
        for row in rows:
            box = Rect.around(row.values())
            found |= {node: point + DOWN * (top - box.top) for node, point in row.items()}
            top += box.size.imag + _ROW_GAP
        return found

    def _drawing(self, size: float) -> _BodiesDrawing:
        drawing = _BodiesDrawing(self.structure, self.points(size), size_label)
        drawing.members()
        for node in (node for node in drawing.points if not self.structure.ends_at(node)):
            drawing.joint(node)
        return drawing

    def blank(self) -> Scene:
        drawing = self._drawing(1)
        drawing.ticks()
        drawing.names()
        box = Rect.around(drawing.points.values())
        return drawing.canvas.scene(complex(box.left, box.top) - _MARGIN, complex(box.right, box.bottom) + _MARGIN)

    def with_forces(self, name: Callable[[Ask], str], size: float) -> Scene:
        """Each force points the way in which it counts, and a bar pulls."""
        drawing, sample = self._drawing(size), self.posed.givens.sample
        shown = Region().union(*self.regions)
        acting = [
            (force, action, self.node_of(action.holder), name_box(name(force)))
            for force, actions in self.bodies.forces.items()
            for action in actions
            if action.holder in shown
        ]
        for _, action, node, text in (each for each in acting if each[0].quantity == "N"):
            drawing.pulled(node, action.sign * complex(*(float(sample(part)) for part in action.way or ())), text)
        drawing.loads()
        # The arc of a moment goes first, because a force can stand beyond it.
        for force, action, node, text in sorted(acting, key=lambda each: each[1].way is not None):
            if force.is_reaction:
                draw_force(drawing, self.posed, FreedForce(force, text))
            elif force.quantity != "N":
                drawing.arrow(node, action.way, action.sign, text, below=True)
        drawing.names()
        return drawing.canvas.scene()


def _whole_truss(posed: Structure, size: float) -> FrameDrawing:
    drawing = FrameDrawing(posed, placed(posed, 80 * size, _HEIGHT * size, size), size_label)
    drawing.force_length = _ARROW
    return drawing


def _has_beams(structure: Structure) -> bool:
    return not all(member.bar for member in structure.members.values())


def free_bodies(posed: Structure, bodies: Bodies, name: Callable[[Ask], str], anchors: Collection[str]) -> Scene:
    """The Freikörperbild with each force by its name. A truss stays in one piece."""
    if _has_beams(posed):
        exploded = Exploded(posed, bodies, anchors)
        return with_room(lambda size: exploded.with_forces(name, size))
    forces = [FreedForce(ask, name_box(name(ask))) for ask in posed.reactions]
    return with_room(lambda size: free_body(_whole_truss(posed, size), forces, numbered=True).scene())


def blank_bodies(posed: Structure, bodies: Bodies) -> Scene:
    """The bare bodies, for a student to draw the forces on."""
    if _has_beams(posed):
        return Exploded(posed, bodies).blank()
    drawing = _whole_truss(posed.under(), 1)
    box = Rect.around(drawing.points.values())
    return free_body(drawing, ()).scene(complex(box.left, box.top) - _MARGIN, complex(box.right, box.bottom) + _MARGIN)
