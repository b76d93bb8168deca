"""Lays a scan over the empty page by its print, where the corner codes are too few to do that."""

import cmath
from collections.abc import Iterator
from itertools import product
from math import radians

import numpy as np
from PIL import Image

from klausurwerk.drawing.scene import Rect
from klausurwerk.scanning.frame import PageFrame, Pair, straightened
from klausurwerk.scanning.raster import PIXELS, Darkness, as_darkness, darkness_of

_ROUGH, _FINE = 1, 4  # pixels for a millimetre
_TILE = 32  # mm
_LEAST_LIKENESS = 0.5  # of a tile and the print, as a correlation
_FEWEST_TILES = 5
_FARTHEST = 0.5  # mm that a tile may be off the frame which the others give
_SPREAD = 20  # mm; tiles that lie nearer to one line cannot show a stretch


def page_area(empty: Image.Image) -> Rect:
    return Rect(0, 0, empty.width / PIXELS, empty.height / PIXELS)


def _best_shift(printed: Darkness, seen: Darkness) -> tuple[complex, float]:
    """By how many pixels the print has moved, and the correlation there."""
    printed, seen = printed - printed.mean(), seen - seen.mean()
    scores = np.fft.irfft2(np.fft.rfft2(seen) * np.fft.rfft2(printed).conj(), printed.shape)
    peak, shape = np.array(np.unravel_index(scores.argmax(), scores.shape)), np.array(scores.shape)
    down, right = (peak + shape // 2) % shape - shape // 2
    return complex(right, down), float(scores.max() / (np.linalg.norm(printed) * np.linalg.norm(seen) + 1e-9))


def _turned(frame: PageFrame, pivot: complex, factor: complex) -> PageFrame:
    """The frame turned and scaled by a complex factor, about a point of the page."""
    fixed = frame.pixel(pivot)
    return PageFrame(fixed + (frame.origin - fixed) * factor, frame.right * factor, frame.down * factor)


def searched(scan: Image.Image, empty: Image.Image, guesses: list[PageFrame], pivot: complex) -> PageFrame:
    """The best of the frames that are up to 4° and 12 % off one of the guesses. It is right to about 2 mm."""
    area, factor = page_area(empty), PIXELS // _ROUGH
    small = scan.reduce(factor)
    ways = product(guesses, np.linspace(0.88, 1.04, 9), np.linspace(-4, 4, 9))
    printed = as_darkness(straightened(empty, PageFrame(0j, PIXELS, PIXELS * 1j), area, _ROUGH))

    def tried() -> Iterator[tuple[float, PageFrame]]:
        for guess, scale, angle in ways:
            frame = _turned(guess, pivot, cmath.rect(scale, radians(angle)))
            seen = straightened(small, PageFrame(*(each / factor for each in frame)), area, _ROUGH)
            paper = np.median(dark := as_darkness(seen))
            shift, likeness = _best_shift(printed, np.clip(dark - paper, 0, printed.max()))
            yield likeness, frame._replace(origin=frame.pixel(shift / _ROUGH))

    return max(tried(), key=lambda each: each[0])[1]


def whole_scan(scan: Image.Image, empty: Image.Image) -> list[PageFrame]:
    """The frames of a page that fills its scan, one way up and the other."""
    centre, upright = page_area(empty).centre, 1 if scan.height >= scan.width else 1j
    ways = (sign * upright * PIXELS * max(scan.size) / max(empty.size) for sign in (1, -1))
    return [PageFrame(complex(*scan.size) / 2 - centre * way, way, way * 1j) for way in ways]


def _matching_tiles(scan: Image.Image, empty: Image.Image, frame: PageFrame) -> Iterator[Pair]:
    printed = darkness_of(empty.reduce(PIXELS // _FINE), _FINE, blur=0.25)
    seen = darkness_of(straightened(scan, frame, page_area(empty), _FINE), _FINE, blur=0.25)
    side = _TILE * _FINE
    for top, left in product(
        *(range(0, min(sizes) - side, side * 3 // 4) for sizes in zip(printed.shape, seen.shape, strict=True))
    ):
        tile = np.s_[top : top + side, left : left + side]
        # A lone straight line would match anywhere along itself.
        if min(np.abs(np.diff(printed[tile], axis=axis)).sum() for axis in (0, 1)) > side / 4:
            shift, likeness = _best_shift(printed[tile], seen[tile])
            centre = complex(left + side / 2, top + side / 2) / _FINE
            if likeness > _LEAST_LIKENESS:
                yield centre, frame.pixel(centre + shift / _FINE)


def refined(scan: Image.Image, empty: Image.Image, frame: PageFrame) -> PageFrame | None:
    """The frame that fits the print exactly, from one that nearly does. None if the scan shows another page."""
    pairs = list(_matching_tiles(scan, empty, frame))
    while len(pairs) >= _FEWEST_TILES:
        points = np.array([(point.real, point.imag) for point, _ in pairs])
        frame = PageFrame.fitted(pairs, may_stretch=bool(np.linalg.eigvalsh(np.cov(points.T))[0] > _SPREAD**2))
        worst = max(pairs, key=frame.misfit)
        if frame.misfit(worst) < _FARTHEST:
            return frame
        pairs.remove(worst)
    return None
