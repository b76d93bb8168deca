"""Grades a whole answer table and writes the results."""

import json
import re
from collections.abc import Callable, Sequence
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from klausurwerk.algebra.evaluate import unit_value
from klausurwerk.errors import InputError
from klausurwerk.files.spreadsheet import workbook
from klausurwerk.files.staging import Stage, staged
from klausurwerk.grading.batches import judges
from klausurwerk.grading.key import Key, read_key
from klausurwerk.grading.marks import Marker, Result
from klausurwerk.grading.overrides import Rules, overrides_in, read_rules
from klausurwerk.grading.results.lists import doubt_list, results_csv, results_sheets, review_list
from klausurwerk.grading.results.official import with_grades
from klausurwerk.grading.results.statistics import Analysis
from klausurwerk.grading.scripts import Script, read_scripts
from klausurwerk.grading.settings import Settings
from klausurwerk.tuning import without_collector

if TYPE_CHECKING:
    from klausurwerk.grading.results.printing import Crops, Printer

_ON_REQUEST = ("feedback", "report.pdf", "report.tex", "grades.xlsx", "grades.xls", "grades.ods", "grades.csv")


def _twin_notes(results: Sequence[Result], answers: Path) -> list[str]:
    return [
        f"{answers}:{result.script.line}: the answers to problem {number} match variant {twin}, "
        f"not {result.script.variant.id}; check the code on the sheet"
        for result in results
        for number, twin in result.twins.items()
    ]


def _tolerance_notes(key: Key, settings: Settings) -> list[str]:
    """Warnings about absolute tolerances that would accept a zero, or that fit no box."""
    named = [id for id, each in settings.fields.items() if each.absolute_tolerance]
    if not named and not settings.absolute_tolerance:
        return []
    effective: set[str] = set()
    loose: list[str] = []
    for field in (field for variant in key.variants for field in variant.fields):
        unit = unit_value(field.unit)
        if field.value and (absolute := settings.limits(field.id, unit)[1]):
            effective.add(field.id)
            if absolute >= abs(field.value) * unit.value and field.id not in loose:
                loose.append(field.id)
    notes = [
        f"the absolute_tolerance of {id} has no effect: no box there has its dimension"
        for id in named
        if id not in effective
    ]
    if loose:
        notes.append(
            f"the absolute_tolerance is as large as a right value of {', '.join(loose)}, so 0 is correct there"
        )
    return notes


def _keep_edited(out: Path, stage: Stage, stem: str) -> list[str]:
    review = out / f"{stem}.yaml"
    if not review.is_file() or not re.search(rb"(?m)^ +\d+[a-z][.\d]*: *[^\s#]", review.read_bytes()):
        return []
    name = next(name for number in count(1) if not (out / (name := f"{stem}-edited-{number}.yaml")).exists())
    (stage.new / name).write_bytes(review.read_bytes())
    return [f"{review} held decisions, which count only in overrides.yaml; it is kept as {name}"]


def _guard(inputs: Sequence[Path | None], outputs: Sequence[Path]) -> None:
    for path in filter(None, inputs):
        if any(path.resolve().is_relative_to(output.resolve()) for output in outputs):
            raise InputError("the results would replace this file; move it, or choose another --out", str(path))


class Collected(NamedTuple):
    """The scripts and the rules for them, with the file of `overrides` that went into those."""

    scripts: list[Script]
    rules: Rules
    overrides: Path | None
    warnings: list[str]
    crops: "Crops | None" = None


def from_table(folder: Path, answers: Path, key: Key, overrides: Path | None) -> Collected:
    scripts, warnings = read_scripts(answers, key)
    overrides = overrides or overrides_in(folder)
    return Collected(scripts, read_rules(overrides, key, scripts), overrides, warnings)


@without_collector()
def grade_cohort(
    folder: Path,
    answers: Path,
    collect: Callable[[Key, Path | None], Collected],
    *,
    overrides: Path | None,
    out: Path | None,
    grade_list: Path | None,
    grade_format: str | None,
    printer: "Printer | None",
    jobs: int,
) -> dict[str, Any]:
    """`collect` reads the file `answers`, which is a table or the desk's database."""
    with judges(answers, jobs) as crew:
        key = read_key(folder)
        scripts, rules, overrides, warnings, crops = collect(key, overrides)
        marker = Marker(key, rules, str(folder / "key.json"))
        results = marker.results(scripts, crew)
        analysis = Analysis(results)
        book = crew.start(workbook, results_sheets(key, results, analysis))
        warnings += _tolerance_notes(key, marker.rules.settings) + _twin_notes(results, answers)
        students = [result.as_json() for result in results]
        files = {
            "results.csv": results_csv(key, results),
            "results.json": json.dumps({"students": students}).encode(),
            "review.yaml": review_list(results),
            "doubts.yaml": doubt_list(results),
            "results.xlsx": book.result(),
        }
    if grade_list is not None:
        filled = with_grades(grade_list, results, grade_format)
        files[filled.name] = filled.content
        warnings += filled.notes
    out = out or folder / "results"
    _guard((answers, overrides, grade_list), [out / name for name in (*files, *_ON_REQUEST)])
    with staged(out) as stage:
        for name, content in files.items():
            (stage.new / name).write_bytes(content)
        warnings += printer.print(key.title, results, analysis, stage.new, crops) if printer else []
        written = sorted(entry.name for entry in stage.new.iterdir())
        warnings += _keep_edited(out, stage, "review") + _keep_edited(out, stage, "doubts")
        earlier = out / "results.json"
        changed = earlier.is_file() and earlier.read_bytes() != files["results.json"]
        stale = [name for name in _ON_REQUEST if changed and name not in written and (out / name).exists()]
        stage.publish(retire=stale)
    warnings += [f"{out / name} showed earlier results and is removed" for name in stale]
    return {
        "students": students,
        "out": str(out),
        "files": written,
        "overrides": overrides and str(overrides),
        "warnings": warnings,
    }
