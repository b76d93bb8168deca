"""Tidies a formula into which other formulas were put, and gives the size of an awkward one."""

import sympy

from klausurwerk.algebra.arrange import arrange
from klausurwerk.algebra.condense import by_monomial
from klausurwerk.algebra.formula import (
    Call,
    Formula,
    Frac,
    Neg,
    Num,
    Power,
    Product,
    Sum,
    Sym,
    add,
    children,
    multiply,
    negate,
    rebuild,
    walk,
)
from klausurwerk.algebra.symbolic import Expr, to_sympy

_EASY_TOP, _EASY_BOTTOM = 30, 12  # everyone knows the size of a fraction of such numbers
_MOST_TERMS = 3  # of a result that is repeated in decimals


def _is_monomial(formula: Formula) -> bool:
    """Whether it only multiplies and divides symbols and numbers."""
    if isinstance(formula, Call):
        return formula.name == "sqrt" and isinstance(formula.argument, Num)
    if isinstance(formula, Power):
        return isinstance(formula.exponent, Num) and _is_monomial(formula.base)
    return isinstance(formula, Num | Sym | Neg | Product | Frac) and all(map(_is_monomial, children(formula)))


def _worked(monomial: Formula) -> Formula:
    numbers = (node for node in walk(monomial) if isinstance(node, Num))
    return arrange(to_sympy(_unrounded(monomial)), decimals=any(each.unrounded or each.value % 1 for each in numbers))


def _unrounded(formula: Formula) -> Formula:
    if isinstance(formula, Num):
        return Num(formula.unrounded or formula.value)
    return rebuild(formula, _unrounded)


def cancelled(formula: Formula) -> Formula:
    """The formula with each product of symbols and numbers worked out. Sums, squares and functions stay as they are.

    >>> from klausurwerk.algebra.parser import notation
    >>> from klausurwerk.algebra.plain import plain
    >>> plain(cancelled(notation("arctan(2 * 8 F * 7 b t/(b t * 48 F))")))
    'arctan(7/3)'
    >>> plain(cancelled(notation("sqrt((b/(2 * 2))^2 + h * h/2)")))
    'sqrt((b/4)^2 + h^2/2)'
    """
    if _is_monomial(formula) and not isinstance(formula, Power):
        return _worked(formula)
    formula = rebuild(formula, cancelled)
    if isinstance(formula, Sum):
        return add(formula.terms)
    if isinstance(formula, Neg):
        return negate(formula.operand)
    if isinstance(formula, Product):
        front = _worked(multiply(filter(_is_monomial, formula.factors)))
        size = front.operand if isinstance(front, Neg) else front
        product = multiply([size, *(each for each in formula.factors if not _is_monomial(each))], dotted=formula.dotted)
        return negate(product) if isinstance(front, Neg) else product
    return formula


def _is_easy_fraction(number: Expr) -> bool:
    return number.is_Rational and abs(number.p) <= _EASY_TOP and number.q <= _EASY_BOTTOM


def in_decimals_too(expr: Expr, *, always: bool = False) -> Formula | None:
    """The expression with decimal coefficients, if it has a root or an awkward fraction. Else None.

    With `always`, every fraction counts as awkward.

    >>> from klausurwerk.algebra.plain import plain
    >>> from klausurwerk.algebra.symbolic import symbol
    >>> plain(in_decimals_too(8 * sympy.sqrt(58) / 7 * symbol("F"))), in_decimals_too(3 * symbol("F") / 8)
    ('8.704*F', None)
    """
    numbers = by_monomial(expr).values()
    is_easy = all(each.is_Integer or (not always and _is_easy_fraction(each)) for each in numbers)
    has_inner_sum = any(each.free_symbols for term in sympy.Add.make_args(expr) for each in term.atoms(sympy.Add))
    return None if is_easy or has_inner_sum or len(numbers) > _MOST_TERMS else arrange(expr, decimals=True)
