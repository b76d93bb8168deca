"""The value of a formula at many points at once, in floating point. A unit counts as its factor to kN, m and K.

Where a formula has no real value, the result is not finite. Callers silence NumPy's warnings about that.
"""

import operator
from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from functools import cache, cached_property, lru_cache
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
    children,
    symbol_names,
)
from klausurwerk.algebra.units import UNITS

Floats: TypeAlias = Any  # a NumPy float, or an array with one for each point
Points = Mapping[str, Floats]
Function = Callable[[Points], Floats]

POINTS = 24
SLOT = "ǂ"  # starts the name of a symbol that stands for a number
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
    first, *rest = map(_as_function, parts)
    if len(rest) == 1:
        second = rest[0]
        return lambda points: operation(first(points), second(points))

    def value(points: Points) -> Floats:
        result = first(points)
        for part in rest:
            result = operation(result, part(points))
        return result

    return value


def _applied(outer: Callable[[Floats], Floats], argument: Formula) -> Function:
    inner = _as_function(argument)
    return lambda points: outer(inner(points))


def _float(number: Fraction) -> float:
    return number.numerator / number.denominator if number.numerator.bit_length() < 1000 else np.inf


# A table is several times faster than `match`, and a cohort has some 100,000 formulas.
_BY_KIND: dict[type, Callable[[Any], Function]] = {
    Sym: lambda node: _symbol(node.name),
    Num: lambda node: _constant(_float(node.value)),
    Unit: lambda node: _constant(float(UNITS[node.name].value)),
    Sum: lambda node: _chain(operator.add, node.terms),
    Product: lambda node: _chain(operator.mul, node.factors),
    Frac: lambda node: _chain(operator.truediv, (node.top, node.bottom)),
    Power: lambda node: _chain(operator.pow, (node.base, node.exponent)),
    Neg: lambda node: _applied(operator.neg, node.operand),
    Call: lambda node: _applied(_CALLS[node.name], node.argument),
}


def _as_function(formula: Formula) -> Function:
    """Nested closures, because a formula of the key is evaluated many times."""
    if (make := _BY_KIND.get(type(formula))) is None:
        raise FormulaError("a function of the problem has no place here")
    return make(formula)


def _uncancelled(formula: Formula) -> Formula | None:
    """With the absolute value of each term. None if it has no sum of symbols."""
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
        self.formula, self.value = formula, _as_function(formula)

    @cached_property
    def names(self) -> list[str]:
        return _names(self.formula)

    @cached_property
    def _size(self) -> Function | None:
        uncancelled = _uncancelled(self.formula)
        return None if uncancelled is None else _as_function(uncancelled)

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
