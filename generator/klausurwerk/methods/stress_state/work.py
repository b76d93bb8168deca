"""Poses a plane stress state, and works out what is asked of it and what that needs."""

from collections.abc import Collection, Sequence

import sympy

from klausurwerk.algebra.arrange import arrange
from klausurwerk.algebra.formula import Formula, Sym
from klausurwerk.algebra.givens import Givens
from klausurwerk.algebra.parser import notation
from klausurwerk.algebra.symbolic import Expr, symbol, to_sympy
from klausurwerk.document.tree import Block, Figures, Paragraph
from klausurwerk.drawing import stress
from klausurwerk.errors import ModelError
from klausurwerk.mechanics.stress_point import (
    COMPONENTS,
    MOHR_CIRCLE,
    ON_CUT,
    PLANE_STRAINS,
    PRINCIPAL,
    STRAINS,
    StressPoint,
    second_route,
)
from klausurwerk.methods.stress_state import figures, strains
from klausurwerk.typeset.lower import name_box
from klausurwerk.working.named_givens import with_names
from klausurwerk.working.notation import given_quantity
from klausurwerk.working.principal_stresses import PrincipalStresses, briefly
from klausurwerk.working.problem import Answer, Part, Problem
from klausurwerk.working.worksheet import Worksheet, sketch

_AGREEMENT = 1e-9
_TYPICAL_CUT = 0.6  # radians, with which a cut is drawn whose angle is a symbol
_ON_CUT = {
    "sigma_xi": "(sigma_x + sigma_y)/2 + (sigma_x - sigma_y)/2 * cos(2 phi) + tau_xy sin(2 phi)",
    "sigma_eta": "(sigma_x + sigma_y)/2 - (sigma_x - sigma_y)/2 * cos(2 phi) - tau_xy sin(2 phi)",
    "tau_xieta": "-(sigma_x - sigma_y)/2 * sin(2 phi) + tau_xy cos(2 phi)",
}
_WEIGHTS = {"phi_1": 2, "sigma_xi": 2, "tau_xieta": 2}  # all other boxes have 1


def _named_givens(point: StressPoint) -> Givens:
    """The givens with the names that the formulas use, as in σ_x = 3 σ_0 or σ_y = 0."""
    meanings = {name: (value, point.unit) for name, value in zip(COMPONENTS, point.stress or (), strict=False)}
    for name, gauge in zip(strains.READINGS, point.gauges, strict=False):
        meanings[name] = (gauge.strain, point.strain_unit)
    if point.material:
        meanings |= {"E": (point.material.E, point.unit), "nu": (point.material.nu, "")}
    return with_names(point.givens, meanings)


def _in_fixed_ratios(values: Sequence[Expr]) -> bool:
    """Whether the values are plain multiples of one another."""
    first = next((each for each in values if each != 0), 1)
    return not any(sympy.cancel(each / first).free_symbols for each in values)


class _Work:
    def __init__(self, point: StressPoint, asked: Collection[str]) -> None:
        self.point, self.asked = point, asked
        self.sheet = sheet = Worksheet("stress-state", _named_givens(point), shared=("plane-stress",))
        self.principal = PrincipalStresses(sheet, across="sigma_y", unit=point.unit, wording=sheet.wording)
        self.parts: list[Part] = []
        # Decimals suit numbers, and numbers in front of one symbol.
        known = [sheet.resolve(symbol(name)) for name in (strains.READINGS if point.gauges else COMPONENTS)]
        ratios = [point.cut or 0, point.material.nu if point.material else 0]
        is_scaled = _in_fixed_ratios(known) and all(sheet.resolve(each).is_number for each in ratios)
        sheet.rounds = sheet.numeric or (is_scaled and not sheet.givens.values)

    def wanted(self, *names: str) -> list[str]:
        return [name for name in names if name in self.asked]

    def box(self, name: str) -> Answer:
        if name == "phi_1":
            return self.sheet.answer(name, _WEIGHTS[name], "°", period=sympy.pi)
        return self.sheet.answer(name, _WEIGHTS.get(name, 1), self.unit_of(name))

    def unit_of(self, name: str) -> str:
        return self.point.strain_unit if name in STRAINS else self.point.unit

    def pose(self, block: str, names: Sequence[str]) -> None:
        """Adds a part for those of the names that are asked and found. The others are offered as checkpoints."""
        found = [name for name in names if name in self.sheet.values]
        if own := self.wanted(*found):
            labels = {name: Sym(name) for name in own}
            text = self.sheet.posing(
                block, names=own, labels=labels, equal=self.sheet.values.get("R") == 0, hypothesis=self.point.hypothesis
            )
            self.parts.append(Part(text, tuple(map(self.box, own))))
        for name in set(found).intersection((*COMPONENTS, *PLANE_STRAINS)).difference(own):
            if name not in strains.measured_directly(self.point):
                self.sheet.offer(name, self.unit_of(name), self.sheet.posing("checkpoint", name=name, label=Sym(name)))

    def rosette(self) -> None:
        strains.show_rosette(self.sheet, self.point)
        self.pose("plane_strains", PLANE_STRAINS)
        needs_all = self.wanted(*PRINCIPAL, *ON_CUT, "sigma_v", "epsilon_z", MOHR_CIRCLE)
        if names := COMPONENTS if needs_all else self.wanted(*COMPONENTS):
            strains.show_stresses(self.sheet, self.point, names)
            self.pose("stresses", COMPONENTS)

    def cut(self) -> None:
        sheet, point = self.sheet, self.point
        if point.cut != symbol("phi"):
            sheet.define("phi", point.cut)
            sheet.steps.trace("phi", point.cut, work=0.25)
        sheet.heading("cut")
        sheet.say("transformation")
        for name in self.wanted(*ON_CUT):
            sheet.show(self.principal.derive(name, notation(_ON_CUT[name]), {"phi": self.angle(point.cut)}))
        if len(self.wanted("sigma_xi", "sigma_eta")) == 2:
            sheet.also("sigma_eta", to_sympy(notation("sigma_x + sigma_y - sigma_xi")))
        self.pose("cut", ON_CUT)

    def principal_values(self) -> None:
        sheet, principal, unit = self.sheet, self.principal, self.point.unit
        sheet.heading("principal", direction="phi_1" in self.asked)
        principal.show_values()
        sheet.offer("sigma_m", unit, sheet.posing("checkpoint", name="sigma_m", label=Sym("sigma_m")))
        if self.wanted("phi_1", MOHR_CIRCLE) and principal.has_direction:
            principal.show_direction()
        elif sheet.values["R"] == 0:
            sheet.say("hydrostatic")
        if "tau_max" in self.asked:
            sheet.say("largest_shear")
            sheet.show(briefly(sheet.calculate("tau_max", "R", unit)))
            sheet.steps.trace("tau_max", symbol("R"), work=0.75)
            if len(self.wanted("sigma_1", "sigma_2")) == 2:
                sheet.also("tau_max", to_sympy(notation("(sigma_1 - sigma_2)/2")))
        else:
            sheet.offer("R", unit, sheet.posing("checkpoint", name="R", label=Sym("R")))
        self.pose("principal", PRINCIPAL)

    @property
    def has_circle(self) -> bool:
        """Whether Mohr's circle is no mere point, and its shape does not depend on the ratios of symbols."""
        values = [self.sheet.givens.value(self.sheet.resolve(symbol(name))) for name in COMPONENTS]
        is_fixed = _in_fixed_ratios(values) and None not in map(self.sheet.givens.sign, values)
        return is_fixed and "R" in self.sheet.values and self.principal.has_direction

    def drawings(self) -> None:
        sheet, cut = self.sheet, self.point.cut
        angle = sheet.givens.value(cut) if self.wanted("sigma_xi", "tau_xieta") else None
        sheet.heading("figures", answer="sketch")
        self.principal.draw(cut=float(angle) if angle is not None and angle.is_number else None)
        if MOHR_CIRCLE in self.asked:
            area = sketch(weight=3, canvas=self.principal.blank(), criteria="stress_state")
            self.parts.append(Part(sheet.posing("sketch"), area))

    def solve(self) -> None:
        point = self.point
        if point.gauges:
            self.rosette()
        if self.wanted(*ON_CUT):
            self.cut()
        by_hooke = [name for name in self.wanted(*STRAINS) if name not in self.sheet.values]
        needs_principal = (
            self.wanted(*PRINCIPAL, MOHR_CIRCLE)
            or (self.wanted("epsilon_1", "epsilon_2") and not point.gauges)
            or (self.wanted("sigma_v") and point.hypothesis == "tresca")
        )
        if needs_principal:
            self.principal_values()
        if by_hooke:
            strains.show_strains(self.sheet, point, by_hooke)
            self.pose("strains", by_hooke)
        if "sigma_v" in self.asked:
            self.sheet.heading("equivalent")
            self.principal.show_equivalent(point.hypothesis)
            self.pose("equivalent", ["sigma_v"])
        if "phi_1" in self.sheet.values and self.has_circle:
            self.drawings()

    def confirm(self) -> None:
        """Compares all results with those by tensors. φ_1 is compared where it is found, because it has a period."""
        second = second_route(self.point)
        for group in (second.keys() & set(STRAINS), second.keys() - {*STRAINS, "phi_1"}):
            scale = max((abs(second[name]) for name in group), default=0)
            for name in sorted(group & self.sheet.values.keys()):
                self.sheet.confirm(name, self.sheet.values[name], second[name], _AGREEMENT, scale)

    def angle(self, angle: Expr) -> Formula:
        value = self.sheet.givens.value(angle)
        return arrange(angle) if value.free_symbols else given_quantity(value, "°")

    def statement(self) -> list[Block]:
        sheet, point = self.sheet, self.point
        scenes = [figures.rosette_figure([float(gauge.angle) for gauge in point.gauges])] if point.gauges else []
        if has_element := point.stress is not None or "tau_xy" in sheet.values:
            positive = stress.Stresses(*(float(each != 0) for each in point.stress or (1, 1, 1)))
            scenes.append(stress.element(positive, list(map(name_box, COMPONENTS)), "y"))
        if has_cut := bool(self.wanted(*ON_CUT)):
            angle = sheet.givens.value(point.cut)
            scenes.append(figures.cut_figure(_TYPICAL_CUT if angle.free_symbols else float(angle)))
        known = (*(point.stress or ()), *(gauge.strain for gauge in point.gauges))
        symbols = sorted({free.name for each in known for free in sheet.givens.value(each).free_symbols})
        text = sheet.posing(
            "statement",
            positive=list(map(Sym, symbols)),
            angles=[self.angle(gauge.angle) for gauge in point.gauges],
            material=point.material is not None,
            arrows=has_element,
            cut=has_cut,
            angle=self.angle(point.cut) if has_cut and point.cut != symbol("phi") else None,
            decimals=sheet.rounds and not sheet.numeric,
        )
        return [Figures(tuple(scenes)), Paragraph(text)]


def stress_state_problem(point: StressPoint, *, sketches: bool = False) -> Problem:
    """Without an `ask`, all is asked that is not given. `sketches` adds the drawing."""
    given = COMPONENTS if point.stress is not None else () if point.ask else strains.measured_directly(point)
    asked = set(point.ask or point.result_names).difference(given) | ({MOHR_CIRCLE} if sketches else set())
    work = _Work(point, asked)
    work.solve()
    work.confirm()
    if not work.parts:
        cause = "a sheet would have nothing to ask: it leaves out what is given, and a direction or circle that is open"
        raise ModelError(cause, "ask")
    return work.sheet.problem(work.statement(), work.parts, rosette=bool(point.gauges))
