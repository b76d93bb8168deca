"""Finds the forces of a determinate truss as one does by hand: the whole, the zero bars, then joint by joint."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations
from typing import Literal

import sympy

from klausurwerk.algebra.givens import Givens
from klausurwerk.algebra.symbolic import Expr, tidy
from klausurwerk.mechanics.structure import Ask, Direction, NodeLoad
from klausurwerk.memo import Remembering, remembered
from klausurwerk.methods.truss.model import LoadCase, bar_force
from klausurwerk.working.fit import MisfitError

_AXES: tuple[Direction, Direction] = ("x", "z")


@dataclass(frozen=True)
class Balance:
    """Σ factor · force + Σ loads = 0, for the forces in a direction or the moments about `node`."""

    direction: Direction
    node: str
    factors: Mapping[Ask, Expr]
    loads: tuple[Expr, ...]


@dataclass(frozen=True)
class Found:
    """A force as Σ factor · earlier force + `rest`."""

    force: Ask
    factors: Mapping[Ask, Expr]
    rest: Expr


@dataclass(frozen=True)
class Step:
    """The zero-bar rules: "corner" (two bars, no load), "along" (a force along a bar), "through" (two in line)."""

    kind: Literal["whole", "corner", "along", "through", "joint", "check"]
    node: str
    balances: tuple[Balance, ...]
    found: tuple[Found, ...]


def solved_for(force: Ask, *weighted: tuple[Balance, Expr]) -> Found:
    """Solve a weighted sum of balances for one of its forces."""
    forces = dict.fromkeys(other for balance, _ in weighted for other in balance.factors)
    total = {other: tidy(sum(each.factors.get(other, 0) * weight for each, weight in weighted)) for other in forces}
    lead = total.pop(force)
    factors = {other: tidy(-factor / lead) for other, factor in total.items() if factor != 0}
    return Found(force, factors, tidy(-sum(sum(each.loads) * weight for each, weight in weighted) / lead))


@lru_cache(maxsize=4096)
def _direction(start: tuple[Expr, Expr], end: tuple[Expr, Expr], givens: Givens) -> tuple[Expr, Expr]:
    x, z = end[0] - start[0], end[1] - start[1]
    length = givens.root(x**2 + z**2)
    return givens.reduce(x / length), givens.reduce(z / length)


@lru_cache(maxsize=4096)
def _arm(point: tuple[Expr, Expr], pivot: tuple[Expr, Expr], way: Direction, givens: Givens) -> Expr:
    """The moment of a unit force about the pivot."""
    return givens.reduce(point[1] - pivot[1] if way == "x" else pivot[0] - point[0])


@lru_cache(maxsize=4096)
def _in_line(first: tuple[Expr, ...], second: tuple[Expr, ...]) -> bool:
    """For vectors in the independent symbols."""
    return bool(tidy(first[0] * second[1] - first[1] * second[0]) == 0)


class Statics(Remembering):
    """With `other_way`, the same forces are found in another order that is just as natural."""

    def __init__(self, case: LoadCase, *, other_way: bool = False) -> None:
        self.case, self.structure = case, case.structure
        self.values: dict[Ask, Expr] = dict(case.preset)
        self.steps: list[Step] = []
        points = self.structure.points
        self._nodes = sorted(points, key=lambda node: (points[node].real, -points[node].imag), reverse=other_way)
        self._pulls = {node: dict(self._pulls_at(node)) for node in self._nodes}
        self._whole(forces_first=other_way)
        plain_first = sorted(self._nodes, key=lambda node: len(self._pulls[node]))
        while any(self._zero_bars(node) for node in plain_first):
            pass
        while len(self.values.keys() & set(case.forces)) < len(case.forces):
            self._next_joint()
        self._check()

    @property
    def order(self) -> list[Ask]:
        return [found.force for step in self.steps for found in step.found]

    @property
    def zero_bars(self) -> list[Ask]:
        """Those that the rules find."""
        return [found.force for step in self.steps if not step.balances for found in step.found]

    def _pulls_at(self, node: str) -> Iterator[tuple[Ask, tuple[Expr, Expr]]]:
        """The unit vector with which each force acts on the node."""
        structure = self.structure
        for name, side in structure.ends_at(node):
            start, end = (structure.nodes[each] for each in structure.members[name].nodes)
            yield bar_force(name), _direction(*((end, start) if side else (start, end)), structure.givens)
        for force in structure.reactions:
            if force.owner == node:
                yield force, (sympy.Integer(force.direction == "x"), sympy.Integer(force.direction == "z"))

    def _unknown(self, *balances: Balance) -> list[Ask]:
        return list(dict.fromkeys(force for each in balances for force in each.factors if force not in self.values))

    def _balance(self, direction: Direction, node: str, factors: Mapping[Ask, Expr], loads: Sequence[Expr]) -> Balance:
        acting = {force: factor for force, factor in factors.items() if factor != 0 and self.values.get(force) != 0}
        return Balance(direction, node, acting, tuple(load for load in loads if load != 0))

    @remembered
    def _on_whole(self, direction: Direction, pivot: str) -> tuple[dict[Ask, Expr], list[Expr]]:
        """The factors of the reactions, and the loads."""
        structure = self.structure

        def effect(node: str, way: Direction) -> Expr:
            if direction != "phi":
                return sympy.Integer(way == direction)
            return _arm(structure.nodes[node], structure.nodes[pivot], way, structure.givens)

        factors = {force: effect(force.owner, force.direction) for force in structure.reactions}
        loads = (load for load in structure.loads if isinstance(load, NodeLoad))
        return factors, [load.value * effect(load.node, load.direction) for load in loads]

    def _of_whole(self, direction: Direction, pivot: str) -> Balance:
        return self._balance(direction, pivot, *self._on_whole(direction, pivot))

    def of_joint(self, node: str) -> list[Balance]:
        return [
            self._balance(
                way,
                node,
                {force: pull[axis] for force, pull in self._pulls[node].items()},
                [self.structure.load_at(node, way)],
            )
            for axis, way in enumerate(_AXES)
        ]

    def _record(self, force: Ask, *weighted: tuple[Balance, Expr]) -> Found:
        found = solved_for(force, *weighted)
        known = sum(factor * self.values[other] for other, factor in found.factors.items())
        self.values[force] = self.structure.givens.reduce(found.rest + known)
        return found

    def _whole(self, forces_first: bool) -> None:
        pivots = sorted(self.structure.supports, key=lambda node: -len(self.structure.supports[node].fixed))
        moments: list[tuple[Direction, str]] = [("phi", node) for node in pivots]
        sums: list[tuple[Direction, str]] = [(way, "") for way in _AXES]
        order = [*sums, *moments] if forces_first else [sums[0], *moments, sums[1]]
        while balance := next((each for key in order if len(self._unknown(each := self._of_whole(*key))) == 1), None):
            self.steps.append(Step("whole", "", (balance,), (self._record(self._unknown(balance)[0], (balance, 1)),)))

    def _zero_bars(self, node: str) -> bool:
        """A bar is free of force if everything else at its node acts along one other line."""
        pulls, reduce = self._pulls[node], self.structure.givens.reduce
        unknown = [force for force in pulls if force not in self.values]
        if not unknown or any(force.is_reaction for force in unknown):
            return False
        held = [force for force in pulls if force.is_reaction]
        outer = tuple(
            reduce(self.structure.load_at(node, way) + sum(self.values[force] * pulls[force][axis] for force in held))
            for axis, way in enumerate(_AXES)
        )
        bars = {force: pull for force, pull in pulls.items() if not force.is_reaction and self.values.get(force) != 0}
        loaded = outer != (0, 0)
        if 0 not in outer:  # that two forces add up to the direction of a bar is nothing one sees
            return False

        zeros = []
        for force, pull in bars.items():
            others = [*(other for key, other in bars.items() if key != force), *([outer] if loaded else [])]
            one_line = all(_in_line(*pair) for pair in combinations(others, 2))
            if force not in self.values and one_line and not any(_in_line(pull, other) for other in others):
                zeros.append(force)
        if zeros:
            self.values |= dict.fromkeys(zeros, sympy.S.Zero)
            found = tuple(Found(force, {}, sympy.S.Zero) for force in zeros)
            self.steps.append(Step("along" if loaded else "through" if len(bars) > 2 else "corner", node, (), found))
        return bool(zeros)

    def _next_joint(self) -> None:
        for count in (2, 1):
            for node in self._nodes:
                unknown = sum(force not in self.values for force in self._pulls[node])
                if unknown == count and (step := self._solve_joint(node, self.of_joint(node))):
                    self.steps.append(step)
                    return
        raise MisfitError(
            "the truss cannot be solved joint by joint: none is left with at most two unknown forces", "members"
        )

    def _solve_joint(self, node: str, balances: list[Balance]) -> Step | None:
        unknown = self._unknown(*balances)
        rows = [[each.factors.get(force, 0) for force in unknown] for each in balances]
        if len(unknown) == 2 and tidy(rows[0][0] * rows[1][1] - rows[0][1] * rows[1][0]) == 0:
            return None
        useful = sorted(
            (each for each in balances if self._unknown(each)),
            key=lambda each: (len(self._unknown(each)), len(each.factors)),
        )
        useful = useful[: len(unknown)]
        if len(self._unknown(useful[0])) == 1:
            found = [self._record(self._unknown(each)[0], (each, 1)) for each in useful]
        else:
            first, second = useful
            weights = (first, second.factors[unknown[1]]), (second, -first.factors[unknown[1]])
            found = [self._record(unknown[0], *weights), self._record(unknown[1], (first, 1))]
        return Step("joint", node, tuple(useful), tuple(found))

    def _check(self) -> None:
        used = {step.node for step in self.steps if step.kind == "joint"}
        for node in reversed(self._nodes):
            balances = tuple(each for each in self.of_joint(node) if each.factors)
            if node not in used and balances:
                self.steps.append(Step("check", node, balances, ()))
                return
