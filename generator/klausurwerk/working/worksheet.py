"""The paper on which a method works. It collects the printed steps, and keeps the record of what they define."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from typing import Any

import sympy

from klausurwerk.algebra.arrange import arrange, factored
from klausurwerk.algebra.cancelling import cancelled
from klausurwerk.algebra.condense import condensed, is_rough
from klausurwerk.algebra.evaluate import DimensionError, evaluate, unit_value
from klausurwerk.algebra.formula import At, Formula, StandsFor, Sym, substitute
from klausurwerk.algebra.givens import Givens
from klausurwerk.algebra.parser import notation
from klausurwerk.algebra.plain import unstacked
from klausurwerk.algebra.symbolic import Expr, fraction, symbol, to_sympy
from klausurwerk.course import shown_unit
from klausurwerk.document.tree import (
    Block,
    Display,
    Figures,
    Heading,
    Item,
    Items,
    Line,
    Paragraph,
    Strong,
    Text,
    lines_of,
)
from klausurwerk.document.wording import Wording
from klausurwerk.drawing.scene import Scene
from klausurwerk.errors import MismatchError
from klausurwerk.mechanics.structure import Structure
from klausurwerk.problem_files.brief import Brief
from klausurwerk.typeset.boxes import Box, row, words
from klausurwerk.working.asking import load_notes, own_parts, own_solutions
from klausurwerk.working.components import components
from klausurwerk.working.members.parts import MemberEnding, with_notes
from klausurwerk.working.notation import equation, given_quantity, is_rounded, quantity
from klausurwerk.working.problem import Answer, Checkpoint, Choice, Part, Problem
from klausurwerk.working.record import Record

_AGREEMENT = 1e-20
CHECKPOINTS = Wording("templates/checkpoints.j2")


class Worksheet(Record):
    """A method defines each quantity, prints its line, confirms it, and ends with `problem`.

    >>> from klausurwerk.algebra.givens import measured
    >>> givens = Givens((measured("F", 12, "kN"), measured("l", 3, "m")))
    >>> sheet = Worksheet("thermal-bar", givens)  # the name of its wording files in templates/ and solutions/
    >>> sheet.show(sheet.calculate("M", "F l/4", "kNm"))
    >>> sheet.confirm("M", sheet.values["M"], 9)  # against a second route
    >>> sheet.answer("M", weight=2, unit="kNm").exact
    9
    """

    def __init__(
        self,
        name: str,
        givens: Givens,
        *,
        in_plain_numbers: bool = False,
        brief: Brief | None = None,
        shared: tuple[str, ...] = (),
    ) -> None:
        """`in_plain_numbers` says that the lengths are numbers. Wording that `name` lacks is taken from `shared`."""
        super().__init__(givens)
        self.in_plain_numbers, self.brief = in_plain_numbers, brief or Brief()
        self.posing, self.wording = (
            Wording(*(f"{folder}/{each}.j2" for each in (name, *shared))) for folder in ("templates", "solutions")
        )
        self.numeric = givens.numeric
        self.rounds = False  # whether results with awkward numbers are condensed, and printed with decimals
        self.has_components = False  # whether the method has resolved the inclined forces itself
        self.blocks: list[Block] = []
        self.box_notes: dict[str, list[Text]] = {}  # the sentences that a box about a member rests on
        # For each member whose line the method has integrated: the names of EI w and w, and x at the member's start
        self.beam_lines: dict[str, tuple[str, str, Expr]] = {}
        self._printed: dict[str, Formula] = {}
        self._checkpoints: dict[str, Checkpoint] = {}

    def heading(self, block: str, /, answer: str | None = None, **values: Any) -> None:
        self.blocks.append(Heading(self.wording(block, **values), answer=answer))

    def say(self, block: str, /, **values: Any) -> None:
        if text := self.wording(block, **values):
            self.blocks.append(Paragraph(text, leads_on=isinstance(text[-1], str) and text[-1].endswith(":")))

    def show(self, *lines: Line) -> None:
        """Prints equations. They join those just before, if both or neither have words in front."""
        last = self.blocks[-1] if self.blocks else None
        if lines and isinstance(last, Display) and bool(last.lines[-1].lead) == bool(lines[0].lead):
            self.blocks[-1] = Display((*last.lines, *lines))
        elif lines:
            self.blocks.append(Display(lines))

    def draw(self, *scenes: Scene) -> None:
        if self.blocks and isinstance(last := self.blocks[-1], Paragraph):
            self.blocks[-1] = replace(last, leads_on=True)
        self.blocks.append(Figures(scenes))

    def lead(self, block: str, /, **values: Any) -> Box:
        """What stands in front of an equation."""
        return row(
            *(
                words(part) if isinstance(part, str) else part
                for part in self.wording(block, **values)
                if not isinstance(part, Strong)
            )
        )

    def formula(self, expr: Expr, *, pulled: bool = False) -> Formula:
        """An expression as printed: in fractions, unless those get unwieldy in a problem of plain numbers."""
        unwieldy = any(number.q > 999 for number in sympy.S(expr).atoms(sympy.Rational))
        return (factored if pulled else arrange)(
            expr, decimals=(unwieldy and self.in_plain_numbers) or self.is_rough(expr)
        )

    def is_rough(self, expr: Expr) -> bool:
        return self.rounds and is_rough(expr)

    def choice(self, name: str, choice: Choice, weight: int, text: Text) -> Answer:
        """Prints the sentence that gives the right option."""
        self.blocks.append(Items((Item("", text, answer=name),)))
        return Answer(name, None, None, weight, choice=choice)

    def result(self, name: str, *steps: Formula | str, unit: str, label: Formula | None = None) -> Line:
        """label = steps = exact result, and in a numeric problem = values put in = number.

        A multiple of a single given needs no step with its value put in.
        """
        exact = self.values[name]
        sides = [label or Sym(name), *steps, self.formula(exact)]
        value = self.givens.value(exact)
        if value.free_symbols or value == 0:
            return Line((equation(*sides, rounded=self.is_rough(exact)),), answer=name)
        if len(exact.free_symbols) > 1 and self.numeric:
            sides.append(self._filled(self.formula(exact), unit))
        elif unit and not exact.free_symbols:
            sides.pop()
        if sides[-1] == quantity(value, unit):
            sides.pop()
        return Line((equation(*sides, quantity(value, unit), rounded=is_rounded(value, unit)),), answer=name)

    def _filled(self, formula: Formula, unit: str) -> Formula:
        """The formula with the values put in. Units are left out where plain numbers in the model would spoil them."""
        filled = substitute(formula, self._given_values())
        with suppress(DimensionError):
            if evaluate(filled, {}).dimension == unit_value(unit).dimension:
                return filled
        return substitute(
            formula, {name: given_quantity(self.givens.value(symbol(name)), "") for name in self.givens.names}
        )

    def measure(self, expr: Expr, unit: str) -> Formula:
        """A value as a number with its unit, or else in the given symbols."""
        value = self.givens.value(expr)
        return self.formula(expr) if value.free_symbols or value == 0 else quantity(value, unit)

    def outcome(self, name: str, unit: str) -> Formula:
        return self.measure(self.values[name], unit)

    def calculate(
        self,
        name: str,
        rule: Formula | str,
        unit: str,
        lead: Box | None = None,
        value: Expr | None = None,
        where: Mapping[str, tuple[Expr, str]] | None = None,
    ) -> Line:
        """Define a quantity by a formula in givens and earlier results: formula = values put in = result.

        `value` is a simpler form of the result, where the method knows one. `where` has the value and the unit of
        each further letter in the formula.
        """
        formula, where = notation(rule) if isinstance(rule, str) else rule, where or {}
        expr = to_sympy(formula, {letter: size for letter, (size, _) in where.items()})
        letters = {letter: self.measure(self.worked(sympy.S(size)), own) for letter, (size, own) in where.items()}
        filled = substitute(formula, self._given_values() | self._printed | letters)
        if not self.numeric:
            filled = cancelled(unstacked(filled))
        return self.derive(
            name, expr, StandsFor(formula, filled) if where else formula, filled, unit=unit, lead=lead, value=value
        )

    def derive(
        self, name: str, expr: Expr, *steps: Formula, unit: str, lead: Box | None = None, value: Expr | None = None
    ) -> Line:
        """Like `calculate`, for a rule whose steps are written already."""
        worked = self._put_in(expr)
        if self.rounds:
            value = self.worked(expr) if value is None or self.numeric else condensed(value)
        elif value is None:
            roots = (
                power for power in worked.atoms(sympy.Pow) if power.exp == sympy.S.Half and not power.base.is_Rational
            )
            value = worked.xreplace({power: self.givens.root(power.base) for power in roots})
        self.confirm(name, value, worked, 1e-12 if self.rounds else _AGREEMENT)
        value = self.define(name, expr, value if self.rounds else self.givens.reduce(value))
        rounded = self.is_rough(value) if value.free_symbols else value != 0 and is_rounded(value, unit)
        return Line((equation(Sym(name), *steps, self.recall(name, unit), rounded=rounded),), lead=lead, answer=name)

    def _put_in(self, expr: Expr) -> Expr:
        return sympy.S(expr.xreplace({free: self._operand(free.name) for free in expr.free_symbols}))

    def worked(self, expr: Expr) -> Expr:
        """Like `resolve`, but condensed, and a number if the problem is one of numbers."""
        return condensed(self.givens.value(self._put_in(expr)) if self.numeric else self._put_in(expr))

    def recall(self, name: str, unit: str) -> Formula:
        """A result as `calculate` puts it in from now on."""
        self._printed[name] = self.outcome(name, unit)
        return self._printed[name]

    def printed(self, name: str) -> Formula:
        """The result of `calculate`, as it was printed."""
        return self._printed[name]

    def given(self, expr: Expr) -> Formula:
        """An expression in the givens, with their values and units put in."""
        return substitute(arrange(expr), self._given_values())

    def _operand(self, name: str) -> Expr:
        if name in self.values:
            return self.values[name]
        return self.givens.value(symbol(name)) if self.numeric else self.givens.reduce(symbol(name))

    def _given_values(self) -> dict[str, Formula]:
        if not self.numeric:
            return {item.name: arrange(item.relation) for item in self.givens.items if item.relation is not None}
        return {
            item.name: given_quantity(self.givens.value(symbol(item.name)), item.unit) for item in self.givens.items
        }

    def confirm(self, what: str, by_hand: Expr, second: Expr, tolerance: float = _AGREEMENT, scale: float = 0) -> None:
        """Stop unless the second route gives the same. A value that may be zero needs a `scale`."""
        first, other = (fraction(self.givens.sample(sympy.S(value))) for value in (by_hand, second))
        if abs(first - other) > tolerance * max(float(abs(first)), float(abs(other)), scale):
            raise MismatchError(
                f"{what} is {float(first):.6g} by the hand method but {float(other):.6g} by the second route"
            )

    def answer(
        self, name: str, weight: int | Fraction, unit: str = "", label: Formula | None = None, **more: Any
    ) -> Answer:
        variable = self.functions[name][0].name if name in self.functions else None
        label = label or (At(name, 0, Sym(variable)) if variable else Sym(name))
        more.setdefault("about", more.get("ask"))
        return Answer(name, label, self.values[name], weight, shown_unit(unit), variable=variable, **more)

    def offer(self, name: str, unit: str, words: Text, notes: Sequence[Text] = (), **more: Any) -> None:
        """Offers a defined quantity as a checkpoint.

        The `words` and `notes` must define it for a student who has only the sheet; see `Checkpoint`.
        """
        answer = Answer(name, Sym(name), None, 0, unit, **more)
        self._checkpoints.setdefault(name, Checkpoint(answer, words, tuple(filter(None, notes))))

    def offer_named(self, name: str, unit: str, block: str, /, **values: Any) -> None:
        """Like `offer`, with the words of a block in templates/checkpoints.j2."""
        self.offer(name, unit, CHECKPOINTS(block, label=Sym(name), **values))

    def _offered(self, asked: Sequence[str]) -> tuple[Checkpoint, ...]:
        return tuple(
            replace(
                each,
                answer=replace(self.answer(name, 0, each.answer.unit), ask=each.answer.ask, about=each.answer.about),
            )
            for name, each in self._checkpoints.items()
            if name not in asked
        )

    def stated(self, description: Text, facts: Text) -> Text:
        """The statement. A lecturer's own text replaces the description, but not the facts that the answers need."""
        return (*((self.brief.text,) if self.brief.text else description), " ", *facts)

    def problem(
        self,
        statement: Sequence[Block],
        parts: Sequence[Part],
        structure: Structure | None = None,
        appendix: tuple[Block, ...] = (),
        *,
        own_order: bool = False,
        **titled: Any,
    ) -> Problem:
        """Ends a method, and returns its problem.

        `own_order` says that a lecturer has chosen the order of the parts.
        """
        is_answered = any(each.of_member for part in parts for each in part.answers)
        if structure and self.brief.member_asks and not is_answered:
            parts = MemberEnding(self, structure, parts).parts([each.answer for each in self._checkpoints.values()])
        if self.brief.parts and structure:
            parts = list(own_parts(structure, self.brief.parts, [each for part in parts for each in part.answers]))
            self.blocks += own_solutions(self.brief.parts)
        parts = with_notes(parts, self.box_notes)
        asked = [each.name for part in parts for each in part.answers if each.exact is not None]
        found = list(dict.fromkeys([*(line.answer for line in lines_of(self.blocks)), *asked]))
        order = tuple(sorted(asked, key=found.index))
        asked_out_of_order = (own_order or self.brief.parts) and list(order) != asked
        if not asked_out_of_order:
            order = ()
        if structure and (notes := load_notes(structure)):
            statement = [*statement, Paragraph(notes[1:])]
        if structure and not self.has_components:  # they go under the first heading, if the solution starts with one
            start = int(isinstance(self.blocks[0], Heading))
            self.blocks[start:start] = components(structure)
        checkpoints = self._offered(asked)
        steps = self.steps.finished([*asked, *(each.answer.name for each in checkpoints)], self.values)
        title = self.brief.title or self.posing.plain("title", **titled)
        return Problem(
            title,
            tuple(statement),
            self.routed(parts, order),
            self.givens,
            tuple(self.blocks),
            self.values,
            self.functions,
            structure,
            appendix,
            order,
            steps,
            checkpoints,
            self.rules,
        )


def sketch(weight: int, name: str = "sketch", *, canvas: Scene, criteria: str = "diagrams") -> tuple[Answer]:
    """The answer of a part that asks for a drawing, on the prepared `canvas`.

    The heading above the finished drawing has the same `name`. `criteria` is a block of solutions/common.j2.
    """
    return (Answer(name, None, None, weight, canvas=canvas, criteria=criteria),)
