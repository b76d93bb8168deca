"""The value of a formula, in exact fractions with a dimension."""

import math
from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import lru_cache

from klausurwerk.algebra.formula import (
    At,
    Bracket,
    Call,
    Formula,
    FormulaError,
    Frac,
    Integral,
    Neg,
    Num,
    Power,
    Product,
    Series,
    StandsFor,
    Sum,
    Sym,
    Unit,
)
from klausurwerk.algebra.parser import parse_unit
from klausurwerk.algebra.units import NONE, PI, UNITS, Quantity

MAX_EXPONENT = 300
_MAX_BITS = 20_000
_ROOT_SCALE = 10**50
_OF_NUMBERS: dict[str, Callable[[float], float]] = {
    "sin": math.sin, "cos": math.cos, "tan": math.tan, "arctan": math.atan, "arcsin": math.asin, "arccos": math.acos,
    "exp": math.exp, "ln": math.log,
}  # fmt: skip

Values = Mapping[str, Quantity]
Functions = Callable[[At | Integral], Quantity]


class DimensionError(FormulaError):
    """Quantities of different dimension are added, or one stands where a plain number belongs."""


def evaluate(formula: Formula, values: Values, functions: Functions | None = None) -> Quantity:
    def value_of(node: Formula) -> Quantity:
        match node:
            case Num(value):
                return Quantity(value)
            case Sym(name):
                if name in values:
                    return values[name]
                if name == "pi":
                    return Quantity(PI)
                raise FormulaError(f"{name} has no value")
            case Unit(name):
                return UNITS[name]
            case Neg(operand):
                inner = value_of(operand)
                return Quantity(-inner.value, inner.dimension)
            case Sum(terms) | Series(_, terms):
                return _total([value_of(term) for term in terms])
            case Product(factors):
                result = value_of(factors[0])
                for factor in factors[1:]:
                    result = _times(result, value_of(factor))
                return result
            case Frac(top, bottom):
                return _times(value_of(top), _power(value_of(bottom), Fraction(-1)))
            case Power(base, exponent):
                return _power(value_of(base), _plain(value_of(exponent)))
            case Call(name, argument):
                return _call(name, value_of(argument))
            case Bracket(base, order):
                inner = value_of(base)
                return Quantity(inner.value**order * (inner.value > 0), inner.dimension.power(order))
            case StandsFor(_, value):
                return value_of(value)
            case At() | Integral():
                if functions is None:
                    raise FormulaError("a function of the problem has no value here")
                return functions(node)

    return value_of(formula)


@lru_cache(maxsize=256)
def unit_value(unit: str) -> Quantity:
    """One of a unit such as N/mm^2, in base units. No unit is the number 1."""
    return evaluate(parse_unit(unit), {})


def _bounded(value: Fraction) -> Fraction:
    if value.numerator.bit_length() + value.denominator.bit_length() > _MAX_BITS:
        raise FormulaError("the numbers grow too large")
    return value


def _plain(quantity: Quantity) -> Fraction:
    if quantity.dimension != NONE:
        raise DimensionError("a unit stands where a plain number belongs")
    return quantity.value


def _total(terms: list[Quantity]) -> Quantity:
    dimensions = {term.dimension for term in terms if term.value}
    if len(dimensions) > 1:
        raise DimensionError("terms of different dimension are added")
    total = Fraction(0)
    for term in terms:
        total = _bounded(total + term.value)
    return Quantity(total, dimensions.pop() if dimensions else terms[0].dimension if terms else NONE)


def _times(left: Quantity, right: Quantity) -> Quantity:
    return Quantity(_bounded(left.value * right.value), left.dimension.times(right.dimension))


def _power(base: Quantity, exponent: Fraction) -> Quantity:
    value = base.value
    bits = value.numerator.bit_length() + value.denominator.bit_length()
    if abs(exponent) > MAX_EXPONENT or bits * abs(exponent) > _MAX_BITS:
        raise FormulaError("the power is too large")
    if value == 0 and exponent < 0:
        raise FormulaError("division by zero")
    if exponent.denominator == 1:
        return Quantity(value**exponent.numerator, base.dimension.power(exponent.numerator))
    if value < 0:
        raise FormulaError("root of a negative number")
    if exponent.denominator == 2:
        scaled = math.isqrt(value.numerator * value.denominator * _ROOT_SCALE**2)
        result = Fraction(scaled, value.denominator * _ROOT_SCALE) ** exponent.numerator
    else:
        result = _through_float(lambda number: math.pow(number, exponent), value)
    return Quantity(result, base.dimension.power(exponent))


def _through_float(function: Callable[[float], float], value: Fraction) -> Fraction:
    try:
        return Fraction(function(float(value)))
    except OverflowError as error:
        raise FormulaError("the numbers grow too large") from error
    except ValueError as error:
        raise FormulaError("a function has no value there") from error


def _call(name: str, argument: Quantity) -> Quantity:
    if name == "sqrt":
        return _power(argument, Fraction(1, 2))
    if name == "abs":
        return Quantity(abs(argument.value), argument.dimension)
    return Quantity(_through_float(_OF_NUMBERS[name], _plain(argument)))
