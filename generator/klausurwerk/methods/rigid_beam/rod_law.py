"""The law of the rods: elongation, strain and stress from the force."""

import sympy

from klausurwerk.algebra.formula import Formula, Frac, Sym, add
from klausurwerk.algebra.symbolic import Expr, symbol
from klausurwerk.document.tree import Line
from klausurwerk.mechanics.directions import Vector
from klausurwerk.methods.rigid_beam.equations import result_line
from klausurwerk.methods.rigid_beam.model import HeldBody, Rod
from klausurwerk.working.asking import between
from klausurwerk.working.elimination import REST, Row, sum_of
from klausurwerk.working.frame.naming import PLAIN, force_name
from klausurwerk.working.frame.sheet import FrameSheet
from klausurwerk.working.notation import equation
from klausurwerk.working.tracing import ratio_slips

STRESS_UNIT = "N/mm^2"


def traced_way(sheet: FrameSheet, rod: Rod) -> Vector:
    """The rod's direction, with a factor that takes the sine for the cosine at 0."""
    x, z = rod.way
    if not rod.is_inclined:
        return x, z
    right = sheet.steps.factor("sine-cosine", about=str(rod.number))
    sign = 1 if sheet.givens.sample(x * z) > 0 else -1
    return right * x + (1 - right) * sign * z, right * z + (1 - right) * sign * x


class RodLaw:
    """Δl = S l/EA + α_T ΔT l for one rod. `row` is Δl over its force, and `traced` the same for marking."""

    def __init__(self, sheet: FrameSheet, body: HeldBody, rod: Rod) -> None:
        self.sheet, self.rod, self.member = sheet, rod, sheet.posed.members[rod.name]
        self.force = symbol(force_name(sheet.structure, rod.force, PLAIN))
        self.length, self.warming = sheet.structure.lengths[rod.name], sheet.posed.heating(rod.name).uniform
        self.row: Row = {}
        if self.member.EA is not None:
            self.row[rod.force] = self.length / self.member.EA
        if self.warming != 0:
            self.row[REST] = self.member.alpha * self.warming * self.length
        self._area_factor = self._misread_area(body)
        self.traced = self._traced()

    def _misread_area(self, body: HeldBody) -> Expr:
        """A factor on the area, which spoils both the stiffness and the stress."""
        sheet, own = self.sheet, self.member.area
        areas = [area for rod in body.rods if (area := sheet.posed.members[rod.name].area) is not None]
        if own is None:
            return sympy.S.One
        slips = ratio_slips(sheet.givens, own, areas)
        return sheet.steps.factor("stiffness", about=between(sheet.posed, self.rod.name), slips=slips)

    def _traced(self) -> Row:
        sheet, rod, steps = self.sheet, self.rod, self.sheet.steps
        member, row = sheet.traced.members[rod.name], Row()
        length = steps.add(self.length, "formula", work=0.5 if rod.is_inclined else 0)
        if rod.force in self.row:
            row[rod.force] = steps.add(length / (member.EA * self._area_factor), "formula", work=0.5)
        if REST in self.row:
            row[REST] = member.alpha * sheet.traced.heating(rod.name).uniform * length
        return row

    def offer_flexibility(self) -> None:
        """Offers l/EA as a checkpoint, which tells a wrong stiffness from a wrong compatibility."""
        sheet, name = self.sheet, f"f_{self.rod.number}"
        if self.rod.force in self.row and name not in sheet.givens.names:
            sheet.define(name, self.row[self.rod.force])
            sheet.steps.name(self.traced[self.rod.force], name)
            self.traced[self.rod.force] = symbol(name)
            words = sheet.posing("flexibility", label=Sym(name), number=self.rod.number, rope=self.member.rope)
            sheet.offer(name, "mm/kN", words, [sheet.posing("per_force")])

    @property
    def written(self) -> Formula:
        sheet, terms = self.sheet, list[Formula]()
        if self.member.EA is not None:
            stretched = sheet.product(Sym(self.force.name), self.length)
            terms.append(Frac(stretched, sheet.symbolic(self.member.EA)))
        if self.warming != 0:
            terms.append(sheet.product(sheet.symbolic(self.member.alpha), sheet.symbolic(self.warming), self.length))
        return add(terms)

    def stated(self) -> Line:
        """The law, while the force is not known."""
        return Line((equation(Sym(self.rod.elongation.name), self.written),))

    def elongation(self) -> Line:
        """Defines Δl from the force."""
        name = self.rod.elongation.name
        self.sheet.steps.trace(name, sum_of(self.traced, lambda _: self.force), work=0.5)
        return result_line(self.sheet, name, sum_of(self.row, lambda _: self.force), "mm", self.written)

    def strain(self) -> Line:
        """Defines ε from Δl."""
        written = Frac(Sym(self.rod.elongation.name), self.sheet.formula(self.length))
        return result_line(self.sheet, f"epsilon_{self.rod.number}", self.rod.elongation / self.length, "", written)

    def stress(self) -> Line:
        """Defines σ from the force. Its numbers are put in with their units, since those of the area differ."""
        sheet, name, area = self.sheet, f"sigma_{self.rod.number}", sympy.S(self.member.area)
        rule, written = self.force / area, Frac(Sym(self.force.name), sheet.symbolic(area))
        sheet.steps.trace(name, rule / self._area_factor)
        if not sheet.numeric or not area.free_symbols:
            return result_line(sheet, name, rule, STRESS_UNIT, written)
        sheet.recall(self.force.name, sheet.small_units.get("kN", "kN"))
        return sheet.calculate(name, written, STRESS_UNIT, value=sheet.resolve(rule))
