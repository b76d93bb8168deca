"""The static moment of what a cut separates, written out piece by piece."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import sympy

from klausurwerk.algebra.formula import Formula, Frac, Series, StandsFor, Sym, add, multiply, negate, substitute
from klausurwerk.algebra.parser import notation
from klausurwerk.algebra.symbolic import Expr, tidy
from klausurwerk.document.tree import Line, Table
from klausurwerk.mechanics.section import Arc, Disc, Point, Polygon, Section, upright_sides
from klausurwerk.mechanics.section_cells import length_of
from klausurwerk.mechanics.section_slices import ShearCut, Slice, first_of
from klausurwerk.methods.section.sheet import gathered
from klausurwerk.working.worksheet import Worksheet

_WORK = 2.0  # of a static moment, whatever the number of its pieces, so that all variants have the same steps


@dataclass(frozen=True)
class StaticMoments:
    """`centre` has the sheet's symbols for the centroid, so that a student's own can be put in, or its coordinates."""

    sheet: Worksheet
    section: Section
    centre: Point

    def amount(self, value: Expr, power: int = 1) -> Formula:
        unit = f"{self.section.unit}^{power}" if power > 1 else self.section.unit
        return self.sheet.measure(self.sheet.worked(sympy.S(value)), unit)

    def _area(self, part: Slice) -> list[Formula]:
        """The factors of the size of its area."""
        if isinstance(part.shape, Polygon) and (sides := upright_sides(part.shape, self.section.givens)):
            return [self.amount(side) for side in sides]
        if isinstance(part.shape, Polygon | Disc):
            return [self.amount(-part.A if part.shape.hole else part.A, 2)]
        return [self.amount(length_of(self.section, part.shape)), self.amount(part.shape.t)]

    def _own(self, part: Slice, axis: int, sign: int) -> Formula:
        """The static moment of an arc or a segment about the centre of its circle."""
        shape, own = part.shape, sign * part.own[axis]
        is_positive = self.section.number(own) > 0
        size = own if is_positive else -own
        if isinstance(shape, Arc):
            factors = (shape.radius, shape.t, tidy(size / (shape.radius * shape.t)))
            term = multiply(map(self.amount, factors), dotted=True)
        else:
            term = substitute(notation("c^3/12"), {"c": self.amount(part.chord)})
        return term if is_positive else negate(term)

    def _terms(self, slices: Iterable[Slice], axis: int, sign: int) -> Iterator[Formula]:
        for part in slices:
            arm = sign * (part.centre[axis] - self.centre[axis])
            if self.sheet.worked(arm) != 0:
                side = 1 if self.section.number(self.sheet.resolve(arm)) > 0 else -1
                term = multiply([self.amount(side * arm), *self._area(part)], dotted=True)
                yield term if (side > 0) != getattr(part.shape, "hole", False) else negate(term)
            if self.sheet.worked(sympy.S(part.own[axis])) != 0:
                yield self._own(part, axis, sign)

    def _line(self, name: str, rule: Expr, general: Formula, filled: Formula) -> Line:
        self.sheet.steps.trace(name, rule, work=_WORK)
        return self.sheet.derive(name, rule, StandsFor(general, filled), filled, unit=f"{self.section.unit}^3")

    def of_slices(self, name: str, cut: ShearCut, axis: int, *, as_size: bool) -> Line:
        """Defines the integral of the coordinate with that index over what is cut off, or `as_size` its magnitude."""
        rule = cut.first(axis, self.centre)
        sign = -1 if as_size and self.section.number(self.sheet.resolve(rule)) < 0 else 1
        general: Formula = Series(notation(f"{'yz'[axis]}bar_i A_i"))
        if sign < 0:
            general = substitute(notation("abs(s)"), {"s": general})
        line = self._line(name, sign * rule, general, gathered(self._terms(cut.slices, axis, sign)))
        if cut.rest:  # about a wrong centroid, the two sides differ
            self.sheet.also(name, other_side := -sign * first_of(cut.rest, axis, self.centre))
            self.sheet.detour({name: other_side})
        return line

    def around_cell(self, name: str, cut: ShearCut, axis: int) -> Line:
        """Prints the table of the walls of a cell, and defines the mean of their static moments, weighted by l/t."""
        sheet = self.sheet
        ratios = [sheet.measure(sheet.worked(leg.length_over_t), "") for leg in cut.legs]
        means = [self.amount(first_of(leg.slices, axis, self.centre), 3) for leg in cut.legs]
        mean = Sym(f"Sbar_{'zy'[axis]}_i")
        rows = tuple(((str(number),), *row) for number, row in enumerate(zip(ratios, means, strict=True), 1))
        sheet.blocks.append(Table("crr", (Sym("i"), notation("l_i/t_i"), mean), rows))
        general = Frac(Series(multiply([mean, notation("l_i/t_i")])), Series(notation("l_i/t_i")))
        top = add(multiply(pair, dotted=True) for pair in zip(ratios, means, strict=True))
        return self._line(name, cut.first(axis, self.centre), general, Frac(top, add(ratios)))
