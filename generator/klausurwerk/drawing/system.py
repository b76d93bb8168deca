"""Draws a plane structure from its model: members, supports, loads, names and dimensions."""

import cmath
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import pairwise

from klausurwerk.algebra.symbolic import Expr
from klausurwerk.algebra.units import FORCE, LENGTH, MOMENT, PER_LENGTH, Dimension
from klausurwerk.drawing import dimensions, symbols
from klausurwerk.drawing.canvas import AROUND, Canvas, unit
from klausurwerk.drawing.scene import DASHED, DOWN, HAIR, LEFT, RIGHT, THICK, UP, Pen, Rect
from klausurwerk.mechanics.structure import Direction, LineLoad, NodeLoad, Structure
from klausurwerk.typeset.boxes import Atom, Box

AXES: dict[Direction, complex] = {"x": RIGHT, "z": DOWN}
_LOAD_GAP = 1.3
_ROOMY = 1.0  # radians to the nearest thing at a node that a symbol needs

Namer = Callable[[Expr, Dimension], Box]


def fitted(structure: Structure, width: float, height: float, longest: float) -> dict[str, complex]:
    """The nodes in millimetres, as large as fits the box, with no member longer than `longest`."""
    points = structure.points
    box = Rect.around(points.values())
    member = max(abs(points[each.end] - points[each.start]) for each in structure.members.values())
    scale = min(width / (box.size.real or 1e-9), height / (box.size.imag or 1e-9), longest / member)
    first = next(iter(points.values()))
    return {name: (point - complex(box.left, first.imag)) * scale for name, point in points.items()}


def clearance(way: complex, taken: Iterable[complex]) -> float:
    """The angle from a direction to the nearest of those taken."""
    return min((abs(cmath.phase(way / other)) for other in taken), default=cmath.pi)


class SystemDrawing:
    """Call the methods for what the figure is to show, roughly from the inside out."""

    load_height = 7.0
    moment_ways: tuple[complex, ...] = (UP, DOWN)
    force_length = symbols.FORCE_LENGTH

    def __init__(self, structure: Structure, points: Mapping[str, complex], namer: Namer) -> None:
        self.structure, self.points, self.namer = structure, points, namer
        self.canvas = Canvas()
        self.taken = {
            node: [
                unit(points[structure.members[name].nodes[1 - side]] - point) for name, side in structure.ends_at(node)
            ]
            for node, point in points.items()
        }
        self._covered: dict[tuple[str, complex], float] = {}  # how far a line load stands out beside a node
        self._stacked: dict[tuple[str, complex], float] = {}  # the same for a member
        self._arcs: set[tuple[str, complex]] = set()  # where a moment's arrow curves round a node
        self._pins: list[complex] = []
        self._ordinates: set[tuple[object, ...]] = set()  # the labelled ends of line loads

    def _solid(self, node: str) -> list[complex]:
        """The directions taken, except by a moment's arc: an arrow can stand beyond that."""
        return [way for way in self.taken[node] if (node, way) not in self._arcs]

    def _free_way(self, node: str, *wishes: complex, needed: float = _ROOMY) -> complex:
        room = {way: clearance(way, self._solid(node)) for way in wishes}
        way = next((way for way in wishes if room[way] >= needed), max(wishes, key=room.__getitem__))
        self.taken[node].append(way)
        return way

    def members(self, *, cut: Sequence[str] = (), fibre: bool = False) -> None:
        """`cut` members are dashed. `fibre` adds the Strichelfaser on the local +z side."""
        for name, member in self.structure.members.items():
            start, end = (self.points[node] for node in member.nodes)
            self.canvas.line(start, end, pen=DASHED if name in cut else self.pen(name))
            along, aside = unit(end - start), 1j * max(1.2, self.pen(name).width / 2 + 0.8)
            if fibre and not member.bar:
                self.canvas.line(start + along * (2.2 + aside), end + along * (-2.2 + aside), pen=DASHED)
            self._pins += [self.hinge_point(name, side) for side in (0, 1) if member.hinged(side)]

    def pen(self, name: str) -> Pen:
        return Pen(0.5) if self.structure.members[name].bar else THICK

    def inward(self, name: str, side: int) -> complex:
        nodes = self.structure.members[name].nodes
        return unit(self.points[nodes[1 - side]] - self.points[nodes[side]])

    def hinge_point(self, name: str, side: int) -> complex:
        """A hinge stands beside a node that is rigid for others."""
        node = self.structure.members[name].nodes[side]
        beside = self._runs_through(node) or (node, "phi") in self.structure.restraints
        return self.points[node] + self.inward(name, side) * 1.4 * beside

    def supports(self) -> None:
        for node, support in self.structure.supports.items():
            point, held = self.points[node], set(support.fixed)
            outward = -self.taken[node][0]
            if held == {"x", "z", "phi"}:
                symbols.ground(self.canvas, point, self._free_way(node, outward, DOWN, UP, LEFT, RIGHT), half=5)
            elif held == {"phi"}:
                symbols.guide(self.canvas, point, self._free_way(node, outward, DOWN), rolling=True)
            elif "phi" in held:
                sliding = RIGHT if "z" in held else DOWN
                if abs((outward / sliding).imag) < 0.01 and len(self.taken[node]) == 1:
                    symbols.sleeve(self.canvas, point, self._free_way(node, outward))
                else:
                    symbols.guide(self.canvas, point, self._free_way(node, sliding * 1j, sliding * -1j, needed=2))
            elif held:
                ways = [
                    *([DOWN] if "z" in held else []),
                    *([LEFT, RIGHT] if "x" in held else []),
                    *([UP] if "z" in held else []),
                ]
                way = self._free_way(node, *self._wall_first(node, ways))
                point += way * (symbols.HINGE_RADIUS + THICK.width / 2) if self._runs_through(node) else 0
                symbols.pin(self.canvas, point, way, sliding=len(held) == 1)
                self._pins.append(point)

    def _wall_first(self, node: str, ways: list[complex]) -> list[complex]:
        """Supports that lie above one another stand against one wall, and those above all else hang from a ceiling."""
        heights = [(point.imag - self.points[node].imag, other) for other, point in self.points.items()]
        if all(height > 0.01 or other in self.structure.supports for height, other in heights) and all(
            way.imag > 0.3 for way in self.taken[node]
        ):
            return sorted(ways, key=lambda way: way != UP)
        stacked = any(
            abs((self.points[other] - self.points[node]).real) < 0.01
            for other in self.structure.supports
            if other != node
        )
        return sorted(ways, key=lambda way: way.real == 0) if stacked else ways

    def _runs_through(self, node: str) -> bool:
        """A beam that is continuous over a support must not look hinged there."""
        return len(self.structure.rigid_at(node)) > 1

    def loads(self) -> None:
        sample = self.structure.givens.sample
        line_loads = [load for load in self.structure.loads if isinstance(load, LineLoad)]
        largest = max((abs(float(sample(value))) for load in line_loads for value in (load.start, load.end)), default=1)
        for load in line_loads:
            self._line_load(load, self.load_height / (largest or 1), named=not self._continues(load, line_loads))
        self.node_loads(*self.points)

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

    def node_loads(self, *nodes: str) -> None:
        for each in self.structure.loads:
            if (
                isinstance(each, NodeLoad)
                and each.node in nodes
                and (value := self.structure.givens.sample(each.value)) != 0
            ):
                sign = 1 if value > 0 else -1
                text = self.namer(sign * each.value, MOMENT if each.direction == "phi" else FORCE)
                self.arrow(each.node, each.direction, sign, text)

    def outside(self, name: str, axis: complex) -> complex:
        """The way along an axis that leads upwards, or else away from the middle of the structure."""
        if abs(axis.imag) > 0.3:
            return axis if axis.imag < 0 else -axis
        middle = sum(self.points[node] for node in self.structure.members[name].nodes) / 2
        away = (middle - Rect.around(self.points.values()).centre).real - 0.01
        return axis if axis.real * away > 0 else -axis

    def _line_load(self, load: LineLoad, scale: float, named: bool) -> None:
        """It stands on the outer side of the member, whichever way it points."""
        nodes, along = self.structure.members[load.member].nodes, self.inward(load.member, 0)
        way = along * 1j if load.direction == "n" else AXES[load.direction]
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
            self._covered[node, up] = max(self._covered.get((node, up), 0), reach * (not lengthwise))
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
        for low, high, value in [(start, turn, values[0] or values[1]), (turn, end, values[1])][: 1 + (share < 1)]:
            self.arrow_row(*((low, high) if (value > 0) == onward else (high, low)))

    def arrow_row(self, start: complex, end: complex) -> None:
        symbols.arrow_row(self.canvas, start, end)

    def _beyond_end(self, node: str) -> list[complex]:
        """Where a moment at the end of a member goes: straight on, or higher up if a support stands below."""
        if len(self.structure.ends_at(node)) > 1:
            return []
        onward = -self.taken[node][0]
        return [unit(onward + 0.6 * UP) if onward.real and clearance(DOWN, self.taken[node]) < 0.01 else onward]

    def arrow(self, node: str, direction: Direction, sign: int, text: Box, *, below: bool = False) -> None:
        """A force or moment at a node, on whichever side has room."""
        point = self.points[node]
        if direction == "phi":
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
        way = AXES[direction] * sign
        wishes = (DOWN, UP) if below and direction == "z" else (-way, way)
        others = self._solid(node)
        side = self._free_way(node, *wishes, needed=0.5 if self._covered.get((node, wishes[0])) else 0.7)
        if clearance(side, others) < 0.2:  # a member or another arrow lies there, so this one goes beside it
            beside = max((side * 1j, side * -1j), key=lambda aside: clearance(unit(side + aside), others))
            self.taken[node].append(unit(side + beside))
            out = 3.6 + self._covered.get((node, beside), 0)
            self.canvas.line(point, point + beside * (out + 1), pen=HAIR)
            self.force(point + beside * out, way, text, side == way, 0)
        else:
            gap = 1.2 + max(self._covered.get((node, side), 0), 5.5 * ((node, side) in self._arcs))
            self.force(point, way, text, side == way, gap)

    def force(self, point: complex, way: complex, text: Box, pulling: bool, gap: float) -> None:
        symbols.force(self.canvas, point, way, text, pulling=pulling, gap=gap, length=self.force_length)

    def hinges(self) -> None:
        for point in dict.fromkeys(self._pins):
            symbols.hinge(self.canvas, point)

    def names(self) -> None:
        """Finish the nodes: hinges on top of all lines, and each node's name where there is most room."""
        self.hinges()
        for node, point in self.points.items():
            ways = sorted(AROUND, key=lambda way: -round(min(clearance(way, self.taken[node]), 1.2), 3))
            self.canvas.label(Atom("upright", node), point, *ways, gap=1.6)

    def number_members(self) -> None:
        """Of the bars only."""
        bars = [member for member in self.structure.members.values() if member.bar]
        middles = [sum(self.points[node] for node in member.nodes) / 2 for member in bars]
        centre = sum(self.points.values()) / len(self.points)
        for number, (member, middle) in enumerate(zip(bars, middles, strict=True), 1):
            start, end = (self.points[node] for node in member.nodes)
            normal = unit(end - start) * 1j
            normal *= 1 if ((middle - centre + 0.001 * UP + 0.0001) / normal).real > 0 else -1
            text = Atom("number", str(number))
            if sum(abs(other - middle) < 0.01 for other in middles) > 1:
                # Between two crossing bars a number could belong to either, so it interrupts its own.
                self.canvas.label_in_line(text, start, end, 0.67)
                continue
            spots = [(start + (end - start) * share, way) for share in (0.5, 0.42, 0.58) for way in (normal, -normal)]
            self.canvas.label_among(text, spots, gap=0.6, circled=True)

    def dimension(self, axis: int, gap: float = 6) -> None:
        """A chain of dimensions below the figure (axis 0) or to its right (axis 1)."""
        self.canvas.place_labels()
        places = {
            round((point.real, point.imag)[axis], 6): self.structure.nodes[node][axis]
            for node, point in self.points.items()
        }
        if len(places) < 2:
            return
        order = sorted(places)
        box = self.canvas.bounds
        if axis == 0:
            points = [complex(place, box.bottom + gap) for place in order]
        else:
            outer = [
                point
                for point in self.points.values()
                if abs(point.imag - next(iter(self.points.values())).imag) > 0.01
            ]
            on_left = all(point.real < 0.01 for point in outer)
            points = [complex(box.left - 4 if on_left else box.right + 4, place) for place in order]
        texts = [self.namer((places[high] - places[low]).expand(), LENGTH) for low, high in pairwise(order)]
        dimensions.chain(self.canvas, points, texts, UP if axis == 0 else LEFT if points[0].real < 0 else RIGHT)
        self.canvas.place_labels()
