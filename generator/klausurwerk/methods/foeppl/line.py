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
    Sum,
    Sym,
    add,
    integer,
    multiply,
    negate,
)
from klausurwerk.algebra.parser import notation
from klausurwerk.algebra.symbolic import Expr, is_unwieldy, symbol, tidy
from klausurwerk.document.tree import Line
from klausurwerk.mechanics.directions import Direction
from klausurwerk.mechanics.structure import KINK, Ask, Structure
from klausurwerk.methods.foeppl.brackets import MOMENT_ORDERS, Brackets, BracketTerm, X
from klausurwerk.typeset.boxes import Scripted, Wrap
from klausurwerk.typeset.lower import lower, name_box
from klausurwerk.working.beam_line import BeamLine
from klausurwerk.working.conditions import Condition, define_unknowns, eliminate
from klausurwerk.working.elimination import Elimination, row_of, solve_in_order, sum_of
from klausurwerk.working.fit import MisfitError
from klausurwerk.working.frame.naming import StateMark, force_name, movement_name
from klausurwerk.working.frame.sheet import FrameSheet, is_movement
from klausurwerk.working.notation import equation

_MOST_PRODUCTS = 4  # that fit on one line


def _power(base: Formula, order: int) -> list[Formula]:
    """As a list of factors, which is empty for the order 0."""
    return [] if order == 0 else [base if order == 1 else Power(base, integer(order))]


def _grouped_sum(sheet: FrameSheet, terms: Sequence[Expr]) -> Formula:
    """The sum with the numbers of like terms side by side in one pair of parentheses."""
    numbers: dict[Expr, list[Expr]] = {}
    for number, symbols in (term.as_coeff_Mul() for term in terms):
        numbers.setdefault(symbols, []).append(number)
    return add(
        multiply([add(map(sheet.formula, own)), sheet.formula(symbols)]) if own[1:] else sheet.formula(own[0] * symbols)
        for symbols, own in numbers.items()
    )


class FoepplLine(Brackets):
    """The loads of the beam's structure may hold symbols that are found later.

    A `mark` tells several lines on one sheet apart, and `posed` is this one's structure as it is shown.
    `traced` is the same for marking, if that is not the sheet's.

    The unknowns are defined all at once. `solving` has those that the page has found so far, and `pending` those of
    them that it has only in terms of others.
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
        self.all_unknowns = [*unknowns.values(), *constants]
        self.solving, self.pending = Elimination(self.all_unknowns), list[Expr]()

    @property
    def degree(self) -> int:
        """The degree of static indeterminacy."""
        return len(self.unknowns) - 2 - 2 * len(self.beam.hinges)

    @property
    def held(self) -> list[tuple[str, int]]:
        """Each level that a support makes zero, with the number of its node."""
        ways: tuple[tuple[Direction, str], ...] = (("z", "w"), ("phi", "slope"))
        nodes = enumerate(self.beam.nodes)
        return [(level, index) for index, node in nodes for way, level in ways if self.beam.holds(node, way)]

    def define_unknowns(self, *, reactions_first: bool = False) -> None:
        """Defines the reactions, kinks and constants by the conditions, and prints nothing."""
        groups = [(self.conditions, self.all_unknowns)]
        if reactions_first:
            reactions = [unknown for ask, unknown in self.unknowns.items() if ask.is_reaction]
            others, count = [each for each in self.all_unknowns if each not in reactions], len(reactions)
            groups = [(self.conditions[:count], reactions), (self.conditions[count:], others)]
        for conditions, unknowns in groups:
            define_unknowns(self.sheet, conditions, eliminate(conditions, unknowns))

    def open_in(self, expr: Expr) -> list[Expr]:
        """The unknowns that are left in an expression when all that the page has found is put in."""
        return self.solving.open_in(row_of(expr, self.all_unknowns))

    def is_open(self, unknown: Expr) -> bool:
        return bool(self.solving.open_in({unknown: 1}))

    def solve(self, residual: Expr) -> Expr:
        """Sets an expression to zero, and returns the unknown that this gives."""
        return self.solving.use(row_of(residual, self.all_unknowns))

    def so_far(self, expr: Expr) -> Expr:
        """The expression with the values that the page has found. A long fraction of sums keeps its name."""
        known = (each for each in self.solving.found if expr.has(each) and not self.is_open(each))
        values = {each: tidy(sum_of(self.solving.rule(each))) for each in known}
        return tidy(sympy.S(expr.xreplace({each: value for each, value in values.items() if not is_unwieldy(value)})))

    def function(self, level: str, place: Formula | None) -> At:
        """Such as Q(x) or w'(l)."""
        order = {"slope": 1, "curvature": 2}.get(level, 0)
        return At(StateMark().on("w" if order else level, self.mark.raised), order, place)

    def _collected(self, level: str, last: int) -> list[BracketTerm]:
        """The terms that start up to a node, with like ones added if they are known. The constants come last."""
        collected: dict[object, BracketTerm] = {}
        terms = sorted(self._active(level, last), key=lambda term: (term.factor.has(*self.constants), term.node))
        for index, (factor, node, order) in enumerate(terms):
            known = self.so_far(factor)
            key = index if {free.name for free in known.free_symbols} - {*self.sheet.givens.names} else (node, order)
            collected[key] = BracketTerm(known + (collected[key].factor if key in collected else 0), node, order)
        return [term for term in collected.values() if term.factor != 0]

    def filled(self, level: str, node: int, side: int = 0) -> Formula:
        """`at` with the numbers put in, term by term. In a long sum, each term is multiplied out."""
        sheet, places = self.sheet, self.beam.places
        products, values = [], []
        for factor, start, order in self._collected(level, node - side):
            if (arm := sheet.resolve(places[node] - places[start])) != 0 or not order:
                products.append(sheet.product(sheet.formula(factor), *_power(sheet.formula(arm), order)))
                values += sympy.Add.make_args(tidy(factor * arm**order))
        return _grouped_sum(sheet, values) if len(products) > _MOST_PRODUCTS else add(products)

    def label(self, level: str, place: Formula | None) -> Formula:
        function = self.function(level, place)
        return Product((self.named_stiffness, function)) if level in ("curvature", "slope", "w") else function

    def formula(self, level: str) -> Formula:
        """A level in brackets, with the unknowns as far as they are known.

        A bracket that starts at the right end is never open.
        """
        sheet, written = self.sheet, []
        for factor, node, order in self._collected(level, len(self.beam.members) - 1):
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
                kind == "support" and self.degree > 0,
            )
            return Condition(reason, stated, value, sympy.S.Zero, self.traced.at(level, node), compatibility)

        yield from (condition("beyond", level, last) for level in ("Q", "M"))
        yield from (condition("hinge", "M", self.beam.nodes.index(node)) for node in self.beam.hinges)
        yield from (condition("support", level, node) for level, node in self.held)

    def show(self, *levels: str) -> None:
        self.sheet.show(*(Line((equation(self.label(level, Sym("x")), self.formula(level)),)) for level in levels))

    def show_forces(self, *, with_shear: bool = False) -> None:
        """Prints M(x), after the line load and perhaps Q(x)."""
        loaded = bool(self.system.line_loads)
        bracket = Scripted(Wrap("angle", lower(notation("x - a"))), None, name_box("n"))
        block = "brackets" if with_shear else "moment_line"
        self.sheet.say(block, first=self.sheet.first("brackets"), loaded=loaded, bracket=bracket)
        self.show(*(["q"] if loaded else []), *(["Q"] if with_shear else []), "M")

    def _show_steps(self) -> None:
        sheet, nodes = self.sheet, self.beam.nodes
        stretches = [
            (nodes[start], nodes[end], sheet.symbolic(-self.ratios[start] * symbol("M")))
            for start, end in pairwise([0, *self.steps, len(self.ratios)])
        ]
        sheet.say("stepped", left=self.label("curvature", None), stretches=stretches)
        for step in self.steps:
            arm = add([Sym("x"), negate(sheet.formula(self.beam.places[step]))])
            change = sheet.symbolic(self.ratios[step - 1] - self.ratios[step])
            sheet.say("step", node=nodes[step], arm=arm, change=change)
            sheet.run_on()
            for block, last in (("before", step - 1), ("after", step)):
                powers = self.polynomial("curvature", last, X + self.beam.places[step])
                terms = add(
                    sheet.product(sheet.formula(self.so_far(powers.coeff(X, order))), *_power(arm, order))
                    for order in MOMENT_ORDERS
                )
                shown = StandsFor(self.label("curvature", Sym("x")), terms)
                sheet.show(Line((equation(shown, terms),), sheet.lead(block, node=nodes[step])))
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
        has_steps = isinstance(filled, Sum) or filled != self.sheet.formula(self.so_far(rule))
        if level in ("slope", "w"):
            rule, filled = rule / self.stiffness, self.sheet.over(filled, self.named_stiffness)
        steps: list[Formula] = [StandsFor(self.function(level, place), filled), *([filled] if has_steps else [])]
        return (-rule, list(map(Neg, steps))) if level == "slope" else (rule, steps)

    def trace(self, name: str, ask: Ask) -> Expr:
        """Gives marking the rule of a section force or a movement, and returns its symbol."""
        place = self.beam.place_of(ask)
        rule = place.sign * self.traced.at(place.quantity, place.node, place.side)
        return self.sheet.steps.trace(name, rule / self.traced.stiffness if is_movement(ask) else rule, work=1.5)

    def record_routes(self, asked: Sequence[str], further: Mapping[str, Sequence[Expr]] | None = None) -> None:
        """Records how a student goes on from the unknowns in the boxes, with the conditions that are still needed.

        `further` has more rules for some of the answers.
        """
        unknowns, residuals = self.all_unknowns, [each.left for each in self.conditions]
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
