"""Finds the ink in and beside the boxes of a page, by comparing its scan with the empty page."""

from collections.abc import Mapping
from itertools import product
from typing import NamedTuple

import numpy as np
from PIL import Image

from klausurwerk.drawing.scene import Rect
from klausurwerk.scanning.aligning import page_area
from klausurwerk.scanning.frame import PageFrame, straightened
from klausurwerk.scanning.raster import (
    PIXELS,
    Darkness,
    Mask,
    as_darkness,
    darkness_of,
    has_patch,
    pixels,
    widened,
    window,
)

# Lengths are in mm.
MARGIN = 2.0  # around a box, into which its writing may reach
_BESIDE, _ABOVE_AND_BELOW = 40.0, 12.0  # how far from a box ink may still belong to it
_FARTHEST_SHIFT = 1.25  # of a box from where the page's frame puts it, since paper slips in the feeder
_AROUND_PRINT, _WIDELY_AROUND_PRINT = 0.375, 1.0
_SOFT = 0.35  # a blur that shows faint pencil in a coarse dither
_LEAST_INK, _LEAST_SOFT_INK, _PATCH = 0.55, 2.0, 3.0  # mm² of a square with that side; dust has less
_NOISE_TILE = 4.0
_PAGE_EDGE = 14.0  # holes, staples and shadows lie within it
# Darkness
_PRINT, _STRONG_PRINT = 0.15, 0.4
_FAINTEST_INK, _FAINTEST_SOFT_INK = 0.09, 0.045
_WORST_NOISE = 0.2  # of the softened scan; beyond it, no box can be called blank
_LEAST_PRINT_SEEN = 0.8  # the share of the print around a box without which the box may be torn off or covered

_ABOVE_NOISE = 1.3  # times the darkest spots of bare paper
_POINTS_OF_PRINT = 400  # by which a box is found
_REACH = pixels(_FARTHEST_SHIFT)
_STEPS = range(-_REACH, _REACH + 1)
_SHIFTS = np.array(sorted(product(_STEPS, _STEPS), key=lambda way: abs(complex(*way))))  # rows and columns, least first


class BoxInk(NamedTuple):
    """`ink` covers the box with its `MARGIN`. It is zero where there is none, and where the print has `hidden` it.

    `darkness` is the same with all that is too faint to count as ink.
    A box `is_clear` if it can be seen whole, and no ink stands beside it.
    """

    rect: Rect
    has_ink: bool
    is_clear: bool
    ink: Darkness
    hidden: Mask
    darkness: Darkness


def _threshold(darkness: Darkness, least: float) -> float:
    """The darkness from which on it is ink. A good third of all small tiles is taken to be bare paper."""
    side = pixels(_NOISE_TILE)
    rows, columns = (size // side for size in darkness.shape)
    strips = darkness[: rows * side, : columns * side].reshape(rows, side, -1).max(axis=1)
    noise = np.percentile(strips.reshape(rows, columns, side).max(axis=2), 35)
    return max(least, _ABOVE_NOISE * float(noise) + least / 3)


def _softened(image: Image.Image) -> Darkness:
    """Half the pixels each way are enough for that."""
    soft = darkness_of(image.reduce(2), PIXELS / 2, _SOFT)
    return soft.repeat(2, axis=1).repeat(2, axis=0)[: image.height, : image.width]


def is_blank_page(scan: Image.Image) -> bool:
    edge = pixels(_PAGE_EDGE)
    if min(scan.size) < 4 * edge:
        return False
    soft = _softened(scan)[edge:-edge, edge:-edge]
    threshold = _threshold(soft, 2 * _FAINTEST_SOFT_INK)
    return threshold < _WORST_NOISE and not has_patch(soft > threshold, 3 * _LEAST_SOFT_INK, 3 * _PATCH)


def _moved(rect: Rect, way: complex) -> Rect:
    return Rect.centred(rect.centre + way, rect.size / 2)


def surroundings(rects: list[Rect], page: Rect) -> Rect:
    """The part of the page in which ink may belong to one of these boxes, in whole millimetres."""
    left, top, right, bottom = zip(*rects, strict=True)
    return Rect(
        int(max(page.left, min(left) - _BESIDE)),
        int(max(page.top, min(top) - _ABOVE_AND_BELOW)),
        int(min(page.right, max(right) + _BESIDE)),
        int(min(page.bottom, max(bottom) + _ABOVE_AND_BELOW)),
    )


class _Comparison:
    """The scan and the empty page around the boxes. Rectangles count from the corner of that area."""

    def __init__(self, seen: Image.Image, empty: Image.Image, boxes: list[Rect], inner_page: Rect) -> None:
        fine, soft = darkness_of(seen), _softened(seen)
        self.fine, self.soft = np.pad(fine, _REACH), np.pad(soft, _REACH)  # with room to shift them
        printed = as_darkness(empty)
        self.strong, self.hidden = printed > _STRONG_PRINT, widened(printed > _PRINT, pixels(_AROUND_PRINT))
        self.widely_hidden = widened(self.hidden, pixels(_WIDELY_AROUND_PRINT - _AROUND_PRINT))
        self.threshold = _threshold(fine * ~self.widely_hidden, _FAINTEST_INK)
        self.soft_threshold = _threshold(soft * ~self.widely_hidden, _FAINTEST_SOFT_INK)
        self.outside_boxes = np.zeros_like(self.hidden)
        self.outside_boxes[window(inner_page)] = True
        for rect in boxes:
            self.outside_boxes[window(rect.grown(MARGIN))] = False

    def _shift(self, rect: Rect) -> tuple[int, int]:
        """The rows and columns by which the print around the box has moved."""
        rows, columns = window(rect.grown(MARGIN))
        y, x = np.nonzero(self.strong[rows, columns])
        if not len(y):
            return 0, 0
        step, width = 1 + len(y) // _POINTS_OF_PRINT, self.fine.shape[1]
        printed = (y[::step] + rows.start + _REACH) * width + x[::step] + columns.start + _REACH
        down, right = _SHIFTS[self.fine.take(printed + _SHIFTS[:, :1] * width + _SHIFTS[:, 1:]).sum(axis=1).argmax()]
        return int(down), int(right)

    def _taken(self, darkness: Darkness, rect: Rect, shift: tuple[int, int]) -> Darkness:
        """The scan where the print has that rectangle."""
        rows, columns = (
            slice(start + _REACH + way, stop + _REACH + way)
            for (start, stop, _), way in zip(map(slice.indices, window(rect), self.hidden.shape), shift, strict=True)
        )
        return darkness[rows, columns]

    def _has_ink(self, rect: Rect, shift: tuple[int, int], *, beside: bool) -> bool:
        at = window(rect)
        fine = (self._taken(self.fine, rect, shift) > self.threshold) & ~(
            self.widely_hidden if beside else self.hidden
        )[at]
        soft = (self._taken(self.soft, rect, shift) > self.soft_threshold) & ~self.widely_hidden[at]
        if beside:
            fine, soft = fine & self.outside_boxes[at], soft & self.outside_boxes[at]
        return has_patch(fine, _LEAST_INK, _PATCH) or has_patch(soft, _LEAST_SOFT_INK, _PATCH)

    def box(self, rect: Rect) -> BoxInk:
        shift, own = self._shift(rect), rect.grown(MARGIN)
        fine, hidden = self._taken(self.fine, own, shift), self.hidden[window(own)]
        print_seen = widened(fine > _FAINTEST_INK, 2)[self.strong[window(own)]]
        is_visible = self.soft_threshold < _WORST_NOISE and print_seen.sum() >= _LEAST_PRINT_SEEN * len(print_seen)
        row = Rect(rect.left - _BESIDE, own.top, rect.right + _BESIDE, own.bottom)
        column = Rect(own.left, rect.top - _ABOVE_AND_BELOW, own.right, rect.bottom + _ABOVE_AND_BELOW)
        is_clear = is_visible and not any(self._has_ink(each, shift, beside=True) for each in (row, column))
        # Above and below, the next box begins within the margin.
        has_ink = self._has_ink(Rect(own.left, rect.top - 1, own.right, rect.bottom + 1), shift, beside=False)
        found = _moved(rect, complex(shift[1], shift[0]) / PIXELS)
        darkness = fine * ~hidden
        return BoxInk(found, has_ink, bool(is_clear), darkness * (fine > self.threshold), hidden, darkness)


def ink_in_boxes(
    scan: Image.Image, frame: PageFrame, empty: Image.Image, boxes: Mapping[str, Rect]
) -> dict[str, BoxInk]:
    """`empty` is the page as it was printed, with `PIXELS` for a millimetre."""
    page = page_area(empty)
    area = surroundings(list(boxes.values()), page)
    corner = complex(area.left, area.top)
    within = {id: _moved(rect, -corner) for id, rect in boxes.items()}
    printed = empty.crop((pixels(area.left), pixels(area.top), pixels(area.right), pixels(area.bottom)))
    inner_page = _moved(Rect(_PAGE_EDGE, 0, page.right - _PAGE_EDGE / 2, page.bottom), -corner)
    comparison = _Comparison(straightened(scan, frame, area), printed, list(within.values()), inner_page)
    found = {id: comparison.box(rect) for id, rect in within.items()}
    return {id: each._replace(rect=_moved(each.rect, corner)) for id, each in found.items()}
