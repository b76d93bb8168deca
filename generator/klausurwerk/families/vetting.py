"""The last check of a draft, which only its worked solution allows: equal effort, useful boxes, clean figures."""

from collections.abc import Iterable
from functools import partial
from itertools import islice
from statistics import median_low

from klausurwerk.document.tree import TEXT_WIDTH, Table, lines_of, scenes_of
from klausurwerk.families.draft import Draft, VettedFamily, has_small_fractions
from klausurwerk.working.problem import Problem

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
        and (problem.givens.numeric or family.decimals or has_small_fractions(answers, _LARGEST_NUMBER))
        and all(not scene.crowded and scene.size.real <= TEXT_WIDTH and scene.size.imag <= _TALLEST for scene in scenes)
    )


def usual_effort(family: VettedFamily, sample: Iterable[Draft]) -> int:
    sound = filter(partial(is_sound, family), (draft.work() for draft in islice(sample, 12 * _SAMPLE)))
    return median_low(list(map(effort, islice(sound, _SAMPLE))) or [0])


def is_fair(family: VettedFamily, problem: Problem, usual: int) -> bool:
    return abs(effort(problem) - usual) <= family.spread * usual and is_sound(family, problem)
