"""Skew bending: the load is split along the principal axes, and two plane cases are superposed.

A load along a principal axis leaves one plane case.
"""

import cmath
from collections.abc import Iterator, Sequence
from math import pi

import numpy as np
import sympy

from klausurwerk.algebra.arrange import arrange
from klausurwerk.algebra.condense import by_monomial
from klausurwerk.algebra.formula import Formula, Sym, add, substitute, symbol_names, undotted
from klausurwerk.algebra.givens import unit_size
from klausurwerk.algebra.numbers import is_exact
from klausurwerk.algebra.parser import notation
from klausurwerk.algebra.symbolic import fraction, rational, symbol, to_sympy
from klausurwerk.document.tree import TEXT_WIDTH, Figures, Paragraph, Table
from klausurwerk.drawing.scene import Pen, Scene
from klausurwerk.errors import ModelError
from klausurwerk.mechanics.girder import Girder
from klausurwerk.mechanics.section import Point, Section
from klausurwerk.mechanics.section_bending import gradient, outermost
from klausurwerk.mechanics.section_numerics import is_symmetric, spread
from klausurwerk.methods.section import inertia
from klausurwerk.methods.section.girder import PLANE, beam_figure
from klausurwerk.methods.section.own_values import SECONDS
from klausurwerk.methods.section.principal import pose_principal
from klausurwerk.methods.section.sheet import AGREEMENT, GIVEN_ANGLE_DIGITS, ORIGIN, SectionSheet
from klausurwerk.typeset.lower import lower
from klausurwerk.working.notation import quantity
from klausurwerk.working.problem import Answer, Choice, Problem
from klausurwerk.working.tables import side_by_side
from klausurwerk.working.worksheet import sketch

STRESS = "N/mm^2"
_STRESS_UNITS = {"M": "N*mm", "I": "mm^4"}  # in which moments and second moments are put into a stress
_NAMES = "ABCDGHJKLPRTUV"  # not the letters of E, F, I, M, N, O, Q and S
_RIVAL_SHARE = 0.97  # of the largest stress; if a second corner has as much, the student is not asked to choose
_LEAST_SHARE = 1e-9  # of the largest stress; a point with less does not lie on the side of tension
_FIGURE = 42 + 33j  # mm, the width + i·height that the section may take in the solution
_BEYOND = 11  # mm that its axes reach out of it
_CENTROID_DIGITS = 3  # the most that a coordinate in the figure may have


class _Work:
    """The steps of the solution. A step's `bar` is "bar" if the centroid's axes are called ȳ and z̄, and else ""."""

    def __init__(self, section: Section, girder: Girder, asks: Sequence[str]) -> None:
        self.section, self.girder = section, girder
        matrix, angle = spread(section)[2], section.number(girder.angle)
        # The second route needs no principal axes: the curvatures solve a linear system.
        self.slopes = complex(*np.linalg.solve(matrix, [np.sin(angle), np.cos(angle)]))
        self.sag, self.moment = map(section.number, girder.largest(section.givens))
        self.is_plane = abs((self.slopes * cmath.exp(1j * angle)).real) < 1e-9 * abs(self.slopes)
        self.is_turned = section.properties.I_yz != 0
        self.axes, self.seconds = (("eta", "zeta"), ("I_1", "I_2")) if self.is_turned else (("y", "z"), ("I_y", "I_z"))
        decimals = not self.is_plane or inertia.needs_decimals(section)
        self.sheet = SectionSheet("skew-bending", section, decimals=decimals, asks=asks)
        self.lean = quantity(girder.angle, "°", GIVEN_ANGLE_DIGITS)
        self.formulas = PLANE[girder.supports, girder.distributed]

    def rule(self, text: str, **more: Formula) -> Formula:
        """The formula of the text with the beam's P, l and E put in, and ψ, the load's angle to the principal axes."""
        girder = self.girder
        angles: list[Formula] = [Sym("phi_1")] if self.is_turned else []
        if girder.angle != 0:
            angles.append(self.lean)
        turn = add(angles)
        values = {"P": arrange(girder.load), "l": arrange(girder.length), "E": arrange(girder.E), "psi": turn}
        return undotted(substitute(notation(text), values | more))

    @property
    def stiffness(self) -> str:
        """The name of the second moment about the axis across the load, for plane bending."""
        number, values = self.section.number, self.sheet.values
        return min(self.seconds, key=lambda name: abs(number(values[name]) * abs(self.slopes) - 1))

    def gradients(self, factor: str, **more: Formula) -> Iterator[Point]:
        """The gradients of the stress or the deflection, by the formulas in y and z that a student may use instead."""
        size, exact = to_sympy(self.rule(factor, **more)), self.section.properties
        choices = [list(map(symbol, SECONDS))]
        if not self.is_turned:
            is_I_z_larger = self.section.number(exact.I_y - exact.I_z) < 0
            choices.append([*map(symbol, ("I_2", "I_1") if is_I_z_larger else ("I_1", "I_2")), 0])
        for seconds in choices:
            y, z = gradient(seconds, self.girder.angle)
            yield size * y, size * z

    def _superpose(self) -> None:
        sheet, (first, second) = self.sheet, self.axes
        letter, unit = ("q", "kN/m") if self.girder.distributed else ("F", "kN")
        sheet.say("split", turned=self.is_turned)
        for axis, name in zip(self.axes, ("sin", "cos"), strict=True):
            sheet.show(sheet.calculate(f"{letter}_{axis}", self.rule(f"P {name}(psi)"), unit))
        sheet.say("plane_cases")
        length = self.girder.length
        in_mm = {length.name: (length, "mm")} if sheet.numeric and length.is_Symbol else {}
        for axis, name in zip(self.axes, reversed(self.seconds), strict=True):
            rule = self.rule(self.formulas[0], P=Sym(f"{letter}_{axis}"), I=Sym(name))
            with sheet.putting_in({f"{letter}_{axis}": "N/mm" if self.girder.distributed else "N", name: "mm^4"}):
                sheet.show(sheet.calculate(f"w_{axis}", rule, "mm", where=in_mm))
        across, along = (sheet.values[f"w_{axis}"] for axis in self.axes)
        size = along * sympy.sqrt(1 + (across / along) ** 2) * (1 if self.section.number(along) > 0 else -1)
        rule = notation(f"sqrt(w_{first}^2 + w_{second}^2)")
        sheet.show(sheet.derive("f", to_sympy(rule), rule, unit="mm", value=size))

    def deflection(self) -> list[Answer]:
        sheet = self.sheet
        sheet.heading("deflection")
        if self.is_plane:
            sheet.say("one_case", inertia=Sym(self.stiffness))
            sheet.show(sheet.calculate("f", self.rule(self.formulas[0], I=Sym(self.stiffness)), "mm"))
        else:
            self._superpose()
        sheet.confirm("f", sheet.values["f"], abs(self.slopes * self.sag), AGREEMENT)
        for y, z in self.gradients(self.formulas[0], I=notation("1")):
            sheet.also("f", sympy.sqrt(y**2 + z**2))
        return [sheet.answer("f", weight=4, unit="mm")]

    def show_moment(self) -> None:
        self.sheet.say("largest_moment", simple=self.girder.supports == "simple", split=not self.is_plane)
        sheet, rule = self.sheet, self.rule(self.formulas[1])
        if sheet.numeric:
            sheet.show(sheet.calculate("M_b", rule, "kNm"))
        else:  # there is nothing to put in
            sheet.show(sheet.derive("M_b", to_sympy(rule), rule, unit="kNm"))

    def law(self, y: str, z: str) -> Formula:
        """The stress at the point whose coordinates along the principal axes have these names."""
        if self.is_plane:
            return notation(f"M_b/{self.stiffness} * {z}")
        (first, second), (major, minor) = self.axes, self.seconds
        return notation(f"M_{first}/{major} * {z} - M_{second}/{minor} * {y}")

    def neutral_axis(self, bar: str) -> list[Answer]:
        sheet, (first, second), (major, minor) = self.sheet, self.axes, self.seconds
        sheet.heading("neutral")
        self.show_moment()
        sheet.show(
            sheet.calculate(f"M_{first}", self.rule("M_b cos(psi)"), "kNm"),
            sheet.calculate(f"M_{second}", self.rule("-M_b sin(psi)"), "kNm"),
        )
        y, z = (axis if self.is_turned else axis + bar for axis in self.axes)
        law = notation(f"M_{first} {z}/{major} - M_{second} {y}/{minor}")
        sheet.say("stress_is_zero", law=law, slope=notation(f"{z}/{y}"))
        rule = f"arctan(M_{second} {major}/(M_{first} {minor}))"
        if self.is_turned:
            rule = f"phi_1 + {rule}"
        turns = round(self.section.number(sheet.worked(to_sympy(notation(rule)))) / pi)
        sheet.show(sheet.calculate("beta", rule + {1: " - 180°", -1: " + 180°"}.get(turns, ""), "°"))
        off = (self.section.number(sheet.values["beta"]) - cmath.phase(self.slopes)) % pi - pi / 2
        sheet.confirm("beta", off, 0, AGREEMENT, scale=1)
        for across, along in self.gradients("1"):
            sheet.also("beta", sympy.atan(-across / along))
        return [sheet.answer("beta", weight=2, unit="°", period=sympy.pi)]

    def _stress_at(self, point: Point) -> float:
        arm = self.section.place(point) - self.section.place(self.section.properties.centroid)
        return self.moment * (self.slopes.conjugate() * arm).real

    def candidates(self) -> tuple[dict[str, Point], bool]:
        """The points at which the stress may be largest, and whether a student can choose among them."""
        way = self.slopes * self.moment / abs(self.slopes * self.moment)
        points = outermost(self.section, (rational(f"{way.real:.14f}"), rational(f"{way.imag:.14f}")))
        stresses = sorted(map(self._stress_at, points))
        points = points if len(points) <= len(_NAMES) else sorted(points, key=self._stress_at)[-len(_NAMES) :]
        curved = any(not getattr(shape, "hole", False) for shape in self.section.curved)
        asks_corner = not curved and len(stresses) <= len(_NAMES) and stresses[-2] < _RIVAL_SHARE * stresses[-1]
        return dict(zip(_NAMES, points, strict=False)), asks_corner

    def _turning(self, y: str, z: str) -> dict[str, Formula]:
        """The coordinates that the stress needs besides y and z."""
        if self.is_plane:
            along = substitute(notation(f"{z} cos(psi) + {y} sin(psi)"), {"psi": self.lean})
            return {"zeta": undotted(along)} if self.girder.angle != 0 else {}
        texts = {"eta": f"{y} cos(phi_1) + {z} sin(phi_1)", "zeta": f"{z} cos(phi_1) - {y} sin(phi_1)"}
        return {axis: notation(text) for axis, text in texts.items() if self.is_turned}

    def stress(self, centre: Point, points: dict[str, Point], asks_corner: bool, bar: str) -> list[Answer]:
        sheet, length, plain = self.sheet, self.sheet.unit(1), (f"y{bar}", f"z{bar}")
        best = max(points, key=lambda name: self._stress_at(points[name]))
        arms = {name: (point[0] - centre[0], point[1] - centre[1]) for name, point in points.items()}
        turning = self._turning(*plain)
        used = ("eta", "zeta") if turning else plain
        sheet.heading("stress")
        if self.is_plane:
            self.show_moment()
        rules, rows = {}, []
        pulled = [
            name
            for name, point in points.items()
            if self._stress_at(point) > _LEAST_SHARE * self._stress_at(points[best])
        ]
        for name, arm in arms.items():
            coordinates = dict(zip(plain, arm, strict=True))
            coordinates |= {axis: to_sympy(rule, coordinates) for axis, rule in turning.items()}
            rules[name] = to_sympy(self.law(*used), coordinates)
            values = (*((each, length) for each in coordinates.values()), (rules[name], STRESS))
            if name in pulled:
                rows.append(((name,), *(sheet.cell(*each) for each in values)))
        turned = [(Sym(axis), rule) for axis, rule in turning.items()]
        sheet.say("corners", count=len(points), along=self.is_plane and bool(turning), pulled=pulled, turned=turned)
        if len(pulled) > 1:
            titles = (*((name, length) for name in (*plain, *turning)), ("sigma_x", STRESS))
            head = (sheet.wording("point"), *(sheet.head(Sym(name), unit) for name, unit in titles))
            sheet.blocks += side_by_side(Table("c" + "r" * len(titles), head, tuple(rows)), TEXT_WIDTH)
        boxes = []
        if asks_corner:
            choice = Choice(sheet.posing.plain("corner"), tuple(points), best)
            boxes.append(sheet.choice("place", choice, weight=1, text=sheet.wording("place", point=best)))
        elif len(pulled) > 1:
            sheet.say("at_point", point=best)
        where = {axis: (arm, length) for axis, arm in zip(plain, arms[best], strict=True)}
        lines = [sheet.calculate(f"{axis}_{best}", rule, length, where=where) for axis, rule in turning.items()]
        if len(pulled) == 1:  # else the table has them
            sheet.show(*lines)
        own = [f"{axis}_{best}" for axis in used]
        where = {} if turning else {name: (arm, "mm") for name, arm in zip(own, arms[best], strict=True)}
        law = self.law(*own)
        with sheet.putting_in({name: _STRESS_UNITS.get(name[0], "mm") for name in set(symbol_names(law)) - set(where)}):
            sheet.show(sheet.calculate("sigma_max", law, STRESS, where=where))
        sheet.confirm("sigma_max", sheet.values["sigma_max"], self._stress_at(points[best]), AGREEMENT)
        slopes = list(self.gradients("M_b"))
        for name, (y, z) in arms.items():
            others = [across * y + along * z for across, along in slopes]
            if name == best:
                for rule in others:
                    sheet.also("sigma_max", rule)
            if asks_corner:
                sheet.case("place", rules[name], option=name)
            if asks_corner and name != best:
                for rule in (rules[name], *others):
                    sheet.case("sigma_max", rule, after=("place", name))
        return [*boxes, sheet.answer("sigma_max", weight=3, unit=STRESS)]

    def figure(self, points: dict[str, Point], bar: str) -> Scene:
        """The section with its principal axes, its outermost points, and the neutral axis with its two sides."""
        sheet, centre, number = self.sheet, self.section.properties.centroid, self.section.number
        drawing = sheet.drawing(_FIGURE)
        rising = self.moment * self.slopes
        drawing.shade_zone(centre, rising)
        drawing.corners(points)
        drawing.axes(centre, (f"y{bar}", f"z{bar}"), beyond=_BEYOND)
        angles = {"phi_1": number(sheet.values["phi_1"])} if self.is_turned else {}
        if self.is_turned:
            drawing.axes(centre, ("1", "2") if self.is_plane else self.axes, angles["phi_1"], beyond=_BEYOND)
        beta = -number(self.girder.angle) if self.is_plane else number(sheet.values["beta"])
        drawing.line(centre, beta, sheet.lead("neutral_label"), Pen(0.55, dashed=True), beyond=_BEYOND)
        drawing.angles(centre, angles | ({} if self.is_plane else {"beta": beta}), _BEYOND)
        drawing.mark(centre, "S")
        drawing.name_zone(centre, rising, sheet.lead("tension"))
        drawing.name_zone(centre, -rising, sheet.lead("compression"))
        return drawing.canvas.scene()


def has_short_centroid(section: Section) -> bool:
    """Whether a figure can give the coordinates of the centroid without rounding them."""
    terms = [
        by_monomial(each if each.free_symbols else each / unit_size(section.unit))
        for each in section.properties.centroid
    ]
    return all(
        len(each) == 1 and monomial.is_Atom and number.is_Rational and is_exact(fraction(number), _CENTROID_DIGITS)
        for each in terms
        for monomial, number in each.items()
    )


def skew_problem(section: Section, girder: Girder, *, sketches: bool = False, asks: Sequence[str] = ()) -> Problem:
    if not section.is_determined:
        raise ModelError(
            "the place of the largest stress depends on the ratio of symbols; give values or relations", "given"
        )
    work = _Work(section, girder, asks)
    centroid_is_given = has_short_centroid(section) and not {"A", "y_S", "z_S"} & set(asks)
    sheet, bar, plane = work.sheet, "" if centroid_is_given else "bar", work.is_plane
    centre = inertia.show_properties(sheet, centroid=not centroid_is_given)
    if "A" in asks:
        sheet.pose("some", sheet.boxes("A", "y_S", "z_S", weight=1))
    elif not centroid_is_given:
        sheet.pose("centroid", sheet.boxes("y_S", "z_S", weight=1))
    sheet.pose("seconds", sheet.boxes(*SECONDS, weight=2), central=centroid_is_given)
    asks_angle = pose_principal(sheet)
    if sheet.wants("f"):
        sheet.pose(
            "deflection", work.deflection(), simple=girder.supports == "simple", plane=work.rule(work.formulas[0])
        )
    sheet.pose("neutral", () if plane else work.neutral_axis(bar), counted=asks_angle)
    points, asks_corner = work.candidates()
    asks_corner = asks_corner and not asks
    sheet.heading("picture", answer="sketch")
    sheet.draw(work.figure(points, bar))
    sheet.pose("stress", work.stress(centre, points, asks_corner, bar), clear=asks_corner)
    origin = section.properties.centroid if centroid_is_given else ORIGIN
    named = origin, "S" if centroid_is_given else "O", points if asks_corner else {}
    if sketches:
        sheet.pose("sketch", sketch(weight=2, canvas=sheet.blank(*named), criteria="neutral_axis"))
    drawing, angle = sheet.drawing(size=50 + 38j, more=[origin]), (girder.angle + sympy.pi) % (2 * sympy.pi) - sympy.pi
    drawing.frame_of_reference(*named)
    if asks_angle or not plane:
        drawing.sense_of_angles(origin)
    lean, load = quantity(abs(angle), "°", GIVEN_ANGLE_DIGITS), arrange(girder.load)
    if angle != 0:
        drawing.leaning_load(section.number(angle), lower(load, slash=True), lower(lean), sheet.lead("load_caption"))
    apart = origin if centroid_is_given and not is_symmetric(section, "yz") else None
    in_the_chains = [] if centroid_is_given else [origin]
    figure = sheet.dimensioned(drawing, *in_the_chains, apart=apart, mirrors=True)
    values = {
        "load": load,
        "E": arrange(girder.E),
        "lean": lean,
        "side": int(sympy.sign(angle)),
        "known": centroid_is_given,
    }
    text = sheet.posing("statement", girder=girder, **values, **sheet.facts())
    figures = Figures((beam_figure(girder.structure(section.givens), "z" if angle == 0 else ""), figure))
    return sheet.problem([figures, Paragraph(text)], sheet.parts, plane=plane)
