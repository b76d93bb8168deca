"""Formulas for the key that find the place and size of an extreme on a student's own line.

A slip in a reaction moves the zero of w', perhaps to the other root or into another member. A route cannot branch or
iterate, so these formulas choose with absolute values.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import sympy

from klausurwerk.algebra.numbers import rounded
from klausurwerk.algebra.symbolic import Expr, fraction, rational
from klausurwerk.methods.foeppl.line import FoepplLine, X
from klausurwerk.methods.strength.extremes import Extreme, in_shares, node_shares

_CELLS = 4  # of a member under a line load; in each, a parabola stands for w'
_ASIDE = sympy.Rational(1, 1000)  # of the length; a cell does not end where w' has no sign

Cell = tuple[int, Expr, Expr]  # a member's number, and two shares of the beam's length


def _cells(line: FoepplLine, found: Sequence[Extreme]) -> Iterator[Cell]:
    """None holds two extremes of the right line."""
    shares = node_shares(line)
    for member, piece in enumerate(line.pieces("slope")):
        slope, (start, end) = in_shares(line, piece), shares[member : member + 2]
        count = _CELLS if slope.degree() > 2 else 1
        cuts = {start + (end - start) * index / count for index in range(count + 1)}
        roots = [each.share for each in found if each.member == member and each.level]
        cuts |= {((first + second) / 2).limit_denominator(1000) for first, second in pairwise(roots)}
        nil = 1e-12 * max(map(abs, slope.all_coeffs()))
        cuts = {cut + (_ASIDE if cut < 1 else -_ASIDE) if abs(slope.eval(cut)) <= nil else cut for cut in cuts}
        if not slope.is_zero:
            yield from ((member, low, high) for low, high in pairwise(sorted(cuts)))


def place_rule(line: FoepplLine, best: Extreme, found: Sequence[Extreme]) -> Expr:
    """The zero of w' in the cell nearest to the right place in which w' changes its sign; 0 if there is none."""
    sheet, length, share = line.sheet, line.beam.length, sympy.S.Zero
    cells = sorted(_cells(line, found), key=lambda cell: max(cell[1] - best.share, best.share - cell[2]))
    for member, low, high in reversed(cells):
        first, middle, last = (line.polynomial("slope", member, at * length) for at in (low, (low + high) / 2, high))
        signs = [each / sympy.Abs(each) for each in (first, last)]
        # With u = t/(1 − t), the parabola's zeros solve first + bulge·u + last·u² = 0. This form never divides by zero.
        bulge = 4 * middle - first - last
        root = sympy.sqrt(bulge**2 + 4 * sympy.Abs(first) * sympy.Abs(last))
        zero = low + (high - low) * 2 * first / (2 * first - bulge + signs[0] * root)
        share = (1 - signs[0] * signs[1]) / 2 * zero + (1 + signs[0] * signs[1]) / 2 * share
    known = {free: sheet.values[free.name] for free in share.free_symbols if free.name in sheet.values}
    error = best.share - sheet.givens.sample(share.xreplace(known)).evalf(30)
    return length * (share + (rational(rounded(fraction(error), 14)) if abs(error) > 1e-16 else 0))


def size_rule(line: FoepplLine, place: Expr) -> Expr:
    """w at a place in any member."""
    arms = [X, *((X - start + sympy.Abs(X - start)) / 2 for start in line.beam.places[1:])]
    terms = (factor * arms[node] ** order for factor, node, order in line.terms["w"] if node < len(arms) - 1)
    return sympy.Add(*terms).xreplace({X: place}) / line.stiffness
