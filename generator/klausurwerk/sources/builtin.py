"""A built-in template with the options that an exam file gives it."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from functools import partial
from string import ascii_lowercase
from typing import Any

from klausurwerk.algebra.evaluate import unit_value
from klausurwerk.algebra.units import base_unit
from klausurwerk.course import reactions_up
from klausurwerk.errors import InputError, unknown
from klausurwerk.families import catalogue
from klausurwerk.families.dice import Dice
from klausurwerk.families.draft import Draft, Stock, VettedFamily, worked
from klausurwerk.families.ranges import Range
from klausurwerk.families.vetting import is_fair, sound_sample, usual_effort
from klausurwerk.files.yamlfile import Place, YamlFile
from klausurwerk.problem_files.ranges import Parameter, numbers_of
from klausurwerk.sources.source import Source
from klausurwerk.working.problem import Problem
from klausurwerk.working.selection import only_parts

_MOST_FILTERED = 250  # drafts in a row whose layout the options exclude
_samples: dict[str, list[Problem]] = {}
_part_counts: dict[str, int] = {}


def _shortened(work: Callable[[], Problem], parts: tuple[int, ...]) -> Problem:
    return only_parts(work(), parts)


class BuiltIn(Source):
    """`place` is that of the `options` in `file`."""

    def __init__(self, name: str, options: dict[str, Any], numeric: bool, file: YamlFile, place: Place) -> None:
        self.name, self._template, self._file, self._place = name, catalogue.template(name), file, place
        self.points = Fraction(self._template.points)
        options = self._settled(options)
        self.family = file.validate(self._template.family, *place, data=self._template.with_defaults(options))
        self.stock = Stock(self._template.ranges | self._ranges(options.get("ranges", {})), numeric)
        self._without = {
            word for key, each in self._template.options.items() for word in each.without.get(options.get(key, ""), ())
        }
        self._drawn_from = repr((self.family, self.stock, sorted(self._without), reactions_up()))
        self._parts: tuple[int, ...] = ()
        self._parts = self._asked(options.get("parts", "all"))
        self.identity = f"{self._drawn_from}{self._parts}"

    def _error(self, cause: str, *place: str | int) -> InputError:
        return self._file.error(cause, *self._place, *place)

    def _settled(self, options: dict[str, Any]) -> dict[str, Any]:
        """The options with what the difficulty sets. An option that is given goes before that."""
        known, given = self._template.options, {key: value for key, value in options.items() if value is not None}
        preset: dict[str, Any] = {}
        for key, value in given.items():
            if key not in (valid := [*known, "parts", "ranges"]):
                raise self._error(unknown("option", key, valid), key)
            if key in known and known[key].values:
                if value not in known[key].values:
                    raise self._error(f"{key}: " + unknown("value", str(value), known[key].values), key)
                preset |= known[key].sets.get(value, {})
        return preset | given

    def _ranges(self, entries: Any) -> dict[str, Range]:
        if not isinstance(entries, dict):
            raise self._error("ranges: expected keys with values, such as {l: [2, 3]}", "ranges")
        ranges = {}
        for name, entry in entries.items():
            if name not in self._template.ranges:
                raise self._error(unknown("range", name, self._template.ranges), "ranges", name)
            usual, place = self._template.ranges[name].unit, (*self._place, "ranges", name)
            parameter = self._file.validate(Parameter, *place, data=entry or {})
            numbers, unit = numbers_of(self._file, place, parameter, usual)
            if (dimension := unit_value(usual).dimension) != unit_value(unit).dimension:
                raise self._file.error(f"{name} needs a unit such as {usual or base_unit(dimension)}", *place)
            if min(numbers) <= 0:
                raise self._file.error(f"the values of {name} must be positive", *place)
            ranges[name] = Range(unit=unit, values=list(map(str, numbers)))
        special = {each: stem for each in self._template.ranges if (stem := each.rpartition("_")[0]) in ranges}
        return {each: ranges[stem] for each, stem in special.items() if not each.endswith("_slat")} | ranges

    def _asked(self, wish: Any) -> tuple[int, ...]:
        """The numbers of the parts, or none for all."""
        if wish == "all":
            return ()
        if self._drawn_from not in _part_counts:
            _part_counts[self._drawn_from] = len(self.fit(Dice("parts")).work().parts)
        letters = list(ascii_lowercase[: _part_counts[self._drawn_from]])
        words = re.findall(r"[^\s,;)]+", " ".join(map(str, wish)) if isinstance(wish, list) else str(wish))
        if isinstance(wish, str) and wish in (str(count + 1) for count in range(len(letters))):
            words = letters[: int(wish)]
        if not words or not set(words) <= set(letters):
            cause = f"with these options the parts are {', '.join(letters)}; give some of them, or how many are asked"
            raise self._error(f"parts: {cause}", "parts")
        return tuple(index for index, letter in enumerate(letters) if letter in words)

    def drafts(self, dice: Dice) -> Iterator[Draft]:
        filtered = 0
        for draft in self.family.drafts(dice, self.stock):
            filtered = filtered + 1 if self._without.intersection(re.findall("[A-Za-z]+", draft.layout)) else 0
            if filtered > _MOST_FILTERED:
                return
            if not filtered:
                yield replace(draft, template=self.name)

    def _sound_sample(self, family: VettedFamily) -> list[Problem]:
        """Drawn apart from the exam, so that it is the same for every seed."""
        if self._drawn_from not in _samples:
            _samples[self._drawn_from] = sound_sample(family, self.drafts(Dice("usual effort")))
        return _samples[self._drawn_from]

    def sample(self) -> list[Problem]:
        if not isinstance(self.family, VettedFamily) or not (sample := self._sound_sample(self.family)):
            return super().sample()
        return [only_parts(problem, self._parts) for problem in sample] if self._parts else sample

    def vetted(self, draft: Draft) -> Draft | None:
        if isinstance(self.family, VettedFamily):
            problem = draft.work()
            if not is_fair(self.family, problem, usual_effort(self._sound_sample(self.family))):
                return None
            draft = worked(draft, problem)
        return (
            replace(draft, work=partial(_shortened, draft.work, self._parts), parts=self._parts)
            if self._parts
            else draft
        )

    def barren(self) -> InputError:
        cause = "draws nothing fit for an exam with these options"
        if self.stock.ranges != self._template.ranges:
            cause += "; widen the ranges, because it deals only results of a plausible size"
        return self._error(f"{self.name} {cause}")
