"""N, Q, M, φ and w along a member of a solved structure, and what follows from them."""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import sympy

from klausurwerk.algebra.givens import Givens
from klausurwerk.algebra.symbolic import Expr
from klausurwerk.errors import ModelError
from klausurwerk.mechanics.member_asks import END_FORCES, MemberAsk
from klausurwerk.mechanics.section_stress import CutForces, naming_point, point_stresses
from klausurwerk.mechanics.solver import Solution
from klausurwerk.mechanics.structure import Ask
from klausurwerk.mechanics.subdivide import pieces_of

_SHARE = sympy.Dummy("share")
_DIGITS = 30  # of a zero that has no closed form
_SAME = 1e-12  # moments that differ by less than this share are equally large


class MemberPiece(NamedTuple):
    """A member of the structure, which runs from x = `first` to x = `last` of the member as it was written."""

    name: str
    first: Expr
    last: Expr


class LargestMoment(NamedTuple):
    """`is_unique` is False if the same magnitude occurs at a further place too; `place` is then the first."""

    value: Expr
    place: Expr
    piece: MemberPiece
    is_unique: bool


def _integral(polynomial: Expr) -> Expr:
    """Over the share, from 0."""
    terms = (term.as_coeff_exponent(_SHARE) for term in sympy.Add.make_args(sympy.expand(polynomial)))
    return sympy.Add(*(factor * _SHARE ** (power + 1) / (power + 1) for factor, power in terms))


def _open_order(member: str) -> ModelError:
    cause = f"the place of the largest moment in member {member} depends on the ratio of symbols"
    return ModelError(f"{cause}; give them values, or relate them as in F: q*l", "ask")


def _as_fraction(number: Expr) -> Expr:
    return number if number.is_Rational else sympy.Rational(str(sympy.N(number, _DIGITS)))


def _zeros(polynomial: Expr, givens: Givens, member: str) -> list[Expr]:
    """The real zeros of a polynomial in the share: in closed form where a person would find that."""
    factors = [givens.reduce(each) for each in sympy.Poly(polynomial, _SHARE).all_coeffs()]
    while factors and givens.value(factors[0]) == 0:
        factors.pop(0)
    rest = [givens.reduce(each / factors[0]) for each in factors[1:]]
    if len(rest) < 2:
        return [-each for each in rest]
    if len(rest) == 2:
        square = rest[0] ** 2 / 4 - rest[1]
        if (sign := givens.sign(square)) is None:
            raise _open_order(member)
        return [-rest[0] / 2 + way * givens.root(square) for way in (-1, 1)] if sign > 0 else []
    if not any(rest[:-1]) and givens.sign(rest[-1]) == -1:
        return [sympy.root(-rest[-1], len(rest))]
    numbers = [givens.value(each) for each in rest]
    if any(each.free_symbols for each in numbers):
        raise _open_order(member)
    return list(map(_as_fraction, sympy.Poly([1, *map(_as_fraction, numbers)], _SHARE).real_roots()))


class MemberLines:
    """The lines of one member as it was written. x counts from its start.

    Each follows from the solver's values at the start of a piece, by integrating the load.
    """

    def __init__(self, solution: Solution, member: str) -> None:
        self.solution, self.structure, self.member = solution, solution.structure, member
        self.givens = self.structure.givens
        self.pieces: list[MemberPiece] = []
        self.length = sympy.S.Zero
        for name in pieces_of(self.structure, member):
            last = self.givens.reduce(self.length + self.structure.lengths[name])
            self.pieces.append(MemberPiece(name, self.length, last))
            self.length = last

    def _strain(self, name: str) -> Expr:
        member, warming = self.structure.members[name], self.structure.heating(name).uniform
        elastic = self._line(name, "N") / member.EA if member.EA is not None else sympy.S.Zero
        return elastic + (member.alpha * warming if warming != 0 else 0)

    def _curvature(self, name: str) -> Expr:
        member, difference = self.structure.members[name], self.structure.heating(name).difference
        elastic = self._line(name, "M") / member.EI if member.EI is not None else sympy.S.Zero
        return elastic + (member.alpha * difference / member.depth if difference != 0 else 0)

    def _line(self, name: str, quantity: str) -> Expr:
        """A quantity as a polynomial in the share of one piece."""
        if quantity == "epsilon":
            return self._strain(name)
        if quantity == "sigma":
            return self._line(name, "N") / self.structure.members[name].area
        if quantity in ("N", "Q"):
            slope = -self.structure.load_along(name, _SHARE)[0 if quantity == "N" else 1]
        elif quantity == "M":
            slope = self._line(name, "Q")
        else:
            slope = self._curvature(name) if quantity == "phi" else -self._line(name, "phi")
        return self.solution[Ask(name, quantity, 0)] + self.structure.lengths[name] * _integral(slope)

    def function(self, piece: MemberPiece, quantity: str, x: Expr) -> Expr:
        """N, Q, M, phi, w, sigma or epsilon within a piece, at an x that may be a symbol."""
        share = (x - piece.first) / self.structure.lengths[piece.name]
        return sympy.S(self._line(piece.name, quantity).xreplace({_SHARE: share}))

    def pieces_at(self, x: Expr) -> list[MemberPiece]:
        """The piece in which x lies, or the two that meet there."""
        signs = [(self.givens.sign(x - piece.first), self.givens.sign(piece.last - x)) for piece in self.pieces]
        found = [piece for piece, pair in zip(self.pieces, signs, strict=True) if set(pair) <= {0, 1}]
        if not found:
            cause = f"the givens leave open between which loads of member {self.member} the asked place lies"
            raise ModelError(cause, "ask")
        return found

    def at(self, quantity: str, share: Expr) -> Expr:
        """The value at a share of the length. It must not jump there."""
        x = share * self.length
        first, *others = (self.givens.reduce(self.function(piece, quantity, x)) for piece in self.pieces_at(x))
        if any(self.givens.sign(first - other) != 0 for other in others):
            advice = "put a node there, and ask for the end of one of the two members"
            raise ModelError(f"{quantity} jumps at {share} of member {self.member}; {advice}", "ask")
        return first

    def end_force(self, quantity: str, side: int) -> Expr:
        """Fx or Fz: the force of the node on that end."""
        name = self.pieces[-side].name
        cos, sin = (part / self.structure.lengths[name] for part in self.structure.span(name))
        normal, shear = (self.solution[Ask(name, each, side)] for each in "NQ")
        total = normal * cos - shear * sin if quantity == "Fx" else normal * sin + shear * cos
        return self.givens.reduce(total if side else -total)

    @property
    def elongation(self) -> Expr:
        shares = (self.structure.lengths[name] * _integral(self._strain(name)) for name, _, _ in self.pieces)
        return self.givens.reduce(sympy.Add(*shares).xreplace({_SHARE: sympy.S.One}))

    def _candidates(self) -> Iterator[tuple[Expr, Expr, MemberPiece]]:
        """Moment and place at the ends of each piece, and where Q is zero."""
        for piece in self.pieces:
            inner = []
            for zero in _zeros(self._line(piece.name, "Q"), self.givens, self.member):
                signs = {self.givens.sign(zero), self.givens.sign(1 - zero)}
                if None in signs and not signs & {0, -1}:
                    raise _open_order(self.member)
                inner += [zero] if signs == {1} else []
            moment = self._line(piece.name, "M")
            for share in (sympy.S.Zero, *inner, sympy.S.One):
                place = piece.first + share * self.structure.lengths[piece.name]
                yield self.givens.reduce(moment.xreplace({_SHARE: share})), self.givens.reduce(place), piece

    @cached_property
    def largest_moment(self) -> LargestMoment:
        """The moment of largest magnitude, with its sign."""
        candidates, sample = list(self._candidates()), self.givens.sample
        sizes = [abs(float(sample(value))) for value, _, _ in candidates]
        largest = [each for each, size in zip(candidates, sizes, strict=True) if size >= (1 - _SAME) * max(sizes)]
        value, place, piece = largest[0]
        way = -1 if sample(value) < 0 else 1
        margins = (way * value + side * other for other, _, _ in candidates for side in (1, -1))
        if not self.givens.numeric and any(self.givens.sign(margin) is None for margin in margins):
            raise _open_order(self.member)
        return LargestMoment(value, place, piece, all(other[:2] == (value, place) for other in largest))

    def stress(self, ask: MemberAsk) -> Expr:
        """A stress at a named point of the cross-section. σ needs no Q, so that may jump at the place."""
        section, share = self.structure.section_of(self.pieces[0].name), sympy.Rational(ask.share or 0)
        shear = sympy.S.Zero if ask.quantity == "sigma" else self.at("Q", share)
        forces = CutForces(N=self.at("N", share), Q_z=shear, M_y=self.at("M", share))
        with naming_point(ask.point, "members", self.member, "section", "points", ask.point):
            return point_stresses(section, forces, section.points[ask.point], [ask.quantity])[ask.quantity]

    def result(self, ask: MemberAsk) -> Expr:
        """Any asked value. For a function, see `function`."""
        if ask.point:
            return self.stress(ask)
        if ask.quantity == "M_max":
            return self.largest_moment.value
        if ask.quantity == "x_max":
            return self.largest_moment.place
        if ask.quantity == "dl":
            return self.elongation
        if ask.quantity in END_FORCES:
            return self.end_force(ask.quantity, int(ask.share or 0))
        return self.at(ask.quantity, sympy.Rational(ask.share or 0))
