"""The strategies for a truss that use Ritter cuts: where the joints lead no further, and where a cut is shorter."""

from collections.abc import Collection, Sequence

from klausurwerk.mechanics.structure import Ask
from klausurwerk.working.fit import MisfitError
from klausurwerk.working.statics.bodies import Bodies
from klausurwerk.working.statics.by_joints import JointByJoint
from klausurwerk.working.statics.cut_planner import CutPlanner, Means
from klausurwerk.working.statics.load_case import ZERO_BAR_RULES, Balance, LoadCase, Step
from klausurwerk.working.statics.truss_sums import CLEAR


def _planner(statics: JointByJoint) -> CutPlanner:
    zero = [force for force, value in statics.values.items() if value == 0]
    return CutPlanner(statics.case.bodies, statics.case.system, statics.values, zero)


class JointsAndCuts(JointByJoint):
    """Finds all forces, joint by joint as far as that goes, and else by a cut."""

    def _when_stuck(self) -> None:
        for step in _planner(self).first_steps():
            self._take(step)


class ShortestWay(JointByJoint):
    """Has only the steps that the wanted forces need, and with `all_zero_bars` every one that the rules find.

    The forces are `wanted` in groups, each with the means to find it.
    """

    def __init__(
        self, case: LoadCase, wanted: Sequence[tuple[Collection[Ask], Means]], *, all_zero_bars: bool = False
    ) -> None:
        self._wanted, self._all_zero_bars = wanted, all_zero_bars
        super().__init__(case)

    def _find_the_rest(self) -> None:
        self._planner = _planner(self)
        for forces, means in self._wanted:
            for step in self._planner.steps_to(forces, means):
                self._take(step)
        needed, kept = {force for forces, _ in self._wanted for force in forces}, list[Step]()
        needed.update(self.zero_bars if self._all_zero_bars else ())
        for step in reversed(self.steps):
            if needed.intersection(step.forces):
                kept.insert(0, step)
                needed.update(self._leans_on(step))
        self.steps = kept

    def other_balances(self, force: Ask, known: Collection[Ask]) -> list[Balance]:
        """For a force that a cut gives: all balances on either side of it that have no other but `known` forces."""
        sums, found = self._planner.sums, list[Balance]()
        for step in (step for step in self.steps if step.kind == "cut" and force in step.forces):
            nodes = frozenset(element.name for element in step.balances[0].region)
            for each in (*sums.on(nodes), *sums.on(sums.whole - nodes)):
                if abs(each.factors.get(force, 0)) > CLEAR and set(each.factors) <= {force, *known}:
                    found.append(sums.balance(each))
        return found

    def _leans_on(self, step: Step) -> list[Ask]:
        """The forces in a step's sums, and the zero ones that its sums and its figure leave out."""
        if step.kind in ZERO_BAR_RULES:
            return list(self._pulls[step.node])
        forces: list[Ask] = []
        for balance in step.balances:
            forces += self.case.bodies.coefficients(balance.region, balance.axis, balance.pole(self.case.system))
        return forces + [force for force in self.zero_bars if force in self._pulls.get(step.node, ())]


def cut_instead(bodies: Bodies, known: Collection[Ask]) -> Step | None:
    """For the statics of a general structure: a step with one equation, if it is a truss and has such a step."""
    if not all(member.bar for member in bodies.whole.members.values()):
        return None
    if any(direction == "phi" for _, direction in bodies.whole.restraints):
        return None
    try:
        (step, *_) = CutPlanner(bodies, bodies.whole, known).first_steps()
    except MisfitError:
        return None
    return step if len(step.forces) <= 2 else None
