"""The three ways in which a point of a plane structure can move, be loaded and be held.

x points right and z down; moments and rotations are positive counter-clockwise.
"""

from typing import Literal

import sympy

from klausurwerk.algebra.symbolic import Expr

Direction = Literal["x", "z", "phi"]
DIRECTIONS: tuple[Direction, ...] = ("x", "z", "phi")
SHIFTS: tuple[Direction, ...] = ("x", "z")

Vector = tuple[Expr, Expr]  # its parts along x and z
# The unit vector of each direction. Throughout, None in place of a vector stands for the rotation.
AXES: dict[Direction, Vector | None] = {
    "x": (sympy.S.One, sympy.S.Zero),
    "z": (sympy.S.Zero, sympy.S.One),
    "phi": None,
}
