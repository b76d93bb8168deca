"""The value of a formula at many points at once, in floating point. A unit counts as its factor to kN, m and K."""

from collections.abc import Mapping
from functools import cache
from hashlib import shake_256
from typing import Any, TypeAlias

import numpy as np

from klausurwerk.algebra.formula import (
    Call,
    Formula,
    FormulaError,
    Frac,
    Neg,
    Num,
    Power,
    Product,
    Sum,
    Sym,
    Unit,
    symbol_names,
)
from klausurwerk.algebra.units import UNITS

Floats: TypeAlias = Any  # a NumPy float, or an array with one for each point
Points = Mapping[str, Floats]

POINTS = 24
_FUNCTIONS: dict[str, Any] = {
    "sqrt": np.sqrt,
    "abs": np.abs,
    "sin": np.sin,
    "cos": np.cos,
    "tan": np.tan,
    "arctan": np.arctan,
}


@cache
def seeded(name: str) -> Floats:
    """Values for a symbol between 0.1 and 10, the same on every machine. The spread lets each term of a sum count."""
    raw = np.frombuffer(shake_256(name.encode()).digest(4 * POINTS), dtype=">u4")
    return 10.0 ** (raw / 2**31 - 1)


def _value(node: Formula, points: Points) -> Floats:
    match node:
        case Sym(name):
            if name not in points and name != "pi":
                raise FormulaError(f"{name} has no value")
            return points.get(name, np.pi)
        case Num(number):
            return np.float64(number) if number.numerator.bit_length() < 1000 else np.float64("inf")
        case Product(factors):
            result = _value(factors[0], points)
            for factor in factors[1:]:
                result = result * _value(factor, points)
            return result
        case Frac(top, bottom):
            return np.divide(_value(top, points), _value(bottom, points))
        case Power(base, exponent):
            return np.power(_value(base, points), _value(exponent, points))
        case Neg(operand):
            return -_value(operand, points)
        case Sum(terms):
            return sum(_value(term, points) for term in terms)
        case Unit(name):
            return np.float64(UNITS[name].value)
        case Call(name, argument):
            return _FUNCTIONS[name](_value(argument, points))
    raise FormulaError("a function of the problem has no place here")


def _size(node: Formula, points: Points) -> Floats:
    match node:
        case Sum(terms) if symbol_names(node):
            return sum(_size(term, points) for term in terms)
        case Product(factors):
            result = _size(factors[0], points)
            for factor in factors[1:]:
                result = result * _size(factor, points)
            return result
        case Frac(top, bottom):
            return np.divide(_size(top, points), abs(_value(bottom, points)))
        case Neg(operand):
            return _size(operand, points)
    return abs(_value(node, points))


def approximate(formula: Formula, points: Points) -> Floats:
    """Not finite where the formula has no real value."""
    with np.errstate(all="ignore"):
        return _value(formula, points)


def term_size(formula: Formula, points: Points) -> Floats:
    """The value if no terms cancelled. A share of it is a fair tolerance, also where the formula passes zero."""
    with np.errstate(all="ignore"):
        return _size(formula, points)
