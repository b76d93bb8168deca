"""The commands as functions. Each loads what it needs when called, so that importing the package is quick."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

_Path = str | os.PathLike[str]


def _optional(path: _Path | None) -> Path | None:
    return None if path is None else Path(path)


def build(
    exam: _Path,
    *,
    variants: int | None = None,
    roster: _Path | None = None,
    seed: int | None = None,
    out: _Path | None = None,
    engine: str = "auto",
    jobs: int = 1,
    force: bool = False,
    progress: bool = False,
    groups: int | None = None,
    spares: int | None = None,
) -> dict[str, Any]:
    """Write sheets, solutions, key, answer table and lists.

    Returns `out`, `engine`, `warnings`, `notes`, and the codes of all `variants` and those `added` to an earlier build.
    `roster` says how many `students` were read from which `columns` and how many rows were `left_out`, or is None.
    """
    from klausurwerk.exam.building import build_exam

    return build_exam(
        Path(exam),
        variants=variants,
        roster=_optional(roster),
        seed=seed,
        out=_optional(out),
        engine=engine,
        jobs=jobs,
        force=force,
        progress=progress,
        groups=groups,
        spares=spares,
    )


def grade(
    folder: _Path,
    answers: _Path | None = None,
    *,
    overrides: _Path | None = None,
    out: _Path | None = None,
    grade_list: _Path | None = None,
    feedback: bool = False,
    report: bool = False,
    engine: str = "auto",
    jobs: int = 1,
    progress: bool = False,
    grade_format: str | None = None,
) -> dict[str, Any]:
    """Grade an answer table against the folder's key and write the results. Returns what `grade --json` prints.

    Without a table, it grades what the marking desk holds.
    """
    from klausurwerk.grading.cohort import from_table, grade_cohort

    if answers is None:
        from klausurwerk.desk.collecting import from_desk
        from klausurwerk.desk.database import database_in

        source, collect = database_in(Path(folder)), partial(from_desk, Path(folder))
    else:
        source, collect = Path(answers), partial(from_table, Path(folder), Path(answers))
    printer = None
    if feedback or report:
        from klausurwerk.grading.results.printing import Printer

        printer = Printer(feedback, report, engine, jobs, progress, Path(folder) / "web" / "wording")
    paths = {"overrides": _optional(overrides), "out": _optional(out), "grade_list": _optional(grade_list)}
    return grade_cohort(Path(folder), source, collect, grade_format=grade_format, printer=printer, jobs=jobs, **paths)


def solve(
    *files: _Path, method: str | None = None, out: _Path | None = None, engine: str = "auto"
) -> list[dict[str, Any]]:
    """Solve problem files; with `out`, also print them. Returns for each file what `solve --json` prints."""
    from klausurwerk.exam.solving import solve_files

    return solve_files([os.fspath(file) for file in files], method, _optional(out), engine)


@dataclass(frozen=True)
class Checked:
    verdict: str
    reason: str


def check(answer: str, expect: str, *, symbols: Sequence[str] = (), rtol: float = 0.01) -> Checked:
    """Judge one answer. No answer raises; an unreadable `expect` raises `InputError`."""
    from klausurwerk.grading.answer.judge import check_answer

    judgement = check_answer(answer, expect, symbols, rtol)
    return Checked(judgement.verdict, judgement.reason)
