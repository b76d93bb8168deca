"""The exact solver for plane structures: the force method on the equilibrium matrix.

The unknown forces are each member's mean normal force per length and its end moments, and the reactions. Equilibrium
gives a primary system and the states of self-stress; the redundants make the complementary energy least; a
displacement is the work of a unit state. docs/mechanics.md has the formulas.
"""

from collections.abc import Callable, Iterator
from functools import cached_property

from klausurwerk.algebra.symbolic import Expr, replaced
from klausurwerk.errors import ModelError
from klausurwerk.mechanics.directions import DIRECTIONS, SHIFTS, Direction
from klausurwerk.mechanics.field import Element, ExactField, Row
from klausurwerk.mechanics.mechanism import describe_motion, swings_on_ropes
from klausurwerk.mechanics.solver_parts import ForceKey, Freedom, Motion, SolverMember, Stiffness, UnknownForce
from klausurwerk.mechanics.structure import KINK, Ask, Structure, numbers_of
from klausurwerk.mechanics.supports import Slide

MAX_DEGREE = 150


def _expressions(structure: Structure) -> Iterator[Expr]:
    yield from (part for point in structure.nodes.values() for part in point)
    yield from structure.lengths.values()
    for member in structure.members.values():
        yield from (value for value in (member.EI, member.EA, member.alpha, member.depth) if value is not None)
    yield from (value for support in structure.supports.values() for value in support.springs.values())
    yield from (
        part for reaction in structure.reactions for part in structure.axis_of(reaction) or () if part not in (0, 1)
    )
    yield from (part for support in structure.supports.values() for part in support.own_z if part not in (0, 1))
    yield from (value for load in structure.effects for value in numbers_of(load).values())


class Solution:
    """A solved structure. Raises `ModelError` for a mechanism or an infinite force.

    >>> from klausurwerk.algebra.symbolic import rational, symbol
    >>> from klausurwerk.mechanics.loads import NodeLoad
    >>> from klausurwerk.mechanics.structure import Member
    >>> from klausurwerk.mechanics.supports import Support
    >>> zero, length, EI, F = rational(0), symbol("l"), symbol("EI"), symbol("F")
    >>> nodes, clamp = {"a": (zero, zero), "b": (length, zero)}, Support(("x", "z", "phi"))
    >>> cantilever = Structure(nodes, {"ab": Member("a", "b", EI)}, {"a": clamp}, (NodeLoad("b", "z", F),))
    >>> Solution(cantilever)[Ask("b", "uz")]
    F*l**3/(3*EI)
    """

    def __init__(self, structure: Structure) -> None:
        self.structure = structure
        self._results: dict[Ask, Expr] = {}
        relations = structure.givens.relations

        def independent(expr: Expr) -> Expr:
            return replaced(expr, relations)

        self._field = ExactField(map(independent, _expressions(structure)), structure.givens)
        self._number: Callable[[Expr], Element] = lambda expr: self._field.of(independent(expr))
        self._members = {name: SolverMember(structure, name, self._number) for name in structure.members}
        self._forces = dict(sorted(self._unknown_forces(), key=lambda item: item[1].rank))
        self._freedoms: list[Freedom] = [
            (node, way) for node in structure.nodes for way in DIRECTIONS if way != "phi" or structure.rotates(node)
        ]
        self._freedoms += [(name, slide) for name, member in structure.members.items() for slide in member.slides]
        self._sways: list[Motion] = []
        self._unit_states, self._self_stress = self._equilibrium()
        if self.degree > MAX_DEGREE:
            raise ModelError(f"the structure has {self.degree} redundants, and the limit is {MAX_DEGREE}", "members")
        # The forces are `_state` / `_scale`: one common denominator saves cancelling large fractions at every step.
        self._scale = self._field.one
        self._state = dict.fromkeys(self._forces, self._field.zero)
        loads = self._node_loads()
        if sway := self._sway_that_moves(loads):
            cause = f"the loads make the structure swing on its ropes: {self._in_words(sway)}"
            raise ModelError(f"the structure is a mechanism, as {cause}", "supports")
        for freedom, load in loads.items():
            self._add(self._unit_states[freedom], load)
        for rank in (Stiffness.ELASTIC, Stiffness.RIGID_BENDING, Stiffness.RIGID_AXIAL):
            self._make_compatible(rank)

    @property
    def sways(self) -> int:
        """The number of ways in which the structure can swing on its ropes, without the loads doing work."""
        return len(self._sways)

    @property
    def degree(self) -> int:
        """The degree of static indeterminacy."""
        return len(self._self_stress)

    def self_stresses(self, *, rigid: bool = False) -> list[dict[Ask, float]]:
        """A basis of the states of self-stress, or of those that stress only rigid parts. N is per length."""

        def named(owner: str, part: str) -> Ask:
            if part in DIRECTIONS:
                return Ask(owner, self.structure.supports[owner].reaction(part))
            return Ask(owner, "N", 0) if part == "n" else Ask(owner, "M", int(part[1]))

        return [
            {named(*key): self._field.approximate(value) for key, value in state.items()}
            for redundant, state in self._self_stress.items()
            if not rigid or self._forces[redundant].rank != Stiffness.ELASTIC
        ]

    def stressed(self, *, rigid: bool = False) -> set[Ask]:
        """The forces that take part in such a state, and that equilibrium alone therefore does not give."""
        return {ask for state in self.self_stresses(rigid=rigid) for ask, value in state.items() if abs(value) > 1e-9}

    def _unknown_forces(self) -> Iterator[tuple[ForceKey, UnknownForce]]:
        field, number = self._field, self._number
        for name, member in self._members.items():
            yield (name, "n"), member.axial()
            yield from (((name, f"M{side}"), member.bending(side)) for side in (0, 1) if not member.data.hinged(side))
        settlements = self.structure.settlements
        for key in self.structure.restraints:
            moved = sum((number(load.value) for load in settlements if (load.node, load.direction) == key), field.zero)
            spring = self.structure.supports[key[0]].springs.get(key[1])
            rank = Stiffness.SUPPORT if spring is None else Stiffness.ELASTIC
            flexibility: dict[ForceKey, Element] = {} if spring is None else {key: field.one / number(spring)}
            yield key, UnknownForce(rank, self._held_by(*key), flexibility, field.zero, -moved)

    def _held_by(self, node: str, direction: Direction) -> dict[Freedom, Element]:
        """How a unit reaction acts on its node."""
        axis = self.structure.supports[node].axis(direction)
        if axis is None:
            return {(node, "phi"): self._field.one}
        return {(node, way): self._number(part) for way, part in zip(SHIFTS, axis, strict=True) if part != 0}

    def _node_loads(self) -> dict[Freedom, Element]:
        loads = dict.fromkeys(self._freedoms, self._field.zero)
        for load in self.structure.node_loads:
            if load.value != 0:
                if (load.node, load.direction) not in loads:
                    cause = f"node {load.node} can turn under its moment, as every member is hinged there"
                    raise ModelError(f"the structure is a mechanism: {cause}", "nodes", load.node)
                loads[load.node, load.direction] += self._number(load.value)
        for member in self._members.values():
            for side, node in enumerate(member.data.nodes):
                for direction, share in zip(DIRECTIONS, member.share(side), strict=False):
                    loads[node, direction] += share
            for slide in member.data.slides:
                loads[member.name, slide] += member.of_line_load(*slide)
        return {freedom: load for freedom, load in loads.items() if load}

    def _equilibrium(self) -> tuple[dict[Freedom, dict[ForceKey, Element]], dict[ForceKey, dict[ForceKey, Element]]]:
        """The primary system's forces under a unit load at each freedom, and under each redundant."""
        field, keys = self._field, list(self._forces)
        count = len(keys)
        rows: dict[Freedom, Row] = {freedom: {count + index: field.one} for index, freedom in enumerate(self._freedoms)}
        for column, force in enumerate(self._forces.values()):
            for freedom, value in force.action.items():
                if value:
                    rows[freedom][column] = value
        reduced = list(rows.values())
        pivots = field.eliminate(reduced, count)
        loose = (reduced[row] for row in sorted(set(range(len(reduced))) - set(pivots.values())))
        self._sways = [{self._freedoms[key - count]: row[key] for key in row if key >= count} for row in loose]
        if self._sways and not swings_on_ropes(self.structure, list(map(self._approximately, self._sways))):
            raise ModelError(f"the structure is a mechanism: {self._in_words(self._sways[0])}", "supports")

        def response(column: int) -> dict[ForceKey, Element]:
            return {keys[pivot]: -reduced[row][column] for pivot, row in pivots.items() if column in reduced[row]}

        return (
            {freedom: response(count + index) for index, freedom in enumerate(self._freedoms)},
            {
                keys[column]: response(column) | {keys[column]: field.one}
                for column in range(count)
                if column not in pivots
            },
        )

    def _approximately(self, motion: Motion) -> dict[Freedom, float]:
        return {freedom: self._field.approximate(value) for freedom, value in motion.items()}

    def _in_words(self, motion: Motion) -> str:
        return describe_motion(self.structure, self._approximately(motion))

    def _sway_that_moves(self, loads: Motion) -> Motion | None:
        """A sway on the ropes in which the loads do work."""
        for sway in self._sways:
            work = sum((load * sway[freedom] for freedom, load in loads.items() if freedom in sway), self._field.zero)
            if not self._field.vanishes(work):
                return sway
        return None

    def _add(self, state: dict[ForceKey, Element], factor: Element) -> None:
        for key, value in state.items():
            self._state[key] += value * factor

    def _work(self, state: dict[ForceKey, Element], deformations: dict[ForceKey, Element]) -> Element:
        return sum((value * deformations[key] for key, value in state.items() if key in deformations), self._field.zero)

    def _deformation(self, force: UnknownForce, rank: Stiffness = Stiffness.ELASTIC) -> Element:
        """The deformation at one rank of stiffness, times `_scale`."""
        imposed = force.imposed * self._scale if rank == Stiffness.ELASTIC else self._field.zero
        if force.rank != rank:
            return imposed
        return imposed + force.loaded * self._scale + self._work(force.flexibility, self._state)

    def _make_compatible(self, rank: Stiffness) -> None:
        states = [state for key, state in self._self_stress.items() if self._forces[key].rank == rank]
        if not states:
            return
        if rank != Stiffness.ELASTIC:
            self._refuse_constraint(states)
        soft = {key: force for key, force in self._forces.items() if force.rank == rank}
        caused = [{key: self._work(force.flexibility, state) for key, force in soft.items()} for state in states]
        present = {key: self._deformation(force, rank) for key, force in self._forces.items()}
        gaps = [-self._work(state, present) for state in states]
        if any(gaps):
            matrix = [[self._work(state, deformations) for deformations in caused] for state in states]
            redundants, denominator = self._field.solve(matrix, gaps)
            self._scale *= denominator
            self._state = {key: value * denominator for key, value in self._state.items()}
            for state, redundant in zip(states, redundants, strict=True):
                self._add(state, redundant)

    def _refuse_constraint(self, states: list[dict[ForceKey, Element]]) -> None:
        imposed = {key: force.imposed for key, force in self._forces.items()}
        for state in states:
            if not self._field.vanishes(self._work(state, imposed)):
                stressed = (key for key, value in state.items() if not self._field.vanishes(value))
                names = list(dict.fromkeys(name for name, part in stressed if part not in DIRECTIONS))
                raise ModelError(
                    f"temperature or settlement would have to deform the rigid member {', '.join(names)}, "
                    "which takes an infinite force; give it an EA or EI",
                    "members",
                    names[0],
                )

    @cached_property
    def _deformations(self) -> dict[ForceKey, Element]:
        return {key: self._deformation(force) for key, force in self._forces.items()}

    def _displacement(self, unit_load: Motion) -> Element:
        """The movement on which a unit load works. That load is given by its part at each freedom."""
        if sway := self._sway_that_moves(unit_load):
            cause = f"the structure can swing on its ropes ({self._in_words(sway)})"
            raise ModelError(f"an asked movement is not determined, because {cause}", "ask")
        shares = (part * self._work(self._unit_states[key], self._deformations) for key, part in unit_load.items())
        return sum(shares, self._field.zero)

    def _across(self, member: SolverMember, side: int) -> Motion:
        """The load that works on the deflection of a member's end, times its length."""
        node, slide = member.data.nodes[side], Slide("Q", side)
        load: Motion = {(node, "x"): -member.dz, (node, "z"): member.dx}
        if slide in member.data.slides:
            load[member.name, slide] = -member.length if side else member.length
        return load

    def _at_member_end(self, member: SolverMember, quantity: str, side: int) -> Element:
        moments = [self._state.get((member.name, f"M{end}"), self._field.zero) for end in (0, 1)]
        if quantity == "M":
            return moments[side]
        if quantity == "N":
            return self._state[member.name, "n"] * member.length + member.of_line_load("N", side) * self._scale
        if quantity == "Q":
            slope = (moments[1] - moments[0]) / member.square * member.length
            return slope + member.of_line_load("Q", side) * self._scale
        if quantity == "w":
            return self._displacement(self._across(member, side)) / member.square * member.length
        couple = self._across(member, 0) | {key: -part for key, part in self._across(member, 1).items()}
        chord = self._displacement(couple) / member.square
        return chord + self._deformation(member.bending(side)) * (1 if side else -1)

    def __getitem__(self, ask: Ask) -> Expr:
        if ask not in self._results:
            self._results[ask] = self._result(ask)
        return self._results[ask]

    def _result(self, ask: Ask) -> Expr:
        if ask.side is not None:
            scaled = self._at_member_end(self._members[ask.owner], ask.quantity, ask.side)
        elif ask.quantity == KINK:
            first, second = (
                self._at_member_end(self._members[name], "phi", side)
                for name, side in self.structure.beams_at(ask.owner)
            )
            scaled = second - first
        elif ask.is_reaction:
            parts = self.structure.reaction_parts(ask).items()
            scaled = sum(
                (
                    self._state[own.owner, own.direction] * self._number(factor * self.structure.sense(own))
                    for own, factor in parts
                ),
                self._field.zero,
            )
        else:
            scaled = self._displacement({(ask.owner, ask.direction): self._field.one})
        return self._field.expression(scaled / self._scale)
