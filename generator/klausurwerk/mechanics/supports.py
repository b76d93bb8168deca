"""The kinds of support and of release: what each holds or sets free.

The solver and the statics ask a support only for the `axis` of each direction that it holds; see `TurnedSupport`.
Its symbol goes to `drawing/supports.py`, and its words to the block `statement` of templates/frame.j2.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple, Self

import sympy

from klausurwerk.algebra.symbolic import Expr
from klausurwerk.mechanics.directions import AXES, DIRECTIONS, Direction, Vector

REACTIONS: dict[Direction, str] = {"x": "Rx", "z": "Rz", "phi": "RM"}
TURNED_REACTION = "R"  # the force along a support's own z, where that is not the global one
TURNED_ALONG_X = "Rt"  # and the one along its own x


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
    def own_z(self) -> Vector:
        """The unit vector of its own z, along which `TURNED_REACTION` counts."""
        return sympy.S.Zero, sympy.S.One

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


@dataclass(frozen=True)
class TurnedSupport(Support):
    """A support whose directions are turned by the `angle`, in rad and counter-clockwise on the page.

    >>> TurnedSupport(("z",), angle=sympy.pi / 6).axis("z")
    (1/2, sqrt(3)/2)
    """

    angle: Expr = sympy.S.Zero
    holds_any_way: bool = False  # it is a pin or a clamp, so its reactions are simply those along x and z

    @property
    def own_z(self) -> Vector:
        return sympy.sin(self.angle), sympy.cos(self.angle)

    def axis(self, direction: Direction) -> Vector | None:
        if self.holds_any_way or direction == "phi":
            return AXES[direction]
        return self.own_z if direction == "z" else (sympy.cos(self.angle), -sympy.sin(self.angle))

    def reaction(self, direction: Direction) -> str:
        if self.holds_any_way or direction == "phi":
            return REACTIONS[direction]
        return TURNED_REACTION if direction == "z" else TURNED_ALONG_X


class Slide(NamedTuple):
    """A release of the normal or the shear force at a member's start (side 0) or end (side 1).

    The release of the moment is the hinge of `Member.hinges`.
    """

    quantity: Literal["N", "Q"]
    side: int
