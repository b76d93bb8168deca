"""The shear flow in an open thin-walled section under a shear force, and the line on which its resultant acts."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import sympy

from klausurwerk.algebra.condense import by_monomial
from klausurwerk.algebra.formula import ZERO, At, Call, Formula, Frac, Integral, Stands, Sym, add, multiply, negate
from klausurwerk.algebra.symbolic import Expr, definite, expand, integral, rational, symbol, tidy
from klausurwerk.document.tree import Line
from klausurwerk.mechanics.section import Arc, Point, Wall, properties_of
from klausurwerk.mechanics.section_walls import Run
from klausurwerk.methods.notation import equation
from klausurwerk.methods.section.sheet import SectionSheet

_THETA = symbol("theta")


class Stretch(NamedTuple):
    """A wall along its coordinate, which is the arc length s or, on an arc, the angle ϑ.

    `first` is the static moment of the part before the cut, and `lever` the arm of the flow about the origin.
    """

    wall: Wall | Arc
    variable: Expr
    end: Expr
    speed: Expr
    point: Point
    first: Expr
    lever: Expr

    def integrated(self, body: Expr) -> Expr:
        """From the start to the end."""
        if isinstance(self.wall, Wall):
            return definite(body, self.variable, 0, self.end)
        return expand(sympy.integrate(expand(body * self.speed), (self.variable, 0, self.end)))


def _stretch(sheet: SectionSheet, wall: Wall | Arc, number: int, start: Expr, arm: tuple[Expr, Expr, Expr]) -> Stretch:
    """The static moment is that of arm[0] · y + arm[1] · z + arm[2]."""
    if isinstance(wall, Wall):
        variable, speed = symbol(f"s_{number}"), sympy.S.One
        end = tidy(properties_of(wall, sheet.givens).A / wall.t)
        y, z = (tidy(a + (b - a) * variable / end) for a, b in zip(wall.start, wall.end, strict=True))
        first = integral(wall.t * (arm[0] * y + arm[1] * z + arm[2]), variable)
    else:
        variable, speed, end = _THETA, wall.radius, abs(wall.last - wall.first)
        y, z = (
            expand(sympy.expand_trig(each)) for each in wall.at(wall.first + _THETA * (wall.last - wall.first) / end)
        )
        primitive = sympy.integrate(expand(wall.t * speed * (arm[0] * y + arm[1] * z + arm[2])), _THETA)
        first = primitive - primitive.subs(_THETA, 0)
    lever = tidy((y * sympy.diff(z, variable) - z * sympy.diff(y, variable)) / speed)
    return Stretch(wall, variable, end, speed, (y, z), expand(start + first), lever)


class Flow:
    """Under the shear force `load` along an `axis`. `inertia` names the second moment that goes with it."""

    def __init__(
        self, sheet: SectionSheet, runs: Sequence[Run], axis: str, load: Expr, inertia: str, mark: str
    ) -> None:
        self.sheet, self.axis, self.load, self.inertia, self.mark = sheet, axis, load, inertia, mark
        exact = sheet.section.properties
        weights = (tidy(exact.I_yz / exact.I_z), 1) if axis == "z" else (1, tidy(exact.I_yz / exact.I_y))
        self.stretches: list[Stretch] = []
        for wall, feeders in runs:
            start = sum(
                self.stretches[index].first.subs(self.stretches[index].variable, self.stretches[index].end)
                for index in feeders
            )
            offset = -weights[0] * exact.y_S - weights[1] * exact.z_S
            self.stretches.append(_stretch(sheet, wall, len(self.stretches) + 1, start, (*weights, offset)))

    def name(self, letter: str, index: object) -> str:
        return f"{letter}_{index}{self.mark}"

    def value(self, stretch: Stretch, place: Expr) -> Expr:
        """Of the shear flow, along the coordinate."""
        return self.sheet.resolve(-self.load * stretch.first.subs(stretch.variable, place) / symbol(self.inertia))

    def show_static_moments(self) -> None:
        sheet, lines = self.sheet, []
        for number, each in enumerate(self.stretches, 1):
            variable = sheet.reserve(each.variable.name)
            value = sheet.define_function(self.name("S", number), variable, each.first)
            function = At(self.name("S", number), 0, Sym(variable.name))
            lead = sheet.lead("stretch", number=number, variable=Sym(variable.name), end=sheet.formula(each.end))
            lines.append(Line((equation(function, sheet.formula(value)),), lead))
        sheet.show(*lines)

    def places(self, stretch: Stretch) -> Iterator[Expr]:
        """The ends, and the extremes between them."""
        yield from (sympy.S.Zero, stretch.end)
        slope = sympy.diff(stretch.first, stretch.variable)
        if isinstance(stretch.wall, Wall):
            rising = slope.coeff(stretch.variable)
            roots = [tidy(-slope.subs(stretch.variable, 0) / rising)] if rising != 0 else []
        else:
            rest, cos, sin = (
                slope.subs({sympy.cos(_THETA): 0, sympy.sin(_THETA): 0}),
                *(slope.coeff(f(_THETA)) for f in (sympy.cos, sympy.sin)),
            )
            rest, cos, sin = map(self.sheet.section.number, (rest, cos, sin))
            ratio = -rest / (np.hypot(cos, sin) or 1e-300)
            turns = (
                [(np.arctan2(sin, cos) + way * np.arccos(ratio)) / np.pi % 2 for way in (1, -1)]
                if abs(ratio) < 1
                else []
            )
            roots = [rational(f"{turn:.12f}") * sympy.pi for turn in turns]
        yield from (root for root in roots if 1e-6 < self.sheet.section.number(root / stretch.end) < 1 - 1e-6)

    def show_largest(self) -> bool:
        """Unless the givens leave open where it is."""
        sheet = self.sheet
        found = [
            (sheet.resolve(each.first.subs(each.variable, place)), number, place)
            for number, each in enumerate(self.stretches, 1)
            for place in self.places(each)
        ]
        size, number, place = max(found, key=lambda each: round(abs(sheet.section.number(each[0])) / sheet.size(3), 9))
        sign = 1 if sheet.section.number(size) > 0 else -1
        if any(sheet.givens.sign(sign * size + way * other) is None for other, _, _ in found for way in (1, -1)):
            return False
        sheet.say(
            "largest", number=number, variable=Sym(self.stretches[number - 1].variable.name), place=sheet.formula(place)
        )
        sheet.define("T_max", self.load * sign * size / symbol(self.inertia))
        first = Stands(Call("abs", At(self.name("S", number), 0, sheet.formula(place))), sheet.formula(sign * size))
        general = Frac(multiply([sheet.formula(self.load), first]), Sym(self.inertia))
        filled = Frac(
            multiply([sheet.formula(self.load), sheet.formula(sign * size)], dotted=True),
            sheet.formula(sheet.values[self.inertia]),
        )
        sheet.show(sheet.result("T_max", general, filled, unit="N/mm"))
        return True

    def show_centre(self) -> str:
        """Returns the name of the coordinate that this load gives."""
        sheet, terms, rules, lines = self.sheet, list[Formula](), [], []
        for number, each in enumerate(self.stretches, 1):
            straight = isinstance(each.wall, Wall)
            factor = sympy.S.One if straight else each.lever
            if each.lever == 0 or (whole := each.integrated(each.first * factor)) == 0:
                continue
            name = self.name("F" if straight else "M", number)
            sheet.define(name, -self.load * whole / symbol(self.inertia))
            body = multiply(
                [At(self.name("S", number), 0, Sym(each.variable.name)), sheet.formula(tidy(factor * each.speed))]
            )
            share = Frac(sheet.formula(self.load), Sym(self.inertia))
            steps = (
                multiply([share, Integral(body, each.variable.name, (ZERO, sheet.formula(each.end)))]),
                multiply([share, sheet.formula(whole)], dotted=True),
            )
            lines.append(Line((equation(Sym(name), *map(negate, steps), sheet.formula(sheet.values[name])),)))
            lever = each.lever if straight else sympy.S.One
            rules.append(symbol(name) * lever)
            size = multiply([Sym(name), sheet.formula(_size_of(sheet, lever))], dotted=True)
            terms.append(size if sheet.section.number(lever) > 0 else negate(size))
        name, sign = ("y_M", 1) if self.axis == "z" else ("z_M", -1)
        if lines:
            sheet.say("resultants", curved=any(isinstance(each.wall, Arc) for each in self.stretches))
            sheet.show(*lines)
        sheet.say("equivalent", axis=self.axis, load=sheet.formula(self.load), any=bool(lines))
        sheet.define(name, sign * sympy.Add(*rules) / self.load)
        quotient = Frac(add(terms), sheet.formula(self.load))
        sheet.show(sheet.result(name, *[quotient if sign > 0 else negate(quotient)] * bool(terms), unit=sheet.unit(1)))
        return name

    def ordinate_unit(self) -> Expr | None:
        """What all values of the flow are multiples of, if the givens fix its shape."""
        values = (self.value(each, place) for each in self.stretches for place in self.places(each))
        monomials = {monomial for value in values if value != 0 for monomial in by_monomial(value)}
        return monomials.pop() if len(monomials) == 1 and not any(each.atoms(sympy.Add) for each in monomials) else None


def _size_of(sheet: SectionSheet, value: Expr) -> Expr:
    return value if sheet.section.number(value) > 0 else -value
