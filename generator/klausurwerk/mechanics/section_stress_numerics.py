"""The second route for the stresses in a cross-section. It sums no static moments, and cuts no cell open."""

from typing import Any

import numpy as np
import shapely

from klausurwerk.mechanics.section import Point, Section
from klausurwerk.mechanics.section_cells import net_of
from klausurwerk.mechanics.section_numerics import along, spread
from klausurwerk.mechanics.section_slices import matter_of
from klausurwerk.mechanics.section_stress import CutForces, PointShear
from klausurwerk.mechanics.section_wall_cuts import WallSpot

SHEAR_AGREEMENT = 1e-4  # that the second route reaches for τ; its circles are polygons
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(16)
_SHARES, _PARTS = (_NODES + 1) / 2, _WEIGHTS / 2
_CIRCLE_STEPS = 2048  # in a quarter of a circle


def _plane(section: Section, along_y: float, along_z: float) -> Any:
    """The linear function of y + iz that vanishes in the centroid and has these moments ∫ y σ dA and ∫ z σ dA."""
    _, centre, matrix = spread(section)
    slopes = complex(*np.linalg.lstsq(matrix, [along_y, along_z], rcond=None)[0])
    return lambda place: (slopes.conjugate() * (place - centre)).real


def sigma_by_numbers(section: Section, forces: CutForces, point: Point) -> float:
    """σ at the point, from the three conditions of equilibrium."""
    N, _, _, M_y, M_z, _ = map(section.number, forces)
    return float(N / spread(section)[0] + _plane(section, -M_z, M_y)(section.place(point)))


def _solid_flow_by_numbers(section: Section, axis: int, point: Point) -> tuple[float, list[float]]:
    """The flow across the line through the point under a unit force along the axis, and the widths on its two sides."""
    matter, level = matter_of(section, _CIRCLE_STEPS), section.number(point[axis])
    bounds = list(matter.buffer(0).bounds)
    sliver = 1e-7 * (bounds[2 + axis] - bounds[axis])

    def between(low: float, high: float) -> Any:
        box = [bounds[0] - 1, bounds[1] - 1, bounds[2] + 1, bounds[3] + 1]
        box[axis], box[2 + axis] = low, high
        return matter.intersection(shapely.box(*box))

    widths = [between(start, start + sliver).area / sliver for start in (level - sliver, level)]
    part = between(level, bounds[2 + axis] + 1)
    change = _plane(section, 1 - axis, axis)
    return (float(part.area * change(complex(*part.centroid.coords[0]))) if part.area else 0), widths


def wall_flow_by_numbers(section: Section, axis: int, spot: WallSpot) -> float:
    """The flow along the spot's wall under a unit force along the axis, from the warping of the joints.

    Each wall is a finite element with T = t du/ds, which is exact at its ends.
    """
    net, change = net_of(section), _plane(section, 1 - axis, axis)
    rows = {joint: row for row, joint in enumerate(dict.fromkeys(joint for ends in net.joints for joint in ends))}
    matrix, loads = np.zeros((len(rows), len(rows))), np.zeros(len(rows))
    sizes = [
        (section.number(wall.t), section.number(length)) for wall, length in zip(net.walls, net.lengths, strict=True)
    ]

    def inflow(number: int, shares: Any) -> Any:
        """What the change of σ adds along the whole wall, as a density over these shares."""
        t, length = sizes[number]
        return t * length * change(along(section, net.walls[number], shares)[0]) * _PARTS

    for number, ends in enumerate(net.joints):
        (start, end), (t, length) = (rows[joint] for joint in ends), sizes[number]
        for row, other, shape in ((start, end, 1 - _SHARES), (end, start, _SHARES)):
            matrix[row, row] += t / length
            matrix[row, other] -= t / length
            loads[row] += inflow(number, _SHARES) @ shape
    warping = np.linalg.lstsq(matrix, loads, rcond=1e-12)[0]
    (start, end), (t, length) = (rows[joint] for joint in net.joints[spot.number]), sizes[spot.number]
    at_start = t / length * (warping[end] - warping[start]) + inflow(spot.number, _SHARES) @ (1 - _SHARES)
    share = section.number(spot.share)
    return float(at_start - share * inflow(spot.number, share * _SHARES).sum())


def shear_by_numbers(section: Section, axis: int, point: Point, shear: PointShear) -> float:
    """τ under a unit force along the axis. Of `shear` it takes only which wall, or which side of a step, is meant."""
    width = section.number(shear.cuts[axis].width)
    if shear.spot:
        return wall_flow_by_numbers(section, axis, shear.spot) / width
    flow, widths = _solid_flow_by_numbers(section, axis, point)
    return flow / min(widths, key=lambda each: abs(each - width)) if width else flow
