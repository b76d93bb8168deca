"""The size that a box takes in Computer Modern, estimated slightly on the large side.

Both engines print that design, so labels can be placed and lines broken once for both. A test holds the
estimates against what the engines measure.
"""

from functools import lru_cache
from typing import NamedTuple

from klausurwerk.memo import remembered
from klausurwerk.typeset.boxes import Atom, Box, Padded, Row, Scripted, Stack, Wrap

MM_PER_POINT = 25.4 / 72
BODY_POINTS = 11
LABEL_POINTS = 10


def _widths(groups: dict[float, str]) -> dict[str, float]:
    return {letter: width for width, letters in groups.items() for letter in letters}


_ITALIC = _widths({
    0.32: "l", 0.36: "it", 0.44: "bc", 0.48: "ejrsε", 0.52: "dgopqvzIδζξρ", 0.56: "akyηντ", 0.6: "fhnuxγϑκλ∂",
    0.64: "βμπσχΓ", 0.68: "JLSαφω", 0.72: "ψΛ", 0.76: "wATZΠΣΦΩ", 0.8: "CEFGOPQRUΘΨ", 0.84: "BVYΔ", 0.88: "mD",
    0.92: "HKNX", 1.08: "M", 1.12: "W",
})  # fmt: skip
_UPRIGHT = _widths({
    0.28: "il.,:;", 0.34: "fj -", 0.4: "Irst()", 0.48: "cez", 0.5: "agoJäöß0123456789/°", 0.56: "bdhknpquvxySüµ",
    0.64: "LZ", 0.68: "EFP", 0.76: "wABCHNRTUVXYÄÜ", 0.8: "DGKOQÖ+−=<>≤≈", 0.84: "m%", 0.92: "M", 1.04: "W⇒≪",
    0.3: "·", 1.6: "∑", 1.2: "∫", 0.52: "∗",
})  # fmt: skip
_PADDING = {"binary": 0.445, "relation": 0.556}
_SCRIPT_WIDTH, _SCRIPT_HEIGHT = 0.82, 0.7
_DISPLAY, _TEXT, _SCRIPT = range(3)


class Size(NamedTuple):
    width: float
    ascent: float
    descent: float

    @property
    def height(self) -> float:
        return self.ascent + self.descent


@lru_cache(maxsize=4096)
def _atom(atom: Atom, style: int) -> Size:
    if atom.kind == "space":
        return Size(0.167 if atom.text == "thin" else 1.0, 0, 0)
    table = _ITALIC if atom.kind == "italic" else _UPRIGHT
    width = sum(table.get(letter, 1.1) for letter in atom.text) + (_PADDING.get(atom.kind, 0) if style < _SCRIPT else 0)
    if atom.text == "∑":
        return Size(width, 1.05, 0.55) if style == _DISPLAY else Size(1.25, 0.75, 0.25)
    if atom.text == "∫":
        return Size(width, 1.4, 0.9) if style == _DISPLAY else Size(0.85, 0.8, 0.3)
    ascent = 0.75 if set(atom.text) & set("/()") else 0.45 if set(atom.text) <= set("acemnopqrsuvwxyzαεστφπ") else 0.7
    return Size(width, ascent, 0.25 if set(atom.text) & set("fgjpqyQβγζημξρφχψµ/(),") else 0.02)


def _smaller(box: Box) -> Size:
    size = _size(box, _SCRIPT)
    return Size(size.width * _SCRIPT_WIDTH, size.ascent * _SCRIPT_HEIGHT, size.descent * _SCRIPT_HEIGHT)


def _script(box: Scripted, style: int) -> Size:
    base = _size(box.base, style)
    sub = _smaller(box.sub) if box.sub else Size(0, 0, 0)
    sup = _smaller(box.sup) if box.sup else Size(0, 0.45 if box.primes else 0, 0)
    raised = box.sup is not None or box.primes > 0
    extra = max(sub.width, sup.width + 0.27 * box.primes)
    return Size(
        base.width + extra + (0.06 if extra else 0),
        max(base.ascent, max(0.42, base.ascent - 0.25) + sup.ascent if raised else 0),
        max(base.descent, (0.33 if raised else 0.25) + sub.descent if box.sub else 0),
    )


def _wrap(box: Wrap, style: int) -> Size:
    body = _size(box.body, style)
    if box.kind == "phantom":
        return body
    if box.kind == "overbar":
        return body._replace(ascent=body.ascent + 0.2)
    if box.kind == "underline":
        return body._replace(descent=body.descent + 0.2)
    if box.kind in ("root", "cuberoot"):
        index_width = 0.15 if box.kind == "cuberoot" else 0
        sign_width = 0.84 if body.height < 0.8 else 1.06
        return Size(body.width + index_width + sign_width, body.ascent + 0.3, body.descent + 0.2)
    reach = max(body.ascent - 0.25, body.descent + 0.25, 0.5)
    reach += 0.15 if reach > 0.55 else 0
    return Size(body.width + (0.8 if reach < 0.56 else 1.3 if reach < 0.9 else 1.75), 0.25 + reach, reach - 0.25)


@remembered
def _size(box: Box, style: int) -> Size:
    """The size in em, which is the unit of all bare numbers in this file."""
    match box:
        case Atom():
            return _atom(box, style)
        case Row(items):
            sizes = [_size(item, style) for item in items] or [Size(0, 0, 0)]
            return Size(sum(s.width for s in sizes), max(s.ascent for s in sizes), max(s.descent for s in sizes))
        case Stack(top, bottom):
            upper, lower = (_size(part, _TEXT) if style == _DISPLAY else _smaller(part) for part in (top, bottom))
            lift, drop, gap = (0.68, 0.69, 0.15) if style == _DISPLAY else (0.4, 0.35, 0.07)
            ascent = max(lift, 0.25 + gap + upper.descent) + upper.ascent
            descent = max(drop, lower.ascent + gap - 0.25) + lower.descent
            return Size(max(upper.width, lower.width) + 0.24, ascent, descent)
        case Scripted():
            return _script(box, style)
        case Wrap():
            return _wrap(box, style)
        case Padded(body, width):
            return _size(body, style)._replace(width=width / (BODY_POINTS * MM_PER_POINT))


def measure(box: Box, points: float = BODY_POINTS) -> Size:
    """The size in millimetres, if the box is set as a displayed formula."""
    width, ascent, descent = _size(box, _DISPLAY)
    return Size(width * points * MM_PER_POINT, ascent * points * MM_PER_POINT, descent * points * MM_PER_POINT)
