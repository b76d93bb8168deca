"""The boundary and transition conditions of a beam, node by node."""

from collections.abc import Iterator
from dataclasses import dataclass
from operator import sub
from typing import NamedTuple

import sympy

from klausurwerk.algebra.arrange import arrange
from klausurwerk.algebra.formula import At, Formula, add
from klausurwerk.algebra.symbolic import Expr
from klausurwerk.document.wording import Wording
from klausurwerk.mechanics.directions import Direction
from klausurwerk.methods.beam.model import Beam, FieldEnd
from klausurwerk.working.beam_line import DERIVATIVES
from klausurwerk.working.conditions import Condition


@dataclass(frozen=True)
class BeamCondition(Condition):
    node: str
    quantity: str
    supported: bool  # a support prevents a displacement


def named(quantity: str, end: FieldEnd) -> Formula:
    """A quantity at the end of a field as it is written, such as w_I'(l) or M_II(0)."""
    field, side = end
    letter, order = ("w", 1) if quantity == "slope" else (quantity, 0)
    return At(field.name(letter), order, arrange(field.span[side]))


def general(quantity: str, end: FieldEnd) -> Expr:
    """The quantity in the unknown constants; w and its slope are multiplied by EI."""
    field, side = end
    sign, order = DERIVATIVES[quantity]
    return sympy.S(sign * field.ladder[order].xreplace({field.variable: field.span[side]}))


def node_kind(beam: Beam, node: str) -> str:
    inner = len(beam.ends_at(node)) == 2
    if beam.line.holds(node, "phi"):
        return "guide" if not beam.line.holds(node, "z") else "clamp" if beam.line.holds(node, "x") else "sleeve"
    if beam.line.holds(node, "z"):
        return "pin" if beam.line.holds(node, "x") else "roller"
    if beam.line.slides(node, "Q"):
        return "slide"
    if inner:
        return "hinge" if beam.line.is_hinged(node) else "joint"
    return "corner" if any(arm.root == node for arm in beam.arms) else "free"


class _Demand(NamedTuple):
    """A quantity at one end equals that at the `other` end, if any, plus a load."""

    meaning: str
    quantity: str
    end: FieldEnd
    other: FieldEnd | None = None
    load: Expr = 0

    @property
    def sides(self) -> tuple[Expr, Expr]:
        other = general(self.quantity, self.other) if self.other else 0
        return general(self.quantity, self.end), other + self.load


def _demands(beam: Beam, node: str) -> Iterator[_Demand]:
    ends = beam.ends_at(node)
    pairs: tuple[tuple[Direction, str, str], ...] = (("z", "w", "Q"), ("phi", "slope", "M"))
    for direction, motion, force in pairs:
        load = beam.load_at(node, direction)
        if beam.line.holds(node, direction):
            yield from (_Demand(f"held_{motion}", motion, end) for end in ends)
        elif beam.line.is_hinged(node) if direction == "phi" else beam.line.slides(node, "Q"):
            yield from (_Demand(f"end_{force}", force, end) for end in ends)
        elif len(ends) == 2:
            yield _Demand(f"same_{motion}", motion, ends[0], ends[1])
            yield _Demand(f"same_{force}", force, ends[0], ends[1], load)
        else:
            yield _Demand(f"end_{force}", force, ends[0], load=load if ends[0][1] else -load)


def conditions_of(beam: Beam, traced: Beam, wording: Wording, *, indeterminate: bool) -> list[BeamCondition]:
    """Node by node from the left. `traced` is the same beam for marking."""
    conditions = []
    for node in beam.line.nodes:
        for demand, twin in zip(_demands(beam, node), _demands(traced, node), strict=True):
            meaning, quantity, end, other, load = demand
            stated = named(quantity, end), add([*([named(quantity, other)] if other else []), arrange(load)])
            reason = wording.plain("reason", kind=node_kind(beam, node), node=node, meaning=meaning, loaded=load != 0)
            left, right = map(beam.structure.givens.reduce, demand.sides)
            residual, compatibility = sub(*twin.sides), indeterminate and quantity in ("w", "slope")
            supported = meaning.startswith("held")
            conditions.append(
                BeamCondition(reason, stated, left, right, residual, compatibility, node, quantity, supported)
            )
    return conditions
