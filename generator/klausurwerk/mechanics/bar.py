"""The model of a straight bar between two walls that is heated stretch by stretch."""

from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate

import sympy

from klausurwerk.algebra.givens import Givens
from klausurwerk.algebra.symbolic import Expr
from klausurwerk.mechanics.loads import Heating, Load, Settlement
from klausurwerk.mechanics.structure import Member, Structure
from klausurwerk.mechanics.supports import Support

INNER_NODES = "KLMPQ"
MAX_STRETCHES = len(INNER_NODES) + 1


@dataclass(frozen=True)
class Stretch:
    """`heat` is the change of temperature at the left and the right end; between them it is linear."""

    length: Expr
    E: Expr
    A: Expr
    alpha: Expr
    heat: tuple[Expr, Expr] = (sympy.S.Zero, sympy.S.Zero)

    @property
    def heated(self) -> bool:
        return any(value != 0 for value in self.heat)

    def heat_at(self, share: Expr) -> Expr:
        return self.heat[0] + (self.heat[1] - self.heat[0]) * share


@dataclass(frozen=True)
class Bar:
    """The left end B is held. The right end C is held too, or rests on a spring, or has a gap to its wall."""

    stretches: tuple[Stretch, ...]
    givens: Givens
    spring: Expr | None = None
    gap: Expr | None = None

    @property
    def nodes(self) -> list[str]:
        return ["B", *INNER_NODES[: len(self.stretches) - 1], "C"]

    @cached_property
    def places(self) -> list[Expr]:
        return list(accumulate((stretch.length for stretch in self.stretches), initial=sympy.S.Zero))

    @property
    def free_elongation(self) -> Expr:
        return sum(each.alpha * each.heat_at(sympy.S.Half) * each.length for each in self.stretches)

    @cached_property
    def closes(self) -> bool | None:
        """Whether the right end bears on its wall or spring. None if that depends on symbols without a value."""
        sign = 1 if self.gap is None else self.givens.sign(self.free_elongation - self.gap)
        return None if sign is None else sign > 0

    def structure(self, pieces: int = 1) -> Structure:
        """The bar for the exact solver, each stretch in equal pieces at their mean temperature.

        Forces and the displacements of the nodes depend on nothing but that mean.
        """
        nodes = {"B": (sympy.S.Zero, sympy.S.Zero)}
        members: dict[str, Member] = {}
        loads: list[Load] = []
        for index, stretch in enumerate(self.stretches):
            for piece in range(1, pieces + 1):
                start = next(reversed(nodes))
                end = self.nodes[index + 1] if piece == pieces else f"{self.nodes[index]}{piece}"
                nodes[end] = (self.places[index] + stretch.length * piece / pieces, sympy.S.Zero)
                members[start + end] = Member(start, end, EA=stretch.E * stretch.A, alpha=stretch.alpha)
                if stretch.heated:
                    loads.append(Heating(start + end, stretch.heat_at(sympy.Rational(2 * piece - 1, 2 * pieces))))
        supports = {"B": Support(("x", "z", "phi"))}
        if self.closes is not False:
            supports["C"] = Support(("x",)) if self.spring is None else Support(springs={"x": self.spring})
            loads += [] if self.gap is None else [Settlement("C", "x", self.gap)]
        return Structure(nodes, members, supports, tuple(loads), self.givens)
