"""The principal second moments of a section, and the direction of its principal axes."""

from math import pi

import sympy

from klausurwerk.algebra.formula import Sym
from klausurwerk.algebra.parser import notation
from klausurwerk.algebra.symbolic import to_sympy
from klausurwerk.document.tree import Line
from klausurwerk.drawing.scene import Scene
from klausurwerk.methods.section.sheet import AGREEMENT, SectionSheet
from klausurwerk.typeset.boxes import Atom, row
from klausurwerk.typeset.lower import name_box
from klausurwerk.working.notation import equation
from klausurwerk.working.problem import Answer

_ORDER = row(name_box("I_1"), Atom("relation", "≥"), name_box("I_2"))
_FIGURE = 42 + 30j  # mm, the width + i·height that the section may take
_BEYOND = 10  # mm that the axes reach out of the section


def pose_principal(sheet: SectionSheet) -> bool:
    """Works out and asks the principal second moments and their angle. Returns whether the angle is asked."""
    answers = _show_principal(sheet)
    sheet.pose("principal", answers, angle=len(answers) > 2, order=_ORDER)
    return len(answers) > 2


def _show_principal(sheet: SectionSheet) -> list[Answer]:
    """Works out I_1, I_2 and φ_1, and returns their boxes.

    φ_1 is the angle of the axis of I_1. If y and z are principal axes already, it has a box only on request.
    """
    unit, values, sign = sheet.unit(4), sheet.values, sheet.givens.sign
    order = sign(values["I_y"] - values["I_z"])
    sheet.heading("principal")
    if values["I_yz"] == 0:
        sheet.say("already_principal", equal=order == 0)
        names = ("I_z", "I_y") if order == -1 else ("I_y", "I_z")
        sheet.show(*(sheet.calculate(f"I_{number}", name, unit) for number, name in enumerate(names, 1)))
        sheet.define("phi_1", sympy.pi / 2 if order == -1 else sympy.S.Zero)
        angle = sheet.recall("phi_1", "°")
        if "phi_1" not in sheet.asks or order == 0:
            return sheet.boxes("I_1", "I_2", weight=1)
        sheet.show(Line((equation("phi_1", angle),), answer="phi_1"))
        return [*sheet.boxes("I_1", "I_2", weight=1), sheet.answer("phi_1", weight=1, unit="°", period=sympy.pi)]
    sheet.say("extremes")
    sheet.show(
        sheet.calculate("I_m", "(I_y + I_z)/2", unit),
        sheet.calculate("I_r", "sqrt(((I_y - I_z)/2)^2 + I_yz^2)", unit),
        sheet.calculate("I_1", "I_m + I_r", unit),
        sheet.calculate("I_2", "I_m - I_r", unit),
    )
    sheet.offer("I_r", unit, sheet.posing("radius", label=Sym("I_r")))
    sheet.also("I_2", to_sympy(notation("I_y + I_z - I_1")))
    for name in ("I_1", "I_2"):
        sheet.confirm_property(name)
    direct = "arctan((I_1 - I_y)/I_yz)"
    double = "1/2 arctan(2 I_yz/(I_y - I_z))"
    sheet.say("direction", order=order)
    quarter = "+ 90°" if sheet.section.number(values["I_yz"]) > 0 else "- 90°"
    sheet.show(sheet.calculate("phi_1", {1: double, -1: f"{double} {quarter}"}.get(order or 0, direct), "°"))
    sheet.also("phi_1", to_sympy(notation(direct)))
    sheet.steps.trace("phi_1", to_sympy(notation(direct)), work=2)
    if order:
        sheet.also("phi_1", to_sympy(notation(f"{double} + pi/4 (1 - (I_y - I_z)/abs(I_y - I_z))")))
    off = (sheet.section.number(values["phi_1"]) - sheet.second["phi_1"] + pi / 2) % pi - pi / 2
    sheet.confirm("phi_1", off, 0, AGREEMENT, scale=1)
    return [*sheet.boxes("I_1", "I_2", weight=1), sheet.answer("phi_1", weight=2, unit="°", period=sympy.pi)]


def principal_figure(sheet: SectionSheet) -> Scene:
    """The section with its centroid and its principal axes."""
    drawing, centre = sheet.drawing(_FIGURE), sheet.section.properties.centroid
    angle = sheet.section.number(sheet.values["phi_1"])
    drawing.axes(centre, ("1", "2"), angle, beyond=_BEYOND)
    if sheet.values["I_yz"] != 0:
        drawing.axes(centre, ("ybar", "zbar"), beyond=_BEYOND)
        drawing.angles(centre, {"phi_1": angle}, _BEYOND)
    drawing.mark(centre, "S")
    return drawing.canvas.scene()
