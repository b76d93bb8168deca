"""Gives each answer of a problem its field id and its share of the points."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import cycle, groupby, islice
from string import ascii_lowercase

from klausurwerk.document.tree import Heading, Paragraph
from klausurwerk.document.wording import Wording
from klausurwerk.errors import InputError
from klausurwerk.paper.workload import Scheme, Workload, workload_of
from klausurwerk.working.problem import Answer, Part, Problem, shares

CHECKPOINT_LETTER = "z"  # for Zwischenergebnis
_say = Wording("templates/pages/exam.j2")


@dataclass(frozen=True)
class Field:
    id: str
    points: Fraction
    answer: Answer
    is_checkpoint: bool = False

    @property
    def letter(self) -> str:
        return self.id.strip("0123456789.")


@dataclass(frozen=True)
class Task:
    """A problem in its place in an exam. `parts` holds the fields of each lettered part, and last the checkpoints.

    Tasks in a row with one `number` form one problem of the exam, whose title is their `heading`. A task without a
    `workload` is marked box by box.
    """

    number: int
    problem: Problem
    parts: tuple[tuple[Field, ...], ...]
    heading: str = ""
    workload: Workload | None = None

    @property
    def fields(self) -> list[Field]:
        return [field for part in self.parts for field in part]

    @property
    def checkpoints(self) -> list[Field]:
        return [field for field in self.fields if field.is_checkpoint]

    @property
    def letters(self) -> list[str]:
        """Those of its parts, without that of the checkpoints."""
        return [part[0].letter for part in self.parts if not part[0].is_checkpoint]

    @property
    def points(self) -> Fraction:
        return sum((field.points for field in self.fields), Fraction(0))


def _checkpoint_part(problem: Problem, workload: Workload | None, count: int) -> Part:
    """All variants have the same fields, so one with too few intermediate results asks for some twice."""
    chosen = workload.checkpoints(count) if workload else list(problem.checkpoints[:count])
    spare = [*(each.answer for each in chosen), *(each for each in problem.answers if each.exact is not None)]
    answers = [replace(each, routes=(), cases=()) for each in islice(cycle(spare), count)]
    words = [*(each.words for each in chosen), *(each.label for each in answers[len(chosen) :])]
    notes = dict.fromkeys(note for each in chosen for note in each.notes)
    return Part(
        (*_say("checkpoints", words=words), *(piece for note in notes for piece in (" ", *note))), tuple(answers)
    )


def _by_work(points: Sequence[Fraction], scheme: Scheme) -> list[Fraction]:
    """The points of the answers and then of the checkpoints, with those of the boxes shared out anew."""
    points = [*points, *[Fraction(0)] * scheme.checkpoints]
    work = {index: Fraction(str(share)) for index, share in enumerate(scheme.work) if share is not None}
    total = sum((points[index] for index in work), Fraction(0))
    # The weights are made large, since `shares` would take them for points if they added up to the total.
    shared = dict(zip(work, shares(total, [share * 10**6 for share in work.values()]), strict=True))
    return [shared.get(index, own) for index, own in enumerate(points)]


def scored(
    problem: Problem,
    number: int,
    total: Fraction | None = None,
    earlier: Sequence[Task] = (),
    scheme: Scheme | None = None,
) -> Task:
    """The problem as a task, with an id and points for each answer.

    The only answer of part b) of problem 2 is 2b; several are 2b.1, 2b.2, and its checkpoints are 2z.1, 2z.2. Without
    a total, weights are points. `earlier` tasks of the same problem have taken their letters already.
    """
    start = sum(len(task.letters) for task in earlier)
    if start + len(problem.parts) > len(ascii_lowercase) - 1:
        raise InputError(f"problem {number} would have more than 25 lettered parts; split it")
    weights, workload = [answer.weight for answer in problem.answers], workload_of(problem)
    shared = shares(Fraction(sum(weights)) if total is None else total, weights)
    points = iter(_by_work(shared, scheme) if scheme else shared)
    parts = [
        tuple(
            Field(f"{number}{letter}" + (f".{index}" if len(part.answers) > 1 else ""), next(points), answer)
            for index, answer in enumerate(part.answers, 1)
        )
        for letter, part in zip(ascii_lowercase[start:], problem.parts, strict=False)
    ]
    if scheme and scheme.checkpoints:
        part = _checkpoint_part(problem, workload, scheme.checkpoints)
        numbered = enumerate(part.answers, 1 + sum(len(task.checkpoints) for task in earlier))
        parts.append(tuple(Field(f"{number}{CHECKPOINT_LETTER}.{n}", next(points), each, True) for n, each in numbered))
        problem = replace(problem, parts=(*problem.parts, part))
    return Task(number, problem, tuple(parts), workload=workload)


def with_derivation(task: Task, points: Fraction) -> Task:
    """The task with a last lettered part, marked by a person, for the way to its results."""
    problem, answer = task.problem, Answer("derivation", None, None, weight=0, criteria="working")
    part, place = Part(_say("derivation"), (answer,)), len(task.letters)
    field = Field(f"{task.number}{chr(ord(task.letters[-1]) + 1)}", points, answer)
    solution = (
        *problem.solution,
        Heading(Wording("solutions/common.j2")("derivation"), answer=answer.name),
        Paragraph(Wording("solutions/common.j2")("marking")),
    )
    posed = replace(problem, parts=(*problem.parts[:place], part, *problem.parts[place:]), solution=solution)
    return replace(task, problem=posed, parts=(*task.parts[:place], (field,), *task.parts[place:]))


def grouped(tasks: Sequence[Task]) -> list[list[Task]]:
    """The tasks in one list for each problem of the exam."""
    return [list(group) for _, group in groupby(tasks, key=lambda task: task.number)]
