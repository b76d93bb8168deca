"""Judges the boxes of many scripts, which is most of the work of grading, on several cores if that pays."""

from collections.abc import Callable, Mapping, Sequence
from itertools import count

import numpy as np

from klausurwerk.algebra.formula import FormulaError
from klausurwerk.errors import InputError
from klausurwerk.files.workbooks import Cell
from klausurwerk.grading.follow import judge_problem
from klausurwerk.grading.key import Variant
from klausurwerk.grading.settings import Settings
from klausurwerk.grading.verdict import Judgement
from klausurwerk.tuning import without_collector
from klausurwerk.workers import run_all

Judged = list[dict[str, Judgement]]  # for each problem
Answered = tuple[Variant, Mapping[str, Cell] | None]  # None for an absent student
DAMAGE = (FormulaError, LookupError, TypeError, OverflowError)
_BATCH = 20
_A_PROCESS = 200  # scripts that make it worth starting one


def damaged(variant: Variant, index: int, error: Exception, key_path: str) -> InputError:
    return InputError(f"the key is damaged in problem {index + 1} of variant {variant.id}: {error}", key_path)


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
                pieces = [judge_problem(piece, cells, settings) for piece in problem.pieces]
            except DAMAGE as error:
                raise damaged(variant, index, error, key_path) from error
            # Without the values, which are large
            judged[-1].append(
                {
                    id: each._replace(typed=None, details=dict(each.details))
                    for piece in pieces
                    for id, each in piece.items()
                }
            )
    return judged


def judge_all(
    scripts: Sequence[Answered], settings: Settings, key_path: str, jobs: int, each: Callable[[int, Judged], object]
) -> None:
    """Hand each script's index and judgements to `each`, in order."""
    batches = [(scripts[start : start + _BATCH], settings, key_path) for start in range(0, len(scripts), _BATCH)]
    indices = count()

    def hand_on(batch: list[Judged]) -> None:
        for judged in batch:
            each(next(indices), judged)

    run_all(_judge_batch, batches, len(batches), min(jobs, max(1, len(scripts) // _A_PROCESS)), hand_on, helping=True)
