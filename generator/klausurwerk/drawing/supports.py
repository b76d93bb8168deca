"""The symbol of each kind of support. A new kind registers a method like `_rigid_support`."""

from functools import singledispatchmethod

from klausurwerk.drawing import symbols
from klausurwerk.drawing.members import MemberDrawing
from klausurwerk.drawing.scene import DOWN, LEFT, RIGHT, THICK, UP
from klausurwerk.mechanics.supports import Support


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
            way = self._free_way(node, *self._wall_first(node, ways))
            point += way * (symbols.HINGE_RADIUS + THICK.width / 2) if self._runs_through(node) else 0
            symbols.pin(self.canvas, point, way, sliding=len(held) == 1)
            self._pins.append(point)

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
