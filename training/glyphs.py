"""Single characters to train on, each as ink from 0 to 1."""

import gzip
from functools import cache
from pathlib import Path
from typing import NamedTuple

import cv2
import numpy as np
from PIL import Image, ImageDraw, ImageFont
from skimage.morphology import skeletonize

from klausurwerk.scanning.raster import Darkness, as_ink
from klausurwerk.scanning.reader.writing import trimmed
from klausurwerk.simulation.pen import Points, drawn, strokes_of

TALL = 48  # pixels of a glyph's digit, before it is scaled to its place
OTHERS = "aAcdeEFhHkKLmMnNPrRtuUvwWxXy+=/()%°^√π*<>"  # none that could pass for a digit, as l, O, S and q would
Rng = np.random.Generator


class Hand(NamedTuple):
    """One writer. `pen` is a share of the height, and `source` says where the digits come from."""

    source: str
    font: Path
    pen: float
    slant: float
    width: float


def read_idx(path: Path, header: int) -> np.ndarray:
    content = path.read_bytes() if path.exists() else gzip.decompress(Path(f"{path}.gz").read_bytes())
    return np.frombuffer(content, np.uint8, offset=header)


def resized(ink: np.ndarray, width: float, height: float) -> Darkness:
    way = cv2.INTER_AREA if height < len(ink) else cv2.INTER_CUBIC
    size = (max(1, round(width)), max(1, round(height)))
    return np.clip(cv2.resize(ink.astype(np.float32), size, interpolation=way), 0, 1).astype(np.float32)


def traced(strokes: list[Points], pen: float) -> Darkness:
    image = drawn([stroke * TALL for stroke in strokes], pen * TALL)[0]
    return trimmed(as_ink(image))


@cache
def _printed(font: Path, character: str) -> tuple[Darkness, float]:
    """The character, and its height as a share of a digit's."""
    image = Image.new("L", (4 * TALL, 4 * TALL))
    ImageDraw.Draw(image).text((TALL, TALL), character, 255, ImageFont.truetype(font, 1.4 * TALL))
    if not image.getbbox():
        return _printed(font, "x")
    ink = trimmed(as_ink(image))
    return ink, 1.0 if character == "8" else len(ink) / len(_printed(font, "8")[0])


def _redrawn(ink: Darkness, pen: float) -> Darkness:
    """The middle lines of the ink, traced with another pen."""
    lines = skeletonize(np.pad(ink, TALL // 8) > 0.45)
    if not lines.any():
        return ink
    distance = cv2.distanceTransform((~lines).astype(np.uint8), cv2.DIST_L2, 3)
    return trimmed(np.clip(pen * TALL / 2 + 0.5 - distance, 0, 1).astype(np.float32))


def _continental(ink: Darkness, digit: str, pen: float, rng: Rng) -> Darkness:
    """A 1 with an upstroke, or a 7 with a bar. The data sets have few of either."""
    if digit == "1" and ink.shape[1] > 0.5 * TALL:
        return ink
    ink = np.pad(ink, ((0, 0), (TALL, TALL)))
    row = 2 if digit == "1" else round(len(ink) * rng.uniform(0.45, 0.62))
    x = int(ink[row].argmax())
    if digit == "1":
        ends = (x, row), (round(x - TALL * rng.uniform(0.15, 0.6)), round(TALL * rng.uniform(0.2, 0.75)))
    else:
        left, right = (round(TALL * rng.uniform(0.12, 0.35)) for _ in range(2))
        ends = (x - left, row), (x + right, row + int(rng.integers(-6, 3)))
    cv2.line(ink, *ends, 1.0, max(2, round(pen * TALL)))
    return trimmed(ink)


def _bent(ink: Darkness, hand: Hand, rng: Rng) -> Darkness:
    ink = np.pad(ink, ((TALL // 6,) * 2, (TALL // 3,) * 2))
    y, x = np.indices(ink.shape, np.float32)
    slant, turn = hand.slant + rng.normal(0, 0.06), rng.normal(0, 0.07)
    ripples = (rng.normal(0, 0.03 * TALL, (4, 4)).astype(np.float32) for _ in range(2))
    across, down = (cv2.resize(each, ink.shape[::-1], interpolation=cv2.INTER_CUBIC) for each in ripples)
    across, down = across + x + slant * (y - y.mean()), down + y + turn * (x - x.mean())
    return trimmed(np.asarray(cv2.remap(ink, across, down, cv2.INTER_LINEAR), np.float32))


class Glyphs:
    """The folder holds MNIST's training files, optdigits32.npz, and handwriting fonts in fonts/."""

    def __init__(self, folder: Path) -> None:
        mnist = read_idx(folder / "train-images-idx3-ubyte", 16).reshape(-1, 28, 28) / np.float32(255)
        labels, forms = read_idx(folder / "train-labels-idx1-ubyte", 8), np.load(folder / "optdigits32.npz")
        self._digits = {
            "mnist": [mnist[labels == digit] for digit in range(10)],
            "optdigits": [forms["images"][forms["labels"] == digit] for digit in range(10)],
        }
        self._fonts = sorted((folder / "fonts").glob("*.[ot]tf"))

    def hand(self, rng: Rng) -> Hand:
        source = str(rng.choice(["mnist", "optdigits", "pen", "font"], p=[0.55, 0.13, 0.22, 0.1]))
        font = self._fonts[rng.integers(len(self._fonts))]
        return Hand(source, font, rng.uniform(0.045, 0.13), rng.normal(0.03, 0.13), rng.uniform(0.7, 1.25))

    def digit(self, digit: str, hand: Hand, rng: Rng) -> Darkness:
        if hand.source == "pen":
            return _bent(traced(strokes_of(digit, rng, rng.uniform(0.02, 0.07)), hand.pen), hand, rng)
        if hand.source == "font":
            return _bent(_printed(hand.font, digit)[0], hand, rng)
        images = self._digits[hand.source][int(digit)]
        ink = trimmed(images[rng.integers(len(images))])
        ink = resized(ink, TALL * ink.shape[1] / len(ink), TALL)
        is_redrawn = hand.pen < 0.11
        ink = _redrawn(ink, hand.pen) if is_redrawn else ink
        if digit in "17" and rng.random() < 0.55:
            ink = _continental(ink, digit, hand.pen if is_redrawn else 0.13, rng)
        ink = _bent(ink, hand, rng)
        if rng.random() < 0.2:  # as a coarse scan in black and white gives it
            side = int(rng.integers(14, 24))
            coarse = resized(ink, side, side) > rng.uniform(0.15, 0.45)
            width = ink.shape[1] if rng.random() < 0.5 else len(ink) * rng.uniform(0.35 if digit == "1" else 0.5, 0.8)
            ink = resized(coarse, width, len(ink)) if coarse.any() else ink
        return ink

    def other(self, hand: Hand, rng: Rng) -> tuple[Darkness, float]:
        """A letter or a sign, and its height as a share of a digit's."""
        ink, height = _printed(hand.font, OTHERS[rng.integers(len(OTHERS))])
        return _bent(_redrawn(ink, hand.pen), hand, rng), min(1.2, height)
