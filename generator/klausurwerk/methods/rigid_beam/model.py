"""One rigid body, or a single joint, with the rods that hold it, and the small motions that its supports allow."""

from collections.abc import Iterable
from typing import NamedTuple

import sympy

from klausurwerk.algebra.symbolic import Expr, symbol, tidy
from klausurwerk.mechanics.directions import SHIFTS, Vector
from klausurwerk.mechanics.structure import Ask, Structure
from klausurwerk.working.elimination import Elimination, Row, row_of, sum_of
from klausurwerk.working.fit import MisfitError, displacement_name
from klausurwerk.working.frame.naming import bars_of
from klausurwerk.working.statics.bodies import Bodies, Element, Region, local_axes

PHI = symbol("phi")


class Rod(NamedTuple):
    """A bar or rope with its `number` in the figure. It pulls the body's `node` along the unit vector `way`."""

    name: str
    number: int
    node: str
    anchor: str
    way: Vector

    @property
    def force(self) -> Ask:
        return Ask(self.name, "N", 0)

    @property
    def elongation(self) -> Expr:
        """The symbol for its change of length."""
        return symbol(f"Deltal_{self.number}")

    @property
    def is_inclined(self) -> bool:
        return 0 not in self.way


def body_nodes(structure: Structure) -> list[str]:
    """The nodes of the rigid beams, or else the one joint. Raises `MisfitError` unless rods tie them to fixed pins."""
    for name, member in structure.members.items():
        if not member.bar and (member.EI is not None or member.EA is not None):
            raise MisfitError(f"member {name} is not rigid", "members", name)
        if not member.bar and not structure.heating(name).is_zero:
            raise MisfitError(f"the rigid member {name} is heated", "loads")
    for node, support in structure.supports.items():
        if support.springs:
            raise MisfitError(f"support {node} has a spring", "supports", node)
    if structure.settlements:
        raise MisfitError("a support moves", "loads")
    if all(structure.members[name].EA is None for name in bars_of(structure)):
        raise MisfitError("it needs a bar or rope with an EA", "members")
    pinned = {node for node, support in structure.supports.items() if set(SHIFTS) <= set(support.fixed)}
    nodes = [node for node in structure.nodes if structure.beams_at(node) or node not in pinned]
    bodies = Bodies(structure)
    if not nodes or bodies.hinges or len([each for each in bodies.regions if each & _elements(nodes)]) > 1:
        raise MisfitError("it needs one rigid body or one joint, whose bars lead to fixed pins", "members")
    for name in bars_of(structure):
        if len(set(structure.members[name].nodes) & set(nodes)) != 1:
            raise MisfitError(f"bar {name} does not lead from the rigid body to a fixed pin", "members", name)
    return nodes


def _elements(nodes: Iterable[str]) -> Region:
    return Region(Element("node", node) for node in nodes)


class HeldBody:
    """The body's motion is linear in its `coordinates`: some of u and w of the first rod's node, and the rotation φ.

    A motion in which it merely swings on its ropes is left out. The elongations of the `basic` rods fix the motion,
    and equilibrium gives the forces of all rods but the `redundant` ones.
    """

    def __init__(self, structure: Structure) -> None:
        self.structure, self.nodes, self.bodies = structure, body_nodes(structure), Bodies(structure)
        self.beams = [name for name, member in structure.members.items() if not member.bar]
        self.region = self.region_of(self.nodes[0])
        self.rods = [self._rod(name, number) for number, name in enumerate(bars_of(structure), 1)]
        self.origin = self.rods[0].node
        self._all = [*(symbol(displacement_name(self.origin, way)) for way in SHIFTS), *([PHI] if self.beams else [])]
        self._fixed: dict[Expr, Expr] = {}  # each coordinate that is not free, in those that are
        self._fix_by_supports()
        first, *others = self.rods  # The motion is read most easily off the outer rods, and off those along x or z.
        self.basic, found = self._independent(sorted([first, *reversed(others)], key=lambda rod: rod.is_inclined))
        self.basic.sort(key=lambda rod: rod.number)
        self.coordinates = [each for each in self._all if each in found]
        swings = {each: sympy.S.Zero for each in self._all if each not in (*found, *self._fixed)}
        self._fixed = {each: rule.xreplace(swings) for each, rule in self._fixed.items()} | swings
        if not self.coordinates:
            raise MisfitError("the supports alone hold the rigid body", "supports")
        by_equilibrium, _ = self._independent(reversed(self.rods))
        self.redundant = [rod for rod in self.rods if rod not in by_equilibrium]

    def region_of(self, node: str) -> Region:
        """The body, or the fixed pin of a rod, as a free body."""
        return next(each for each in self.bodies.regions if Element("node", node) in each)

    def _rod(self, name: str, number: int) -> Rod:
        (start, end), (x, z) = self.structure.members[name].nodes, local_axes(self.structure, name)[0]
        return Rod(name, number, start, end, (x, z)) if start in self.nodes else Rod(name, number, end, start, (-x, -z))

    def _fix_by_supports(self) -> None:
        system = Elimination(self._all[::-1])  # it solves for the shifts first, so that the rotation stays free
        for reaction in (each for each in self.structure.reactions if each.owner in self.nodes):
            axis = self.structure.axis_of(reaction)
            held = self.rotation if axis is None else self._along(reaction.owner, axis)
            system.use(row_of(held, self._all))
        self._fixed = {each: sum_of(system.rule(each)) for each in system.found}

    def _independent(self, rods: Iterable[Rod]) -> tuple[list[Rod], list[Expr]]:
        """Those of the rods whose stretch does not follow from the ones before, and the coordinates that they fix."""
        system = Elimination(self._all)
        chosen = [rod for rod in rods if system.use(row_of(self.stretch(rod), self._all)) is not None]
        return chosen, list(system.found)

    @property
    def rotation(self) -> Expr:
        return self._fixed.get(PHI, PHI) if self.beams else sympy.S.Zero

    def shift(self, node: str) -> Vector:
        """u and w of a node. A small rotation moves it at right angles to its radius."""
        if node not in self.nodes:
            return sympy.S.Zero, sympy.S.Zero
        (x, z), (x_0, z_0) = self.structure.nodes[node], self.structure.nodes[self.origin]
        u, w = (self._fixed.get(each, each) for each in self._all[:2])
        return tidy(u + self.rotation * (z - z_0)), tidy(w - self.rotation * (x - x_0))

    def _along(self, node: str, way: Vector) -> Expr:
        u, w = self.shift(node)
        return tidy(u * way[0] + w * way[1])

    def stretch(self, rod: Rod) -> Expr:
        """By how much the motion moves the ends of a rod apart."""
        return -self._along(rod.node, rod.way)

    def stretch_row(self, rod: Rod) -> Row:
        return row_of(self.stretch(rod), self.coordinates)

    @property
    def pivot(self) -> str | None:
        """The node about which the body turns, if there is one."""
        return next((node for node in self.nodes if self.shift(node) == (0, 0)), None)

    @property
    def noun(self) -> str:
        """What the pages call it: a joint, a straight beam, a lever that is bent, or a frame without a pivot."""
        if not self.beams:
            return "joint"
        first, second, *others = (self.structure.points[node] for node in self.nodes)
        if all(abs(((point - first) / (second - first)).imag) < 1e-9 for point in others):
            return "beam"
        return "lever" if self.pivot else "frame"
