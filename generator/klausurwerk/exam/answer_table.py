"""The empty answer table that goes with a key."""

import csv
from io import StringIO
from typing import Any

from klausurwerk.algebra.numbers import with_decimal_comma
from klausurwerk.files.spreadsheet import Sheet, workbook

Variants = list[dict[str, Any]]


def _fields(variant: dict[str, Any]) -> list[dict[str, Any]]:
    return [field for problem in variant["problems"] for field in problem["fields"]]


def _student(variant: dict[str, Any], key: str) -> str:
    return str((variant["student"] or {}).get(key, ""))


def _csv(variants: Variants) -> bytes:
    ids = [field["id"] for field in _fields(variants[0])]
    has_roster = any(variant["student"] for variant in variants)
    text = StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(["variant", "matrikelnummer", *ids] if has_roster else ["variant", *ids])
    for variant in variants:
        who = [variant["id"], _student(variant, "id")] if has_roster else [variant["id"]]
        writer.writerow(who + [""] * len(ids))
    return text.getvalue().encode()


def _hint(field: dict[str, Any]) -> str:
    if field["kind"] == "manual":
        return with_decimal_comma(f"0 bis {field['points']:g} Punkte")
    if field["kind"] == "choice":
        return ", ".join(field["options"])
    if field["kind"] == "formula":
        return "Formel"
    return str(field["unit"]).replace("^2", "²").replace("^3", "³").replace("^4", "⁴") or "ohne Einheit"


def _workbook(variants: Variants) -> bytes:
    """The table for Excel, with the units above the headings. All cells are text, so nothing turns into a date."""
    columns = list(zip(*map(_fields, variants), strict=True))
    hints = [" oder ".join(dict.fromkeys(map(_hint, column))) for column in columns]
    rows = [
        ["", "", "Einheit:", *hints],
        ["Variante", "Matrikelnummer", "Name", *(column[0]["id"] for column in columns)],
    ]
    rows += [
        [variant["id"], _student(variant, "id"), _student(variant, "name"), *[""] * len(columns)]
        for variant in variants
    ]
    return workbook({"Antworten": Sheet(rows, head=2, fixed=3)})


def outline(variant: dict[str, Any]) -> dict[str, Any]:
    """As much of a variant of the key as the tables need."""
    fields = [
        {key: each[key] for key in ("id", "points", "kind", "unit", "options") if key in each}
        for each in _fields(variant)
    ]
    return {"id": variant["id"], "student": variant["student"], "problems": [{"fields": fields}]}


def empty_tables(variants: Variants) -> dict[str, bytes]:
    return {"answers.csv": _csv(variants), "answers.xlsx": _workbook(variants)}
