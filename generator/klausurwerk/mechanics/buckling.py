"""A column in one of Euler's cases, and its second route: the eigenvalue problem of finite elements."""

from collections.abc import Mapping
from functools import cache
from typing import Any, Literal, NamedTuple

import numpy as np

from klausurwerk.algebra.givens import Givens
from klausurwerk.algebra.symbolic import Expr, rational, symbol
from klausurwerk.mechanics.section import Section

End = Literal["clamp", "pin", "free"]
_HELD = {"clamp": (0, 1), "pin": (0,), "free": ()}  # of a node's deflection (0) and slope (1)
_ELEMENTS = 16
# By the two ends: the number of Euler's case, and the factor of its buckling length
EULER_CASES: dict[tuple[End, End], tuple[int, int | str]] = {
    ("clamp", "free"): (1, 2),
    ("pin", "pin"): (2, 1),
    ("clamp", "pin"): (3, "0.7"),
    ("clamp", "clamp"): (4, "0.5"),
}


class Column(NamedTuple):
    foot: End
    head: End
    length: Expr
    stiffness: Expr = symbol("EI")

    @property
    def case(self) -> int:
        return EULER_CASES[min(self.foot, self.head), max(self.foot, self.head)][0]

    @property
    def factor(self) -> Expr:
        """The buckling length divided by the length."""
        return rational(EULER_CASES[min(self.foot, self.head), max(self.foot, self.head)][1])

    def second_route(self, givens: Givens, stiffness: Expr) -> float:
        """The buckling load by finite elements."""
        return buckled(self.foot, self.head)[0] * float(givens.sample(stiffness / self.length**2))


class LoadedColumn(NamedTuple):
    """The column of a file. `values` has what is known of EI, E, I, A, F, alpha_T and DeltaT."""

    column: Column
    values: Mapping[str, Expr]
    givens: Givens
    section: Section | None = None


class ColumnRow(NamedTuple):
    """Columns whose buckling loads are compared."""

    columns: tuple[Column, ...]
    givens: Givens


@cache
def buckled(foot: End, head: End) -> tuple[float, Any]:
    """The buckling load as F l²/EI, and the deflections at evenly spaced points, the largest being 1."""
    h = 1 / _ELEMENTS
    lever = np.outer([1, h, 1, h], [1, h, 1, h])
    bending = np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]]) * lever / h**3
    leaning = np.array([[36, 3, -36, 3], [3, 4, -3, -1], [-36, -3, 36, -3], [3, -1, -3, 4]]) * lever / (30 * h)
    size = 2 * _ELEMENTS + 2
    elastic, geometric = np.zeros((size, size)), np.zeros((size, size))
    for start in range(0, size - 2, 2):
        elastic[start : start + 4, start : start + 4] += bending
        geometric[start : start + 4, start : start + 4] += leaning
    free = np.setdiff1d(range(size), [*_HELD[foot], *(size - 2 + each for each in _HELD[head])])
    values, vectors = np.linalg.eig(np.linalg.solve(elastic[np.ix_(free, free)], geometric[np.ix_(free, free)]))
    shape = np.zeros(size)
    shape[free] = vectors[:, values.real.argmax()].real
    return float(1 / values.real.max()), shape[::2] / max(shape[::2], key=abs)
