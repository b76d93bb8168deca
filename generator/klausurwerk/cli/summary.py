"""Results as text for the terminal."""

import os
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

_ROWS = 40  # a longer list is left out or cut
_CODES_SHOWN = 8
_SEEDS_SHOWN = 5
_UNPLACED = {
    "unknown": "no code can be read",
    "foreign": "it belongs to another exam",
    "mixed": "it has codes of two pages",
}


def columns(rows: Sequence[Sequence[str]]) -> Iterator[str]:
    rows = [["".join(c if c.isprintable() else " " for c in cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ("  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip() for row in rows)


def _first_few(items: Sequence[object], most: int) -> str:
    shown = " ".join(map(str, items[:most]))
    return f"{shown} ..." if len(items) > most else shown


def _plural(noun: str, count: int) -> str:
    return f"{noun}s" if count > 1 else noun


def _roster(roster: dict[str, Any]) -> str:
    number, name = (" and ".join(f"'{each}'" for each in roster["columns"][key]) for key in ("id", "name"))
    left_out = f" Rows left out: {roster['left_out']}, as the warnings say." if roster["left_out"] else ""
    return (
        f"Students read: {roster['students']}. Matrikelnummer from {number}, name from {name or 'no column'}.{left_out}"
    )


def built(result: dict[str, Any]) -> Iterator[str]:
    out, codes = Path(result["out"]), result["variants"]
    engine = {"latex": "PDF by pdflatex", "typst": "PDF by Typst", "none": "no PDF"}[result["engine"]]
    suffix = ".tex" if result["engine"] == "none" else ".pdf"
    if result["roster"]:
        yield _roster(result["roster"])
    yield f"Built {len(codes)} {_plural('variant', len(codes))} ({engine}): {_first_few(codes, _CODES_SHOWN)}"
    if result["added"]:
        yield f"New since the last build: {' '.join(result['added'])}"
    places = {
        "sheets": out / "sheets" / f"{codes[0]}{suffix}",
        "solutions": out / "solutions" / f"{codes[0]}{suffix}",
        "print file, sign-in": out / "print",
        "marking key": out / "marking",
        "key": out / "key.json",
        "answer table": out / "answers.xlsx",
    }
    yield from (f"  {line}" for line in columns([(name, str(path)) for name, path in places.items()]))
    minutes = result["estimated_minutes"]
    each = ", ".join(f"problem {number}: {own}" for number, own in enumerate(minutes, 1))
    yield f"Working time, an estimate from the steps of the solutions: {sum(minutes)} minutes ({each})."
    yield from result["notes"]


def _student(student: dict[str, Any]) -> list[str]:
    who = [student["variant"], student["id"] or "", student["name"] or ""]
    if student["absent"]:
        return [*who, "", "", "absent"]
    verdicts = Counter(field["verdict"] for field in student["fields"].values())
    remarks = ", ".join(f"{count} {verdict}" for verdict, count in verdicts.most_common())
    grade = f"{student['grade']} (provisional)" if student["provisional"] else student["grade"]
    return [*who, f"{student['points']:g} / {student['max_points']:g}", grade, remarks]


def graded(result: dict[str, Any]) -> Iterator[str]:
    students, out = result["students"], Path(result["out"])
    present = [student for student in students if not student["absent"]]
    if 0 < len(students) <= _ROWS:
        rows = [["variant", "student", "name", "points", "grade", "fields"], *map(_student, students)]
        used = [index for index in range(len(rows[0])) if any(row[index] for row in rows[1:])]
        yield from columns([[row[index] for index in used] for row in rows])
    grades = Counter(student["grade"] for student in present)
    yield f"{len(present)} graded, {len(present) - grades['5,0']} passed, {len(students) - len(present)} absent."
    if present:
        mean = sum(student["points"] for student in present) / len(present)
        spread = "  ".join(f"{grade}: {count}" for grade, count in sorted(grades.items()))
        yield f"Mean {mean:.1f} of {present[0]['max_points']:g} points. Grades  {spread}"
    if result["overrides"]:
        yield f"With the decisions in {result['overrides']}"
    if provisional := sum(student["provisional"] for student in present):
        yield f"{provisional} provisional: a person has to decide the cases in {out / 'review.yaml'}"
    if doubts := [doubt for student in present for doubt in student["doubts"]]:
        weighty = len([doubt for doubt in doubts if doubt["changes_grade"]])
        count = f"{len(doubts)} {_plural('doubt', len(doubts))}"
        yield f"{count}, of which {weighty} could change a grade: see {out / 'doubts.yaml'}"
    yield f"Written to {out}: {', '.join(name for name in result['files'] if not name.endswith('.tex'))}"


def _command(*words: object) -> str:
    """A command line to copy. ./run tells its own name."""
    program = os.environ.get("KLAUSURWERK_COMMAND", "klausurwerk")
    return " ".join([program, *(f'"{word}"' if " " in str(word) else str(word) for word in words)])


def desk_hint(folder: Path, stack: Path) -> Iterator[str]:
    yield f"\n{stack} is a simulated stack of scans. To mark it at the desk:"
    yield from (f"  {_command('scan', folder, stack)}", f"  {_command('serve', folder)}")


def _named(heading: str, lines: Sequence[str]) -> Iterator[str]:
    if lines:
        yield f"{heading}: {len(lines)}"
        yield from (f"  {line}" for line in columns([[each] for each in lines]))


def scanned(report: dict[str, Any], folder: Path) -> Iterator[str]:
    def place(page: dict[str, Any]) -> str:
        return f"{page['file']}, page {page['page']}"

    def slot(page: dict[str, Any]) -> str:
        return f"page {page['sheet_page']} of {page['variant']}"

    sheets, states = {each["variant"] for each in report["pages"]}, Counter(each["state"] for each in report["boxes"])
    yield f"Pages placed: {len(report['pages'])}. Sheets: {len(sheets)}. Blank pages: {len(report['blank'])}."
    yield from _named("Pages not placed", [f"{place(each)}: {_UNPLACED[each['kind']]}" for each in report["unknown"]])
    yield from _named("Pages missing", list(map(slot, report["missing"])))
    yield from _named(
        "Pages that came twice", [f"{slot(e)}: {place(e['first'])} and {place(e)}" for e in report["double"]]
    )
    if report["unseen"]:
        yield f"Students without any page: {len(report['unseen'])} ({_first_few(report['unseen'], _CODES_SHOWN)})"
    yield f"Boxes: {states['accepted']} accepted, {states['blank']} blank, {states['open']} for a person."
    yield f"Next: {_command('serve', folder)}"


def _exact(result: dict[str, Any]) -> str:
    pieces = (f"{piece['exact']} from {piece['from']} to {piece['to']}" for piece in result.get("pieces", ()))
    return result["exact"] or "; ".join(pieces)


def solved(result: dict[str, Any]) -> Iterator[str]:
    yield result["file"]
    rows = [
        (name, "" if each["value"] is None else f"{each['value']:.6g} {each.get('unit', '')}", f"= {_exact(each)}")
        for name, each in result["results"].items()
    ]
    yield from (f"  {line}" for line in columns(rows))


def listed(template: dict[str, Any]) -> Iterator[str]:
    yield f"{template['name']}: {template['description']} ({template['points']} points)"
    rows = []
    for name, option in template["options"].items():
        rows.append((name, option["default"], option["description"]))
        for value, sets in option.get("sets", {}).items():
            rows.append(("", "", f"{value} is " + ", ".join(f"{key}: {each}" for key, each in sets.items())))
    if ranges := ", ".join(f"{name} [{each['unit']}]" for name, each in template["ranges"].items()):
        rows.append(("ranges", "", f"your own values for {ranges}"))
    yield from (f"    {line}" for line in columns(rows))


def _between(spread: dict[str, Any]) -> str:
    return "{min:.4g} to {max:.4g}, median {median:.4g}".format(**spread) if "min" in spread else ""


def _seeds(seeds: Sequence[int]) -> str:
    if not seeds:
        return "0"
    return f"{len(seeds)} ({_plural('seed', len(seeds))} {_first_few(seeds, _SEEDS_SHOWN)})"


def stressed(report: dict[str, Any]) -> Iterator[str]:
    yield f"{report['template']}: {report['variants']} {report['mode']} variants in {report['seconds']} s"
    rows = [
        ("failures", _seeds([each["seed"] for each in report["failures"]])),
        ("layouts", str(report["layouts"])),
        ("duplicates", str(report["duplicates"])),
        ("label collisions", _seeds([each["seed"] for each in report["label_collisions"]])),
        ("steps of the solution", _between(report["effort"])),
        ("seconds a variant", _between(report["seconds_per_variant"])),
    ]
    yield from (f"  {line}" for line in columns(rows))
    answers = [
        (id, each["unit"], _between(each), str(each["distinct"]), _seeds(each["zero_seeds"]))
        for id, each in report["answers"].items()
    ]
    if answers:
        yield from (f"  {line}" for line in columns([("answer", "unit", "size", "different", "zeros"), *answers]))
    yield from (f"seed {each['seed']}: {each['error']}" for each in report["failures"][:_ROWS])
