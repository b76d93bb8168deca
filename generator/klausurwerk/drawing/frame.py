"""What the figure of a frame has beyond that of a beam or truss: springs, support movements, and restraints."""

import cmath
from collections.abc import Collection, Mapping

from klausurwerk.algebra.units import LENGTH, MOMENT, NONE, PER_LENGTH
from klausurwerk.drawing import symbols
from klausurwerk.drawing.canvas import unit
from klausurwerk.drawing.members import WAYS, clearance, is_plain_release
from klausurwerk.drawing.scene import DOWN, LEFT, RIGHT, UP, Pen, Rect, arc, corners
from klausurwerk.drawing.system import SystemDrawing
from klausurwerk.mechanics.directions import Direction
from klausurwerk.typeset.boxes import Box

_SLANTS = tuple(unit(way) for way in (UP + LEFT, UP + RIGHT, DOWN + LEFT, DOWN + RIGHT))
_MOVED = Pen(0.3, dashed=True)


class FrameDrawing(SystemDrawing):
    load_height = 5.5
    force_length = 9.0
    thick: Collection[str] = ()  # the stronger members of a stepped shaft
    moment_ways = (UP, DOWN, LEFT, RIGHT, *_SLANTS)

    def pen(self, name: str) -> Pen:
        member = self.structure.members[name]
        flexible = any(other.EI is not None and not other.bar for other in self.structure.members.values())
        rigid = flexible and not member.bar and member.EI is None
        return Pen(1.4) if rigid or name in self.thick else super().pen(name)

    def _wall_first(self, node: str, ways: list[complex]) -> list[complex]:
        """A bar's pin lies straight on, as far as that goes."""
        if self.structure.beams_at(node):
            return ways
        if len(self.structure.ends_at(node)) > 1:
            return super()._wall_first(node, ways)
        return sorted(ways, key=lambda way: round((way / self.taken[node][0]).real, 3))

    def supports(self) -> None:
        super().supports()
        for node, support in self.structure.supports.items():
            point = self.points[node]
            for direction, stiffness in support.springs.items():
                if direction == "phi":
                    way = self._free_way(node, -self.taken[node][0], UP, LEFT, RIGHT, *_SLANTS)
                    foot = symbols.spiral(self.canvas, point, way)
                    self.canvas.label(self.namer(stiffness, MOMENT), foot, way, gap=0.6)
                    continue
                ways = (DOWN, UP) if direction == "z" else (LEFT, RIGHT)
                way = self._free_way(node, *(self.turned(node, each) for each in ways))
                symbols.spring(self.canvas, point, point + way * 10)
                symbols.ground(self.canvas, point + way * 10, way, half=3.5)
                self.ground_angle(node, point + way * 10, way, half=3.5)
                self.canvas.label(self.namer(stiffness, PER_LENGTH), point + way * 5.5, way * -1j, way * 1j, gap=2.4)

    def _foot(self, node: str) -> complex | None:
        """The point right below a support's symbol, unless a member or a spring is there."""
        shapes, ways = self._support_shapes.get(node), self.taken[node][: len(self.structure.ends_at(node))]
        if not shapes or self.structure.supports[node].springs or clearance(DOWN, ways) < 1:
            return None
        box = Rect.around(point for shape in shapes for point in corners(shape))
        return complex(box.centre.real, box.bottom)

    def settlements(self) -> None:
        """Dashed arrows below the supports, or else beside them."""
        for load in self.structure.under_basic_loads().settlements:
            sign = 1 if self.structure.givens.sample(load.value) > 0 else -1
            text = self.namer(sign * load.value, NONE if load.direction == "phi" else LENGTH)
            point, outward = self.points[load.node], -self.taken[load.node][0]
            if load.direction == "phi":
                middle = -cmath.phase(outward)
                self.canvas.arrow(*arc(point, 7.5, middle - 0.7 * sign, middle + 0.7 * sign), pen=_MOVED)
                self.canvas.label(text, point + outward * 7.5, outward)
                continue
            way = self.turned(load.node, WAYS[load.direction]) * sign
            aside = RIGHT if outward.real >= -0.01 else LEFT
            centre = point + (aside * 7.5 + DOWN * 6 if load.direction == "z" else DOWN * 10)
            if load.direction == "z" and (foot := self._foot(load.node)) is not None:
                centre = foot + DOWN * 4
            self.canvas.arrow(centre - way * 3.5, centre + way * 3.5, pen=_MOVED)
            self.canvas.label(text, centre, aside if load.direction == "z" else DOWN, gap=1.3)

    def member_labels(self, texts: Mapping[tuple[str, ...], Box]) -> None:
        """Writes each text beside its straight run of members."""
        for run, text in texts.items():
            longest = max(run, key=lambda name: self.structure.givens.sample(self.structure.lengths[name]))
            start, end = (self.points[node] for node in self.structure.members[longest].nodes)
            side = -self.outside(run[0], self.inward(run[0], 0) * 1j)
            shares = (0.5, 0.4, 0.6, 0.25, 0.75)
            spots = [(start + (end - start) * share, way) for way in (side, -side) for share in shares]
            self.canvas.label_among(text, spots, gap=1.9, referent=self.referent(*run))

    def ticks(self) -> None:
        """Marks the nodes that nothing else shows."""
        for node, point in self.points.items():
            ends = self.structure.ends_at(node)
            plain = 0 < len(ends) == len(self.structure.rigid_at(node)) and node not in self.structure.supports
            plain = plain and not is_plain_release(self.structure, node)
            if plain and all(abs((way / self.taken[node][0]).imag) < 0.01 for way in self.taken[node][: len(ends)]):
                self.canvas.line(point + self.taken[node][0] * 1j, point - self.taken[node][0] * 1j)

    def joint(self, node: str) -> None:
        """Marks a pin that is cut free from all its members."""
        self._pins.append(self.points[node])

    def lock(self, node: str, direction: Direction) -> None:
        """A restraint of the displacement method: a filled square holds a rotation, a filled triangle a shift."""
        point = self.points[node]
        if direction == "phi":
            self.canvas.polygon(
                *(point + corner * 2.1 for corner in (*_SLANTS[:2], *_SLANTS[:1:-1])), pen=Pen(0, fill=100)
            )
            return
        way = self._free_way(node, *((DOWN, UP) if direction == "z" else (RIGHT, LEFT)))
        self.canvas.polygon(point + way, point + way * (5 + 2.2j), point + way * (5 - 2.2j), pen=Pen(0, fill=100))
        symbols.ground(self.canvas, point + way * 5, way, half=3.5)
