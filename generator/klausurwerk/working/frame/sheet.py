"""The worksheet for a general structure. It calculates in plain numbers for kN and m, or else in the given symbols."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

import sympy

from klausurwerk.algebra.arrange import arrange
from klausurwerk.algebra.formula import (
    ONE,
    ZERO,
    Formula,
    Frac,
    Neg,
    Sum,
    Sym,
    multiply,
    negate,
    substitute,
    symbol_names,
)
from klausurwerk.algebra.numbers import decimal, is_exact
from klausurwerk.algebra.symbolic import Expr, expand, fraction, is_unwieldy, symbol, tidy
from klausurwerk.course import shown_unit
from klausurwerk.document.tree import Line, Paragraph, Text
from klausurwerk.mechanics.solver import Solution
from klausurwerk.mechanics.structure import KINK, Ask, Structure
from klausurwerk.problem_files.brief import Brief
from klausurwerk.typeset.boxes import Box
from klausurwerk.working.asking import Asker, sign_of
from klausurwerk.working.conventions import is_drawn
from klausurwerk.working.fit import as_taught
from klausurwerk.working.frame.prepare import posed, suits_plain_numbers
from klausurwerk.working.notation import equation, in_decimals, quantity, quantity_in
from klausurwerk.working.problem import Answer, Definition, Part
from klausurwerk.working.tracing import Tracing
from klausurwerk.working.worksheet import Worksheet

UNITS = {"RM": "kNm", "M": "kNm", "ux": "mm", "uz": "mm", "phi": "rad", KINK: "rad"}


def unit_of(ask: Ask) -> str:
    return UNITS.get(ask.quantity, "kN")


def is_movement(ask: Ask) -> bool:
    return ask.quantity in ("ux", "uz", "phi", KINK)


class FrameSheet(Worksheet):
    """`posed` is the structure as the sheet shows it, and `structure` the same with all that is known put in.

    Work is multiplied by the `reference` stiffness, which is the largest EI, or in a truss the largest EA. Without
    `scaled`, or if nothing bends or stretches, that is 1.
    """

    def __init__(
        self,
        name: str,
        structure: Structure,
        brief: Brief,
        *,
        scaled: bool = True,
        alphas: bool = False,
        reference: str = "",
        shared: tuple[str, ...] = (),
    ) -> None:
        self.posed = as_taught(posed(structure, brief, alphas=alphas))
        super().__init__(
            name,
            self.posed.givens,
            in_plain_numbers=suits_plain_numbers(
                self.posed, keep=(not scaled and not any(map(is_movement, brief.asks))) or alphas
            ),
            brief=brief,
            shared=(*shared, "frame"),
        )
        self.structure = self.posed.mapped(self.resolve)
        self.exact = Solution(self.structure)
        self.tracing = Tracing(self.steps, self.posed, self.structure)
        self.traced = self.tracing.structure
        self.asker = Asker(self.posed)
        self.parts: list[Part] = []
        self.primary_notes: tuple[Text, ...] = ()  # what a checkpoint on the primary system rests on
        self.said: set[object] = set()
        self.small_units: dict[str, str] = {}  # in place of the usual ones, for a light structure
        self.stiffness = "EI" if any(member.EI is not None for member in self.posed.members.values()) else "EA"
        self.reference, self.reference_name, self.posed_reference = sympy.S.One, "", sympy.S.One
        found = [value for member in self.posed.members.values() if (value := getattr(member, self.stiffness))]
        if scaled and found:
            own = symbol(reference or f"{self.stiffness}_c")
            self.posed_reference = own if own.name in self.givens.names else max(found, key=self.givens.sample)
            self.reference = self.resolve(self.posed_reference)
            plain = self.posed_reference.is_Symbol and (len(set(found)) == 1 or self.posed_reference == own)
            self.reference_name = self.posed_reference.name if plain else own.name
            if not plain:
                self.define(own.name, self.reference)

    @property
    def scale(self) -> dict[str, Any]:
        """For the wording: the reference stiffness, and what it stands for unless it is a given itself."""
        own = self.reference_name in ("", *self.givens.names)
        return {
            "stiffness": self.reference_name and Sym(self.reference_name),
            "value": None if own else in_decimals(self.posed_reference),
        }

    def first(self, topic: object) -> bool:
        """True once for each topic, so that nothing is explained twice."""
        new = topic not in self.said
        self.said.add(topic)
        return new

    def run_on(self) -> None:
        """Joins the sentences that were said last into one paragraph."""
        while len(self.blocks) > 1:
            first, second = self.blocks[-2:]
            if not (isinstance(first, Paragraph) and isinstance(second, Paragraph)):
                return
            self.blocks[-2:] = [replace(second, text=(*first.text, " ", *second.text), title=first.title)]

    def resolve(self, expr: Expr) -> Expr:
        expr = sympy.S(expr)
        expr = sympy.S(expr.xreplace({s: self.values[s.name] for s in expr.free_symbols if s.name in self.values}))
        if expr.free_symbols:
            expr = self.givens.value(expr) if self.in_plain_numbers else sympy.S(expr.xreplace(self.givens.relations))
        return expr if expr.is_Rational else tidy(expr)

    def formula(self, expr: Expr, *, pulled: bool = False) -> Formula:
        expr = sympy.S(expr)
        if self.in_plain_numbers:
            return arrange(expr, decimals=not expr.has(sympy.pi)) if expr.free_symbols else decimal(fraction(expr))
        return super().formula(expr, pulled=pulled)

    symbolic = staticmethod(arrange)

    def over(self, formula: Formula, stiffness: Formula) -> Formula:
        """The formula divided by a stiffness, which stands in front unless it is put in as a number."""
        if formula == ZERO:
            return ZERO
        return multiply(
            [Frac(ONE, self.filled(stiffness) if self.in_plain_numbers else stiffness), formula],
            dotted=not isinstance(formula, Sum),
        )

    def number(self, expr: Expr) -> Formula:
        """An expression's value, unless that is a long fraction of sums and has a name."""
        expr = sympy.S(expr)
        if expr.is_Pow and expr.base.is_Integer and expr.exp == -1:
            return arrange(expr.doit())
        if not self.in_plain_numbers and any(is_unwieldy(self.values.get(free.name, 0)) for free in expr.free_symbols):
            short = {free: self.values[free.name] for free in expr.free_symbols if free.name in self.values}
            return arrange(expand(expr.xreplace({free: each for free, each in short.items() if not is_unwieldy(each)})))
        if (
            not self.in_plain_numbers
            and is_unwieldy(expr)
            and (names := [name for name, value in self.values.items() if value == expr])
        ):
            return Sym(names[-1])
        return self.formula(self.resolve(expr))

    def filled(self, formula: Formula) -> Formula:
        return substitute(formula, {name: self.number(symbol(name)) for name in symbol_names(formula)})

    def with_numbers(self, formula: Formula) -> list[Formula]:
        """The step that has the numbers put in, or no step if the problem is not one of plain numbers."""
        return [self.filled(formula)] if self.in_plain_numbers else []

    def product(self, *factors: Expr | Formula) -> Formula:
        """The product as one writes it: with one sign in front of all, and without the ones."""
        formulas = [each if isinstance(each, Formula) else self.number(each) for each in factors]
        formulas = [
            Neg(Sum(tuple(map(negate, each.terms))))
            if isinstance(each, Sum) and all(isinstance(term, Neg) for term in each.terms)
            else each
            for each in formulas
        ]
        if ZERO in formulas:
            return ZERO
        sizes = multiply((each.operand if isinstance(each, Neg) else each for each in formulas), dotted=True)
        return negate(sizes) if len([each for each in formulas if isinstance(each, Neg)]) % 2 else sizes

    def is_rounded(self, value: Expr) -> bool:
        return self.in_plain_numbers and not all(
            is_exact(fraction(term.as_independent(*term.free_symbols, as_Add=False)[0] if term.free_symbols else term))
            for term in sympy.Add.make_args(value)
        )

    def line(self, name: str, *steps: Formula | str, unit: str | None = None, lead: Box | None = None) -> Line:
        """name = steps = value. With a `unit`, even an empty one, it is a result that may have a box."""
        value = self.values[name]
        if unit is None:
            return Line((equation(Sym(name), *steps, self.formula(value), rounded=self.is_rounded(value)),), lead)
        unit = self.small_units.get(unit, unit)
        if self.numeric and is_unwieldy(value):
            return Line(
                (equation(Sym(name), *steps, self.formula(value), self.outcome(name, unit), rounded=True),),
                lead,
                answer=name,
            )
        if self.in_plain_numbers and steps and steps[-1] == self.formula(value):
            steps = steps[:-1]
        adds_results = (
            bool(steps) and isinstance(last := steps[-1], Sum) and all(isinstance(t, Sym) for t in last.terms)
        )
        if self.in_plain_numbers and unit == "mm" and self.numeric and value != 0 and not adds_results:
            steps = (*steps, quantity(value, "m"))
        elif self.in_plain_numbers and shown_unit(unit) != unit and self.numeric and value != 0:
            steps = (*steps, quantity_in(value, unit))
        return replace(self.result(name, *steps, unit=unit), lead=lead)

    def box(self, name: str, ask: Ask, weight: int) -> Answer:
        """The box for a quantity of the structure, which the solver has to confirm."""
        self.confirm(str(ask), self.values[name], self.exact[ask])
        unit = self.small_units.get(unit_of(ask), unit_of(ask))
        return self.answer(name, weight, unit, ask=None if ask.quantity == KINK else ask, about=ask)

    def pose(
        self,
        block: str,
        answers: Iterable[Answer],
        *,
        signs: Sequence[Ask] = (),
        title: Text = (),
        definitions: Sequence[Definition] = (),
        **values: Any,
    ) -> None:
        """Adds a part, unless it has no box. It states the signs that neither the figure nor an earlier part gives.

        `signs` are further quantities whose convention it needs. `title` and `definitions` are those of a `Part`.
        """
        if not (boxes := tuple({each.name: each for each in answers}.values())):
            return
        values |= {"labels": [each.label for each in boxes], "phrases": self.asker.phrases(boxes)}
        text, defined = self.posing(block, **values), list(definitions)
        for ask in (*signs, *(each.about for each in boxes if each.about and not is_drawn(each.about))):
            if sentence := self.asker.signs([ask]):
                text += sentence
                defined.append(Definition(sign_of(ask), frozenset([ask.quantity])))
            else:
                self.rest_on(sign_of(ask), [each.name for each in boxes])
        self.parts.append(Part(text, boxes, title, tuple(defined)))

    def rest_on(self, text: Text, names: Sequence[str]) -> bool:
        """Notes that the named answers need the definition with this text. Returns whether a part has it."""
        for index, part in enumerate(self.parts):
            if any(each.text == text for each in part.definitions):
                wider = (
                    Definition(text, each.needed_by.union(names)) if each.text == text else each
                    for each in part.definitions
                )
                self.parts[index] = replace(part, definitions=tuple(wider))
                return True
        return False

    def share_definitions(self) -> None:
        """Lets the checkpoints rest on what the parts have defined, instead of saying it again."""
        for name, each in self._checkpoints.items() if not self.brief.parts else ():
            notes = tuple(note for note in each.notes if not self.rest_on(note, [name]))
            self._checkpoints[name] = replace(each, notes=notes)
