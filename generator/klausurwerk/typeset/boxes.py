"""What a formula looks like: the few kinds of box that every back end can print."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from klausurwerk.memo import Remembering

AtomKind = Literal["italic", "upright", "number", "binary", "sign", "relation", "symbol", "space", "text"]


@dataclass(frozen=True)
class Atom(Remembering):
    """Letters, digits or one sign, in Unicode. A space is "thin" or "wide"."""

    kind: AtomKind
    text: str


@dataclass(frozen=True)
class Row(Remembering):
    items: tuple[Box, ...] = ()


@dataclass(frozen=True)
class Stack(Remembering):
    """A fraction."""

    top: Box
    bottom: Box


@dataclass(frozen=True)
class Scripted(Remembering):
    base: Box
    sub: Box | None = None
    sup: Box | None = None
    primes: int = 0


@dataclass(frozen=True)
class Wrap(Remembering):
    """A `phantom` takes the room of its body, but is not printed."""

    kind: Literal["round", "angle", "bars", "root", "cuberoot", "overbar", "underline", "phantom"]
    body: Box


@dataclass(frozen=True)
class Padded(Remembering):
    """A piece of a displayed row, with free room after it up to the `width` in mm."""

    body: Box
    width: float


Box = Atom | Row | Stack | Scripted | Wrap | Padded

THIN = Atom("space", "thin")
WIDE = Atom("space", "wide")
EQUALS = Atom("relation", "=")
ABOUT = Atom("relation", "≈")
IMPLIES = Atom("relation", "⇒")


def row(*items: Box) -> Row:
    """A flat row."""
    flat: list[Box] = []
    for item in items:
        flat += item.items if isinstance(item, Row) else (item,)
    return Row(tuple(flat))


def words(text: str) -> Atom:
    return Atom("text", text)


def listing(boxes: Iterable[Box]) -> Row:
    """a, b, c"""
    return row(*[part for box in boxes for part in (Atom("symbol", ","), THIN, THIN, box)][3:])
