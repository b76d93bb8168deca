"""Rational functions that stay plain sums of terms as long as they are divided by single terms only.

That is the usual case in a structure, and it spares the greatest common divisor that SymPy takes at every step.
"""

from fractions import Fraction
from math import lcm
from operator import add, sub
from typing import Any

Terms = dict[tuple[int, ...], Any]  # the coefficient of each product of powers, which may be negative


def _ratio(top: Any, bottom: Any) -> Any:
    """An `int` where possible, which is much faster than a fraction."""
    if type(top) is int and type(bottom) is int and not top % bottom:
        return top // bottom
    value = Fraction(top, bottom)
    return value.numerator if value.denominator == 1 else value


class Rational:
    """It has `terms`, or else it is the `quotient` in SymPy's `field`. It also calculates with an `int`."""

    __slots__ = ("field", "quotient", "terms")

    def __init__(self, field: Any, terms: Terms | None, quotient: Any = None) -> None:
        self.field, self.terms, self.quotient = field, terms, quotient

    @classmethod
    def number(cls, field: Any, top: int, bottom: int = 1) -> "Rational":
        return cls(field, {field.ring.zero_monom: _ratio(top, bottom) if bottom != 1 else top} if top else {})

    @classmethod
    def of(cls, quotient: Any) -> "Rational":
        if len(quotient.denom) > 1:
            return cls(quotient.field, None, quotient)
        ((shift, scale),) = quotient.denom.items()
        terms = {tuple(map(sub, key, shift)): _ratio(int(value), int(scale)) for key, value in quotient.numer.items()}
        return cls(quotient.field, terms)

    def lifted(self) -> Any:
        """As an element of SymPy's field."""
        if self.quotient is None:
            terms, ring = self.terms or {}, self.field.ring
            shift = tuple(-min(powers) for powers in zip(ring.zero_monom, *terms, strict=True))
            scale = lcm(*(value.denominator for value in terms.values()))
            top = {tuple(map(add, key, shift)): int(value * scale) for key, value in terms.items()}
            self.quotient = self.field.raw_new(ring.from_dict(top), ring.from_dict({shift: scale}))
        return self.quotient

    def _own(self, other: "Rational | int") -> "Rational":
        return other if isinstance(other, Rational) else Rational.number(self.field, other)

    def __bool__(self) -> bool:
        return self.terms is None or bool(self.terms)

    def __neg__(self) -> "Rational":
        if self.terms is None:
            return Rational(self.field, None, -self.quotient)
        return Rational(self.field, {key: -value for key, value in self.terms.items()})

    def __add__(self, other: "Rational | int") -> "Rational":
        other = self._own(other)
        if self.terms == {} or other.terms == {}:
            return other or self
        if self.terms is None or other.terms is None:
            return Rational.of(self.lifted() + other.lifted())
        terms = dict(self.terms)
        for key, value in other.terms.items():
            if key not in terms:
                terms[key] = value
            elif total := terms.pop(key) + value:
                terms[key] = total
        return Rational(self.field, terms)

    def __sub__(self, other: "Rational | int") -> "Rational":
        return self + -other

    def __mul__(self, other: "Rational | int") -> "Rational":
        other = self._own(other)
        if self.terms == {} or other.terms == {}:
            return self and other
        if self.terms is None or other.terms is None:
            return Rational.of(self.lifted() * other.lifted())
        terms: Terms = {}
        for first, factor in self.terms.items():
            for second, value in other.terms.items():
                if (key := tuple(map(add, first, second))) not in terms:
                    terms[key] = factor * value
                elif total := terms.pop(key) + factor * value:
                    terms[key] = total
        return Rational(self.field, terms)

    __rmul__ = __mul__

    def __truediv__(self, other: "Rational | int") -> "Rational":
        other = self._own(other)
        if self.terms is None or other.terms is None or len(other.terms) != 1:
            return Rational.of(self.lifted() / other.lifted())
        ((shift, scale),) = other.terms.items()
        terms = {tuple(map(sub, key, shift)): _ratio(value, scale) for key, value in self.terms.items()}
        return Rational(self.field, terms)

    def __pow__(self, exponent: int) -> "Rational":
        """For a positive exponent."""
        return self if exponent == 1 else self * self ** (exponent - 1)
