"""Finds the line of a cut through a truss. It crosses the cut bars and keeps clear of all others."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import combinations, pairwise

import shapely

from klausurwerk.drawing.canvas import unit
from klausurwerk.drawing.placing import nearest_on
from klausurwerk.drawing.scene import Stroke

# All in mm
_OVERHANG = 4.0  # beyond the outermost bars
_OFF_NODE = 2.0  # that a straight cut keeps from every node
_SPACING = 1.5  # of the points that stand for a bar
_TOLERANCE = 0.7  # by which a curved cut is straightened before it is rounded
_ROUNDING = 3  # times that its corners are cut off

_Bar = tuple[str, str]


def _pairs(points: Iterable[complex]) -> list[tuple[float, float]]:
    return [(point.real, point.imag) for point in points]


def _straight(points: Mapping[str, complex], bars: Sequence[_Bar], cut: Sequence[_Bar]) -> Stroke | None:
    """The straight line through the middles of the outermost cut bars, if it crosses the right bars."""
    middles = [(points[start] + points[end]) / 2 for start, end in cut]
    first, last = max(combinations(middles, 2), key=lambda pair: abs(pair[1] - pair[0]), default=(0j, 0j))
    if abs(last - first) < _OFF_NODE:
        return None
    beyond = unit(last - first) * _OVERHANG
    stroke = (first - beyond, last + beyond)
    line = shapely.LineString(_pairs(stroke))
    crossed = [bar for bar in bars if line.intersects(shapely.LineString(_pairs(points[node] for node in bar)))]
    is_clear = all(abs(nearest_on(stroke, point) - point) > _OFF_NODE for point in points.values())
    return stroke if is_clear and crossed == list(cut) else None


def _rounded(points: Sequence[complex]) -> Stroke:
    """The line with its corners cut off again and again (Chaikin's curve)."""
    is_closed = points[0] == points[-1]
    for _ in range(_ROUNDING):
        inner = [a + (b - a) * share for a, b in pairwise(points) for share in (0.25, 0.75)]
        points = [*inner, inner[0]] if is_closed else [points[0], *inner, points[-1]]
    return tuple(points)


def _curved(points: Mapping[str, complex], bars: Sequence[_Bar], part: Collection[str]) -> list[Stroke]:
    """The border of all that is nearer to the part than to the rest. Each half of a bar goes with its node."""
    sides: dict[bool, set[complex]] = {True: set(), False: set()}
    for bar in bars:
        for near, far in (bar, bar[::-1]):
            half = (points[far] - points[near]) / 2
            count = max(2, round(abs(half) / _SPACING))
            spots = (points[near] + half * index / (count + 0.5) for index in range(count + 1))
            sides[near in part].update(complex(round(spot.real, 3), round(spot.imag, 3)) for spot in spots)
    own, others = (sorted(_pairs(sides[side])) for side in (True, False))
    lines = shapely.union_all([shapely.LineString(_pairs(points[node] for node in bar)) for bar in bars])
    outline = shapely.union_all([lines, *shapely.get_parts(shapely.polygonize([lines]))]).buffer(_OVERHANG)
    diagram = shapely.voronoi_polygons(shapely.MultiPoint([*own, *others]), extend_to=outline.buffer(_OVERHANG))
    cells = shapely.make_valid(shapely.get_parts(diagram))
    territory = shapely.union_all(cells[shapely.intersects(cells, shapely.MultiPoint(own))])
    border = shapely.line_merge(territory.buffer(0.01).boundary.intersection(outline))
    pieces = (piece.simplify(_TOLERANCE) for piece in shapely.get_parts(border) if piece.intersects(lines))
    return [_rounded([complex(*pair) for pair in piece.coords]) for piece in pieces]


def cut_line(points: Mapping[str, complex], bars: Sequence[_Bar], part: Collection[str]) -> list[Stroke]:
    """The line that parts the nodes of `part` from the others: straight if that can be, else curved or a ring.

    >>> square = {"a": 0j, "b": 20 + 0j, "c": 20j, "d": 20 + 20j}
    >>> cut_line(square, [("a", "b"), ("c", "d"), ("a", "c"), ("b", "d"), ("a", "d")], {"a", "c"})
    [((10-4j), (10+24j))]
    """
    straight = _straight(points, bars, [(start, end) for start, end in bars if (start in part) != (end in part)])
    return [straight] if straight else _curved(points, bars, part)
