"""The second route for torsion. It knows no cells and no formula of Bredt's, and works in floating point."""

from collections.abc import Collection, Sequence
from typing import Any, NamedTuple

import numpy as np

from klausurwerk.mechanics.section import Section
from klausurwerk.mechanics.section_cells import WallNet
from klausurwerk.mechanics.section_numerics import along

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(16)
_LAYERS = 4  # across a wall; an even number, for Simpson's rule


class TwistedWalls(NamedTuple):
    """I_T, and the largest shear stress across each wall of the net under M_T = 1."""

    I_T: float
    stresses: list[float]


def _strip() -> tuple[float, float]:
    """Torque per length and stress on the faces of a strip of thickness 1 for G ϑ' = 1.

    Prandtl's stress function solves Φ'' = −2 across the strip, here by finite differences.
    """
    step, inner = 1 / _LAYERS, _LAYERS - 1
    second_difference = (np.eye(inner, k=1) - 2 * np.eye(inner) + np.eye(inner, k=-1)) / step**2
    values = np.linalg.solve(second_difference, np.full(inner, -2.0))
    integral = step / 3 * (4 * values[::2].sum() + 2 * values[1::2].sum())
    return float(2 * integral), float((4 * values[0] - values[1]) / (2 * step))


def _length_and_lever(section: Section, net: WallNet) -> tuple[Any, Any]:
    """For each wall its length, and the integral along it of its tangent's distance from the origin."""
    lines = [along(section, wall, (_NODES + 1) / 2) for wall in net.walls]
    lengths = [abs(slopes) @ _WEIGHTS / 2 for _, slopes in lines]
    levers = [(points.conjugate() * slopes).imag @ _WEIGHTS / 2 for points, slopes in lines]
    return np.array(lengths), np.array(levers)


def twisted_walls(section: Section, net: WallNet, carrying: Collection[int]) -> TwistedWalls:
    """Takes each wall as a finite element, and finds the warping of the joints that leaves the least strain energy.

    What shear strain remains in the centre lines is the flow. The walls numbered in `carrying` add their own
    stiffness as strips.
    """
    lengths, levers = _length_and_lever(section, net)
    thicknesses = np.array([section.number(wall.t) for wall in net.walls])
    joints = sorted({joint for pair in net.joints for joint in pair})
    rise = np.array([[(joint == end) - (joint == start) for joint in joints] for start, end in net.joints])
    root_stiffness = np.sqrt(thicknesses / lengths)
    warping = np.linalg.lstsq(rise * root_stiffness[:, None], -levers * root_stiffness, rcond=None)[0]
    strains = (rise @ warping + levers) / lengths
    strip_torque, strip_stress = _strip()
    strips = sum(strip_torque * lengths[index] * thicknesses[index] ** 3 for index in carrying)
    constant = float((strains**2 * thicknesses * lengths).sum() + strips)
    in_cells = set(range(len(net.walls))) - set(net.open_walls)
    stresses = [abs(strains[n]) if n in in_cells else strip_stress * thicknesses[n] for n in range(len(net.walls))]
    return TwistedWalls(constant, [float(stress / constant) for stress in stresses])


def twisted_bar(lengths: Sequence[float], torques: Sequence[float], stiffness: float) -> tuple[float, list[float]]:
    """The twist of a cantilever's free end and M_T in each of its stretches, by the stiffness method.

    Each of the `torques` acts at the outer end of its stretch. `stiffness` is G I_T.
    """
    springs = stiffness / np.array(lengths)
    differences = np.eye(len(lengths)) - np.eye(len(lengths), k=-1)
    twists = np.linalg.solve(differences.T @ np.diag(springs) @ differences, torques)
    return float(twists[-1]), list(map(float, springs * (differences @ twists)))
