"""Where a deflection line has its extremes, and the second route: the solver's line, densely sampled."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import sympy

from klausurwerk.algebra.condense import by_monomial
from klausurwerk.algebra.symbolic import Expr, expand, fraction, rational
from klausurwerk.mechanics.solver import Solution
from klausurwerk.mechanics.structure import Ask, Structure
from klausurwerk.methods.foeppl.brackets import X
from klausurwerk.methods.foeppl.line import FoepplLine

SHARE = sympy.Dummy()  # of the beam's length
_SAME = 1e-12
_WIDTH = sympy.Rational(1, 10**24)  # of the bracket that a root is enclosed in
_SAMPLES = np.linspace(0, 1, 2001)


class Extreme(NamedTuple):
    """An extreme of the line in the member of that number. If it is not `level` there, it lies at a node."""

    member: int
    share: Expr
    size: float
    level: bool


def has_one_shape(structure: Structure) -> bool:
    """Whether the deflection line is one formula in the givens times a curve of plain numbers."""
    exact, length, reduce = Solution(structure), sum(structure.lengths.values()), structure.givens.reduce
    sizes = [
        exact[Ask(name, quantity, side)] * (length**power / member.EI if power else 1)
        for name, member in structure.members.items()
        for power, quantity in enumerate(("phi", "M", "Q") if member.EI is not None else ("phi",))
        for side in (0, 1)
    ]
    monomials = {each for size in map(reduce, sizes) if size != 0 for each in by_monomial(size)}
    return len(monomials) <= 1 and not any(reduce(each / length).free_symbols for each in structure.lengths.values())


def node_shares(line: FoepplLine) -> list[Expr]:
    return [rational(fraction(line.sheet.givens.sample(place / line.beam.length))) for place in line.beam.places]


def in_shares(line: FoepplLine, polynomial: Expr) -> Any:
    """A polynomial in x as one in `SHARE` with rational coefficients."""
    scaled = expand(polynomial.xreplace({X: SHARE * line.beam.length}))
    numbers = (rational(fraction(line.sheet.givens.sample(scaled.coeff(SHARE, n)))) for n in range(5, -1, -1))
    return sympy.Poly(list(numbers), SHARE, domain="QQ")


def real_roots(polynomial: Any) -> list[Expr]:
    """The real roots. Each is isolated and narrowed in exact arithmetic, so none is lost or taken for its neighbour."""
    return [(low + high) / 2 for (low, high), _ in polynomial.intervals(eps=_WIDTH)]


def extremes(line: FoepplLine) -> list[Extreme]:
    """From left to right: the zeros of w', the hinges and the ends, except where nothing deflects."""
    shares, beam = node_shares(line), line.beam
    breaks = {0, len(beam.members), *map(beam.nodes.index, line.beam.hinges)}

    def candidates() -> Iterator[Extreme]:
        for index, piece in enumerate(line.pieces("w")):
            shape, (start, end) = in_shares(line, piece), shares[index : index + 2]
            slope = shape.diff()
            places = [(start, False)] if index == 0 else []
            places += [(root, True) for root in real_roots(slope) if start + _SAME < root < end - _SAME]
            if index + 1 in breaks or slope.is_zero:
                places.append((end, False))
            elif abs(slope(end)) < _SAME * max(map(abs, slope.all_coeffs())):
                places.append((end, True))
            yield from (Extreme(index, share, float(shape(share)), level) for share, level in places)

    found = list(candidates())
    return [each for each in found if abs(each.size) > 1e-9 * max(abs(other.size) for other in found)]


def sampled_line(structure: Structure, exact: Solution) -> Any:
    """The deflections of a level beam from left to right. w, w' and w'' at its ends fix a member's polynomial."""
    powers = np.polynomial.polynomial
    rows = [[powers.polyval(at, powers.polyder(unit, n)) for unit in np.eye(6)] for at in (0, 1) for n in range(3)]
    lines: list[Any] = []
    for name in sorted(structure.members, key=lambda each: structure.points[structure.members[each].start].real):
        member, length = structure.members[name], structure.lengths[name]
        ends = [
            float(structure.givens.sample(value))
            for side, node in enumerate(member.nodes)
            for value in (
                exact[Ask(node, "uz")],
                -exact[Ask(name, "phi", side)] * length,
                -exact[Ask(name, "M", side)] * length**2 / member.EI,
            )
        ]
        lines.append(powers.polyval(_SAMPLES[1:] if lines else _SAMPLES, np.linalg.solve(rows, ends)))
    return np.concatenate(lines)
