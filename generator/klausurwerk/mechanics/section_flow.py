"""The static moments along the walls of an open thin-walled section, and its exact shear centre."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import sympy

from klausurwerk.algebra.symbolic import Expr, expand, integral, tidy
from klausurwerk.mechanics.section import Arc, Point, Section, Wall, properties_of
from klausurwerk.mechanics.section_walls import runs_of

Weights = tuple[Expr, Expr, Expr]  # of 1, y and z


class WallStretch(NamedTuple):
    """A wall along its coordinate, which is the arc length s or, on an arc, the angle ϑ.

    `lever` is the arm of the flow about the origin. `firsts` are the integrals of 1, y and z over all that lies
    before the cut, and `wholes` are their integrals along the wall, on an arc times the lever.
    """

    wall: Wall | Arc
    feeders: tuple[int, ...]
    variable: Expr
    end: Expr
    speed: Expr
    point: Point
    lever: Expr
    firsts: tuple[Expr, ...] = ()
    wholes: tuple[Expr, ...] = ()

    @property
    def is_straight(self) -> bool:
        return isinstance(self.wall, Wall)

    def primitive(self, body: Expr) -> Expr:
        """The integral over the arc length, from the start to the cut."""
        if self.is_straight:
            return integral(body, self.variable)
        found = sympy.integrate(expand(body * self.speed), self.variable)
        return found - found.subs(self.variable, 0)

    def at_end(self, function: Expr) -> Expr:
        return expand(sympy.S(function).subs(self.variable, self.end))


def weighted(weights: Weights, values: Sequence[Expr]) -> Expr:
    return sympy.Add(*(weight * value for weight, value in zip(weights, values, strict=True)))


def stretches_of(section: Section, named: Callable[[str], Expr] = sympy.Dummy) -> list[WallStretch]:
    """The walls in the order of the flow, each with its static moments. `named` makes the symbol of a coordinate."""
    found: list[WallStretch] = []
    for number, (wall, feeders) in enumerate(runs_of(section), 1):
        if isinstance(wall, Wall):
            variable, speed = named(f"s_{number}"), sympy.S.One
            end = tidy(properties_of(wall, section.givens).A / wall.t)
            y, z = (tidy(a + (b - a) * variable / end) for a, b in zip(wall.start, wall.end, strict=True))
        else:
            variable, speed, end = named("theta"), wall.radius, abs(wall.last - wall.first)
            angle = wall.first + variable * (wall.last - wall.first) / end
            y, z = (expand(sympy.expand_trig(each)) for each in wall.at(angle))
        lever = tidy((y * sympy.diff(z, variable) - z * sympy.diff(y, variable)) / speed)
        own = WallStretch(wall, feeders, variable, end, speed, (y, z), lever)
        firsts = tuple(
            sum(found[other].at_end(found[other].firsts[index]) for other in feeders) + own.primitive(wall.t * body)
            for index, body in enumerate((1, y, z))
        )
        wholes = tuple(own.at_end(own.primitive(each * (1 if own.is_straight else lever))) for each in firsts)
        found.append(own._replace(firsts=firsts, wholes=wholes))
    return found


def shear_centre_of(section: Section) -> Point:
    """The shear centre, from the flow's moment about the origin under a shear force along z and one along y."""
    exact, stretches = section.properties, stretches_of(section)
    area, first_y, first_z = (
        sum(each.wholes[index] * (each.lever if each.is_straight else 1) for each in stretches) for index in range(3)
    )
    y, z = tidy(first_y - exact.y_S * area), tidy(first_z - exact.z_S * area)
    determinant = tidy(exact.I_y * exact.I_z - exact.I_yz**2)
    return tidy(-(exact.I_z * z + exact.I_yz * y) / determinant), tidy((exact.I_y * y + exact.I_yz * z) / determinant)
