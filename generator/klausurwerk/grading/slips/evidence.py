"""What a student's boxes say about one problem, as numbers that a story of slips has to give."""

from collections.abc import Mapping, Sequence

import numpy as np

from klausurwerk.algebra.floats import POINTS, Floats
from klausurwerk.grading.answer.meaning import Target
from klausurwerk.grading.answer.numbers import NumberTarget
from klausurwerk.grading.answer.verdict import Judgement
from klausurwerk.grading.key import KeyField, KeyProblem
from klausurwerk.stepgraph.graph import NUDGE, MarkingStep, StepGraph, place_step

_POINTS = 2  # of the seeded values of the symbols, at which a story has to hold
_CARRIED = 0.004  # the share by which an earlier box may be rounded when the student goes on from it
_TELLING = 0.3  # a right box confirms a step that changes it by this share of what it does to a wrong one
_UNSURE = 0.1  # rounding widens a tolerance by this share of the value at most


def is_right(judgement: Judgement) -> bool:
    return judgement.verdict == "correct" or judgement.code == "rounding"


class Evidence:
    """Each box with a value gives one reading, or a function several. Arrays have a row for each reading.

    The rows of `factors` are the steps and then the `boxes`, whose factors change only what is written down.
    """

    def __init__(self, problem: KeyProblem, judged: Mapping[str, Judgement], targets: Mapping[str, Target]) -> None:
        self.graph = graph = StepGraph([MarkingStep(*row) for row in problem.steps])
        self.judged, self._by_id = judged, targets
        misled = any(
            judged[each.id].code in ("not_chosen", "follows") for each in problem.fields if each.kind == "choice"
        )
        self.boxes = [
            each for each in problem.fields if each.steps and judged[each.id].typed and not (misled and each.cases)
        ]
        symbols = {step.name: problem.symbols[step.name] for step in graph.steps if not step.rule}
        self.points = _POINTS if any(np.ndim(value) for value in symbols.values()) else 1
        self._givens = {name: value[:_POINTS, None] if np.ndim(value) else value for name, value in symbols.items()}
        self.size = len(graph.steps) + len(self.boxes)
        self.box_of = np.array([number for number, box in enumerate(self.boxes) for _ in box.steps])
        self._rows = [graph.index[name] for box in self.boxes for name in box.steps]
        self.own_steps = [graph.index[box.steps[0].partition("@")[0]] for box in self.boxes]
        self._targets = [targets[self.boxes[number].id] for number in self.box_of]
        self._periods = {row: float(each.period) for row, each in enumerate(self._targets) if each.period}

    def no_slips(self, cases: int) -> Floats:
        return np.ones((self.size, self.points, cases))

    def worked(self, factors: Floats, written: Mapping[str, Floats] = {}) -> tuple[Floats, Floats]:
        """The values of the steps, and the readings, in each case."""
        count = len(self.graph.steps)
        values = self.graph.values(self._givens, factors[:count], written)
        return values, values[self._rows] * factors[count + self.box_of]

    def start(self, more: Floats) -> Floats:
        """Works the right solution, how it changes with each step, and `more` cases, whose readings it returns."""
        count = len(self.graph.steps)
        factors = np.concatenate([self.no_slips(1 + count), more], axis=2)
        factors[:count, :, : 1 + count] = self.graph.nudged(self.points)
        values, readings = self.worked(factors)
        self.right_steps, self.right = values[:, :, 0], readings[:, :, 0]
        self.changes = np.nan_to_num(readings[:, :, 1 : 1 + count] - self.right[:, :, None]) / NUDGE
        self._read()
        return readings[:, :, 1 + count :]

    def _typed(self, box: KeyField, target: Target) -> Floats:
        """For each reading of a box and each point: the value, the size that its tolerance refers to, its rounding."""
        typed, found = self.judged[box.id].typed, np.empty((len(box.steps), 3, self.points))
        assert typed is not None
        if box.variable:
            places = (self.right_steps[self.graph.index[place_step(number)]] for number in range(len(box.steps)))
            found[:, 0] = [self._at_points(typed.at(np.resize(place, POINTS))) for place in places]
            found[:, 1] = abs(found[:, 0]).max(axis=0)
        else:
            value = typed.at(None)
            size = abs(value)
            if typed.formula is not None and not isinstance(target, NumberTarget):
                size = typed.formula.size(target.points, value)
            found[0, :2] = self._at_points(value), self._at_points(size)
        found[:, 2] = self._at_points(typed.slack)
        return found

    def _at_points(self, value: Floats) -> Floats:
        return value[: self.points] if np.ndim(value) else np.full(self.points, value)

    def _read(self) -> None:
        typed = np.concatenate([self._typed(box, self._by_id[box.id]) for box in self.boxes])
        self.typed, sizes, self.rounding = typed.transpose(1, 0, 2)
        self.is_right = np.array([is_right(self.judged[box.id]) for box in self.boxes])[self.box_of]
        self.sizes = np.maximum(np.maximum(sizes, abs(self.right)), 1e-300)
        earlier = abs(self.changes[:, :, self.own_steps])
        earlier[range(len(self.box_of)), :, self.box_of] = 0
        self.carried = np.minimum(_CARRIED * earlier.sum(axis=2), _UNSURE * self.sizes)
        self.allowed = self.carried + 1e-9 * self.sizes
        for row, target in enumerate(self._targets):
            if isinstance(target, NumberTarget):
                size = sizes[row] if sizes[row].any() or not self.is_right[row] else float(target.scale or 0)
                self.allowed[row] += np.maximum(float(target.relative) * size, float(target.absolute))
            else:
                self.allowed[row] += target.rtol * sizes[row]
        # What is right stays right, however generous its tolerance was.
        off = abs(self.distances(self.right[:, :, None])[:, :, 0])
        self.allowed = np.where(self.is_right[:, None], self.allowed + off, self.allowed)
        # A direction has several formulas, which agree only without a slip. One that follows by any of them fits.
        for row, period in self._periods.items():
            if self.judged[self.boxes[self.box_of[row]].id].verdict in ("correct", "follow_through"):
                self.allowed[row] = period

    def distances(self, readings: Floats) -> Floats:
        """How far the typed values lie from the readings of each case. Directions count modulo their period."""
        distances = self.typed[:, :, None] - readings
        for row, period in self._periods.items():
            distances[row] -= period * np.round(distances[row] / period)
        return distances

    def misfits(self, readings: Floats) -> Floats:
        """For each reading and case, the largest distance over the points in multiples of what is allowed."""
        return np.fmin((abs(self.distances(readings)) / self.allowed[:, :, None]).max(axis=1), np.inf)

    def rows_of(self, ids: Sequence[str]) -> Floats:
        """For each reading, whether it belongs to one of those boxes."""
        return np.array([box.id in ids for box in self.boxes])[self.box_of]

    def is_zero(self, number: int) -> bool:
        return not self.typed[self.box_of == number].any()

    def with_zeros(self, numbers: Sequence[int]) -> Floats:
        """For each reading, whether it is what the right solution gives if it goes on from a zero in those boxes."""
        written = {self.boxes[number].steps[0].partition("@")[0]: np.zeros(1) for number in numbers}
        return self.misfits(self.worked(self.no_slips(1), written)[1])[:, 0] <= 1

    def confirmed(self, number: int) -> Floats:
        """For each step, whether a mistake in it that spoils that box would also have shown in a right one."""
        shares = abs(self.changes / self.sizes[:, :, None]).max(axis=1)
        return shares[self.is_right].max(axis=0, initial=0) > _TELLING * shares[self.box_of == number].max(axis=0)

    def columns(self, points: int) -> Floats:
        """How the readings at the first so many points change with each step, as shares of their sizes."""
        return (self.changes[:, :points] / self.sizes[:, :points, None]).reshape(-1, len(self.graph.steps))

    def following(self) -> dict[str, list[str]]:
        """The wrong boxes that follow by the solution's own steps from earlier wrong ones, each with those."""
        sources = [
            number
            for number, box in enumerate(self.boxes)
            if not is_right(self.judged[box.id]) and not box.variable and not self.is_zero(number)
        ]
        causes = {
            box.id: [
                self.boxes[n].id
                for n in sources
                if n != number and self.changes[self.box_of == number, :, self.own_steps[n]].any()
            ]
            for number, box in enumerate(self.boxes)
            if self.judged[box.id].verdict in ("wrong", "sign_error") and not self.is_zero(number)
        }
        if not any(causes.values()):
            return {}
        written = {self.boxes[number].steps[0]: self.typed[self.box_of == number][0][:, None] for number in sources}
        fits = self.misfits(self.worked(self.no_slips(1), written)[1])[:, 0] <= 1
        return {id: earlier for id, earlier in causes.items() if earlier and fits[self.rows_of([id])].all()}
