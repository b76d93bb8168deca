"""Settles the order of a structure's nodes where symbols leave it open, as with nodes at 0, d and L.

A figure has to show one order. It becomes an assumption of the givens, so that the sheet states it, no length is an
absolute value, and answers are compared only where it holds.
"""

from dataclasses import replace
from itertools import pairwise

import sympy

from klausurwerk.algebra.arrange import as_text
from klausurwerk.algebra.givens import Givens
from klausurwerk.algebra.symbolic import Expr
from klausurwerk.errors import ModelError
from klausurwerk.mechanics.structure import Structure

_X, _Z = 0, 1


def _onward(structure: Structure, givens: Givens, name: str, axis: int, *, in_line: bool) -> int | None:
    """The sign of a member's span along an axis with which it carries on from a neighbour, and does not turn back."""

    def counts(other: str) -> bool:
        span = structure.span(other)
        return givens.sign(span[axis]) != 0 and (not in_line or givens.sign(span[1 - axis]) == 0)

    for side, node in enumerate(structure.members[name].nodes):
        others = [(other, end) for other, end in structure.ends_at(node) if other != name and counts(other)]
        if counts(name) and len(others) == 1 and (sign := givens.sign(structure.span(others[0][0])[axis])):
            return sign if others[0][1] != side else -sign
    return None


def _next_span(structure: Structure, givens: Givens, names: list[str], axis: int) -> tuple[str, int]:
    """One of the members whose span has no sign yet, and the sign that it gets."""
    for in_line in (True, False) if axis == _X else (True,):
        for name in names:
            if sign := _onward(structure, givens, name, axis, in_line=in_line):
                return name, sign
    runs_back = axis == _Z and givens.sample(structure.span(names[0])[axis]) < 0
    return names[0], -1 if runs_back else 1


def _with_spans_settled(structure: Structure, givens: Givens, axis: int) -> Givens:
    names = list(structure.members)
    while names := [name for name in names if givens.sign(structure.span(name)[axis]) is None]:
        name, sign = _next_span(structure, givens, names, axis)
        givens = givens.assuming(sign * structure.span(name)[axis])
        names.remove(name)
    return givens


def _with_places_settled(places: set[Expr], givens: Givens, example: Givens) -> Givens:
    """The givens, assuming the places in the order that they have for the values of the `example`."""
    for first, second in pairwise(sorted(places, key=lambda place: (example.sample(place), str(place)))):
        if example.sample(second - first) > 0:
            givens = givens.assuming(second - first)
    return givens


def in_order(structure: Structure, values: Givens | None = None) -> Structure:
    """The structure with an order of all nodes from left to right and from top to bottom.

    It is that of the `values`, if the structure had any. Else members run on from their neighbours, and to the right.
    """
    givens = structure.givens
    if givens.numeric:
        return structure
    for axis in (_X, _Z):
        places = {givens.reduce(point[axis]) for point in structure.nodes.values()}
        if values is not None:
            givens = _with_places_settled({each for each in places if values.value(each).is_number}, givens, values)
        givens = _with_spans_settled(structure, givens, axis)
        givens = _with_places_settled(places, givens, givens)
    ordered = replace(structure, givens=givens)
    for name, length in ordered.lengths.items():
        if open_sign := next(iter(length.atoms(sympy.Abs)), None):
            cause = f"the length of member {name} depends on whether {as_text(open_sign.args[0])} is positive"
            raise ModelError(f"{cause}; write the nodes as sums of lengths, such as a and a + b", "members", name)
    return ordered
