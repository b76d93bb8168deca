"""A round shaft in bending."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import sympy

from klausurwerk.algebra.symbolic import Expr
from klausurwerk.mechanics.structure import Structure


@dataclass(frozen=True)
class Shaft:
    """A round shaft. `diameters` names the outer diameter of each member. The inner one is the share `bore` of it.

    If the diameters are among the givens, the stress is asked; else they are, for the given σ_zul.
    """

    structure: Structure
    diameters: Mapping[str, str]
    bore: Expr = sympy.S.Zero

    @property
    def names(self) -> list[str]:
        return list(dict.fromkeys(self.diameters.values()))

    @property
    def shoulder(self) -> str:
        """The node at which the last diameter begins."""
        return next(self.structure.members[name].start for name, own in self.diameters.items() if own == self.names[-1])


class ShaftTask(NamedTuple):
    """The shaft of a file. `known` has the value of sigma_zul, or else of each diameter."""

    shaft: Shaft
    known: Mapping[str, Expr]
    in_newtons: bool
