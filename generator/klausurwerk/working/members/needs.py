"""From which quantities at nodes and member ends the results along a member follow."""

from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

import sympy

from klausurwerk.algebra.symbolic import Expr
from klausurwerk.errors import ModelError
from klausurwerk.mechanics.directions import SHIFTS
from klausurwerk.mechanics.member_lines import MemberPiece
from klausurwerk.mechanics.structure import DISPLACEMENTS, Ask, Structure
from klausurwerk.mechanics.subdivide import pieces_of
from klausurwerk.working.statics.bodies import local_axes


def pieces(structure: Structure, member: str) -> list[MemberPiece]:
    """The pieces of a member as it was written, each with its distances from the start."""
    found: list[MemberPiece] = []
    for name in pieces_of(structure, member):
        first = found[-1].last if found else sympy.S.Zero
        found.append(MemberPiece(name, first, structure.givens.reduce(first + structure.lengths[name])))
    return found


def place_at(structure: Structure, member: str, share: object) -> tuple[MemberPiece, Expr]:
    """The piece that holds a share of the member's length, and the distance. Where two meet, it is the later."""
    found = pieces(structure, member)
    place = structure.givens.reduce(sympy.Rational(share or 0) * found[-1].last)
    signs = [structure.givens.sign(place - piece.first) for piece in found]
    if None in signs:
        raise ModelError(f"the givens leave open between which loads of member {member} the asked place lies", "ask")
    return [piece for piece, sign in zip(found, signs, strict=True) if sign != -1][-1], place


def is_plainly_zero(structure: Structure, ask: Ask) -> bool:
    """Whether a section force at a member's end is zero by its release, or because nothing at its node takes it."""
    assert ask.side is not None
    member = structure.members[ask.owner]
    if ask.quantity in member.freed(ask.side):
        return True
    if ask.quantity == "Q" and member.hinged(0) and member.hinged(1):
        return not structure.varies(ask.owner, "Q")
    node = member.nodes[ask.side]
    if ask.quantity == "M":
        is_alone, ways = len(structure.rigid_at(node)) == 1, ["phi"]
    else:
        is_alone, ways = len(structure.ends_at(node)) == 1, list(SHIFTS)
    held = {way for other, way in structure.restraints if other == node}
    loaded = {load.direction for load in structure.node_loads if load.node == node}
    return is_alone and (held | loaded).isdisjoint(ways)


def start_forces(structure: Structure, piece: str, quantity: str) -> list[Ask]:
    """The section forces at the start of a piece that give N, Q or M along it."""
    asks = (Ask(piece, each, 0) for each in ("QM" if quantity == "M" else quantity))
    return [ask for ask in asks if not is_plainly_zero(structure, ask)]


def end_force_parts(structure: Structure, piece: str, side: int, quantity: str) -> dict[Ask, Expr]:
    """Fx or Fz, the force of the node on that end, as Σ factor · section force."""
    axis, sign = ("Fx", "Fz").index(quantity), 1 if side else -1
    parts = {Ask(piece, each, side): way[axis] for each, way in zip("NQ", local_axes(structure, piece), strict=True)}
    return {ask: sign * part for ask, part in parts.items() if part != 0 and not is_plainly_zero(structure, ask)}


class BoundaryValue(NamedTuple):
    """w or phi at one end of a member, as Σ factor · movement. `at_supports` are the movements that are prescribed."""

    quantity: str
    side: int
    found: dict[Ask, Expr]
    at_supports: dict[Ask, Expr]


def _boundary_values(structure: Structure, member: str) -> Iterator[BoundaryValue]:
    names = pieces_of(structure, member)
    for side in (0, 1):
        name = names[-side]
        data = structure.members[name]
        node = data.nodes[side]
        support = structure.supports.get(node)
        fixed = support.fixed if support else ()
        if "Q" not in data.freed(side):
            normal = dict(zip(SHIFTS, local_axes(structure, name)[1], strict=True))
            parts = {Ask(node, DISPLACEMENTS[way]): part for way, part in normal.items() if part != 0}
            held = {ask: part for ask, part in parts.items() if ask.direction in fixed}
            held = {} if support and support.is_turned else held
            yield BoundaryValue("w", side, {ask: part for ask, part in parts.items() if ask not in held}, held)
        turn = {Ask(name, "phi", side) if data.hinged(side) else Ask(node, "phi"): sympy.S.One}
        is_clamped = "phi" in fixed and not data.hinged(side)
        yield BoundaryValue("phi", side, {} if is_clamped else turn, turn if is_clamped else {})


def boundary_values(structure: Structure, member: str) -> tuple[BoundaryValue, ...]:
    """The two values at its ends that fix a member's deflection line, and take the fewest movements to be found."""
    pairs = combinations(_boundary_values(structure, member), 2)

    def cost(pair: tuple[BoundaryValue, ...]) -> tuple[int, int]:
        """The rotation of a hinged end comes last, because a truss has no such result."""
        asks = [ask for each in pair for ask in each.found]
        return len([ask for ask in asks if ask.side is not None]), len(asks)

    return min((pair for pair in pairs if any(each.quantity == "w" for each in pair)), key=cost)
