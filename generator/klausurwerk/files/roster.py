"""The list of students: plain, or exported from Stud.IP, ILIAS, Moodle, CAMPUSonline, HIS-QIS or HISinOne."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from klausurwerk.files.headings import meaning_of
from klausurwerk.files.tables import InputTable, read_table

_STAFF = re.compile(
    r"\b(?:kurs|gruppen|haupt|gast|co-?)?"
    r"(?:dozent|dozierend|tutor|lehrend|lehrperson|lehrkraft|lehrer|lehrbeauftragt|lehrassistent|trainer|prüfer|prüfend"
    r"|admin|administrator|mitarbeiter|mitarbeitend|assistent|betreuer|leiter|leitung|professor|hilfskraft|manager"
    r"|kursersteller|sekretariat|hiwi|root|staff|(?:editing)?teacher|lecturer|instructor|teaching assistant)"
    r"(?:in|innen|en?|er|s)?\b",
    re.IGNORECASE,
)
_WITHDRAWN = re.compile(
    r"zurückgetreten|rücktritt|abgemeldet|storniert|nicht zugelassen|exmatrikuliert|withdrawn|deregistered|RT",
    re.IGNORECASE,
)
_TOTAL = re.compile(
    r"(?:\d+ )?(?:summe|gesamt(?:summe|zahl|ergebnis)?|insgesamt|anzahl|mittelwert|durchschnitt|total|sum|count|mean"
    r"|average|teilnehmer(?:zahl)?|teilnehmende|studierende|students|∑|Σ)(?:$|[ :].*)",
    re.IGNORECASE,
)
_ID = re.compile(r"[^\W_][\w./-]{0,39}")
_MOODLE_ID = re.compile(r"(?:Teilnehmer|Participant)\D*\d+")


class Student(NamedTuple):
    id: str
    name: str


class Roster(NamedTuple):
    """`columns` has the headings that number and name were taken from. Each row that is left out has a warning."""

    students: list[Student]
    columns: dict[str, list[str]]
    left_out: int
    warnings: list[str]


class _Row(NamedTuple):
    """`roles` stand under Status or Rolle, `states` there or under Vermerk, and `texts` are all that the row holds."""

    line: int
    number: str
    name: str
    roles: list[str]
    states: list[str]
    texts: list[str]


def same_id(text: str) -> str:
    """The form in which two spellings of one Matrikelnummer agree. Spreadsheets drop leading zeros and add others."""
    text = text.strip().lstrip("'").replace(" ", "").casefold()
    if re.fullmatch(r"\d{1,3}([.,]\d{3})+", text):
        text = re.sub(r"\D", "", text)
    return re.sub(r"(?<=\d)[.,]00?$", "", text).lstrip("0") or text[:1]


def full_name(last: str, first: str, whole: str) -> str:
    """The name as "Müller, Jörg". A column "Name" beside one for the first name may hold the last name or both."""
    if not last and first in (whole.partition(",")[2].strip(), whole.rpartition(" ")[0]):
        first = ""
    name = ", ".join(filter(None, (last or whole, first)))
    return re.sub(r",(?=\S)", ", ", name)


def _rate(headings: Sequence[str]) -> int:
    meanings = set(map(meaning_of, headings)) - {None}
    return len(meanings) if "student" in meanings else 0


def read_student_table(path: Path) -> InputTable:
    table = read_table(path, _rate, "a column 'Matrikelnummer' or 'student id'")
    for line, (number,) in table.texts("student"):
        if _MOODLE_ID.fullmatch(number):
            advice = "have Moodle show it among the user's identity fields, and download the list again"
            table.refuse([(line, f"'{number}' is Moodle's own number, and the list has no Matrikelnummer; {advice}")])
    return table


def _rows(table: InputTable) -> Iterator[_Row]:
    role_columns, remark_columns = table.columns("role"), table.columns("remark")
    for line, (number, *names) in table.texts("student", "last", "first", "name"):
        texts = [cell.text for cell in table.rows[line]]
        roles = [texts[index] for index in role_columns]
        states = roles + [texts[index] for index in remark_columns]
        number = re.sub(r"(?<=\d)[.,]0$| |^'", "", number)
        yield _Row(line, number, full_name(*names), roles, states, list(filter(None, texts)))


def _is_no_person(row: _Row, students: Sequence[Student]) -> bool:
    """Whether the row holds a total or a closing note. Someone called Summe has a number and a first name."""
    has_own_number = len(row.number) > len(str(len(students))) and row.number.isalnum() and not row.number.isalpha()
    if label := next((text for text in row.texts[:2] if _TOTAL.fullmatch(text) and text not in row.states), None):
        return not has_own_number or label == row.name or label.replace(" ", "") == row.number
    if len(row.texts) > 1 or not students:
        return False
    is_count = row.number == str(len(students)) and len(students[-1].id) > len(row.number)
    return is_count or ":" in row.texts[0]


def _why_left_out(row: _Row, students: Sequence[Student]) -> str | None:
    """Why the row gets no exam, or None if it gets one. `students` are those of the rows above."""
    if role := next(filter(_STAFF.search, row.roles), None):
        return f"{row.name or row.number} is staff ({role}) and gets no exam"
    if state := next(filter(_WITHDRAWN.fullmatch, row.states), None):
        return f"{row.name or 'student'} ({row.number}) is marked '{state}' and gets no exam"
    if _is_no_person(row, students):
        return f"'{' '.join(row.texts)[:60]}' is a total or a note, not a student"
    return None


def _fault(row: _Row, students: Sequence[Student], lines: dict[str, int]) -> str | None:
    if not row.number:
        return f"{row.name or 'the row'} has no Matrikelnummer; add it or delete the row"
    if not _ID.fullmatch(row.number):
        return f"'{row.number[:40]}' is not a Matrikelnummer; if a spreadsheet changed it, format the column as text"
    if students and students[0].id.isdecimal() and not any(map(str.isdigit, row.number)):
        return f"'{row.number}' is not a Matrikelnummer; correct it or delete the row"
    if same_id(row.number) in lines:
        return f"student {row.number} appears twice; the first is in row {lines[same_id(row.number)]}"
    return None


def _columns(table: InputTable) -> dict[str, list[str]]:
    last, first, whole, number = (table.column(meaning) for meaning in ("last", "first", "name", "student"))
    taken = {"id": [number], "name": [whole if last is None else last, first]}
    return {key: [table.headings[index] for index in indices if index is not None] for key, indices in taken.items()}


def _column_warnings(table: InputTable, students: Sequence[Student]) -> Iterator[str]:
    place, columns = table.place(table.line), _columns(table)
    if table.column("last") is None and table.column("name") is None:
        kept = "only the first name" if columns["name"] else "no name"
        yield f"{place}: no column is headed 'Nachname' or 'Name', so the sheets carry {kept}"
    if len(students) > 2 and [each.id for each in students] == [str(row + 1) for row in range(len(students))]:
        yield f"{place}: the column '{columns['id'][0]}' is taken for the Matrikelnummer, but it only counts the rows"


def read_roster(path: Path) -> Roster:
    table = read_student_table(path)
    students: list[Student] = []
    lines: dict[str, int] = {}
    warnings, faults, columns = list(table.warnings), [], _columns(table)
    for row in _rows(table):
        if why := _why_left_out(row, students):
            warnings.append(f"{table.place(row.line)}: {why}")
        elif fault := _fault(row, students, lines):
            faults.append((row.line, fault))
        else:
            lines[same_id(row.number)] = row.line
            students.append(Student(row.number, row.name))
            if columns["name"] and not row.name:
                warnings.append(f"{table.place(row.line)}: student {row.number} has no name")
    if not faults and not students:
        faults.append((table.line, "there is no student below the headings"))
    table.refuse(faults)
    return Roster(students, columns, len(table.rows) - len(students), [*warnings, *_column_warnings(table, students)])
