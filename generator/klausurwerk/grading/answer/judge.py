"""Judges one answer on its own, against a field of the key or against a value given as text."""

import re
from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from klausurwerk.algebra.evaluate import evaluate, unit_value
from klausurwerk.algebra.floats import Approximation
from klausurwerk.algebra.formula import Formula, FormulaError, has_unit, symbol_names
from klausurwerk.algebra.lexer import normalise
from klausurwerk.algebra.parser import parse
from klausurwerk.algebra.units import base_unit
from klausurwerk.algebra.vocabulary import authored, typed
from klausurwerk.errors import InputError
from klausurwerk.files.workbooks import Cell
from klausurwerk.grading.answer.formulas import FormulaTarget, points_for
from klausurwerk.grading.answer.interpretation import judge_text
from klausurwerk.grading.answer.meaning import Target
from klausurwerk.grading.answer.numbers import NumberTarget, unit_at_end
from klausurwerk.grading.answer.reading import is_blank, looks_like_date
from klausurwerk.grading.answer.verdict import Judgement


def judge(cell: Cell, target: Target) -> Judgement:
    """Judge what a cell holds. Never raises: what cannot be read is for a person to decide."""
    text = cell.text.strip()
    if cell.kind == "unread":
        return Judgement("review", "unread")
    if is_blank(text):
        return Judgement("blank", "blank")
    if cell.kind == "date" or looks_like_date(text):
        return Judgement("review", "date")
    try:
        judgement = judge_text(text, target)
    except FormulaError as error:
        return Judgement("review", "unreadable", {"cause": str(error)})
    # A German spreadsheet turns a typed 1.125 into 1125.
    if cell.kind == "number" and judgement.details.get("power") == 3 and re.fullmatch(r"-?\d{4,6}", text):
        return Judgement("review", "thousands")
    return judgement


def _expected(text: str, symbols: tuple[str, ...]) -> Formula:
    """The formula of the expected value. Symbols that are not declared are taken from the value itself."""
    try:
        return parse(text, typed(symbols))
    except FormulaError:
        return parse(text, authored(symbols))


def _target_of(expect: str, symbols: Sequence[str], rtol: float) -> Target:
    if not 0 <= rtol < 1:
        raise InputError(f"rtol must be at least 0 and below 1, not {rtol}; one per cent is 0.01")
    listed = re.split(r"[\s,;]+", symbols) if isinstance(symbols, str) else symbols
    names = tuple(normalise(name) for name in listed if name)
    try:
        formula = _expected(expect, names)
        if symbol_names(formula) or (names and not has_unit(formula)):
            points = points_for(dict.fromkeys([*names, *symbol_names(formula)]))
            target = FormulaTarget(Approximation(formula), points, rtol)
            if not np.isfinite(target.expected).any():
                raise FormulaError("it has no finite real value")
            return target
        value = evaluate(formula, {})
        if value.value and not 1e-150 < abs(value.value) < 1e150:
            raise FormulaError("it is too large or too small")
        unit = unit_at_end(expect)
        if has_unit(formula) and unit_value(unit).dimension != value.dimension:
            unit = base_unit(value.dimension)
        return NumberTarget(value.value, unit_value(unit), unit, Fraction(str(rtol)))
    except FormulaError as error:
        raise InputError(f"cannot read the expected value '{expect[:80]}': {error}") from error


def check_answer(answer: str, expect: str, symbols: Sequence[str], rtol: float) -> Judgement:
    with np.errstate(all="ignore"):
        return judge(Cell(answer), _target_of(expect, symbols, rtol))
