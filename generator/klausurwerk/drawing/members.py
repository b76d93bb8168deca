"""Draws the members of a plane structure, and keeps account of the room that is left around each node."""

import cmath
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import pairwise
from math import sin

from klausurwerk.algebra.symbolic import Expr
from klausurwerk.algebra.units import Dimension
from klausurwerk.drawing import symbols
from klausurwerk.drawing.canvas import Canvas, unit
from klausurwerk.drawing.scene import DASHED, DOWN, RIGHT, SOLID, THICK, Pen, Rect, Referent, Shape
from klausurwerk.mechanics.directions import Direction
from klausurwerk.mechanics.structure import Structure
from klausurwerk.typeset.boxes import Box

WAYS: dict[Direction, complex] = {"x": RIGHT, "z": DOWN}  # on the page, a point or direction is x + iz in mm
_SLIDE_OFFSET = 4.5  # mm from its node to the symbol of a sliding end
_WEDGE = 2.5  # mm, the legs of the triangle in a rigid corner
_FLATTEST_CORNER = 2.9  # radians between two members; a flatter corner gets no triangle
_HINGE_BESIDE, _HINGE_OFF_CORNER = 1.4, 4.0  # mm from a rigid node to the hinge of a further member
_ROPE, _BAR = Pen(0.22), Pen(0.5)
ROOMY = 1.0  # radians to the nearest thing at a node that a symbol needs

Namer = Callable[[Expr, Dimension], Box]  # makes the label for a value


def clearance(way: complex, taken: Iterable[complex]) -> float:
    """The angle from a direction to the nearest of those taken."""
    return min((abs(cmath.phase(way / other)) for other in taken), default=cmath.pi)


def is_plain_release(structure: Structure, node: str) -> bool:
    """Whether a straight beam has one release of N or Q at the node, and nothing else happens there."""
    ends = structure.ends_at(node)
    freed = [quantity for name, side in ends for quantity in structure.members[name].freed(side)]
    if len(ends) != 2 or freed not in (["N"], ["Q"]) or node in structure.supports:
        return False
    first, second = (structure.points[structure.members[name].nodes[1 - side]] for name, side in ends)
    is_straight = clearance(first - structure.points[node], [structure.points[node] - second]) < 1e-6
    return is_straight and all(load.node != node for load in structure.node_loads)


class MemberDrawing:
    """`points` are the nodes on the page. `taken` has for each node the directions in which something is drawn."""

    def __init__(self, structure: Structure, points: Mapping[str, complex], namer: Namer) -> None:
        self.structure, self.points, self.namer = structure, points, namer
        self.canvas = Canvas()
        self.taken = {
            node: [
                unit(points[structure.members[name].nodes[1 - side]] - point) for name, side in structure.ends_at(node)
            ]
            for node, point in points.items()
        }
        self._arcs: set[tuple[str, complex]] = set()  # where a moment's arrow curves round a node
        self._pins: list[complex] = []  # the hinges, which are drawn last
        self._support_shapes: dict[str, list[Shape]] = {}

    def _solid(self, node: str) -> list[complex]:
        """The directions taken, except by a moment's arc: an arrow can stand beyond that."""
        return [way for way in self.taken[node] if (node, way) not in self._arcs]

    def _free_way(self, node: str, *wishes: complex, needed: float = ROOMY) -> complex:
        """Takes the first of the wished directions that has the room needed, or else the one with the most."""
        room = {way: clearance(way, self._solid(node)) for way in wishes}
        way = next((way for way in wishes if room[way] >= needed), max(wishes, key=room.__getitem__))
        self.taken[node].append(way)
        return way

    def members(self, *, cut: Sequence[str] = (), fibre: bool = False) -> None:
        """Draws all members. `cut` ones are dashed. `fibre` adds the Strichelfaser on the local +z side."""
        for name, member in self.structure.members.items():
            start, end = (self.points[node] for node in member.nodes)
            self.canvas.line(start, end, pen=DASHED if name in cut else self.pen(name))
            along, aside = unit(end - start), 1j * max(1.2, self.pen(name).width / 2 + 0.8)
            if fibre and not member.bar:
                self.canvas.line(start + along * (2.2 + aside), end + along * (-2.2 + aside), pen=DASHED)
            self._pins += [self.hinge_point(name, side) for side in (0, 1) if member.hinged(side)]
        for node, point in self.points.items():
            for first, second in self._corners(node):
                self.canvas.polygon(point, point + first * _WEDGE, point + second * _WEDGE, pen=SOLID)
        for name, member in self.structure.members.items():
            for side in {slide.side for slide in member.slides}:
                self._releases(name, side)

    def _releases(self, name: str, side: int) -> None:
        """The symbols of an end that can slide. They stand beside the node if anything else happens there."""
        member, way = self.structure.members[name], self.inward(name, side)
        node = member.nodes[side]
        offset = 0 if is_plain_release(self.structure, node) else _SLIDE_OFFSET
        for index, quantity in enumerate(slide.quantity for slide in member.slides if slide.side == side):
            draw = symbols.normal_release if quantity == "N" else symbols.shear_release
            draw(self.canvas, self.points[node] + way * (offset + index * _SLIDE_OFFSET), way)

    def _corners(self, node: str) -> list[tuple[complex, complex]]:
        """The directions of each two neighbouring members that form a rigid corner at the node."""
        ways = sorted((self.inward(*end) for end in self.structure.rigid_at(node)), key=cmath.phase)
        return [(a, b) for a, b in pairwise(ways + ways[:1]) if 1e-6 < cmath.phase(b / a) < _FLATTEST_CORNER]

    def referent(self, *names: str) -> Referent:
        """A member or a straight run of members, as that which a label names."""
        lines = {name: tuple(map(self.points.__getitem__, each.nodes)) for name, each in self.structure.members.items()}
        others = tuple(line for name, line in lines.items() if name not in names)
        return Referent("member", tuple(point for name in names for point in lines[name]), others)

    def pen(self, name: str) -> Pen:
        member = self.structure.members[name]
        return _ROPE if member.rope else _BAR if member.bar else THICK

    def inward(self, name: str, side: int) -> complex:
        """The direction from one end of a member to the other."""
        nodes = self.structure.members[name].nodes
        return unit(self.points[nodes[1 - side]] - self.points[nodes[side]])

    def hinge_point(self, name: str, side: int) -> complex:
        """Where a hinge is drawn: on its node, or beside it if the node is rigid for other members."""
        node = self.structure.members[name].nodes[side]
        if not self._runs_through(node) and (node, "phi") not in self.structure.restraints:
            return self.points[node]
        way = self.inward(name, side)
        angle = clearance(way, (self.inward(*end) for end in self.structure.rigid_at(node)))
        beside = _HINGE_BESIDE / max(sin(min(angle, cmath.pi / 2)), _HINGE_BESIDE / _HINGE_OFF_CORNER)
        return self.points[node] + way * (_HINGE_OFF_CORNER if self._corners(node) else beside)

    def _runs_through(self, node: str) -> bool:
        """Whether a beam is continuous at the node, and so must not look hinged there."""
        return len(self.structure.rigid_at(node)) > 1

    def outside(self, name: str, axis: complex) -> complex:
        """The way along an axis that leads upwards, or else away from the middle of the structure."""
        if abs(axis.imag) > 0.3:
            return axis if axis.imag < 0 else -axis
        middle = sum(self.points[node] for node in self.structure.members[name].nodes) / 2
        away = (middle - Rect.around(self.points.values()).centre).real - 0.01
        return axis if axis.real * away > 0 else -axis

    def hinges(self) -> None:
        for point in dict.fromkeys(self._pins):
            symbols.hinge(self.canvas, point)
