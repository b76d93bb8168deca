"""q, Q, M and w of a straight beam as sums of Föppl's brackets."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

import sympy

from klausurwerk.algebra.symbolic import Expr, expand, symbol, tidy
from klausurwerk.mechanics.directions import Direction
from klausurwerk.mechanics.structure import KINK, Ask
from klausurwerk.working.beam_line import BeamLine

X = symbol("x")
LEVELS = ("q", "Q", "M", "slope", "w")  # the last two times EI
MOMENT_ORDERS = range(4)  # the powers of x in a bending moment, which is cubic under a linear load


class BracketTerm(NamedTuple):
    """factor · ⟨x − place⟩^order, where `node` is the number of the place on the beam."""

    factor: Expr
    node: int
    order: int


def _integrated(terms: Iterable[BracketTerm], sign: int = 1) -> list[BracketTerm]:
    return [BracketTerm(sign * factor / (order + 1), node, order + 1) for factor, node, order in terms]


class Brackets:
    """`stiffness` is the smallest EI, and `ratios` has that over each member's own.

    `unknowns` are the symbols of the reactions and kinks, and `constants` those of the two integrations.
    """

    def __init__(
        self,
        beam: BeamLine,
        stiffness: Expr,
        ratios: Sequence[Expr],
        unknowns: Mapping[Ask, Expr],
        constants: Sequence[Expr],
    ) -> None:
        self.beam, self.system, self.stiffness, self.ratios = beam, beam.structure, stiffness, ratios
        self.unknowns, self.constants = unknowns, constants
        self.steps = [node for node, pair in enumerate(pairwise(ratios), 1) if pair[0] != pair[1]]
        shear = [*_integrated(load := list(self._load()), -1), *self._jumps("z", "Rz")]
        moment = [*_integrated(shear), *self._jumps("phi", "RM")]
        kinks = [
            BracketTerm(-self.stiffness * self.unknowns[Ask(node, KINK)], beam.nodes.index(node), 0)
            for node in self.beam.hinges
        ]
        curvature = list(self._curvature(moment))
        slope = [*_integrated(curvature), *kinks, BracketTerm(self.constants[0], 0, 0)]
        self.terms = dict(
            zip(
                LEVELS,
                (load, shear, moment, slope, [*_integrated(slope), BracketTerm(self.constants[1], 0, 0)]),
                strict=True,
            )
        )
        self.terms["curvature"] = curvature

    def _load(self) -> Iterator[BracketTerm]:
        """Each jump of the load starts a bracket of order 0, and each change of its slope one of order 1."""
        value, slope = sympy.S.Zero, sympy.S.Zero
        for index, name in enumerate(self.beam.members):
            first, last = self.beam.load_on(index)
            rising = (last - first) / self.system.lengths[name]
            changes = (tidy(first - value), tidy(rising - slope))
            yield from (BracketTerm(change, index, order) for order, change in enumerate(changes) if change != 0)
            value, slope = last, rising

    def _curvature(self, moment: Sequence[BracketTerm]) -> Iterator[BracketTerm]:
        """EI w''. At a step, the moment so far is written in brackets that start there, and gets its new weight."""
        ratios = [*self.ratios, self.ratios[-1]]
        yield from (BracketTerm(-factor * ratios[node], node, order) for factor, node, order in moment)
        for step in self.steps:
            change = ratios[step - 1] - ratios[step]
            yield from (term._replace(factor=expand(term.factor * change)) for term in self._moved(moment, step))

    def _moved(self, terms: Sequence[BracketTerm], start: int) -> list[BracketTerm]:
        """The terms that begin before a node, in powers of the distance from it."""
        places = self.beam.places
        before = expand(
            sum(factor * (X + places[start] - places[node]) ** order for factor, node, order in terms if node < start)
        )
        return [BracketTerm(part, start, order) for order in MOMENT_ORDERS if (part := before.coeff(X, order)) != 0]

    def _jumps(self, direction: Direction, reaction: str) -> Iterator[BracketTerm]:
        for index, node in enumerate(self.beam.nodes):
            held = Ask(node, reaction)
            sizes = (self.system.sense(held) * self.unknowns.get(held, 0), self.system.load_at(node, direction))
            yield from (BracketTerm(-size, index, 0) for size in sizes if size != 0)

    def _active(self, level: str, last: int) -> list[BracketTerm]:
        return [term for term in self.terms[level] if term.node <= last]

    def polynomial(self, level: str, last: int, place: Expr = X) -> Expr:
        """A level as a polynomial, with the brackets open that start at the nodes up to number `last`."""
        places = self.beam.places
        return expand(
            sympy.Add(*(factor * (place - places[node]) ** order for factor, node, order in self._active(level, last)))
        )

    def at(self, level: str, node: int, side: int = 0) -> Expr:
        """The value right of a node, or with side 1 at the end of the member before it."""
        return self.polynomial(level, node - side, self.beam.places[node])
