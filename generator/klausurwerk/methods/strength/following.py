"""Formulas for the key that find the place and size of the largest deflection on a student's own line.

A slip in a reaction moves the zero of w', perhaps to the other root or into another member, or makes a free end
deflect most. A route cannot branch or iterate, so there is one for each stretch of the beam. It chooses by absolute
values, and gives the right place unless the own line has its extreme in that stretch.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import sympy

from klausurwerk.algebra.numbers import rounded
from klausurwerk.algebra.symbolic import Expr, expand, fraction, rational
from klausurwerk.methods.foeppl.brackets import X
from klausurwerk.methods.foeppl.line import FoepplLine
from klausurwerk.methods.strength.extremes import Extreme, in_shares, node_shares

_ASIDE = sympy.Rational(1, 1000)  # of the length; a cell does not end where w' has no sign
_NEWTON_STEPS = 4
_LEAD = sympy.Rational(1001, 1000)  # by this factor, another extreme has to exceed the deflection at the right place


def _sign(value: Expr) -> Expr:
    return value / sympy.Abs(value)


def _leads(line: FoepplLine, other: Extreme, best: Extreme) -> Expr:
    """1 if the line deflects more at the other extreme than at the right place, else 0."""
    there, here = (
        line.polynomial("w", each.member, _decimal(each.share, 4) * line.beam.length) for each in (other, best)
    )
    return (1 + _sign(expand(there - _LEAD * here)) * _sign(expand(there + _LEAD * here))) / 2


def _decimal(number: Expr, digits: int) -> Expr:
    return rational(rounded(fraction(number), digits))


def _cells(line: FoepplLine, found: Sequence[Extreme]) -> Iterator[tuple[int, Expr, Expr]]:
    """A member's number and two shares of the length. None holds two extremes of the right line."""
    shares = node_shares(line)
    for member, piece in enumerate(line.pieces("slope")):
        slope, (start, end) = in_shares(line, piece), shares[member : member + 2]
        count = 4 if slope.degree() > 2 else 2
        cuts = {start + (end - start) * index / count for index in range(count + 1)}
        roots = [each.share for each in found if each.member == member and each.level]
        cuts |= {((first + second) / 2).limit_denominator(1000) for first, second in pairwise(roots)}
        nil = 1e-12 * max(map(abs, slope.all_coeffs()))
        cuts = {cut + (_ASIDE if cut < 1 else -_ASIDE) if abs(slope(cut)) <= nil else cut for cut in cuts}
        if not slope.is_zero:
            yield from ((member, low, high) for low, high in pairwise(sorted(cuts)))


def _zero(line: FoepplLine, member: int, low: Expr, high: Expr) -> tuple[Expr, Expr]:
    """1 if w' changes its sign in a cell and else 0, and the share at which a parabola through w' then vanishes."""
    places = (low, (low + high) / 2, high)
    first, middle, last = (line.polynomial("slope", member, at * line.beam.length) for at in places)
    # With u = t/(1 − t), the zeros solve first + bulge·u + last·u² = 0. This form never divides by zero.
    bulge, sign = 4 * middle - first - last, _sign(first)
    root = sympy.sqrt(bulge**2 + 4 * sympy.Abs(first) * sympy.Abs(last))
    return (1 - sign * _sign(last)) / 2, low + (high - low) * 2 * first / (2 * first - bulge + sign * root)


def place_rules(line: FoepplLine, best: Extreme, found: Sequence[Extreme]) -> Iterator[Expr]:
    sheet, length, right = line.sheet, line.beam.length, _decimal(best.share, 15)

    for member, low, high in _cells(line, found):
        (holds, zero), inside = _zero(line, member, low, high), [e for e in found if e.level and low < e.share < high]
        if best in inside:  # so that the parabola is exact on the right line
            known = {free: sheet.values[free.name] for free in zero.free_symbols if free.name in sheet.values}
            error = sheet.givens.sample(zero.xreplace(known)).evalf(30) - right
            zero -= _decimal(error, 13) if abs(error) > 1e-14 else 0
        elif inside:
            holds *= _leads(line, inside[0], best)
        yield length * (right + holds * (zero - right))
    for other in (each for each in found if not each.level and each != best):
        yield length * (right + _leads(line, other, best) * (other.share - right))


def size_rules(line: FoepplLine, place: Expr, found: Sequence[Extreme], best: Extreme) -> Iterator[Expr]:
    """w at a place in any member. The grader does not go on from a zero, so the left end has a rule of its own."""
    arms = [X, *((X - start + sympy.Abs(X - start)) / 2 for start in line.beam.places[1:])]
    terms = (factor * arms[node] ** order for factor, node, order in line.terms["w"] if node < len(arms) - 1)
    yield sympy.Add(*terms).xreplace({X: place}) / line.stiffness
    if found[0].share == 0 and found[0] != best:
        there, here = line.at("w", 0), line.polynomial("w", best.member, _decimal(best.share, 15) * line.beam.length)
        yield (here + _leads(line, found[0], best) * (there - here)) / line.stiffness


def _traced_at(line: FoepplLine, level: str, place: Expr) -> Expr:
    """A level of the traced line at a place in any member."""
    beam, total = line.beam, sympy.S.Zero
    for factor, node, order in (term for term in line.traced.terms[level] if term.node < len(beam.members)):
        arm = place - beam.places[node]
        is_open = 1 if node == 0 else (1 + arm / (sympy.Abs(arm) + _ASIDE**4 * beam.length)) / 2
        total += factor * is_open * arm**order
    return total


def trace_extreme(line: FoepplLine, best: Extreme) -> None:
    """For marking, x_0 and w_0 on a line with a slip. Newton's method finds the zero of w' from the right place."""
    steps, place = line.sheet.steps, _decimal(best.share, 12) * line.beam.length
    for _ in range(_NEWTON_STEPS if best.level else 0):
        place = steps.shortened(place - _traced_at(line, "slope", place) / _traced_at(line, "curvature", place))
    found = steps.trace("x_0", place, work=3 if best.level else 1)
    steps.trace("w_0", _traced_at(line, "w", found) / line.traced.stiffness, work=1.5)
