"""A structure as the displacement method sees it: basic elements between the nodes that can turn or shift."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

import sympy

from klausurwerk.algebra.symbolic import Expr, expand, symbol, tidy
from klausurwerk.mechanics.directions import SHIFTS, Direction, Vector
from klausurwerk.mechanics.structure import Structure
from klausurwerk.working.elimination import solve_in_order
from klausurwerk.working.fit import MisfitError, require_linear_loads, require_upright_joints
from klausurwerk.working.frame.naming import bars_of
from klausurwerk.working.runs import Run, runs_of
from klausurwerk.working.statics.bodies import Element, Region, applied_loads, effect, local_axes

MAX_UNKNOWNS = 6
Shifts = Mapping[str, Vector]


class End(NamedTuple):
    run: Run
    side: int

    @property
    def node(self) -> str:
        return self.run.nodes[-self.side]

    @property
    def far(self) -> "End":
        return End(self.run, 1 - self.side)

    @property
    def label(self) -> str:
        return self.node + self.far.node


def moment_name(end: End, state: int | None = None) -> str:
    """The name of an end moment in a state, or without one of the final moment."""
    return f"M_{end.label}" + ("" if state is None else f"__{state}")


def chord_name(run: Run, state: int | None = None) -> str:
    return f"psi_{End(run, 0).label}" + ("" if state is None else f"__{state}")


class Sway(NamedTuple):
    """A restraint against shifting, and the motion in which `leader`'s chord turns by 1 when it is let go."""

    node: str
    direction: Direction
    leader: Run
    shifts: Shifts


class Model:
    """Cantilevers are left out of the `elements`; `hung` has for each node what hangs from it in that way."""

    def __init__(self, structure: Structure) -> None:
        self.structure = structure
        require_upright_joints(structure)
        require_linear_loads(structure)
        for name, member in structure.members.items():
            if member.EA is not None or (member.EI is None and not member.bar):
                raise MisfitError(
                    f"member {name} has an EA or no EI; members must bend and keep their length", "members", name
                )
        if sprung := next((node for node, support in structure.supports.items() if support.springs), None):
            raise MisfitError(f"support {sprung} has a spring", "supports", sprung)
        self.hung: dict[str, set[Element]] = {node: {Element("node", node)} for node in structure.nodes}
        self.cantilevers: dict[str, tuple[int, Region]] = {}  # the side of the root, and all beyond it
        while tip := next(self._tips(), None):
            name, side, node = tip
            beyond = {*self.hung.pop(node), Element("beam", name)}
            self.cantilevers[name] = 1 - side, Region(beyond)
            self.hung[structure.members[name].nodes[1 - side]] |= beyond
        self.elements = [run for run in runs_of(structure) if run.members[0] not in self.cantilevers]
        if not self.elements:
            raise MisfitError("there is no element that bends between two nodes", "members")
        links = [*self.elements, *(Run.of(structure, name) for name in bars_of(structure))]
        self.nodes = [
            node for node in structure.nodes if any(node in (link.nodes[0], link.nodes[-1]) for link in links)
        ]
        self.ends = [
            End(run, side)
            for node in self.nodes
            for run in self.elements
            for side in (0, 1)
            if run.nodes[-side] == node
        ]
        if len({end.label for end in self.ends}) < len(self.ends):
            raise MisfitError("two elements join the same two nodes", "members")
        self.joints = [
            node for node in self.nodes if len(self.rigid_ends(node)) > 1 and (node, "phi") not in structure.restraints
        ]
        self.loads = list(applied_loads(structure))
        self.imposed, self.sways = self._kinematics(links)

    def _tips(self) -> Iterator[tuple[str, int, str]]:
        for node in self.hung:
            ends = [end for end in self.structure.ends_at(node) if end[0] not in self.cantilevers]
            if len(ends) == 1 and node not in self.structure.supports:
                yield *ends[0], node

    def rigid_ends(self, node: str) -> list[End]:
        members = self.structure.members
        return [
            end for end in self.ends if end.node == node and not members[end.run.members[-end.side]].hinged(end.side)
        ]

    def is_clamped(self, end: End) -> bool:
        """Whether an end cannot turn in the system with all its restraints."""
        return end in self.rigid_ends(end.node) and (
            end.node in self.joints or (end.node, "phi") in self.structure.restraints
        )

    def load_on(self, node: str, axis: Vector | None) -> Expr:
        """The force along an axis, or the moment, from the node's own loads and its cantilevers."""
        region, point = Region(self.hung[node]), self.structure.nodes[node]
        return tidy(
            sympy.Add(*(sympy.Mul(*load.factors) * effect(load.actions, region, axis, point) for load in self.loads))
        )

    def elongation(self, run: Run) -> Expr:
        structure = self.structure
        heated = (name for name in run.members if structure.heating(name).uniform != 0)
        return sympy.Add(
            *(structure.members[n].alpha * structure.heating(n).uniform * structure.lengths[n] for n in heated)
        )

    def across(self, run: Run, shifts: Shifts) -> Expr:
        """How much further the end moves along the local z than the start."""
        normal, first, last = (
            local_axes(self.structure, run.members[0])[1],
            shifts[run.nodes[0]],
            shifts[run.nodes[-1]],
        )
        return tidy(sum((last[axis] - first[axis]) * normal[axis] for axis in (0, 1)))

    def chord(self, run: Run, shifts: Shifts) -> Expr:
        """The counter-clockwise rotation of the chord."""
        return tidy(-self.across(run, shifts) / run.length)

    def _is_hemmed_in(self, node: str) -> bool:
        """Whether level members on both sides leave no room to draw a restraint."""
        return len([name for name, _ in self.structure.ends_at(node) if self.structure.span(name)[1] == 0]) > 1

    def _kinematics(self, links: list[Run]) -> tuple[Shifts, list[Sway]]:
        """With a hinge at every node: what the supports and temperatures impose, and what can still move."""
        structure = self.structure
        order = sorted(
            self.nodes, key=lambda node: (node in structure.supports, self._is_hemmed_in(node), node not in self.joints)
        )
        moves = {(node, way): symbol(f"shift {node} {way}") for node in order for way in SHIFTS}
        residuals = [moves[key] - structure.settlement(*key) for key in structure.restraints if key in moves]
        for link in links:
            along = zip(SHIFTS, local_axes(structure, link.members[0])[0], strict=True)
            stretch = sum((moves[link.nodes[-1], way] - moves[link.nodes[0], way]) * part for way, part in along)
            residuals.append(stretch - self.elongation(link))
        solved = solve_in_order(residuals, list(moves.values()))
        free = {key: move for key, move in moves.items() if move not in solved}
        general = {key: expand(solved.get(move, move)) for key, move in moves.items()}
        nil = dict.fromkeys(free.values(), 0)
        imposed = {
            node: (tidy(general[node, "x"].xreplace(nil)), tidy(general[node, "z"].xreplace(nil)))
            for node in self.nodes
        }
        sways = []
        for (held, way), move in free.items():
            shifts = {node: (general[node, "x"].coeff(move), general[node, "z"].coeff(move)) for node in self.nodes}
            turning = (run for run in self.elements if self.chord(run, shifts) != 0)
            leader = min(
                turning,
                key=lambda run: (held not in run.nodes, not any(self.is_clamped(End(run, s)) for s in (0, 1))),
            )
            turn = self.chord(leader, shifts)
            sways.append(
                Sway(held, way, leader, {node: (tidy(x / turn), tidy(z / turn)) for node, (x, z) in shifts.items()})
            )
        return imposed, sways

    @property
    def core(self) -> Structure:
        """Each element as one unloaded member, named like its first."""
        members = self.structure.members
        elements = {
            run.members[0]: replace(
                members[run.members[0]],
                end=run.nodes[-1],
                hinges=(members[run.members[0]].hinges[0], members[run.members[-1]].hinges[1]),
            )
            for run in self.elements
        }
        nodes = {node: self.structure.nodes[node] for node in self.nodes}
        return replace(
            self.structure,
            nodes=nodes,
            members=elements | {name: members[name] for name in bars_of(self.structure)},
            loads=(),
        )


def count_unknowns(structure: Structure) -> int:
    model = Model(structure)
    return len(model.joints) + len(model.sways)
