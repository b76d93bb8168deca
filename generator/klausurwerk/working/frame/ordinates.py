"""The ordinates of a line over a run, as its chord plus multiples of the ω functions."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import sympy

from klausurwerk.algebra.formula import Formula, Frac, Power, StandsFor, Sym, add, integer, multiply
from klausurwerk.algebra.symbolic import Expr, expand, symbol
from klausurwerk.document.tree import Line
from klausurwerk.typeset.boxes import Box
from klausurwerk.working.fit import MisfitError
from klausurwerk.working.frame.sheet import FrameSheet
from klausurwerk.working.runs import Run, load_shapes_of
from klausurwerk.working.statics.state import State
from klausurwerk.working.work_equation.lines import show_rises
from klausurwerk.working.work_equation.traced import load_integral

XI = symbol("xi")
OMEGAS = {
    "omega_D": XI - XI**3,
    "omegaprime_D": 2 * XI - 3 * XI**2 + XI**3,
    "omega_P1": XI - 2 * XI**3 + XI**4,
    "omega_R": XI - XI**2,
    "omega_K": 7 * XI - 10 * XI**3 + 3 * XI**5,
    "omegaprime_K": expand(7 * (1 - XI) - 10 * (1 - XI) ** 3 + 3 * (1 - XI) ** 5),
}


def _factor_name(omega: str) -> str:
    """c_D for omega_D"""
    return omega.replace("omega", "c")


class Bend(NamedTuple):
    """The quantity called `name` times an ω function."""

    name: str
    omega: str


def _traced_bends(state: State, run: Run, stiffness: Expr) -> dict[str, Expr]:
    """For marking, the factors of those ω functions that the end moments and the temperature bring in."""
    sheet, member = state.sheet, state.sheet.traced.members[run.members[0]]
    factors = {}
    if member.EI is not None:
        soft = (sheet.posed_reference if stiffness == 1 else 1) * run.length**2 / (6 * member.EI)
        factors = {omega: soft * state.traced(run.end(side)) for side, omega in enumerate(("omegaprime_D", "omega_D"))}
    if (difference := state.twin.system.heating(run.members[0]).difference) != 0:
        factors["omega_R"] = member.alpha * difference / member.depth * run.length**2 / 2
    return factors


def misread_sag(state: State, run: Run, node: int) -> Expr:
    """For marking, what misread loads on the run and its misread stiffness add to the deflection of an inner node."""
    place, EI = run.places[node], state.sheet.traced.members[run.members[0]].EI
    if EI is None:
        return sympy.S.Zero
    peak = [
        min(at, place, key=run.places.index) * (1 - max(at, place, key=run.places.index) / run.length)
        for at in run.places
    ]
    virtual = list(pairwise(peak))
    right = load_integral(state.system, run, virtual) / state.system.members[run.members[0]].EI
    return load_integral(state.twin.system, run, virtual) / EI - right


def bends(
    state: State, run: Run, stiffness: Expr, suffix: str = "", unit: str | None = None
) -> Iterator[tuple[Bend, Line]]:
    """What the moments and the temperature add to the chord. With `stiffness` 1, the moments are multiples of EI_c."""
    sheet, member = state.sheet, state.system.members[run.members[0]]
    square, number, label = Power(sheet.formula(run.length), integer(2)), sheet.formula, run.nodes[0] + run.nodes[-1]
    named_square = Power(Sym(f"l_{label}"), integer(2))
    parts: list[tuple[str, Formula, Formula, Expr]] = []
    if member.EI is not None:
        soft = sheet.resolve(sheet.reference / stiffness / member.EI)

        def part(omega: str, factor: Expr, letter: str, value: Expr, named: Expr) -> None:
            share = Frac(integer(factor.p), integer(factor.q))
            if stiffness != 1:
                general: list[Formula] = [Frac(named_square, Sym(f"EI_{label}"))]
                filled: list[Formula] = [Frac(square, number(1 / soft))]
            else:
                general = [named_square, *([Frac(Sym("I_c"), Sym(f"I_{label}"))] if soft != 1 else [])]
                filled = [square, number(soft)]
            rule = named * run.length**2 * soft * factor
            parts.append(
                (omega, multiply([share, Sym(letter), *general]), sheet.product(share, number(value), *filled), rule)
            )

        for side, omega in ((0, "omegaprime_D"), (1, "omega_D")):
            if (moment := state.value(run.end(side))) != 0:
                named = state.symbol(run.end(side))
                part(omega, sympy.Rational(1, 6), state.name(run.end(side)), moment, named)
        for shape in load_shapes_of(state.system, run) or ():
            show_rises(sheet, [(run, shape)])
            rise = "M_f" if "f" in sheet.givens.names else "f"
            if shape.kind == "parabola":
                part("omega_P1", sympy.Rational(1, 3), rise, shape.rise, shape.rise)
            else:
                part("omega_K" if shape.at else "omegaprime_K", sympy.Rational(2, 45), rise, shape.rise, shape.rise)
    if (difference := state.system.heating(run.members[0]).difference) != 0:
        half = Frac(integer(1), integer(2))
        general = multiply([half, Sym("alpha_T"), Frac(Sym("DeltaT"), Sym("h")), named_square])
        filled = sheet.product(half, number(member.alpha), Frac(number(difference), number(member.depth)), square)
        parts.append(("omega_R", general, filled, member.alpha * difference / member.depth * run.length**2 / 2))
    traced = _traced_bends(state, run, stiffness)
    for omega, general, filled, rule in parts:
        name = f"{_factor_name(omega)}__{label}{suffix}"
        sheet.define(name, rule)
        sheet.steps.trace(name, traced.get(omega, rule), work=1.5, about=run.label)
        yield Bend(name, omega), sheet.line(name, StandsFor(general, filled), filled, unit=unit)


@dataclass(frozen=True)
class Ordinates:
    """`ends` are the rules for the values at the run's ends. `own` is one more polynomial in ξ for each member."""

    sheet: FrameSheet
    letter: str
    run: Run
    ends: tuple[Expr, Expr]
    bends: Sequence[Bend]
    own: Sequence[Expr] = ()

    def parts(self, member: int) -> Mapping[str, Expr]:
        """The parts of the line within a member, by the names of the table's rows."""
        parts = {f"{self.letter}_E": self.ends[0] * (1 - XI) + self.ends[1] * XI}
        parts |= {bend.name: symbol(bend.name) * OMEGAS[bend.omega] for bend in self.bends}
        return {
            name: sympy.S(part)
            for name, part in (parts | ({"wstar_0": self.own[member]} if self.own else {})).items()
            if part != 0
        }

    def polynomial(self, member: int) -> Expr:
        return sympy.Add(*self.parts(member).values())

    def share(self, node: int) -> Expr:
        return self.sheet.resolve(self.run.places[node] / self.run.length)

    def bend_symbol(self, omega: str) -> Formula:
        return multiply([Sym(_factor_name(omega)), Sym(omega)])

    def symbol_of(self, part: str) -> Formula:
        """How one of the `parts` is written, such as c_D ω_D."""
        omega = next((bend.omega for bend in self.bends if bend.name == part), None)
        return self.bend_symbol(omega) if omega else Sym(part)

    def rule(self, node: int, member: int) -> Expr:
        """The ordinate at a node, as the limit from within that member."""
        return sympy.S(self.polynomial(member).xreplace({XI: self.share(node)}))

    def steps(self, node: int, member: int, unit: str = "") -> list[Formula]:
        """The ordinate at a node as a sum of its parts, and with their numbers, which may be in a `unit`."""
        sheet, here = self.sheet, {XI: self.share(node)}

        def size(value: Expr) -> Formula:
            return sheet.measure(sheet.resolve(value), unit) if unit else sheet.number(value)

        shares = (1 - here[XI], here[XI])
        terms = [sheet.product(size(end), share) for end, share in zip(self.ends, shares, strict=True)]
        terms += [sheet.product(size(symbol(bend.name)), OMEGAS[bend.omega].xreplace(here)) for bend in self.bends]
        terms += [size(sympy.S(self.own[member]).xreplace(here))] if self.own else []
        return [StandsFor(add(map(self.symbol_of, self.parts(member))), add(terms)), add(terms)]

    def lead(self, node: int) -> Box:
        """Where a node lies in the run."""
        return self.sheet.lead("at_share", place=self.run.label, share=self.sheet.symbolic(self.share(node)))


def omega_definitions(sheet: FrameSheet, used: Sequence[Bend]) -> list[tuple[Formula, Formula]]:
    """For the wording: the ω functions that occur, with rising powers."""

    def rising(polynomial: Expr) -> Formula:
        return add(sheet.symbolic(polynomial.coeff(XI, power) * XI**power) for power in range(1, 6))

    return [(Sym(name), rising(OMEGAS[name])) for name in OMEGAS if any(bend.omega == name for bend in used)]


def table_unit(sheet: FrameSheet, lines: list[Ordinates], plain: Expr) -> Expr:
    """`plain` if the ordinates are numbers, or else the symbols that they all share."""
    if sheet.numeric:
        return plain
    polynomials = (sheet.resolve(line.polynomial(index)) for line in lines for index in range(len(line.run.members)))
    terms = [term for each in polynomials for term in sympy.Add.make_args(expand(each)) if term != 0]
    monomials = {sympy.S(term.xreplace({XI: 1})).as_coeff_Mul()[1] for term in terms}
    if len(monomials) > 1:
        raise MisfitError("a table needs numbers, or symbols that all ordinates share; relate the givens", "given")
    return monomials.pop() if monomials else sympy.S.One
