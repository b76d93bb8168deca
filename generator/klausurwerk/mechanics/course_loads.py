"""The loads that lecturers draw besides the basic ones: inclined forces, snow and wind, and polynomials."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from math import comb
from typing import Literal, Self

import sympy

from klausurwerk.algebra.symbolic import Expr
from klausurwerk.mechanics.loads import (
    BasicLoad,
    Geometry,
    LineLoad,
    LoadDirection,
    LoadOnMember,
    LoadOnNode,
    NodeLoad,
    PowerLoad,
)


def projected_length(geometry: Geometry, member: str, direction: LoadDirection) -> Expr:
    """The extent of a member at right angles to a load along x or z."""
    extent = geometry.span(member)[0 if direction == "z" else 1]
    return -extent if geometry.givens.sample(extent) < 0 else extent


@dataclass(frozen=True)
class InclinedForce(LoadOnNode):
    """One arrow. Its `angle`, in rad, counts counter-clockwise on the page from +x."""

    value: Expr
    angle: Expr

    def effects(self, geometry: Geometry) -> Sequence[BasicLoad]:
        right, down = sympy.cos(self.angle), -sympy.sin(self.angle)
        parts = NodeLoad(self.node, "x", self.value * right), NodeLoad(self.node, "z", self.value * down)
        return [part for part in parts if part.value != 0]


@dataclass(frozen=True)
class ProjectedLoad(LoadOnMember):
    """Snow along z per horizontal length, or wind along x per vertical length, from the `start` to the `end` value."""

    direction: Literal["x", "z"]
    start: Expr
    end: Expr

    def effects(self, geometry: Geometry) -> Sequence[BasicLoad]:
        share = projected_length(geometry, self.member, self.direction) / geometry.lengths[self.member]
        return [LineLoad(self.member, self.direction, share * self.start, share * self.end, from_projection=share != 1)]

    def spread(self, members: Sequence[str], shares: Sequence[Expr]) -> Iterator[Self]:
        for piece in LineLoad(self.member, self.direction, self.start, self.end).spread(members, shares):
            yield replace(self, member=piece.member, start=piece.start, end=piece.end)


@dataclass(frozen=True)
class PolynomialLoad(LoadOnMember):
    """The line load Σ coefficients[k] · x^k, where x runs from `first` at the member's start to `last` at its end.

    `first` is 0 unless the member is a piece of a longer one. With `projected`, the load is per projected length.
    """

    direction: LoadDirection
    coefficients: tuple[Expr, ...]
    first: Expr
    last: Expr
    projected: bool = False

    def at(self, x: Expr) -> Expr:
        return sympy.Add(*(factor * x**power for power, factor in enumerate(self.coefficients)))

    def effects(self, geometry: Geometry) -> Sequence[BasicLoad]:
        length, share = self.last - self.first, sympy.S.One
        if self.projected:
            share = projected_length(geometry, self.member, self.direction) / geometry.lengths[self.member]

        def of_power(wanted: int) -> Expr:
            """The factor of that power of the share of the member's length."""
            terms = (
                factor * comb(power, wanted) * self.first ** (power - wanted)
                for power, factor in enumerate(self.coefficients)
                if power >= wanted
            )
            return sympy.expand(share * length**wanted * sympy.Add(*terms))

        constant, rise = of_power(0), of_power(1)
        linear = [LineLoad(self.member, self.direction, constant, constant + rise)] if constant or rise else []
        higher = ((of_power(power), power) for power in range(2, len(self.coefficients)))
        return [*linear, *(PowerLoad(self.member, self.direction, *each) for each in higher if each[0] != 0)]

    def spread(self, members: Sequence[str], shares: Sequence[Expr]) -> Iterator[Self]:
        for name, ends in zip(members, pairwise(shares), strict=True):
            first, last = (sympy.expand(self.first + (self.last - self.first) * share) for share in ends)
            yield replace(self, member=name, first=first, last=last)

    def in_simplest_kind(self) -> LoadOnMember:
        """A linear load is drawn and worked as one."""
        if len(self.coefficients) > 2:
            return self
        start, end = sympy.expand(self.at(self.first)), sympy.expand(self.at(self.last))
        if self.projected and self.direction != "n":
            return ProjectedLoad(self.member, self.direction, start, end)
        return LineLoad(self.member, self.direction, start, end)
