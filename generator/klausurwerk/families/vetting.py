"""The last check of a draft, which only its worked solution allows: equal effort, useful boxes, clean figures.

A template gets this check by deriving its family from `VettedFamily`, and calls nothing here itself. Its source finds
the `usual_effort` once, and then deals only the problems that pass `is_fair`. The family adjusts the check by its
`spread`, `decimals` and `boxes`.
"""

from collections.abc import Iterable
from functools import partial
from itertools import islice
from statistics import median_low

from klausurwerk.document.tree import TEXT_WIDTH, scenes_of
from klausurwerk.families.draft import Draft, VettedFamily
from klausurwerk.families.poor_draws import has_load_without_effect, has_small_fractions
from klausurwerk.working.problem import Problem

_SAMPLE = 7  # sound problems, from which the usual effort is found
_MOST_WORKED = 12 * _SAMPLE  # drafts that are worked to find them
_TALLEST = 110.0  # mm, of a figure
_LARGEST_NUMBER = 1000  # of a numerator or denominator in an answer in symbols


def effort(problem: Problem) -> int:
    """The number of quantities that the solution finds, plus the work of its steps for marking.

    An equation of two terms is a work of 1. How much of the solution is printed does not count.
    """
    work = sum(step.points for step in problem.steps.steps) if problem.steps else 0
    return len(problem.values) + round(work)


def is_sound(family: VettedFamily, problem: Problem) -> bool:
    """Whether no box is missing, zero or as large as another, formulas have small numbers, and all figures fit.

    Each load must also have an effect on what is asked. A figure fits if it is not too large for the page and each
    of its labels found room. A function may be as large as another box, as a constant N(x) is as a reaction.
    """
    answers = [answer.exact for answer in problem.answers if answer.exact is not None]
    values = [answer.exact for answer in problem.answers if answer.exact is not None and not answer.variable]
    sizes = {f"{abs(float(problem.givens.sample(value))):.9g}" for value in values}
    scenes = scenes_of((*problem.statement, *problem.solution))
    asks = [ask for answer in problem.answers if (ask := answer.ask or answer.about)]
    return (
        family.boxes in (None, len(problem.answers))
        and len(sizes - {"0"}) == len(values)
        and all(answer != 0 for answer in answers)
        and (problem.givens.numeric or family.decimals or has_small_fractions(answers, _LARGEST_NUMBER))
        and all(not scene.crowded and scene.size.real <= TEXT_WIDTH and scene.size.imag <= _TALLEST for scene in scenes)
        and not (problem.structure and has_load_without_effect(problem.structure, asks))
    )


def sound_sample(family: VettedFamily, drafts: Iterable[Draft]) -> list[Problem]:
    """The first sound problems among the drafts."""
    sound = filter(partial(is_sound, family), (draft.work() for draft in islice(drafts, _MOST_WORKED)))
    return list(islice(sound, _SAMPLE))


def usual_effort(sample: Iterable[Problem]) -> int:
    """The effort that has most of a `sound_sample` within the common spread, or 0 if the sample is empty."""
    efforts, spread = list(map(effort, sample)), VettedFamily.spread
    candidates = range(min(efforts, default=0), max(efforts, default=0) + 1)
    near = {usual: sum(abs(each - usual) <= spread * usual for each in efforts) for usual in candidates}
    return median_low(usual for usual, count in near.items() if count == max(near.values()))


def is_fair(family: VettedFamily, problem: Problem, usual: int) -> bool:
    """Whether the problem is sound, and its effort lies within the family's `spread` of the `usual` one."""
    return abs(effort(problem) - usual) <= family.spread * usual and is_sound(family, problem)
