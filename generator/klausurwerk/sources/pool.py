"""Several templates that take turns in one place of an exam."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from string import ascii_lowercase

from klausurwerk.errors import InputError
from klausurwerk.families.dice import Dice
from klausurwerk.families.draft import Draft
from klausurwerk.sources.source import Source
from klausurwerk.working.problem import Part, Problem


def shape_of(problem: Problem) -> str:
    """Its fields, as in: a) 2 boxes, b) by hand."""

    def fields(part: Part) -> str:
        boxes = len([answer for answer in part.answers if answer.has_box])
        counted = [] if boxes == 0 else ["1 box"] if boxes == 1 else [f"{boxes} boxes"]
        return " and ".join(counted + ["by hand"] * (len(part.answers) - boxes))

    return ", ".join(f"{letter}) {fields(part)}" for letter, part in zip(ascii_lowercase, problem.parts, strict=False))


def with_weights(work: Callable[[], Problem], weights: Sequence[int | Fraction]) -> Problem:
    problem, remaining = work(), iter(weights)
    parts = (
        replace(each, answers=tuple(replace(a, weight=next(remaining)) for a in each.answers)) for each in problem.parts
    )
    return replace(problem, parts=tuple(parts))


class Pool(Source):
    """Each field gets the share of the points that it has in the first template. `blame` places a member's fault."""

    def __init__(self, members: Sequence[Source], blame: Callable[[str, int], InputError]) -> None:
        self._members, self.points = members, members[0].points
        self.name, self.identity = "|".join(each.name for each in members), repr([each.identity for each in members])
        self.warnings = tuple(warning for each in members for warning in each.warnings)
        self.texts = tuple(text for each in members for text in each.texts)
        first, *others = (each.fit(Dice("pool")).work() for each in members)
        for index, other in enumerate(others, 1):
            if shape_of(other) != shape_of(first):
                raise blame(
                    f"the templates of a pool must have the same fields, but {members[0].name} has {shape_of(first)} "
                    f"and {members[index].name} has {shape_of(other)}",
                    index,
                )
        self._weights = [answer.weight for answer in first.answers]
        self._blame = blame

    def sample(self) -> list[Problem]:
        return [problem for member in self._members for problem in member.sample()]

    def drafts(self, dice: Dice) -> Iterator[Draft]:
        streams = [(index, self._members[index].drafts(dice)) for index in dice.shuffled(range(len(self._members)))]
        while True:
            for index, stream in streams:
                if (draft := next(stream, None)) is None:
                    raise self._members[index].barren()
                yield replace(draft, identity=f"{index} {draft.identity}", layout=f"{draft.template}/{draft.layout}")

    def vetted(self, draft: Draft) -> Draft | None:
        fit = self._members[int(draft.identity.partition(" ")[0])].vetted(draft)
        return fit and replace(fit, work=partial(with_weights, fit.work, self._weights))

    def barren(self) -> InputError:
        return self._blame("the pool draws nothing fit for an exam", 0)
