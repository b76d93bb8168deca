"""What a formula looks like: the few kinds of box that every back end can print."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

AtomKind = Literal["italic", "upright", "number", "binary", "sign", "relation", "symbol", "space", "text"]


@dataclass(frozen=True)
class Atom:
    """Letters, digits or one sign, in Unicode. A space is "thin" or "wide"."""

    kind: AtomKind
    text: str


@dataclass(frozen=True)
class Row:
    items: tuple[Box, ...] = ()


@dataclass(frozen=True)
class Stack:
    """A fraction."""

    top: Box
    bottom: Box


@dataclass(frozen=True)
class Script:
    base: Box
    sub: Box | None = None
    sup: Box | None = None
    primes: int = 0


@dataclass(frozen=True)
class Wrap:
    kind: Literal["round", "angle", "bars", "root", "cuberoot", "overbar", "underline"]
    body: Box


Box = Atom | Row | Stack | Script | Wrap

THIN = Atom("space", "thin")
WIDE = Atom("space", "wide")
EQUALS = Atom("relation", "=")
IMPLIES = Atom("relation", "⇒")


def row(*items: Box) -> Row:
    """A flat row."""
    return Row(tuple(part for item in items for part in (item.items if isinstance(item, Row) else (item,))))


def words(text: str) -> Atom:
    return Atom("text", text)


def listing(boxes: Iterable[Box]) -> Row:
    """a, b, c"""
    return row(*[part for box in boxes for part in (Atom("symbol", ","), THIN, THIN, box)][3:])
