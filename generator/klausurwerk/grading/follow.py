"""Folgefehler: grades the fields of one problem in order, recomputing each from the student's own earlier answers."""

import re
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import cache
from itertools import takewhile
from math import factorial

import numpy as np
from numpy.typing import NDArray

from klausurwerk.algebra.evaluate import unit_value
from klausurwerk.algebra.floats import Floats, anywhere, everywhere, seeded
from klausurwerk.algebra.formula import FormulaError, symbol_names
from klausurwerk.algebra.parser import notation
from klausurwerk.files.workbooks import Cell
from klausurwerk.grading.answer.choices import chosen, judge_choice
from klausurwerk.grading.answer.formulas import NOISE, FormulaTarget
from klausurwerk.grading.answer.judge import judge
from klausurwerk.grading.answer.meaning import Target
from klausurwerk.grading.answer.numbers import NumberTarget
from klausurwerk.grading.answer.verdict import AMBIGUOUS, Judgement, Value
from klausurwerk.grading.key import KeyField, KeyProblem, KeyRoute, KeyUse, key_formula
from klausurwerk.grading.settings import Settings

_RATIO = re.compile(r"(-?\d{1,100})(?:/([1-9]\d{0,99}))?")
_STENCIL = np.arange(-3, 4)
_UNSURE = 0.1  # if rounding leaves more than this share of a result open, a person decides
_ROUNDING_REACH = 0.5  # the share by which rounding earlier answers can plausibly move a later one
_TIE = 1e-9  # the share by which the scores of two options may differ and still be equal
_RECOMPUTED_NOISE = 1e3 * NOISE  # a recomputed formula has been through many more floating-point operations
_EARNING = ("correct", "follow_through")
Lookup = Callable[[str], Value]


def _number(field: KeyField) -> Fraction:
    """The key's value, as the fraction that `exact` gives if it is one, so that a tolerance's bounds are exact."""
    if field.value is None:
        raise FormulaError("a number has no value")
    if ratio := _RATIO.fullmatch(field.exact or ""):
        top, bottom = int(ratio[1]), int(ratio[2] or 1)
        if top / bottom == field.value:
            return Fraction(top, bottom)
    return Fraction(field.value)


def target_for(problem: KeyProblem, field: KeyField, settings: Settings) -> Target:
    if field.kind == "formula":
        factors = (
            tuple(name for name in symbol_names(notation(field.label)) if name in problem.givens)
            if "*" in field.label
            else ()
        )
        rtol = float(settings.limits(field.id, None)[0])
        right, points = key_formula(field.exact or ""), problem.points_for(field)
        return FormulaTarget(right, points, rtol, field.variable, factors, field.label, field.period)
    unit, number = unit_value(field.unit), _number(field)
    relative, absolute = settings.limits(field.id, unit)
    value = number if unit.value == 1 else number * unit.value
    period, scale = (Fraction(size) * unit.value if size else None for size in (field.period, field.scale))
    return NumberTarget(value, unit, field.unit, relative, absolute, period, scale, field.label, problem.givens.keys())


@cache
def _weights(order: int) -> NDArray[np.float64]:
    """The weights of the difference quotient that is exact for polynomials up to degree six."""
    weights: NDArray[np.float64] = np.linalg.inv(np.vander(_STENCIL, increasing=True))[order]
    return weights * factorial(order)


class FollowThrough:
    """One student's answers to one problem.

    A student may carry on with a value as written or with more digits. So each route is tried twice: with the
    answers as typed, and with the exact value behind each that is right or follows from earlier ones.
    """

    def __init__(
        self, problem: KeyProblem, cells: Mapping[str, Cell], settings: Settings, order: Sequence[str] = ()
    ) -> None:
        self.problem, self.settings = problem, settings
        fields = {field.id: field for field in problem.fields if field.kind != "manual"}
        self.fields = {id: fields[id] for id in (*order, *fields)}
        self.targets = {
            id: target_for(problem, field, settings) for id, field in self.fields.items() if field.kind != "choice"
        }
        self._chosen: dict[str, str | None] = {}
        self.judged: dict[str, Judgement] = {}
        self._unrounded: dict[str, Value] = {}
        self._deviating: set[str] = set()  # fields whose value, as the student goes on with it, is not the key's
        for id, field in self.fields.items():
            if field.kind == "choice":
                self.judged[id] = self._choice(field, cells[id])
                continue
            judgement = judge(cells[id], self.targets[id])
            if judgement.verdict in ("wrong", "sign_error") and judgement.typed is not None:
                judgement = self._followed(field, judgement, judgement.typed)
            if judgement.verdict in ("wrong", "sign_error") and self._other_reading_follows(field, judgement):
                judgement = AMBIGUOUS
            self.judged[id] = judgement
            if (
                judgement.verdict != "correct"
                and judgement.code != "rounding"
                and (judgement.typed or self._deviating & set(field.depends_on))
            ):
                self._deviating.add(id)
        self._unrounded.clear()  # these refer back to this object, which could not be freed otherwise

    def _routes(self, field: KeyField) -> list[KeyRoute]:
        """The field's routes that start from earlier fields and go with the options which the student has chosen."""
        ways = field.ways
        if self.problem.order:
            earlier = set(takewhile(field.id.__ne__, self.fields))
            ways = [way for way in ways if earlier.issuperset(way.fields)]
        return [way for way in ways if way.after is None or self._chosen[way.after[0]] == way.after[1]]

    def _choice(self, field: KeyField, cell: Cell) -> Judgement:
        """Judge a choice. A wrong option follows if it has the highest score with the student's own earlier answers."""
        judgement = judge_choice(cell, field.options, field.exact or "")
        own = self._chosen[field.id] = chosen(cell.text, field.options)
        if judgement.verdict != "wrong":
            return judgement
        self._deviating.add(field.id)
        ways = self._routes(field)
        causes = [id for id in field.depends_on if id in self._deviating and any(id in way.fields for way in ways)]
        values = {way.option: self._recomputed(field, way, self._exact) for way in ways} if causes else {}
        scores = {option: value.at(None) for option, value in values.items() if value}
        if own in scores and all(everywhere(scores[own] >= other - _TIE * abs(other)) for other in scores.values()):
            return Judgement("follow_through", "follows", {"fields": ", ".join(causes)})
        return judgement

    def _key_value(self, id: str) -> Value:
        target = self.targets[id]
        if isinstance(target, FormulaTarget):
            return target.value
        number = np.float64(target.value)
        return Value(lambda _: number)

    def _exact(self, id: str) -> Value:
        """The unrounded value with which the student may have gone on from this field."""
        if id not in self._unrounded:
            typed, field = self.judged[id].typed, self.fields[id]
            if id not in self._deviating:
                self._unrounded[id] = self._key_value(id)
            else:
                route = next(
                    (route for route in self._routes(field) if self._deviating.intersection(route.fields)),
                    None,
                )
                self._unrounded[id] = (
                    typed or (route and self._recomputed(field, route, self._exact)) or self._key_value(id)
                )
        return self._unrounded[id]

    def _typed(self, id: str) -> Value:
        """The value of this field as the student wrote it, or the unrounded one if nothing can be read."""
        typed = self.judged[id].typed
        if typed is None:
            return self._exact(id)
        return typed if id in self._deviating else typed._replace(slack=0.0)

    def _is_wrong_zero(self, id: str, value: Value) -> bool:
        """Whether the value is a wrong zero. Nothing follows from one, since it would make the later steps trivial."""
        return id in self._deviating and not anywhere(value.at(None))

    def _used(self, use: KeyUse, value: Value, points: Mapping[str, Floats]) -> Floats:
        """What a route takes from an earlier answer: its value, or of a function a value or derivative at a place."""
        if use.at is None:
            return value.at(None)
        place = key_formula(use.at).value(points)
        if not use.order:
            return value.at(place)
        step = (abs(place) + points.get("l", 1.0)) / 8
        return (
            sum(
                weight * value.at(place + step * node)
                for weight, node in zip(_weights(use.order), _STENCIL, strict=True)
            )
            / step**use.order
        )

    def _recomputed(self, field: KeyField, route: KeyRoute, lookup: Lookup, aim: Floats | None = None) -> Value | None:
        """The field's value by this route, from the earlier answers that `lookup` gives.

        None if a wrong zero is used, or if the result is too far from `aim` for rounding to explain it.
        """
        values = {name: lookup(use.field) for name, use in route.uses.items()}
        if any(self._is_wrong_zero(route.uses[name].field, value) for name, value in values.items()):
            return None
        formula = key_formula(route.formula)

        def inputs(place: Floats | None) -> dict[str, Floats]:
            points = dict(self.problem.symbols)
            if field.variable:
                points[field.variable] = seeded(field.variable) if place is None else place
            return points | {name: self._used(use, values[name], points) for name, use in route.uses.items()}

        points = inputs(None)
        result = formula.value(points)
        if aim is not None and not self._near(field, aim, result):
            return None
        shaken = (
            points | {name: points[name] + value.slack} for name, value in values.items() if anywhere(value.slack)
        )
        slack = sum(self._distance(field, formula.value(each), result) for each in shaken if field.kind != "choice")
        size = formula.size(points, result) if field.kind == "formula" else abs(result)
        return Value(lambda place: result if place is None else formula.value(inputs(place)), slack, None, size)

    def _distance(self, field: KeyField, first: Floats, second: Floats) -> Floats:
        target, distance = self.targets[field.id], abs(first - second)
        if target.period:
            return np.minimum(distance % float(target.period), -distance % float(target.period))
        return distance

    def _near(self, field: KeyField, first: Floats, second: Floats) -> bool:
        """Whether rounding earlier answers could move one value to the other, at half of the points or more."""
        target = self.targets[field.id]
        relative, absolute = (
            (target.rtol, 0) if isinstance(target, FormulaTarget) else (target.relative, target.absolute)
        )
        share, distance = max(_ROUNDING_REACH, 2 * float(relative)), self._distance(field, first, second)
        if not isinstance(distance, np.ndarray):
            return bool(distance <= share * max(abs(first), abs(second)) + float(absolute) < np.inf)
        reach = share * np.maximum(abs(first), abs(second)) + float(absolute)
        return bool(2 * np.count_nonzero((distance <= reach) & (reach < np.inf)) >= distance.size)

    def _allowed(self, field: KeyField, typed: Value, value: Value) -> tuple[Floats, Floats]:
        """The tolerance around a recomputed value, and the size that it refers to."""
        target = self.targets[field.id]
        if isinstance(target, FormulaTarget):
            assert typed.formula is not None
            size = np.minimum(value.size, typed.formula.size(target.points, typed.at(None)))
            return target.rtol * size + _RECOMPUTED_NOISE * value.size, size
        size = np.minimum(abs(typed.at(None)), float(target.period)) if target.period else value.size
        return np.maximum((float(target.relative) + NOISE) * size, float(target.absolute)), size

    def _other_reading_follows(self, field: KeyField, judgement: Judgement) -> bool:
        if not self._deviating.intersection(field.depends_on):
            return False
        follows = any(self._followed(field, judgement, each).verdict == "follow_through" for each in judgement.others)
        self._unrounded.pop(field.id, None)
        return follows

    def _followed(self, field: KeyField, judgement: Judgement, typed: Value) -> Judgement:
        """The judgement of an answer that is not right, after each route is tried with the student's own values."""
        answer, right = typed.at(None), self._key_value(field.id).at(None)
        if not anywhere(answer):
            return judgement
        near = self._near(field, answer, right)
        for route in self._routes(field) if near or self._deviating.intersection(field.depends_on) else ():
            used = route.fields
            causes = [id for id in used if id in self._deviating]
            if not causes and not near:  # neither an earlier mistake nor rounding can explain the answer
                continue
            for lookup in (self._typed, self._exact) if causes else (self._typed,):
                if (value := self._recomputed(field, route, lookup, answer)) is None:
                    break
                allowed, size = self._allowed(field, typed, value)
                distance = self._distance(field, answer, value.at(None))
                if everywhere(distance <= allowed + np.minimum(value.slack, _UNSURE * size)):
                    self._unrounded[field.id] = value
                    details = {"fields": ", ".join(causes or used), "recomputed": value.at(None)}
                    return judgement._replace(
                        verdict="follow_through", code="follows" if causes else "rounding", details=details
                    )
                if everywhere(distance <= allowed + value.slack):
                    judgement = judgement._replace(
                        verdict="review", code="unsure", details={"fields": ", ".join(causes)}
                    )
        earlier = ((id, self.judged[id]) for id in field.depends_on if id in self.judged)
        unread = [id for id, each in earlier if each.verdict == "review" and each.typed is None]
        if unread and judgement.code in ("off", "differs"):
            return judgement._replace(code="pending", details={"fields": ", ".join(unread)})
        return judgement


def follow_problem(problem: KeyProblem, cells: Mapping[str, Cell], settings: Settings) -> FollowThrough:
    """Judge all fields, in the order of the sheet or in that of the worked solution, whichever earns more."""

    def earned(followed: FollowThrough) -> float:
        judged = followed.judged
        return sum(each.points for each in problem.fields if each.id in judged and judged[each.id].verdict in _EARNING)

    orders = [(), problem.order] if problem.order else [()]
    return max((FollowThrough(problem, cells, settings, order) for order in orders), key=earned)
