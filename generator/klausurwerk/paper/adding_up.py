"""Prints numbers with more than four digits where a sum would otherwise not add up as printed."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

from klausurwerk.algebra.evaluate import evaluate
from klausurwerk.algebra.formula import Formula, FormulaError, Num, Power, Sum, rebuild, symbol_names, walk
from klausurwerk.algebra.numbers import DIGITS, has_rounded, magnitude, rounded, to_digits
from klausurwerk.algebra.units import Quantity
from klausurwerk.document import tree
from klausurwerk.document.tree import Block, Cell, Equation, lines_of

_MOST_DIGITS = 7
_UNRELATED = Fraction(1, 10)  # sides that differ by this share are in different units, such as rad and degrees


def _numbers(formula: Formula) -> list[Num]:
    return [node for node in walk(formula) if isinstance(node, Num)]


def _has_sum(formula: Formula) -> bool:
    return any(isinstance(node, Sum) for node in walk(formula))


def _last_place(number: Num, digits: int) -> Fraction:
    return Fraction(10) ** (magnitude(number.value) - digits + 1)


def _is_single_number(term: Formula) -> bool:
    """Whether the term is one number, perhaps with a unit, a power of ten or symbols, but no product of two."""
    exponents = {id(node) for each in walk(term) if isinstance(each, Power) for node in walk(each)}
    return len([each for each in _numbers(term) if id(each) not in exponents]) == 1


class _Digits:
    """How many digits each rounded number gets. It has the same wherever it is printed."""

    def __init__(self, more: dict[Fraction, int]) -> None:
        self.more = more

    def of(self, number: Num) -> int:
        return self.more.get(number.unrounded or number.value, DIGITS)

    def printed(self, formula: Formula) -> Formula:
        if isinstance(formula, Num):
            return to_digits(formula.unrounded, self.of(formula)) if formula.unrounded in self.more else formula
        return rebuild(formula, self.printed)

    def adds_up(self, terms: Formula, total: Formula) -> bool:
        """A sum of single numbers must round to the total. Any other formula may miss it a little in the last digit."""
        ones = {name: Quantity(Fraction(1)) for name in symbol_names(total)}
        try:
            found, stated = (evaluate(self.printed(side), ones).value for side in (terms, total))
        except FormulaError:  # the terms are not all numbers
            return True
        if not stated or abs(found / stated - 1) > _UNRELATED:
            return True
        number = _numbers(total)[0]
        shown, digits = _numbers(self.printed(number))[0].value, self.of(number)
        miss = abs(rounded(shown * found / stated, digits) - rounded(shown, digits))
        is_plain = isinstance(terms, Sum) and all(map(_is_single_number, terms.terms))
        return miss <= (0 if is_plain else (1 if isinstance(terms, Sum) else 2) * _last_place(number, digits))

    def widen(self, terms: Formula, total: Formula) -> bool:
        """Gives a further digit to the number whose rounding spoils the terms most, and to those rounded alike.

        Returns False if there is none to give.
        """
        ones = {name: Quantity(Fraction(1)) for name in symbol_names(total)}
        printed = evaluate(self.printed(terms), ones).value

        def error(number: Fraction) -> Fraction:
            return abs(evaluate(_Digits(self.more | {number: _MOST_DIGITS}).printed(terms), ones).value - printed)

        rough = [each.unrounded for each in _numbers(terms) if each.unrounded and error(each.unrounded)]
        if rough:
            worst = max(rough, key=error)
            place = magnitude(worst) - self.more.get(worst, DIGITS)
            alike = [each for each in rough if magnitude(each) - self.more.get(each, DIGITS) == place]
            self.more |= {each: self.more.get(each, DIGITS) + 1 for each in alike}
        return bool(rough)

    def in_equation(self, equation: Equation) -> Equation:
        sides = tuple(map(self.printed, equation.sides))
        became_exact = has_rounded(equation.sides[-1]) and not has_rounded(sides[-1])
        return Equation(sides, equation.rounded and not became_exact)

    def in_block(self, block: Block) -> Block:
        def cells(row: Sequence[Cell]) -> tuple[Cell, ...]:
            return tuple(self.printed(cell) if isinstance(cell, Formula) else cell for cell in row)

        if isinstance(block, tree.Table):
            claims = tuple(map(self.in_equation, block.claims))
            return replace(block, rows=tuple(map(cells, block.rows)), foot=cells(block.foot), claims=claims)
        return tree.with_lines(
            block, lambda line: replace(line, equations=tuple(map(self.in_equation, line.equations)))
        )


def printed_sums(blocks: Sequence[Block]) -> Iterator[tuple[Formula, Formula]]:
    """Each formula with a sum in it that a line or a table follows with one number, and that number."""
    claims = [claim for block in blocks if isinstance(block, tree.Table) for claim in block.claims]
    for equation in (*(each for line in lines_of(blocks) for each in line.equations), *claims):
        for terms, total in pairwise(equation.sides):
            if _has_sum(terms) and not _has_sum(total) and _is_single_number(total):
                yield terms, total


def adding_up(blocks: Sequence[Block]) -> list[Block]:
    """The blocks with as many digits in each number as the sums need in which it is a term."""
    digits, sums = _Digits({}), [each for each in printed_sums(blocks) if has_rounded(each[0])]
    # A wider total asks for wider terms, so the sums are gone through until none changes.
    changed = True
    while changed:
        changed = any(digits.widen(terms, total) for terms, total in sums if not digits.adds_up(terms, total))
    return list(map(digits.in_block, blocks)) if digits.more else list(blocks)
