"""What the results of a member need of the worksheet, which ends with them and so cannot be imported here."""

from collections.abc import Iterable
from fractions import Fraction
from typing import Any, Protocol

from klausurwerk.algebra.formula import ZERO, Formula, Neg, multiply, negate
from klausurwerk.algebra.givens import Givens
from klausurwerk.algebra.symbolic import Expr
from klausurwerk.document.tree import Block, Line, Text
from klausurwerk.problem_files.brief import Brief
from klausurwerk.working.problem import Answer
from klausurwerk.working.steps import Steps


class MemberPage(Protocol):
    """A `Worksheet`."""

    givens: Givens
    brief: Brief
    steps: Steps
    numeric: bool
    in_plain_numbers: bool
    blocks: list[Block]
    values: dict[str, Expr]
    functions: dict[str, tuple[Expr, Expr]]
    box_notes: dict[str, list[Text]]
    beam_lines: dict[str, tuple[str, str, Expr]]

    def reserve(self, name: str) -> Expr: ...
    def resolve(self, expr: Expr) -> Expr: ...
    def define(self, name: str, expr: Expr, value: Expr | None = None) -> Expr: ...
    def define_function(self, name: str, variable: Expr, expr: Expr) -> Expr: ...
    def also(self, name: str, expr: Expr) -> None: ...
    def at(self, name: str, place: Expr, order: int = 0) -> Expr: ...
    def show(self, *lines: Line) -> None: ...
    def formula(self, expr: Expr, *, pulled: bool = False) -> Formula: ...
    def measure(self, expr: Expr, unit: str) -> Formula: ...
    def given(self, expr: Expr) -> Formula: ...
    def confirm(self, what: str, by_hand: Expr, second: Expr, tolerance: float = ..., scale: float = 0) -> None: ...
    def answer(
        self, name: str, weight: int | Fraction, unit: str = "", label: Formula | None = None, **more: Any
    ) -> Answer: ...


def signed_product(factors: Iterable[Formula], *, dotted: bool = True) -> Formula:
    """The product with one sign in front of all."""
    factors = list(factors)
    if ZERO in factors:
        return ZERO
    sizes = multiply((each.operand if isinstance(each, Neg) else each for each in factors), dotted=dotted)
    return negate(sizes) if sum(isinstance(each, Neg) for each in factors) % 2 else sizes
