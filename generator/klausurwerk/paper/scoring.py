"""Gives each answer of a problem its field id and its share of the points."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import groupby
from string import ascii_lowercase

from klausurwerk.document.tree import Heading, Paragraph
from klausurwerk.document.wording import Wording
from klausurwerk.errors import InputError
from klausurwerk.working.problem import Answer, Part, Problem, shares


@dataclass(frozen=True)
class Field:
    id: str
    points: Fraction
    answer: Answer

    @property
    def letter(self) -> str:
        return self.id.strip("0123456789.")


@dataclass(frozen=True)
class Task:
    """A problem in its place in an exam. `parts` holds the fields of each lettered part.

    Tasks in a row with one `number` form one problem of the exam, whose title is their `heading`.
    """

    number: int
    problem: Problem
    parts: tuple[tuple[Field, ...], ...]
    heading: str = ""

    @property
    def fields(self) -> list[Field]:
        return [field for part in self.parts for field in part]

    @property
    def points(self) -> Fraction:
        return sum((field.points for field in self.fields), Fraction(0))


def scored(problem: Problem, number: int, total: Fraction | None = None, start: int = 0) -> Task:
    """The problem as a task, with an id and points for each answer.

    The only answer of part b) of problem 2 is 2b; several are 2b.1, 2b.2. Without a total, weights are points.
    `start` is the number of letters that earlier tasks of the same problem have taken.
    """
    if start + len(problem.parts) > len(ascii_lowercase) - 1:
        raise InputError(f"problem {number} would have more than 25 lettered parts; split it")
    weights = [answer.weight for answer in problem.answers]
    points = iter(shares(Fraction(sum(weights)) if total is None else total, weights))
    parts = tuple(
        tuple(
            Field(f"{number}{letter}" + (f".{index}" if len(part.answers) > 1 else ""), next(points), answer)
            for index, answer in enumerate(part.answers, 1)
        )
        for letter, part in zip(ascii_lowercase[start:], problem.parts, strict=False)
    )
    return Task(number, problem, parts)


def with_derivation(task: Task, points: Fraction) -> Task:
    """The task with a last part, marked by a person, for the way to its results."""
    problem, answer = task.problem, Answer("derivation", None, None, weight=0)
    part = Part(Wording("templates/pages/exam.j2")("derivation"), (answer,))
    field = Field(f"{task.number}{chr(ord(task.fields[-1].letter) + 1)}", points, answer)
    solution = (
        *problem.solution,
        Heading(Wording("solutions/common.j2")("derivation"), answer=answer.name),
        Paragraph(Wording("solutions/common.j2")("marking")),
    )
    return replace(
        task, problem=replace(problem, parts=(*problem.parts, part), solution=solution), parts=(*task.parts, (field,))
    )


def grouped(tasks: Sequence[Task]) -> list[list[Task]]:
    """The tasks in one list for each problem of the exam."""
    return [list(group) for _, group in groupby(tasks, key=lambda task: task.number)]
