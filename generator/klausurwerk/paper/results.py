"""The bare results of a problem, for the marking key and for exercise sheets."""

from typing import NamedTuple

import sympy

from klausurwerk.algebra.arrange import arrange
from klausurwerk.algebra.givens import unit_size
from klausurwerk.algebra.numbers import decimal, with_decimal_comma
from klausurwerk.algebra.plain import plain
from klausurwerk.algebra.symbolic import fraction
from klausurwerk.document.tree import Text
from klausurwerk.paper.scoring import Field, Task
from klausurwerk.typeset.boxes import EQUALS, row
from klausurwerk.typeset.lower import lower
from klausurwerk.working.notation import quantity
from klausurwerk.working.problem import Problem

_LONG = 10**6  # a fraction with such a denominator stands for a rounded number


class ShortResult(NamedTuple):
    """`typed` is the same as `text`, for a spreadsheet."""

    id: str
    letter: str
    text: Text
    typed: str


def _result(problem: Problem, field: Field) -> ShortResult:
    answer = field.answer
    if answer.choice:
        return ShortResult(
            field.id, field.letter, (f"{answer.choice.caption} {answer.choice.right}",), answer.choice.right
        )
    assert answer.label is not None and answer.exact is not None
    if (number := problem.number(answer)) is None or not problem.is_asked_as_number(answer):
        value = arrange(answer.exact, decimals=any(each.q > _LONG for each in answer.exact.atoms(sympy.Rational)))
        typed = plain(value)
    else:
        value = quantity(number, answer.unit)
        typed = f"{plain(decimal(fraction(number / unit_size(answer.unit))))} {answer.unit}".strip()
    text = row(lower(answer.label, slash=True), EQUALS, lower(value, slash=True))
    return ShortResult(field.id, field.letter, (text,), with_decimal_comma(f"{plain(answer.label)} = {typed}"))


def short_results(task: Task) -> list[ShortResult]:
    return [_result(task.problem, each) for each in task.fields if each.answer.has_box]
