"""Judges an answer that is a number, in exact arithmetic."""

import re
from collections.abc import Collection, Iterator
from contextlib import suppress
from fractions import Fraction
from math import log10
from typing import NamedTuple

import numpy as np

from klausurwerk.algebra.evaluate import evaluate
from klausurwerk.algebra.formula import (
    Call,
    Formula,
    FormulaError,
    Frac,
    Num,
    Product,
    Sym,
    Unit,
    integer,
    rebuild,
    walk,
)
from klausurwerk.algebra.functions import FUNCTIONS, states_unit
from klausurwerk.algebra.parser import parse_unit
from klausurwerk.algebra.units import MASS, PI, TEMPERATURE, UNITS, Dimension, Quantity, base_unit
from klausurwerk.grading.answer.verdict import Judgement, Value
from klausurwerk.typeset.lower import is_unit

_HUGE = Fraction(10) ** 200
_STEP_AGREEMENT = Fraction(1, 20)  # the share by which a step of an equation may differ from its result
_FLOAT_MARGIN = 0.01  # within this share of the tolerance's bound, exact arithmetic decides
_FLOAT_NOISE = 1e-9
_WIDE_TOLERANCE = 0.3  # from here on, exact arithmetic decides all that is not clearly right
_PLAIN = re.compile(r"(?!-?10e)-?[0-9]{1,20}(?:[.,][0-9]{1,20})?(?:e[-+]?[0-9]{1,2})?")
_THOUSANDS = re.compile(r"^-?[1-9][0-9]{0,2}[.,][0-9]{3}(?![0-9])")
_ANGLES = ("°", "deg", "rad")
_DEGREE = UNITS["°"]
_RATE = Dimension(time=-1)
_FULL_TURN = Product((integer(2), Sym("pi")))


def unit_at_end(text: str) -> str:
    """The N/mm² of -80 N/mm², or "" if the text does not end in a unit."""
    for start in re.finditer(r"(?<![^\W\d])[^\W\d]|[°%‰]|(?<=\s)1/", text):
        with suppress(FormulaError):
            if is_unit(parse_unit(unit := text[start.start() :].strip())):
                return unit
    return ""


def _counted_by(unit: Formula) -> str | None:
    """What a rate counts: "turns" for Hz, U/min and 1/min, "angle" for rad/s, and None for 1/s, which is both."""
    names = {node.name for node in walk(unit) if isinstance(node, Unit)}
    if names & {"rad", "mrad", "°"}:
        return "angle"
    return "turns" if names & {"Hz", "U", "min"} else None


def _in_degrees(formula: Formula) -> Formula:
    """The formula with each inverse function as a calculator gives it that is set to degrees."""
    formula = rebuild(formula, _in_degrees)
    if isinstance(formula, Call) and FUNCTIONS[formula.name].gives_angle:
        return Frac(Product((formula, integer(180))), Sym("pi"))
    return formula


def _in_kelvin(formula: Formula) -> Formula:
    return Unit("K") if formula == Unit("°") else rebuild(formula, _in_kelvin)


class NumberTarget(NamedTuple):
    """Values are in kN, m and K. `unit` is that of the box. A zero's relative tolerance refers to `scale`.

    `label` is the symbol in front of the box and `givens` are those of the problem, where they are known.
    """

    value: Fraction
    unit: Quantity
    unit_name: str
    relative: Fraction
    absolute: Fraction = Fraction(0)
    period: Fraction | None = None
    scale: Fraction | None = None
    label: str = ""
    givens: Collection[str] = ()

    @property
    def symbols(self) -> tuple[str, ...]:
        """The symbols that an answer may use."""
        return ()

    @property
    def is_positive(self) -> bool:
        return self.value > 0

    def hits(self, value: Fraction) -> bool:
        right, size = self.value, abs(self.value) or self.scale or 0
        if self.period:
            # Of the equivalent right values, the nearest counts, with its own tolerance: 164° as well as −15.7°.
            right += round((value - right) / self.period) * self.period
            size = max(size, min(abs(right), self.period))
        distance = abs(value - right)
        return distance <= self.relative * size or distance <= self.absolute

    def _rate_counts(self) -> str | None:
        """What the box counts if it asks for a rate: its unit tells, or else its label."""
        stem = self.label.partition("_")[0]
        by_label = "angle" if stem.lower() == "omega" else "turns" if stem in ("f", "n") else None
        return _counted_by(parse_unit(self.unit_name)) or by_label

    def meanings(self, formula: Formula) -> Iterator[Formula]:
        """What the formula says in this box, the likeliest first. There is more than one if 2π may be missing."""
        if self.unit.dimension == _RATE and states_unit(formula):
            written, asked = _counted_by(formula), self._rate_counts()
            as_angle, as_turns = Product((formula, _FULL_TURN)), Frac(formula, _FULL_TURN)
            if (written, asked) == ("turns", "angle"):
                return iter((as_angle, formula))
            if (written, asked) == ("angle", "turns"):
                return iter((as_turns, formula))
            if (written, asked) == (None, "turns"):
                return iter((formula, as_turns))
            if (written, asked) == ("turns", None):
                if self.is_right(as_angle) or self.is_right(formula):
                    raise FormulaError("the box does not say whether it counts turns or radians, so 2π is open")
                return iter((as_angle, formula))
        if self.unit.dimension == TEMPERATURE:
            return iter((_in_kelvin(formula),))
        if self.unit == _DEGREE:
            return iter(dict.fromkeys((formula, _in_degrees(formula))))
        return iter((formula,))

    def doubt_about(self, formula: Formula, text: str) -> str | None:
        """Why an answer that is not right is for a person to judge: a unit in it may be a symbol, or a weight."""
        if not states_unit(formula) or (found := self._quantity(formula).dimension) == self.unit.dimension:
            return None
        for word in re.findall(r"[^\W\d]+", text):
            if word in self.givens or word in ("t", "n"):
                return f"{word} may be a symbol or a unit"
        if found.force > 1:
            return "it has two units of force"
        return "a mass may stand for its weight" if found == MASS else None

    def _quantity(self, formula: Formula) -> Quantity:
        quantity = evaluate(formula, {})
        if abs(quantity.value) > _HUGE:
            raise FormulaError("the number is too large")
        if states_unit(formula):
            return quantity
        # Whoever writes π/6 into a box for degrees means radians.
        in_radians = self.unit == _DEGREE and any(
            node == Sym("pi") or (isinstance(node, Call) and FUNCTIONS[node.name].gives_angle) for node in walk(formula)
        )
        return (
            quantity
            if in_radians and self.hits(quantity.value)
            else Quantity(quantity.value * self.unit.value, self.unit.dimension)
        )

    def is_right(self, formula: Formula) -> bool:
        try:
            quantity = self._quantity(formula)
        except FormulaError:
            return False
        return quantity.dimension == self.unit.dimension and self.hits(quantity.value)

    def leads_to(self, step: Formula, result: Formula) -> bool:
        """Whether a step of an equation agrees with its result, which may be rounded."""
        earlier, value = self._quantity(step).value, self._quantity(result).value
        lost_by_rounding = self.is_right(step) and not self.is_right(result)
        return abs(earlier - value) <= _STEP_AGREEMENT * abs(value) and not lost_by_rounding

    def _mistake(self, formula: Formula, value: Fraction) -> Judgement:
        if self.hits(-value):
            return Judgement("sign_error", "sign")
        if not states_unit(formula) and self.unit_name in _ANGLES:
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

    def judge_quickly(self, text: str) -> Judgement | None:
        """Judge in floats a bare number that is clearly right or clearly plain wrong. None for any other answer.

        Most answers are of that kind, and need no exact arithmetic.
        """
        if not _PLAIN.fullmatch(text):
            return None
        number, right, relative = float(text.replace(",", ".")), float(self.value), float(self.relative)
        value = np.float64(number * float(self.unit.value))
        if relative > _FLOAT_NOISE and abs(value - right) < (1 - _FLOAT_MARGIN) * relative * abs(right):
            return Judgement("correct", "within", typed=Value(lambda _: value), probe=number)
        if self.absolute or self.unit_name in _ANGLES or not number or not right or _THOUSANDS.search(text):
            return None
        ratio = abs(float(value) / right)
        if relative < _WIDE_TOLERANCE and _off_a_power_of_ten(ratio) > (1 + _FLOAT_MARGIN) * relative + _FLOAT_NOISE:
            return Judgement(
                "wrong", "off", typed=Value(lambda _: value, abs(value) * _rounding(abs(number))), probe=number
            )
        return None

    def value_of(self, formula: Formula) -> Value | None:
        """The value of an answer, to calculate on with. None if it has another dimension than the box."""
        quantity = self._quantity(formula)
        if quantity.dimension != self.unit.dimension:
            return None
        number = np.float64(quantity.value)
        first = next((node.value for node in walk(formula) if isinstance(node, Num)), _HUGE)
        return Value(lambda _: number, abs(number) * _rounding(float(min(first, _HUGE))))

    def judge(self, formula: Formula) -> Judgement:
        """Judge one reading of an answer. Raises `FormulaError` if it has no value."""
        value, dimension = self._quantity(formula)
        if dimension != self.unit.dimension:
            details = {"found": base_unit(dimension) or "no unit", "wanted": self.unit_name or "a plain number"}
            return Judgement("wrong", "dimension", details, probe=float(value))
        verdict = Judgement("correct", "within") if self.hits(value) else self._mistake(formula, value)
        return verdict._replace(typed=self.value_of(formula), probe=float(value / self.unit.value))


def _off_a_power_of_ten(ratio: float) -> float:
    """The share by which a positive number differs from the nearest power of ten."""
    return abs(ratio / 10.0 ** round(log10(ratio)) - 1)


def _rounding(number: float) -> float:
    """The relative error that rounding can have left. Fewer than three digits are taken for a round value."""
    mantissa = f"{number:.14e}".partition("e")[0].rstrip("0")
    return 0.5 * 10.0 ** -max(2, len(mantissa) - 2) / float(mantissa) if number else 0.0
