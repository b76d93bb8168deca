"""Judges an answer that is a number, in exact arithmetic."""

from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from klausurwerk.algebra.evaluate import evaluate
from klausurwerk.algebra.formula import Call, Formula, FormulaError, Num, Sym, has_unit, walk
from klausurwerk.algebra.numbers import magnitude, rounded
from klausurwerk.algebra.units import PI, UNITS, Quantity, base_unit
from klausurwerk.algebra.vocabulary import typed
from klausurwerk.grading.reading import read_answer
from klausurwerk.grading.verdict import Judgement, Value

_HUGE = Fraction(10) ** 200
_STEP_AGREEMENT = Fraction(1, 20)
_DEGREE = UNITS["°"]


@dataclass(frozen=True)
class NumberTarget:
    """`value`, `allowed` and `period` are in kN, m and K. `unit` is that of the box, and `unit_name` its text."""

    value: Fraction
    allowed: Fraction
    unit: Quantity
    unit_name: str
    period: Fraction | None = None
    relative: Fraction = Fraction(0)

    def hits(self, value: Fraction) -> bool:
        if not self.period:
            return abs(value - self.value) <= self.allowed
        # Of the equivalent right values, the nearest counts, with its own tolerance: 164° as well as −15.7°.
        nearest = self.value + round((value - self.value) / self.period) * self.period
        return abs(value - nearest) <= max(self.allowed, self.relative * min(abs(nearest), self.period))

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
        if not has_unit(formula) and self.unit_name in ("°", "deg", "rad"):
            degrees = self.unit == _DEGREE
            if self.hits(value * (180 / PI if degrees else PI / 180)):
                return Judgement(
                    "wrong", "angle", {"meant": "rad" if degrees else "°", "wanted": "°" if degrees else "rad"}
                )
        if value and self.value and not self.period:
            power = magnitude(3 * value / self.value)
            if power and self.hits(value / Fraction(10) ** power):
                return Judgement("wrong", "power", {"power": power})
        return Judgement("wrong", "off")

    def judge(self, text: str) -> Judgement:
        """Raises `FormulaError` for what cannot be read."""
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
            usable = Value(lambda _: number, abs(number) * _rounding(formula))
            judgement = replace(verdict, typed=usable, probe=float(value / self.unit.value))
        if judgement.verdict != "correct" and any(self._is_right(other.formula) for other in others):
            return Judgement("review", "ambiguous")
        return judgement


def _rounding(formula: Formula) -> float:
    """The relative error that rounding can have left. Fewer than three digits are taken for a round value."""
    number = next((node.value for node in walk(formula) if isinstance(node, Num)), Fraction(0))
    digits = next((digits for digits in range(3, 10) if rounded(number, digits) == number), None)
    return 0.5 * 10.0 ** (1 - digits) / float(number / Fraction(10) ** magnitude(number)) if number and digits else 0.0
