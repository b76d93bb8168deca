"""Poses a tube problem and works it: section forces, bending stress, Bredt's formula, principal stresses."""

from typing import Literal

import sympy

from klausurwerk.algebra.arrange import arrange
from klausurwerk.algebra.formula import Formula, Frac, Product, Sym, add, multiply, negate, substitute
from klausurwerk.algebra.parser import notation
from klausurwerk.algebra.symbolic import Expr, symbol, to_sympy
from klausurwerk.document.tree import Figures, Paragraph, Text
from klausurwerk.drawing import stress
from klausurwerk.errors import ModelError
from klausurwerk.mechanics.tube import SIDES, Ring, StressState, Tube, stress_state
from klausurwerk.methods.tube import figures
from klausurwerk.typeset.boxes import EQUALS, Box, row
from klausurwerk.typeset.lower import lower
from klausurwerk.working.problem import Part, Problem
from klausurwerk.working.worksheet import Worksheet, sketch

Hypothesis = Literal["mises", "tresca"]
STRESS = "N/mm^2"
_RING = {"A": "2 pi r t", "I_y": "pi r^3 t", "I_z": "pi r^3 t", "A_m": "pi r^2"}
_BOX = {
    "A": "2 (b + h) t",
    "I_y": "2 * t h^3/12 + 2 * b t (h/2)^2",
    "I_z": "2 * t b^3/12 + 2 * h t (b/2)^2",
    "A_m": "b h",
}
_AGREEMENT = 1e-9


def _section_forces(sheet: Worksheet, tube: Tube) -> None:
    """Works out those section forces that cause a stress at P."""
    lever, lines = arrange(tube.length - tube.place), []

    def signed(name: str, value: Expr, unit: str) -> Formula:
        """A load or arm as its component along an axis."""
        if name in tube.givens.names:
            return arrange(value)
        if name not in sheet.values:
            lines.append(sheet.calculate(name, arrange(value), unit))
        return Sym(name)

    rules = [("N", arrange(tube.Fx), "N")] if tube.Fx != 0 else []
    if tube.tangent == "y" and tube.Fz != 0:
        rules.append(("M_y", negate(multiply([signed("F_z", tube.Fz, "N"), lever], dotted=True)), "Nmm"))
    if tube.tangent == "z" and tube.Fy != 0:
        rules.append(("M_z", multiply([signed("F_y", tube.Fy, "N"), lever], dotted=True), "Nmm"))
    torques = []
    if tube.Fz * tube.ey != 0:
        torques.append(multiply([signed("F_z", tube.Fz, "N"), signed("e_y", tube.ey, "mm")], dotted=True))
    if tube.Fy * tube.ez != 0:
        torques.append(negate(multiply([signed("F_y", tube.Fy, "N"), signed("e_z", tube.ez, "mm")], dotted=True)))
    rules.append(("M_x", add([*torques, arrange(tube.Mx)]), "Nmm"))
    sheet.heading("forces")
    if lines:
        sheet.say("components")
        sheet.show(*lines)
    sheet.say("cut", place=arrange(tube.place), lever=lever)
    sheet.draw(figures.cut_figure(tube, [name for name, _, _ in rules]))
    sheet.show(*(sheet.calculate(name, rule, unit, sheet.lead("force", name=name)) for name, rule, unit in rules))
    for name, _, unit in rules:
        sheet.offer_named(name, unit, "tube", name=name)


def _section(sheet: Worksheet, tube: Tube) -> None:
    rules = _RING if isinstance(tube.section, Ring) else _BOX
    sizes = {name: arrange(value) for name, value in vars(tube.section).items()}
    needed = {"A": "N", "I_y": "M_y", "I_z": "M_z", "A_m": "M_x"}
    sheet.heading("section")
    sheet.say("thin", ring=rules is _RING)
    sheet.show(
        *(
            sheet.calculate(name, substitute(notation(rule), sizes), "mm^4" if "I" in name else "mm^2")
            for name, rule in rules.items()
            if needed[name] in sheet.values
        )
    )
    for name, value in tube.profile.properties._asdict().items():
        if name in rules and needed[name] in sheet.values:
            sheet.confirm(name, sheet.values[name], value)
    for name in (name for name in rules if needed[name] in sheet.values):
        sheet.offer_named(name, "mm^4" if "I" in name else "mm^2", "tube", name=name)


def _stresses(sheet: Worksheet, tube: Tube, shear: str) -> None:
    across = "z" if tube.tangent == "y" else "y"
    terms = {"N": "N/A", "M_y": "M_y/I_y * z_P", "M_z": "-M_z/I_z * y_P"}
    used = [name for name in terms if name in sheet.values]
    sheet.heading("normal")
    sheet.say("normal_parts", axial="N" in used, bending=used != ["N"])
    distance = [sheet.calculate(f"{across}_P", arrange(sum(tube.point)), "mm")] if used != ["N"] else []
    sheet.show(*distance, sheet.calculate("sigma_x", add(notation(terms[name]) for name in used), STRESS))
    side_y, side_z = SIDES[tube.side]
    along = side_y - side_z > 0
    bredt = Frac(Sym("M_x"), multiply([notation("2"), Sym("A_m"), arrange(tube.section.t)]))
    sheet.heading("shear")
    sheet.say("bredt", along=along, axis=Sym(tube.tangent))
    sheet.show(sheet.calculate(shear, bredt if along else negate(bredt), STRESS))


def _principal(sheet: Worksheet, shear: str, state: StressState) -> None:
    def rule(text: str) -> Formula:
        return notation(text.replace("tau", shear))

    sheet.heading("principal")
    sheet.say("plane")
    sheet.show(
        sheet.calculate("sigma_m", "sigma_x/2", STRESS),
        sheet.calculate("R", rule("sqrt(sigma_m^2 + tau^2)"), STRESS),
        sheet.calculate("sigma_1", "sigma_m + R", STRESS),
        sheet.calculate("sigma_2", "sigma_m - R", STRESS),
    )
    sheet.say("directions")
    sheet.show(
        sheet.calculate("phi_0", rule("1/2 arctan(2 tau/sigma_x)"), "°"),
        sheet.calculate(
            "sigma_xi",
            rule("sigma_m + sigma_m cos(2 phi_0) + tau sin(2 phi_0)"),
            STRESS,
            value=sheet.values["sigma_1" if state.normal > 0 else "sigma_2"],
        ),
    )
    turn = 90 if state.normal < 0 else 0
    sheet.say("assign", turn=turn)
    sheet.show(sheet.calculate("phi_1", f"phi_0 + {turn}°" if turn else "phi_0", "°"))
    # For a student's own stresses the choice between φ_0 and φ_0 + 90° is another one; these formulas need none.
    for text in ("arctan((sigma_1 - sigma_x)/tau)", "arctan(-sigma_2/tau)"):
        sheet.also("phi_1", to_sympy(rule(text)))
    sheet.steps.trace("phi_1", to_sympy(rule("arctan((sigma_1 - sigma_x)/tau)")), work=2)
    sheet.also("sigma_2", to_sympy(rule("sigma_x - sigma_1")))


def _equivalent(sheet: Worksheet, shear: str, hypothesis: Hypothesis) -> None:
    sheet.heading("equivalent")
    sheet.say("hypothesis", hypothesis=hypothesis)
    sheet.show(sheet.calculate("sigma_v", f"sqrt(sigma_x^2 + {3 if hypothesis == 'mises' else 4} {shear}^2)", STRESS))
    first, second = symbol("sigma_1"), symbol("sigma_2")
    sheet.also(
        "sigma_v", sympy.sqrt(first**2 - first * second + second**2) if hypothesis == "mises" else first - second
    )


def _draw(sheet: Worksheet, tube: Tube, shear: str, state: StressState) -> None:
    def size(name: str, value: float) -> Box:
        named = lower(notation(name if value > 0 else f"abs({name})"))
        number = sheet.printed(name) if value > 0 else negate(sheet.printed(name))
        return row(named, EQUALS, lower(number.factors[0])) if sheet.numeric and isinstance(number, Product) else named

    sheet.heading("figures", answer="sketch")
    sheet.say("arrows", axis=Sym(tube.tangent), numeric=sheet.numeric)
    sheet.draw(
        stress.element(
            state.normal, state.shear, (size("sigma_x", state.normal), size(shear, state.shear)), tube.tangent
        ),
        stress.principal_element(
            state.first, state.second, state.direction, (size("sigma_1", state.first), size("sigma_2", state.second))
        ),
    )
    sheet.say("mohr")
    sheet.draw(stress.mohr_circle(state.normal, state.shear, state.direction, shear))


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
        arms=signed(y=tube.ey, z=tube.ez),
        axial=signed(x=tube.Fx),
        torque=signed(x=tube.Mx),
        side=tube.side,
        point=[arrange(value) for value in (tube.place, *tube.point)],
    )


def tube_problem(tube: Tube, *, hypothesis: Hypothesis = "mises", sketches: bool = False) -> Problem:
    sheet, shear, state = Worksheet("thin-walled-tube", tube.givens), f"tau_x{tube.tangent}", stress_state(tube)
    if min(abs(state.normal), abs(state.shear)) <= _AGREEMENT * state.tresca:
        raise ModelError("this problem needs both a normal stress and a torsional shear stress at P", "loads")
    _section_forces(sheet, tube)
    _section(sheet, tube)
    _stresses(sheet, tube, shear)
    if any(tube.givens.sign(sheet.values[name]) is None for name in ("sigma_x", shear)):
        raise ModelError(
            "the sign of a stress at P depends on the ratio of symbols; give them values or relations", "given"
        )
    _principal(sheet, shear, state)
    _equivalent(sheet, shear, hypothesis)
    _draw(sheet, tube, shear, state)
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
            [Part(pose("sketch"), sketch(weight=2, canvas=stress.blank_state(tube.tangent), criteria="stress_state"))]
            if sketches
            else []
        ),
    ]
    scenes = (figures.view_figure(tube), figures.section_figure(tube))
    return sheet.problem([Figures(scenes), Paragraph(_statement(sheet, tube))], parts)
