"""Where a figure still has room for a label."""

from collections.abc import Iterable
from itertools import pairwise
from math import pi

from klausurwerk.drawing.scene import Circle, Label, Path, Rect, Shape, arc

CLEARANCE = 0.45 - 1e-9  # mm; a little less, so that rounding does not decide about a label at just that distance
_LABEL_CLEARANCE = 1.5 * CLEARANCE  # between two labels
_WORD_SPACE = 1.8  # mm; labels that are closer in one line read as one
# The bounds with the clearance, then the middle, half the extent, and the clearance from the centre line
_Segment = tuple[float, float, float, float, complex, complex, float]


class Room:
    def __init__(self, shapes: Iterable[Shape]) -> None:
        self._labels: list[Rect] = []
        self._segments: list[_Segment] = []
        for shape in shapes:
            if isinstance(shape, Label):
                self.take(shape.rect)
            elif isinstance(shape, Circle):
                self.add_line(arc(shape.centre, shape.radius, 0, 2 * pi), shape.pen.width)
            else:
                self.add_line(shape.traced_points, shape.pen.width)

    def add_line(self, points: Iterable[complex], width: float) -> None:
        """Marks a line of that width as taken."""
        margin = CLEARANCE + width / 2
        for start, end in pairwise(points):
            middle, half = (start + end) / 2, (end - start) / 2
            x, y, wide, high = middle.real, middle.imag, abs(half.real) + margin, abs(half.imag) + margin
            self._segments.append((x - wide, y - high, x + wide, y + high, middle, half, margin))

    def take(self, rect: Rect) -> None:
        """Marks the rectangle of a label as taken."""
        self._labels.append(rect.grown(_LABEL_CLEARANCE))

    def misses_labels(self, start: complex, end: complex) -> bool:
        """Whether a line from start to end would keep clear of all labels."""
        line = Room([Path((start, end))])
        return all(line.is_free(rect.grown(-_LABEL_CLEARANCE)) for rect in self._labels)

    def is_set_apart(self, rect: Rect) -> bool:
        """Whether a label there would not run into one that stands in line with it."""
        reach = _WORD_SPACE - _LABEL_CLEARANCE
        return not any(
            other.left - reach < rect.right
            and rect.left < other.right + reach
            and other.top < rect.centre.imag < other.bottom
            for other in self._labels
        )

    def is_free(self, rect: Rect) -> bool:
        left, top, right, bottom = rect
        for low_x, low_y, high_x, high_y in self._labels:
            if low_x < right and left < high_x and low_y < bottom and top < high_y:
                return False
        # A segment misses a rectangle if the x axis, the y axis or its own normal separates them.
        for low_x, low_y, high_x, high_y, middle, half, margin in self._segments:
            if low_x <= right and left <= high_x and low_y <= bottom and top <= high_y:
                reach = ((right - left) / 2 + margin) * abs(half.imag) + ((bottom - top) / 2 + margin) * abs(half.real)
                if abs(((middle - rect.centre).conjugate() * half).imag) <= reach:
                    return False
        return True
