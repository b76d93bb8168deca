"""The one walk that works out a formula, in whatever kind of number.

There are three kinds: fractions with a dimension (`evaluate.py`), floats at many points (`floats.py`), and SymPy's
expressions (`symbolic.py`).
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from fractions import Fraction
from typing import Generic, TypeVar

from klausurwerk.algebra.formula import (
    Call,
    Formula,
    FormulaError,
    Frac,
    Neg,
    Num,
    Power,
    Product,
    Sum,
    Sym,
    Unit,
)
from klausurwerk.algebra.functions import FUNCTIONS, Function

Value = TypeVar("Value")


class Arithmetic(ABC, Generic[Value]):
    """How to calculate with one kind of value. A subclass gives the operations, and `value_of` applies them."""

    def value_of(self, formula: Formula) -> Value:
        # The commonest nodes come first, because grading a cohort takes some 100,000 formulas through here.
        if type(formula) is Sym:
            return self.symbol(formula.name)
        if type(formula) is Num:
            return self.number(formula.value)
        if type(formula) is Product:
            return self.product(map(self.value_of, formula.factors))
        if type(formula) is Frac:
            return self.quotient(self.value_of(formula.top), self.value_of(formula.bottom))
        if type(formula) is Power:
            return self.power(self.value_of(formula.base), self.value_of(formula.exponent))
        if type(formula) is Sum:
            return self.sum(map(self.value_of, formula.terms))
        if type(formula) is Neg:
            return self.negative(self.value_of(formula.operand))
        if type(formula) is Call:
            return self.call(FUNCTIONS[formula.name], self.value_of(formula.argument))
        if type(formula) is Unit:
            return self.unit(formula.name)
        return self.special(formula)

    @abstractmethod
    def symbol(self, name: str) -> Value: ...

    @abstractmethod
    def number(self, value: Fraction) -> Value: ...

    @abstractmethod
    def unit(self, name: str) -> Value: ...

    @abstractmethod
    def negative(self, operand: Value) -> Value: ...

    @abstractmethod
    def sum(self, terms: Iterator[Value]) -> Value: ...

    @abstractmethod
    def product(self, factors: Iterator[Value]) -> Value: ...

    @abstractmethod
    def quotient(self, top: Value, bottom: Value) -> Value: ...

    @abstractmethod
    def power(self, base: Value, exponent: Value) -> Value: ...

    @abstractmethod
    def call(self, function: Function, argument: Value) -> Value: ...

    def special(self, formula: Formula) -> Value:
        """The value of a node that only worked solutions hold, such as w''(l), Σ or ∫. By default it is refused."""
        raise FormulaError("a function of the problem has no place here")
