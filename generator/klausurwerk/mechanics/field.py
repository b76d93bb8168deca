"""Exact arithmetic for the solver: rational functions in the symbols and in whatever irrational terms occur.

A root such as √2 is carried as one more variable, which keeps the arithmetic polynomial and fast. The field then
does not know that √2·√2 − 2 is zero, so `vanishes` decides by the value. As long as nothing is divided by an
element that vanishes, putting the roots back in gives the right result.
"""

from collections.abc import Iterable
from functools import cache, lru_cache, reduce
from typing import Any, TypeAlias

import mpmath
import numpy as np
import sympy
from sympy.polys.matrices import DomainMatrix

from klausurwerk.algebra.expansion import as_polynomial
from klausurwerk.algebra.givens import Givens
from klausurwerk.algebra.laurent import Monomial
from klausurwerk.algebra.symbolic import Expr, expand, quotient, rational
from klausurwerk.errors import ModelError
from klausurwerk.mechanics.rational import RationalFunction, exponents_of

Element: TypeAlias = Any  # a `RationalFunction`, or in a field without variables a fraction of SymPy's `QQ`
Row = dict[int, Element]

_DIGITS = 80  # with which an element is evaluated
_LOST_DIGITS = 20  # of those, so many may be rounding error
MAX_EFFORT = 450  # the square of the redundants, times the independent ratios of symbols


class TooGeneralError(ModelError):
    """The solution in symbols would take too long."""


def _variables(expr: Expr) -> set[Expr]:
    """The symbols and irrational terms in which the expression is a rational function."""
    if expr.is_Rational:
        return set()
    if expr.is_Add or expr.is_Mul:
        return set().union(*map(_variables, expr.args))
    if expr.is_Pow and expr.exp.is_Rational:
        return _variables(expr.base) if expr.exp.is_Integer else {expr.base ** sympy.Rational(1, expr.exp.q)}
    return {expr}


@cache
def _fractions(count: int) -> Any:
    """SymPy's field of rational functions in so many variables. It is kept, because making one takes long."""
    return sympy.ZZ.frac_field(*(sympy.Dummy() for _ in range(count)))


@lru_cache(maxsize=1024)
def _approximation(number: Expr) -> Any:
    with mpmath.workdps(_DIGITS):
        return mpmath.mpf(number.evalf(_DIGITS))


class ExactField:
    """The field in which all the `expressions` lie. The `givens` supply the values at which `vanishes` decides."""

    def __init__(self, expressions: Iterable[Expr], givens: Givens) -> None:
        found = sorted(set().union(*map(_variables, set(expressions))), key=sympy.default_sort_key)
        self._variables = found
        self._expands_quickly = all(as_polynomial(variable) is not None for variable in found)
        self._domain = _fractions(len(found)) if found else sympy.QQ
        self._known: dict[Expr, Element] = {}
        self._point = [_approximation(givens.sample(variable)) for variable in found]
        self.zero, self.one = self._domain.zero, self._domain.one
        if found:
            self._known = dict(zip(found, map(RationalFunction.of, self._domain.gens), strict=True))
            self.zero, self.one = RationalFunction.of(self.zero), RationalFunction.of(self.one)

    def of(self, expr: Expr) -> Element:
        """The element for one of the expressions that the field was made for."""
        if expr not in self._known:
            self._known[expr] = self._convert(expr)
        return self._known[expr]

    def _convert(self, expr: Expr) -> Element:
        if expr.is_Rational:
            return self.one * int(expr.p) / int(expr.q)
        if expr.is_Add:
            return sum(map(self.of, expr.args), self.zero)
        if expr.is_Mul:
            return reduce(lambda left, right: left * right, map(self.of, expr.args))
        power = self.of(expr.base ** sympy.Rational(1, expr.exp.q)) ** abs(int(expr.exp.p))
        return power if expr.exp > 0 else self.one / power

    def _terms(self, polynomial: Any) -> list[Any]:
        """The value of each term of one of SymPy's polynomials, as mpmath's numbers."""
        return [
            int(coefficient)
            * mpmath.fprod(value**power for value, power in zip(self._point, powers, strict=True) if power)
            for powers, coefficient in polynomial.items()
        ]

    def vanishes(self, element: Element) -> bool:
        """Whether the element is zero at the given values."""
        if not element or not self._variables:
            return not element
        if len(element.polynomial or element.quotient.numer) == 1 and all(self._point):
            return False
        with mpmath.workdps(_DIGITS):
            terms = self._terms(element.as_quotient().numer)
            return bool(
                abs(mpmath.fsum(terms))
                <= mpmath.fsum(terms, absolute=True) * mpmath.mpf(10) ** (_LOST_DIGITS - _DIGITS)
            )

    def approximate(self, element: Element) -> float:
        if not self._variables:
            return float(element)
        with mpmath.workdps(_DIGITS):
            fraction = element.as_quotient()
            return float(mpmath.fsum(self._terms(fraction.numer)) / mpmath.fsum(self._terms(fraction.denom)))

    def expression(self, element: Element) -> Expr:
        """The element as a SymPy expression, with the symbols and roots put back in."""
        if not self._variables:
            return self._domain.to_sympy(element)
        if element.polynomial is not None and self._expands_quickly:
            terms = (rational(value) * self._monomial(monomial) for monomial, value in element.polynomial.items())
            return expand(sympy.Add(*terms))
        fraction = element.as_quotient()
        top, bottom = (part.as_expr(*self._variables) for part in (fraction.numer, fraction.denom))
        if (
            not all(variable.is_Symbol for variable in self._variables)
            and self.vanishes(element)
            and expand(top).is_number
        ):
            return sympy.S.Zero
        return quotient(top, bottom)

    def _monomial(self, monomial: Monomial) -> Expr:
        powers = exponents_of(monomial, len(self._variables))
        return sympy.Mul(*(variable**power for variable, power in zip(self._variables, powers, strict=True) if power))

    def _ratios(self, matrix: Iterable[list[Element]]) -> int:
        """The number of independent ratios of symbols, such as h/l, by which terms within one entry differ."""
        symbolic = [bool(variable.free_symbols) for variable in self._variables]
        parts = (np.array(list(part)) for row in matrix for each in row for part in (each.numer, each.denom) if part)
        differences = np.concatenate([powers - powers[0] for powers in parts])
        return int(np.linalg.matrix_rank(np.where(symbolic, differences, 0)))

    def solve(self, matrix: list[list[Element]], right: list[Element]) -> tuple[list[Element], Element]:
        """Numerators and common denominator of the solution of a regular system, found without fractions."""
        size = len(right)
        rows = [[*row, value] for row, value in zip(matrix, right, strict=True)]
        if size == 1 and self._variables and matrix[0][0].polynomial is not None:
            return right, matrix[0][0]
        if self._variables:
            rows = [[each.as_quotient() for each in row] for row in rows]
            if size**2 * (ratios := self._ratios(row[:size] for row in rows)) > MAX_EFFORT:
                cause = f"{size} redundants with {ratios} independent ratios of symbols would give pages of formulas"
                raise TooGeneralError(f"{cause}; give the symbols values, or relate them as in h: l/2", "given")
        system = DomainMatrix(rows, (size, size + 1), self._domain)
        if not self._variables:
            return [row[size] for row in system.rref()[0].to_list()], self.one
        polynomial = system.clear_denoms_rowwise(convert=True)[1]
        numerators, denominator = polynomial[:, :size].solve_den(polynomial[:, size:])
        lift = self._domain.field
        return [RationalFunction.of(lift(row[0])) for row in numerators.to_list()], RationalFunction.of(
            lift(denominator)
        )

    def eliminate(self, rows: list[Row], columns: int) -> dict[int, int]:
        """Gauss-Jordan elimination of sparse rows over the first `columns` columns, in place. Gives column → row."""
        pivots: dict[int, int] = {}
        free = set(range(len(rows)))
        for column in range(columns):
            usable = [index for index in free if column in rows[index] and not self.vanishes(rows[index][column])]
            if not usable:
                continue
            chosen = min(usable, key=lambda index: (len(rows[index]), index))
            free.remove(chosen)
            pivots[column] = chosen
            lead = rows[chosen][column]
            pivot = rows[chosen] = {key: value / lead for key, value in rows[chosen].items()}
            for row in rows:
                if row is not pivot and column in row:
                    factor = row[column]
                    for key, value in pivot.items():
                        if rest := row.get(key, self.zero) - factor * value:
                            row[key] = rest
                        else:
                            del row[key]
        return pivots
