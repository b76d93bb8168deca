"""A quick stiffness solution of a beam on rods, with l = EA = 1. It only screens draws: no result comes from it."""

from fractions import Fraction
from typing import NamedTuple

from klausurwerk.families.rod_layouts import GridRod, RodLayout

Shift = tuple[complex, str]  # a node, with ux or uz
_Pair = tuple[Fraction, Fraction]  # for a unit sinking, and for a unit clockwise rotation


class RodResponse(NamedTuple):
    """What one cause does. `lift` is the upward force of the pin, and `shifts` are those that the supports allow."""

    forces: list[Fraction]
    lift: Fraction
    shifts: dict[Shift, Fraction]
    turn: Fraction


class RodStiffness:
    """The body turns about its pin, or else it sinks and turns."""

    def __init__(self, layout: RodLayout) -> None:
        self.layout = layout
        self._stretches = {rod: self._along(rod.node, -rod.reach, rod.length) for rod in layout.rods}
        self._springs = {rod: Fraction(rod.area, rod.length) for rod in layout.rods}
        self._sinking = Fraction(1) if layout.is_pinned else self._stiffness(0, 0)
        self._coupling, self._turning = self._stiffness(0, 1), self._stiffness(1, 1)
        self._determinant = self._sinking * self._turning - self._coupling**2

    def _along(self, point: complex, way: complex, length: int = 1) -> _Pair:
        """The displacement of a point along the vector `way` over `length`."""
        turned = ((point - (self.layout.held or 0)) * 1j * way.conjugate()).real
        return Fraction(0 if self.layout.is_pinned else way.imag) / length, Fraction(turned) / length

    def _stiffness(self, first: int, second: int) -> Fraction:
        terms = (self._springs[rod] * row[first] * row[second] for rod, row in self._stretches.items())
        return sum(terms, Fraction(0))

    @property
    def is_stable(self) -> bool:
        """Whether the rods hold the body, and each takes part in that."""
        return self._determinant != 0 and all(map(any, self._stretches.values()))

    def _response(self, force: Fraction, moment: Fraction, weight: Fraction, stretched: GridRod | None) -> RodResponse:
        sinking = (force * self._turning - moment * self._coupling) / self._determinant
        turn = (moment * self._sinking - force * self._coupling) / self._determinant
        forces = {
            rod: self._springs[rod] * (row[0] * sinking + row[1] * turn - (rod == stretched))
            for rod, row in self._stretches.items()
        }
        lift = weight + sum(pull * int(rod.reach.imag) / rod.length for rod, pull in forces.items())
        shifts = {
            (node, name): row[0] * sinking + row[1] * turn
            for node in self.layout.path
            for name, way in (("ux", 1 + 0j), ("uz", 1j))
            if any(row := self._along(node, way))
        }
        return RodResponse(list(forces.values()), lift, shifts, turn)

    def to_loads(self) -> RodResponse:
        loads = self.layout.resultants
        force, moment = (sum(parts, Fraction(0)) for parts in zip(*(self._along(*load) for load in loads), strict=True))
        return self._response(force, moment, Fraction(sum(load.imag for _, load in loads)), None)

    def to_elongation(self, rod: GridRod) -> RodResponse:
        """To a rod that is too long by 1."""
        force, moment = (self._springs[rod] * part for part in self._stretches[rod])
        return self._response(force, moment, Fraction(0), rod)
