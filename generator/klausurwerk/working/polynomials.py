"""Polynomials along a member: their coefficients, and the zeros at which they change sign."""

from collections.abc import Sequence
from typing import NamedTuple

import sympy

from klausurwerk.algebra.givens import Givens
from klausurwerk.algebra.symbolic import Expr, expand, fraction, rational, tidy

_DIGITS = 30  # of a zero that has no closed form
_NOISE = 1e-12  # the share of a length within which a zero is taken to lie at the end
_LONGEST_DENOMINATOR = 9999


def coefficients(polynomial: Expr, variable: Expr) -> list[Expr]:
    """From the constant up to the last that is not zero.

    >>> x = sympy.Symbol("x")
    >>> coefficients((1 - x) * (1 + x), x), coefficients(x - x, x)
    ([1, 0, -1], [])
    """
    by_power: dict[int, Expr] = {}
    for term in sympy.Add.make_args(expand(sympy.S(polynomial))):
        factor, rest = term.as_independent(variable, as_Add=False)
        power = int(rest.as_base_exp()[1]) if rest.has(variable) else 0
        by_power[power] = by_power.get(power, 0) + factor
    found = [tidy(by_power.get(power, sympy.S.Zero)) for power in range(max(by_power) + 1)]
    while found and found[-1] == 0:
        found.pop()
    return found


def polynomial_of(factors: Sequence[Expr], variable: Expr) -> Expr:
    return sympy.Add(*(factor * variable**power for power, factor in enumerate(factors)))


def has_long_fraction(value: Expr) -> bool:
    """Whether it is better printed with decimals, as all that follows from a zero without a closed form."""
    return any(number.q > _LONGEST_DENOMINATOR for number in sympy.S(value).atoms(sympy.Rational))


class SignChange(NamedTuple):
    """`kind` says how the `place` is found: "linear", as a "root" of one number, "quadratic" or "numeric".

    `branch` is the sign in front of the root of a quadratic equation.
    """

    place: Expr
    kind: str
    branch: int = 1


def _zeros(factors: Sequence[Expr], length: Expr, givens: Givens) -> list[SignChange]:
    degree, sample = len(factors) - 1, givens.sample
    if degree < 1:
        return []
    constant = givens.reduce(-factors[0] / factors[-1])
    if degree == 1:
        return [SignChange(constant, "linear")]
    if not any(factors[1:-1]):
        if not sample(constant) > 0:
            return []
        if degree == 2:
            return [SignChange(givens.root(constant), "root")]
        if not (share := givens.reduce(constant / length**degree)).free_symbols:
            return [SignChange(sympy.root(share, degree) * length, "root")]
    if degree == 2:
        middle = givens.reduce(-factors[1] / (2 * factors[2]))
        if not sample(square := givens.reduce(middle**2 + constant)) > 0:
            return []
        return [SignChange(middle + branch * givens.root(square), "quadratic", branch) for branch in (-1, 1)]
    numbers = [rational(fraction(sample(factor * length**power))) for power, factor in enumerate(factors)]
    roots = sympy.Poly(numbers[::-1], sympy.Dummy()).real_roots(multiple=False)
    shares = (root if root.is_Rational else sympy.Rational(str(root.n(_DIGITS))) for root, count in roots if count % 2)
    return [SignChange(share * length, "numeric") for share in shares]


def sign_changes(factors: Sequence[Expr], length: Expr, givens: Givens) -> list[SignChange]:
    """Where the polynomial with these coefficients changes its sign between 0 and the length.

    Symbols without a value take generic ones for deciding that.

    >>> sign_changes([sympy.S(-4), sympy.S(0), sympy.S(1)], sympy.S(3), Givens())
    [SignChange(place=2, kind='root', branch=1)]
    """
    zeros = _zeros(factors, length, givens)
    return [each for each in zeros if _NOISE < float(givens.sample(each.place / length)) < 1 - _NOISE]
