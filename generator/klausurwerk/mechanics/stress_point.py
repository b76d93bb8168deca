"""A point in plane stress, known by its stresses or by a strain rosette: its results, and their second route.

x points to the right and y upwards, so angles count counter-clockwise. γ_xy is the whole change of the right angle.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import sympy

from klausurwerk.algebra.givens import Givens
from klausurwerk.algebra.numbers import rounded
from klausurwerk.algebra.symbolic import Expr, expand, fraction, rational
from klausurwerk.mechanics.plane_stress import Hypothesis, PlaneStress, eigenstresses, stress_tensor

COMPONENTS = ("sigma_x", "sigma_y", "tau_xy")
PRINCIPAL = ("sigma_1", "sigma_2", "phi_1", "tau_max")
ON_CUT = ("sigma_xi", "sigma_eta", "tau_xieta")
PLANE_STRAINS = ("epsilon_x", "epsilon_y", "gamma_xy")
STRAINS = ("epsilon_x", "epsilon_y", "epsilon_z", "gamma_xy", "epsilon_1", "epsilon_2")
MOHR_CIRCLE = "mohr_circle"  # a file asks for the drawing by this name
_DIGITS = 18  # of a factor that has no short exact form
_EXACT_STEP = sympy.pi / 12  # between the angles of a rosette whose factors are kept exact


class Material(NamedTuple):
    E: Expr
    nu: Expr


class Gauge(NamedTuple):
    """The `angle` is a number, in radians."""

    angle: Expr
    strain: Expr


@dataclass(frozen=True)
class StressPoint:
    """It has either its `stress`, or three `gauges` and a `material`. `cut` is the angle of a face's normal ξ.

    `ask` names the results that are wanted, or is empty for all. The units are those of the pages.
    """

    givens: Givens
    stress: PlaneStress | None = None
    gauges: tuple[Gauge, ...] = ()
    material: Material | None = None
    cut: Expr | None = None
    hypothesis: Hypothesis = "mises"
    ask: tuple[str, ...] = ()
    unit: str = "N/mm^2"
    strain_unit: str = ""

    @property
    def result_names(self) -> tuple[str, ...]:
        on_cut = () if self.cut is None else ON_CUT
        return (*COMPONENTS, *PRINCIPAL, "sigma_v", *on_cut, *(STRAINS if self.material else ()))


@lru_cache(maxsize=256)
def rosette_factors(angles: tuple[Expr, ...]) -> tuple[tuple[Expr, ...], ...]:
    """For ε_x, ε_y and γ_xy, the factor of each gauge's strain.

    The strain along α is m + d cos 2α + g sin 2α. That curve is laid through the three readings by Lagrange's formula.

    >>> rosette_factors((sympy.S.Zero, sympy.pi / 4, sympy.pi / 2))
    ((1, 0, 0), (0, 0, 1), (-1, 2, -1))
    """
    columns = []
    for index, own in enumerate(angles):
        first, second = angles[index - 1], angles[index - 2]
        below = 2 * sympy.sin(own - first) * sympy.sin(own - second)
        above = (sympy.cos(first - second), -sympy.cos(first + second), -sympy.sin(first + second))
        columns.append([each / below for each in above])
    rows = list(zip(*columns, strict=True))
    if all((angle / _EXACT_STEP).is_Integer for angle in angles):
        rows = [tuple(expand(sympy.radsimp(each)) for each in row) for row in rows]
    else:
        # The last factor makes up the exact sum, so that equal readings give no shear at all.
        two = ([rational(rounded(fraction(each), _DIGITS)) for each in row[:2]] for row in rows)
        rows = [(*row, total - sum(row)) for row, total in zip(two, (1, 0, 0), strict=True)]
    return tuple(zip(*((m + d, m - d, 2 * g) for m, d, g in zip(*rows, strict=True)), strict=True))


def _stress_of(point: StressPoint) -> PlaneStress:
    if point.stress is not None:
        return point.stress
    assert point.material is not None
    (modulus, nu), (angles, readings) = point.material, zip(*point.gauges, strict=True)
    x, y, gamma = (sum(a * b for a, b in zip(row, readings, strict=True)) for row in rosette_factors(angles))
    stresses = ((x + nu * y) / (1 - nu**2), (y + nu * x) / (1 - nu**2), gamma / (2 + 2 * nu))
    # In symbols, the later formulas of a rosette are long.
    known = point.givens.value if point.givens.numeric else point.givens.reduce
    return PlaneStress(*(point.givens.reduce(known(modulus * each)) for each in stresses))


def closed_forms(point: StressPoint) -> dict[str, Expr]:
    """All results, in kN, m and radians. Where every direction is principal, φ_1 is 0."""
    givens, stress = point.givens, _stress_of(point)
    (sigma_x, sigma_y, tau_xy), (first, second), radius = stress, stress.principal(givens), stress.radius(givens)
    if (direction := stress.direction(givens)) is None:
        direction = 0 if givens.sign(radius) == 0 else sympy.pi / 4 * (1 - (sigma_x - sigma_y) / (2 * radius))
    values = [*stress, first, second, direction, radius, stress.equivalent(givens, point.hypothesis)]
    if point.cut is not None:
        values += stress.turned(point.cut)
    if point.material:
        modulus, nu = point.material
        if point.gauges and givens.numeric:
            modulus, nu = givens.value(modulus), givens.value(nu)
        strains = (
            sigma_x - nu * sigma_y,
            sigma_y - nu * sigma_x,
            -nu * (sigma_x + sigma_y),
            2 * (1 + nu) * tau_xy,
            first - nu * second,
            second - nu * first,
        )
        values += [givens.reduce(each / modulus) for each in strains]
    return {name: sympy.S(value) for name, value in zip(point.result_names, values, strict=True)}


def _strain_tensor(stress: np.ndarray, modulus: float, nu: float) -> np.ndarray:
    return np.asarray(((1 + nu) * stress - nu * np.trace(stress) * np.eye(3)) / modulus)


def stresses_by_tensors(angles: Sequence[float], readings: Sequence[float], modulus: float, nu: float) -> list[float]:
    """σ_x, σ_y and τ_xy that cause the readings, from what each of them alone would make the gauges read."""
    normals = np.array([np.cos(angles), np.sin(angles), np.zeros(3)])
    strains = (_strain_tensor(stress_tensor(*alone), modulus, nu) for alone in np.eye(3))
    matrix = np.array([np.diag(normals.T @ strain @ normals) for strain in strains]).T
    return list(map(float, np.linalg.solve(matrix, readings)))


def results_by_tensors(
    stresses: Sequence[float], material: Sequence[float], cut: float, hypothesis: Hypothesis
) -> dict[str, float]:
    """The results of σ_x, σ_y and τ_xy by matrices and eigenvalues. `material` is E and ν, or empty."""
    tensor, eigen = stress_tensor(*stresses), eigenstresses(*stresses)
    axes = np.array([[np.cos(cut), np.sin(cut)], [-np.sin(cut), np.cos(cut)]])
    turned = axes @ tensor[:2, :2] @ axes.T
    found = dict(zip(COMPONENTS, stresses, strict=True)) | {"sigma_v": getattr(eigen, hypothesis)}
    found |= zip(PRINCIPAL, (*eigen[:3], (eigen.first - eigen.second) / 2), strict=True)
    found |= zip(ON_CUT, (*np.diag(turned), turned[0, 1]), strict=True)
    if material:
        strain = _strain_tensor(tensor, *material)
        found |= zip(
            STRAINS, (*np.diag(strain), 2 * strain[0, 1], *np.linalg.eigvalsh(strain[:2, :2])[::-1]), strict=True
        )
    return {name: float(value) for name, value in found.items()}


def second_route(point: StressPoint) -> dict[str, float]:
    """The results as numbers. Symbols without a value get generic ones."""

    def numbers(values: Sequence[Expr]) -> list[float]:
        return [float(point.givens.sample(sympy.S(each))) for each in values]

    material, (cut,) = numbers(point.material or ()), numbers([point.cut or 0])
    if point.stress is None:
        angles, readings = zip(*point.gauges, strict=True)
        stresses = stresses_by_tensors(numbers(angles), numbers(readings), *material)
    else:
        stresses = numbers(point.stress)
    return results_by_tensors(stresses, material, cut, point.hypothesis)
