"""How much work leads to each box of a problem, and which checkpoints tell most about it."""

from collections.abc import Sequence
from statistics import mean, median_low
from typing import NamedTuple

import numpy as np

from klausurwerk.algebra.floats import Floats
from klausurwerk.algebra.symbolic import symbol
from klausurwerk.stepgraph.graph import StepGraph, alike, place_step, slopes
from klausurwerk.working.problem import Answer, Checkpoint, Problem

MOST_CHECKPOINTS = 4
_WORTHWHILE = 0.96  # a checkpoint has to bring what an unexplained slip costs down to this share
_EVEN_SHARE = 0.15  # of the points goes to all boxes alike, so that the last easy step is still worth writing down
_MOST_FOR_CHECKPOINT = 0.1  # of the work, since a blank one may be credited unseen
_AGREEMENT = 1e-6


class Workload:
    """`is_sound` says whether the steps give the problem's answers. If not, it is marked box by box."""

    @np.errstate(all="ignore")
    def __init__(self, problem: Problem) -> None:
        assert problem.steps is not None
        self.problem, self.readings = problem, problem.steps.readings
        self.graph = graph = StepGraph(problem.steps.steps)
        self.work = np.array([step.points for step in graph.steps])
        givens = {step.name: float(problem.givens.sample(symbol(step.name))) for step in graph.steps if not step.rule}
        values = graph.values(givens, graph.nudged())[:, 0]
        self.answers = [each for each in problem.answers if each.exact is not None]
        self.slopes: dict[str, Floats] = {}
        self.is_sound = True
        for answer in (*self.answers, *(each.answer for each in problem.checkpoints)):
            own = values[[graph.index[name] for name in self.readings[answer.name]]]
            size = max(abs(own[:, 0]).max(), abs(own[:, 1:] - own[:, :1]).max())
            self.slopes[answer.name] = slopes(own, np.full(len(own), size or 1.0))
            self.is_sound &= self._agrees(answer, own[:, 0], values[:, 0], size)

    def _agrees(self, answer: Answer, found: Floats, values: Floats, size: float) -> bool:
        assert answer.exact is not None
        for number, value in enumerate(found):
            place = {symbol(answer.variable): values[self.graph.index[place_step(number)]]} if answer.variable else {}
            distance = value - float(self.problem.givens.sample(answer.exact.subs(place)))
            if answer.period:
                distance -= round(distance / float(answer.period)) * float(answer.period)
            if not abs(distance) <= _AGREEMENT * size + 1e-12:
                return False
        return True

    def needs(self, name: str) -> Floats:
        """For each step, whether the named quantity depends on it. It counts as needing its own step."""
        needed = self.slopes[name].any(axis=0)
        needed[self.graph.index[name]] = True
        return needed

    def leads_to(self, name: str, others: Sequence[str]) -> list[str]:
        """Those of the others that depend on the named quantity."""
        return [other for other in others if other != name and self.slopes[other][:, self.graph.index[name]].any()]

    def owners(self, names: Sequence[str]) -> Floats:
        """For each step, the number of the first named box that needs it, or -1. What leads to a box goes before it."""
        owners, needs = np.full(len(self.work), -1), [self.needs(name) for name in names]
        own_steps = [self.graph.index[name] for name in names]
        taken: set[int] = set()
        for needed in needs:
            on_the_way = [box for box, step in enumerate(own_steps) if needed[step] and box not in taken]
            for box in sorted(on_the_way, key=own_steps.__getitem__):
                owners[needs[box] & (owners < 0)] = box
            taken.update(on_the_way)
        return owners

    def work_by_box(self, names: Sequence[str]) -> Floats:
        owners = self.owners(names)
        return np.bincount(owners[owners >= 0], self.work[owners >= 0], len(names))

    def shared_work(self, checkpoints: Sequence[str]) -> dict[str, float]:
        """The work of each result and checkpoint. What is too much for a checkpoint stays with the results."""
        results = [each.name for each in self.answers]
        alone, (own, on_the_way) = (
            self.work_by_box(results),
            np.split(self.work_by_box([*results, *checkpoints]), [len(results)]),
        )
        kept = np.minimum(on_the_way, _MOST_FOR_CHECKPOINT * alone.sum())
        given_up = np.maximum(alone - own, 0)
        own = own + (on_the_way - kept).sum() * given_up / (given_up.sum() or 1)
        return dict(zip([*results, *checkpoints], [*own, *kept], strict=True))

    def _unexplained(self, names: Sequence[str]) -> float:
        """What a slip costs, summed over all steps by their work, if only the named boxes tell of it.

        It costs all the steps that would change the boxes in the same way, or a whole box if its own step is one.
        """
        columns, owners = np.vstack([self.slopes[name] for name in names]), self.owners(names)
        same = alike(columns.T @ columns)
        guessable = [self.graph.index[name] for name in names]
        guessable += [index for index, step in enumerate(self.graph.steps) if step.kind == "compatibility"]
        by_box = np.bincount(owners[owners >= 0], self.work[owners >= 0], len(names))
        lost = np.where(same[:, guessable].any(axis=1), by_box[owners], same @ self.work)
        return float((self.work * lost)[owners >= 0].sum())

    def checkpoints(self, count: int | None = None) -> list[Checkpoint]:
        """So many of those on offer, the most telling ones, in the order of the solution. By default all worthwhile."""
        names, chosen = [each.name for each in self.answers], list[Checkpoint]()
        left = sorted(self.problem.checkpoints, key=lambda each: each.answer.exact == 0)  # a zero tells least
        useful = {each.answer.name for each in left if self.leads_to(each.answer.name, names)}
        cost = self._unexplained(names) if names else 0
        while left and len(chosen) < (MOST_CHECKPOINTS if count is None else count):
            costs = {name: self._unexplained([*names, name]) for name in useful.difference(names)}
            best = min(left, key=lambda each: round(costs.get(each.answer.name, np.inf), 6))
            if count is None and not costs.get(best.answer.name, np.inf) < _WORTHWHILE * cost:
                break
            chosen.append(best)
            left.remove(best)
            names.append(best.answer.name)
            cost = costs.get(best.answer.name, cost)
        return sorted(chosen, key=lambda each: self.graph.index[each.answer.name])


def workload_of(problem: Problem) -> Workload | None:
    workload = Workload(problem) if problem.steps and problem.steps.steps else None
    return workload if workload and workload.is_sound else None


class Scheme(NamedTuple):
    """How all variants of a problem share out their points.

    `work` has for each answer, and then for each of the `checkpoints`, its share of the work. It is None where the
    points stay as they are: for a sketch, a choice, and what a lecturer has given points to.
    """

    checkpoints: int
    work: tuple[float | None, ...]


def scheme_of(sample: Sequence[Problem], *, checkpoints: bool) -> Scheme | None:
    """From the mean over some problems of one source. None if its points stay as they are."""
    workloads = [each for each in map(workload_of, sample) if each]
    by_work = [each.exact is not None and not each.stated for each in sample[0].answers]
    if not workloads or not any(by_work):
        return None
    count = 0
    if checkpoints:
        on_offer = min(len(problem.checkpoints) for problem in sample)
        count = min(on_offer, max(1, median_low([len(each.checkpoints()) for each in workloads])))
    rows = []
    for workload in workloads:
        chosen = [each.answer.name for each in workload.checkpoints(count)]
        work = workload.shared_work(chosen)
        names = [*(each.name for each in workload.problem.answers), *chosen]
        row = np.array([work.get(name, 0) for name in names]) * np.array(by_work + [True] * count)
        rows.append(row / (row.sum() or 1))
    by_work += [True] * count
    even = _EVEN_SHARE / by_work.count(True)
    shares = (round((1 - _EVEN_SHARE) * mean(column) + even, 6) for column in np.array(rows).T.tolist())
    return Scheme(count, tuple(share if counts else None for share, counts in zip(shares, by_work, strict=True)))
