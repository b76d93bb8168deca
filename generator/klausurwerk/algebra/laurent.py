"""Multiplies out sums of products of symbols, square roots of integers and π, many times faster than SymPy does.

Nearly every expression of the methods is of this kind. The result is the one that `sympy.expand` gives.
"""

from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache
from math import gcd
from typing import Any

import sympy

# The integer under the root, and the powers of the symbols by their names
Monomial = tuple[int, tuple[tuple[str, int], ...]]
Terms = dict[Monomial, int | Fraction]

_ONE: Monomial = (1, ())
_PI = "π"
_CACHE = 2**15


@lru_cache(maxsize=_CACHE)
def _product(left: Monomial, right: Monomial) -> tuple[int, Monomial]:
    powers = dict(left[1])
    for name, power in right[1]:
        powers[name] = powers.get(name, 0) + power
    common = gcd(left[0], right[0])
    return common, (left[0] * right[0] // common**2, tuple(sorted(item for item in powers.items() if item[1])))


def _times(left: Terms, right: Terms) -> Terms:
    result: Terms = {}
    for first, factor in left.items():
        for second, other in right.items():
            common, monomial = _product(first, second)
            value = factor * other * common if common > 1 else factor * other
            result[monomial] = result[monomial] + value if monomial in result else value
    return result


def _power(base: Any, exponent: Any) -> Terms | None:
    if exponent is sympy.S.Half and base.is_Integer and 0 < base.p < 2**15:  # SymPy has taken out all squares
        return {(base.p, ()): 1}
    if not exponent.is_Integer or (inner := terms_of(base)) is None:
        return None
    if base.is_Symbol or base is sympy.pi:
        return {(1, ((next(iter(inner))[1][0][0], exponent.p),)): 1}
    if exponent.p < 1:
        return None
    result = inner
    for _ in range(exponent.p - 1):
        result = _times(result, inner)
    return result


@lru_cache(maxsize=_CACHE)
def terms_of(expr: Any) -> Terms | None:
    """None for an expression of another kind. Callers must not change the result."""
    if expr.is_Rational:
        return {_ONE: expr.p if expr.q == 1 else Fraction(expr.p, expr.q)}
    if expr.is_Symbol or expr is sympy.pi:
        name = _PI if expr is sympy.pi else expr.name
        return {(1, ((name, 1),)): 1} if _variable(name) == expr else None
    if expr.is_Pow:
        return _power(*expr.args)
    if not (expr.is_Add or expr.is_Mul):
        return None
    result: Terms = {}
    for index, argument in enumerate(expr.args):
        if (part := terms_of(argument)) is None:
            return None
        if expr.is_Mul:
            result = _times(result, part) if index else part
            continue
        for monomial, value in part.items():
            result[monomial] = result[monomial] + value if monomial in result else value
    return result


@lru_cache(maxsize=_CACHE)
def _variable(name: str) -> Any:
    return sympy.pi if name == _PI else sympy.Symbol(name)


@lru_cache(maxsize=_CACHE)
def _factors(monomial: Monomial) -> tuple[Any, ...]:
    """In SymPy's order."""
    product = sympy.Mul(sympy.sqrt(monomial[0]), *(_variable(name) ** power for name, power in monomial[1]))
    return () if product is sympy.S.One else tuple(sympy.Mul.make_args(product))


def _summands(terms: Terms) -> Iterator[Any]:
    for monomial, value in terms.items():
        if value:
            number = () if value == 1 else (sympy.Rational(value.numerator, value.denominator),)
            yield sympy.Mul(*number, *_factors(monomial), evaluate=False)


def expression_of(terms: Terms) -> Any:
    return sympy.Add(*_summands(terms))
