"""The bridge to SymPy. Expressions are built node by node: no text reaches `sympify`, which calls `eval`."""

from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from functools import cache, lru_cache
from math import comb, perm, prod

import mpmath
import sympy

from klausurwerk.algebra.arithmetic import Arithmetic
from klausurwerk.algebra.expansion import as_expression, as_polynomial
from klausurwerk.algebra.expression import Expr as Expr  # others import it from here
from klausurwerk.algebra.formula import (
    Formula,
    FormulaError,
    Integral,
)
from klausurwerk.algebra.functions import FUNCTIONS, Function
from klausurwerk.algebra.units import UNITS

MAX_EXPONENT = 40
_MAX_BITS = 2000  # of a power of a number, numerator and denominator together
_MAX_EXPONENT_OF_E = 500
_DIGITS = 45  # of the fraction that stands in for an irrational number
_NEGLIGIBLE = 1e-150  # what is left where irrational terms cancel
_MOST_ROOTS = 3  # different square roots in a denominator that is made rational
_MOST_TERMS_TO_FACTOR = 8


# SymPy would take its own exp for a power of e, and ln for something to split up.
class Exp(sympy.Function):  # type: ignore[misc]
    def _eval_mpmath(self) -> tuple[object, tuple[Expr, ...]]:
        return mpmath.exp, self.args


class Ln(sympy.Function):  # type: ignore[misc]
    def _eval_mpmath(self) -> tuple[object, tuple[Expr, ...]]:
        return mpmath.log, self.args


_OWN_FUNCTIONS = {"Exp": Exp, "Ln": Ln}
SYMPY_FUNCTIONS = {
    name: _OWN_FUNCTIONS.get(function.in_sympy) or getattr(sympy, function.in_sympy)
    for name, function in FUNCTIONS.items()
}


@cache
def symbol(name: str) -> Expr:
    """The one symbol of that name. It carries no assumptions: signs come from `Givens`.

    >>> symbol("q_0") * symbol("l") / 2
    l*q_0/2
    """
    return sympy.Symbol(name)


def rational(value: Fraction | int | str) -> Expr:
    fraction = Fraction(value)
    return sympy.Rational(fraction.numerator, fraction.denominator)


@lru_cache(maxsize=4096)
def fraction(number: Expr) -> Fraction:
    """A SymPy number as a fraction; an irrational one to 45 digits."""
    if not number.is_Rational:
        number = sympy.Rational(number.evalf(_DIGITS, chop=_NEGLIGIBLE))
    return Fraction(int(number.p), int(number.q))


class _Expressions(Arithmetic[Expr]):
    def __init__(self, known: Mapping[str, Expr]) -> None:
        self._known = known

    def symbol(self, name: str) -> Expr:
        if name in self._known:
            return self._known[name]
        return sympy.pi if name == "pi" else symbol(name)

    def number(self, value: Fraction) -> Expr:
        return rational(value)

    def unit(self, name: str) -> Expr:
        return sympy.pi / 180 if name == "°" else rational(UNITS[name].value)

    def negative(self, operand: Expr) -> Expr:
        return -operand

    def sum(self, terms: Iterator[Expr]) -> Expr:
        return sympy.Add(*terms)

    def product(self, factors: Iterator[Expr]) -> Expr:
        return sympy.Mul(*factors)

    def quotient(self, top: Expr, bottom: Expr) -> Expr:
        return top * _power(bottom, sympy.S.NegativeOne)

    def power(self, base: Expr, exponent: Expr) -> Expr:
        return _power(base, exponent)

    def call(self, function: Function, argument: Expr) -> Expr:
        if function.name == "exp" and argument.is_number and abs(argument) > _MAX_EXPONENT_OF_E:
            raise FormulaError("the power is too large")
        return SYMPY_FUNCTIONS[function.name](argument)

    def special(self, formula: Formula) -> Expr:
        match formula:
            case Integral(body, variable, (low, high)):
                return definite(self.value_of(body), symbol(variable), self.value_of(low), self.value_of(high))
        return super().special(formula)


def to_sympy(formula: Formula, known: Mapping[str, Expr] | None = None) -> Expr:
    """The expression of a formula, with units as their factor to kN, m and K. `known` replaces symbols.

    >>> from klausurwerk.algebra.parser import notation
    >>> to_sympy(notation("q l^2 / 8"))
    l**2*q/8
    >>> to_sympy(notation("F + 500 kN sin(30°)"), known={"F": 2 * symbol("G")})
    2*G + 250
    """
    result = _Expressions(known or {}).value_of(formula)
    if result.has(sympy.I, sympy.zoo, sympy.nan) or (result.is_number and result.is_real is False):
        raise FormulaError("this is not a real number")
    return result


def count_terms(expr: Expr) -> int:
    """How many terms the expression can have when it is multiplied out, with those of its denominators."""
    if expr.is_Pow and expr.exp.is_Rational:
        terms, power = count_terms(expr.base), max(1, int(abs(expr.exp)))
        return comb(terms + power - 1, power)
    counts = map(count_terms, expr.args)
    return sum(counts) if expr.is_Add else prod(counts)


def _power(base: Expr, exponent: Expr) -> Expr:
    if not exponent.is_Rational:
        raise FormulaError("an exponent must be a plain number")
    inner = max((abs(power.exp) for power in base.atoms(sympy.Pow)), default=1)
    bits = max(
        (int(number.p).bit_length() + int(number.q).bit_length() for number in base.atoms(sympy.Rational)), default=0
    )
    if abs(exponent) * inner > MAX_EXPONENT or exponent.q > MAX_EXPONENT or bits * abs(exponent) > _MAX_BITS:
        raise FormulaError("the power is too large")
    if base == 0 and exponent < 0:
        raise FormulaError("division by zero")
    return base**exponent


@lru_cache(maxsize=2**14)
def expand(expr: Expr) -> Expr:
    """Multiply out."""
    if (polynomial := as_polynomial(sympy.S(expr))) is not None:
        return as_expression(polynomial)
    return sympy.expand(expr, power_base=False, power_exp=False, log=False)


@lru_cache(maxsize=2**15)
def symbols_of(expr: Expr) -> frozenset[Expr]:
    """The free symbols, which SymPy would collect anew each time."""
    if expr.is_Add or expr.is_Mul or expr.is_Pow:
        return frozenset().union(*map(symbols_of, expr.args))
    return frozenset(expr.free_symbols)


def replaced(expr: Expr, values: Mapping[Expr, Expr]) -> Expr:
    """The expression with values for its symbols. Unlike `xreplace`, it passes over parts that have none."""
    if symbols_of(expr := sympy.S(expr)).isdisjoint(values):
        return expr
    if expr.is_Add or expr.is_Mul or expr.is_Pow:
        return expr.func(*[replaced(each, values) for each in expr.args])
    return sympy.S(expr.xreplace(values))


def in_cosines(expr: Expr) -> Expr:
    """The expression without tangents and squares of sines, so that equal terms look alike."""
    expr = expr.xreplace({each: sympy.sin(*each.args) / sympy.cos(*each.args) for each in expr.atoms(sympy.tan)})
    squares = (each for each in expr.atoms(sympy.Pow) if each.base.func == sympy.sin and each.exp.is_Integer)
    return sympy.S(
        expr.xreplace(
            {
                each: (1 - sympy.cos(*each.base.args) ** 2) ** (each.exp // 2) * each.base ** (each.exp % 2)
                for each in squares
                if each.exp > 1
            }
        )
    )


@lru_cache(maxsize=8192)
def tidy(expr: Expr) -> Expr:
    """A normal form: multiplied out, or else one cancelled fraction, with few roots in its denominator.

    >>> a, b = symbol("a"), symbol("b")
    >>> tidy((a + b) ** 2 / a)
    a + 2*b + b**2/a
    >>> tidy(1 - a / (a + b))
    b/(a + b)
    >>> tidy(a / (1 + sympy.sqrt(2)))
    -a + sqrt(2)*a
    """
    if as_polynomial(expr := sympy.S(expr)) is not None:
        return expand(expr)
    if any(each.free_symbols for each in expr.atoms(sympy.sin, sympy.tan)):
        top, bottom = sympy.together(in_cosines(expr)).as_numer_denom()
        return quotient(in_cosines(expand(top)), in_cosines(expand(bottom)), cancel=True)
    if not any(power.exp.is_negative and power.base.has(sympy.Add) for power in expr.atoms(sympy.Pow)):
        return expand(expr)
    top, bottom = sympy.together(expr).as_numer_denom()
    return quotient(top, bottom, cancel=True)


def is_unwieldy(expr: Expr) -> bool:
    """Whether the expression is divided by a sum of symbols."""
    return any(
        power.exp.is_negative and power.base.is_Add and power.free_symbols for power in sympy.S(expr).atoms(sympy.Pow)
    )


def quotient(top: Expr, bottom: Expr, *, cancel: bool = False) -> Expr:
    """`tidy` for a numerator and a denominator that hold no fractions."""
    top, bottom = expand(top), expand(bottom)
    if bottom.is_Add:
        number, rest = sympy.factor_terms(bottom).as_independent(*bottom.free_symbols, as_Add=False)
        roots = [power for power in number.atoms(sympy.Pow) if power.exp == sympy.S.Half and power.base.is_Integer]
        if not rest.has(sympy.Add) and 0 < len(roots) <= _MOST_ROOTS:
            return expand(top * _reciprocal(number) / rest)
    if not bottom.is_Add:
        return expand(top / bottom)
    if cancel:
        top, bottom = sympy.cancel(top / bottom).as_numer_denom()
        if not bottom.is_Add:
            return expand(top / bottom)
    return _in_factors(top) / _in_factors(bottom)


def _in_factors(polynomial: Expr) -> Expr:
    """The polynomial in factors if that is shorter: (a + b)³ rather than its four terms.

    Long sums are not tried, because that takes long and seldom helps.
    """
    plain = sympy.factor_terms(polynomial)
    if not 2 <= len(sympy.Add.make_args(polynomial)) <= _MOST_TERMS_TO_FACTOR or polynomial.is_number:
        return plain
    factored = sympy.factor(polynomial)
    return factored if sympy.count_ops(factored) < sympy.count_ops(plain) else plain


def _reciprocal(number: Expr) -> Expr:
    """1/(a + b√2 + …) with a rational denominator, where that is possible."""
    top, bottom = sympy.radsimp(1 / number).as_numer_denom()
    return expand(top) / bottom


@lru_cache(maxsize=4096)
def _by_power(polynomial: Expr, variable: Expr) -> list[tuple[Expr, int]]:
    def split(term: Expr) -> tuple[Expr, int]:
        factors = sympy.Mul.make_args(term)
        own = next((each for each in factors if each.as_base_exp()[0] == variable), None)
        if own is None:
            return term, 0
        return sympy.Mul(*(each for each in factors if each is not own)), int(own.as_base_exp()[1])

    return list(map(split, sympy.Add.make_args(expand(polynomial))))


def polynomial_map(expr: Expr, variable: Expr, term: Callable[[int], Expr]) -> Expr:
    """Replace each power of `variable` in a polynomial by `term(power)`."""
    return sympy.Add(*(coefficient * term(power) for coefficient, power in _by_power(expr, variable)))


def integral(polynomial: Expr, variable: Expr) -> Expr:
    """The antiderivative that vanishes at zero. Much faster than `sympy.integrate`."""
    return polynomial_map(polynomial, variable, lambda power: variable ** (power + 1) / (power + 1))


def definite(polynomial: Expr, variable: Expr, low: Expr, high: Expr) -> Expr:
    return expand(polynomial_map(polynomial, variable, lambda n: sympy.S(high ** (n + 1) - low ** (n + 1)) / (n + 1)))


@lru_cache(maxsize=4096)
def derivative(polynomial: Expr, variable: Expr, order: int = 1) -> Expr:
    return polynomial_map(polynomial, variable, lambda power: perm(power, order) * variable ** max(power - order, 0))
