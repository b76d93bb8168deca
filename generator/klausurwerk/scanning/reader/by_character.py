"""The second reader: it cuts the writing into characters, and has to account for every stroke.

The minus and the comma are known by their shape and place. A small network of its own names each digit.
"""

from collections.abc import Iterator, Sequence
from functools import cache
from statistics import median
from typing import NamedTuple

import cv2
import numpy as np

from klausurwerk.scanning.raster import Darkness
from klausurwerk.scanning.reader.network import chances
from klausurwerk.scanning.reader.writing import scaled, trimmed

CLASSES = "0123456789?"
SIZE = 28  # pixels
_BORDER = 2  # pixels
_MOST_STROKES = 20
_MOST_IN_A_DIGIT = 4  # strokes
_SURE = 0.9  # a less likely digit may be two that touch
_CUTS = np.linspace(0.25, 0.75, 9)  # shares of the width, at which to part those
_COST_OF_A_CUT = 0.9
# These are shares of the digits' height.
_TALL = 0.6
_WIDEST_GAP = 1.1  # between two characters of one number
_WIDEST_BREAK = 0.15  # between two strokes of one digit
_NARROWEST_PAIR, _WIDEST_PAIR = 0.7, 2.0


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


def _digit(ink: Darkness) -> tuple[str, float]:
    found = chances("digit", as_character(ink))[:10]
    return CLASSES[found.argmax()], float(found.max())


def _one_or_two_digits(ink: Darkness, height: float) -> Iterator[tuple[str, float]]:
    ink = trimmed(ink)
    yield (whole := _digit(ink))
    if whole[1] < _SURE and _NARROWEST_PAIR < ink.shape[1] / height < _WIDEST_PAIR:
        for cut in (_CUTS * ink.shape[1]).astype(int):
            halves = [trimmed(half) for half in (ink[:, :cut], ink[:, cut:]) if half.any()]
            if len(halves) == 2 and all(len(half) > _TALL * height for half in halves):
                (first, one), (second, other) = map(_digit, halves)
                yield first + second, _COST_OF_A_CUT * one * other


def _is_minus(stroke: _Stroke, following: _Stroke, height: float) -> bool:
    is_flat = stroke.height < 0.4 * height and stroke.width > max(1.3 * stroke.height, 0.2 * height)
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
    return is_low and stroke.width < 0.55 * height


def read_characters(writing: Darkness) -> tuple[str, float]:
    """The likeliest way to group the strokes into characters: its text, and its probability."""
    strokes = _strokes(writing)
    if not strokes:
        return "?", 0.0
    tallest = max(stroke.height for stroke in strokes)
    height = median(stroke.height for stroke in strokes if stroke.height > _TALL * tallest)
    tall = [stroke for stroke in strokes if stroke.height > _TALL * height]

    def readings(start: int) -> Iterator[tuple[int, str, float]]:
        """Each way to read the next character: where it ends, its text and its probability."""
        first = strokes[start]
        if start == 0 and len(strokes) > 1 and _is_minus(first, strokes[1], height):
            yield 1, "-", 1.0
        elif _is_comma(first, tall, height):
            yield start + 1, ",", 1.0
        for end in range(start + 1, min(start + _MOST_IN_A_DIGIT, len(strokes)) + 1):
            group = strokes[start:end]
            if len(group) > 1 and _gap_before(group, len(group) - 1) > _WIDEST_BREAK * height:
                break
            if max(each.bottom for each in group) - min(each.top for each in group) > _TALL * height:
                ink = np.sum([each.ink for each in group], axis=0)
                yield from ((end, *each) for each in _one_or_two_digits(ink, height))

    @cache
    def best_from(start: int) -> tuple[str, float]:
        if start == len(strokes):
            return "", 1.0
        ways = ((text + best_from(end)[0], chance * best_from(end)[1]) for end, text, chance in readings(start))
        return max(ways, key=lambda way: way[1], default=("?", 0.0))

    if any(_gap_before(strokes, index) > _WIDEST_GAP * height for index in range(1, len(strokes))):
        return "?", 0.0
    return best_from(0)


def _gap_before(strokes: Sequence[_Stroke], index: int) -> int:
    return strokes[index].left - max(stroke.right for stroke in strokes[:index])
