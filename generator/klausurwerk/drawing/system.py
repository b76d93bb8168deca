"""Draws a plane structure from its model: members, supports and loads, then names and dimensions."""

from itertools import pairwise

from klausurwerk.algebra.units import LENGTH
from klausurwerk.drawing import dimensions
from klausurwerk.drawing.canvas import AROUND, unit
from klausurwerk.drawing.conventions import Conventions, draw_beside
from klausurwerk.drawing.loads import LoadDrawing
from klausurwerk.drawing.members import clearance
from klausurwerk.drawing.scene import LEFT, RIGHT, UP, Rect
from klausurwerk.drawing.supports import SupportDrawing
from klausurwerk.mechanics.structure import Structure
from klausurwerk.typeset.boxes import Atom

_NUMBER_SHARES = (0.5, 0.42, 0.58)  # of a bar's length, where its number may stand


def fitted(structure: Structure, width: float, height: float, longest: float) -> dict[str, complex]:
    """The nodes in millimetres, as large as fits the box, with no member longer than `longest`."""
    points = structure.points
    box = Rect.around(points.values())
    member = max(abs(points[each.end] - points[each.start]) for each in structure.members.values())
    scale = min(width / (box.size.real or 1e-9), height / (box.size.imag or 1e-9), longest / member)
    first = next(iter(points.values()))
    return {name: (point - complex(box.left, first.imag)) * scale for name, point in points.items()}


class SystemDrawing(SupportDrawing, LoadDrawing):
    """Call the methods for what the figure is to show, roughly from the inside out, then `canvas.scene()`."""

    conventions = Conventions()  # what the axes show

    def names(self) -> None:
        """Finish the nodes: hinges on top of all lines, and each node's name where there is most room."""
        self.hinges()
        for node, point in self.points.items():
            ways = sorted(AROUND, key=lambda way: -round(min(clearance(way, self.taken[node]), 1.2), 3))
            self.canvas.name(node, point, *ways, gap=1.6)

    def number_members(self) -> None:
        """Writes its number beside each bar."""
        bars = [name for name, member in self.structure.members.items() if member.bar]
        centre = sum(self.points.values()) / len(self.points)
        for number, name in enumerate(bars, 1):
            referent = self.referent(name)
            start, end = referent.stroke
            normal, middle = unit(end - start) * 1j, (start + end) / 2
            normal *= 1 if ((middle - centre + 0.001 * UP + 0.0001) / normal).real > 0 else -1
            spots = [(start + (end - start) * share, way) for share in _NUMBER_SHARES for way in (normal, -normal)]
            # Between two crossing bars a number could belong to either, so it interrupts its own.
            is_crossed = any(abs(sum(other) / 2 - middle) < 0.01 for other in referent.rivals)
            self.canvas.label_among(
                Atom("number", str(number)),
                [(middle, 0j)] if is_crossed else spots,
                0.6,
                circled=True,
                referent=referent,
            )

    def axes(self) -> None:
        """Draws the axes and the other `conventions` to the left of all else."""
        draw_beside(self.canvas, self.conventions, top=min(point.imag for point in self.points.values()))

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
