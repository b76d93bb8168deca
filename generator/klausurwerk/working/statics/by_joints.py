"""The strategy for a truss: the reactions from the whole, the zero bars by their rules, then joint by joint."""

from collections.abc import Collection, Sequence
from functools import lru_cache
from itertools import combinations

from klausurwerk.algebra.symbolic import Expr, tidy
from klausurwerk.mechanics.directions import AXES, SHIFTS, Direction, Vector
from klausurwerk.mechanics.structure import Ask
from klausurwerk.working.elimination import Row
from klausurwerk.working.fit import MisfitError
from klausurwerk.working.statics.bodies import Action, Element, Region, effect
from klausurwerk.working.statics.load_case import (
    ZERO_BAR_RULES,
    Balance,
    LoadCase,
    Step,
    Term,
    as_row,
    solved_for,
)


@lru_cache(maxsize=4096)
def _in_line(first: Vector, second: Vector) -> bool:
    return bool(tidy(first[0] * second[1] - first[1] * second[0]) == 0)


def forces_in(*sums: list[Term], among: Collection[Ask] | None = None) -> list[Ask]:
    """The forces that occur in the sums, or those of them that are `among` the given ones."""
    forces = dict.fromkeys(term.force for terms in sums for term in terms)
    return [force for force in forces if force and (among is None or force in among)]


def are_independent(sums: list[list[Term]], first: Ask, second: Ask) -> bool:
    """Whether two sums determine two forces."""
    upper, lower = map(as_row, sums)
    return not _in_line((upper.get(first, 0), upper.get(second, 0)), (lower.get(first, 0), lower.get(second, 0)))


class ComponentTerm(Term):
    """The moment of one component of an inclined force: its share along `way`, times its lever arm."""

    way: Direction = "x"


def _by_components(term: Term, actions: Sequence[Action], balance: Balance, pole: Vector) -> list[Term]:
    """A moment, with an inclined force resolved at that end of its bar where only one component has a lever arm."""
    own = next(action for action in actions if action.holder in balance.region)
    if own.way is None or 0 in own.way:
        return [term]

    def at(point: Vector) -> list[Term]:
        terms: list[Term] = []
        for way, share in zip(SHIFTS, own.way or (), strict=True):
            if (lever := effect([Action(own.holder, point, AXES[way])], balance.region, None, pole)) != 0:
                terms.append(component := ComponentTerm(term.force, (own.sign * share, lever)))
                component.way = way
        return terms

    return min((at(action.point) for action in (own, *actions)), key=len)


class JointByJoint:
    """Solves a load case, and keeps the `steps`. Which bars are zero, and so the order, depends on the loads.

    With `other_way`, the same forces are found in another order that is just as natural.
    """

    def __init__(self, case: LoadCase, *, other_way: bool = False) -> None:
        self.case = case = LoadCase(case.bodies, case.system, case.preset)  # a fresh one, with nothing found yet
        self.values, truss = case.values, case.system
        self.steps: list[Step] = []
        self.sums: dict[Step, list[list[Term]]] = {}  # as they stood when the step was taken
        self._open = set(case.bodies.forces) - set(case.values)
        points = truss.points
        self._nodes = sorted(points, key=lambda node: (points[node].real, -points[node].imag), reverse=other_way)
        # The unit vector with which each force acts on each node
        self._pulls: dict[str, dict[Ask, Vector]] = {node: {} for node in self._nodes}
        for force, actions in sorted(case.bodies.forces.items(), key=lambda item: item[0].is_reaction):
            for holder, _, way, sign in actions:
                assert way is not None
                self._pulls[holder.name][force] = sign * way[0], sign * way[1]
        self._whole(forces_first=other_way)
        plain_first = sorted(self._nodes, key=lambda node: len(self._pulls[node]))
        while any(self._find_zero_bars(node) for node in plain_first):
            pass
        self._find_the_rest()

    def _find_the_rest(self) -> None:
        while self._open:
            self._next_joint()
        self._add_check()

    @property
    def order(self) -> list[Ask]:
        """The forces in the order in which they were found."""
        return [force for step in self.steps for force in step.forces]

    @property
    def zero_bars(self) -> list[Ask]:
        """The bars that the rules find to be zero."""
        return [force for step in self.steps if step.kind in ZERO_BAR_RULES for force in step.forces]

    def rule(self, step: Step, force: Ask) -> Row:
        """How one of a step's forces follows from those that were found before it."""
        if step.kind in ZERO_BAR_RULES:
            return {}
        return solved_for(force, self.sums[step], step.forces[step.forces.index(force) :])

    def _terms(self, balance: Balance) -> list[Term]:
        """The terms with the bars first, then the reactions, then the loads."""
        terms = self.case.balance(balance, self._open)
        if balance.direction == "phi":
            forces, pole = self.case.bodies.forces, balance.pole(self.case.system)
            split = (
                _by_components(each, forces[each.force], balance, pole) if each.force else [each] for each in terms
            )
            terms = [part for parts in split for part in parts]
        return sorted(terms, key=lambda term: term.force is None or term.force.is_reaction)

    def at_joint(self, node: str) -> dict[Balance, list[Term]]:
        """The sums along x and z."""
        balances = (Balance(Region([Element("node", node)]), way, node) for way in SHIFTS)
        return {balance: self._terms(balance) for balance in balances}

    def _take(self, step: Step) -> None:
        self.steps.append(step)
        self.sums[step] = [self._terms(balance) for balance in step.balances]
        self.case.solve(step)
        self._open -= set(step.forces)

    def _whole(self, forces_first: bool) -> None:
        """Finds each reaction that one balance of the whole truss gives."""
        truss = self.case.system
        pivots = sorted(truss.supports, key=lambda node: -len(truss.supports[node].fixed))
        moments: list[tuple[Direction, str]] = [("phi", node) for node in pivots]
        along_x, along_z = ((way, pivots[0]) for way in SHIFTS)
        order = [along_x, along_z, *moments] if forces_first else [along_x, *moments, along_z]
        region = Region(Element("node", node) for node in truss.nodes)
        balances = [Balance(region, way, pivot, whole=True) for way, pivot in order]
        while True:
            unknown = ((each, forces_in(self._terms(each), among=self._open)) for each in balances)
            step = next((Step(tuple(forces), (each,)) for each, forces in unknown if len(forces) == 1), None)
            if step is None:
                return
            self._take(step)

    def _outer_force(self, node: str) -> Vector:
        """The load on a node together with its known reactions."""
        truss, pulls = self.case.system, self._pulls[node]

        def along(axis: int) -> Expr:
            held = sum(self.values[force] * pull[axis] for force, pull in pulls.items() if force.is_reaction)
            return truss.givens.reduce(truss.load_at(node, SHIFTS[axis]) + held)

        return along(0), along(1)

    def _find_zero_bars(self, node: str) -> bool:
        """A bar is free of force if all else at its node acts along one other line. Returns whether there is one."""
        pulls = self._pulls[node]
        unknown = [force for force in pulls if force in self._open]
        if not unknown or any(force.is_reaction for force in unknown):
            return False
        outer = self._outer_force(node)
        if 0 not in outer:  # that two forces add up to the direction of a bar is nothing one sees
            return False
        loaded = outer != (0, 0)
        bars = {force: pull for force, pull in pulls.items() if not force.is_reaction and self.values.get(force) != 0}
        zeros = []
        for force in unknown:
            others = [*(other for key, other in bars.items() if key != force), *([outer] if loaded else [])]
            one_line = all(_in_line(*pair) for pair in combinations(others, 2))
            if one_line and not any(_in_line(bars[force], other) for other in others):
                zeros.append(force)
        if zeros:
            self._take(Step(tuple(zeros), (), "along" if loaded else "through" if len(bars) > 2 else "corner", node))
        return bool(zeros)

    def _next_joint(self) -> None:
        for count in (2, 1):
            for node in self._nodes:
                if len(self._open.intersection(self._pulls[node])) == count and (step := self._joint_step(node)):
                    self._take(step)
                    return
        self._when_stuck()

    def _when_stuck(self) -> None:
        raise MisfitError(
            "the truss cannot be solved joint by joint: none is left with at most two unknown forces", "members"
        )

    def _joint_step(self, node: str) -> Step | None:
        """The shorter sum first. None if the joint's two unknown forces lie in one line."""
        sums = self.at_joint(node)
        unknown = forces_in(*sums.values(), among=self._open)
        if len(unknown) == 2 and not are_independent(list(sums.values()), *unknown):
            return None
        open_in = {balance: forces_in(terms, among=self._open) for balance, terms in sums.items()}
        useful = [balance for balance in sums if open_in[balance]]
        useful.sort(key=lambda balance: (len(open_in[balance]), len(forces_in(sums[balance]))))
        if len(open_in[useful[0]]) == 1:
            unknown.sort(key=lambda force: force not in open_in[useful[0]])
        return Step(tuple(unknown), tuple(useful[: len(unknown)]), "joint", node)

    def _add_check(self) -> None:
        """A joint that was not needed serves as a check."""
        used = {step.node for step in self.steps if step.kind == "joint"}
        for node in (node for node in reversed(self._nodes) if node not in used):
            if balances := tuple(each for each, terms in self.at_joint(node).items() if forces_in(terms)):
                self._take(Step((), balances, "check", node))
                return
