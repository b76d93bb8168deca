"""Looks for what both readers would miss: a faint minus, or a thin line through the number."""

from functools import lru_cache

import cv2
import numpy as np

from klausurwerk.scanning.ink import BoxInk
from klausurwerk.scanning.raster import Darkness, Mask, pixels, widened
from klausurwerk.scanning.reader.writing import full_darkness

_LEAST_CONTRAST = 1.7  # of the ink against the faintest that shows; below it, the scan may have lost a whole stroke
# Lengths are in mm.
_FRINGE = 0.25  # around a stroke
_ROOM_FOR_A_MINUS = 5.0
_ROOM_BEHIND = 2.0
_LARGEST_DUST = 0.625
_UNBROKEN = 0.96  # the share of a line through the writing that has ink, if it is a stroke
_HALO, _SHORTEST_HAIRLINE = 0.375, 4.0
_FAINTEST_HAIRLINE, _UNBROKEN_HAIRLINE = 0.015, 0.7  # its darkness above that beside it, and its share of a line


def _has_leftovers(ink: Darkness, writing: Darkness, rows: slice, columns: slice) -> bool:
    """Whether ink that the readers did not get lies level with the digits. One speck of dust may."""
    leftover, edge = (ink > 0) & ~widened(writing > 0, pixels(_FRINGE)), (rows.stop - rows.start) // 6
    first, last = max(0, columns.start - pixels(_ROOM_FOR_A_MINUS)), columns.stop + pixels(_ROOM_BEHIND)
    near = leftover[rows.start + edge : rows.stop - edge, first:last]
    pieces = cv2.connectedComponents(near.astype(np.uint8))[0] - 1
    return bool(pieces > 1 or near.any(axis=0).sum() > pixels(_LARGEST_DUST))


@lru_cache(maxsize=1)
def _lines(height: int, width: int) -> np.ndarray:
    """For each straight line from the left edge to the right, the numbers of its pixels, counted row by row."""
    along = np.linspace(0, 1, width)
    left, right = np.meshgrid(*[np.arange(0, height, 2)] * 2)
    return np.asarray(
        np.rint(np.outer(left, 1 - along) + np.outer(right, along)).astype(int) * width + np.arange(width)
    )


def _along_lines(marked: Mask) -> np.ndarray:
    """For each of the `_lines`, how many of its pixels are marked."""
    return np.asarray(np.count_nonzero(marked.take(_lines(*marked.shape)), axis=1))


def _is_struck(ink: Darkness) -> bool:
    """Whether a line runs through ink all the way."""
    return bool(_along_lines(widened(ink > 0, 1)).max() > _UNBROKEN * ink.shape[1])


def _has_hairline(box: BoxInk, rows: slice, columns: slice) -> bool:
    """Whether the paper between the strokes is darker along a line, although too faintly to count as ink."""
    paper = ~widened(box.ink > 0, pixels(_HALO)) & ~box.hidden
    above, below = (np.roll(box.darkness, way * pixels(_HALO), axis=0) for way in (1, -1))
    shaded = paper & (box.darkness > np.maximum(above, below) + _FAINTEST_HAIRLINE)
    seen = np.maximum(_along_lines(paper[rows, columns]), pixels(_SHORTEST_HAIRLINE))
    return bool((_along_lines(shaded[rows, columns]) > _UNBROKEN_HAIRLINE * seen).any())


def is_suspect(box: BoxInk, writing: Darkness, text: str) -> bool:
    """`writing` is the part of the box's ink that was read, and `text` the reading."""
    ink, (rows, columns) = box.ink, (slice(each.min(), each.max() + 1) for each in np.nonzero(writing))
    if full_darkness(ink) < _LEAST_CONTRAST * ink[ink > 0].min() or _has_leftovers(ink, writing, rows, columns):
        return True
    # A lone digit may have such a line of its own.
    return len(text) > 1 and (_is_struck(ink[rows, columns]) or _has_hairline(box, rows, columns))
