"""Loads that act inside a member. The member is divided there, so that all else only meets loads on whole members."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import cmp_to_key
from typing import NamedTuple

import sympy

from klausurwerk.algebra.arrange import as_text
from klausurwerk.algebra.symbolic import Expr
from klausurwerk.errors import ModelError
from klausurwerk.mechanics.course_loads import PolynomialLoad
from klausurwerk.mechanics.loads import Load, LoadOnMember, LoadOnNode
from klausurwerk.mechanics.structure import Structure
from klausurwerk.mechanics.subdivide import divided, node_names, piece_name


class InnerLoad(NamedTuple):
    """`places` are distances from the member's start: one for a force or moment, else two, with None for an end."""

    entry: int
    member: str
    places: tuple[Expr | None, ...]
    load: LoadOnNode | LoadOnMember


def as_in_file(text: str) -> str:
    """The text with the pieces of a divided member called by its name."""
    return re.sub(r" \(\d+\)", "", text)


def _places(structure: Structure, inner: InnerLoad) -> list[Expr]:
    length = structure.lengths[inner.member]
    return [structure.givens.reduce(side * length if at is None else at) for side, at in enumerate(inner.places)]


def _cuts(structure: Structure, name: str, loads: Sequence[InnerLoad]) -> tuple[list[Expr], list[list[int]]]:
    """The places in their order, from 0 to the length, and for each load the numbers of its places."""
    length = structure.lengths[name]
    cuts = [sympy.S.Zero, length]
    for inner in loads:

        def order(first: Expr, second: Expr, entry: int = inner.entry) -> int:
            sign = structure.givens.sign(first - second)
            if sign is None:
                cause = (
                    f"the givens leave open whether {as_text(first)} or {as_text(second)} comes first on member {name}"
                )
                raise ModelError(cause, "loads", entry)
            return sign

        places = _places(structure, inner)
        for place in places:
            if order(place, 0) < 0 or order(place, length) > 0:
                cause = f"{as_text(place)} lies outside member {name}, whose length is {as_text(length)}"
                raise ModelError(cause, "loads", inner.entry)
            if all(order(place, cut) for cut in cuts):
                cuts = sorted([*cuts, place], key=cmp_to_key(order))
        if len(places) == 2 and order(places[0], places[1]) >= 0:
            raise ModelError("'from' must be less than 'to'", "loads", inner.entry)
    sign = structure.givens.sign
    return cuts, [
        [[sign(place - cut) for cut in cuts].index(0) for place in _places(structure, each)] for each in loads
    ]


def with_inner_loads(structure: Structure, loads: Sequence[InnerLoad]) -> Structure:
    """The structure with these loads too, and its members divided for them."""
    for name in dict.fromkeys(each.member for each in loads):
        member, own = structure.members[name], [each for each in loads if each.member == name]
        cuts, numbers = _cuts(structure, name, own)
        shares = [structure.givens.reduce(cut / cuts[-1]) for cut in cuts]
        inner = list(zip(node_names(structure.nodes), shares[1:-1], strict=False))
        nodes, pieces = [member.start, *(node for node, _ in inner), member.end], [name]
        if inner:
            pieces = [piece_name(name, number) for number in range(1, len(cuts))]
            if clash := next((piece for piece in pieces if piece in structure.members), None):
                raise ModelError(f"the name '{clash}' is needed for a part of member {name}", "members", clash)
            structure = divided(structure, name, inner, pieces)
        added: list[Load] = []
        for each, found in zip(own, numbers, strict=True):
            if isinstance(each.load, LoadOnNode):
                added.append(replace(each.load, node=nodes[found[0]]))
                continue
            run = cuts[found[0] : found[1] + 1]
            within = [structure.givens.reduce((cut - run[0]) / (run[-1] - run[0])) for cut in run]
            load = each.load
            if isinstance(load, PolynomialLoad):
                load = replace(load, first=run[0], last=run[-1]).in_simplest_kind()
            added += load.spread(pieces[found[0] : found[1]], within)
        structure = structure.under(*structure.loads, *added)
    return structure
