"""The second reader: it cuts the writing into characters, and has to account for every stroke.

The minus and the comma are known by their shape and place. A small network of its own names each digit.
"""

from collections.abc import Iterator, Sequence
from statistics import median
from typing import NamedTuple

import cv2
import numpy as np

from klausurwerk.scanning.raster import Darkness
from klausurwerk.scanning.reader.network import chances
from klausurwerk.scanning.reader.writing import NUMBER, scaled, trimmed

Guess = tuple[str, float]  # a text and its probability
_NO_NUMBER = ("?", 0.0)
CLASSES = "0123456789?"
SIZE = 28  # pixels
_BORDER = 2  # pixels
_MOST_STROKES = 20
_MOST_IN_A_DIGIT = 4  # strokes
_WAYS_KEPT = 12
_SURE = 0.97  # a less likely digit may touch another character
_CUTS = np.linspace(0.25, 0.75, 7)  # shares of the width, at which to part two digits
_COST_OF_A_CUT, _COST_OF_A_COMMA, _COST_OF_A_DOT, _COST_OF_OVERLAP = 0.5, 0.9, 0.8, 0.3  # factors on the probability
_MOST_OVERLAP = 0.5  # of the narrower of two characters
# These are shares of the digits' height.
_TALL = 0.6
_WIDEST_GAP = 1.1  # between two characters of one number
_WIDEST_BREAK = 0.15  # between two strokes of one digit
_NARROWEST_PAIR, _WIDEST_PAIR = 0.8, 2.0
_SHORTEST_MINUS, _THICKEST_MINUS = 0.2, 0.25
_SHORTEST_TAIL, _WIDEST_COMMA = 0.12, 0.55


class _Stroke(NamedTuple):
    """Ink that hangs together. Its `ink` is as large as the whole writing, and the edges are in pixels."""

    ink: Darkness
    left: int
    top: int
    right: int
    bottom: int

    @property
    def width(self) -> int:
        return self.right - self.left

    @property
    def height(self) -> int:
        return self.bottom - self.top

    @property
    def middle(self) -> float:
        return (self.left + self.right) / 2


def as_character(ink: Darkness) -> Darkness:
    """One character as the network takes it."""
    ink = trimmed(ink)
    ink = scaled(ink, (SIZE - 2 * _BORDER) / max(ink.shape))
    spare = [SIZE - side for side in ink.shape]
    return np.pad(ink, [(each // 2, each - each // 2) for each in spare])


def _strokes(writing: Darkness) -> list[_Stroke]:
    """From left to right."""
    count, labels, sizes, _ = cv2.connectedComponentsWithStats((writing > 0).astype(np.uint8))
    if count > _MOST_STROKES:
        return []
    strokes = [
        _Stroke(writing * (labels == number), left, top, left + width, top + height)
        for number, (left, top, width, height, _) in enumerate(sizes.tolist())
        if number
    ]
    return sorted(strokes, key=lambda stroke: stroke.middle)


def _digit(ink: Darkness) -> Guess:
    found = chances("digit", as_character(ink))[:10]
    return CLASSES[found.argmax()], float(found.max())


def _two_digits(ink: Darkness, height: float) -> Iterator[Guess]:
    if _NARROWEST_PAIR < ink.shape[1] / height < _WIDEST_PAIR:
        for cut in (_CUTS * ink.shape[1]).astype(int):
            halves = [trimmed(half) for half in (ink[:, :cut], ink[:, cut:]) if half.any()]
            if len(halves) == 2 and all(len(half) > _TALL * height for half in halves):
                (first, one), (second, other) = map(_digit, halves)
                yield first + second, _COST_OF_A_CUT * one * other


def _minus_and_digit(ink: Darkness, height: float) -> Iterator[Guess]:
    """A minus that touches the first digit sticks out to the left at half its height."""
    middle = slice(len(ink) // 4, 3 * len(ink) // 4 + 1)
    is_bar = (np.count_nonzero(ink, axis=0) == np.count_nonzero(ink[middle], axis=0)) & (
        np.count_nonzero(ink, axis=0) < _THICKEST_MINUS * height
    )
    if (length := int(is_bar.argmin())) > _SHORTEST_MINUS * height:
        digit, chance = _digit(ink[:, length:])
        yield f"-{digit}", chance


def _comma_and_digit(ink: Darkness, baseline: int, height: float) -> Iterator[Guess]:
    """A comma that touches a digit hangs below the `baseline`, a row of the ink, at one of the digit's sides."""
    tail = np.flatnonzero(ink[max(0, baseline + round(_SHORTEST_TAIL * height)) :].any(axis=0))
    if len(tail) and tail[-1] - tail[0] < _WIDEST_COMMA * height:
        is_in_front, rest = tail.mean() < ink.shape[1] / 2, ink.copy()
        rest[baseline:] = 0
        head_of_comma = max(0, baseline - round(_SHORTEST_MINUS * height))
        columns_of_comma = slice(tail[-1] + 1) if is_in_front else slice(tail[0], None)
        rest[head_of_comma:, columns_of_comma] = 0
        if rest.any():
            digit, chance = _digit(rest)
            yield f",{digit}" if is_in_front else f"{digit},", _COST_OF_A_COMMA * chance


def _is_minus(stroke: _Stroke, following: _Stroke, height: float) -> bool:
    is_flat = stroke.height < 0.4 * height and stroke.width > max(1.3 * stroke.height, _SHORTEST_MINUS * height)
    is_level_with_digit = following.top < (stroke.top + stroke.bottom) / 2 < following.bottom
    return is_flat and is_level_with_digit and stroke.middle < following.left


def _is_comma(stroke: _Stroke, tall: Sequence[_Stroke], height: float) -> bool:
    """Whether it is small and low, between digits. A decimal point counts too."""
    before, after = (
        [each for each in tall if each.middle < stroke.middle],
        [e for e in tall if e.middle > stroke.middle],
    )
    if not before or not after:
        return False
    baseline = (before[-1].bottom + after[0].bottom) / 2
    is_low = stroke.top > baseline - 0.45 * height and stroke.bottom > baseline - 0.2 * height
    return is_low and stroke.width < _WIDEST_COMMA * height


class _Grouping:
    """The ways to group the strokes into characters."""

    def __init__(self, strokes: list[_Stroke]) -> None:
        self.strokes, tallest = strokes, max(stroke.height for stroke in strokes)
        self.height = median(stroke.height for stroke in strokes if stroke.height > _TALL * tallest)
        self.tall = [stroke for stroke in strokes if stroke.height > _TALL * self.height]

    def _as_digits(self, start: int, end: int) -> Iterator[Guess]:
        """What these strokes may be, if they are one digit or one that touches another character."""
        group = self.strokes[start:end]
        top, bottom = min(each.top for each in group), max(each.bottom for each in group)
        if bottom - top <= _TALL * self.height:
            return
        ink = trimmed(np.sum([each.ink for each in group], axis=0))
        yield (whole := _digit(ink))
        if whole[1] < _SURE and len(group) == 1:
            yield from _two_digits(ink, self.height)
            if start == 0:
                yield from _minus_and_digit(ink, self.height)
            if others := [each.bottom for each in self.tall if each is not group[0]]:
                yield from _comma_and_digit(ink, round(median(others)) - top, self.height)

    def _next_characters(self, start: int) -> Iterator[tuple[int, Guess]]:
        """Each way to read on from a stroke, with the stroke at which it ends."""
        strokes, height = self.strokes, self.height
        if start == 0 and len(strokes) > 1 and _is_minus(strokes[0], strokes[1], height):
            yield 1, ("-", 1.0)
            return
        if _is_comma(strokes[start], self.tall, height):
            yield start + 1, (",", _COST_OF_A_DOT if strokes[start].height < _SHORTEST_TAIL * height else 1.0)
        # Strokes that share their columns are more likely parts of one digit.
        overlaps = start and -_gap_before(strokes, start) > _MOST_OVERLAP * min(
            strokes[start - 1].width, strokes[start].width
        )
        cost = _COST_OF_OVERLAP if overlaps and not _is_comma(strokes[start - 1], self.tall, height) else 1.0
        for end in range(start + 1, min(start + _MOST_IN_A_DIGIT, len(strokes)) + 1):
            if end - start > 1 and _gap_before(strokes[start:end], end - start - 1) > _WIDEST_BREAK * height:
                break
            yield from ((end, (text, cost * chance)) for text, chance in self._as_digits(start, end))

    def likeliest(self) -> list[Guess]:
        """The likeliest texts for all the strokes, found from the last stroke backwards."""
        rests: dict[int, list[Guess]] = {len(self.strokes): [("", 1.0)]}
        for start in reversed(range(len(self.strokes))):
            ways = [
                (text + rest, chance * later)
                for end, (text, chance) in self._next_characters(start)
                for rest, later in rests[end]
            ]
            rests[start] = sorted(ways, key=lambda way: -way[1])[:_WAYS_KEPT]
        return rests[0]


def read_characters(writing: Darkness) -> Guess:
    """The likeliest number that all the strokes form together, and its probability."""
    strokes = _strokes(trimmed(writing))
    if not strokes:
        return _NO_NUMBER
    grouping = _Grouping(strokes)
    if any(_gap_before(strokes, index) > _WIDEST_GAP * grouping.height for index in range(1, len(strokes))):
        return _NO_NUMBER
    return next((way for way in grouping.likeliest() if NUMBER.fullmatch(way[0])), _NO_NUMBER)


def _gap_before(strokes: Sequence[_Stroke], index: int) -> int:
    return strokes[index].left - max(stroke.right for stroke in strokes[:index])
