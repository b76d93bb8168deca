"""The Verschiebungsplan: the body before and after its motion, with each rod's elongation as a projection."""

import cmath
from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise

from klausurwerk.algebra.formula import Formula, Neg, Sum, Sym, add, negate
from klausurwerk.drawing.canvas import Canvas, unit
from klausurwerk.drawing.frame import FrameDrawing
from klausurwerk.drawing.members import WAYS
from klausurwerk.drawing.scene import DASHED, HAIR, SOLID, THIN, Pen, Rect, Referent, Scene, Stroke, arc
from klausurwerk.mechanics.directions import Direction
from klausurwerk.methods.rigid_beam.model import HeldBody, Rod
from klausurwerk.methods.rigid_beam.motion import DrawnMotion
from klausurwerk.typeset.boxes import Box
from klausurwerk.typeset.lower import lower, name_box
from klausurwerk.working.fit import displacement_name
from klausurwerk.working.frame.figures import with_room
from klausurwerk.working.frame.sheet import FrameSheet
from klausurwerk.working.notation import size_label

_WIDTH, _HEIGHT = 88.0, 40.0  # mm, of the body
_SHORTEST_ROD, _LONGEST_ROD = 25.0, 30.0  # mm, as a rod is drawn whatever its length
_LARGEST_SHIFT = 17.0  # mm
_LARGEST_ANGLE = 0.3  # rad; beyond that the displaced body no longer looks rigid
_SHORTEST = 0.5  # mm, of a line that is drawn
_RIGHT_ANGLE = 1.6  # mm, the legs of its mark
_BODY, _DISPLACED, _ELONGATION = Pen(0.55), Pen(0.45, dashed=True), Pen(1.1)
_ROOM = 16.0  # mm around the body in the area for the student's own plan


class _PlanDrawing(FrameDrawing):
    def pen(self, name: str) -> Pen:
        return THIN if self.structure.members[name].bar else _BODY


class DisplacementPlan:
    """The figure in the solution, and the area for it on the sheet."""

    def __init__(self, sheet: FrameSheet, body: HeldBody) -> None:
        self.structure, self.body, self.motion = sheet.posed, body, DrawnMotion(sheet, body)

    def _points(self, size: float) -> dict[str, complex]:
        """The body as large as fits, with each rod in its true direction. A pin that rods share keeps its place."""
        structure, true = self.structure, self.structure.points
        extent = Rect.around(true[node] for node in (self.body.nodes if self.body.beams else true)).size
        scale = size * min(_WIDTH / (extent.real or 1e-9), _HEIGHT / (extent.imag or 1e-9))
        points = {node: scale * point for node, point in true.items()}
        for rod in (rod for rod in self.body.rods if len(structure.ends_at(rod.anchor)) == 1):
            reach = points[rod.anchor] - points[rod.node]
            points[rod.anchor] = points[rod.node] + unit(reach) * size * min(
                max(abs(reach), _SHORTEST_ROD), _LONGEST_ROD
            )
        return points

    def _drawing(self, size: float) -> FrameDrawing:
        drawing = _PlanDrawing(self.structure, self._points(size), size_label)
        drawing.members()
        drawing.supports()
        drawing.ticks()
        return drawing

    def blank(self) -> Scene:
        """The structure without its loads, and with room on all sides of the body."""

        def draw(size: float) -> Scene:
            drawing = self._drawing(size)
            drawing.names()
            drawing.number_members()
            room = Rect.around(drawing.points[node] for node in self.body.nodes).grown(_ROOM)
            return drawing.canvas.scene(complex(room.left, room.top), complex(room.right, room.bottom))

        return with_room(draw)

    def _moves(self, points: Mapping[str, complex], size: float) -> dict[str, complex]:
        """The displacement of each node of the body, in mm."""
        shifts = self.motion.shifts
        scale = size * _LARGEST_SHIFT / (max(map(abs, shifts.values())) or 1)
        if self.motion.turn:
            first, second = self.body.nodes[:2]
            scale = min(
                scale, _LARGEST_ANGLE * abs((points[second] - points[first]) / (shifts[second] - shifts[first]))
            )
        return {node: scale * shift for node, shift in shifts.items()}

    def figure(self, stretches: Mapping[Rod, Formula], angle: str, shifts: Iterable[tuple[str, Direction]]) -> Scene:
        """`stretches` are the labels of the rods, and `angle` that of the rotation. `shifts` get an arrow each."""
        shifts = [each for each in dict.fromkeys(shifts) if each[0] in self.body.nodes]

        def draw(size: float) -> Scene:
            drawing = self._drawing(size)
            canvas, points = drawing.canvas, drawing.points
            moves = self._moves(points, size)
            outwards = {rod: unit(points[rod.node] - points[rod.anchor]) for rod in stretches}
            for name in self.body.beams:
                ends = (points[node] + moves[node] for node in self.structure.members[name].nodes)
                canvas.line(*ends, pen=_DISPLACED)
            for node in (node for node, move in moves.items() if abs(move) > _SHORTEST):
                canvas.line(points[node], points[node] + moves[node], pen=HAIR)
                canvas.circle(points[node] + moves[node], 0.5, SOLID)
                drawing.taken[node].append(unit(moves[node]))
            for rod, text in stretches.items():
                if (moves[rod.node] / outwards[rod]).real > 0:
                    drawing.taken[rod.node].append(outwards[rod])
                _projection(canvas, points[rod.node], moves[rod.node], outwards[rod], text)
            for node, direction in shifts:
                rods = [way for rod, way in outwards.items() if rod.node == node]
                _shift(canvas, points[node], moves[node], WAYS[direction], displacement_name(node, direction), rods)
            if self.motion.turn:
                self._angle(canvas, points, moves, name_box(angle))
            drawing.names()
            drawing.number_members()
            return canvas.scene()

        return with_room(draw)

    def _longest_arm(self, root: str) -> list[str]:
        """The nodes of the longest straight line of the body from the root on."""
        points = self.structure.points

        def distance(node: str) -> float:
            return abs(points[node] - points[root])

        def in_line(way: complex) -> list[str]:
            others = (node for node in self.body.nodes if node != root)
            ahead = (node for node in others if abs(cmath.phase((points[node] - points[root]) / way)) < 1e-6)
            return [root, *sorted(ahead, key=distance)]

        neighbours = (self.structure.members[name].nodes[1 - side] for name, side in self.structure.beams_at(root))
        return max((in_line(points[node] - points[root]) for node in neighbours), key=lambda arm: distance(arm[-1]))

    def _angle(self, canvas: Canvas, points: Mapping[str, complex], moves: Mapping[str, complex], text: Box) -> None:
        """Marks the rotation between an arm of the body and the same arm displaced, where that has most room."""
        root = self.body.pivot or min(self.body.nodes, key=lambda node: round(abs(moves[node]), 6))
        arm = self._longest_arm(root)
        centre, before = points[root] + moves[root], points[arm[-1]] - points[root]
        after = points[arm[-1]] + moves[arm[-1]] - centre
        fields = pairwise(abs(points[node] - points[root]) for node in arm)
        near, far = max(fields, key=lambda field: (field[1] - field[0]) * min(field[1], abs(before) / 1.5))
        radius, start = (near + far) / 2, -cmath.phase(before)
        if root != self.body.pivot:
            canvas.line(centre, centre + unit(before) * (radius + 2), pen=HAIR)
        curve = arc(centre, radius, start, start - cmath.phase(after / before))
        canvas.arrow(*curve, pen=THIN, head=min(1.8, abs(curve[-1] - curve[0]) / 2))
        middle, onward = unit(unit(before) + unit(after)), unit(curve[-1] - curve[0])
        spots = [(centre + middle * radius, middle), (curve[-1], onward), (curve[0], -onward)]
        canvas.label_among(text, spots, gap=0.9, referent=Referent("dimension", tuple(curve)))


def _signed(formula: Formula, is_positive: bool) -> Box:
    """The label of a length that is the formula, or minus that."""
    if not is_positive:
        terms = map(negate, formula.terms if isinstance(formula, Sum) else [formula])
        formula = add(sorted(terms, key=lambda term: isinstance(term, Neg)))
    return lower(formula, slash=True)


def _label_beside(canvas: Canvas, start: complex, end: complex, side: complex, text: Box, *rivals: Stroke) -> None:
    spots = [(start + (end - start) * share, way) for way in (side, -side) for share in (0.55, 0.8, 1, 0.35)]
    spots.append((end, unit(end - start)))
    canvas.label_among(text, spots, gap=1.2, referent=Referent("dimension", (start, end), rivals))


def _projection(canvas: Canvas, point: complex, move: complex, outward: complex, text: Formula) -> None:
    """The part of the displacement along a rod, and the perpendicular that takes the place of a circle's arc."""
    stretch = (move / outward).real
    if abs(stretch) < _SHORTEST:
        return
    foot, along = point + outward * stretch, unit(outward * stretch)
    across = point + move - foot
    canvas.line(point, foot, pen=_ELONGATION)
    side = along * 1j if (along * 1j).real > 0 else along * -1j
    rivals: list[Stroke] = []
    if abs(across) > _SHORTEST:
        side, rivals = -unit(across), [(point + move / 2, point + move)]
        canvas.line(foot, point + move, pen=DASHED)
        leg = min(_RIGHT_ANGLE, abs(stretch) / 2, abs(across) / 2)
        canvas.line(foot - along * leg, foot - (along + side) * leg, foot - side * leg, pen=HAIR)
    canvas.line(foot - side * 0.9, foot + side * 0.9, pen=THIN)
    _label_beside(canvas, point, foot, side, _signed(text, stretch > 0), *rivals)


def _shift(canvas: Canvas, point: complex, move: complex, way: complex, name: str, taken: Sequence[complex]) -> None:
    """The arrow of u or w, unless one of the directions `taken` by the rods' elongations lies on its line."""
    size = (move / way).real
    if abs(size) < 4 * _SHORTEST or any(abs((each / way).imag) < 1e-6 for each in taken):
        return
    tip = point + way * size
    canvas.arrow(point, tip, pen=THIN, head=min(2.0, abs(size) / 2))
    side = way * 1j if sum(taken, 0j).real * (way * 1j).real <= 0 else way * -1j
    if abs(point + move - tip) > _SHORTEST:
        canvas.line(tip, point + move, pen=HAIR)
        side = unit(tip - point - move)
    _label_beside(canvas, point, tip, side, _signed(Sym(name), size > 0))
