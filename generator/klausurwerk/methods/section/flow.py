"""The shear flow in an open thin-walled section under a shear force, and the line on which its resultant acts."""

from collections.abc import Iterator, Sequence

import numpy as np
import sympy

from klausurwerk.algebra.arrange import arrange
from klausurwerk.algebra.condense import by_monomial
from klausurwerk.algebra.formula import (
    ZERO,
    At,
    Call,
    Formula,
    Frac,
    Integral,
    StandsFor,
    Sym,
    add,
    multiply,
    negate,
    substitute,
    symbol_names,
)
from klausurwerk.algebra.numbers import has_rounded
from klausurwerk.algebra.parser import notation
from klausurwerk.algebra.symbolic import Expr, expand, rational, symbol, tidy, to_sympy
from klausurwerk.document.tree import Line
from klausurwerk.mechanics.section import Point
from klausurwerk.mechanics.section_flow import WallStretch, weighted
from klausurwerk.methods.section.sheet import AGREEMENT, SectionSheet
from klausurwerk.methods.section.symmetry import mirrored_walls
from klausurwerk.working.notation import equation, quantity

_LOAD = symbol("Q")
_MOST_POLES = 6  # joints about which a student may have taken the moments


def _times(polynomial: Formula, factors: Sequence[Formula]) -> Formula:
    """The product of a polynomial and factors. One that is printed with units keeps its brackets too."""
    if isinstance(polynomial, StandsFor):
        return StandsFor(_times(polynomial.shown, factors), _times(polynomial.value, factors))
    return multiply([polynomial, *factors], dotted=True)


class Flow:
    """The shear flow under the shear force Q along an `axis`. `mark` tells its names from those of the other axis.

    Its rules keep the centroid and the second moments as symbols, so that a student's own values can be put in.
    """

    def __init__(self, sheet: SectionSheet, stretches: Sequence[WallStretch], axis: str, mark: str) -> None:
        self.sheet, self.stretches, self.axis, self.mark = sheet, stretches, axis, mark
        self.across, self.is_skew = "y" if axis == "z" else "z", sheet.values.get("I_yz", 0) != 0
        self.inertia = f"Istar_{self.across}" if self.is_skew else f"I_{self.across}"
        self.arm = axis + ("star" if self.is_skew else "bar")
        share = symbol("I_yz") / symbol(f"I_{axis}") if self.is_skew else 0
        y, z = (share, 1) if axis == "z" else (1, share)
        centre = (
            symbol(name) if name in sheet.values else getattr(sheet.section.properties, name) for name in ("y_S", "z_S")
        )
        self.weights = (-y * next(centre) - z * next(centre), y, z)
        self.mirrors = mirrored_walls(sheet.section, stretches, self.across)

    def name(self, letter: str, index: object) -> str:
        return f"{letter}_{index}{self.mark}"

    def _worked(self, values: Sequence[Expr]) -> Expr:
        constant, y, z = (self.sheet.resolve(sympy.S(each)) for each in self.weights)
        return expand(weighted((constant, y, z), values))

    def first(self, stretch: WallStretch) -> Expr:
        """The static moment of the part before the cut."""
        return self.sheet.values[self.name("S", self.stretches.index(stretch) + 1)]

    def value(self, stretch: WallStretch, place: Expr) -> Expr:
        """The shear flow at a place of the stretch, positive along its coordinate."""
        return self.sheet.resolve(-_LOAD * self.first(stretch).subs(stretch.variable, place) / symbol(self.inertia))

    def show_rule(self) -> None:
        """Says how the flow follows from the static moment."""
        sheet, axis, across = self.sheet, self.axis, self.across
        if self.is_skew:
            rule = notation(f"I_{across} - I_yz^2/I_{axis}")
            sheet.define(self.inertia, to_sympy(rule))
            share = Frac(Sym("I_yz"), Sym(f"I_{axis}"))
            term = sheet.resolve(to_sympy(share)) * symbol(f"{across}bar")
            shares = multiply([share, Sym(f"{across}bar")]), arrange(term, decimals=sheet.in_numbers or sheet.decimals)
            arms = [add([Sym(f"{axis}bar"), each]) for each in shares]
            known = {name: sheet.amount(sheet.values[name], sheet.unit(4)) for name in symbol_names(rule)}
            names = {"arm": f"{axis}bar", "inertia": f"I_{across}", "new_arm": self.arm, "new_inertia": self.inertia}
            sheet.say("not_principal", **{key: Sym(name) for key, name in names.items()})
            # These hold at every point of the section, and so have no one value.
            definition = equation(*(StandsFor(each, ZERO) for each in (Sym(self.arm), *arms)))
            sheet.show(
                Line((definition,)), sheet.concluded(self.inertia, rule, substitute(rule, known), unit=sheet.unit(4))
            )
        sheet.say(
            "static_moments" if not self.mark else "once_more",
            first=Integral(notation(f"{self.arm} t"), "s"),
            inertia=Sym(self.inertia),
            curved=not all(each.is_straight for each in self.stretches),
            count=len(self.stretches),
        )

    def _end_of(self, stretch: WallStretch, place: Expr) -> Formula:
        return self.sheet.amount(place, self.sheet.unit(1)) if stretch.is_straight else self.sheet.angle(place)

    def _by_its_image(self, index: int) -> tuple[Formula, Formula]:
        """The static moment along a wall, and the same by the function of the wall that it mirrors."""
        (first, sign), stretch = self.mirrors[index], self.stretches[index]
        variable = Sym(stretch.variable.name)
        place = variable if sign < 0 else add([self._end_of(stretch, stretch.end), negate(variable)])
        image = At(self.name("S", first + 1), 0, place)
        return At(self.name("S", index + 1), 0, variable), negate(image) if sign < 0 else image

    def _inflow(self, index: int) -> Formula:
        """The static moment at the end of a wall, by the function that is printed for it or for its mirror image."""
        first, sign = self.mirrors.get(index, (index, None))
        stretch = self.stretches[first]
        value = At(self.name("S", first + 1), 0, ZERO if sign == 1 else self._end_of(stretch, stretch.end))
        return negate(value) if sign == -1 else value

    def _static_moment(self, number: int, stretch: WallStretch, arm: Expr) -> Line:
        sheet, variable, alone = self.sheet, Sym(stretch.variable.name), len(self.stretches) == 1
        feeders = ((index, self.stretches[index]) for index in stretch.feeders)
        terms = [self._inflow(index) for index, each in feeders if each.at_end(self.first(each)) != 0]
        if arm != 0:
            lengths = (stretch.wall.t,) if stretch.is_straight else (stretch.wall.t, stretch.speed)  # ds = r dϑ
            sizes = [sheet.amount(each, sheet.unit(1)) for each in lengths]
            body = _times(sheet.polynomial(arm, power=1), sizes)
            terms.append(Integral(body, variable.name, (ZERO, variable)))
        sides = (At(self.name("S", number), 0, variable), add(terms), sheet.polynomial(self.first(stretch), power=3))
        end, coordinate = self._end_of(stretch, stretch.end), At(f"{self.arm}_{number}", 0, variable)
        values = {"end": end, "coordinate": coordinate, "arm": sheet.polynomial(arm, power=1)}
        sheet.say("stretch", number=number, variable=variable, alone=alone, **values)
        return Line((equation(*sides),))

    def show_static_moments(self) -> None:
        """Works out the static moment along each wall. It is not printed for a mirror image, nor where it is zero."""
        sheet, arms = self.sheet, []
        for number, each in enumerate(self.stretches, 1):
            arms.append(sheet.define_function(f"{self.arm}_{number}", each.variable, self._worked((1, *each.point))))
            sheet.define_function(self.name("S", number), each.variable, self._worked(each.firsts))
        idle = [index for index, each in enumerate(self.stretches) if self.first(each) == 0]
        pairs = [(index + 1, first + 1) for index, (first, _) in self.mirrors.items() if index not in idle]
        if pairs or idle:
            images = [self._by_its_image(number - 1) for number, _ in pairs]
            sheet.say("spared", pairs=pairs, images=images, idle=[index + 1 for index in idle])
        for index, each in enumerate(self.stretches):
            if index not in idle and index not in self.mirrors:
                sheet.show(self._static_moment(index + 1, each, arms[index]))

    def places(self, stretch: WallStretch) -> Iterator[Expr]:
        """The values of the coordinate at both ends of the stretch, and at the extremes of the flow between them."""
        yield from (sympy.S.Zero, stretch.end)
        variable, number = stretch.variable, self.sheet.section.number
        slope = self._worked((1, *stretch.point))
        if stretch.is_straight:
            rising = tidy(sympy.diff(slope, variable))
            roots = [tidy(-slope.subs(variable, 0) / rising)] if rising != 0 else []
        else:
            waves = sympy.cos(variable), sympy.sin(variable)
            rest, cos, sin = map(number, (slope.subs(dict.fromkeys(waves, 0)), *map(slope.coeff, waves)))
            ratio = -rest / (np.hypot(cos, sin) or 1e-300)
            ways = (1, -1) if abs(ratio) < 1 else ()
            turns = ((np.arctan2(sin, cos) + way * np.arccos(ratio)) / np.pi % 2 for way in ways)
            roots = [rational(f"{turn:.12f}") * sympy.pi for turn in turns]
        yield from (root for root in roots if 1e-6 < number(root / stretch.end) < 1 - 1e-6)

    def _from_the_far_edge(self, stretch: WallStretch) -> list[Expr]:
        """What a student takes off who starts the last wall at its free edge. It is zero if the centroid is right."""
        if stretch is not self.stretches[-1] or not stretch.is_straight:
            return []
        return [weighted(self.weights, [stretch.at_end(each) for each in stretch.firsts])]

    def _define_largest(self, stretch: WallStretch, place: Expr, sign: int) -> None:
        """Defines T_max. An extreme inside a straight wall moves with other second moments, so it gets more rules."""
        variable, places = stretch.variable, [place]
        if stretch.is_straight and place not in (0, stretch.end):
            arm = weighted(self.weights, (1, *stretch.point))
            places.insert(0, -arm.subs(variable, 0) / sympy.diff(arm, variable))
        first, factor = weighted(self.weights, stretch.firsts), sign * _LOAD / symbol(self.inertia)
        rules = [
            factor * (first.subs(variable, each) - offset)
            for each in places
            for offset in (0, *self._from_the_far_edge(stretch))
        ]
        peak = tidy(sign * self.first(stretch).subs(variable, place))
        self.sheet.define("S_max", sign * first.subs(variable, places[0]), self.sheet.resolve(peak))
        self.sheet.define(
            "T_max", _LOAD * symbol("S_max") / symbol(self.inertia), tidy(-sign * self.value(stretch, place))
        )
        if not self.is_skew:
            words = self.sheet.posing("static_moment", label=Sym("S_max"), axis=Sym(self.across))
            self.sheet.offer("S_max", self.sheet.unit(3), words)
        for rule in rules[1:]:
            self.sheet.also("T_max", rule)

    def _largest_line(self) -> Line:
        """T_max from S_max, in numbers where there are any."""
        sheet, rule = self.sheet, notation(f"Q S_max/{self.inertia}")
        if not sheet.numeric:
            return sheet.concluded("T_max", rule, unit="N/mm")
        units = {"S_max": sheet.unit(3), self.inertia: sheet.unit(4)}
        as_printed = sheet.measure if sheet.in_numbers else quantity
        known = {name: as_printed(sheet.givens.value(sheet.values[name]), unit) for name, unit in units.items()}
        known["Q"] = sheet.measure(_LOAD, "N")
        result = sheet.outcome("T_max", "N/mm")
        return Line(
            (equation("T_max", rule, substitute(rule, known), result, rounded=has_rounded(result)),), answer="T_max"
        )

    def show_largest(self) -> bool:
        """Works out the largest flow, and returns True, unless the givens leave open where it is."""
        sheet = self.sheet
        found = [
            (sheet.resolve(self.first(each).subs(each.variable, place)), number, place)
            for number, each in enumerate(self.stretches, 1)
            for place in self.places(each)
        ]
        size, number, place = max(found, key=lambda each: round(abs(sheet.section.number(each[0])) / sheet.size(3), 9))
        sign, stretch = 1 if sheet.section.number(size) > 0 else -1, self.stretches[number - 1]
        if any(sheet.givens.sign(sign * size + way * other) is None for other, _, _ in found for way in (1, -1)):
            return False
        where, peak = self._end_of(stretch, place), sheet.amount(sign * size, sheet.unit(3))
        variable, alone = Sym(stretch.variable.name), len(self.stretches) == 1
        arm = self._worked((1, *stretch.point)).subs(stretch.variable, place)
        central = abs(sheet.section.number(arm)) < AGREEMENT * sheet.size(1)
        sheet.say(
            "largest", number=number, variable=variable, place=where, alone=alone, arm=Sym(self.arm), central=central
        )
        self._define_largest(stretch, place, sign)
        at_peak = StandsFor(Call("abs", At(self.name("S", number), 0, where)), peak)
        sheet.show(sheet.concluded("S_max", at_peak, unit=sheet.unit(3)), self._largest_line())
        return True

    def _resultant(self, stretch: WallStretch, offset: Expr = 0) -> Expr:
        """The force in a straight wall, or the moment of the flow in an arc."""
        return -_LOAD * (weighted(self.weights, stretch.wholes) - offset * stretch.end) / symbol(self.inertia)

    def _resultant_line(self, stretch: WallStretch, number: int, name: str) -> Line:
        sheet, variable = self.sheet, stretch.variable.name
        power, unit = (4, "kN") if stretch.is_straight else (5, f"kN*{sheet.unit(1)}")
        factors = [] if stretch.is_straight else [sheet.polynomial(tidy(stretch.lever * stretch.speed), power=2)]
        body = multiply([At(self.name("S", number), 0, Sym(variable)), *factors], dotted=True)
        whole = sheet.amount(tidy(self._worked(stretch.wholes)), sheet.unit(power))
        inertia = sheet.amount(sheet.values[self.inertia], sheet.unit(4)) if sheet.in_numbers else Sym(self.inertia)
        bounds = (ZERO, self._end_of(stretch, stretch.end))
        steps = (
            multiply([Frac(Sym("Q"), Sym(self.inertia)), Integral(body, variable, bounds)]),
            multiply([Frac(sheet.amount(_LOAD, "kN"), inertia), whole], dotted=True),
        )
        value = sheet.values[name]
        shown = list(map(negate, steps))
        if number - 1 in self.mirrors:
            first, sign = self.mirrors[number - 1]
            image = Sym(self.name("F", first + 1))
            shown = [image if sign > 0 else negate(image)]
        sides = (Sym(name), *shown, sheet.amount(value, unit))
        return Line((equation(*sides, rounded=sheet.is_rounded(value, unit)),))

    def _record_other_poles(self, name: str, sign: int) -> None:
        """Records the shear centre as it follows from moments about the origin and about the joints.

        With wrong second moments the flow no longer adds up to Q, and the result depends on the student's pole.
        """
        if not all(each.is_straight for each in self.stretches):
            return
        ends = [point for each in self.stretches for point in (each.wall.start, each.wall.end)]
        joints: list[Point] = [point for point in dict.fromkeys(ends) if ends.count(point) > 1]
        for y, z in [(0, 0), *joints[:_MOST_POLES]]:
            for offset in (0, *self._from_the_far_edge(self.stretches[-1])):
                moment = sum(
                    self._resultant(each, offset if each is self.stretches[-1] else 0)
                    * tidy(each.lever - sympy.diff(y * each.point[1] - z * each.point[0], each.variable))
                    for each in self.stretches
                )
                self.sheet.also(name, (y if sign > 0 else z) + sign * moment / _LOAD)

    def show_centre(self) -> str:
        """Works out the coordinate of the shear centre that this load gives, and returns its name."""
        sheet, terms, rules, lines = self.sheet, list[Formula](), [], []
        name, sign = ("y_M", 1) if self.axis == "z" else ("z_M", -1)
        printed = {"Q": sheet.amount(_LOAD, "kN")}
        for number, each in enumerate(self.stretches, 1):
            lever = each.lever if each.is_straight else sympy.S.One
            if each.lever == 0:
                continue
            own = self.name("F" if each.is_straight else "M", number)
            rules.append(symbol(own) * lever)
            if sheet.define(own, self._resultant(each)) == 0:
                continue
            lines.append(self._resultant_line(each, number, own))
            printed[own] = lines[-1].equations[0].sides[-1]
            way = 1 if sheet.section.number(lever) > 0 else -1
            arm = [sheet.amount(way * lever, sheet.unit(1))] if each.is_straight else []
            size = multiply([Sym(own), *arm], dotted=True)
            terms.append(size if way == sign else negate(size))
        if lines:
            kinds = {each.is_straight for each in self.stretches if each.lever != 0}
            spared = any(each.lever == 0 for each in self.stretches)
            sheet.say("resultants", straight=True in kinds, curved=False in kinds, spared=spared)
            sheet.show(*lines)
        sheet.say("equivalent", axis=self.axis, any=bool(lines))
        sheet.define(name, sign * sympy.Add(*rules) / _LOAD)
        self._record_other_poles(name, sign)
        steps = [substitute(Frac(add(terms), Sym("Q")), printed)] if terms and sheet.in_numbers else []
        if terms:
            sheet.show(Line((equation(multiply([Sym("Q"), Sym(name)], dotted=True), add(terms)),)))
        sheet.show(sheet.concluded(name, *steps, unit=sheet.unit(1)))
        return name

    def ordinate_unit(self) -> Expr | None:
        """What all values of the flow are multiples of, if the givens fix its shape."""
        values = (self.value(each, place) for each in self.stretches for place in self.places(each))
        monomials = {monomial for value in values if value != 0 for monomial in by_monomial(value)}
        return monomials.pop() if len(monomials) == 1 and not any(each.atoms(sympy.Add) for each in monomials) else None
