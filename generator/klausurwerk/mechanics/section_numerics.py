"""The second route for cross-sections: numerical integration. Points are y + iz."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from klausurwerk.mechanics.section import Arc, Disc, Section, Shape, Wall
from klausurwerk.mechanics.section_walls import WallRun

# Gauss's rule: the shares of a length at which a function is sampled, and the part of the length that each stands for
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(16)
_SHARES, _PARTS = (_NODES + 1) / 2, _WEIGHTS / 2
_POWERS = range(6)  # of y and of z, in the moments that show whether a section is symmetric


def along(section: Section, wall: Wall | Arc, shares: Any = _SHARES) -> tuple[Any, Any]:
    """The points at these shares of a wall's length, and their derivatives by the share."""
    if isinstance(wall, Wall):
        start, end = section.place(wall.start), section.place(wall.end)
        return start + (end - start) * shares, np.full(len(shares), end - start)
    first, last = section.number(wall.first), section.number(wall.last)
    arms = section.number(wall.radius) * np.exp(1j * (first + (last - first) * shares))
    return section.place(wall.centre) + arms, 1j * (last - first) * arms


def _quadrature(section: Section, shape: Shape) -> tuple[Any, Any]:
    if isinstance(shape, Wall | Arc):
        points, slopes = along(section, shape)
        return points, abs(slopes) * _PARTS * section.number(shape.t)
    # Rays from one point to the rim sweep the area.
    if isinstance(shape, Disc):
        origin = section.place(shape.centre)
        rim, slopes = along(section, Arc(shape.centre, shape.radius, 0))
        slopes = slopes * _PARTS
    else:
        origin = section.place(shape.points[0])
        edges = [along(section, Wall(a, b, 0)) for a, b in zip(shape.points[1:], shape.points[2:], strict=False)]
        rim, slopes = np.concatenate([edge[0] for edge in edges]), np.concatenate([edge[1] * _PARTS for edge in edges])
    weights = np.outer(((rim - origin).conjugate() * slopes).imag, _SHARES * _PARTS).ravel()
    sign = -1 if shape.hole else 1
    return origin + np.outer(rim - origin, _SHARES).ravel(), weights * np.sign(weights.sum()) * sign


@lru_cache(maxsize=16)
def quadrature(section: Section) -> tuple[Any, Any]:
    """Points, and the area that each stands for. The arrays are shared, and must not be changed."""
    points, weights = zip(*(_quadrature(section, shape) for shape in section.shapes), strict=True)
    return np.concatenate(points), np.concatenate(weights)


def centre_line(section: Section) -> tuple[Any, Any]:
    """Points of the walls, and the directed piece of the line that each stands for."""
    points, slopes = zip(*(along(section, wall) for wall in section.walls), strict=True)
    return np.concatenate(points), np.concatenate([each * _PARTS for each in slopes])


def spread(section: Section) -> tuple[float, complex, Any]:
    """The area, the centroid, and the matrix of the integrals of y², y z and z² about it."""
    points, weights = quadrature(section)
    centre = complex(weights @ points / weights.sum())
    arms = np.array([(points - centre).real, (points - centre).imag])
    return float(weights.sum()), centre, (arms * weights) @ arms.T


def integrated(section: Section) -> dict[str, float]:
    """The section's properties and principal axes, by the names that the pages use. φ_1 lies between 0 and π."""
    area, centre, matrix = spread(section)
    (second, first), vectors = np.linalg.eigh(matrix)
    values = (area, centre.real, centre.imag, matrix[1, 1], matrix[0, 0], -matrix[0, 1], first, second)
    found = dict(zip(("A", "y_S", "z_S", "I_y", "I_z", "I_yz", "I_1", "I_2"), map(float, values), strict=True))
    return found | {"phi_1": float(np.arctan2(vectors[1, 0], vectors[0, 0]) % np.pi)}


def is_symmetric(section: Section, axes: str) -> bool:
    """Whether the section is symmetric about the centroid's "y" or "z" axis, or with "yz" about that point.

    Its odd moments vanish then.
    """
    points, weights = quadrature(section)
    arms = points - spread(section)[1]
    arms /= abs(arms).max()

    def changes_sign(y_power: int, z_power: int) -> bool:
        """Mirroring about the y axis reverses z, and mirroring about the z axis reverses y."""
        reversed_factors = (z_power if "y" in axes else 0) + (y_power if "z" in axes else 0)
        return reversed_factors % 2 == 1

    powers = ((y, z) for y in _POWERS for z in _POWERS if changes_sign(y, z))
    return bool(max(abs(weights @ (arms.real**y * arms.imag**z)) for y, z in powers) < 1e-9 * weights.sum())


def shear_centre(section: Section, runs: Sequence[WallRun]) -> complex:
    """The shear centre, as the pole whose sectorial coordinate has no part that is linear in y and z."""
    at_end = {len(runs) - 1: 0.0}
    rows, sectors = [], []
    for index, (wall, feeders) in reversed(list(enumerate(runs))):
        points, _ = along(section, wall, np.array([0, *_SHARES, 1]))
        pivot = section.place(wall.centre) if isinstance(wall, Arc) else points[0]
        swept = (pivot.conjugate() * (points - points[0])).imag
        if isinstance(wall, Arc):
            swept += section.number(wall.radius**2 * (wall.last - wall.first)) * np.array([0, *_SHARES, 1])
        swept += at_end[index] - swept[-1]
        at_end |= dict.fromkeys(feeders, swept[0])
        roots = np.sqrt(_quadrature(section, wall)[1])
        rows.append(np.array([roots, roots * points[1:-1].imag, -roots * points[1:-1].real]).T)
        sectors.append(roots * swept[1:-1])
    return complex(*np.linalg.lstsq(np.concatenate(rows), np.concatenate(sectors), rcond=None)[0][1:])
