"""St. Venant torsion of thin-walled sections, circles and rings: I_T and the shear stresses.

A positive M_T points out of the cut face, so it turns from y towards z, which is counter-clockwise on the page.
Flows and stresses are those of M_T = 1.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import sympy

from klausurwerk.algebra.condense import condensed
from klausurwerk.algebra.symbolic import Expr, tidy
from klausurwerk.errors import ModelError
from klausurwerk.mechanics.section import Arc, Disc, Point, Section, Wall
from klausurwerk.mechanics.section_cells import ClosedCell, WallNet, net_of, share_of

MOST_CELLS = 6
_NEGLIGIBLE_FINS = 0.02  # of the cells' I_T; open walls that add less are left out of it, as in the textbooks


class WallShear(NamedTuple):
    """The shear stress in a wall under M_T = 1. One of its two parts is zero.

    `mean` is that of a cell's wall: the same across the thickness, and positive from the wall's start to its end.
    `face` is the magnitude on the faces of an open wall, where it runs one way on one face and back on the other.
    """

    mean: Expr
    face: Expr


@dataclass(frozen=True)
class RoundTorsion:
    """A circle, whose `inner` radius is zero, or a ring. The stress is M_T r/I_T, at right angles to the radius."""

    centre: Point
    outer: Expr
    inner: Expr

    @property
    def I_T(self) -> Expr:
        return tidy(sympy.pi * (self.outer**4 - self.inner**4) / 2)

    @property
    def W_T(self) -> Expr:
        return tidy(self.I_T / self.outer)

    def stress_at(self, point: Point) -> Point:
        """τ_xy and τ_xz under M_T = 1."""
        return -(point[1] - self.centre[1]) / self.I_T, (point[0] - self.centre[0]) / self.I_T


@dataclass(frozen=True)
class ThinTorsion:
    """A thin-walled section. `cell_flows` has the counter-clockwise shear flow around each cell of the net.

    `carrying` has the numbers of the open walls whose l t³/3 is part of I_T.
    """

    section: Section
    net: WallNet
    I_T: Expr
    cell_flows: tuple[Expr, ...]
    carrying: tuple[int, ...]

    def shear(self, index: int) -> WallShear:
        """The stress in the net's wall of that number."""
        t = self.net.walls[index].t
        if index in self.net.open_walls:
            return WallShear(sympy.S.Zero, t / self.I_T)
        flow = sum(cell.sense(index) * own for cell, own in zip(self.net.cells, self.cell_flows, strict=True))
        return WallShear(condensed(flow / t), sympy.S.Zero)

    def shear_along(self, wall: Wall | Arc) -> WallShear:
        """The stress in any piece of a wall between two joints, with `mean` counted along that piece."""
        index, sense = self.locate(wall)
        mean, face = self.shear(index)
        return WallShear(sense * mean, face)

    def locate(self, piece: Wall | Arc) -> tuple[int, int]:
        """The number of the net's wall that holds the piece, and 1 if both run the same way, or else −1."""
        points = [_point_at(piece, sympy.Rational(share, 100)) for share in (47, 48)]
        for index, wall in enumerate(self.net.walls):
            first, second = (share_of(self.section, wall, point) for point in points)
            if first is not None and second is not None:
                return index, 1 if second > first else -1
        raise ModelError("the piece lies on no wall of the section", "parts")

    def walls_at(self, point: Point) -> list[int]:
        """The numbers of the net's walls whose centre line holds the point."""
        return [index for index, wall in enumerate(self.net.walls) if share_of(self.section, wall, point) is not None]

    def magnitude(self, index: int) -> Expr:
        """The largest stress across the net's wall of that number."""
        mean, face = self.shear(index)
        return face + (mean if self.section.number(mean) > 0 else -mean)

    @property
    def most_stressed(self) -> int:
        """The number of the first wall with the largest stress."""
        stresses = [self.section.number(self.magnitude(index)) for index in range(len(self.net.walls))]
        return next(index for index, stress in enumerate(stresses) if stress > max(stresses) * (1 - 1e-9))

    @property
    def W_T(self) -> Expr:
        return condensed(1 / self.magnitude(self.most_stressed))


def _point_at(wall: Wall | Arc, share: Expr) -> Point:
    if isinstance(wall, Arc):
        return wall.at(wall.first + share * (wall.last - wall.first))
    y, z = (start + share * (end - start) for start, end in zip(wall.start, wall.end, strict=True))
    return y, z


def circuit(net: WallNet, cell: ClosedCell, other: ClosedCell) -> Expr:
    """∮ ds/t around a cell if the other is the same, and else minus ∫ ds/t along the walls that they share."""
    terms = (sense * other.sense(index) * net.lengths[index] / net.walls[index].t for index, sense in cell.passages)
    return tidy(sympy.Add(*terms))


def flows_per_twist(net: WallNet, areas: Sequence[Expr]) -> list[Expr]:
    """The flow of each cell for G ϑ' = 1. All cells twist alike, so ∮ T/t ds = 2 A_m around each (Bredt)."""
    rows = [
        [*(circuit(net, cell, other) for other in net.cells), 2 * area]
        for cell, area in zip(net.cells, areas, strict=True)
    ]
    for index, pivot in enumerate(rows):
        for row in rows:
            if row is not pivot and row[index] != 0:
                factor = row[index] / pivot[index]
                row[:] = [condensed(own - factor * other) for own, other in zip(row, pivot, strict=True)]
    return [row[-1] / row[index] for index, row in enumerate(rows)]


def thin_torsion(section: Section, net: WallNet) -> ThinTorsion:
    """How the section's walls carry a torque if they hang together as in the net."""
    if len(net.cells) > MOST_CELLS:
        raise ModelError(f"the walls form more than {MOST_CELLS} cells", "parts")
    flows = flows_per_twist(net, [cell.area for cell in net.cells])
    of_cells = sympy.Add(*(2 * cell.area * flow for cell, flow in zip(net.cells, flows, strict=True)))
    of_open_walls = sympy.Add(*(net.lengths[index] * net.walls[index].t ** 3 / 3 for index in net.open_walls))
    if net.cells:
        share = section.givens.value(of_open_walls / of_cells)
        if share.free_symbols:
            share = tidy(share)
        if share.free_symbols or share < _NEGLIGIBLE_FINS:  # with open proportions, thin means t ≪ l
            return ThinTorsion(section, net, tidy(of_cells), tuple(tidy(flow / of_cells) for flow in flows), ())
    whole = of_cells + of_open_walls
    return ThinTorsion(section, net, tidy(whole), tuple(tidy(flow / whole) for flow in flows), tuple(net.open_walls))


def _round_torsion(section: Section) -> RoundTorsion:
    discs = sorted((shape for shape in section.shapes if isinstance(shape, Disc)), key=lambda disc: disc.hole)
    is_round = len(discs) == len(section.shapes) and [disc.hole for disc in discs] in ([False], [False, True])
    if not is_round or section.place(discs[0].centre) != section.place(discs[-1].centre):
        cause = "torsion is defined for thin walls, a circle and a ring; give a thin-walled profile by its 'wall's"
        raise ModelError(cause, "parts")
    return RoundTorsion(discs[0].centre, discs[0].radius, discs[1].radius if discs[1:] else sympy.S.Zero)


def torsion_of(section: Section) -> ThinTorsion | RoundTorsion:
    """How the section carries a torque. Raises `ModelError` if I_T is not defined for it.

    >>> a, t = sympy.symbols("a t")
    >>> torsion_of(Section((Arc((0, 0), a, t, closed=True),))).I_T
    2*pi*a**3*t
    >>> torsion_of(Section((Arc((0, 0), a, t),))).I_T
    2*pi*a*t**3/3
    """
    return thin_torsion(section, net_of(section)) if section.walls else _round_torsion(section)


def why_no_torsion(section: Section) -> str | None:
    """The reason why I_T is not defined for the section. None if it is."""
    try:
        torsion_of(section)
    except ModelError as error:
        return error.cause
    return None
