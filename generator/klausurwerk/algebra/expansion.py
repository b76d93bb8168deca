"""Multiplies out sums of products of symbols, square roots of integers and π, many times faster than SymPy does.

Nearly every expression of the methods is of this kind. It is turned into a Laurent polynomial and back, and the result
is the one that `sympy.expand` gives.
"""

from collections.abc import Iterator
from functools import lru_cache, reduce

import sympy

from klausurwerk.algebra.expression import Expr
from klausurwerk.algebra.laurent import CACHE_SIZE, Monomial, Polynomial, constant, product, ratio, total

_PI = "π"
_SQUARE_FREE_BELOW = 2**15  # SymPy takes all squares out of the root of a smaller integer


@lru_cache(maxsize=CACHE_SIZE)
def as_polynomial(expr: Expr) -> Polynomial | None:
    """The expression multiplied out, or None if it is of another kind. Callers must not change the result."""
    if expr.is_Rational:
        return constant(ratio(expr.p, expr.q))
    if expr.is_Symbol or expr is sympy.pi:
        return _power_of_variable(expr, 1)
    if expr.is_Pow:
        return _power(expr.base, expr.exp)
    if not (expr.is_Add or expr.is_Mul):
        return None
    parts = []
    for argument in expr.args:
        if (part := as_polynomial(argument)) is None:
            return None
        parts.append(part)
    return reduce(product, parts) if expr.is_Mul else total(parts[0], parts[1:])


def _power_of_variable(variable: Expr, exponent: int) -> Polynomial | None:
    """None for a symbol that its name does not give back, such as a dummy."""
    name = _PI if variable is sympy.pi else variable.name
    return {Monomial(((name, exponent),)): 1} if _variable(name) == variable else None


def _power(base: Expr, exponent: Expr) -> Polynomial | None:
    if exponent is sympy.S.Half and base.is_Integer and 0 < base.p < _SQUARE_FREE_BELOW:
        return {Monomial(radicand=base.p): 1}
    if not exponent.is_Integer:
        return None
    if base.is_Symbol or base is sympy.pi:
        return _power_of_variable(base, exponent.p)
    if exponent.p < 1 or (inner := as_polynomial(base)) is None:
        return None
    return reduce(product, [inner] * exponent.p)


@lru_cache(maxsize=CACHE_SIZE)
def _variable(name: str) -> Expr:
    return sympy.pi if name == _PI else sympy.Symbol(name)


@lru_cache(maxsize=CACHE_SIZE)
def _factors(monomial: Monomial) -> tuple[Expr, ...]:
    """The factors of the monomial, in SymPy's order."""
    whole = sympy.Mul(sympy.sqrt(monomial.radicand), *(_variable(name) ** power for name, power in monomial.powers))
    return () if whole is sympy.S.One else tuple(sympy.Mul.make_args(whole))


def _summands(polynomial: Polynomial) -> Iterator[Expr]:
    for monomial, value in polynomial.items():
        number = () if value == 1 else (sympy.Rational(value.numerator, value.denominator),)
        yield sympy.Mul(*number, *_factors(monomial), evaluate=False)


def as_expression(polynomial: Polynomial) -> Expr:
    return sympy.Add(*_summands(polynomial))
