"""The symbol of each kind of load, and the arrows of forces and moments.

A kind without a symbol of its own is drawn as its effects. To give it one, register a method like `_node_load`.
"""

import cmath
from collections.abc import Mapping
from functools import singledispatchmethod

import sympy

from klausurwerk.algebra.units import FORCE, MOMENT
from klausurwerk.drawing import symbols
from klausurwerk.drawing.angles import AcuteAngle, acute_angle, mark_angle, reference_of
from klausurwerk.drawing.canvas import unit
from klausurwerk.drawing.line_loads import LineLoadDrawing, is_projected
from klausurwerk.drawing.members import Namer, clearance
from klausurwerk.drawing.room import Room
from klausurwerk.drawing.scene import DOWN, HAIR, UP, Pen, Rect, Referent, arc
from klausurwerk.mechanics.course_loads import InclinedForce, PolynomialLoad, ProjectedLoad
from klausurwerk.mechanics.directions import AXES, Vector
from klausurwerk.mechanics.loads import LineLoad, Load, LoadOnMember, LoadOnNode, NodeLoad
from klausurwerk.mechanics.structure import Structure
from klausurwerk.typeset.boxes import Box

_SLANT_EXTRA = 4.0  # mm by which an inclined arrow is longer, so that its angle has room
_ANGLE_RADIUS, _DEEPEST = 6.5, 14.0  # mm; the latter is the most that an arrow grows to pass through a line load
_FLAT = 0.6  # radians; a smaller angle needs longer legs for its label
_END_RADIUS, _END_SWEEP = 3.6, 0.9  # mm and radians to each side, of a moment that is drawn across a member's end
_LONGER, _HALO = 1.6, 1.7  # within a line load: the factor on that angle, and the mm of white around the head
_BY_TIP = (-1.0, 1.5, 4.0)  # mm beyond the tip of an arrow in a cut bar at which its label may stand
_END_SHIFT = 2.2  # mm from the node to the centre of that arc


class LoadDrawing(LineLoadDrawing):
    moment_ways: tuple[complex, ...] = (UP, DOWN)
    force_length = symbols.FORCE_LENGTH

    def __init__(self, structure: Structure, points: Mapping[str, complex], namer: Namer) -> None:
        super().__init__(structure, points, namer)
        self._end_moments: list[tuple[str, complex]] = []  # each as its node and the direction of its member

    def loads(self) -> None:
        """Draws the loads on members first, so that the arrows at the nodes can stand clear of them."""
        for load in sorted(self.structure.loads, key=lambda load: is_projected(self.structure, load)):
            if isinstance(load, LoadOnMember):
                self.load(load)
        self.node_loads(*self.points)

    def node_loads(self, *nodes: str) -> None:
        for load in sorted(self.structure.loads, key=lambda load: not isinstance(load, InclinedForce)):
            if isinstance(load, LoadOnNode) and load.node in nodes:
                self.load(load)

    @singledispatchmethod
    def load(self, load: Load) -> None:
        """Draws one load by the method that is registered for its class. Temperatures and settlements get no arrow."""
        for effect in () if load.is_basic else load.effects(self.structure):
            self.load(effect)

    @load.register
    def _node_load(self, load: NodeLoad) -> None:
        if (value := self.structure.givens.sample(load.value)) != 0:
            sign = 1 if value > 0 else -1
            text = self.namer(sign * load.value, MOMENT if load.direction == "phi" else FORCE)
            self.arrow(load.node, AXES[load.direction], sign, text)

    @load.register
    def _line_load(self, load: LineLoad) -> None:
        self.linear_block(load)

    @load.register
    def _projected_load(self, load: ProjectedLoad) -> None:
        self.projected_block(load)

    @load.register
    def _polynomial_load(self, load: PolynomialLoad) -> None:
        self.curved_block(load)

    @load.register
    def _inclined_force(self, load: InclinedForce) -> None:
        givens = self.structure.givens
        if (value := givens.sample(load.value)) == 0:
            return
        sign, axis = 1 if value > 0 else -1, (sympy.cos(load.angle), -sympy.sin(load.angle))
        self.arrow(load.node, axis, sign, self.namer(sign * load.value, FORCE), angle=acute_angle(givens, load.angle))

    def _is_clamped_end(self, node: str) -> bool:
        """Whether one beam ends there in a clamp, with bars pinned to it. A moment plainly acts on that beam."""
        beams, members = self.structure.beams_at(node), self.structure.ends_at(node)
        return (node, "phi") in self.structure.restraints and len(beams) == 1 and len(members) > 1

    def _beyond_end(self, node: str) -> list[complex]:
        """Where a moment at the end of a member goes: straight on, or higher up if a support stands below."""
        if self._is_clamped_end(node):
            return [-self.inward(*self.structure.beams_at(node)[0])]
        if len(self.structure.ends_at(node)) != 1:
            return []
        onward = -self.taken[node][0]
        return [unit(onward + 0.6 * UP) if onward.real and clearance(DOWN, self.taken[node]) < 0.01 else onward]

    def _moment(self, node: str, counter_clockwise: bool, text: Box) -> None:
        """A moment around its node. At a hinge, or where something is in the way, it crosses its member's end."""
        point, rigid = self.points[node], self.structure.rigid_at(node)
        support = Room(self._support_shapes.get(node, ()))
        wishes = [*self._beyond_end(node), *(each for each in self.moment_ways if (node, each) not in self._arcs), UP]
        clear = [
            way
            for way in wishes
            if all(support.is_free(Rect.around([each])) for each in symbols.moment_arc(point, way))
        ]
        is_on_hinge = len(rigid) == 1 and len(self.structure.ends_at(node)) > 1 and not self._is_clamped_end(node)
        is_hemmed_in = node in self._support_shapes and all(clearance(way, self._solid(node)) < 1 for way in clear)
        is_second = any(other == node for other, _ in self._arcs)
        if rigid and (is_on_hinge or is_hemmed_in or is_second):
            self.end_moment(node, self.inward(*rigid[0]), counter_clockwise, text)
            return
        way = self._free_way(node, *(clear or wishes), needed=1.4)
        symbols.moment(self.canvas, point, way, counter_clockwise, text)
        self._arcs.add((node, way))

    def arrow(
        self,
        node: str,
        axis: Vector | None,
        sign: int,
        text: Box,
        *,
        below: bool = False,
        angle: AcuteAngle | None = None,
    ) -> None:
        """A force along an axis, or else a moment, on the side of the node that has room.

        A reaction goes `below`, and an inclined force shows its `angle`.
        """
        point = self.points[node]
        if axis is None:
            self._moment(node, sign > 0, text)
            return
        along = complex(*(float(self.structure.givens.sample(part)) for part in axis))
        way = along * sign
        down = along if along.imag > 0 else -along
        wishes = (down, -down) if below and along.imag else (-way, way)
        if angle:
            self._inclined_arrow(node, way, wishes, text, angle)
            return
        others = self._solid(node)
        side = self._free_way(node, *wishes, needed=0.5 if self._covered.get((node, wishes[0])) else 0.7)
        if clearance(side, others) < 0.2:  # a member or another arrow lies there, so this one goes beside it
            beside = max((side * 1j, side * -1j), key=lambda aside: clearance(unit(side + aside), others))
            self.taken[node].append(unit(side + beside))
            out = 3.6 + self._covered.get((node, beside), 0)
            self.canvas.line(point, point + beside * (out + 1), pen=HAIR)
            self.force(point + beside * out, way, text, side == way, 0)
        else:
            gap = 1.2 + max(
                self._covered.get((node, side), 0), symbols.MOMENT_RADIUS if (node, side) in self._arcs else 0
            )
            self.force(point, way, text, side == way, gap)

    def _depth_of_blocks(self, node: str, side: complex) -> float:
        """The mm that an arrow on that side of the node runs through line loads."""
        loaded = {load.member for load in (*self.structure.line_loads, *self.structure.power_loads)}
        ways = [self.inward(*end) for end in self.structure.ends_at(node) if end[0] in loaded]
        depths = (
            reach / (side / up).real
            for (at, up), reach in self._covered.items()
            if at == node and (side / up).real > 0.2 and any((way / up).imag * (side / up).imag > 0 for way in ways)
        )
        return min(max(depths, default=0), _DEEPEST)

    def _inclined_arrow(
        self, node: str, way: complex, wishes: tuple[complex, complex], text: Box, angle: AcuteAngle
    ) -> None:
        """Its angle stands at the node. Where a load or a member is in the way, it stands at the far end."""
        point, others = self.points[node], self._solid(node)
        members = others[: len(self.structure.ends_at(node))]
        blocks = [up for (at, up), reach in self._covered.items() if at == node and reach]
        hindrances = [each for each in others if each in members or clearance(each, blocks) >= 0.7]
        side = next((each for each in wishes if clearance(each, hindrances) > 0.4), None)
        side = side or max(wishes, key=lambda each: clearance(each, hindrances))
        is_beside = clearance(side, hindrances) < 0.15  # it would run along a member
        if is_beside:
            aside = min((side * 1j, side * -1j), key=lambda each: each.imag)
            self.canvas.line(point, point + aside * 4.6, pen=HAIR)
            point += aside * 3.6
        depth, middle = self._depth_of_blocks(node, side), unit(side + reference_of(side, angle))
        length = self.force_length + _SLANT_EXTRA * (1.5 if abs(angle.radians) < _FLAT else 1) + depth
        is_hemmed_in = is_beside or depth or clearance(middle, others) < abs(angle.radians) / 2 - 0.01
        self.taken[node] += [side] if is_hemmed_in else [side, middle]
        symbols.force(self.canvas, point, way, text, pulling=side == way, gap=1.2, length=length, at_end=True)
        far = point + side * (1.2 + length)
        if not is_hemmed_in:
            mark_angle(self.canvas, point, side, angle, _ANGLE_RADIUS)
        elif side == way:  # the line of action goes on beyond the head
            self.canvas.line(far, far + side * mark_angle(self.canvas, far, side, angle, 4.5), pen=HAIR)
        else:
            mark_angle(self.canvas, far, -side, angle, 4.5)

    def pulled(self, node: str, way: complex, text: Box) -> None:
        """The force with which a bar that is cut away pulls at a node."""
        point = self.points[node]
        if clearance(way, self.taken[node]) < 0.15:  # it runs along a member, so it goes beside that
            point += way * 2.5j
        self.taken[node].append(way)
        length = self.force_length + (0 if 0 in (way.real, way.imag) else _SLANT_EXTRA)
        symbols.force(self.canvas, point, way, text, pulling=True, length=length, at_end=True)

    def force(self, point: complex, way: complex, text: Box, pulling: bool, gap: float) -> None:
        symbols.force(self.canvas, point, way, text, pulling=pulling, gap=gap, length=self.force_length)

    def end_moment(self, node: str, way: complex, counter_clockwise: bool, text: Box | None) -> None:
        """A small curved arrow beside a hinge, across the member that lies in the direction `way`."""
        middle, sweep = -cmath.phase(way), _END_SWEEP if counter_clockwise else -_END_SWEEP
        # A second moment on the same end stands further in.
        centre = self.points[node] + way * (_END_SHIFT + _END_RADIUS * self._end_moments.count((node, way)))
        self._end_moments.append((node, way))
        points = arc(centre, _END_RADIUS, middle - sweep, middle + sweep)
        members = (name for name, side in self.structure.ends_at(node) if self.inward(name, side) == way)
        if any((name, ((points[-1] - centre) / self.inward(name, 0)).imag > 0) in self._stacked for name in members):
            # The head reaches further and lies on white, so that it stands out from a line load.
            points = arc(centre, _END_RADIUS, middle - sweep, middle + _LONGER * sweep)
            self.canvas.circle(points[-2], _HALO, Pen(0, fill=0))
        self.canvas.arrow(*points, pen=symbols.FORCE_PEN, head=2.3)
        if text is not None:
            ends = sorted((points[0], points[-1]), key=lambda end: round(end.imag, 3))
            spots = [(end, each) for end in ends for each in (end - centre, unit(end - centre) + way)]
            self.canvas.label_among(text, spots, gap=0.9, referent=Referent("load", tuple(points)))

    def pull(self, name: str, text: Box) -> None:
        """The pair of forces in a cut bar."""
        nodes = self.structure.members[name].nodes
        roomier = 1 if len(self.taken[nodes[1]]) <= len(self.taken[nodes[0]]) else 0
        tips: list[tuple[complex, complex]] = []
        for side, node in enumerate(nodes):
            way = self.inward(name, side)
            length = min(8, 0.14 * abs(self.points[node] - self.points[self.structure.members[name].nodes[1 - side]]))
            start = self.hinge_point(name, side) + way * 2
            self.canvas.arrow(start, start + way * length, pen=Pen(0.5))
            tips.insert(0 if side == roomier else 1, (start + way * length, way))
        spots = [(tip + way * shift, way * turn) for shift in _BY_TIP for tip, way in tips for turn in (1j, -1j)]
        self.canvas.label_among(text, spots, gap=1.2, referent=self.referent(name))
