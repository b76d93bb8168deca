"""Judges an answer that is a number, in exact arithmetic."""

import re
from fractions import Fraction
from math import log10
from typing import NamedTuple

import numpy as np

from klausurwerk.algebra.evaluate import evaluate
from klausurwerk.algebra.formula import Call, Formula, FormulaError, Num, Sym, has_unit, walk
from klausurwerk.algebra.units import PI, UNITS, Quantity, base_unit
from klausurwerk.algebra.vocabulary import typed
from klausurwerk.grading.reading import doubtful_readings, read_answer, stiffness_in_name
from klausurwerk.grading.verdict import Judgement, Value

_HUGE = Fraction(10) ** 200
_STEP_AGREEMENT = Fraction(1, 20)
_PLAIN = re.compile(r"-?[0-9]{1,20}(?:[.,][0-9]{1,20})?(?:e[-+]?[0-9]{1,2})?")
_THOUSANDS = re.compile(r"^-?[1-9][0-9]{0,2}[.,][0-9]{3}(?![0-9])")
_ANGLES = ("°", "deg", "rad")
_DEGREE = UNITS["°"]


class NumberTarget(NamedTuple):
    """Values are in kN, m and K. `unit` is that of the box. A zero's relative tolerance refers to `scale`."""

    value: Fraction
    unit: Quantity
    unit_name: str
    relative: Fraction
    absolute: Fraction = Fraction(0)
    period: Fraction | None = None
    scale: Fraction | None = None

    def hits(self, value: Fraction) -> bool:
        right, size = self.value, abs(self.value) or self.scale or 0
        if self.period:
            # Of the equivalent right values, the nearest counts, with its own tolerance: 164° as well as −15.7°.
            right += round((value - right) / self.period) * self.period
            size = max(size, min(abs(right), self.period))
        distance = abs(value - right)
        return distance <= self.relative * size or distance <= self.absolute

    def _meaning(self, formula: Formula) -> Quantity:
        quantity = evaluate(formula, {})
        if abs(quantity.value) > _HUGE:
            raise FormulaError("the number is too large")
        if has_unit(formula):
            return quantity
        # Whoever writes π/6 into a box for degrees means radians.
        in_radians = self.unit == _DEGREE and any(
            node == Sym("pi") or (isinstance(node, Call) and node.name == "arctan") for node in walk(formula)
        )
        return (
            quantity
            if in_radians and self.hits(quantity.value)
            else Quantity(quantity.value * self.unit.value, self.unit.dimension)
        )

    def _is_right(self, formula: Formula) -> bool:
        try:
            quantity = self._meaning(formula)
        except FormulaError:
            return False
        return quantity.dimension == self.unit.dimension and self.hits(quantity.value)

    def _mistake(self, formula: Formula, value: Fraction) -> Judgement:
        if self.hits(-value):
            return Judgement("sign_error", "sign")
        if not has_unit(formula) and self.unit_name in _ANGLES:
            degrees = self.unit == _DEGREE
            if self.hits(value * (180 / PI if degrees else PI / 180)):
                return Judgement(
                    "wrong", "angle", {"meant": "rad" if degrees else "°", "wanted": "°" if degrees else "rad"}
                )
        if value and self.value and not self.period:
            power = round(
                log10(abs(value.numerator * self.value.denominator))
                - log10(abs(value.denominator * self.value.numerator))
            )
            if power and self.hits(value / Fraction(10) ** power):
                return Judgement("wrong", "power", {"power": power})
        return Judgement("wrong", "off")

    def _quickly(self, text: str) -> Judgement | None:
        """Most answers are a bare number that is clearly right or clearly plain wrong, and need no exact arithmetic."""
        number, right, relative = float(text.replace(",", ".")), float(self.value), float(self.relative)
        value = np.float64(number * float(self.unit.value))
        if relative > 1e-9 and abs(value - right) < 0.99 * relative * abs(right):
            return Judgement("correct", "within", typed=Value(lambda _: value), probe=number)
        if self.absolute or self.unit_name in _ANGLES or not number or not right or _THOUSANDS.search(text):
            return None
        ratio = abs(float(value) / right)
        if relative < 0.3 and abs(ratio / 10.0 ** round(log10(ratio)) - 1) > 1.01 * relative + 1e-9:
            return Judgement(
                "wrong", "off", typed=Value(lambda _: value, abs(value) * _rounding(abs(number))), probe=number
            )
        return None

    def judge(self, text: str) -> Judgement:
        """Raises `FormulaError` for what cannot be read."""
        if _PLAIN.fullmatch(text) and (quick := self._quickly(text)):
            return quick
        others, steps = read_answer(text, typed())
        formula = next(others).formula
        quantity = self._meaning(formula)
        value = quantity.value
        for step in steps:
            earlier = self._meaning(step).value
            if abs(earlier - value) > _STEP_AGREEMENT * abs(value):
                raise FormulaError("the sides of the equation differ")
        if quantity.dimension != self.unit.dimension:
            details = {
                "found": base_unit(quantity.dimension) or "no unit",
                "wanted": self.unit_name or "a plain number",
            }
            judgement = Judgement("wrong", "dimension", details, probe=float(value))
        else:
            verdict = Judgement("correct", "within") if self.hits(value) else self._mistake(formula, value)
            number = np.float64(value)
            first = next((node.value for node in walk(formula) if isinstance(node, Num)), _HUGE)
            usable = Value(lambda _: number, abs(number) * _rounding(float(min(first, _HUGE))))
            judgement = verdict._replace(typed=usable, probe=float(value / self.unit.value))
        if judgement.verdict != "correct" and (
            stiffness_in_name(text)
            or any(map(self._is_right, [*(other.formula for other in others), *doubtful_readings(text, typed())]))
        ):
            return Judgement("review", "ambiguous")
        return judgement


def _rounding(number: float) -> float:
    """The relative error that rounding can have left. Fewer than three digits are taken for a round value."""
    mantissa = f"{number:.14e}".partition("e")[0].rstrip("0")
    return 0.5 * 10.0 ** -max(2, len(mantissa) - 2) / float(mantissa) if number else 0.0
