"""The stresses at a point of a cross-section, in closed form.

N pulls, and Q_y and Q_z point along the axes of the positive cut face and act in the shear centre. M_y, M_z and M_T
turn right-handed about y, z and x, so a positive M_y pulls at positive z, and a positive M_z at negative y.
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import sympy

from klausurwerk.algebra.condense import condensed
from klausurwerk.algebra.symbolic import Expr, tidy
from klausurwerk.errors import ModelError
from klausurwerk.mechanics.plane_stress import PlaneStress
from klausurwerk.mechanics.section import Point, Section
from klausurwerk.mechanics.section_cells import net_of
from klausurwerk.mechanics.section_slices import NIL, ShearCut, is_in_solid, sign_if_thin, solid_cut
from klausurwerk.mechanics.section_torsion import RoundTorsion, ThinTorsion, torsion_of
from klausurwerk.mechanics.section_wall_cuts import WallSpot, spots_of, wall_cut

STRESSES = ("sigma", "tau", "sigma_1", "sigma_2", "sigma_v")


class CutForces(NamedTuple):
    """The forces on the positive cut face, in kN and kNm."""

    N: Expr = NIL
    Q_y: Expr = NIL
    Q_z: Expr = NIL
    M_y: Expr = NIL
    M_z: Expr = NIL
    M_T: Expr = NIL

    @property
    def shear_axes(self) -> list[int]:
        """The indices of the axes along which a shear force acts, z before y."""
        return [axis for axis in (1, 0) if (self.Q_y, self.Q_z)[axis] != 0]


class BranchError(ModelError):
    """A point lies where walls with different shear stresses branch, so that it has no one τ."""


@dataclass(frozen=True)
class PointShear:
    """How the shear stress at a point comes about. `cuts` and `of_shear` go by the index of each shear force's axis.

    In a solid section, `of_shear` and `of_torque` are components along the axes. In a wall, whose `spot` is given,
    they count along it: `of_torque` has the stress in a cell's wall first, and then the size of that on an open one.
    `is_at_step` says that τ jumps at the point with the width or thickness. All values are then those of the larger τ.
    """

    cuts: Mapping[int, ShearCut] = field(default_factory=dict)
    of_shear: Mapping[int, Expr] = field(default_factory=dict)
    of_torque: Point = (NIL, NIL)
    spot: WallSpot | None = None
    is_at_step: bool = False

    def magnitude(self, section: Section) -> Expr:
        if self.spot:
            return size_of(section, sympy.Add(*self.of_shear.values()) + self.of_torque[0]) + self.of_torque[1]
        y, z = (_short(self.of_shear.get(axis, NIL) + self.of_torque[axis]) for axis in (0, 1))
        return size_of(section, y + z) if 0 in (y, z) else _root(section, y**2 + z**2)


def _short(expr: Expr) -> Expr:
    return condensed(expr) if sympy.S(expr).is_number else tidy(expr)


def _root(section: Section, square: Expr) -> Expr:
    square = _short(square)
    return sympy.sqrt(square) if square.is_number else section.givens.root(square)


def size_of(section: Section, value: Expr) -> Expr:
    """The magnitude, without bars if the givens settle the sign."""
    value = _short(value)
    if value.is_number:
        return value if float(value) > 0 else -value
    sign = sign_if_thin(section, value)
    return sympy.Abs(value) if sign is None else sign * value


@contextmanager
def naming_point(name: str, *place: str | int) -> Iterator[None]:
    """Gives a fault that arises at a point the name of the point, and its place in the file."""
    try:
        yield
    except ModelError as error:
        if error.path:
            raise
        raise type(error)(f"point {name}: {error.cause}", *place) from error


def slopes(seconds: Sequence[Expr], along_y: Expr, along_z: Expr) -> Point:
    """The gradient of a stress whose moments ∫ y σ dA and ∫ z σ dA are given. `seconds` are I_y, I_z and I_yz."""
    I_y, I_z, I_yz = seconds
    if I_yz == 0:
        return along_y / I_z if along_y != 0 else NIL, along_z / I_y if along_z != 0 else NIL
    determinant = I_y * I_z - I_yz**2
    return (along_y * I_y + along_z * I_yz) / determinant, (along_z * I_z + along_y * I_yz) / determinant


def _slopes(section: Section, along_y: Expr, along_z: Expr) -> Point:
    I_y, I_z, I_yz = seconds = section.properties.second_moments
    if along_y == 0 and along_z == 0:
        return NIL, NIL
    if section.is_flat and (I_yz != 0 or (along_y != 0 and I_z == 0) or (along_z != 0 and I_y == 0)):
        raise ModelError("all walls lie in one line, so they have no stiffness across it; use a rectangle")
    return slopes(seconds, along_y, along_z)


def check_inside(section: Section, point: Point) -> None:
    """Raises `ModelError` if the point lies outside the section."""
    if not is_in_solid(section, point) and not (section.walls and spots_of(section, section.walls, point)):
        raise ModelError("it lies outside the section; give it in the coordinates of 'parts', y left and z down")


def normal_stress(section: Section, forces: CutForces, point: Point) -> Expr:
    """σ at the point, in kN/m². Raises `ModelError` if it lies outside the section.

    >>> from klausurwerk.mechanics.section import rectangle
    >>> b, h, M = sympy.symbols("b h M")
    >>> normal_stress(Section((rectangle((0, 0), b, h),)), CutForces(M_y=M), (0, h / 2))
    6*M/(b*h**2)
    """
    check_inside(section, point)
    exact, (y, z) = section.properties, _slopes(section, -forces.M_z, forces.M_y)
    return _short(forces.N / exact.A + y * (point[0] - exact.y_S) + z * (point[1] - exact.z_S))


def _of_shear(section: Section, forces: CutForces, cuts: Mapping[int, ShearCut]) -> dict[int, Expr]:
    found = {}
    for axis, cut in cuts.items():
        gradient = _slopes(section, *((forces.Q_y, NIL), (NIL, forces.Q_z))[axis])
        firsts = (
            slope * cut.first(index, section.properties.centroid) for index, slope in enumerate(gradient) if slope != 0
        )
        flow = _short(sympy.Add(*firsts))
        found[axis] = NIL if flow == 0 else _short(cut.sense * flow / cut.width)
    return found


def _in_solid(section: Section, forces: CutForces, point: Point) -> PointShear:
    found = {axis: solid_cut(section, point, axis) for axis in forces.shear_axes}
    cuts, of_torque = {axis: cut for axis, (cut, _) in found.items()}, (NIL, NIL)
    if forces.M_T != 0:
        torsion = torsion_of(section)
        assert isinstance(torsion, RoundTorsion)
        y, z = torsion.stress_at(point)
        of_torque = forces.M_T * y, forces.M_T * z
    is_at_step = any(is_step for _, is_step in found.values())
    return PointShear(cuts, _of_shear(section, forces, cuts), of_torque, None, is_at_step)


def _in_wall(section: Section, forces: CutForces, point: Point) -> PointShear:
    torsion = torsion_of(section) if forces.M_T != 0 else None
    net = torsion.net if isinstance(torsion, ThinTorsion) else net_of(section)
    found = []
    for spot in spots_of(section, list(net.walls), point):
        cuts = {axis: wall_cut(section, net, spot, axis) for axis in forces.shear_axes}
        mean, face = torsion.shear(spot.number) if isinstance(torsion, ThinTorsion) else (NIL, NIL)
        of_torque = forces.M_T * mean, size_of(section, forces.M_T) * face
        found.append(PointShear(cuts, _of_shear(section, forces, cuts), of_torque, spot))
    sizes = [section.number(each.magnitude(section)) for each in found]
    if max(sizes) - min(sizes) <= 1e-9 * max(sizes):
        return min(found, key=lambda each: sum(len(cut.slices) for cut in each.cuts.values()))
    joints = [
        net.joints[each.spot.number][int(each.spot.share)] for each in found if each.spot and each.spot.share in (0, 1)
    ]
    if any(sum(ends.count(joint) for ends in net.joints) > 2 for joint in joints) or len(joints) < len(found):
        raise BranchError("walls with different shear stresses meet there; move it into the one that is meant")
    return replace(found[sizes.index(max(sizes))], is_at_step=True)


def shear_at(section: Section, forces: CutForces, point: Point) -> PointShear:
    """The shear stress at the point. Raises `ModelError` where no elementary theory gives one."""
    check_inside(section, point)
    if not forces.shear_axes and forces.M_T == 0:
        return PointShear()
    if 0 < len(section.walls) < len(section.shapes):
        raise ModelError("shear stresses are defined for a section that is solid or thin-walled throughout")
    return _in_wall(section, forces, point) if section.walls else _in_solid(section, forces, point)


def point_stresses(
    section: Section, forces: CutForces, point: Point, names: Sequence[str] = STRESSES
) -> dict[str, Expr]:
    """The named stresses at the point, in kN/m². τ is a magnitude, and is worked out only if one of them needs it.

    >>> from klausurwerk.mechanics.section import rectangle
    >>> section = Section((rectangle((0, 0), 1, 2),))
    >>> point_stresses(section, CutForces(N=sympy.S(12), Q_z=sympy.S(16) / 3), (0, 0))
    {'sigma': 6, 'tau': 4, 'sigma_1': 8, 'sigma_2': -2, 'sigma_v': 2*sqrt(21)}
    """
    forces = CutForces(*(NIL if section.givens.value(sympy.S(each)) == 0 else sympy.S(each) for each in forces))
    found = {"sigma": (sigma := normal_stress(section, forces, point))}
    if set(names) - {"sigma"}:
        found["tau"] = tau = shear_at(section, forces, point).magnitude(section)
    if set(names) - {"sigma", "tau"}:
        state = PlaneStress(sigma_x=sigma, tau_xy=tau)
        found["sigma_1"], found["sigma_2"] = state.principal(section.givens)
        found["sigma_v"] = state.equivalent(section.givens)
    return {name: found[name] for name in names}
