"""The symbol of each kind of support. A new kind registers a method like `_rigid_support`."""

from functools import singledispatchmethod

from klausurwerk.drawing import symbols
from klausurwerk.drawing.angles import AcuteAngle, acute_angle, mark_angle, reference_of
from klausurwerk.drawing.members import ROOMY, MemberDrawing, clearance
from klausurwerk.drawing.scene import DOWN, HAIR, LEFT, RIGHT, THICK, UP
from klausurwerk.mechanics.supports import Support, TurnedSupport

_ANGLE_REACH = 11.0  # mm that the angle of a support takes, with its label
_TIGHT = 0.8  # radians from the middle of a pin to a member that does not touch it
_AMPLE_ROOM = 1.0  # radians between that and the nearest member


class SupportDrawing(MemberDrawing):
    def supports(self) -> None:
        for node, support in self.structure.supports.items():
            first = len(self.canvas.shapes)
            self.support(support, node)
            self._support_shapes[node] = self.canvas.shapes[first:]

    @singledispatchmethod
    def support(self, support: object, node: str) -> None:
        """Draws one support by the method that is registered for its class."""
        raise TypeError(f"{support} is no support")

    @support.register
    def _rigid_support(self, support: Support, node: str) -> None:
        if support.is_turned:
            raise TypeError(f"drawing/supports.py has no symbol for {type(support).__name__}")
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
            # Under a loaded beam it rather stands close to a bar than among the load's arrows.
            is_loaded = any(self.structure.varies(name, "Q") for name, _ in self.structure.beams_at(node))
            needed = _TIGHT if is_loaded and len(self.taken[node]) > 1 and ways[0] == DOWN else ROOMY
            way = self._free_way(node, *self._wall_first(node, ways), needed=needed)
            point += way * (symbols.HINGE_RADIUS + THICK.width / 2) if self._runs_through(node) else 0
            symbols.pin(self.canvas, point, way, sliding=len(held) == 1)
            self._pins.append(point)

    @support.register
    def _turned_support(self, support: TurnedSupport, node: str) -> None:
        """The usual symbol, turned, with the angle at one end of its ground."""
        point, held = self.points[node], set(support.fixed)
        down = self.turned(node, DOWN)
        along_x, along_z = (down * 1j, down * -1j), (down, -down)
        ways = [*(along_z if "z" in held else ()), *(along_x if "x" in held else ())]
        if not ways:
            self._rigid_support(Support(support.fixed), node)
            return
        if held == {"x", "z", "phi"}:
            way, depth, half = self._free_way(node, *ways, needed=2.4), 0.0, 5.0
            symbols.ground(self.canvas, point, way, half=half)
        elif "phi" in held and len(self.taken[node]) == 1 and abs((self.taken[node][0] / ways[0]).real) < 0.01:
            symbols.sleeve(self.canvas, point, self._free_way(node, -self.taken[node][0]))
            return  # it slides along its member, whose slope the dimensions give
        elif "phi" in held:
            way, depth, half = self._free_way(node, *ways, needed=1.6), 1.3, 5.0
            symbols.guide(self.canvas, point, way)
        else:
            way, depth, half = self._free_way(node, *ways, needed=0.6), 5.6 if len(held) == 1 else 4.4, 4.2
            point += way * (symbols.HINGE_RADIUS + THICK.width / 2) if self._runs_through(node) else 0
            symbols.pin(self.canvas, point, way, sliding=len(held) == 1)
            self._pins.append(point)
        self.ground_angle(node, point + way * depth, way, half)

    def turned(self, node: str, way: complex) -> complex:
        """A direction of the node's support, on the page."""
        x, z = (float(self.structure.givens.sample(part)) for part in self.structure.supports[node].own_z)
        return way if (x, z) == (0, 1) else way * complex(x, z) / DOWN

    def angle_of(self, node: str) -> AcuteAngle | None:
        """The angle by which the node's support is turned."""
        support = self.structure.supports.get(node)
        return acute_angle(self.structure.givens, support.angle) if isinstance(support, TurnedSupport) else None

    def ground_angle(self, node: str, centre: complex, way: complex, half: float) -> None:
        """Marks the angle of a turned support's ground, at the end that is further from the members."""
        if not (angle := self.angle_of(node)):
            return
        members = self.taken[node][: len(self.structure.ends_at(node))]

        def room(onward: complex) -> float:
            legs = (onward, reference_of(onward, angle))
            tips = (centre + onward * half + leg * _ANGLE_REACH - self.points[node] for leg in legs)
            return min(_AMPLE_ROOM, *(clearance(tip, members) for tip in tips))

        onward = max((way * 1j, way * -1j), key=lambda each: (round(room(each), 2), each.imag * way.imag))
        vertex = centre + onward * half
        self.canvas.line(vertex, vertex + onward * mark_angle(self.canvas, vertex, onward, angle, 5), pen=HAIR)

    def _wall_first(self, node: str, ways: list[complex]) -> list[complex]:
        """Sorts the ways to the ground: stacked supports share a wall, and the topmost hang from a ceiling."""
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
