"""Marks one problem as a careful marker does: one slip costs once, and a guess loses the hard part."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from klausurwerk.grading.answer.meaning import Target
from klausurwerk.grading.answer.verdict import Judgement
from klausurwerk.grading.key import KeyProblem, exact_points
from klausurwerk.grading.settings import Settings
from klausurwerk.grading.slips.evidence import Evidence, is_right
from klausurwerk.grading.slips.kinds import GIVEN_KINDS, Slip
from klausurwerk.grading.slips.search import Story, StorySearch, factors_of, named_slips
from klausurwerk.stepgraph.graph import spanned

_NIL, _QUARTER = Fraction(0), Fraction(1, 4)
_MOST_SLIPS = 2
_MOST_TOLD = 3  # stories with free slips whose costs are compared
_DEAR = 2  # times the charge for one slip
_WRONG = ("wrong", "sign_error")
_EXPLAINED = ("slip", "after_slip")


class Charged(NamedTuple):
    """A recognised slip, the fields that it made wrong, and what it costs."""

    slip: Slip
    fields: tuple[str, ...]
    cost: Fraction


class Doubt(NamedTuple):
    """The `fields` may come from a slip, which would give back the points `at_stake`, or from a guess."""

    fields: tuple[str, ...]
    at_stake: Fraction

    @property
    def reason(self) -> str:
        return f"the boxes cannot tell whether a slip or a guess led to {', '.join(self.fields)}; look at the working"


class Explanation(NamedTuple):
    """The verdicts of a problem's boxes, and for those that a slip explains the points that are taken `off`."""

    judged: dict[str, Judgement]
    off: Mapping[str, Fraction] = {}
    slips: tuple[Charged, ...] = ()
    doubt: Doubt | None = None


def with_implied(problem: KeyProblem, judged: Mapping[str, Judgement]) -> dict[str, Judgement]:
    """A blank checkpoint earns its points if a result after it shows that it was right.

    A result that merely follows from a wrong one shows that only if the checkpoint has no part in the wrong one.
    """
    found = dict(judged)
    for field in (each for each in problem.fields if each.leads_to and judged[each.id].verdict == "blank"):
        later = [judged[id] for id in field.leads_to]
        shown = any(is_right(each) or each.code in _EXPLAINED for each in later)
        follows = any(each.verdict == "follow_through" for each in later)
        if shown or (follows and all(each.verdict in ("follow_through", "blank") for each in later)):
            found[field.id] = Judgement("blank", "implied")
    return found


class _Explainer:
    def __init__(
        self, problem: KeyProblem, evidence: Evidence, judged: dict[str, Judgement], settings: Settings
    ) -> None:
        self.problem, self.evidence, self.judged = problem, evidence, judged
        self.points = {field.id: exact_points(field.points) for field in problem.fields}
        self.charge = settings.charge(sum(self.points.values(), _NIL))
        self.by_boxes = Explanation(with_implied(problem, judged))

    def lost(self, explanation: Explanation) -> Fraction:
        """With the points of all boxes that are wrong or blank."""
        unearned = (
            id
            for id, each in explanation.judged.items()
            if each.verdict not in ("correct", "follow_through") and each.code not in ("slip", "implied")
        )
        return sum((self.points[id] for id in unearned), _NIL) + sum(explanation.off.values(), _NIL)

    def _step_points(self, rows: Sequence[int]) -> Fraction:
        return round(sum(self.evidence.graph.steps[row].points for row in rows) / _QUARTER) * _QUARTER

    def _changed(self, story: Story) -> list[list[str]]:
        """For each slip, the wrong boxes that it changes, in the order of the solution."""
        evidence, factors = self.evidence, np.repeat(story.factors[:, :, None], 1 + len(story.slips), axis=2)
        for case, slip in enumerate(story.slips, 1):
            rows = list(slip.rows)
            factors[rows, :, case] = factors[rows, :, case] * -1 if slip.kind == "convention" else 1
        values, readings = evidence.worked(factors)
        self._values = values[:, :, 0]
        differs = ~(abs(readings[:, :, 1:] - readings[:, :, :1]) <= 1e-4 * evidence.sizes[:, :, None]).all(axis=1)
        changed = [set(evidence.box_of[column & ~evidence.is_right]) for column in differs.T]
        return [
            [evidence.boxes[n].id for n in sorted(numbers, key=evidence.own_steps.__getitem__)] for numbers in changed
        ]

    def _unconfirmed(self, slips: Sequence[Slip], story: Story) -> list[int]:
        """The steps of which the boxes say nothing, because the free slips could as well have happened there."""
        columns = self.evidence.columns(self.evidence.points if story.is_uniform else 1)
        return np.flatnonzero(spanned(columns, [slip.rows[0] for slip in slips])).tolist()

    def _guessed(self, rows: Sequence[int], changed: Sequence[str]) -> list[str]:
        """The boxes that are lost if a guess would explain as much: at a box's own step, or at a redundant."""
        evidence, steps = self.evidence, self.evidence.graph.steps
        own = [
            box.id
            for box, row in zip(evidence.boxes, evidence.own_steps, strict=True)
            if row in rows and not box.variable
        ]
        own = [id for id in changed if id in own]
        if not any(steps[row].kind == "compatibility" for row in rows):
            return own[:1]
        owners = {step.field for step in steps if step.kind == "compatibility"}
        return list(dict.fromkeys([*changed[:1], *(id for id in changed if id in owners)]))

    def _unearned_zeros(self, story: Story, changed: Sequence[Sequence[str]]) -> tuple[list[str], Fraction]:
        """The boxes with a zero that earns nothing, and the points of the other steps that the slips have made zero.

        A zero earns its points where terms happen to cancel, and a box that does not follow from it shows the slip.
        """
        evidence, steps = self.evidence, self.evidence.graph.steps
        zeros = [number for number in range(len(evidence.boxes)) if evidence.is_zero(number)]
        ids = [evidence.boxes[number].id for number in zeros]
        others = evidence.rows_of([id for fields in changed for id in fields if id not in ids])
        leaves_out = any(
            slip.step.kind in GIVEN_KINDS and abs(story.factors[slip.rows]).max() < 1e-3 for slip in story.slips
        )
        if not leaves_out and (not zeros or not evidence.with_zeros(zeros)[others].all()):
            return [], _NIL
        vanished = np.flatnonzero((abs(self._values) < 1e-9 * abs(evidence.right_steps)).all(axis=1)).tolist()
        return ids, self._step_points([row for row in vanished if steps[row].field not in ids])

    def told(self, story: Story) -> Explanation | None:
        """The marks by that story. None if one of its slips changes nothing, or is a guessed zero."""
        changed = self._changed(story)
        if not all(changed):
            return None
        zeros, spared = self._unearned_zeros(story, changed)
        judged, off, charged, guessed = dict(self.judged), dict[str, Fraction](), list[Charged](), list[str]()
        costs: list[tuple[Slip, list[str], Fraction]] = []
        for slip, fields in zip(story.slips, changed, strict=True):
            cost = self.charge / 2 if slip.kind == "convention" else self.charge
            if slip.factor is None:
                guessed += (lost := self._guessed(self._unconfirmed([slip], story), fields))
                if set(lost) & set(zeros):  # nothing follows from a wrong zero
                    return None
                if lost:
                    continue
                free = [each for each in story.slips if each.factor is None]
                cost = max(cost, self._step_points(self._unconfirmed(free, story)))
            costs.append((slip, fields, cost if costs else cost + spared))
        for id in {id for fields in changed for id in fields}.difference(zeros, guessed):
            judged[id] = self._following(id, guessed, any(id in fields for _, fields, _ in costs))
        for id in (id for id in guessed if judged[id].verdict not in _WRONG):
            judged[id] = Judgement("wrong", "off", probe=judged[id].probe)
        for slip, fields, cost in costs:
            open_fields = [id for id in fields if id not in zeros and id not in guessed]
            if paid := self._take_off(cost, open_fields, off):
                first = self.judged[open_fields[0]]
                verdict = first.verdict if first.verdict in _WRONG else "wrong"
                judged[open_fields[0]] = Judgement(verdict, "slip", {"slip": slip.reason}, probe=first.probe)
            charged.append(Charged(slip, tuple(id for id in self.points if id in fields), paid))
        return Explanation(with_implied(self.problem, judged), off, tuple(charged))

    def _following(self, id: str, guessed: Sequence[str], after_slip: bool) -> Judgement:
        if after_slip:
            return Judgement("follow_through", "after_slip", probe=self.judged[id].probe)
        return Judgement("follow_through", "follows", {"fields": ", ".join(guessed)}, probe=self.judged[id].probe)

    def _take_off(self, cost: Fraction, fields: Sequence[str], off: dict[str, Fraction]) -> Fraction:
        """Takes the cost from the fields in turn, and never more than marking box by box would.

        Returns what it took.
        """
        left = cost = min(cost, self._at_stake(self.by_boxes) - sum(off.values(), _NIL))
        for id in fields:
            if (taken := min(left, self.points[id] - off.get(id, _NIL))) > 0:
                off[id] = off.get(id, _NIL) + taken
                left -= taken
        return cost - left

    def _unexplained(self, explanation: Explanation) -> list[str]:
        judged = explanation.judged
        return [
            box.id for box in self.evidence.boxes if judged[box.id].verdict in _WRONG and judged[box.id].code != "slip"
        ]

    def _at_stake(self, explanation: Explanation) -> Fraction:
        """The points of the unexplained boxes, and of the blank checkpoints before them."""
        ids, judged = self._unexplained(explanation), explanation.judged
        before = [
            each.id for each in self.problem.fields if set(each.leads_to) & set(ids) and judged[each.id].code == "blank"
        ]
        return sum((self.points[id] for id in (*ids, *before)), _NIL)

    def with_miswritten(self, explanation: Explanation) -> Explanation:
        """A dear box that is wrong, while right ones confirm most of its work, costs only the rest of that work."""
        evidence, ids = self.evidence, self._unexplained(explanation)
        if not ids or len(ids) + len(explanation.slips) > _MOST_SLIPS:
            return explanation
        steps = evidence.graph.steps
        for number, box in enumerate(evidence.boxes):
            worth = self.points[box.id]
            if box.id not in ids or worth <= _DEAR * self.charge or evidence.is_zero(number):
                continue
            own = [row for row in np.flatnonzero(evidence.confirmed(number)).tolist() if steps[row].field == box.id]
            cost = max(self.charge, worth - self._step_points(own))
            if cost < worth / 2:
                slip = Slip("miswritten", steps[evidence.own_steps[number]]._replace(about=""), (), None)
                before = explanation.judged[box.id]
                judgement = Judgement(before.verdict, "slip", {"slip": slip.reason}, probe=before.probe)
                explanation = Explanation(
                    with_implied(self.problem, explanation.judged | {box.id: judgement}),
                    {**explanation.off, box.id: cost},
                    (*explanation.slips, Charged(slip, (box.id,), cost)),
                )
        return explanation

    def with_doubt(self, explanation: Explanation) -> Explanation:
        """An unexplained box is a doubt if a slip would cost less, unless nothing speaks for the work at all.

        So is a free slip that costs much because the boxes cannot tell in which of many steps it lies.
        """
        ids = self._unexplained(explanation)
        has_merit = any(each.verdict in ("correct", "follow_through") for each in explanation.judged.values())
        at_stake = self._at_stake(explanation) - self.charge
        if ids and at_stake > 0 and (has_merit or len(ids) <= _MOST_SLIPS):
            return explanation._replace(doubt=Doubt(tuple(ids), at_stake))
        for slip, fields, cost in explanation.slips:
            if slip.factor is None and cost > _DEAR * self.charge > 0:
                return explanation._replace(doubt=Doubt(fields, cost - self.charge))
        return explanation


def explain(
    problem: KeyProblem, judged: dict[str, Judgement], targets: Mapping[str, Target], settings: Settings
) -> Explanation:
    """`judged` has each box on its own, with follow-through. The cheapest story of slips may earn more."""
    open_codes = (each for each in judged.values() if each.typed and (each.verdict in _WRONG or each.code == "unsure"))
    if settings.marking == "boxes" or not problem.steps or not any(open_codes):
        return Explanation(with_implied(problem, judged))
    evidence = Evidence(problem, judged, targets)
    if not evidence.boxes:
        return Explanation(with_implied(problem, judged))
    named = named_slips(evidence, numeric=evidence.points == 1)
    readings = evidence.start(factors_of(evidence, [(slip,) for slip in named]))
    following = evidence.following()
    judged = judged | {
        id: Judgement("follow_through", "follows", {"fields": ", ".join(earlier)}, probe=judged[id].probe)
        for id, earlier in following.items()
    }
    explainer = _Explainer(problem, evidence, judged, settings)
    independent = [
        box.id for box in evidence.boxes if judged[box.id].verdict in _WRONG or judged[box.id].code == "unsure"
    ]
    stories = StorySearch(evidence, named, readings, independent).stories() if independent else []
    best = explainer.by_boxes
    for story in _distinct(stories):
        # A sign error alone has a setting of its own, which goes before the charge if the lecturer gave it.
        if (
            "sign_error" in settings.model_fields_set
            and len(independent) == 1
            and judged[independent[0]].code == "sign"
        ):
            break
        told = explainer.told(story)
        if told and (explainer.lost(told), not told.slips) < (explainer.lost(best), not best.slips):
            best = told
    return explainer.with_doubt(explainer.with_miswritten(best))


def _distinct(stories: Sequence[Story]) -> list[Story]:
    """The likeliest story of named slips, or a few with free ones, whose costs may differ."""
    ranked = sorted(
        stories,
        key=lambda story: (any(slip.factor is None for slip in story.slips), sorted(slip.rank for slip in story.slips)),
    )
    if ranked and all(slip.factor is not None for slip in ranked[0].slips):
        return ranked[:1]
    return list({tuple(slip.rows for slip in story.slips): story for story in ranked}.values())[:_MOST_TOLD]
