"""The lines and figures that lead from the stresses at a point to its principal and equivalent stresses."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import sympy

from klausurwerk.algebra.formula import ZERO, Formula, Sum, Sym, add, rebuild, substitute, symbol_names
from klausurwerk.algebra.givens import unit_size
from klausurwerk.algebra.numbers import with_unit
from klausurwerk.algebra.parser import notation
from klausurwerk.algebra.symbolic import Expr, symbol, to_sympy
from klausurwerk.document.tree import Line, Paragraph
from klausurwerk.document.wording import Wording
from klausurwerk.drawing import stress as figures
from klausurwerk.drawing.scene import Scene
from klausurwerk.mechanics.plane_stress import Eigenstresses, Hypothesis, eigenstresses
from klausurwerk.typeset.boxes import Box, words
from klausurwerk.typeset.lower import lower
from klausurwerk.working.notation import equation, given_quantity, quantity
from klausurwerk.working.worksheet import Worksheet

STRESS = "N/mm^2"
WORDING = Wording("solutions/plane-stress.j2")
_LONG = 3  # stresses in one formula
_AGREEMENT = 1e-9
_NAMES = re.compile(r"\b(sigma_[xym12v]|tau|R|phi_[01])\b")


def briefly(line: Line) -> Line:
    """The line without the step that puts in the values, for one whose values stand right above."""
    (chain,) = line.equations
    return replace(line, equations=(equation(*chain.sides[:2], chain.sides[-1], rounded=chain.rounded),))


def _without_zero_terms(formula: Formula, zeros: Mapping[str, Expr]) -> Formula:
    if isinstance(formula, Sum):
        return add(_without_zero_terms(term, zeros) for term in formula.terms if to_sympy(term, zeros) != 0)
    return rebuild(formula, lambda part: _without_zero_terms(part, zeros))


@dataclass(frozen=True)
class PrincipalStresses:
    """Writes on a sheet that knows the stresses called `normal`, `shear` and, if there is one, `across`.

    It defines sigma_m, R, sigma_1, sigma_2, phi_1 and sigma_v, each with the `suffix`, and confirms them by
    eigenvalues. Headings and boxes are the method's. φ_1 counts from x towards the `axis`.

    >>> from klausurwerk.algebra.givens import Givens, measured
    >>> sheet = Worksheet("plane-stress", Givens((measured("s", 60, STRESS), measured("t", 40, STRESS))))
    >>> PrincipalStresses(sheet, normal="s", shear="t", suffix="_P").show_values()
    >>> sheet.answer("sigma_1_P", weight=1, unit=STRESS).exact  # in kN/m²
    80000
    """

    sheet: Worksheet
    normal: str = "sigma_x"
    shear: str = "tau_xy"
    across: str = ""
    suffix: str = ""
    axis: str = "y"
    unit: str = STRESS
    wording: Wording = WORDING

    def name(self, usual: str) -> str:
        """What the sheet calls sigma_x, sigma_y, tau, or one of the results."""
        return {"sigma_x": self.normal, "sigma_y": self.across, "tau": self.shear}.get(usual, usual + self.suffix)

    def rule(self, text: str) -> Formula:
        """A formula in the usual names, with those of the sheet."""
        return notation(_NAMES.sub(lambda match: self.name(match[0]), text))

    def _expr(self, text: str) -> Expr:
        return to_sympy(self.rule(text))

    def _sign(self, text: str) -> int | None:
        return self.sheet.givens.sign(self.sheet.resolve(self._expr(text)))

    def _say(self, block: str, **values: Any) -> None:
        usual = {"normal": "sigma_x", "first": "sigma_1", "second": "sigma_2", "nearest": "phi_0"}
        names = {key: Sym(self.name(name)) for key, name in usual.items()}
        if text := self.wording(block, across=self.across and Sym(self.across), **names, **values):
            self.sheet.blocks.append(Paragraph(text, leads_on=isinstance(text[-1], str) and text[-1].endswith(":")))

    def _calculate(self, usual: str, text: str, unit: str = "") -> Line:
        return self.sheet.calculate(self.name(usual), self.rule(text), unit or self.unit)

    def _angle(self, usual: str, text: str) -> Line:
        """Calculates an arc tangent. Its quotient is cancelled first, so that a fixed angle becomes a number."""
        sheet, rule, value = self.sheet, self._expr(text), None
        if self.across and not sheet.rounds and not sheet.numeric:
            value = rule.xreplace({each: sympy.atan(sheet.resolve(*each.args)) for each in rule.atoms(sympy.atan)})
        return sheet.calculate(self.name(usual), self.rule(text), "°", value=value)

    def _printed(self, name: str) -> Formula:
        sheet = self.sheet
        return sheet.outcome(name, self.unit) if name in sheet.values else sheet.given(symbol(name))

    def derive(self, name: str, rule: Formula, angles: Mapping[str, Formula] | None = None) -> Line:
        """Works out a stress from others. With a stress `across`, a long line of numbers has its unit only once."""
        sheet, angles = self.sheet, angles or {}
        stresses = [each for each in symbol_names(rule) if each not in angles]
        zeros = {each: sympy.S.Zero for each in stresses if self.across and sheet.resolve(symbol(each)) == 0}
        terms = _without_zero_terms(rule, zeros) if zeros else rule
        if sheet.numeric and self.across and len(stresses) >= _LONG:
            numbers = {each: self._number(each) for each in stresses}
            filled = with_unit(substitute(terms, numbers | dict(angles)), self.unit)
        else:
            filled = substitute(terms, {each: self._printed(each) for each in stresses} | dict(angles))
        return sheet.derive(name, to_sympy(rule), rule, *([] if terms == ZERO else [filled]), unit=self.unit)

    def _number(self, name: str) -> Formula:
        """A stress without its unit."""
        number = self.sheet.givens.value(self.sheet.resolve(symbol(name))) / unit_size(self.unit)
        return quantity(number, "") if name in self.sheet.values else given_quantity(number, "")

    @property
    def components(self) -> tuple[float, float, float]:
        """σ_x, σ_y and τ as numbers, with generic values for symbols."""
        sheet, names = self.sheet, (self.normal, self.across, self.shear)
        normal, across, shear = (float(sheet.givens.sample(sheet.resolve(symbol(n)))) if n else 0.0 for n in names)
        return normal, across, shear

    @property
    def eigen(self) -> Eigenstresses:
        return eigenstresses(*self.components)

    def _confirm(self, usual: str, second: float, scale: float = 0) -> None:
        name = self.name(usual)
        self.sheet.confirm(name, self.sheet.values[name], second, _AGREEMENT, scale or self.eigen.tresca)

    def show_values(self) -> None:
        """The centre σ_m and the radius R of Mohr's circle, and from them σ_1 and σ_2."""
        sheet = self.sheet
        self._say("plane")
        if self.across:
            centre = self._calculate("sigma_m", "(sigma_x + sigma_y)/2")
            radius = self.derive(self.name("R"), self.rule("sqrt(((sigma_x - sigma_y)/2)^2 + tau^2)"))
            half = sheet.steps.add(self._expr("(sigma_x - sigma_y)/2"), "formula", work=0.5)
            sheet.steps.trace(self.name("R"), sympy.sqrt(half**2 + symbol(self.shear) ** 2), work=1)
        else:
            centre = briefly(self._calculate("sigma_m", "sigma_x/2"))
            radius = self._calculate("R", "sqrt(sigma_m^2 + tau^2)")
        sums = [self._calculate("sigma_1", "sigma_m + R"), self._calculate("sigma_2", "sigma_m - R")]
        sheet.show(centre, radius, *(sums if sheet.numeric else map(briefly, sums)))
        trace = "sigma_x + sigma_y" if self.across else "sigma_x"
        sheet.also(self.name("sigma_2"), self._expr(f"{trace} - sigma_1"))
        self._confirm("sigma_1", self.eigen.first)
        self._confirm("sigma_2", self.eigen.second)

    @property
    def _difference(self) -> str:
        return "(sigma_x - sigma_y)" if self.across else "sigma_x"

    @property
    def has_direction(self) -> bool:
        """False if every direction is principal, or if the symbols leave open whether σ_1 acts along x or across it."""
        return self._sign("tau") != 0 or bool(self._sign(self._difference))

    def show_direction(self) -> None:
        """φ_1, from −45° up to 135°. It needs `show_values` and `has_direction`; its box has `period=sympy.pi`."""
        sheet, name = self.sheet, self.name("phi_1")
        order, side = self._sign(self._difference), self._sign("tau")
        self._say("directions")
        if side == 0:
            self._say("no_shear", along=order == 1, axis=Sym(self.axis))
            sheet.show(self._calculate("phi_1", "0" if order == 1 else "90°", "°"))
            return
        if order:
            turn, nearest = 90 if order < 0 else 0, f"1/2 arctan(2 tau/{self._difference})"
            self._say("assign", turn=turn)
            if turn:
                sheet.show(self._angle("phi_0", nearest))
                sheet.show(briefly(self._calculate("phi_1", f"phi_0 + {turn}°", "°")))
            else:
                sheet.show(self._angle("phi_1", nearest))
        else:
            self._say("eigenvector")
            sheet.show(self._angle("phi_1", "arctan((sigma_1 - sigma_x)/tau)"))
        self._record_other_directions()
        # Modulo 180°
        turns = round((float(sheet.givens.sample(sheet.values[name])) - self.eigen.direction) / float(sympy.pi))
        self._confirm("phi_1", self.eigen.direction + turns * float(sympy.pi), scale=1)

    def _record_other_directions(self) -> None:
        """Formulas that need no choice between φ_0 and φ_0 + 90°, which for a student's own stresses may differ."""
        ways = ["arctan((sigma_1 - sigma_x)/tau)", "arctan(-sigma_2/tau)"]
        if self.across:
            half = "(sigma_x - sigma_y)/2"
            ways = [f"arctan((sqrt(({half})^2 + tau^2) - {half})/tau)", ways[0], "arctan((sigma_y - sigma_2)/tau)"]
        for text in ways:
            self.sheet.also(self.name("phi_1"), self._expr(text))
        self.sheet.steps.trace(self.name("phi_1"), self._expr(ways[0]), work=2)

    def _equivalent_rule(self, hypothesis: Hypothesis) -> str:
        if not self.across:
            return f"sqrt(sigma_x^2 + {3 if hypothesis == 'mises' else 4} tau^2)"
        if hypothesis == "mises":
            return "sqrt(sigma_x^2 + sigma_y^2 - sigma_x sigma_y + 3 tau^2)"
        first, second = self._sign("sigma_1"), self._sign("sigma_2")
        if first is None or second is None:
            return "(abs(sigma_1) + abs(sigma_2) + sigma_1 - sigma_2)/2"
        return "sigma_1" if second >= 0 else "-sigma_2" if first <= 0 else "sigma_1 - sigma_2"

    def show_equivalent(self, hypothesis: Hypothesis = "mises") -> None:
        """σ_v. With a stress `across`, Tresca's needs `show_values`."""
        sheet, name = self.sheet, self.name("sigma_v")
        self._say("hypothesis", hypothesis=hypothesis)
        sheet.show(self.derive(name, self.rule(self._equivalent_rule(hypothesis))))
        self._confirm("sigma_v", getattr(self.eigen, hypothesis))
        if self.name("sigma_1") not in sheet.values:
            return
        if hypothesis == "mises":
            sheet.also(name, self._expr("sqrt(sigma_1^2 - sigma_1 sigma_2 + sigma_2^2)"))
        elif self.across:
            # The largest of σ_1, −σ_2 and σ_1 − σ_2, whatever signs a student has found
            sheet.also(name, largest := self._expr("(abs(sigma_1) + abs(sigma_2) + abs(sigma_1 - sigma_2))/2"))
            sheet.steps.trace(name, largest, work=1)
        else:
            sheet.also(name, self._expr("sigma_1 - sigma_2"))

    def _size(self, name: str) -> Box:
        """The label of an arrow: the magnitude as a number, or else its name."""
        sheet, value = self.sheet, self.sheet.resolve(symbol(name))
        if sheet.numeric:
            return lower(quantity(abs(sheet.givens.value(value)) / unit_size(self.unit), ""))
        return lower(notation(name if sheet.givens.sample(value) > 0 else f"abs({name})"))

    def _figures(self, cut: float | None) -> tuple[Scene, Scene, Scene]:
        (normal, across, shear), eigen = self.components, self.eigen
        names = (self.name("sigma_1"), self.name("sigma_2"))
        first, second = (float(self.sheet.givens.sample(self.sheet.values[name])) for name in names)
        given = figures.Stresses(normal, across, shear)
        labels = [self._size(name) if name else words("") for name in (self.normal, self.across, self.shear)]
        if self.across:
            circle = figures.general_mohr_circle(given, eigen.direction, cut)
        else:
            circle = figures.mohr_circle(given, eigen.direction, self.normal, self.shear)
        return (
            figures.element(given, labels, self.axis),
            figures.principal_element(first, second, eigen.direction, [self._size(name) for name in names]),
            circle,
        )

    def draw(self, *, cut: float | None = None) -> None:
        """The element in the given and in the principal axes, and Mohr's circle with the point of a `cut` angle."""
        unit, numeric = self.unit.replace("^2", "²"), self.sheet.numeric
        self._say("arrows", axis=Sym(self.axis), shear=Sym(self.shear), cut=cut is not None, numeric=numeric, unit=unit)
        self.sheet.draw(*self._figures(cut))
        self._say("mohr")

    def blank(self) -> Scene:
        """The area in which a student draws the same. Its criteria are `stress_state`."""
        given, turned = (words(self.wording.plain("blank_element", turned=each)) for each in (False, True))
        return figures.blank_state(self.axis, (given, turned))
