"""The statics of a truss as steps for marking, with the loads and the slopes of the bars open to slips."""

from collections.abc import Callable

import sympy

from klausurwerk.algebra.symbolic import Expr, symbol
from klausurwerk.mechanics.directions import AXES
from klausurwerk.mechanics.structure import Ask, Structure
from klausurwerk.working.asking import between
from klausurwerk.working.elimination import Elimination, sum_of
from klausurwerk.working.statics.bodies import local_axes
from klausurwerk.working.statics.by_joints import JointByJoint
from klausurwerk.working.statics.load_case import ZERO_BAR_RULES, Balance, LoadCase, Term, as_row
from klausurwerk.working.steps import Steps
from klausurwerk.working.tracing import Tracing


class TrussTracing(Tracing):
    def __init__(self, steps: Steps, truss: Structure) -> None:
        super().__init__(steps, truss)
        self._slopes: dict[tuple[str, str], Expr] = {}  # the factor of a bar's share along x or z
        throughout = steps.factor("sine-cosine")
        for name in truss.members:
            cos, sin = (abs(truss.givens.sample(part)) for part in local_axes(truss, name)[0])
            if cos != sin and 0 not in (cos, sin):
                right = throughout * steps.factor("sine-cosine", about=between(truss, name))
                for way, ratio in (("x", sin / cos), ("z", cos / sin)):
                    self._slopes[name, way] = steps.shortened(right + (1 - right) * ratio)

    def length_over_stiffness(self, member: str) -> Expr:
        return self.structure.givens.reduce(self.structure.lengths[member]) / self.structure.members[member].EA

    def _terms(self, twin: LoadCase, balance: Balance, terms: list[Term]) -> list[Term]:
        """The forces of a printed sum with their slopes, and the traced loads."""
        forces = [
            Term(
                force,
                (*factors, self._slopes.get((force.owner, balance.direction), 1) if force.side is not None else 1),
            )
            for force, factors in terms
            if force
        ]
        return [*forces, *twin.load_terms(balance.region, AXES[balance.direction], twin.system.nodes[balance.pivot])]

    def trace(self, statics: JointByJoint, name: Callable[[Ask], str]) -> None:
        case = statics.case
        twin = LoadCase(case.bodies, case.system.under(*self.loads_of(case.system)))
        for step in (step for step in statics.steps if step.kind not in ZERO_BAR_RULES):
            rows = [as_row(self._terms(twin, *each)) for each in zip(step.balances, statics.sums[step], strict=True)]
            for index, force in enumerate(step.forces):
                rule = Elimination(step.forces[index:], sympy.S).using(rows).rule(force)
                self._steps.trace(name(force), sum_of(rule, lambda other: symbol(name(other))), "equilibrium", work=1)
