"""Chooses the joints and Ritter cuts that lead to some forces of a truss with the least writing.

A way to a force is a row of moves, each of which finds one force by one sum, or two at a joint by two. As on a map,
the cheapest ways are settled first. A move or a figure that two ways share is paid for once.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from heapq import heappop, heappush
from itertools import count, groupby
from typing import Literal, NamedTuple

from klausurwerk.mechanics.structure import Ask, Structure
from klausurwerk.working.fit import MisfitError
from klausurwerk.working.statics.bodies import Bodies
from klausurwerk.working.statics.load_case import Step
from klausurwerk.working.statics.truss_sums import CLEAR, Nodes, TrussSum, TrussSums

Means = Literal["any", "joints", "cuts"]

# An equation costs about 1; see `truss_sums.py`. On top of that come:
_JOINT_COST = 0.8  # for the figure of a joint
_CUT_COST = 4.0  # for the figures of a cut
_FURTHER_BAR_COST = 2.0  # for each stressed bar in a cut beyond the usual three
_ZERO_BAR_COST = 0.4  # for each zero bar in a cut, which has to be found first
_NODE_COST = 0.05  # for each node of its part, so that the smaller part is drawn
_REACTION_COST = 0.5  # for each reaction that an equation leans on
_BAR_COST = 0.9  # and for each bar force, which carries earlier slips along
_TOGETHER_COST = 0.5  # for two equations that are solved together


class _Move(NamedTuple):
    sums: tuple[TrussSum, ...]
    gives: tuple[Ask, ...]
    cost: float

    @property
    def nodes(self) -> Nodes:
        return self.sums[0].nodes


_Way = tuple[_Move, ...]


def _joined(ways: Iterable[_Way]) -> _Way:
    return tuple(dict.fromkeys(move for way in ways for move in way))


def _forces_in(sums: Iterable[TrussSum]) -> list[Ask]:
    return list(dict.fromkeys(force for each in sums for force in each.factors))


def _determine(sums: Sequence[TrussSum], forces: Sequence[Ask]) -> bool:
    """Whether one sum gives one force, or two give two that neither gives alone."""
    if len(sums) == 1:
        return abs(sums[0].factors[forces[0]]) > CLEAR
    (a, b), (c, d) = ([each.factors.get(force, 0) for force in forces] for each in sums)
    return 0 not in (a, b, c, d) and abs(a * d - b * c) > CLEAR


class CutPlanner:
    """Goes on from the forces that are `known`, of which some may be `zero`. `system` has the loads."""

    def __init__(self, bodies: Bodies, system: Structure, known: Collection[Ask], zero: Collection[Ask] = ()) -> None:
        self.sums = TrussSums(bodies, system, known)
        self._known, self._zero = set(known), set(zero)
        self._open = [force for force in bodies.forces if force not in self._known]
        self._joints = [frozenset([node]) for node in system.nodes]
        self._cut = {nodes: self.sums.cut_bars(nodes) for nodes in self.sums.parts()}
        self._drawn: set[Nodes] = set()

    def _figure_cost(self, nodes: Nodes, wanted: Collection[Ask]) -> float:
        """The wanted bars in a cut share the cost of its figure."""
        if nodes in self._drawn or nodes == self.sums.whole:
            return 0
        if len(nodes) == 1:
            return _JOINT_COST
        sharing = sum(force in wanted for force in self._cut[nodes])
        zero = sum(force in self._zero for force in self._cut[nodes])
        shared = _CUT_COST + _FURTHER_BAR_COST * max(0, len(self._cut[nodes]) - zero - 3)
        return shared / max(1, sharing) + _ZERO_BAR_COST * zero + _NODE_COST * len(nodes)

    def _cost(self, way: _Way, wanted: Collection[Ask] = ()) -> float:
        figures = dict.fromkeys(move.nodes for move in way)
        return round(sum(move.cost for move in way) + sum(self._figure_cost(nodes, wanted) for nodes in figures), 6)

    def _move(self, sums: tuple[TrussSum, ...], gives: Sequence[Ask]) -> _Move:
        needs = [force for force in _forces_in(sums) if force not in gives and force not in self._zero]
        leaning = sum(_REACTION_COST if force.is_reaction else _BAR_COST for force in needs)
        return _Move(sums, tuple(gives), sum(each.cost for each in sums) + leaning + _TOGETHER_COST * (len(sums) - 1))

    def _options(self, means: Means, wanted: Collection[Ask] = (), *, pairs: bool = True) -> list[tuple[TrussSum, ...]]:
        """The sums that may make a move, alone or as the pair at a joint."""
        if means == "cuts":  # as Ritter's method is taught: one cut, and each equation with one bar force
            parts = [nodes for nodes, bars in self._cut.items() if set(bars) == set(wanted)]
            sums = (each for nodes in parts for each in self.sums.on(nodes))
            return [(each,) for each in sums if sum(not force.is_reaction for force in each.factors) == 1]
        bodies = [self.sums.whole, *self._joints, *(self._cut if means == "any" else ())]
        singles: list[tuple[TrussSum, ...]] = [(each,) for nodes in bodies for each in self.sums.on(nodes)]
        return singles + [tuple(self.sums.on(joint)[:2]) for joint in self._joints if pairs]

    def _ways(
        self, known: Collection[Ask], options: Sequence[tuple[TrussSum, ...]], wanted: Collection[Ask] = ()
    ) -> Iterator[tuple[Ask, _Way]]:
        """Each further force that can be reached, with its way, the cheapest first."""
        ways: dict[Ask, _Way] = dict.fromkeys(known, ())
        queue: list[tuple[float, int, _Way]] = []
        numbers, holding = count(), defaultdict[Ask, list[tuple[TrussSum, ...]]](list)

        def offer(sums: tuple[TrussSum, ...]) -> None:
            forces = _forces_in(sums)
            unknown = [force for force in forces if force not in ways]
            if len(unknown) == len(sums) and _determine(sums, unknown):
                way = (*_joined(ways[force] for force in forces if force in ways), self._move(sums, unknown))
                heappush(queue, (self._cost(way, wanted), next(numbers), way))

        for sums in options:
            offer(sums)
            for force in _forces_in(sums):
                holding[force].append(sums)
        while queue:
            way = heappop(queue)[2]
            if not any(force in ways for force in way[-1].gives):
                ways |= dict.fromkeys(way[-1].gives, way)
                for force in way[-1].gives:
                    yield force, way
                    for sums in holding[force]:
                        offer(sums)

    def _taken(self, way: _Way) -> list[Step]:
        """The steps of a way, whose forces are known from now on."""
        steps = []
        for move in way:
            self._known.update(move.gives)
            self._drawn.add(move.nodes)
            balances = tuple(map(self.sums.balance, move.sums))
            if len(move.nodes) == 1:
                steps.append(Step(move.gives, balances, "joint", min(move.nodes)))
            else:
                steps.append(Step(move.gives, balances, "body" if balances[0].whole else "cut"))
        return steps

    def _chains_from(self, start: Ask, options: Sequence[tuple[TrussSum, ...]]) -> Iterator[_Way]:
        """The ways that carry `start` along as an unknown, until a last sum gives it."""
        ways: dict[Ask, _Way] = dict.fromkeys([*self._known, start], ())
        slopes = dict.fromkeys(self._known, 0.0) | {start: 1.0}  # how each force changes with `start`
        for force, way in self._ways(list(ways), options):
            factors = way[-1].sums[0].factors
            others = sum(factor * slopes[other] for other, factor in factors.items() if other != force)
            ways[force], slopes[force] = way, -others / factors[force]
        for (last,) in options:
            is_reached = all(force in ways for force in last.factors)
            if is_reached and abs(sum(factor * slopes[force] for force, factor in last.factors.items())) > CLEAR:
                yield (*_joined(ways[force] for force in last.factors), self._move((last,), [start]))

    def _chain(self) -> list[Step]:
        """The steps for a truss in which no sum has only one unknown force."""
        options = self._options("any", pairs=False)
        reached = {*self._known, *(force for force, _ in self._ways(self._known, options))}
        chains = (way for start in self._open if start not in reached for way in self._chains_from(start, options))
        if (way := min(chains, key=self._cost, default=None)) is None:
            raise MisfitError("no joint and no cut of the truss gives a further force", "members")
        carried, before, chained = list(way[-1].gives), list[_Move](), list[_Move]()
        for move in way[:-1]:
            if any(force in carried for force in move.sums[0].factors):
                chained.append(move)
                carried += move.gives
            else:
                before.append(move)
        steps = self._taken(tuple(before))
        balances = (step.balances[0] for step in self._taken((*chained, way[-1])))
        return [*steps, Step(tuple(carried), tuple(balances), "chain")]

    def steps_to(self, wanted: Collection[Ask], means: Means = "any") -> list[Step]:
        """The steps that find the `wanted` forces, always the one with the cheapest way next."""
        steps: list[Step] = []
        options = self._options(means, wanted)
        while missing := set(wanted) - self._known:
            way = next((way for force, way in self._ways(self._known, options, wanted) if force in missing), None)
            if way is None and means != "any":
                raise MisfitError(f"the asked forces do not follow from {means} alone", "ask")
            steps += self._taken(way) if way else self._chain()
        if means == "cuts":  # no equation leans on another, so they go in the order of the bars
            steps.sort(key=lambda step: self._open.index(step.forces[0]))
        return _by_joint(steps)

    def first_steps(self) -> list[Step]:
        """The cheapest step that finds any further force, or else a chain."""
        way = next((way for _, way in self._ways(self._known, self._options("any"))), None)
        return self._taken(way) if way else self._chain()


def _by_joint(steps: Sequence[Step]) -> list[Step]:
    """The steps, with two in a row at one joint made into one."""
    merged = []
    for node, group in groupby(steps, key=lambda step: step.node):
        first, *others = group
        if node and others:
            merged.append(Step(first.forces + others[0].forces, first.balances + others[0].balances, "joint", node))
            merged += others[1:]
        else:
            merged += [first, *others]
    return merged
