"""Numbers, expressions and givens as a person types them."""

from decimal import Decimal
from typing import Any

import sympy

from klausurwerk.algebra.arrange import as_text
from klausurwerk.algebra.givens import Givens, unit_size
from klausurwerk.algebra.symbolic import Expr

Entries = dict[str, Any]
_DIGITS = 20


def written(expr: Expr | int, unit: str = "") -> str:
    """An expression in the givens, or else a number in that unit.

    >>> written(sympy.Rational(3, 4), "mm"), written(sympy.pi / 6, "°"), written(sympy.Rational(1, 3))
    ('750 mm', '30°', '1/3')
    """
    expr = sympy.S(expr)
    if expr.free_symbols or expr == 0:
        return as_text(expr)
    number = expr / unit_size(unit)
    if number.is_Rational and 10**_DIGITS % number.q == 0:
        text = f"{(Decimal(number.p) / Decimal(number.q)).normalize():f}"
    else:
        text = f"({as_text(number)})" if unit else as_text(number)
    return text + ("" if unit in ("", "°") else " ") + unit


def pair(values: tuple[Expr, Expr], unit: str = "") -> list[str]:
    return [written(value, unit) for value in values]


def at_both_ends(first: Expr, last: Expr) -> str | list[str]:
    return written(first) if first == last else pair((first, last))


def present(**values: Expr | None) -> Entries:
    """Those of the values that there are."""
    return {key: written(value) for key, value in values.items() if value is not None}


def started(kind: str, givens: Givens) -> Entries:
    """The first entries of a file."""
    given = {
        item.name: written(item.value, item.unit)
        if item.value is not None
        else item.relation and written(item.relation)
        for item in givens.items
    }
    return {"kind": kind} | ({"given": given} if given else {})
