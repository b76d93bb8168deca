"""The statics of a truss as steps for marking, with the loads and the slopes of the bars open to slips."""

from collections.abc import Callable

import sympy

from klausurwerk.algebra.symbolic import Expr, symbol
from klausurwerk.mechanics.structure import Ask, Structure
from klausurwerk.methods.truss.model import bar_force
from klausurwerk.working.asking import between
from klausurwerk.working.elimination import Elimination, sum_of
from klausurwerk.working.statics.bodies import local_axes
from klausurwerk.working.statics.by_joints import ComponentTerm, JointByJoint
from klausurwerk.working.statics.load_case import ZERO_BAR_RULES, Balance, LoadCase, Term, as_row
from klausurwerk.working.steps import Steps
from klausurwerk.working.tracing import Tracing


class TrussTracing(Tracing):
    def __init__(self, steps: Steps, truss: Structure) -> None:
        super().__init__(steps, truss)
        self._slopes: dict[tuple[Ask, str], Expr] = {}  # the factor of a force's share along x or z
        throughout = steps.factor("sine-cosine")
        ways = {(bar_force(name), between(truss, name)): local_axes(truss, name)[0] for name in truss.members}
        ways |= {(force, force.owner): axis for force in truss.reactions if (axis := truss.axis_of(force))}
        for (force, place), axis in ways.items():
            cos, sin = (abs(truss.givens.sample(part)) for part in axis)
            if cos != sin and 0 not in (cos, sin):
                right = throughout * steps.factor("sine-cosine", about=place)
                for way, ratio in (("x", sin / cos), ("z", cos / sin)):
                    self._slopes[force, way] = steps.shortened(right + (1 - right) * ratio)

    def length_over_stiffness(self, member: str) -> Expr:
        return self.structure.givens.reduce(self.structure.lengths[member]) / self.structure.members[member].EA

    def _terms(self, twin: LoadCase, balance: Balance, terms: list[Term]) -> list[Term]:
        """The forces of a printed sum with their slopes, and the traced loads."""
        forces = []
        for term in terms:
            if term.force:
                way = term.way if isinstance(term, ComponentTerm) else "" if balance.slant else balance.direction
                forces.append(Term(term.force, (*term.factors, self._slopes.get((term.force, way), 1))))
        return [*forces, *twin.load_terms(balance.region, balance.axis, balance.pole(twin.system))]

    def trace(self, statics: JointByJoint, name: Callable[[Ask], str]) -> None:
        case = statics.case
        twin = LoadCase(case.bodies, case.system.under(*self.loads_of(case.system)))
        for step in (step for step in statics.steps if step.kind not in ZERO_BAR_RULES):
            rows = [as_row(self._terms(twin, *each)) for each in zip(step.balances, statics.sums[step], strict=True)]
            for index, force in enumerate(step.forces):
                if step.kind == "chain" and index:  # once its first force is known, each sum gives one more
                    rule = Elimination([force], sympy.S).using([rows[index - 1]]).rule(force)
                else:
                    rule = Elimination(step.forces[index:], sympy.S).using(rows).rule(force)
                self._steps.trace(name(force), sum_of(rule, lambda other: symbol(name(other))), "equilibrium", work=1)
