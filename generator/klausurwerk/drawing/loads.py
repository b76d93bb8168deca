"""The symbol of each kind of load, and the arrows of forces and moments.

A kind without a symbol of its own is drawn as its effects. To give it one, register a method like `_node_load`.
"""

import cmath
from collections.abc import Mapping, Sequence
from functools import singledispatchmethod

from klausurwerk.algebra.units import FORCE, MOMENT, PER_LENGTH
from klausurwerk.drawing import symbols
from klausurwerk.drawing.canvas import unit
from klausurwerk.drawing.members import WAYS, MemberDrawing, Namer, clearance
from klausurwerk.drawing.room import Room
from klausurwerk.drawing.scene import DOWN, HAIR, UP, Pen, Rect, Referent, arc
from klausurwerk.mechanics.directions import AXES, Vector
from klausurwerk.mechanics.loads import LineLoad, Load, LoadOnMember, LoadOnNode, NodeLoad
from klausurwerk.mechanics.structure import Structure
from klausurwerk.typeset.boxes import Box

_LOAD_GAP = 1.3  # mm between a member and its line load
_LABEL_ROOM = 4.5  # mm between two line loads of one member
_END_RADIUS, _END_SWEEP = 3.6, 0.9  # mm and radians to each side, of a moment that is drawn across a member's end
_LONGER, _HALO = 1.6, 1.7  # within a line load: the factor on that angle, and the mm of white around the head
_BY_TIP = (-1.0, 1.5, 4.0)  # mm beyond the tip of an arrow in a cut bar at which its label may stand
_END_SHIFT = 2.2  # mm from the node to the centre of that arc


class LoadDrawing(MemberDrawing):
    load_height = 7.0  # mm, of the largest line load
    moment_ways: tuple[complex, ...] = (UP, DOWN)
    force_length = symbols.FORCE_LENGTH

    def __init__(self, structure: Structure, points: Mapping[str, complex], namer: Namer) -> None:
        super().__init__(structure, points, namer)
        self._covered: dict[tuple[str, complex], float] = {}  # how far a line load stands out beside a node
        self._stacked: dict[tuple[str, bool], float] = {}  # the same at right angles to each side of a member
        self._ordinates: set[tuple[object, ...]] = set()  # the labelled ends of line loads
        self._end_moments: list[tuple[str, complex]] = []  # each as its node and the direction of its member

    def loads(self) -> None:
        """Draws the loads on members first, so that the arrows at the nodes can stand clear of them."""
        for load in self.structure.loads:
            if isinstance(load, LoadOnMember):
                self.load(load)
        self.node_loads(*self.points)

    def node_loads(self, *nodes: str) -> None:
        for load in self.structure.loads:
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
        sample, others = self.structure.givens.sample, self.structure.line_loads
        largest = max(abs(float(sample(value))) for each in others for value in (each.start, each.end))
        is_first = not any(self._goes_on(other, load) for other in others)
        self._block(load, self.load_height / (largest or 1), named=is_first)

    def _goes_on(self, first: LineLoad, second: LineLoad) -> bool:
        """Whether a uniform load goes straight on as the second one, so that one label does for both."""
        members, loads = self.structure.members, self.structure.line_loads
        return (
            first.start == first.end == second.start == second.end
            and first.direction == second.direction
            and members[first.member].end == members[second.member].start
            and abs(self.inward(first.member, 0) - self.inward(second.member, 0)) < 1e-6
            and sum(each.member in (first.member, second.member) for each in loads) == 2
        )

    def _extent(self, load: LineLoad) -> complex:
        """The vector from the start of a line load to the end of the last one in which it goes on."""
        member = self.structure.members[load.member]
        onward = (self._extent(other) for other in self.structure.line_loads if self._goes_on(load, other))
        return self.points[member.end] - self.points[member.start] + next(onward, 0)

    def _block(self, load: LineLoad, scale: float, named: bool) -> None:
        """Draws a line load on the outer side of its member, whichever way it points."""
        nodes, along = self.structure.members[load.member].nodes, self.inward(load.member, 0)
        way = along * 1j if load.direction == "n" else WAYS[load.direction]
        lengthwise = abs((way / along).imag) < 0.01
        up = self.outside(load.member, along * 1j if lengthwise else way)
        values = [float(self.structure.givens.sample(value)) for value in (load.start, load.end)]
        if not any(values):
            return
        flank, steepness = (load.member, (up / along).imag > 0), abs((up / along).imag)
        gap = self._stacked.get(flank, 0) / steepness + _LOAD_GAP
        feet = [self.points[node] + up * gap for node in nodes]
        heights = [0.8, 0.8]
        if lengthwise:
            feet = [foot + up for foot in feet]
            self._lengthwise(feet[0], feet[1], values, (way / along).real > 0)
        else:
            heights = [value * max(scale, 3 / max(map(abs, values))) * (-way / up).real for value in values]
            feet = [foot + up * (max(0, -min(heights)) if max(heights) > 0 else 0) for foot in feet]
            symbols.line_load(self.canvas, feet[0], feet[1], (heights[0], heights[1]), up)
        tops = [foot + up * abs(height) for foot, height in zip(feet, heights, strict=True)]
        for side, (node, value) in enumerate(zip(nodes, (load.start, load.end), strict=True)):
            top, inward = tops[side], self.inward(load.member, side)
            reach = abs(top - self.points[node])
            self._covered[node, up] = max(self._covered.get((node, up), 0), 0 if lengthwise else reach)
            self._stacked[flank] = max(self._stacked.get(flank, 0), reach * steepness + _LABEL_ROOM)
            self.taken[node].append(unit(inward + up * 1.5))
            if values[0] != values[1]:
                # Where two sloping loads meet with one value, as at a peak, it is written once.
                ordinate = (node, load.direction, value, round(cmath.phase(up), 6), gap)
                if ordinate in self._ordinates:
                    continue
                self._ordinates.add(ordinate)
            if named and values[side] and (side == 0 or values[0] != values[1]):
                text = self.namer(value if values[side] > 0 else -value, PER_LENGTH)
                far = top + self._extent(load) if values[0] == values[1] else sum(tops) / 2
                normal = along * (1j if flank[1] else -1j)
                middle = [(top + (far - top) * share, normal) for share in (0.5, 0.35, 0.65, 0.2, 0.8)]
                at_end = [(top, up), (top, up + inward), (top, -inward)]
                spots = middle + at_end if values[0] == values[1] else [*at_end, (top + (far - top) * 0.2, normal)]
                self.canvas.label_among(text, spots, referent=Referent("load", (feet[side], top, far)))

    def _lengthwise(self, start: complex, end: complex, values: Sequence[float], onward: bool) -> None:
        share = values[0] / (values[0] - values[1]) if values[0] * values[1] < 0 else 1
        turn = start + (end - start) * share
        stretches = [(start, turn, values[0] or values[1])]
        if share < 1:  # the load changes its sign
            stretches.append((turn, end, values[1]))
        for low, high, value in stretches:
            self.arrow_row(*((low, high) if (value > 0) == onward else (high, low)))

    def arrow_row(self, start: complex, end: complex) -> None:
        symbols.arrow_row(self.canvas, start, end)

    def _is_clamped_end(self, node: str) -> bool:
        """Whether one beam ends there in a clamp, with bars pinned to it. A moment plainly acts on that beam."""
        beams, members = self.structure.beams_at(node), self.structure.ends_at(node)
        return (node, "phi") in self.structure.restraints and len(beams) == 1 and len(members) > 1

    def _beyond_end(self, node: str) -> list[complex]:
        """Where a moment at the end of a member goes: straight on, or higher up if a support stands below."""
        if self._is_clamped_end(node):
            return [-self.inward(*self.structure.beams_at(node)[0])]
        if len(self.structure.ends_at(node)) > 1:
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

    def arrow(self, node: str, axis: Vector | None, sign: int, text: Box, *, below: bool = False) -> None:
        """A force along an axis, or else a moment, on the side of the node that has room. A reaction goes `below`."""
        point = self.points[node]
        if axis is None:
            self._moment(node, sign > 0, text)
            return
        along = complex(*(float(self.structure.givens.sample(part)) for part in axis))
        way = along * sign
        down = along if along.imag > 0 else -along
        wishes = (down, -down) if below and along.imag else (-way, way)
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
