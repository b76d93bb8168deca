"""Adds the shear stresses from shear forces and a torque at one point, with the directions in which they run."""

import cmath
from collections.abc import Mapping, Sequence
from math import pi

import numpy as np
import sympy

from klausurwerk.algebra.arrange import arrange
from klausurwerk.algebra.formula import Call, Formula, Frac, StandsFor, Sym, add, multiply, negate, substitute
from klausurwerk.algebra.parser import notation
from klausurwerk.algebra.symbolic import Expr
from klausurwerk.errors import ModelError
from klausurwerk.mechanics.section import Point, Section
from klausurwerk.mechanics.section_cells import net_of
from klausurwerk.mechanics.section_numerics import along
from klausurwerk.mechanics.section_slices import sign_if_thin
from klausurwerk.mechanics.section_stress import PointShear, size_of
from klausurwerk.mechanics.section_wall_cuts import WallSpot
from klausurwerk.methods.section.static_moments import StaticMoments

_WAYS = ("left", "down-left", "down", "down-right", "right", "up-right", "up", "up-left")  # from y towards z
# The name of the size of each stress, by the index of its shear force's axis. That of the torque goes by None.
Names = Mapping[int | None, str]
Ways = list[tuple[str, str]]  # names, each with its direction


def tangent_at(section: Section, spot: WallSpot) -> complex:
    """The direction of the wall at the spot, as y + iz."""
    return complex(along(section, net_of(section).walls[spot.number], np.array([section.number(spot.share)]))[1][0])


def way_of(direction: complex) -> str:
    """The direction y + iz on the page, in a word. All that is not along an axis counts as slanted."""
    quarters = cmath.phase(direction) / (pi / 2)
    is_along_axis = abs(quarters - round(quarters)) < 1e-6
    return _WAYS[(2 * round(quarters) if is_along_axis else 2 * int(quarters // 1) + 1) % 8]


def sign_of(section: Section, value: Expr) -> int:
    if (sign := sign_if_thin(section, value)) is None:
        raise ModelError("the direction of a shear stress depends on the symbols; give them values or relations")
    return sign


def _size_of_sum(section: Section, terms: Sequence[tuple[Expr, Formula]]) -> Formula:
    """The magnitude of a sum, from each term's signed value and the formula of its size."""
    whole = sign_if_thin(section, sympy.Add(*(value for value, _ in terms)))
    ahead = [size for value, size in terms if sign_of(section, value) == (whole or 1)]
    total = add([*ahead, *(negate(size) for _, size in terms if size not in ahead)])
    return Call("abs", total) if whole is None else total


def _in_wall(section: Section, names: Names, spot: WallSpot, shear: PointShear) -> tuple[Formula, Ways]:
    signed = {name: shear.of_torque[0] if key is None else shear.of_shear[key] for key, name in names.items()}
    flows = {name: value for name, value in signed.items() if value != 0}
    ways = [(name, way_of(sign_of(section, value) * tangent_at(section, spot))) for name, value in flows.items()]
    total = _size_of_sum(section, [(value, Sym(name)) for name, value in flows.items()])
    return add([total, *(Sym(name) for name in signed if name not in flows)]), ways


def _in_solid(moments: StaticMoments, names: Names, point: Point, shear: PointShear) -> tuple[Formula, Ways]:
    section, sums, ways = moments.section, list[Formula](), Ways()
    arms = [size_of(section, point[axis] - section.properties.centroid[axis]) for axis in (0, 1)]
    for axis in (1, 0):
        terms: list[tuple[Expr, Formula]] = []
        if axis in names:
            terms.append((shear.of_shear[axis], Sym(names[axis])))
            ways.append((names[axis], way_of(sign_of(section, shear.of_shear[axis]) * (1j if axis else 1))))
        if None in names and arms[1 - axis] != 0:
            radius = section.givens.root(arms[0] ** 2 + arms[1] ** 2)
            cosine = Frac(moments.amount(arms[1 - axis]), moments.amount(radius))
            share = [StandsFor(cosine, arrange(arms[1 - axis] / radius))] if arms[axis] != 0 else []
            terms.append((shear.of_torque[axis], multiply([Sym(names[None]), *share], dotted=True)))
        sums += [_size_of_sum(section, terms)] if terms else []
    if None in names:
        ways.append((names[None], way_of(section.place(shear.of_torque))))
    return sums[0] if len(sums) == 1 else substitute(
        notation("sqrt(a^2 + b^2)"), dict(zip("ab", sums, strict=True))
    ), ways


def summed(moments: StaticMoments, names: Names, point: Point, shear: PointShear) -> tuple[Formula, Ways]:
    """The formula for the size of the whole stress, and the directions of those parts that have one."""
    return (
        _in_wall(moments.section, names, shear.spot, shear) if shear.spot else _in_solid(moments, names, point, shear)
    )
