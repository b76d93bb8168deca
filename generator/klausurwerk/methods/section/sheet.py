"""The worksheet for a cross-section, and the figures that pose it."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from fractions import Fraction
from math import lcm
from typing import Any

import sympy

from klausurwerk.algebra.arrange import arrange
from klausurwerk.algebra.condense import by_monomial, condensed
from klausurwerk.algebra.formula import Formula, Frac, Integral, Neg, StandsFor, Sym, add, integer, multiply, negate
from klausurwerk.algebra.givens import unit_size
from klausurwerk.algebra.numbers import DIGITS, has_rounded, is_exact
from klausurwerk.algebra.parser import notation, parse_unit
from klausurwerk.algebra.symbolic import Expr, expand, fraction
from klausurwerk.document.tree import Block, Cell, Line, Text, answers_in
from klausurwerk.drawing.diagrams import titled
from klausurwerk.drawing.scene import Scene
from klausurwerk.drawing.section import SectionDrawing
from klausurwerk.drawing.section_chains import draw_chains
from klausurwerk.errors import ModelError
from klausurwerk.mechanics.section import Arc, Point, Properties, Section, defining_points
from klausurwerk.mechanics.section_numerics import integrated, is_symmetric
from klausurwerk.typeset.boxes import EQUALS, Box, row
from klausurwerk.typeset.lower import lower, name_box
from klausurwerk.working.notation import equation, given_quantity, is_rounded, quantity
from klausurwerk.working.problem import Answer, Definition, Part, Problem
from klausurwerk.working.selection import up_to_last
from klausurwerk.working.worksheet import Worksheet

ORIGIN: Point = (sympy.S.Zero, sympy.S.Zero)
AGREEMENT = 1e-8  # the relative difference that is allowed between the hand method and the second route
# The power of length in the unit of each property
POWERS = {"A": 2, "y_S": 1, "z_S": 1, "I_y": 4, "I_z": 4, "I_yz": 4, "I_1": 4, "I_2": 4, "I_T": 4}
PROPERTIES = (*Properties._fields, "I_1", "I_2", "phi_1")  # the results that every section has
GIVEN_ANGLE_DIGITS = 12  # so that an angle of the statement is not rounded
_FINEST_PART_OF_PI = 36  # an angle that needs a larger denominator is printed in degrees
_MOST_WHOLE_DIGITS = 6  # a whole number is printed in full up to this length
_LARGEST_RADICAND = 30  # the root of a larger number is printed as a decimal
_BLANK_SIZE = 84 + 66j  # mm, width + i·height of a figure to draw in


def _fits_four_digits(expr: Expr) -> bool:
    """Whether four digits give each of its factors exactly."""
    return all(is_exact(fraction(sympy.S(number))) for number in by_monomial(expr).values())


def _has_long_root(expr: Expr) -> bool:
    """Whether it holds the root of a number that nobody would leave standing."""
    return any(power.base.is_Integer and power.base > _LARGEST_RADICAND for power in sympy.S(expr).atoms(sympy.Pow))


def _digits(number: Expr) -> int:
    """How many digits a number is printed with. A whole one is not rounded, unless it is very long."""
    return _MOST_WHOLE_DIGITS if number.is_Integer and is_exact(fraction(number), _MOST_WHOLE_DIGITS) else DIGITS


def gathered(terms: Iterable[Formula]) -> Formula:
    """The sum of the terms, in which equal ones are counted: 2 · x for x + x."""

    def times(count: int, term: Formula) -> Formula:
        if isinstance(term, Neg):
            return negate(times(count, term.operand))
        return multiply([integer(count), term], dotted=True) if count > 1 else term

    return add(times(count, term) for term, count in Counter(terms).items())


class SectionSheet(Worksheet):
    def __init__(
        self, name: str, section: Section, *, decimals: bool = False, in_numbers: bool = False, asks: Sequence[str] = ()
    ) -> None:
        """With `decimals`, no factor is a fraction. `in_numbers` puts the section's values in from the start.

        If there are `asks`, only the results of these names get a box.
        """
        super().__init__(name, section.givens, shared=("section",))
        self.drawn, self.section = section, section.in_numbers() if in_numbers else section
        self.rounds, self.decimals, self.in_numbers = True, decimals and not self.numeric, in_numbers
        self.second = integrated(section)
        self.parts: list[Part] = []
        self.asks, self.has_plain_measures = tuple(asks), False
        self._mirrored = ""

    def unit(self, power: int) -> str:
        """The section's unit of length to that power, such as cm^4."""
        return f"{self.section.unit}^{power}" if power > 1 else self.section.unit

    def size(self, power: int) -> float:
        """A size that is typical of the section, to compare a quantity of that power of length with."""
        if power == 4:
            return self.second["I_1"]
        return self.second["A"] if power == 2 else float((self.second["I_1"] / self.second["A"]) ** (power / 2))

    def confirm_property(self, name: str) -> None:
        self.confirm(name, self.values[name], self.second[name], AGREEMENT, self.size(POWERS[name]))

    def formula(self, expr: Expr, *, pulled: bool = False) -> Formula:
        return arrange(expr, decimals=True) if self.decimals else super().formula(expr, pulled=pulled)

    def is_rough(self, expr: Expr) -> bool:
        if self.decimals:
            return not _fits_four_digits(expr)
        return super().is_rough(expr) or (self.rounds and _has_long_root(expr))

    def measure(self, expr: Expr, unit: str) -> Formula:
        """A value as a number with its unit, or else as a formula.

        While some symbol has no value, all stay symbols, so that no formula mixes them with units.
        """
        value = self.givens.value(expr)
        if value.free_symbols or value == 0 or (sympy.S(expr).free_symbols and not self.numeric):
            return self.formula(expr)
        return quantity(value, unit, _digits(value / unit_size(unit)))

    def cell(self, expr: Expr, unit: str) -> Formula:
        """A value for a table whose `head` gives the unit."""
        value = self.worked(sympy.S(expr))
        return self.measure(value / unit_size(unit), "") if self.numeric else self.formula(value)

    def derive(
        self, name: str, expr: Expr, *steps: Formula, unit: str, lead: Box | None = None, value: Expr | None = None
    ) -> Line:
        line = super().derive(name, expr, *steps, unit=unit, lead=lead, value=value)
        number = self.givens.value(self.values[name])
        if number.free_symbols:
            return line
        if not self.values[name].free_symbols:
            sides = line.equations[0].sides
            return replace(line, equations=(equation(*sides, rounded=has_rounded(sides[-1])),))
        sides = (*line.equations[0].sides, quantity(number, unit))
        return replace(line, equations=(equation(*sides, rounded=is_rounded(number, unit)),))

    @contextmanager
    def putting_in(self, units: Mapping[str, str]) -> Iterator[None]:
        """For a while, `calculate` puts these results in with other units, so that a formula has one system of them."""
        printed = {name: self.printed(name) for name in units}
        for name in units if self.numeric else ():
            self.recall(name, units[name])
        yield
        self._printed |= printed

    def amount(self, expr: Expr, unit: str) -> Formula:
        """A number with its unit if the work is in numbers, and else a formula."""
        return self.measure(expr, unit) if self.in_numbers else self.formula(expr)

    def is_rounded(self, expr: Expr, unit: str) -> bool:
        """Whether the `amount` of the expression is printed rounded."""
        return has_rounded(self.amount(expr, unit)) if self.in_numbers else self.is_rough(expr)

    def angle(self, value: Expr) -> Formula:
        return arrange(value) if (value / sympy.pi).q <= _FINEST_PART_OF_PI else quantity(value, "°")

    def polynomial(self, expr: Expr, power: int) -> Formula:
        """A function of the place with that power of length. In numbers, each coefficient has its unit."""
        if not self.in_numbers:
            return self.formula(expr)
        terms = []
        for monomial, number in by_monomial(expand(expr)).items():
            powers = monomial.as_powers_dict().items()
            degree = int(sum(own for base, own in powers if base.is_Symbol and base.name != "theta"))
            sign, unit = 1 if number > 0 else -1, self.unit(power - degree) if power > degree else ""
            term = multiply([quantity(sign * number, unit), arrange(monomial)], dotted=bool(unit))
            if number != 0:
                terms.append((-degree, monomial == 1, term if sign > 0 else negate(term)))
        shown = add(term for *_, term in sorted(terms, key=lambda each: each[:2]))
        return (
            shown
            if all(free.name == "theta" for free in expr.free_symbols)
            else StandsFor(shown, arrange(expand(expr)))
        )

    def concluded(self, name: str, *steps: Formula, unit: str) -> Line:
        """name = steps = result, for a quantity that is defined already."""
        if not self.in_numbers:
            return self.result(name, *steps, unit=unit)
        value = self.values[name]
        sides = (Sym(name), *steps, self.amount(value, unit))
        return Line((equation(*sides, rounded=self.is_rounded(value, unit)),), answer=name)

    def head(self, title: Formula, unit: str) -> Cell:
        """The head of a table's column. Where the cells are numbers, it is the quantity over its unit."""
        return (lower(Frac(title, parse_unit(unit))),) if self.numeric else title

    def answer(
        self, name: str, weight: int | Fraction, unit: str = "", label: Formula | None = None, **more: Any
    ) -> Answer:
        """The box for a result, condensed if it is a number: an arc can make an exact one too long for the key."""
        answer = super().answer(name, weight, unit, label, **more)
        return replace(answer, exact=condensed(answer.exact)) if self.in_numbers else answer

    def boxes(self, *names: str, weight: int) -> list[Answer]:
        """A box for each of the named properties, each with that weight."""
        return [self.answer(name, weight, self.unit(POWERS[name])) for name in names]

    def pose(
        self,
        block: str,
        answers: Iterable[Answer],
        *,
        central: bool = False,
        definitions: tuple[Definition, ...] = (),
        **values: Any,
    ) -> None:
        """Adds a part, unless it has no box. `central` says that the figure's axes start in the centroid."""
        answers, deviation = tuple(answers), Neg(Integral(notation("y z" if central else "ybar zbar"), "A"))

        def phrase(answer: Answer) -> Text:
            return self.posing("result", name=answer.name, deviation=deviation)

        for answer in (each for each in answers if not self.wants(each.name) and each.name in POWERS):
            self.offer(answer.name, answer.unit, phrase(answer))
        if boxes := tuple(each for each in answers if self.wants(each.name)):
            if block == "some" or len(boxes) < len(answers):
                block, values = "some", {"phrases": list(map(phrase, boxes))}
            labels = [each.label for each in boxes]
            text = self.posing(block, labels=labels, deviation=deviation, central=central, **values)
            self.parts.append(Part(text, boxes, definitions=definitions))

    def wants(self, *names: str) -> bool:
        """Whether one of these results gets a box, if the method has one for it."""
        return not self.asks or any(name in self.asks for name in names)

    def problem(self, statement: Sequence[Block], parts: Sequence[Part], *more: Any, **named: Any) -> Problem:
        """With `asks`, the solution ends with the last of them."""
        if self.asks:
            posed = {answer.name for part in parts for answer in part.answers}
            if missing := [name for name in self.asks if name not in posed]:
                raise ModelError(f"the pages of this method cannot ask for {missing[0]} here; leave it out", "ask")
            self.blocks = list(up_to_last(self.blocks, posed))
            printed = {name for block in self.blocks for name in answers_in(block)}
            self._checkpoints = {name: each for name, each in self._checkpoints.items() if name in printed}
        return super().problem(statement, parts, *more, **named)

    def dimension_text(self, length: Expr) -> Formula:
        """A length for a figure: in symbols, or else as a number whose unit the figure's caption gives."""
        length = sympy.S(length)
        if self.numeric and not all(term.free_symbols for term in sympy.Add.make_args(length)):
            length = self.givens.value(length)
        if not length.free_symbols:
            self.has_plain_measures = True
            return given_quantity(length / unit_size(self.section.unit), "")
        numbers = by_monomial(length).values()
        if len(numbers) > 1 and (below := lcm(*(int(each.as_coeff_Mul()[0].q) for each in numbers))) > 1:
            return Frac(arrange(expand(length * below)), integer(below))
        return arrange(length, decimals=_fits_four_digits(length))

    def length_label(self, length: Expr) -> Box:
        return lower(self.dimension_text(length), slash=True)

    def drawing(self, size: complex = 58 + 46j, more: Iterable[Point] = ()) -> SectionDrawing:
        """A drawing of the section's body, which with the `more` points fits `size`, width + i·height in mm."""
        drawing = SectionDrawing(self.drawn, size, self.length_label, more)
        drawing.body()
        return drawing

    def blank(self, origin: Point, name: str, corners: Mapping[str, Point], margin: float = 13) -> Scene:
        """A figure for a student to draw in, with the axes and named points of the one that poses the problem."""
        drawing = self.drawing(_BLANK_SIZE - 2 * margin * (1 + 1j), [origin])
        drawing.frame_of_reference(origin, name, corners)
        room = drawing.box.grown(margin)
        return drawing.canvas.scene(complex(*room[:2]), complex(*room[2:]))

    def radius_names(self) -> dict[Expr, str]:
        """The name of each radius: r, and R for the larger of two. Empty if the givens use these letters."""
        radii = sorted(dict.fromkeys(shape.radius for shape in self.drawn.curved), key=self.drawn.number)
        free = not {"r", "R"} & set(self.givens.names)
        return dict(zip(radii, "rR", strict=False)) if free and len(radii) <= 2 else {}

    def _radius_label(self, radius: Expr) -> Box:
        name, length = self.radius_names().get(radius), self.length_label(radius)
        return row(name_box(name), EQUALS, length) if name else length

    def _mirror_axes(self, points: Sequence[Point]) -> str:
        """Those of the axes z and y that are parallel to an axis of symmetry through all the points."""
        centre = self.drawn.properties.centroid
        return "".join(
            axis
            for axis, index in (("z", 0), ("y", 1))
            if is_symmetric(self.drawn, axis) and all(each[index] == centre[index] for each in points)
        )

    def dimensioned_briefly(self, drawing: SectionDrawing) -> Scene:
        """Like `dimensioned`, without dimensions to an origin that the edges and the axes of symmetry fix."""
        axes = self._mirror_axes([ORIGIN])
        corners = [point for shape in self.drawn.shapes for point in defining_points(shape)]
        off_edges = [axis for index, axis in enumerate("zy") if all(each[index] != 0 for each in corners)]
        if not set(off_edges) <= set(axes):
            return self.dimensioned(drawing, ORIGIN, mirrors=True)
        figure = self.dimensioned(drawing, mirrors=all(axis in axes for axis in self._mirror_axes([])))
        self._mirrored = "".join({*self._mirrored, *off_edges})
        return figure

    def dimensioned(
        self, drawing: SectionDrawing, *more: Point, apart: Point | None = None, mirrors: bool = False
    ) -> Scene:
        """Finishes the drawing with its radii, thicknesses and chains of dimensions.

        With `mirrors`, widths may be given across an axis of symmetry; `facts` then names that axis.
        """
        drawing.radii(self._radius_label)
        if len({wall.t for wall in self.drawn.walls}) > 1:
            drawing.thicknesses()
        axes = self._mirror_axes(more) if mirrors else ""
        self._mirrored = draw_chains(drawing, *more, apart=apart, symmetric=axes)
        if not self.has_plain_measures:
            return drawing.canvas.scene()
        return titled(drawing.canvas, self.lead("measures", unit=self.section.unit))

    def _in_text(self, length: Expr) -> Formula:
        return arrange(length) if length.free_symbols or length == 0 else given_quantity(length, self.section.unit)

    def coordinates(self) -> list[tuple[str, Formula, Formula]]:
        """The name, y and z of each named point, for the statement."""
        places = ((name, *map(sympy.S, point)) for name, point in self.drawn.points.items())
        return [(name, self._in_text(y), self._in_text(z)) for name, y, z in places]

    def facts(self) -> dict[str, Text]:
        """The sentences on what the figure does not say by itself, for the statement. Call it after `dimensioned`."""
        section, walls = self.drawn, self.drawn.walls
        thicknesses = {wall.t for wall in walls}
        single = next(iter(thicknesses)) if len(thicknesses) == 1 else None
        shown = single and self._in_text(single)
        slit = any(
            section.place(each.start) == section.place(each.end) and not getattr(each, "closed", False)
            for each in walls
        )
        radii = [] if self.radius_names() else [shape.radius for shape in section.curved]
        arcs = [
            (
                self._in_text(arc.radius),
                *(quantity(each, "°", GIVEN_ANGLE_DIGITS) for each in sorted((arc.first, arc.last))),
            )
            for arc in walls
            if isinstance(arc, Arc) and not all((2 * each / sympy.pi).is_Integer for each in (arc.first, arc.last))
        ]
        formulas = any(
            self.givens.value(answer.exact).free_symbols
            for part in self.parts
            for answer in part.answers
            if answer.exact is not None
        )
        return {
            "facts": self.posing(
                "facts",
                walls=len(walls),
                thickness=shown,
                slit=slit,
                arcs=arcs,
                radii=len(radii),
                mirrored=[Sym(axis) for axis in sorted(self._mirrored)],
                formulas=formulas,
                torsion="I_T" in self.values,
            )
        }
