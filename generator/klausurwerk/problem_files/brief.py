"""How a structure is to be posed: what is asked, and the lecturer's own text, parts and choices."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, Protocol

from klausurwerk.algebra.symbolic import Expr
from klausurwerk.mechanics.member_asks import MemberAsk
from klausurwerk.mechanics.structure import Ask


@dataclass(frozen=True)
class OwnPart:
    """A part that a lecturer wrote. Without `asks`, a person marks it, and the worked solution shows its `solution`."""

    text: str
    asks: tuple[Ask | MemberAsk, ...]
    points: Fraction | None
    solution: str = ""


class StressWriter(Protocol):
    """Prints a stress at a named point of one section and returns its name; see methods/section/member_stress.py."""

    def stress(self, kind: str, point: str, forces: Mapping[str, str], label: str = "") -> str: ...


@dataclass(frozen=True)
class Brief:
    """`table` puts the Koppeltafel on the sheet. `step` is the distance between the ordinates of a line.

    With a `mass` in place of the load, the natural frequency is asked. A method finds the `asks`. The `member_asks`
    follow from such results; those of the `asks` that are `only_needed` for that get no box.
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
    member_asks: tuple[MemberAsk, ...] = ()
    only_needed: tuple[Ask, ...] = ()
    all_diagrams: bool = False  # N and Q besides M, also where the method itself needs only M
    in_newtons: bool = False
    stresses: Callable[[Any, str], StressWriter] | None = None  # for a worksheet, and a member with a section

    def renamed(self, change: Callable[[Ask], Ask]) -> "Brief":
        def changed(asks: tuple[Ask | MemberAsk, ...]) -> tuple[Ask | MemberAsk, ...]:
            return tuple(change(ask) if isinstance(ask, Ask) else ask for ask in asks)

        return replace(
            self,
            only_needed=tuple(map(change, self.only_needed)),
            asks=tuple(map(change, self.asks)),
            redundants=tuple(map(change, self.redundants)),
            parts=tuple(replace(part, asks=changed(part.asks)) for part in self.parts),
        )
