"""The moments of loads that grow as a power. The Koppeltafel lacks them, so their integrals are written out."""

from typing import Literal, NamedTuple

import sympy

from klausurwerk.algebra.symbolic import Expr, tidy
from klausurwerk.mechanics.structure import Structure


class PowerShape(NamedTuple):
    """The moment rise · (ξ - ξ^(power + 2)) of a simply supported member under the load · ξ^power."""

    load: Expr
    rise: Expr
    power: int
    kind: Literal["power"] = "power"

    def height(self, share: float) -> float:
        """The moment at a share of the length, as a multiple of the rise."""
        return float(share - share ** (self.power + 2))

    @property
    def weights(self) -> tuple[Expr, Expr]:
        """The mean of `height` times a triangle that is 1 at the start, and times one that is 1 at the end."""
        at_end = sympy.Rational(1, 3) - sympy.Rational(1, self.power + 4)
        return sympy.S.Half - sympy.Rational(1, self.power + 3) - at_end, at_end


def power_shapes_of(system: Structure, member: str) -> list[PowerShape]:
    length, loads = system.lengths[member], ((power, tidy(across)) for power, (_, across) in system.powers_on(member))
    return [
        PowerShape(load, tidy(load * length**2 / ((power + 1) * (power + 2))), power)
        for power, load in loads
        if load != 0
    ]
