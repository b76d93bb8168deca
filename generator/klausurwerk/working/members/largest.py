"""The moment of largest magnitude in a member, and its place."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import sympy

from klausurwerk.algebra.formula import ONE, ZERO, Call, Formula, Frac, Power, Sym, add, integer, negate
from klausurwerk.algebra.numbers import has_rounded
from klausurwerk.algebra.plain import unstacked
from klausurwerk.algebra.symbolic import Expr, derivative, symbol, tidy
from klausurwerk.document.tree import Line
from klausurwerk.mechanics.member_lines import MemberPiece
from klausurwerk.working.members.needs import pieces
from klausurwerk.working.members.work import MemberWork
from klausurwerk.working.notation import equation
from klausurwerk.working.polynomials import SignChange, coefficients, polynomial_of, sign_changes

_SAME = 1e-12  # moments that differ by less than this share are equally large
_AGREEMENT = 1e-14  # of a place without a closed form
_DISTANCE = sympy.Dummy("s")


class MomentPeak(NamedTuple):
    """The moment at an end of a piece, or where its shear force has the `zero`."""

    piece: MemberPiece
    place: Expr
    value: Expr
    zero: SignChange | None = None


class LargestNames(NamedTuple):
    """Unless it `is_unique`, the same magnitude occurs again further on."""

    moment: str
    place: str
    is_unique: bool


def _shear_factors(work: MemberWork, member: str, piece: MemberPiece) -> list[Expr]:
    """The coefficients of Q in the distance from the start of the piece."""
    x, moment = work.sheet.functions[work.function(member, piece, "M")]
    return coefficients(derivative(moment, x).xreplace({x: _DISTANCE + work.sheet.resolve(piece.first)}), _DISTANCE)


def _peaks(work: MemberWork, member: str) -> Iterator[MomentPeak]:
    sheet = work.sheet
    for piece in pieces(work.structure, member):
        if work.structure.varies(piece.name, "Q"):
            work.function(member, piece, "Q")
        x, moment = sheet.functions[work.function(member, piece, "M")]
        first, last = map(sheet.resolve, piece[1:])
        zeros = sign_changes(_shear_factors(work, member, piece), last - first, sheet.givens)
        for place, zero in ((first, None), *((tidy(first + each.place), each) for each in zeros), (last, None)):
            yield MomentPeak(piece, place, tidy(moment.xreplace({x: place})), zero)


def _zero_rule(zero: SignChange, factors: Sequence[Expr]) -> Expr:
    """The zero in the coefficients of a student's shear force. Without a closed form, it is one step of Newton's."""
    if len(factors) == 2:
        return -factors[0] / factors[1]
    if len(factors) == 3:
        middle = -factors[1] / (2 * factors[2])
        return middle + zero.branch * sympy.sqrt(middle**2 - factors[0] / factors[2])
    slopes = [power * factor for power, factor in enumerate(factors)][1:]
    return zero.place - polynomial_of(factors, zero.place) / polynomial_of(slopes, zero.place)


def _zero_steps(work: MemberWork, member: str, peak: MomentPeak) -> list[Formula]:
    """How a person solves Q = 0, unless that takes a calculator."""
    zero, factors = peak.zero, _shear_factors(work, member, peak.piece)
    assert zero is not None
    if zero.kind == "numeric":
        return []
    if zero.kind == "quadratic":
        middle, rest = work.printed(-factors[1] / (2 * factors[2])), work.printed(-factors[0] / factors[2])
        root = Call("sqrt", add([Power(middle, integer(2)), rest]))
        distance = add([middle, root if zero.branch > 0 else negate(root)])
    else:
        sign, degree = 1 if work.sheet.givens.sample(factors[0]) > 0 else -1, len(factors) - 1
        distance = Frac(work.printed(sign * factors[0]), work.printed(-sign * factors[-1]))
        distance = distance.top if distance.bottom == ONE else unstacked(distance)
        if degree > 1:
            distance = Call("sqrt", distance) if degree == 2 else Power(distance, Frac(ONE, integer(degree)))
    return [add([work.printed(peak.piece.first), distance])]


def _show_place(work: MemberWork, member: str, peak: MomentPeak, name: str) -> None:
    sheet, piece = work.sheet, peak.piece
    if peak.zero is None:
        sheet.define(name, piece.first if peak.place == sheet.resolve(piece.first) else piece.last)
        work.show_result(name, unit="m")
        return
    shear, moment = (work.function(member, piece, each) for each in "QM")
    slopes = [power * factor for power, factor in enumerate(work.factors(moment, piece.first))][1:]
    sheet.define(name, piece.first + _zero_rule(peak.zero, work.factors(shear, piece.first)), peak.place)
    sheet.also(name, piece.first + _zero_rule(peak.zero, slopes))
    lead = work.lead("shear_is_zero", shear=work.called(shear), numeric=peak.zero.kind == "numeric")
    work.show_result(name, *_zero_steps(work, member, peak), unit="m", lead=lead)


def _show_rivals(work: MemberWork, member: str, rivals: Sequence[MomentPeak]) -> None:
    lines = []
    for peak in rivals:
        value = work.sheet.measure(peak.value, "kNm") if work.sheet.numeric else work.printed(peak.value)
        called = work.called(work.function(member, peak.piece, "M"), work.printed(peak.place))
        lines.append(Line((equation(called, value if peak.value != 0 else ZERO, rounded=has_rounded(value)),)))
    work.say("rivals", inner=any(peak.zero for peak in rivals))
    work.sheet.show(*lines)


def show_largest(work: MemberWork, member: str, index: str) -> LargestNames:
    """Prints M_max and x_max, with that `index` in their names, and the moments that they are compared with."""
    sheet, second = work.sheet, work.second_route(member).largest_moment
    peaks = list({(peak.place, peak.value): peak for peak in _peaks(work, member)}.values())
    sizes = [abs(float(sheet.givens.sample(peak.value))) for peak in peaks]
    largest = next(peak for peak, size in zip(peaks, sizes, strict=True) if size >= (1 - _SAME) * max(sizes))
    names = LargestNames(work.free_name(f"M_{index}"), work.free_name(f"x_{index}"), second.is_unique)
    work.say("largest", place=work.title(member), inner=largest.zero is not None)
    _show_place(work, member, largest, names.place)
    function, first = work.function(member, largest.piece, "M"), largest.piece.first
    sheet.define(names.moment, polynomial_of(work.factors(function, first), symbol(names.place) - first), largest.value)
    work.show_result(names.moment, *work.evaluated(function, largest.place, Sym(names.place)), unit="kNm")
    _show_rivals(work, member, [peak for peak in peaks if peak is not largest])
    sheet.confirm(f"{member}.M_max", largest.value, second.value, _AGREEMENT)
    sheet.confirm(f"{member}.x_max", largest.place, second.place, _AGREEMENT)
    return names
