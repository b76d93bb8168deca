"""Grades a whole answer table and writes the results."""

import gc
import json
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

from klausurwerk.errors import InputError
from klausurwerk.files.staging import staged
from klausurwerk.grading.answers import read_scripts
from klausurwerk.grading.key import read_key
from klausurwerk.grading.lists import results_csv, results_workbook, review_list
from klausurwerk.grading.marks import Marker, Result
from klausurwerk.grading.official import with_grades
from klausurwerk.grading.overrides import read_rules
from klausurwerk.grading.statistics import Analysis

if TYPE_CHECKING:
    from klausurwerk.grading.printing import Printer

_ON_REQUEST = ("feedback", "report.pdf", "report.tex", "grades.xlsx")


def _twin_notes(results: Sequence[Result], answers: Path) -> list[str]:
    return [
        f"{answers}:{result.script.line}: the answers to problem {number} match variant {twin}, "
        f"not {result.script.variant.id}; check the code on the sheet"
        for result in results
        for number, twin in result.twins.items()
    ]


def _guard(inputs: Sequence[Path | None], outputs: Sequence[Path]) -> None:
    for path in filter(None, inputs):
        if any(path.resolve().is_relative_to(output.resolve()) for output in outputs):
            raise InputError("the results would replace this file; move it, or choose another --out", str(path))


@contextmanager
def _without_collector() -> Iterator[None]:
    """A key is a great many small objects that all stay in use, so searching them for garbage is wasted time."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()


@_without_collector()
def grade_cohort(
    folder: Path,
    answers: Path,
    *,
    overrides: Path | None,
    out: Path | None,
    grade_list: Path | None,
    printer: "Printer | None",
) -> dict[str, Any]:
    key = read_key(folder)
    scripts, warnings = read_scripts(answers, key)
    overrides = overrides or next((path for path in [folder / "overrides.yaml"] if path.exists()), None)
    marker = Marker(key, read_rules(overrides, key, scripts), str(folder / "key.json"))
    results = [marker.result(script) for script in scripts]
    analysis = Analysis(results)
    warnings += _twin_notes(results, answers)
    students = [result.as_json() for result in results]
    files = {
        "results.csv": results_csv(key, results),
        "results.xlsx": results_workbook(key, results, analysis),
        "results.json": json.dumps({"students": students}).encode(),
        "review.yaml": review_list(results),
    }
    if grade_list is not None:
        files["grades.xlsx"], notes = with_grades(grade_list, results)
        warnings += notes
    out = out or folder / "results"
    _guard((answers, overrides, grade_list), [out / name for name in (*files, *_ON_REQUEST)])
    with staged(out) as stage:
        for name, content in files.items():
            (stage.new / name).write_bytes(content)
        warnings += printer.print(key.title, results, analysis, stage.new) if printer else []
        written = sorted(entry.name for entry in stage.new.iterdir())
        earlier = out / "results.json"
        changed = earlier.is_file() and earlier.read_bytes() != files["results.json"]
        stale = [name for name in _ON_REQUEST if changed and name not in written and (out / name).exists()]
        stage.publish(retire=stale)
    warnings += [f"{out / name} showed earlier results and is removed" for name in stale]
    return {"students": students, "out": str(out), "files": written, "warnings": warnings}
