"""A SymPy expression as a person writes it: loads before lengths, falling powers of x, like terms collected."""

import re
from fractions import Fraction
from functools import lru_cache
from math import lcm

import sympy

from klausurwerk.algebra.condense import by_monomial
from klausurwerk.algebra.formula import (
    ONE,
    ZERO,
    Call,
    Formula,
    Frac,
    Neg,
    Power,
    Sum,
    Sym,
    add,
    integer,
    multiply,
    negate,
    rebuild,
    symbol_names,
)
from klausurwerk.algebra.numbers import decimal
from klausurwerk.algebra.plain import plain
from klausurwerk.algebra.symbolic import SYMPY_FUNCTIONS, Expr, fraction

_FUNCTION_NAMES = {function: name for name, function in SYMPY_FUNCTIONS.items()}
_COORDINATE = re.compile(r"x(_\d+)?|s_\d+")
_CONSTANT = re.compile(r"C_\d+")
_ORDER = tuple(
    re.compile(pattern)
    for pattern in (
        r"[qpFPGM](_?\d+)?",
        r"(?!E[AI]?(_|$)|[AI](_\d+)?$|Delta)[A-Z].*",
        "E.*",
        "[AI].*",
        "alpha.*",
        "Delta.*",
    )
)
_LENGTH_RANK = len(_ORDER)


@lru_cache(maxsize=4096)
def _rank(name: str) -> tuple[int, list[str]]:
    """The sort key of a symbol: loads, unknown forces, stiffness, temperature, lengths, coordinates."""
    rank = next((index for index, pattern in enumerate(_ORDER) if pattern.fullmatch(name)), _LENGTH_RANK)
    natural = [part.rjust(6, "0") if part.isdigit() else part for part in re.split(r"(\d+)", name)]
    return (_LENGTH_RANK + 1 if _COORDINATE.fullmatch(name) else rank), natural


@lru_cache(maxsize=4096)
def _factor_order(factor: Expr) -> tuple[int, list[str]]:
    base = factor.as_base_exp()[0]
    if base.is_Symbol:
        return _rank(base.name)
    return (-1 if base.is_number else _LENGTH_RANK + 2), [str(base)]


@lru_cache(maxsize=8192)
def _term_order(monomial: Expr) -> tuple[object, ...]:
    powers = {base.name: power for base, power in monomial.as_powers_dict().items() if base.is_Symbol}
    degree = sum(power for name, power in powers.items() if _COORDINATE.fullmatch(name))
    ranked = sorted((_rank(name), -power) for name, power in powers.items())
    return -degree, monomial == 1, ranked, str(monomial)


@lru_cache(maxsize=8192)
def arrange(expr: Expr, *, decimals: bool = False) -> Formula:
    """The formula of an expression. With `decimals`, coefficients are rounded numbers instead of fractions.

    >>> from klausurwerk.algebra.symbolic import symbol
    >>> q, a, x = symbol("q"), symbol("a"), symbol("x")
    >>> moment = 3 * a * q * x / 8 - q * x**2 / 2
    >>> plain(arrange(moment))
    '-q*x^2/2 + 3*q*a*x/8'
    >>> plain(arrange(moment, decimals=True))
    '-0.5*q*x^2 + 0.375*q*a*x'
    """
    return _positive_first(_in_order(expr, decimals))


def _positive_first(formula: Formula) -> Formula:
    """The formula with l - a for -a + l.

    A polynomial in a coordinate keeps its falling powers unless it is linear, and a constant of integration stays last.
    """
    formula = rebuild(formula, _positive_first)
    if not isinstance(formula, Sum):
        return formula
    first = next((index for index, term in enumerate(formula.terms) if not isinstance(term, Neg)), 0)
    with_coordinate = [any(map(_COORDINATE.fullmatch, symbol_names(term))) for term in formula.terms]
    is_constant = _CONSTANT.fullmatch(plain(formula.terms[first]))
    if is_constant or (any(with_coordinate) and with_coordinate != [True, False]):
        return formula
    return Sum((formula.terms[first], *formula.terms[:first], *formula.terms[first + 1 :]))


@lru_cache(maxsize=8192)
def _in_order(expr: Expr, decimals: bool) -> Formula:
    collected = by_monomial(expr)
    return add(_term(collected[monomial], monomial, decimals) for monomial in sorted(collected, key=_term_order))


def factored(expr: Expr, *, decimals: bool = False) -> Formula:
    """Like `arrange`, with the loads and constants that all terms share pulled in front of a bracket."""
    terms = sympy.Add.make_args(sympy.S(expr))
    powers = [term.as_powers_dict() for term in terms]
    shared = sympy.Mul(
        *(
            base**power
            for base, power in powers[0].items()
            if base.is_Symbol and _rank(base.name)[0] < _LENGTH_RANK and all(other[base] == power for other in powers)
        )
    )
    if shared == 1 or len({term.as_independent(*term.free_symbols, as_Add=False)[1] for term in terms}) == 1:
        return arrange(expr, decimals=decimals)
    return multiply([arrange(shared), arrange(sympy.Add(*(term / shared for term in terms)), decimals=decimals)])


@lru_cache(maxsize=8192)
def as_text(expr: Expr) -> str:
    """The expression as a key holds it."""
    return plain(_in_order(expr, False))


@lru_cache(maxsize=2**14)
def _term(number: Expr, monomial: Expr, decimals: bool) -> Formula:
    if number == 0:
        return ZERO
    negative = bool(number.is_negative) if number.is_Rational else fraction(number) < 0
    bottom: list[Formula]
    if decimals:
        top, bottom = [decimal(abs(fraction(number)))], []
    else:
        top, bottom = _coefficient(-number if negative else number)
    above: list[Formula] = []
    below: list[Formula] = []
    behind: list[Formula] = []
    for factor in sorted(sympy.Mul.make_args(monomial), key=_factor_order) if monomial != 1 else []:
        base, power = factor.as_base_exp()
        coordinate = base.is_Symbol and _COORDINATE.fullmatch(base.name)
        (below if power < 0 else behind if coordinate else above).append(_power(base, abs(power), decimals))
    if below and not above:
        above, behind = behind, []
    if below and len(top) == 1 and isinstance(top[0], Sum):
        parts = [_over(top, bottom), _over(above, below), *behind]
    elif below or any(Sym("pi") == part for part in bottom):
        parts = [_over(top + above, bottom + below), *behind]
    else:
        parts = [_over(top, bottom), *above, *behind]
    term = multiply(parts)
    return negate(term) if negative else term


def _over(top: list[Formula], bottom: list[Formula]) -> Formula:
    return multiply(top) if multiply(bottom) == ONE else Frac(multiply(top), multiply(bottom))


def _coefficient(number: Expr) -> tuple[list[Formula], list[Formula]]:
    """A positive exact number as the factors above and below a fraction line."""
    if number.is_Add:
        shared = sympy.pi if all((term * sympy.pi).is_algebraic for term in number.args) else sympy.S.One
        denominator = lcm(*(int(term.as_coeff_Mul()[0].q) for term in number.args))
        terms = [term * denominator * shared for term in number.args]
        terms.sort(key=lambda term: (bool(term.as_coeff_Mul()[0] < 0), not term.is_Rational, str(term)))
        below = [integer(denominator), *([Sym("pi")] if shared != 1 else [])]
        return [add(_term(term, sympy.S.One, decimals=False) for term in terms)], below
    ratio, rest = number.as_coeff_Mul()
    top, bottom = [integer(int(ratio.p))], [integer(int(ratio.q))]
    for factor in (
        sorted(sympy.Mul.make_args(rest), key=lambda part: (part.has(sympy.pi), str(part))) if rest != 1 else []
    ):
        base, power = factor.as_base_exp()
        (bottom if power < 0 else top).append(_power(base, abs(power), decimals=False))
    return [part for part in top if part != ONE], bottom


@lru_cache(maxsize=4096)
def _power(base: Expr, power: Expr, decimals: bool) -> Formula:
    inner: Formula
    if base.is_Symbol or base == sympy.pi:
        inner = Sym(str(base))
    elif base.func in _FUNCTION_NAMES:
        inner = Call(_FUNCTION_NAMES[base.func], _in_order(base.args[0], decimals))
    else:
        inner = _in_order(base, decimals)
    exponent = Fraction(int(power.p), int(power.q))
    if exponent.denominator == 2:
        inner, exponent = Call("sqrt", inner), exponent * 2
    if exponent == 1:
        return inner
    return Power(inner, _over([integer(exponent.numerator)], [integer(exponent.denominator)]))
