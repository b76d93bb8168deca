"""Judges an answer that is a formula, by its values at seeded points."""

from collections.abc import Mapping
from functools import lru_cache
from math import log10

import numpy as np

from klausurwerk.algebra.floats import POINTS, Approximation, Evaluable, Floats, Points, anywhere, everywhere, seeded
from klausurwerk.algebra.formula import Formula, FormulaError, Frac, Num, Product, Sym, walk
from klausurwerk.algebra.parser import Reading
from klausurwerk.algebra.vocabulary import typed
from klausurwerk.grading.reading import doubtful_readings, read_answer, stiffness_in_name
from klausurwerk.grading.verdict import Judgement, Value

NOISE = 1e-11
_PRODUCTS = {"EI": ("E", "I"), "EA": ("E", "A")}
_THREE_DIGITS = 0.003
_EVERY_POINT = np.zeros(POINTS)


def points_for(givens: Mapping[str, Evaluable | None]) -> dict[str, Floats]:
    """Seeded values for the free symbols, and what follows from them for the others. EI is also E times I."""
    points = {name: seeded(name) for name, given in givens.items() if given is None}
    for name, given in sorted(givens.items(), key=lambda item: bool(item[1] and item[1].names)):
        if given is not None:
            points[name] = given.value(points)
    for name, (modulus, section) in _PRODUCTS.items():
        if name in givens and section not in givens:
            points[section] = points[name] / points.setdefault(modulus, seeded(modulus))
        elif name not in givens and modulus in givens and section in givens:
            points[name] = points[modulus] * points[section]
    return points


@lru_cache(maxsize=4096)
def _read(text: str, symbols: tuple[str, ...]) -> tuple[Approximation, list[Reading], list[Formula]]:
    """The likeliest reading, the others, and the steps before it. Many students write the same."""
    readings, steps = read_answer(text, typed(symbols))
    first, *others = readings
    return Approximation(first.formula), others, steps


class FormulaTarget:
    """`factors` are symbols that the box's label has in front, like EI in EI w(x)."""

    def __init__(
        self,
        right: Evaluable,
        points: Points,
        rtol: float,
        variable: str | None = None,
        factors: tuple[str, ...] = (),
    ) -> None:
        self.points, self.rtol, self.variable, self.factors = points, rtol, variable, factors
        self._right = right
        self.expected = right.value(points) + _EVERY_POINT
        self._allowed = (rtol + NOISE) * right.size(points, self.expected)
        self._void = ~np.isfinite(self.expected)

    def _value(self, formula: Evaluable, values: Floats, slack: Floats = 0.0) -> Value:
        def at(place: Floats | None) -> Floats:
            return (
                values
                if place is None or self.variable is None
                else formula.value({**self.points, self.variable: place})
            )

        return Value(at, slack, formula)

    @property
    def value(self) -> Value:
        return self._value(self._right, self.expected)

    def hits(self, values: Floats) -> bool:
        return everywhere((abs(values - self.expected) <= self._allowed) | self._void)

    def _is_right(self, formula: Approximation, values: Floats | None = None) -> bool:
        values = formula.value(self.points) if values is None else values
        # Terms that cancel to zero leave their noise.
        return (
            self.hits(values)
            if anywhere(self.expected)
            else everywhere(abs(values) <= NOISE * formula.size(self.points))
        )

    def _mistake(self, values: Floats) -> Judgement:
        if self.hits(-values):
            return Judgement("sign_error", "sign")
        for name in self.factors:
            if self.hits(values * self.points[name]):
                return Judgement("review", "label", {"symbol": name})
        ratio = values / self.expected
        if not 1e-99 < ratio[0] < 1e99:
            return Judgement("wrong", "differs")
        if (power := round(log10(ratio[0]))) and self.hits(values / 10.0**power):
            return Judgement("wrong", "power", {"power": power})
        for name in self._right.names if abs(ratio[0] / ratio[1] - 1) > 1e-6 else ():
            for power in (1, -1, 2, -2):
                if self.hits(values / self.points[name] ** power):
                    return Judgement("wrong", "factor", {"symbol": name, "power": power})
        return Judgement("wrong", "differs")

    def judge(self, text: str) -> Judgement:
        """Raises `FormulaError` for what cannot be read. A name in front may have an EI more or less than the box."""
        formula, readings, steps = _read(text, tuple(self.points))
        as_boxed = self._judge(text, formula, readings, steps)
        named, boxed = stiffness_in_name(text), "".join(self.factors)
        if (
            named is None
            or named == boxed
            or (named or boxed) not in self.points
            or (boxed and as_boxed.verdict == "correct")
        ):
            return as_boxed

        def converted(each: Formula) -> Formula:
            return Frac(each, Sym(named)) if named else Product((Sym(boxed), each))

        others = [each._replace(formula=converted(each.formula)) for each in readings]
        as_named = self._judge("", Approximation(converted(formula.formula)), others, list(map(converted, steps)))
        return Judgement("review", "ambiguous") if as_boxed.verdict == "correct" else as_named

    def _judge(self, text: str, formula: Approximation, readings: list[Reading], steps: list[Formula]) -> Judgement:
        values = formula.value(self.points) + _EVERY_POINT
        right = self._is_right(formula, values)
        others = [] if right else [other for other in readings if self._is_right(Approximation(other.formula))]
        if natural := next((other.formula for other in others if other.natural), None):
            formula, right = Approximation(natural), True
            values = formula.value(self.points) + _EVERY_POINT
        if not right and (anywhere(np.isinf(values)) or everywhere(np.isnan(values))):
            raise FormulaError("it has no finite real value")
        if any(self._is_right(Approximation(step)) != right for step in steps):
            raise FormulaError("the sides of the equation differ")
        if right:
            return Judgement("correct", "within", typed=self._value(formula, values), probe=float(values[0]))
        if others or any(
            self._is_right(Approximation(each)) for each in doubtful_readings(text, typed(tuple(self.points)))
        ):
            return Judgement("review", "ambiguous")
        mistake = self._mistake(values)
        rounded = self.variable is None and any(
            isinstance(node, Num) and node.value.denominator > 1 for node in walk(formula.formula)
        )
        value = self._value(formula, values, _THREE_DIGITS * abs(values) if rounded else 0.0)
        return mistake._replace(typed=None if mistake.verdict == "review" else value, probe=float(values[0]))
