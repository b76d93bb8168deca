"""Reads the answer table, and matches its rows with the key's variants and students."""

import re
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from klausurwerk.algebra.evaluate import unit_value
from klausurwerk.algebra.formula import FormulaError
from klausurwerk.errors import unknown
from klausurwerk.files.headings import meaning_of
from klausurwerk.files.roster import full_name, same_id
from klausurwerk.files.tables import InputTable, read_table
from klausurwerk.files.workbooks import Cell
from klausurwerk.grading.key import Key, Variant

_FIELD = re.compile(
    r"(?:aufgabe|aufg\.?|feld|problem|field|a)?\s*(\d+)\s*\.?\s*([a-z])\)?(?:\s*[.,_ ]?\s*(\d+))?\s*(?:[\[(](.*)[\])])?"
)
_ABSENT = re.compile(r"ne|nicht erschienen|abwesend|absent|fehlt|krank", re.IGNORECASE)


@dataclass(frozen=True)
class Script:
    """What one student handed in. `handle` names it in the overrides; `line` is None if the table has no row for it."""

    handle: str
    variant: Variant
    id: str | None
    name: str
    line: int | None
    cells: Mapping[str, Cell]

    @property
    def absent(self) -> bool:
        texts = [cell.text for cell in self.cells.values() if cell.text]
        return all(_ABSENT.fullmatch(text) for text in texts)


def _field_heading(heading: str) -> tuple[str, str]:
    """The field id in a heading such as "Aufgabe 2b.1 [kN]", and what is in the brackets."""
    match = _FIELD.fullmatch(heading.lower())
    if match is None:
        return "", ""
    return match[1] + match[2] + (f".{match[3]}" if match[3] else ""), heading[match.start(4) : match.end(4)]


def _unit_differs(key: Key, id: str, unit: str) -> bool:
    with suppress(FormulaError):
        units = {field.unit for variant in key.variants for field in variant.fields if field.id == id}
        return unit_value(unit) not in map(unit_value, units)
    return False


def _columns(table: InputTable, key: Key, warnings: list[str]) -> dict[str, int]:
    ids, columns = list(key.points), dict[str, int]()
    strange, faults = [], []
    for index, heading in enumerate(table.headings):
        id, unit = _field_heading(heading)
        if id in columns:
            faults.append(f"the column {id} appears twice")
        elif id in ids:
            columns[id] = index
            if unit and _unit_differs(key, id, unit):
                faults.append(f"the column '{heading}' names another unit than the sheet; put a unit behind each value")
        elif heading and meaning_of(heading) is None:
            strange.append((unknown("column", heading, ids), bool(id)))
        elif not heading and any(row[index].text for row in table.rows.values()):
            strange.append((f"column {index + 1} has values but no heading", False))
    missing = [id for id in ids if id not in columns]
    # A strange column may be a missing one misspelt, and then students would lose its points.
    faults += [cause for cause, like_field in strange if missing or like_field]
    table.refuse([(table.line, cause) for cause in faults])
    warnings += [
        f"{table.place(table.line)}: {cause.partition(';')[0].partition(' (')[0]} is not graded" for cause, _ in strange
    ]
    if missing:
        warnings.append(f"{table.place(table.line)}: no column for {', '.join(missing)}, so all totals are provisional")
    return columns


class _Matcher:
    def __init__(self, key: Key, table: InputTable, warnings: list[str]) -> None:
        self.table, self.warnings = table, warnings
        self.by_code = {variant.id.upper(): variant for variant in key.variants}
        self.by_student = {same_id(variant.student.id): variant for variant in key.variants if variant.student}
        self.faults: list[tuple[int, str]] = []

    def variant(self, line: int, code: str, number: str) -> Variant | None:
        seat = self.by_student.get(same_id(number))
        variant = self.by_code.get(code.replace(" ", "").upper()) if code else seat
        if variant is None:
            listed: Collection[str] = [each.student.id for each in self.by_student.values() if each.student]
            cause = "the row has neither a variant code nor a Matrikelnummer"
            if code or number:
                cause = unknown("variant code", code, self.by_code) if code else unknown("student", number, listed)
            if not code and not listed:
                cause += "; without a roster, each row needs its variant code"
            self.faults.append((line, cause))
        elif number and self.by_student and seat is not variant:
            whose = f"was given variant {seat.id}" if seat else "is not on the roster"
            self.warnings.append(
                f"{self.table.place(line)}: student {number} {whose}; graded as {variant.id}, as the row says"
            )
        return variant

    def person(self, variant: Variant, number: str, name: str) -> tuple[str | None, str]:
        seat = self.by_student.get(same_id(number)) if number else variant
        return (seat.student.id, seat.student.name or name) if seat and seat.student else (number or None, name)


def read_scripts(path: Path, key: Key) -> tuple[list[Script], list[str]]:
    """One script for each row, then an empty one for each student of the roster who has no row; and warnings."""

    def rate(headings: Sequence[str]) -> int:
        named = {"variant", "student"} & set(map(meaning_of, headings))
        return len(named) + sum(_field_heading(heading)[0] in key.points for heading in headings) if named else 0

    table = read_table(path, rate, "a column 'variant' or 'matrikelnummer', and one for each field id")
    warnings = list(table.warnings)
    columns, matcher = _columns(table, key, warnings), _Matcher(key, table, warnings)
    if not columns:
        table.refuse([(table.line, f"no column is a field of this exam ({', '.join(key.points)})")])
    scripts: list[Script] = []
    lines: dict[str, int] = {}
    nameless: Counter[str] = Counter()
    for line, (code, number, last, first, whole) in table.texts("variant", "student", "last", "first", "name"):
        if (variant := matcher.variant(line, code, number)) is None:
            continue
        id, name = matcher.person(variant, number, full_name(last, first, whole))
        if id is None:
            nameless[variant.id] += 1
            if nameless[variant.id] == 2:
                warnings.append(f"{table.place(line)}: variant {variant.id} appears again without a Matrikelnummer")
        elif lines.setdefault(same_id(id), line) != line:
            matcher.faults.append((line, f"student {id} appears twice; the first is in row {lines[same_id(id)]}"))
        is_repeat = nameless[variant.id] > 1
        handle = id or (f"{variant.id}-{nameless[variant.id]}" if is_repeat else variant.id)
        scripts.append(
            Script(
                handle, variant, id, name, line, {field: table.rows[line][index] for field, index in columns.items()}
            )
        )
    table.refuse(matcher.faults)
    for number, variant in matcher.by_student.items():
        if number not in lines and variant.student:
            scripts.append(Script(variant.student.id, variant, variant.student.id, variant.student.name, None, {}))
    return scripts, warnings
