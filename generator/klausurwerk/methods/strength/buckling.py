"""The check of one column against buckling."""

from collections.abc import Collection
from dataclasses import replace
from typing import Any

from klausurwerk.algebra.arrange import arrange
from klausurwerk.algebra.formula import Sym, substitute
from klausurwerk.algebra.givens import Givens
from klausurwerk.algebra.parser import notation
from klausurwerk.algebra.plain import unstacked
from klausurwerk.algebra.symbolic import Expr, rational, symbol, to_sympy
from klausurwerk.document.tree import Block, Figures, Line, Paragraph
from klausurwerk.drawing.scene import Scene
from klausurwerk.mechanics.buckling import Column
from klausurwerk.mechanics.section import Disc, Section
from klausurwerk.mechanics.section_numerics import is_symmetric
from klausurwerk.methods.section import inertia
from klausurwerk.methods.section.own_values import show_pieces
from klausurwerk.methods.section.pieces import pieces_of
from klausurwerk.methods.section.sheet import ORIGIN, SectionSheet
from klausurwerk.methods.strength.column_figure import TALLEST, column_figure
from klausurwerk.methods.strength.euler_cases import ROUNDING, buckling_length
from klausurwerk.working.notation import equation
from klausurwerk.working.problem import Choice, Definition, Part, Problem
from klausurwerk.working.worksheet import Worksheet, sketch

_SECONDS = ("I_y", "I_z")
_ROUNDED_CASE = 3
_SKETCHED = 28  # mm, of the buckled column in a solution
# The work of the steps that the problem is about. It outweighs the many small steps towards the second moments.
_CASE_WORK, _EULER_WORK, _LIMIT_WORK, _SAFETY_WORK = 3, 4.5, 3, 2.5


def _from_critical(sheet: Worksheet, name: str, rule: str, unit: str, work: float) -> Line:
    """Calculates a quantity from F_krit. If that is printed rounded, the result does not turn exact again."""
    line = sheet.calculate(name, rule, unit)
    sheet.steps.trace(name, to_sympy(notation(rule)), work=work)
    if sheet.numeric or not sheet.is_rough(sheet.values["F_krit"]):
        return line
    sides = (*line.equations[0].sides[:-1], arrange(sheet.values[name], decimals=True))
    return replace(line, equations=(equation(*sides, rounded=True),))


class _Check:
    """The steps from the bending stiffness on. A `loaded` column has an F or, if it is `heated`, a ΔT."""

    def __init__(self, sheet: Worksheet, column: Column, *, heated: bool, loaded: bool, sketches: bool) -> None:
        self.sheet, self.column, self.heated, self.loaded, self.sketches = sheet, column, heated, loaded, sketches
        self.shape = column_figure(column, height=_SKETCHED, title=None, bent=True, pushed=not heated, labelled=True)
        self.parts: list[Part] = []

    def critical(self, stiffness: str, by_second_route: Expr, unit: str) -> None:
        """The buckling length and load. `stiffness` is a formula, and the length is put in with that `unit`."""
        sheet, column = self.sheet, self.column
        sheet.heading("critical")
        if not self.sketches:
            sheet.draw(self.shape)
        sheet.say("case", case=column.case)
        length, own = buckling_length(sheet, column, "l_k", work=_CASE_WORK)
        own = sheet.recall("l_k", unit) if sheet.numeric else own
        general = notation(f"pi^2 {stiffness}/l_k^2")
        known = {
            name: sheet.printed(name) if name in sheet.values else sheet.given(symbol(name))
            for name in stiffness.split()
        }
        filled = substitute(general, known | {"l_k": own})
        filled = filled if sheet.numeric else unstacked(filled)
        sheet.show(length, sheet.derive("F_krit", to_sympy(general), general, filled, unit="kN"))
        sheet.steps.trace("F_krit", to_sympy(general), work=_EULER_WORK)
        sheet.confirm("F_krit", sheet.values["F_krit"], column.second_route(sheet.givens, by_second_route), ROUNDING)
        is_rounded, later = column.case == _ROUNDED_CASE, frozenset({self._limit[0], "S_k"})
        boxes = (sheet.answer("l_k", weight=1, unit="m"), sheet.answer("F_krit", weight=2, unit="kN"))
        definitions = (Definition(sheet.posing("rounding"), later),) if is_rounded else ()
        self.parts.append(Part(sheet.posing("critical", rounded=is_rounded), boxes, definitions=definitions))

    @property
    def _limit(self) -> tuple[str, str, str]:
        """The name, the formula and the unit of what the column can bear."""
        if self.heated:
            return "DeltaT_krit", "F_krit/(E A alpha_T)", "K"
        return "sigma_krit", "F_krit/A", "N/mm^2"

    def safety(self, *, has_area: bool) -> None:
        """The stress or the warming at which the column buckles, and the safety under its load."""
        sheet, (name, rule, unit), boxes = self.sheet, self._limit, []
        known: dict[str, Any] = {"heated": self.heated, "loaded": self.loaded, "area": has_area}
        if not has_area and not self.loaded:
            return
        sheet.heading("safety", **known)
        if has_area:
            sheet.say("limit", heated=self.heated)
            sheet.recall("F_krit", "N")
            sheet.show(_from_critical(sheet, name, rule, unit, _LIMIT_WORK))
            sheet.recall("F_krit", "kN")
            boxes.append(sheet.answer(name, weight=1, unit=unit))
        if self.loaded:
            sheet.say("compare", heated=self.heated)
            ratio = "DeltaT_krit/DeltaT" if self.heated else "F_krit/F"
            sheet.show(_from_critical(sheet, "S_k", ratio, "", _SAFETY_WORK))
            boxes.append(sheet.answer("S_k", weight=1))
        self.parts.append(Part(sheet.posing("safety", **known), tuple(boxes)))

    def sketch(self) -> None:
        if self.sketches:
            self.sheet.heading("shape", answer="sketch")
            self.sheet.draw(self.shape)
            canvas = column_figure(self.column, height=40, title=None, pushed=not self.heated)
            self.parts.append(Part(self.sheet.posing("shape"), sketch(weight=2, canvas=canvas, criteria="buckled")))

    def statement(self, *sections: Scene, stated: Collection[str] = ()) -> list[Block]:
        """`stated` has those of EI, I and A that are given in place of a section."""
        column, heated = self.column, self.heated
        text = self.sheet.posing(
            "column", foot=column.foot, head=column.head, heated=heated, loaded=self.loaded, stated=list(stated)
        )
        return [Figures((column_figure(column, TALLEST, title=None, pushed=not heated), *sections)), Paragraph(text)]


def _shows_its_centroid(section: Section) -> bool:
    """Whether it has two axes of symmetry, or is made of concentric circles."""
    centres = [each.centre for each in section.curved if isinstance(each, Disc) or each.closed]
    is_round = len(centres) == len(section.shapes) and len(set(centres)) == 1
    return is_round or is_symmetric(section, "yz")


def _weak_axis(sheet: SectionSheet, *, central: bool) -> str:
    """Works out and asks the second moments, and returns the name of the smaller.

    The figure of a `central` section shows its centroid.
    """
    section = sheet.section
    if central and len(pieces_of(section)) > 1:
        sheet.heading("steiner")
        pieces = show_pieces(sheet, _SECONDS)
        inertia.show_area(sheet, pieces)
        inertia.show_steiner(sheet, pieces, section.properties.centroid, _SECONDS)
    else:
        inertia.show_properties(sheet, centroid=True)
    if section.givens.sign(section.properties.I_y - section.properties.I_z) == 0:
        sheet.say("all_axes")
        sheet.pose("second_moment", sheet.boxes("I_y", weight=2), central=central)
        return "I_y"
    weak = min(_SECONDS, key=lambda name: section.number(sheet.values[name]))
    axis = Choice(sheet.posing.plain("axis"), ("y", "z"), weak[-1])
    choice = sheet.choice("axis", axis, weight=1, text=sheet.wording("weak", axis=weak[-1], name=Sym(weak)))
    sheet.pose("weak_axis", [*sheet.boxes(*_SECONDS, weight=2), choice], central=central)
    for name in _SECONDS:
        sheet.case("axis", 1 / symbol(name), option=name[-1])
        if name != weak:
            sheet.case("F_krit", to_sympy(notation(f"pi^2 E {name}/l_k^2")), after=("axis", name[-1]))
    return weak


def column_problem(
    column: Column, section: Section, *, heated: bool, loaded: bool = True, sketches: bool = False
) -> Problem:
    """Asks the weak axis, the buckling load and the safety of one column, whose principal axes are y and z.

    The givens hold E, α_T if it is `heated`, and F or ΔT if it is `loaded`.
    """
    sheet, central = SectionSheet("euler-buckling", section), _shows_its_centroid(section)
    weak = _weak_axis(sheet, central=central)
    check = _Check(sheet, column, heated=heated, loaded=loaded, sketches=sketches)
    check.critical(f"E {weak}", symbol("E") * rational(repr(sheet.second["I_2"])), section.unit)
    check.safety(has_area=True)
    check.sketch()
    origin, name = (section.properties.centroid, "S") if central else (ORIGIN, "O")
    drawing = sheet.drawing(size=44 + 38j, more=[] if central else [origin])
    drawing.frame_of_reference(origin, name, {})
    statement = check.statement(sheet.dimensioned(drawing, *([] if central else [origin])))
    if (section.walls or section.curved) and (facts := sheet.facts()["facts"]):
        statement.append(Paragraph(facts))
    return sheet.problem(statement, [*sheet.parts, *check.parts], four=False)


def stated_column_problem(column: Column, givens: Givens, names: Collection[str], *, sketches: bool) -> Problem:
    """The same for a column without a drawn section. `names` are its givens: EI, or E and I; perhaps A and a load."""
    sheet, stiffness = Worksheet("euler-buckling", givens), "EI" if "EI" in names else "E I"
    sheet.rounds = True
    is_loaded = "F" in names or "DeltaT" in names
    check = _Check(sheet, column, heated="alpha_T" in names, loaded=is_loaded, sketches=sketches)
    check.critical(stiffness, to_sympy(notation(stiffness)), "m" if "EI" in names else "mm")
    check.safety(has_area="A" in names)
    check.sketch()
    statement = check.statement(stated=[each for each in ("EI", "I", "A") if each in names])
    return sheet.problem(statement, check.parts, four=False)
