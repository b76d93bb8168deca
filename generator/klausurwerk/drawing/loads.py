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
from klausurwerk.drawing.scene import DOWN, HAIR, UP, Pen, arc
from klausurwerk.mechanics.directions import AXES, Vector
from klausurwerk.mechanics.loads import LineLoad, Load, LoadOnMember, LoadOnNode, NodeLoad
from klausurwerk.mechanics.structure import Structure
from klausurwerk.typeset.boxes import Box

_LOAD_GAP = 1.3  # mm between a member and its line load
_ARC_RADIUS = 5.5  # mm, of a moment


class LoadDrawing(MemberDrawing):
    load_height = 7.0  # mm, of the largest line load
    moment_ways: tuple[complex, ...] = (UP, DOWN)
    force_length = symbols.FORCE_LENGTH

    def __init__(self, structure: Structure, points: Mapping[str, complex], namer: Namer) -> None:
        super().__init__(structure, points, namer)
        self._covered: dict[tuple[str, complex], float] = {}  # how far a line load stands out beside a node
        self._stacked: dict[tuple[str, complex], float] = {}  # the same for a member
        self._ordinates: set[tuple[object, ...]] = set()  # the labelled ends of line loads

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
        self._block(load, self.load_height / (largest or 1), named=not self._continues(load, others))

    def _continues(self, load: LineLoad, others: Sequence[LineLoad]) -> bool:
        """Whether a uniform load goes straight on from the member before, so that one label does for both."""
        members = self.structure.members
        return load.start == load.end and any(
            (other.direction, other.start, other.end) == (load.direction, load.start, load.end)
            and members[other.member].end == members[load.member].start
            and abs(self.inward(other.member, 0) - self.inward(load.member, 0)) < 1e-6
            and sum(each.member in (load.member, other.member) for each in others) == 2
            for other in others
        )

    def _block(self, load: LineLoad, scale: float, named: bool) -> None:
        """Draws a line load on the outer side of its member, whichever way it points."""
        nodes, along = self.structure.members[load.member].nodes, self.inward(load.member, 0)
        way = along * 1j if load.direction == "n" else WAYS[load.direction]
        lengthwise = abs((way / along).imag) < 0.01
        up = self.outside(load.member, along * 1j if lengthwise else way)
        values = [float(self.structure.givens.sample(value)) for value in (load.start, load.end)]
        if not any(values):
            return
        gap = self._stacked.get((load.member, up), 0) + _LOAD_GAP
        feet = [self.points[node] + up * gap for node in nodes]
        heights = [0.8, 0.8]
        if lengthwise:
            feet = [foot + up for foot in feet]
            self._lengthwise(feet[0], feet[1], values, (way / along).real > 0)
        else:
            heights = [value * max(scale, 3 / max(map(abs, values))) * (-way / up).real for value in values]
            feet = [foot + up * (max(0, -min(heights)) if max(heights) > 0 else 0) for foot in feet]
            symbols.line_load(self.canvas, feet[0], feet[1], (heights[0], heights[1]), up)
        for side, (node, value) in enumerate(zip(nodes, (load.start, load.end), strict=True)):
            top, inward = feet[side] + up * abs(heights[side]), self.inward(load.member, side)
            reach = abs(top - self.points[node])
            self._covered[node, up] = max(self._covered.get((node, up), 0), 0 if lengthwise else reach)
            self._stacked[load.member, up] = max(self._stacked.get((load.member, up), 0), reach + 4.5)
            self.taken[node].append(unit(inward + up * 1.5))
            if values[0] != values[1]:
                # Where two sloping loads meet with one value, as at a peak, it is written once.
                ordinate = (node, load.direction, value, round(cmath.phase(up), 6), gap)
                if ordinate in self._ordinates:
                    continue
                self._ordinates.add(ordinate)
            if named and values[side] and (side == 0 or values[0] != values[1]):
                text = self.namer(value if values[side] > 0 else -value, PER_LENGTH)
                shares = (0.5, 0.35, 0.65) if values[0] == values[1] else ()
                middle = [(top + (feet[1] - feet[0]) * share, up) for share in shares]
                self.canvas.label_among(text, [*middle, (top, up), (top, up + inward), (top, -inward)])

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

    def _beyond_end(self, node: str) -> list[complex]:
        """Where a moment at the end of a member goes: straight on, or higher up if a support stands below."""
        if len(self.structure.ends_at(node)) > 1:
            return []
        onward = -self.taken[node][0]
        return [unit(onward + 0.6 * UP) if onward.real and clearance(DOWN, self.taken[node]) < 0.01 else onward]

    def arrow(self, node: str, axis: Vector | None, sign: int, text: Box, *, below: bool = False) -> None:
        """A force along an axis, or else a moment, on the side of the node that has room. A reaction goes `below`."""
        point = self.points[node]
        if axis is None:
            way = self._free_way(
                node,
                *(self._beyond_end(node)),
                *(each for each in self.moment_ways if (node, each) not in self._arcs),
                UP,
                needed=1.4,
            )
            symbols.moment(self.canvas, point, way, sign > 0, text)
            self._arcs.add((node, way))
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
            gap = 1.2 + max(self._covered.get((node, side), 0), _ARC_RADIUS if (node, side) in self._arcs else 0)
            self.force(point, way, text, side == way, gap)

    def force(self, point: complex, way: complex, text: Box, pulling: bool, gap: float) -> None:
        symbols.force(self.canvas, point, way, text, pulling=pulling, gap=gap, length=self.force_length)

    def end_moment(self, node: str, way: complex, counter_clockwise: bool, text: Box | None) -> None:
        """A small curved arrow beside a hinge, across the member that lies in the direction `way`."""
        middle, sweep = -cmath.phase(way), 0.7 if counter_clockwise else -0.7
        points = arc(self.points[node], 4.4, middle - sweep, middle + sweep)
        self.canvas.arrow(*points, pen=Pen(0.35), head=2.0)
        if text is not None:
            ends = sorted((points[0], points[-1]), key=lambda end: round(end.imag, 3))
            self.canvas.label_among(text, [(end, end - self.points[node]) for end in ends], gap=0.9)

    def pull(self, name: str, text: Box) -> None:
        """The pair of forces in a cut bar."""
        nodes = self.structure.members[name].nodes
        roomier = 1 if len(self.taken[nodes[1]]) <= len(self.taken[nodes[0]]) else 0
        for side, node in enumerate(nodes):
            way = self.inward(name, side)
            length = min(8, 0.14 * abs(self.points[node] - self.points[self.structure.members[name].nodes[1 - side]]))
            self.canvas.arrow(self.points[node] + way * 2, self.points[node] + way * (2 + length), pen=Pen(0.5))
            if side == roomier:
                self.canvas.label(text, self.points[node] + way * (1 + length), way * 1j, way * -1j, gap=1.4)
