"""Estimates how long a student needs for a problem, from the steps of its solution."""

import re
from collections.abc import Sequence

from klausurwerk.document.tree import lines_of
from klausurwerk.paper.scoring import Task, grouped

# In minutes; docs/exam-file.md tells how they were chosen.
_READING, _PER_WORK, _PER_LINE, _PER_DRAWING, _PER_CHOICE = 3.0, 0.9, 0.9, 4.0, 1.0
_DURATION = re.compile(
    r"(?:(?P<hours>\d+(?:[.,]\d+)?) *(?:h|std\.?|stunden?|:))? *(?:(?P<minutes>\d+) *(?:min\.?|minuten|h)?)?",
    re.IGNORECASE,
)


def _minutes(task: Task) -> float:
    answers = [field.answer for field in task.fields if not field.is_checkpoint]
    if task.workload:
        work = _PER_WORK * task.workload.work_by_box([each.name for each in task.workload.answers]).sum()
    else:
        work = _PER_LINE * len(list(lines_of(task.problem.solution)))
    drawings, choices = (len([each for each in answers if getattr(each, kind)]) for kind in ("canvas", "choice"))
    return _READING + float(work) + _PER_DRAWING * drawings + _PER_CHOICE * choices


def minutes_by_problem(tasks: Sequence[Task]) -> tuple[float, ...]:
    return tuple(sum(map(_minutes, group)) for group in grouped(tasks))


def minutes_in(duration: str) -> float | None:
    """The minutes of an exam file's `duration`, or None if it names no time.

    >>> [minutes_in(text) for text in ("90", "90 Minuten", "1,5 h", "2 Stunden", "1:30 h", "nach Absprache")]
    [90.0, 90.0, 90.0, 120.0, 90.0, None]
    """
    if not (found := _DURATION.fullmatch(duration.strip())):
        return None
    return 60 * float((found["hours"] or "0").replace(",", ".")) + float(found["minutes"] or 0) or None
