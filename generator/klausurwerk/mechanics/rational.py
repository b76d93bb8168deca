"""Rational functions that stay Laurent polynomials as long as they are divided by single terms only.

That is the usual case in a structure, and it spares the greatest common divisor that SymPy takes at every step.
"""

from functools import lru_cache
from math import lcm
from operator import add, sub
from typing import Any, TypeAlias

from klausurwerk.algebra import laurent
from klausurwerk.algebra.laurent import CACHE_SIZE, Monomial, Polynomial

SympyField: TypeAlias = Any  # a `FracField` over the integers
SympyQuotient: TypeAlias = Any  # one of its elements


@lru_cache(maxsize=CACHE_SIZE)
def _monomial(exponents: tuple[int, ...]) -> Monomial:
    """The monomial with these exponents of the field's variables. A variable's name is its index."""
    return Monomial(tuple(sorted((str(index), power) for index, power in enumerate(exponents) if power)))


@lru_cache(maxsize=CACHE_SIZE)
def exponents_of(monomial: Monomial, count: int) -> tuple[int, ...]:
    """The exponent of each of the field's `count` variables."""
    powers = dict(monomial.powers)
    return tuple(powers.get(str(index), 0) for index in range(count))


class RationalFunction:
    """Either a `polynomial`, or, where that is None, a `quotient` in SymPy's `field`. It calculates with `int` too."""

    __slots__ = ("field", "polynomial", "quotient")

    def __init__(self, field: SympyField, polynomial: Polynomial | None, quotient: SympyQuotient = None) -> None:
        self.field, self.polynomial, self.quotient = field, polynomial, quotient

    @classmethod
    def of(cls, quotient: SympyQuotient) -> "RationalFunction":
        """An element of SymPy's field, as a polynomial if its denominator is a single term."""
        if len(quotient.denom) > 1:
            return cls(quotient.field, None, quotient)
        ((shift, scale),) = quotient.denom.items()
        polynomial = {
            _monomial(tuple(map(sub, exponents, shift))): laurent.ratio(int(value), int(scale))
            for exponents, value in quotient.numer.items()
        }
        return cls(quotient.field, polynomial)

    def as_quotient(self) -> SympyQuotient:
        """The same as an element of SymPy's field, which has neither negative powers nor fractions as coefficients."""
        if self.quotient is None:
            assert self.polynomial is not None
            ring = self.field.ring
            terms = {exponents_of(monomial, ring.ngens): value for monomial, value in self.polynomial.items()}
            shift = tuple(-min(powers) for powers in zip(ring.zero_monom, *terms, strict=True))
            scale = lcm(*(value.denominator for value in terms.values()))
            top = {tuple(map(add, exponents, shift)): int(value * scale) for exponents, value in terms.items()}
            self.quotient = self.field.raw_new(ring.from_dict(top), ring.from_dict({shift: scale}))
        return self.quotient

    def _converted(self, other: "RationalFunction | int") -> "RationalFunction":
        return other if isinstance(other, RationalFunction) else RationalFunction(self.field, laurent.constant(other))

    def __bool__(self) -> bool:
        return self.polynomial != {}

    def __neg__(self) -> "RationalFunction":
        if self.polynomial is None:
            return RationalFunction(self.field, None, -self.quotient)
        return RationalFunction(self.field, {monomial: -value for monomial, value in self.polynomial.items()})

    def __add__(self, other: "RationalFunction | int") -> "RationalFunction":
        other = self._converted(other)
        if other.polynomial == {}:
            return self
        if self.polynomial == {}:
            return other
        if self.polynomial is None or other.polynomial is None:
            return RationalFunction.of(self.as_quotient() + other.as_quotient())
        return RationalFunction(self.field, laurent.total(self.polynomial, (other.polynomial,)))

    def __sub__(self, other: "RationalFunction | int") -> "RationalFunction":
        return self + -other

    def __mul__(self, other: "RationalFunction | int") -> "RationalFunction":
        other = self._converted(other)
        if self.polynomial == {}:
            return self
        if other.polynomial == {}:
            return other
        if self.polynomial is None or other.polynomial is None:
            return RationalFunction.of(self.as_quotient() * other.as_quotient())
        return RationalFunction(self.field, laurent.product(self.polynomial, other.polynomial))

    __rmul__ = __mul__

    def __truediv__(self, other: "RationalFunction | int") -> "RationalFunction":
        other = self._converted(other)
        if self.polynomial is None or other.polynomial is None or len(other.polynomial) != 1:
            return RationalFunction.of(self.as_quotient() / other.as_quotient())
        ((monomial, coefficient),) = other.polynomial.items()
        return RationalFunction(self.field, laurent.divided(self.polynomial, monomial, coefficient))

    def __pow__(self, exponent: int) -> "RationalFunction":
        """The power, for a positive exponent only."""
        return self if exponent == 1 else self * self ** (exponent - 1)
