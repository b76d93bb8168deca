"""A chain of straight members in floats, to screen a draw before it is solved exactly.

A point or a force is the complex number x + iz. Member i runs from node i to node i + 1.
"""

from collections.abc import Sequence
from math import sqrt
from typing import NamedTuple

import numpy as np

_SINGULAR = 1e-6


class PointAction(NamedTuple):
    """A force at a point, and a counter-clockwise moment. `station` is its node, or i + 0.5 on member i."""

    station: float
    point: complex
    force: complex
    moment: float = 0

    def about(self, pivot: complex) -> float:
        return self.moment - ((self.point - pivot).conjugate() * self.force).imag


class LoadedChain(NamedTuple):
    """`held` has a unit action for each reaction. The `loaded` member has the line load, per length at both ends."""

    points: Sequence[complex]
    held: Sequence[PointAction]
    hinge: int | None
    force: PointAction
    loaded: int
    line_load: tuple[complex, complex]

    def span(self, member: int) -> complex:
        return self.points[member + 1] - self.points[member]

    @property
    def loads(self) -> list[PointAction]:
        """The force, and the line load as two triangles."""
        start, span = self.points[self.loaded], self.span(self.loaded)
        shares = zip((1 / 3, 2 / 3), self.line_load, strict=True)
        return [self.force, *(PointAction(self.loaded + 0.5, start + span * at, q * abs(span) / 2) for at, q in shares)]

    def _sums(self, action: PointAction) -> list[float]:
        sums = [action.force.real, action.force.imag, action.about(0)]
        if self.hinge is not None:
            sums.append(action.about(self.points[self.hinge]) if action.station < self.hinge else 0)
        return sums

    def reactions(self) -> list[float] | None:
        """None for a mechanism."""
        matrix = np.array([self._sums(each) for each in self.held]).T
        if abs(np.linalg.det(matrix)) < _SINGULAR:
            return None
        return list(np.linalg.solve(matrix, -np.sum([self._sums(each) for each in self.loads], axis=0)))

    def section_forces(self, reactions: Sequence[float], member: int, side: int) -> tuple[float, float, float]:
        """N, Q and M at one end of a member."""
        pairs = [*zip(self.held, reactions, strict=True), *((each, 1.0) for each in self.loads)]
        before = [(each, size) for each, size in pairs if each.station < member + 0.25 + side / 2]
        local = -sum(each.force * size for each, size in before) * abs(self.span(member)) / self.span(member)
        return local.real, local.imag, -sum(each.about(self.points[member + side]) * size for each, size in before)

    def extreme(self, reactions: Sequence[float]) -> tuple[float, float] | None:
        """Where the shear force under the line load is zero, as a distance, and the moment there."""
        span = self.span(self.loaded)
        first, last = ((q * abs(span) / span).imag for q in self.line_load)
        _, shear, moment = self.section_forces(reactions, self.loaded, 0)
        growth = (last - first) / abs(span)
        square = first**2 + 2 * growth * shear
        if square <= 0 or shear * (first + last) <= 0:
            return None
        place = 2 * abs(shear) / (abs(first) + sqrt(square))
        return place, moment + shear * place - first * place**2 / 2 - growth * place**3 / 6
