"""What the Verschiebungsplan gives: each rod's elongation in the body's motion, compatibility, and displacements."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations

import sympy

from klausurwerk.algebra.formula import Formula, Frac, Neg, Sym, add, multiply
from klausurwerk.algebra.symbolic import Expr, symbol
from klausurwerk.document.tree import Line
from klausurwerk.mechanics.directions import SHIFTS, Vector
from klausurwerk.mechanics.structure import Ask, Structure
from klausurwerk.methods.rigid_beam.equations import ForceCondition, result_line
from klausurwerk.methods.rigid_beam.model import PHI, HeldBody, Rod
from klausurwerk.methods.rigid_beam.rod_law import RodLaw
from klausurwerk.typeset.boxes import Box
from klausurwerk.working.elimination import REST, Elimination, Row, row_of, sum_of
from klausurwerk.working.fit import displacement_name
from klausurwerk.working.frame.sheet import FrameSheet, unit_of
from klausurwerk.working.notation import equation
from klausurwerk.working.steps import Slips, linear_row

PSI = symbol("psi")  # the rotation, counted clockwise
_FACTOR_WORK = 0.75  # for marking
_MOST_DETOUR_RODS = 5  # among these, every choice of rods gives a route


class Kinematics:
    """The rotation counts the way that the plan shows it: as φ, or if that is `clockwise` as ψ = −φ.

    In a row, a rod stands for the distance by which its ends move apart: Δl, plus the length that it has too much.
    """

    def __init__(self, sheet: FrameSheet, body: HeldBody, traced_ways: Mapping[Rod, Vector], clockwise: bool) -> None:
        self.sheet, self.body = sheet, body
        self.angle = PSI if clockwise else PHI
        self._as_drawn = {PHI: -PSI} if clockwise else {}
        self.coordinates = [self.angle if each == PHI else each for each in body.coordinates]
        for each in (*self.coordinates, *(rod.elongation for rod in body.rods)):
            sheet.reserve(each.name)
        self._rows = {rod: row_of(self._drawn(body.stretch(rod)), self.coordinates) for rod in body.rods}
        self._traced_rows = {rod: self._traced_row(rod, traced_ways[rod]) for rod in body.rods}
        self._system = self._fixed_by(body.basic)
        self._traced = Elimination(self.coordinates, sheet.steps.shortened)
        for rod, coordinate in zip(body.basic, self._system.found, strict=True):
            self._traced.use(self._traced_rows[rod] | {rod: -1}, coordinate)

    def _drawn(self, expr: Expr) -> Expr:
        return sympy.S(expr).xreplace(self._as_drawn)

    def _fixed_by(self, rods: Sequence[Rod]) -> Elimination:
        return Elimination(self.coordinates).using(self._rows[rod] | {rod: -1} for rod in rods)

    def _projection_slips(self, rod: Rod) -> Slips:
        """Taking the whole displacement for the elongation, or projecting the elongation on the displacement."""
        if len(self.coordinates) > 1:
            return ()
        unit = {self.body.coordinates[0]: 1}
        u, w, stretch = (
            float(self.sheet.givens.sample(sympy.S(each).xreplace(unit)))
            for each in (*self.body.shift(rod.node), self.body.stretch(rod))
        )
        ratio = abs(complex(u, w) / stretch) if stretch else 1
        return [("projection", ratio**power) for power in (1, 2)] if ratio > 1 + 1e-9 else ()

    def _traced_row(self, rod: Rod, way: Vector) -> Row:
        steps, about = self.sheet.steps, str(rod.number)
        u, w = map(self._drawn, self.body.shift(rod.node))
        row = linear_row(-way[0] * u - way[1] * w, self.coordinates)
        whole = steps.factor("kinematics", about=about, slips=self._projection_slips(rod), work=1)
        row = {key: whole * row[key] for key in self._rows[rod]}
        if len(row) > 1 and self.angle in row:
            row[self.angle] *= steps.factor("kinematics", about=about, work=0.25)
        return row

    def _apart(self, rod: Rod) -> Expr:
        return rod.elongation + self.sheet.posed.excess(rod.name)

    def written(self, rod: Rod, elongation: Formula | None = None) -> Formula:
        """By how much the rod's ends move apart, as in Δl_2 − δ."""
        excess = self.sheet.symbolic(self.sheet.posed.excess(rod.name))
        return add([elongation or Sym(rod.elongation.name), excess])

    def _combined(self, row: Row, written: Mapping[Rod, Formula]) -> Formula:
        return add(self.sheet.product(row[rod], written[rod]) for rod in self.body.rods if rod in row)

    def _lead(self, rod: Rod) -> Box:
        return self.sheet.lead("rod", number=rod.number, rope=self.sheet.posed.members[rod.name].rope)

    def relations(self) -> Iterator[Line]:
        """For each rod, the displacement of its node projected on its axis."""
        sheet = self.sheet
        for rod in self.body.rods:
            shifts = [self._drawn(part) for part in self.body.shift(rod.node)]
            parts = add(sheet.product(-way, sheet.formula(part)) for way, part in zip(rod.way, shifts, strict=True))
            is_plain = not rod.is_inclined or all(part.is_Atom for part in shifts)
            sides = [] if is_plain else [parts]
            yield Line((equation(self.written(rod), *sides, sheet.formula(sum_of(self._rows[rod]))),), self._lead(rod))

    @property
    def dependent(self) -> list[Rod]:
        """The rods whose elongation follows from those of the basic ones."""
        return [rod for rod in self.body.rods if rod not in self.body.basic]

    def compatibility(self, rod: Rod) -> Line:
        """The elongation of a dependent rod in those of the basic ones."""
        combined = self._combined(
            self._system.put_in(self._rows[rod]), {each: self.written(each) for each in self._rows}
        )
        lead = self.sheet.lead("eliminated", coordinates=[Sym(each.name) for each in self.coordinates])
        return Line((equation(self.written(rod), combined),), lead)

    def _factor_name(self, rod: Rod, basic: Rod) -> str:
        return f"k_{basic.number}" if len(self.dependent) == 1 else f"k_{rod.number}{basic.number}"

    def _traced_factors(self, rod: Rod, factors: Row) -> Row:
        """The factors of a compatibility as steps. They are offered as checkpoints."""
        sheet, found = self.sheet, self._traced.put_in(self._traced_rows[rod])
        names = {basic: self._factor_name(rod, basic) for basic in self.body.basic if basic in factors}
        if set(names.values()) & set(sheet.givens.names):
            return {basic: sheet.steps.add(found[basic], "formula", work=_FACTOR_WORK) for basic in names}
        general = add(multiply([Sym(name), Sym(basic.elongation.name)]) for basic, name in names.items())
        has_misfit = bool(sheet.posed.lacks_of_fit)
        note = sheet.posing("factors", own=Sym(rod.elongation.name), general=general, misfit=has_misfit)
        for basic, name in names.items():
            sheet.define(name, factors[basic])
            sheet.offer(name, "", sheet.posing("factor", label=Sym(name)), [note])
        return {basic: sheet.steps.trace(name, found[basic], work=_FACTOR_WORK) for basic, name in names.items()}

    @staticmethod
    def _gap(rod: Rod, factors: Row, laws: Mapping[Rod, Row], structure: Structure) -> Row:
        """What the basic rods ask of a dependent one, minus what its law gives, as a row over the forces."""
        gap = Row()
        for each, factor in (factors | {rod: -1}).items():
            for key, part in (*laws[each].items(), (REST, structure.excess(each.name))):
                gap[key] = gap.get(key, 0) + factor * part
        return gap

    def in_forces(self, rod: Rod, laws: Mapping[Rod, RodLaw]) -> ForceCondition:
        """The compatibility of a dependent rod, with the law of each rod put in."""
        sheet, factors = self.sheet, self._system.put_in(self._rows[rod])
        row = self._gap(rod, factors, {each: law.row for each, law in laws.items()}, sheet.posed)
        row = {key: value for key, part in row.items() if (value := sheet.resolve(part)) != 0}
        traced_laws = {each: law.traced for each, law in laws.items()}
        traced = self._gap(rod, self._traced_factors(rod, factors), traced_laws, sheet.traced)
        written = {each: self.written(each, law.written) for each, law in laws.items()}
        return ForceCondition(
            sheet.lead("with_law"), equation(written[rod], self._combined(factors, written)), row, traced
        )

    def _over_one_line(self, rule: Row) -> Formula:
        """A sum of elongations, with the length that they share as a divisor below one fraction line."""
        marks = {rod: sympy.Dummy() for rod in rule}
        top, bottom = sympy.together(sum_of(rule, marks.__getitem__)).as_numer_denom()
        row = row_of(top, marks.values())
        ordered = sorted(rule, key=lambda rod: (bool(self.sheet.givens.sample(row[marks[rod]]) < 0), rod.number))
        above = add(self.sheet.product(row[marks[rod]], self.written(rod)) for rod in ordered)
        if bottom == 1:
            return above
        below = self.sheet.formula(bottom)
        return Neg(Frac(above.operand, below)) if isinstance(above, Neg) else Frac(above, below)

    def coordinate(self, coordinate: Expr) -> Line:
        """Defines a coordinate from the elongations of the basic rods. A student may take other rods."""
        sheet, rule = self.sheet, self._system.rule(coordinate)
        traced = {rod: factor for rod, factor in self._traced.rule(coordinate).items() if rod in rule}
        sheet.steps.trace(coordinate.name, sum_of(traced, lambda rod: rod.elongation + sheet.traced.excess(rod.name)))
        unit = "rad" if coordinate == self.angle else "mm"
        return result_line(sheet, coordinate.name, sum_of(rule, self._apart), unit, self._over_one_line(rule))

    def rods_for(self, coordinate: Expr) -> list[Rod]:
        """The rods whose elongations give a coordinate."""
        return list(self._system.rule(coordinate))

    def record_detours(self) -> None:
        """Records that a student may find the motion from any rods that fix it."""
        for rods in combinations(self.body.rods[:_MOST_DETOUR_RODS], len(self.coordinates)):
            system = self._fixed_by(rods)
            if len(system.found) == len(rods) and list(rods) != self.body.basic:
                self.sheet.detour({each.name: sum_of(system.rule(each), self._apart) for each in self.coordinates})

    def along(self, ask: Ask) -> Rod | None:
        """The rod whose axis has the node and the direction of an asked displacement, if there is one."""
        if ask.quantity == "phi":
            return None
        rods = (rod for rod in self.body.rods if rod.node == ask.owner and not rod.is_inclined)
        return next((rod for rod in rods if rod.way[SHIFTS.index(ask.direction)] != 0), None)

    def in_coordinates(self, ask: Ask) -> Expr:
        """A displacement or the rotation."""
        body = self.body
        return self._drawn(
            body.rotation if ask.quantity == "phi" else body.shift(ask.owner)[SHIFTS.index(ask.direction)]
        )

    @staticmethod
    def name(ask: Ask) -> str:
        return PHI.name if ask.quantity == "phi" else displacement_name(ask.owner, ask.direction)

    def movement(self, ask: Ask) -> Line:
        """Defines a displacement or the rotation that is no coordinate."""
        sheet, name, rule = self.sheet, self.name(ask), self.in_coordinates(ask)
        if (rod := self.along(ask)) is None:
            return result_line(sheet, name, rule, unit_of(ask))
        sign = -rod.way[SHIFTS.index(ask.direction)]
        sheet.steps.trace(name, sign * (rod.elongation + sheet.traced.excess(rod.name)), work=0.5)
        line = result_line(sheet, name, sign * self._apart(rod), unit_of(ask), sheet.product(sign, self.written(rod)))
        sheet.also(name, rule)
        return line
