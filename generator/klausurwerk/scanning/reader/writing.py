"""Takes the handwriting out of a box, for both readers and for their training."""

import re

import cv2
import numpy as np

from klausurwerk.scanning.ink import MARGIN
from klausurwerk.scanning.raster import PIXELS, Darkness, Mask, pixels

NUMBER = re.compile(r"-?(?:0|[1-9]\d*)(?:,\d+)?")  # all that the readers propose
_OWN_DEPTH = 1.5  # mm; a stroke from outside that ends before this depth belongs to the next row
_SPECK = 0.15  # mm²
_LARGEST_DOT = 1.0  # mm
_EDGE_OF_STROKE = 0.3  # of the ink's full darkness
_BRIDGE = np.ones((11, 1), np.uint8)  # pixels; longer than a hidden line of the frame is wide


def _bridged(ink: Darkness, hidden: Mask) -> Darkness:
    """The ink with those strokes joined again that cross a line of the frame."""
    for kernel in (_BRIDGE, _BRIDGE.T):
        closed = cv2.morphologyEx(ink, cv2.MORPH_CLOSE, kernel, borderType=cv2.BORDER_CONSTANT, borderValue=0)
        ink = np.where(hidden, closed, ink)
    return ink


def full_darkness(ink: Darkness) -> np.float32:
    """How dark the pen writes."""
    return np.float32(np.percentile(ink[ink > 0], 90))


def writing_in(ink: Darkness, hidden: Mask) -> Darkness | None:
    """The writing from 0 to 1, without dust and the next rows' strokes, or None if there is none.

    `ink` covers a box with its `MARGIN`. It is zero where there is no ink, and where the print has `hidden` it.
    """
    if not ink.any():
        return None
    ink = _bridged(np.minimum(ink / full_darkness(ink), 1), hidden)
    _, labels, sizes, _ = cv2.connectedComponentsWithStats((ink > _EDGE_OF_STROKE).astype(np.uint8))
    top, bottom = sizes[:, cv2.CC_STAT_TOP], sizes[:, cv2.CC_STAT_TOP] + sizes[:, cv2.CC_STAT_HEIGHT]
    reach, height = pixels(MARGIN + _OWN_DEPTH), len(ink)
    from_outside = ((top == 0) & (bottom < reach)) | ((bottom == height) & (top > height - reach))
    from_outside |= bottom < pixels(MARGIN)
    kept = (sizes[:, cv2.CC_STAT_AREA] >= _SPECK * PIXELS**2) & ~from_outside
    kept[0] = False  # the paper
    is_dot = sizes[:, [cv2.CC_STAT_WIDTH, cv2.CC_STAT_HEIGHT]].max(axis=1) < pixels(_LARGEST_DOT)
    strokes = kept & ~is_dot
    if not strokes.any():
        return None
    # A dot may be a decimal point if it stands among the strokes. Elsewhere it is dust.
    left, right = sizes[:, cv2.CC_STAT_LEFT], sizes[:, cv2.CC_STAT_LEFT] + sizes[:, cv2.CC_STAT_WIDTH]
    is_within = (left > left[strokes].min() - pixels(_LARGEST_DOT)) & (right < right[strokes].max())
    is_within &= (top > top[strokes].min()) & (top < bottom[strokes].max() + pixels(_LARGEST_DOT))
    writing: Darkness = ink * (strokes | (kept & is_within))[labels]
    return writing


def trimmed(ink: Darkness) -> Darkness:
    rows, columns = np.flatnonzero(ink.any(axis=1)), np.flatnonzero(ink.any(axis=0))
    return ink[rows[0] : rows[-1] + 1, columns[0] : columns[-1] + 1]


def scaled(ink: Darkness, factor: float) -> Darkness:
    size = [max(1, round(side * factor)) for side in reversed(ink.shape)]
    return np.asarray(cv2.resize(ink, size, interpolation=cv2.INTER_AREA), np.float32)
