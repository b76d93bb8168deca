"""Finds the place of a label: free of lines and other labels, and nearer to what it names than to anything like it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import groupby, pairwise, product
from math import hypot, inf
from typing import NamedTuple

from klausurwerk.drawing.room import Room
from klausurwerk.drawing.scene import Rect, Referent, Stroke, half_size
from klausurwerk.typeset.boxes import Box

_STEP = 0.7  # mm by which a label moves away from its point when it finds no room
_STEPS = 40  # the most such moves
_NEXT_SPOT_COST = 0.6  # in steps: taking the next spot in the list is as bad as moving so far
_CIRCLE_PADDING = 0.45  # mm, between a label and the circle around it
_CIRCLE_OVERLAP = 0.35  # mm that others may reach into the square around a circle, which does not fill its corners
_NEAR = 6.0  # mm beyond its gap; a label further from its point has lost touch with it
_CLOSE = 3.0  # mm beyond its gap that a label may stand from what it names without a leader
_PLAINLY = 2.0  # a rival should be so many times as far from a label as what it names
_LEADER_GAP, _SHORTEST_LEADER = 0.28, 2.0  # mm; the first lies between a leader and its label
_LEADER_SHIFTS = (0, 0.6, -0.6)  # where a leader may aim, from the middle of its label in halves of the width
_PROBE, _LONGEST_CROSSING = 0.4, 2.2  # mm between the tested points of a leader, and that it may run over lines

Spot = tuple[complex, complex]  # a point, and the direction in which a label lies from it (0: on the point)


@cache
def _order(spots: int) -> list[tuple[int, int]]:
    """The pairs of spot and step to try: close before far, and among the close ones, the spots in their order."""
    return sorted(product(range(spots), range(_STEPS)), key=lambda each: each[1] + _NEXT_SPOT_COST * each[0])


def _clamp(value: float, low: float = -1, high: float = 1) -> float:
    return max(low, min(high, value))


def _nearest_in(rect: Rect, point: complex) -> complex:
    return complex(_clamp(point.real, rect.left, rect.right), _clamp(point.imag, rect.top, rect.bottom))


def _to_point(rect: Rect, point: complex) -> float:
    return hypot(
        max(rect.left - point.real, point.real - rect.right, 0), max(rect.top - point.imag, point.imag - rect.bottom, 0)
    )


def nearest_on(stroke: Stroke, point: complex) -> complex:
    """The point of the stroke that is nearest to the given one."""
    feet = (a + (b - a) * _clamp(((point - a) / (b - a)).real, 0, 1) for a, b in pairwise(stroke) if a != b)
    return min(feet, key=lambda foot: abs(foot - point), default=stroke[0])


def _gap(rect: Rect, stroke: Stroke) -> float:
    """The distance from the rectangle to a stroke that does not run through it."""
    corners = (complex(x, y) for x in (rect.left, rect.right) for y in (rect.top, rect.bottom))
    feet = [nearest_on(stroke, corner) for corner in corners] if len(stroke) > 1 else []
    return min(_to_point(rect, point) for point in (*stroke, *feet))


def _runs_through_symbol(room: Room, start: complex, end: complex) -> bool:
    """Whether a leader meets more than single lines on its way, such as a circled minus that would read as plus."""
    count = int(abs(end - start) / _PROBE)
    points = (start + (end - start) * index / count for index in range(count))
    probes = (Rect.around([point]).grown(_LEADER_GAP) for point in points if abs(point - start) > _SHORTEST_LEADER / 2)
    blocked = (not room.is_free(probe) for probe in probes)
    return any(is_blocked and len(list(run)) * _PROBE > _LONGEST_CROSSING for is_blocked, run in groupby(blocked))


class Place(NamedTuple):
    """Where a label goes. One that is not `clear` could be taken for another's, or lies far from its point."""

    rect: Rect
    clear: bool
    leader: Stroke = ()


@dataclass(frozen=True)
class Request:
    """A label that has no place yet."""

    content: Box
    spots: tuple[Spot, ...]
    gap: float
    circled: bool
    referent: Referent | None = None

    @cached_property
    def half(self) -> complex:
        """Half the room that the label takes."""
        half = half_size(self.content)
        return (abs(half) + _CIRCLE_PADDING) * (1 + 1j) if self.circled else half

    def _candidates(self, steps: int = _STEPS) -> Iterator[Rect]:
        """The rectangles that the label may take, the best first."""
        half = self.half
        for rank, step in _order(len(self.spots)):
            point, way = self.spots[rank]
            if step < steps and (way or not step):
                stretch = max(abs(way.real), abs(way.imag)) or 1
                clear = complex(_clamp(2 * way.real / stretch) * half.real, _clamp(2 * way.imag / stretch) * half.imag)
                yield Rect.centred(point + way * (self.gap + _STEP * step) + clear, half)

    def _free(self, room: Room, steps: int = _STEPS) -> Iterator[Rect]:
        margin = -_CIRCLE_OVERLAP if self.circled else 0
        free = (rect for rect in self._candidates(steps) if room.is_free(rect.grown(margin)))
        return (rect for rect in free if self.circled or room.is_set_apart(rect))

    def _is_near(self, rect: Rect) -> bool:
        return min(_to_point(rect, point) for point, _ in self.spots) <= self.gap + _NEAR

    def beside(self, room: Room, rivals: Sequence[Stroke]) -> Place | None:
        """The first close place that is plainly nearest to the referent, or else the one where it is most so."""
        best, best_ratio = None, 1.0
        for rect in self._free(room, steps=1 + round(_CLOSE / _STEP)) if self.referent else ():
            text = Rect.centred(rect.centre, half_size(self.content))
            own = _gap(text, self.referent.stroke) if self.referent else 0
            ratio = min((_gap(text, rival) for rival in rivals), default=inf) / own if own else inf
            if ratio >= _PLAINLY:
                return Place(rect, clear=True)
            if ratio > best_ratio and not self.circled:
                best, best_ratio = Place(rect, clear=True), ratio
        return best

    def apart(self, room: Room, rivals: Sequence[Stroke]) -> Place:
        """The first free place. Where a rival is nearer to it, a leader joins the label to its referent."""
        crossing = None
        for rect in self._free(room):
            if crossing and not self._is_near(rect):
                continue
            if not self.referent or all(
                _gap(rect, rival) > _PLAINLY * _gap(rect, self.referent.stroke) for rival in rivals
            ):
                return Place(rect, self._is_near(rect))
            for shift in _LEADER_SHIFTS:
                start = nearest_on(self.referent.stroke, rect.centre + shift * self.half.real)
                end = _nearest_in(rect.grown(_LEADER_GAP), start)
                if abs(end - start) <= _SHORTEST_LEADER or not room.misses_labels(start, end):
                    break
                place = Place(rect, self._is_near(rect), leader=(start, end))
                if not _runs_through_symbol(room, start, end):
                    return place
                crossing = crossing or place
        return crossing or Place(next(self._free(room), None) or next(self._candidates()), clear=False)
