"""Writes down a beam's line in Föppl's brackets, and the conditions that fix its unknowns."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

import sympy

from klausurwerk.algebra.formula import (
    ZERO,
    At,
    Bracket,
    Formula,
    Neg,
    Power,
    Product,
    Series,
    StandsFor,
    Sym,
    add,
    integer,
    multiply,
    negate,
)
from klausurwerk.algebra.parser import notation
from klausurwerk.algebra.symbolic import Expr, symbol
from klausurwerk.document.tree import Line
from klausurwerk.mechanics.directions import Direction
from klausurwerk.mechanics.structure import KINK, Ask, Structure
from klausurwerk.methods.foeppl.brackets import Brackets, BracketTerm, X
from klausurwerk.typeset.boxes import Scripted, Wrap
from klausurwerk.typeset.lower import lower, name_box
from klausurwerk.working.asking import phrase
from klausurwerk.working.beam_line import BeamLine
from klausurwerk.working.conditions import Condition, eliminate, show_elimination, state_conditions
from klausurwerk.working.elimination import solve_in_order
from klausurwerk.working.fit import MisfitError
from klausurwerk.working.frame.naming import StateMark, force_name, movement_name
from klausurwerk.working.frame.sheet import FrameSheet, is_movement, unit_of
from klausurwerk.working.notation import equation
from klausurwerk.working.worksheet import CHECKPOINTS


def _power(base: Formula, order: int) -> list[Formula]:
    """As a list of factors, which is empty for the order 0."""
    return [] if order == 0 else [base if order == 1 else Power(base, integer(order))]


class FoepplLine(Brackets):
    """The loads of the beam's structure may hold symbols that are found later.

    A `mark` tells several lines on one sheet apart, and `posed` is this one's structure as it is shown.
    `traced` is the same for marking, if that is not the sheet's.
    """

    def __init__(
        self,
        sheet: FrameSheet,
        beam: BeamLine,
        mark: str = "",
        posed: Structure | None = None,
        traced: Structure | None = None,
    ) -> None:
        self.sheet, self.mark, system = sheet, StateMark("", mark), beam.structure
        stiffnesses: list[Expr] = [(posed or sheet.posed).members[name].EI for name in beam.members]
        if None in stiffnesses:
            raise MisfitError("a member has no EI", "members")
        softest = min(stiffnesses, key=sheet.givens.sample)
        self.named_stiffness = sheet.symbolic(softest)
        ratios = [sheet.resolve(softest / each) for each in stiffnesses]
        beam.require_free_hinges(system.load_at)
        held = [ask for ask in system.reactions if ask.quantity != "Rx"]
        unknowns = {ask: sheet.reserve(force_name(system, ask, self.mark)) for ask in held}
        unknowns |= {
            (kink := Ask(node, KINK)): sheet.reserve(movement_name(system, kink, self.mark)) for node in beam.hinges
        }
        constants = [sheet.reserve(self.mark.on("C", number)) for number in "12"]
        sheet.reserve("x")
        super().__init__(beam, sheet.resolve(softest), ratios, unknowns, constants)
        factors = {
            ratio: sheet.steps.factor("stiffness", slips=[("stiffness-ratio", float(sheet.givens.sample(ratio)))])
            for ratio in ratios
            if ratio != 1
        }
        traced_ratios = [ratio / factors.get(ratio, 1) for ratio in ratios]
        self.traced = Brackets(
            replace(beam, structure=traced or sheet.traced), softest, traced_ratios, unknowns, constants
        )
        self.conditions = list(self._conditions())

    @property
    def is_determinate(self) -> bool:
        return len(self.unknowns) == 2 + 2 * len(self.beam.hinges)

    def function(self, level: str, place: Formula | None) -> At:
        """Such as Q(x) or w'(l)."""
        order = {"slope": 1, "curvature": 2}.get(level, 0)
        return At(StateMark().on("w" if order else level, self.mark.raised), order, place)

    def filled(self, level: str, node: int, side: int = 0) -> Formula:
        """`at` with the numbers put in, term by term."""
        sheet, places = self.sheet, self.beam.places
        terms = []
        for factor, start, order in self._active(level, node - side):
            if (arm := sheet.number(places[node] - places[start])) != ZERO or not order:
                terms.append(sheet.product(factor, *_power(arm, order)))
        return add(terms)

    def label(self, level: str, place: Formula | None) -> Formula:
        function = self.function(level, place)
        return Product((self.named_stiffness, function)) if level in ("curvature", "slope", "w") else function

    def formula(self, level: str) -> Formula:
        """A level in brackets, with the unknowns as far as they are known.

        A bracket that starts at the right end is never open.
        """
        sheet, written = self.sheet, []
        collected: dict[object, BracketTerm] = {}
        for index, (factor, node, order) in enumerate(self._active(level, len(self.beam.members) - 1)):
            known = sheet.resolve(factor)
            key = index if {free.name for free in known.free_symbols} - {*sheet.givens.names} else (node, order)
            collected[key] = BracketTerm(known + (collected[key].factor if key in collected else 0), node, order)
        constants_last = sorted(collected.values(), key=lambda term: (term.factor.has(*self.constants), term.node))
        for factor, node, order in constants_last:
            size = sheet.formula(factor)
            power = (
                Bracket(add([Sym("x"), negate(sheet.formula(self.beam.places[node]))]), order)
                if node
                else sheet.symbolic(X**order)
            )
            if size != ZERO:
                product = multiply([size.operand if isinstance(size, Neg) else size, power])
                written.append(negate(product) if isinstance(size, Neg) else product)
        return add(written)

    def _conditions(self) -> Iterator[Condition]:
        sheet, last = self.sheet, len(self.beam.members)

        def condition(kind: str, level: str, node: int) -> Condition:
            value, place = self.at(level, node), sheet.formula(self.beam.places[node])
            shown: Formula = self.function(level, place)
            if kind == "beyond":
                value = -value  # Q and M beyond the end are minus the sums downwards and counter-clockwise
                shown = Series(Sym("F_z" if level == "Q" else f"M__{self.beam.nodes[node]}"))
            reason = sheet.wording.plain("reason", kind=kind, level=level, node=self.beam.nodes[node])
            stated, compatibility = (
                (StandsFor(shown, sheet.formula(value)), ZERO),
                kind == "support" and not self.is_determinate,
            )
            return Condition(reason, stated, value, sympy.S.Zero, self.traced.at(level, node), compatibility)

        yield from (condition("beyond", level, last) for level in ("Q", "M"))
        yield from (condition("hinge", "M", self.beam.nodes.index(node)) for node in self.beam.hinges)
        for index, node in enumerate(self.beam.nodes):
            held: tuple[tuple[Direction, str], ...] = (("z", "w"), ("phi", "slope"))
            yield from (condition("support", level, index) for way, level in held if self.beam.holds(node, way))

    def show(self, *levels: str) -> None:
        self.sheet.show(*(Line((equation(self.label(level, Sym("x")), self.formula(level)),)) for level in levels))

    def say_brackets(self, block: str) -> bool:
        """Explains the brackets, the first time in full. Returns whether there is a line load."""
        loaded = bool(self.system.line_loads)
        bracket = Scripted(Wrap("angle", lower(notation("x - a"))), None, name_box("n"))
        self.sheet.say(block, first=self.sheet.first("brackets"), loaded=loaded, bracket=bracket)
        return loaded

    def _show_steps(self) -> None:
        sheet, nodes = self.sheet, self.beam.nodes
        stretches = [
            (nodes[start], nodes[end], sheet.symbolic(-self.ratios[start] * symbol("M")))
            for start, end in pairwise([0, *self.steps, len(self.ratios)])
        ]
        sheet.say("stepped", left=self.label("curvature", None), stretches=stretches)
        for step in self.steps:
            arm = add([Sym("x"), negate(sheet.formula(self.beam.places[step]))])
            terms = add(
                sheet.product(sheet.formula(sheet.resolve(factor)), *_power(arm, n))
                for factor, _, n in self._moved(self.terms["M"], step)
            )
            change = sheet.symbolic(self.ratios[step - 1] - self.ratios[step])
            sheet.say("step", node=nodes[step], arm=arm, change=change)
            sheet.show(
                Line(
                    (equation(StandsFor(self.function("M", Sym("x")), terms), terms),),
                    sheet.lead("before", node=nodes[step]),
                )
            )
        sheet.say("curvature")
        self.show("curvature")

    def integrate(self) -> None:
        if self.steps:
            self._show_steps()
        self.sheet.say(
            "integrate",
            kinks=[Sym(self.unknowns[Ask(node, KINK)].name) for node in self.beam.hinges],
            left=self.label("curvature", None),
            stepped=bool(self.steps),
        )
        self.show("slope", "w")

    def work(self) -> None:
        """Prints the way from the load to the finished line, with all unknowns found at the end."""
        sheet = self.sheet
        sheet.heading("forces_in_brackets")
        loaded = self.say_brackets("brackets")
        self.show(*(["q"] if loaded else []), "Q", "M")
        sheet.heading("integration")
        self.integrate()
        sheet.heading("conditions")
        sheet.say("state_conditions")
        state_conditions(sheet, self.conditions)
        sheet.say("eliminate")
        show_elimination(sheet, self.conditions, eliminate(self.conditions, [*self.unknowns.values(), *self.constants]))
        sheet.heading("line")
        self.show("Q", "M", "w")

    def define_functions(self) -> None:
        """What the printed q(x), Q(x), M(x) and w(x) stand for. Call it when all unknowns are defined."""
        for level in ("q", "Q", "M", "w"):
            ends = [place > X for place in self.beam.places[1:-1]]
            pieces = [self.sheet.resolve(each) for each in self.pieces(level)]
            self.sheet.functions[self.function(level, ZERO).name] = (
                X,
                sympy.Piecewise(*zip(pieces, [*ends, True], strict=True), evaluate=False),
            )

    def pieces(self, level: str) -> list[Expr]:
        scale = self.stiffness if level == "w" else 1
        return [self.sheet.resolve(self.polynomial(level, index) / scale) for index in range(len(self.beam.members))]

    def reading(self, ask: Ask) -> tuple[Expr, list[Formula]]:
        """The rule for a section force or a movement, and the steps that show it."""
        level, _, member, side = self.beam.place_of(ask)
        node = member + side
        rule, filled = self.at(level, node, side), self.filled(level, node, side)
        place = self.sheet.formula(self.beam.places[node])
        if level in ("Q", "M"):
            return rule, [StandsFor(self.function(level, place), filled), filled]
        filled = self.sheet.over(filled, self.named_stiffness)
        shown = StandsFor(self.function(level, place), filled)
        return (
            (rule / self.stiffness, [shown, filled])
            if level == "w"
            else (-rule / self.stiffness, [Neg(shown), Neg(filled)])
        )

    def trace(self, name: str, ask: Ask) -> Expr:
        """Gives marking the rule of a section force or a movement, and returns its symbol."""
        place = self.beam.place_of(ask)
        rule = place.sign * self.traced.at(place.quantity, place.node, place.side)
        return self.sheet.steps.trace(name, rule / self.traced.stiffness if is_movement(ask) else rule, work=1.5)

    def offer_unknowns(self) -> None:
        """Offers the reactions and the constants as checkpoints."""
        sheet = self.sheet
        for ask, unknown in self.unknowns.items():
            if ask.is_reaction:
                words = CHECKPOINTS(
                    "in_state", phrase=phrase(sheet.posed, ask, Sym(unknown.name)), quantity=ask.quantity, state="given"
                )
                sheet.offer(unknown.name, unit_of(ask), words, ask=ask, about=ask)
        for constant, level, unit in zip(self.constants, ("slope", "w"), ("kNm^2", "kNm^3"), strict=True):
            sheet.offer_named(constant.name, unit, "constant", meaning=self.label(level, ZERO))

    def record_routes(self, asked: Sequence[str], further: Mapping[str, Sequence[Expr]] | None = None) -> None:
        """Records how a student goes on from the unknowns in the boxes, with the conditions that are still needed.

        `further` has more rules for some of the answers.
        """
        unknowns, residuals = [*self.unknowns.values(), *self.constants], [each.left for each in self.conditions]
        statics = 2 + len(self.beam.hinges)
        orders = (
            residuals,
            [residuals[1], residuals[0], *residuals[2:]],
            [*residuals[2:], *residuals[:2]],
            [*residuals[:statics], *residuals[: statics - 1 : -1]],
        )
        found: dict[tuple[object, ...], Mapping[Expr, Expr]] = {}
        for index, name in enumerate(asked):
            left = tuple(unknown for unknown in unknowns if unknown.name not in asked[:index])
            taken: list[dict[str, Expr]] = []
            for number, order in enumerate(orders if len(left) < len(unknowns) else ()):
                if (left, number) not in found:
                    found[left, number] = solve_in_order(order, left)
                rules = {unknown.name: rule for unknown, rule in found[left, number].items()}
                if rules not in taken:
                    taken.append(rules)
                    self.sheet.detour(rules, only=name)
                    for rule in (further or {}).get(name, ()):
                        self.sheet.detour(rules | {name: rule}, only=name)
