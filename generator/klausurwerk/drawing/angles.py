"""The angle of an inclined force or support, as a figure shows it: acute, and from a level or upright line."""

import cmath
from math import floor, pi, tan
from typing import NamedTuple

import sympy

from klausurwerk.algebra.arrange import arrange
from klausurwerk.algebra.formula import Formula, Neg, add
from klausurwerk.algebra.givens import Givens
from klausurwerk.algebra.numbers import DIGITS, decimal, is_exact, with_unit
from klausurwerk.algebra.symbolic import Expr, fraction
from klausurwerk.drawing.canvas import Canvas, unit
from klausurwerk.drawing.scene import HAIR, Referent, arc, half_size
from klausurwerk.typeset.lower import lower

_QUARTER = sympy.pi / 2
_GIVEN_DIGITS = 8
_SMALL = 1e-9
_BEYOND_ARC = 1.5  # mm that the reference line goes on
_LARGEST_RADIUS = 11.0  # mm


class AcuteAngle(NamedTuple):
    """A direction that lies `size` away from that of so many `quarters`; counter-clockwise if `radians` is positive."""

    quarters: int
    size: Expr
    radians: float


def acute_angle(givens: Givens, angle: Expr) -> AcuteAngle | None:
    """An angle as seen from the horizontal, or from the line that its formula names. None if it is level or upright.

    >>> acute_angle(Givens(), 4 * sympy.pi / 3)[:2]
    (2, pi/3)
    >>> acute_angle(Givens(), 3 * sympy.pi / 2 - sympy.Symbol("alpha"))[:2]
    (3, alpha)
    """
    turns = float(givens.sample(angle)) / (pi / 2)
    if abs(turns - round(turns)) < _SMALL:
        return None
    named = angle.as_independent(*angle.free_symbols, as_Add=True)[0] / _QUARTER if angle.free_symbols else None
    is_named = named is not None and named.is_Integer and abs(turns - float(named)) < 1
    quarters = int(named or 0) if is_named else 2 * floor(turns / 2 + 0.5)
    rest = sympy.expand(angle - quarters * _QUARTER)
    return AcuteAngle(quarters, rest if turns > quarters else -rest, (turns - quarters) * pi / 2)


def in_degrees(angle: Expr) -> Formula:
    """An angle in rad as it is printed: its symbols as they are, and its number in degrees."""
    number, rest = angle.as_independent(*angle.free_symbols, as_Add=True) if angle.free_symbols else (angle, 0)
    if number == 0:
        return arrange(angle)
    degrees = fraction(number * 180 / sympy.pi)
    shown = with_unit(decimal(degrees, _GIVEN_DIGITS if is_exact(degrees, _GIVEN_DIGITS) else DIGITS), "°")
    terms = [arrange(sympy.S(rest)), shown]
    return add(sorted(terms, key=lambda term: isinstance(term, Neg)))


def reference_of(way: complex, angle: AcuteAngle) -> complex:
    """The level or upright direction from which the angle leads to `way`."""
    return way * cmath.exp(1j * angle.radians)


def mark_angle(canvas: Canvas, vertex: complex, way: complex, angle: AcuteAngle, radius: float) -> float:
    """Draws the reference line, and the arc from there to the line along `way`. Returns the length of the legs.

    The label stands outside the arc, between the legs if it fits there.
    """
    text, reference = lower(in_degrees(angle.size), slash=True), reference_of(way, angle)
    fitting = (half_size(text).imag + 1.3) / tan(abs(angle.radians) / 2)
    radius = max(radius, min(fitting - 1, _LARGEST_RADIUS))
    start, middle = -cmath.phase(reference), unit(way + reference)
    points = arc(vertex, radius, start, start + angle.radians)
    canvas.line(vertex, vertex + reference * (radius + _BEYOND_ARC), pen=HAIR)
    canvas.line(*points, pen=HAIR)
    centre, across = vertex + middle * radius, unit(way - reference * (way / reference).real)
    half = half_size(text)
    clear = abs(middle.real) * half.real + abs(middle.imag) * half.imag + 0.7
    spots = [(centre + middle * (clear + shift), 0j) for shift in (0, 0.8, 1.6, 2.4)]
    spots += [(centre, middle), (centre, reference), (points[0], -across), (points[-1], unit(way - middle))]
    canvas.label_among(text, spots, gap=0.6, referent=Referent("dimension", tuple(points)))
    return radius + _BEYOND_ARC
