"""Judges an answer that is a formula, by its values at seeded points."""

from collections.abc import Iterator, Mapping, Sequence
from math import log10

import numpy as np

from klausurwerk.algebra.floats import POINTS, Approximation, Evaluable, Floats, Points, anywhere, everywhere, seeded
from klausurwerk.algebra.formula import Formula, FormulaError, Num, symbol_names, walk
from klausurwerk.algebra.functions import states_unit
from klausurwerk.grading.answer.ambiguity import with_look_alikes
from klausurwerk.grading.answer.verdict import Judgement, Value

NOISE = 1e-11  # the relative error that floating point may leave
_PRODUCTS = {"EI": ("E", "I"), "EA": ("E", "A")}
_THREE_DIGITS = 0.003  # the relative error allowed for a coefficient that is rounded to three digits
_EVERY_POINT = np.zeros(POINTS)


def points_for(
    givens: Mapping[str, Evaluable | None], samples: Mapping[str, Sequence[float]] | None = None
) -> dict[str, Floats]:
    """Seeded values for the free symbols, and what follows from them for the others. EI is also E times I.

    A symbol that an assumption such as d < L restricts has its values in `samples`.
    """
    points = {name: seeded(name) for name, given in givens.items() if given is None}
    points |= {name: np.array(values) for name, values in (samples or {}).items()}
    for name, given in sorted(givens.items(), key=lambda item: bool(item[1] and item[1].names)):
        if given is not None:
            points[name] = given.value(points)
    for name, (modulus, section) in _PRODUCTS.items():
        if name in givens and section not in givens:
            points[section] = points[name] / points.setdefault(modulus, seeded(modulus))
        elif name not in givens and modulus in givens and section in givens:
            points[name] = points[modulus] * points[section]
    return points


class FormulaTarget:
    """The right formula of a box. `factors` are symbols that the box's `label` has in front, like EI in EI w(x).

    A direction counts modulo its `period`.
    """

    def __init__(
        self,
        right: Evaluable,
        points: Points,
        rtol: float,
        variable: str | None = None,
        factors: tuple[str, ...] = (),
        label: str = "",
        period: float | None = None,
    ) -> None:
        self.symbols, self.label, self.period = tuple(points), label, period
        self.points, self.rtol, self.variable, self.factors = points, rtol, variable, factors
        self._right = right
        self.expected = right.value(points) + _EVERY_POINT
        self._allowed = (rtol + NOISE) * right.size(points, self.expected)
        self._not_real = ~np.isfinite(self.expected)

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
        distance = values - self.expected
        if self.period:
            distance = distance - self.period * np.round(distance / self.period)
        return everywhere((abs(distance) <= self._allowed) | self._not_real)

    @property
    def is_positive(self) -> bool:
        return everywhere((self.expected > 0) | self._not_real)

    def _is_right(self, formula: Approximation, values: Floats) -> bool:
        # Terms that cancel to zero leave their noise.
        return (
            self.hits(values)
            if anywhere(self.expected)
            else everywhere(abs(values) <= NOISE * formula.size(self.points))
        )

    def is_right(self, formula: Formula) -> bool:
        approximation = Approximation(formula)
        return self._is_right(approximation, approximation.value(self.points))

    def leads_to(self, step: Formula, result: Formula) -> bool:
        """Whether a step of an equation is as right as its result."""
        return self.is_right(step) == self.is_right(result)

    def meanings(self, formula: Formula) -> Iterator[Formula]:
        """The formula, and then what it would be if symbols in it stood for others that look alike."""
        yield formula
        yield from with_look_alikes(formula, self.symbols)

    def doubt_about(self, formula: Formula, text: str) -> str | None:
        """Why an answer that is not right is for a person to judge."""
        if states_unit(formula):
            return "it has a unit, but the box asks for a formula"
        names = symbol_names(formula)
        if "EI" in self.points and "I" in names and "E" not in names:
            return "I stands without E, and may be l or an index"
        return None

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

    def _typed(self, formula: Approximation, values: Floats) -> Value:
        """The value of an answer that is not right. Decimals in it are taken for rounded."""
        rounded = self.variable is None and any(
            isinstance(node, Num) and node.value.denominator > 1 for node in walk(formula.formula)
        )
        return self._value(formula, values, _THREE_DIGITS * abs(values) if rounded else 0.0)

    def value_of(self, formula: Formula) -> Value:
        approximation = Approximation(formula)
        return self._typed(approximation, approximation.value(self.points) + _EVERY_POINT)

    def judge(self, formula: Formula) -> Judgement:
        """Judge one reading of an answer. Raises `FormulaError` if it has no value."""
        approximation = Approximation(formula)
        values = approximation.value(self.points) + _EVERY_POINT
        if self._is_right(approximation, values):
            return Judgement("correct", "within", typed=self._value(approximation, values), probe=float(values[0]))
        if anywhere(np.isinf(values)) or everywhere(np.isnan(values)):
            raise FormulaError("it has no finite real value")
        mistake = self._mistake(values)
        typed = None if mistake.verdict == "review" else self._typed(approximation, values)
        return mistake._replace(typed=typed, probe=float(values[0]))
