"""How a structure is to be posed: what is asked, and the lecturer's own text, parts and choices."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction

from klausurwerk.algebra.symbolic import Expr
from klausurwerk.mechanics.structure import Ask


@dataclass(frozen=True)
class OwnPart:
    """A part that a lecturer wrote. Without `asks`, a person marks it, and the worked solution shows its `solution`."""

    text: str
    asks: tuple[Ask, ...]
    points: Fraction | None
    solution: str = ""


@dataclass(frozen=True)
class Brief:
    """`table` puts the Koppeltafel on the sheet. `step` is the distance between the ordinates of a line.

    With a `mass` in place of the load, the natural frequency is asked.
    """

    asks: tuple[Ask, ...] = ()
    redundants: tuple[Ask, ...] = ()
    sketches: bool = False
    table: bool = False
    step: Expr | None = None
    mass: Expr | None = None
    title: str | None = None
    text: str | None = None
    parts: tuple[OwnPart, ...] = ()

    def renamed(self, change: Callable[[Ask], Ask]) -> "Brief":
        return replace(
            self,
            asks=tuple(map(change, self.asks)),
            redundants=tuple(map(change, self.redundants)),
            parts=tuple(replace(part, asks=tuple(map(change, part.asks))) for part in self.parts),
        )
