"""Solves problem files, and prints each as a sheet with its worked solution."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from klausurwerk.errors import InputError
from klausurwerk.exam import pages
from klausurwerk.exam.cover import Cover
from klausurwerk.exam.fixed import FixedProblem
from klausurwerk.exam.scoring import scored
from klausurwerk.files.staging import staged
from klausurwerk.methods.problem import Problem
from klausurwerk.render.engines import choose_engine, write_document


def _print(problems: Sequence[tuple[str, Problem]], out: Path, engine: str) -> None:
    chosen, names = choose_engine(engine), [name.casefold() for name, _ in problems]
    if twice := next((name for name in names if names.count(name) > 1), None):
        raise InputError(f"two files are called {twice}, so their pages would overwrite each other")
    with staged(out) as stage:
        for name, problem in problems:
            cover, tasks = Cover(problem.title), [scored(problem, 1)]
            write_document(pages.sheet(cover, tasks), stage.new / f"{name}-sheet", chosen)
            write_document(pages.solution(cover, tasks), stage.new / f"{name}-solution", chosen)
        stage.publish()


def solve_files(files: Sequence[str], method: str | None, out: Path | None, engine: str) -> list[dict[str, Any]]:
    fixed = [FixedProblem(Path(file)) for file in files]
    solved = [{"file": file, "results": each.results()} for file, each in zip(files, fixed, strict=True)]
    problems = [(each.file.path.stem, each.problem(method)) for each in fixed if out or method]
    if out:
        _print(problems, out, engine)
    return solved
