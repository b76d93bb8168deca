"""Where the bending moment under a line load has its extremes, and how large they are."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from math import sqrt

import sympy

from klausurwerk.algebra.arrange import arrange
from klausurwerk.algebra.formula import At, Call, Formula, Frac, Power, StandsFor, Sym, add, integer, negate
from klausurwerk.algebra.numbers import decimal, is_exact
from klausurwerk.algebra.parser import notation
from klausurwerk.algebra.plain import unstacked
from klausurwerk.algebra.symbolic import Expr, derivative, fraction, is_unwieldy, rational, symbol, tidy
from klausurwerk.document.tree import Line, Paragraph
from klausurwerk.document.wording import Wording
from klausurwerk.mechanics.structure import Ask, Structure
from klausurwerk.working.frame.sheet import FrameSheet
from klausurwerk.working.notation import equation, quantity
from klausurwerk.working.polynomials import coefficients, sign_changes
from klausurwerk.working.runs import Run, has_curved_load, moment_along

_WORDING = Wording("solutions/members.j2")
_NEAR_END = 0.02  # the share of a run within which an extreme is as good as the value at the end
_LONGEST_DENOMINATOR = 999  # a longer fraction is printed with decimals, as in the diagram


@dataclass(frozen=True)
class LoadedRun:
    """A run with its length, and the load and the moment at both ends. Each is a number if the problem has numbers."""

    sheet: FrameSheet
    run: Run
    length: Expr
    loads: tuple[Expr, Expr]
    moments: tuple[Expr, Expr]

    @classmethod
    def of(cls, sheet: FrameSheet, run: Run, loads: tuple[Expr, Expr], moments: tuple[Expr, Expr]) -> "LoadedRun":
        """Takes the values in the form in which the final diagram has them."""
        values = [sympy.S(each) for each in (run.length, *loads, *moments)]
        length, first, last, left, right = map(sheet.givens.value, values) if sheet.numeric else values
        return cls(sheet, run, length, (first, last), (left, right))

    @property
    def kind(self) -> str:
        """How the extreme is found: in the "middle", or under a "uniform" or a "sloping" load."""
        if self.loads[0] != self.loads[1]:
            return "sloping"
        return "middle" if self.moments[0] == self.moments[1] else "uniform"

    def lines(self) -> list[Line]:
        """The lines for each extreme within the run. There are none if the givens leave its place open.

        Under a load of higher degree, `show_curved_extremes` has them.
        """
        load = self.loads[0] or self.loads[1]
        if (
            load == 0
            or has_curved_load(self.sheet.structure, self.run.members[0])
            or any(map(is_unwieldy, self.moments))
        ):
            return []
        shape = (*(each / load for each in self.loads), *(each / (load * self.length**2) for each in self.moments))
        if any(self.sheet.resolve(each).free_symbols for each in shape):
            return []
        return list({"middle": self._in_the_middle, "uniform": self._uniform, "sloping": self._sloping}[self.kind]())

    def _size(self, value: Expr, unit: str) -> Formula:
        if self.sheet.numeric and value != 0:
            return decimal(fraction(value)) if self.sheet.in_plain_numbers else quantity(value, unit)
        value = self.sheet.resolve(value)
        return arrange(value, decimals=True) if self._is_rounded(value) else self.sheet.formula(value)

    def _flat(self, formula: Formula) -> Formula:
        """The formula without double fractions. One with numbers has none but those of its units."""
        return formula if self.sheet.numeric else unstacked(formula)

    def _is_rounded(self, value: Expr) -> bool:
        if self.sheet.numeric:
            return not is_exact(fraction(value))
        value = self.sheet.resolve(value)
        return self.sheet.is_rounded(value) or any(n.q > _LONGEST_DENOMINATOR for n in value.atoms(sympy.Rational))

    def _line(self, name: str, rule: str, steps: Formula, value: Expr, unit: str, start: str = "") -> Line:
        """name = rule = steps = value. The first line of a run names the node at the `start` of x."""
        general = [StandsFor(notation(rule), steps)] if rule else []
        sides = StandsFor(Sym(name), steps), *general, self._flat(steps), self._size(value, unit)
        lead = self.sheet.lead("extreme", place=start and self.run.label, start=start, kind=self.kind)
        return Line((equation(*sides, rounded=self._is_rounded(value)),), lead)

    def _name(self, load: Expr) -> str:
        return "M_max" if self.sheet.givens.sample(load) > 0 else "M_min"

    def of_polynomial(self, moment: Expr, x: Expr) -> Iterator[Line]:
        """The moment line and its extremes. There are no lines if it has none, or the givens leave them open."""
        sheet, shear = self.sheet, coefficients(derivative(moment, x), x)
        in_shares = [each * self.length**power for power, each in enumerate(shear)]
        if any(tidy(each / in_shares[-1]).free_symbols for each in in_shares):
            return
        places = [each.place for each in sign_changes(shear, self.length, sheet.givens)]
        places = [each for each in places if _NEAR_END < sheet.givens.sample(each / self.length) < 1 - _NEAR_END]
        if places:
            line = arrange(moment, decimals=sheet.numeric)
            yield Line((equation(StandsFor(At("M", 0, Sym(x.name)), line), line),))
        for place in places:
            load, value = (tidy(each.xreplace({x: place})) for each in (-derivative(moment, x, 2), moment))
            results = (("x_0", place, "m"), (self._name(load), value, "kNm"))
            sizes = [(name, self._size(size, unit), self._is_rounded(size)) for name, size, unit in results]
            yield Line(tuple(equation(StandsFor(Sym(name), size), size, rounded=rough) for name, size, rough in sizes))

    def _in_the_middle(self) -> Iterator[Line]:
        load, end, size = self.loads[0], self.moments[0], self._size
        rise = Frac(self.sheet.product(size(load, "kN/m"), Power(size(self.length, "m"), integer(2))), integer(8))
        rule, value = "q L^2/8" if end == 0 else "M_Rand + q L^2/8", end + load * self.length**2 / 8
        yield self._line(self._name(load), rule, add([size(end, "kNm"), rise]), value, "kNm", self.run.nodes[0])

    def _uniform(self) -> Iterator[Line]:
        sheet, size, load, (first, last) = self.sheet, self._size, self.loads[0], self.moments
        place = self.length / 2 + (last - first) / (load * self.length)
        if not _NEAR_END < sheet.givens.sample(place / self.length) < 1 - _NEAR_END:
            return
        length, q = size(self.length, "m"), size(load, "kN/m")
        shift = Frac(add([size(last, "kNm"), size(-first, "kNm")]), sheet.product(q, length))
        yield self._line("x_0", "", add([Frac(length, integer(2)), shift]), place, "m", self.run.nodes[0])
        rise = sheet.product(Frac(integer(1), integer(2)), q, Power(size(place, "m"), integer(2)))
        yield self._line(self._name(load), "", add([size(first, "kNm"), rise]), first + load * place**2 / 2, "kNm")

    def _sloping(self) -> Iterator[Line]:
        """x counts from the end with the smaller load, so that the root is simple under a triangular one."""
        sheet, size, sample = self.sheet, self._size, self.sheet.givens.sample
        side = int(bool(abs(sample(self.loads[1])) < abs(sample(self.loads[0]))))
        (low, high), (first, last) = (pair[::-1] if side else pair for pair in (self.loads, self.moments))
        slope = (last - first) / self.length + (2 * low + high) * self.length / 6
        growth = (high - low) / self.length
        radicand = float(sample((low**2 + 2 * growth * slope) / (high - low) ** 2))
        shares = {sign: sign * sqrt(max(radicand, 0)) - float(sample(low / (high - low))) for sign in (-1, 1)}
        shares = {sign: share for sign, share in shares.items() if radicand > 0 and _NEAR_END < share < 1 - _NEAR_END}
        length, q, shear = size(self.length, "m"), size(low, "kN/m"), size(slope, "kN")
        rise, gain = size(high - low, "kN/m"), Frac(add([size(last, "kNm"), size(-first, "kNm")]), length)
        if shares:
            loads = add([sheet.product(integer(2), q), size(high, "kN/m")])
            steps = add([gain if first != last else integer(0), Frac(sheet.product(loads, length), integer(6))])
            yield self._line("Mprime_0", "", steps, slope, "kN", self.run.nodes[-side])
        for sign, share in shares.items():
            place = rational(f"{share:.12f}") * self.length
            x, under_root = size(place, "m"), self._flat(Frac(sheet.product(integer(2), shear, length), rise))
            if low == 0:
                yield self._line("x_0", "", Call("sqrt", under_root), place, "m")
                terms = [sheet.product(Frac(integer(2), integer(3)), shear, x)]
            else:
                offset = size(low / growth, "m")
                root = Call("sqrt", add([Power(offset, integer(2)), under_root]))
                yield self._line("x_0", "", add([negate(offset), root if sign > 0 else negate(root)]), place, "m")
                square = Frac(sheet.product(q, Power(x, integer(2))), integer(2))
                cube = Frac(sheet.product(rise, Power(x, integer(3))), sheet.product(integer(6), length))
                terms = [sheet.product(shear, x), negate(square), negate(cube)]
            value = first + slope * place - low * place**2 / 2 - growth * place**3 / 6
            yield self._line(self._name(low + growth * place), "", add([size(first, "kNm"), *terms]), value, "kNm")


def show_curved_extremes(sheet: FrameSheet, system: Structure, moment: Callable[[Ask], Expr]) -> None:
    """Prints M(x) and its extremes for each member whose load is of the second or a higher degree."""
    x = symbol("x")
    for name in (name for name in system.members if has_curved_load(system, name)):
        run = Run.of(system, name)
        loaded = LoadedRun.of(sheet, run, (0, 0), (moment(run.end(0)), moment(run.end(1))))
        line = moment_along(system, name, loaded.moments, x)
        if lines := list(loaded.of_polynomial(tidy(sheet.givens.value(line)) if sheet.numeric else line, x)):
            words = _WORDING("curved_extremes", place=run.label, start=run.nodes[0], numeric=sheet.numeric)
            sheet.blocks.append(Paragraph(words, leads_on=True))
            sheet.show(*lines)
