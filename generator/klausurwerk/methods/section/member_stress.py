"""The stresses at a point of a member's section, in a few lines of a solution that is about its structure."""

from collections.abc import Iterator, Mapping

import sympy

from klausurwerk.algebra.formula import Formula, Frac, multiply, negate, substitute
from klausurwerk.algebra.parser import notation
from klausurwerk.algebra.symbolic import Expr, symbol, to_sympy
from klausurwerk.document.tree import Line, Paragraph
from klausurwerk.mechanics.section import Section
from klausurwerk.mechanics.section_numerics import integrated
from klausurwerk.methods.section.pieces import FORMULAS, Piece, pieces_of
from klausurwerk.methods.section.point_stress import WORDING, PointWork, needed_values
from klausurwerk.methods.section.sheet import AGREEMENT, POWERS, gathered
from klausurwerk.methods.section.static_moments import StaticMoments
from klausurwerk.working.principal_stresses import PrincipalStresses
from klausurwerk.working.worksheet import Worksheet

_TABLED = ("A", "I_y", "I_z", "I_yz")  # in the order of `FORMULAS`
_STEINER = {"I_y": "z^2 A", "I_z": "y^2 A", "I_yz": "-y z A"}


class MemberStresses:
    """Writes on any worksheet. Each value of the section is printed once, when a stress first needs it.

    These are called A, z_S, I_y and so on, with the `index` behind them if one is given or the name is taken.
    """

    def __init__(self, sheet: Worksheet, section: Section, index: str = "") -> None:
        self.sheet, self.section, self.index = sheet, section, index
        self.names: dict[str, str] = {}

    def _free_name(self, usual: str) -> str:
        taken = {*self.sheet.values, *self.sheet.givens.names}
        names = (
            f"{usual}_{self.index}" if self.index else usual,
            *(f"{usual}_{self.index}Q{'Q' * n}" for n in range(9)),
        )
        return next(name for name in names if name not in taken)

    def _own(self, moments: StaticMoments, piece: Piece, usual: str) -> Formula:
        """A piece's area or own second moment, by the formulary."""
        value, text = getattr(piece.own, usual), FORMULAS[piece.kind][_TABLED.index(usual)]
        if not text:
            return moments.amount(value, POWERS[usual])
        size = substitute(notation(text), {letter: moments.amount(each) for letter, each in piece.sizes.items()})
        return size if self.section.number(value) > 0 else negate(size)

    def _terms(self, moments: StaticMoments, usual: str) -> Iterator[tuple[Expr, Formula]]:
        """The terms of the sum for that value, each as a rule and as it is printed."""
        for piece in pieces_of(self.section):
            area = moments.amount(piece.own.A, 2)
            if usual in ("y_S", "z_S"):
                place = getattr(piece.own, usual)
                yield place * piece.own.A, multiply([moments.amount(place), area], dotted=True)
                continue
            yield getattr(piece.own, usual), self._own(moments, piece, usual)
            if usual != "A":
                arms = {axis: piece.own.centroid[index] - moments.centre[index] for index, axis in enumerate("yz")}
                share = to_sympy(notation(_STEINER[usual]), arms | {"A": piece.own.A})
                if usual != "I_yz":  # mirrored pieces get equal terms
                    arms = {
                        axis: arm * sympy.sign(self.section.number(self.sheet.resolve(arm)))
                        for axis, arm in arms.items()
                    }
                shown = {axis: moments.amount(arm) for axis, arm in arms.items()} | {"A": area}
                yield share, substitute(notation(_STEINER[usual]), shown)

    def _value(self, work: PointWork, usual: str) -> Line:
        sheet, name = self.sheet, self._free_name(usual)
        terms = list(self._terms(StaticMoments(sheet, work.section, work.centre), usual))
        rule = sympy.Add(*(term for term, _ in terms))
        shown = gathered(printed for term, printed in terms if sheet.worked(sympy.S(term)) != 0)
        if usual in ("y_S", "z_S"):
            rule, shown = rule / symbol(self.names["A"]), Frac(shown, sheet.printed(self.names["A"]))
        power = POWERS[usual]
        line = sheet.derive(name, rule, shown, unit=f"{self.section.unit}^{power}" if power > 1 else self.section.unit)
        sheet.confirm(name, sheet.values[name], integrated(work.section)[usual], AGREEMENT)
        self.names[usual] = work.names[usual] = name
        return line

    def _work(self, forces: Mapping[str, str]) -> PointWork:
        """The work under these forces, after those values of the section are printed that it still lacks."""
        work = PointWork(self.sheet, self.section, self.names | dict(forces))
        if lacking := [usual for usual in needed_values(work.section, work.forces) if usual not in self.names]:
            self.sheet.blocks.append(Paragraph(WORDING("section_values"), leads_on=True))
            for usual in lacking:
                self.sheet.show(self._value(work, usual))
        return work

    def stress(self, kind: str, point: str, forces: Mapping[str, str], label: str = "") -> str:
        """Defines and prints a stress at a named point, unless it is known already, and returns its name.

        `kind` is one of sigma, tau, sigma_1, sigma_2 and sigma_v. `forces` has the sheet's name for those of "N", "Q_z"
        and "M_y" that act. The `label` is the index of the result; it must tell this point and cut from all others.
        """
        label, place = label or point, self.section.points[point]
        if (name := f"{kind}_{label}") in self.sheet.values:
            return name
        if kind == "sigma":
            return self._work({role: each for role, each in forces.items() if role[0] != "Q"}).sigma(label, place)
        if kind == "tau":
            return self._work({role: each for role, each in forces.items() if role[0] == "Q"}).tau(label, place)
        normal, shear = (self.stress(each, point, forces, label) for each in ("sigma", "tau"))
        principal = PrincipalStresses(self.sheet, normal, shear, suffix=f"_{label}", axis="z")
        if kind == "sigma_v":
            principal.show_equivalent()
        else:
            principal.show_values()
        return name
