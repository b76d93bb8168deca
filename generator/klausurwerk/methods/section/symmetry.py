"""Finds the walls of a symmetric thin-walled section whose shear flow follows from that of another."""

from collections.abc import Sequence

from klausurwerk.algebra.symbolic import tidy
from klausurwerk.mechanics.section import Point, Section
from klausurwerk.mechanics.section_flow import WallStretch
from klausurwerk.mechanics.section_numerics import is_symmetric


def _ends(section: Section, stretch: WallStretch, signs: tuple[int, int] = (1, 1)) -> list[Point]:
    """The start and the end of a wall, counted from the centroid, with each coordinate times its sign."""
    y, z = section.properties.centroid
    ends = (stretch.wall.start, stretch.wall.end)
    return [(tidy(signs[0] * (point[0] - y)), tidy(signs[1] * (point[1] - z))) for point in ends]


def mirrored_walls(section: Section, stretches: Sequence[WallStretch], axis: str) -> dict[int, tuple[int, int]]:
    """For each straight wall that mirrors an earlier one about the `axis`: that wall's index, and a sign.

    Under a shear force across the axis, the force in the wall is the sign times that in the earlier one.
    A pair of which only one wall has a moment about the origin is left out, as only that wall's force is worked out.
    """
    if not is_symmetric(section, axis):
        return {}
    found: dict[int, tuple[int, int]] = {}
    straight = [(index, each) for index, each in enumerate(stretches) if each.is_straight]
    for index, each in straight:
        image = _ends(section, each, (1, -1) if axis == "y" else (-1, 1))
        for first, other in straight:
            ends = _ends(section, other)
            if first < index and image in (ends, ends[::-1]) and (each.lever == 0) == (other.lever == 0):
                found[index] = (first, -1 if image == ends else 1)
    return found
