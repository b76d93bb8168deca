"""Judges an answer that is a formula, by its values at seeded points."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from klausurwerk.algebra.floats import POINTS, Floats, Points, approximate, seeded, term_size
from klausurwerk.algebra.formula import Formula, FormulaError, Num, symbol_names, walk
from klausurwerk.algebra.vocabulary import typed
from klausurwerk.grading.reading import read_answer, with_long_denominator
from klausurwerk.grading.verdict import Judgement, Value

NOISE = 1e-11
_PRODUCTS = {"EI": ("E", "I"), "EA": ("E", "A")}
_THREE_DIGITS = 0.003


def points_for(givens: Mapping[str, Formula | None]) -> dict[str, Floats]:
    """Seeded values for the free symbols, and what follows from them for the others. EI is also E times I."""
    points = {name: seeded(name) for name, formula in givens.items() if formula is None}
    for name, formula in sorted(givens.items(), key=lambda item: bool(item[1] and symbol_names(item[1]))):
        if formula is not None:
            points[name] = approximate(formula, points)
    for name, (modulus, section) in _PRODUCTS.items():
        if name in givens and section not in givens:
            points[section] = points[name] / points.setdefault(modulus, seeded(modulus))
        elif name not in givens and modulus in givens and section in givens:
            points[name] = points[modulus] * points[section]
    return points


@dataclass(frozen=True)
class FormulaTarget:
    """`factors` are symbols that the box's label has in front, like EI in EI w(x)."""

    formula: Formula
    points: Points
    rtol: float
    variable: str | None = None
    factors: tuple[str, ...] = ()

    def value_of(self, formula: Formula) -> Value:
        def at(place: Floats | None) -> Floats:
            moved = {} if place is None or self.variable is None else {self.variable: place}
            return approximate(formula, {**self.points, **moved})

        rounds = self.variable is None and any(
            isinstance(node, Num) and node.value.denominator > 1 for node in walk(formula)
        )
        return Value(at, _THREE_DIGITS * abs(at(None)) if rounds else 0.0, formula)

    @cached_property
    def expected(self) -> Floats:
        return approximate(self.formula, self.points) + np.zeros(POINTS)

    @cached_property
    def _valid(self) -> Any:
        return np.isfinite(self.expected)

    @cached_property
    def _allowed(self) -> Floats:
        return (self.rtol + NOISE) * term_size(self.formula, self.points)

    def hits(self, values: Floats, size: Floats = 0.0) -> bool:
        """`size` is that of the answer's own terms, whose noise remains where they cancel to zero."""
        with np.errstate(all="ignore"):
            noise = NOISE * size if not self.expected.any() else 0
            return bool(((abs(values - self.expected) <= self._allowed + noise) | ~self._valid).all())

    def _is_right(self, formula: Formula) -> bool:
        return self.hits(
            approximate(formula, self.points), 0.0 if self.expected.any() else term_size(formula, self.points)
        )

    def _mistake(self, values: Floats) -> Judgement:
        if self.hits(-values):
            return Judgement("sign_error", "sign")
        for name in self.factors:
            if self.hits(values * self.points[name]):
                return Judgement("review", "label", {"symbol": name})
        with np.errstate(all="ignore"):
            ratio = np.log10((values / self.expected)[self._valid])
            if np.isfinite(ratio).all():
                if (power := round(float(np.median(ratio)))) and abs(power) < 100 and self.hits(values / 10.0**power):
                    return Judgement("wrong", "power", {"power": power})
                for name in symbol_names(self.formula):
                    for power in (1, -1, 2, -2):
                        if self.hits(values / self.points[name] ** power):
                            return Judgement("wrong", "factor", {"symbol": name, "power": power})
        return Judgement("wrong", "differs")

    def judge(self, text: str) -> Judgement:
        """Raises `FormulaError` for what cannot be read."""
        vocabulary = typed(tuple(self.points))
        readings, steps = read_answer(text, vocabulary)
        formula = next(readings).formula
        right = self._is_right(formula)
        others = [] if right else [other for other in readings if self._is_right(other.formula)]
        if natural := next((other.formula for other in others if other.natural), None):
            formula, right = natural, True
        value = self.value_of(formula)
        values = value.at(None) + np.zeros(POINTS)
        if np.isinf(values).any() or np.isnan(values).all():
            raise FormulaError("it has no finite real value")
        if any(self._is_right(step) != right for step in steps):
            raise FormulaError("the sides of the equation differ")
        if not right and (others or self._right_with_brackets(text)):
            return Judgement("review", "ambiguous")
        judgement = Judgement("correct", "within") if right else self._mistake(values)
        return replace(judgement, typed=value if judgement.verdict != "review" else None, probe=float(values[0]))

    def _right_with_brackets(self, text: str) -> bool:
        if "*" in text or "·" in text:
            with suppress(FormulaError):
                return self._is_right(
                    next(read_answer(with_long_denominator(text), typed(tuple(self.points)))[0]).formula
                )
        return False
