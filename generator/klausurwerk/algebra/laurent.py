"""Laurent polynomials, whose powers may be negative, as in 3 q l²/8 + √2 F/l.

They are plain dictionaries, which calculate several times faster than SymPy does. `expansion.py` multiplies out with
them, and the solver's rational functions are made of them. No function changes the polynomials that it is given.
"""

from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache
from math import gcd
from typing import NamedTuple


class Monomial(NamedTuple):
    """A term without its coefficient: √2 F/l is `Monomial((("F", 1), ("l", -1)), 2)`.

    `powers` is sorted by the variables' names, and has no power 0. `radicand` has no square as a factor.
    """

    powers: tuple[tuple[str, int], ...] = ()
    radicand: int = 1


Coefficient = int | Fraction
Polynomial = dict[Monomial, Coefficient]  # no coefficient is 0, so the number zero is {}

CACHE_SIZE = 2**15
_ONE = Monomial()


def ratio(top: Coefficient, bottom: Coefficient) -> Coefficient:
    """The quotient, as an `int` where possible, which is much faster than a fraction."""
    if type(top) is int and type(bottom) is int and not top % bottom:
        return top // bottom
    value = Fraction(top, bottom)
    return value.numerator if value.denominator == 1 else value


def constant(value: Coefficient) -> Polynomial:
    return {_ONE: value} if value else {}


def total(first: Polynomial, others: Iterable[Polynomial]) -> Polynomial:
    """The sum of them all."""
    result = dict(first)
    for other in others:
        for monomial, value in other.items():
            if monomial not in result:
                result[monomial] = value
            elif rest := result.pop(monomial) + value:
                result[monomial] = rest
    return result


@lru_cache(maxsize=CACHE_SIZE)
def _monomial_product(left: Monomial, right: Monomial) -> tuple[int, Monomial]:
    """The product, and in front of it the whole number that comes out of the roots: √2 √6 is 2 √3."""
    powers = dict(left.powers)
    for name, power in right.powers:
        powers[name] = powers.get(name, 0) + power
    whole = gcd(left.radicand, right.radicand)
    kept = sorted((name, power) for name, power in powers.items() if power)
    return whole, Monomial(tuple(kept), left.radicand * right.radicand // whole**2)


def product(left: Polynomial, right: Polynomial) -> Polynomial:
    result: Polynomial = {}
    for first, factor in left.items():
        for second, other in right.items():
            whole, monomial = _monomial_product(first, second)
            value = factor * other * whole if whole > 1 else factor * other
            if monomial not in result:
                result[monomial] = value
            elif rest := result.pop(monomial) + value:
                result[monomial] = rest
    return result


@lru_cache(maxsize=CACHE_SIZE)
def _monomial_quotient(top: Monomial, bottom: Monomial) -> Monomial:
    assert bottom.radicand == 1
    return _monomial_product(top, Monomial(tuple((name, -power) for name, power in bottom.powers)))[1]


def divided(top: Polynomial, monomial: Monomial, coefficient: Coefficient) -> Polynomial:
    """The polynomial divided by a single term, which holds no root."""
    return {_monomial_quotient(own, monomial): ratio(value, coefficient) for own, value in top.items()}
