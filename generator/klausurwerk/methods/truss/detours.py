"""The other orders in which a student may cut the joints, going on from the forces that are in the boxes."""

from collections.abc import Collection, Iterable, Sequence
from functools import cache

from klausurwerk.algebra.symbolic import Expr
from klausurwerk.mechanics.structure import Ask
from klausurwerk.methods.truss.cases import WrittenCase
from klausurwerk.methods.truss.model import forces_of
from klausurwerk.working.problem import Part
from klausurwerk.working.statics.by_cuts import JointsAndCuts
from klausurwerk.working.statics.by_joints import JointByJoint, are_independent, forces_in
from klausurwerk.working.statics.load_case import solved_for


class Detours:
    """`statics` have found all forces of the `state`."""

    def __init__(self, state: WrittenCase, statics: JointByJoint) -> None:
        self._state, self._points = state, statics.case.system.points
        self._names = {force: state.name(force) for force in forces_of(statics.case.system)}
        self._sums = {node: list(statics.at_joint(node).values()) for node in self._points}
        self._forces = {node: frozenset(forces_in(*sums)) for node, sums in self._sums.items()}
        # Everyone starts with the reactions and the zero bars, and takes the cuts without which nothing goes.
        last = max((n for n, step in enumerate(statics.steps) if step.kind not in ("joint", "check")), default=-1)
        self._plain = {force for step in statics.steps[: last + 1] for force in step.forces}
        self._plain |= set(statics.case.preset)
        self._step = cache(self._solve)

    def _solve(self, node: str, unknown: frozenset[Ask]) -> tuple[Ask, Expr] | None:
        """One of the unknown forces that a joint determines, with its rule."""
        sums = self._sums[node]
        for terms in sorted(sums, key=lambda terms: len(forces_in(terms))):
            if len(forces := forces_in(terms, among=unknown)) == 1:
                return forces[0], self._state.in_names(solved_for(forces[0], [terms], forces))
        forces = forces_in(*sums, among=unknown)
        if len(forces) == 2 and are_independent(sums, *forces):
            return forces[0], self._state.in_names(solved_for(forces[0], sums, forces))
        return None

    def outward(self, start: str, given: Collection[str]) -> dict[str, Expr]:
        """The rules for all forces but the `given` ones, each from the joint nearest to `start` that determines it."""
        nodes = sorted(self._points, key=lambda node: round(abs(self._points[node] - self._points[start]), 9))
        known, rules = self._plain | {force for force, name in self._names.items() if name in given}, dict[str, Expr]()
        while found := next(filter(None, (self._step(node, self._forces[node] - known) for node in nodes)), None):
            force, rule = found
            rules[self._names[force]] = rule
            known.add(force)
        return rules


def record_detours(states: Sequence[WrittenCase], parts: Iterable[Part], complete: Sequence[JointByJoint] = ()) -> None:
    """Records for each answer the joints from every node outwards, going on from the forces asked before it.

    States that have found just some forces need statics that are `complete`.
    """
    sheet, earlier = states[0].sheet, set[str]()
    detours = list(map(Detours, states, complete or [state.statics for state in states]))
    first: dict[str, Expr] = {}
    for state, statics in zip(states, complete, strict=False):
        first |= state.rules_of(statics)
    for answer in (answer for part in parts for answer in part.answers if answer.exact is not None):
        orders: list[dict[str, Expr]] = []
        for start in states[0].case.system.nodes:
            rules = dict(first)
            for own in detours:
                rules |= own.outward(start, earlier)
            needed = sheet.needed(answer.name, rules, earlier)
            if needed and needed not in orders:
                orders.append(needed)
        for rules in orders:
            sheet.detour(rules, only=answer.name)
        earlier.add(answer.name)
    if not complete:
        other_ways = (state.rules_of(JointsAndCuts(state.case, other_way=True)) for state in states)
        sheet.detour({name: rule for rules in other_ways for name, rule in rules.items()})
