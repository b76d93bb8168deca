"""A structure taken apart: its rigid bodies (Scheiben), and the forces that act on them and between them."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from functools import cache, cached_property
from typing import Literal, NamedTuple

import sympy

from klausurwerk.algebra.symbolic import Expr, tidy
from klausurwerk.mechanics.course_loads import projected_length
from klausurwerk.mechanics.directions import AXES, Direction, Vector
from klausurwerk.mechanics.loads import LineLoad, NodeLoad, PowerLoad
from klausurwerk.mechanics.structure import KINK, Ask, Structure
from klausurwerk.mechanics.supports import Support

_NIL, _ONE = sympy.S.Zero, sympy.S.One
HINGE_FORCES: dict[str, Direction] = {"Gx": "x", "Gz": "z"}
# An end that can slide passes on some of its section forces instead.
SLIDE_FORCES = {"GN": "N", "GQ": "Q", "GM": "M"}
LINK_FORCES = {*HINGE_FORCES, *SLIDE_FORCES}


class Element(NamedTuple):
    """The smallest piece of a free body. A tip is the very end of a beam, between its last section and the node."""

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
    """The unit vectors of a member's local x and z."""
    x, z = (structure.givens.reduce(part / structure.lengths[member]) for part in structure.span(member))
    return (x, z), (-z, x)


def section_axis(structure: Structure, member: str, quantity: str) -> Vector | None:
    """The unit vector of N or Q on a positive cut face, or None for M."""
    along, across = local_axes(structure, member)
    return {"N": along, "Q": across, "M": None}[quantity]


def point_on(structure: Structure, member: str, share: Expr) -> Vector:
    """The point at a share of a member's length."""
    (x, z), (dx, dz) = structure.nodes[structure.members[member].start], structure.span(member)
    return x + share * dx, z + share * dz


def at_node(structure: Structure, node: str, direction: Direction, sign: int = 1) -> Action:
    return Action(Element("node", node), structure.nodes[node], AXES[direction], sign)


def at_tip(structure: Structure, member: str, side: int, direction: Direction, sign: int = 1) -> Action:
    return Action(Element("tip", member, side), point_on(structure, member, side), AXES[direction], sign)


def higher_end(structure: Structure, values: tuple[Expr, Expr]) -> int:
    """The side, 0 or 1, whose value is larger in size."""
    first, last = (abs(structure.givens.sample(value)) for value in values)
    return 1 if last > first else 0


def _run_start(structure: Structure, load: LineLoad | PowerLoad) -> str:
    """The first of the members in a straight row that all carry this load."""
    for name, side in structure.beams_at(structure.members[load.member].start):
        before = replace(load, member=name)
        if (
            side
            and before in structure.line_loads
            and local_axes(structure, name) == local_axes(structure, load.member)
        ):
            return _run_start(structure, before)
    return load.member


def _resultants(structure: Structure, load: LineLoad | PowerLoad) -> list[tuple[tuple[Expr, ...], Expr]]:
    """The factors of each resultant, with the share of the length at which it acts.

    A linear load has those of a rectangle and a triangle.
    """
    length = structure.lengths[load.member]
    if isinstance(load, PowerLoad):
        fullness = sympy.Pow(load.power + 1, -1, evaluate=False)  # so that it is printed as a fraction
        return [((fullness, load.value, length), 1 - sympy.Rational(1, load.power + 2))]
    ends = load.start, load.end
    if load.from_projection:
        whole, length = length, projected_length(structure, load.member, load.direction)
        ends = tidy(load.start * whole / length), tidy(load.end * whole / length)
    high = higher_end(structure, ends)
    rectangle = (ends[1 - high], length), sympy.S.Half
    triangle = (sympy.S.Half, ends[high] - ends[1 - high], length), sympy.Rational(1 + high, 3)
    return [rectangle, triangle]


def applied_loads(structure: Structure) -> Iterator[Applied]:
    """The loads as they enter the equations: a line load as its resultants."""
    for load in structure.force_loads:
        if isinstance(load, NodeLoad):
            yield Applied((load.value,), (at_node(structure, load.node, load.direction),))
            continue
        way = local_axes(structure, load.member)[1] if load.direction == "n" else AXES[load.direction]
        is_uniform = isinstance(load, LineLoad) and load.start == load.end
        for factors, share in _resultants(structure, load):
            if 0 not in factors:
                place = point_on(structure, load.member, share)
                run = (_run_start(structure, load), way, factors[0]) if is_uniform else ()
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
    """The structure with a hinge for each released moment, and without the released restraints. A cut bar stays."""
    if not released:
        return structure
    members = {
        name: replace(m, hinges=(m.hinges[0] or (name, "M", 0) in released, m.hinges[1] or (name, "M", 1) in released))
        for name, m in structure.members.items()
    }
    supports = {
        node: support.without([ask.direction for ask in released if ask.is_reaction and ask.owner == node])
        for node, support in structure.supports.items()
    }
    return replace(structure, members=members, supports={node: each for node, each in supports.items() if each.held})


class Bodies:
    """`whole` is the given structure, and `structure` what is left of it when the `released` forces are set free."""

    def __init__(self, whole: Structure, released: Sequence[Ask] = ()) -> None:
        self.whole, self.released = whole, tuple(released)
        self.structure = structure = without(whole, released)
        self.joints: list[tuple[Element, Element]] = []  # the rigid links
        self.hinges: list[tuple[Element, Element]] = []  # the links that set something free
        for node in structure.nodes:
            for index, (name, side) in enumerate(structure.beams_at(node)):
                tip, freed = Element("tip", name, side), structure.members[name].freed(side)
                # A mere pin is taken to be part of the first beam there.
                carries_pin = index == 0 and not whole.rotates(node) and freed == ("M",)
                links = self.hinges if freed and not carries_pin else self.joints
                links.append((tip, Element("node", node)))
                self.joints.append((tip, Element("beam", name)))
        self.coefficients = cache(self._coefficients)

    def reach(self, start: Element, *, across_hinges: bool, cut: Collection[Element] = ()) -> Region:
        """All that hangs together with an element, if the link between the two elements of `cut` is gone."""
        links = [*self.joints, *self.hinges] if across_hinges else self.joints
        links = [link for link in links if set(link) != set(cut)]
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
        """How a unit value of each force acts: the reactions, bar forces, hinge forces and released moments."""
        whole = self.whole
        forces: dict[Ask, tuple[Action, ...]] = {
            ask: (Action(Element("node", ask.owner), whole.nodes[ask.owner], whole.axis_of(ask)),)
            for ask in whole.reactions
        }
        for name, member in whole.members.items():
            if member.bar:
                way = local_axes(whole, name)[0]
                ends = zip(member.nodes, (1, -1), strict=True)
                forces[Ask(name, "N", 0)] = tuple(Action(Element("node", n), whole.nodes[n], way, s) for n, s in ends)
        for (_, name, side), _ in self.hinges:
            forces |= self._passed_on(name, side)
        return forces

    def _passed_on(self, name: str, side: int) -> dict[Ask, tuple[Action, ...]]:
        """The forces between a member's end that is not rigidly joined and its node, each on both of them."""
        whole, freed = self.whole, self.structure.members[name].freed(side)
        node = whole.members[name].nodes[side]

        def pair(way: Vector | None, sign: int) -> tuple[Action, ...]:
            point = whole.nodes[node]
            return Action(Element("tip", name, side), point, way, sign), Action(
                Element("node", node), point, way, -sign
            )

        section_sign = 1 if side else -1
        if freed == ("M",):
            forces = {Ask(name, quantity, side): pair(AXES[way], 1) for quantity, way in HINGE_FORCES.items()}
        else:
            forces = {
                Ask(name, quantity, side): pair(section_axis(whole, name, section), section_sign)
                for quantity, section in SLIDE_FORCES.items()
                if section not in freed
            }
        if (moment := Ask(name, "M", side)) in self.released:
            forces[moment] = pair(None, section_sign)
        return forces

    def _coefficients(self, region: Region, axis: Vector | None, point: Vector) -> dict[Ask, Expr]:
        """The factor of each force in a sum along an axis, or of the moments about the point, over a free body."""
        factors = {}
        for force, actions in self.forces.items():
            # A force between two elements of the free body cancels.
            is_outer = sum(1 for action in actions if action.holder in region) == 1
            if is_outer and (factor := effect(actions, region, axis, point)) != 0:
                factors[force] = factor
        return factors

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
