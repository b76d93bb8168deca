"""The value of a formula, in exact fractions with a dimension."""

from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from functools import lru_cache, reduce

from klausurwerk.algebra import exact
from klausurwerk.algebra.arithmetic import Arithmetic
from klausurwerk.algebra.formula import At, Bracket, Formula, FormulaError, Integral, Series, StandsFor
from klausurwerk.algebra.functions import Function
from klausurwerk.algebra.parser import parse_unit
from klausurwerk.algebra.units import NONE, PI, UNITS, Quantity

Values = Mapping[str, Quantity]
Functions = Callable[[At | Integral], Quantity]


class DimensionError(FormulaError):
    """Quantities of different dimension are added, or one stands where a plain number belongs."""


def evaluate(formula: Formula, values: Values, functions: Functions | None = None) -> Quantity:
    """The value of the formula in kN, m and K, with its dimension. Raises `FormulaError` if it has none.

    `values` are those of its symbols. `functions` gives the value of a node such as w''(l) or an integral.

    >>> from klausurwerk.algebra.parser import notation
    >>> values = {"q": evaluate(notation("3 kN"), {}), "l": unit_value("cm")}
    >>> moment = evaluate(notation("q l / 2"), values)
    >>> moment.value, moment.dimension == unit_value("kNm").dimension
    (Fraction(3, 200), True)
    """
    return _Quantities(values, functions).value_of(formula)


@lru_cache(maxsize=256)
def unit_value(unit: str) -> Quantity:
    """One of a unit such as N/mm^2, in base units. No unit is the number 1."""
    return evaluate(parse_unit(unit), {})


class _Quantities(Arithmetic[Quantity]):
    def __init__(self, values: Values, functions: Functions | None) -> None:
        self._values, self._functions = values, functions

    def symbol(self, name: str) -> Quantity:
        if name in self._values:
            return self._values[name]
        if name == "pi":
            return Quantity(PI)
        raise FormulaError(f"{name} has no value")

    def number(self, value: Fraction) -> Quantity:
        return Quantity(value)

    def unit(self, name: str) -> Quantity:
        return UNITS[name]

    def negative(self, operand: Quantity) -> Quantity:
        return Quantity(-operand.value, operand.dimension)

    def sum(self, terms: Iterator[Quantity]) -> Quantity:
        return _total(list(terms))

    def product(self, factors: Iterator[Quantity]) -> Quantity:
        return reduce(_times, factors)

    def quotient(self, top: Quantity, bottom: Quantity) -> Quantity:
        return _times(top, _power(bottom, Fraction(-1)))

    def power(self, base: Quantity, exponent: Quantity) -> Quantity:
        return _power(base, _plain_number(exponent))

    def call(self, function: Function, argument: Quantity) -> Quantity:
        if function.unit_power is None:
            return Quantity(function.in_fractions(_plain_number(argument)))
        return Quantity(function.in_fractions(argument.value), argument.dimension.power(function.unit_power))

    def special(self, formula: Formula) -> Quantity:
        match formula:
            case Series(_, terms):
                return self.sum(map(self.value_of, terms))
            case Bracket(base, order):
                inner = self.value_of(base)
                return Quantity(inner.value**order if inner.value > 0 else Fraction(0), inner.dimension.power(order))
            case StandsFor(_, value):
                return self.value_of(value)
            case At() | Integral() if self._functions is not None:
                return self._functions(formula)
        raise FormulaError("a function of the problem has no value here")


def _plain_number(quantity: Quantity) -> Fraction:
    if quantity.dimension != NONE:
        raise DimensionError("a unit stands where a plain number belongs")
    return quantity.value


def _total(terms: list[Quantity]) -> Quantity:
    """The sum. A term that is zero may have any dimension."""
    dimensions = {term.dimension for term in terms if term.value}
    if len(dimensions) > 1:
        raise DimensionError("terms of different dimension are added")
    total = Fraction(0)
    for term in terms:
        total = exact.bounded(total + term.value)
    if dimensions:
        return Quantity(total, dimensions.pop())
    return Quantity(total, terms[0].dimension if terms else NONE)


def _times(left: Quantity, right: Quantity) -> Quantity:
    return Quantity(exact.bounded(left.value * right.value), left.dimension.times(right.dimension))


def _power(base: Quantity, exponent: Fraction) -> Quantity:
    unit_power = exponent.numerator if exponent.denominator == 1 else exponent  # an int is faster
    return Quantity(exact.power(base.value, exponent), base.dimension.power(unit_power))
