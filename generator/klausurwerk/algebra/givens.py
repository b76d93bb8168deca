"""The given quantities of a problem: symbols, their values if they have any, and relations between them."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import cache, cached_property, lru_cache
from hashlib import sha256

import sympy

from klausurwerk.algebra.assumptions import as_assumption, in_parameters
from klausurwerk.algebra.evaluate import unit_value
from klausurwerk.algebra.formula import Unit, walk
from klausurwerk.algebra.parser import parse_unit
from klausurwerk.algebra.symbolic import Expr, rational, replaced, symbol, symbols_of, tidy, to_sympy
from klausurwerk.errors import ModelError
from klausurwerk.memo import Remembering, remembered


@dataclass(frozen=True)
class Given:
    """A symbol with a value in kN, m and K, or with a relation to other symbols such as F = 2 q_0 l, or neither.

    `unit` is the unit in which the value is printed. A `typical` value stands in for a missing one where any will do.
    """

    name: str
    value: Expr | None = None
    unit: str = ""
    relation: Expr | None = None
    typical: Expr | None = None


@lru_cache(maxsize=4096)
def measured(name: str, number: Expr | int | str, unit: str) -> Given:
    """A given of `number` times `unit`."""
    value = rational(number) if isinstance(number, int | str) else number
    return Given(name, value * unit_size(unit), unit)


@lru_cache(maxsize=256)
def unit_size(unit: str) -> Expr:
    """The exact size of a unit in kN, m and K."""
    formula = parse_unit(unit)
    return to_sympy(formula) if Unit("°") in walk(formula) else rational(unit_value(unit).value)


@cache
def generic_value(name: str) -> Expr:
    """A value near 1 for a symbol that has none, with no special relation to that of any other name."""
    return 1 + sympy.Rational(int.from_bytes(sha256(name.encode()).digest()[:5]), 2**42)


@lru_cache(maxsize=4096)
def _in_factors(expr: Expr) -> tuple[Expr, Expr]:
    number, rest = sympy.factor(expr).as_independent(*expr.free_symbols, as_Add=False)
    return number, rest


@lru_cache(maxsize=4096)
def _sign(value: Expr) -> int | None:
    """The sign if all symbols are positive and all angles acute. None if that does not settle it."""
    acute = (each for each in value.atoms(sympy.sin, sympy.cos, sympy.tan) if each.args[0].is_Symbol)
    value = sympy.S(value.xreplace({each: sympy.Dummy() for each in acute}))
    value = sympy.S(value.xreplace({free: sympy.Dummy(positive=True) for free in value.free_symbols}))
    if not value.is_Rational:
        value = sympy.factor_terms(tidy(value))
    if value.is_zero:
        return 0
    if value.is_positive:
        return 1
    return -1 if value.is_negative else None


@dataclass(frozen=True)
class Givens(Remembering):
    """All that is given in a problem.

    Each of `positives` is an expression that is taken to be positive, such as the length L - d.

    >>> F, q, a = symbol("F"), symbol("q"), symbol("a")
    >>> givens = Givens((Given("q"), measured("a", 150, "cm"), Given("F", relation=2 * q * a)))
    >>> givens.reduce(F + q * a)
    3*a*q
    >>> givens.value(F)
    3*q
    >>> givens.sign(q * a - F)
    -1
    """

    items: tuple[Given, ...] = ()
    positives: tuple[Expr, ...] = ()

    @cached_property
    def relations(self) -> dict[Expr, Expr]:
        return {symbol(item.name): item.relation for item in self.items if item.relation is not None}

    @cached_property
    def values(self) -> dict[Expr, Expr]:
        return {symbol(item.name): item.value for item in self.items if item.value is not None}

    @property
    def numeric(self) -> bool:
        """Whether every symbol has a value."""
        return all(item.value is not None or item.relation is not None for item in self.items)

    @property
    def names(self) -> list[str]:
        return [item.name for item in self.items]

    def without_values(self) -> "Givens":
        return replace(self, items=tuple(Given(item.name, None, item.unit, item.relation) for item in self.items))

    def adding(self, *items: Given) -> "Givens":
        return replace(self, items=(*self.items, *items))

    def assuming(self, positive: Expr) -> "Givens":
        """These givens with the assumption that the expression is positive, unless its sign is known already."""
        return replace(self, positives=(*self.positives, positive)) if self.sign(positive) is None else self

    @cached_property
    def assumptions(self) -> tuple[Expr, ...]:
        """What the `positives` say about the symbols without a value, as far as that is linear, and nothing twice."""
        open_ones = (value for each in self.positives if _sign(value := self.value(each)) is None)
        kept = list(dict.fromkeys(each for each in map(as_assumption, open_ones) if each is not None))
        for each in reversed(kept.copy()):
            if in_parameters((*(other for other in kept if other != each), -each)) is None:
                kept.remove(each)
        return tuple(kept)

    @cached_property
    def parametric(self) -> dict[Expr, Expr]:
        """The symbols of the assumptions in free positive parameters."""
        if (found := in_parameters(self.assumptions) if self.assumptions else {}) is None:
            raise ModelError("no positive values of the symbols make all lengths and stiffnesses positive", "given")
        return found

    def as_typical(self) -> "Givens":
        """These givens with each value made a merely typical one.

        That serves formulas that are real only for some sizes of their symbols.
        """
        return replace(self, items=tuple(replace(item, value=None, typical=item.value) for item in self.items))

    @cached_property
    def _typical(self) -> dict[str, Expr]:
        return {item.name: item.typical for item in self.items if item.typical is not None}

    def only(self, names: Collection[str]) -> "Givens":
        """The givens with these names, and the ones that they are related to."""
        related = (item.relation for item in self.items if item.name in names and item.relation is not None)
        kept = {*names, *(free.name for relation in related for free in relation.free_symbols)}
        positives = (each for each in self.positives if all(free.name in kept for free in each.free_symbols))
        return Givens(tuple(item for item in self.items if item.name in kept), tuple(positives))

    @remembered
    def reduce(self, expr: Expr) -> Expr:
        """The expression in the independent symbols."""
        return tidy(replaced(expr, self.relations))

    @remembered
    def value(self, expr: Expr) -> Expr:
        """The expression with all known values put in."""
        return replaced(replaced(expr, self.relations), self.values)

    def _stand_in(self, name: str) -> Expr:
        return self._typical[name] if name in self._typical else generic_value(name)

    @remembered
    def sample(self, expr: Expr) -> Expr:
        """A number for the expression, with generic values for the symbols that have none."""
        value = replaced(self.value(expr), self.parametric)
        return replaced(value, {free: self._stand_in(free.name) for free in symbols_of(value)})

    def sign(self, expr: Expr) -> int | None:
        """The sign, a symbol without a value being positive, and as an angle acute. None if it depends on them."""
        sign = _sign(value := self.value(expr))
        return _sign(replaced(value, self.parametric)) if sign is None and self.parametric else sign

    @remembered
    def root(self, square: Expr) -> Expr:
        """The positive square root, with perfect squares taken out."""
        square = self.reduce(square)
        if square.is_Rational:
            return sympy.sqrt(square)
        if square.is_number:
            return sympy.sqrtdenest(sympy.sqrt(square))
        number, rest = _in_factors(square)
        outside, inside = sympy.S.One, sympy.S.One
        for base, power in rest.as_powers_dict().items():
            half = power // 2
            sign = self.sign(base) if half % 2 else 1
            outside *= (sympy.Abs(base) if sign is None else sign * base) ** half
            inside *= base ** (power - 2 * half)
        if number < 0:
            number, inside = -number, -inside
        for cosine in (each for each in inside.atoms(sympy.cos) if each.args[0].is_Symbol):  # of an acute angle
            quotient, remainder = sympy.div(inside, 1 - cosine**2, cosine)
            if remainder == 0:
                outside, inside = outside * sympy.sin(*cosine.args), quotient
        return self.root(number) * outside * sympy.sqrt(inside)
