"""A formula as plain text that the parser reads back, such as -11*q_0*l/8."""

from klausurwerk.algebra.formula import (
    ONE,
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
    multiply,
    rebuild,
    walk,
)
from klausurwerk.algebra.numbers import digits_of


def plain(formula: Formula) -> str:
    match formula:
        case Num():
            whole, decimals = digits_of(formula)
            return f"{whole}.{decimals}" if decimals else whole
        case Sym(name) | Unit(name):
            return name
        case Neg(operand):
            return "-" + _bracketed(operand, Sum, Neg)
        case Sum(terms) | Series(_, terms):
            return " + ".join(map(plain, terms)).replace("+ -", "- ")
        case Product() | Frac():
            top, bottom = _sides(formula)
            text = "*".join(_bracketed(factor, Sum, Neg) for factor in top) or "1"
            below = "*".join(_bracketed(factor, Sum, Neg) for factor in bottom)
            return text if not bottom else f"{text}/{below}" if len(bottom) == 1 else f"{text}/({below})"
        case Power(base, exponent):
            return "^".join(_bracketed(part, Sum, Neg, Product, Frac, Power) for part in (base, exponent))
        case Call(name, argument):
            return f"{name}({plain(argument)})"
        case Integral(body, variable, bounds):
            return f"integral({', '.join([plain(body), variable, *map(plain, bounds)])})"
        case Bracket(base, order):
            return f"<{plain(base)}>^{order}"
        case StandsFor(_, value):
            return f"({plain(value)})"
        case At(name, order, place):
            return name + "'" * order + ("" if place is None else f"({plain(place)})")


def _bracketed(formula: Formula, *kinds: type) -> str:
    return f"({plain(formula)})" if isinstance(formula, kinds) else plain(formula)


def _sides(formula: Formula) -> tuple[list[Formula], list[Formula]]:
    """The factors above and below one common fraction line."""
    match formula:
        case Product(factors):
            sides = [_sides(factor) for factor in factors]
            return [part for top, _ in sides for part in top], [part for _, bottom in sides for part in bottom]
        case Frac(top, bottom):
            upper, lower = _sides(top), _sides(bottom)
            return upper[0] + lower[1], upper[1] + lower[0]
    return ([] if formula == ONE else [formula]), []


def unstacked(formula: Formula) -> Formula:
    """A formula without units, with each double fraction under one line."""
    formula = rebuild(formula, unstacked)
    if not isinstance(formula, Frac):
        return formula

    if not any(isinstance(node, Frac) for part in (formula.top, formula.bottom) for node in walk(part)):
        return formula
    minus_signs = 0

    def unsigned(part: Formula) -> Formula:
        nonlocal minus_signs
        if isinstance(part, Product | Frac):
            return rebuild(part, unsigned)
        if isinstance(part, Neg):
            minus_signs += 1
            return unsigned(part.operand)
        return part

    top, bottom = (multiply(side, dotted=True) for side in _sides(unsigned(formula)))
    return Neg(Frac(top, bottom)) if minus_signs % 2 else Frac(top, bottom)
