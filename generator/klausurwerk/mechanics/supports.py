"""The kinds of support and of release: what each holds or sets free.

The solver and the statics ask a support only for the `axis` of each direction that it holds. So an inclined roller is

>>> import sympy
>>> @dataclass(frozen=True)
... class InclinedRoller(Support):
...     angle: Expr = 0
...     kind = "inclined"
...
...     def axis(self, direction):
...         return sympy.sin(self.angle), sympy.cos(self.angle)
...
...     def reaction(self, direction):
...         return TURNED_REACTION
>>> InclinedRoller(("z",), angle=sympy.pi / 6).axis("z")
(1/2, sqrt(3)/2)

Its symbol goes to `drawing/supports.py`, and its words to the block `statement` of templates/frame.j2.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple, Self

from klausurwerk.algebra.symbolic import Expr
from klausurwerk.mechanics.directions import AXES, DIRECTIONS, Direction, Vector

REACTIONS: dict[Direction, str] = {"x": "Rx", "z": "Rz", "phi": "RM"}
TURNED_REACTION = "R"  # the force along a support's own z, where that is not the global one


@dataclass(frozen=True)
class Support:
    """Holds some directions rigidly, and others by springs of the given stiffness."""

    fixed: tuple[Direction, ...] = ()
    springs: Mapping[Direction, Expr] = field(default_factory=dict)

    @property
    def held(self) -> tuple[Direction, ...]:
        return tuple(direction for direction in DIRECTIONS if direction in self.fixed or direction in self.springs)

    @property
    def kind(self) -> str:
        """Its name in the wording, such as "xz" for a pin."""
        return "".join(self.fixed)

    def axis(self, direction: Direction) -> Vector | None:
        """The unit vector of the force with which it holds a direction, or None for a moment."""
        return AXES[direction]

    def reaction(self, direction: Direction) -> str:
        """What that force or moment is called in an `Ask`."""
        return REACTIONS[direction]

    @property
    def is_turned(self) -> bool:
        return any(self.axis(direction) != AXES[direction] for direction in self.held)

    def without(self, directions: Collection[Direction]) -> Self:
        """The same support, no longer holding those directions."""
        return replace(
            self,
            fixed=tuple(each for each in self.fixed if each not in directions),
            springs={each: stiffness for each, stiffness in self.springs.items() if each not in directions},
        )


class Slide(NamedTuple):
    """A release of the normal or the shear force at a member's start (side 0) or end (side 1).

    The release of the moment is the hinge of `Member.hinges`.
    """

    quantity: Literal["N", "Q"]
    side: int
