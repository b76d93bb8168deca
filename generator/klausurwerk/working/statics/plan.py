"""The order in which a person finds the forces of a determinate structure: one equation, one unknown, if possible."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import combinations
from typing import Any, Literal, NamedTuple

import numpy as np

from klausurwerk.mechanics.structure import DIRECTIONS, Ask, Direction, Structure
from klausurwerk.working.statics.bodies import HINGE_FORCES, Bodies, Region

Habit = Literal["brief", "cautious", "by body"]
_MOST_BODIES = 8  # up to this many, every group of bodies is tried as a free body
_SMALL = 1e-9


class Balance(NamedTuple):
    """The sum of forces in a direction, or of moments about `pivot`, on a free body."""

    region: Region
    direction: Direction
    pivot: str
    whole: bool


class Step(NamedTuple):
    forces: tuple[Ask, ...]
    balances: tuple[Balance, ...]


def _has_beam(region: Region) -> bool:
    return any(element.kind == "beam" for element in region)


def _free_bodies(bodies: Bodies) -> Iterator[tuple[Region, int]]:
    """Each with a rank: the whole first, then the fewer bodies the better."""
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


class Planner:
    def __init__(self, bodies: Bodies) -> None:
        self.unknowns = [force for force in bodies.forces if force not in bodies.released]
        structure, sample = bodies.whole, bodies.whole.givens.sample
        acting = [
            (column, action.holder, action.sign * np.array(self._resultant(action.point, action.way, sample)))
            for column, force in enumerate(self.unknowns)
            for action in bodies.forces[force]
        ]
        self.balances: list[Balance] = []
        rows, ranks = [], []
        for region, rank in _free_bodies(bodies):
            sums = np.zeros((3, len(self.unknowns)))
            for column, holder, resultant in acting:
                sums[:, column] += resultant * (holder in region)
            inside = {each.name for each in region if each.kind == "node"}
            inside |= {structure.members[each.name].nodes[each.side] for each in region if each.kind == "tip"}
            sums_of: list[tuple[Direction, str]] = [("x", ""), ("z", "")]
            for way, pivot in [*sums_of, *((DIRECTIONS[2], node) for node in structure.nodes)]:
                if pivot and pivot not in inside and not _has_beam(region):
                    continue
                point = structure.points.get(pivot, 0j)
                row = sums[2] - sums[0] * point.imag + sums[1] * point.real if pivot else sums[DIRECTIONS.index(way)]
                self.balances.append(Balance(region, way, pivot or min(inside), rank == 0))
                rows.append(row)
                ranks.append(rank + (2.5 if pivot and pivot not in inside else 0.1 * bool(pivot)))
        self.rows, self.ranks = np.array(rows), np.array(ranks)
        self.present = abs(self.rows) > _SMALL
        # Hinge forces, and the reactions behind a Pendelstab, are found only if nothing goes without them.
        beams = any(map(_has_beam, bodies.regions))
        anchored = [beams and force.is_reaction and bodies.is_anchor(force.owner) for force in self.unknowns]
        self.minor = np.array([force.quantity in HINGE_FORCES for force in self.unknowns]) | anchored

    @staticmethod
    def _resultant(point: Any, way: Any, sample: Any) -> tuple[float, float, float]:
        """The force, and its moment about the origin."""
        if way is None:
            return 0, 0, 1
        x, z, along, down = (float(sample(part)) for part in (*point, *way))
        return along, down, along * z - down * x

    def _next(self, unknown: Any, habit: Habit) -> Sequence[int]:
        wanted, known = self.present & unknown, self.present & ~unknown
        counts = wanted.sum(axis=1)
        # The plain sum of forces is shortest; a cautious student prefers equations that lean on no earlier result.
        leaning = (1.2 if habit == "cautious" else 0.03) * known.sum(axis=1)
        cost = self.ranks + 4 * (known & self.minor).sum(axis=1) + leaning
        if habit == "by body":
            cost = self.ranks + 9 * (self.ranks < 1) + 0.05 * (wanted & self.minor).sum(axis=1) + leaning / 10
        for minor in (habit == "by body", True):
            usable = [int(i) for i in np.argsort(cost, kind="stable") if minor or not (wanted[i] & self.minor).any()]
            if singles := [index for index in usable if counts[index] == 1]:
                return singles[:1]
            doubles = [index for index in usable if counts[index] == 2][:60]
            for pair in sorted(combinations(doubles, 2), key=lambda pair: cost[list(pair)].sum()):
                same = (wanted[pair[0]] == wanted[pair[1]]).all()
                if same and abs(np.linalg.det(self.rows[np.ix_(pair, wanted[pair[0]])])) > _SMALL:
                    return pair
        system: list[int] = []
        for index in np.argsort(counts + cost / 100, kind="stable"):
            if np.linalg.matrix_rank(self.rows[np.ix_([*system, index], unknown)], tol=_SMALL) > len(system):
                system.append(int(index))
                if len(system) == wanted[system].any(axis=0).sum():
                    break
        return system

    def steps(self, habit: Habit = "brief") -> list[Step]:
        unknown, steps = np.ones(len(self.unknowns), dtype=bool), []
        while unknown.any():
            chosen = list(self._next(unknown, habit))
            found = self.present[chosen].any(axis=0) & unknown
            assert found.sum() == len(chosen) > 0, "the structure is not determinate"
            forces = tuple(force for force, now in zip(self.unknowns, found, strict=True) if now)
            steps.append(Step(forces, tuple(self.balances[index] for index in chosen)))
            unknown &= ~found
        return steps


class Statics(Bodies):
    """A determinate structure with the order of its equations, which serves all its load cases."""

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
        """Many students cut at every hinge, and go on with the hinge forces."""
        hinged = any(force.quantity in HINGE_FORCES for force in self._planner.unknowns)
        return [self._planner.steps("cautious"), *([self._planner.steps("by body")] if hinged else [])]
