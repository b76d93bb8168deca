"""Draws a plane structure from its model: members, supports and loads, then names and dimensions."""

from itertools import pairwise

from klausurwerk.algebra.units import LENGTH
from klausurwerk.drawing import dimensions
from klausurwerk.drawing.canvas import AROUND, unit
from klausurwerk.drawing.loads import LoadDrawing
from klausurwerk.drawing.members import clearance
from klausurwerk.drawing.scene import LEFT, RIGHT, UP, Rect
from klausurwerk.drawing.supports import SupportDrawing
from klausurwerk.mechanics.structure import Structure
from klausurwerk.typeset.boxes import Atom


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

    def names(self) -> None:
        """Finish the nodes: hinges on top of all lines, and each node's name where there is most room."""
        self.hinges()
        for node, point in self.points.items():
            ways = sorted(AROUND, key=lambda way: -round(min(clearance(way, self.taken[node]), 1.2), 3))
            self.canvas.label(Atom("upright", node), point, *ways, gap=1.6)

    def number_members(self) -> None:
        """Writes its number beside each bar."""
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
