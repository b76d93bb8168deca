"""Enters the grades in a copy of the examination office's list (HISinOne style)."""

from collections.abc import Sequence
from pathlib import Path

from klausurwerk.errors import InputError
from klausurwerk.files.roster import read_student_table, same_id
from klausurwerk.files.tables import MAX_MEGABYTES
from klausurwerk.files.text import read_bytes
from klausurwerk.files.workbooks import Grid, read_workbook
from klausurwerk.files.xlsx_cells import with_texts
from klausurwerk.grading.marks import Result


def with_grades(path: Path, results: Sequence[Result]) -> tuple[bytes, list[str]]:
    """The copy, and a note for each student whose grade is not in it. Only final grades are entered."""
    table, data = read_student_table(path), read_bytes(path, MAX_MEGABYTES)
    if b"xl/workbook.xml" not in data:
        raise InputError("grades can be entered only in an XLSX list", str(path))
    column = table.column("grade")
    if column is None:
        raise InputError(
            "the list has no column 'Leistung', 'Bewertung' or 'Note' for the grades", str(path), table.line
        )
    by_id = {same_id(result.script.id): result for result in results if result.script.id}
    grades: dict[int, str] = {}
    notes, listed = [], set()
    for line, (number, old) in table.texts("student", "grade"):
        result = by_id.get(same_id(number))
        listed.add(same_id(number))
        if result is None or result.grade is None or result.provisional:
            why = "has no result" if result is None else "was absent" if result.absent else "has a provisional grade"
            notes += [f"{table.place(line)}: student {number} {why}, so the cell is left as it is"] * bool(number)
            continue
        grades[line] = result.grade
        notes += [f"{table.place(line)}: the grade {old} of student {number} is replaced by {result.grade}"] * (
            old not in ("", result.grade)
        )
    missing = (
        result.script for result in results if not result.absent and same_id(result.script.id or "?") not in listed
    )
    notes += [f"{path}: {script.handle} wrote the exam but is not in the list" for script in missing]
    copy = with_texts(data, table.sheet, column, grades)
    before, after = (read_workbook(each, str(path))[table.sheet] for each in (data, copy))

    def cells(grid: Grid) -> dict[tuple[int, int], str]:
        return {(line, index): cell.text for line, row in grid.items() for index, cell in enumerate(row) if cell.text}

    if cells(after) != cells(before) | {(line, column): grade for line, grade in grades.items()}:
        raise InputError(
            "the grades cannot be entered in this workbook; open it in a spreadsheet and save it again", str(path)
        )
    return copy, notes
