"""The one parser for formulas. It builds a tree and never runs text as code.

Some text can be read in several ways: `1.250`, or how far the denominator of `a/2 b` reaches.
`parse` gives the likeliest reading and `readings` the others too.
"""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from klausurwerk.algebra.formula import (
    THIRD,
    At,
    Call,
    Formula,
    FormulaError,
    Frac,
    Neg,
    Num,
    Power,
    Product,
    Series,
    Sum,
    Sym,
    Unit,
    has_unit,
    symbol_names,
)
from klausurwerk.algebra.functions import FUNCTIONS
from klausurwerk.algebra.lexer import MAX_LENGTH, Token, number_readings, tokenise
from klausurwerk.algebra.vocabulary import Vocabulary, authored, typed

MAX_DEPTH = 30
MAX_READINGS = 32
_END = Token("end", "")


class Reading(NamedTuple):
    formula: Formula
    natural: bool  # a reader would take it without asking back


class _Factor(NamedTuple):
    formula: Formula
    first: Token


def _is_rate(tokens: list[Token], index: int) -> bool:
    start = max(0, index - 2) if tokens[index].text == "h" else index
    return "".join(token.text for token in tokens[start : start + 3]) in ("km/h", "U/min")


def _resolve(tokens: list[Token], vocabulary: Vocabulary) -> list[Token]:
    resolved: list[Token] = []
    in_unit = False
    for index, token in enumerate(tokens):
        if token.text in ("h", "U") and _is_rate(tokens, index):
            resolved.append(token._replace(kind="unit"))
            in_unit = True
        elif token.kind == "word":
            after_number = in_unit or (bool(resolved) and resolved[-1].kind == "number")
            per = len(resolved) > 2 and resolved[-1].text == "/" and resolved[-2].text == "1"
            first, *rest = vocabulary(token.text, after_number or per)
            resolved += [Token(first.kind, first.text, token.spaced), *rest]
            in_unit = first.kind == "unit"
        else:
            resolved.append(token)
    return resolved


def _join(factors: list[Formula], dotted: bool = False) -> Formula:
    return factors[0] if len(factors) == 1 else Product(tuple(factors), dotted)


class _Parser:
    """Recursive descent. Where the text is ambiguous it follows `choices`, and notes the options in `forks`."""

    def __init__(self, tokens: list[Token], choices: tuple[int, ...] = (), notation: bool = False) -> None:
        self.tokens = tokens
        self.position = 0
        self.next = tokens[0] if tokens else _END
        self.depth = 0
        self.stacked = 0  # the most fractions that lie within one another in what is read so far
        self.choices = choices
        self.forks: list[int] = []
        self.natural = True
        self.notation = notation

    def advance(self) -> Token:
        token = self.next
        self.position += 1
        self.next = self.tokens[self.position] if self.position < len(self.tokens) else _END
        return token

    def take(self, *signs: str) -> str | None:
        return self.advance().text if self.next.text in signs and self.next.kind == "sign" else None

    def choose(self, count: int) -> int:
        if count == 1:
            return 0
        self.forks.append(count)
        return self.choices[len(self.forks) - 1] if len(self.forks) <= len(self.choices) else 0

    def whole(self) -> Formula:
        formula = self.sum()
        if self.next != _END:
            raise FormulaError(f"unexpected '{self.next.text}'")
        return formula

    def sum(self) -> Formula:
        terms = [self.signed_term(self.take("+", "-"))]
        while sign := self.take("+", "-"):
            terms.append(self.signed_term(sign))
        return terms[0] if len(terms) == 1 else Sum(tuple(terms))

    def signed_term(self, sign: str | None) -> Formula:
        term = self.term()
        return Neg(term) if sign == "-" else term

    def term(self) -> Formula:
        beside, self.stacked = self.stacked, 0
        groups = [[factor.formula for factor in self.run()]]
        divisions = 0
        while sign := self.take("*", "/"):
            run = self.run()
            if sign == "*":
                groups.append([factor.formula for factor in run])
                continue
            if (divisions := divisions + 1) > MAX_DEPTH:
                raise FormulaError("too many divisions in a row")
            reach = self.reach(groups[-1], run)
            bottom = _join([factor.formula for factor in run[:reach]])
            groups[-1] = [Frac(_join(groups[-1]), bottom), *(factor.formula for factor in run[reach:])]
        if self.stacked + divisions > 2 * MAX_DEPTH:
            raise FormulaError("too many fractions within one another")
        self.stacked = max(beside, self.stacked + divisions)
        return _join([_join(group) for group in groups], dotted=True)

    def reach(self, top: list[Formula], run: list[_Factor]) -> int:
        """How many of the factors that follow a slash belong to the denominator."""
        if len(run) == 1 or run[0].first.kind == "unit":
            return len(run)
        most = next((index for index, factor in enumerate(run) if index and has_unit(factor.formula)), len(run))
        unspaced = next((index for index in range(1, most) if run[index].first.spaced), most)
        if not symbol_names(_join(top)) and not symbol_names(run[0].formula):
            likeliest = 1  # 25/24 q0 l^4: a fraction in front
        else:
            likeliest = next((index for index in range(1, most) if run[index].first.text == "("), most)
        options = list(dict.fromkeys([likeliest, unspaced, *range(1, most + 1)]))
        reach = options[self.choose(len(options))]
        moved = [factor.formula for factor in run[min(reach, likeliest) : max(reach, likeliest)]]
        # Moving symbols changes the dimension, so the right value leaves no doubt what was meant.
        if moved and not (reach == unspaced and symbol_names(_join(moved))):
            self.natural = False
        return reach

    def run(self) -> list[_Factor]:
        """Factors written side by side."""
        first = self.next
        negative = first.kind == "sign" and self.take("-", "+") == "-"
        power = self.power()
        factors = [_Factor(Neg(power) if negative else power, first)]
        while self.next.kind != "end" and (self.next.kind != "sign" or self.next.text in "(√∛"):
            first = self.next
            if first.kind == "number" and not self.notation and not self.at_per_unit():
                raise FormulaError(f"an operator is missing before '{first.text}'")
            factors.append(_Factor(self.power(), first))
        return factors

    def at_per_unit(self) -> bool:
        """Whether something like 1/K comes next."""
        ahead = self.tokens[self.position : self.position + 3]
        return [token.text for token in ahead[:2]] == ["1", "/"] and ahead[-1].kind == "unit"

    def power(self) -> Formula:
        self.depth += 1
        if self.depth > MAX_DEPTH:
            raise FormulaError(f"nested more than {MAX_DEPTH} deep")
        formula = self.atom()
        if self.next.text == "^":
            self.advance()
            negative = self.take("-", "+") == "-"
            exponent = self.power()
            formula = Power(formula, Neg(exponent) if negative else exponent)
        self.depth -= 1
        return formula

    def atom(self) -> Formula:
        token = self.advance()
        match token.kind, token.text:
            case "number", text:
                values = number_readings(text)
                choice = self.choose(len(values))
                if choice != 0:
                    self.natural = False
                return Num(values[choice])
            case "unit", name:
                return Unit(name)
            case "symbol", name:
                return self.symbol(name)
            case "function", name if name in FUNCTIONS and FUNCTIONS[name].takes_angle and self.take("^"):
                exponent = self.exponent_of_function()
                return Power(Call(name, self.argument()), exponent)
            case "function", "e":
                if not self.take("^"):
                    raise FormulaError("'e' is neither a unit nor a given symbol")
                return Call("exp", Neg(self.power()) if self.take("-") else self.power())
            case "function", name if name != "cbrt":
                return Call(name, self.argument())
            case "sign", "√":
                return Call("sqrt", self.argument())
            case ("sign", "∛") | ("function", "cbrt"):
                return Power(self.argument(), THIRD)
            case "sign", "(":
                return self.closed(")")
            case "sign", "|":
                return Call("abs", self.closed("|"))
        raise FormulaError(f"unexpected '{token.text}'" if token.text else "the formula is incomplete")

    def exponent_of_function(self) -> Formula:
        """Read the exponent in cos²α. A negative one is refused, because it could mean the inverse function."""
        exponent = self.atom() if self.next.kind == "number" or self.next.text == "(" else None
        if not isinstance(exponent, Num):
            raise FormulaError("only a positive number can stand as the exponent of a function's name")
        return exponent

    def argument(self) -> Formula:
        if self.take("("):
            return self.closed(")")
        argument = self.power()
        if self.next[:2] == ("unit", "°"):
            return Product((argument, self.atom()))
        return argument

    def closed(self, sign: str) -> Formula:
        formula = self.sum()
        if not self.take(sign):
            raise FormulaError(f"'{sign}' is missing")
        return formula

    def symbol(self, text: str) -> Formula:
        name = text.rstrip("'")
        order = len(text) - len(name)
        if not self.notation:
            if order:
                raise FormulaError(f"cannot read {text}")
            return Sym(name)
        if name == "sum":
            return Series(self.term())
        if not self.next.spaced and self.take("("):
            return At(name, order, self.closed(")"))
        return At(name, order) if order else Sym(name)


def parse(text: str, vocabulary: Vocabulary, max_length: int = MAX_LENGTH) -> Formula:
    return _Parser(_resolve(tokenise(text, max_length), vocabulary)).whole()


def readings(text: str, vocabulary: Vocabulary) -> Iterator[Reading]:
    """The ways to read the text, the likeliest first."""
    tokens = _resolve(tokenise(text), vocabulary)
    queue: list[tuple[int, ...]] = [()]
    for choices in queue:
        parser = _Parser(tokens, choices)
        yield Reading(parser.whole(), parser.natural)
        for fork in range(len(choices), len(parser.forks)):
            for choice in range(1, parser.forks[fork]):
                if len(queue) < MAX_READINGS:
                    queue.append((*choices, *[0] * (fork - len(choices)), choice))


@lru_cache(maxsize=4096)
def notation(text: str) -> Formula:
    """Read a formula of our own wording or methods. It may also hold w''(x) and `sum`, and N is a symbol.

    >>> notation("N / EA")
    Frac(top=Sym(name='N'), bottom=Sym(name='EA'))
    >>> notation("w''(l)")
    At(name='w', order=2, place=Sym(name='l'))
    """
    return _Parser(_resolve(tokenise(text), authored(("N", "m", "K"))), notation=True).whole()


@lru_cache(maxsize=256)
def parse_unit(text: str) -> Formula:
    return parse(text or "1", typed())
