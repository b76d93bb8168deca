"""The list of students: plain, or exported from Stud.IP or HISinOne."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from klausurwerk.files.tables import Table, meaning_of, read_table

_STAFF = re.compile(
    r"dozent|tutor|lehr|trainer|teacher|lecturer|instructor|staff|admin|root|mitarbeit|prüfer|manager", re.IGNORECASE
)
_ID = re.compile(r"[^\W_][\w./-]{0,39}")


class Student(NamedTuple):
    id: str
    name: str


def same_id(text: str) -> str:
    """The form in which two spellings of one Matrikelnummer agree. Spreadsheets drop leading zeros and add others."""
    text = text.strip().lstrip("'").replace(" ", "").casefold()
    if re.fullmatch(r"\d{1,3}([.,]\d{3})+", text):
        text = re.sub(r"\D", "", text)
    return re.sub(r"(?<=\d)[.,]00?$", "", text).lstrip("0") or text[:1]


def _rate(headings: Sequence[str]) -> int:
    meanings = set(map(meaning_of, headings)) - {None}
    return len(meanings) if "student" in meanings else 0


def read_student_table(path: Path) -> Table:
    return read_table(path, _rate, "a column 'Matrikelnummer' or 'student id'")


def read_roster(path: Path) -> tuple[list[Student], list[str]]:
    """The students, and a note for each row that is left out."""
    table = read_student_table(path)
    students: list[Student] = []
    lines: dict[str, int] = {}
    notes, faults = list(table.warnings), []
    for line, (number, last, first, whole, role) in table.texts("student", "last", "first", "name", "role"):
        name = ", ".join(filter(None, (last or whole, first)))
        number = re.sub(r"(?<=\d)[.,]0$| |^'", "", number)
        if _STAFF.search(role):
            notes.append(f"{table.place(line)}: {name} is staff ({role}) and gets no exam")
        elif not number:
            faults.append((line, f"{name or 'the row'} has no Matrikelnummer; add it or delete the row"))
        elif not _ID.fullmatch(number):
            faults.append(
                (
                    line,
                    f"'{number[:40]}' is not a Matrikelnummer; if a spreadsheet changed it, format the column as text",
                )
            )
        elif same_id(number) in lines:
            faults.append((line, f"student {number} appears twice; the first is in row {lines[same_id(number)]}"))
        else:
            lines[same_id(number)] = line
            students.append(Student(number, name))
    table.refuse(faults or [(table.line, "there is no student below the headings")] * (not students))
    return students, notes
