"""Gives each answer of a problem its field id and its share of the points."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import chain, combinations
from string import ascii_lowercase

from klausurwerk.document.tree import Heading, Paragraph
from klausurwerk.document.wording import Wording
from klausurwerk.methods.problem import Answer, Part, Problem

_STEPS = tuple(Fraction(1, parts) for parts in (2, 4, 10, 20, 100))


@dataclass(frozen=True)
class Field:
    id: str
    points: Fraction
    answer: Answer


@dataclass(frozen=True)
class Task:
    """A problem in its place in an exam. `parts` holds the fields of each lettered part."""

    number: int
    problem: Problem
    parts: tuple[tuple[Field, ...], ...]

    @property
    def fields(self) -> list[Field]:
        return [field for part in self.parts for field in part]

    @property
    def points(self) -> Fraction:
        return sum((field.points for field in self.fields), Fraction(0))


def shares(total: Fraction, weights: Sequence[int]) -> list[Fraction]:
    """The total split by weight in round steps, by largest remainder. Nothing is lost, and no share is zero."""
    exact = [total * weight / sum(weights) for weight in weights]
    step = next((step for step in _STEPS if total % step == 0 and step <= min(exact)), None)
    if step is None:
        return exact
    result = [share // step * step for share in exact]
    left = int((total - sum(result)) / step)
    by_remainder = sorted(range(len(exact)), key=lambda index: result[index] - exact[index])
    # Equal weights get equal points where the steps that are left allow it.
    groups = [
        [index for index in by_remainder if weights[index] == weight]
        for weight in dict.fromkeys(weights[i] for i in by_remainder)
    ]
    choices = (list(chain(*chosen)) for size in range(len(groups) + 1) for chosen in combinations(groups, size))
    for index in next((chosen for chosen in choices if len(chosen) == left), by_remainder[:left]):
        result[index] += step
    return result


def scored(problem: Problem, number: int, total: Fraction | None = None) -> Task:
    """The only answer of part b) of problem 2 is 2b; several are 2b.1, 2b.2. Without a total, weights are points."""
    weights = [answer.weight for answer in problem.answers]
    points = iter(shares(Fraction(sum(weights)) if total is None else total, weights))
    parts = tuple(
        tuple(
            Field(f"{number}{letter}" + (f".{index}" if len(part.answers) > 1 else ""), next(points), answer)
            for index, answer in enumerate(part.answers, 1)
        )
        for letter, part in zip(ascii_lowercase, problem.parts, strict=False)
    )
    return Task(number, problem, parts)


def with_derivation(task: Task, points: Fraction) -> Task:
    """The task with a last part, marked by a person, for the way to its results."""
    problem, answer = task.problem, Answer("derivation", None, None, 0)
    part = Part(Wording("templates/pages/exam.j2")("derivation"), (answer,))
    field = Field(f"{task.number}{ascii_lowercase[len(task.parts)]}", points, answer)
    solution = (
        *problem.solution,
        Heading(Wording("solutions/common.j2")("derivation"), answer=answer.name),
        Paragraph(Wording("solutions/common.j2")("marking")),
    )
    return Task(task.number, replace(problem, parts=(*problem.parts, part), solution=solution), (*task.parts, (field,)))
