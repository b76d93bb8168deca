"""Cuts a section into the pieces for which a formulary has the values."""

from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import NamedTuple

import sympy

from klausurwerk.algebra.symbolic import Expr, tidy
from klausurwerk.mechanics.section import (
    Arc,
    Disc,
    Polygon,
    Properties,
    Section,
    Shape,
    Wall,
    defining_points,
    properties_of,
)

# A, I_y, I_z and the size of I_yz. b and h are how far a piece reaches in y and z.
FORMULAS = {
    "rectangle": ("b h", "b h^3/12", "h b^3/12", ""),
    "triangle": ("b h/2", "b h^3/36", "h b^3/36", "b^2 h^2/72"),
    "circle": ("pi r^2", "pi r^4/4", "pi r^4/4", ""),
    "wall": ("l t", "l t h^2/12", "l t b^2/12", "l t b h/12"),
    "ring": ("2 pi r t", "pi r^3 t", "pi r^3 t", ""),
    "arc": ("", "", "", ""),
}


class Piece(NamedTuple):
    kind: str
    shape: Shape
    sizes: Mapping[str, Expr]
    own: Properties


def _upright_kind(section: Section, polygon: Polygon) -> str | None:
    """The kind "rectangle" or "triangle" if the polygon is one with its sides or legs along the axes; else None."""
    places = [section.place(point) for point in polygon.points]
    edges = (end - start for start, end in zip(places, [*places[1:], places[0]], strict=True))
    upright = sum(min(abs(edge.real), abs(edge.imag)) < 1e-9 * abs(edge) for edge in edges)
    return {(4, 4): "rectangle", (3, 2): "triangle"}.get((len(places), upright))


def _strips(section: Section, polygon: Polygon) -> Iterator[Polygon]:
    """Cuts a polygon into level strips: rectangles, with a triangle added or taken away at a slanting side."""
    number, points, hole = section.number, polygon.points, polygon.hole
    levels = sorted({round(number(z), 12): z for _, z in points}.values(), key=number)
    edges = list(zip(points, (*points[1:], points[0]), strict=True))
    for top, bottom in pairwise(levels):
        middle = number(top + bottom) / 2
        sides = sorted(
            (
                tuple(tidy(a[0] + (b[0] - a[0]) * (level - a[1]) / (b[1] - a[1])) for level in (top, bottom))
                for a, b in edges
                if (number(a[1]) < middle) != (number(b[1]) < middle)
            ),
            key=lambda side: number(sum(side)),
        )
        for low, high in zip(sides[::2], sides[1::2], strict=True):
            bounds = max(low, key=number), min(high, key=number)
            inner = number(bounds[1] - bounds[0]) > -1e-12
            bounds = bounds if inner else (min(low, key=number), max(high, key=number))
            if number(bounds[1] - bounds[0]) > 1e-12:
                yield Polygon(((bounds[0], top), (bounds[1], top), (bounds[1], bottom), (bounds[0], bottom)), hole)
            for side, bound in zip((low, high), bounds, strict=True):
                if side[0] != side[1]:
                    corner = (bound, bottom) if side[0] == bound else (bound, top)
                    yield Polygon(((side[0], top), (side[1], bottom), corner), hole == inner)


def _piece(section: Section, shape: Shape) -> Piece:
    own = properties_of(shape, section.givens)
    if isinstance(shape, Disc):
        return Piece("circle", shape, {"r": shape.radius}, own)
    if isinstance(shape, Arc):
        full = abs(shape.last - shape.first) == 2 * sympy.pi
        return Piece("ring" if full else "arc", shape, {"r": shape.radius, "t": shape.t}, own)
    points = defining_points(shape)
    sizes = {
        letter: tidy(max(values, key=section.number) - min(values, key=section.number))
        for letter, values in zip("bh", zip(*points, strict=True), strict=True)
    }
    if isinstance(shape, Wall):
        return Piece("wall", shape, sizes | {"t": shape.t, "l": tidy(own.A / shape.t)}, own)
    return Piece(_upright_kind(section, shape) or "", shape, sizes, own)


def pieces_of(section: Section) -> list[Piece]:
    shapes: list[Shape] = []
    for shape in section.shapes:
        shapes += (
            _strips(section, shape) if isinstance(shape, Polygon) and not _upright_kind(section, shape) else [shape]
        )
    return [_piece(section, shape) for shape in shapes]
