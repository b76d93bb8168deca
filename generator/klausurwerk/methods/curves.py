"""Turns exact polynomials into curves for a diagram, with their ordinates labelled."""

from itertools import pairwise
from typing import Any

import numpy as np
import sympy

from klausurwerk.algebra.arrange import arrange
from klausurwerk.algebra.formula import Formula
from klausurwerk.algebra.givens import Givens, unit_size
from klausurwerk.algebra.numbers import decimal
from klausurwerk.algebra.parser import parse_unit
from klausurwerk.algebra.symbolic import Expr, derivative, fraction, rational
from klausurwerk.drawing.diagrams import Curve, Mark
from klausurwerk.typeset.boxes import Box, row, words
from klausurwerk.typeset.lower import lower, name_box

_SAMPLES = 24


def ordinate(givens: Givens, value: Expr, unit: str, *, rounded: bool = False) -> Formula:
    if givens.numeric:
        return decimal(fraction(givens.value(value) / unit_size(unit)))
    value = givens.reduce(value)
    return arrange(value, decimals=rounded or any(number.q > 9999 for number in value.atoms(sympy.Rational)))


def axis_title(givens: Givens, name: str, unit: str) -> Box:
    return row(name_box(name), words(" in "), lower(parse_unit(unit))) if givens.numeric and unit else name_box(name)


def curve(
    givens: Givens, polynomial: Expr, variable: Expr, span: tuple[Expr, Expr], line: tuple[complex, complex], unit: str
) -> Curve:
    """The polynomial over `span`, to be drawn along `line`, with its end values and inner extremes marked."""
    share = sympy.Dummy()
    scaled = givens.reduce(sympy.S(polynomial).xreplace({variable: span[0] + share * (span[1] - span[0])}))
    terms = [derivative(scaled, share, order).xreplace({share: 0}) / sympy.factorial(order) for order in range(6)]
    shape: Any = np.polynomial.Polynomial([float(givens.sample(term)) for term in terms]).trim()
    places = [(sympy.S.Zero, False), (sympy.S.One, False)]
    # Where loads are independent symbols, the place of an extreme depends on their ratio.
    if givens.numeric or len({term.as_independent(*term.free_symbols)[1] for term in terms if term.free_symbols}) == 1:
        for root in shape.deriv().roots():
            if (
                abs(root.imag) < 1e-9
                and 0.02 < root.real < 0.98
                and abs(shape.deriv(2)(root.real)) > 1e-6 * max(abs(shape.coef))
            ):
                simple = rational(f"{root.real:.12f}").limit_denominator(64)
                exact = abs(simple - root.real) < 1e-10
                places.append((simple, False) if exact else (rational(f"{root.real:.12f}"), True))
    marks = []
    for place, rounded in places:
        value = givens.reduce(scaled.xreplace({share: place}))
        if givens.sample(value) != 0:
            marks.append(
                Mark(float(place), float(shape(float(place))), lower(ordinate(givens, value, unit, rounded=rounded)))
            )
    crossings = (
        (root.real for root in shape.roots() if abs(root.imag) < 1e-9 and 0.001 < root.real < 0.999)
        if shape.degree()
        else ()
    )
    cuts = [0.0, *sorted(crossings), 1.0]
    density = _SAMPLES if shape.degree() > 1 else 0
    pieces = [np.linspace(low, high, max(2, round(density * (high - low)) + 2)) for low, high in pairwise(cuts)]
    return Curve(*line, tuple(tuple((float(at), float(shape(at))) for at in piece) for piece in pieces), tuple(marks))
