"""Turns exact polynomials into the curves of a diagram, with their ordinates labelled."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
import sympy

from klausurwerk.algebra.arrange import arrange
from klausurwerk.algebra.formula import ONE, At, Formula, Sym
from klausurwerk.algebra.givens import Givens, unit_size
from klausurwerk.algebra.numbers import decimal
from klausurwerk.algebra.parser import parse_unit
from klausurwerk.algebra.symbolic import Expr, expand, fraction, rational
from klausurwerk.course import shown_unit
from klausurwerk.document.tree import Paragraph, Text
from klausurwerk.document.wording import Wording
from klausurwerk.drawing.diagrams import Curve, CurveLabel, SupportKind
from klausurwerk.drawing.scene import Scene
from klausurwerk.typeset.boxes import row, words
from klausurwerk.typeset.lower import lower, name_box
from klausurwerk.working.beam_line import BeamLine
from klausurwerk.working.notation import is_rounded, quantity
from klausurwerk.working.polynomials import coefficients
from klausurwerk.working.worksheet import Worksheet

_SAMPLES = 24
_SHARE = sympy.Dummy()  # of a piece's length


class PlotPiece(NamedTuple):
    """A polynomial in `variable` over `span`, to be drawn along `line`. If `noted`, its extremes are marked."""

    polynomial: Expr
    variable: Expr
    span: tuple[Expr, Expr]
    line: tuple[complex, complex]
    noted: bool = True

    def place(self, share: Expr) -> Expr:
        return self.span[0] + share * (self.span[1] - self.span[0])


def _inner_roots(polynomial: Any, margin: float) -> list[float]:
    roots = polynomial.roots()
    return sorted(float(root.real) for root in roots if abs(root.imag) < 1e-9 and margin < root.real < 1 - margin)


def _extremes(shape: Any) -> Iterator[tuple[Expr, bool]]:
    """Each place as a share of the length, and whether it is exact."""
    for root in _inner_roots(shape.deriv(), 0.02):
        visible = abs(shape(root)) > 0.01 * max(abs(shape(np.linspace(0, 1, 9))))
        if visible and abs(shape.deriv(2)(root)) > 1e-6 * max(abs(shape.coef)):
            near = rational(f"{root:.12f}")
            simple = near.limit_denominator(64)
            yield (simple, True) if abs(simple - near) < 1e-10 else (near, False)


class Plot:
    """The curves of one quantity. Its ordinates are in `unit`, or in the symbols that all of them share."""

    def __init__(self, givens: Givens, name: str, unit: str, pieces: Sequence[PlotPiece]) -> None:
        self._givens, self._name, unit = givens, name, shown_unit(unit)
        scaled = [
            givens.reduce(sympy.S(each.polynomial).xreplace({each.variable: each.place(_SHARE)})) for each in pieces
        ]
        terms = (
            sympy.S(term.xreplace({_SHARE: 1})) for each in scaled for term in sympy.Add.make_args(each) if term != 0
        )
        monomials = {term.as_independent(*term.free_symbols, as_Add=False)[1] for term in terms}
        # Where loads are independent symbols, the shape and the signs depend on their ratio.
        self.to_scale = givens.numeric or len(monomials) <= 1
        self._unit = unit_size(unit) if givens.numeric else monomials.pop() if len(monomials) == 1 else sympy.S.One
        shown = parse_unit(unit) if givens.numeric else arrange(self._unit)
        in_unit = [words(" in "), lower(shown, slash=True)] if shown != ONE else []
        self.title = row(name_box(name), *in_unit)
        self.extremes: list[Text] = []
        self.curves = [self._curve(piece, polynomial) for piece, polynomial in zip(pieces, scaled, strict=True)]

    @property
    def extremes_in_words(self) -> Text:
        """The sentence that says where the extremes lie."""
        return Wording("solutions/common.j2")("extremes", found=self.extremes, slope=At(self._name, 1, None))

    def _ordinate(self, value: Expr, exact: bool) -> Formula:
        if self._givens.numeric:
            return decimal(fraction(self._givens.value(value) / self._unit))
        value = self._givens.reduce(value / self._unit)
        return arrange(
            value, decimals=not exact or value.is_Add or any(number.q > 999 for number in value.atoms(sympy.Rational))
        )

    def _curve(self, piece: PlotPiece, polynomial: Expr) -> Curve:
        factors = [float(self._givens.sample(each)) for each in coefficients(polynomial, _SHARE)]
        shape: Any = np.polynomial.Polynomial(factors or [0.0]).trim()
        ends = (sympy.S.Zero, sympy.S.One) if shape.degree() else (sympy.S.Half,)
        inner = list(_extremes(shape)) if piece.noted else []
        for share, exact in inner:
            where = expand(piece.place(share))
            place = arrange(where, decimals=not exact) if where.free_symbols else quantity(where, "m")
            is_exact = exact and (bool(where.free_symbols) or not is_rounded(where, "m"))
            names = {"name": Sym(self._name), "x": Sym(piece.variable.name)}
            self.extremes.append(Wording("solutions/common.j2")("extreme", place=place, exact=is_exact, **names))
        marks = tuple(
            CurveLabel(float(share), float(shape(float(share))), lower(self._ordinate(value, exact), slash=True))
            for share, exact in [*((end, True) for end in ends), *inner]
            if self._givens.sample(value := sympy.S(polynomial.xreplace({_SHARE: share}))) != 0
        )
        density = _SAMPLES if shape.degree() > 1 else 0
        cuts = pairwise([0.0, *_inner_roots(shape, 0.001), 1.0])
        runs = (np.linspace(low, high, round(density * (high - low)) + 2) for low, high in cuts)
        return Curve(
            *piece.line, tuple(tuple(zip(run.tolist(), shape(run).tolist(), strict=True)) for run in runs), marks
        )


def support_kinds(beam: BeamLine, points: Mapping[str, complex]) -> dict[complex, SupportKind]:
    """The symbol that the deflected shape has at the point of each support."""
    kinds: dict[complex, SupportKind] = {points[node]: "pin" for node in beam.pins}
    for node in (node for node in beam.nodes if beam.holds(node, "phi")):
        kinds[points[node]] = "guide" if not beam.holds(node, "z") else "clamp" if beam.holds(node, "x") else "sleeve"
    return kinds


def show_diagrams(sheet: Worksheet, plots: Sequence[Plot], scenes: Iterable[Scene]) -> bool:
    """The last section of a solution, if the givens fix the shape of the curves."""
    if not all(plot.to_scale for plot in plots):
        return False
    sheet.heading("diagrams", answer="sketch")
    sheet.say("diagram_sides")
    sheet.draw(*scenes)
    if sentences := [piece for plot in plots if plot.extremes for piece in (" ", *plot.extremes_in_words)]:
        sheet.blocks.append(Paragraph(tuple(sentences[1:])))
    return True
