"""Solves linear equations as one does by hand: one after the other, each for one unknown.

An equation is a `Row`, which says that Σ factor · key = 0. The key `REST` stands for the number 1.

>>> system = Elimination(["a", "b"])
>>> system.use({"a": 1, "b": 1, REST: -3})  # a + b = 3 is solved for the last of its unknowns
'b'
>>> system.use({"a": 1, "b": -1, REST: -1})  # and then a - b = 1 for the other
'a'
>>> system.rule("a"), system.rule("b")
({'rest': 2}, {'rest': 1})
"""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import Any

import sympy

from klausurwerk.algebra.symbolic import Expr, tidy

REST = "rest"
Row = dict[Any, Any]  # the factors are SymPy expressions, or all of them fractions


class Elimination:
    """Keys that are not among the `unknowns` count as known. `simplified` brings a factor into its normal form."""

    def __init__(self, unknowns: Sequence[Hashable], simplified: Callable[[Any], Any] = tidy) -> None:
        self._unknowns, self._simplified = unknowns, simplified
        self.found: dict[Any, Row] = {}  # each unknown in the keys that were still open when it was found

    def put_in(self, row: Row) -> Row:
        """The row without the unknowns that are found."""
        for unknown, rule in self.found.items():
            if unknown in row:
                row = dict(row)
                factor = row.pop(unknown)
                row |= {key: self._simplified(row.get(key, 0) + factor * value) for key, value in rule.items()}
                row = {key: value for key, value in row.items() if value != 0}
        return row

    def open_in(self, row: Row) -> list[Any]:
        """The unknowns that an equation still has when all that is found is put in."""
        row = self.put_in(row)
        return [unknown for unknown in self._unknowns if unknown in row]

    def use(self, row: Row, unknown: Any = None) -> Any:
        """Solves an equation for an unknown, by default the last that is open. Returns that, or None if it has none."""
        row = self.put_in(row)
        if unknown is None:
            unknown = next((each for each in reversed(self._unknowns) if each in row), None)
        if unknown is not None:
            lead = self._simplified(row[unknown])
            self.found[unknown] = {key: self._simplified(-value / lead) for key, value in row.items() if key != unknown}
        return unknown

    def using(self, rows: Iterable[Row]) -> "Elimination":
        """Uses the equations in turn, passing over each that has nothing left to determine."""
        for row in rows:
            self.use(row)
        return self

    def rule(self, unknown: Hashable) -> Row:
        """An unknown that is found, as Σ factor · key over what is known or still open."""
        return self.put_in(self.found[unknown])


def row_of(expr: Expr, unknowns: Iterable[Expr]) -> Row:
    """The row of an expression that is linear in the unknown symbols."""
    expr = tidy(expr)
    zeros = {unknown: 0 for unknown in unknowns if unknown in expr.free_symbols}
    rest = tidy(expr.xreplace(zeros))
    row = {unknown: tidy(expr.xreplace(zeros | {unknown: 1}) - rest) for unknown in zeros} | {REST: rest}
    return {key: value for key, value in row.items() if value != 0}


def sum_of(row: Mapping[Any, Expr], size: Callable[[Any], Expr] = lambda key: key) -> Expr:
    """Σ factor · key as an expression. `size` gives what a key stands for, unless the keys are symbols."""
    return sympy.Add(*(factor if key == REST else factor * size(key) for key, factor in row.items()))


def solve_in_order(residuals: Iterable[Expr], unknowns: Sequence[Expr]) -> dict[Expr, Expr]:
    """Sets expressions to zero in turn, and returns the rule for each unknown symbol that they determine.

    >>> a, b, q = sympy.symbols("a b q")
    >>> solve_in_order([a + b - q, a - 3 * b], [a, b])
    {b: q/4, a: 3*q/4}
    """
    system = Elimination(unknowns).using(row_of(residual, unknowns) for residual in residuals)
    return {unknown: tidy(sum_of(system.rule(unknown))) for unknown in system.found}
