"""Judges the boxes of many scripts, which is most of the work of grading, on several cores if that pays."""

import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import AbstractContextManager
from itertools import chain
from pathlib import Path

import numpy as np

from klausurwerk.algebra.formula import FormulaError
from klausurwerk.errors import InputError
from klausurwerk.files.workbooks import Cell
from klausurwerk.grading.follow import follow_problem
from klausurwerk.grading.key import KeyProblem, Variant
from klausurwerk.grading.settings import Settings
from klausurwerk.grading.slips.explaining import Explanation, explain
from klausurwerk.tuning import without_collector
from klausurwerk.workers import Crew, crew_for, processes_for

Judged = list[list[Explanation]]  # for each problem, that of each of its pieces
Answered = tuple[Variant, Mapping[str, Cell] | None]  # None for an absent student
DAMAGE = (FormulaError, LookupError, TypeError, OverflowError)
_BATCH = 20  # scripts that a process gets at once
_A_JOB = 25_000  # bytes of the answer table, which are some 100 scripts


def damaged(variant: Variant, index: int, error: Exception, key_path: str) -> InputError:
    return InputError(f"the key is damaged in problem {index + 1} of variant {variant.id}: {error}", key_path)


def _explained(piece: KeyProblem, cells: Mapping[str, Cell], settings: Settings) -> Explanation:
    followed = follow_problem(piece, cells, settings)
    explanation = explain(piece, followed.judged, followed.targets, settings)
    # Without the values, which are large
    judged = {
        id: each._replace(typed=None, others=(), details=dict(each.details)) for id, each in explanation.judged.items()
    }
    return explanation._replace(judged=judged, off=dict(explanation.off))


@without_collector()
@np.errstate(all="ignore")
def _judge_batch(job: tuple[Sequence[Answered], Settings, str]) -> list[Judged]:
    batch, settings, key_path = job
    judged: list[Judged] = []
    for variant, cells in batch:
        judged.append([])
        if cells is None:
            continue
        for index, problem in enumerate(variant.problems):
            try:
                judged[-1].append([_explained(piece, cells, settings) for piece in problem.pieces])
            except DAMAGE as error:
                raise damaged(variant, index, error, key_path) from error
    return judged


def judges(answers: Path, jobs: int) -> AbstractContextManager[Crew]:
    """The processes that will judge the answers.

    They start before the key and the table are read, so the table's size has to tell how many are worth starting.
    """
    size = os.path.getsize(answers) if os.path.isfile(answers) else 0
    return crew_for(_judge_batch, processes_for(size // _A_JOB, jobs))


def judge_all(scripts: Sequence[Answered], settings: Settings, key_path: str, crew: Crew) -> Iterator[Judged]:
    batches = [(scripts[start : start + _BATCH], settings, key_path) for start in range(0, len(scripts), _BATCH)]
    return chain.from_iterable(crew.results(_judge_batch, batches))
