"""The free elongation and the flexibility of a heated bar, from which its force follows by superposition."""

import sympy

from klausurwerk.algebra.arrange import arrange
from klausurwerk.algebra.formula import Formula, Frac, Sym, add, multiply, negate
from klausurwerk.algebra.symbolic import Expr, symbol
from klausurwerk.document.tree import Line
from klausurwerk.mechanics.bar import Bar
from klausurwerk.working.notation import equation, is_rounded
from klausurwerk.working.worksheet import Worksheet

_UNITS = {"Deltal_T": "mm", "f_N": "mm/kN"}


def over(top: Formula, bottom: Expr) -> Formula:
    """The quotient, written without a double fraction."""
    above, below = sympy.fraction(bottom)
    return Frac(multiply([arrange(below), top]), arrange(above))


def _flexibilities(bar: Bar) -> list[Expr]:
    """Of each stretch, and of the spring."""
    return [*(each.length / (each.E * each.A) for each in bar.stretches), *([1 / bar.spring] if bar.spring else [])]


def _line(sheet: Worksheet, name: str, terms: list[Formula]) -> Line:
    """name = terms = their sum, and in a numeric problem its number."""
    sides, value = [name, add(terms), sheet.formula(sheet.values[name])], sheet.givens.value(sheet.values[name])
    if value.free_symbols or value == 0:
        return Line((equation(*sides),))
    if not sheet.values[name].free_symbols:
        sides.pop()
    return Line((equation(*sides, sheet.outcome(name, _UNITS[name]), rounded=is_rounded(value, _UNITS[name])),))


def free_elongation(sheet: Worksheet, bar: Bar) -> Line:
    """The line that sums up α ΔT l with the mean temperature of each stretch."""
    sheet.define("Deltal_T", bar.free_elongation)
    factors = ((each.alpha, each.heat_at(sympy.S.Half), each.length) for each in bar.stretches if each.heated)
    return _line(sheet, "Deltal_T", [multiply(map(arrange, each), dotted=True) for each in factors])


def show_superposition(sheet: Worksheet, bar: Bar) -> None:
    """Prints the two sums and their quotient as a check. Where there is a gap, the elongation stands above already."""
    sheet.say("superposition", gap=None if bar.gap is None else arrange(bar.gap))
    if bar.gap is None:
        sheet.show(free_elongation(sheet, bar))
    sheet.show(_line(sheet, "f_N", list(map(arrange, _flexibilities(bar)))), _quotient(sheet, bar))


def _quotient(sheet: Worksheet, bar: Bar) -> Line:
    """The line that completes the check: the elongation that is prevented, over the flexibility."""
    gap, force = sympy.S(bar.gap or 0), sheet.givens.value(sheet.values["B_x"])
    sides: list[Formula] = [Frac(add([Sym("Deltal_T"), negate(arrange(gap))]), Sym("f_N"))]
    if sheet.numeric:
        elongation, flexibility = (sheet.outcome(name, unit) for name, unit in _UNITS.items())
        sides.append(Frac(add([elongation, negate(sheet.measure(gap, "mm"))]), flexibility))
    rounded = not force.free_symbols and force != 0 and is_rounded(force, "kN")
    return Line((equation(*sides, sheet.outcome("B_x", "kN"), rounded=rounded),))


def slips_in_sums(sheet: Worksheet, bar: Bar, traced: Bar) -> Expr:
    """Offers the two sums in the last condition as checkpoints, and returns what a slip in them adds to it."""

    def sums(each: Bar) -> tuple[Expr, Expr]:
        return each.free_elongation, sympy.Add(*_flexibilities(each))

    slips = []
    for name, right, rule in zip(_UNITS, sums(bar), sums(traced), strict=True):
        sheet.define(name, right)
        slips.append(sheet.steps.trace(name, rule, work=1.5 * len(bar.stretches)) - rule)
    sheet.offer("Deltal_T", _UNITS["Deltal_T"], sheet.posing("free_elongation"))
    sheet.offer("f_N", _UNITS["f_N"], sheet.posing("flexibility", spring=bar.spring is not None))
    return slips[0] - symbol("B_x") * slips[1]
