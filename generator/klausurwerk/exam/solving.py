"""Solves problem files, and prints each as a sheet with its worked solution."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from klausurwerk.errors import InputError
from klausurwerk.files.staging import staged
from klausurwerk.paper import pages
from klausurwerk.paper.cover import Cover
from klausurwerk.paper.scoring import scored
from klausurwerk.paper.workload import scheme_of
from klausurwerk.render.engines import choose_engine, write_documents
from klausurwerk.sources.problem_file import FixedProblem
from klausurwerk.sources.results import result_entry
from klausurwerk.sources.structure_methods import ADDED_RESULTS
from klausurwerk.working.problem import Problem


def _print(problems: Sequence[tuple[FixedProblem, Problem]], out: Path, engine: str) -> None:
    chosen, names = choose_engine(engine), [fixed.file.path.stem.casefold() for fixed, _ in problems]
    if twice := next((name for name in names if names.count(name) > 1), None):
        raise InputError(f"two files are called {twice}, so their pages would overwrite each other")
    with staged(out) as stage:
        for fixed, problem in problems:
            with fixed.budget.spending():
                name, cover, tasks = (
                    fixed.file.path.stem,
                    Cover(problem.title),
                    [scored(problem, 1, scheme=scheme_of([problem], checkpoints=False))],
                )
                documents = {"sheet": pages.sheet(cover, tasks), "solution": pages.solution(cover, tasks)}
                write_documents({stage.new / f"{name}-{kind}": each for kind, each in documents.items()}, chosen)
        stage.publish()


def solve_files(files: Sequence[str], method: str | None, out: Path | None, engine: str) -> list[dict[str, Any]]:
    fixed = [FixedProblem(Path(file)) for file in files]
    results, problems = [each.results() for each in fixed], list[tuple[FixedProblem, Problem]]()
    for each, found in zip(fixed, results, strict=True):
        added = ADDED_RESULTS.get(method or str(each.file.data.get("method")), ())
        if out or method or added:
            problems.append((each, problem := each.problem(method)))
            found |= {
                answer.name: result_entry(problem.givens, answer.exact)
                for answer in problem.answers
                if answer.name in added
            }
    if out:
        _print(problems, out, engine)
    return [
        {"file": file, "results": found} | ({"warnings": each.file.warnings} if each.file.warnings else {})
        for file, found, each in zip(files, results, fixed, strict=True)
    ]
