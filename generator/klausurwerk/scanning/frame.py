"""How a printed page lies in its scan."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from PIL import Image

from klausurwerk.drawing.scene import Rect
from klausurwerk.scanning.raster import PIXELS

Pair = tuple[complex, complex]  # a point of the page in mm, and its pixel in the scan


class PageFrame(NamedTuple):
    """The pixel of the page's top left corner, and the way in pixels for 1 mm to the right and 1 mm down."""

    origin: complex
    right: complex
    down: complex

    def pixel(self, point: complex) -> complex:
        return self.origin + point.real * self.right + point.imag * self.down

    @property
    def is_mirrored(self) -> bool:
        return (self.down / self.right).imag < 0

    def as_numbers(self) -> list[float]:
        return [round(part, 5) for each in self for part in (each.real, each.imag)]

    @classmethod
    def of_numbers(cls, numbers: Sequence[float]) -> "PageFrame":
        return cls(*map(complex, numbers[::2], numbers[1::2]))

    @classmethod
    def fitted(cls, pairs: Sequence[Pair], *, may_stretch: bool) -> "PageFrame":
        """The frame that fits the pairs best. Unless it `may_stretch`, it only moves, turns and scales the page."""
        points, found = np.array(pairs).T
        columns = [points.real, points.imag] if may_stretch else [points]
        origin, right, *down = np.linalg.lstsq(np.column_stack([np.ones(len(points)), *columns]), found, rcond=None)[0]
        return cls(complex(origin), complex(right), complex(down[0] if down else 1j * right))

    def misfit(self, pair: Pair) -> float:
        """How far off the frame puts the point, in mm."""
        return abs(self.pixel(pair[0]) - pair[1]) / abs(self.right)


def straightened(scan: Image.Image, frame: PageFrame, area: Rect, per_mm: float = PIXELS) -> Image.Image:
    """That area of the page, upright. What the scan lacks is white."""
    size = (round(area.size.real * per_mm), round(area.size.imag * per_mm))
    factor = max(1, int(abs(frame.right) / per_mm))  # sampling alone would skip thin lines
    corner, right, down = frame.pixel(complex(area.left, area.top)), frame.right / per_mm, frame.down / per_mm
    matrix = [each / factor for each in (right.real, down.real, corner.real, right.imag, down.imag, corner.imag)]
    source = scan.reduce(factor) if factor > 1 else scan
    return source.transform(size, Image.Transform.AFFINE, matrix, Image.Resampling.BILINEAR, fillcolor=255)
