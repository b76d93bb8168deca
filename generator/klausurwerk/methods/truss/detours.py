"""The other orders in which a student may cut the joints, going on from the forces that are in the boxes."""

from collections.abc import Collection
from functools import cache

from klausurwerk.mechanics.structure import Ask
from klausurwerk.working.elimination import Row
from klausurwerk.working.statics.by_joints import JointByJoint, are_independent, forces_in
from klausurwerk.working.statics.load_case import solved_for


class Detours:
    def __init__(self, statics: JointByJoint) -> None:
        self._points = statics.case.system.points
        self._sums = {node: list(statics.at_joint(node).values()) for node in self._points}
        self._forces = {node: frozenset(forces_in(*sums)) for node, sums in self._sums.items()}
        # Everyone starts with the reactions and the zero bars.
        self._plain = {force for step in statics.steps if step.kind != "joint" for force in step.forces}
        self._plain |= set(statics.case.preset)
        self._step = cache(self._solve)

    def _solve(self, node: str, unknown: frozenset[Ask]) -> tuple[Ask, Row] | None:
        """One of the unknown forces that a joint determines, with its rule."""
        sums = self._sums[node]
        for terms in sorted(sums, key=lambda terms: len(forces_in(terms))):
            if len(forces := forces_in(terms, among=unknown)) == 1:
                return forces[0], solved_for(forces[0], [terms], forces)
        forces = forces_in(*sums, among=unknown)
        if len(forces) == 2 and are_independent(sums, *forces):
            return forces[0], solved_for(forces[0], sums, forces)
        return None

    def outward(self, start: str, given: Collection[Ask]) -> dict[Ask, Row]:
        """The rules for all further forces, each from the joint nearest to `start` that determines one."""
        nodes = sorted(self._points, key=lambda node: round(abs(self._points[node] - self._points[start]), 9))
        known, rules = self._plain | set(given), dict[Ask, Row]()
        while found := next(filter(None, (self._step(node, self._forces[node] - known) for node in nodes)), None):
            force, rules[force] = found
            known.add(force)
        return rules
