"""Filled boxes and single characters to train on, as they come out of a scan."""

import re

import cv2
import numpy as np
from glyphs import TALL, Glyphs, Hand, Rng, resized, traced

from klausurwerk.scanning.ink import MARGIN
from klausurwerk.scanning.raster import PIXELS, Darkness, pixels
from klausurwerk.scanning.reader.by_character import as_character
from klausurwerk.scanning.reader.whole_line import as_line
from klausurwerk.scanning.reader.writing import trimmed, writing_in
from klausurwerk.simulation.pen import strokes_of

_BOX = 10.7  # mm high
_HIDDEN = 3  # pixels on either side of a line of the frame


def _number(rng: Rng) -> str:
    digits = "".join(map(str, rng.integers(0, 10, rng.choice([1, 2, 3, 4, 4, 4, 5, 6]))))
    if len(digits) > 1 and rng.random() < 0.75:
        place = rng.integers(1, len(digits))
        digits = f"{digits[:place]},{digits[place:]}"
    return f"-{digits}" if rng.random() < 0.35 else digits


def _mark(character: str, hand: Hand, rng: Rng) -> tuple[Darkness, float, float]:
    """A comma, a point or a minus: its ink, and its height and top as shares of a digit's height."""
    if character == "-":
        ink = traced([np.array([0, rng.uniform(0.25, 0.9) + 1j * rng.normal(-0.02, 0.05)])], hand.pen)
        return ink, len(ink) / TALL, rng.uniform(0.3, 0.65)
    if rng.random() < 0.2:
        ink = traced([np.array([0, complex(*rng.normal(0, 0.03, 2))])], hand.pen * rng.uniform(1.2, 1.9))
        return ink, len(ink) / TALL, rng.uniform(0.78, 0.98)
    size = rng.uniform(0.45, 1.5)
    ink = traced([stroke * size for stroke in strokes_of(",", rng, 0.05)], hand.pen)
    return ink, len(ink) / TALL, rng.uniform(0.7, 1.0)


def _written(text: str, glyphs: Glyphs, hand: Hand, height: float, rng: Rng) -> Darkness:
    """The text with digits so many pixels high. A ? is a letter, ^ raises the rest, and a space is a wide gap."""
    line = np.zeros((round(4 * height), round(3 * height * (len(text) + 1))), np.float32)
    left, gap, rise, raised = height, rng.uniform(0.02, 0.45), rng.normal(0, 0.025), 1.0
    for character in text:
        if character in " ^":
            left += height * rng.uniform(1.2, 2) if character == " " else 0
            raised = 0.6 if character == "^" else 1
            continue
        if character in ",-":
            ink, size, top = _mark(character, hand, rng)
        else:
            ink, size = glyphs.other(hand, rng) if character == "?" else (glyphs.digit(character, hand, rng), 1)
            size *= rng.normal(1, 0.07) * raised
            top = 1 - size + rng.normal(0, 0.05) - (0.75 if raised < 1 else 0)
        ink = resized(ink, min(2, size * hand.width * ink.shape[1] / len(ink)) * height, size * height)
        x, y = max(0, round(left)), round(np.clip((1.3 + top) * height + rise * left, 0, len(line) - len(ink)))
        place = line[y : y + len(ink), x : x + ink.shape[1]]
        np.maximum(place, ink[:, : place.shape[1]], out=place)
        left += ink.shape[1] + height * (gap + rng.normal(0, 0.06))
    return trimmed(line)


def _struck(ink: Darkness, pen: float, rng: Rng) -> Darkness:
    """The ink with a line, several, a cross or a scribble over it."""
    ink = np.pad(ink, ((2, 2), (6, 6)))
    rows, columns = ink.shape
    kind = rng.choice(["level", "level", "slanted", "cross", "scribble"])
    lines: list[list[tuple[float, float]]]
    if kind == "level":
        lines = [[(0, y), (1, y + rng.normal(0, 0.1))] for y in rng.uniform(0.25, 0.7, rng.integers(1, 4))]
    elif kind == "scribble":
        count = rng.integers(5, 14)
        lines = [[(step / count, step % 2 * 0.8 + rng.uniform(0, 0.2)) for step in range(count + 1)]]
    else:
        both = [[(0.0, rng.uniform(0.7, 1)), (1.0, rng.uniform(0, 0.3))], [(0.0, rng.uniform(0, 0.3)), (1.0, 0.9)]]
        lines = both if kind == "cross" else [both[rng.integers(2)]]
    points = [(np.array(line) * (columns - 1, rows - 1)).astype(np.int32) for line in lines]
    cv2.polylines(ink, points, False, 1.0, max(1, round(pen * rng.uniform(0.7, 1.2))))
    return ink


def _together(first: Darkness, second: Darkness, x: int, y: int) -> Darkness:
    both = np.zeros((max(len(first), y + len(second)), max(first.shape[1], x + second.shape[1])), np.float32)
    both[: len(first), : first.shape[1]] = first
    place = both[y : y + len(second), x : x + second.shape[1]]
    np.maximum(place, second, out=place)
    return both


def _scanned(ink: Darkness, rng: Rng) -> Darkness | None:
    """The ink put into a box, scanned, and taken out again as the product does it."""
    margin, rows = pixels(MARGIN), pixels(_BOX + 2 * MARGIN)
    ink = ink if len(ink) <= rows - 6 else resized(ink, ink.shape[1] * (rows - 6) / len(ink), rows - 6)
    top = round(np.clip(rng.normal((rows - len(ink)) / 2 + 4, 11), 2, rows - len(ink) - 2))
    left = margin + int(rng.integers(-8, 8) if rng.random() < 0.1 else 20)
    box = np.pad(ink, ((top, rows - top - len(ink)), (left, 2 * margin))) * np.float32(rng.uniform(0.4, 1))
    if rng.random() < 0.3:  # the pressure changes
        box *= resized(rng.uniform(0.55, 1, (6, 2 + box.shape[1] // 16)), *box.shape[::-1])
    if rng.random() < 0.45:
        coarse = resized(box, *(np.array(box.shape[::-1]) * rng.uniform(0.66, 1)))
        if (way := rng.random()) < 0.35:
            coarse = (coarse > coarse.max() * rng.uniform(0.3, 0.55)).astype(np.float32)
        elif way < 0.6:
            coarse = (coarse > rng.uniform(0.1, 0.8, coarse.shape)).astype(np.float32)
        box = resized(coarse, *box.shape[::-1])
    box = box + rng.normal(0, rng.uniform(0, 0.08), box.shape).astype(np.float32)
    for _ in range(rng.integers(1, 4) if rng.random() < 0.15 else 0):  # dust
        box[rng.integers(rows), rng.integers(box.shape[1])] = rng.uniform(1, 3)
    box = np.asarray(cv2.GaussianBlur(box, (0, 0), rng.uniform(0.9, 1.5)), np.float32)
    hidden = np.zeros(box.shape, bool)
    for line in (margin, rows - margin):
        hidden[line - _HIDDEN : line + _HIDDEN + 1, margin - _HIDDEN :] = True
    hidden[margin:-margin, margin - _HIDDEN : margin + _HIDDEN + 1] = True
    return writing_in(box * (box > rng.uniform(0.09, 0.14)) * ~hidden, hidden)


def line_sample(glyphs: Glyphs, rng: Rng) -> tuple[Darkness, str] | None:
    """A box and its text. Each run of what is not part of one plain number is one ?."""
    hand, height = glyphs.hand(rng), rng.uniform(3.2, 8) * PIXELS
    text, kind = _number(rng), rng.random()
    if kind < 0.1:
        tail = rng.choice(["?", "??", "??", "???", "?" + _number(rng)[-2:], f"?10^{rng.integers(10)}"])
        text = text + tail if rng.random() < 0.8 else "??" + text
    elif kind < 0.12:
        text += " " + _number(rng)
    ink = _written(text, glyphs, hand, height, rng)
    text = re.sub(r"\^.*|[? ]+", "?", text)
    if 0.12 <= kind < 0.2:
        ink, text = _struck(ink, hand.pen * height, rng), "?"
        if rng.random() < 0.3:
            anew = _number(rng)
            ink = _together(ink, _written(anew, glyphs, hand, height, rng), ink.shape[1] + int(rng.integers(30)), 0)
            text += anew
    elif 0.2 <= kind < 0.24:  # one number above another, or over it
        down = round(height * rng.choice([rng.uniform(0, 0.3), rng.uniform(0.8, 1.3)]))
        ink, text = _together(ink, _written(_number(rng), glyphs, hand, height, rng), int(rng.integers(12)), down), "?"
    writing = _scanned(ink, rng)
    return None if writing is None else (as_line(writing), text)


def character_sample(glyphs: Glyphs, rng: Rng) -> tuple[Darkness, str] | None:
    """A digit, or as ? a letter, a digit that is struck out or written over, or two characters in one."""
    hand, height = glyphs.hand(rng), rng.uniform(3.2, 8) * PIXELS
    digit, other, kind = str(rng.integers(10)), str(rng.integers(10)), rng.random()
    if kind < 0.12:
        text = str(rng.choice(["?", "?", digit + other, digit + other, digit + ",", "," + digit, "-" + digit]))
    else:
        text = digit
    ink = _written(text, glyphs, hand, height, rng)
    if 0.12 <= kind < 0.16:
        ink = _struck(ink, hand.pen * height, rng)
    elif 0.16 <= kind < 0.18:
        ink = _together(ink, _written(str((int(digit) + 3) % 10), glyphs, hand, height, rng), 3, 0)
    writing = _scanned(ink, rng)
    return None if writing is None else (as_character(writing), digit if kind >= 0.18 else "?")
