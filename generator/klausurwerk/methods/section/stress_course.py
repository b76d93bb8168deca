"""The usual exam problem about stresses: a symmetric solid section under N, Q_z and M_y, with one marked point P."""

import sympy

from klausurwerk.algebra.formula import Sym
from klausurwerk.algebra.parser import notation
from klausurwerk.algebra.symbolic import symbol, to_sympy
from klausurwerk.mechanics.section import Section, defining_points
from klausurwerk.mechanics.section_slices import solid_cut
from klausurwerk.mechanics.section_stress_numerics import sigma_by_numbers
from klausurwerk.methods.section.sheet import AGREEMENT
from klausurwerk.methods.section.stresses import StressWork
from klausurwerk.working.principal_stresses import STRESS, PrincipalStresses
from klausurwerk.working.problem import Problem


def _pose_normal(work: StressWork) -> None:
    """σ at the upper and the lower edge, and where it is zero."""
    sheet, section, forces = work.sheet, work.section, work.points.forces
    corners = [point for shape in section.shapes for point in defining_points(shape)]
    corners.sort(key=lambda point: section.number(point[1]))
    sheet.heading("edges")
    names = [work.points.sigma("o", corners[0]), work.points.sigma("u", corners[-1])]
    sheet.say("neutral_axis")
    where = {"N": (symbol("N"), "kN"), "M_y": (symbol("M_y"), f"kN*{section.unit}")}
    sheet.show(sheet.calculate("z_0", "z_S - N I_y/(A M_y)", sheet.unit(1), where=where))
    sheet.also("z_0", corners[-1][1] * to_sympy(notation("sigma_o/(sigma_o - sigma_u)")))
    second = sigma_by_numbers(section, forces, (corners[0][0], sheet.values["z_0"]))
    sheet.confirm("sigma at z_0", second, 0, AGREEMENT, scale=abs(section.number(sheet.values["sigma_o"])))
    sheet.pose("edges", [*(sheet.answer(name, 2, STRESS) for name in names), sheet.answer("z_0", 1, sheet.unit(1))])


def _pose_shear(work: StressWork) -> None:
    """τ in P, and at the height of the centroid, where the web makes it largest."""
    sheet, section, point = work.sheet, work.section, work.section.points["P"]
    sheet.heading("shear")
    work.points.tau("P", point)
    beyond = point[1] + (point[1] - section.properties.z_S) / 100
    web, flange = (solid_cut(section, (point[0], level), axis=1)[0].width for level in (section.properties.z_S, beyond))
    sheet.steps.trace("tau_P", sheet.rules["tau_P"], work=1.5, slips=[("factor", section.number(web / flange))])
    sheet.say("largest")
    work.points.tau("S", (point[0], symbol("z_S")), "tau_max")
    for label in "PS":
        work.offer_static_moment(label)
    sheet.pose("shear", [sheet.answer(name, 2, STRESS) for name in ("tau_P", "tau_max")])


def _pose_principal(work: StressWork, *, direction: bool, equivalent: bool) -> None:
    sheet = work.sheet
    sheet.heading("principal_at", point="P")
    work.points.sigma("P", work.section.points["P"])
    # P lies on the straight line between the edges.
    share = work.section.points["P"][1] / sheet.resolve(symbol("zbar_u") + symbol("z_S"))
    sheet.also("sigma_P", symbol("sigma_o") + share * (symbol("sigma_u") - symbol("sigma_o")))
    principal = PrincipalStresses(sheet, "sigma_P", "tau_P", axis="z")
    principal.show_values()
    sheet.offer("R", STRESS, sheet.posing("mohr_radius", label=Sym("R")))
    boxes = [sheet.answer(name, 1, STRESS) for name in ("sigma_P", "sigma_1", "sigma_2")]
    if direction:
        principal.show_direction()
        boxes.append(sheet.answer("phi_1", 1, "°", period=sympy.pi))
    if equivalent:
        principal.show_equivalent()
        boxes.append(sheet.answer("sigma_v", 1, STRESS))
    sheet.pose("principal_at", boxes, direction=direction, equivalent=equivalent)


def course_problem(section: Section, *, direction: bool, equivalent: bool, sketches: bool) -> Problem:
    """The section's givens hold N, M_y and a positive Q_z. Its upper edge is at z = 0, and its centroid in the web.

    P lies in the web, where that meets a wider part.
    """
    work = StressWork(section, ("N", "Q_z", "M_y"))
    work.pose_section_values(work.points.forces)
    _pose_normal(work)
    _pose_shear(work)
    _pose_principal(work, direction=direction, equivalent=equivalent)
    work.pose_diagrams(asked=sketches)
    statement = work.statement("statement", places=work.sheet.posing("in_the_web"))
    return work.sheet.problem(statement, work.sheet.parts, stresses=True)
