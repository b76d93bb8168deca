"""The value of a formula at many points at once, in floating point. A unit counts as its factor to kN, m and K.

Where a formula has no real value, the result is not finite. Callers silence NumPy's warnings about that.
"""

import operator
from collections.abc import Callable, Mapping
from functools import cache, lru_cache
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
    walk,
)
from klausurwerk.algebra.units import UNITS

Floats: TypeAlias = Any  # a NumPy float, or an array with one for each point
Points = Mapping[str, Floats]
Function = Callable[[Points], Floats]

POINTS = 24
_CALLS: dict[str, Any] = {
    "sqrt": np.sqrt,
    "abs": np.abs,
    "sin": np.sin,
    "cos": np.cos,
    "tan": np.tan,
    "arctan": np.arctan,
    "arcsin": np.arcsin,
    "arccos": np.arccos,
    "exp": np.exp,
    "ln": np.log,
}


@cache
def seeded(name: str) -> Floats:
    """Values for a symbol between 0.1 and 10, the same on every machine. The spread lets each term of a sum count."""
    raw = np.frombuffer(shake_256(name.encode()).digest(4 * POINTS), dtype=">u4")
    return 10.0 ** (raw / 2**31 - 1)


def anywhere(values: Floats) -> bool:
    """Like `np.any`, which is slow for a single number."""
    return bool(np.count_nonzero(values) if isinstance(values, np.ndarray) else values)


def everywhere(values: Floats) -> bool:
    return bool(np.count_nonzero(values) == values.size if isinstance(values, np.ndarray) else values)


@lru_cache(maxsize=4096)
def _constant(value: float) -> Function:
    number = np.float64(value)
    return lambda _: number


@lru_cache(maxsize=256)
def _symbol(name: str) -> Function:
    def value(points: Points) -> Floats:
        if name not in points:
            raise FormulaError(f"{name} has no value")
        return points[name]

    return _constant(np.pi) if name == "pi" else value


def _chain(operation: Callable[[Floats, Floats], Floats], parts: tuple[Formula, ...]) -> Function:
    first, *rest = map(as_function, parts)

    def value(points: Points) -> Floats:
        result = first(points)
        for part in rest:
            result = operation(result, part(points))
        return result

    return value


def as_function(formula: Formula) -> Function:
    """Nested closures, because a formula of the key is evaluated many times."""
    match formula:
        case Sym(name):
            return _symbol(name)
        case Num(number):
            return _constant(number.numerator / number.denominator if number.numerator.bit_length() < 1000 else np.inf)
        case Product(factors):
            return _chain(operator.mul, factors)
        case Frac(top, bottom):
            above, below = as_function(top), as_function(bottom)
            return lambda points: above(points) / below(points)
        case Power(base, exponent):
            lower, upper = as_function(base), as_function(exponent)
            return lambda points: lower(points) ** upper(points)
        case Neg(operand):
            inner = as_function(operand)
            return lambda points: -inner(points)
        case Sum(terms):
            return _chain(operator.add, terms)
        case Unit(name):
            return _constant(float(UNITS[name].value))
        case Call(name, argument):
            outer, inner = _CALLS[name], as_function(argument)
            return lambda points: outer(inner(points))
    raise FormulaError("a function of the problem has no place here")


def _has_symbolic_sum(formula: Formula) -> bool:
    match formula:
        case Sum():
            return any(isinstance(node, Sym) and node.name != "pi" for node in walk(formula))
        case Product(factors):
            return any(map(_has_symbolic_sum, factors))
        case Frac(inner, _) | Neg(inner):
            return _has_symbolic_sum(inner)
    return False


def _uncancelled(formula: Formula) -> Formula:
    if not _has_symbolic_sum(formula):
        return Call("abs", formula)
    match formula:
        case Sum(parts) | Product(parts):
            return type(formula)(tuple(map(_uncancelled, parts)))
        case Frac(top, bottom):
            return Frac(_uncancelled(top), Call("abs", bottom))
    assert isinstance(formula, Neg)
    return _uncancelled(formula.operand)


class Approximation:
    """A formula that is ready to be evaluated."""

    def __init__(self, formula: Formula) -> None:
        self.formula, self.value = formula, as_function(formula)
        self._size: Function | None = None

    def size(self, points: Points) -> Floats:
        """The value if no terms cancelled. A share of it is a fair tolerance, also where the formula passes zero."""
        if self._size is None:
            value = self.value
            self._size = (
                as_function(_uncancelled(self.formula))
                if _has_symbolic_sum(self.formula)
                else lambda at: abs(value(at))
            )
        return self._size(points)
