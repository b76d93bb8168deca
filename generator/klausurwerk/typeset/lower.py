"""From a formula to boxes: brackets, spaces, Greek letters and the decimal comma."""

import re
from collections.abc import Mapping
from functools import cache, lru_cache

from klausurwerk.algebra.formula import (
    ONE,
    THIRD,
    At,
    Bracket,
    Call,
    Formula,
    Frac,
    Integral,
    Neg,
    Num,
    Power,
    Product,
    Series,
    StandsFor,
    Sum,
    Sym,
    Unit,
    has_unit,
    multiply,
    rebuild,
    substitute,
)
from klausurwerk.algebra.functions import FUNCTIONS
from klausurwerk.algebra.lexer import GREEK
from klausurwerk.algebra.numbers import digits_of, with_decimal_comma
from klausurwerk.algebra.parser import notation
from klausurwerk.memo import remembered
from klausurwerk.typeset.boxes import THIN, Atom, Box, Row, Scripted, Stack, Wrap, row

_NAME = re.compile(
    r"(?P<base>[^_]+?)(?P<bar>bar)?(?P<mark>prime|star)?(?:_?(?P<digits>\d+)|_(?P<sub>[^_].*?))?(?:__(?P<sup>\w+))?"
)
_SPELLED = GREEK | {"partial": "∂", "uddot": "ü"}
_GREEK = re.compile("|".join(sorted(_SPELLED, key=len, reverse=True)))
# Two of the letters that name nodes, as in M_ab, stay italic.
_UPRIGHT_INDEX = re.compile(r"I+|IV|VI*|[a-z]{3,}|(?![a-hp]{2})[a-w][a-z]|[mv]")
_RELATIONS = re.compile(r"\s*(=|≤|<|>|≪|≈|⇒)\s*")
_MOST_UNGROUPED_DIGITS = 4
_DOT = Atom("binary", "·")
_STAR = Atom("symbol", "∗")


def _letters(text: str) -> Box:
    spelled = _GREEK.sub(lambda match: _SPELLED[match[0]], text)
    parts = re.findall(r"\d+|[^\W\d_]+|[_∂]", spelled)
    return row(
        *(
            Atom("symbol", ",") if part == "_" else Atom("number" if part.isdigit() else "italic", part)
            for part in parts
        )
    )


@cache
def name_box(name: str) -> Scripted:
    """The box of a symbol's name.

    `alpha_T` is α with index T, and `S_3__0` has the superscript (0). `Sbar`, `Sprime` and `Sstar` have marks.
    """
    match = _NAME.fullmatch(name)
    if match is None:
        return Scripted(_letters(name))
    base = _letters(match["base"])
    index = match["digits"] or match["sub"]
    upright = index and _GREEK.sub("", index) and _UPRIGHT_INDEX.fullmatch(index)
    return Scripted(
        Wrap("overbar", base) if match["bar"] else base,
        None if not index else Atom("upright", index) if upright else _letters(index),
        Wrap("round", _letters(match["sup"])) if match["sup"] else _STAR if match["mark"] == "star" else None,
        primes=1 if match["mark"] == "prime" else 0,
    )


@lru_cache(maxsize=4096)
def _number(number: Num) -> Box:
    """The number with a decimal comma, and a long one in groups of three digits."""
    whole, decimals = digits_of(number)
    groups = [whole] if len(whole) <= _MOST_UNGROUPED_DIGITS else f"{int(whole):_}".split("_")
    if decimals:
        groups[-1] = with_decimal_comma(f"{groups[-1]}.{decimals}")
    if len(groups) == 1:
        return Atom("number", groups[0])
    return Row(tuple(part for group in groups for part in (THIN, Atom("number", group)))[1:])


def is_unit(formula: Formula) -> bool:
    match formula:
        case Product(factors):
            return all(map(is_unit, factors))
        case Frac(top, bottom):
            return (top == ONE or is_unit(top)) and is_unit(bottom)
        case Power(base, _):
            return is_unit(base)
    return isinstance(formula, Unit)


def is_number(formula: Formula) -> bool:
    """Whether it is one number, perhaps with a sign, a power of ten and a unit."""
    match formula:
        case Neg(operand):
            return is_number(operand)
        case Product((number, Power(Num(base), _))) if base == 10:
            return isinstance(number, Num)
        case Product((number, unit)):
            return is_unit(unit) and is_number(number)
    return isinstance(formula, Num)


def _starts_with_digit(formula: Formula) -> bool:
    match formula:
        case Product(factors):
            return _starts_with_digit(factors[0])
        case Power(base, _):
            return isinstance(base, Num)
        case Frac(top, _):
            return has_unit(formula) and not isinstance(top, Num) and _starts_with_digit(top)
    return isinstance(formula, Num | Neg)


@remembered
def _unit(formula: Formula) -> Box:
    match formula:
        case Product(factors):
            return row(*map(_unit, factors))
        case Frac(top, Unit() as bottom) if top == ONE:  # 1450 1/min would look like one number
            return lower(Power(bottom, Neg(ONE)))
        case Frac(top, bottom):
            return row(_unit(top), Atom("symbol", "/"), _round_if(isinstance(bottom, Product), _unit(bottom)))
    return lower(formula) if not isinstance(formula, Unit) else Atom("upright", formula.name)


def _round_if(needed: bool, box: Box) -> Box:
    return Wrap("round", box) if needed else box


def _negative(formula: Formula) -> bool:
    return isinstance(formula, Neg) or (isinstance(formula, Product) and _negative(formula.factors[0]))


def _product(product: Product, slash: bool) -> Box:
    items: list[Box] = []
    for index, factor in enumerate(product.factors):
        if index and is_unit(factor):
            joined = factor == Unit("°") or is_unit(product.factors[index - 1])
            items += [*([] if joined else [THIN]), _unit(factor)]
            continue
        if index:
            fractions = isinstance(factor, Frac) and isinstance(product.factors[index - 1], Frac)
            items.append(_DOT if product.dotted or fractions or _starts_with_digit(factor) else THIN)
        bracket = isinstance(factor, Sum) or (
            _negative(factor) and len(product.factors) > 1 and not is_unit(product.factors[-1])
        )
        items.append(_round_if(bracket, lower(factor, slash=slash)))
    return row(*items)


def _term(term: Formula, first: bool, slash: bool) -> Box:
    if isinstance(term, Neg):
        body = _round_if(isinstance(term.operand, Sum | Neg), lower(term.operand, slash=slash))
        return row(Atom("sign" if first else "binary", "−"), body)
    body = _round_if(isinstance(term, Sum) and not first, lower(term, slash=slash))
    return body if first else row(Atom("binary", "+"), body)


def lower(formula: Formula, *, slash: bool = False) -> Box:
    """The formula as a box to be printed. With `slash`, fractions stay on one line."""
    return _lowered(formula, slash)


@remembered
def _lowered(formula: Formula, slash: bool) -> Box:
    match formula:
        case Num():
            return _number(formula)
        case Sym(name):
            return name_box(name)
        case Unit():
            return _unit(formula)
        case Neg():
            return _term(formula, first=True, slash=slash)
        case Sum(terms):
            return row(*(_term(term, first=index == 0, slash=slash) for index, term in enumerate(terms)))
        case Product() | Frac() if is_unit(formula):
            return _unit(formula)
        case Product((Frac(top, bottom), *rest), False) if slash and not has_unit(formula):
            # 3/2 q l could be taken for 3/(2 q l)
            return lower(Frac(multiply([top, *rest]), bottom), slash=True)
        case Product():
            return _product(formula, slash)
        case Frac(top, bottom) if slash:
            above = _round_if(isinstance(top, Sum), lower(top, slash=True))
            below = _round_if(isinstance(bottom, Sum | Product | Neg | Frac), lower(bottom, slash=True))
            return row(above, Atom("symbol", "/"), below)
        case Frac(top, bottom):
            return Stack(lower(top), lower(bottom))
        case Power(base, exponent) if exponent == THIRD:
            return Wrap("cuberoot", lower(base, slash=slash))
        case Power(base, exponent):
            raised = lower(exponent, slash=True)
            if isinstance(base, Call) and FUNCTIONS[base.name].takes_angle and isinstance(exponent, Num):
                return row(
                    Scripted(Atom("upright", base.name), None, raised), Wrap("round", lower(base.argument, slash=slash))
                )
            if isinstance(base, Sym) and (box := name_box(base.name)).sup is None and not box.primes:
                return Scripted(box.base, box.sub, raised)
            return Scripted(_round_if(not isinstance(base, Num | Unit), lower(base, slash=slash)), None, raised)
        case Call("sqrt" | "abs" as name, argument):
            return Wrap("root" if name == "sqrt" else "bars", lower(argument, slash=slash))
        case Call(name, argument):
            return row(Atom("upright", name), Wrap("round", lower(argument, slash=slash)))
        case At(name, order, place):
            plain = name_box(name)
            head = Scripted(plain.base, plain.sub, plain.sup, order)
            return head if place is None else row(head, Wrap("round", lower(place, slash=True)))
        case Series(general, _):
            return row(Atom("symbol", "∑"), _round_if(isinstance(general, Sum), lower(general, slash=slash)))
        case Integral(body, variable, bounds):
            low, high = [lower(bound, slash=True) for bound in bounds] or (None, None)
            sign = Scripted(Atom("symbol", "∫"), low, high)
            inside = _round_if(isinstance(body, Sum | Neg), lower(body, slash=slash))
            return row(sign, inside, THIN, Atom("upright", "d"), name_box(variable))
        case Bracket(base, order):
            return Scripted(Wrap("angle", lower(base, slash=True)), None, Atom("number", str(order)))
        case StandsFor(shown, _):
            return lower(shown, slash=slash)
    raise TypeError(formula)


def markup(text: str, values: Mapping[str, Formula] | None = None, *, slash: bool = True) -> Row:
    """Formulas joined by relations, such as `0 ≤ x ≤ l/2`."""
    parts, values = _RELATIONS.split(text.strip()), values or {}

    def filled(formula: Formula) -> Formula:
        """The formula with the values put in. If these are mere symbols, they need no dot beside them."""
        if all(isinstance(value, Sym) for value in values.values()):
            return values.get(formula.name, formula) if isinstance(formula, Sym) else rebuild(formula, filled)
        return substitute(formula, values)

    return row(
        *(
            Atom("relation", part) if index % 2 else lower(filled(notation(part)), slash=slash)
            for index, part in enumerate(parts)
            if part
        )
    )
