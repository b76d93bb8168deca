"""Keeps results short whose numbers hold roots, π or angles. All symbols count as positive."""

from functools import lru_cache

import sympy
from sympy.utilities.iterables import sift

from klausurwerk.algebra.numbers import rounded
from klausurwerk.algebra.symbolic import Expr, expand, fraction, is_unwieldy, rational, tidy

_LONGEST = 14  # operations in a number that is kept exact
_DIGITS = 16  # that are kept of a longer one
_NEAT_TOP, _NEAT_BOTTOM = 10**4, 1000  # a fraction reads well if its numerator and denominator are less


@lru_cache(maxsize=2**14)
def _split(term: Expr) -> tuple[Expr, Expr]:
    numbers, others = sift(sympy.Mul.make_args(term), lambda factor: not factor.free_symbols, binary=True)
    return sympy.Mul(*numbers), sympy.Mul(*others, evaluate=False)


def by_monomial(expr: Expr) -> dict[Expr, Expr]:
    """The number in front of each product of symbols."""
    found: dict[Expr, Expr] = {}
    for term in sympy.Add.make_args(sympy.S(expr)):
        number, monomial = _split(term)
        found[monomial] = found[monomial] + number if monomial in found else number
    return found


def _short(number: Expr) -> Expr:
    if not number.is_Rational and sympy.count_ops(number) <= 4 * _LONGEST:
        number = min(number, expand(number), key=sympy.count_ops)
    return number if sympy.count_ops(number) <= _LONGEST else rational(rounded(fraction(number), _DIGITS))


def _collected(expr: Expr) -> Expr:
    if expr.is_Atom or expr.is_number:
        return expr
    parts = list(map(_collected, expr.args))
    # Before the power is rebuilt, because SymPy then splits a rational factor off it.
    if expr.is_Pow and expr.exp.q == 2 and len(terms := by_monomial(parts[0])) == 1:
        ((monomial, number),) = terms.items()
        if all(base.is_Symbol and power % 2 == 0 for base, power in monomial.as_powers_dict().items()):
            return number**expr.exp * sympy.Mul(*(b ** (p * expr.exp) for b, p in monomial.as_powers_dict().items()))
    return sympy.Add(*(number * monomial for monomial, number in by_monomial(expr.func(*parts)).items()))


def condensed(expr: Expr) -> Expr:
    """The expression with like terms collected, and a number that has grown long replaced by its first digits."""
    expr = _collected(sympy.S(expr))
    if len(by_monomial(expr)) > 1 or any(each.free_symbols for each in expr.atoms(sympy.Add)):
        expr = tidy(expr) if is_unwieldy(expr) else expand(expr)
    return sympy.Add(*(_short(number) * monomial for monomial, number in by_monomial(expr).items()))


def is_rough(expr: Expr) -> bool:
    """Whether a number in it is better printed as a decimal than as a fraction with a root or a power of π."""

    def is_neat(number: Expr) -> bool:
        ratio, rest = number.as_coeff_Mul()
        plain = (
            (rest**2).is_Integer or (rest.is_Pow and rest.base == sympy.pi and rest.exp.is_Integer) or rest == sympy.pi
        )
        return bool(plain and abs(ratio.p) < _NEAT_TOP and ratio.q < _NEAT_BOTTOM)

    return not all(map(is_neat, by_monomial(expr).values()))
