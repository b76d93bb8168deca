"""The second route for a column: its buckling load and shape as an eigenvalue problem of finite elements."""

from functools import cache
from typing import Any, Literal

import numpy as np

End = Literal["clamp", "pin", "free"]
_HELD = {"clamp": (0, 1), "pin": (0,), "free": ()}  # of a node's deflection (0) and slope (1)
_ELEMENTS = 16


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
