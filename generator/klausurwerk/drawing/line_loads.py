"""The blocks of arrows for line loads: straight or curved on their member, or over its projection."""

import cmath
from collections.abc import Mapping, Sequence
from functools import cached_property
from itertools import chain, count

from klausurwerk.algebra.formula import At, Formula, Sym
from klausurwerk.algebra.units import PER_LENGTH
from klausurwerk.drawing import symbols
from klausurwerk.drawing.canvas import unit
from klausurwerk.drawing.members import WAYS, MemberDrawing, Namer
from klausurwerk.drawing.scene import Pen, Referent
from klausurwerk.mechanics.course_loads import PolynomialLoad, ProjectedLoad
from klausurwerk.mechanics.loads import LineLoad
from klausurwerk.mechanics.structure import Structure
from klausurwerk.typeset.lower import lower

_LOAD_GAP = 1.3  # mm between a member and its line load
_LABEL_ROOM = 4.5  # mm between two line loads of one member
_LEAST_HEIGHT = 3.0  # mm, of a block
_CURVE_STEPS = 24
_PROJECTION_GAP = 3.5  # mm between the outermost node and a block over the projection
_ARROW_ROOM = 15.0  # mm between a node and such a block in which a force still fits
_PROJECTION_LINE = Pen(0.1, dashed=True)

_Shaped = ProjectedLoad | PolynomialLoad


def polynomial_runs(structure: Structure) -> dict[Formula, list[PolynomialLoad]]:
    """The polynomial loads by their names, such as q(x), each in the pieces that its member is divided into."""
    runs: list[list[PolynomialLoad]] = []
    for load in (load for load in structure.loads if isinstance(load, PolynomialLoad)):
        if runs and _is_next_piece(structure, runs[-1][-1], load):
            runs[-1].append(load)
        else:
            runs.append([load])
    names = chain("qp" if len(runs) == 1 else "", (f"q_{number}" for number in count(1)))
    free = (name for name in names if name not in structure.givens.names)
    return {At(name, 0, Sym("x")): run for run, name in zip(runs, free, strict=False)}


def _is_next_piece(structure: Structure, first: PolynomialLoad, second: PolynomialLoad) -> bool:
    return (
        (first.coefficients, first.direction, first.last) == (second.coefficients, second.direction, second.first)
        and first.projected == second.projected
        and structure.members[first.member].end == structure.members[second.member].start
    )


def is_projected(structure: Structure, load: object) -> bool:
    """Whether a load is given per projected length, and that differs from its member's length."""
    if isinstance(load, PolynomialLoad):
        return load.projected and 0 not in structure.span(load.member)
    return isinstance(load, ProjectedLoad)


class LineLoadDrawing(MemberDrawing):
    load_height = 7.0  # mm, of the largest line load

    def __init__(self, structure: Structure, points: Mapping[str, complex], namer: Namer) -> None:
        super().__init__(structure, points, namer)
        self._covered: dict[tuple[str, complex], float] = {}  # how far a line load stands out beside a node
        self._stacked: dict[tuple[str, bool], float] = {}  # the same at right angles to each side of a member
        self._ordinates: set[tuple[object, ...]] = set()  # the labelled ends of line loads
        self._levels: dict[tuple[str, complex], float] = {}  # where the next block over a member's projection begins
        self._level_of: dict[int, float] = {}  # where that of a load begins, by the load's id

    @cached_property
    def _linear_loads(self) -> list[LineLoad]:
        """The loads that are drawn as a straight block on their member."""
        structure = self.structure
        effects = (
            each for load in structure.loads if not isinstance(load, _Shaped) for each in load.effects(structure)
        )
        return [each for each in effects if isinstance(each, LineLoad)]

    def _values(self, load: LineLoad | _Shaped) -> list[float]:
        """The values of a load at equal steps along its member."""
        sample = self.structure.givens.sample
        if not isinstance(load, PolynomialLoad):
            return [float(sample(load.start)), float(sample(load.end))]
        first, last, *factors = (float(sample(each)) for each in (load.first, load.last, *load.coefficients))
        places = (first + (last - first) * step / _CURVE_STEPS for step in range(_CURVE_STEPS + 1))
        return [round(sum(factor * x**power for power, factor in enumerate(factors)), 12) for x in places]

    @cached_property
    def _scale(self) -> float:
        """The mm for a unit of any line load."""
        loads = [*self._linear_loads, *(load for load in self.structure.loads if isinstance(load, _Shaped))]
        return self.load_height / (max((abs(value) for load in loads for value in self._values(load)), default=0) or 1)

    def _arrows(self, feet: Sequence[complex], values: Sequence[float], way: complex, up: complex) -> list[complex]:
        """Draws a block on the side `up` of two feet, and returns its outer edge. Positive values act along `way`."""
        scale = max(self._scale, _LEAST_HEIGHT / max(map(abs, values)))
        heights = [value * scale * (-way / up).real for value in values]
        lift = max(0, -min(heights)) if max(heights) > 0 else 0
        start, end = (foot + up * lift for foot in feet)
        symbols.line_load(self.canvas, start, end, heights, up)
        sizes = [max(0, height) if lift else abs(height) for height in heights]
        return [start + (end - start) * step / (len(sizes) - 1) + up * size for step, size in enumerate(sizes)]

    def linear_block(self, load: LineLoad) -> None:
        is_first = not any(self._goes_on(other, load) for other in self._linear_loads)
        self._block(load, named=is_first)

    def _goes_on(self, first: LineLoad, second: LineLoad) -> bool:
        """Whether a uniform load goes straight on as the second one, so that one label does for both."""
        members, loads = self.structure.members, self._linear_loads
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
        onward = (self._extent(other) for other in self._linear_loads if self._goes_on(load, other))
        return self.points[member.end] - self.points[member.start] + next(onward, 0)

    def _block(self, load: LineLoad, named: bool) -> None:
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
            heights = [
                value * max(self._scale, _LEAST_HEIGHT / max(map(abs, values))) * (-way / up).real for value in values
            ]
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

    def curved_block(self, load: PolynomialLoad) -> None:
        """Draws a polynomial load with its name. All its pieces are drawn with the first."""
        runs = polynomial_runs(self.structure)
        name, run = next((name, run) for name, run in runs.items() if any(each is load for each in run))
        if load is not run[0]:
            return
        whole = PolynomialLoad(load.member, load.direction, load.coefficients, load.first, run[-1].last)
        values, along = self._values(whole), self.inward(load.member, 0)
        way = along * 1j if load.direction == "n" else WAYS[load.direction]
        if not any(values):
            return
        if is_projected(self.structure, load):
            up = self.outside(load.member, way)
            edge = self._over_projection(run, values, up)
        else:
            lengthwise = abs((way / along).imag) < 0.01
            up = self.outside(load.member, along * 1j if lengthwise else way)
            edge = self._curve_on_member(run, values, way, up)
        steps = sorted(range(2, len(edge) - 2), key=lambda step: -round(abs(values[step]), 9))
        spots = [(edge[step], up) for step in steps[:12:3]]
        self.canvas.label_among(lower(name), spots, referent=Referent("load", tuple(edge)))

    def _curve_on_member(
        self, run: Sequence[PolynomialLoad], values: Sequence[float], way: complex, up: complex
    ) -> list[complex]:
        members, along = self.structure.members, self.inward(run[0].member, 0)
        start, end = self.points[members[run[0].member].start], self.points[members[run[-1].member].end]
        flanks, steepness = [(each.member, (up / along).imag > 0) for each in run], abs((up / along).imag)
        gap = max(self._stacked.get(flank, 0) for flank in flanks) / steepness + _LOAD_GAP
        axis = [start + (end - start) * step / _CURVE_STEPS for step in range(_CURVE_STEPS + 1)]
        if abs((way / along).imag) < 0.01:  # the arrows point the way in which positive values act
            ends = start + up * (gap + 1), end + up * (gap + 1)
            self.arrow_row(*(ends if (way / along).real > 0 else ends[::-1]))
            edge = [point + up * (gap + 1.8) for point in axis]
        else:
            edge = self._arrows([start + up * gap, end + up * gap], values, way, up)
        reaches = [abs(top - point) for top, point in zip(edge, axis, strict=True)]
        for flank in flanks:
            self._stacked[flank] = max(reaches) * steepness + _LABEL_ROOM
            for side, node in enumerate(members[flank[0]].nodes):
                reach = reaches[round(_CURVE_STEPS * abs(self.points[node] - start) / abs(end - start))]
                self._covered[node, up] = max(self._covered.get((node, up), 0), reach)
                self.taken[node].append(unit(self.inward(flank[0], side) + up * 1.5))
        return edge

    def _row_of(self, load: ProjectedLoad) -> list[ProjectedLoad]:
        """The loads that stand on one line with this one: those on adjoining members whose projections go on."""
        across, members = WAYS[load.direction] * 1j, self.structure.members
        up, row = self.outside(load.member, WAYS[load.direction]), [load]

        def goes_on(first: ProjectedLoad, second: ProjectedLoad) -> bool:
            return any(
                members[first.member].nodes[a] == members[second.member].nodes[b]
                and (self.inward(first.member, a) / across).real * (self.inward(second.member, b) / across).real < 0
                for a in (0, 1)
                for b in (0, 1)
            )

        for known in row:
            for other in (each for each in self.structure.loads if isinstance(each, ProjectedLoad)):
                if id(other) in self._level_of or any(other.member == each.member for each in row):
                    continue
                is_alike = other.direction == load.direction and self.outside(other.member, up) == up
                row += [other] if is_alike and goes_on(known, other) else []
        return row

    def _level(self, members: Sequence[str], up: complex) -> float:
        """How far along `up` a block over the projection of these members begins, clear of their other loads."""
        nodes = {node for name in members for node in self.structure.members[name].nodes}
        bare = ((self.points[node] / up).real + _PROJECTION_GAP for node in nodes)
        loaded = (
            ((self.points[node] + way * reach) / up).real + _LABEL_ROOM
            for (node, way), reach in self._covered.items()
            if node in nodes and any(name in members for name, _ in self._stacked)
        )
        return max([*bare, *loaded, *(self._levels[name, up] for name in members if (name, up) in self._levels)])

    def _over_projection(self, run: Sequence[_Shaped], values: Sequence[float], up: complex) -> list[complex]:
        """Draws one block over the projection of the loads' members, and returns its outer edge."""
        names = [each.member for each in run]
        level = self._level_of[id(run[0])] if id(run[0]) in self._level_of else self._level(names, up)
        nodes = [node for name in names for node in self.structure.members[name].nodes]
        ends = [node for node in nodes if nodes.count(node) == 1]
        feet = {node: up * complex(level, (self.points[node] / up).imag) for node in nodes}
        way = WAYS["x" if run[0].direction == "x" else "z"]
        edge = self._arrows([feet[ends[0]], feet[ends[-1]]], values, way, up)
        top = max((point / up).real for point in edge)
        for name in names:
            self._levels[name, up] = top + _LABEL_ROOM
        for node, foot in feet.items():
            if node in ends:
                self.canvas.line(self.points[node] + up * _LOAD_GAP, foot, pen=_PROJECTION_LINE)
            if abs(foot - self.points[node]) < _ARROW_ROOM:
                self._covered[node, up] = top - (self.points[node] / up).real
        return edge

    def projected_block(self, load: ProjectedLoad) -> None:
        """Draws snow or wind, with all that stands on one line with it. Equal uniform loads are one block."""
        if id(load) in self._level_of:
            return
        row, up = self._row_of(load), self.outside(load.member, WAYS[load.direction])
        self._level_of |= dict.fromkeys(map(id, row), self._level([each.member for each in row], up))
        is_uniform = len({value for each in row for value in (each.start, each.end)}) == 1
        labelled: set[tuple[str, object]] = set()
        for run in [row] if is_uniform else [[each] for each in row]:
            if not any(values := self._values(run[0])):
                continue
            edge, ends = self._over_projection(run, values, up), (run[0].start, run[0].end)
            for side, node in enumerate(self.structure.members[run[0].member].nodes):
                if ends[0] == ends[1]:
                    spots = [(edge[0] + (edge[1] - edge[0]) * share, up) for share in (0.5, 0.3, 0.7, 0.15, 0.85)]
                    is_due = side == 0
                else:
                    inward = unit(edge[1 - side] - edge[side])
                    spots = [(edge[side], up), (edge[side], up + inward), (edge[side], -inward)]
                    is_due = values[side] != 0 and (node, ends[side]) not in labelled
                    labelled.add((node, ends[side]))
                if is_due:
                    text = self.namer(ends[side] if values[side] > 0 else -ends[side], PER_LENGTH)
                    stroke = tuple(edge) if ends[0] == ends[1] else (edge[side], (edge[0] + edge[1]) / 2)
                    self.canvas.label_among(text, spots, referent=Referent("load", stroke))
