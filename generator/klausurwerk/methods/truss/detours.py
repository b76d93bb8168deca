"""The other orders in which a student may cut the joints, going on from the forces that are in the boxes."""

from collections.abc import Collection
from functools import cache

from klausurwerk.algebra.symbolic import tidy
from klausurwerk.mechanics.structure import Ask
from klausurwerk.methods.truss.statics import Balance, Found, Statics, solved_for


class Detours:
    def __init__(self, statics: Statics) -> None:
        self._points = statics.structure.points
        self._joints = {node: statics.of_joint(node) for node in self._points}
        self._plain = {found.force for step in statics.steps if step.kind != "joint" for found in step.found} | set(
            statics.case.preset
        )
        self._step = cache(self._solve)

    def _solve(self, node: str, unknown: frozenset[Ask]) -> Found | None:
        def open_in(balance: Balance) -> list[Ask]:
            return [force for force in balance.factors if force in unknown]

        first, second = self._joints[node]
        for balance in sorted((first, second), key=lambda each: len(each.factors)):
            if len(open_in(balance)) == 1:
                return solved_for(open_in(balance)[0], (balance, 1))
        if len(unknown) == 2 and len(open_in(first)) == len(open_in(second)) == 2:
            force, other = open_in(first)
            weights = second.factors[other], -first.factors[other]
            if tidy(first.factors[force] * weights[0] + second.factors[force] * weights[1]) != 0:
                return solved_for(force, (first, weights[0]), (second, weights[1]))
        return None

    def outward(self, start: str, given: Collection[Ask]) -> list[Found]:
        """All further forces, each from the joint nearest to `start` that determines one."""
        nodes = sorted(self._points, key=lambda node: round(abs(self._points[node] - self._points[start]), 9))
        known, found = self._plain | set(given), list[Found]()

        def at(node: str) -> Found | None:
            return self._step(node, frozenset(force for each in self._joints[node] for force in each.factors) - known)

        while step := next(filter(None, map(at, nodes)), None):
            known.add(step.force)
            found.append(step)
        return found
