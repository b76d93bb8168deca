"""The model of a plane structure.

x points right and z down; moments and rotations are positive counter-clockwise. A member's local x runs from
`start` to `end`, and its local z is that direction turned clockwise.
"""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal, NamedTuple, TypeVar

import sympy

from klausurwerk.algebra.givens import Givens
from klausurwerk.algebra.symbolic import Expr
from klausurwerk.algebra.units import FORCE, LENGTH, MOMENT, NONE, Dimension

Direction = Literal["x", "z", "phi"]
DIRECTIONS: tuple[Direction, ...] = ("x", "z", "phi")
REACTIONS: dict[Direction, str] = {"x": "Rx", "z": "Rz", "phi": "RM"}
DISPLACEMENTS: dict[Direction, str] = {"x": "ux", "z": "uz", "phi": "phi"}
NODE_QUANTITIES = (*REACTIONS.values(), *DISPLACEMENTS.values())
KINK = "dphi"  # of a node: the rotation of the second beam that is hinged there minus that of the first
MEMBER_QUANTITIES = ("N", "Q", "M", "phi")
_NIL = sympy.S.Zero


@dataclass(frozen=True)
class Member:
    """A stiffness of None means rigid. A bar is pin-ended."""

    start: str
    end: str
    EI: Expr | None = None
    EA: Expr | None = None
    hinges: tuple[bool, bool] = (False, False)
    bar: bool = False
    alpha: Expr | None = None
    depth: Expr | None = None

    @property
    def nodes(self) -> tuple[str, str]:
        return self.start, self.end

    def hinged(self, side: int) -> bool:
        return self.bar or self.hinges[side]


@dataclass(frozen=True)
class Support:
    fixed: tuple[Direction, ...] = ()
    springs: Mapping[Direction, Expr] = field(default_factory=dict)

    @property
    def held(self) -> tuple[Direction, ...]:
        return tuple(direction for direction in DIRECTIONS if direction in self.fixed or direction in self.springs)


@dataclass(frozen=True)
class NodeLoad:
    node: str
    direction: Direction
    value: Expr


@dataclass(frozen=True)
class LineLoad:
    """Force per member length along global x or z or along the local z ("n"), from `start` to `end` value."""

    member: str
    direction: Literal["x", "z", "n"]
    start: Expr
    end: Expr


@dataclass(frozen=True)
class Heating:
    """Uniform warming, and the temperature of the local +z side minus that of the -z side."""

    member: str
    uniform: Expr = _NIL
    difference: Expr = _NIL


@dataclass(frozen=True)
class Settlement:
    """A prescribed movement of a support, or of the foot of its spring."""

    node: str
    direction: Direction
    value: Expr


Load = NodeLoad | LineLoad | Heating | Settlement
_Part = TypeVar("_Part", bound=Member | Load)


class Ask(NamedTuple):
    """A result: a quantity of a node, or of a member at its start (side 0) or end (side 1)."""

    owner: str
    quantity: str
    side: int | None = None

    @classmethod
    def read(cls, text: str) -> "Ask | None":
        match = re.fullmatch(r"([^@]+)\.(\w+)(?:@([01]))?", text.strip())
        return cls(match[1], match[2], None if match[3] is None else int(match[3])) if match else None

    def __str__(self) -> str:
        return f"{self.owner}.{self.quantity}" + ("" if self.side is None else f"@{self.side}")

    @property
    def is_reaction(self) -> bool:
        return self.quantity in REACTIONS.values()

    @property
    def direction(self) -> Direction:
        """Of a node's quantity."""
        return DIRECTIONS[NODE_QUANTITIES.index(self.quantity) % 3]

    @property
    def dimension(self) -> Dimension:
        return {"RM": MOMENT, "M": MOMENT, "ux": LENGTH, "uz": LENGTH, "phi": NONE, KINK: NONE}.get(
            self.quantity, FORCE
        )


@dataclass(frozen=True)
class Structure:
    nodes: Mapping[str, tuple[Expr, Expr]]
    members: Mapping[str, Member]
    supports: Mapping[str, Support]
    loads: tuple[Load, ...] = ()
    givens: Givens = field(default_factory=Givens)

    def span(self, name: str) -> tuple[Expr, Expr]:
        """The vector from a member's start to its end."""
        start, end = (self.nodes[node] for node in self.members[name].nodes)
        return end[0] - start[0], end[1] - start[1]

    @cached_property
    def lengths(self) -> dict[str, Expr]:
        squares = {name: sum(part**2 for part in self.span(name)) for name in self.members}
        roots = {square: self.givens.root(square) for square in set(squares.values())}
        return {name: roots[square] for name, square in squares.items()}

    @cached_property
    def points(self) -> dict[str, complex]:
        """Where the nodes lie, as x + iz with sample values, for drawing and ordering."""
        sample = self.givens.sample
        return {name: complex(float(sample(x)), float(sample(z))) for name, (x, z) in self.nodes.items()}

    @property
    def restraints(self) -> list[tuple[str, Direction]]:
        return [(node, direction) for node, support in self.supports.items() for direction in support.held]

    @property
    def reactions(self) -> list[Ask]:
        return [Ask(node, REACTIONS[direction]) for node, direction in self.restraints]

    def ends_at(self, node: str) -> list[tuple[str, int]]:
        """The members that meet at a node, each with the side that lies there."""
        return [(name, side) for name, member in self.members.items() for side in (0, 1) if member.nodes[side] == node]

    def beams_at(self, node: str) -> list[tuple[str, int]]:
        """Like `ends_at` without the bars, and those that end there before those that start there."""
        return sorted((end for end in self.ends_at(node) if not self.members[end[0]].bar), key=lambda end: -end[1])

    def rigid_at(self, node: str) -> list[tuple[str, int]]:
        return [(name, side) for name, side in self.beams_at(node) if not self.members[name].hinged(side)]

    def rotates(self, node: str) -> bool:
        """Whether the node has a rotation of its own, as opposed to being a mere pin."""
        return bool(self.rigid_at(node)) or (node, "phi") in self.restraints

    def load_at(self, node: str, direction: Direction) -> Expr:
        loads = (load for load in self.loads if isinstance(load, NodeLoad))
        return sympy.Add(*(load.value for load in loads if (load.node, load.direction) == (node, direction)))

    def line_load(self, name: str, side: int) -> tuple[Expr, Expr]:
        """The load per length at one end of a member, along its local x and z."""
        along, across = _NIL, _NIL
        for load in self.loads:
            if isinstance(load, LineLoad) and load.member == name:
                cos, sin = (part / self.lengths[name] for part in self.span(name))
                parts = {"x": (cos, -sin), "z": (sin, cos), "n": (0, 1)}[load.direction]
                value = load.end if side else load.start
                along, across = along + parts[0] * value, across + parts[1] * value
        return along, across

    def heating(self, name: str) -> Heating:
        loads = [load for load in self.loads if isinstance(load, Heating) and load.member == name]
        return Heating(
            name, sum((load.uniform for load in loads), _NIL), sum((load.difference for load in loads), _NIL)
        )

    def settlement(self, node: str, direction: Direction) -> Expr:
        loads = (load for load in self.loads if isinstance(load, Settlement))
        return sympy.Add(*(load.value for load in loads if (load.node, load.direction) == (node, direction)))

    def mapped(self, change: Callable[[Expr], Expr]) -> "Structure":
        """The structure with `change` applied to each of its numbers."""

        def changed(part: _Part) -> _Part:
            values = {key: change(value) for key, value in vars(part).items() if isinstance(value, sympy.Expr)}
            return replace(part, **values)

        return replace(
            self,
            nodes={name: (change(x), change(z)) for name, (x, z) in self.nodes.items()},
            members={name: changed(member) for name, member in self.members.items()},
            supports={
                node: Support(support.fixed, {way: change(value) for way, value in support.springs.items()})
                for node, support in self.supports.items()
            },
            loads=tuple(map(changed, self.loads)),
        )

    def under(self, *loads: Load) -> "Structure":
        return replace(self, loads=loads)
