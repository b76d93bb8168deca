"""The strategy for any determinate structure: the whole, then body by body; one equation, one unknown, if possible.

Every balance that a person might write is a candidate with a cost, and the cheapest that finds something is taken.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from itertools import combinations
from typing import Any, Literal

import numpy as np

from klausurwerk.algebra.symbolic import Expr
from klausurwerk.mechanics.directions import DIRECTIONS, SHIFTS, Direction
from klausurwerk.mechanics.structure import Ask, Structure
from klausurwerk.working.statics.bodies import LINK_FORCES, Action, Bodies, Region
from klausurwerk.working.statics.by_cuts import cut_instead
from klausurwerk.working.statics.load_case import Balance, Step

Habit = Literal["brief", "cautious", "by body"]
_MOST_BODIES = 8  # up to this many, every group of bodies is tried as a free body
_MOST_PAIRED = 60  # so many of the cheapest balances with two unknowns are tried in pairs
_SMALL = 1e-9

# A balance costs 0 on the whole structure, and else the number of bodies in it. On top of that come:
_MOMENTS_COST = 0.1  # a sum of forces is shorter than one of moments
_FAR_PIVOT_COST = 2.5  # a pivot outside the free body is hard to see
_KNOWN_MINOR_COST = 4.0  # for each hinge force that it needs, because that force must then be printed
_KNOWN_COST = {"brief": 0.03, "cautious": 1.2, "by body": 0.003}  # for each earlier result that it leans on
_WHOLE_COST_BY_BODY = 9.0  # those who cut at every hinge take the whole last
_WANTED_MINOR_COST_BY_BODY = 0.05  # and still find a reaction before a hinge force


def _has_beam(region: Region) -> bool:
    return any(element.kind == "beam" for element in region)


def _free_bodies(bodies: Bodies) -> Iterator[tuple[Region, int]]:
    """The whole, each body, and each connected group of bodies, with the cost of a balance on it."""
    regions = bodies.regions
    inner = [each for each in regions if _has_beam(each) or not bodies.is_anchor(next(iter(each)).name)]
    outer = inner if any(map(_has_beam, regions)) else regions
    yield Region().union(*outer), 0
    yield from ((region, 1) for region in regions)
    links = [{action.holder for action in actions} for actions in bodies.forces.values()]
    for size in range(2, len(inner)) if len(inner) <= _MOST_BODIES else ():
        for group in combinations(inner, size):
            joined = [group[0]]
            for one in joined:
                joined += [b for b in group if b not in joined and any(link & one and link & b for link in links)]
            if len(joined) == size and any(map(_has_beam, group)):
                yield Region().union(*group), size


def _resultant(action: Action, sample: Callable[[Expr], Expr]) -> tuple[float, float, float]:
    """The force along x and z, and its moment about the origin."""
    if action.way is None:
        return 0, 0, 1
    x, z, along, down = (float(sample(part)) for part in (*action.point, *action.way))
    return along, down, along * z - down * x


class Planner:
    """Holds all candidates as rows of numbers, one column for each unknown force."""

    def __init__(self, bodies: Bodies) -> None:
        self.bodies = bodies
        self.unknowns = [force for force in bodies.forces if force not in bodies.released]
        structure, sample = bodies.whole, bodies.whole.givens.sample
        acting = [
            (column, action.holder, action.sign * np.array(_resultant(action, sample)))
            for column, force in enumerate(self.unknowns)
            for action in bodies.forces[force]
        ]
        self.balances: list[Balance] = []
        rows, ranks = [], []
        for region, rank in _free_bodies(bodies):
            sums = np.zeros((3, len(self.unknowns)))
            for column, holder, resultant in acting:
                if holder in region:
                    sums[:, column] += resultant
            inside = {each.name for each in region if each.kind == "node"}
            inside |= {structure.members[each.name].nodes[each.side] for each in region if each.kind == "tip"}
            sums_of: list[tuple[Direction, str]] = [(way, "") for way in SHIFTS]
            sums_of += [("phi", node) for node in structure.nodes]
            for way, pivot in sums_of:
                if pivot and pivot not in inside and not _has_beam(region):
                    continue
                point = structure.points.get(pivot, 0j)
                row = sums[2] - sums[0] * point.imag + sums[1] * point.real if pivot else sums[DIRECTIONS.index(way)]
                self.balances.append(Balance(region, way, pivot or min(inside), whole=rank == 0))
                rows.append(row)
                pivot_cost = _MOMENTS_COST if pivot in inside else _FAR_PIVOT_COST
                ranks.append(rank + pivot_cost if pivot else rank)
        self.rows, self.ranks = np.array(rows), np.array(ranks)
        self.present = abs(self.rows) > _SMALL
        # Hinge forces, and the reactions behind a Pendelstab, are found only if nothing goes without them.
        beams = any(map(_has_beam, bodies.regions))
        anchored = [beams and force.is_reaction and bodies.is_anchor(force.owner) for force in self.unknowns]
        self.minor = np.array([force.quantity in LINK_FORCES for force in self.unknowns]) | anchored

    def _costs(self, unknown: Any, habit: Habit) -> Any:
        wanted, known = self.present & unknown, self.present & ~unknown
        leaning = _KNOWN_COST[habit] * known.sum(axis=1)
        if habit == "by body":
            on_whole = np.where(self.ranks < 1, _WHOLE_COST_BY_BODY, 0)
            return self.ranks + on_whole + _WANTED_MINOR_COST_BY_BODY * (wanted & self.minor).sum(axis=1) + leaning
        return self.ranks + _KNOWN_MINOR_COST * (known & self.minor).sum(axis=1) + leaning

    def _next(self, unknown: Any, habit: Habit) -> Sequence[int]:
        """The numbers of the balances that make the next step."""
        wanted, cost = self.present & unknown, self._costs(unknown, habit)
        counts = wanted.sum(axis=1)
        for minor in (habit == "by body", True):
            usable = [int(i) for i in np.argsort(cost, kind="stable") if minor or not (wanted[i] & self.minor).any()]
            if singles := [index for index in usable if counts[index] == 1]:
                return singles[:1]
            doubles = [index for index in usable if counts[index] == 2][:_MOST_PAIRED]
            for pair in sorted(combinations(doubles, 2), key=lambda pair: cost[list(pair)].sum()):
                same = (wanted[pair[0]] == wanted[pair[1]]).all()
                if same and abs(np.linalg.det(self.rows[np.ix_(pair, wanted[pair[0]])])) > _SMALL:
                    return pair
        # Nothing goes with one or two equations, so the smallest closed system is taken.
        system: list[int] = []
        for index in np.argsort(counts + cost / 100, kind="stable"):
            if np.linalg.matrix_rank(self.rows[np.ix_([*system, index], unknown)], tol=_SMALL) > len(system):
                system.append(int(index))
                if len(system) == wanted[system].any(axis=0).sum():
                    break
        return system

    def _cut(self, unknown: Any) -> Step | None:
        """In a truss, a Ritter cut takes the place of a system of equations."""
        found = (force for force, is_open in zip(self.unknowns, unknown, strict=True) if not is_open)
        return cut_instead(self.bodies, [*self.bodies.released, *found])

    def steps(self, habit: Habit = "brief") -> list[Step]:
        unknown, steps = np.ones(len(self.unknowns), dtype=bool), []
        while unknown.any():
            chosen = list(self._next(unknown, habit))
            if len(chosen) > 2 and (cut := self._cut(unknown)):
                steps.append(cut)
                unknown &= [force not in cut.forces for force in self.unknowns]
                continue
            found = self.present[chosen].any(axis=0) & unknown
            assert found.sum() == len(chosen) > 0, "the structure is not determinate"
            forces = tuple(force for force, now in zip(self.unknowns, found, strict=True) if now)
            steps.append(Step(forces, tuple(self.balances[index] for index in chosen)))
            unknown &= ~found
        return steps


class Statics(Bodies):
    """A determinate structure with the order of its equations, which serves all its load cases.

    It is what is left of the `whole` when the redundants are set free.
    """

    def __init__(self, whole: Structure, redundants: Sequence[Ask] = (), rigid_redundants: Sequence[Ask] = ()) -> None:
        super().__init__(whole, [*redundants, *rigid_redundants])
        self.redundants, self.rigid_redundants = redundants, rigid_redundants

    @cached_property
    def _planner(self) -> Planner:
        return Planner(self)

    @cached_property
    def steps(self) -> list[Step]:
        return self._planner.steps()

    @cached_property
    def other_orders(self) -> list[list[Step]]:
        """The steps that students take instead: many lean on no earlier result, and many cut at every hinge."""
        hinged = any(force.quantity in LINK_FORCES for force in self._planner.unknowns)
        return [self._planner.steps("cautious"), *([self._planner.steps("by body")] if hinged else [])]
