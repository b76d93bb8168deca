"""Skew bending: the load is split along the principal axes, and two plane cases are superposed."""

import cmath
from math import pi

import numpy as np
import sympy

from klausurwerk.algebra.arrange import arrange
from klausurwerk.algebra.condense import by_monomial
from klausurwerk.algebra.formula import Formula, Sym, add, substitute, undotted
from klausurwerk.algebra.givens import unit_size
from klausurwerk.algebra.numbers import decimal, is_exact
from klausurwerk.algebra.parser import notation
from klausurwerk.algebra.symbolic import Expr, fraction, rational, symbol, to_sympy
from klausurwerk.document.tree import TEXT_WIDTH, Figures, Paragraph, Table
from klausurwerk.drawing.scene import Pen, Scene
from klausurwerk.errors import ModelError
from klausurwerk.mechanics.girder import Girder
from klausurwerk.mechanics.section import Arc, Disc, Point, Section
from klausurwerk.mechanics.section_numerics import is_symmetric, spread
from klausurwerk.mechanics.section_outline import corners
from klausurwerk.methods.notation import quantity
from klausurwerk.methods.problem import Answer, Choice, Problem
from klausurwerk.methods.section import inertia
from klausurwerk.methods.section.girder import PLANE, beam_figure
from klausurwerk.methods.section.sheet import AGREEMENT, ORIGIN, SectionSheet
from klausurwerk.methods.tables import cell, side_by_side
from klausurwerk.methods.worksheet import sketch

STRESS = "N/mm^2"
_NAMES = "ABCDGHJKLPRTUV"  # not the letters of E, F, I, M, N, O, Q and S


class _Work:
    def __init__(self, section: Section, girder: Girder) -> None:
        self.sheet, self.section, self.girder = SectionSheet("skew-bending", section), section, girder
        self.lean = quantity(girder.angle, "°", 12)
        matrix, angle = spread(section)[2], section.number(girder.angle)
        # The second route needs no principal axes: the curvatures solve a linear system.
        self.slopes = complex(*np.linalg.solve(matrix, [np.sin(angle), np.cos(angle)]))
        self.sag, self.moment = map(section.number, girder.largest(section.givens))

    def rule(self, text: str, **more: Formula) -> Formula:
        girder = self.girder
        turn = notation("phi_1") if girder.angle == 0 else add([Sym("phi_1"), self.lean])
        values = {"P": arrange(girder.load), "l": arrange(girder.length), "E": arrange(girder.E), "psi": turn}
        return undotted(substitute(notation(text), values | more))

    def deflection(self) -> list[Answer]:
        sheet, girder = self.sheet, self.girder
        letter, unit = ("q", "kN/m") if girder.distributed else ("F", "kN")
        plane = PLANE[girder.supports, girder.distributed][0]
        sheet.heading("deflection")
        sheet.say("split")
        sheet.show(
            *(
                sheet.calculate(f"{letter}_{axis}", self.rule(f"P {name}(psi)"), unit)
                for axis, name in (("eta", "sin"), ("zeta", "cos"))
            )
        )
        sheet.say("plane_cases")
        sheet.show(
            sheet.calculate("w_eta", self.rule(plane, P=Sym(f"{letter}_eta"), I=Sym("I_2")), "mm"),
            sheet.calculate("w_zeta", self.rule(plane, P=Sym(f"{letter}_zeta"), I=Sym("I_1")), "mm"),
            sheet.calculate("f", "sqrt(w_eta^2 + w_zeta^2)", "mm"),
        )
        sheet.confirm("f", sheet.values["f"], abs(self.slopes * self.sag), AGREEMENT)
        across = self.gradient(plane, I=notation("1"))
        sheet.also("f", sympy.sqrt(across[0] ** 2 + across[1] ** 2))
        return [sheet.answer("f", 4, "mm")]

    def gradient(self, factor: str, **more: Formula) -> Point:
        """Of the stress or the deflection, by the formula in y and z that a student may use instead."""
        (y, z, both), angle = map(symbol, inertia.SECONDS), self.girder.angle
        size, sin, cos = to_sympy(self.rule(factor, **more)) / (y * z - both**2), sympy.sin(angle), sympy.cos(angle)
        return size * (y * sin + both * cos), size * (z * cos + both * sin)

    def neutral_axis(self) -> list[Answer]:
        sheet, moment = self.sheet, PLANE[self.girder.supports, self.girder.distributed][1]
        sheet.heading("neutral")
        sheet.say("largest_moment", simple=self.girder.supports == "simple")
        sheet.show(
            sheet.calculate("M_b", self.rule(moment), "kNm"),
            sheet.calculate("M_eta", self.rule("M_b cos(psi)"), "kNm"),
            sheet.calculate("M_zeta", self.rule("-M_b sin(psi)"), "kNm"),
        )
        sheet.say("stress_is_zero")
        sheet.show(sheet.calculate("beta", "phi_1 + arctan(M_zeta I_1/(M_eta I_2))", "°"))
        off = (self.section.number(sheet.values["beta"]) - cmath.phase(self.slopes)) % pi - pi / 2
        sheet.confirm("beta", off, 0, AGREEMENT, 1)
        slopes = self.gradient("1")
        sheet.also("beta", sympy.atan(-slopes[0] / slopes[1]))
        return [sheet.answer("beta", 2, "°", period=sympy.pi)]

    def _stress_at(self, point: Point) -> float:
        arm = self.section.place(point) - self.section.place(self.section.properties[1:3])
        return self.moment * (self.slopes.conjugate() * arm).real

    def candidates(self) -> tuple[dict[str, Point], bool]:
        """The points at which the stress may be largest, and whether a student can choose among them."""
        section, points = self.section, corners(self.section)
        curved = [shape for shape in section.shapes if isinstance(shape, Disc | Arc) and not getattr(shape, "hole", 0)]
        for shape in curved:
            angle = cmath.phase(self.slopes * self.moment)
            ends = sorted(map(section.number, (shape.first, shape.last))) if isinstance(shape, Arc) else (0, 2 * pi)
            if (angle - ends[0]) % (2 * pi) <= ends[1] - ends[0]:
                ways = (rational(f"{part:.14f}") for part in (np.cos(angle), np.sin(angle)))
                y, z = (centre + shape.radius * way for centre, way in zip(shape.centre, ways, strict=True))
                points.append((y, z))
        stresses = sorted(map(self._stress_at, points))
        points = points if len(points) <= len(_NAMES) else sorted(points, key=self._stress_at)[-len(_NAMES) :]
        clear = not curved and len(stresses) <= len(_NAMES) and stresses[-2] < 0.97 * stresses[-1]
        return dict(zip(_NAMES, points, strict=False)), clear

    def stress(self, centre: Point, points: dict[str, Point], clear: bool) -> list[Answer]:
        sheet, length = self.sheet, self.sheet.unit(1)
        best = max(points, key=lambda name: self._stress_at(points[name]))
        arms = {name: (point[0] - centre[0], point[1] - centre[1]) for name, point in points.items()}
        texts = {"eta": "y cos(phi_1) + z sin(phi_1)", "zeta": "z cos(phi_1) - y sin(phi_1)"}
        law, slopes = "M_eta/I_1 * zeta - M_zeta/I_2 * eta", self.gradient("M_b")
        rules, rows = {}, []
        for name, (y, z) in arms.items():
            turned = {axis: to_sympy(notation(text), {"y": y, "z": z}) for axis, text in texts.items()}
            rules[name] = to_sympy(notation(law), turned)
            values = (*((each, length) for each in (y, z, *turned.values())), (rules[name], STRESS))
            rows.append(((name,), *(cell(self._number(*each)) for each in values)))
        sheet.heading("stress")
        sheet.say("corners", unit=sheet.numeric and length)
        head = (sheet.wording("point"), *(cell(Sym(name)) for name in ("y", "z", "eta", "zeta", "sigma_x")))
        sheet.blocks += side_by_side(Table("crrrrr", head, tuple(rows)), TEXT_WIDTH)
        boxes = []
        if clear:
            choice = Choice(sheet.posing.plain("corner"), tuple(points), best)
            boxes.append(sheet.choice("place", choice, 1, sheet.wording("place", point=best)))
        where = {axis: (arm, length) for axis, arm in zip("yz", arms[best], strict=True)}
        own = {axis: Sym(f"{axis}_{best}") for axis in texts}
        sheet.show(*(sheet.calculate(f"{axis}_{best}", text, length, where=where) for axis, text in texts.items()))
        sheet.show(sheet.calculate("sigma_max", substitute(notation(law), own), STRESS))
        sheet.confirm("sigma_max", sheet.values["sigma_max"], self._stress_at(points[best]), AGREEMENT)
        for name, (y, z) in arms.items() if clear else ():
            sheet.case("place", rules[name], option=name)
            for rule in (rules[name], slopes[0] * y + slopes[1] * z) * (name != best):
                sheet.case("sigma_max", rule, after=("place", name))
        sheet.also("sigma_max", slopes[0] * arms[best][0] + slopes[1] * arms[best][1])
        return [*boxes, sheet.answer("sigma_max", 3, STRESS)]

    def _number(self, rule: Expr, unit: str) -> Formula:
        value = self.sheet.worked(sympy.S(rule))
        return decimal(fraction(value / unit_size(unit))) if self.sheet.numeric else self.sheet.formula(value)

    def figure(self, points: dict[str, Point]) -> Scene:
        sheet, centre = self.sheet, self.section.properties[1:3]
        drawing = inertia.principal_figure(sheet, ("eta", "zeta"))
        drawing.line(
            centre, self.section.number(sheet.values["beta"]), sheet.lead("neutral_label"), Pen(0.55, dashed=True)
        )
        best = max(points, key=lambda name: self._stress_at(points[name]))
        drawing.mark(points[best], best, outwards=True)
        return drawing.canvas.scene()


def has_short_centroid(section: Section) -> bool:
    """Whether a figure can give its coordinates without rounding them."""
    terms = [
        by_monomial(each if each.free_symbols else each / unit_size(section.unit)) for each in section.properties[1:3]
    ]
    return all(
        len(each) == 1 and all(n.is_Rational and is_exact(fraction(n), 3) for n in each.values()) for each in terms
    )


def skew_problem(section: Section, girder: Girder, *, sketches: bool = False) -> Problem:
    work = _Work(section, girder)
    sheet, centroid = work.sheet, section.properties[1:3]
    if not section.is_determined:
        raise ModelError(
            "the place of the largest stress depends on the ratio of symbols; give values or relations", "given"
        )
    known = has_short_centroid(section)
    pieces = inertia.show_pieces(sheet, inertia.SECONDS)
    centre = centroid if known else inertia.show_centroid(sheet, pieces)
    inertia.show_steiner(sheet, pieces, centre, inertia.SECONDS)
    sheet.pose("centroid", () if known else sheet.boxes(1, "y_S", "z_S"))
    sheet.pose("seconds", sheet.boxes(2, *inertia.SECONDS))
    principal = inertia.show_principal(sheet)
    sheet.pose("principal", principal, angle=len(principal) > 2)
    if (
        abs(np.sin(2 * section.number(sheet.values["phi_1"] + girder.angle))) < 1e-9
        or sheet.values["I_1"] == sheet.values["I_2"]
    ):
        raise ModelError("the load acts along a principal axis, so the bending is not skew; give it an 'angle'", "beam")
    plane = work.rule(PLANE[girder.supports, girder.distributed][0])
    sheet.pose("deflection", work.deflection(), simple=girder.supports == "simple", plane=plane)
    sheet.pose("neutral", work.neutral_axis())
    points, clear = work.candidates()
    sheet.pose("stress", work.stress(centre, points, clear), clear=clear)
    sheet.heading("picture", answer="sketch")
    sheet.draw(work.figure(points))
    sheet.pose("sketch", sketch(2, canvas=inertia.blank_section(sheet)) * sketches)
    origin = centroid if known else ORIGIN
    drawing = sheet.drawing(50 + 48j, [origin])
    drawing.axes(origin)
    drawing.mark(origin, "S" if known else "O")
    for name, point in points.items() if clear else ():
        drawing.mark(point, name, outwards=True)
    text = sheet.posing(
        "statement",
        girder=girder,
        load=arrange(girder.load),
        E=arrange(girder.E),
        lean=work.lean,
        known=known,
        **sheet.facts(),
    )
    apart = origin if known and not is_symmetric(section, "yz") else None
    figures = Figures(
        (
            beam_figure(girder.structure(section.givens)),
            sheet.dimensioned(drawing, *[origin] * (not known), apart=apart),
        )
    )
    return sheet.problem([figures, Paragraph(text)], sheet.parts)
