"""Finds the stories of one or two slips that give all of a student's boxes.

A free slip takes one box to fix its value, and a further, independent one to confirm it. With many stories to try, one
will fit by chance, so a kind of story is tried only if the boxes are enough to make that unlikely.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property
from statistics import median
from typing import NamedTuple

import numpy as np

from klausurwerk.algebra.floats import Floats
from klausurwerk.grading.slips.evidence import Evidence
from klausurwerk.grading.slips.kinds import CONVENTIONS, GIVEN_KINDS, IN_THE_BOX, KINDS, Slip
from klausurwerk.stepgraph.graph import NUDGE, MarkingStep

_CHANCE = 0.012  # that a wrong story hits one box within its tolerance
_NEAR = 0.3  # that chance for a box that is off by just its tolerance
_MOST_CHANCE_HITS = 0.3  # that all the stories of one kind may be expected to have
_LONE_TOLERANCE = 0.004  # for the only box that confirms a named slip, unless it is rounded more
_WEAK = 0.2  # a step may move a right box by this share of what it does to a wrong one
_SCREEN = 0.4  # a story is worked in full if its first estimate leaves at most this share of a box's error
_SMALL_ERROR = 15  # times the tolerance; for the screen, a smaller error counts as this one
_FOLLOWING = 0.2  # the weight, for the screen, of a box that follows from others
_MOST_PAIRS, _MOST_FITTED = 150, 10  # stories of one kind that are worked in full
_ITERATIONS = 7
_UNIFORM = 0.002
_CLOSE = 0.3  # stories whose misfits differ by less than this fit equally well


class Story(NamedTuple):
    """`factors` are those with which the slips give the boxes, one column for each point."""

    slips: tuple[Slip, ...]
    factors: Floats
    misfit: float

    @property
    def is_uniform(self) -> bool:
        """Whether each factor is a plain number, which is the same at all points."""
        return bool(np.allclose(self.factors, self.factors[:, :1], rtol=_UNIFORM))


def named_slips(evidence: Evidence, *, numeric: bool) -> list[Slip]:
    """All that the problem's steps and boxes are open to.

    A formula has no comma to misplace, and neither has the stiffness of one member, which is a multiple of a given.
    """
    steps, slips = evidence.graph.steps, []
    for row, step in enumerate(steps):
        named = (*step.slips, *KINDS[step.kind][1]) if step.kind in KINDS else ()
        has_comma = numeric and not (step.kind == "stiffness" and step.rule)
        slips += [Slip(kind, step, (row,), factor) for kind, factor in named if has_comma or kind != "power-of-ten"]
    for number, box in enumerate(evidence.boxes):
        if evidence.judged[box.id].code in ("sign", "power"):
            step = steps[evidence.own_steps[number]]._replace(about="")
            slips += [Slip(kind, step, (len(steps) + number,), factor) for kind, factor in IN_THE_BOX]
    for name, quantities in CONVENTIONS.items():
        rows = tuple(len(steps) + number for number, box in enumerate(evidence.boxes) if box.quantity in quantities)
        if len(rows) > 1 or (rows and quantities == {"Rz"}):
            slips.append(Slip("convention", MarkingStep("#", "", "convention", about=name), rows, -1))
    return slips


def factors_of(evidence: Evidence, stories: Sequence[Sequence[Slip]]) -> Floats:
    """A case for each story, with the factors of its named slips."""
    factors = np.ones((evidence.size, len(stories)))
    for case, slips in enumerate(stories):
        for slip in slips:
            for row in slip.rows if slip.factor is not None else ():
                factors[row, case] *= slip.factor
    return np.repeat(factors[:, None, :], evidence.points, axis=1)


class StorySearch:
    """`readings` are those of the `named` slips. `independent` boxes are wrong, and follow from no earlier one."""

    def __init__(self, evidence: Evidence, named: Sequence[Slip], readings: Floats, independent: Sequence[str]) -> None:
        self.evidence, self.independent = evidence, evidence.rows_of(independent)
        # The several readings of a function say more than one number.
        self.confirmations = sum(min(2, len(box.steps)) for box in evidence.boxes if box.id in independent)
        if self.confirmations == 1:
            lone = np.maximum(_LONE_TOLERANCE * abs(evidence.typed), 1.1 * evidence.rounding) + evidence.carried
            evidence.allowed = np.where(
                self.independent[:, None], np.minimum(evidence.allowed, lone + 1e-9 * evidence.sizes), evidence.allowed
            )
        self._misfits, self._named = evidence.misfits(readings), named
        # The screen counts each reading in shares of its error at the first point, so that a story must explain all.
        errors = evidence.distances(evidence.right[:, :, None])[:, 0]
        self._units = np.maximum(abs(errors), _SMALL_ERROR * evidence.allowed[:, :1])
        self._units[~self.independent & ~evidence.is_right] /= _FOLLOWING
        self._error = errors / self._units
        self._moves = np.nan_to_num(self._error - evidence.distances(readings)[:, 0] / self._units, posinf=0, neginf=0)
        self._slopes = evidence.changes[:, 0] / self._units
        # A box that is only a little off is hit the more easily.
        nearness = evidence.allowed[self.independent, 0] / np.maximum(abs(errors[self.independent, 0]), 1e-300)
        self._chance = max(_CHANCE, _NEAR * min(1.0, median(nearness.tolist())))

    def stories(self) -> list[Story]:
        """Those with the fewest slips. Named ones go before free ones."""
        for found in (self._one_named, self._one_free, self._two_named, self._named_and_free, self._two_free):
            if stories := list(found()):
                best = min(story.misfit for story in stories)
                if found == self._one_free:  # two named slips say more, if they fit too
                    stories += self._two_named()
                return [story for story in stories if story.misfit <= best + _CLOSE]
        return []

    def _is_unlikely_by_chance(self, count: int, free: int) -> bool:
        spare = self.confirmations - free
        return count > 0 and spare > 0 and count * self._chance**spare <= _MOST_CHANCE_HITS

    def _one_named(self) -> Iterator[Story]:
        worst = self._misfits.max(axis=0)
        for index in np.flatnonzero(worst <= 1).tolist():
            slips = (self._named[index],)
            yield Story(slips, factors_of(self.evidence, [slips])[:, :, 0], worst[index])

    @cached_property
    def _usable_named(self) -> Floats:
        """The named slips that change a wrong box and no right one; of those with the same effect, the likeliest."""
        harmless = (self._misfits[self.evidence.is_right] <= 1).all(axis=0) & np.isfinite(self._misfits).all(axis=0)
        usable = np.flatnonzero(harmless & (abs(self._moves[self.independent]) > _CHANCE).any(axis=0))
        first: dict[bytes, int] = {}
        rounded = np.round(self._moves.T, 6) + 0.0
        for index in sorted(usable.tolist(), key=lambda index: self._named[index].rank):
            first.setdefault(rounded[index].tobytes(), index)
        return np.array(list(first.values()), dtype=int)

    @cached_property
    def _usable_free(self) -> tuple[list[Slip], Floats]:
        """The free slips that change a wrong box and hardly a right one, with their directions as unit vectors."""
        shares = abs(self.evidence.columns(points=1))
        wrong, right = (shares[rows].max(axis=0, initial=0) for rows in (self.independent, self.evidence.is_right))
        steps, slips = self.evidence.graph.steps, []
        for row in np.flatnonzero((wrong > NUDGE / 10) & (right <= _WEAK * wrong)).tolist():
            if kind := KINDS.get(steps[row].kind, ("", ()))[0]:
                slips.append(Slip(kind, steps[row], (row,), None))
        slips.sort(key=lambda slip: slip.rank)
        columns = self._slopes[:, [slip.rows[0] for slip in slips]]
        units = columns / np.linalg.norm(columns, axis=0)
        # Of parallel steps, the first of each kind stands for all. They may still differ for a large slip.
        repeated = np.triu(abs(units.T @ units) > 1 - 1e-9, 1) & np.equal.outer(*[[s.step.kind for s in slips]] * 2)
        kept = np.flatnonzero(~repeated.any(axis=0)) if slips else np.array([], dtype=int)
        return [slips[index] for index in kept], units[:, kept]

    def _best(self, left: Floats, most: int) -> list[tuple[int, ...]]:
        """The indices at which the squared error that is `left` is smallest, as far as it passes the screen."""
        order = np.argsort(left, axis=None)[:most]
        order = order[left.ravel()[order] <= _SCREEN**2]
        return list(zip(*np.unravel_index(order, left.shape), strict=True))

    def _one_free(self) -> Iterator[Story]:
        if self.confirmations > 1:
            slips, units = self._usable_free
            left = (self._error**2).sum() - (units.T @ self._error[:, 0]) ** 2
            yield from self._fitted([(slips[index],) for (index,) in self._best(left, _MOST_FITTED)])
        elif self.evidence.points > 1:
            yield from self._one_free_in_a_formula()

    def _one_free_in_a_formula(self) -> Iterator[Story]:
        """One formula can confirm a misread given: some of its terms have a wrong number, and the others are right."""
        evidence, steps = self.evidence, self.evidence.graph.steps
        error = (evidence.distances(evidence.right[:, :, None])[:, :, 0] / evidence.sizes).ravel()
        columns = evidence.columns(evidence.points)
        rows = [row for row, step in enumerate(steps) if step.kind in GIVEN_KINDS and columns[:, row].any()]
        left = (error**2).sum() - (error @ columns[:, rows]) ** 2 / (columns[:, rows] ** 2).sum(axis=0)
        best = [rows[index] for index in np.argsort(left)[:_MOST_FITTED]]
        stories = self._fitted([(Slip(KINDS[steps[row].kind][0], steps[row], (row,), None),) for row in best])
        return (story for story in stories if story.is_uniform)

    def _two_named(self) -> Iterator[Story]:
        usable = self._usable_named if self.confirmations > 1 else ()
        if not self._is_unlikely_by_chance(len(usable) * (len(usable) - 1) // 2, free=0):
            return
        moves, start = self._moves[:, usable], (self.evidence.right[:, :1] / self._units)[:, None]
        first, second = moves[:, :, None], moves[:, None, :]
        # Two slips add up, or one scales what the other has done.
        added = first + second
        scaled = added + np.divide(first * second, start, out=np.zeros_like(added), where=abs(start) > 1e-9)
        left = np.minimum((self._error[:, :, None] - added) ** 2, (self._error[:, :, None] - scaled) ** 2).sum(axis=0)
        left[np.tril_indices(len(usable))] = np.inf
        pairs = [(self._named[usable[one]], self._named[usable[other]]) for one, other in self._best(left, _MOST_PAIRS)]
        if pairs := [pair for pair in pairs if pair[0].rows != pair[1].rows]:
            factors = factors_of(self.evidence, pairs)
            yield from self._fitting(pairs, factors, self.evidence.worked(factors)[1])

    def _named_and_free(self) -> Iterator[Story]:
        if self.confirmations < 2:
            return
        usable, (slips, units) = self._usable_named, self._usable_free
        if self._is_unlikely_by_chance(len(usable) * len(slips), free=1):
            errors = self._error - self._moves[:, usable]
            left = (errors**2).sum(axis=0)[:, None] - (errors.T @ units) ** 2
            pairs = [(self._named[usable[one]], slips[other]) for one, other in self._best(left, _MOST_FITTED)]
            yield from self._fitted([pair for pair in pairs if pair[0].rows != pair[1].rows])

    def _two_free(self) -> Iterator[Story]:
        if self.confirmations < 3:
            return
        slips, units = self._usable_free
        if self._is_unlikely_by_chance(len(slips) * (len(slips) - 1) // 2, free=2):
            along, cosines = units.T @ self._error[:, 0], units.T @ units
            taken = np.add.outer(along**2, along**2) - 2 * np.outer(along, along) * cosines
            left = (self._error**2).sum() - taken / np.maximum(1 - cosines**2, 1e-12)
            left[np.tri(len(slips), dtype=bool) | (cosines**2 > 1 - 1e-6)] = np.inf
            yield from self._fitted([(slips[one], slips[other]) for one, other in self._best(left, _MOST_FITTED)])

    def _fitting(self, stories: Sequence[tuple[Slip, ...]], factors: Floats, readings: Floats) -> Iterator[Story]:
        worst = self.evidence.misfits(readings).max(axis=0)
        return (
            Story(stories[index], factors[:, :, index], worst[index]) for index in np.flatnonzero(worst <= 1).tolist()
        )

    def _fitted(self, stories: Sequence[tuple[Slip, ...]]) -> Iterator[Story]:
        """Finds the factors of the free slips by the Gauss-Newton method, for all stories and points at once.

        Each story is tried twice: with the boxes taken as linear in its factors, and as linear in their reciprocals.
        """
        if not stories:
            return
        evidence, stories = self.evidence, [*stories, *stories]
        rows = np.array([[slip.rows[0] for slip in story if slip.factor is None] for story in stories]).T
        free, count = rows.shape
        cases, reciprocal = np.arange(count), np.arange(count) >= count // 2
        factors, weights, before = (
            factors_of(evidence, stories),
            1 / evidence.allowed[:, :, None],
            np.full(count, np.inf),
        )
        for _ in range(_ITERATIONS):
            trials = np.tile(factors, 1 + free)
            for number in range(free):
                trials[rows[number], :, (1 + number) * count + cases] *= 1 + NUDGE
            readings = evidence.worked(trials)[1]
            errors = np.nan_to_num(evidence.distances(readings[:, :, :count]) * weights, posinf=0, neginf=0)
            squares = (errors**2).sum(axis=(0, 1))
            if not (squares < 0.9 * before).any():
                break
            changes = readings[:, :, count:].reshape(*readings.shape[:2], free, count) - readings[:, :, None, :count]
            changes = np.nan_to_num(changes * weights[:, :, :, None] / NUDGE, posinf=0, neginf=0)
            normal = np.einsum("rpac,rpbc->pcab", changes, changes)
            normal += np.eye(free) * (1e-12 * normal.trace(axis1=2, axis2=3)[:, :, None, None] + 1e-200)
            shares = np.linalg.solve(normal, np.einsum("rpac,rpc->pca", changes, errors)[..., None])[..., 0]
            last, before = (factors.copy(), readings[:, :, :count]), np.where(squares < _CLOSE**2, 0, squares)
            for number in range(free):
                share = shares[:, :, number].T
                factors[rows[number], :, cases] *= np.where(reciprocal[:, None], 1 / (1 - share), 1 + share)
        else:
            factors, readings = last
        yield from self._fitting(stories, factors, readings[:, :, :count])
