"""Poses a bar under torsion and works it: I_T, the largest stress, the twist, and what changes if it is opened."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

import sympy

from klausurwerk.algebra.arrange import arrange
from klausurwerk.algebra.formula import Formula, Frac, Sym, add, multiply
from klausurwerk.algebra.parser import notation
from klausurwerk.algebra.symbolic import Expr, symbol, to_sympy
from klausurwerk.document.tree import Block, Figures, Line, Paragraph
from klausurwerk.drawing.blanks import WIDEST
from klausurwerk.drawing.scene import side_by_side
from klausurwerk.mechanics.torsion_bar import TwistedBar
from klausurwerk.mechanics.torsion_numerics import twisted_bar
from klausurwerk.methods.section.sheet import AGREEMENT, SectionSheet
from klausurwerk.methods.section.torsion import STRESS, ThinWork
from klausurwerk.methods.torsion import figures
from klausurwerk.typeset.boxes import Box
from klausurwerk.working.notation import equation, quantity
from klausurwerk.working.problem import Problem
from klausurwerk.working.worksheet import sketch

_LOAD, _LENGTH = symbol("M_0"), symbol("l")
_GAP = 8.0  # mm between the figures of the sketch area


def _rule(text: str) -> Expr:
    return to_sympy(notation(text))


class _BarWork:
    """`first` is the bar's own profile. Where two are compared, their results have the numbers 1 and 2."""

    def __init__(self, bar: TwistedBar) -> None:
        self.bar, self.is_compared = bar, bar.opening is not None
        self.sheet = SectionSheet("thin-walled-torsion", bar.section, decimals=bool(bar.section.curved))
        numbers = ("1", "2") if self.is_compared else ("",)
        self.profiles = [ThinWork(self.sheet, *each) for each in zip(bar.profiles(), numbers, strict=True)]
        self.first = self.profiles[0]
        self.torques = [f"M_{start}{end}" for start, end in pairwise(bar.points)]
        self.twist = "theta_1" if self.is_compared else "theta"

    def _pose(self, block: str, *boxes: tuple[str, str], weight: int, **values: Any) -> None:
        """Adds a part with a box for each name and unit."""
        answers = [self.sheet.answer(name, weight, unit) for name, unit in boxes]
        self.sheet.pose(block, answers, compared=self.is_compared, end=self.bar.points[-1], **values)

    def _number(self, profile: ThinWork) -> int:
        """The number by which the pages call the profile, or 0 if it is the only one."""
        return self.profiles.index(profile) + 1 if self.is_compared else 0

    def _second_route(self, profile: ThinWork, load: Expr = _LOAD) -> tuple[float, float]:
        """The largest stress and the twist of the free end if M_0 is that `load`, by finite elements."""
        number, stretches = self.bar.section.number, self.bar.stretches
        lengths = [number(each.length * _LENGTH) for each in stretches]
        loads = [number(each.load * load) for each in stretches]
        twist, torques = twisted_bar(lengths, loads, number(symbol("G")) * profile.second.I_T)
        return max(map(abs, torques)) * max(profile.second.stresses), twist

    def _modulus(self, profile: ThinWork) -> None:
        profile.show_modulus()
        words = self.sheet.posing("modulus", label=Sym(profile.modulus), number=self._number(profile))
        self.sheet.offer(profile.modulus, self.sheet.unit(3), words)

    def constant(self, profile: ThinWork) -> None:
        number = self._number(profile)
        self.sheet.heading("constant", compared=self.is_compared, number=number)
        profile.show_constant(lengths=profile is self.first)
        self._pose("constant", (profile.constant, self.sheet.unit(4)), weight=3, number=number)

    def _section_torques(self) -> None:
        """M_T of each stretch, and the largest of them."""
        sheet, bar = self.sheet, self.bar
        loads = [each.load * _LOAD for each in bar.stretches]
        traced = loads
        if len(loads) > 1:
            traced = [
                load * sheet.steps.factor("moment", about=at) for load, at in zip(loads, bar.points[1:], strict=True)
            ]
        sheet.say("torques")
        for index, name in enumerate(self.torques):
            sheet.define(name, sympy.Add(*loads[index:]))
            sheet.steps.trace(name, sympy.Add(*traced[index:]), "equilibrium")
            sheet.show(sheet.result(name, add(map(arrange, loads[index:])), unit="Nm"))
            sheet.recall(name, "Nmm")
        sizes = [abs(symbol(name)) for name in self.torques]
        torque, name = max(zip(bar.torques, self.torques, strict=True), key=lambda each: abs(each[0]))
        sheet.define("M_max", symbol(name) * sympy.sign(torque))
        # After a slip, the other stretch may have the larger torque.
        sheet.steps.trace("M_max", (sizes[0] + sizes[-1] + abs(sizes[0] - sizes[-1])) / 2, work=0.5)
        sheet.show(sheet.result("M_max", f"abs({name})", unit="Nm"))
        sheet.recall("M_max", "Nmm")
        if len(loads) > 1:
            sheet.offer(self.torques[0], "Nm", sheet.posing("torque"))

    def stress(self) -> None:
        sheet = self.sheet
        sheet.heading("stress")
        self._section_torques()
        self._modulus(self.first)
        sheet.show(sheet.calculate("tau_max", f"M_max/{self.first.modulus}", STRESS))
        sheet.confirm("tau_max", sheet.values["tau_max"], self._second_route(self.first)[0], AGREEMENT)
        self._pose("stress", ("tau_max", STRESS), weight=3)

    def _twist_rule(self, profile: ThinWork) -> Formula:
        lengths = [arrange(each.length * _LENGTH) for each in self.bar.stretches]
        terms = (multiply([Sym(name), length], dotted=True) for name, length in zip(self.torques, lengths, strict=True))
        return Frac(add(terms), notation(f"G {profile.constant}"))

    def _angle(self, name: str, rule: Formula) -> Line:
        """Like `calculate`, but a number is given in radians before it is in degrees."""
        line = self.sheet.calculate(name, rule, "°")
        if not self.sheet.numeric:
            return line
        *steps, degrees = line.equations[0].sides
        radians = quantity(self.sheet.values[name], "rad")
        return replace(line, equations=(equation(*steps, radians, degrees, rounded=True),))

    def twist_of_the_end(self) -> None:
        sheet = self.sheet
        sheet.heading("twist")
        sheet.say("stretches", several=len(self.torques) > 1)
        rule = self._twist_rule(self.first)
        sheet.steps.trace(self.twist, to_sympy(rule), work=2)
        sheet.show(self._angle(self.twist, rule))
        sheet.confirm(self.twist, sheet.values[self.twist], self._second_route(self.first)[1], AGREEMENT)
        self._pose("twist", (self.twist, "°"), weight=2)

    def allowed_load(self, profile: ThinWork) -> None:
        """The largest M_0 that the profile may carry, and for the opened one its twist under that."""
        sheet, multiple = self.sheet, max(map(abs, self.bar.torques))
        sheet.heading("allowed", compared=self.is_compared)
        if profile is not self.first:
            self._modulus(profile)
        sheet.say("limit", largest=arrange(multiple * _LOAD), modulus=Sym(profile.modulus))
        sheet.steps.trace("M_zul", _rule(f"tau_zul {profile.modulus} M_0/M_max"), work=1)
        rule = f"tau_zul {profile.modulus}" + (f"/{multiple}" if multiple > 1 else "")
        sheet.show(sheet.calculate("M_zul", rule, "Nm"))
        stress, twist = self._second_route(profile, sheet.values["M_zul"])
        sheet.confirm("the stress under M_zul", symbol("tau_zul"), stress, AGREEMENT)
        if profile is self.first:
            sheet.also("M_zul", _rule("M_0 tau_zul/tau_max"))
            self._pose("allowed", ("M_zul", "Nm"), weight=2)
            return
        sheet.say("scaled")
        scaled = multiply([notation("M_zul/M_0"), self._twist_rule(profile)], dotted=True)
        sheet.show(self._angle("theta_2", scaled))
        sheet.also("theta_2", _rule("theta_1 M_zul I_T1/(M_0 I_T2)"))
        sheet.confirm("theta_2", sheet.values["theta_2"], twist, AGREEMENT)
        self._pose("allowed", ("M_zul", "Nm"), ("theta_2", "°"), weight=1)

    def comparison(self) -> None:
        sheet = self.sheet
        sheet.heading("comparison")
        sheet.say("same_load")
        sheet.show(sheet.calculate("k_tau", "W_T1/W_T2", ""), sheet.calculate("k_theta", "I_T1/I_T2", ""))
        sheet.also("k_tau", _rule("M_max/(W_T2 tau_max)"))
        sheet.also("k_tau", _rule("tau_zul M_0/(M_zul tau_max)"))
        sheet.also("k_theta", _rule("theta_2 M_0/(M_zul theta_1)"))
        closed, opened = map(self._second_route, self.profiles)
        for name, before, after in zip(("k_tau", "k_theta"), closed, opened, strict=True):
            sheet.confirm(name, sheet.values[name], after / before, AGREEMENT)
        self._pose("comparison", ("k_tau", ""), ("k_theta", ""), weight=1)

    def drawings(self, *, asked: bool) -> None:
        sheet, sense = self.sheet, 1 if self.bar.torques[0] > 0 else -1
        captions = [(self._caption(each, piece=True), bool(each.net.cells)) for each in self.profiles]
        sheet.heading("drawings", answer="sketch")
        sheet.draw(figures.torque_diagram(self.bar))
        sheet.say("across", counter_clockwise=sense > 0, closed=[closed for _, closed in captions])
        sheet.draw(*(figures.wall_figure(sheet, caption, closed=closed, sense=sense) for caption, closed in captions))
        if asked:
            walls = [figures.wall_figure(sheet, caption, closed=closed) for caption, closed in captions]
            canvas = side_by_side([figures.blank_diagram(self.bar), *walls], _GAP, WIDEST)
            sheet.pose("sketch", sketch(weight=3, canvas=canvas, criteria="torsion"), compared=self.is_compared)

    def _caption(self, profile: ThinWork, *, piece: bool = False) -> Box:
        return self.sheet.lead("caption", number=self._number(profile), piece=piece)

    def statement(self) -> Sequence[Block]:
        sheet, bar = self.sheet, self.bar
        scenes = [figures.bar_figure(bar), figures.profile_figure(sheet, self._caption(self.first))]
        if bar.opening:
            scenes.append(figures.opened_figure(sheet, bar.opening, self._caption(self.profiles[1])))
        text = sheet.posing(
            "statement",
            loaded=list(bar.points[1:]),
            compared=self.is_compared,
            slit=bool(bar.opening and bar.opening.is_slit),
            open=self.profiles[-1].facts(),
            symbols=not sheet.numeric,
        )
        return [Figures(tuple(scenes)), Paragraph(text)]


def torsion_problem(bar: TwistedBar, *, sketches: bool = False) -> Problem:
    work = _BarWork(bar)
    work.constant(work.first)
    work.stress()
    work.twist_of_the_end()
    if bar.opening:
        work.constant(work.profiles[1])
    work.allowed_load(work.profiles[-1])
    if bar.opening:
        work.comparison()
    work.drawings(asked=sketches)
    return work.sheet.problem(work.statement(), work.sheet.parts)
