"""The formula tree. It keeps a formula as it is written, so what is printed can also be evaluated.

Build one from nodes, or read it with `parser.notation`. Nothing is worked out or reordered:

>>> from klausurwerk.algebra.plain import plain
>>> moment = Frac(multiply([Sym("q"), Power(Sym("l"), integer(2))]), integer(8))
>>> plain(moment)
'q*l^2/8'
>>> symbol_names(moment)
['q', 'l']
>>> plain(substitute(moment, {"q": integer(4), "l": add([Sym("a"), Sym("b")])}))
'4*(a + b)^2/8'
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction

from klausurwerk.memo import Remembering


class FormulaError(ValueError):
    """Text is no formula, or a formula has no value."""


@dataclass(frozen=True)
class Num(Remembering):
    """A non-negative terminating decimal.

    A rounded one keeps its trailing zeros in `places`, and the number that it stands for in `unrounded`.
    """

    value: Fraction
    places: int = 0
    unrounded: Fraction | None = field(default=None, compare=False, repr=False)


@dataclass(frozen=True)
class Sym(Remembering):
    name: str


@dataclass(frozen=True)
class Unit(Remembering):
    name: str


@dataclass(frozen=True)
class Neg(Remembering):
    operand: Formula


@dataclass(frozen=True)
class Sum(Remembering):
    terms: tuple[Formula, ...]


@dataclass(frozen=True)
class Product(Remembering):
    factors: tuple[Formula, ...]
    dotted: bool = False


@dataclass(frozen=True)
class Frac(Remembering):
    top: Formula
    bottom: Formula


@dataclass(frozen=True)
class Power(Remembering):
    base: Formula
    exponent: Formula


@dataclass(frozen=True)
class Call(Remembering):
    """A function from the table in `functions.py`, applied to its argument."""

    name: str
    argument: Formula


@dataclass(frozen=True)
class At(Remembering):
    """A function of the problem or one of its derivatives, such as w''(l); without a place, just w''."""

    name: str
    order: int = 0
    place: Formula | None = None


@dataclass(frozen=True)
class Series(Remembering):
    """A sum that is printed as Σ `general` and has the value of its `terms`."""

    general: Formula
    terms: tuple[Formula, ...] = ()


@dataclass(frozen=True)
class Integral(Remembering):
    """Without bounds it runs over the whole structure, and has no value of its own."""

    body: Formula
    variable: str = "x"
    bounds: tuple[Formula, ...] = ()


@dataclass(frozen=True)
class Bracket(Remembering):
    """Föppl's bracket: a power of `base` where that is positive, and else zero."""

    base: Formula
    order: int


@dataclass(frozen=True)
class StandsFor(Remembering):
    """A general expression, such as ∂U/∂F, that is printed as `shown` and stands for `value`."""

    shown: Formula
    value: Formula


Formula = Num | Sym | Unit | Neg | Sum | Product | Frac | Power | Call | At | Series | Integral | Bracket | StandsFor

ZERO = Num(Fraction(0))
ONE = Num(Fraction(1))
THIRD = Frac(ONE, Num(Fraction(3)))


def integer(value: int) -> Formula:
    return Neg(Num(Fraction(-value))) if value < 0 else Num(Fraction(value))


def add(terms: Iterable[Formula]) -> Formula:
    """The flat sum of the terms that are not a plain zero."""
    flat = [part for term in terms for part in (term.terms if isinstance(term, Sum) else (term,)) if part != ZERO]
    if not flat:
        return ZERO
    return flat[0] if len(flat) == 1 else Sum(tuple(flat))


def multiply(factors: Iterable[Formula], *, dotted: bool = False) -> Formula:
    """The product of the factors that are not a plain one."""
    kept = tuple(factor for factor in factors if factor != ONE)
    if not kept:
        return ONE
    return kept[0] if len(kept) == 1 else Product(kept, dotted)


def negate(formula: Formula) -> Formula:
    if formula == ZERO:
        return ZERO
    return formula.operand if isinstance(formula, Neg) else Neg(formula)


def children(formula: Formula) -> tuple[Formula, ...]:
    if isinstance(formula, (Sym, Num)):  # most nodes, and `match` is slow
        return ()
    match formula:
        case Sum(parts) | Product(parts) | Series(_, parts):
            return parts
        case Frac(first, second) | Power(first, second):
            return (first, second)
        case Neg(inner) | Call(_, inner) | Bracket(inner, _) | StandsFor(_, inner):
            return (inner,)
        case Integral(body, _, bounds):
            return (body, *bounds)
        case At(_, _, place) if place is not None:
            return (place,)
    return ()


def walk(formula: Formula) -> Iterator[Formula]:
    yield formula
    for child in children(formula):
        yield from walk(child)


def symbol_names(formula: Formula) -> list[str]:
    """The symbols in order of appearance, without π."""
    return list(dict.fromkeys(node.name for node in walk(formula) if isinstance(node, Sym) and node.name != "pi"))


def has_unit(formula: Formula) -> bool:
    return any(isinstance(node, Unit) for node in walk(formula))


def rebuild(formula: Formula, change: Callable[[Formula], Formula]) -> Formula:
    """The same node with `change` applied to each child."""
    match formula:
        case Sum(terms):
            return Sum(tuple(map(change, terms)))
        case Product(factors, dotted):
            return Product(tuple(map(change, factors)), dotted)
        case Frac(top, bottom):
            return Frac(change(top), change(bottom))
        case Power(base, exponent):
            return Power(change(base), change(exponent))
        case Neg(operand):
            return Neg(change(operand))
        case Call(name, argument):
            return Call(name, change(argument))
        case Series(general, terms):
            return Series(change(general), tuple(map(change, terms)))
        case Integral(body, variable, bounds):
            return Integral(change(body), variable, tuple(map(change, bounds)))
        case Bracket(base, order):
            return Bracket(change(base), order)
        case StandsFor(shown, value):
            return StandsFor(shown, change(value))
        case At(_, _, place) if place is not None:
            return replace(formula, place=change(place))
    return formula


def substitute(formula: Formula, values: Mapping[str, Formula]) -> Formula:
    """Put values in for symbols without working anything out. A product that takes a value gets dots."""
    if isinstance(formula, Sym):
        return values.get(formula.name, formula)
    result = rebuild(formula, lambda child: substitute(child, values))
    if isinstance(result, Product) and result != formula:
        return multiply(result.factors, dotted=True)
    return result


def undotted(formula: Formula) -> Formula:
    """A formula that was read from plain text, with its factors side by side and under one fraction line again."""
    result = rebuild(formula, undotted)
    if not isinstance(result, Product):
        return result
    *front, last = result.factors
    return Frac(Product((*front, last.top)), last.bottom) if isinstance(last, Frac) else Product(result.factors)
