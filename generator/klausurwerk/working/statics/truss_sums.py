"""The sums of forces and of moments that a person might write for a truss: at a joint, on a cut-off part, on the whole.

They are held in floats, so that many can be compared. Only a sum that is chosen becomes an exact `Balance`.
"""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import cache
from itertools import combinations, pairwise
from math import remainder
from operator import attrgetter
from typing import NamedTuple

import sympy

from klausurwerk.algebra.symbolic import tidy
from klausurwerk.mechanics.directions import Direction, Vector
from klausurwerk.mechanics.structure import Ask, Structure
from klausurwerk.working.statics.bodies import Bodies, Element, Region
from klausurwerk.working.statics.load_case import Balance

Nodes = frozenset[str]

_MOST_CUT = 6  # bars that a cut may pass through, known ones included
_MOST_OPEN = 4  # unknown bars in a cut
_NOISE = 1e-9
CLEAR = 1e-3  # a sum is solved only for a force whose factor is larger
_NUDGE = sympy.Rational(1, 10**5)
_OFF_GRID = 0.01  # of the grid's width
_FAR = 1.5  # times the size of the truss, from its middle to a pole

# An equation costs 1. On top of that come:
_LOAD_COST = 0.25  # for each load in it
_MOMENTS_COST = 0.1  # a sum of forces is shorter than one of moments
_COMPONENTS_COST = 0.4  # for each inclined force in a sum of moments
_OWN_POLE_COST = 1.0  # a pole that is no node has to be found first
_AWKWARD_POLE_COST = 3.5  # one far outside cannot be drawn, and one off the grid of the nodes has awkward lever arms
_SLANT_COST = 4.0  # a sum along a slanted axis needs the angles between the forces


class _Pull(NamedTuple):
    """Where a unit value of a force acts on a free body, and its direction. Both are x + iz."""

    point: complex
    way: complex

    def moment(self, pole: complex) -> float:
        return (self.way.conjugate() * (self.point - pole)).imag

    def along(self, axis: complex) -> float:
        return (self.way.conjugate() * axis).real


@dataclass(frozen=True, eq=False)
class TrussSum:
    """A sum over the free body of these `nodes`, with the factor of each force in it.

    Moments are taken about the node `pivot`, or else where the lines of the two forces `avoided` meet. With one force
    `avoided`, forces are summed at right angles to it.
    """

    nodes: Nodes
    factors: dict[Ask, float]
    cost: float
    direction: Direction
    pivot: str = ""
    avoided: tuple[Ask, ...] = ()


def _is_inclined(way: complex) -> bool:
    return min(abs(way.real), abs(way.imag)) > _NOISE


def _generic(truss: Structure, vectors: dict[object, Vector]) -> dict[object, complex]:
    """The vectors as x + iz, with each symbol a little off its value.

    So lines meet in one point only if they do so in the symbols too, and not just because a = h happens to hold.
    """
    reduced = {key: [truss.givens.reduce(part) for part in vector] for key, vector in vectors.items()}
    symbols = sorted({free for parts in reduced.values() for part in parts for free in part.free_symbols}, key=str)
    nudged = {free: free * (1 + number * _NUDGE) for number, free in enumerate(symbols, 1)}
    return {
        key: complex(*(float(truss.givens.sample(part.xreplace(nudged))) for part in parts))
        for key, parts in reduced.items()
    }


class TrussSums:
    """`system` is the truss under the loads of one case. No pole is sought for the forces that are `known`."""

    def __init__(self, bodies: Bodies, system: Structure, known: Collection[Ask]) -> None:
        self.bodies, self.system, self._known = bodies, system, frozenset(known)
        truss = bodies.whole
        axes = {force: axis for force in truss.reactions if (axis := truss.axis_of(force))}
        generic = _generic(truss, {**truss.nodes, **axes})  # type: ignore[dict-item]
        middle = sum(generic[node] for node in truss.nodes) / len(truss.nodes)
        size = 2 * max(abs(generic[node] - middle) for node in truss.nodes)
        self._points = {node: (generic[node] - middle) / size for node in truss.nodes}
        self._axes = {force: generic[force] for force in axes}
        self._bars = {Ask(name, "N", 0): member.nodes for name, member in truss.members.items()}
        self._poles: dict[Vector, str] = {}
        self.whole = frozenset(truss.nodes)
        self.on = cache(self._on)

    def cut_bars(self, nodes: Nodes) -> list[Ask]:
        """The bars that join these nodes to the others."""
        return [force for force, (start, end) in self._bars.items() if (start in nodes) != (end in nodes)]

    def parts(self) -> list[Nodes]:
        """The parts that a cut through a few bars sets free, with two or more nodes on each side.

        They grow node by node.
        """
        found = [frozenset([node]) for node in self._points]
        seen, parts = set(found), []
        for nodes in found:
            cut = self.cut_bars(nodes)
            if len(nodes) > 1 and len(cut) > _MOST_CUT:
                continue
            if 1 < len(nodes) < len(self.whole) - 1 and 0 < len(set(cut) - self._known) <= _MOST_OPEN:
                parts.append(nodes)
            for larger in (nodes.union(self._bars[force]) for force in cut):
                if larger not in seen:
                    seen.add(larger)
                    found.append(larger)
        return parts

    def _pulls(self, nodes: Nodes) -> dict[Ask, _Pull]:
        pulls = {}
        for force in self.cut_bars(nodes):
            inner, outer = (self._points[node] for node in sorted(self._bars[force], key=lambda n: n not in nodes))
            pulls[force] = _Pull(inner, (outer - inner) / abs(outer - inner))
        held = {force: _Pull(self._points[force.owner], way) for force, way in self._axes.items()}
        return pulls | {force: pull for force, pull in held.items() if force.owner in nodes}

    def _on(self, nodes: Nodes) -> list[TrussSum]:
        """The sums over one free body. The first two are those along x and z."""
        pulls = self._pulls(nodes)
        loads = [
            _Pull(self._points[load.node], 1 if load.direction == "x" else 1j)
            for load in self.system.node_loads
            if load.node in nodes
        ]
        unknown = {force: pull for force, pull in pulls.items() if force not in self._known}

        def of_forces(axis: complex, direction: Direction, avoided: tuple[Ask, ...] = ()) -> TrussSum:
            factors = {force: k for force, pull in pulls.items() if abs(k := pull.along(axis)) > _NOISE}
            cost = 1 + _LOAD_COST * sum(abs(load.along(axis)) > _NOISE for load in loads) + _SLANT_COST * len(avoided)
            return TrussSum(nodes, factors, cost, direction, avoided=avoided)

        def of_moments(pole: complex, pivot: str, avoided: tuple[Ask, ...]) -> TrussSum:
            factors = {force: k for force, pull in pulls.items() if abs(k := pull.moment(pole)) > _NOISE}
            cost = 1 + _MOMENTS_COST + _LOAD_COST * sum(abs(load.moment(pole)) > _NOISE for load in loads)
            cost += _COMPONENTS_COST * sum(_is_inclined(pulls[force].way) for force in factors)
            cost += 0 if pivot else _OWN_POLE_COST if self._is_plain_pole(pole) else _AWKWARD_POLE_COST
            return TrussSum(nodes, factors, cost, "phi", pivot, avoided)

        sums = [of_forces(1, "x"), of_forces(1j, "z")]
        sums += [of_forces(pull.way * 1j, "x", (force,)) for force, pull in unknown.items() if _is_inclined(pull.way)]
        if len(nodes) > 1:
            sums += [of_moments(*pole) for pole in self._poles_for(unknown)]
        return sums

    def _is_plain_pole(self, pole: complex) -> bool:
        """Whether a pole is near, and its distances from the nodes are multiples of half the shortest dimension."""
        for part in (attrgetter("real"), attrgetter("imag")):
            places = sorted(map(part, self._points.values()))
            grid = min((high - low for low, high in pairwise(places) if high - low > CLEAR), default=1) / 2
            if all(abs(remainder(part(pole) - place, grid)) > _OFF_GRID * grid for place in places):
                return False
        return abs(pole) <= _FAR

    def _poles_for(self, unknown: dict[Ask, _Pull]) -> Iterator[tuple[complex, str, tuple[Ask, ...]]]:
        """The nodes at which the forces act, and the points where two of their lines meet."""
        pivots = [node for force in unknown for node in self._bars.get(force, [force.owner])]
        for (first, one), (second, other) in combinations(unknown.items(), 2):
            sine = (other.way.conjugate() * one.way).imag
            if abs(sine) < CLEAR:
                continue
            pole = one.point + one.way * other.moment(one.point) / sine
            there = [node for node, point in self._points.items() if abs(point - pole) < _NOISE]
            pivots += there
            if not there:
                yield pole, "", (first, second)
        yield from ((self._points[node], node, ()) for node in dict.fromkeys(pivots))

    def _line(self, force: Ask) -> tuple[Vector, Vector]:
        """A point on a force's line, and its exact direction."""
        action = self.bodies.forces[force][0]
        assert action.way is not None
        return action.point, action.way if force.is_reaction else self.bodies.whole.span(force.owner)

    def _meeting(self, first: Ask, second: Ask) -> Vector:
        ((x, z), (dx, dz)), ((other_x, other_z), (other_dx, other_dz)) = self._line(first), self._line(second)
        share = ((other_x - x) * other_dz - (other_z - z) * other_dx) / (dx * other_dz - dz * other_dx)
        return tidy(x + share * dx), tidy(z + share * dz)

    def _name_of(self, pole: Vector) -> str:
        """P1, P2, …, or with another letter if a node or a given has that one."""
        taken = {name[0] for name in (*self.system.nodes, *self.system.givens.names)}
        letter = next((letter for letter in "PRTZYW" if letter not in taken), "P")
        free = (f"{letter}{number}" for number in range(1, 100))
        used = {*self._poles.values(), *self.system.nodes}
        return self._poles.setdefault(pole, next(name for name in free if name not in used))

    def balance(self, chosen: TrussSum) -> Balance:
        """The exact balance for a sum."""
        region, whole = Region(Element("node", node) for node in chosen.nodes), chosen.nodes == self.whole
        balance = Balance(region, chosen.direction, chosen.pivot or min(chosen.nodes), whole)
        if len(chosen.avoided) == 2:
            pole = self._meeting(*chosen.avoided)
            return balance._replace(pivot=self._name_of(pole), point=pole)
        if chosen.avoided:
            way = self.bodies.forces[chosen.avoided[0]][0].way
            assert way is not None
            return balance._replace(slant=(-way[1], way[0]))
        return balance
