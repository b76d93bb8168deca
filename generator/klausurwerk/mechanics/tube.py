"""The model of a thin-walled cantilever tube, and its stresses by numerical integration and eigenvalues.

x runs from the clamp to the free end, z points down and y completes a right-handed system. All measures of a
section are those of its centre line.
"""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
import sympy
from numpy.typing import NDArray

from klausurwerk.algebra.givens import Givens
from klausurwerk.algebra.symbolic import Expr
from klausurwerk.mechanics.section import Arc, Section, Wall, rectangle
from klausurwerk.mechanics.section_numerics import centre_line

Side = Literal["top", "bottom", "front", "back"]
SIDES: dict[Side, tuple[int, int]] = {"top": (0, -1), "bottom": (0, 1), "front": (1, 0), "back": (-1, 0)}  # y, z
_NIL = sympy.S.Zero


@dataclass(frozen=True)
class Ring:
    r: Expr
    t: Expr

    @property
    def halves(self) -> tuple[Expr, Expr]:
        """How far the section reaches in y and z."""
        return self.r, self.r


@dataclass(frozen=True)
class BoxSection:
    b: Expr
    h: Expr
    t: Expr

    @property
    def halves(self) -> tuple[Expr, Expr]:
        return self.b / 2, self.h / 2


@dataclass(frozen=True)
class Tube:
    """A cantilever tube, loaded at its free end: Fx on the axis, Fy and Fz at the tip (ey, ez) of an arm, Mx about x.

    The point P lies at `place`, in the middle of one side of the section.
    """

    length: Expr
    section: Ring | BoxSection
    place: Expr
    side: Side
    givens: Givens
    Fx: Expr = _NIL
    Fy: Expr = _NIL
    Fz: Expr = _NIL
    Mx: Expr = _NIL
    ey: Expr = _NIL
    ez: Expr = _NIL

    @property
    def point(self) -> tuple[Expr, Expr]:
        """y and z of P."""
        (y, z), (half_y, half_z) = SIDES[self.side], self.section.halves
        return y * half_y, z * half_z

    @property
    def profile(self) -> Section:
        (y, z), t = self.section.halves, self.section.t
        if isinstance(self.section, Ring):
            return Section((Arc((_NIL, _NIL), y, t, closed=True),), self.givens)
        corners = rectangle((_NIL, _NIL), 2 * y, 2 * z).points
        return Section(tuple(Wall(corners[index - 1], corners[index], t) for index in range(4)), self.givens)

    @property
    def tangent(self) -> str:
        """The axis along which the wall runs at P."""
        return "y" if self.side in ("top", "bottom") else "z"


class StressState(NamedTuple):
    """The stresses at a point. `first` and `second` are the principal ones, `mises` and `tresca` the equivalent ones.

    `direction` is that of `first`, in radians from x towards the tangent axis, between −π/4 and 3π/4.
    """

    normal: float
    shear: float
    first: float
    second: float
    direction: float
    mises: float
    tresca: float


def stress_state(tube: Tube) -> StressState:
    """The stresses at P without the shear of the transverse forces. Symbols without a value get generic ones."""

    def vector(*parts: Expr) -> NDArray[np.float64]:
        return np.array([float(tube.givens.sample(part)) for part in parts])

    points, pieces = centre_line(tube.profile)
    (thickness,), at = vector(tube.section.t), vector(0, *tube.point)
    arm = vector(tube.length - tube.place, tube.ey, tube.ez)
    moment = np.cross(arm, vector(0, tube.Fy, tube.Fz)) + vector(tube.Mx, 0, 0)
    # The plane σ = a + b y + c z whose resultants are N, -M_z and M_y
    basis = np.array([np.ones(len(points)), points.real, points.imag])
    plane = np.linalg.solve((basis * abs(pieces) * thickness) @ basis.T, [vector(tube.Fx)[0], -moment[2], moment[1]])
    normal = plane @ [1, *at[1:]]
    # The constant shear flow whose moment is M_x
    flow = moment[0] / (points.conjugate() * pieces).imag.sum()
    tensor = np.zeros((3, 3))
    tensor[0] = tensor[:, 0] = [normal, 0, 0] + np.cross([1, 0, 0], at / np.linalg.norm(at)) * flow / thickness
    values, vectors = np.linalg.eigh(tensor)
    along = "xyz".index(tube.tangent)
    direction = (np.arctan2(vectors[along, 2], vectors[0, 2]) + np.pi / 4) % np.pi - np.pi / 4
    mises = np.sqrt(1.5 * ((values - values.mean()) ** 2).sum())
    return StressState(*map(float, (normal, tensor[0, along], values[2], values[0], direction, mises, np.ptp(values))))
