"""The marks that a person gives for a sketch or for the working: as points, or by criterion."""

import re
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction

from klausurwerk.algebra.numbers import json_number
from klausurwerk.files.workbooks import Cell
from klausurwerk.grading.answer.reading import is_blank, looks_like_date
from klausurwerk.grading.answer.verdict import Judgement
from klausurwerk.grading.key import KeyField, exact_points

_NIL = Fraction(0)
_POINTS = re.compile(r"(\d{0,6}[.,]?\d{1,6}) ?(?:p|pkt|punkte?)?\.?", re.ASCII)
_CRITERIA = re.compile(r"k\d{1,2}(?:[ ,;+]*k\d{1,2})*", re.ASCII)
Met = Mapping[int, Decimal | None]  # by a criterion's number, its points, or None for all of them


def fault_in(field: KeyField, met: Met) -> str | None:
    """What is wrong with marks by criterion, if anything."""
    for number, points in met.items():
        if not 1 <= number <= len(field.criteria):
            return f"field {field.id} has {len(field.criteria) or 'no'} criteria, so there is no K{number}"
        if points is not None and points > exact_points(field.criteria[number - 1].points):
            return f"criterion K{number} of {field.id} has only {field.criteria[number - 1].points:g} points"
    return None


def points_of_criteria(field: KeyField, met: Met) -> tuple[Judgement, Fraction]:
    earned = {
        number: exact_points(field.criteria[number - 1].points) if points is None else Fraction(points)
        for number, points in sorted(met.items())
    }
    total = sum(earned.values(), _NIL)
    details = {
        "met": ", ".join(f"K{number}" for number, points in earned.items() if points) or "none",
        "earned": earned,
    }
    return Judgement("correct" if total == exact_points(field.points) else "wrong", "by_criteria", details), total


def by_hand(cell: Cell, field: KeyField) -> tuple[Judgement, Fraction]:
    """The verdict and points of a field whose cell holds the points, or the criteria that are met, as in K1 K3.

    An empty cell is not marked yet; a dash means no drawing.
    """
    worth, text = exact_points(field.points), cell.text.lower()
    if is_blank(cell.text):
        return Judgement("blank", "blank") if cell.text else Judgement("review", "unmarked"), _NIL
    if cell.kind == "date" or looks_like_date(cell.text):
        return Judgement("review", "date"), _NIL
    met: Met = dict.fromkeys(map(int, re.findall(r"\d+", text))) if _CRITERIA.fullmatch(text) else {}
    if met and not fault_in(field, met):
        return points_of_criteria(field, met)
    match = _POINTS.fullmatch(text)
    points = Fraction(match[1].replace(",", ".")) if match else None
    if points is None or points > worth:
        return Judgement("review", "no_points", {"points": json_number(worth)}), _NIL
    return Judgement("correct" if points == worth else "wrong", "marked"), points
