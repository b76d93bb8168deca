"""What every family of problems provides."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import ClassVar

import sympy

from klausurwerk.algebra.givens import Given, Givens, measured
from klausurwerk.algebra.symbolic import Expr
from klausurwerk.families.dice import Dice
from klausurwerk.families.ranges import Range
from klausurwerk.files.yamlfile import Schema
from klausurwerk.working.problem import Problem

_ATTEMPTS = 1500  # in a row without a draft; the rarest built-in takes 75 on average


@dataclass(frozen=True)
class Draft:
    """A drawn problem that is not worked yet.

    `layout` names its structure and `identity` tells it from all others. `results` are its main answers, with
    generic values for symbols. `work` can be sent to another process.
    """

    layout: str
    identity: str
    results: tuple[float, ...]
    work: Callable[[], Problem]
    template: str = ""


@dataclass(frozen=True)
class Stock:
    """The values of a template's givens; in symbolic mode they get none."""

    ranges: Mapping[str, Range] = field(hash=False)
    numeric: bool

    def all(self, name: str, like: str = "") -> list[Given]:
        choices = self.ranges[like or name]
        return [measured(name, value, choices.unit) for value in choices.values]

    def given(self, dice: Dice, name: str, like: str = "") -> Given:
        return dice.pick(self.all(name, like)) if self.numeric else Given(name)

    def fitting(self, dice: Dice, name: str, fits: Callable[[Expr], bool], like: str = "") -> Given | None:
        """A given whose value fits, or None if there is no such value."""
        if not self.numeric:
            return Given(name)
        choices = [given for given in self.all(name, like) if fits(given.value)]
        return dice.pick(choices) if choices else None


class Family(Schema, ABC):
    """The fields are the options that an exam file may set. With the same options, all drafts have the same parts."""

    @abstractmethod
    def draw(self, dice: Dice, stock: Stock) -> Draft | None:
        """One attempt. None if what was drawn is unfit for an exam."""

    def drafts(self, dice: Dice, stock: Stock) -> Iterator[Draft]:
        """Endless, unless the ranges leave nothing fit."""
        failed = 0
        while failed < _ATTEMPTS:
            drawn = self.draw(dice, stock)
            failed = 0 if drawn else failed + 1
            yield from filter(None, [drawn])


class VettedFamily(Family):
    """Its drafts vary so much that only their worked solutions tell which are fair; see `vetting`."""

    spread: ClassVar[float] = 0.13  # so the longest solution of an exam has at most 1.3 times the steps of the shortest
    decimals: ClassVar[bool] = False  # whether a result in symbols may have a decimal number in front

    @property
    def boxes(self) -> int | None:
        """The number of boxes, where a draft can turn out to have fewer."""
        return None


def _given(problem: Problem) -> Problem:
    return problem


def worked(drawn: Draft, problem: Problem) -> Draft:
    """The draft with its work done."""
    return replace(drawn, work=partial(_given, problem))


def draft(layout: str, shape: object, givens: Givens, results: Iterable[Expr], work: Callable[[], Problem]) -> Draft:
    values = [(item.name, item.value, item.relation) for item in givens.items]
    return Draft(layout, repr((shape, values)), tuple(float(givens.sample(result)) for result in results), work)


def has_small_fractions(results: Sequence[Expr], limit: int) -> bool:
    """Whether no result is zero, and none has a numerator or denominator above the limit."""
    numbers = (number for result in results for number in sympy.S(result).atoms(sympy.Rational))
    return all(result != 0 for result in results) and all(max(abs(number.p), number.q) <= limit for number in numbers)
