"""Calculates with fractions, and raises `FormulaError` before one grows so long that the work would take minutes."""

import math
from collections.abc import Callable
from fractions import Fraction

from klausurwerk.algebra.formula import FormulaError

_MAX_EXPONENT = 300
_MAX_BITS = 20_000  # of numerator and denominator together
_ROOT_SCALE = 10**50  # a square root has 50 digits or more


def _bits(value: Fraction) -> int:
    return value.numerator.bit_length() + value.denominator.bit_length()


def bounded(value: Fraction) -> Fraction:
    """The value itself, unless it has too many digits."""
    if _bits(value) > _MAX_BITS:
        raise FormulaError("the numbers grow too large")
    return value


def power(base: Fraction, exponent: Fraction) -> Fraction:
    """The power: exact for a whole exponent, to 50 digits for a half one, and else as precise as a float."""
    if abs(exponent) > _MAX_EXPONENT or _bits(base) * abs(exponent) > _MAX_BITS:
        raise FormulaError("the power is too large")
    if base == 0 and exponent < 0:
        raise FormulaError("division by zero")
    if exponent.denominator == 1:
        return base**exponent.numerator
    if base < 0:
        raise FormulaError("root of a negative number")
    if exponent.denominator == 2:
        scaled = math.isqrt(base.numerator * base.denominator * _ROOT_SCALE**2)
        return Fraction(scaled, base.denominator * _ROOT_SCALE) ** exponent.numerator
    return via_float(lambda number: math.pow(number, exponent))(base)


def square_root(value: Fraction) -> Fraction:
    return power(value, Fraction(1, 2))


def via_float(function: Callable[[float], float]) -> Callable[[Fraction], Fraction]:
    """Turn a function of floats, such as `math.sin`, into one of fractions."""

    def of_fraction(value: Fraction) -> Fraction:
        try:
            return Fraction(function(float(value)))
        except OverflowError as error:
            raise FormulaError("the numbers grow too large") from error
        except ValueError as error:
            raise FormulaError("a function has no value there") from error

    return of_fraction
