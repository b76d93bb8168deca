"""What can be asked of a beam, and how each such quantity is read off the deflection line."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import sympy

from klausurwerk.algebra.arrange import arrange
from klausurwerk.algebra.formula import At, Formula, Sym, add, negate
from klausurwerk.algebra.symbolic import Expr, symbol
from klausurwerk.mechanics.structure import Ask
from klausurwerk.methods.beam.model import Beam, BeamField
from klausurwerk.working.beam_line import DERIVATIVES
from klausurwerk.working.fit import MisfitError, displacement_name, reaction_name


class Midspan(NamedTuple):
    """Asks for the deflection in the middle of a member."""

    member: str


BeamAsk = Ask | Midspan
UNITS = {"Rx": "kN", "Rz": "kN", "RM": "kNm", "Q": "kN", "M": "kNm", "uz": "mm", "phi": "rad"}


class LineValue(NamedTuple):
    sign: int
    quantity: str
    field: BeamField
    place: Expr


@dataclass(frozen=True)
class LineReading:
    """A quantity as a signed sum of values of w, its slope, M or Q, plus a load."""

    name: str
    kind: str
    terms: tuple[LineValue, ...]
    load: Expr = sympy.S.Zero
    node: str = ""
    side: str = ""  # "left" or "right" of the node, where the quantity jumps

    @property
    def formula(self) -> Formula:
        parts = []
        for sign, quantity, field, place in self.terms:
            letter, order = ("w", 1) if quantity == "slope" else (quantity, 0)
            value = At(field.name(letter), order, arrange(place))
            parts.append(value if sign > 0 else negate(value))
        return add([*parts, arrange(self.load)])

    @property
    def label(self) -> Formula:
        return Sym(self.name)

    def expression(self, derivative: Callable[[BeamField, Expr, int], Expr]) -> Expr:
        """`derivative` gives one of EI w at a place."""
        total = self.load
        for sign, quantity, field, place in self.terms:
            factor, order = DERIVATIVES[quantity]
            total += sign * factor * derivative(field, place, order) / (symbol("EI") if order < 2 else 1)
        return total


def reading_of(beam: Beam, ask: BeamAsk) -> LineReading:
    if isinstance(ask, Midspan):
        field = beam.fields[beam.line.members.index(ask.member)]
        return LineReading(
            "w_m", "uz", (LineValue(1, "w", field, sum(field.span) / 2),), node="–".join(field.nodes), side="middle"
        )
    if not ask.is_reaction:
        place = beam.line.place_of(ask)
        field, node = beam.fields[place.member], beam.line.nodes[place.node]
        term = LineValue(place.sign, place.quantity, field, field.span[place.side])
        if ask.side is None:
            if ask.quantity == "uz" and beam.line.slides(node, "Q"):
                side = "left" if place.side else "right"
                return LineReading(f"w_{node}_{side[0]}", "uz", (term,), node=node, side=side)
            return LineReading(displacement_name(node, ask.direction), ask.quantity, (term,), node=node)
        is_inner = len(beam.ends_at(node)) == 2
        name, side = f"{ask.quantity}_{node}", "left" if ask.side else "right"
        if is_inner or ask.quantity == "M":  # M_A is the name of a clamp's moment
            name += f"_{side[0]}"
        return LineReading(name, ask.quantity, (term,), node=node, side=side if is_inner else "")
    node, direction, ends = ask.owner, ask.direction, beam.ends_at(ask.owner)
    if not beam.line.holds(node, direction):
        raise MisfitError(f"{ask} is asked, but the support does not hold {direction}", "ask")
    name, sense = reaction_name(beam.structure, ask), beam.structure.sense(ask)
    if direction == "x":
        return LineReading(name, "Rx", (), -sum(beam.load_at(other, "x") for other in beam.line.nodes), node)
    force = "Q" if direction == "z" else "M"
    terms = tuple(LineValue(sense if side else -sense, force, field, field.span[side]) for field, side in ends)
    return LineReading(name, ask.quantity, terms, -sense * beam.load_at(node, direction), node)


def in_constants(reading: LineReading) -> Expr:
    return reading.expression(lambda field, place, order: field.ladder[order].xreplace({field.variable: place}))
