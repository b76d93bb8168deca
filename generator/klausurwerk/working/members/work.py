"""N, Q and M along the members of a solved structure: as functions, and at a point. Each is printed once."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, count
from math import factorial, perm
from typing import Any

import sympy

from klausurwerk.algebra.arrange import arrange
from klausurwerk.algebra.formula import (
    At,
    Formula,
    Frac,
    Power,
    StandsFor,
    Sym,
    add,
    integer,
    multiply,
    negate,
    substitute,
)
from klausurwerk.algebra.numbers import has_rounded
from klausurwerk.algebra.symbolic import Expr, expand, is_unwieldy, symbol, tidy
from klausurwerk.course import shown_unit
from klausurwerk.document.tree import Line, Paragraph, Text
from klausurwerk.document.wording import Wording
from klausurwerk.mechanics.member_asks import FUNCTIONS, MemberAsk
from klausurwerk.mechanics.member_lines import MemberLines, MemberPiece
from klausurwerk.mechanics.solver import Solution
from klausurwerk.mechanics.structure import Ask, Structure
from klausurwerk.mechanics.subdivide import node_names, pieces_of
from klausurwerk.typeset.boxes import Box, row, words
from klausurwerk.working.members.needs import is_plainly_zero, pieces, place_at
from klausurwerk.working.members.page import MemberPage, signed_product
from klausurwerk.working.notation import equation, quantity_in
from klausurwerk.working.polynomials import coefficients, has_long_fraction, polynomial_of
from klausurwerk.working.problem import Answer

POSING, WORDING = Wording("templates/members.j2"), Wording("solutions/members.j2")
UNITS = {"N": "kN", "Q": "kN", "M": "kNm", "w": "mm", "phi": "rad", "sigma": "N/mm^2", "epsilon": ""}
_DISTANCE = sympy.Dummy("s")


def load_factors(structure: Structure, piece: str, quantity: str) -> list[Expr]:
    """The coefficients of the load along a piece (for N) or across it, in the distance from the piece's start."""
    load = structure.load_along(piece, _DISTANCE / structure.lengths[piece])[0 if quantity == "N" else 1]
    return coefficients(load, _DISTANCE)


class MemberWork:
    """`structure` is the posed one, and `exact` the second route. `found` gives a result of the method by its name.

    x counts from the start of a member as it was written.
    """

    def __init__(
        self,
        sheet: MemberPage,
        structure: Structure,
        exact: Solution,
        found: Callable[[Ask], Expr],
        on_sheet: Sequence[str] = (),
    ) -> None:
        """The sheet names the coordinates of the members `on_sheet`, and of those whose functions it asks."""
        self.sheet, self.structure, self.exact, self._found = sheet, structure, exact, found
        self.traced, asks = sheet.steps.structure or structure, sheet.brief.member_asks
        self.on_sheet = list(dict.fromkeys([*on_sheet, *(ask.owner for ask in asks if ask.quantity in FUNCTIONS)]))
        self.members = list(dict.fromkeys([*self.on_sheet, *(ask.owner for ask in asks)]))
        self.functions: dict[tuple[str, str], str] = {}  # the name of each, by piece and quantity
        self.largest: dict[str, tuple[str, str, bool]] = {}  # the `LargestNames` by member
        self._shown_as: dict[str, str] = {}
        self._coordinates: dict[str, Expr] = {}
        self._points: dict[tuple[str, Expr], str] = {}
        self._values: dict[tuple[str, Expr, str], str] = {}
        self._said: set[object] = set()
        for member in self.on_sheet:
            self.coordinate(member)

    def second_route(self, member: str) -> MemberLines:
        return MemberLines(self.exact, member)

    def first(self, topic: object) -> bool:
        """True once for each topic."""
        is_new = topic not in self._said
        self._said.add(topic)
        return is_new

    def say(self, block: str, /, **values: Any) -> None:
        self.sheet.blocks.append(Paragraph(WORDING(block, **values), leads_on=True))

    def note(self, names: Iterable[str], sentence: Text) -> None:
        """Has the sheet say the sentence, once, where it first asks for one of the named boxes."""
        for name in names if sentence else ():
            self.sheet.box_notes.setdefault(name, []).append(sentence)

    def coordinate_note(self, member: str) -> Text:
        """The sentence that says how the coordinate counts, and where each function of a divided member holds."""
        places = [self.title(piece.name) for piece in pieces(self.structure, member)]
        x = Sym(self.coordinate(member).name)
        return POSING("coordinate", x=x, member=self.title(member), origin=self.ends(member)[0], places=places)

    def lead(self, block: str, /, **values: Any) -> Box:
        return row(*(part if isinstance(part, Box) else words(str(part)) for part in WORDING(block, **values)))

    def ends(self, member: str) -> tuple[str, str]:
        """The nodes of a member as it was written, or of a piece."""
        names = pieces_of(self.structure, member)
        return self.structure.members[names[0]].start, self.structure.members[names[-1]].end

    def title(self, member: str) -> str:
        return "–".join(self.ends(member))

    def free_name(self, *wishes: str) -> str:
        """The first of these names that the sheet does not use, or else the last with a number."""
        names = chain(wishes, (f"{wishes[-1]}_{number}" for number in count(2)))
        return next(name for name in names if name not in self.sheet.values and name not in self.sheet.givens.names)

    def coordinate(self, member: str) -> Expr:
        """x if that is the figure's x too and only one member needs it, and else x_1, x_2, …"""
        if member not in self._coordinates:
            start, end = (self.structure.points[node] for node in self.ends(member))
            is_leftmost = all(start.real <= point.real + 1e-9 for point in self.structure.points.values())
            is_global = (
                is_leftmost and abs(end.imag - start.imag) < 1e-9 and (self.on_sheet or self.members) == [member]
            )
            taken = {*self.sheet.givens.names, *self.sheet.values, *(x.name for x in self._coordinates.values())}
            names = chain(["x"] if is_global else [], (f"x_{number}" for number in count(1)))
            self._coordinates[member] = symbol(next(name for name in names if name not in taken))
        return self._coordinates[member]

    def printed(self, expr: Expr) -> Formula:
        """The value of an expression: in the given symbols, or with decimals where those would get long."""
        value = self.sheet.resolve(expr)
        if self.sheet.numeric and is_unwieldy(value):
            return arrange(tidy(self.sheet.givens.value(value)), decimals=True)
        is_decimal = self.sheet.in_plain_numbers or has_long_fraction(value)
        return arrange(value, decimals=True) if is_decimal else self.sheet.formula(value)

    def show_result(self, name: str, *steps: Formula, unit: str, lead: Box | None = None) -> None:
        """Prints name = steps = result."""
        sheet, value = self.sheet, self.sheet.values[name]
        sides = [*steps, self.printed(value)] if value.free_symbols else list(steps)
        if not sheet.givens.value(value).free_symbols:
            if sheet.in_plain_numbers and shown_unit(unit) != unit and value != 0:  # the steps are in kN
                sides.append(quantity_in(sheet.givens.value(value), unit))
            sides.append(sheet.measure(value, unit))
        sheet.show(Line((equation(Sym(name), *sides, rounded=has_rounded(sides[-1])),), lead, answer=name))

    def end(self, ask: Ask) -> Expr:
        """A section force or a movement at a node or a member's end, in the name that the method gave it."""
        is_zero = ask.quantity in ("N", "Q", "M") and is_plainly_zero(self.structure, ask)
        return sympy.S.Zero if is_zero else self._found(ask)

    def index(self, piece: MemberPiece) -> str:
        """What tells the functions of one piece from those of others."""
        return "".join(self.ends(piece.name))

    def new_function(self, member: str, piece: MemberPiece, quantity: str, rule: Expr, traced: Expr, kind: str) -> str:
        """Defines a function, and returns its name. It is printed by the usual one even if a value has that too."""
        usual = "_".join(filter(None, (quantity, self.index(piece))))
        name = self.free_name(usual, f"{usual}_x")
        self._shown_as[name], self.functions[piece.name, quantity] = usual, name
        self.sheet.define_function(name, self.coordinate(member), rule)
        self.sheet.steps.trace(name, traced, kind)
        return name

    def function_box(self, name: str, ask: MemberAsk) -> Answer:
        """Where all givens have values, it holds the function in numbers."""
        x, value = self.sheet.functions[name]
        box = self.sheet.answer(name, 2, label=At(self._shown_as[name], 0, Sym(x.name)), of_member=ask)
        return replace(box, exact=expand(self.sheet.givens.value(value))) if self.sheet.numeric else box

    def called(self, name: str, place: Formula | None = None, order: int = 0) -> Formula:
        """M_ab(x), or the same at a place."""
        place = place or Sym(self.sheet.functions[name][0].name)
        usual, own = At(self._shown_as[name], order, place), At(name, order, place)
        return own if usual == own else StandsFor(usual, own)

    def show_function(self, name: str, *steps: Formula, lead: Box | None = None) -> None:
        """Prints f(x) = steps = result, and that in numbers for kN and m if the sheet asks for these."""
        sheet, value = self.sheet, self.sheet.values[name]
        sides = [*steps, self.printed(value)]
        is_asked = any(ask.quantity == f"{self._shown_as[name][0]}(x)" for ask in sheet.brief.member_asks)
        if sheet.numeric and is_asked:
            sides.append(arrange(expand(sheet.givens.value(value)), decimals=True))
        sheet.show(Line((equation(self.called(name), *sides, rounded=has_rounded(sides[-1])),), lead, answer=name))

    def factors(self, name: str, place: Expr) -> list[Expr]:
        """The coefficients of a function in the distance from a place, as symbols that follow a student's function."""
        x, value = self.sheet.functions[name]
        orders = range(max(1, len(coefficients(value, x))))
        return [self.sheet.at(name, place, order) / factorial(order) for order in orders]

    def function(self, member: str, piece: MemberPiece, quantity: str) -> str:
        """The name of N(x), Q(x) or M(x) in a piece. It is printed when it is first needed."""
        if (piece.name, quantity) not in self.functions:
            name = self.read_off(member, piece, quantity) or self.derive(member, piece, quantity)
            self.confirm_function(name, member, piece, quantity)
        return self.functions[piece.name, quantity]

    def confirm_function(self, name: str, member: str, piece: MemberPiece, quantity: str) -> None:
        """At a place that is special in no way, so that two different polynomials differ there."""
        x, value = self.sheet.functions[name]
        place = self.sheet.resolve(piece.first + (piece.last - piece.first) * sympy.Rational(379, 1009))
        lines = self.second_route(member)
        own = next(each for each in lines.pieces if each.name == piece.name)
        self.sheet.confirm(f"{member}.{quantity}(x)", value.xreplace({x: place}), lines.function(own, quantity, place))

    def read_off(self, member: str, piece: MemberPiece, quantity: str) -> str | None:
        """The function from the same one of the method, if that has integrated the beam."""
        if piece.name not in self.sheet.beam_lines or quantity == "N":
            return None
        (stiff, line, start), x = self.sheet.beam_lines[piece.name], self.coordinate(member)
        order, stiffness = {"w": 0, "M": 2, "Q": 3}[quantity], symbol("EI")
        factors = [each * perm(power, order) for power, each in enumerate(self.factors(stiff, start))][order:]
        rule = polynomial_of(factors, x - piece.first) * (-1 if order else 1 / stiffness)
        self._introduce(member, piece)
        name = self.new_function(member, piece, quantity, rule, rule, "formula")
        source = At(line, order, self.printed(x - piece.first + start))
        self.show_function(name, negate(multiply([Sym(stiffness.name), source])) if order else source)
        return name

    def _introduce(self, member: str, piece: MemberPiece) -> None:
        if self.first(("piece", piece.name)):
            self.say("piece", **self.about_piece(member, piece))

    def about_piece(self, member: str, piece: MemberPiece) -> dict[str, Any]:
        """For the wording."""
        return {
            "place": self.title(piece.name),
            "x": Sym(self.coordinate(member).name),
            "origin": self.ends(member)[0],
            "first": self.printed(piece.first),
            "last": self.printed(piece.last),
        }

    def derive(self, member: str, piece: MemberPiece, quantity: str) -> str:
        """The function from the section forces at the start of its piece, by integrating the load."""
        sheet, distance = self.sheet, self.coordinate(member) - piece.first
        starts = [self.end(Ask(piece.name, each, 0)) for each in ("MQ" if quantity == "M" else quantity)]

        def load_terms(structure: Structure) -> Iterator[tuple[Expr, int, int]]:
            """Each coefficient of the load, with the power and the divisor that integrating gives it."""
            for power, factor in enumerate(load_factors(structure, piece.name, quantity)):
                yield factor, power + len(starts), perm(power + len(starts), len(starts))

        def rule(structure: Structure) -> Expr:
            loads = (factor * distance**power / divisor for factor, power, divisor in load_terms(structure))
            return polynomial_of(starts, distance) - sympy.Add(*loads)

        def written(size: Callable[[Expr], Formula]) -> Formula:
            terms = [size(starts[0]), *(signed_product([size(each), self.printed(distance)]) for each in starts[1:])]
            for factor, power, divisor in load_terms(self.structure):
                terms.append(negate(signed_product([self.printed(factor), self.power(distance, power, divisor)])))
            return add(terms)

        self._introduce(member, piece)
        self._show_load(member, piece, "N" if quantity == "N" else "Q")
        name = self.new_function(member, piece, quantity, rule(self.structure), rule(self.traced), "formula")
        filled = [written(self.printed)] if sheet.in_plain_numbers and piece.first != 0 else []
        self.show_function(name, written(arrange), *filled)
        return name

    def power(self, distance: Expr, power: int, divisor: int = 1) -> Formula:
        """distance^power/divisor, not multiplied out."""
        top = self.printed(distance) if power == 1 else Power(self.printed(distance), integer(power))
        return top if divisor == 1 else Frac(top, integer(divisor))

    def _show_load(self, member: str, piece: MemberPiece, quantity: str) -> None:
        """The load along or across a piece, unless the figure has just that."""
        factors = load_factors(self.structure, piece.name, quantity)
        is_plain = len(factors) == 1 and 0 in self.structure.span(piece.name)
        if factors and not is_plain and self.first(("load", piece.name, quantity)):
            load = self.printed(polynomial_of(factors, self.coordinate(member) - piece.first))
            stated = equation(
                StandsFor(Sym("q_t" if quantity == "N" else "q_n"), load), load, rounded=has_rounded(load)
            )
            self.sheet.show(Line((stated,), self.lead("load", along=quantity == "N")))

    def point(self, member: str, place: Expr) -> str:
        """The node at a distance from the member's start, or else a new letter."""
        for piece in pieces(self.structure, member):
            for node, distance in zip(self.ends(piece.name), piece[1:], strict=True):
                if self.structure.givens.reduce(distance - place) == 0:
                    return node
        if (member, place) not in self._points:
            used = {name.partition("_")[2] for name in (*self.sheet.values, *self.sheet.givens.names)}
            taken = [*self.structure.nodes, *self._points.values()]
            is_middle = self.structure.givens.reduce(2 * place - pieces(self.structure, member)[-1].last) == 0
            letters = chain(["m"] if is_middle and "m" not in taken else [], node_names(taken))
            self._points[member, place] = next(letter for letter in letters if letter not in used)
        return self._points[member, place]

    def value_name(self, letter: str, member: str, place: Expr) -> str:
        """A free name for a quantity at a place, such as M_d."""
        point = self.point(member, place)
        return self.free_name(f"{letter}_{point}", f"{letter}_{point}_{''.join(self.ends(member))}")

    def evaluated(self, function: str, place: Expr, shown: Formula | None = None, order: int = 0) -> list[Formula]:
        """The steps to a function's value: f(place), and in plain numbers the function with the place put in."""
        x, value = self.sheet.functions[function]
        steps = [self.called(function, shown or self.printed(place), order)]
        if self.sheet.in_plain_numbers and value.has(x) and place != 0 and not order:
            steps.append(substitute(self.printed(value), {x.name: self.printed(place)}))
        return steps

    def force_at(self, member: str, quantity: str, share: object) -> str:
        """The name of N, Q or M at a share of the member's length. It is printed when it is first needed.

        It takes the `start_forces` of the piece there; see `needs_at` in `asks.py`.
        """
        piece, place = place_at(self.structure, member, share)
        if (member, place, quantity) not in self._values:
            is_constant = quantity != "M" and not self.structure.varies(piece.name, quantity)
            is_read_off = (piece.name, quantity) in self.functions or piece.name in self.sheet.beam_lines
            if (is_constant or place == piece.first) and not is_read_off:
                rule = self.end(Ask(piece.name, quantity, 0))
                steps = [arrange(rule)]
            else:
                function = self.function(member, piece, quantity)
                rule, steps = self.sheet.at(function, place), self.evaluated(function, place)
            name = self._values[member, place, quantity] = self.value_name(quantity, member, place)
            self.sheet.define(name, rule)
            self.show_result(name, *steps, unit=UNITS[quantity])
            second = self.second_route(member).at(quantity, sympy.Rational(share or 0))
            self.sheet.confirm(f"{member}.{quantity}@{share}", self.sheet.values[name], second)
        return self._values[member, place, quantity]

    def sum_of(self, terms: Iterable[tuple[Expr, Expr]]) -> Sequence[Formula]:
        """The steps of Σ factor · quantity: in names, and in plain numbers with the values too."""
        terms = list(terms)
        sizes = (arrange, self.printed) if self.sheet.in_plain_numbers else (arrange,)
        return [add(signed_product([size(each), self.printed(factor)]) for each, factor in terms) for size in sizes]
