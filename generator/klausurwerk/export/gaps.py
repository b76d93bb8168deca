"""The gaps of Moodle's cloze questions, in the syntax that its qtype_multianswer reads."""

import html
from collections.abc import Iterable
from fractions import Fraction
from math import lcm

from klausurwerk.algebra.numbers import magnitude
from klausurwerk.errors import InputError
from klausurwerk.grading.answer.numbers import NumberTarget
from klausurwerk.grading.follow import target_for
from klausurwerk.grading.key import KeyField, KeyProblem, exact_points
from klausurwerk.grading.settings import Settings, amount

_WIDTH = 12  # of every key, because a gap is as wide as its longest one
_LARGEST_FACTOR = 100
_MARGIN = 1 + Fraction(1, 10**6)  # so that rounding the key and the tolerance leaves the bounds inside


def weight_factor(points: Iterable[float]) -> int:
    """The factor that turns all points into whole weights or, if it would be too large, into nearly their ratio."""
    return min(lcm(*(exact_points(each).denominator for each in points)), _LARGEST_FACTOR)


def _with_exponent(value: Fraction, digits: int) -> str:
    mantissa, exponent = f"{float(value):.{digits}e}".split("e")
    return f"{mantissa}e{int(exponent)}"


def _key(value: Fraction) -> str:
    """The right value as Moodle reads it: with a point, without a plus sign, and padded with digits."""
    plain = not value or -2 <= magnitude(value) <= 8
    forms = (
        f"{float(value):.{digits}f}" if plain else _with_exponent(value, digits) for digits in range(_WIDTH, 0, -1)
    )
    return next(form for form in forms if len(form) <= _WIDTH)


def _tolerance(size: Fraction) -> str:
    return f"{float(size):.{max(1, 7 - magnitude(size))}f}" if size else "0"


def _numerical(target: NumberTarget, sign_error: Fraction) -> str:
    """The keys of a gap for a number. Moodle's tolerances are absolute, and the first key that fits counts."""

    def alternative(value: Fraction) -> str:
        size = max(abs(target.value) or target.scale or 0, min(abs(value), target.period or 0))
        key = _key(value / target.unit.value)
        allowed = max(target.relative * size, target.absolute) + abs(Fraction(key) * target.unit.value - value)
        return f"{key}:{_tolerance(allowed / target.unit.value * _MARGIN)}"

    turns = [0, 1, -1, 2, -2] if target.period else [0]
    values = [target.value + turn * (target.period or 0) for turn in turns]
    keys = [f"={alternative(value)}" for value in values]
    if (share := round(100 * sign_error)) and target.value:
        keys += [f"%{share}%{alternative(-value)}" for value in values]
    return "~".join(keys)


def _option(text: str) -> str:
    if "~" in text:
        raise InputError(f"the option '{text}' holds a ~, which Moodle cannot take inside a gap")
    return html.escape(text, quote=False).replace("}", r"\}").replace("#", r"\#")


def gap(problem: KeyProblem, field: KeyField, settings: Settings, factor: int) -> str:
    weight = max(1, round(exact_points(field.points) * factor))
    if field.kind == "choice":
        options = (f"={_option(each)}" if each == field.exact else _option(each) for each in field.options)
        return f"{{{weight}:MULTICHOICE:{'~'.join(options)}}}"
    target = target_for(problem, field, settings)
    assert isinstance(target, NumberTarget)
    return f"{{{weight}:NUMERICAL:{_numerical(target, amount(settings.sign_error)[0].value)}}}"
