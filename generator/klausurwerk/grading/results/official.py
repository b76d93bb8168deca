"""Enters the results in a copy of the list of the examination office or of Moodle."""

import re
from collections.abc import Sequence
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

from klausurwerk.algebra.numbers import with_decimal_comma
from klausurwerk.errors import InputError, unknown
from klausurwerk.files.filled_copy import filled_copy
from klausurwerk.files.roster import read_student_table, same_id
from klausurwerk.files.tables import InputTable
from klausurwerk.grading.marks import Result

GRADE_FORMATS = ("2,3", "2.3", "230")
_WRITTEN_AS = {"2,3": r"[1-5],\d0?", "2.3": r"[1-5]\.\d0?", "230": r"[1-5]\d0"}


class GradeList(NamedTuple):
    """The copy under its file `name`, and a note for each student whose result is not in it."""

    name: str
    content: bytes
    notes: list[str]


def _usual_format(table: InputTable) -> str:
    """The format of the grades which the list has already. Without any, HIS-QIS takes 230 and the others 2,3."""
    for _, (old,) in table.texts("grade"):
        for grade_format, pattern in _WRITTEN_AS.items():
            # A workbook shows the number 2.3 as 2,3.
            if re.fullmatch(pattern, old) and (grade_format != "2.3" or table.format == "csv"):
                return grade_format
    return "230" if "mtknr" in map(str.casefold, table.headings) else "2,3"


def _grade_text(grade: str, grade_format: str) -> str:
    whole, _, tenths = grade.partition(",")
    return {"2,3": grade, "2.3": f"{whole}.{tenths}", "230": f"{whole}{tenths}0"}[grade_format]


def _moodle_points(result: Result, maximum: str, table: InputTable, line: int) -> str:
    """The same share of the worksheet's `maximum` as the student has of the exam's points."""
    if not re.fullmatch(r"\d{1,6}(?:[.,]\d{1,6})?", maximum):
        table.refuse([(line, f"the Bestwertung '{maximum}' is no number, so the points cannot be entered")])
    share = result.points / result.max_points if result.max_points else Fraction(0)
    hundredths = int(100 * share * Fraction(maximum.replace(",", ".")) + Fraction(1, 2))
    is_german = "," in maximum or ("." not in maximum and "bestwertung" in map(str.casefold, table.headings))
    points = f"{hundredths // 100}.{hundredths % 100:02}"
    return with_decimal_comma(points) if is_german else points


def _grade_column(table: InputTable) -> int:
    column = table.column("grade")
    if column is None:
        cause = "the list has no column 'Leistung', 'Bewertung', 'Note' or 'Grade' for the results"
        raise InputError(cause, str(table.path), table.line)
    if table.column("scale") is not None and table.column("maximum") is None:
        cause = "this Moodle worksheet takes the words of a scale; set its assignment to be graded by points"
        raise InputError(cause, str(table.path), table.line)
    return column


def with_grades(path: Path, results: Sequence[Result], grade_format: str | None = None) -> GradeList:
    """A copy of the list with the final results in it.

    They are grades, or points if the list has a Bestwertung as Moodle's worksheets do.
    """
    if grade_format not in (None, *GRADE_FORMATS):
        raise InputError(unknown("grade format", str(grade_format), GRADE_FORMATS))
    table = read_student_table(path)
    column, takes_points = _grade_column(table), table.column("maximum") is not None
    grade_format = grade_format or _usual_format(table)
    by_id = {same_id(result.script.id): result for result in results if result.script.id}
    entries: dict[int, str] = {}
    notes, listed, rescaled = [], set(), {}
    for line, (number, old, maximum) in table.texts("student", "grade", "maximum"):
        if not number:
            continue
        result = by_id.get(same_id(number))
        listed.add(same_id(number))
        if result is None or result.grade is None or result.provisional:
            why = "has no result" if result is None else "was absent" if result.absent else "has a provisional grade"
            notes.append(f"{table.place(line)}: student {number} {why}, so the cell is left as it is")
            continue
        if takes_points:
            entries[line] = _moodle_points(result, maximum, table, line)
            if Fraction(maximum.replace(",", ".")) != result.max_points:
                rescaled[maximum] = result.max_points
        else:
            entries[line] = _grade_text(result.grade, grade_format)
        if old not in ("", entries[line]):
            notes.append(f"{table.place(line)}: the grade {old} of student {number} is replaced by {entries[line]}")
    for maximum, points in rescaled.items():
        notes.append(f"{path}: the exam's {float(points):g} points are scaled to the Bestwertung of {maximum}")
    for result in results:
        if not result.absent and same_id(result.script.id or "?") not in listed:
            notes.append(f"{path}: {result.script.handle} wrote the exam but is not in the list")
    return GradeList(f"grades.{table.format}", filled_copy(table, column, entries), notes)
