"""What can be asked of a beam, and how each such quantity is read off the deflection line."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import sympy

from klausurwerk.algebra.arrange import arrange
from klausurwerk.algebra.formula import At, Formula, Sym, add, negate
from klausurwerk.algebra.symbolic import Expr, symbol
from klausurwerk.mechanics.structure import KINK, Ask
from klausurwerk.methods.beam.conditions import QUANTITIES
from klausurwerk.methods.beam.model import Beam, BeamField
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
            factor, order = QUANTITIES[quantity]
            total += sign * factor * derivative(field, place, order) / (symbol("EI") if order < 2 else 1)
        return total


def reading_of(beam: Beam, ask: BeamAsk) -> LineReading:
    fields = {field.member: field for field in beam.fields}
    if isinstance(ask, Midspan):
        field = fields[ask.member]
        return LineReading(
            "w_m", "uz", (LineValue(1, "w", field, sum(field.span) / 2),), node="–".join(field.nodes), side="middle"
        )
    if ask.side is not None and ask.owner in fields and ask.quantity != "N":
        field = fields[ask.owner]
        node, sided = field.nodes[ask.side], len(beam.ends_at(field.nodes[ask.side])) == 2
        quantity, sign = ("slope", -1) if ask.quantity == "phi" else (ask.quantity, 1)
        name = f"{ask.quantity}_{node}" + ("_l" if ask.side else "_r") * (sided or ask.quantity == "M")
        term = LineValue(sign, quantity, field, field.span[ask.side])
        return LineReading(name, ask.quantity, (term,), node=node, side=("left" if ask.side else "right") * sided)
    if ask.side is not None or ask.owner not in beam.nodes or ask.quantity in ("ux", KINK):
        raise MisfitError(f"{ask} cannot be read off the beam's deflection line", "ask")
    node, direction, ends = ask.owner, ask.direction, beam.ends_at(ask.owner)
    if not ask.is_reaction:
        field, side = next((end for end in ends if not beam.structure.members[end[0].member].hinges[end[1]]), ends[0])
        term = (
            LineValue(1, "w", field, field.span[side])
            if direction == "z"
            else LineValue(-1, "slope", field, field.span[side])
        )
        return LineReading(displacement_name(node, direction), ask.quantity, (term,), node=node)
    if not beam.holds(node, direction):
        raise MisfitError(f"{ask} is asked, but the support does not hold {direction}", "ask")
    if direction == "x":
        return LineReading(
            reaction_name(node, "x"), "Rx", (), -sum(beam.load_at(other, "x") for other in beam.nodes), node
        )
    terms = tuple(
        LineValue(1 if side else -1, "Q" if direction == "z" else "M", field, field.span[side]) for field, side in ends
    )
    return LineReading(reaction_name(node, direction), ask.quantity, terms, -beam.load_at(node, direction), node)


def in_constants(reading: LineReading) -> Expr:
    return reading.expression(lambda field, place, order: field.ladder[order].xreplace({field.variable: place}))
