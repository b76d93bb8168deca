"""Looks for what both readers would miss: a faint minus, or a thin line through the number."""

import cv2
import numpy as np

from klausurwerk.scanning.raster import Darkness, pixels, widened
from klausurwerk.scanning.reader.writing import full_darkness

_LEAST_CONTRAST = 1.7  # of the ink against the faintest that shows; below it, the scan may have lost a whole stroke
# Lengths are in mm.
_FRINGE = 0.25  # around a stroke
_ROOM_FOR_A_MINUS = 5.0
_ROOM_BEHIND = 2.0
_LARGEST_DUST = 0.625
_UNBROKEN = 0.96  # the share of a line through the writing that has ink, if it is a stroke


def _has_leftovers(ink: Darkness, writing: Darkness, rows: slice, columns: slice) -> bool:
    """Whether ink that the readers did not get lies level with the digits. One speck of dust may."""
    leftover, edge = (ink > 0) & ~widened(writing > 0, pixels(_FRINGE)), (rows.stop - rows.start) // 6
    first, last = max(0, columns.start - pixels(_ROOM_FOR_A_MINUS)), columns.stop + pixels(_ROOM_BEHIND)
    near = leftover[rows.start + edge : rows.stop - edge, first:last]
    pieces = cv2.connectedComponents(near.astype(np.uint8))[0] - 1
    return bool(pieces > 1 or near.any(axis=0).sum() > pixels(_LARGEST_DUST))


def _is_struck(ink: Darkness) -> bool:
    """Whether a straight line from the left edge to the right runs through ink all the way."""
    inked, along = widened(ink > 0, 1), np.linspace(0, 1, ink.shape[1])
    left, right = np.meshgrid(*[np.arange(0, len(ink), 2)] * 2)
    rows = np.rint(np.outer(left, 1 - along) + np.outer(right, along)).astype(int)
    return bool(inked[rows, np.arange(ink.shape[1])].mean(axis=1).max() > _UNBROKEN)


def is_suspect(ink: Darkness, writing: Darkness, text: str) -> bool:
    """`ink` is all that a box shows, `writing` the part of it that was read, and `text` the reading."""
    rows, columns = (slice(each.min(), each.max() + 1) for each in np.nonzero(writing))
    if full_darkness(ink) < _LEAST_CONTRAST * ink[ink > 0].min() or _has_leftovers(ink, writing, rows, columns):
        return True
    return len(text) > 1 and _is_struck(ink[rows, columns])  # a lone digit may have such a line of its own
