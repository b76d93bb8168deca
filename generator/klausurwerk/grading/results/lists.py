"""The results as tables for a spreadsheet, and the list of cases that a person has to decide."""

import json
from collections.abc import Iterable, Sequence
from fractions import Fraction

from klausurwerk.algebra.numbers import json_number
from klausurwerk.files.spreadsheet import Sheet, Value, german_csv
from klausurwerk.grading.key import Key, KeyField
from klausurwerk.grading.marks import Result
from klausurwerk.grading.results.statistics import Analysis, FieldStatistics
from klausurwerk.grading.settings import FAILED

_LONGEST_ANSWER = 200  # characters that the review list quotes
_WHO = ("Matrikelnummer", "Name", "Variante")
VERDICTS = {
    "correct": "richtig", "follow_through": "Folgefehler", "sign_error": "Vorzeichenfehler", "wrong": "falsch",
    "blank": "leer", "review": "offen",
}  # fmt: skip


def _who(result: Result) -> list[Value]:
    return [result.script.id or "", result.script.name, result.script.variant.id]


def _points(key: Key, results: Sequence[Result]) -> list[list[Value]]:
    rows: list[list[Value]] = [[*_WHO, "Punkte", "Höchstpunktzahl", "Note", "Status", *key.points]]
    for result in results:
        if result.absent:
            rows.append(
                [*_who(result), None, json_number(result.max_points), "", "nicht erschienen", *[None] * len(key.points)]
            )
        else:
            totals = [json_number(result.points), json_number(result.max_points), result.grade]
            status = "vorläufig" if result.provisional else "endgültig"
            rows.append([*_who(result), *totals, status, *(json_number(mark.points) for mark in result.marks.values())])
    return rows


def right_answer(field: KeyField) -> str:
    return field.exact or "" if field.value is None else f"{field.value:.5g} {field.unit}".strip()


def _items(heading: str, items: Iterable[FieldStatistics], layouts: bool) -> Sheet:
    def rounded(value: float | None) -> float | None:
        return None if value is None else round(value, 3)

    head: list[Value] = ["Aufgabe", heading, "Anzahl", "Lösungsquote", "Trennschärfe", "Abweichung", "auffällig"]
    rows: list[list[Value]] = [
        [
            each.problem,
            each.name,
            each.count,
            *map(rounded, (each.difficulty, each.discrimination, each.offset)),
            "ja" if each.suspect else "",
        ]
        for each in items
    ]
    return Sheet([row if layouts else row[: head.index("Abweichung")] for row in (head, *rows)])


def results_csv(key: Key, results: Sequence[Result]) -> bytes:
    return german_csv(_points(key, results))


def results_sheets(key: Key, results: Sequence[Result], analysis: Analysis) -> dict[str, Sheet]:
    verdicts = [
        [*_who(result), *(VERDICTS[mark.judgement.verdict] for mark in result.marks.values())]
        for result in analysis.present
    ]
    return {
        "Ergebnisse": Sheet(_points(key, results), fixed=len(_WHO)),
        "Bewertungen": Sheet([[*_WHO, *key.points], *verdicts], fixed=len(_WHO)),
        "Felder": _items("Feld", analysis.fields, layouts=False),
        "Layouts": _items("Layout", analysis.layouts, layouts=True),
        "Merkmale": _items("Merkmal", analysis.features, layouts=True),
    }


def _comment(text: str) -> str:
    return "".join(character if character.isprintable() else " " for character in text)


def review_list(results: Sequence[Result]) -> bytes:
    """The open cases in the form of the overrides file, each with the facts in a comment."""

    lines = [
        "# The open cases; this file is written anew each time. Copy them into overrides.yaml beside key.json.",
        '# Behind each colon, write the points, a verdict such as correct, or what was meant: {answer: "12,5"}',
        "students:",
    ]
    for result in (result for result in results if result.provisional):
        script = result.script
        lines.append(
            f"  {json.dumps(script.handle)}:  # "
            + _comment(f"row {script.line}, variant {script.variant.id} {script.name}".strip())
        )
        for field in script.variant.fields:
            if (mark := result.marks[field.id]).open:
                facts = mark.judgement.reason
                if field.kind != "manual":
                    facts = f"'{mark.answer[:_LONGEST_ANSWER]}' for {right_answer(field)}: {facts}"
                lines.append(f"    {field.id}:  # {_comment(facts)} (points: 0 to {field.points:g})")
    return "\n".join([*lines, ""]).encode()


def doubt_list(results: Sequence[Result]) -> bytes:
    """The doubts in the form of the overrides: first those that could change a grade, failing grades at the top."""

    def urgency(result: Result) -> tuple[bool, bool, Fraction]:
        return result.best_grade == result.grade, result.grade != FAILED, result.points

    lines = [
        "# Where the boxes cannot tell a slip from a guess, the lower mark stands. Look at the student's working.",
        "# If it was a slip, copy the lines into overrides.yaml beside key.json, with the points behind the colons.",
        "students:",
    ]
    for result in sorted((result for result in results if result.doubts), key=urgency):
        script = result.script
        grade = f"grade {result.grade}" + (
            f" could become {result.best_grade}" if result.best_grade != result.grade else " stays"
        )
        who = _comment(f"row {script.line}, variant {script.variant.id} {script.name}".strip())
        lines.append(f"  {json.dumps(script.handle)}:  # {grade}; {who}")
        fields = {field.id: field for field in script.variant.fields}
        for number, doubt in result.doubts:
            lines.append(f"    # problem {number}: {float(doubt.at_stake):g} points at stake")
            for id in doubt.fields:
                facts = _comment(f"'{result.marks[id].answer[:_LONGEST_ANSWER]}' for {right_answer(fields[id])}")
                lines.append(f"    {id}:  # {facts} (points: 0 to {fields[id].points:g})")
    return "\n".join([*lines, ""]).encode()
