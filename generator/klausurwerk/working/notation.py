"""Small helpers for writing down quantities and equations."""

from functools import lru_cache

import sympy

from klausurwerk.algebra.arrange import arrange
from klausurwerk.algebra.condense import by_monomial
from klausurwerk.algebra.formula import Formula, Sym
from klausurwerk.algebra.givens import Given, Givens, unit_size
from klausurwerk.algebra.numbers import DIGITS, decimal, is_exact, with_unit
from klausurwerk.algebra.parser import notation
from klausurwerk.algebra.symbolic import Expr, fraction, symbol
from klausurwerk.algebra.units import Dimension, base_unit
from klausurwerk.course import shown_unit
from klausurwerk.document.tree import Equation
from klausurwerk.typeset.boxes import EQUALS, Box, row
from klausurwerk.typeset.lower import lower

_GIVEN_DIGITS = 12
_SHORT = (1, 2, 4, 5, 10)  # denominators that give at most two decimals


def roman(index: int) -> str:
    """I for 0, II for 1, …"""
    tens, ones = divmod(index + 1, 10)
    return "X" * tens + ("", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX")[ones]


def equation(*sides: Formula | str, rounded: bool = False) -> Equation:
    """A chain of equal formulas. A side that merely repeats the one before is left out."""
    formulas = [notation(side) if isinstance(side, str) else side for side in sides]
    kept = [side for index, side in enumerate(formulas) if index == 0 or lower(side) != lower(formulas[index - 1])]
    return Equation(tuple(kept), rounded)


@lru_cache(maxsize=4096)
def quantity_in(value: Expr, unit: str, digits: int = DIGITS) -> Formula:
    """A value in kN, m and K as a rounded number with just this unit."""
    return with_unit(decimal(fraction(value / unit_size(unit)), digits), unit)


def quantity(value: Expr, unit: str, digits: int = DIGITS) -> Formula:
    """Like `quantity_in`, in the problem's unit of force."""
    return quantity_in(value, shown_unit(unit), digits)


def is_rounded(value: Expr, unit: str) -> bool:
    return not is_exact(fraction(value / unit_size(shown_unit(unit))))


@lru_cache(maxsize=4096)
def given_quantity(value: Expr, unit: str) -> Formula:
    """A given value with its unit, never rounded."""
    number = value / unit_size(unit)
    if is_exact(fraction(number), _GIVEN_DIGITS):
        return quantity_in(value, unit, _GIVEN_DIGITS)
    return with_unit(arrange(number), unit)


def size_label(expr: Expr, dimension: Dimension) -> Box:
    """A length or load in a figure: in symbols, or else as a number with its unit."""
    unit = shown_unit(base_unit(dimension))
    return lower(arrange(expr) if expr.free_symbols else given_quantity(expr, unit), slash=True)


def given_box(item: Given, givens: Givens) -> Box:
    """A given as it is listed: `l`, `l = 2 m` or `F = 2 q_0 l = 48 kN`."""
    sides: list[Formula] = [Sym(item.name)]
    value = givens.value(symbol(item.name))
    if item.relation is not None:
        sides.append(arrange(item.relation))
    if not value.free_symbols and (item.relation is None or (item.unit and not is_rounded(value, item.unit))):
        sides.append(given_quantity(value, item.unit))
    boxes = [part for side in sides for part in (EQUALS, lower(side, slash=True))]
    return row(*boxes[1:])


def in_decimals(value: Expr) -> Formula:
    """The value with short decimals: 1,5 EI rather than 3 EI/2."""
    numbers = (*value.atoms(sympy.Rational), *by_monomial(value).values())
    return arrange(value, decimals=all(each.is_Rational and each.q in _SHORT and each < 1000 for each in numbers))
