"""Numbers as they are printed: four significant digits, halves rounded away from zero."""

from fractions import Fraction
from functools import lru_cache
from math import floor

from klausurwerk.algebra.formula import ZERO, Formula, Neg, Num, Power, Product, integer, walk
from klausurwerk.algebra.parser import parse_unit

DIGITS = 4
_TEN = Fraction(10)
_DIGITS_PER_BIT = 0.30103
_LEAST_PLAIN_POWER, _GREATEST_PLAIN_POWER = -3, 5  # 0,001 to 999 900 are printed without a power of ten
_STAND_IN_ERROR = _TEN**-30  # the relative error allowed to a fraction that stands in for an irrational number


@lru_cache(maxsize=4096)
def magnitude(value: Fraction) -> int:
    """The power of ten of the leading digit."""
    value = abs(value)
    guess = floor((value.numerator.bit_length() - value.denominator.bit_length()) * _DIGITS_PER_BIT) - 1
    while _TEN ** (guess + 1) <= value:
        guess += 1
    while _TEN**guess > value:
        guess -= 1
    return guess


@lru_cache(maxsize=4096)
def rounded(value: Fraction, digits: int = DIGITS) -> Fraction:
    if value == 0:
        return value
    step = _TEN ** (magnitude(value) - digits + 1)
    return (1 if value > 0 else -1) * floor(abs(value) / step + Fraction(1, 2)) * step


def is_exact(value: Fraction, digits: int = DIGITS) -> bool:
    """Whether printing loses nothing, the error of a stand-in for an irrational number aside."""
    return abs(rounded(value, digits) - value) <= abs(value) * _STAND_IN_ERROR


def to_digits(value: Fraction, digits: int = DIGITS) -> Num:
    """A positive number, rounded to so many significant digits."""
    shown = rounded(value, digits)
    return Num(shown) if is_exact(value, digits) else Num(shown, max(0, digits - 1 - magnitude(shown)), value)


@lru_cache(maxsize=4096)
def decimal(value: Fraction, digits: int = DIGITS) -> Formula:
    """The number to print, with a power of ten when it is very large or small."""
    if value == 0:
        return ZERO
    power = magnitude(rounded(value, digits))
    number: Formula = to_digits(abs(value), digits)
    if not _LEAST_PLAIN_POWER <= power <= _GREATEST_PLAIN_POWER:
        number = Product((to_digits(abs(value) / _TEN**power, digits), Power(integer(10), integer(power))), dotted=True)
    return Neg(number) if value < 0 else number


def has_rounded(formula: Formula) -> bool:
    """Whether a number in the formula is a rounded one."""
    return any(isinstance(node, Num) and node.unrounded for node in walk(formula))


def digits_of(number: Num) -> tuple[str, str]:
    """The digits before and after the decimal sign."""
    places, (top, bottom) = number.places, number.value.as_integer_ratio()
    while 10**places % bottom:
        places += 1
    text = str(top * 10**places // bottom).rjust(places + 1, "0")
    return text[: len(text) - places], text[len(text) - places :]


def with_decimal_comma(text: str) -> str:
    """The text with a comma for each decimal point. It must hold no other points.

    >>> with_decimal_comma(f"{2.5:.2f} kN")
    '2,50 kN'
    """
    return text.replace(".", ",")


def german(value: Fraction | float) -> str:
    """A short number for running text, such as 2,5."""
    return with_decimal_comma(f"{float(value):.6g}")


def with_unit(number: Formula, unit: str) -> Formula:
    if not unit:
        return number
    if isinstance(number, Neg):
        return Neg(with_unit(number.operand, unit))
    return Product((number, parse_unit(unit)))


def json_number(value: Fraction) -> int | float:
    return int(value) if value.denominator == 1 else float(value)
