"""The strains of a stress state: from a rosette, and by Hooke's law in both directions."""

from collections.abc import Collection, Sequence
from math import lcm

import sympy

from klausurwerk.algebra.arrange import arrange
from klausurwerk.algebra.formula import Formula, Frac, Sym, multiply, substitute
from klausurwerk.algebra.numbers import has_rounded
from klausurwerk.algebra.parser import notation
from klausurwerk.algebra.symbolic import Expr, expand, symbol, to_sympy
from klausurwerk.document.tree import Line
from klausurwerk.mechanics.stress_point import PLANE_STRAINS, StressPoint, rosette_factors
from klausurwerk.working.notation import equation
from klausurwerk.working.principal_stresses import briefly
from klausurwerk.working.worksheet import Worksheet

READINGS = ("epsilon_a", "epsilon_b", "epsilon_c")
_LARGEST_MULTIPLE = 12  # of a common factor, in a sum that is printed exactly
_FROM_STRESSES = {
    "epsilon_x": "(sigma_x - nu sigma_y)/E",
    "epsilon_y": "(sigma_y - nu sigma_x)/E",
    "epsilon_z": "-(nu (sigma_x + sigma_y))/E",
    "gamma_xy": "tau_xy/G",
    "epsilon_1": "(sigma_1 - nu sigma_2)/E",
    "epsilon_2": "(sigma_2 - nu sigma_1)/E",
}
_STRAIN_CIRCLE = "(epsilon_x + epsilon_y)/2 {} sqrt(((epsilon_x - epsilon_y)/2)^2 + (gamma_xy/2)^2)"
_FROM_STRAINS = {"epsilon_1": _STRAIN_CIRCLE.format("+"), "epsilon_2": _STRAIN_CIRCLE.format("-")}


def _combination(factors: Sequence[Expr], names: Sequence[str]) -> Expr:
    return sympy.Add(*(factor * symbol(name) for factor, name in zip(factors, names, strict=True)))


def _written(factors: Sequence[Expr], names: Sequence[str]) -> Formula:
    """The sum as small whole multiples with their common factor pulled out, or else with decimals."""
    smallest = min((abs(each) for each in factors if each != 0), key=float)
    ratios = [expand(each / smallest) for each in factors]
    scale = lcm(*(int(each.q) for each in ratios)) if all(each.is_Rational for each in ratios) else 0
    common = smallest / (scale or 1)
    is_short = (common**2).is_Rational and (common**2).q <= _LARGEST_MULTIPLE**2
    if not scale or not is_short or scale * max(map(abs, ratios)) > _LARGEST_MULTIPLE:
        return arrange(_combination(factors, names), decimals=True)
    inner = arrange(_combination([scale * each for each in ratios], names))
    if common.is_Rational and common.p == 1 and common.q > 1:
        return Frac(inner, arrange(1 / common))
    return multiply([arrange(common), inner])


def measured_directly(point: StressPoint) -> list[str]:
    """Those of ε_x and ε_y along which a gauge lies."""
    turns = [(gauge.angle / sympy.pi) % 1 for gauge in point.gauges]
    return [name for name, turn in (("epsilon_x", 0), ("epsilon_y", sympy.S.Half)) if turn in turns]


def show_rosette(sheet: Worksheet, point: StressPoint) -> None:
    """The equation of each gauge that lies along no axis, and from them ε_x, ε_y and γ_xy."""
    angles = tuple(gauge.angle for gauge in point.gauges)
    sheet.heading("rosette")
    sheet.say("gauges")
    for name, angle in zip(READINGS, angles, strict=True):
        cos, sin = sympy.cos(2 * angle), sympy.sin(2 * angle)
        if sin != 0:
            reading = _combination([(1 + cos) / 2, (1 - cos) / 2, sin / 2], PLANE_STRAINS)
            written = arrange(reading, decimals=not cos.is_Rational)
            sheet.show(Line((equation(Sym(name), written, rounded=has_rounded(written)),)))
    sheet.say("solved")
    direct = measured_directly(point)
    rows = sorted(zip(PLANE_STRAINS, rosette_factors(angles), strict=True), key=lambda row: row[0] not in direct)
    for name, factors in rows:
        if name in direct:
            factors = tuple(sympy.Integer(round(float(each))) for each in factors)
        rule = _written(factors, READINGS)
        filled = substitute(rule, {each: sheet.given(symbol(each)) for each in READINGS})
        sheet.show(sheet.derive(name, _combination(factors, READINGS), rule, filled, unit=point.strain_unit))
        if name not in direct:
            # Most of the work lies in setting up the equations and solving them.
            sheet.steps.trace(name, sheet.rules[name], work=2)


def _shear_modulus(sheet: Worksheet, point: StressPoint) -> Line:
    line = sheet.calculate("G", "E/(2 (1 + nu))", point.unit)
    sheet.offer("G", point.unit, sheet.posing("shear_modulus", label=Sym("G")))
    return line


def show_stresses(sheet: Worksheet, point: StressPoint, names: Collection[str]) -> None:
    """Those of σ_x, σ_y and τ_xy that are named, from the strains."""
    sheet.heading("stresses")
    sheet.say("hooke")
    stiffness = to_sympy(notation("E/(1 - nu^2)"))
    without_contraction = float(sheet.givens.sample(symbol("E") / stiffness))
    plate = sheet.steps.add(stiffness, "formula", work=0.5, slips=[("factor", without_contraction)])
    for name, strain in (("sigma_x", "epsilon_x + nu epsilon_y"), ("sigma_y", "epsilon_y + nu epsilon_x")):
        if name in names:
            sheet.show(sheet.calculate(name, f"E/(1 - nu^2) * ({strain})", point.unit))
            sheet.steps.trace(name, plate * to_sympy(notation(strain)), work=1)
    if "tau_xy" in names:
        sheet.show(_shear_modulus(sheet, point), sheet.calculate("tau_xy", "G gamma_xy", point.unit))


def show_strains(sheet: Worksheet, point: StressPoint, names: Sequence[str]) -> None:
    """The named strains by Hooke's law. With a rosette, the principal ones follow from its strains instead."""
    sheet.heading("strains", names=names)
    if not point.gauges:
        sheet.say("hooke")
    for name in names:
        if name == "gamma_xy":
            sheet.show(_shear_modulus(sheet, point))
        if point.gauges and name in _FROM_STRAINS:
            line = sheet.calculate(name, _FROM_STRAINS[name], point.strain_unit)
            other_way = _FROM_STRESSES[name] if "sigma_1" in sheet.values else None
        else:
            line = sheet.calculate(name, _FROM_STRESSES[name], point.strain_unit)
            other_way = _FROM_STRAINS.get(name) if sheet.values.keys() >= set(PLANE_STRAINS) else None
        sheet.show(line if sheet.rounds else briefly(line))
        if other_way:
            sheet.also(name, to_sympy(notation(other_way)))
