"""The value of a formula at many points at once, in floating point. A unit counts as its factor to kN, m and K.

Where a formula has no real value, the result is not finite. Callers silence NumPy's warnings about that.
"""

import operator
from collections.abc import Callable, Iterable, Iterator, Mapping
from fractions import Fraction
from functools import cache, cached_property, lru_cache
from hashlib import shake_256
from typing import Any, TypeAlias

import numpy as np

from klausurwerk.algebra.arithmetic import Arithmetic
from klausurwerk.algebra.formula import (
    Call,
    Formula,
    FormulaError,
    Frac,
    Neg,
    Product,
    Sum,
    children,
    symbol_names,
)
from klausurwerk.algebra.functions import Function
from klausurwerk.algebra.units import UNITS

Floats: TypeAlias = Any  # a NumPy float, or an array with one for each point
Points = Mapping[str, Floats]
Compiled = Callable[[Points], Floats]  # a formula as a Python function of the points

POINTS = 24
SLOT = "ǂ"  # starts the name of a symbol that stands for a number
_MAX_BITS = 1000  # of a numerator that surely fits into a float


@cache
def seeded(name: str) -> Floats:
    """Values for a symbol between 0.1 and 10, the same on every machine. The spread lets each term of a sum count."""
    raw = np.frombuffer(shake_256(name.encode()).digest(4 * POINTS), dtype=">u4")
    return 10.0 ** (raw / 2**31 - 1)


def anywhere(values: Floats) -> bool:
    """Whether any value is true. `np.any` is slow for a single number."""
    return bool(np.count_nonzero(values) if isinstance(values, np.ndarray) else values)


def everywhere(values: Floats) -> bool:
    return bool(np.count_nonzero(values) == values.size if isinstance(values, np.ndarray) else values)


@lru_cache(maxsize=4096)
def _constant(value: float) -> Compiled:
    number = np.float64(value)
    return lambda _: number


@lru_cache(maxsize=256)
def _symbol(name: str) -> Compiled:
    def value(points: Points) -> Floats:
        if name not in points:
            raise FormulaError(f"{name} has no value")
        return points[name]

    return _constant(np.pi) if name == "pi" else value


def _chain(operation: Callable[[Floats, Floats], Floats], parts: Iterator[Compiled]) -> Compiled:
    """The parts, joined from left to right by the operation."""
    first, *rest = parts
    if len(rest) == 1:
        second = rest[0]
        return lambda points: operation(first(points), second(points))

    def value(points: Points) -> Floats:
        result = first(points)
        for part in rest:
            result = operation(result, part(points))
        return result

    return value


class _Compiler(Arithmetic[Compiled]):
    """Turns a formula into nested Python functions, because a formula of the key is evaluated many times."""

    def symbol(self, name: str) -> Compiled:
        return _symbol(name)

    def number(self, value: Fraction) -> Compiled:
        return _constant(value.numerator / value.denominator if value.numerator.bit_length() < _MAX_BITS else np.inf)

    def unit(self, name: str) -> Compiled:
        return _constant(float(UNITS[name].value))

    def negative(self, operand: Compiled) -> Compiled:
        return lambda points: -operand(points)

    def sum(self, terms: Iterator[Compiled]) -> Compiled:
        return _chain(operator.add, terms)

    def product(self, factors: Iterator[Compiled]) -> Compiled:
        return _chain(operator.mul, factors)

    def quotient(self, top: Compiled, bottom: Compiled) -> Compiled:
        return lambda points: top(points) / bottom(points)

    def power(self, base: Compiled, exponent: Compiled) -> Compiled:
        return lambda points: base(points) ** exponent(points)

    def call(self, function: Function, argument: Compiled) -> Compiled:
        in_floats = function.in_floats
        return lambda points: in_floats(argument(points))


_compiled = _Compiler().value_of


def _uncancelled(formula: Formula) -> Formula | None:
    """The formula with the absolute value of each term. None if it has no sum of symbols."""
    if isinstance(formula, Neg):
        return _uncancelled(formula.operand)
    if isinstance(formula, Frac):
        top = _uncancelled(formula.top)
        return top and Frac(top, Call("abs", formula.bottom))
    if not isinstance(formula, Sum | Product):
        return None
    parts = children(formula)
    inner = list(map(_uncancelled, parts))
    if not (any(inner) if isinstance(formula, Product) else _names(formula)):
        return None
    return type(formula)(tuple(new or Call("abs", old) for new, old in zip(inner, parts, strict=True)))


def _names(formula: Formula) -> list[str]:
    return [name for name in symbol_names(formula) if not name.startswith(SLOT)]


class Approximation:
    """A formula that is ready to be evaluated."""

    def __init__(self, formula: Formula) -> None:
        self.formula, self.value = formula, _compiled(formula)

    @cached_property
    def names(self) -> list[str]:
        return _names(self.formula)

    @cached_property
    def _size(self) -> Compiled | None:
        uncancelled = _uncancelled(self.formula)
        return None if uncancelled is None else _compiled(uncancelled)

    def size(self, points: Points, value: Floats | None = None) -> Floats:
        """The value if no terms cancelled. A share of it is a fair tolerance, also where the formula passes zero.

        Whoever has the `value` at those points spares working it out again.
        """
        return self._size(points) if self._size else abs(self.value(points) if value is None else value)


class Filled:
    """A formula that shares its `pattern` with others, from which it differs only in the numbers of its slots."""

    def __init__(self, pattern: Approximation, numbers: Points) -> None:
        self._pattern, self._numbers = pattern, numbers

    @property
    def names(self) -> list[str]:
        return self._pattern.names

    def value(self, points: Points) -> Floats:
        return self._pattern.value({**points, **self._numbers})

    def size(self, points: Points, value: Floats | None = None) -> Floats:
        return self._pattern.size({**points, **self._numbers}, value)


Evaluable = Approximation | Filled


def real_at(points: Points, formulas: Iterable[Evaluable]) -> Floats:
    """For each point, whether all the formulas have a real value there."""
    real = np.full(POINTS, True)
    for formula in formulas:
        real &= np.isfinite(formula.value(points))
    return real
