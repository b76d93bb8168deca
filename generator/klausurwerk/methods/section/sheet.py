"""The worksheet for a cross-section, and the figure that poses it."""

from collections.abc import Iterable
from typing import Any

import sympy

from klausurwerk.algebra.arrange import arrange
from klausurwerk.algebra.formula import Formula, Integral, Neg
from klausurwerk.algebra.givens import unit_size
from klausurwerk.algebra.parser import notation
from klausurwerk.algebra.symbolic import Expr
from klausurwerk.drawing.diagrams import titled
from klausurwerk.drawing.scene import Scene
from klausurwerk.drawing.section import SectionDrawing
from klausurwerk.mechanics.section import Arc, Disc, Point, Section
from klausurwerk.mechanics.section_numerics import integrated
from klausurwerk.methods.notation import given_quantity, in_decimals
from klausurwerk.methods.problem import Answer, Part
from klausurwerk.methods.worksheet import Worksheet
from klausurwerk.typeset.boxes import Box
from klausurwerk.typeset.lower import lower

ORIGIN: Point = (sympy.S.Zero, sympy.S.Zero)
AGREEMENT = 1e-8
_DEVIATION = Neg(Integral(notation("y z"), "A"))
POWERS = {"A": 2, "y_S": 1, "z_S": 1, "I_y": 4, "I_z": 4, "I_yz": 4, "I_1": 4, "I_2": 4}


class SectionSheet(Worksheet):
    def __init__(self, name: str, section: Section) -> None:
        super().__init__(name, section.givens, shared=("section",))
        self.section, self.rounds = section, True
        self.second = integrated(section)
        self.parts: list[Part] = []
        self.has_plain_measures = False

    def unit(self, power: int) -> str:
        return self.section.unit + f"^{power}" * (power > 1)

    def size(self, power: int) -> float:
        """What a quantity of that power of length is to be compared with."""
        if power == 4:
            return self.second["I_1"]
        return self.second["A"] if power == 2 else float((self.second["I_1"] / self.second["A"]) ** (power / 2))

    def confirm_property(self, name: str) -> None:
        self.confirm(name, self.values[name], self.second[name], AGREEMENT, self.size(POWERS[name]))

    def boxes(self, weight: int, *names: str) -> list[Answer]:
        return [self.answer(name, weight, self.unit(POWERS[name])) for name in names]

    def pose(self, block: str, answers: Iterable[Answer], **values: Any) -> None:
        if boxes := tuple(answers):
            self.parts.append(
                Part(self.posing(block, labels=[each.label for each in boxes], deviation=_DEVIATION, **values), boxes)
            )

    def plain(self, length: Expr) -> Formula:
        """In symbols, or else as a number that the figure's caption gives the unit for."""
        length = sympy.S(length)
        self.has_plain_measures |= not length.free_symbols
        return in_decimals(length) if length.free_symbols else given_quantity(length / unit_size(self.section.unit), "")

    def length_label(self, length: Expr) -> Box:
        return lower(self.plain(length), slash=True)

    def drawing(self, size: complex = 58 + 46j, more: Iterable[Point] = ()) -> SectionDrawing:
        drawing = SectionDrawing(self.section, size, self.length_label, more)
        drawing.body()
        return drawing

    def dimensioned(self, drawing: SectionDrawing, *more: Point, apart: Point | None = None) -> Scene:
        drawing.radii()
        if len({wall.t for wall in self.section.walls}) > 1:
            drawing.thicknesses()
        drawing.dimensions(*more, apart=apart)
        if not self.has_plain_measures:
            return drawing.canvas.scene()
        return titled(drawing.canvas, self.lead("measures", unit=self.section.unit))

    def facts(self) -> dict[str, Any]:
        """For the wording: what the figure does not say by itself."""
        thicknesses = {wall.t for wall in self.section.walls}
        single = next(iter(thicknesses)) if len(thicknesses) == 1 else None
        shown = single and (arrange(single) if single.free_symbols else given_quantity(single, self.section.unit))
        walls = self.section.walls
        slit = any(
            self.section.place(each.start) == self.section.place(each.end) and not getattr(each, "closed", False)
            for each in walls
        )
        text = self.posing("walls", thin=bool(walls), thickness=shown, slit=slit)
        return {"walls": text, "round": any(isinstance(shape, Disc | Arc) for shape in self.section.shapes)}
