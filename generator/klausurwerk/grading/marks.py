"""From the verdicts of a script to its points and grade."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from klausurwerk.algebra.numbers import json_number
from klausurwerk.files.workbooks import Cell
from klausurwerk.grading.answer.verdict import Judgement, Verdict
from klausurwerk.grading.batches import DAMAGE, Judged, damaged, judge_all
from klausurwerk.grading.by_hand import by_hand, points_of_criteria
from klausurwerk.grading.copying import Twins
from klausurwerk.grading.key import Key, KeyField
from klausurwerk.grading.overrides import Decision, Rules, total_points
from klausurwerk.grading.scripts import Script
from klausurwerk.grading.settings import FAILED, amount
from klausurwerk.grading.slips.explaining import Charged, Doubt, Explanation
from klausurwerk.workers import Crew

_NIL = Fraction(0)
_EMPTY = Cell()
_IN_FULL = ("within", "rounding", "slip", "implied")


class Mark(NamedTuple):
    answer: str
    judgement: Judgement
    points: Fraction
    max_points: Fraction
    note: str = ""

    @property
    def reason(self) -> str:
        """The reason for the verdict, with the lecturer's note if there is one."""
        return f"{self.judgement.reason}: {self.note}" if self.note else self.judgement.reason

    @property
    def open(self) -> bool:
        """Whether a person has yet to decide."""
        return self.judgement.verdict == "review" or self.judgement.code == "no_column"


@dataclass(frozen=True)
class Result:
    """One student's marks. `twins` names, by problem number, the other variant whose key the answers match.

    `slips` and `doubts` each stand with the number of their problem.
    """

    script: Script
    marks: Mapping[str, Mark]
    absent: bool
    twins: Mapping[int, str]
    max_points: Fraction
    thresholds: Mapping[str, Fraction]
    slips: Sequence[tuple[int, Charged]] = ()
    doubts: Sequence[tuple[int, Doubt]] = ()

    @cached_property
    def points(self) -> Fraction:
        return sum((mark.points for mark in self.marks.values() if mark.points), _NIL)

    @cached_property
    def provisional(self) -> bool:
        return not self.absent and any(mark.open for mark in self.marks.values())

    @cached_property
    def grade(self) -> str | None:
        return None if self.absent else self._grade_for(self.points)

    def _grade_for(self, points: Fraction) -> str:
        return next((grade for grade, least in self.thresholds.items() if points >= least), FAILED)

    @cached_property
    def best_grade(self) -> str:
        """The grade if all doubts were decided for the student."""
        return self._grade_for(self.points + sum(doubt.at_stake for _, doubt in self.doubts))

    def _findings(self) -> dict[str, list[dict[str, Any]]]:
        slips = [
            {
                "problem": number,
                "kind": slip.kind,
                "fields": list(fields),
                "cost": json_number(cost),
                "reason": slip.reason,
            }
            for number, (slip, fields, cost) in self.slips
        ]
        doubts = [
            {
                "problem": number,
                "at_stake": json_number(doubt.at_stake),
                "changes_grade": self.best_grade != self.grade,
                "fields": list(doubt.fields),
                "reason": doubt.reason,
            }
            for number, doubt in self.doubts
        ]
        return {"slips": slips, "doubts": doubts}

    def as_json(self) -> dict[str, Any]:
        fields = {
            id: {
                "verdict": mark.judgement.verdict,
                "points": json_number(mark.points),
                "max_points": json_number(mark.max_points),
            }
            | {"reason": mark.reason, "answer": mark.answer}
            for id, mark in self.marks.items()
        }
        script = self.script
        return {
            "variant": script.variant.id, "id": script.id, "name": script.name or None, "row": script.line,
            "points": json_number(self.points), "max_points": json_number(self.max_points), "grade": self.grade,
            "provisional": self.provisional, "absent": self.absent, "fields": fields,
        } | self._findings()  # fmt: skip


def _suspended(explanation: Explanation, twin: str) -> Explanation:
    """Copied answers are consistent among themselves, so a person decides all that would earn points by that."""
    doubted = Judgement("review", "other_variant", {"variant": twin})
    judged = {
        id: doubted if each.verdict == "follow_through" or each.code in ("slip", "implied") else each
        for id, each in explanation.judged.items()
    }
    return Explanation(judged)


class Marker:
    def __init__(self, key: Key, rules: Rules, key_path: str) -> None:
        self.key, self.rules, self.key_path = key, rules, key_path
        settings = rules.settings
        self.credit: dict[Verdict, Fraction] = {
            "correct": Fraction(1),
            "follow_through": amount(settings.follow_through)[0].value,
            "sign_error": amount(settings.sign_error)[0].value,
        }
        self.total = total_points(key, rules.dropped)
        self.thresholds = settings.thresholds(self.total)
        self._twins = Twins(key)

    @np.errstate(all="ignore")
    def _twin(self, script: Script, index: int, pieces: Sequence[Explanation]) -> str | None:
        """The other variant whose key the answers to a problem match."""
        try:
            twin = self._twins.find(index, {id: each for piece in pieces for id, each in piece.judged.items()})
        except DAMAGE as error:
            raise damaged(script.variant, index, error, self.key_path) from error
        return None if twin == script.variant.id else twin

    def _earned(self, worth: Fraction, judgement: Judgement, off: Fraction) -> Fraction:
        # Rounding a right answer is no mistake, whatever a Folgefehler earns. A slip is paid for by what is taken off.
        share = 1 if judgement.code in _IN_FULL else self.credit.get(judgement.verdict, _NIL)
        return max(_NIL, worth * share - off)

    def _mark(
        self, field: KeyField, cell: Cell, judgement: Judgement | None, off: Fraction, decision: Decision | None
    ) -> Mark:
        id, worth = field.id, self.key.points[field.id]
        if judgement is None:
            judgement, points = by_hand(cell, field)
        else:
            points = self._earned(worth, judgement, off)
        if id in self.rules.dropped:
            return Mark(
                cell.text,
                Judgement("wrong" if judgement.verdict == "review" else judgement.verdict, "dropped"),
                _NIL,
                _NIL,
            )
        if decision and decision.criteria is not None:
            judgement, points = points_of_criteria(field, decision.criteria)
        elif decision and decision.settles:
            points = (
                worth * self.credit.get(decision.verdict or "wrong", _NIL)
                if decision.points is None
                else Fraction(decision.points)
            )
            judgement = Judgement(decision.verdict or ("correct" if points == worth else "wrong"), "override")
        return Mark(cell.text, judgement, points, worth, decision.note if decision else "")

    def _cells(self, script: Script) -> dict[str, Cell]:
        """The script's cell for each field, with the answers that a person has put right."""
        decisions, written = self.rules.decisions.get(script.handle, {}), {} if script.absent else script.cells
        cells = {id: written.get(id, _EMPTY) for id in self.key.points}
        return cells | {id: Cell(each.answer) for id, each in decisions.items() if each.answer is not None}

    def results(self, scripts: Sequence[Script], crew: Crew) -> list[Result]:
        cells = list(map(self._cells, scripts))
        answered = [(each.variant, None if each.absent else own) for each, own in zip(scripts, cells, strict=True)]
        judged = judge_all(answered, self.rules.settings, self.key_path, crew)
        return [self._result(*each) for each in zip(scripts, cells, judged, strict=True)]

    def _result(self, script: Script, cells: Mapping[str, Cell], problems: Judged) -> Result:
        decisions, absent = self.rules.decisions.get(script.handle, {}), script.absent
        written = {} if absent else script.cells
        judged, off, twins = dict[str, Judgement](), dict[str, Fraction](), dict[int, str]()
        slips, doubts = list[tuple[int, Charged]](), list[tuple[int, Doubt]]()
        decided = self.rules.dropped.union(id for id, each in decisions.items() if each.settles)
        for number, pieces in enumerate(problems, 1):
            if twin := self._twin(script, number - 1, pieces):
                twins[number] = twin
                pieces = [_suspended(piece, twin) for piece in pieces]
            for piece in pieces:
                judged |= piece.judged
                off |= piece.off
                slips += [(number, each) for each in piece.slips if not decided.issuperset(each.fields)]
                doubts += [(number, piece.doubt)] if piece.doubt and decided.isdisjoint(piece.doubt.fields) else []
        judged |= dict.fromkeys(cells, Judgement("blank", "blank")) if absent else {}
        judged |= {
            id: Judgement("blank", "no_column")
            for id, cell in cells.items()
            if written and id not in written and not cell.text and not (id in judged and judged[id].code == "implied")
        }
        marks = {
            field.id: self._mark(
                field, cells[field.id], judged.get(field.id), off.get(field.id, _NIL), decisions.get(field.id)
            )
            for field in script.variant.fields
        }
        return Result(script, marks, absent, twins, self.total, self.thresholds, slips, doubts)
