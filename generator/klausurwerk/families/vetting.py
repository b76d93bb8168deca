"""The last check of a draft, which only its worked solution allows: equal effort, useful boxes, clean figures."""

from dataclasses import replace
from functools import cache, partial
from itertools import islice
from statistics import median_low

from klausurwerk.document.tree import TEXT_WIDTH, Table, lines_of, scenes_of
from klausurwerk.families.dice import Dice
from klausurwerk.families.draft import Draft, Family, Stock, VettedFamily, handy
from klausurwerk.methods.problem import Problem

_SAMPLE = 7
_TALLEST = 110.0  # mm
_LARGEST_NUMBER = 3000


def effort(problem: Problem) -> int:
    """The lines of equations, and the rows or columns of tables that calculate something."""
    claims = sum(len(block.claims) for block in problem.solution if isinstance(block, Table))
    return len(list(lines_of(problem.solution))) + claims


def is_sound(family: VettedFamily, problem: Problem) -> bool:
    """No box is zero or the same as another, formulas have small numbers, and each label found room."""
    answers = [answer.exact for answer in problem.answers if answer.exact is not None]
    sizes = {f"{abs(float(problem.givens.sample(answer))):.9g}" for answer in answers}
    scenes = scenes_of((*problem.statement, *problem.solution))
    return (
        family.boxes in (None, len(problem.answers))
        and len(sizes - {"0"}) == len(answers)
        and (problem.givens.numeric or family.decimals or handy(answers, _LARGEST_NUMBER))
        and all(not scene.crowded and scene.size.real <= TEXT_WIDTH and scene.size.imag <= _TALLEST for scene in scenes)
    )


@cache
def _usual_effort(family: VettedFamily, stock: Stock) -> int:
    """Of a fixed sample, so that it is the same for every seed."""
    problems = (draft.work() for draft in family.drafts(Dice("usual effort"), stock))
    return median_low(list(map(effort, islice(filter(partial(is_sound, family), problems), _SAMPLE))) or [0])


def _given(problem: Problem) -> Problem:
    return problem


def vetted(family: Family, stock: Stock, draft: Draft) -> Draft | None:
    """The draft with its work done, or None if it is unfit after all."""
    if not isinstance(family, VettedFamily):
        return draft
    problem, usual = draft.work(), _usual_effort(family, stock)
    fair = abs(effort(problem) - usual) <= family.spread * usual
    return replace(draft, work=partial(_given, problem)) if fair and is_sound(family, problem) else None
