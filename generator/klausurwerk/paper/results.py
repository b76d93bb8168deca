"""The bare results of a problem, for the marking key and for exercise sheets."""

from typing import NamedTuple

import sympy

from klausurwerk.algebra.arrange import arrange
from klausurwerk.algebra.cancelling import in_decimals_too
from klausurwerk.algebra.formula import Formula
from klausurwerk.algebra.givens import unit_size
from klausurwerk.algebra.numbers import decimal, has_rounded, with_decimal_comma
from klausurwerk.algebra.plain import plain
from klausurwerk.algebra.symbolic import fraction
from klausurwerk.document.tree import Text
from klausurwerk.paper.scoring import Field, Task
from klausurwerk.typeset.boxes import ABOUT, EQUALS, row
from klausurwerk.typeset.lower import lower
from klausurwerk.working.notation import quantity
from klausurwerk.working.problem import Answer, Problem

_LONG = 10**6  # a fraction with such a denominator stands for a rounded number


class ShortResult(NamedTuple):
    """`label` says what it is, and `size` repeats a `value` with a fraction or root in decimals.

    `typed` is all of that for a spreadsheet.
    """

    id: str
    letter: str
    label: Text
    value: Text
    size: Text
    typed: str

    @property
    def text(self) -> Text:
        return (*self.label, "\u00a0", *self.value, *((" ", *self.size) if self.size else ()))


def size_of(problem: Problem, answer: Answer, *, always: bool = False) -> Formula | None:
    """The answer in decimals, if it is a formula with a root or an awkward fraction, or `always` with any."""
    if answer.exact is None or answer.variable or problem.is_asked_as_number(answer):
        return None
    return in_decimals_too(answer.exact, always=always)


def _result(problem: Problem, field: Field) -> ShortResult:
    answer = field.answer
    if choice := answer.choice:
        return ShortResult(field.id, field.letter, (choice.caption,), (choice.right,), (), choice.right)
    assert answer.label is not None and answer.exact is not None
    size: Text = ()
    if (number := problem.number(answer)) is None or not problem.is_asked_as_number(answer):
        value = arrange(answer.exact, decimals=any(each.q > _LONG for each in answer.exact.atoms(sympy.Rational)))
        typed = plain(value)
        if not has_rounded(value) and (decimals := size_of(problem, answer, always=True)):
            size = (row(ABOUT if has_rounded(decimals) else EQUALS, lower(decimals, slash=True)),)
            typed += f" ≈ {plain(decimals)}"
    else:
        value = quantity(number, answer.unit)
        typed = f"{plain(decimal(fraction(number / unit_size(answer.unit))))} {answer.unit}".strip()
    label, typed = row(lower(answer.label, slash=True), EQUALS), with_decimal_comma(f"{plain(answer.label)} = {typed}")
    return ShortResult(field.id, field.letter, (label,), (lower(value, slash=True),), size, typed)


def short_results(task: Task) -> list[ShortResult]:
    return [_result(task.problem, each) for each in task.fields if each.answer.has_box]
