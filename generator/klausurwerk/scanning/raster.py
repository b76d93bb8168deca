"""Pages as arrays of pixels. A point is x + iy in millimetres from the top left corner, as in the figures."""

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageFilter, ImageOps

from klausurwerk.drawing.scene import Rect

PIXELS = 8  # for a millimetre, in a page that has been straightened
Darkness = NDArray[np.float32]  # 0 is the paper, 1 is black
Mask = NDArray[np.bool_]
Window = tuple[slice, slice]

_TILE = 6.0  # mm; the paper's own shade is taken to be even over a few of these
_DARKEST_PAPER = 0.6  # of the page's usual paper; what is darker over a whole tile is ink


def pixels(millimetres: float) -> int:
    return round(millimetres * PIXELS)


def window(rect: Rect) -> Window:
    """The rows and columns of a rectangle on a straightened page."""
    left, top, right, bottom = (max(0, pixels(edge)) for edge in rect)
    return slice(top, bottom), slice(left, right)


def as_ink(image: Image.Image) -> Darkness:
    """An image that is white on black, from 0 to 1."""
    ink: Darkness = np.divide(np.asarray(image), 255, dtype=np.float32)
    return ink


def as_darkness(image: Image.Image) -> Darkness:
    """An image whose paper is plain white."""
    return as_ink(ImageOps.invert(image))


def darkness_of(image: Image.Image, per_mm: float = PIXELS, blur: float = 0.12) -> Darkness:
    """How much darker each pixel is than the paper around it. The `blur`, in mm, turns a dither into grey."""
    smooth = image.filter(ImageFilter.GaussianBlur(blur * per_mm))
    tiles = np.asarray(smooth.reduce(max(1, round(_TILE * per_mm / 3))).filter(ImageFilter.MedianFilter(7)))
    paper = np.maximum(tiles, max(1, round(_DARKEST_PAPER * float(np.median(tiles)))))
    shade = np.asarray(Image.fromarray(paper).resize(image.size, Image.Resampling.BILINEAR), np.float32)
    darkness: Darkness = 1 - np.asarray(smooth, np.float32) / shade
    return darkness


def widened(mask: Mask, reach: int) -> Mask:
    """The mask with all pixels that are at most `reach` rows and columns away from it."""
    mask = mask.copy()
    for _ in range(reach):
        mask[1:] |= mask[:-1]
        mask[:-1] |= mask[1:]
        mask[:, 1:] |= mask[:, :-1]
        mask[:, :-1] |= mask[:, 1:]
    return mask


def has_patch(mask: Mask, area: float, side: float) -> bool:
    """Whether the mask covers more than that area in mm² of some square with this side in mm."""
    least, size = area * PIXELS**2, min(pixels(side), *mask.shape)
    if np.count_nonzero(mask) <= least:
        return False
    sums = np.pad(mask.cumsum(0, dtype=np.int32).cumsum(1, dtype=np.int32), ((1, 0), (1, 0)))
    counts = sums[size:, size:] - sums[:-size, size:] - sums[size:, :-size] + sums[:-size, :-size]
    return bool(counts.max() > least)
