"""The four standard beams and the round bar, for problems that are about their cross-section."""

from dataclasses import dataclass
from typing import Literal

import sympy

from klausurwerk.algebra.givens import Givens
from klausurwerk.algebra.symbolic import Expr
from klausurwerk.mechanics.directions import DIRECTIONS
from klausurwerk.mechanics.loads import LineLoad, Load, NodeLoad
from klausurwerk.mechanics.solver import Solution
from klausurwerk.mechanics.structure import Ask, Member, Structure
from klausurwerk.mechanics.supports import Support


@dataclass(frozen=True)
class Girder:
    """A force stands at the free end or at mid-span. The load leans by `angle` from z towards y."""

    supports: Literal["cantilever", "simple"]
    length: Expr
    E: Expr
    load: Expr
    distributed: bool = False
    angle: Expr = sympy.S.Zero

    def structure(self, givens: Givens) -> Structure:
        """The girder as a plane beam with EI = 1. Node b moves most."""
        nil, simple = sympy.S.Zero, self.supports == "simple"
        places = {"a": nil, "b": self.length / 2, "c": self.length} if simple else {"a": nil, "b": self.length}
        members = {pair: Member(pair[0], pair[1], EI=sympy.S.One) for pair in (("ab", "bc") if simple else ("ab",))}
        supports = {"a": Support(("x", "z")), "c": Support(("z",))} if simple else {"a": Support(DIRECTIONS)}
        spread_out: list[Load] = [LineLoad(name, "z", self.load, self.load) for name in members]
        loads = tuple(spread_out) if self.distributed else (NodeLoad("b", "z", self.load),)
        return Structure({node: (x, nil) for node, x in places.items()}, members, supports, loads, givens)

    def largest(self, givens: Givens) -> tuple[Expr, Expr]:
        """The deflection times I, and the moment, by the solver."""
        exact = Solution(self.structure(givens))
        return exact[Ask("b", "uz")] / self.E, exact[Ask("ab", "M", int(self.supports == "simple"))]


@dataclass(frozen=True)
class RoundBar:
    """It is bent about `axis`. With a `girder`, the load that this can carry is asked in place of the moment."""

    diameter: Expr
    stress: Expr
    givens: Givens
    axis: Literal["y", "z"] = "y"
    girder: Girder | None = None
