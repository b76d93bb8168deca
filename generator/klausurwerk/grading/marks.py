"""From the verdicts of a script to its points and grade."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from klausurwerk.algebra.numbers import json_number
from klausurwerk.files.workbooks import Cell
from klausurwerk.grading.answer.reading import is_blank, looks_like_date
from klausurwerk.grading.answer.verdict import Judgement, Verdict
from klausurwerk.grading.batches import DAMAGE, Judged, damaged, judge_all
from klausurwerk.grading.copying import Twins
from klausurwerk.grading.key import Key
from klausurwerk.grading.overrides import Decision, Rules
from klausurwerk.grading.scripts import Script
from klausurwerk.grading.settings import FAILED, amount
from klausurwerk.workers import Crew

_NIL = Fraction(0)
_EMPTY = Cell()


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
    """One student's marks. `twins` names, by problem number, the other variant whose key the answers match."""

    script: Script
    marks: Mapping[str, Mark]
    absent: bool
    twins: Mapping[int, str]
    max_points: Fraction
    thresholds: Mapping[str, Fraction]

    @cached_property
    def points(self) -> Fraction:
        return sum((mark.points for mark in self.marks.values() if mark.points), _NIL)

    @cached_property
    def provisional(self) -> bool:
        return not self.absent and any(mark.open for mark in self.marks.values())

    @cached_property
    def grade(self) -> str | None:
        return (
            None
            if self.absent
            else next((grade for grade, least in self.thresholds.items() if self.points >= least), FAILED)
        )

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
        }  # fmt: skip


def _by_hand(cell: Cell, worth: Fraction) -> tuple[Judgement, Fraction]:
    """The verdict and points of a field that a person marks, and whose cell holds the points.

    An empty cell is not marked yet; a dash means no drawing.
    """
    if is_blank(cell.text):
        return Judgement("blank", "blank") if cell.text else Judgement("review", "unmarked"), _NIL
    if cell.kind == "date" or looks_like_date(cell.text):
        return Judgement("review", "date"), _NIL
    match = re.fullmatch(r"(\d{0,6}[.,]?\d{1,6}) ?(?:p|pkt|punkte?)?\.?", cell.text.lower(), re.ASCII)
    points = Fraction(match[1].replace(",", ".")) if match else None
    if points is None or points > worth:
        return Judgement("review", "no_points", {"points": json_number(worth)}), _NIL
    return Judgement("correct" if points == worth else "wrong", "marked"), points


class Marker:
    def __init__(self, key: Key, rules: Rules, key_path: str) -> None:
        self.key, self.rules, self.key_path = key, rules, key_path
        settings = rules.settings
        self.credit: dict[Verdict, Fraction] = {
            "correct": Fraction(1),
            "follow_through": amount(settings.follow_through)[0].value,
            "sign_error": amount(settings.sign_error)[0].value,
        }
        self.total = sum((points for id, points in key.points.items() if id not in rules.dropped), _NIL)
        self.thresholds = settings.thresholds(self.total)
        self._twins = Twins(key)

    @np.errstate(all="ignore")
    def _with_twins(self, script: Script, problems: Judged) -> tuple[dict[str, Judgement], dict[int, str]]:
        judged: dict[str, Judgement] = {}
        twins: dict[int, str] = {}
        for index, own in enumerate(problems):
            try:
                twin = self._twins.find(index, own)
            except DAMAGE as error:
                raise damaged(script.variant, index, error, self.key_path) from error
            if twin is not None and twin != script.variant.id:
                twins[index + 1] = twin
                doubted = Judgement("review", "other_variant", {"variant": twin})
                own = {id: doubted if each.verdict == "follow_through" else each for id, each in own.items()}
            judged |= own
        return judged, twins

    def _mark(self, id: str, cell: Cell, judgement: Judgement | None, decision: Decision | None) -> Mark:
        worth = self.key.points[id]
        if judgement is None:
            judgement, points = _by_hand(cell, worth)
        else:
            # Rounding a right answer is no mistake, whatever a Folgefehler earns.
            points = (
                worth if judgement.code in ("within", "rounding") else worth * self.credit.get(judgement.verdict, _NIL)
            )
        if id in self.rules.dropped:
            return Mark(
                cell.text,
                Judgement("wrong" if judgement.verdict == "review" else judgement.verdict, "dropped"),
                _NIL,
                _NIL,
            )
        if decision and (decision.points is not None or decision.verdict):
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
        judged, twins = self._with_twins(script, problems)
        judged |= dict.fromkeys(cells, Judgement("blank", "blank")) if absent else {}
        judged |= {
            id: Judgement("blank", "no_column")
            for id, cell in cells.items()
            if written and id not in written and not cell.text
        }
        marks = {id: self._mark(id, cell, judged.get(id), decisions.get(id)) for id, cell in cells.items()}
        return Result(script, marks, absent, twins, self.total, self.thresholds)
