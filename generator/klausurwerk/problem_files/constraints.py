"""Conditions that a draw of a template must meet, such as `a < l/2` or `1 mm <= abs(b.uz) <= l/200`."""

import operator
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

from klausurwerk.algebra.formula import Formula, FormulaError
from klausurwerk.files.yamlfile import Place
from klausurwerk.problem_files.parameters import Draw, Parameters, dimension_name

_RELATIONS: dict[str, Callable[[Fraction, Fraction], bool]] = {
    "<=": operator.le, "≤": operator.le, ">=": operator.ge, "≥": operator.ge, "!=": operator.ne, "≠": operator.ne,
    "==": operator.eq, "=": operator.eq, "<": operator.lt, ">": operator.gt,
}  # fmt: skip
_RELATION = re.compile(f"({'|'.join(_RELATIONS)})")
_RESULT = re.compile(
    r"(?<![\w.])\w+\.(?:R[xzM]?|u[xz]|d?phi|[NQMw]|[Mx]_max|F[xz]|sigma|epsilon|dl)(?:@0\.\d+|@[01])?(?!\w)"
)
_NOISE = Fraction(1, 10**14)  # of roots and angle functions


@dataclass(frozen=True)
class Constraint:
    """`results` names the quantities of the structure that it speaks of, by their symbols in `sides`."""

    text: str
    place: Place
    sides: tuple[Formula, ...]
    relations: tuple[str, ...]
    results: dict[str, str]

    def holds(self, draw: Draw) -> bool:
        try:
            sides = list(map(draw.evaluated, self.sides))
        except FormulaError as error:
            raise draw.parameters.file.error(f"'{self.text}': {error}", *self.place) from error
        for relation, ((left, sure), (right, also)) in zip(self.relations, pairwise(sides), strict=True):
            if sure and also and left.value and right.value and left.dimension != right.dimension:
                cause = f"'{self.text}' compares {dimension_name(left)} with {dimension_name(right)}; add the unit"
                raise draw.parameters.file.error(cause, *self.place)
            alike = abs(left.value - right.value) <= _NOISE * abs(left.value)
            if not _RELATIONS[relation](left.value, left.value if alike else right.value):
                return False
        return True


def result_symbol(ask: str) -> str:
    return "result_" + ask.encode().hex()


def read_constraint(parameters: Parameters, text: str, more: Sequence[str], place: Place) -> Constraint:
    """`more` are further names that it may use."""
    results = {result_symbol(ask): ask for ask in _RESULT.findall(text)}
    pieces = _RELATION.split(_RESULT.sub(lambda match: f" {result_symbol(match[0])} ", text))
    if len(pieces) == 1 or re.search(r"\b(and|or|und|oder)\b", text):
        cause = f"'{text[:60]}' must compare formulas with <, <=, =, !=, >= or >; give each condition a line of its own"
        raise parameters.file.error(cause, *place)
    names = [*parameters.names, *more]
    sides = tuple(parameters.formula(side.strip(), names, place, unlisted=results) for side in pieces[::2])
    return Constraint(text, place, sides, tuple(pieces[1::2]), results)
