"""A cut at the coordinate x of a region: N(x), Q(x) and M(x) from the equilibrium of the part on one side."""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

import sympy

from klausurwerk.algebra.formula import Formula, Frac, add
from klausurwerk.algebra.plain import unstacked
from klausurwerk.algebra.symbolic import Expr, tidy
from klausurwerk.document.tree import Text
from klausurwerk.mechanics.course_loads import projected_length
from klausurwerk.mechanics.directions import AXES
from klausurwerk.mechanics.loads import LoadDirection
from klausurwerk.mechanics.member_lines import MemberPiece
from klausurwerk.mechanics.structure import Ask, Structure
from klausurwerk.mechanics.subdivide import pieces_of
from klausurwerk.methods.section_forces.figures import CutLabels, cut_figure
from klausurwerk.problem_files.inner_loads import as_in_file
from klausurwerk.working.elimination import sum_of
from klausurwerk.working.members.needs import pieces
from klausurwerk.working.members.work import MemberWork
from klausurwerk.working.notation import roman
from klausurwerk.working.polynomials import coefficients
from klausurwerk.working.statics.bodies import Region, local_axes, point_on, section_axis
from klausurwerk.working.statics.load_case import LoadCase, Term, as_row
from klausurwerk.working.statics.state import State

_DISTANCE = sympy.Dummy("s")


class PartialLoad(NamedTuple):
    """What a line load on the cut region adds: size/length times the factors, times distance^power/divisor.

    `length` is the power of the region's length by which a load that varies is divided.
    """

    size: Expr
    length: Expr
    factors: tuple[Expr, ...]
    power: int
    divisor: int


def _line_loads(system: Structure, piece: str, share: Expr) -> Iterator[tuple[LoadDirection, Expr, bool]]:
    """Each load on the piece: its direction, its size at the share, and whether it was given per projection."""
    for line in (each for each in system.line_loads if each.member == piece):
        yield line.direction, line.start + (line.end - line.start) * share, line.from_projection
    for power in (each for each in system.power_loads if each.member == piece):
        yield power.direction, power.value * share**power.power, False


def _partial_loads(system: Structure, piece: str, quantity: str, side: int) -> Iterator[PartialLoad]:
    """For the part that reaches from the cut to the start of the region (side 0) or to its end (side 1)."""
    length, axes = system.lengths[piece], local_axes(system, piece)
    share = 1 - _DISTANCE / length if side else _DISTANCE / length
    axis = axes[0 if quantity == "N" else 1]
    sign = -1 if quantity == "M" or not side else 1
    for direction, size, is_projected in _line_loads(system, piece, share):
        way = axes[1] if direction == "n" else AXES[direction]
        assert way is not None
        component = tidy(way[0] * axis[0] + way[1] * axis[1])
        projection = tidy(projected_length(system, piece, direction) / length) if is_projected else sympy.S.One
        for power, factor in enumerate(coefficients(size / projection, _DISTANCE)):
            if factor != 0 and component != 0:
                steps = (power + 2, (power + 1) * (power + 2)) if quantity == "M" else (power + 1, power + 1)
                yield PartialLoad(sign * tidy(factor * length**power), length**power, (projection, component), *steps)


def written_members(structure: Structure) -> list[str]:
    """The beams as they were written, before loads divided them."""
    beams = (name for name, member in structure.members.items() if not member.bar)
    whole = (as_in_file(name) if name in pieces_of(structure, as_in_file(name)) else name for name in beams)
    return list(dict.fromkeys(whole))


class CutWork(MemberWork):
    """The regions are the pieces of the `cut` members, numbered I, II, … Each such member has a coordinate."""

    def __init__(self, state: State, cut: list[str]) -> None:
        super().__init__(state.sheet, state.sheet.posed, state.sheet.exact, self._by_statics, cut)
        self.state, self._terms, self.side = state, cache(self._terms_beyond), cache(self._shorter_side)
        self.regions = [(member, piece) for member in cut for piece in pieces(self.structure, member)]

    def _by_statics(self, ask: Ask) -> Expr:
        """Prints a force that has no line yet."""
        state = self.state
        state.sheet.show(*state.force_lines([ask]), *state.section_lines([ask]))
        return state.symbol(ask) if state.value(ask) != 0 else sympy.S.Zero

    def index(self, piece: MemberPiece) -> str:
        own = [each for _, each in self.regions]
        return super().index(piece) if piece not in own else roman(own.index(piece)) if len(own) > 1 else ""

    def coordinate_note(self, member: str) -> Text:
        """The statement names the regions and their coordinates, if there are several."""
        return () if len(self.regions) > 1 and member in dict(self.regions) else super().coordinate_note(member)

    def _part(self, piece: MemberPiece, side: int) -> tuple[Region, int]:
        """All on that side of the region, with the sign that its forces have in a section force."""
        return self.state.statics.sides(piece.name, side)[side]

    def _distance(self, member: str, piece: MemberPiece, side: int) -> Expr:
        """From the cut to that end of the region."""
        x = self.coordinate(member)
        return self.sheet.resolve(piece.last - x if side else x - piece.first)

    def _terms_beyond(self, case: LoadCase, member: str, piece: MemberPiece, quantity: str, side: int) -> list[Term]:
        """Those of the forces and loads beyond the region."""
        part, sign = self._part(piece, side)
        point = point_on(case.system, piece.name, self._distance(member, piece, 0) / case.system.lengths[piece.name])
        return case.terms(part, section_axis(case.system, piece.name, quantity), point, sign)

    def _rule(self, case: LoadCase, member: str, piece: MemberPiece, quantity: str, side: int) -> Expr:
        """In the names of the forces. `case` is the state, or its twin for marking."""
        state, distance = self.state, self._distance(member, piece, side)
        terms = self._terms(case, member, piece, quantity, side)
        beyond = (
            sum_of(as_row(state.acting(terms)), state.symbol) if case is state else sum_of(as_row(terms), state.traced)
        )
        loads = _partial_loads(case.system, piece.name, quantity, side)
        return beyond + sum(sympy.Mul(q.size / q.length, *q.factors) * distance**q.power / q.divisor for q in loads)

    def _shorter_side(self, member: str, piece: MemberPiece) -> int:
        """That of the part with fewer terms; the start's if they have as many."""

        def count(side: int) -> int:
            beyond = self.state.acting(self._terms(self.state, member, piece, "M", side))
            return len(beyond) + len(list(_partial_loads(self.state.system, piece.name, "M", side)))

        return min((0, 1), key=count)

    def forces_on_part(self, member: str, piece: MemberPiece) -> list[Ask]:
        """The reactions, bar forces and hinge forces that act on the part which is cut off."""
        side = self.side(member, piece)
        terms = (term for quantity in "NQM" for term in self._terms(self.state, member, piece, quantity, side))
        return list(dict.fromkeys(term.force for term in self.state.acting(terms) if term.force))

    def _written(self, member: str, piece: MemberPiece, quantity: str, side: int) -> list[Formula]:
        """The sum with the forces by name, and in plain numbers with their values too."""
        state, sheet, distance = self.state, self.state.sheet, self._distance(member, piece, side)
        terms = state.acting(self._terms(state, member, piece, quantity, side))
        loads = []
        for load in _partial_loads(state.system, piece.name, quantity, side):
            sign = 1 if sheet.givens.sample(load.size) > 0 else -1
            size = sheet.number(sign * load.size)
            size = size if load.length == 1 else unstacked(Frac(size, sheet.number(load.length)))
            loads.append(sheet.product(sign, size, *load.factors, self.power(distance, load.power, load.divisor)))
        is_long = sheet.in_plain_numbers and len(terms) + len(loads) > 1
        named = [[term.force for term in terms if term.force], *([[]] if is_long else [])]
        return [add([state.written(terms, forces), *loads]) for forces in named]

    def _show_cut(self, member: str, piece: MemberPiece, side: int) -> None:
        sheet, forces = self.state.sheet, self.forces_on_part(member, piece)
        sheet.show(*self.state.force_lines(forces))
        sheet.say("region", numeral=self.index(piece), side=side, **self.about_piece(member, piece))
        distance = self.printed(self._distance(member, piece, side))
        part = self._part(piece, side)[0]
        labels = CutLabels(self.index(piece), self.coordinate(member).name, distance)
        sheet.draw(cut_figure(self.state, piece.name, side, part, forces, labels))

    def derive(self, member: str, piece: MemberPiece, quantity: str) -> str:
        if (member, piece) not in self.regions:
            return super().derive(member, piece, quantity)
        state, side = self.state, self.side(member, piece)
        if self.first(("piece", piece.name)):
            self._show_cut(member, piece, side)
        rule, traced = (self._rule(case, member, piece, quantity, side) for case in (state, state.twin))
        name = self.new_function(member, piece, quantity, rule, traced, "equilibrium")
        self.sheet.also(name, self._rule(state, member, piece, quantity, 1 - side))
        lead = state.sheet.lead("balance_at_cut", quantity=quantity)
        self.show_function(name, *self._written(member, piece, quantity, side), lead=lead)
        return name
