"""Judges the text of one number or formula, in all the ways in which it can be meant.

It is `correct` if a natural reading is right, and `wrong` only if no plausible reading is. All else is for a person.
"""

import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from klausurwerk.algebra.floats import everywhere
from klausurwerk.algebra.formula import Formula, FormulaError, Neg
from klausurwerk.algebra.parser import Reading, readings
from klausurwerk.algebra.vocabulary import typed
from klausurwerk.grading.answer.ambiguity import doubt_about, natural_texts, refuse_two_values, unlikely_texts
from klausurwerk.grading.answer.formulas import FormulaTarget
from klausurwerk.grading.answer.numbers import NumberTarget
from klausurwerk.grading.answer.spelling import respelled
from klausurwerk.grading.answer.verdict import AMBIGUOUS, Judgement, Value

Target = NumberTarget | FormulaTarget

# Labels of boxes in which compression, cooling or shortening is negative, and of those that hold a size without a sign
_SIGNED_LABEL = re.compile(r"(?:N|S|Sbar|Sstar|sigma|epsilon|DeltaT|DeltaTstar|Deltal)(?:$|[_(])")
_UNSIGNED_LABEL = re.compile(r"\w+_(?:krit|zul|max|k|K|v|V)$")


@lru_cache(maxsize=4096)
def _readings(text: str, symbols: tuple[str, ...]) -> list[Reading]:
    """The readings that the parser finds, the likeliest first. They are kept, since many students write the same."""
    text = respelled(text, among_symbols=bool(symbols))
    refuse_two_values(text, among_symbols=bool(symbols))
    return list(readings(text, typed(symbols)))


def _unchanged(formula: Formula) -> Formula:
    return formula


@dataclass(frozen=True)
class AnswerBox:
    """Where a value stands, and what the rest of the answer says about it.

    `sign` is what a word such as Druck states. `convert` allows for an EI in the name that stands in front.
    """

    target: Target
    sign: int | None = None
    convert: Callable[[Formula], Formula] = _unchanged

    def parsed(self, texts: Iterable[str]) -> Iterator[Formula]:
        """The likeliest reading of each text that has one."""
        for text in texts:
            with suppress(FormulaError):
                yield _readings(text, self.target.symbols)[0].formula

    def _signed(self, formula: Formula, text: str) -> list[Formula]:
        """What the value means beside a word such as Druck, the likeliest first."""
        if self.sign is None or (value := self.target.value_of(formula)) is None:
            return [formula]
        signs, label = np.sign(value.at(None)), self.target.label
        if everywhere(signs == self.sign):
            return [formula]
        if self.sign != -1 or text.startswith("+") or not everywhere(signs > 0):
            raise FormulaError("its sign and its words disagree")
        if self.target.is_positive and (not label or _UNSIGNED_LABEL.match(label)):  # such as a buckling load
            return [formula]
        return [Neg(formula)] if _SIGNED_LABEL.match(label) else [Neg(formula), formula]

    def _meanings(self, formula: Formula, text: str) -> Iterator[Formula]:
        for signed in self._signed(formula, text):
            yield from self.target.meanings(self.convert(signed))

    def _likeliest_meanings(self, formulas: Iterable[Formula], text: str) -> Iterator[Formula]:
        for formula in formulas:
            with suppress(FormulaError):
                yield next(self._meanings(formula, text))

    def natural_readings(self, text: str) -> list[Formula]:
        """What a marker would read without asking back. Empty for text that cannot be read."""
        symbols, formulas = self.target.symbols, []
        with suppress(FormulaError):
            formulas += [reading.formula for reading in _readings(text, symbols) if reading.natural]
        formulas += self.parsed(natural_texts(respelled(text, among_symbols=bool(symbols))))
        return list(self._likeliest_meanings(formulas, text))

    def _values(self, formulas: Iterable[Formula]) -> Iterator[Value]:
        for formula in formulas:
            with suppress(FormulaError):
                if value := self.target.value_of(formula):
                    yield value

    def judge(self, text: str) -> Judgement:
        """Judge one value. Raises `FormulaError` for what cannot be read, or not without a doubt."""
        try:
            as_read = _readings(text, self.target.symbols)[0].formula
            meanings = self._meanings(as_read, text)
            judgement = self.target.judge(likeliest := next(meanings))
        except FormulaError:
            if right := self._right_reading(text):
                return right
            raise
        if judgement.verdict == "correct":
            return judgement
        return self._right_reading(text) or self._unless_doubtful(judgement, text, likeliest, list(meanings))

    def _right_reading(self, text: str) -> Judgement | None:
        right = next(filter(self.target.is_right, self.natural_readings(text)), None)
        return None if right is None else self.target.judge(right)

    def _unless_doubtful(self, judgement: Judgement, text: str, likeliest: Formula, others: list[Formula]) -> Judgement:
        """`judgement` is of the `likeliest` reading, which is not right. `others` are its further meanings."""
        target, among_symbols = self.target, bool(self.target.symbols)
        plain = respelled(text, among_symbols=among_symbols)
        if doubt := doubt_about(plain, among_symbols=among_symbols) or target.doubt_about(likeliest, text):
            raise FormulaError(doubt)
        others += self._likeliest_meanings(self.parsed(unlikely_texts(text, plain)), text)
        # Symbols that change sides at a slash give another dimension, so such a reading cannot follow through.
        regrouped: list[Formula] = []
        for reading in _readings(text, target.symbols)[1:]:
            kind = regrouped if among_symbols and not reading.natural else others
            kind += self._likeliest_meanings([reading.formula], text)
        if any(map(target.is_right, others + regrouped)):
            return AMBIGUOUS
        return judgement._replace(others=tuple(self._values(others)))
