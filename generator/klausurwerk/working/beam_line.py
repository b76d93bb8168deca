"""A straight, level beam from left to right, as every method that finds a deflection line sees it."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from klausurwerk.algebra.symbolic import Expr
from klausurwerk.mechanics.directions import Direction
from klausurwerk.mechanics.structure import Ask, Structure
from klausurwerk.working.fit import MisfitError, require_linear_loads, require_upright_joints
from klausurwerk.working.runs import Run

# Each quantity of the line as a sign and the order of a derivative of EI w
DERIVATIVES = {"w": (1, 0), "slope": (1, 1), "M": (-1, 2), "Q": (-1, 3)}
# What each `Ask` reads off the line, and with which sign. A counter-clockwise rotation is minus the slope.
_READINGS = {"uz": ("w", 1), "phi": ("slope", -1), "M": ("M", 1), "Q": ("Q", 1)}


class LinePlace(NamedTuple):
    """`sign` times one of the `DERIVATIVES`, at the start (side 0) or end (side 1) of the member with that number."""

    quantity: str
    sign: int
    member: int
    side: int

    @property
    def node(self) -> int:
        return self.member + self.side


@dataclass(frozen=True)
class BeamLine(Run):
    """A run of the `structure` that may pass supports and hinges. Make one with `level_beam`."""

    structure: Structure = field(compare=False)

    def ends_at(self, node: str) -> list[tuple[int, int]]:
        """The number and side of the member that ends at the node, then of the one that starts there."""
        index = self.nodes.index(node)
        return [(number, side) for number, side in ((index - 1, 1), (index, 0)) if 0 <= number < len(self.members)]

    def holds(self, node: str, direction: Direction) -> bool:
        return (node, direction) in self.structure.restraints

    def _is_hinged_end(self, number: int, side: int) -> bool:
        return self.structure.members[self.members[number]].hinged(side)

    def is_hinged(self, node: str) -> bool:
        return any(self._is_hinged_end(*end) for end in self.ends_at(node))

    def slides(self, node: str, quantity: str) -> bool:
        """Whether a member's end at the node does not pass on N, or Q."""
        ends = self.ends_at(node)
        return any(quantity in self.structure.members[self.members[number]].freed(side) for number, side in ends)

    @cached_property
    def hinges(self) -> list[str]:
        """The inner nodes at which the line has a kink."""
        return [node for node in self.nodes[1:-1] if self.is_hinged(node)]

    @property
    def pins(self) -> list[str]:
        """The nodes that are held against deflecting and free to turn."""
        return [node for node in self.nodes if self.holds(node, "z") and not self.holds(node, "phi")]

    def load_on(self, number: int) -> tuple[Expr, Expr]:
        """The transverse load per length at the start and end of a member."""
        first, last = (self.structure.line_load(self.members[number], side)[1] for side in (0, 1))
        return first, last

    @property
    def carries_all_forces(self) -> bool:
        """Whether no force, moment or line load acts on another part of the structure."""
        on_nodes = all(load.node in self.nodes for load in self.structure.node_loads)
        return on_nodes and all(load.member in self.members for load in self.structure.line_loads)

    def require_free_hinges(self, load_at: Callable[[str, Direction], Expr]) -> None:
        for node in self.nodes:
            if self.is_hinged(node) and (self.holds(node, "phi") or load_at(node, "phi") != 0):
                raise MisfitError(f"a moment or clamp acts on the hinge at {node}", "nodes", node)

    def require_no_inner_clamp(self) -> None:
        for node in self.nodes[1:-1]:
            if self.holds(node, "phi"):
                raise MisfitError(f"the beam is clamped at the inner node {node}", "supports", node)

    def place_of(self, ask: Ask) -> LinePlace:
        """Where a deflection, rotation, moment or shear force is read off the line."""
        if ask.quantity not in _READINGS or ask.owner not in (self.nodes if ask.side is None else self.members):
            raise MisfitError(f"{ask} cannot be read off the beam's deflection line", "ask")
        if ask.side is not None:
            return LinePlace(*_READINGS[ask.quantity], self.members.index(ask.owner), ask.side)
        ends, force = self.ends_at(ask.owner), "Q" if ask.quantity == "uz" and self.slides(ask.owner, "Q") else "M"
        rigid = [end for end in ends if force not in self.structure.members[self.members[end[0]]].freed(end[1])]
        return LinePlace(*_READINGS[ask.quantity], *(rigid or ends)[0])

    @property
    def end_values(self) -> list[Ask]:
        """The quantities at the ends of the members. They fix the line under a linear load."""
        ends = [Ask(name, quantity, side) for name in self.members for quantity in ("phi", "M", "Q") for side in (0, 1)]
        return [*ends, *(Ask(node, "uz") for node in self.nodes)]


def level_beam(structure: Structure, members: Iterable[str], *, by_fields: bool = False) -> BeamLine:
    """The members as one straight beam from left to right. Raises `MisfitError` if they are not one.

    A method that integrates `by_fields` takes polynomial loads, and releases of N and Q.
    """
    require_upright_joints(structure, slides=by_fields)
    if not by_fields:
        require_linear_loads(structure)
    names, sign = list(members), structure.givens.sign
    for name in names:
        if not structure.members[name].bar and tuple(map(sign, structure.span(name))) == (-1, 0):
            raise MisfitError(f"member {name} runs from right to left; swap its 'from' and 'to'", "members", name)
        if structure.members[name].bar or tuple(map(sign, structure.span(name))) != (1, 0):
            raise MisfitError(f"member {name} is not a level beam that runs from left to right", "members", name)
    names.sort(key=lambda name: structure.points[structure.members[name].start].real)
    if not names or any(structure.members[a].end != structure.members[b].start for a, b in pairwise(names)):
        raise MisfitError("the members do not form one straight beam", "members")
    run = Run.of(structure, *names)
    return BeamLine(run.members, run.nodes, run.places, structure)
