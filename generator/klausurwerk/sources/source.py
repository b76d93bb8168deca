"""Where the problems of one place in an exam come from."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from dataclasses import replace
from fractions import Fraction

from klausurwerk.errors import InputError
from klausurwerk.families.dice import Dice
from klausurwerk.families.draft import Draft, worked
from klausurwerk.problem_files.pinned_entry import PinnedEntry
from klausurwerk.working.problem import Problem

_MOST_VETTED = 150
_SAMPLE = 4


class Source(ABC):
    """Two sources with the same `identity` draw the same problems. `points` are those without a word from the exam."""

    name: str
    identity: str
    points: Fraction
    warnings: tuple[str, ...] = ()
    texts: tuple[str, ...] = ()  # the lecturer's own, whose letters the fonts must have

    @abstractmethod
    def drafts(self, dice: Dice) -> Iterator[Draft]:
        """They end only if no more can be found."""

    @abstractmethod
    def vetted(self, draft: Draft) -> Draft | None:
        """The draft as it is dealt, or None if it is unfit after all."""

    @abstractmethod
    def barren(self) -> InputError:
        """The complaint if nothing fit is drawn."""

    def sample(self) -> list[Problem]:
        """Some of its problems, the same for every seed, from which the points of the boxes are shared out."""
        return [self.fit(Dice("sample", number)).work() for number in range(_SAMPLE)]

    def fit(self, dice: Dice) -> Draft:
        """The first draft that is fit."""
        for _, draft in zip(range(_MOST_VETTED), self.drafts(dice), strict=False):
            if found := self.vetted(draft):
                return found
        raise self.barren()


class Fixed(Source):
    """The same problem in every variant."""

    def __init__(self, name: str, problem: Problem, warnings: tuple[str, ...] = ()) -> None:
        self.name, self.identity, self.warnings = name, name, warnings
        self.points = Fraction(sum(answer.weight for answer in problem.answers))
        self.draft = worked(Draft("fixed", name, (), lambda: problem, name), problem)

    def drafts(self, dice: Dice) -> Iterator[Draft]:
        while True:
            yield self.draft

    def sample(self) -> list[Problem]:
        return [self.draft.work()]

    def vetted(self, draft: Draft) -> Draft:
        return draft

    def barren(self) -> InputError:
        return InputError(f"{self.name} gives no problem")


class PinnedSource(Fixed):
    """A draw that was kept. It has its template's points, and `pin` says how those are shared."""

    def __init__(self, name: str, problem: Problem, pin: PinnedEntry, warnings: Iterable[str]) -> None:
        super().__init__(name, problem, tuple(warnings))
        self.pin, self.points = pin, Fraction(pin.points or self.points)
        self.draft = replace(self.draft, layout=pin.layout)
