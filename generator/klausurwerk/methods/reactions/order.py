"""The order of the equations for the free bodies, and the same bodies as marking needs them."""

from dataclasses import replace
from functools import cached_property

import sympy

from klausurwerk.algebra.symbolic import Expr
from klausurwerk.drawing.angles import acute_angle
from klausurwerk.mechanics.directions import Vector
from klausurwerk.mechanics.structure import Ask, Structure
from klausurwerk.mechanics.supports import TurnedSupport
from klausurwerk.working.frame.sheet import FrameSheet
from klausurwerk.working.statics.bodies import (
    Bodies,
    Region,
)
from klausurwerk.working.statics.by_bodies import Statics
from klausurwerk.working.statics.load_case import Step


def _with_traced_angles(sheet: FrameSheet) -> Structure:
    """The structure with the angle of each turned support as a step, so that marking can swap its sine and cosine."""
    supports = dict(sheet.structure.supports)
    for node, support in supports.items():
        is_number = isinstance(support, TurnedSupport) and support.is_turned and support.angle.is_number
        if isinstance(support, TurnedSupport) and is_number and (angle := acute_angle(sheet.givens, support.angle)):
            size = sheet.steps.add(angle.size, "", work=0)
            supports[node] = replace(
                support, angle=angle.quarters * sympy.pi / 2 + (size if angle.radians > 0 else -size)
            )
    return replace(sheet.structure, supports=supports)


class TracedBodies(Bodies):
    """The bodies with traced angles. A force whose line runs through a pole stays out of the moments about it."""

    def __init__(self, sheet: FrameSheet, real: Bodies) -> None:
        super().__init__(_with_traced_angles(sheet))
        self._real = real

    def _coefficients(self, region: Region, axis: Vector | None, point: Vector) -> dict[Ask, Expr]:
        present = self._real.coefficients(region, axis, point)
        return {force: each for force, each in super()._coefficients(region, axis, point).items() if force in present}


class BodiesStatics(Statics):
    """Goes body by body if that spares a system of equations, as with a suspended span.

    The moment of a clamp or release follows from the moments about that very point.
    """

    @cached_property
    def _orders(self) -> list[list[Step]]:
        orders = [self._planner.steps(), *([self._planner.steps("by body")] if self.hinges else [])]
        return sorted(orders, key=lambda steps: sum(len(step.forces) > 1 for step in steps))

    @cached_property
    def other_orders(self) -> list[list[Step]]:
        return [self._planner.steps("cautious"), *self._orders[1:]]

    @cached_property
    def steps(self) -> list[Step]:
        steps, found = [], set[Ask]()
        for step in self._orders[0]:
            force, balance = step.forces[0], step.balances[0]
            found.update(step.forces)
            if len(step.forces) == 1 and force.quantity in ("RM", "GM"):
                node = force.owner if force.side is None else self.whole.members[force.owner].nodes[force.side]
                if self.coefficients(balance.region, None, self.whole.nodes[node]).keys() <= found:
                    step = step._replace(balances=(balance._replace(pivot=node),))
            steps.append(step)
        return steps
