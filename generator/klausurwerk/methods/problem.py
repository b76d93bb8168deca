"""A problem as posed and worked: all that the sheet, the solution and the key are made from."""

from collections.abc import Mapping
from dataclasses import dataclass

from klausurwerk.algebra.formula import Formula
from klausurwerk.algebra.givens import Givens
from klausurwerk.algebra.symbolic import Expr
from klausurwerk.document.tree import Block, Text
from klausurwerk.mechanics.structure import Ask, Structure


@dataclass(frozen=True)
class Use:
    """An earlier answer within a formula. Of a function: its derivative of that `order` at `place`."""

    answer: str
    place: Expr | None = None
    order: int = 0


@dataclass(frozen=True)
class Route:
    """One way to compute an answer from the givens and from earlier answers, which are the symbols in `uses`."""

    formula: Expr
    uses: Mapping[str, Use]


@dataclass(frozen=True)
class Answer:
    """A box on the sheet, or without `exact` a drawing that a person marks.

    `exact` is in kN, m and K. `unit` is that of the box if the answer is a number. A function names its `variable`.
    """

    name: str
    label: Formula | None
    exact: Expr | None
    weight: int
    unit: str = ""
    ask: Ask | None = None
    variable: str | None = None
    period: Expr | None = None
    routes: tuple[Route, ...] = ()


@dataclass(frozen=True)
class Part:
    text: Text
    answers: tuple[Answer, ...]


@dataclass(frozen=True)
class Problem:
    """`values` and `functions` say what each name in the solution's equations stands for."""

    title: str
    statement: tuple[Block, ...]
    parts: tuple[Part, ...]
    givens: Givens
    solution: tuple[Block, ...]
    values: Mapping[str, Expr]
    functions: Mapping[str, tuple[Expr, Expr]]
    structure: Structure | None = None

    @property
    def answers(self) -> list[Answer]:
        return [answer for part in self.parts for answer in part.answers]

    def number(self, answer: Answer) -> Expr | None:
        """The answer's value in kN, m and K, if it has one."""
        if answer.exact is None or answer.variable:
            return None
        value = self.givens.value(answer.exact)
        return None if value.free_symbols else value
