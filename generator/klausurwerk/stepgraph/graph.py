"""Works a solution's steps in floating point, for many slips at once.

A slip multiplies one step by a factor, and all later steps go on from the result. What can be misread or mistaken, such
as a load or an entry of a table, is therefore a step of its own, often with the value 1.

>>> graph = StepGraph([MarkingStep("F", ""), MarkingStep("A", "F 0.5 *"), MarkingStep("M", "A 3 *")])
>>> factors = graph.no_slips(cases=2)
>>> factors[graph.index["A"], :, 1] = -1  # the second case has the wrong sign in A
>>> graph.values({"F": 4.0}, factors)[graph.index["M"]]
array([[ 6., -6.]])
"""

import operator
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from klausurwerk.algebra.floats import Floats
from klausurwerk.algebra.formula import FormulaError
from klausurwerk.algebra.functions import FUNCTIONS

NUDGE = 1e-5  # the share by which a step is changed to see what depends on it
_NOISE = 1e-6  # a result that changes by less than this share of the step's change does not depend on it
_PARALLEL = 1e-5  # 1 - cos² of the angle below which two changes of the results are the same
_OF_TWO: dict[str, Callable[[Floats, Floats], Floats]] = {
    "+": operator.add,
    "*": operator.mul,
    "/": operator.truediv,
    "^": np.power,
}
_OF_ONE = {f"{name}()": function.in_floats for name, function in FUNCTIONS.items()}


class MarkingStep(NamedTuple):
    """`rule` is a formula in earlier steps, in reverse Polish notation. A given has none.

    The `kind` says which slips it is open to, and `slips` are further ones, each with its factor. `about` is its place
    in the structure. It carries `points` of the `field` that is the first to need it.
    """

    name: str
    rule: str
    kind: str = ""
    field: str = ""
    points: float = 0
    about: str = ""
    slips: Sequence[tuple[str, float]] = ()


def place_step(number: int) -> str:
    """The name of the step that holds one of the places at which a function is read."""
    return f"#x{number}"


def _worked(rule: str, known: Mapping[str, Floats]) -> Floats:
    stack: list[Floats] = []
    for word in rule.split():
        if word in known:
            stack.append(known[word])
        elif word in _OF_TWO:
            last = stack.pop()
            stack[-1] = _OF_TWO[word](stack[-1], last)
        elif word in _OF_ONE:
            stack[-1] = _OF_ONE[word](stack[-1])
        else:
            stack.append(float(word))
    return stack[0]


class StepGraph:
    """Each step comes after those that it needs. Arrays have an axis for steps, points of the givens, and cases."""

    def __init__(self, steps: Sequence[MarkingStep]) -> None:
        self.steps = steps
        self.index = {step.name: number for number, step in enumerate(steps)}

    def no_slips(self, cases: int, points: int = 1) -> Floats:
        """Factors that change nothing, to be filled in."""
        return np.ones((len(self.steps), points, cases))

    def nudged(self, points: int = 1) -> Floats:
        """The factors for the right solution, and then for a small change of each step in turn."""
        count = len(self.steps)
        factors = self.no_slips(1 + count, points)
        factors[range(count), :, range(1, 1 + count)] += NUDGE
        return factors

    def values(self, givens: Mapping[str, Floats], factors: Floats, written: Mapping[str, Floats] = {}) -> Floats:
        """The value of each step. A given is a number, or a column with one for each point.

        Later steps go on from a `written` value in place of the step's own, which is returned all the same.
        """
        values, known = np.empty_like(factors), dict[str, Floats]()
        for step, factor, value in zip(self.steps, factors, values, strict=False):
            try:
                np.multiply(_worked(step.rule, known) if step.rule else givens[step.name], factor, out=value)
            except (ValueError, IndexError, ZeroDivisionError, AttributeError) as error:
                raise FormulaError(f"the rule of step {step.name} cannot be worked") from error
            known[step.name] = written.get(step.name, value)
        return values


def slopes(results: Floats, sizes: Floats) -> Floats:
    """How each result changes with each step's factor, as a share of its size.

    `results` has a row for each result, and the columns of `StepGraph.nudged`.
    """
    changes = np.nan_to_num((results[:, 1:] - results[:, :1]) / (NUDGE * sizes[:, None]))
    return np.where(abs(changes) > _NOISE, changes, 0)


def spanned(columns: Floats, by: Sequence[int]) -> Floats:
    """For each column of slopes, whether some mix of the columns `by` changes the results in just the same way."""
    basis = np.linalg.qr(columns[:, by])[0]
    squares = (columns**2).sum(axis=0)
    return (squares > 0) & (((basis.T @ columns) ** 2).sum(axis=0) >= (1 - _PARALLEL) * squares)


def alike(products: Floats) -> Floats:
    """For each pair of steps, whether their slopes are parallel. `products` is the matrix of their scalar products."""
    squares = np.outer(products.diagonal(), products.diagonal())
    return (squares > 0) & (products**2 >= (1 - _PARALLEL) * squares)
