"""Poses a tube problem and works it: section forces, bending stress, Bredt's formula, principal stresses."""

import sympy

from klausurwerk.algebra.arrange import arrange
from klausurwerk.algebra.formula import Formula, Frac, Neg, Sym, add, multiply, negate, substitute
from klausurwerk.algebra.parser import notation
from klausurwerk.algebra.symbolic import Expr, symbol
from klausurwerk.document.tree import Figures, Line, Paragraph, Text
from klausurwerk.errors import ModelError
from klausurwerk.mechanics.plane_stress import Hypothesis
from klausurwerk.mechanics.tube import SIDES, Ring, Tube, stress_state
from klausurwerk.methods.tube import figures
from klausurwerk.working.principal_stresses import STRESS, PrincipalStresses
from klausurwerk.working.problem import Part, Problem
from klausurwerk.working.worksheet import Worksheet, sketch

_RING = {"A": "2 pi r t", "I_y": "pi r^3 t", "I_z": "pi r^3 t", "A_m": "pi r^2"}
_BOX = {
    "A": "2 (b + h) t",
    "I_y": "2 * t h^3/12 + 2 * b t (h/2)^2",
    "I_z": "2 * t b^3/12 + 2 * h t (b/2)^2",
    "A_m": "b h",
}
_AGREEMENT = 1e-9


def _offer(sheet: Worksheet, name: str, unit: str, *notes: Text) -> None:
    sheet.offer(name, unit, sheet.posing("checkpoint", name=name, label=Sym(name)), notes)


def _moment(force: Expr, lever: Expr) -> Formula:
    """Force times lever as one term, with its sign in front. A lever that is a sum keeps its bracket."""
    if not lever.is_Add:
        return arrange(force * lever)
    product = multiply([arrange(-force if force.could_extract_minus_sign() else force), arrange(lever)])
    return negate(product) if force.could_extract_minus_sign() else product


def _section_forces(sheet: Worksheet, tube: Tube) -> None:
    """Works out those section forces that cause a stress at P."""
    lever = tube.length - tube.place

    def component(name: str) -> Expr:
        """A load or arm along an axis, such as F_z. For marking it is a step, in which a student may miss the sign."""
        value = getattr(tube, name.replace("_", ""))
        if value == 0 or name in tube.givens.names:
            return value
        sheet.define(name, value)
        return symbol(name)

    # Each force with its printed terms, its rule for marking, and its unit
    rules = [("N", [arrange(tube.Fx)], tube.Fx, "N")] if tube.Fx != 0 else []
    if tube.tangent == "y" and tube.Fz != 0:
        rules.append(("M_y", [_moment(-tube.Fz, lever)], -component("F_z") * lever, "Nmm"))
    if tube.tangent == "z" and tube.Fy != 0:
        rules.append(("M_z", [_moment(tube.Fy, lever)], component("F_y") * lever, "Nmm"))
    torques = [arrange(tube.Mx), _moment(tube.Fz, tube.ey), _moment(-tube.Fy, tube.ez)]
    torque = tube.Mx + component("F_z") * component("e_y") - component("F_y") * component("e_z")
    rules.append(("M_x", sorted(torques, key=lambda term: isinstance(term, Neg)), torque, "Nmm"))
    sheet.heading("forces")
    sheet.say("components")
    sheet.say("cut", place=arrange(tube.place), lever=arrange(lever))
    sheet.draw(figures.cut_figure(tube, [name for name, *_ in rules]))
    for name, terms, rule, unit in rules:
        sheet.steps.trace(name, rule)
        lead = sheet.lead("force", name=name) if sheet.wording("force", name=name) else None
        sheet.show(sheet.calculate(name, add(terms), unit, lead))
        is_a_given = rule.is_Symbol or (-rule).is_Symbol
        if not is_a_given:
            _offer(sheet, name, unit, sheet.posing("section_force_signs"))


def _property(sheet: Worksheet, tube: Tube, name: str) -> Line:
    """Works out A, I_y, I_z or A_m, and offers it as a checkpoint."""
    rule = notation((_RING if isinstance(tube.section, Ring) else _BOX)[name])
    sizes = {letter: arrange(value) for letter, value in vars(tube.section).items()}
    unit = "mm^4" if name.startswith("I") else "mm^2"
    line = sheet.calculate(name, substitute(rule, sizes), unit)
    if (second := tube.profile.properties._asdict().get(name)) is not None:
        sheet.confirm(name, sheet.values[name], second)
    _offer(sheet, name, unit)
    return line


def _normal_stress(sheet: Worksheet, tube: Tube) -> None:
    terms = {"N": ("A", "N/A"), "M_y": ("I_y", "M_y/I_y * z_P"), "M_z": ("I_z", "-M_z/I_z * y_P")}
    used = {force: term for force, term in terms.items() if force in sheet.values}
    sheet.heading("section")
    sheet.say("thin", ring=isinstance(tube.section, Ring))
    sheet.show(*(_property(sheet, tube, name) for name, _ in used.values()))
    coordinate, distance = "z_P" if tube.tangent == "y" else "y_P", arrange(sum(tube.point))
    if bending := list(used) != ["N"]:
        sheet.calculate(coordinate, distance, "mm")
    sheet.heading("normal")
    sheet.say("normal_parts", axial="N" in used, bending=bending, coordinate=Sym(coordinate), distance=distance)
    sheet.show(sheet.calculate("sigma_x", add(notation(term) for _, term in used.values()), STRESS))


def _shear_stress(sheet: Worksheet, tube: Tube, shear: str) -> None:
    side_y, side_z = SIDES[tube.side]
    along = side_y - side_z > 0
    bredt = Frac(Sym("M_x"), multiply([notation("2"), Sym("A_m"), arrange(tube.section.t)]))
    sheet.heading("shear")
    sheet.say("bredt", along=along, axis=Sym(tube.tangent))
    sheet.show(_property(sheet, tube, "A_m"), sheet.calculate(shear, bredt if along else negate(bredt), STRESS))


def _statement(sheet: Worksheet, tube: Tube) -> Text:
    def signed(**values: Expr) -> list[tuple[Formula, Formula, bool]]:
        signs = {axis: bool(tube.givens.sample(value) > 0) for axis, value in values.items() if value != 0}
        return [
            (Sym(axis), arrange(values[axis] if positive else -values[axis]), positive)
            for axis, positive in signs.items()
        ]

    return sheet.posing(
        "statement",
        ring=isinstance(tube.section, Ring),
        sizes={name: arrange(value) for name, value in vars(tube.section).items()},
        forces=signed(y=tube.Fy, z=tube.Fz),
        sideways=signed(y=tube.Fy),
        arms=signed(y=tube.ey, z=tube.ez),
        axial=signed(x=tube.Fx),
        torque=signed(x=tube.Mx),
        side=tube.side,
        point=[arrange(value) for value in (tube.place, *tube.point)],
    )


def tube_problem(tube: Tube, *, hypothesis: Hypothesis = "mises", sketches: bool = False) -> Problem:
    sheet = Worksheet("thin-walled-tube", tube.givens, shared=("plane-stress",))
    shear, state = f"tau_x{tube.tangent}", stress_state(tube)
    if min(abs(state.normal), abs(state.shear)) <= _AGREEMENT * state.tresca:
        raise ModelError("this problem needs both a normal stress and a torsional shear stress at P", "loads")
    _section_forces(sheet, tube)
    _normal_stress(sheet, tube)
    _shear_stress(sheet, tube, shear)
    if any(tube.givens.sign(sheet.values[name]) is None for name in ("sigma_x", shear)):
        raise ModelError(
            "the sign of a stress at P depends on the ratio of symbols; give them values or relations", "given"
        )
    stresses = PrincipalStresses(sheet, shear=shear, axis=tube.tangent, wording=sheet.wording)
    sheet.heading("principal")
    stresses.show_values()
    _offer(sheet, "R", STRESS)
    stresses.show_direction()
    sheet.heading("equivalent")
    stresses.show_equivalent(hypothesis)
    sheet.heading("figures", answer="sketch")
    stresses.draw()
    names = ("sigma_x", shear, "sigma_1", "sigma_2", "phi_1", "sigma_v")
    for name, second in zip(names, (*state[:5], getattr(state, hypothesis)), strict=True):
        sheet.confirm(name, sheet.values[name], second, _AGREEMENT)
    pose, tau, axis = sheet.posing, Sym(shear), Sym(tube.tangent)
    principal = (
        sheet.answer("sigma_1", weight=1, unit=STRESS),
        sheet.answer("sigma_2", weight=1, unit=STRESS),
        sheet.answer("phi_1", weight=2, unit="°", period=sympy.pi),
    )
    parts = [
        Part(pose("normal"), (sheet.answer("sigma_x", weight=3, unit=STRESS),)),
        Part(pose("shear", tau=tau, axis=axis), (sheet.answer(shear, weight=3, unit=STRESS),)),
        Part(pose("principal", axis=axis), principal),
        Part(pose("equivalent", hypothesis=hypothesis), (sheet.answer("sigma_v", weight=1, unit=STRESS),)),
        *(
            [Part(pose("sketch"), sketch(weight=2, canvas=stresses.blank(), criteria="stress_state"))]
            if sketches
            else []
        ),
    ]
    scenes = (figures.view_figure(tube), figures.section_figure(tube))
    return sheet.problem([Figures(scenes), Paragraph(_statement(sheet, tube))], parts)
