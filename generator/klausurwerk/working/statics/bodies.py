"""A structure taken apart: its rigid bodies (Scheiben), and the forces that act on them and between them."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from functools import cache, cached_property
from typing import Literal, NamedTuple

import sympy

from klausurwerk.algebra.symbolic import Expr, tidy
from klausurwerk.mechanics.structure import KINK, Ask, Direction, LineLoad, NodeLoad, Structure, Support

Vector = tuple[Expr, Expr]
_NIL, _ONE = sympy.S.Zero, sympy.S.One
AXES: dict[Direction, Vector | None] = {"x": (_ONE, _NIL), "z": (_NIL, _ONE), "phi": None}
HINGE_FORCES: dict[str, Direction] = {"Gx": "x", "Gz": "z"}


class Element(NamedTuple):
    """A tip is the very end of a beam, between its last cross-section and the node."""

    kind: Literal["node", "tip", "beam"]
    name: str
    side: int = 0


Region = frozenset[Element]


class Action(NamedTuple):
    """A unit force along `way`, or without one a counter-clockwise unit moment, times `sign`."""

    holder: Element
    point: Vector
    way: Vector | None
    sign: int = 1


class Applied(NamedTuple):
    """A load whose size is the product of the factors. Uniform loads of one `run` are written as one."""

    factors: tuple[Expr, ...]
    actions: tuple[Action, ...]
    run: tuple[object, ...] = ()


def effect(actions: Sequence[Action], region: Region, axis: Vector | None, pivot: Vector) -> Expr:
    """What those actions that lie in the region add to a sum of forces along an axis, or of moments."""
    total = _NIL
    for holder, point, way, sign in actions:
        if holder not in region:
            continue
        if axis is not None:
            total += 0 if way is None else sign * (way[0] * axis[0] + way[1] * axis[1])
        else:
            total += sign * (1 if way is None else way[0] * (point[1] - pivot[1]) - way[1] * (point[0] - pivot[0]))
    return total if total.is_Rational else tidy(total)


def local_axes(structure: Structure, member: str) -> tuple[Vector, Vector]:
    x, z = (tidy(part / structure.lengths[member]) for part in structure.span(member))
    return (x, z), (-z, x)


def point_on(structure: Structure, member: str, share: Expr) -> Vector:
    (x, z), (dx, dz) = structure.nodes[structure.members[member].start], structure.span(member)
    return x + share * dx, z + share * dz


def at_node(structure: Structure, node: str, direction: Direction, sign: int = 1) -> Action:
    return Action(Element("node", node), structure.nodes[node], AXES[direction], sign)


def at_tip(structure: Structure, member: str, side: int, direction: Direction, sign: int = 1) -> Action:
    return Action(Element("tip", member, side), point_on(structure, member, side), AXES[direction], sign)


def higher_end(structure: Structure, values: tuple[Expr, Expr]) -> int:
    first, last = (abs(structure.givens.sample(value)) for value in values)
    return 1 if last > first else 0


def _run_start(structure: Structure, load: LineLoad) -> str:
    """The first of the members in a straight row that all carry this load."""
    for name, side in structure.beams_at(structure.members[load.member].start):
        before = replace(load, member=name)
        if side and before in structure.loads and local_axes(structure, name) == local_axes(structure, load.member):
            return _run_start(structure, before)
    return load.member


def applied_loads(structure: Structure) -> Iterator[Applied]:
    """A line load counts as the resultants of a rectangle and a triangle."""
    for load in structure.loads:
        if isinstance(load, NodeLoad):
            yield Applied((load.value,), (at_node(structure, load.node, load.direction),))
        elif isinstance(load, LineLoad):
            way = local_axes(structure, load.member)[1] if load.direction == "n" else AXES[load.direction]
            ends, length = (load.start, load.end), structure.lengths[load.member]
            high = higher_end(structure, ends)
            rectangle = (ends[1 - high], length), sympy.S.Half
            triangle = (sympy.S.Half, ends[high] - ends[1 - high], length), sympy.Rational(1 + high, 3)
            for factors, share in (rectangle, triangle):
                if 0 not in factors:
                    place = point_on(structure, load.member, share)
                    run = (_run_start(structure, load), way, load.start) if load.start == load.end else ()
                    yield Applied(factors, (Action(Element("beam", load.member), place, way),), run)


def unit_load(structure: Structure, ask: Ask) -> Applied:
    """The virtual load that works on a displacement, a rotation or a kink."""
    if ask.quantity == KINK:
        pairs = zip(structure.beams_at(ask.owner), (-1, 1), strict=True)
        return Applied((_ONE,), tuple(at_tip(structure, *end, "phi", sign) for end, sign in pairs))
    if ask.side is not None:
        return Applied((_ONE,), (at_tip(structure, ask.owner, ask.side, "phi"),))
    return Applied((_ONE,), (at_node(structure, ask.owner, ask.direction),))


def without(structure: Structure, released: Collection[Ask]) -> Structure:
    """With a hinge for each released moment, and without the released restraints. A cut bar stays."""
    members = {
        name: replace(m, hinges=(m.hinges[0] or (name, "M", 0) in released, m.hinges[1] or (name, "M", 1) in released))
        for name, m in structure.members.items()
    }
    gone = {(ask.owner, ask.direction) for ask in released if ask.is_reaction}
    supports = {
        node: Support(
            tuple(way for way in support.fixed if (node, way) not in gone),
            {way: value for way, value in support.springs.items() if (node, way) not in gone},
        )
        for node, support in structure.supports.items()
    }
    return replace(structure, members=members, supports={node: each for node, each in supports.items() if each.held})


class Bodies:
    """`whole` is the given structure, and `structure` what is left of it when the `released` forces are set free."""

    def __init__(self, whole: Structure, released: Sequence[Ask] = ()) -> None:
        self.whole, self.released = whole, tuple(released)
        self.structure = structure = without(whole, released)
        self.joints: list[tuple[Element, Element]] = []
        self.hinges: list[tuple[Element, Element]] = []
        for node in structure.nodes:
            for index, (name, side) in enumerate(structure.beams_at(node)):
                # A mere pin is taken to be part of the first beam there.
                carries = index == 0 and not whole.rotates(node)
                tip = Element("tip", name, side)
                links = self.hinges if structure.members[name].hinged(side) and not carries else self.joints
                links.append((tip, Element("node", node)))
                self.joints.append((tip, Element("beam", name)))
        self.coefficients = cache(self._coefficients)

    def reach(self, start: Element, *, across_hinges: bool, cut: Collection[Element] = ()) -> Region:
        """All that hangs together with an element, if the link between the two elements of `cut` is gone."""
        links = [link for link in (*self.joints, *self.hinges * across_hinges) if set(link) != set(cut)]
        found = [start]
        for element in found:
            found += [other for link in links if element in link for other in link if other not in found]
        return frozenset(found)

    @cached_property
    def regions(self) -> list[Region]:
        """The bodies, and the nodes that belong to none."""
        starts = [Element("node", node) for node in self.structure.nodes]
        starts += [Element("beam", name) for name, member in self.structure.members.items() if not member.bar]
        return list(dict.fromkeys(self.reach(start, across_hinges=False) for start in starts))

    @cached_property
    def forces(self) -> dict[Ask, tuple[Action, ...]]:
        """Reactions, bar forces, hinge forces and released moments."""
        whole = self.whole
        forces: dict[Ask, tuple[Action, ...]] = {
            ask: (at_node(whole, ask.owner, ask.direction),) for ask in whole.reactions
        }
        for name, member in whole.members.items():
            if member.bar:
                way = local_axes(whole, name)[0]
                ends = zip(member.nodes, (1, -1), strict=True)
                forces[Ask(name, "N", 0)] = tuple(Action(Element("node", n), whole.nodes[n], way, s) for n, s in ends)
        for (_, name, side), (_, node, _) in self.hinges:
            for quantity, direction in HINGE_FORCES.items():
                pair = at_tip(whole, name, side, direction), at_node(whole, node, direction, -1)
                forces[Ask(name, quantity, side)] = pair
            if (moment := Ask(name, "M", side)) in self.released:
                sign = 1 if side else -1
                forces[moment] = at_tip(whole, name, side, "phi", sign), at_node(whole, node, "phi", -sign)
        return forces

    def _coefficients(self, region: Region, axis: Vector | None, point: Vector) -> dict[Ask, Expr]:
        return {
            force: value for force, acts in self.forces.items() if (value := effect(acts, region, axis, point)) != 0
        }

    def is_anchor(self, node: str) -> bool:
        """Whether the node is no more than the fixed pin of one bar."""
        fixed = self.whole.supports.get(node, Support()).fixed
        return fixed == ("x", "z") and len(self.whole.ends_at(node)) == 1 and not self.whole.beams_at(node)

    def sides(self, member: str, side: int) -> list[tuple[Region, int]]:
        """The two parts that a cut at one end of a beam leaves. The start's side has sign -1, the end's +1."""
        cut = Element("tip", member, side), Element("beam", member)
        across = cut[1] not in self.reach(cut[0], across_hinges=True, cut=cut)
        near, far = (self.reach(element, across_hinges=across, cut=cut) for element in cut)
        return [(far, -1), (near, 1)] if side else [(near, -1), (far, 1)]
