"""A plane stress state: its principal and equivalent stresses in closed form, and by eigenvalues as a second route.

y is any axis across x in the plane of the stresses. Angles count from x towards y.
"""

from typing import Literal, NamedTuple

import numpy as np
import sympy
from numpy.typing import NDArray

from klausurwerk.algebra.givens import Givens
from klausurwerk.algebra.symbolic import Expr

Hypothesis = Literal["mises", "tresca"]


class PlaneStress(NamedTuple):
    """Tension is positive, and so is a shear stress that points along y on the face whose normal is x.

    >>> stress = PlaneStress(sigma_x=sympy.S(60), tau_xy=sympy.S(40))
    >>> stress.principal(Givens()), stress.equivalent(Givens())
    ((80, -20), 20*sqrt(21))
    """

    sigma_x: Expr = sympy.S.Zero
    sigma_y: Expr = sympy.S.Zero
    tau_xy: Expr = sympy.S.Zero

    def radius(self, givens: Givens) -> Expr:
        """The radius of Mohr's circle, which is the largest shear stress in the plane."""
        return givens.root(((self.sigma_x - self.sigma_y) / 2) ** 2 + self.tau_xy**2)

    def principal(self, givens: Givens) -> tuple[Expr, Expr]:
        """σ_1 ≥ σ_2, both in the plane."""
        centre, radius = givens.reduce((self.sigma_x + self.sigma_y) / 2), self.radius(givens)
        return centre + radius, centre - radius

    def direction(self, givens: Givens) -> Expr | None:
        """φ_1 in radians, from −π/4 up to 3π/4 if the givens tell whether σ_x or σ_y is the larger.

        None if every direction is principal, or if the symbols leave open whether it is x or y.
        """
        half, shear = givens.reduce((self.sigma_x - self.sigma_y) / 2), givens.reduce(self.tau_xy)
        order, side = givens.sign(half), givens.sign(shear)
        if side == 0:
            return None if not order else sympy.S.Zero if order > 0 else sympy.pi / 2
        if order:
            return sympy.atan(givens.reduce(shear / half)) / 2 + (0 if order > 0 else sympy.pi / 2)
        if order == 0 and side:
            return side * sympy.pi / 4
        return sympy.atan(givens.reduce((self.radius(givens) - half) / shear))

    def equivalent(self, givens: Givens, hypothesis: Hypothesis = "mises") -> Expr:
        """σ_v. Tresca's counts the third principal stress, which is zero."""
        sigma_x, sigma_y, tau_xy = self
        if hypothesis == "mises":
            return givens.root(sigma_x**2 + sigma_y**2 - sigma_x * sigma_y + 3 * tau_xy**2)
        sizes = (
            sympy.Abs(each) if (sign := givens.sign(each)) is None else sign * each for each in self.principal(givens)
        )
        return givens.reduce(sum(sizes) / 2 + self.radius(givens))

    def turned(self, angle: Expr) -> "PlaneStress":
        """The components along axes ξ and η that are turned by the angle."""
        centre, half = (self.sigma_x + self.sigma_y) / 2, (self.sigma_x - self.sigma_y) / 2
        cos, sin = sympy.cos(2 * angle), sympy.sin(2 * angle)
        swing = half * cos + self.tau_xy * sin
        return PlaneStress(centre + swing, centre - swing, self.tau_xy * cos - half * sin)


class Eigenstresses(NamedTuple):
    """`direction` is that of `first`, in radians from −π/4 up to 3π/4."""

    first: float
    second: float
    direction: float
    mises: float
    tresca: float


def stress_tensor(sigma_x: float, sigma_y: float, tau_xy: float) -> NDArray[np.float64]:
    return np.array([[sigma_x, tau_xy, 0], [tau_xy, sigma_y, 0], [0, 0, 0]], float)


def eigenstresses(sigma_x: float, sigma_y: float, tau_xy: float) -> Eigenstresses:
    """The second route: NumPy's eigenvalues of the stress tensor."""
    (second, first), vectors = np.linalg.eigh(stress_tensor(sigma_x, sigma_y, tau_xy)[:2, :2])
    lowest = -np.pi / 4 - 1e-12  # so that −45° itself does not become 135° by rounding
    direction = (np.arctan2(vectors[1, 1], vectors[0, 1]) - lowest) % np.pi + lowest
    values = np.array([first, second, 0])
    mises = np.sqrt(1.5 * ((values - values.mean()) ** 2).sum())
    return Eigenstresses(*map(float, (first, second, direction, mises, np.ptp(values))))
