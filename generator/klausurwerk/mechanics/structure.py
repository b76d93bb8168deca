"""The model of a plane structure.

x points right and z down; moments and rotations are positive counter-clockwise. A member's local x runs from
`start` to `end`, and its local z is that direction turned clockwise.
"""

import re
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple, TypeVar

import sympy

from klausurwerk.algebra.givens import Givens
from klausurwerk.algebra.symbolic import Expr
from klausurwerk.algebra.units import FORCE, LENGTH, MOMENT, NONE, Dimension
from klausurwerk.mechanics.course_loads import InclinedForce, PolynomialLoad
from klausurwerk.mechanics.directions import AXES, DIRECTIONS, Direction, Vector
from klausurwerk.mechanics.loads import (
    BasicLoad,
    ForceLoad,
    Heating,
    ImposedLoad,
    LackOfFit,
    LineLoad,
    Load,
    LoadDirection,
    LoadOnMember,
    LoadOnNode,
    NodeLoad,
    PowerLoad,
    Settlement,
)
from klausurwerk.mechanics.section import Section
from klausurwerk.mechanics.supports import REACTIONS, TURNED_ALONG_X, TURNED_REACTION, Slide, Support

DISPLACEMENTS: dict[Direction, str] = {"x": "ux", "z": "uz", "phi": "phi"}
NODE_QUANTITIES = (*REACTIONS.values(), *DISPLACEMENTS.values())
KINK = "dphi"  # of a node: the rotation of the second beam that is hinged there minus that of the first
MEMBER_QUANTITIES = ("N", "Q", "M", "phi")
_NIL = sympy.S.Zero


@dataclass(frozen=True)
class Member:
    """A beam, or a pin-ended `bar`, between two nodes. A stiffness of None means rigid.

    A `rope` is a bar that takes tension only. The `area` and the `section` serve only to find stresses.
    """

    start: str
    end: str
    EI: Expr | None = None
    EA: Expr | None = None
    hinges: tuple[bool, bool] = (False, False)
    bar: bool = False
    alpha: Expr | None = None
    depth: Expr | None = None
    slides: tuple[Slide, ...] = ()
    rope: bool = field(default=False, repr=False)
    area: Expr | None = field(default=None, repr=False)
    section: Section | None = field(default=None, repr=False)

    @property
    def nodes(self) -> tuple[str, str]:
        return self.start, self.end

    def hinged(self, side: int) -> bool:
        return self.bar or self.hinges[side]

    def freed(self, side: int) -> tuple[str, ...]:
        """Those of N, Q and M that one end does not pass on to its node."""
        sliding = tuple(slide.quantity for slide in self.slides if slide.side == side)
        return (*sliding, "M") if self.hinged(side) else sliding


_Part = TypeVar("_Part", bound=Member | Load | Support)


def numbers_of(part: Member | Load | Support) -> dict[str, Expr]:
    """Each of its fields that is a SymPy expression, by name."""
    return {key: value for key, value in vars(part).items() if isinstance(value, sympy.Expr)}


class Ask(NamedTuple):
    """A result: a quantity of a node, or of a member at its start (side 0) or end (side 1).

    >>> Ask.read("ab.M@1")
    Ask(owner='ab', quantity='M', side=1)
    """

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
        return self.quantity in REACTIONS.values() or self.quantity in (TURNED_REACTION, TURNED_ALONG_X)

    @property
    def direction(self) -> Direction:
        """The direction of a node's quantity."""
        if self.quantity in (TURNED_REACTION, TURNED_ALONG_X):
            return "z" if self.quantity == TURNED_REACTION else "x"
        return DIRECTIONS[NODE_QUANTITIES.index(self.quantity) % 3]

    @property
    def dimension(self) -> Dimension:
        return {"RM": MOMENT, "M": MOMENT, "ux": LENGTH, "uz": LENGTH, "phi": NONE, KINK: NONE}.get(
            self.quantity, FORCE
        )


@dataclass(frozen=True)
class Structure:
    """Nodes at (x, z), with members between them. `loads` are as the problem states them; see also `effects`.

    With `reactions_up`, the reaction Rz counts against the z axis, and R against the z of its turned support.
    """

    nodes: Mapping[str, Vector]
    members: Mapping[str, Member]
    supports: Mapping[str, Support]
    loads: tuple[Load, ...] = ()
    givens: Givens = field(default_factory=Givens)
    reactions_up: bool = False

    def span(self, name: str) -> Vector:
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
        return [Ask(node, self.supports[node].reaction(direction)) for node, direction in self.restraints]

    def sense(self, ask: Ask) -> int:
        """-1 for a reaction that counts against its axis, and else 1."""
        return -1 if self.reactions_up and ask.quantity in ("Rz", TURNED_REACTION) else 1

    def index_of(self, reaction: Ask) -> str:
        """The index in the name of a reaction force: x or z along an axis, and v if it counts upwards."""
        return "v" if self.sense(reaction) < 0 else reaction.direction

    def axis_of(self, reaction: Ask) -> Vector | None:
        """The unit vector of one of the `reactions`, or None for a moment."""
        axis, sense = self.supports[reaction.owner].axis(reaction.direction), self.sense(reaction)
        return axis and (sense * axis[0], sense * axis[1])

    def reaction_parts(self, ask: Ask) -> dict[Ask, Expr]:
        """Any reaction as Σ factor · reaction of its support, which may be turned or may not hold it."""
        own = [each for each in self.reactions if each.owner == ask.owner]
        if ask in own or ask.quantity not in ("Rx", "Rz", TURNED_REACTION):
            return {ask: sympy.S.One} if ask in own else {}
        way = self.supports[ask.owner].own_z if ask.quantity == TURNED_REACTION else AXES[ask.direction]
        assert way is not None
        parts = {each: axis[0] * way[0] + axis[1] * way[1] for each in own if (axis := self.axis_of(each))}
        return {each: self.sense(ask) * part for each, part in parts.items() if part != 0}

    def section_of(self, name: str) -> Section:
        """The cross-section of a member that has one. Its z is the member's local z."""
        section = self.members[name].section
        assert section is not None
        return replace(section, givens=self.givens)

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

    @cached_property
    def effects(self) -> tuple[BasicLoad, ...]:
        """The basic loads that the `loads` amount to. The solver and the methods read these, or the parts below."""
        return tuple(effect for load in self.loads for effect in load.effects(self))

    @property
    def force_loads(self) -> list[ForceLoad]:
        """The forces, moments and line loads."""
        return [load for load in self.effects if isinstance(load, ForceLoad)]

    @property
    def imposed_loads(self) -> list[ImposedLoad]:
        """The temperature changes, support movements and lacks of fit."""
        return [load for load in self.effects if isinstance(load, ImposedLoad)]

    @property
    def inclined_forces(self) -> list[InclinedForce]:
        return [load for load in self.loads if isinstance(load, InclinedForce)]

    @cached_property
    def node_loads(self) -> list[NodeLoad]:
        return [load for load in self.effects if isinstance(load, NodeLoad)]

    @cached_property
    def line_loads(self) -> list[LineLoad]:
        return [load for load in self.effects if isinstance(load, LineLoad)]

    @cached_property
    def power_loads(self) -> list[PowerLoad]:
        return [load for load in self.effects if isinstance(load, PowerLoad)]

    @cached_property
    def heatings(self) -> list[Heating]:
        return [load for load in self.effects if isinstance(load, Heating)]

    @cached_property
    def settlements(self) -> list[Settlement]:
        return [load for load in self.effects if isinstance(load, Settlement)]

    @cached_property
    def lacks_of_fit(self) -> list[LackOfFit]:
        return [load for load in self.effects if isinstance(load, LackOfFit)]

    def excess(self, name: str) -> Expr:
        """By how much a member is made too long."""
        return sympy.Add(*(load.excess for load in self.lacks_of_fit if load.member == name))

    def load_at(self, node: str, direction: Direction) -> Expr:
        """The sum of the forces, or of the moments, at a node."""
        return sympy.Add(*(load.value for load in self.node_loads if (load.node, load.direction) == (node, direction)))

    def _in_local_axes(self, name: str, values: Iterable[tuple[LoadDirection, Expr]]) -> Vector:
        along, across = _NIL, _NIL
        for direction, value in values:
            cos, sin = (part / self.lengths[name] for part in self.span(name))
            parts = {"x": (cos, -sin), "z": (sin, cos), "n": (0, 1)}[direction]
            along, across = along + parts[0] * value, across + parts[1] * value
        return along, across

    def line_load(self, name: str, side: int) -> Vector:
        """The linear load per length at one end of a member, along its local x and z. It leaves out `power_loads`."""
        own = (load for load in self.line_loads if load.member == name)
        return self._in_local_axes(name, ((load.direction, load.end if side else load.start) for load in own))

    def load_along(self, name: str, share: Expr) -> Vector:
        """The whole load per length at a share of a member's length, which may be a symbol; along its local x and z."""
        values = [(q.direction, q.start + (q.end - q.start) * share) for q in self.line_loads if q.member == name]
        values += [(q.direction, q.value * share**q.power) for q in self.power_loads if q.member == name]
        return self._in_local_axes(name, values)

    def powers_on(self, name: str) -> list[tuple[int, Vector]]:
        """Each of a member's `power_loads` as its power, and its last value along the local x and z."""
        own = (load for load in self.power_loads if load.member == name)
        return [(load.power, self._in_local_axes(name, [(load.direction, load.value)])) for load in own]

    def varies(self, name: str, quantity: str) -> bool:
        """Whether a line load changes N, or else Q, along a member."""
        return bool(self.load_along(name, sympy.Dummy())[0 if quantity == "N" else 1] != 0)

    def heating(self, name: str) -> Heating:
        """The sum of a member's temperature changes."""
        loads = [load for load in self.heatings if load.member == name]
        return Heating(
            name, sum((load.uniform for load in loads), _NIL), sum((load.difference for load in loads), _NIL)
        )

    def settlement(self, node: str, direction: Direction) -> Expr:
        return sympy.Add(*(load.value for load in self.settlements if (load.node, load.direction) == (node, direction)))

    def mapped(self, change: Callable[[Expr], Expr]) -> "Structure":
        """The structure with `change` applied to each of its numbers."""

        def changed(part: _Part) -> _Part:
            values: dict[str, Any] = {key: change(value) for key, value in numbers_of(part).items()}
            if isinstance(part, PolynomialLoad):
                values["coefficients"] = tuple(map(change, part.coefficients))
            return replace(part, **values)

        return replace(
            self,
            nodes={name: (change(x), change(z)) for name, (x, z) in self.nodes.items()},
            members={name: changed(member) for name, member in self.members.items()},
            supports={
                node: replace(changed(support), springs={way: change(k) for way, k in support.springs.items()})
                for node, support in self.supports.items()
            },
            loads=tuple(map(changed, self.loads)),
        )

    def under(self, *loads: Load) -> "Structure":
        """The same structure under these loads alone."""
        return replace(self, loads=loads)

    def loads_on(self, nodes: Collection[str], members: Collection[str]) -> tuple[Load, ...]:
        """Those of its loads that act on a part of it."""
        return tuple(
            load
            for load in self.loads
            if (isinstance(load, LoadOnNode) and load.node in nodes)
            or (isinstance(load, LoadOnMember) and load.member in members)
        )

    def under_basic_loads(self) -> "Structure":
        """The structure without the loads of other kinds, which have their own words and symbols."""
        return self.under(*(load for load in self.loads if load.is_basic))
