"""Straight runs of beams, and their moment diagram as a straight line with the shapes of the Koppeltafel on top."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import accumulate
from typing import Literal, NamedTuple

import sympy

from klausurwerk.algebra.symbolic import Expr, polynomial_map, tidy
from klausurwerk.mechanics.structure import Ask, Structure
from klausurwerk.working.statics.bodies import higher_end, local_axes

_SHARE = sympy.Dummy("share")


@dataclass(frozen=True)
class Run:
    """Members in a straight row. `places` are the distances of its `nodes` from the first."""

    members: tuple[str, ...]
    nodes: tuple[str, ...]
    places: tuple[Expr, ...]

    @classmethod
    def of(cls, structure: Structure, *members: str) -> "Run":
        nodes = (structure.members[members[0]].start, *(structure.members[name].end for name in members))
        return cls(
            members, nodes, tuple(accumulate((structure.lengths[name] for name in members), initial=sympy.S.Zero))
        )

    @property
    def length(self) -> Expr:
        return self.places[-1]

    @property
    def label(self) -> str:
        return f"{self.nodes[0]}–{self.nodes[-1]}"

    def end(self, side: int, quantity: str = "M") -> Ask:
        """A quantity at its start (side 0) or end (side 1)."""
        return Ask(self.members[-side], quantity, side)


def runs_on(structure: Structure, node: str) -> bool:
    """Whether one straight beam of one stiffness passes the node, with nothing attached."""
    ends = structure.rigid_at(node)
    if node in structure.supports or len(structure.ends_at(node)) != 2 or [side for _, side in ends] != [1, 0]:
        return False
    (first, _), (second, _) = ends
    if structure.members[first].freed(1) or structure.members[second].freed(0):
        return False
    same = structure.members[first].EI == structure.members[second].EI
    return same and local_axes(structure, first) == local_axes(structure, second)


def runs_of(structure: Structure, passes: Callable[[str], bool] = lambda node: True) -> list[Run]:
    """The longest runs whose inner nodes all pass the test."""
    inner = {node for node in structure.nodes if runs_on(structure, node) and passes(node)}
    runs = []
    for name, member in structure.members.items():
        if not member.bar and member.start not in inner:
            members = [name]
            while (node := structure.members[members[-1]].end) in inner:
                members.append(structure.rigid_at(node)[1][0])
            runs.append(Run.of(structure, *members))
    return runs


class LoadShape(NamedTuple):
    """The moment of one `load` on a simply supported run. `rise` is its height, that of a cubic at mid-span.

    `at` is the share of the length at which a peak stands, or the end at which a triangular load is largest.
    """

    kind: Literal["parabola", "cubic", "peak"]
    load: Expr
    rise: Expr
    at: Expr = sympy.S.Half

    def height(self, share: float) -> float:
        """The moment at a share of the length, as a multiple of the rise."""
        if self.kind == "parabola":
            return 4 * share * (1 - share)
        if self.kind == "cubic":
            share = share if self.at else 1 - share
            return 8 / 3 * (share - share**3)
        return min(share / float(self.at), (1 - share) / (1 - float(self.at)))


def across_at(system: Structure, node: str, member: str) -> Expr:
    """The force on a node along a member's local z."""
    normal = local_axes(system, member)[1]
    return tidy(system.load_at(node, "x") * normal[0] + system.load_at(node, "z") * normal[1])


def has_curved_load(system: Structure, member: str) -> bool:
    """Whether the load across a member is of the second or a higher degree."""
    return any(across != 0 for _, (_, across) in system.powers_on(member))


def line_load_on(system: Structure, run: Run) -> tuple[Expr, Expr] | None:
    """The transverse load at both ends, if it runs straight from one to the other.

    Of a single member it is the linear part of the load; see `has_curved_load`.
    """
    if len(run.members) > 1 and any(has_curved_load(system, name) for name in run.members):
        return None
    first, last = (tidy(system.line_load(run.members[-side], side)[1]) for side in (0, 1))
    for index, name in enumerate(run.members if len(run.members) > 1 else ()):
        for side in (0, 1):
            straight = first + (last - first) * run.places[index + side] / run.length
            if tidy(straight - system.line_load(name, side)[1]) != 0:
                return None
    return first, last


def load_shapes_of(system: Structure, run: Run) -> list[LoadShape] | None:
    """The shapes that the loads add to the straight moment line, or None if the Koppeltafel lacks one of them."""
    ends, length = line_load_on(system, run), run.length
    if ends is None or any(system.load_at(node, "phi") != 0 for node in run.nodes[1:-1]):
        return None
    high = higher_end(system, ends)
    low, rest = ends[1 - high], tidy(ends[high] - ends[1 - high])
    load_shapes = [
        LoadShape("parabola", low, tidy(low * length**2 / 8)),
        LoadShape("cubic", rest, tidy(rest * length**2 / 16), sympy.Integer(high)),
    ]
    for node, place in zip(run.nodes[1:-1], run.places[1:-1], strict=True):
        force, share = across_at(system, node, run.members[0]), tidy(place / length)
        if force != 0 and share.free_symbols:
            return None
        load_shapes.append(LoadShape("peak", force, tidy(force * place * (length - place) / length), share))
    return [load_shape for load_shape in load_shapes if load_shape.load != 0]


def moment_along(system: Structure, member: str, ends: tuple[Expr, Expr], distance: Expr) -> Expr:
    """The bending moment at a distance from a member's start, from its end moments and its load."""
    length = system.lengths[member]
    share, load = distance / length, system.load_along(member, _SHARE)[1]
    sag = polynomial_map(load, _SHARE, lambda power: (share - share ** (power + 2)) / ((power + 1) * (power + 2)))
    return tidy(ends[0] * (1 - share) + ends[1] * share + sag * length**2)
