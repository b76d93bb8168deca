"""Puts nodes inside members, to load them there or to ask the solver about such a point."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import count, pairwise, takewhile
from typing import NamedTuple

import sympy

from klausurwerk.algebra.symbolic import Expr
from klausurwerk.mechanics.loads import Load, LoadOnMember
from klausurwerk.mechanics.structure import Structure

_LETTERS = "abcdefghkmnprstuvw"


class Halves(NamedTuple):
    node: str
    members: tuple[str, str]


def node_names(taken: Collection[str]) -> Iterator[str]:
    """Unused names that can stand in a formula, in capitals if the others are."""
    used, capitals = {name.lower() for name in taken}, any(name.isupper() for name in taken)
    for suffix in ("", *range(1, 100)):
        for letter in _LETTERS:
            if f"{letter}{suffix}" not in used and not (capitals and letter in "efmns"):
                yield f"{letter.upper() if capitals else letter}{suffix}"


def piece_name(member: str, number: int) -> str:
    return f"{member} ({number})"


def pieces_of(structure: Structure, member: str) -> list[str]:
    """The member as it was written: itself, or its pieces from start to end. Empty if there is no such member."""
    if member in structure.members:
        return [member]
    return list(takewhile(lambda name: name in structure.members, (piece_name(member, n) for n in count(1))))


def divided(structure: Structure, name: str, inner: Sequence[tuple[str, Expr]], pieces: Sequence[str]) -> Structure:
    """The structure with new nodes at rising shares of a member's length. A bar becomes a beam between two hinges."""
    member, (dx, dz) = structure.members[name], structure.span(name)
    x, z = structure.nodes[member.start]
    added = {node: (sympy.expand(x + share * dx), sympy.expand(z + share * dz)) for node, share in inner}
    ends = list(pairwise([member.start, *added, member.end]))
    parts = {
        piece: replace(
            member,
            start=start,
            end=end,
            bar=False,
            rope=False,
            hinges=(start == member.start and member.hinged(0), end == member.end and member.hinged(1)),
            slides=tuple(slide for slide in member.slides if (start, end)[slide.side] == member.nodes[slide.side]),
        )
        for piece, (start, end) in zip(pieces, ends, strict=True)
    }
    members = {
        key: value
        for old, same in structure.members.items()
        for key, value in (parts if old == name else {old: same}).items()
    }
    loads: list[Load] = []
    for load in structure.loads:
        if isinstance(load, LoadOnMember) and load.member == name:
            loads += load.spread(pieces, [0, *(share for _, share in inner), 1])
        else:
            loads.append(load)
    return replace(structure, nodes={**structure.nodes, **added}, members=members, loads=tuple(loads))


def halved(structure: Structure, names: Iterable[str]) -> tuple[Structure, dict[str, Halves]]:
    """The same structure with each of the named beams in two halves."""
    halves = {name: Halves(f"{name} (middle)", (f"{name} (first half)", f"{name} (second half)")) for name in names}
    for name, (middle, pieces) in halves.items():
        structure = divided(structure, name, [(middle, sympy.S.Half)], pieces)
    return structure, halves
