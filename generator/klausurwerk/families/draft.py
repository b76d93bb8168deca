"""What every family of problems provides. A new template starts with `Family`."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, ClassVar

from klausurwerk.algebra.givens import Given, Givens, measured
from klausurwerk.algebra.symbolic import Expr
from klausurwerk.errors import KlausurwerkError
from klausurwerk.families.dice import Dice
from klausurwerk.families.ranges import Range
from klausurwerk.files.yamlfile import Schema
from klausurwerk.working.problem import Problem

_ATTEMPTS = 1500  # in a row without a draft; the rarest built-in takes 75 on average


@dataclass(frozen=True)
class Draft:
    """A drawn problem that is not worked yet. Make one with `draft`, or for a beam or frame with `asks.finished`.

    Working a problem takes long, so the variants of an exam are chosen among drafts, by these fields:
    `layout` names its structure in words, such as "clamp-roller/uniform@1", and `identity` tells it from all others.
    `results` are its main answers, with generic values for symbols. `work` poses and solves it; it can be sent to
    another process, so it is a `partial` of a module's function and never a lambda.

    For pinning, `model` stays what was drawn when the work is done: the first `work`, or the entries of a problem
    file and of its block `pinned`. `parts` are the numbers of the parts that are asked, if not all are.
    """

    layout: str
    identity: str
    results: tuple[float, ...]
    work: Callable[[], Problem]
    template: str = ""
    model: Callable[[], Problem] | tuple[dict[str, Any], dict[str, Any]] | None = None
    parts: tuple[int, ...] = ()


@dataclass(frozen=True)
class Stock:
    """The values of a template's givens, from the `ranges` in its YAML file; in symbolic mode they get none.

    Values are in kN, m and K, whatever unit the range is written in. Where a method has `like`, that names the range to
    use if it is not the one called `name`.

    >>> ranges, dice = {"l": Range("cm", ["100", "150", "200"])}, Dice("an example")
    >>> stock = Stock(ranges, numeric=True)
    >>> [given.value for given in stock.all("l")]
    [1, 3/2, 2]
    >>> stock.fitting(dice, "a", lambda value: value > 1.8, like="l").value
    2
    >>> print(Stock(ranges, numeric=False).given(dice, "l").value)
    None
    """

    ranges: Mapping[str, Range] = field(hash=False)
    numeric: bool

    def all(self, name: str, like: str = "") -> list[Given]:
        """A given for each value of the range."""
        if (like or name) not in self.ranges:
            raise KlausurwerkError(f"the template's file in templates/ lacks '{like or name}' in 'ranges' or 'shared'")
        choices = self.ranges[like or name]
        return [measured(name, value, choices.unit) for value in choices.values]

    def given(self, dice: Dice, name: str, like: str = "") -> Given:
        """A given with a random value of the range, or in symbolic mode without a value."""
        return dice.pick(self.all(name, like)) if self.numeric else Given(name)

    def fitting(self, dice: Dice, name: str, fits: Callable[[Expr], bool], like: str = "") -> Given | None:
        """A given with a random value that `fits`, or None if there is none. In symbolic mode, one without a value."""
        if not self.numeric:
            return Given(name)
        choices = [given for given in self.all(name, like) if fits(given.value)]
        return dice.pick(choices) if choices else None


class Family(Schema, ABC):
    """The problems of one template. A subclass declares the options as fields, and writes `draw`.

    The fields are the options that an exam file may set. With the same options, all drafts must have the same parts.

    >>> from klausurwerk.algebra.symbolic import symbol
    >>> def cantilever_problem(givens): ...  # the method, which returns a Problem
    >>> class CantileverFamily(Family):
    ...     upwards: bool
    ...
    ...     def draw(self, dice, stock):
    ...         givens = Givens((stock.given(dice, "l"), stock.given(dice, "F")))
    ...         moment = (1 if self.upwards else -1) * symbol("F") * symbol("l")
    ...         if stock.numeric and abs(givens.value(moment)) > 25:
    ...             return None  # unfit, so `drafts` tries again
    ...         return draft("cantilever", self.upwards, givens, [moment], partial(cantilever_problem, givens))
    >>> stock = Stock({"l": Range("m", ["2", "3"]), "F": Range("kN", ["10", "20"])}, numeric=True)
    >>> next(CantileverFamily(upwards=False).drafts(Dice("an example"), stock)).results
    (-20.0,)

    The family becomes a template by its entry in `catalogue.py` and its file templates/NAME.yaml.
    """

    @abstractmethod
    def draw(self, dice: Dice, stock: Stock) -> Draft | None:
        """One attempt, with all chance taken from `dice`. Returns None if what was drawn is unfit for an exam."""

    def drafts(self, dice: Dice, stock: Stock) -> Iterator[Draft]:
        """Yields fit drafts without end, unless the ranges leave nothing fit."""
        failed = 0
        while failed < _ATTEMPTS:
            drawn = self.draw(dice, stock)
            failed = 0 if drawn else failed + 1
            yield from filter(None, [drawn])


class VettedFamily(Family):
    """A family whose drafts vary so much that only their worked solutions tell which are fair; see `vetting`.

    `spread` is the share by which the effort of a solution may differ from the usual one.
    """

    spread: ClassVar[float] = 0.13  # so the hardest variant takes at most 1.3 times the effort of the easiest
    decimals: ClassVar[bool] = False  # whether a result in symbols may have a decimal number in front

    @property
    def boxes(self) -> int | None:
        """The number of answer boxes that a problem must have, if a draft can turn out to have fewer; else None."""
        return None


def _already_worked(problem: Problem) -> Problem:
    return problem


def worked(drawn: Draft, problem: Problem) -> Draft:
    """The draft with its work done."""
    return replace(drawn, work=partial(_already_worked, problem))


def draft(layout: str, shape: object, givens: Givens, results: Iterable[Expr], work: Callable[[], Problem]) -> Draft:
    """Makes a `Draft`. `results` are expressions in the givens.

    `shape` is anything whose `repr` tells this problem from others with the same givens, such as its nodes and loads.
    """
    values = [(item.name, item.value, item.relation) for item in givens.items]
    return Draft(
        layout, repr((shape, values)), tuple(float(givens.sample(result)) for result in results), work, model=work
    )
