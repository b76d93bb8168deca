"""The equations of equilibrium of a level beam as one writes them: each force times its lever arm."""

from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

import sympy

from klausurwerk.algebra.formula import Formula, Sym, add
from klausurwerk.algebra.symbolic import Expr, tidy
from klausurwerk.mechanics.directions import Direction
from klausurwerk.methods.foeppl.line import FoepplLine
from klausurwerk.typeset.boxes import Box

_Factors = tuple[Expr, ...]


class _Action(NamedTuple):
    """The product of the `factors` is a downward force at `place`, or without a place a counter-clockwise moment."""

    factors: _Factors
    place: Expr | None


class BeamBalance(NamedTuple):
    """A sum that is zero. Each of its `terms` is a product, and the `lead` names the sum."""

    lead: Box
    terms: tuple[_Factors, ...]
    residual: Expr

    def written(self, line: FoepplLine, sought: Expr) -> Formula:
        """The sum with the `sought` reaction first and positive."""
        sheet, reactions = line.sheet, set(line.unknowns.values())
        sign = -1 if sheet.givens.sample(self.residual.diff(sought)) < 0 else 1
        terms = sorted(self.terms, key=lambda term: (sought not in term, reactions.isdisjoint(term)))

        def shown(factor: Expr) -> Expr | Formula:
            if factor in reactions:
                return Sym(factor.name)
            return sheet.symbolic(factor) if factor.has(*sheet.givens.relations) else factor

        return add(sheet.product(sympy.S(sign), *map(shown, term)) for term in terms)


def _balance(line: FoepplLine, lead: Box, terms: tuple[_Factors, ...]) -> BeamBalance:
    total = sympy.Add(*(sympy.Mul(*term) for term in terms))
    return BeamBalance(lead, terms, tidy(total.xreplace(line.sheet.givens.relations)))


def _load(line: FoepplLine, node: str, direction: Direction) -> Expr:
    """The load at a node as the figure names it: F, although F = q_0 l is given."""
    value, named = line.system.load_at(node, direction), line.sheet.posed.load_at(node, direction)
    return named if sympy.S(named).xreplace(line.sheet.givens.relations) == value else value


def _node_actions(line: FoepplLine, nodes: range) -> Iterator[_Action]:
    system, beam = line.system, line.beam
    for index in nodes:
        node, place = beam.nodes[index], beam.places[index]
        for ask, unknown in line.unknowns.items():
            if ask.is_reaction and ask.owner == node:
                yield _Action((sympy.S(system.sense(ask)), unknown), place if ask.quantity == "Rz" else None)
        loads = (_Action((_load(line, node, "z"),), place), _Action((_load(line, node, "phi"),), None))
        yield from (each for each in loads if each.factors[0] != 0)


def _resultants(line: FoepplLine, members: range) -> Iterator[_Action]:
    """The line loads as rectangles and triangles. A load that runs on over a node stays in one piece."""
    beam = line.beam

    def straight_line(member: int) -> tuple[Expr, Expr]:
        first, last = beam.load_on(member)
        slope = (last - first) / (beam.places[member + 1] - beam.places[member])
        return tidy(first - slope * beam.places[member]), tidy(slope)

    for run in (list(group) for _, group in groupby(members, key=straight_line)):
        first, last = beam.load_on(run[0])[0], beam.load_on(run[-1])[1]
        start, length = beam.places[run[0]], tidy(beam.places[run[-1] + 1] - beam.places[run[0]])
        if first == last:
            pieces = [_Action((first, length), start + length / 2)]
        else:
            pieces = [
                _Action((sympy.S.Half, first, length), start + length / 3),
                _Action((sympy.S.Half, last, length), start + 2 * length / 3),
            ]
        yield from (each for each in pieces if 0 not in each.factors)


def _actions(line: FoepplLine, first: int, last: int) -> list[_Action]:
    """All that acts on the beam between the nodes of those numbers."""
    return [*_resultants(line, range(first, last)), *_node_actions(line, range(first, last + 1))]


def _moments(line: FoepplLine, first: int, last: int, pivot: int) -> BeamBalance:
    """The moments about a node of all that acts between two nodes, each given by its number."""
    sheet, nodes, terms = line.sheet, line.beam.nodes, []
    for factors, place in _actions(line, first, last):
        if place is None:
            terms.append(factors)
        elif (arm := tidy(line.beam.places[pivot] - place)) != 0:
            sign = sympy.S(1 if sheet.givens.sample(arm) > 0 else -1)
            terms.append((sign, *factors, sign * arm))
    part = f"{nodes[first]}–{nodes[last]}" if last - first < len(line.beam.members) else ""
    lead = sheet.lead("balance", part=part, node="", direction="phi", moment=Sym(f"M__{nodes[pivot]}"))
    return _balance(line, lead, tuple(terms))


def balances(line: FoepplLine) -> list[BeamBalance]:
    """The sum of the vertical forces, then the moments about each hinge and each support, the shortest sums first."""
    beam, last = line.beam, len(line.beam.members)
    forces = tuple(each.factors for each in _actions(line, 0, last) if each.place is not None)
    moments = [_moments(line, 0, last, index) for index, node in enumerate(beam.nodes) if node in line.system.supports]
    for hinge in map(beam.nodes.index, beam.hinges):
        moments += [_moments(line, 0, hinge, hinge), _moments(line, hinge, last, hinge)]
    vertical = _balance(line, line.sheet.lead("balance", part="", node="", direction="z", moment=None), forces)
    return [vertical, *sorted(moments, key=lambda each: len(each.terms))]
